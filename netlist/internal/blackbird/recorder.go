package blackbird

import (
	"maps"
	"slices"
	"strconv"

	"benchgen/internal/diag"
	"benchgen/internal/input/xbb"
	"benchgen/internal/limits"
	"benchgen/netlist/results"
)

// These bound the work on a program that is far larger than any circuit may be.
const mostSteps, mostWires, mostEffort = 50_000, 2048, 200_000

func errTooLarge() *diag.Error {
	return diag.New("the program is larger than any table holds: a circuit has at most 512 beams and 5,000 components").Fix("build it in blocks")
}

// checkSize follows each step that light is followed through.
func checkSize(s *sheet, l *light, st step) error {
	if s.wires > mostWires || len(l.shifts[st.wires[0]]) > limits.ProgramTerms {
		return errTooLarge()
	}
	return nil
}

// recorder writes a program's operations as steps.
type recorder struct {
	sheet
	// unit is the program's quadrature over benchgen's: the root of hbar.
	unit float64
	// held is the wire of each mode that holds light, and ended marks the modes that have been measured or deleted.
	held    map[int]int
	ended   map[int]bool
	highest int
	// untouched are the wires of the inputs that nothing has acted on.
	untouched []int
	// counted are the counters that select nothing.
	counted []counter
	// pairLevel is the squeezing of the pairs that herald the Fock states on fockLines.
	pairLevel float64
	fockLines []int
	// named counts the homodynes of each name.
	named map[string]int
	// effort counts the entries of matrices.
	effort   int
	findings []results.Finding
}

type counter struct{ mode, wire, line int }

// admit makes some modes the inputs, in their order.
func (r *recorder) admit(modes []int) error {
	for i, mode := range modes {
		if mode < 0 || mode >= limits.ProgramModes || slices.Index(modes, mode) != i {
			return diag.New("input_modes lists %d, which is repeated or no mode", mode).Fix("list each once, by the program's numbers, which start at 0")
		}
		r.held[mode] = r.newWire()
		r.add(step{action: admit, number: float64(i + 1)}, r.held[mode])
		r.untouched = append(r.untouched, r.held[mode])
	}
	return nil
}

// wireOf gives a mode that holds no light a new wire.
func (r *recorder) wireOf(mode int) int {
	wire, held := r.held[mode]
	if !held {
		wire = r.newWire()
		r.held[mode] = wire
	}
	r.untouched = slices.DeleteFunc(r.untouched, func(other int) bool { return other == wire })
	return wire
}

// release returns the wire of a mode that is measured. The mode is vacuum if it is used again.
func (r *recorder) release(mode int) int {
	wire := r.wireOf(mode)
	delete(r.held, mode)
	r.ended[mode] = true
	return wire
}

func (r *recorder) drop(mode int) {
	r.add(step{action: discard}, r.release(mode))
}

// homodyneID is the outcome's name in the program. A mode's later measurements are numbered.
func (r *recorder) homodyneID(mode int, suffix string) string {
	id := "q" + strconv.Itoa(mode) + suffix
	r.named[id]++
	if uses := r.named[id]; uses > 1 {
		id += "_" + strconv.Itoa(uses)
	}
	return id
}

// perform is the machine that a program runs on.
func (r *recorder) perform(op xbb.Operation) ([]xbb.Value, error) {
	r.line, r.highest = op.Line, max(r.highest, slices.Max(op.Modes))
	c := call{recorder: r, Operation: op, values: map[string]xbb.Value{}}
	c.run()
	if len(r.steps) > mostSteps || r.wires > mostWires || r.effort > mostEffort {
		c.check(errTooLarge())
	}
	return c.outcomes, c.err
}

// finish delivers the modes that are not measured, and then those that go to a counter which selects nothing. It returns the former.
func (r *recorder) finish() (outputs []int, err error) {
	for _, mode := range slices.Sorted(maps.Keys(r.held)) {
		if mode > r.highest {
			return nil, diag.New("input_modes lists %d, and the program's modes end at %d", mode, r.highest).Fix("list them by the program's numbers, which start at 0")
		}
	}
	var wires []int
	for mode := range r.highest + 1 {
		if _, held := r.held[mode]; held || !r.ended[mode] {
			outputs, wires = append(outputs, mode), append(wires, r.wireOf(mode))
		}
	}
	for _, c := range r.counted {
		wires = append(wires, c.wire)
	}
	if len(wires) > limits.Modes {
		return nil, diag.New("the program has %d outputs, and the limit is %d", len(wires), limits.Modes).Fix("number its modes without gaps, and end those that you do not need with Del")
	}
	for i, wire := range wires {
		r.add(step{action: deliver, number: float64(i + 1)}, wire)
	}
	return outputs, nil
}
