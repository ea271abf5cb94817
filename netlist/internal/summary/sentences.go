package summary

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/internal/input/units"
	"benchgen/internal/words"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/results"
	"benchgen/optics/gate"
)

func (a *answerer) howWell() []string {
	sentences := []string{a.matrixFidelity(), a.addedNoise()}
	if a.Verdict == results.Hopeless {
		return sentences
	}
	if resolved(a.Fidelity) {
		sentences = append(sentences, fmt.Sprintf("The fidelity on %s is %s.", a.noise.InputName(), words.WithError(a.Fidelity.Value, a.Fidelity.SE)))
	}
	if resolved(a.GateShare) {
		sentences = append(sentences, a.strength())
	}
	if n := a.noise; n != nil && n.Negative() {
		sentences = append(sentences, "With perfect control the output's Wigner function is negative, down to "+words.WithError(*n.WignerMinimum, *n.WignerMinimumSE)+".")
	}
	return sentences
}

func (a *answerer) strength() string {
	share := words.Quantity(100*a.GateShare.Value, 100*a.GateShare.SE, "%")
	if a.gainsLowerOrders() {
		return "It changes the input " + share + " as much as the gate would. That is not the gate's strength alone: above fourth order, " +
			"noise in the measured quadratures adds terms of lower order, such as x³ to x⁵."
	}
	return "It delivers " + share + " of the gate's strength."
}

// gainsLowerOrders reports whether noise biases the gate's share. With noise n in the measured x, the mean of (x + n)⁴ has
// a term 6⟨n²⟩x², which the share counts. Lower orders gain only constant and linear terms, which it leaves out.
func (a *answerer) gainsLowerOrders() bool {
	const quartic = 4
	return a.goal.Gate != nil && slices.ContainsFunc(a.goal.Gate.Steps, func(s gate.Step) bool { return s.V.Degree() > quartic })
}

// provided opens a sentence about the noise with the states that it assumes.
func (a *answerer) provided(start string) string {
	start = a.noise.Proviso() + start
	return strings.ToUpper(start[:1]) + start[1:]
}

func (a *answerer) matrixFidelity() string {
	const mostShown = 0.999999
	if a.MatrixFidelity == nil {
		return ""
	}
	fidelity := fmt.Sprintf("of %.6f", *a.MatrixFidelity)
	if *a.MatrixFidelity > mostShown {
		fidelity = fmt.Sprint("above ", mostShown)
	}
	return fmt.Sprintf("It passes %.3g %% of the power that the ideal matrix would, and unequal losses leave a matrix fidelity %s.", 100*a.basis.Transmission, fidelity)
}

func (a *answerer) addedNoise() string {
	switch {
	case a.headline == nil:
		return "No noise is predicted."
	case a.headline.Value < noNoise && a.headline.SE < noNoise && a.headline.Value >= 0:
		return "It adds no noise."
	case !resolved(a.headline):
		return "The added noise is " + words.Unresolved + ", because a few shots with very large errors decide it."
	}
	to := "mode"
	if a.noise.Measurement {
		to = "result"
	} else if a.IdleModes != nil {
		to = "mode that the gate acts on"
	}
	text := a.provided("it adds") + fmt.Sprintf(" %s shot-noise units (SNU; vacuum = 1) to each %s", words.WithError(a.headline.Value, a.headline.SE), to)
	// A post-selected opponent may have little noise by doing little, so those benches are ranked by fidelity alone.
	if resolved(a.limit) && a.Verdict != results.Hopeless && !a.bench.Program.Windowed() {
		text += ", where the Gaussian limit is " + snu(a.limit)
	}
	if a.marks != nil && a.marks.FullStrength != nil {
		text += "; unbiased gains would add " + snu(judged(a.marks.FullStrength))
	}
	return text + "."
}

func hertz(rate float64) string { return units.Readable(rate, "Hz") }

