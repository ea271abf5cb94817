package xbb

import (
	"errors"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
)

// Program is a Blackbird file with all that it includes.
type Program struct {
	// Name is empty where the program has none.
	Name string
	// Hbar is 2, unless it is an option of the target.
	Hbar float64
	// Bins counts the time bins of a program of type tdm, and is 0 for any other.
	Bins int
	// Files holds every file that was read, by its path from the program's folder.
	Files map[string][]byte

	main *source
}

// source is one file.
type source struct {
	file, name string
	hbar       float64 // 0 unless it is stated
	bins       int
	body       []line
	// included are the programs that it may call, by name.
	included map[string]*source
}

// loader reads the files of one program.
type loader struct {
	folder  string
	files   map[string][]byte
	sources map[string]*source // nil while a file's own includes are being read
	bytes   int
}

// Read reads the program at a path. It may include only files in its own folder, or below.
func Read(file string) (*Program, error) {
	data, err := textio.ReadFile(file, limits.ProgramBytes)
	if err != nil {
		return nil, err
	}
	return Parse(file, data)
}

// Parse is Read, given the contents of the file.
func Parse(file string, data []byte) (*Program, error) {
	const usualHbar = 2
	l := &loader{folder: filepath.Dir(file), files: map[string][]byte{}, sources: map[string]*source{}}
	main, err := l.parse(file, filepath.Base(file), data)
	if err != nil {
		return nil, err
	}
	p := &Program{Name: main.name, Hbar: main.hbar, Bins: main.bins, Files: l.files, main: main}
	if p.Hbar == 0 {
		p.Hbar = usualHbar
	}
	for _, name := range slices.Sorted(maps.Keys(l.sources)) {
		if s := l.sources[name]; s.hbar != 0 && s.hbar != p.Hbar {
			return nil, diag.New("this program has hbar = %g, and the one that includes it %g", s.hbar, p.Hbar).At(s.file, 0).Fix("write both for one hbar")
		}
	}
	return p, nil
}

func (l *loader) parse(file, name string, data []byte) (*source, error) {
	text, err := textio.Decode(file, data)
	if err != nil {
		return nil, err
	}
	l.files[name], l.sources[name] = data, nil
	l.bytes += len(data)
	s := &source{file: file, included: map[string]*source{}}
	for _, ln := range linesOf(text) {
		switch first := ln.word(0); {
		case first == "include":
			err = l.include(s, path.Dir(name), &ln)
		case !slices.Contains([]string{"name", "version", "target", "type"}, first):
			s.body = append(s.body, ln)
		case s.body != nil:
			err = ln.fault(file, 0, "%s stands below the program's first statement", first).Fix("move it to the top; a file holds one program")
		default:
			err = s.heading(&ln)
		}
		if err != nil {
			return nil, err
		}
	}
	l.sources[name] = s
	return s, nil
}

func (s *source) heading(ln *line) error {
	if len(ln.tokens) < 2 {
		return ln.fault(s.file, 1, "the %s is missing", ln.word(0)).Fix("give it, or take the line out")
	}
	rest := strings.TrimSpace(ln.text[ln.tokens[1].at:])
	switch ln.word(0) {
	case "name":
		if rest != "None" { // as Strawberry Fields saves a program without one
			s.name = rest
		}
	case "version":
		if major, _, _ := strings.Cut(rest, "."); major != "0" && major != "1" {
			return ln.fault(s.file, 1, "the program is of Blackbird version %s, and benchgen reads 1.0", textio.Quote(rest)).Fix("write it for version 1.0")
		}
	case "type":
		return s.timeBins(ln)
	default:
		return s.target(ln)
	}
	return nil
}

