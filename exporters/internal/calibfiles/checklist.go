package calibfiles

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/result"
)

const introduction = `# What to measure

Save each sweep under the name shown, all in one folder, as CSV, TSV, .lvm or .xlsx. Put the unit in each heading,
like "Drive (V)", and record the drive at the device. Then run:

    benchgen calib update BENCH SWEEPS
`

const certification = `
## Before you claim an advantage

An error of 1 % in the inputs' amplitude moves the measured noise by about 0.02 shot-noise units, which can be much of the
advantage. So give benchgen analyse a bound on each of the first three errors; it takes 5 % for any that you leave out.

1. **Shot noise.** With the output blocked, record each output detector as you will in the run, before it and after it.
   Subtract the mean from all readings, and give the variance as --shot-noise; without that, volts are converted by the
   output's entry above. Give the variance's error and drift as --shot-noise-error.
2. **Efficiency.** Multiply that detector's quantum efficiency, the square of its visibility, the transmission from the
   bench's output, and 1 less its dark noise over its shot noise. Give --efficiency and --efficiency-error.
3. **Amplitude.** Lead the probes from the bench's input straight to that detector. With the vacuum's variance scaled to
   1/2, its mean reads √(2 × efficiency) × alpha. Check all amplitudes that you will use. Give --amplitude-error.
4. **Parts.** Enter each homodyne's visibility and each long delay's efficiency as a [[figure]] in calibration.toml, beside
   the sweeps above. The Gaussian limit is worked out for the parts as measured.
5. **Outcomes.** Record the bench's own homodynes in every shot. No claim is made unless they read as predicted.
   A post-selected bench records them to choose its shots: keep those within the window that the summary gives under Kept.
6. **Control.** Take a second record with each ancilla blocked where it leaves its source, and with the same inputs, triggers,
   locks and controller. Alternate the two in short runs, so that they share any drift. Give it as --control.
`

// procedure says how to measure one quantity of one kind of device.
type procedure struct {
	trait      components.Trait
	quantities []string
	title, how string
}

var procedures = []procedure{
	{components.ReadsQuadrature, []string{drive.Reading}, "Homodyne gains",
		`Block the signal, leave the local oscillator at its working power, and record {samples} samples or more in volts,
filtered and integrated over a pulse just as the outcomes are. N samples give a gain a standard error of 1/√(2N), which
should be a third of any tolerance below, or less. A second record without light, named like
HD1_dark.csv, adds the clearance.`},
	{components.MachZehnder, []string{"theta"}, "Variable splitters",
		`Light input 1 alone, and record the power at output 1, the bar port, over the whole drive range in 50 steps or
more, up and then down. Record output 2 as well, under a heading with "cross" in it, to take out drift of the laser.
For a heater, add its I-V curve as VBS1_iv.csv.

The fringe cannot show signs. Set the locks around the splitter so that at the entry's zero both beams pass
unchanged, and a little more drive sends input 1 to output 2 in phase with input 2.`},
	{components.Rotates, []string{"phi"}, "Phase shifters",
		`Interfere the beam with its phase reference, and record the port that is bright when the two are in phase, over a
fringe or more. If more drive lowers the phase, give polarity = -1 in sweeps.toml.`},
	{components.ReadsQuadrature, []string{"theta"}, "Homodyne angles",
		`Send in a probe displaced along +p, and record the detector's mean against the drive of its local oscillator's
phase, over a fringe or more. A probe along +x must then read more as the drive rises from the entry's zero; if it
reads less, give polarity = -1 in sweeps.toml.`},
	{components.Displaces, []string{"dx" + drive.BiasSuffix, "dp" + drive.BiasSuffix}, "Nulls of the displacement modulators",
		`With 0 V at the modulator's signal port, record the power that it passes against the voltage at its bias port, over a
fringe or more. Hold the bias at the entry's zero from then on: anywhere else the modulator displaces every shot.
The null drifts, so measure it often. Shut the leak canceller for this sweep. Then set its level and phase for the least
light at the null, which must be lower by the decibels in the alignment and the order: the noise counts on that.`},
	{components.Displaces, []string{"dx", "dp"}, "Displacements",
		`With the bias at its null, record the mean of the displaced quadrature in twenty steps or more, over as much of the
drive range as the detector takes: the response is a sine, and its bend gives Vπ. A fixed displacement has no bias: sweep its carver's level. Give it in the units of the files, where the
vacuum's variance is 1/2 (1 shot-noise unit), or in volts with the homodyne's id in the name, like DSP1_dp_HD1.csv. Give the efficiency
from the device's output to that reading in sweeps.toml.`},
	{components.EmitsSqueezed, []string{drive.Pump}, "Squeezers",
		`Record the squeezing and the anti-squeezing, in dB from the shot noise, at six pump powers or more, up to the
highest that you would use. Give the efficiency from the source's output to the reading in sweeps.toml.`},
	{components.CountsPhotons, []string{drive.Counts}, "Photon counters",
		`Send a probe of known power, attenuated to less than 0.1 photons in a pulse, into the filter. Record the mean count in
a pulse against the mean photon number, from 0 up in five steps or more. Hold the gate open, so that every click counts:
the design allows for the gate's loss by itself, and would count it twice. If the efficiency differs from the nominal one,
correct [part.counter] in the parts file and build again: the source's settings depend on it.`},
}