func (a *answerer) howOften() []string {
	h, kept := a.heralding(), ""
	if n := a.noise; n != nil && n.Accepted < 1 {
		kept = fmt.Sprintf("Post-selection keeps about %.2g %% of the shots.", 100*n.Accepted)
	}
	switch unsourced := a.unsourced(); {
	case a.goal.Real != nil:
		return []string{"It works on every pulse, since a mesh is passive."}
	case unsourced > 0:
		text := "The rate is unknown, because the bench has no source for " + words.Counted(unsourced, "ancilla state") + "."
		if a.ShotRateHz != nil {
			text += " It could take pulses at " + hertz(*a.ShotRateHz) + "."
		}
		return []string{text, kept}
	case h != nil:
		return []string{a.heraldingRate(h), kept}
	case a.noise == nil && a.bench.Flow().CountOf(components.EmitsState) > 0:
		return []string{"No rate is predicted."}
	case a.EventRateHz == nil:
		return []string{"It needs no heralding.", kept}
	}
	return []string{fmt.Sprintf("It needs no heralding, and runs at %s, or %s on average with pauses for the locks.", hertz(*a.ShotRateHz), hertz(*a.EventRateHz)), kept}
}

func (a *answerer) heraldingRate(h *results.Heralding) string {
	switch {
	case h.GoodRateHz == 0 || math.IsInf(1/h.GoodRateHz, 0):
		return "The sources never all herald in the same shot."
	case h.GoodRateHz < 1:
		return "All sources herald together only once in " + words.Duration(1/h.GoodRateHz) + "."
	}
	text := "The heralding rate is " + hertz(h.GoodRateHz) + "."
	if a.SecondsToShow != nil && (a.Verdict == results.Advantage || a.Verdict == results.Conditional) {
		text += " About " + words.Duration(*a.SecondsToShow) + " of data show the advantage at five standard errors."
	}
	if n := h.Negativity; n != nil && n.Seconds != nil {
		text += " About " + words.Duration(*n.Seconds) + " of tomography show a negative Wigner function at five standard errors"
		if n.Corrected {
			text += ", once the detector's loss is taken out"
		}
		text += "; plan for twice that, since half of such runs fall short."
	}
	return text
}

func (a *answerer) cause(name string) string {
	if name == noise.AncillaCause && (a.marks == nil || !a.marks.OwnGaussian) {
		return "the ancillas' finite nonlinear squeezing"
	}
	return name
}

// largestCauses ranks two causes only where the shots can, lest another run give the other order.
func (a *answerer) largestCauses() string {
	const sizeable = 0.25 // the share of the first cause from which a second is worth naming
	causes := a.noise.Causes
	text := a.provided("the largest cause of noise is ") + a.cause(causes[0].Name)
	if len(causes) == 1 || causes[1].InputNoise <= sizeable*causes[0].InputNoise {
		return text + "."
	}
	first, second := causes[0], causes[1]
	if first.InputNoise-second.InputNoise > results.ToldApart*math.Hypot(first.InputNoiseSE, second.InputNoiseSE) {
		return text + ", then " + a.cause(second.Name) + "."
	}
	return a.provided("the largest causes of noise are ") + a.cause(min(first.Name, second.Name)) + " and " + a.cause(max(first.Name, second.Name)) + ", too close to rank."
}

func (a *answerer) limits() (sentences []string) {
	const noticeable = 0.01 // the share of the noise from which an upgrade is worth naming
	n := a.noise
	if a.LimitedBy != "" {
		sentences = append(sentences, a.largestCauses())
	}
	if g := a.goal.Gate; g != nil && g.Approximation != nil {
		sentences = append(sentences, "The gate takes a chain of "+words.Counted(g.Approximation.Gates, "quadrature gate")+", and each adds loss and noise.")
	}
	if b := a.bench.Budget; b != nil && b.Signal() > 0 {
		text := "The signal loses %v from input to output."
		if a.goal.OfX != nil {
			text = "The signal loses %v from input to detector."
		} else if a.MatrixFidelity != nil { // the power that it passes is the mean over the inputs
			text = "The lossiest input loses %v on its way to the outputs."
		}
		sentences = append(sentences, fmt.Sprintf(text, b.Signal()))
	} else if b != nil {
		sentences = append(sentences, "The signal loses no light.")
	}
	if a.BestUpgrade != "" && a.Verdict != results.Hopeless && a.goal.Gate != nil {
		if gain := 1 - n.Upgrades[0].InputNoise/n.Full.InputNoise; gain >= noticeable {
			sentences = append(sentences, fmt.Sprintf("The best upgrade, %s, takes about %.0f %% off the noise.", a.BestUpgrade, 100*gain))
		}
	}
	return sentences
}

