package result

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Breadboard is the top of one table. Its first hole lies one pitch from each edge.
type Breadboard struct {
	LengthMM float64 `stored:"LengthMM"`
	WidthMM  float64 `stored:"WidthMM"`
	PitchMM  float64 `stored:"PitchMM"`
	Site     *Site   `json:",omitempty" stored:"Site"`
	// MarginMM is kept clear of parts along every edge of each table.
	MarginMM float64 `json:",omitzero" stored:"MarginMM"`
	// Abreast is the number of rows of tables, if there are several, and AisleMM the way between two.
	Abreast int      `json:",omitzero" stored:"Abreast"`
	AisleMM float64  `json:",omitzero" stored:"AisleMM"`
	Earlier *Earlier `json:"-" stored:"Earlier"`
}

// Site is what the lab has fixed on its tables.
type Site struct {
	Pins []Pin    `stored:"Pins"`
	Free []r2.Box `stored:"Free"` // areas that no part or beam in air may take
}

// Pin is where a part's centre is to be.
type Pin struct {
	Label string `stored:"Label"`
	// Written is the label as the user spelled it, which tells a circuit's m1 from the mirror M1.
	Written  string  `json:"-" stored:"-"`
	At       r2.Vec  `stored:"At"`
	Turned   bool    `stored:"Turned"` // AngleDeg is given
	AngleDeg float64 `stored:"AngleDeg"`
	// Beam, if set, is the name of the one that the part has to belong to.
	Beam string `json:"-" stored:"Beam"`
}

// Overlap reports whether two areas share more than an edge.
func Overlap(a, b r2.Box) bool {
	const slackMM = 0.01
	return min(a.Max.X, b.Max.X)-max(a.Min.X, b.Min.X) > slackMM && min(a.Max.Y, b.Max.Y)-max(a.Min.Y, b.Min.Y) > slackMM
}

// FreeAreas are those of the site, if there is one.
func (b Breadboard) FreeAreas() []r2.Box {
	if b.Site == nil {
		return nil
	}
	return b.Site.Free
}

// Holes counts the columns and rows of holes.
func (b Breadboard) Holes() (columns, rows int) {
	return int(b.LengthMM/b.PitchMM - 0.5), int(b.WidthMM/b.PitchMM - 0.5)
}

// Rows is the number of rows of tables.
func (b Breadboard) Rows() int { return max(1, b.Abreast) }

// Table is the table that p lies on, from 1. Tables are counted from front to back, and then along the rows.
func (b Breadboard) Table(p r2.Vec) int {
	return 1 + int(p.X/b.LengthMM)*b.Rows() + min(b.Rows()-1, int(p.Y/(b.WidthMM+b.AisleMM)))
}

// Top is the area of a table.
func (b Breadboard) Top(table int) r2.Box {
	x, y := float64((table-1)/b.Rows())*b.LengthMM, float64((table-1)%b.Rows())*(b.WidthMM+b.AisleMM)
	return r2.NewBox(x, y, x+b.LengthMM, y+b.WidthMM)
}

// Hole is the column and row, from 1, of the hole nearest to p on its table.
func (b Breadboard) Hole(p r2.Vec) (column, row int) {
	nearest := func(mm float64) int { return max(1, int(math.Floor(mm/b.PitchMM+0.5+1e-9))) }
	p = r2.Sub(p, b.Top(b.Table(p)).Min)
	return nearest(p.X), nearest(p.Y)
}

func (b Breadboard) String() string {
	return fmt.Sprintf("%.4g m by %.4g m", b.WidthMM/1000, b.LengthMM/1000)
}
