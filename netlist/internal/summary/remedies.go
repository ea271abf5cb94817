package summary

import (
	"regexp"
	"strings"
)

var (
	// orAnotherArch is the last choice of a remedy that has others.
	orAnotherArch = regexp.MustCompile(`[,;] or try --arch .*`)
	gateChoice    = regexp.MustCompile(`--(ancilla|max-block|strategy|coupling|readout|trotter)`)
)

// circuitRemedies say, by rule, what the author of a circuit can do in place of a choice that circuits refuse.
var circuitRemedies = map[string]string{
	"table-count":     "few labs have such a room: write the circuit for a train of pulses, which uses the same few parts again and again",
	"bin-unused":      "leave the bin out; pulses and a delay's bins make a circuit a loop bench",
	"herald-rate":     "squeeze the heralded sources more, herald fewer photons, or use fewer sources",
	"false-heralds":   "use a counter with fewer dark_counts, more extinction in the herald-filter, dichroic and shutter, or more squeezing in the source",
	"source-delays":   "give each state a source of its own",
	"source-sections": "give a source fewer ports",
}

// fitRemediesToCircuit takes out the choices that a circuit refuses: the architecture, and without gates in it those of a gate's design.
func (w *writer) fitRemediesToCircuit() {
	c := w.Task.Circuit
	if c == nil {
		return
	}
	for i := range w.findings {
		f := &w.findings[i]
		f.Remedy = remedyForCircuit(f.Rule, f.Remedy, len(c.Gates) > 0)
	}
}

func remedyForCircuit(rule, remedy string, hasGates bool) string {
	remedy = orAnotherArch.ReplaceAllString(remedy, "")
	if strings.Contains(remedy, "--arch") || !hasGates && gateChoice.MatchString(remedy) {
		return circuitRemedies[rule]
	}
	return remedy
}
