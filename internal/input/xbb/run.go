package xbb

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
	"benchgen/internal/words"
)

// Machine performs an operation. A measurement answers with a value for each of its modes, which later statements
// know as q0, q1 and so on; a value of kind None cannot be used. An error without a place gets the statement's.
type Machine func(Operation) (outcomes []Value, err error)

// Outcome is a measurement's answer.
func Outcome(p Poly) Value { return numberOf(p) }

// run is what all the scopes of one run share.
type run struct {
	machine          Machine
	outcomes         map[int]Value
	work, operations int
}

// scope is one file being run.
type scope struct {
	*run
	*source
	variables, parameters map[string]Value
	used                  map[string]bool
	// modeOf gives the main file's mode for each of an included program's, and calledAt the line there.
	modeOf   map[int]int
	calledAt int
	// surveying only notes the modes that statements name.
	surveying bool
	modes     map[int]bool
}

func (r *run) scopeOf(s *source, parameters map[string]Value) *scope {
	return &scope{run: r, source: s, variables: map[string]Value{}, parameters: parameters, used: map[string]bool{}, modes: map[int]bool{}}
}

// Run hands each operation to a machine, given the values of the template's parameters. It returns the names of those that were used.
func (p *Program) Run(parameters map[string]float64, machine Machine) (used []string, err error) {
	values := map[string]Value{}
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		if !(math.Abs(parameters[name]) <= limits.Coefficient) {
			return nil, diag.New("the parameter %s is not a finite number", textio.Quote(name)).At(p.main.file, 0).Fix("give one")
		}
		values[name] = constantOf(complex(parameters[name], 0))
	}
	r := &run{machine: machine, outcomes: map[int]Value{}}
	main := r.scopeOf(p.main, values)
	if err := main.block(p.main.body); err != nil {
		return nil, err
	}
	if r.operations == 0 {
		return nil, diag.New("the program has no operation").At(p.main.file, 0).Fix("write one, such as Sgate(0.5) | 0")
	}
	return slices.Sorted(maps.Keys(main.used)), nil
}

// global is -1 for a mode that an included program does not act on.
func (s *scope) global(mode int) int {
	if s.modeOf == nil {
		return mode
	}
	if outer, known := s.modeOf[mode]; known {
		return outer
	}
	return -1
}

var types = []string{"int", "float", "complex", "bool", "str"}

