package expr

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/limits"
	"benchgen/optics/internal/weyl"
)

func (p *parser) atom() weyl.Op {
	t := p.take()
	switch {
	case t.kind == number:
		return p.number(t)
	case t.kind == named:
		return p.namedGate(t)
	case t.kind == sign && closers[t.text] != "":
		return p.group(t)
	case t.kind != word:
		p.unexpected(t)
	}
	defer p.nest(t)()
	switch t.text {
	case "pi":
		return weyl.Single(math.Pi)
	case "i":
		return weyl.Single(1i)
	case "sqrt":
		return p.raise(t, p.atom(), weyl.Single(0.5))
	case "frac":
		return p.divide(t, p.atom(), p.atom())
	case "h.c.":
		p.stop(p.fail(t, "h.c. must follow a sum, as in a1*adag2 + h.c."))
	}
	return operators[t.text](p.operatorMode(t))
}

// operatorMode takes the operator's mode number, which may stand after a dagger or power as in a^†_1 and x^2_1.
func (p *parser) operatorMode(operator token) int {
	const reach = 6
	for i, t := range p.tokens[:min(reach, len(p.tokens))] {
		if t.kind == index {
			copy(p.tokens[1:], p.tokens[:i])
			p.take()
			written, _ := strconv.ParseFloat(t.text, 64) // too large gives +Inf, which mode refuses
			return p.mode(operator, written)
		}
		if t.kind != number && t.kind != superscript && !slices.Contains([]string{"^", "†", "{", "}"}, t.text) {
			break
		}
	}
	return p.mode(operator, 1)
}

// mode turns a written mode number into an index.
func (p *parser) mode(t token, written float64) int {
	if written > limits.Modes {
		p.stop(p.fail(t, "the mode number is above the limit of %d", limits.Modes))
	}
	if written < 1 || written != math.Trunc(written) {
		p.stop(p.fail(t, "there is no mode %v", written).Fix("count modes from 1"))
	}
	p.modes = max(p.modes, int(written))
	return int(written) - 1
}

func (p *parser) number(t token) weyl.Op {
	whole, decimals, comma := strings.Cut(t.text, ",")
	if comma && len(p.open) > 0 && p.open[len(p.open)-1].text != "(" {
		p.stop(p.fail(t, "%s could be one number or two", t.text).Fix("write a decimal point, or a space after the comma"))
	}
	if comma && len(decimals) == 3 && len(whole) <= 3 && whole[0] != '0' {
		p.stop(p.fail(t, "the comma in %s could mark decimals or thousands", t.text).
			Fix("write %s.%s or %[1]s%[2]s", whole, decimals))
	}
	value, err := strconv.ParseFloat(strings.Replace(t.text, ",", ".", 1), 64)
	mantissa, _, _ := strings.Cut(t.text, "e")
	if err != nil || value == 0 && strings.ContainsAny(mantissa, "123456789") {
		p.stop(p.fail(t, "this is not a number within range"))
	}
	return p.checked(t, weyl.Single(complex(value, 0)))
}

// list reads the items up to the bracket that closes opener.
func (p *parser) list(opener token) []weyl.Op {
	defer p.nest(opener)()
	p.open = append(p.open, opener)
	items := []weyl.Op{p.sum()}
	for p.accept(",") {
		items = append(items, p.sum())
	}
	switch t := p.take(); {
	case t.kind == end || t.text == ";":
		p.stop(p.fail(opener, "this %s is never closed", opener.text))
	case isCloser(t.text) && t.text != closers[opener.text]:
		p.stop(p.fail(t, "this %s should be %s", t.text, closers[opener.text]))
	case !isCloser(t.text):
		p.unexpected(t)
	}
	p.open = p.open[:len(p.open)-1]
	return items
}

// group reads a bracket, a commutator [A, B] or an anticommutator {A, B}.
func (p *parser) group(opener token) weyl.Op {
	items := p.list(opener)
	if len(items) == 1 {
		return items[0]
	}
	if len(items) > 2 || opener.text == "(" {
		p.stop(p.fail(opener, "these brackets hold a list").
			Fix("a comma parts only the two halves of [A, B] and {A, B}; write decimals as 0.5"))
	}
	factor := complex128(1)
	if opener.text == "[" {
		factor = -1
	}
	sum := p.multiply(opener, items[0], items[1])
	p.add(opener, sum, factor, p.multiply(opener, items[1], items[0]))
	return sum
}
