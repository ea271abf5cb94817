package xbb

import (
	"cmp"
	"maps"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
	"benchgen/internal/words"
)

// statement reads an operation and has it performed.
func (p *parser) statement() error {
	op := Operation{Name: p.take(), Line: cmp.Or(p.calledAt, p.number)}
	switch bar := p.find("|"); {
	case p.peek() == "=":
		p.fail("give its type first, as in float "+op.Name+" = 0.5", "a variable needs a type")
	case !isName(op.Name) || bar < 0:
		p.fail("write an operation and its modes, as in BSgate(pi/4, 0) | [0, 1]", "this line is no statement of Blackbird")
	case p.surveying:
		p.next = bar
	case p.takes("("):
		p.arguments(&op)
	}
	p.expect("|")
	op.Modes = p.modeList()
	p.expect("")
	if p.err != nil {
		return p.err
	}
	if p.surveying {
		return nil
	}
	if called := p.included[op.Name]; called != nil {
		return diag.Place(p.callProgram(called, op), p.file, p.number)
	}
	p.operations++
	if p.operations > limits.ProgramOperations {
		p.failAt(0, "shorten its loops", "the program has more than %d operations", limits.ProgramOperations)
		return p.err
	}
	outcomes, err := p.machine(op)
	for i, outcome := range outcomes {
		p.outcomes[op.Modes[i]] = outcome
	}
	return diag.Place(err, p.file, p.number)
}

func (p *parser) arguments(op *Operation) {
	op.Keywords = map[string]Value{}
	for p.peek() != ")" && p.err == nil {
		switch key := p.peek(); {
		case isName(key) && p.word(p.next+1) == "=":
			if _, repeated := op.Keywords[key]; repeated {
				p.failAt(p.next, "leave one out", "%s is given twice", textio.Quote(key))
				return
			}
			p.next += 2
			op.Keywords[key] = p.sum()
		case len(op.Keywords) > 0:
			p.failAt(p.next, "name it too, or move it forward", "an argument without a name follows one with a name")
		default:
			op.Arguments = append(op.Arguments, p.sum())
		}
		if !p.takes(",") {
			break
		}
	}
	p.expect(")")
}

// modeList reads a statement's modes, and gives them the main file's numbers.
func (p *parser) modeList() []int {
	start := p.next
	modes := p.wholes(p.bracketed())
	if len(modes) == 0 {
		p.fail("list them after the bar", "the operation has no modes")
	}
	for i, mode := range modes {
		switch {
		case mode < 0 || mode >= limits.ProgramModes:
			p.failAt(start, "number the modes from 0, without large gaps", "mode %d is not between 0 and %d", mode, limits.ProgramModes-1)
			return nil
		case slices.Index(modes, mode) != i:
			p.failAt(start, "name each once", "mode %d is named twice", mode)
			return nil
		}
		p.modes[mode] = true
	}
	for i, mode := range modes {
		modes[i] = p.global(mode)
	}
	if slices.Contains(modes, -1) {
		p.failAt(start, "name the modes by numbers, variables and parameters", "a mode depends on an outcome")
	}
	return modes
}

// callProgram runs an included program, whose modes stand in rising order for those that the call lists.
func (p *parser) callProgram(called *source, op Operation) error {
	if len(op.Arguments) > 0 {
		return diag.New("the included program %s takes its parameters by name", op.Name).Fix("write them like %s(r=0.5)", op.Name)
	}
	survey := p.scopeOf(called, op.Keywords)
	survey.surveying = true
	if err := survey.block(called.body); err != nil {
		return err
	}
	own := slices.Sorted(maps.Keys(survey.modes))
	if len(own) != len(op.Modes) {
		return diag.New("the included program %s acts on %s, and is given %d", op.Name, words.Counted(len(own), "mode"), len(op.Modes)).Fix("list one for each")
	}
	inner := p.scopeOf(called, op.Keywords)
	inner.modeOf, inner.calledAt = map[int]int{}, op.Line
	for i, mode := range own {
		inner.modeOf[mode] = op.Modes[i]
	}
	if err := inner.block(called.body); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(op.Keywords)) {
		if !inner.used[name] {
			return diag.New("the included program %s has no parameter %s", op.Name, textio.Quote(name)).Fix("leave it out")
		}
	}
	return nil
}
