package expr

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

type kind int

const (
	end         kind = iota
	number           // text holds the digits, with a decimal point or comma
	index            // the mode of the operator before it
	superscript      // a raised exponent such as ²
	word             // an operator, constant or function
	named            // a named gate
	sign             // punctuation, in ASCII but for the dagger
)

type token struct {
	kind kind
	text string
	at   int // in characters, from 0
}

// lookalikes maps typeset characters to the ones that the grammar knows.
var lookalikes = map[rune]rune{
	'−': '-', '–': '-', '—': '-', '‐': '-', '‑': '-', '‒': '-',
	'·': '*', '⋅': '*', '∙': '*', '•': '*', '×': '*', '∗': '*', '⊗': '*',
	'÷': '/', '⁄': '/', '∕': '/', '✝': '†', '\r': ' ',
}

const (
	raised       = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
	lowered      = "₀₁₂₃₄₅₆₇₈₉"
	plainScripts = "0123456789-+"
	hat          = '\u0302'
)

type lexer struct {
	source source
	text   []rune // the source with each character in its plain form
	at     int
	tokens []token
	open   []bracket
	gate   string // the named gate to which a bracket here would belong
}

// bracket is an open one, and the named gate whose list it holds, if any.
type bracket struct{ opener, gate string }

// plain folds case, width and font, one character for one, so that columns stay true.
func plain(r rune) rune {
	if like, ok := lookalikes[r]; ok {
		return like
	}
	if r > unicode.MaxASCII && !strings.ContainsRune(raised+lowered, r) && !unicode.Is(unicode.Lm, r) {
		if folded := []rune(norm.NFKC.String(string(r))); len(folded) == 1 {
			r = folded[0]
		}
	}
	return unicode.ToLower(r)
}

func lex(src source) ([]token, error) {
	l := lexer{source: src, text: make([]rune, len(src))}
	for i, r := range src {
		l.text[i] = plain(r)
	}
	l.at = utf8.RuneCountInString(label.FindString(string(l.text)))
	for l.at < len(l.text) {
		if err := l.next(); err != nil {
			return nil, err
		}
	}
	return append(l.tokens, token{end, "", len(src)}), nil
}

