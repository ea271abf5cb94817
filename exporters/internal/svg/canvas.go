// Package svg writes the drawings. They use no ids, scripts or style sheets, so that
// each is a file of its own and several can stand inline in one page.
package svg

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"

	"benchgen/internal/numeric/decimal"
)

// Point is a position; y grows downwards.
type Point struct{ X, Y float64 }

// Box is an upright rectangle, from its top left corner.
type Box struct{ X, Y, W, H float64 }

// Overlaps reports whether the insides of two boxes meet.
func (b Box) Overlaps(other Box) bool {
	return b.X < other.X+other.W && other.X < b.X+b.W && b.Y < other.Y+other.H && other.Y < b.Y+b.H
}

// Style is a shape's paint. An empty Fill or Stroke paints nothing.
type Style struct {
	Fill, Stroke string
	Width        float64 // of the stroke; 0 is 1
	Dash         string  // such as "4 3"
	Opacity      float64 // 0 is opaque
}

// Canvas collects shapes. The zero value is empty and ready.
type Canvas struct {
	body bytes.Buffer
}

// Document is the finished drawing of the view, one unit to a pixel, on white.
func (c *Canvas) Document(title string, view Box) []byte {
	return c.document(title, view, number(view.W), number(view.H))
}

// ScaledDocument is like Document, but prints with one unit as mmPerUnit millimetres.
func (c *Canvas) ScaledDocument(title string, view Box, mmPerUnit float64) []byte {
	return c.document(title, view, number(view.W*mmPerUnit)+"mm", number(view.H*mmPerUnit)+"mm")
}

func (c *Canvas) document(title string, view Box, width, height string) []byte {
	var d Canvas
	d.body.WriteString(`<svg xmlns="http://www.w3.org/2000/svg"`)
	d.attribute("width", width)
	d.attribute("height", height)
	d.attribute("viewBox", fmt.Sprintf("%s %s %s %s", number(view.X), number(view.Y), number(view.W), number(view.H)))
	d.attribute("font-family", fontFamily)
	d.attribute("aria-label", title)
	d.body.WriteString(` fill="none" stroke-linejoin="round">` + "\n<desc>")
	d.escape(title)
	d.body.WriteString("</desc>\n")
	d.Rect(view, Style{Fill: Paper})
	return bytes.Join([][]byte{d.body.Bytes(), c.body.Bytes(), []byte("</svg>\n")}, nil)
}

// Component groups what draw adds under a component's id, by which the report highlights it.
// An id may be used many times. The tooltip may be empty.
func (c *Canvas) Component(id, tooltip string, draw func()) {
	c.group("data-id", id, func() {
		if tooltip != "" {
			c.body.WriteString("<title>")
			c.escape(tooltip)
			c.body.WriteString("</title>\n")
		}
		draw()
	})
}

// Part groups what draw adds under the label of a part on a table, by which a page can find it.
func (c *Canvas) Part(label string, draw func()) { c.group("data-part", label, draw) }

// Append adds what another canvas holds.
func (c *Canvas) Append(other *Canvas) { c.body.Write(other.body.Bytes()) }

// Layer groups what draw adds under a class name.
func (c *Canvas) Layer(class string, draw func()) { c.group("class", class, draw) }

// At moves the origin of what draw adds to (x, y), and turns it clockwise by degrees.
func (c *Canvas) At(x, y, degrees float64, draw func()) {
	c.body.WriteString("<g")
	c.transform(x, y, degrees)
	c.body.WriteString(">\n")
	draw()
	c.body.WriteString("</g>\n")
}

func (c *Canvas) transform(x, y, degrees float64) {
	text := appendNumber(append(c.body.AvailableBuffer(), ` transform="translate(`...), x)
	text = appendNumber(append(text, ' '), y)
	if degrees != 0 {
		text = appendNumber(append(text, ") rotate("...), degrees)
	}
	c.body.Write(append(text, `)"`...))
}

func (c *Canvas) group(name, value string, draw func()) {
	c.body.WriteString("<g")
	c.attribute(name, value)
	c.body.WriteString(">\n")
	draw()
	c.body.WriteString("</g>\n")
}

func (c *Canvas) attribute(name, value string) {
	switch {
	case value == "":
	case isPlain(value):
		c.body.Write(append(append(c.opening(name), value...), '"'))
	default:
		c.body.Write(c.opening(name))
		c.escape(value)
		c.body.WriteByte('"')
	}
}

func (c *Canvas) measure(name string, value float64) {
	c.body.Write(append(appendNumber(c.opening(name), value), '"'))
}

// opening is an attribute up to its value, in the body's free room and yet to be written.
func (c *Canvas) opening(name string) []byte {
	return append(append(append(c.body.AvailableBuffer(), ' '), name...), `="`...)
}

// escape also replaces the characters that XML forbids.
func (c *Canvas) escape(text string) {
	if isPlain(text) {
		c.body.WriteString(text)
		return
	}
	_ = xml.EscapeText(&c.body, []byte(text)) // a bytes.Buffer does not fail
}

func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '<' || c == '>' || c == '&' || c == '"' || c == '\'' {
			return false
		}
	}
	return true
}

func number(v float64) string { return string(appendNumber(nil, v)) }

// appendNumber rounds to a hundredth of a unit, which hides last-digit differences between machines.
func appendNumber(text []byte, v float64) []byte {
	const places, scale = 2, 100
	if math.IsNaN(v) || math.IsInf(v*scale, 0) {
		v = 0
	}
	return decimal.Append(text, v, places)
}
