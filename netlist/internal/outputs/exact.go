package outputs

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	"benchgen/components"
	"benchgen/internal/ancilla/herald"
	"benchgen/internal/ancilla/state"
	"benchgen/internal/controller/program"
	"benchgen/internal/input/units"
	"benchgen/netlist"
	"benchgen/netlist/internal/sim"
	"benchgen/optics/poly"
)

// linear reports whether a bench's moments follow from those of its sources.
func linear(b sim.Setup, faults sim.Faults) bool {
	turns := func(s program.Setting) bool { return s.Parameter != "dx" && s.Parameter != "dp" }
	bends := func(l program.Law) bool {
		return l.Window != 0 || slices.ContainsFunc(l.Formulas, func(f program.Formula) bool { return f.Terms.Degree() > 1 })
	}
	return len(faults.Splitters) == 0 && len(b.Program.Units) == 0 && !slices.ContainsFunc(b.Program.Settings, turns) && !slices.ContainsFunc(b.Program.Laws, bends)
}

// light is every beam of a bench. A beam that has been read stays, with the reading as its p.
type light struct {
	*herald.Gaussian
	sim.Setup
	faults sim.Faults

	used, scratch int
	outputs       []int
	// centres hold each input's coherent amplitude, which is known to whoever sent it.
	centres  []int
	readings []int // as the program's outcomes
	counters []herald.Counter
	// given is set where some source is known only by its moments.
	given bool
	// early conditions each source on its counts as it emits. That leaves only moments, but keeps them exact under jitter.
	early bool
}

func carry(b sim.Setup, faults sim.Faults, early bool) (*light, error) {
	inputs, outputs := b.Target.Size()
	l := &light{Gaussian: herald.NewGaussian(beamsOf(b.Netlist) + inputs + 1), Setup: b, faults: faults, early: early,
		outputs: make([]int, outputs), centres: make([]int, inputs), readings: make([]int, len(b.Program.Outcomes))}
	l.scratch = l.fresh()
	return l, l.follow(b.Netlist, l.outputs)
}

// probed is the light for inputs whose centres have a variance of 1, so that a covariance with a centre is a gain.
func (l *light) probed() (*light, error) {
	b := l.Setup
	b.Photons, b.Input = 1, nil
	return carry(b, l.faults, true)
}

func beamsOf(n *netlist.Netlist) (beams int) {
	for i := range n.Components {
		if c := &n.Components[i]; c.SourceNetlist != nil {
			beams += beamsOf(c.SourceNetlist)
		} else if len(c.In) == 0 {
			beams += len(c.Out)
		}
	}
	return beams
}

func (l *light) fresh() int {
	l.used++
	return l.used - 1
}

// follow lets a netlist act, and notes the beam at each of its outputs.
func (l *light) follow(n *netlist.Netlist, outputs []int) error {
	order, err := n.Order()
	if err != nil {
		return err
	}
	beamOn := map[string]int{}
	for _, i := range order {
		c := &n.Components[i]
		var beams []int
		for _, net := range c.In {
			beams = append(beams, beamOn[net])
		}
		if len(c.In) == 0 {
			if beams, err = l.emit(c); err != nil {
				return err
			}
		}
		for _, beam := range beams {
			l.Attenuate(beam, c.Efficiency)
		}
		if c.Kind.Is(components.Delivers) {
			outputs[c.Mode-1] = beams[0]
		}
		l.act(c, beams)
		for port, net := range c.Out {
			beamOn[net] = beams[port]
		}
	}
	return nil
}

func (l *light) emit(c *netlist.Component) ([]int, error) {
	beams := make([]int, len(c.Out))
	if c.SourceNetlist != nil {
		// As in the state that is stored for it, a source's own phases are steady.
		faults := l.faults
		l.faults = sim.Faults{}
		err := l.follow(c.SourceNetlist, beams)
		l.faults = faults
		if l.early && err == nil {
			l.condition(quadraturesOf(beams))
		}
		return beams, err
	}
	for port := range beams {
		beams[port] = l.fresh()
	}
	switch c.Kind.Effect() {
	case components.EmitsSqueezed:
		l.Squeeze(beams[0], units.FromDB(c.SqueezingDB), units.FromDB(-c.AntisqueezingDB))
	case components.EmitsState:
		l.take(sim.StateOf(c), beams)
	case components.Admits:
		l.admit(c.Mode-1, beams[0])
	}
	return beams, nil
}

// take gives fresh beams the moments of a state.
func (l *light) take(s *state.State, beams []int) {
	l.given = true
	moment := func(quadratures ...int) float64 {
		m := state.Monomial{X: make([]int, len(beams)), P: make([]int, len(beams))}
		for _, q := range quadratures {
			[2][]int{m.X, m.P}[q%2][q/2]++
		}
		return s.Moment(m)
	}
	first := 2 * beams[0]
	for i := range 2 * len(beams) {
		l.Mean[first+i] = moment(i)
		for j := range 2 * len(beams) {
			l.Row(first + i)[first+j] = moment(i, j) - moment(i)*moment(j)
		}
	}
}

