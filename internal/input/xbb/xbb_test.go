package xbb

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"benchgen/internal/diag"
)

// operationsOf answers each measurement of mode k with variable k.
func operationsOf(file, text string) (list []Operation, err error) {
	p, err := Parse(file, []byte(text))
	if err != nil {
		return nil, err
	}
	_, err = p.Run(map[string]float64{"r": 0.5, "U_0_0": 1, "U_0_1": 2}, func(op Operation) ([]Value, error) {
		list = append(list, op)
		switch op.Name {
		case "MeasureX":
			return []Value{Outcome(Variable(op.Modes[0]))}, nil
		case "MeasureFock":
			return []Value{{}}, nil
		}
		return nil, nil
	})
	return list, err
}

func TestValues(t *testing.T) {
	const declared = "name None\nversion 1.0\ntarget X8_01 (shots = 20)\nint n = 2.7\ncomplex array A[2, 2] =\n    1, 2\n\t3, -4+1e-1j\nfloat array U[1, 2] =\n    {U}\n"
	for text, want := range map[string]complex128{
		"2**3**2": 512, "2**-1": 0.5, "-2**3": -8, "(-2)**2": 4, "1/2*3": 1.5, "1 - 2 - 3": -4, "−.5": -0.5, "2*(1+2j)": 2 + 4i,
		"n": 2, "A[2]": 3, "A[-1]": -4 + 0.1i, "A[0, 1]": 2, "U[1]": 2, "arctan(1)": math.Pi / 4, "exp(I*pi)": -1, "np.float64(0.25)": 0.25,
		"{r}*4": 2, "{{r}}": 0.5, `"-{r}**2"`: -0.25, `"sqrt(2)"`: math.Sqrt2, "im(conjugate(A[3]))": -0.1,
	} {
		list, err := operationsOf("p.xbb", declared+"G("+text+") | 0  # a comment")
		if err != nil || cmplx.Abs(list[0].Arguments[0].Cells[0].Offset()-want) > 1e-15 {
			t.Errorf("%s gives %v, %v; want %v", text, list, err, want)
		}
	}
}

func summary(list []Operation) string {
	var items []string
	for _, op := range list {
		item := fmt.Sprint(op.Line, op.Name, op.Modes)
		for _, v := range op.Arguments {
			item += fmt.Sprint(v.Cells)
		}
		items = append(items, item)
	}
	return strings.Join(items, " ")
}

