package pyrpl

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

// The stock firmware of pyrpl 0.9.9.1, on a STEMlab 125-14.
const (
	clockHz      = 125e6
	ports        = 2
	traceSamples = 1 << 14
	mostGainHz   = 38e3 // of an integrator
	// ditherV is the amplitude at a slow output, which spans 0 to 1.8 V, for the generator's ditherShare of its range.
	ditherV, ditherShare = 0.9 * ditherShare, 0.9
)

const (
	digits    = 6
	hzPerMHz  = 1e6
	secondsUS = 1e-6
)

// servo is one lock on its board, as the script reads it. Its volts are those at the board's input, with the gate fully open.
type servo struct {
	Name  string `json:"name"`
	Holds string `json:"holds"`
	Kind  string `json:"kind"`
	Step  int    `json:"step"`
	// Group names the first of the locks that are closed together.
	Group   string `json:"group"`
	Channel int    `json:"channel"`
	Board   int    `json:"board"`
	Port    int    `json:"port"`
	IQ      string `json:"iq"`
	PID     string `json:"pid"`

	GateGain   float64 `json:"gate_gain"`
	DitherGain float64 `json:"dither_gain,omitzero"`

	BeatHz          float64  `json:"beat_hz"`
	DemodulationDeg float64  `json:"demodulation_deg"`
	AtLevel         bool     `json:"at_level"`
	LevelV          float64  `json:"level_v"`
	SlopeV          float64  `json:"slope_v"` // for a radian
	RadiansPerVolt  float64  `json:"radians_per_volt"`
	Fringe          fringe   `json:"fringe"`
	Witness         *witness `json:"witness"`
	Finesse         float64  `json:"finesse,omitzero"`
	DipWidths       float64  `json:"dip_widths"`

	boardDeg float64
	// quadratureFactor is twice the demodulator's gain.
	quadratureFactor float64
}

// fringe has the real and imaginary parts of the mean, the forward and the backward term.
type fringe [3][2]float64

type witness struct {
	BeatHz   float64 `json:"beat_hz"`
	Harmonic int     `json:"harmonic"`
	Fringe   fringe  `json:"fringe"`
}

func inVolts(f result.Fringe, voltsPerNW float64) (scaled fringe) {
	for i, term := range []result.Phasor{f.Mean, f.Forward, f.Backward} {
		scaled[i] = [2]float64{units.Significant(voltsPerNW*term.Re, digits), units.Significant(voltsPerNW*term.Im, digits)}
	}
	return scaled
}

// rack holds what all the locks' boards share.
type rack struct {
	bench             *result.Bench
	hardware          *parts.Hardware
	windowUS, cycleUS float64
	// servoHz is the servos' bandwidth with the gate fully open, and filterHz the corner of each of the two low-passes before them.
	servoHz, filterHz float64
}

func newRack(b *result.Bench, h *parts.Hardware) *rack {
	const filterMargin = 4 // the two stages then lag by 28 degrees at most
	r := &rack{bench: b, hardware: h, windowUS: b.Locks.TrackUS(), cycleUS: b.Locks.Cycle[len(b.Locks.Cycle)-1].EndUS}
	r.servoHz = units.Significant(result.ServoHz(r.windowUS, hzPerMHz*h.Catalogue.Part(parts.Piezo).Value(parts.Bandwidth)), digits)
	// A stage moves by a power of two of its error in each cycle of the clock.
	share := math.Exp2(math.Ceil(math.Log2(2 * math.Pi * filterMargin * r.servoHz / clockHz)))
	r.filterHz = units.Significant(-math.Log1p(-share)*clockHz/(2*math.Pi), 9)
	return r
}

// detectorVolts is what a lock's detector gives for a nW.
func (r *rack) detectorVolts(l *result.Lock) float64 {
	const wattsPerNW, nWPerMW = 1e-9, 1e6
	switch l.Sensor {
	case result.SenseSum:
		return r.bench.Light.SumGain * r.hardware.Responsivity() * wattsPerNW
	case result.SenseDifference:
		return r.bench.Light.LockGain * r.hardware.Responsivity() * wattsPerNW
	default:
		saturationNW := nWPerMW * r.hardware.Catalogue.Part(parts.LockDetector).Value(parts.Saturation)
		return units.FromDB(l.AttenuatorDB) * parts.LockDetectorVolts / saturationNW
	}
}

