package parts

import (
	"math"
	"regexp"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/units"
)

// Key names a figure.
type Key string

// The figures. keyInfo gives the unit in which each is held.
const (
	Price             Key = "price"
	Pack              Key = "pack"
	Stock             Key = "stock"
	LeadTime          Key = "lead_time"
	Limit             Key = "limit"
	Band              Key = "band"
	Wavelength        Key = "wavelength"
	Efficiency        Key = "efficiency"
	Ratio             Key = "ratio"
	Detection         Key = "detection"
	Visibility        Key = "visibility"
	Squeezing         Key = "squeezing"
	Antisqueezing     Key = "antisqueezing"
	XVariance         Key = "x_variance"
	NullifierVariance Key = "nullifier_variance"
	Coefficient       Key = "coefficient"
	Photons           Key = "photons"
	Probability       Key = "probability"
	Power             Key = "power"
	Seed              Key = "seed"
	Pump              Key = "pump"
	Threshold         Key = "threshold"
	Resolves          Key = "resolves"
	DarkCounts        Key = "dark_counts"
	Window            Key = "window"
	Recovery          Key = "recovery"
	Duty              Key = "duty"
	Leak              Key = "leak"
	NoiseFloor        Key = "noise_floor"
	InputNoise        Key = "input_noise"
	Clearance         Key = "clearance"
	Extinction        Key = "extinction"
	Attenuation       Key = "attenuation"
	GroupIndex        Key = "group_index"
	Transit           Key = "transit"
	Rise              Key = "rise"
	Latency           Key = "latency"
	Converters        Key = "converters"
	Processor         Key = "processor"
	Link              Key = "link"
	Sampling          Key = "sampling"
	LowCut            Key = "low_cut"
	Gain              Key = "gain"
	Rate              Key = "rate"
	Bandwidth         Key = "bandwidth"
	Reach             Key = "reach"
	Jitter            Key = "jitter"
	HalfWave          Key = "half_wave"
	Voltage           Key = "voltage"
	PerVolt           Key = "per_volt"
	Inputs            Key = "inputs"
	Outputs           Key = "outputs"
	Diodes            Key = "diodes"
	ADCBits           Key = "adc_bits"
	DACBits           Key = "dac_bits"
	Length            Key = "length"
	Width             Key = "width"
	Height            Key = "height"
	BeamHeight        Key = "beam_height"
	Waist             Key = "waist"
	Aperture          Key = "aperture"
	Span              Key = "span"
	MinLength         Key = "min_length"
	MaxLength         Key = "max_length"
	Linewidth         Key = "linewidth"
	Finesse           Key = "finesse"
	Saturation        Key = "saturation"
	LockGain          Key = "lock_gain"
	Drift             Key = "drift"
	Stroke            Key = "stroke"
	Memory            Key = "memory"
	Impedance         Key = "impedance"
	Density           Key = "optical_density"

	// Loss is another way to state Efficiency.
	Loss Key = "loss"
	// These two state a splitter's Ratio, and the Efficiency of any other part.
	Reflectivity Key = "reflectivity"
	Transmission Key = "transmission"
)

// ShareUnit marks a figure that is held as a fraction and written in per cent.
const ShareUnit = "%"

