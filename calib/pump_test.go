package calib_test

import (
	"fmt"
	"math"
	"os"
	"testing"

	"benchgen/calib"
	"benchgen/internal/hardware/drive"
)

// A sweep of a few rough readings cannot show 1 degree of jitter, beyond which more pump only adds noise.
func TestAHandTakenSweepGetsTheBestPumpForTheLocks(t *testing.T) {
	const jitter = 0.0175
	truth := drive.Squeezer{Law: drive.OPA, Efficiency: 0.85, PumpScale: 100, Jitter: jitter}
	text := "Pump (mW),Squeezing (dB),Anti-squeezing (dB)\n"
	for i, pump := range []float64{40, 120, 300, 500, 700} {
		squeezing, anti := truth.DB(pump)
		rough := 0.2 * math.Cos(2.4*float64(i))
		text += fmt.Sprintf("%g,%.2f,%.2f\n", pump, rough-squeezing, anti+rough)
	}
	bench := smallBench(t)
	write(t, bench.file, string(must(os.ReadFile(bench.file)))+fmt.Sprintf("\n[[figure]]\ndevice = 'locks'\nname = 'jitter'\nvalue = %g\n", jitter))
	updated, sweeps, err := calib.Update(bench.file, folderOf(t, map[string]string{"SQ1.csv": text, "sweeps.toml": "[[sweep]]\nfile = 'SQ*'\nmodel = 'opa'"}))
	if err != nil || sweeps[0].Err != nil {
		t.Fatal(err, sweeps)
	}
	e := must(drive.Parse("", updated)).ByKey()["SQ1.pump"]
	// The squeezing is greatest where the pure state's variance equals the jitter.
	best := truth.PumpScale * math.Pow(math.Log(jitter)/2, 2)
	near(t, "the pump for a level beyond reach", must(e.Command(e.Corrected(12))).Drive, best, 0.05*best)
	near(t, "a level within reach", e.Corrected(6), 6, 0)
}
