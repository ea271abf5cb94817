package blackbird

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/xbb"
	"benchgen/internal/limits"
	"benchgen/netlist"
	"benchgen/netlist/internal/circuit"
	"benchgen/optics/mesh"
)

// beam is a wire's net, and what is still to be done to it. Those wait, so that neighbours merge, and act in the order of the fields.
type beam struct {
	net     string  // "" for vacuum
	photons float64 // that make a thermal state of the vacuum
	kept    float64 // of the power
	// A matrix takes a to plain a + conjugate conj(a).
	plain, conjugate complex128
	shift            xbb.Poly
	line             int // of the latest step
}

func (b *beam) dark() bool { return b.net == "" && len(b.shift) == 0 }

// phase is the turn that waits, once no squeezing does.
func (b *beam) phase() float64 { return cmplx.Phase(b.plain) }

// transform follows what waits by another matrix.
func (b *beam) transform(plain, conjugate complex128) {
	b.plain, b.conjugate = plain*b.plain+conjugate*cmplx.Conj(b.conjugate), plain*b.conjugate+conjugate*cmplx.Conj(b.plain)
	b.shift = b.shift.Scaled(plain).Plus(b.shift.Conj().Scaled(conjugate))
}

func (b *beam) turn(angle float64) { b.transform(cmplx.Rect(1, angle), 0) }

// emitter makes parts of steps. Its sheet serves for the steps that stand in for others.
type emitter struct {
	*sheet
	file  string
	beams map[int]*beam
	parts []circuit.Part
	nets  int
	// inLine lists the lines whose squeezing is done by measurement.
	inLine []int
}

func (e *emitter) beam(wire int) *beam {
	if e.beams[wire] == nil {
		e.beams[wire] = &beam{kept: 1, plain: 1}
	}
	return e.beams[wire]
}

// part adds one that takes the nets of some beams, and gives out new ones.
func (e *emitter) part(kind string, settings map[string]any, in, out []*beam) *circuit.Part {
	p := circuit.Part{Kind: kind, Settings: settings}
	for _, b := range in {
		p.In, p.Line = append(p.In, cmp.Or(b.net, "vacuum")), max(p.Line, b.line)
	}
	for _, b := range out {
		e.nets++
		b.net = "n" + strconv.Itoa(e.nets)
		p.Out, p.Line = append(p.Out, b.net), max(p.Line, b.line)
	}
	e.parts = append(e.parts, p)
	return &e.parts[len(e.parts)-1]
}

func (e *emitter) through(kind string, settings map[string]any, beams ...*beam) {
	e.part(kind, settings, beams, beams)
}

// flush makes parts of the steps on the sheet.
func (e *emitter) flush() error {
	for _, s := range e.take() {
		if err := e.perform(s); err != nil {
			return diag.Place(err, e.file, s.line)
		}
		if len(e.beam(s.wires[0]).shift) > limits.ProgramTerms || e.wires > mostWires {
			return errTooLarge().At(e.file, s.line)
		}
	}
	return nil
}

func (e *emitter) perform(s step) error {
	merges := s.action == shift || s.action == turn && !s.driven() || s.action == transform && len(s.wires) == 1
	for _, wire := range s.wires {
		if !merges && s.action != discard && s.action != transform {
			if err := e.settleSqueezing(wire); err != nil {
				return err
			}
		}
		e.beam(wire).line = s.line
	}
	e.line = s.line
	b := e.beam(s.wires[0])
	switch s.action {
	case admit:
		e.part("input", map[string]any{"mode": s.number}, nil, []*beam{b})
	case heat:
		b.photons = s.number
	case sharpen:
		e.part("squeezer", map[string]any{}, nil, []*beam{b}).Role = netlist.RoleTap
		e.inLine = append(e.inLine, s.line)
	case turn:
		e.rotate(b, s)
	case split:
		e.mix(b, e.beam(s.wires[1]), s)
	case transform:
		return e.transform(s)
	case shift:
		b.shift = b.shift.Plus(s.formula)
	case bend:
		var beams []*beam
		for _, wire := range s.wires {
			beams = append(beams, e.beam(wire))
			e.settle(e.beam(wire))
		}
		e.through("gate", map[string]any{"gate": s.hamiltonian}, beams...)
	case lose:
		b.kept *= s.number
		b.shift = b.shift.Scaled(complex(math.Sqrt(s.number), 0))
	default:
		e.end(b, s)
	}
	return nil
}