func (s *scope) block(lines []line) (err error) {
	for len(lines) > 0 {
		p := &parser{scope: s, line: &lines[0]}
		lines = lines[1:]
		p.charge(len(p.tokens))
		switch first := p.peek(); {
		case p.err != nil:
		case first == "for":
			body := leading(lines, func(l *line) bool { return l.indent > p.indent })
			err = p.loop(body)
			lines = lines[len(body):]
		case slices.Contains(types, first) && p.word(1) == "array":
			rows := leading(lines, isRow)
			err = p.array(rows)
			lines = lines[len(rows):]
		case slices.Contains(types, first):
			p.variable()
		default:
			err = p.statement()
		}
		if p.err != nil {
			return p.err
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func leading(lines []line, belongs func(*line) bool) []line {
	n := 0
	for n < len(lines) && belongs(&lines[n]) {
		n++
	}
	return lines[:n]
}

// isRow goes by a line's contents, since pasting often loses the indent.
func isRow(l *line) bool {
	return l.find("|") < 0 && l.find("=") < 0 && l.word(0) != "for" && !slices.Contains(types, l.word(0))
}

func (p *parser) newName() string {
	name := p.take()
	if !isName(name) || name == "pi" || register.MatchString(name) {
		p.fail("choose a name of letters, digits and _; q0, q1 and so on are outcomes", "%s cannot name a variable", textio.Quote(name))
	}
	return name
}

func (p *parser) variable() {
	kind, name := p.take(), p.newName()
	p.expect("=")
	v := p.sum()
	p.expect("")
	p.variables[name] = p.cast(kind, v)
}

// cast drops the fraction of an int, as Blackbird does.
func (p *parser) cast(kind string, v Value) Value {
	if kind == "str" {
		return v
	}
	return p.apply(v, func(a Poly) Poly {
		switch {
		case kind == "complex":
			return a
		case !a.IsReal():
			p.fail("declare it as complex", "a value of type %s has an imaginary part", kind)
		case kind == "int" && a.Degree() == 0:
			return Constant(complex(math.Trunc(real(a.Offset())), 0))
		}
		return a.Real()
	})
}

func (p *parser) array(rows []line) error {
	kind := p.take()
	p.expect("array")
	name := p.newName()
	var shape []int
	if p.takes("[") {
		shape = p.wholes(p.list("]"))
		p.expect("]")
	}
	p.expect("=")
	var v Value
	if p.peek() != "" {
		v = p.list("")
		p.expect("")
	}
	for i := range rows {
		row := &parser{scope: p.scope, line: &rows[i]}
		row.charge(len(row.tokens))
		v = row.extend(v, shape, len(rows) == 1)
		if row.err != nil {
			return row.err
		}
	}
	switch found := []int{v.Rows(), v.Columns}; {
	case len(v.Cells) == 0:
		p.fail("write them below, a row to each line, with commas between them", "the array %s has no values", name)
	case shape != nil && !slices.Equal(shape, found) && !slices.Equal(shape, []int{len(v.Cells)}):
		p.failAt(2, "correct the shape, or the rows below", "the array %s has %s of %s, which is not its declared shape", name, words.Counted(found[0], "row"), words.Counted(found[1], "value"))
	}
	p.variables[name] = p.cast(kind, v)
	return nil
}

// extend adds its line's row to an array. A lone parameter stands for the whole array, if that has a shape.
func (p *parser) extend(array Value, shape []int, lone bool) Value {
	if lone && len(shape) == 2 && len(p.tokens) == 3 && p.takes("{") {
		return p.template(p.parameterName(), shape[0], shape[1])
	}
	row := p.list("")
	p.expect("")
	if array.Kind == Array && len(row.Cells) != array.Columns {
		p.failAt(0, "give all rows one length", "this row has %s, and the first has %d", words.Counted(len(row.Cells), "value"), array.Columns)
	}
	return Value{Kind: Array, Cells: append(array.Cells, row.Cells...), Columns: len(row.Cells)}
}

// template is an array that is passed whole, or else has a parameter for each cell, under Blackbird's names.
func (p *parser) template(name string, rows, columns int) Value {
	if _, whole := p.parameters[name]; whole {
		return p.parameter(name)
	}
	v := Value{Kind: Array, Columns: columns}
	for i := 0; min(rows, columns) > 0 && i < rows*columns && p.charge(1); i++ {
		v.Cells = append(v.Cells, p.parameter(fmt.Sprintf("%s_%d_%d", name, i/columns, i%columns)).Cells...)
	}
	return v
}

func (p *parser) wholes(list Value) (numbers []int) {
	for _, cell := range list.Cells {
		numbers = append(numbers, p.whole(numberOf(cell)))
	}
	return numbers
}

func (p *parser) loop(body []line) error {
	p.expect("for")
	kind := "complex"
	if slices.Contains(types, p.peek()) {
		kind = p.take()
	}
	name := p.newName()
	p.expect("in")
	values := p.loopValues()
	p.takes(":")
	p.expect("")
	if len(body) == 0 {
		p.failAt(0, "indent the statements that it repeats", "the loop is empty")
	}
	outer, shadows := p.variables[name]
	for _, value := range values {
		p.variables[name] = p.cast(kind, numberOf(value))
		if kind == "int" {
			p.whole(numberOf(value))
		}
		if !p.charge(len(body)) {
			break
		}
		if err := p.block(body); err != nil {
			return err
		}
	}
	delete(p.variables, name)
	if shadows {
		p.variables[name] = outer
	}
	return nil
}

// loopValues reads a list, or a range that leaves out its end.
func (p *parser) loopValues() (values []Poly) {
	if colon := p.find(":"); colon < 0 || colon == len(p.tokens)-1 {
		return p.bracketed().Cells
	}
	from, step := p.whole(p.sum()), 1
	p.expect(":")
	to := p.whole(p.sum())
	if p.takes(":") && p.peek() != "" {
		step = p.whole(p.sum())
	}
	if step == 0 {
		p.fail("give another", "the loop's step is 0")
	}
	for i := from; (step > 0 && i < to || step < 0 && i > to) && p.charge(len(p.tokens)); i += step {
		values = append(values, Constant(complex(float64(i), 0)))
	}
	return values
}

// bracketed reads a list, which may stand in round brackets or none.
func (p *parser) bracketed() Value {
	start := p.next
	if p.takes("(") {
		list := p.list(")")
		p.expect(")")
		if len(list.Cells) != 1 || p.peek() == "" || p.peek() == ":" {
			return list
		}
		p.next = start // the bracket was part of a formula
	}
	return p.list("")
}
