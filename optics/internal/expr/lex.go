package expr

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"benchgen/internal/diag"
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

// spelling is one way to write a token. Those that give the end token are decoration.
type spelling struct {
	written string
	kind    kind
	text    string
}

// spellings are tried in order, so a longer one stands before its prefix.
var spellings = []spelling{
	{"adagger", word, "adag"}, {"adag", word, "adag"}, {"dagger", sign, "†"}, {"dag", sign, "†"},
	{"sqrt", word, "sqrt"}, {"√", word, "sqrt"}, {"pi", word, "pi"}, {"π", word, "pi"},
	{"h.c.", word, "h.c."}, {"h.c", word, "h.c."}, {"h. c.", word, "h.c."},
	{"x", word, "x"}, {"p", word, "p"}, {"a", word, "a"}, {"â", word, "a"}, {"n", word, "n"}, {"i", word, "i"},
	{"**", sign, "^"},
	{`\dagger`, sign, "†"}, {`\dag`, sign, "†"}, {`\sqrt`, word, "sqrt"}, {`\pi`, word, "pi"},
	{`\frac`, word, "frac"}, {`\tfrac`, word, "frac"}, {`\cdot`, sign, "*"}, {`\times`, sign, "*"},
	{`\{`, sign, "{"}, {`\}`, sign, "}"},
	{`\left`, end, ""}, {`\right`, end, ""}, {`\hat`, end, ""}, {`\,`, end, ""}, {"$", end, ""},
}

type lexer struct {
	source source
	text   []rune // the source with each character in its plain form
	at     int
	tokens []token
}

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
	l.skipLabel()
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
	if k != end {
		l.tokens = append(l.tokens, token{k, text, l.at})
	}
	l.at += length
}

func (l *lexer) ahead(from, length int) string { return string(l.text[l.at+from : l.at+from+length]) }

// skipLabel passes over a leading "V =" or "H =".
func (l *lexer) skipLabel() {
	n := l.span(0, " \t\n")
	if l.span(n, "vh") == 1 {
		if n += 1 + l.span(n+1, " "); l.peek(n) == '=' {
			l.at += n + 1
		}
	}
}

const digits = "0123456789"

func (l *lexer) next() error {
	r := l.peek(0)
	switch {
	case unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == hat:
		l.at++
	case l.span(0, digits) > 0 && l.followsOperator():
		n := l.span(0, digits)
		l.emit(index, l.ahead(0, n), n)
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
	const longestList = 200
	var opener string
	for i, depth := len(l.tokens)-1, 0; i >= max(0, len(l.tokens)-longestList); i-- {
		switch t := l.tokens[i]; {
		case t.kind == named && opener != "":
			return opener == "(" && len(gates[t.text].parameters) == 0
		case depth == 0 && opener != "" && closers[t.text] == "" && !isCloser(t.text):
			return true
		case isCloser(t.text):
			depth++
		case closers[t.text] != "" && depth > 0:
			depth--
		case closers[t.text] != "" && opener != "":
			return true
		case closers[t.text] != "":
			opener = t.text
		}
	}
	return true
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

// gateName reads the longest gate name here. Its words may be joined or parted by -, _ or a space.
func (l *lexer) gateName() bool {
	if !unicode.IsLetter(l.peek(0)) {
		return false
	}
	longest, found := 0, ""
	for _, alias := range aliases {
		n, ok := 0, true
		for part := range strings.SplitSeq(alias.written, "-") {
			if n > 0 && strings.ContainsRune("-_ ", l.peek(n)) {
				n++
			}
			ok = ok && l.has(n, part)
			n += len(part)
		}
		if ok && n > longest && !unicode.IsLetter(l.peek(n)) {
			longest, found = n, alias.text
		}
	}
	if longest > 0 {
		l.emit(named, found, longest)
	}
	return longest > 0
}

func (l *lexer) spelled() bool {
	for _, s := range spellings {
		if l.has(0, s.written) && !l.has(0, "nan") {
			l.emit(s.kind, s.text, len([]rune(s.written)))
			return true
		}
	}
	return false
}

// unknown explains the character or word at which reading stopped.
func (l *lexer) unknown() error {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || r == '\\' }
	if !inWord(l.peek(0)) {
		return l.source.fail(l.at, "unexpected character %q", l.source[l.at]).
			Fix("write a polynomial with numbers, x1, p1, + - * / ^ and brackets")
	}
	const longestShown = 40
	from, to := 0, 0
	for from > -longestShown && inWord(l.peek(from-1)) {
		from--
	}
	for to < longestShown && inWord(l.peek(to)) {
		to++
	}
	name := l.ahead(from, to-from)
	err := l.source.fail(l.at+from, "unknown name %q", string(l.source[l.at+from:l.at+to]))
	switch name {
	case "exp", "e", "u":
		return err.Fix("write only the H of exp(iH), as a polynomial")
	case "sin", "cos", "tan", "log", "ln", "abs":
		return err.Fix("a gate must be a polynomial: write the first terms of its series")
	case "c":
		return err.Fix("write the C^N Z gate x1*...*xN as cnz(N)")
	}
	if hint := diag.Suggest(name, suggestions()); strings.HasSuffix(hint, "?") && len([]rune(name)) > 2 {
		return err.Fix("%s", hint)
	}
	return err.Fix("use numbers for parameters, the operators x1, p1, a1, adag1, n1 (any mode), or a named gate: %s",
		strings.Join(gateNames(), ", "))
}
