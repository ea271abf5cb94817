package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist"
	"benchgen/netlist/internal/verify"
	"benchgen/netlist/results"
)

// mostSaid is the most figures of one sort that a sentence lists. The tables have them all.
const mostSaid = 4

func (w *writer) circuit() {
	c := w.Task.Circuit
	if c == nil {
		return
	}
	w.subject("Circuit", "%s, with %s and %s", w.Task.Title, words.Counted(c.Target.Inputs, "input"), words.Counted(c.Target.Outputs, "output"))
	w.findings = slices.Concat(w.findings, c.Findings, w.Found.GateFindings)
	if w.Schedule != nil && c.Target.Outputs > 0 {
		var first []string
		for _, use := range w.Unrolled.Components {
			if use.Kind.Is(components.Delivers) && use.Mode <= mostSaid {
				first = append(first, fmt.Sprintf("%d is %s at tick %d", use.Mode, use.Device, use.Ticks[0]))
			}
		}
		w.fact("Outputs", "numbered in time: %s; unrolled.toml has them all", strings.Join(first, ", "))
	}
}

// edit says what the user's edit of a built netlist costs.
func (w *writer) edit() {
	if w.Edit == nil {
		return
	}
	text := "It " + w.Edit.Summary() + "."
	if w.Edit.Carried {
		text += " The netlist's own bench is no longer what its spec gives, so the edit is made to the present design, whose angles and paths may differ."
	}
	if before, now := w.Unedited, w.Noise; before != nil && now != nil {
		text += " " + editCost(before, now)
	}
	if was, is := math.Round(w.UneditedLatencyNS), math.Round(w.Netlist.LatencyNS); was != is && len(w.Program.Settings) > 0 {
		text += fmt.Sprintf(" The latency goes from %g to %g ns, so the delay lines change.", was, is)
	}
	w.subject("The edit", "%s", text)
	if w.Departure > verify.Tolerance {
		w.findings = append(w.findings, result.BrokenRule("edit", nil,
			fmt.Sprintf("even with perfect parts, the edited bench misses what it was built for by up to %.2g of the output's size; the figures include that", w.Departure),
			"check the edit's angles and nets, unless that is meant"))
	}
}

func editCost(before, now *results.Noise) string {
	if now.Circuit != nil {
		return "Against the unedited bench, " + now.Circuit.Against(before.Circuit) + "."
	}
	was, is := before.Headline().Judged(), now.Headline().Judged()
	figure := func(e results.Estimate) string { return words.WithError(now.ToSNU()*e.Value, now.ToSNU()*e.SE) }
	text := fmt.Sprintf("The noise goes from %s to %s %s", figure(was), figure(is), words.SNU)
	if was.Value > noNoise && math.Abs(is.Value-was.Value) > results.ToldApart*math.Hypot(is.SE, was.SE) {
		text += fmt.Sprintf(" (%+.1f %%)", 100*(is.Value/was.Value-1))
	}
	if a, b := fidelityOf(before.Headline()), fidelityOf(now.Headline()); resolved(a) && resolved(b) {
		text += fmt.Sprintf(", and the fidelity from %s to %s", words.WithError(a.Value, a.SE), words.WithError(b.Value, b.SE))
	}
	return text + "."
}

// answerCircuit answers for the lab's own circuit, which has no gate to be judged by.
func (a *answerer) answerCircuit() {
	if a.bench.Budget != nil && a.goal.Circuit.Inputs > 0 {
		a.SignalLossDB = new(a.bench.Budget.Signal().DB())
	}
	a.rates()
	a.assumptions()
	if a.noise == nil {
		a.Verdict = results.Unpredicted
		a.say("verdict", "Verdict", "This bench is the circuit, but its outputs cannot be predicted.")
		return
	}
	c := a.noise.Circuit
	if f := c.Figure("fidelity"); f != nil {
		a.Fidelity = &results.Estimate{Value: f.Value, SE: f.SE}
	}
	var verdict string
	a.Verdict, verdict = a.circuitVerdict(c)
	a.say("verdict", "Verdict", verdict)
	a.say("how_well", "How well", a.namedFigures(c), a.transfer(c), a.fidelityToLossless(c))
	a.say("output", "Its output", a.modes(c)...)
	a.say("how_often", "How often", a.howOften()...)
	a.say("limited_by", "Limited by", a.circuitLimits(c)...)
	a.say("caution", "Caution", strings.Join(c.Doubts, " "), c.Missing, a.circuitCaution(c))
}

