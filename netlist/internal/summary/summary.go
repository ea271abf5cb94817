// Package summary writes what people read about a bench: its facts and findings. It runs once, when all is known.
package summary

import (
	"fmt"
	"slices"

	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/search"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/results"
	"benchgen/optics/gate"
)

// Subject is all that is known about a bench.
type Subject struct {
	Task    *task.Task
	Options design.Options
	Design  *design.Design
	Found   *search.Result
	*assess.Assessment
	Verification fmt.Stringer
	Asked        Asked

	// Edit is nil unless the user has changed the netlist. The others are then the figures without it, and that of its verification.
	Edit              *circuit.Edit
	Unedited          *results.Noise
	UneditedLatencyNS float64
	Departure         float64
}

// Asked holds what the spec said and the design does not show.
type Asked struct {
	File, Encoding    string
	Gate              string
	Splitting         gate.Options
	SVD, Trotter, Bin bool
	// Circuits are those from which the scheme was chosen, if it was left open.
	Circuits []results.SchemeBench
}

// writer gathers the text in the order in which it is shown.
type writer struct {
	Subject
	group    string // of the facts that follow
	facts    []result.Fact
	findings []result.Finding
}

// The groups of details, which follow the answer.
const (
	PerformanceGroup = "Performance"
	DesignGroup      = "Design"
	TimingGroup      = "Timing"
	PartsGroup       = "Table and parts"
)

func inOrder(facts []result.Fact) []result.Fact {
	groups := []string{results.LeadGroup, PerformanceGroup, DesignGroup, TimingGroup, PartsGroup}
	slices.SortStableFunc(facts, func(a, b result.Fact) int { return slices.Index(groups, a.Group) - slices.Index(groups, b.Group) })
	return facts
}

// Of describes a bench, and gives its record the answer.
func Of(s Subject) ([]result.Fact, []result.Finding) {
	w := &writer{Subject: s, group: DesignGroup}
	w.Basis = w.basis()
	a := newAnswerer(w.Bench, w.Design.Target, w.Noise)

	w.inputFiles()
	w.loopFindings()
	w.findings = append(w.findings, s.Design.LayoutFindings...)
	w.gate()
	w.selection()
	w.measurement()
	w.mesh()
	w.circuit()
	w.edit()
	w.states()
	w.readout()
	w.devices()
	w.fact("Verified", "%s", s.Verification)

	w.group = TimingGroup
	w.feedforward()
	w.clock()

	w.group = PerformanceGroup
	w.facts = slices.Concat(w.facts, a.performance())
	w.schemes()
	w.optimum()
	w.noise(a)
	w.assumedOnIdeal()
	w.trotter()
	w.findings = append(w.findings, s.Violations...)
	w.postselection()

	w.group = PartsGroup
	w.add(slices.Concat(s.Layout.Facts(), s.Safety.Facts(), s.BOM.Facts())...)
	w.fitRemediesToCircuit()
	w.gravestFirst()

	w.Findings = w.findings // which may withhold a Yes
	Explain(w.Bench, w.Design.Target, w.Noise)
	return inOrder(append(w.facts, Answer(w.Bench, w.Design.Target, w.Noise).Facts...)), w.findings
}

func (w *writer) basis() *result.Basis {
	basis := &result.Basis{Clock: w.Clock, Unmade: slices.ContainsFunc(w.Design.States, func(st *ancillas.State) bool { return st.Kind == ancillas.Fock })}
	basis.Overflows = w.NoNoise != nil && overflows(w.NoNoise.Cause)
	if r := w.Mesh; r != nil {
		basis.MatrixFidelity, basis.Transmission = 1-r.Infidelity, r.Transmission
		w.rateLeaks(basis)
	}
	return basis
}

func (w *writer) add(facts ...result.Fact) {
	for _, fact := range facts {
		fact.Group = w.group
		w.facts = append(w.facts, fact)
	}
}

func (w *writer) fact(name, format string, args ...any) {
	w.add(result.Fact{Name: name, Value: fmt.Sprintf(format, args...)})
}

// subject is the fact that opens the summary: what the bench is for.
func (w *writer) subject(name, format string, args ...any) {
	w.facts = append(w.facts, result.Fact{Name: name, Value: fmt.Sprintf(format, args...), Group: results.LeadGroup})
}

// gravestFirst puts warnings before notes. A part that blocks DC leads: no bench works with one, and other findings only follow from it.
func (w *writer) gravestFirst() {
	rank := func(f result.Finding) int {
		switch {
		case f.Rule == "coupling":
			return 0
		case f.Rule == hopelessRule:
			return 1
		case f.Severity != result.Note:
			return 2
		}
		return 3
	}
	slices.SortStableFunc(w.findings, func(a, b result.Finding) int { return rank(a) - rank(b) })
}

func (w *writer) find(severity result.Severity, rule, message, remedy string) {
	w.findings = append(w.findings, result.Finding{Severity: severity, Rule: rule, Message: message, Remedy: remedy})
}

func (w *writer) feedforward() {
	if len(w.Program.Settings) > 0 {
		w.fact("Feedforward", "%s in %s, with a latency of %.4g ns each", words.Counted(len(w.Program.Settings), "setting"), words.Counted(w.Program.Stages(), "stage"), w.Netlist.LatencyNS)
		w.latency()
	}
	w.trimmedGains()
}
