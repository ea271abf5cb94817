package xbb

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"benchgen/internal/diag"
)

// line is one that holds more than blanks and a comment.
type line struct {
	number, indent int
	text           string // without its comment
	tokens         []token
}

type token struct {
	text string
	at   int // in the line's text
}

var (
	// NumPy's prefix is no part of the language, but Strawberry Fields writes it around the numbers of a list.
	word = regexp.MustCompile(`^(?:(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?[jJ]?|(?:np\.)?[\pL_][\pL\d_]*|"[^"]*"|'[^']*'|\*\*|(?s:.))`)
	// typed undoes what word processors and web pages do to a program.
	typed = strings.NewReplacer("−", "-", "“", `"`, "”", `"`, "‘", "'", "’", "'", "π", "pi", "\u200b", "")
)

func linesOf(text string) (lines []line) {
	number := 0
	for raw := range strings.SplitSeq(typed.Replace(text), "\n") {
		number++
		if l := scan(raw); len(l.tokens) > 0 {
			l.number = number
			lines = append(lines, l)
		}
	}
	return lines
}

func scan(text string) line {
	const tabWidth = 4
	l := line{text: text}
	for at := 0; at < len(text); {
		c, size := utf8.DecodeRuneInString(text[at:])
		switch {
		case c == '#':
			l.text = text[:at]
			return l
		case !unicode.IsSpace(c):
			if !strings.ContainsRune(",+-/()[]{}|=:", c) {
				size = len(word.FindString(text[at:]))
			}
			l.tokens = append(l.tokens, token{strings.TrimPrefix(text[at:at+size], "np."), at})
		case l.tokens == nil && c == '\t':
			l.indent += tabWidth
		case l.tokens == nil:
			l.indent++
		}
		at += size
	}
	return l
}

// word is the text of a token, and empty beyond the line.
func (l *line) word(i int) string {
	if i < 0 || i >= len(l.tokens) {
		return ""
	}
	return l.tokens[i].text
}

// find returns the first token with this text, or -1.
func (l *line) find(text string) int {
	for i, t := range l.tokens {
		if t.text == text {
			return i
		}
	}
	return -1
}

// fault is an error at a token, or at the line's end.
func (l *line) fault(file string, i int, cause string, args ...any) *diag.Error {
	at := len(strings.TrimRightFunc(l.text, unicode.IsSpace))
	if i < len(l.tokens) {
		at = l.tokens[max(i, 0)].at
	}
	e := diag.New(cause, args...).At(file, l.number)
	e.Source, e.Column = l.text, utf8.RuneCountInString(l.text[:at])+1
	return e
}

func isName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(first) || first == '_'
}

func isNumber(text string) bool {
	return text != "" && text != "." && strings.ContainsAny(text[:1], "0123456789.")
}

func isImaginary(text string) bool {
	return isNumber(text) && strings.ContainsAny(text, "jJ")
}

func isText(text string) bool { return len(text) > 1 && (text[0] == '"' || text[0] == '\'') }