func (e *emitter) end(b *beam, s step) {
	in := []*beam{b}
	switch s.action {
	case read:
		e.settleAllButPhase(b)
		theta := constant(math.Pi/2 + b.phase()).Plus(s.formula.Scaled(-1))
		settings := map[string]any{"theta": e.angle(theta)}
		if s.window != 0 {
			settings["window"] = s.window
		}
		e.part("homodyne", settings, in, nil).ID = e.idOf(s.reading)
	case count:
		e.settleAllButPhase(b)
		settings := map[string]any{"photons": s.number}
		if s.click {
			settings["click"] = true
		}
		e.part("counter", settings, in, nil)
	case deliver:
		e.settle(b)
		e.part("output", map[string]any{"mode": s.number}, in, nil)
	default:
		if b.net != "" {
			e.part("dump", map[string]any{}, in, nil)
		}
	}
}

func (e *emitter) rotate(b *beam, s step) {
	if !s.driven() {
		b.turn(s.angle())
		return
	}
	e.settleAllButPhase(b)
	e.through("phase", map[string]any{"phi": e.angle(s.formula.Plus(constant(b.phase())))}, b)
	b.plain = 1
}

func (e *emitter) mix(a, b *beam, s step) {
	sin, cos := math.Sincos(s.angle())
	switch fixed := !s.driven(); {
	case a.dark() && b.dark():
		return
	case fixed && math.Abs(sin) < rounding:
		a.turn(s.angle())
		b.turn(s.angle())
		return
	case fixed && math.Abs(cos) < rounding:
		*a, *b = *b, *a
		a.transform(complex(-math.Round(sin), 0), 0)
		b.transform(complex(math.Round(sin), 0), 0)
		return
	}
	e.settleAllButPhase(a)
	e.settleAllButPhase(b)
	// A phase that both beams have passes the splitter, and so does a sign, which turns its angle round.
	theta, apart := s.formula, a.phase()-b.phase()
	switch {
	case a.dark() || b.dark():
		e.settle(a)
		e.settle(b)
	case math.Abs(math.Sin(apart)) < rounding:
		theta = theta.Scaled(complex(math.Round(math.Cos(apart)), 0))
	case math.Abs(math.Sin(a.phase())) < rounding:
		e.alignPhase(b, a.plain)
	default:
		e.alignPhase(a, b.plain)
	}
	e.through("beamsplitter", map[string]any{"theta": e.angle(theta)}, a, b)
}

// alignPhase turns a beam so far that a given turn is left waiting.
func (e *emitter) alignPhase(b *beam, waiting complex128) {
	if phi := cmplx.Phase(b.plain / waiting); math.Abs(phi) > rounding && b.net != "" {
		e.through("phase", map[string]any{"phi": phi}, b)
	}
	b.plain = waiting
}

// settle makes parts of all that waits, once no squeezing does.
func (e *emitter) settle(b *beam) {
	e.settleAllButPhase(b)
	e.alignPhase(b, 1)
}

// settleAllButPhase leaves a phase waiting, unless a shift follows it.
func (e *emitter) settleAllButPhase(b *beam) {
	if b.kept < 1 && b.net != "" {
		e.through("loss", map[string]any{"loss": 1 - b.kept}, b)
	}
	shift := withoutDust(b.shift)
	b.kept, b.shift = 1, nil
	if len(shift) > 0 {
		e.alignPhase(b, 1)
		e.through("displacement", map[string]any{"dx": e.formula(shift.Real()), "dp": e.formula(shift.Imag())}, b)
	}
}

// withoutDust drops what rounding has left of terms that cancel, since each would take a modulator or a wait.
func withoutDust(p xbb.Poly) xbb.Poly {
	const dust = 1e-13
	least := dust * max(1, p.Size())
	cleaned := func(x float64) float64 {
		if math.Abs(x) < least {
			return 0
		}
		return x
	}
	return p.Map(func(z complex128) complex128 { return complex(cleaned(real(z)), cleaned(imag(z))) })
}

