package compile_test

import (
	"fmt"
	"log"
	"math"

	"benchgen/components"
	"benchgen/netlist/compile"
)

func ExampleBuild() {
	bench, err := compile.Build(compile.Spec{Gate: "x1*x2^2", Ideal: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(bench.Netlist().Count(components.Squeezer), "squeezers")

	controller, err := bench.Controller()
	if err != nil {
		log.Fatal(err)
	}
	answer, err := controller.Answer(map[string]float64{"HD1": 0, "HD2": 0.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("VBS1 transmits %.2f\n", math.Pow(math.Cos(answer.Settings["VBS1.theta"]), 2))
	// Output:
	// 2 squeezers
	// VBS1 transmits 0.50
}
