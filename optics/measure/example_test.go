package measure_test

import (
	"fmt"
	"log"

	"benchgen/optics/measure"
)

func Example() {
	b, c, err := measure.Parse("p1 + x2", "p2 + x1")
	if err != nil {
		log.Fatal(err)
	}
	setup, err := measure.Design(b, c)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("splitter on %v at %.4f\n", setup.Splitters[0].Modes, setup.Splitters[0].Theta)
	fmt.Printf("homodynes at %.4f\n", setup.Angles)
	fmt.Printf("weights %.4f\n", setup.Weights)
	// Output:
	// splitter on [0 1] at 0.7854
	// homodynes at [-0.7854 0.7854]
	// weights [[1.0000 1.0000] [-1.0000 1.0000]]
}