func (l *light) admit(mode, beam int) {
	centre, width, given := l.Input.Mode(mode).Parts()
	if given != nil {
		l.take(given, []int{beam})
	} else {
		l.Squeeze(beam, width*width, 1/(width*width))
	}
	known := l.fresh()
	l.centres[mode] = known
	l.Squeeze(known, 2*l.Photons, 2*l.Photons)
	l.Mean[2*known], l.Mean[2*known+1] = real(centre), imag(centre)
	l.add(2*beam, 2*known, 1)
	l.add(2*beam+1, 2*known+1, 1)
}

// add adds a multiple of one quadrature to another.
func (l *light) add(to, from int, factor float64) {
	l.Mean[to] += factor * l.Mean[from]
	for k, value := range l.Row(from) {
		l.Row(to)[k] += factor * value
	}
	for k := range l.Mean {
		l.Row(k)[to] += factor * l.Row(k)[from]
	}
}

func (l *light) act(c *netlist.Component, beams []int) {
	jitter := l.faults.Jitter
	if l.faults.PhaseNoise {
		jitter = math.Hypot(jitter, c.PhaseNoise)
	}
	switch beam := beams[0]; c.Kind.Effect() {
	case components.Transmits:
		if c.Bins > 0 {
			l.turn(beam, 0, jitter)
		}
	case components.Mixes:
		l.mix(c, beams, jitter)
	case components.Rotates:
		l.turn(beam, c.Phi, jitter)
	case components.Displaces:
		l.displace(c, beam, jitter)
	case components.ReadsQuadrature:
		l.turn(beam, c.Theta, jitter)
		i := slices.IndexFunc(l.Program.Outcomes, func(o program.Outcome) bool { return o.ID == c.ID })
		l.readings[i] = 2*beam + 1
		l.round(l.readings[i], l.faults.OutcomeSteps, i)
	case components.CountsPhotons:
		l.counters = append(l.counters, herald.Counter{Mode: beam, Photons: c.Photons, Click: c.Click, Dark: c.DarkCounts})
	}
}

// round adds the variance of a converter's rounding.
func (l *light) round(quadrature int, steps []float64, i int) {
	if steps != nil {
		l.Row(quadrature)[quadrature] += steps[i] * steps[i] / 12
	}
}

func (l *light) turn(beam int, angle, jitter float64) {
	sin, cos := math.Sincos(angle)
	l.Rotate(2*beam, 2*beam+1, sin, cos)
	l.shake([]int{beam}, jitter, func(sin, cos float64) []float64 { return []float64{cos, -sin, sin, cos} })
}

func (l *light) mix(c *netlist.Component, beams []int, jitter float64) {
	sin, cos := math.Sincos(c.Theta)
	if math.Abs(sin*cos) > 1e-12 {
		l.turn(beams[1], 0, jitter)
	}
	if c.Kind.Is(components.MachZehnder) {
		leak := math.Asin(l.faults.Leak)
		l.average(beams, []float64{-leak, leak}, []float64{0.5, 0.5}, func(s, c float64) []float64 {
			return []float64{c, 0, 0, -s, 0, c, s, 0, 0, -s, c, 0, s, 0, 0, c}
		})
		l.shake(beams, l.faults.Jitter/2, func(s, c float64) []float64 {
			return []float64{c, 0, -s, 0, 0, c, 0, -s, s, 0, c, 0, 0, s, 0, c}
		})
	} else if l.faults.Ratios {
		sin, cos = math.Sincos(c.Theta + c.ThetaError)
	}
	l.Rotate(2*beams[0], 2*beams[1], sin, cos)
	l.Rotate(2*beams[0]+1, 2*beams[1]+1, sin, cos)
}

// displace makes the shift as a beam of its own, since its phase jitters.
func (l *light) displace(c *netlist.Component, beam int, jitter float64) {
	l.Scale(l.scratch, 0)
	for k, name := range c.Kind.Info().Parameters {
		shift := 2*l.scratch + k
		l.Mean[shift] = *c.Parameter(name)
		if slices.Contains(c.Driven, name) {
			l.drive(shift, slices.IndexFunc(l.Program.Settings, func(s program.Setting) bool { return s.Key() == c.Key(name) }))
		}
	}
	l.turn(l.scratch, 0, jitter)
	l.add(2*beam, 2*l.scratch, 1)
	l.add(2*beam+1, 2*l.scratch+1, 1)
}

// drive makes an empty quadrature the value that a setting's device takes.
func (l *light) drive(shift, index int) {
	setting, offset, slope := l.Program.Settings[index], 0.0, 1.0
	if l.faults.Realise != nil {
		offset = l.faults.Realise(index, 0)
		slope = l.faults.Realise(index, 1) - offset
	}
	l.Mean[shift] = offset + slope*setting.Offset
	outcomes, terms := formulaOf(l.Program, index)
	for _, term := range terms {
		factor := slope * setting.Sign * setting.Gain * term.Coeff
		if k := slices.Index(term.Powers, 1); k >= 0 {
			l.add(shift, l.readings[outcomes[k]], factor*l.Program.Outcomes[outcomes[k]].Gain)
		} else {
			l.Mean[shift] += factor
		}
	}
	l.round(shift, l.faults.SettingSteps, index)
}

