package outputs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"benchgen/internal/input/units"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/target"
)

// doubts looks in the lossless circuit for what a wrong sign or a wrong quadrature leaves. Such a circuit is wired soundly, and builds.
func (v *view) doubts(b sim.Setup) (sentences []string) {
	const mostSaid = 2
	for _, f := range v.goal.Figures {
		for k := range f.Weights {
			sentences = append(sentences, v.doubtOfSum(f, k)...)
		}
	}
	if v.light != nil && len(b.Program.Settings) > 0 {
		sentences = append(v.doubtsOfFeedforward(b), sentences...)
	}
	return sentences[:min(len(sentences), mostSaid)]
}

// doubtOfSum tries all signs of a sum that is not squeezed.
func (v *view) doubtOfSum(f target.Figure, k int) []string {
	const mostTerms, clearDB = 10, 0.5
	m, weights := v.summed(f), f.Weights[k]
	var terms []int
	for i, w := range weights {
		if w != 0 {
			terms = append(terms, i)
		}
	}
	if m.inDB(weights) < clearDB || len(terms) > mostTerms {
		return nil
	}
	best := weights
	for signs := 1; signs < 1<<(len(terms)-1); signs++ {
		turned := slices.Clone(weights)
		for bit, i := range terms[1:] {
			if signs>>bit&1 == 1 {
				turned[i] = -turned[i]
			}
		}
		if m.inDB(turned) < m.inDB(best) {
			best = turned
		}
	}
	if m.inDB(best) > -clearDB {
		return nil
	}
	return []string{fmt.Sprintf("Check the signs in %s: without loss, %s is %+.1f dB, and %s is %+.1f dB.",
		f.Name, f.Formulas[k], m.inDB(weights), sumText(best, f.Names(v.goal.Outputs)), m.inDB(best))}
}

// doubtsOfFeedforward finds noise in an output that the readings have seen, and the feedforward has left in.
func (v *view) doubtsOfFeedforward(b sim.Setup) (sentences []string) {
	const clearDB = 8
	// An unknown input is signal, though the readings see it.
	if b.Photons > 0 || b.Input != nil {
		return nil
	}
	probe, err := v.light.probed()
	if err != nil {
		return nil
	}
	quadratures := 2 * v.goal.Outputs
	var at []int
	var names []string
	for i, id := range v.read {
		if !v.watches[i] {
			at, names = append(at, quadratures+i), append(names, target.ReadingName(id))
		}
	}
	for q, name := range (target.Figure{}).Names(v.goal.Outputs) {
		shared := make([]float64, len(at))
		for i, reading := range at {
			shared[i] = -v.covariance[q][reading]
		}
		var gains mat.VecDense
		if at == nil || gains.SolveVec(v.of(at...).matrix(), mat.NewVecDense(len(at), shared)) != nil {
			continue
		}
		now := v.covariance[q][q]
		least := now - floats.Dot(gains.RawVector().Data, shared)
		unwanted := now // less the inputs' own noise, which a gate may amplify
		for _, sent := range ordered(probe.centres) {
			unwanted -= math.Pow(probe.Row(ordered(probe.outputs)[q])[sent], 2) / 2
		}
		if -units.ToDB(2*unwanted) > clearDB && units.ToDB(least/now) > clearDB {
			sentences = append(sentences, fmt.Sprintf("Check the feedforward's signs and quadratures: without loss, %s has a variance of %+.1f dB, and %+.1f dB with %s added.",
				name, -units.ToDB(2*now), -units.ToDB(2*least), sumText(gains.RawVector().Data, names)))
		}
	}
	return sentences
}

// sumText leaves out the terms that hardly count.
func sumText(weights []float64, names []string) string {
	const slight = 0.02
	var text strings.Builder
	for i, w := range weights {
		if math.Abs(w) <= slight*floats.Norm(weights, math.Inf(1)) {
			continue
		}
		switch {
		case text.Len() > 0 && w < 0:
			text.WriteString(" - ")
		case text.Len() > 0:
			text.WriteString(" + ")
		case w < 0:
			text.WriteString("-")
		}
		if size := fmt.Sprintf("%.3g", math.Abs(w)); size != "1" {
			text.WriteString(size + "*")
		}
		text.WriteString(names[i])
	}
	return text.String()
}