func (r *rack) servo(index, channel int) *servo {
	const nmPerMM, spanV = 1e6, 2
	l := &r.bench.Locks.Locks[index]
	s := &servo{
		Name: result.LockName(index), Holds: l.Component + ", " + l.Holds, Kind: "phase", Step: l.Step, Group: result.LockName(index),
		Channel: channel, Board: (channel-1)/ports + 1, Port: (channel-1)%ports + 1,
		GateGain: parts.GateGain(r.detectorVolts(l) * l.CrestNW), BeatHz: hzPerMHz * l.BeatMHz, DemodulationDeg: l.DemodDeg, AtLevel: l.AtLevel(),
		boardDeg: l.BoardDeg,
	}
	wavelengthNM, volts := r.hardware.WavelengthNM, s.GateGain*r.detectorVolts(l)
	if l.Sensor == result.SenseSource { // its piezo moves the pump
		wavelengthNM /= 2
	}
	s.RadiansPerVolt = units.Significant(2*math.Pi*r.hardware.PiezoStrokeMM()*nmPerMM/wavelengthNM/spanV, digits)
	s.LevelV, s.SlopeV, s.Fringe = units.Significant(volts*l.LevelNW, digits), units.Significant(volts*l.SlopeNW, digits), inVolts(l.Fringe, volts)
	if w := l.Witness; w != nil {
		s.Witness = &witness{hzPerMHz * w.BeatMHz, w.Harmonic, inVolts(w.Fringe, volts)}
	}
	ownNW := cmplx.Abs(l.Fringe.Mean.Complex()) + cmplx.Abs(l.Fringe.Forward.Complex()) + cmplx.Abs(l.Fringe.Backward.Complex())
	ownV := volts * max(ownNW, math.Abs(l.SlopeNW))
	switch {
	case l.Sensor.Dithered():
		ownV = s.dither(l, volts*l.CrestNW)
	case l.Mix != nil:
		s.Kind, s.Group = "loop", result.LockName(l.Mix[0].Lock)
	}
	if s.BeatHz > 0 {
		s.IQ, s.quadratureFactor = fmt.Sprint("iq", s.Port-1), r.quadratureFactor(ownV, volts*l.CrowdingNW)
	}
	return s
}

// dither sets a cavity's lock up for a dip of half the light, and returns the most that its beat gives. The script measures the true dip.
func (s *servo) dither(l *result.Lock, brightV float64) (beatV float64) {
	const ofWidth, depth = 0.08, 0.5
	widthRadians := 2 * math.Pi / l.Finesse
	s.Kind, s.Finesse, s.DipWidths = "cavity", l.Finesse, units.Significant(l.DipMHz/l.LinewidthMHz, digits)
	s.DitherGain = units.Significant(ofWidth*widthRadians/s.RadiansPerVolt/ditherV, 2)
	s.SlopeV = units.Significant(8*depth*brightV*ofWidth/widthRadians, digits) // the curvature of a Lorentzian
	s.LevelV = units.Significant(-s.SlopeV*s.DipWidths*widthRadians, digits)
	return s.SlopeV * widthRadians / 4
}

// quadratureFactor is the most that lets the demodulator's output hold its own beat, and what its filter leaves of the others.
func (r *rack) quadratureFactor(ownV, crowdingV float64) float64 {
	const mostV, mostFactor = 0.5, 1 << 12
	corner := r.filterHz / (hzPerMHz * r.bench.Locks.SpacingMHz)
	return max(1, min(mostFactor, math.Floor(2*mostV/(ownV+corner*corner*crowdingV))))
}

// amplification leads from the board's input to the servo's.
func (s *servo) amplification() float64 { return cmp.Or(s.quadratureFactor/2, 1) }

// gainHz is that of the integrator, whose sign opposes the slope.
func (r *rack) gainHz(s *servo) float64 {
	return units.Significant(-r.servoHz/(s.amplification()*s.SlopeV*s.RadiansPerVolt), digits)
}

// unmixedRate is how fast a loop's locks settle when each follows its own signal alone, as a share of a single lock's rate.
// They are unstable if it is not positive. The boards have no way to add each other's signals.
func unmixedRate(plan *result.LockPlan, mix []result.LockWeight) float64 {
	weights := mat.NewDense(len(mix), len(mix), nil)
	for i, member := range mix {
		for j, term := range plan.Locks[member.Lock].Mix {
			weights.Set(i, j, term.RadPerNW*plan.Locks[term.Lock].SlopeNW)
		}
	}
	var modes mat.Eigen
	if !modes.Factorize(weights, mat.EigenNone) {
		return 0
	}
	slowest := math.Inf(1)
	for _, value := range modes.Values(nil) { // the weights are the inverse of the slopes
		slowest = min(slowest, real(1/value))
	}
	return slowest
}
