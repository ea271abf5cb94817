package xbb

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
)

// parser works out the expressions of one line. After its first error it stands at the line's end, and yields zeros.
type parser struct {
	*scope
	*line
	next, depth int
	// sympy is set inside the quotes in which Strawberry Fields saves a formula of parameters.
	sympy bool
	err   *diag.Error
}

const polynomialsOnly = "the controller works out polynomials of outcomes; write the first terms of its series"

func (p *parser) failAt(i int, remedy, cause string, args ...any) Value {
	if p.err == nil {
		p.err = p.fault(p.file, i, cause, args...).Fix("%s", remedy)
	}
	p.next = len(p.tokens)
	return constantOf(0)
}

// fail blames the token that was read last.
func (p *parser) fail(remedy, cause string, args ...any) Value {
	return p.failAt(p.next-1, remedy, cause, args...)
}

func (p *parser) peek() string { return p.word(p.next) }

func (p *parser) take() string {
	text := p.peek()
	p.next = min(p.next+1, len(p.tokens))
	return text
}

// takes moves past the next token if it is this one.
func (p *parser) takes(wanted string) bool {
	found := p.peek() == wanted
	if found {
		p.next++
	}
	return found
}

// expect takes a token, or with "" the line's end.
func (p *parser) expect(wanted string) {
	switch found := p.peek(); found {
	case wanted:
		p.take()
	case "^":
		p.failAt(p.next, "write ** for a power", "^ is no operator")
	case "":
		p.failAt(p.next, "complete it; a statement takes one line", "%s is missing", wanted)
	default:
		p.failAt(p.next, "write * between factors and commas between values, and close each bracket once", "%s is out of place", textio.Quote(found))
	}
}

// charge counts work against the limit.
func (p *parser) charge(work int) bool {
	p.work += work
	if p.work > limits.ProgramWork {
		p.fail("shorten its loops and formulas", "the program takes more than %d steps to work out", limits.ProgramWork)
	}
	return p.err == nil
}

// each applies an operator to two numbers, or cell by cell to arrays.
func (p *parser) each(a, b Value, operator func(a, b Poly) Poly) Value {
	switch {
	case a.Cells == nil || b.Cells == nil:
		return p.fail("calculate with numbers and arrays only", "a value here is no number")
	case a.Kind == Array && b.Kind == Array && (a.Columns != b.Columns || a.Rows() != b.Rows()):
		return p.fail("arrays are combined cell by cell; give them one shape", "the arrays differ in shape")
	}
	result := Value{Kind: max(a.Kind, b.Kind), Columns: max(a.Columns, b.Columns), Cells: make([]Poly, max(len(a.Cells), len(b.Cells)))}
	for i := range result.Cells {
		x, y := a.Cells[i%len(a.Cells)], b.Cells[i%len(b.Cells)]
		if !p.charge(1 + len(x) + len(y)) {
			return constantOf(0)
		}
		result.Cells[i] = operator(x, y)
		if !(result.Cells[i].Size() <= limits.Coefficient) {
			return p.fail("check its roots, logarithms and divisions; write an imaginary number like 2j", "a value is not a finite number")
		}
		if len(result.Cells[i]) > limits.ProgramTerms {
			return p.fail("shorten it", "a formula has more than %d terms", limits.ProgramTerms)
		}
	}
	return result
}

func (p *parser) apply(v Value, f func(Poly) Poly) Value {
	return p.each(v, constantOf(0), func(a, _ Poly) Poly { return f(a) })
}

func (p *parser) sum() Value {
	v := p.product()
	for p.peek() == "+" || p.peek() == "-" {
		p.checkComplex()
		if p.take() == "+" {
			v = p.each(v, p.product(), Poly.Plus)
		} else {
			v = p.each(v, p.product(), func(a, b Poly) Poly { return a.Plus(b.Scaled(-1)) })
		}
	}
	return v
}

// checkComplex refuses the likes of 2*1+3j at its sign. Blackbird takes 1+3j for one number, and Python does not.
func (p *parser) checkComplex() {
	binds := func(i int) bool { return slices.Contains([]string{"*", "/", "**"}, p.word(i)) }
	first, last := p.next-1, p.next+1
	if p.sympy || !isNumber(p.word(first)) || !isImaginary(p.word(last)) || p.tokens[last].at != p.tokens[first].at+len(p.word(first))+1 {
		return
	}
	signed := p.word(first-1) == "-" || p.word(first-1) == "+"
	if binds(first-1) || binds(last+1) || signed && binds(first-2) {
		number := p.word(first) + p.peek() + p.word(last)
		p.failAt(first, "put brackets around what belongs together", "%s beside a product has two readings: Blackbird takes it for one number, and Python for a sum", textio.Quote(number))
	}
}