func (e *emitter) transform(s step) error {
	if m := s.matrix; len(s.wires) == 1 {
		b := e.beam(s.wires[0])
		b.transform(complex(m.At(0, 0)+m.At(1, 1), m.At(1, 0)-m.At(0, 1))/2, complex(m.At(0, 0)-m.At(1, 1), m.At(1, 0)+m.At(0, 1))/2)
		return checkStretch(cmplx.Abs(b.plain) + cmplx.Abs(b.conjugate))
	}
	after, levels, before := blochMessiah(s.matrix)
	if err := e.unitary(before, s.wires, mesh.Clements); err != nil {
		return err
	}
	for k, level := range levels {
		e.squeeze(s.wires[k], level)
	}
	if err := e.unitary(after, s.wires, mesh.Clements); err != nil {
		return err
	}
	return e.flush()
}

// settleSqueezing performs the squeezing that waits on a wire: at the source if the wire has none yet, and else in line.
func (e *emitter) settleSqueezing(wire int) error {
	const leastLevel = 1e-11
	b := e.beam(wire)
	r := math.Asinh(cmplx.Abs(b.conjugate))
	if r < leastLevel && b.photons == 0 {
		b.conjugate = 0
		return nil
	}
	// The matrix is a turn, a squeezing of x, and a turn. Half a turn passes the squeezing.
	first := math.Remainder((cmplx.Phase(b.plain)-cmplx.Phase(-b.conjugate))/2, math.Pi)
	second := cmplx.Phase(b.plain) - first
	waiting := *b
	*b, e.line = beam{net: b.net, kept: b.kept, plain: 1, line: b.line}, b.line
	var err error
	if b.net == "" {
		second = math.Remainder(second, math.Pi)
		err = e.emit(wire, r, waiting.photons)
	} else {
		helper := e.newWire()
		b.turn(first)
		e.add(step{action: sharpen}, helper)
		e.tap(wire, helper, r, 1)
		err = e.flush()
	}
	if math.Abs(math.Sin(second)) > rounding {
		e.settleAllButPhase(b) // so that a correction takes one modulator
	}
	b.turn(second)
	b.shift = b.shift.Plus(waiting.shift)
	return err
}

// emit gives a wire a thermal state, squeezed in x.
func (e *emitter) emit(wire int, r, photons float64) error {
	const dB = 10 / math.Ln10
	b := e.beam(wire)
	b.kept = 1
	excess := math.Log1p(2 * photons)
	if photons > 0 && excess >= 2*r {
		// With no variance below the vacuum's, it is half of an entangled pair.
		twin := e.newWire()
		l := newLight(func() int { return twin })
		l.follow(step{action: heat, number: photons, wires: []int{wire}})
		l.follow(step{action: transform, matrix: squeezing(r, 0), wires: []int{wire}})
		if err := e.source(l, []int{wire}, []int{twin}); err != nil {
			return err
		}
		return e.flush()
	}
	settings := map[string]any{"squeezing_db": dB * (2*r - excess)}
	if photons > 0 {
		settings["antisqueezing_db"] = dB * (2*r + excess)
	}
	e.part("squeezer", settings, nil, []*beam{b})
	return nil
}

// idOf names a homodyne. Those of in-line squeezers are numbered.
func (e *emitter) idOf(reading int) string {
	if e.readings[reading] == "" {
		taken := 0
		for _, id := range e.readings {
			if strings.HasPrefix(id, "HD") {
				taken++
			}
		}
		e.readings[reading] = "HD" + strconv.Itoa(taken+1)
	}
	return e.readings[reading]
}

// angle is formula, with the constant brought within half a turn.
func (e *emitter) angle(p xbb.Poly) any {
	offset := real(p.Offset())
	within := math.Remainder(offset, 2*math.Pi)
	if math.Abs(within) < rounding {
		within = 0
	}
	return e.formula(p.Plus(constant(-offset)).Plus(constant(within)))
}

// formula writes a real polynomial of the readings as a circuit's setting.
func (e *emitter) formula(p xbb.Poly) any {
	if p.Degree() == 0 {
		return real(p.Offset())
	}
	var terms []string
	for _, term := range slices.Backward(p) {
		factors := []string{strconv.FormatFloat(real(term.Coeff), 'g', -1, 64)}
		for _, reading := range term.Variables {
			factors = append(factors, e.idOf(reading))
		}
		terms = append(terms, strings.Join(factors, "*"))
	}
	return strings.Join(terms, " + ")
}
