package circuit

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
	"benchgen/optics/poly"
)

// scope gives the names of a formula their meaning.
type scope struct {
	numbers   map[string]float64
	variables []string
	// remedies are for names that need an index, or another one.
	remedies map[string]string
}

var (
	token     = regexp.MustCompile(`^(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\pL_][\pL\d_]*(?:\[-?\d+\])?|\*\*|\S)`)
	functions = map[string]func(float64) float64{
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan,
		"asin": math.Asin, "acos": math.Acos, "atan": math.Atan, "sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
	}
	// suffixes divide the number before them.
	suffixes = map[string]float64{"deg": 180 / math.Pi, "degrees": 180 / math.Pi, "°": 180 / math.Pi, "rad": 1, "mrad": 1000, "%": 100}
)

const mostTerms = 2000

// parser reads one formula. After its first error it yields zeros.
type parser struct {
	scope
	text, rest string
	depth      int
	err        *diag.Error
}

// polynomial reads a formula in the scope's variables.
func (s scope) polynomial(text string) (poly.Poly, *diag.Error) {
	p := &parser{scope: s, text: text, rest: strings.ReplaceAll(text, "−", "-")}
	sum := p.sum()
	switch next := p.peek(); next {
	case "":
	case ",":
		p.fail("write a decimal point, as in 6.5", "there is a comma")
	default:
		p.fail("write * between factors, and close each bracket once", "%s is out of place", textio.Quote(next))
	}
	if slices.ContainsFunc(sum, func(t poly.Term) bool { return !(math.Abs(t.Coeff) <= limits.Coefficient) }) {
		p.fail("check its roots, logarithms and divisions", "a value is not a finite real number")
	}
	return sum, p.err
}

func (p *parser) fail(remedy, cause string, args ...any) poly.Poly {
	if p.err == nil {
		p.err = diag.New("in %s, "+cause, append([]any{textio.Quote(p.text)}, args...)...).Fix("%s", remedy)
	}
	p.rest = ""
	return nil
}

func (p *parser) peek() string {
	p.rest = strings.TrimSpace(p.rest)
	return token.FindString(p.rest)
}

// takes moves past the next token if it is one of these.
func (p *parser) takes(wanted ...string) bool {
	next := p.peek()
	if !slices.Contains(wanted, next) {
		return false
	}
	p.rest = p.rest[len(next):]
	return true
}

func (p *parser) constant(value float64) poly.Poly {
	return poly.New(poly.Term{Coeff: value, Powers: make([]int, len(p.variables))})
}

// valueOf is that of a polynomial of degree 0.
func valueOf(constant poly.Poly) float64 {
	if len(constant) == 0 {
		return 0
	}
	return constant[0].Coeff
}

func (p *parser) sum() poly.Poly {
	terms := p.product()
	for next := p.peek(); next == "+" || next == "-"; next = p.peek() {
		terms = append(terms, p.product()...)
		if len(terms) > mostTerms {
			return p.fail("shorten it", "there are more than %d terms", mostTerms)
		}
	}
	return poly.New(terms...)
}

func (p *parser) product() poly.Poly {
	product := p.signed()
	for {
		switch {
		case p.takes("*"):
			product = p.times(product, p.signed())
		case p.takes("/"):
			divisor := p.signed()
			if divisor.Degree() > 0 {
				return p.fail("the controller works out polynomials; divide only by numbers", "an outcome divides")
			}
			product = p.times(product, p.constant(1/valueOf(divisor)))
		default:
			return product
		}
	}
}

func (p *parser) times(a, b poly.Poly) poly.Poly {
	if a.Degree()+b.Degree() > limits.Order || len(a)*len(b) > mostTerms {
		return p.fail("shorten it", "the degree exceeds %d, or the terms %d", limits.Order, mostTerms)
	}
	return a.Times(b)
}

func (p *parser) signed() poly.Poly {
	p.depth++
	defer func() { p.depth-- }()
	switch {
	case p.depth > limits.Nesting:
		return p.fail("use fewer brackets", "the nesting is deeper than %d", limits.Nesting)
	case p.takes("+"):
		return p.signed()
	case p.takes("-"):
		return p.times(p.constant(-1), p.signed())
	}
	base := p.atom()
	if unit := p.peek(); suffixes[unit] != 0 && !slices.Contains(p.variables, unit) {
		p.takes(unit)
		base = slices.Clone(base)
		for i := range base {
			base[i].Coeff = inUnit(base[i].Coeff, suffixes[unit])
		}
	}
	if p.takes("^", "**") {
		return p.power(base, p.signed())
	}
	return base
}

// inUnit keeps a right angle exact, since that is what makes a splitter a switch.
func inUnit(value, divisor float64) float64 {
	if divisor == suffixes["deg"] {
		return value / 180 * math.Pi
	}
	return value / divisor
}

func (p *parser) power(base, exponent poly.Poly) poly.Poly {
	n := valueOf(exponent)
	switch {
	case exponent.Degree() == 0 && base.Degree() == 0:
		return p.constant(math.Pow(valueOf(base), n))
	case exponent.Degree() > 0 || n != math.Trunc(n) || n < 0 || n > limits.Order:
		return p.fail("the controller works out polynomials; raise an outcome only to a small whole number", "a power is not a polynomial")
	}
	power := p.constant(1)
	for range int(n) {
		power = p.times(power, base)
	}
	return power
}

func (p *parser) atom() poly.Poly {
	if p.takes("(") {
		inner := p.sum()
		if !p.takes(")") {
			return p.fail("write * between factors, and close each bracket", "a bracket is not closed")
		}
		return inner
	}
	word := p.peek()
	if word == "" {
		return p.fail("complete it", "a number or a name is missing")
	}
	p.takes(word)
	if strings.ContainsAny(word[:1], "0123456789.") {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return p.fail("write it like 0.5 or 1e-3", "%s is no number", textio.Quote(word))
		}
		return p.constant(value)
	}
	return p.named(word)
}

func (p *parser) named(word string) poly.Poly {
	if k := slices.Index(p.variables, word); k >= 0 {
		variable := p.constant(1)
		variable[0].Powers[k] = 1
		return variable
	}
	if value, known := p.numbers[word]; known {
		return p.constant(value)
	}
	if word == "pi" || word == "π" {
		return p.constant(math.Pi)
	}
	if f := functions[word]; f != nil && p.peek() == "(" {
		argument := p.atom()
		if argument.Degree() > 0 {
			return p.fail("the controller works out polynomials; write the first terms of its series", "%s is taken of an outcome", word)
		}
		return p.constant(f(valueOf(argument)))
	}
	if name, _, _ := strings.Cut(word, "["); p.remedies[name] != "" {
		return p.fail(p.remedies[name], "%s names no reading", textio.Quote(word))
	}
	known := slices.Concat(p.variables, slices.Sorted(maps.Keys(p.numbers)), []string{"pi", "sqrt"})
	return p.fail(diag.Suggest(word, known), "%s is unknown", textio.Quote(word))
}