func ofKind(c *results.Circuit, kind results.FigureKind) []results.CircuitFigure {
	return slices.DeleteFunc(slices.Clone(c.Figures), func(f results.CircuitFigure) bool { return f.Kind != kind })
}

func (a *answerer) circuitVerdict(c *results.Circuit) (results.Verdict, string) {
	const sure, rounding = 3, 1e-9
	var met, unsure, missed []string
	for _, f := range ofKind(c, results.Criterion) {
		switch margin := sure * f.SE; {
		case f.Value+margin < 1-rounding:
			met = append(met, f.ID)
		case f.Value-margin < 1-rounding:
			unsure = append(unsure, f.ID)
		default:
			missed = append(missed, f.ID)
		}
	}
	does := "this bench performs the circuit"
	switch {
	case missed != nil:
		return results.NoAdvantage, "No, " + does + ", but its outputs show no entanglement by " + some(missed) + "."
	case unsure != nil:
		return results.Undecided, "Not shown: " + does + ", but these shots cannot tell whether its outputs are entangled by " + some(unsure) + "."
	case met != nil:
		does += ", and its outputs are entangled by " + some(met)
	}
	if len(a.brokenRules()) > 0 || slices.Contains(a.Assumes, results.RareEvents) {
		return results.Conditional, "Only on paper, with " + a.proviso() + ": " + does + "."
	}
	return results.Works, "Yes, " + does + "."
}

func some(items []string) string {
	if more := len(items) - mostSaid; more > 0 {
		items = append(slices.Clone(items[:mostSaid]), fmt.Sprintf("%d more", more))
	}
	return listed(items)
}

func (a *answerer) namedFigures(c *results.Circuit) string {
	var sentences []string
	for _, sort := range []struct {
		kind results.FigureKind
		form string
	}{{results.Nullifier, "Against the vacuum's variance, %s."}, {results.Criterion, "Where less than 1 shows entanglement, %s."}} {
		var items []string
		for _, f := range ofKind(c, sort.kind) {
			items = append(items, f.ID+" is "+f.Text())
		}
		if items != nil {
			sentences = append(sentences, fmt.Sprintf(sort.form, some(items)))
		}
	}
	return strings.Join(sentences, " ")
}

// transfers reports whether each output carries its input, as in a teleporter. Otherwise their fidelity says nothing.
func transfers(c *results.Circuit) (least, most float64, ok bool) {
	const leastGain, mostGain, mostSpread = 0.5, 1.5, 1.2
	least, most = math.Inf(1), math.Inf(-1)
	for _, f := range c.Figures {
		if strings.HasPrefix(f.ID, "gain_") && f.Kind == "" {
			least, most = min(least, f.Value), max(most, f.Value)
		}
	}
	return least, most, c.Figure("input_fidelity") != nil && least >= leastGain && most <= min(mostGain, mostSpread*least)
}

func (a *answerer) transfer(c *results.Circuit) string {
	least, most, ok := transfers(c)
	if !ok {
		return ""
	}
	gain := fmt.Sprintf("%.3f", least)
	if highest := fmt.Sprintf("%.3f", most); highest != gain {
		gain += " to " + highest
	}
	fidelity := c.Figure("input_fidelity").Text()
	if worst := c.Figure("input_fidelity_1"); worst != nil {
		for mode := 2; mode <= c.Outputs; mode++ {
			if f := c.Figure(fmt.Sprintf("input_fidelity_%d", mode)); f != nil && f.Value < worst.Value {
				worst = f
			}
		}
		fidelity = fmt.Sprintf("at least %s for each mode, and %s for all %d together", worst.Text(), fidelity, c.Outputs)
	}
	return fmt.Sprintf("On %s its fidelity with the input is %s, at a gain of %s.", a.noise.InputName(), fidelity, gain)
}

func (a *answerer) fidelityToLossless(c *results.Circuit) string {
	switch f := c.Figure("fidelity"); {
	case f == nil:
		return ""
	case statesLoss(a.bench.Netlist):
		return "The fidelity with the circuit as written, which has only the stated losses, is " + f.Text() + "."
	default:
		return "The fidelity with the lossless circuit is " + f.Text() + "."
	}
}

func statesLoss(n *netlist.Netlist) bool {
	return slices.ContainsFunc(n.Components, func(c netlist.Component) bool {
		return c.Role == netlist.RoleLoss || c.SourceNetlist != nil && statesLoss(c.SourceNetlist)
	})
}