func (a *answerer) cautions() (sentences []string) {
	if a.Verdict == results.Hopeless {
		return nil
	}
	caution := func(holds bool, text string) {
		if holds {
			sentences = append(sentences, text)
		}
	}
	caution(len(a.Assumes) > 0 && a.Verdict != results.Conditional, "These figures rest on "+a.proviso()+".")
	caution(a.goal.Real != nil && a.bench.Netlist.CountOf(components.MachZehnder) > 0, "Errors of the settings and the splitters' finite extinction are left out.")
	sentences = append(sentences, a.meshLeaks()...)
	if a.own == nil {
		return sentences
	}
	caution(a.IdleModes != nil, a.idleModes())
	if l := a.own.Leakage; l.Misleads() && !l.Included {
		sentences = append(sentences, "To the noise shown, "+l.Brief()+".")
	}
	caution(a.own.Rough() && resolved(a.headline), "Rare shots dominate, so the noise is rough and probably too low.")
	caution(a.own.ByMoments, "The ancillas are approximated by their moments, which gives no fidelity; enough shots in benchgen simulate bring back the true states.")
	return append(sentences, a.againstNoGate(), a.againstBuild())
}

// idleModes names them, since a gate on x4 alone is as likely a slip as a wish.
func (a *answerer) idleModes() string {
	var names []string
	for _, mode := range a.IdleModes {
		names = append(names, strconv.Itoa(mode))
	}
	if len(names) == 1 {
		return "The gate leaves mode " + names[0] + " alone. The noise leaves it out, but the fidelity counts it, and its parts can lengthen the others' delays. Number the modes without a gap for a smaller and better bench."
	}
	return "The gate leaves modes " + listed(names) + " alone. The noise leaves them out, but the fidelity counts them, and their parts can lengthen the others' delays. Number the modes without gaps for a smaller and better bench."
}

// above reports whether one figure surely exceeds another.
func above(one, other *results.Estimate) bool {
	return resolved(one) && resolved(other) && one.Value-other.Value > results.ToldApart*math.Hypot(one.SE, other.SE)
}

// againstNoGate explains a bench that comes less near to the ideal output than its own input does.
func (a *answerer) againstNoGate() string {
	noisier, lessFaithful := above(a.headline, a.noGate), above(a.NoGateFidelity, a.Fidelity)
	if !noisier && !lessFaithful {
		return ""
	}
	text := "On " + a.noise.InputName() + ", leaving the gate out comes closer to the ideal output"
	if lessFaithful {
		text += " (fidelity " + words.WithError(a.NoGateFidelity.Value, a.NoGateFidelity.SE) + ")"
	}
	if noisier {
		text += ", because the gate changes this input by only " + snu(a.noGate) + ", less than the bench adds."
	} else {
		text += ", because the bench's noise changes this input more than the gate does."
	}
	if a.limit == nil {
		return text + " Brighter inputs show the gate more clearly."
	}
	return text
}

// againstBuild labels the one other figure for the same noise that a reader has seen.
func (a *answerer) againstBuild() string {
	built := a.bench.Noise
	if built == nil || built == a.noise {
		return ""
	}
	was := built.Headline()
	if was.InputNoise == a.own.InputNoise || !words.Resolved(was.InputNoise, was.InputNoiseSE) {
		return ""
	}
	leakage := ""
	if was.Leakage != nil && !was.Leakage.Included {
		leakage = " without splitter leakage"
	}
	return fmt.Sprintf("The build's summary has %s, for %s%s, from %d shots; this is from %d.",
		words.Quantity(built.ToSNU()*was.Judged().Value, built.ToSNU()*was.Judged().SE, words.SNU), built.InputName(), leakage, was.Shots, a.own.Shots)
}
