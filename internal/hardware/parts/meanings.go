package parts

import (
	"fmt"
	"strings"
)

// Meanings explain the figures that a role may have. Its purpose says where one means something more.
var Meanings = map[Key]string{
	ADCBits:           "the resolution of an input",
	Antisqueezing:     "the variance of the noisy quadrature, above shot noise",
	Aperture:          "the clear diameter, which clips a beam",
	Attenuation:       "the loss for each length of path",
	Bandwidth:         "the highest frequency that it follows; what is too slow for the pulse counts as loss",
	BeamHeight:        "of the beams above the table",
	Clearance:         "of the shot noise above the dark noise",
	Coefficient:       "the largest one of the assumed state to which the two variances belong",
	Converters:        "the time that the ADC and the DAC take together",
	DACBits:           "the resolution of an output",
	DarkCounts:        "the rate of counts without light",
	Density:           "of eyewear: the decades by which it dims the laser",
	Detection:         "the efficiency with which the squeezing was measured, which is taken out of it",
	Diodes:            "the number in one piece: 2 for a pair, or a whole balanced detector",
	Drift:             "the change of a fibre's optical path during a run, as a share of its length",
	Duty:              "the share of the time that the locks leave for measuring",
	Efficiency:        "the share of the light's power that it passes or detects",
	Extinction:        "by how much it suppresses the light that it should block",
	Finesse:           "of each of a filter's cavities",
	Gain:              "of an amplifier or driver; without it, the order names the one that suits",
	GroupIndex:        "the speed of light over that of a pulse in it",
	HalfWave:          "the drive for a phase of pi",
	Height:            "what a mount or base adds to the height of the beam",
	Impedance:         "of a board's inputs, in ohms; above 50, each gets a terminator",
	Inputs:            "the number of input channels of one unit",
	Jitter:            "the rms phase error of one lock",
	Latency:           "a controller's measured time from input to output, in place of its converters and logic",
	Leak:              "the share of a beam that reaches a lock's detector",
	Length:            "of its footprint, along the beam; for a cable, the length beyond its way across the table",
	Limit:             "the most units that the lab can have",
	Linewidth:         "the Lorentzian one, of the laser's white frequency noise",
	Link:              "the time from one board to another",
	LockGain:          "a detector amplifier's gain during the locks' turn",
	LowCut:            "the frequency below which it passes nothing; a setting needs 0",
	MaxLength:         "the longest delay that is made in air when the medium is left to benchgen",
	Memory:            "how far a recorder reaches back from its trigger",
	MinLength:         "the shortest fibre that serves as a delay",
	InputNoise:        "the noise in 1 Hz at a lock controller's input, with its gate shut",
	NoiseFloor:        "the power that equals a detector's noise in 1 Hz",
	NullifierVariance: "of p - grad f(x) in an assumed state, with the vacuum's at 1/2",
	Outputs:           "the number of output channels of one unit",
	PerVolt:           "the displacement for each volt of drive; without it, the beam is sized to its need",
	Photons:           "the most in each state, where the spec has no ancilla_photons",
	Power:             "the light that it gives, needs or bears, as its role says",
	Probability:       "the least with which a source heralds, where the spec has no ancilla_probability",
	Processor:         "the time for every eight settings of a stage, where no gateware covers the gate",
	Pump:              "the power at which a source gives its stated figures",
	Rate:              "the highest at which it switches or samples",
	Ratio:             "a beam splitter's, as R:T",
	Reach:             "the largest phase that a modulator can set",
	Recovery:          "the time for which a counter is blind after a count",
	Resolves:          "the most photons that a counter tells apart; 0 for one that only clicks",
	Rise:              "the rise time after a step",
	Sampling:          "the clock of the exported gateware",
	Saturation:        "the most light that a detector reads rightly",
	Seed:              "the power that an amplifier needs at its input",
	Span:              "the longest distance between the mirrors of a folded path",
	Squeezing:         "the variance of the quiet quadrature, below shot noise",
	Stroke:            "the optical path that a stretcher can take up",
	Threshold:         "the pump at which a cavity oscillates; without it, the squeezer is a single pass",
	Transit:           "the time from its input to its output",
	Visibility:        "of the signal's interference with the local oscillator",
	Voltage:           "the highest that it gives",
	Waist:             "the radius of its beam's waist",
	Wavelength:        "the laser's",
	Width:             "of its footprint, across the beam",
	Window:            "the length of a pulse, or of a counter's gate",
	XVariance:         "of x in an assumed state, with the vacuum's at 1/2",
}

// Bounds words the range within which a figure is accepted.
func Bounds(key Key) string {
	info, scale := KeyInfo[key], 1.0
	switch {
	case key == Ratio:
		return RatioText(info.least) + " to " + RatioText(info.Most)
	case info.Unit == ShareUnit:
		scale = 100
	}
	return strings.TrimSpace(fmt.Sprintf("%.6g to %.6g %s", scale*info.least, scale*info.Most, info.Unit))
}