func (a *answerer) modes(c *results.Circuit) (sentences []string) {
	for mode := 1; mode <= c.Outputs && c.Outputs <= mostSaid; mode++ {
		of := func(id string) *results.CircuitFigure { return c.Figure(fmt.Sprintf("%s_%d", id, mode)) }
		low, high := of("squeezing"), of("antisqueezing")
		if low == nil || high == nil {
			continue
		}
		text := fmt.Sprintf("Output %d has variances from %+.2f to %+.2f dB against the vacuum's", mode, 0-low.Value, high.Value)
		if purity := of("purity"); purity != nil {
			text += ", and a purity of " + purity.Text()
		}
		if w := of("wigner"); w != nil && w.Value < 0 {
			text, a.NonGaussianOutput = text+"; its Wigner function is negative, down to "+w.Text(), true
		} else if w != nil {
			text += "; its Wigner function is nowhere negative"
		}
		sentences = append(sentences, text+".")
	}
	if f := c.Figure("purity"); f != nil {
		sentences = append(sentences, fmt.Sprintf("The %d outputs together have a purity of %s.", c.Outputs, f.Text()))
	}
	if f := c.Figure("log_negativity"); f != nil {
		sentences = append(sentences, "Their logarithmic negativity is "+f.Text()+".")
	}
	watching := slices.DeleteFunc(slices.Clone(c.Figures), func(f results.CircuitFigure) bool { return !isReading(f) })
	for _, f := range watching {
		if len(watching) <= mostSaid {
			sentences = append(sentences, fmt.Sprintf("The v%s is %s against the vacuum's.", f.Name[1:], f.Text()))
		}
	}
	return sentences
}

func isReading(f results.CircuitFigure) bool { return strings.HasPrefix(f.ID, results.ReadingPrefix) }

func (a *answerer) circuitLimits(c *results.Circuit) (sentences []string) {
	const mostLimits = 3
	_, _, transferred := transfers(c)
	for _, f := range c.Leading() {
		pointless := f.ID == "input_fidelity" && !transferred || strings.HasPrefix(f.ID, "squeezing_") && f.Kind == "" && f.Value <= 0 || isReading(f) && f.Value >= 0
		if f.LimitedBy == "" || len(sentences) == mostLimits || pointless {
			continue
		}
		better := f
		better.Value = f.Changes[0].Value
		sentences = append(sentences, fmt.Sprintf("%s: %s; with %s it would be %s.", f.Label(), f.LimitedBy, f.Changes[0].Change, better.Text()))
		if a.LimitedBy == "" {
			a.LimitedBy, a.BestUpgrade = f.LimitedBy, f.Changes[0].Change
		}
	}
	if h := a.heralding(); h != nil {
		sentences = append(sentences, fmt.Sprintf("The rate: a herald's probability of %.2g, and %s.", h.Probability, h.Limit))
	} else if limit := a.basis.Clock.Limit; limit != "" {
		sentences = append(sentences, "The rate: "+limit+".")
	}
	return sentences
}

func (a *answerer) circuitCaution(c *results.Circuit) string {
	var sentences []string
	if len(a.Assumes) > 0 && a.Verdict != results.Conditional {
		proviso := a.proviso()
		if slices.Contains(a.Assumes, results.NoLoss) && statesLoss(a.bench.Netlist) {
			proviso += "; only the stated losses count"
		}
		sentences = append(sentences, "These figures rest on "+proviso+".")
	}
	if stated := statedIn(a.bench.Netlist); stated != nil {
		sentences = append(sentences, "The prediction takes your figures for "+some(stated)+" on trust; the order lists the parts' own.")
	}
	if c.Outputs > 0 && !slices.Contains(a.Assumes, results.NoLoss) {
		sentences = append(sentences, "The figures are those of the light at the outputs; a detector that reads it adds its own loss.")
	}
	return strings.Join(sentences, " ")
}

// statedIn lists the components whose efficiency, or both of whose levels, replace their parts'.
func statedIn(n *netlist.Netlist) (ids []string) {
	for i := range n.Components {
		c := &n.Components[i]
		own := c.Role != netlist.RoleLoss && (c.Stated.Efficiency != 0 || c.Stated.AntisqueezingDB != 0)
		if own || c.SourceNetlist != nil && statedIn(c.SourceNetlist) != nil {
			ids = append(ids, c.ID)
		}
	}
	return ids
}