// KeyInfo has each figure's unit and bounds. The bounds are far from real parts. They catch a wrong unit, and keep all that is derived finite.
var KeyInfo = map[Key]struct {
	Unit        string
	least, Most float64
	whole       bool
}{
	Price: {"", 0, 1e12, false}, Pack: {"", 1, 1e9, true}, Stock: {"", 0, 1e9, true}, Limit: {"", 0, 1e9, true},
	Band: {"nm", 100, 20_000, false}, Wavelength: {"nm", 100, 20_000, false},
	Efficiency: {ShareUnit, 1e-3, 1, false}, Detection: {ShareUnit, 1e-3, 1, false}, Visibility: {ShareUnit, 0.1, 1, false},
	Ratio: {"", 1e-5, 1 - 1e-5, false}, Reflectivity: {ShareUnit, 1e-5, 1, false}, Transmission: {ShareUnit, 1e-5, 1, false},
	Squeezing: {"dB", 0, 100, false}, Antisqueezing: {"dB", 0, 100, false},
	XVariance: {"", 1e-10, 1e10, false}, NullifierVariance: {"", 1e-10, 1e10, false}, Coefficient: {"", 1e-6, 1e6, false},
	Photons: {"", 1, 30, true}, Probability: {ShareUnit, 1e-9, 0.99, false},
	Power: {"mW", 1e-6, 1e6, false}, Seed: {"mW", 0, 1e6, false}, Pump: {"mW", 0, 1e6, false},
	Threshold: {"mW", 1e-3, 1e6, false}, Duty: {ShareUnit, 1e-3, 1, false},
	Resolves: {"", 0, 100, true}, DarkCounts: {"Hz", 0, 1e7, false}, Window: {"ns", 1e-3, 1e4, false}, Recovery: {"ns", 0, 1e6, false},
	Clearance: {"dB", 0.1, 100, false}, Extinction: {"dB", 1, 200, false},
	Attenuation: {"dB/km", 0, 1e4, false}, GroupIndex: {"", 1, 5, false},
	Transit: {"ns", 0, 1e3, false}, Rise: {"ns", 0, 1e6, false}, Latency: {"ns", 0, 1e6, false},
	Rate: {"MHz", 1e-6, 1e9, false}, Bandwidth: {"MHz", 1e-6, 1e9, false},
	Converters: {"ns", 0, 1e6, false}, Processor: {"ns", 0, 1e6, false}, Link: {"ns", 0, 1e6, false},
	Sampling: {"MHz", 1e-3, 1e9, false}, LowCut: {"MHz", 0, 1e9, false}, Gain: {"", 1e-6, 1e12, false},
	Reach: {"deg", 1, 1e5, false}, Jitter: {"deg", 0, 90, false},
	HalfWave: {"V", 1e-3, 1e5, false}, Voltage: {"V", 1e-3, 1e5, false}, PerVolt: {"", 1e-6, 1e9, false},
	Inputs: {"", 1, 1e6, true}, Outputs: {"", 1, 1e6, true}, Diodes: {"", 1, 2, true},
	ADCBits: {"", 2, 32, true}, DACBits: {"", 2, 32, true},
	Length: {"mm", 1, 1e5, false}, Width: {"mm", 1, 1e5, false},
	Leak: {ShareUnit, 1e-7, 0.5, false}, NoiseFloor: {"mW", 1e-15, 1, false}, InputNoise: {"V", 0, 1e-3, false},
	Waist: {"mm", 0.01, 10, false}, Aperture: {"mm", 0.1, 500, false},
	Height: {"mm", 1, 200, false}, BeamHeight: {"mm", 75, 250, false}, LeadTime: {"weeks", 0, 520, false},
	Impedance: {"", 1, 1e12, false}, Density: {"", 0, 20, false},
	Span: {"m", 0.05, 1e3, false}, MinLength: {"m", 0, 1e6, false}, MaxLength: {"m", 0, 1e6, false},
	Linewidth: {"Hz", 0, 1e10, false}, Finesse: {"", 3, 1e6, false}, Saturation: {"mW", 1e-9, 1e4, false}, LockGain: {"", 1e-6, 1e12, false},
	Drift: {ShareUnit, 1e-12, 1e-3, false}, Stroke: {"mm", 1e-4, 1e3, false}, Memory: {"ns", 0, 1e12, false},
}

// Grade says how far a figure can be trusted.
type Grade string

// The grades.
const (
	FirstHand  Grade = "A"   // read in the paper or the maker's own text
	SecondHand Grade = "B"   // from notes that cite the original
	Lab        Grade = "lab" // stated in the lab's parts file
	Estimate   Grade = "estimate"
)

// GradesNote explains the grades, wherever figures are listed.
const GradesNote = "Grade A is from the paper or the maker's own text, B is second-hand, and lab is from the lab's parts file. " +
	"An estimate has no source: where one is named, it is only the basis."