func (l *lexer) peek(ahead int) rune {
	if i := l.at + ahead; i >= 0 && i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func (l *lexer) has(ahead int, text string) bool {
	for _, r := range text {
		if l.peek(ahead) != r {
			return false
		}
		ahead++
	}
	return true
}

// span counts the characters of set that follow, from ahead on.
func (l *lexer) span(ahead int, set string) int {
	n := 0
	for strings.ContainsRune(set, l.peek(ahead+n)) {
		n++
	}
	return n
}

func (l *lexer) emit(k kind, text string, length int) {
	t := token{k, text, l.at}
	if l.at += length; k == end {
		return
	}
	l.tokens = append(l.tokens, t)
	gate := l.gate
	l.gate = ""
	switch last := len(l.open) - 1; {
	case k == named:
		l.gate = text
	case closers[text] != "":
		l.open = append(l.open, bracket{text, gate})
	case isCloser(text) && last >= 0:
		l.gate, l.open = l.open[last].gate, l.open[:last]
	}
}

func (l *lexer) ahead(from, length int) string { return string(l.text[l.at+from : l.at+from+length]) }

// label is a leading "H =" or "V(x1, x2) =", with or without a hat.
var label = regexp.MustCompile(`^[\s$]*(\\hat ?\{?)?[vhĥ]\x{302}?\}? *(\([^()=]*\))? *=`)

const digits = "0123456789"

func (l *lexer) next() error {
	r := l.peek(0)
	switch {
	case unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == hat:
		l.at++
	case l.span(0, digits) > 0 && l.followsOperator():
		n := l.span(0, digits)
		l.emit(index, l.ahead(0, n), n)
	case l.bracketedMode():
	case l.span(0, digits) > 0 || r == '.' && l.span(1, digits) > 0:
		l.number()
	case r == '_':
		return l.subscript()
	case strings.ContainsRune(lowered, r):
		l.script(index, lowered)
	case strings.ContainsRune(raised, r):
		l.script(superscript, raised)
	case l.has(0, `\hat{`) && l.span(5, "xpan") == 1 && l.peek(6) == '}':
		l.emit(word, l.ahead(5, 1), 7)
	case l.fraction() || l.gateName() || l.spelled():
	case strings.ContainsRune("+-*/^()[]{},;†", r):
		l.emit(sign, string(r), 1)
	default:
		return l.unknown()
	}
	return nil
}

// followsOperator reports whether the last thing read, with no space since, was x, p, a, n or a†.
func (l *lexer) followsOperator() bool {
	n := len(l.tokens)
	if n == 0 || unicode.IsSpace(l.peek(-1)) {
		return false
	}
	if n > 1 && l.tokens[n-1].text == "†" {
		n--
	}
	return l.tokens[n-1].kind == word && operators[l.tokens[n-1].text] != nil
}

// bracketedMode reads the mode in x[1] or x(1), as programs write it. As a factor it would silently give another gate.
func (l *lexer) bracketedMode() bool {
	if l.peek(0) != '[' && l.peek(0) != '(' || !l.followsOperator() {
		return false
	}
	inside := l.span(1, digits+" ")
	mode := strings.Fields(l.ahead(1, inside))
	if len(mode) != 1 || !l.has(1+inside, closers[l.ahead(0, 1)]) {
		return false
	}
	l.emit(index, mode[0], inside+2)
	return true
}

// number reads digits, a decimal point or comma, and an exponent. The parser decides what a comma means.
func (l *lexer) number() {
	n := l.span(0, digits)
	if l.peek(n) == '.' || l.peek(n) == ',' && l.span(n+1, digits) > 0 && l.commaIsDecimal(n) {
		n += 1 + l.span(n+1, digits)
	}
	if l.peek(n) == 'e' {
		signs := min(1, l.span(n+1, "+-"))
		if exponent := l.span(n+1+signs, digits); exponent > 0 {
			n += 1 + signs + exponent
		}
	}
	l.emit(number, l.ahead(0, n), n)
}

// commaIsDecimal is false where the comma lies in a named gate's list of modes or of several numbers,
// or where the number after it has a decimal point.
func (l *lexer) commaIsDecimal(comma int) bool {
	if l.peek(comma+1+l.span(comma+1, digits)) == '.' {
		return false
	}
	if len(l.open) == 0 {
		return true
	}
	inner := l.open[len(l.open)-1]
	return inner.gate == "" || inner.opener == "(" && len(gates[inner.gate].parameters) == 0
}

func (l *lexer) subscript() error {
	if n := l.span(1, digits); n > 0 {
		l.emit(index, l.ahead(1, n), 1+n)
		return nil
	}
	if n := l.span(2, digits); l.peek(1) == '{' && n > 0 && l.peek(2+n) == '}' {
		l.emit(index, l.ahead(2, n), 3+n)
		return nil
	}
	if l.has(1, "dag") {
		l.at++
		return nil
	}
	return l.source.fail(l.at, "a mode number must follow _").Fix("write x_1, x_{1} or x1")
}

// script reads a run of raised or lowered characters as the plain ones.
func (l *lexer) script(k kind, set string) {
	n, forms := l.span(0, set), []rune(set)
	text := strings.Map(func(r rune) rune {
		for i, form := range forms {
			if form == r {
				return rune(plainScripts[i])
			}
		}
		return r
	}, l.ahead(0, n))
	l.emit(k, text, n)
}

// fraction reads a character such as ½.
func (l *lexer) fraction() bool {
	if !unicode.Is(unicode.No, l.peek(0)) {
		return false
	}
	top, bottom, _ := strings.Cut(norm.NFKC.String(l.ahead(0, 1)), "⁄")
	numerator, errTop := strconv.ParseFloat(top, 64)
	denominator, errBottom := strconv.ParseFloat(bottom, 64)
	if errTop != nil || errBottom != nil {
		return false
	}
	l.emit(number, strconv.FormatFloat(numerator/denominator, 'g', -1, 64), 1)
	return true
}
