package outputs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"benchgen/internal/ancilla/state"
	"benchgen/internal/input/units"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/results"
)

// mostStates is the most outputs whose density matrices are worked out.
const mostStates = 4

// view is what is known of one bench's outputs.
type view struct {
	moments
	goal     *target.Circuit
	light    *light // nil where the bench was sampled
	accepted float64
	windowed bool
	// kept has the state of each output of a sampled bench, where that is known.
	kept          []*state.State
	unknownInputs bool
	// read has the homodynes' ids, in the moments' order. One that watches serves no formula and no window.
	read    []string
	watches []bool
	// leftOut has the view without each batch of shots in turn.
	leftOut []*view
}

func (v *view) gaussian() bool { return v.light != nil && !v.light.given && len(v.light.counters) == 0 }

func (v *view) outputs() moments { return v.first(2 * v.goal.Outputs) }

// state is that of one output, and nil where it cannot be had.
func (v *view) state(output int) *state.State {
	switch {
	case v.kept != nil:
		return v.kept[output]
	case v.light != nil && v.goal.Outputs <= mostStates:
		return v.light.state(output)
	}
	return nil
}

// summed are the moments of what a figure has weights for.
func (v *view) summed(f target.Figure) moments {
	quadratures := 2 * v.goal.Outputs
	var at []int
	for q := range quadratures {
		at = append(at, q)
	}
	for _, id := range f.Readings {
		at = append(at, quadratures+slices.Index(v.read, id))
	}
	return v.of(at...)
}

// figures lists those that can be had. The reference is the lossless circuit's view, and may be nil.
func (v *view) figures(reference *view) []results.CircuitFigure {
	var list figureList
	for _, f := range v.goal.Figures {
		list.named(f, v.summed(f))
	}
	for k := range v.goal.Outputs {
		v.modeFigures(&list, k)
	}
	for i, id := range v.read {
		if v.watches[i] {
			list.add(results.ReadingPrefix+strings.ReplaceAll(id, "@", "_"), "Variance that "+target.ReadingName(id)+" reads", "dB", results.Lower,
				v.of(2*v.goal.Outputs+i).inDB([]float64{1}))
		}
	}
	if v.gaussian() && v.goal.Outputs > 1 {
		list.add("purity", "Purity of all outputs", "", results.Higher, v.outputs().purity())
	}
	if v.gaussian() && v.goal.Outputs == 2 {
		list.add("log_negativity", "Logarithmic negativity", "bits", results.Higher, v.outputs().logNegativity())
	}
	if v.windowed {
		list.add("accepted", "Share of shots kept", "", results.Neither, v.accepted)
	}
	list.add("fidelity", "Fidelity with the lossless circuit", "", results.Higher, v.fidelity(reference))
	if v.light != nil && v.goal.Inputs == v.goal.Outputs && v.goal.Inputs > 0 {
		v.transferFigures(&list)
	}
	return list
}

// withErrors gives sampled figures their standard errors, by the jackknife.
func (v *view) withErrors(list []results.CircuitFigure) {
	var replicas [][]results.CircuitFigure
	for _, partial := range v.leftOut {
		replicas = append(replicas, partial.figures(nil))
	}
	for i := range list {
		var values []float64
		for _, replica := range replicas {
			if f := find(replica, list[i].ID); f != nil {
				values = append(values, f.Value)
			}
		}
		list[i].SE = jackknife(values)
	}
}

func jackknife(values []float64) float64 {
	n, sum := float64(len(values)), 0.0
	for _, value := range values {
		sum += math.Pow(value-floats.Sum(values)/n, 2)
	}
	return math.Sqrt(sum * max(0, n-1) / max(1, n))
}

func find(list []results.CircuitFigure, id string) *results.CircuitFigure {
	return (&results.Circuit{Figures: list}).Figure(id)
}

type figureList []results.CircuitFigure

// add leaves out a figure that cannot be had.
func (l *figureList) add(id, name, unit string, better results.Direction, value float64) {
	const dust = 1e-12
	if math.Abs(value) < dust && unit != "" {
		value = 0
	}
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		*l = append(*l, results.CircuitFigure{ID: id, Name: name, Unit: unit, Better: better, Value: value})
	}
}

func (l *figureList) named(f target.Figure, m moments) {
	before := len(*l)
	kind, name := results.Nullifier, fmt.Sprintf("%s (%s)", f.Name, strings.Join(f.Formulas, "; "))
	if u := f.Weights[0]; len(f.Weights) == 1 {
		l.add(f.Name, name, "dB", results.Lower, m.inDB(u))
	} else {
		kind = results.Criterion
		l.add(f.Name, name, "", results.Lower, (m.variance(u)+m.variance(f.Weights[1]))/f.SeparableBound())
	}
	if len(*l) > before {
		(*l)[before].Kind = kind
	}
}

