// Package report writes report.html: one page that needs no other file and no network.
package report

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/display"
	"benchgen/internal/result"
)

// These keep the page quick for any bench. Each says so where it cuts, and names the file that has the rest.
const (
	maxRows        = 200
	maxIDs         = 24 // in one cell or finding
	maxUnseenIDs   = 1000
	maxCellRunes   = 400
	maxFindings    = 40
	maxPlots       = 24
	maxFigureBytes = 3 << 20
)

var (
	//go:embed page.html
	pageText string
	// Style is the report's own, on which the workbench builds.
	//go:embed page.css
	Style string
	// Script is shared likewise.
	//go:embed page.js
	Script string

	pageTemplate = template.Must(template.New("report").Parse(pageText))
)

type page struct {
	Name, Design string
	Answer       []result.Fact
	Guide        []result.Reader
	GuideNote    string
	Details      []display.FactGroup
	Findings     []finding
	MoreFindings int
	Sections     []section

	Style  template.CSS
	Script template.JS
	Policy string
}

type finding struct {
	result.Finding
	IDs idList
}

type section struct {
	Anchor, Title, Intro string
	Blocks               []block
}

// block is a figure or a table.
type block struct {
	Figure *figure
	Table  *table
}

type figure struct {
	SVG     template.HTML
	Caption string
	// Class is drawing for one that zooms, plot for one that shares its row, or chart.
	Class  string
	Device string // that the whole figure is about, if any
}

// Page returns the report of a bench, around its schematic.
func Page(b *result.Bench, schematic []byte) ([]byte, error) { return execute("report", b, schematic) }

// Body is the report's content alone, for a page that has its Style and Script.
func Body(b *result.Bench, schematic []byte) ([]byte, error) { return execute("main", b, schematic) }

func execute(part string, b *result.Bench, schematic []byte) ([]byte, error) {
	w := newWriter(b)
	digest := sha256.Sum256([]byte(Script))
	p := page{
		Name: svg.Formula(b.Name), Design: b.Netlist.Design,
		Style: template.CSS(Style), Script: template.JS(Script),
		// The browser itself then refuses any other script, and any request.
		Policy: "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'",
	}
	if groups := display.Grouped(b.Facts); len(groups) > 0 {
		p.Answer, p.Details = groups[0].Facts, groups[1:]
	}
	p.Guide, p.GuideNote = b.Guide(), result.GuideNote
	p.Findings, p.MoreFindings = w.findings()
	for _, s := range w.sections(schematic) {
		s.Blocks = slices.DeleteFunc(s.Blocks, func(k block) bool { return k == block{} })
		if len(s.Blocks) > 0 {
			p.Sections = append(p.Sections, s)
		}
	}
	var out bytes.Buffer
	if err := pageTemplate.ExecuteTemplate(&out, part, p); err != nil {
		return nil, fmt.Errorf("writing the report: %w", err)
	}
	return out.Bytes(), nil
}

// writer turns results into blocks.
type writer struct {
	*result.Bench
	devices map[string]string // the physical device for each id of either netlist
}

func newWriter(b *result.Bench) *writer {
	w := &writer{b, map[string]string{}}
	for i := range b.Netlist.Components {
		w.devices[b.Netlist.Components[i].ID] = b.Netlist.Components[i].ID
	}
	for _, s := range inline.Sources(b.Netlist) {
		for _, c := range s.Netlist.Components {
			w.devices[c.ID] = c.ID
		}
		for _, id := range s.Switches() {
			w.devices[id] = id
		}
	}
	if b.Unrolled != nil {
		for i := range b.Unrolled.Components {
			w.devices[b.Unrolled.Components[i].ID] = b.Unrolled.Components[i].Device
		}
	}
	return w
}

// findings puts the warnings first.
func (w *writer) findings() (shown []finding, more int) {
	sorted := slices.Clone(w.Findings)
	rank := []result.Severity{result.Error, result.Warning, result.Note}
	slices.SortStableFunc(sorted, func(a, b result.Finding) int { return slices.Index(rank, a.Severity) - slices.Index(rank, b.Severity) })
	for _, f := range sorted[:min(len(sorted), maxFindings)] {
		f.Message, f.Remedy = sentence(f.Message), sentence(f.Remedy)
		shown = append(shown, finding{f, w.ids(f.Components)})
	}
	return shown, len(sorted) - len(shown)
}

// sentence closes a message that was written for the terminal.
func sentence(text string) string {
	if text == "" || strings.HasSuffix(text, ".") {
		return text
	}
	return text + "."
}

// picture trusts the drawing's markup: package svg has escaped all text in it. A nil drawing gives an empty block.
func picture(class string, drawing []byte, caption string) block {
	switch {
	case drawing == nil:
		return block{}
	case len(drawing) > maxFigureBytes:
		return block{Figure: &figure{Class: "chart", Caption: "The drawing is too large for this page; open its SVG file in this folder."}}
	}
	return block{Figure: &figure{SVG: template.HTML(drawing), Caption: caption, Class: class}}
}