func TestLoopsAndModes(t *testing.T) {
	list, err := operationsOf("p.xbb", "for int i in 0:4:2\n    for int j in [1]\n        A | (i, i+j)\n\n    B | (i+1)*2\nC | 5, 6\n")
	if got, want := summary(list), "3A[0 1] 5B[2] 3A[2 3] 5B[6] 6C[5 6]"; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestOutcomesMakePolynomials(t *testing.T) {
	list, err := operationsOf("p.xbb", "MeasureX | 0\nMeasureX | 3\nG((q0 + q3)*(q0 - q3)/2 + 1) | 1")
	if got, want := summary(list[2:]), "3G[1][[{(1+0i) []} {(0.5+0i) [0 0]} {(-0.5+0i) [3 3]}]]"; err != nil || strings.ReplaceAll(got, "-0i", "+0i") != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func refused(t *testing.T, file, text string, line int, cause string) {
	t.Helper()
	_, err := operationsOf(file, text)
	e, ok := errors.AsType[*diag.Error](err)
	if !ok || e.Line != line || !strings.Contains(e.Cause, cause) || e.Remedy == "" {
		t.Errorf("%.60q gives %v; want line %d and %q, with a remedy", text, err, line, cause)
	}
}

func TestAMistakeHasItsLineAndARemedy(t *testing.T) {
	for text, cause := range map[string]string{
		"G(-2**2) | 0": "two readings", "G(2*1+3j) | 0": "two readings", "G(2^2) | 0": "no operator", "G(sqrt(-1)) | 0": "not a finite",
		"G(1/0) | 0": "divided by 0", "G(1e999) | 0": "too large", "G(x) | 0": "not defined", "G({s}) | 0": "has no value", "G(1 | 0": "out of place",
		"G(q1) | 0": "not been measured", "G | [0, 0]": "twice", "G | -1": "not between", "G | 0.5": "whole number", "G |": "no modes", "G(1)": "no statement",
		"float x = 1j": "imaginary", "x = 1": "needs a type", "float q1 = 1": "cannot name", "float array A[2, 2] =\n    1, 2": "declared shape",
		"version 2.0": "version", "type tdm (temporal_modes=2, copies=3)": "no other option", "target t (hbar=0)": "hbar", "for int i in 0:2\nG | 0": "empty",
		"for int i in 0:999999999\n    G | 0": "steps", "G(" + strings.Repeat("(", 99) + ") | 0": "nesting", "G(a=1, 2) | 0": "without a name",
	} {
		refused(t, "p.xbb", "# first\r\n"+text, 2, cause)
	}
	refused(t, "p.xbb", "MeasureX | 0\nG(cos(q0)) | 1", 2, "taken of an outcome")
	refused(t, "p.xbb", "MeasureFock | 0\nG(q0) | 1", 2, "count of photons")
	refused(t, "p.xbb", "float array A =\n    1, 2\n    3\n", 3, "this row has 1 value")
	refused(t, "p.xbb", "for int i in 0:30000\n    G | 0", 2, "operations")
}

func TestIncludes(t *testing.T) {
	outer := t.TempDir()
	folder := filepath.Join(outer, "program")
	for name, text := range map[string]string{
		"lib/feed.xbb":   "name Feed\ninclude \"../inner.xbb\"\nMeasureX | 4\nG({g}*q4) | 7\nInner | 7\n",
		"inner.xbb":      "name Inner\nH | 0\n",
		"circle.xbb":     "name Circle\ninclude \"circle.xbb\"\n",
		"../outside.xbb": "name Outside\nG | 0\n",
	} {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	file := filepath.Join(folder, "main.xbb")
	const feed = "include \"lib\\feed.xbb\"\n"
	list, err := operationsOf(file, feed+"Feed(g=3) | [2, 1]")
	if got, want := summary(list), "2MeasureX[2] 2G[1][[{(3+0i) [2]}]] 2H[1]"; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	refused(t, file, feed+"Feed(g=3) | 0", 2, "acts on 2 modes")
	refused(t, file, feed+"Feed(g=3, h=1) | 0, 1", 2, "no parameter")
	refused(t, file, feed+"Feed | 0, 1", 4, "has no value")
	refused(t, file, `include "circle.xbb"`, 2, "includes itself")
	refused(t, file, `include "none.xbb"`, 1, "no file")
	refused(t, file, `include "lib/../../outside.xbb"`, 1, "outside")
	refused(t, file, `include "`+filepath.Join(outer, "outside.xbb")+`"`, 1, "outside")
	if os.Symlink(outer, filepath.Join(folder, "link")) == nil {
		refused(t, file, `include "link/outside.xbb"`, 1, "outside")
	}
}

func FuzzRun(f *testing.F) {
	f.Add("name a\nversion 1.0\ntarget b (hbar=1)\ncomplex array A[1, 2] =\n    1+2j, {r}\nfor int i in 0:2\n    G(A[i]**2, k=[1, 2]) | (i, 3)\n")
	f.Add("MeasureX | 0\nfloat x = sqrt(2)*q0\nG(\"{r}/2\", re(x*x), [[1], [2]]) | 1\nfloat array U[1, 2] =\n {U}\ninclude \"a\"")
	file := filepath.Join(f.TempDir(), "p.xbb")
	f.Fuzz(func(t *testing.T, text string) {
		list, err := operationsOf(file, text)
		if _, placed := errors.AsType[*diag.Error](err); err != nil && !placed {
			t.Fatal(err)
		}
		for _, op := range list {
			for _, v := range op.Arguments {
				for _, cell := range v.Cells {
					if size := cell.Size(); math.IsNaN(size) || math.IsInf(size, 0) {
						t.Fatalf("%s gets %v", op.Name, cell)
					}
				}
			}
		}
	})
}
