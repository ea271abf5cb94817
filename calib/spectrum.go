package calib

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/interp"

	"benchgen/calib/internal/columns"
	"benchgen/calib/internal/fit"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/pulse"
	"benchgen/internal/input/table"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/units"
	"benchgen/internal/limits"
	"benchgen/netlist"
)

const (
	fewestBins = 4
	bandRemedy = `give the pulses' length with --pulse, such as "100 ns", or the band that counts with --band, such as "1 to 10 MHz"`
)

// spectrum is noise powers against frequencies in MHz, row by row.
type spectrum struct {
	*sweep
	frequency, noise *table.Column
}

// fitSpectrum finds a detector's clearance, which falls with the frequency, where the bench's light lies.
func (f *Fit) fitSpectrum(s *sweep, opts Options) error {
	dark, err := s.referenceColumn(cmp.Or(opts.Dark, opts.Y2), columns.Dark)
	if err != nil {
		return err
	}
	frequency := columns.Frequency(s.Table)
	opts.X, opts.Y2 = positionOf(frequency), ""
	if f.choice, err = s.chooseAmong(opts, columns.Curve, func(c *table.Column) bool { return c == dark || columns.IsError(c) }); err != nil {
		return err
	}
	bins, err := f.readBins(spectrum{s, frequency, f.choice.Y}, dark, opts)
	if err != nil {
		return err
	}
	clearance, err := f.clearanceInBand(bins, opts)
	if err != nil {
		return err
	}
	f.trace, f.xLabel, f.yLabel, f.enter = &clearance.Trace, "Frequency (MHz)", "Clearance (dB)", f.enterDetector
	if err := f.addClearanceDB(clearance.DB); err != nil {
		return err
	}
	low, high := swept(clearance.Points)
	f.add("band_from", fit.Estimate{Value: low}, "MHz")
	f.add("band_to", fit.Estimate{Value: high}, "MHz")
	return nil
}

func (f *Fit) clearanceInBand(bins []fit.Bin, opts Options) (*fit.Clearance, error) {
	windowNS, _ := opts.pulse() // both have been checked
	low, high, _ := opts.band()
	if opts.Band != "" {
		within := slices.DeleteFunc(slices.Clone(bins), func(b fit.Bin) bool { return b.Frequency < low || b.Frequency > high })
		if len(within) < fewestBins || high > 1.05*bins[len(bins)-1].Frequency {
			return nil, diag.New("the spectrum, from %s, does not cover the band %s with %d readings or more", spanOf(bins), opts.Band, fewestBins).Fix("record it over that band")
		}
		return fit.NewBandClearance(within), nil
	}
	if windowNS > 0 {
		return clearanceOfPulse(bins, windowNS)
	}
	if own := benchPulseNS(f.benchDir); own > 0 {
		f.warn("the spectra are weighted for the bench's pulses of %.4g ns: enter them again if those change", own)
		return clearanceOfPulse(bins, own)
	}
	plateau := fit.Plateau(bins)
	if len(plateau) < fewestBins {
		return nil, diag.New("the clearance changes over the whole spectrum").Fix(bandRemedy)
	}
	if len(plateau) < len(bins) {
		f.warn("the clearance is that from %s, where it is highest; it is lower elsewhere in the spectrum: %s", spanOf(plateau), bandRemedy)
		f.unfit = diag.New("the clearance depends on the frequency, and is level only from %s", spanOf(plateau)).Fix(bandRemedy)
	}
	return fit.NewBandClearance(plateau), nil
}

// clearanceOfPulse weighs the bins as the integral over a pulse does.
func clearanceOfPulse(bins []fit.Bin, windowNS float64) (*fit.Clearance, error) {
	const leastCovered, lobes, nsPerMicrosecond = 0.9, 3.5, 1e3
	reach := lobes * nsPerMicrosecond / windowNS // all but 0.04 % of the pulse lies below it
	within := slices.DeleteFunc(slices.Clone(bins), func(b fit.Bin) bool { return b.Frequency > reach })
	weights, covered, inLobe := make([]float64, len(within)), 0.0, 0
	for i, b := range within {
		width := (within[min(i+1, len(within)-1)].Frequency - within[max(i-1, 0)].Frequency) / 2
		weights[i] = width * pulse.Density(b.Frequency, windowNS)
		covered += weights[i]
		if b.Frequency*windowNS < 1.5*nsPerMicrosecond {
			inLobe++
		}
	}
	if covered < leastCovered || inLobe < fewestBins {
		return nil, diag.New("the spectrum, from %s, misses much of pulses of %.4g ns, or has too few readings where they lie", spanOf(bins), windowNS).
			Fix("record it from near 0 to %s, or name a band with --band", units.Readable(reach/2, "MHz"))
	}
	return fit.NewWeightedClearance(within, weights), nil
}

// benchPulseNS is the length of a built bench's pulses, or 0 if its folder does not tell.
func benchPulseNS(dir string) float64 { return benchNetlist(dir).Latency.Window }