func (p *parser) product() Value {
	v := p.signed()
	for {
		switch {
		case p.takes("*"):
			v = p.each(v, p.signed(), p.times)
		case p.takes("/"):
			v = p.each(v, p.signed(), p.over)
		default:
			return v
		}
	}
}

func (p *parser) times(a, b Poly) Poly {
	if a.Degree()+b.Degree() > limits.Order || len(a)*len(b) > limits.ProgramTerms {
		p.fail("shorten it", "a formula's degree exceeds %d, or its terms %d", limits.Order, limits.ProgramTerms)
	}
	if !p.charge(len(a) * len(b) * min(len(a), len(b))) {
		return nil
	}
	return a.Times(b)
}

func (p *parser) over(a, b Poly) Poly {
	switch {
	case b.Degree() > 0:
		p.fail(polynomialsOnly, "an outcome divides")
	case len(b) == 0:
		p.fail("check the divisor", "a value is divided by 0")
	}
	return a.Map(func(z complex128) complex128 { return z / b.Offset() })
}

func (p *parser) signed() Value {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > limits.Nesting {
		return p.fail("use fewer brackets", "the nesting is deeper than %d", limits.Nesting)
	}
	first, negative := p.next, false
	for p.peek() == "+" || p.peek() == "-" {
		negative = negative != (p.take() == "-")
	}
	v := p.atom()
	if p.takes("**") {
		exponent := p.signed()
		v = p.each(v, exponent, p.power)
		if negative && !p.sympy && slices.ContainsFunc(exponent.Cells, isNotOdd) {
			return p.failAt(first, "write -(a**b) or (-a)**b", "-a**b has two readings: Blackbird raises -a, and Python and SymPy raise a")
		}
	}
	if negative {
		return p.apply(v, func(a Poly) Poly { return a.Scaled(-1) })
	}
	return v
}

func isNotOdd(exponent Poly) bool {
	n, _ := exponent.Whole()
	return n%2 == 0
}

func (p *parser) power(base, exponent Poly) Poly {
	if base.Degree() == 0 && exponent.Degree() == 0 {
		return Constant(raised(base.Offset(), exponent.Offset()))
	}
	n, whole := exponent.Whole()
	if !whole || n < 0 || n > limits.Order {
		p.fail(polynomialsOnly, "a power of outcomes is no polynomial of degree %d or less", limits.Order)
		return nil
	}
	result := Constant(1)
	for range n {
		result = p.times(result, base)
	}
	return result
}

func (p *parser) atom() Value {
	switch text := p.take(); {
	case text == "":
		return p.failAt(p.next, "complete it; a statement takes one line", "a value is missing")
	case text == "(":
		v := p.sum()
		p.expect(")")
		return v
	case text == "[":
		v := p.list("]")
		p.expect("]")
		return v
	case text == "{":
		return p.parameter(p.parameterName())
	case isText(text):
		return p.quoted(text[1 : len(text)-1])
	case isNumber(text):
		z, err := strconv.ParseComplex(strings.NewReplacer("j", "i", "J", "i").Replace(text), 128)
		if err != nil || !(Constant(z).Size() <= limits.Coefficient) {
			return p.fail("check its exponent", "%s is too large", textio.Quote(text))
		}
		return constantOf(z)
	case !isName(text):
		return p.fail("write a number, a name or a bracket here", "%s is out of place", textio.Quote(text))
	case p.peek() == "(":
		return p.call(text)
	case p.peek() == "[":
		return p.cell(p.named(text))
	default:
		return p.named(text)
	}
}

// list reads values between commas, up to an end that it leaves. Lists of lists make rows, as do the values of a row of an array.
func (p *parser) list(end string) Value {
	list := Value{Kind: Array}
	width := 0 // of the inner lists
	for first := true; p.peek() != end && p.err == nil; first = false {
		item := p.sum()
		inner := 0
		if item.Kind == Array {
			inner = len(item.Cells)
		}
		if item.Cells == nil || !first && inner != width {
			return p.fail("list numbers, or rows of one length", "this does not fit into the list")
		}
		p.charge(inner)
		list.Cells, width = append(list.Cells, item.Cells...), inner
		if !p.takes(",") {
			break
		}
	}
	list.Columns = len(list.Cells)
	if width > 0 {
		list.Columns = width
	}
	return list
}

