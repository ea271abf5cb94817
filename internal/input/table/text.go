package table

import (
	"strings"

	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
)

func parseText(name string, data []byte, delimiter rune) (*Cells, error) {
	text, encoding, err := textio.DecodeAndName(name, data)
	if err != nil {
		return nil, err
	}
	s := splitter{text: text, line: 1}
	// Excel's own way to name the delimiter.
	first, rest, _ := strings.Cut(text, "\n")
	if named, ok := strings.CutPrefix(strings.ToLower(strings.Trim(first, `" `)), "sep="); ok && named != "" && named[0] < 0x80 {
		s.text, s.line = rest, 2
		if delimiter == 0 {
			delimiter = rune(named[0])
		}
	}
	// A LabVIEW header can outweigh its readings.
	if after, ok := strings.CutPrefix(first, labVIEWTitle); ok && delimiter == 0 && strings.IndexAny(after, "\t,;") == 0 {
		delimiter = rune(after[0])
	}
	if delimiter == 0 {
		delimiter = findDelimiter(s.text)
	}
	s.delimiter = byte(delimiter)
	c := &Cells{File: name, Encoding: encoding, Delimiter: delimiter, size: &size{}}
	for s.text != "" {
		line := s.line
		if !s.nextRow() {
			return nil, tooWide(name, line)
		}
		if err := c.add(line, s.cells); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// splitter cuts text into rows. Unlike encoding/csv it allows blanks around quotes, and takes a
// quote that is never closed as a plain character, so that a stray one cannot swallow the rows below.
type splitter struct {
	text      string
	delimiter byte
	line      int
	cells     []string
}

// nextRow fills s.cells. It reports false if the row is too wide.
func (s *splitter) nextRow() bool {
	s.cells = s.cells[:0]
	for {
		s.text = s.skipBlanks(s.text)
		cell, ok := s.quoted()
		if !ok {
			end := 0
			for end < len(s.text) && !s.endsCell(s.text[end]) {
				end++
			}
			cell, s.text = s.text[:end], s.text[end:]
		}
		cell = trim(cell)
		if len(s.cells) < limits.TableColumns {
			s.cells = append(s.cells, cell)
		} else if cell != "" {
			return false
		}
		if s.text == "" {
			return true
		}
		last := s.text[0] == '\n'
		s.text = s.text[1:]
		if last {
			s.line++
			return true
		}
	}
}

func (s *splitter) endsCell(b byte) bool {
	return b == '\n' || b == s.delimiter || s.delimiter == ' ' && b == '\t'
}

func (s *splitter) skipBlanks(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && s.delimiter != '\t') {
		text = text[1:]
	}
	return text
}

// quoted takes a cell in quotes, if a well-formed one comes next.
func (s *splitter) quoted() (string, bool) {
	const longest = 1 << 16
	if !strings.HasPrefix(s.text, `"`) {
		return "", false
	}
	for end := 1; end < min(len(s.text), longest); end++ {
		if s.text[end] != '"' {
			continue
		}
		rest := s.text[end+1:]
		if strings.HasPrefix(rest, `"`) {
			end++
			continue
		}
		if s.delimiter != ' ' {
			rest = s.skipBlanks(rest)
		}
		if rest != "" && !s.endsCell(rest[0]) {
			break
		}
		cell := s.text[1:end]
		s.text, s.line = rest, s.line+strings.Count(cell, "\n")
		return strings.ReplaceAll(cell, `""`, `"`), true
	}
	return "", false
}

// findDelimiter prefers the rarer characters, since commas and blanks also occur inside cells.
// A commoner one wins where it splits far more rows, or yields clean numbers and the rarer does not,
// or makes a full table where the rarer only cuts the prose of some rows.
func findDelimiter(text string) rune {
	const sampleBytes, clean = 1 << 17, 0.6
	text = text[:min(len(text), sampleBytes)]
	best, bestScore := ',', splitScore{}
	for _, delimiter := range "\t;|, " {
		score := scoreSplit(text, byte(delimiter))
		moreRows := score.rows > 2*bestScore.rows
		if delimiter == ' ' { // any title holds blanks
			moreRows = score.rows > 4*bestScore.rows && bestScore.numbers < clean
		}
		fullTable := delimiter != ' ' && !score.ragged && score.rows > bestScore.rows && bestScore.numbers < clean
		if moreRows || fullTable || score.numbers > clean && score.numbers > bestScore.numbers {
			best, bestScore = delimiter, score
		}
	}
	return best
}

type splitScore struct {
	rows    int     // with two cells or more
	numbers float64 // the share of all digits that stand in those rows' numbers
	ragged  bool    // rows differ in their number of cells
}

func scoreSplit(text string, delimiter byte) splitScore {
	var score splitScore
	all, inNumbers, width := 0, 0, 0
	for s := (splitter{text: text, delimiter: delimiter}); s.text != "" && s.nextRow(); {
		if _, isComment := uncomment(s.cells[0]); isComment {
			continue
		}
		filled, numbers, numeric := 0, 0, 0
		for _, cell := range s.cells {
			if cell == "" {
				continue
			}
			filled++
			digits := countDigits(cell)
			all += digits
			if len(s.cells) > 1 && isNumber(cell) { // only such rows count
				numbers++
				numeric += digits
			}
		}
		if filled > 0 {
			score.ragged = score.ragged || width > 0 && len(s.cells) != width
			width = len(s.cells)
		}
		if filled > 1 {
			score.rows++
		}
		// Blanks also cut the number out of a name such as "Mirror 1".
		if filled > 1 && (delimiter != ' ' || 4*numbers >= 3*filled) {
			inNumbers += numeric
		}
	}
	score.numbers = float64(inNumbers) / float64(max(all, 1))
	return score
}

func countDigits(text string) int {
	count := 0
	for i := range len(text) {
		if text[i] >= '0' && text[i] <= '9' {
			count++
		}
	}
	return count
}