func (v *view) modeFigures(list *figureList, k int) {
	m := v.of(k, v.goal.Outputs+k)
	add := func(id, name, unit string, better results.Direction, value float64) {
		list.add(fmt.Sprintf("%s_%d", id, k+1), fmt.Sprintf("%s of output %d", name, k+1), unit, better, value)
	}
	least, most := m.extremes()
	add("squeezing", "Squeezing", "dB", results.Higher, units.ToDB(2*least))
	add("antisqueezing", "Anti-squeezing", "dB", results.Neither, -units.ToDB(2*most))
	add("photons", "Mean photon number", "", results.Neither, (least+most+floats.Dot(m.mean, m.mean)-1)/2)
	if v.gaussian() {
		add("purity", "Purity", "", results.Higher, m.purity())
		return
	}
	if s := v.state(k); s != nil {
		add("purity", "Purity", "", results.Higher, s.Purity())
		add("wigner", "Wigner minimum", "", results.Lower, wignerMinimum(s, m))
	}
}

// fidelity is NaN where it cannot be had. For unknown inputs it would compare two mixtures, and not each output with its own.
func (v *view) fidelity(reference *view) float64 {
	switch {
	case reference == nil || v.goal.Outputs == 0 || v.unknownInputs:
	case v.gaussian():
		return v.outputs().fidelity(reference.outputs())
	case v.goal.Outputs == 1:
		if own, lossless := v.state(0), reference.state(0); own != nil && lossless != nil {
			return stateFidelity(own, lossless)
		}
	}
	return math.NaN()
}

// transferFigures compare each output with the input of its number, as for a teleporter or a memory.
func (v *view) transferFigures(list *figureList) {
	l := v.light
	out, sent := ordered(l.outputs), ordered(l.centres)
	if v.gaussian() {
		miss := newMoments(len(out))
		for i := range out {
			miss.mean[i] = l.Mean[out[i]] - l.Mean[sent[i]]
			for j := range out {
				miss.covariance[i][j] = l.Row(out[i])[out[j]] - l.Row(out[i])[sent[j]] - l.Row(sent[i])[out[j]] + l.Row(sent[i])[sent[j]]
			}
		}
		for k := range l.centres {
			_, width, _ := l.Input.Mode(k).Parts()
			miss.covariance[k][k] += width * width / 2
			miss.covariance[len(l.centres)+k][len(l.centres)+k] += 1 / (2 * width * width)
		}
		list.add("input_fidelity", "Fidelity with the input", "", results.Higher, overlap(miss.mean, miss.matrix()))
		for k := 0; k < len(l.centres) && len(l.centres) > 1; k++ {
			own := miss.of(k, len(l.centres)+k)
			list.add(fmt.Sprintf("input_fidelity_%d", k+1), fmt.Sprintf("Fidelity of output %d with input %d", k+1, k+1), "", results.Higher, overlap(own.mean, own.matrix()))
		}
	}
	probe, err := l.probed()
	if err != nil {
		return
	}
	for k, beam := range probe.outputs {
		for q, name := range []string{"x", "p"} {
			list.add(fmt.Sprintf("gain_%s_%d", name, k+1), fmt.Sprintf("Gain in %s from input %d to output %d", name, k+1, k+1), "", results.Neither,
				probe.Row(2*beam + q)[2*probe.centres[k]+q])
		}
	}
}

// missing says why figures that other circuits have are not there.
func (v *view) missing(list []results.CircuitFigure, b sim.Setup) string {
	lacks := func(id string) bool { return v.goal.Outputs > 0 && find(list, id) == nil }
	var names []string
	for _, f := range [][2]string{{"purity_1", "purity"}, {"fidelity", "fidelity with the lossless circuit"}} {
		if lacks(f[0]) {
			names = append(names, f[1])
		}
	}
	why := "the heralded state is too bright, or has too many modes, for its density matrix"
	switch {
	case names == nil:
		return ""
	case v.light != nil && v.light.given:
		why = "only moments are carried from a state that is given by photon numbers"
	case v.unknownInputs && !slices.Contains(names, "purity"):
		why = "the inputs are unknown"
	case v.light != nil && v.goal.Outputs > 1 && !slices.Contains(names, "purity"):
		why = "for heralded light it is worked out only where there is one output"
	case v.light == nil && linear(b.Unwindowed(), sim.Faults{}):
		why = "the state behind these windows is too bright, too broad or of too many modes for its density matrix, or its sources are known only by their moments"
	case v.light == nil:
		why = "only moments are known behind a gate, a driven angle or feedforward that is not linear"
	}
	return "No " + strings.Join(names, " or ") + " is given: " + why + "."
}
