package gate_test

import (
	"fmt"
	"log"

	"benchgen/optics/gate"
)

func ExampleParse() {
	seq, err := gate.Parse("toffoli(0.1) + x₁³/4; 2x1 p2^2", gate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range seq.Steps {
		fmt.Printf("%v at angles %.4f\n", step.V, step.Angles)
	}
	// Output:
	// 0.25*x1^3 + 0.1*x1*x2*x3 at angles []
	// 2*x1*x2^2 at angles [0.0000 1.5708 0.0000]
}

func ExampleCompare() {
	alternatives, err := gate.Compare("kerr(0.05)", gate.Options{Error: 0.01, Cutoff: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range alternatives {
		fmt.Println(a.Sequence.Approximation)
	}
	// Output:
	// rotated, order 2, 2 steps, 9 gates; error at most 0.0034 for up to 2 photons
	// commutator, order 2, 2 steps, 33 gates; error at most 0.0082 for up to 2 photons
}
