package task

import (
	"cmp"
	"fmt"
	"math"

	"benchgen/components"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/matrixio"
	"benchgen/internal/limits"
	"benchgen/netlist"
	"benchgen/netlist/internal/meshbench"
	"benchgen/optics/mesh"
)

// MatrixOptions say how to read and build a matrix; docs/meshes.md describes them.
type MatrixOptions struct {
	File, Sheet  string
	Scheme       string
	Reading      string
	Scale        float64
	Fill         bool // scale the largest singular value to 1
	EveryShifter bool // also those that the matrix does not need
}

// Mesh records how a matrix was understood and factored.
type Mesh struct {
	File   string
	CSV    []byte   // the matrix as it was read
	Notes  []string // of its reader
	Doubts []*diag.Error
	Fitted *meshbench.Fitted
	Scheme string
	Depth  int
}

var schemes = map[string]mesh.Scheme{"clements": mesh.Clements, "reck": mesh.Reck}

// Matrix reads a matrix, and returns the task of building it as a mesh.
func Matrix(opt MatrixOptions, hardware *parts.Hardware) (*Task, error) {
	given, err := matrixio.Read(opt.File, opt.Sheet)
	if err != nil {
		return nil, err
	}
	m := &Mesh{File: opt.File, CSV: given.CSV(), Notes: given.Notes, Doubts: given.Doubts, Scheme: cmp.Or(opt.Scheme, "clements")}
	m.Fitted, err = meshbench.Fit(given.Rows, meshbench.Options{Reading: meshbench.Reading(opt.Reading), Scale: opt.Scale, Fill: opt.Fill, Decimals: given.Decimals})
	if err != nil {
		return nil, diag.Place(err, opt.File, 0)
	}
	matrix := m.Fitted.Matrix
	network, err := mesh.Factor(matrix, schemes[m.Scheme])
	if err != nil {
		return nil, diag.Place(err, opt.File, 0)
	}
	// A variable splitter that reaches far enough stands in for a phase of pi.
	if hardware.Devices[components.VBS].ReachRad >= math.Pi {
		network.AbsorbSigns()
	}
	t := &Task{Title: fmt.Sprintf("%d by %d matrix", len(matrix), len(matrix[0])), Program: &program.Program{}, Mesh: m}
	wire := meshbench.Wire
	if opt.EveryShifter {
		wire = meshbench.WireShifted
	}
	t.Draft, m.Depth = wire(network)
	for _, row := range matrix {
		re, im := make([]float64, len(row)), make([]float64, len(row))
		for j, z := range row {
			re[j], im[j] = real(z), imag(z)
		}
		t.Target.Real, t.Target.Imag = append(t.Target.Real, re), append(t.Target.Imag, im)
	}
	return t, diag.Place(checkSize(t.Draft), opt.File, 0)
}

// checkSize spares the layout, which makes a component of the path on each net, minutes of finding that it cannot.
func checkSize(n *netlist.Netlist) error {
	count := len(n.Components)
	for i := range n.Components {
		count += len(n.Components[i].Out)
	}
	if count > limits.Components {
		return diag.New("the mesh would have %d components, paths included, and the limit is %d", count, limits.Components).
			Fix("build it in blocks; the library's optics/mesh finds the angles alone at any size")
	}
	return nil
}