// timeBins reads the only type that there is.
func (s *source) timeBins(ln *line) error {
	var words []string
	for i := range ln.tokens {
		words = append(words, ln.word(i))
	}
	count, isTimed := strings.CutPrefix(strings.Join(words, ""), "typetdm(temporal_modes=")
	bins, err := strconv.Atoi(strings.TrimSuffix(count, ")"))
	if !isTimed || err != nil || bins < 1 || bins > limits.Modes {
		return ln.fault(s.file, 1, "the type is not tdm with 1 to %d temporal_modes, and no other option", limits.Modes).Fix("write for example: type tdm (temporal_modes=8)")
	}
	s.bins = bins
	return nil
}

// target reads only hbar. The device, the shots and a simulator's options say nothing of the light.
func (s *source) target(ln *line) error {
	const least, most = 1e-3, 1e3
	i := ln.find("hbar")
	if i < 0 {
		return nil
	}
	hbar, err := strconv.ParseFloat(ln.word(i+2), 64)
	if after := ln.word(i + 3); err != nil || ln.word(i+1) != "=" || after != "," && after != ")" || !(hbar >= least && hbar <= most) {
		return ln.fault(s.file, i, "hbar is not a plain number from %g to %g", least, most).Fix("write for example hbar=1, or leave it out for 2")
	}
	s.hbar = hbar
	return nil
}

func (l *loader) include(s *source, from string, ln *line) error {
	quoted := ln.word(1)
	if len(ln.tokens) != 2 || !isText(quoted) {
		return ln.fault(s.file, 1, "include needs one file's name in quotes").Fix(`write it like include "teleport.xbb"`)
	}
	written := strings.ReplaceAll(quoted[1:len(quoted)-1], `\`, "/")
	name := path.Join(from, written)
	if path.IsAbs(written) || strings.Contains(written, ":") || !filepath.IsLocal(name) || !l.holds(name) {
		return ln.fault(s.file, 1, "%s lies outside the program's folder", textio.Quote(written)).Fix("copy it there, and name it from there")
	}
	other, err := l.load(name)
	if err != nil {
		return diag.Place(err, s.file, ln.number)
	}
	if other.bins > 0 {
		return ln.fault(s.file, 1, "%s is of type tdm, and cannot be included", textio.Quote(written)).Fix("build it alone")
	}
	if !isName(other.name) || len(scan(other.name).tokens) != 1 {
		return ln.fault(s.file, 1, "%s has no name to be called by", textio.Quote(written)).Fix("start it with a line such as: name Teleport")
	}
	offered := maps.Clone(other.included)
	offered[other.name] = other
	for _, called := range slices.Sorted(maps.Keys(offered)) {
		if earlier := s.included[called]; earlier != nil && earlier != offered[called] {
			return ln.fault(s.file, 1, "two included programs have the name %s", textio.Quote(called)).Fix("rename one")
		}
		s.included[called] = offered[called]
	}
	return nil
}

// holds is false where a link leads out of the folder.
func (l *loader) holds(name string) bool {
	folder, err := filepath.EvalSymlinks(l.folder)
	if err != nil {
		return true // reading will say what is wrong
	}
	file, err := filepath.EvalSymlinks(filepath.Join(l.folder, name))
	if err != nil {
		return true
	}
	folder, _ = filepath.Abs(folder)
	file, _ = filepath.Abs(file)
	within, err := filepath.Rel(folder, file)
	return err == nil && filepath.IsLocal(within)
}

func (l *loader) load(name string) (*source, error) {
	switch s, begun := l.sources[name]; {
	case s != nil:
		return s, nil
	case begun:
		return nil, diag.New("%s includes itself", textio.Quote(name)).Fix("take this line out")
	}
	file := filepath.Join(l.folder, name)
	data, err := textio.ReadFile(file, limits.ProgramBytes)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, diag.New("there is no file %s to include", textio.Quote(name)).Fix("name it from the folder of the file that includes it")
	case err != nil:
		return nil, err
	case len(l.files) == limits.ProgramFiles || l.bytes+len(data) > limits.ProgramBytes:
		return nil, diag.New("the program and its includes exceed %d files or %d MB", limits.ProgramFiles, limits.ProgramBytes>>20).Fix("include less")
	}
	return l.parse(file, name, data)
}
