package mesh_test

import (
	"fmt"
	"log"
	"math"

	"benchgen/optics/mesh"
)

// A symmetric 50:50 coupler, written with a real splitter.
func ExampleDecompose() {
	h := complex(math.Sqrt(0.5), 0)
	m, err := mesh.Decompose([][]complex128{{h, 1i * h}, {1i * h, h}}, mesh.Clements)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range m.Splitters {
		fmt.Printf("phase %.2f pi on mode %d, then a splitter of %.2f pi\n", s.Phi/math.Pi, s.Mode, s.Theta/math.Pi)
	}
	fmt.Printf("output phases %.2f pi and %.2f pi\n", m.Phases[0]/math.Pi, m.Phases[1]/math.Pi)
	// Output:
	// phase 0.50 pi on mode 0, then a splitter of 0.25 pi
	// output phases 1.50 pi and 0.00 pi
}

// Two beams are combined into one, and half of the power is lost.
func ExampleFactor() {
	n, err := mesh.Factor([][]complex128{{0.5, 0.5}}, mesh.Clements)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d splitter, then an amplitude of %.4f\n", len(n.In.Splitters)+len(n.Out.Splitters), n.Amplitudes[0])
	// Output: 1 splitter, then an amplitude of 0.7071
}
