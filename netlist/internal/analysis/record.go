package analysis

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/netlist/results"
)

const vacuumVariance = 0.5

// Detector describes the homodynes at the outputs, which are no part of the bench.
type Detector struct {
	// ShotNoise is the variance of their readings of the vacuum, dark noise included. 0 is 1/2, for readings without a unit.
	ShotNoise float64
	// Efficiency is taken out of the figures. 0 is 1.
	Efficiency float64
}

// Bounds are the most by which each calibration may be off, as a share of its value. 0 is DefaultBound.
type Bounds struct{ Amplitude, ShotNoise, Efficiency float64 }

// DefaultBound is taken for a calibration whose error the lab does not state.
const DefaultBound = 0.05

// Options say how a record was taken. They may be left zero.
type Options struct {
	Detector
	Bounds Bounds
	// Photons is the brightness that the probes are taken to have if they fit it.
	Photons     float64
	Calibration *drive.Calibration
}

func (o Options) check() error {
	const widestBound = 0.5
	if !(o.Efficiency >= 0 && o.Efficiency <= 1 && o.ShotNoise >= 0 && o.ShotNoise <= math.MaxFloat32) {
		return diag.New("no detector has an efficiency of %g and a shot noise of %g", o.Efficiency, o.ShotNoise).
			Fix("give an efficiency above 0 and up to 1, and a positive variance")
	}
	for _, bound := range []float64{o.Bounds.Amplitude, o.Bounds.ShotNoise, o.Bounds.Efficiency} {
		if !(bound >= 0 && bound <= widestBound) {
			return diag.New("a calibration cannot be used that may be off by %g of its value", bound).Fix("give its error as a share up to %g, such as 0.01 for 1 %%", widestBound)
		}
	}
	return nil
}

// record holds the shots that have all their numbers, and that post-selection keeps.
type record struct {
	shots          int
	modes          [][]reading
	vacuum, bright []int // the shots in which every input is dark, and the others
	// photons is the mean photon number of the bright shots' inputs if they are drawn as unknown coherent states are, and else 0.
	photons    float64
	efficiency float64
	// centred leaves the outputs' constant offset out of the noise.
	centred bool
	// valuesOnly skips the errors of its estimates.
	valuesOnly bool

	// These count all heralded shots. The outcomes are those on vacuum input, and nil where they were not recorded.
	heralded int
	outcomes [][]float64
	findings []results.Finding
}

// reading is one mode in one shot. Its value is x along + p across, plus a detector's noise of the variance blur.
type reading struct {
	input                      complex128 // the mean of x + ip
	along, across, value, blur float64
	// gain is the size of the quadrature at the detector, and shift what the bench is meant to add to it there.
	gain, shift float64
}

// rated are the shots whose inputs the figures are for.
func (r *record) rated() []int {
	if r.photons > 0 {
		return r.bright
	}
	return r.vacuum
}

func (e *Experiment) readRecord(path string, opt Options) (*record, error) {
	headings := e.columns()
	s, err := openSheet(path, headings)
	if err != nil {
		return nil, err
	}
	columns, err := s.columns(headings)
	if err != nil {
		return nil, err
	}
	s.keepWholeRows(columns)
	r := &record{shots: len(s.rows), heralded: len(s.rows), efficiency: cmp.Or(opt.Efficiency, 1)}
	for k, own := range slices.Collect(slices.Chunk(columns, len(columnsOf(0)))) {
		if err := cmp.Or(checkAmplitude(own[0]), checkAmplitude(own[1])); err != nil {
			return nil, diag.Place(err, path, s.HeadingLine)
		}
		angles, values, err := s.homodyne(own[2], own[3], e.outputs[k], opt)
		if err != nil {
			return nil, err
		}
		readings := make([]reading, r.shots)
		for shot, row := range s.rows {
			readings[shot] = e.reading(k, complex(own[0].Values[row], own[1].Values[row]), angles[shot], values[shot], r.efficiency)
		}
		r.modes = append(r.modes, readings)
	}
	outcomes, err := s.outcomes(e.outcomes, opt.Calibration)
	if err != nil {
		return nil, err
	}
	r.sortShots()
	r.findings, r.photons = s.findings, r.brightness(opt.Photons)
	for _, values := range outcomes {
		r.outcomes = append(r.outcomes, recorded(values, r.vacuum))
	}
	if e.postselects() {
		kept, err := e.kept(outcomes)
		if err != nil {
			return nil, err
		}
		r.keep(kept)
	}
	return r, nil
}

func (e *Experiment) reading(mode int, alpha complex128, angle, value, efficiency float64) reading {
	image := e.images[mode]
	along, across, shift := read(image.ofX, angle), read(image.ofP, angle), read(image.shift, angle)
	gain := math.Hypot(along, across)
	return reading{
		input: math.Sqrt2 * alpha * cmplx.Conj(e.gate.Axes[mode]),
		along: along / gain, across: across / gain, value: (value/math.Sqrt(efficiency) - shift) / gain,
		blur: vacuumVariance * (1/efficiency - 1) / (gain * gain), gain: gain, shift: shift,
	}
}

func (r *record) sortShots() {
	r.vacuum, r.bright = nil, nil
	for shot := range r.shots {
		if slices.ContainsFunc(r.modes, func(mode []reading) bool { return mode[shot].input != 0 }) {
			r.bright = append(r.bright, shot)
		} else {
			r.vacuum = append(r.vacuum, shot)
		}
	}
}

func (r *record) keep(shots []int) {
	for _, readings := range r.modes {
		for i, shot := range shots {
			readings[i] = readings[shot]
		}
	}
	r.shots = len(shots)
	r.sortShots()
}

// recorded lists the numbers that a column, which may be nil, has for some shots.
func recorded(column []float64, shots []int) (values []float64) {
	if column == nil {
		return nil
	}
	for _, shot := range shots {
		if !math.IsNaN(column[shot]) {
			values = append(values, column[shot])
		}
	}
	return values
}

// recalibrated returns the record as it reads if each calibration is really so many times what was stated. Its estimates have no errors.
func (r *record) recalibrated(amplitude, shotNoise, efficiency float64) *record {
	changed := *r
	changed.valuesOnly = true
	changed.photons, changed.efficiency, changed.modes = r.photons*amplitude*amplitude, r.efficiency*efficiency, nil
	scale := 1 / math.Sqrt(shotNoise*efficiency)
	for _, readings := range r.modes {
		readings = slices.Clone(readings[:r.shots])
		for i := range readings {
			own := &readings[i]
			own.input *= complex(amplitude, 0)
			own.value = scale*own.value + (scale-1)*own.shift/own.gain
			own.blur = vacuumVariance * (1/changed.efficiency - 1) / (own.gain * own.gain)
		}
		changed.modes = append(changed.modes, readings)
	}
	return &changed
}
