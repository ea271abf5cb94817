package blackbird

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"benchgen/netlist/results"
)

// These findings tell where the bench is not the program word for word.

func (r *recorder) note(severity results.Severity, rule, remedy, message string, args ...any) {
	r.findings = append(r.findings, results.Finding{Severity: severity, Rule: rule, Message: fmt.Sprintf(message, args...), Remedy: remedy})
}

// numbered writes a noun with its numbers, as in "line 3" and "lines 3, 5 and 8".
func numbered(noun string, numbers []int) string {
	const mostListed = 12
	var items []string
	for _, n := range numbers[:min(len(numbers), mostListed)] {
		items = append(items, strconv.Itoa(n))
	}
	if more := len(numbers) - mostListed; more > 0 {
		items = append(items, fmt.Sprintf("%d more", more))
	}
	last := len(items) - 1
	if last == 0 {
		return noun + " " + items[0]
	}
	return noun + "s " + strings.Join(items[:last], ", ") + " and " + items[last]
}

func onLines(lines []int) string {
	return "on " + numbered("line", slices.Compact(slices.Sorted(slices.Values(lines))))
}

func (r *recorder) noteTerminals(inputs, outputs []int) {
	var counted, lines []int
	for _, c := range r.counted {
		counted, lines = append(counted, c.mode), append(lines, c.line)
	}
	var clauses []string
	if inputs != nil {
		clauses = append(clauses, "the inputs, from 1, are the program's "+numbered("mode", inputs))
	}
	if all := slices.Concat(outputs, counted); all != nil {
		clauses = append(clauses, "the outputs, from 1, are the program's "+numbered("mode", all))
	}
	clauses = append(clauses, fmt.Sprintf("a quadrature or a reading here is the program's over %.4g", r.unit))
	r.note(results.Note, "program-modes", "", "%s", strings.Join(clauses, "; "))
	if counted != nil {
		r.note(results.Warning, "program-counters", "put your own counters at those outputs; to herald on a count, select it",
			"the counters %s select nothing, so they are neither placed nor ordered: the bench ends at an output for %s, and its figures are those of the light there",
			onLines(lines), numbered("mode", counted))
		r.findings[len(r.findings)-1].WithholdsYes = true
	}
}

func (r *recorder) noteFockStates() {
	r.note(results.Note, "program-fock", "set parameter."+pairParameter+": a lower one gives fewer surplus photons, and fewer shots",
		"nothing emits a Fock state on demand, so each one %s is heralded, by a counter on the other half of an S2gate(%g)", onLines(r.fockLines), r.pairLevel)
}

func (r *recorder) selectedLines() (lines []int) {
	for _, s := range r.steps {
		if isSelected(s) {
			lines = append(lines, s.line)
		}
	}
	return lines
}

func (r *recorder) noteSteering() {
	r.note(results.Note, "program-selection", "to discard shots instead, set parameter."+windowParameter,
		"no homodyne ever reads exactly the value selected %s; the light is Gaussian, so feedforward gives the outputs that same state in every shot, and the readings are those of all shots",
		onLines(r.selectedLines()))
}

func (r *recorder) noteWindows(window float64, asked bool) {
	severity := results.Warning
	if asked {
		severity = results.Note
	}
	r.note(severity, "program-selection", "choose the width with parameter."+windowParameter+": a narrower one is truer to the program, and keeps fewer shots",
		"no homodyne ever reads exactly the value selected %s, so the bench keeps the shots within %.3g of it, and shifts the light so that it reads 0 there", onLines(r.selectedLines()), window)
}

func (r *recorder) noteSqueezing(moved, inLine []int) {
	if moved != nil {
		r.note(results.Note, "program-sources", "", "the squeezing %s acts on prepared light, so squeezers and a mesh make the same state at the start, in place of the optics before it", onLines(moved))
	}
	if inLine != nil {
		r.note(results.Note, "program-in-line", "", "the squeezing %s is done in line, by a tap, a squeezer, a homodyne and feedforward; that squeezer's finite level adds noise, also with --ideal", onLines(inLine))
	}
}
