package c99

import (
	"fmt"
	"strconv"
	"strings"
)

// longestText keeps lines and strings within what every C99 compiler must accept.
const longestText = 500

func shorten(text string) string {
	if len(text) > longestText {
		return strings.ToValidUTF8(text[:longestText], "") + "..."
	}
	return text
}

// comment makes text safe within /* */: one line of ASCII, with no comment mark, line splice or trigraph.
func comment(text string) string {
	var safe strings.Builder
	previous := ' '
	for _, r := range shorten(text) {
		switch {
		case r < ' ':
			r = ' '
		case r > '~' || r == '\\' || r == '?':
			fmt.Fprintf(&safe, "<U+%04X", r)
			r = '>'
		case previous == '*' && r == '/', previous == '/' && r == '*':
			safe.WriteByte(' ')
		}
		safe.WriteRune(r)
		previous = r
	}
	return safe.String()
}

// quote makes a string literal. Octal escapes have a fixed length, so no digit that follows can join one.
func quote(text string) string {
	var literal strings.Builder
	for _, b := range []byte(shorten(text)) {
		if b < ' ' || b > '~' || b == '"' || b == '\\' || b == '?' {
			fmt.Fprintf(&literal, `\%03o`, b)
		} else {
			literal.WriteByte(b)
		}
	}
	return `"` + literal.String() + `"`
}

// macro turns a name into the end of an identifier that is not yet taken.
func macro(name string, taken map[string]bool) string {
	base := strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, strings.ToUpper(shorten(name)))
	identifier := base
	for i := 2; taken[identifier]; i++ {
		identifier = base + "_" + strconv.Itoa(i)
	}
	taken[identifier] = true
	return identifier
}
