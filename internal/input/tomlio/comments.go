package tomlio

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// statement is a key with its value, or a table's header, with the comments that belong to it.
type statement struct {
	text   string // without the comment that ends its last line
	header bool
	path   string // dotted and in lower case, from the top of the file
	// above are the comments before it, with the blank lines among them, and beside is the one that ends its line.
	above  []string
	beside string
}

// section is a table's header and keys. The first section of a file has no header.
type section struct {
	name       string
	statements []*statement
	closing    []string // comments that follow its last key
}

// KeepComments returns written, a file without comments, with those of the user's version of it. Both must be valid TOML.
// Each comment stays with its key or table, and one whose key has gone stays in its table, or else at the end.
// Keeping the comments of the result again changes nothing.
func KeepComments(written []byte, users string) []byte {
	old, next := sections(users), sections(string(written))
	if !slices.ContainsFunc(old, (*section).commented) {
		return written
	}
	nameEntries(old, next)
	tables, keys := map[string]*section{}, map[string]*statement{}
	for _, s := range next {
		tables[s.name] = s
		for _, st := range s.statements {
			keys[st.path] = st
		}
	}
	for _, s := range old {
		home := cmp.Or(tables[s.name], next[len(next)-1])
		for _, st := range s.statements {
			if heir := keys[st.path]; heir != nil {
				heir.above, heir.beside = st.above, st.beside
			} else {
				home.closing = appendParagraph(home.closing, append(st.above, strings.TrimSpace(st.beside)))
			}
		}
		home.closing = appendParagraph(home.closing, s.closing)
	}
	return joinSections(next)
}

// KeepsKeys reports whether a written file has every key and table of the user's version of it. Neither may have arrays of tables.
func KeepsKeys(written []byte, users string) bool {
	kept := map[string]bool{}
	for _, s := range sections(string(written)) {
		for _, st := range s.statements {
			kept[st.path] = true
		}
	}
	return !slices.ContainsFunc(sections(users), func(s *section) bool {
		return slices.ContainsFunc(s.statements, func(st *statement) bool { return !kept[st.path] })
	})
}

func (s *section) commented() bool {
	return len(s.closing) > 0 || slices.ContainsFunc(s.statements, func(st *statement) bool { return len(st.above) > 0 || st.beside != "" })
}

func joinSections(all []*section) []byte {
	var lines []string
	for _, s := range all {
		for _, st := range s.statements {
			if st.header {
				lines = append(append(lines, ""), trimBlank(st.above)...)
			} else {
				lines = append(lines, st.above...)
			}
			lines = append(lines, st.text+st.beside)
		}
		lines = appendParagraph(lines, s.closing)
	}
	return []byte(strings.Join(lines, "\n") + "\n")
}

// nameEntries tells the tables of an array apart by the key that is written first in them, such as a pin's part,
// so that their comments follow them when others come or go.
func nameEntries(old, next []*section) {
	leading := map[string]string{}
	for _, s := range next {
		if len(s.statements) > 1 && strings.HasPrefix(s.statements[0].text, "[[") {
			leading[s.name] = s.statements[1].path
		}
	}
	for _, file := range [][]*section{old, next} {
		seen := map[string]int{}
		for _, s := range file {
			key, isEntry := leading[s.name]
			if !isEntry {
				continue
			}
			name := s.name
			if i := slices.IndexFunc(s.statements, func(st *statement) bool { return st.path == key }); i >= 0 {
				_, value, _ := strings.Cut(s.statements[i].text, "=")
				name += "=" + bareName(value)
			}
			seen[name]++
			s.name = fmt.Sprint(name, "#", seen[name])
			for _, st := range s.statements {
				st.path = s.name + st.path
			}
		}
	}
}

var decoration = strings.NewReplacer(" ", "", "\t", "", `"`, "", "'", "", "[", "", "]", "")

func bareName(text string) string { return strings.ToLower(decoration.Replace(text)) }

func sections(text string) []*section {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	current := &section{}
	all := []*section{current}
	var loose []string // the comments and blank lines since the last statement
	for text != "" {
		line, rest, _ := strings.Cut(text, "\n")
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			loose, text = append(loose, line), rest
			continue
		}
		var st *statement
		st, text = cutStatement(text)
		if st.header {
			// Only the paragraph that touches a header is about its table.
			own := len(loose)
			for own > 0 && loose[own-1] != "" {
				own--
			}
			current.closing, loose = trimBlank(loose[:own]), loose[own:]
			current = &section{name: st.path}
			all = append(all, current)
		} else if current.name != "" {
			st.path = current.name + "." + st.path
		}
		if len(trimBlank(loose)) > 0 {
			st.above = slices.Concat(loose, st.above)
		}
		current.statements, loose = append(current.statements, st), nil
	}
	current.closing = trimBlank(loose)
	return all
}

// cutStatement reads the statement that text starts with. Comments within a list of several lines count as above it.
func cutStatement(text string) (st *statement, rest string) {
	st = &statement{}
	depth, end := 0, 0
	for end < len(text) && (depth > 0 || text[end] != '\n' && text[end] != '#') {
		switch text[end] {
		case '"', '\'':
			end = stringEnd(text, end) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '#':
			comment, _, _ := strings.Cut(text[end:], "\n")
			st.above = append(st.above, strings.TrimSpace(comment))
			end += len(comment) - 1
		}
		end++
	}
	code := strings.TrimRight(text[:end], " \t")
	st.beside, rest, _ = strings.Cut(text[len(code):], "\n")
	st.text, st.beside = strings.TrimSpace(code), strings.TrimRight(st.beside, " \t")
	st.header = strings.HasPrefix(st.text, "[")
	name, _, _ := strings.Cut(st.text, "=")
	st.path = bareName(name)
	return st, rest
}

func trimBlank(lines []string) []string {
	for len(lines) > 0 && lines[0] == "" {
		lines = lines[1:]
	}
	for len(lines) > 0 && lines[len(lines)-1] == "" {
		lines = lines[:len(lines)-1]
	}
	return slices.Clip(lines)
}

func appendParagraph(lines, paragraph []string) []string {
	paragraph = trimBlank(paragraph)
	if len(lines) > 0 && len(paragraph) > 0 {
		lines = append(lines, "")
	}
	return append(lines, paragraph...)
}