func formulaOf(p *program.Program, setting int) (outcomes []int, terms poly.Poly) {
	for _, law := range p.Laws {
		for _, f := range law.Formulas {
			if f.Setting == setting {
				return law.Outcomes, f.Terms
			}
		}
	}
	return nil, nil
}

// shake averages over a normal angle. Nine points are exact to 1e-9 for an rms of up to 0.4.
func (l *light) shake(beams []int, rms float64, matrix func(sin, cos float64) []float64) {
	const points = 9
	if rms == 0 {
		return
	}
	angles, weights := make([]float64, points), make([]float64, points)
	quad.Hermite{}.FixedLocations(angles, weights, math.Inf(-1), math.Inf(1))
	for i := range angles {
		angles[i], weights[i] = math.Sqrt2*rms*angles[i], weights[i]/math.SqrtPi
	}
	l.average(beams, angles, weights, matrix)
}

// average lets one of several matrices act on some beams, at random. Their moments with all others need only the mean matrix.
func (l *light) average(beams []int, angles, weights []float64, matrix func(sin, cos float64) []float64) {
	if angles[0] == 0 {
		return
	}
	at := quadraturesOf(beams)
	n, all := len(at), len(l.Mean)
	rows, raw, mean := mat.NewDense(n, all, nil), mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for i, a := range at {
		rows.SetRow(i, l.Row(a))
		mean.SetVec(i, l.Mean[a])
		for j, b := range at {
			raw.Set(i, j, l.Row(a)[b]+l.Mean[a]*l.Mean[b])
		}
	}
	expected, second := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for k, angle := range angles {
		var weighted, product mat.Dense
		acts := mat.NewDense(n, n, matrix(math.Sincos(angle)))
		weighted.Scale(weights[k], acts)
		product.Product(&weighted, raw, acts.T())
		expected.Add(expected, &weighted)
		second.Add(second, &product)
	}
	var moved mat.Dense
	var centre mat.VecDense
	moved.Mul(expected, rows)
	centre.MulVec(expected, mean)
	for i, a := range at {
		l.Mean[a] = centre.AtVec(i)
		for b, value := range moved.RawRowView(i) {
			l.Row(a)[b], l.Row(b)[a] = value, value
		}
	}
	for i, a := range at {
		for j, b := range at {
			l.Row(a)[b] = second.At(i, j) - l.Mean[a]*l.Mean[b]
		}
	}
}

func quadraturesOf(beams []int) (list []int) {
	for _, beam := range beams {
		list = append(list, 2*beam, 2*beam+1)
	}
	return list
}

// ordered lists the x of some beams, and then their p.
func ordered(beams []int) (list []int) {
	for k := range 2 {
		for _, beam := range beams {
			list = append(list, 2*beam+k)
		}
	}
	return list
}

// moments are those of the outputs and then the readings.
func (l *light) moments() moments {
	at := slices.Concat(ordered(l.outputs), l.readings)
	m := newMoments(len(at))
	for i, a := range at {
		m.mean[i] = l.Mean[a]
		for j, b := range at {
			m.covariance[i][j] = l.Row(a)[b]
		}
	}
	return m
}

// condition gives a source's ports their moments in the shots that herald, and is then done with its counters.
func (l *light) condition(ports []int) {
	m := newMoments(len(ports))
	for i, a := range ports {
		for j, b := range ports {
			m.mean[i], m.covariance[i][j] = l.heralded(a, b)
		}
	}
	for i, a := range ports {
		l.Mean[a] = m.mean[i]
		for j, b := range ports {
			l.Row(a)[b] = m.covariance[i][j]
		}
	}
	l.counters = nil
}

// heralded returns the mean of one quadrature, and its covariance with another, given the counts.
func (l *light) heralded(a, b int) (mean, covariance float64) {
	kept := slices.Compact([]int{a / 2, b / 2})
	monomials := make([][]int, 4) // 1, a, b and ab
	for i := range monomials {
		monomials[i] = make([]int, 2*len(kept))
		monomials[i][a%2] += i & 1
		monomials[i][2*(len(kept)-1)+b%2] += i >> 1
	}
	v := herald.NewMoments(kept, l.counters, monomials).Of(l.Gaussian)
	return v[1] / v[0], v[3]/v[0] - v[1]*v[2]/(v[0]*v[0])
}

// state is that of one output, given the counts. It is nil where that cannot be had.
func (l *light) state(output int) *state.State {
	if l.given {
		return nil
	}
	heralded, err := herald.StateOf(l.Gaussian, l.outputs[output:output+1], l.counters)
	if err != nil {
		return nil
	}
	return state.Trusted(1, heralded.Density.Elements)
}