// Checklist lists what to measure, in a workable order, with the entries that are done ticked. The tolerances may be nil.
func Checklist(c *result.Calibration, tolerances *result.Tolerances) []byte {
	out := bytes.NewBufferString(introduction)
	active, held := c.Active(), c.HeldByLock()
	samples := strconv.Itoa(c.ShotSamples(tolerances))
	for _, p := range procedures {
		heading := fmt.Sprintf("\n## %s\n\n%s\n\n", p.title, strings.ReplaceAll(p.how, "{samples}", samples))
		for _, e := range active {
			if e.Kind.Is(p.trait) && slices.Contains(p.quantities, e.Quantity) && !held[e.Key()] {
				fmt.Fprintln(out, heading+item(e)+aim(e, tolerances))
				heading = ""
			}
		}
	}
	if tolerances != nil {
		fmt.Fprint(out, "\n## Tolerances\n\nEach error named here or above alone costs 1 % more noise. These are the tightest; bench.xlsx has them all.\n\n")
		for _, row := range tolerances.Summary().Rows {
			fmt.Fprintf(out, "- %s (%s): %s\n", row...)
		}
	}
	return out.Bytes()
}

// aim says how well an entry must be known.
func aim(e *drive.Entry, tolerances *result.Tolerances) (text string) {
	for _, t := range tolerances.Tightest(e.Kind, e.Device) {
		bears := e.Quantity == drive.Reading || e.IsDisplacement()
		if t.Quantity != result.Gain {
			bears = e.IsAngle() && (!e.Kind.Is(components.MachZehnder) || t.Quantity != result.Phase)
		}
		if bears {
			text += "; " + t.String()
		}
	}
	return text
}

func item(e *drive.Entry) string {
	name := e.Device + map[string]string{drive.Reading: "_shot"}[e.Quantity]
	if e.IsDisplacement() || e.IsBias() {
		name += "_" + e.Quantity
	}
	if e.Kind.Is(components.ReadsQuadrature) && e.IsAngle() {
		name += "_phase"
	}
	tick, state := " ", string(e.Status)
	switch {
	case e.IsStale():
		state = "stale: " + e.Stale
	case e.Status == drive.Measured && e.Survey().Extrapolated:
		state += ", but over too little of the range"
	case e.Status == drive.Measured:
		tick = "x"
	}
	if e.Drivable() && tick == " " {
		state += fmt.Sprintf("; sweep %.4g to %.4g %s", e.Min, e.Max, e.Unit)
	}
	return fmt.Sprintf("- [%s] `%s.csv`: %s", tick, name, state)
}