// benchNetlist is empty where the folder has none that can be read.
func benchNetlist(dir string) *netlist.Netlist {
	if dir == "" {
		return &netlist.Netlist{}
	}
	path := filepath.Join(dir, "netlist.toml")
	data, err := textio.ReadFile(path, limits.StoredBytes)
	if err != nil {
		return &netlist.Netlist{}
	}
	n, err := netlist.Parse(path, string(data))
	if err != nil {
		return &netlist.Netlist{}
	}
	return n
}

func spanOf(bins []fit.Bin) string {
	return units.Readable(bins[0].Frequency, "MHz") + " to " + units.Readable(bins[len(bins)-1].Frequency, "MHz")
}

// readBins pairs the shot noise with the dark noise, in the order of the frequencies.
func (f *Fit) readBins(shot spectrum, darkColumn *table.Column, opts Options) (bins []fit.Bin, err error) {
	frequencies, err := shot.megahertz()
	if err != nil {
		return nil, err
	}
	dark, err := f.darkSpectrum(shot, frequencies, darkColumn, opts)
	if err != nil {
		return nil, err
	}
	exponent, err := powerLaw(shot.noise)
	if err != nil {
		return nil, err
	}
	levels, _ := shot.noise.Linear()
	for row, line := range shot.Lines {
		if frequencies[row] >= 0 && levels[row] > 0 && dark[row] > 0 {
			bins = append(bins, fit.Bin{Frequency: frequencies[row], Shot: math.Pow(levels[row], exponent), Dark: math.Pow(dark[row], exponent), Line: line})
		}
	}
	if len(bins) < fewestBins {
		return nil, diag.New("the spectra of the shot noise and the dark noise share only %d readings above 0", len(bins)).Fix("record both over one span, and give their unit if it is dBm")
	}
	slices.SortStableFunc(bins, func(a, b fit.Bin) int { return cmp.Compare(a.Frequency, b.Frequency) })
	return bins, nil
}

// powerLaw is the exponent that makes a power of a column's linear values.
func powerLaw(c *table.Column) (float64, error) {
	switch unit := strings.ToLower(c.Unit); {
	case c.IsLevel(), isVariance(c), columns.Base(c) == "W":
		return 1, nil
	case columns.Base(c) == "V", strings.Contains(unit, "√"), strings.Contains(unit, "rthz"):
		return 2, nil
	}
	return 0, diag.New("it is not clear whether %s is a power, an amplitude or a level", table.List([]*table.Column{c})).Fix("give its unit with --y-unit, such as dBm, V^2 or V")
}

func (s spectrum) megahertz() ([]float64, error) {
	perUnit, known := columns.Megahertz(s.frequency)
	if !known {
		return nil, diag.New("the unit of %s is unknown", table.List([]*table.Column{s.frequency})).At(s.File, 0).Fix("put it in the heading, or give it with --x-unit")
	}
	values := make([]float64, len(s.Lines))
	for i, v := range s.frequency.Values {
		values[i] = units.Round(v * perUnit)
	}
	return values, nil
}

// darkSpectrum is the dark noise at each frequency, in the shot noise's linear unit. It is NaN where it was not measured.
func (f *Fit) darkSpectrum(shot spectrum, frequencies []float64, column *table.Column, opts Options) ([]float64, error) {
	if namesFile(opts.Dark) {
		s, err := readSweep(opts.Dark, opts)
		if err != nil {
			return nil, err
		}
		if frequency := columns.Frequency(s.Table); frequency != nil {
			c, err := s.choose(Options{X: positionOf(frequency), Y: opts.Y, XUnit: opts.XUnit, YUnit: opts.YUnit}, columns.Curve)
			if err != nil {
				return nil, err
			}
			f.files = append(f.files, s.source)
			return spectrum{s, frequency, c.Y}.at(frequencies, shot.noise)
		}
	}
	dark, err := f.readReference(shot.sweep, column, opts.Dark, opts)
	if err != nil {
		return nil, err
	} else if dark == nil {
		return nil, errNoDark(shot.noise)
	}
	return dark.values, nil
}

// at interpolates the noise at other frequencies, in the unit of like.
func (s spectrum) at(frequencies []float64, like *table.Column) ([]float64, error) {
	own, err := s.megahertz()
	if err != nil {
		return nil, err
	}
	s.noise.Unit = cmp.Or(s.noise.Unit, like.Unit)
	levels, err := valuesLike(s.noise, like)
	if err != nil {
		return nil, err
	}
	points := s.points(own, levels)
	slices.SortStableFunc(points, func(a, b fit.Point) int { return cmp.Compare(a.X, b.X) })
	var x, y []float64
	for _, p := range slices.CompactFunc(points, func(a, b fit.Point) bool { return a.X == b.X }) {
		x, y = append(x, p.X), append(y, p.Y)
	}
	values := slices.Repeat([]float64{math.NaN()}, len(frequencies))
	var line interp.PiecewiseLinear
	if len(x) < 2 {
		return values, nil
	}
	if err := line.Fit(x, y); err != nil {
		return nil, err
	}
	for i, frequency := range frequencies {
		if frequency >= x[0] && frequency <= x[len(x)-1] {
			values[i] = line.Predict(frequency)
		}
	}
	return values, nil
}