// Figure is one number about a part, with where it comes from.
type Figure struct {
	Value  float64
	Upper  float64 // of a Band, whose Value is its lower end
	Grade  Grade
	Source string // for an estimate, its basis if it has one
}

// Text writes the figure with its unit, so that it reads back the same.
func (f Figure) Text(key Key) string {
	switch unit := KeyInfo[key].Unit; {
	case key == Band:
		return units.Format(f.Value) + "-" + units.Format(f.Upper) + " nm"
	case key == Ratio:
		return RatioText(f.Value)
	case unit == ShareUnit:
		return units.Format(units.Round(100*f.Value)) + " %"
	default:
		return strings.TrimSpace(units.Format(f.Value) + " " + unit)
	}
}

// Shown is Text for people. An efficiency that was given in dB has endless digits.
func (f Figure) Shown(key Key) string {
	if key == Efficiency {
		f.Value = units.Round(1 - units.Significant(1-f.Value, 4))
	}
	return f.Text(key)
}

// ParseFigure reads a figure's value. A loss is returned as the efficiency that it leaves.
func ParseFigure(role Role, key Key, text string) (Figure, error) {
	var f Figure
	var err error
	info := KeyInfo[key]
	switch {
	case key == Band:
		return ParseBand(text)
	case key == Ratio:
		return parseRatio(text)
	case key == LeadTime:
		f.Value, err = ParseWeeks(text)
	case key == Loss:
		key, info = Efficiency, KeyInfo[Efficiency]
		f.Value, err = units.Loss(text)
	case info.Unit == ShareUnit:
		f.Value, err = units.Efficiency(text)
	case role.ByLength() && (key == Pack || key == Stock):
		info.whole, info.least = false, info.least/1000
		if f.Value, err = units.Parse(text, ""); err != nil {
			f.Value, err = units.Parse(text, "m")
		}
		f.Value = math.Round(f.Value*1e4) / 1e4 // 39.37 in is 1 m
	default:
		f.Value, err = units.Parse(text, info.Unit)
	}
	if err != nil {
		return f, err
	}
	if key == Squeezing {
		f.Value = math.Abs(f.Value) // papers write it with either sign
	}
	f.Value = units.Round(f.Value)
	if f.Value < info.least || f.Value > info.Most {
		return f, diag.New("%s lies outside %s to %s", f.Text(key), Figure{Value: info.least}.Text(key), Figure{Value: info.Most}.Text(key)).
			Fix("check the number and its unit")
	}
	if info.whole && f.Value != math.Trunc(f.Value) {
		return f, diag.New("%s is not a whole number", f.Text(key))
	}
	return f, nil
}

var bandEnds = regexp.MustCompile(`^(.*?[^eE])\s*(?:-|–|−|—|\.\.+|to)\s*(.+)$`)

// ParseBand reads "1200-1600 nm", or one wavelength, for which a part is taken to hold within a nanometre.
func ParseBand(text string) (Figure, error) {
	ends := bandEnds.FindStringSubmatch(text)
	if ends == nil {
		centre, err := ParseFigure("", Wavelength, text)
		limits := KeyInfo[Band]
		return Figure{Value: max(limits.least, units.Round(centre.Value-1)), Upper: min(limits.Most, units.Round(centre.Value+1))}, err
	}
	_, symbol, err := units.Split(ends[2])
	if err != nil {
		return Figure{}, err
	}
	if _, own, _ := units.Split(ends[1]); own == "" {
		ends[1] += " " + symbol
	}
	lower, err := ParseFigure("", Wavelength, ends[1])
	if err != nil {
		return Figure{}, err
	}
	upper, err := ParseFigure("", Wavelength, ends[2])
	return Figure{Value: min(lower.Value, upper.Value), Upper: max(lower.Value, upper.Value)}, err
}

// Measurable figures can differ between the copies of a part.
var Measurable = []Key{Efficiency, Ratio, Squeezing, Antisqueezing, Detection, XVariance, NullifierVariance, Coefficient}
