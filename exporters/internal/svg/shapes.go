package svg

import (
	"fmt"
	"math"
)

// Line draws a straight line.
func (c *Canvas) Line(x1, y1, x2, y2 float64, s Style) {
	c.Polyline([]Point{{x1, y1}, {x2, y2}}, s)
}

// Rect draws a rectangle.
func (c *Canvas) Rect(b Box, s Style) { c.RoundRect(b, 0, s) }

// RoundRect draws a rectangle with rounded corners.
func (c *Canvas) RoundRect(b Box, radius float64, s Style) {
	c.box("<rect", b)
	if radius > 0 {
		c.measure("rx", radius)
	}
	c.paint(s)
}

func (c *Canvas) box(opening string, b Box) {
	c.body.WriteString(opening)
	c.measure("x", b.X)
	c.measure("y", b.Y)
	c.measure("width", b.W)
	c.measure("height", b.H)
}

// Circle draws a circle.
func (c *Canvas) Circle(x, y, radius float64, s Style) {
	c.body.WriteString("<circle")
	c.measure("cx", x)
	c.measure("cy", y)
	c.measure("r", radius)
	c.paint(s)
}

// Ellipse draws an upright ellipse.
func (c *Canvas) Ellipse(x, y, rx, ry float64, s Style) {
	c.body.WriteString("<ellipse")
	c.measure("cx", x)
	c.measure("cy", y)
	c.measure("rx", rx)
	c.measure("ry", ry)
	c.paint(s)
}

// Polyline draws an open run of lines.
func (c *Canvas) Polyline(points []Point, s Style) { c.run("<polyline", points, s) }

// Polygon draws a closed run of lines.
func (c *Canvas) Polygon(points []Point, s Style) { c.run("<polygon", points, s) }

func (c *Canvas) run(opening string, points []Point, s Style) {
	c.body.WriteString(opening)
	if len(points) > 0 {
		text := c.opening("points")
		for _, p := range points {
			text = append(appendNumber(append(appendNumber(text, p.X), ','), p.Y), ' ')
		}
		c.body.Write(append(text[:len(text)-1], '"'))
	}
	c.paint(s)
}

// Path draws SVG path data, in which each %s stands for the next of the values.
func (c *Canvas) Path(s Style, data string, values ...float64) {
	numbers := make([]any, len(values))
	for i, v := range values {
		numbers[i] = number(v)
	}
	c.body.WriteString("<path")
	c.attribute("d", fmt.Sprintf(data, numbers...))
	c.paint(s)
}

// Arrowhead draws a filled head of the given length, with its tip at to, pointing away from from.
func (c *Canvas) Arrowhead(from, to Point, length float64, colour string) {
	sin, cos := math.Sincos(math.Atan2(to.Y-from.Y, to.X-from.X))
	x, y, half := to.X-length*cos, to.Y-length*sin, 0.4*length
	c.Polygon([]Point{to, {x - half*sin, y + half*cos}, {x + half*sin, y - half*cos}}, Style{Fill: colour})
}

// paint ends a shape's element.
func (c *Canvas) paint(s Style) {
	c.attribute("fill", s.Fill)
	c.attribute("stroke", s.Stroke)
	c.attribute("stroke-dasharray", s.Dash)
	if s.Width != 0 {
		c.measure("stroke-width", s.Width)
	}
	if s.Opacity != 0 {
		c.measure("opacity", s.Opacity)
	}
	c.body.WriteString("/>\n")
}

// Image stretches a picture, given as a data URL, over a box.
func (c *Canvas) Image(b Box, url string) {
	c.box("<image", b)
	c.attribute("preserveAspectRatio", "none")
	c.attribute("href", url)
	c.paint(Style{})
}
