package xbb

import (
	"math"
	"math/cmplx"
)

// function takes real numbers to real ones, as NumPy does, so that the root of a negative number is an error.
type function struct {
	ofReal    func(float64) float64
	ofComplex func(complex128) complex128
}

func (f function) of(z complex128) complex128 {
	if imag(z) == 0 {
		return complex(f.ofReal(real(z)), 0)
	}
	return f.ofComplex(z)
}

var modulus = function{math.Abs, func(z complex128) complex128 { return complex(cmplx.Abs(z), 0) }}

// functions has Blackbird's names, and SymPy's, in which Strawberry Fields saves formulas.
var functions = map[string]function{
	"sqrt": {math.Sqrt, cmplx.Sqrt}, "exp": {math.Exp, cmplx.Exp}, "log": {math.Log, cmplx.Log}, "abs": modulus, "Abs": modulus,
	"sin": {math.Sin, cmplx.Sin}, "cos": {math.Cos, cmplx.Cos}, "tan": {math.Tan, cmplx.Tan},
	"sinh": {math.Sinh, cmplx.Sinh}, "cosh": {math.Cosh, cmplx.Cosh}, "tanh": {math.Tanh, cmplx.Tanh},
	"arcsin": {math.Asin, cmplx.Asin}, "arccos": {math.Acos, cmplx.Acos}, "arctan": {math.Atan, cmplx.Atan},
	"asin": {math.Asin, cmplx.Asin}, "acos": {math.Acos, cmplx.Acos}, "atan": {math.Atan, cmplx.Atan},
	"arcsinh": {math.Asinh, cmplx.Asinh}, "arccosh": {math.Acosh, cmplx.Acosh}, "arctanh": {math.Atanh, cmplx.Atanh},
	"asinh": {math.Asinh, cmplx.Asinh}, "acosh": {math.Acosh, cmplx.Acosh}, "atanh": {math.Atanh, cmplx.Atanh},
	"sign": {sign, func(z complex128) complex128 { return z / complex(cmplx.Abs(z), 0) }},
}

func sign(x float64) float64 {
	if x == 0 {
		return 0
	}
	return math.Copysign(1, x)
}

// linearFunctions may be taken of outcomes too.
var linearFunctions = map[string]func(Poly) Poly{
	"re": Poly.Real, "im": Poly.Imag, "conjugate": Poly.Conj, "float64": unchanged, "int64": unchanged, "complex128": unchanged,
}

func unchanged(p Poly) Poly { return p }

var constants = map[string]Value{
	"pi": constantOf(math.Pi), "I": constantOf(1i), "E": constantOf(math.E), "True": constantOf(1), "False": constantOf(0), "None": {},
}

// raised is exact for whole powers of real numbers.
func raised(base, exponent complex128) complex128 {
	switch {
	case imag(base) == 0 && imag(exponent) == 0:
		return complex(math.Pow(real(base), real(exponent)), 0)
	case base == 0:
		return cmplx.NaN()
	}
	return cmplx.Pow(base, exponent)
}
