package xbb

import "math"

// Kind tells values apart. True and False are the numbers 1 and 0.
type Kind int

// A list is an array of one row.
const (
	None Kind = iota
	Number
	Array
	Text
)

// Value is what an expression comes to. A number may be a polynomial in the variables that measurements were answered with.
type Value struct {
	Kind Kind
	// Cells holds a number, or an array row by row.
	Cells   []Poly
	Columns int
	Text    string
}

// Rows counts those of an array.
func (v Value) Rows() int { return len(v.Cells) / max(1, v.Columns) }

func numberOf(p Poly) Value { return Value{Kind: Number, Cells: []Poly{p}, Columns: 1} }

func constantOf(z complex128) Value { return numberOf(Constant(z)) }

// Whole returns a polynomial as an integer, if it is one.
func (p Poly) Whole() (n int, ok bool) {
	const largest, rounding = 1e9, 1e-9
	z := p.Offset()
	nearest := math.Round(real(z))
	if p.Degree() > 0 || imag(z) != 0 || !(math.Abs(nearest) <= largest) || math.Abs(real(z)-nearest) > rounding {
		return 0, false
	}
	return int(nearest), true
}

// IsReal allows for the rounding of complex arithmetic.
func (p Poly) IsReal() bool {
	const rounding = 1e-14
	return p.Imag().Size() <= rounding*p.Size()
}

// Operation is one statement, with its loops and includes written out.
type Operation struct {
	Name      string
	Arguments []Value
	Keywords  map[string]Value
	Modes     []int
	// Line is that of the main file: for a statement in an included program, the line that calls it.
	Line int
}