// parameterName reads what follows a brace. Strawberry Fields doubles the braces in a measurement.
func (p *parser) parameterName() string {
	doubled := p.takes("{")
	name := p.take()
	if !isName(name) {
		p.fail("write it like {r}", "a parameter needs a name")
	}
	p.expect("}")
	if doubled {
		p.expect("}")
	}
	return name
}

func (p *parser) parameter(name string) Value {
	v, given := p.parameters[name]
	if given {
		p.used[name] = true
		return v
	}
	remedy := "give it with --set parameter." + name + "=VALUE, or under [parameter] in a spec"
	if p.modeOf != nil || p.surveying {
		remedy = "pass it where the program is called, as in " + p.name + "(" + name + "=0.5)"
	}
	return p.fail(remedy, "the template's parameter %s has no value", textio.Quote(name))
}

var formula = regexp.MustCompile(`\{|^pi$|^[-\d]|^\w+(\(.*\)|[*/].*)$`)

// quoted is text, unless it is an operation's argument that Strawberry Fields has saved as a formula in quotes.
func (p *parser) quoted(text string) Value {
	if p.sympy || p.find("|") < 0 || !formula.MatchString(text) {
		return Value{Kind: Text, Text: text}
	}
	inner := parser{scope: p.scope, line: new(scan(text)), depth: p.depth, sympy: true}
	p.charge(len(text) + len(p.tokens))
	v := inner.sum()
	inner.expect("")
	if inner.err != nil {
		return p.fail(inner.err.Remedy, "%s", inner.err.Cause)
	}
	return v
}

func (p *parser) call(name string) Value {
	at := p.next - 1
	f, known := functions[name]
	linear := linearFunctions[name]
	if !known && linear == nil {
		return p.fail(diag.Suggest(name, slices.Sorted(maps.Keys(functions))), "there is no function %s", textio.Quote(name))
	}
	argument := p.atom()
	if linear != nil {
		return p.apply(argument, linear)
	}
	return p.apply(argument, func(a Poly) Poly {
		if a.Degree() > 0 {
			p.failAt(at, polynomialsOnly, "%s is taken of an outcome", name)
		}
		return Constant(f.of(a.Offset()))
	})
}

// cell reads an index, which counts through an array row by row, or a row and a column.
func (p *parser) cell(array Value) Value {
	if array.Kind != Array {
		return p.fail("write * between factors", "only an array has an index")
	}
	within := func(i, size int) int {
		if i < -size || i >= size {
			p.fail("count from 0", "the index is %d, and the array has only %d places for it", i, size)
			return 0
		}
		return (i + size) % size
	}
	p.expect("[")
	i := p.whole(p.sum())
	if p.takes(",") {
		i = array.Columns*within(i, array.Rows()) + within(p.whole(p.sum()), array.Columns)
	}
	i = within(i, len(array.Cells))
	p.expect("]")
	if p.err != nil {
		return constantOf(0)
	}
	return numberOf(array.Cells[i])
}

func (p *parser) whole(v Value) int {
	if v.Kind == Number {
		if n, ok := v.Cells[0].Whole(); ok {
			return n
		}
	}
	p.fail("give one", "a whole number is needed here")
	return 0
}

var register = regexp.MustCompile(`^q(\d{1,9})$`)

func (p *parser) named(name string) Value {
	if v, known := p.variables[name]; known {
		return v
	}
	if v, known := constants[name]; known {
		return v
	}
	if digits := register.FindStringSubmatch(name); digits != nil {
		mode, _ := strconv.Atoi(digits[1])
		return p.outcome(mode)
	}
	remedy := "declare it above, as in float " + name + " = 0.5, or write {" + name + "} for a template's parameter"
	if near := diag.Suggest(name, slices.Sorted(maps.Keys(p.variables))); strings.HasPrefix(near, "did you mean") {
		remedy = near
	}
	return p.fail(remedy, "%s is not defined", textio.Quote(name))
}

func (p *parser) outcome(mode int) Value {
	if p.surveying {
		return constantOf(1)
	}
	v, measured := p.outcomes[p.global(mode)]
	switch {
	case !measured:
		return p.fail("measure it first", "mode %d has not been measured", mode)
	case v.Kind == None:
		return p.fail("feed forward from a homodyne, or select one count", "q%d is a count of photons, and the controller takes only the readings of homodynes", mode)
	}
	return v
}
