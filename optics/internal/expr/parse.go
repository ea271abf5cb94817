// Package expr reads operators as physicists write them. docs/gates.md states the syntax.
package expr

import (
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/optics/internal/weyl"
)

var (
	operators = map[string]func(mode int) weyl.Op{
		"x": weyl.X, "p": weyl.P, "a": weyl.A, "n": weyl.N,
		"adag": func(mode int) weyl.Op { return weyl.A(mode).Adjoint() },
	}
	closers = map[string]string{"(": ")", "[": "]", "{": "}"}
)

func isCloser(text string) bool { return text == ")" || text == "]" || text == "}" }

type parser struct {
	source source
	tokens []token // those not yet read
	open   []token // brackets not yet closed
	depth  int
	modes  int
	budget *weyl.Budget
}

// stopped carries an error out of the descent, as in go/parser.
type stopped struct{ err *diag.Error }

// Parse reads the expressions of text, and charges multiplying them out to the budget. Its errors are *diag.Error.
func Parse(text string, budget *weyl.Budget) (expressions []Expression, err error) {
	if len(text) > limits.SpecBytes {
		return nil, diag.New("the text has %d bytes; the limit is %d", len(text), limits.SpecBytes)
	}
	p := parser{source: source(text), budget: budget}
	if p.tokens, err = lex(p.source); err != nil {
		return nil, err
	}
	defer func() {
		if r := recover(); r != nil {
			s, ok := r.(stopped)
			if !ok {
				panic(r)
			}
			expressions, err = nil, s.err
		}
	}()
	for p.peek().kind != end {
		if len(expressions) == limits.Steps {
			p.stop(p.fail(p.peek(), "there are more than %d steps", limits.Steps))
		}
		expressions = append(expressions, p.expression())
	}
	return expressions, nil
}

func (p *parser) stop(err *diag.Error) { panic(stopped{err}) }

func (p *parser) fail(t token, format string, args ...any) *diag.Error {
	return p.source.fail(t.at, format, args...)
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) is(text string) bool { return p.peek().kind == sign && p.peek().text == text }

func (p *parser) take() token {
	t := p.peek()
	if t.kind != end {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) accept(text string) bool {
	found := p.is(text)
	if found {
		p.take()
	}
	return found
}

// nest counts one more level of the descent, until the function that it returns is called.
func (p *parser) nest(t token) func() {
	if p.depth++; p.depth > limits.Nesting {
		p.stop(p.fail(t, "brackets and powers nest more than %d deep", limits.Nesting))
	}
	return func() { p.depth-- }
}

func (p *parser) expression() Expression {
	p.modes = 0
	first := p.peek()
	op := p.sum()
	last := p.peek()
	if last.kind != end && !p.accept(";") {
		p.unexpected(last)
	}
	return Expression{op, p.modes, p.source, first.at, last.at}
}

func (p *parser) unexpected(t token) {
	switch {
	case t.text == ",":
		p.stop(p.fail(t, "unexpected comma").Fix("part steps with ; and write decimals as 0.5"))
	case t.kind == index:
		p.stop(p.fail(t, "a mode number belongs right after x, p, a, adag or n"))
	case isCloser(t.text) && len(p.open) == 0:
		p.stop(p.fail(t, "this %s closes no bracket", t.text))
	case t.kind == end:
		p.stop(p.fail(t, "the text ends where a number, an operator or a bracket should follow"))
	}
	p.stop(p.fail(t, "expected a number, an operator or an opening bracket, not %s", string(p.source[t.at])))
}

func (p *parser) sum() weyl.Op {
	first := p.peek()
	sum := p.product().Times(1)
	for p.is("+") || p.is("-") {
		t, factor := p.take(), complex128(1)
		if t.text == "-" {
			factor = -1
		}
		if p.peek().text == "h.c." {
			p.take()
			p.add(t, sum, factor, sum.Adjoint())
		} else {
			p.add(t, sum, factor, p.product())
		}
	}
	return p.checked(first, sum)
}

func (p *parser) product() weyl.Op {
	product, divided := p.signed(), false
	for {
		t := p.peek()
		switch {
		case p.accept("*"):
			product, divided = p.multiply(t, product, p.signed()), false
		case p.accept("/"):
			product, divided = p.divide(t, product, p.signed()), true
		case t.kind == number:
			p.stop(p.fail(t, "a sign is missing before this number").
				Fix("write x1 for a mode, x^2 for a power and x*2 for a product"))
		case t.kind == word || t.kind == named || t.kind == sign && closers[t.text] != "":
			product, divided = p.multiply(t, product, p.implicitFactor(divided)), false
		default:
			return product
		}
	}
}

// implicitFactor reads a factor that has no * before it, and refuses those that could be meant otherwise.
func (p *parser) implicitFactor(divided bool) weyl.Op {
	t := p.peek()
	for i := t.at - 1; i >= 0 && strings.ContainsRune(" \t\r\n", p.source[i]); i-- {
		if p.source[i] == '\n' {
			p.stop(p.fail(t, "nothing joins this line to the one before").Fix("end that line with ; or + or *"))
		}
	}
	factor := p.power()
	if divided && factor.Degree() == 0 {
		p.stop(p.fail(t, "it is unclear whether this factor multiplies or divides").
			Fix("use brackets, as in 1/(2pi) or (1/2)pi"))
	}
	return factor
}

func (p *parser) signed() weyl.Op {
	if p.signs() {
		return p.power().Times(-1)
	}
	return p.power()
}

// signs reads any signs and reports whether they negate.
func (p *parser) signs() (negative bool) {
	for p.is("+") || p.is("-") {
		negative = negative != (p.take().text == "-")
	}
	return negative
}

func (p *parser) power() weyl.Op {
	base := p.atom()
	for {
		t := p.peek()
		switch {
		case p.accept("†"):
			base = p.adjoint(t, base)
		case t.kind == superscript:
			base = p.raise(t, base, p.number(p.take()))
		case p.accept("^"):
			base = p.exponent(t, base)
		default:
			return base
		}
	}
}

// exponent applies what follows ^: a power, a dagger, or both as in a^{†2}.
func (p *parser) exponent(caret token, base weyl.Op) weyl.Op {
	defer p.nest(caret)()
	if p.accept("†") {
		return p.adjoint(caret, base)
	}
	if closers[p.peek().text] == "" || p.tokens[1].text != "†" {
		return p.raise(caret, base, p.signedExponent())
	}
	opener := p.take()
	base = p.adjoint(p.take(), base)
	if p.accept(closers[opener.text]) {
		return base
	}
	return p.raise(caret, base, p.group(opener))
}

// signedExponent leaves a dagger after the exponent to the base.
func (p *parser) signedExponent() weyl.Op {
	negative := p.signs()
	exponent := p.atom()
	if t := p.peek(); p.is("^") && p.tokens[1].text != "†" {
		exponent = p.exponent(p.take(), exponent)
	} else if t.kind == superscript {
		p.stop(p.fail(t, "two exponents follow each other").Fix("use brackets"))
	}
	if negative {
		return exponent.Times(-1)
	}
	return exponent
}
