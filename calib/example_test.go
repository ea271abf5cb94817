package calib_test

import (
	"fmt"
	"log"

	"benchgen/calib"
)

func ExampleFitFile() {
	fit, err := calib.FitFile("../fixtures/sweeps/cubic-qnd/VBS1.csv", calib.Options{})
	if err != nil {
		log.Fatal(err)
	}
	halfWave, _ := fit.Figure("half_period")
	fmt.Printf("%.1f %s\n", halfWave.Value, halfWave.Unit)
	// Output: 96.4 V
}
