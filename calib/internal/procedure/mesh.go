package procedure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/calib/internal/meshfit"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
)

const (
	// meshKey names the one job of a mesh, whose devices are fitted all together.
	meshKey = "mesh"
	// mostMeshDevices are those of 32 modes. Each sweep names every drive, so a run's files grow with the square of their number.
	mostMeshDevices = 1024
)

// asMesh is nil unless the bench only mixes its inputs, in devices that all have drives.
func (s *Session) asMesh() *meshfit.Mesh {
	return meshfit.New(s.Bench.Optics, func(node int) (low, high float64, driven bool) {
		e := s.Entry(s.angleKey(node))
		if e == nil || !e.Drivable() {
			return 0, 0, false
		}
		within, control := *e, s.Bench.Control(e.Key())
		within.Min, within.Max = control.Min, control.Max
		low, high = within.Reach()
		return low, high, true
	})
}

func (s *Session) mesh(m *meshfit.Mesh) error {
	s.Plan(meshKey)
	return s.Do(meshKey, func(effort int) (Outcome, string, error) {
		lab := &meshLab{Session: s, mesh: m, samples: effort}
		for _, d := range m.Devices {
			lab.laws = append(lab.laws, *s.Entry(s.angleKey(d.Node)))
		}
		if err := lab.suits(); err != nil {
			return "", "", err
		}
		if err := lab.readDark(); err != nil {
			return "", "", err
		}
		if s.Quick {
			return lab.check(uint64(effort))
		}
		found, err := m.Calibrate(lab, uint64(effort))
		if err != nil {
			return "", "", err
		}
		if !slices.Contains(found.Known, true) {
			return "", "", Leave("no power shows its phase shifters: wire each output's meter %s", station.Beat)
		}
		if err := lab.enter(found); err != nil {
			return "", "", err
		}
		lab.caution(found)
		return Entered, lab.describe(found), nil
	})
}

func (l *meshLab) suits() error {
	if count := len(l.mesh.Devices); count > mostMeshDevices {
		return Leave("it has %d devices, and the procedure takes at most %d: follow the checklist", count, mostMeshDevices)
	}
	if unwired := l.unwired(station.Power); len(unwired) > 0 {
		return Leave("it needs the power at every output, and %s is not wired", unwired[0])
	}
	for k, d := range l.mesh.Devices {
		if span := (d.High - d.Low) * l.laws[k].PhasePerSetting(); span < math.Pi*(1-1e-9) {
			return Leave("the limits of %s leave it less than half a fringe", l.laws[k].Key())
		}
	}
	return nil
}

func (l *meshLab) describe(found *meshfit.Result) string {
	measured, upTo := 0, ""
	for _, known := range found.Known {
		if known {
			measured++
		}
	}
	if !l.Referenced() {
		upTo = ", up to a phase at each input and output"
	}
	design := make([]float64, len(found.Devices))
	for k, d := range found.Devices {
		design[k] = (d.Design - found.Offset[k]) / found.Scale[k]
	}
	return fmt.Sprintf("%d of %d devices; the fit gives a matrix fidelity of %.5f%s (%.5f without its corrections), and predicts new readings to %.2g %% in amplitude",
		measured, len(found.Known), found.Fidelity(found.Settings, !l.Referenced()), upTo, found.Fidelity(design, !l.Referenced()), 100*found.Misfit)
}

// caution says what the fidelity rests on, and what holds it down.
func (l *meshLab) caution(found *meshfit.Result) {
	const worthNote = 2e-4
	l.Note("The fidelity takes the probes to be equally bright, and the meters to be equally sensitive.")
	if alike := found.WithEqualLosses(!l.Referenced()); alike > found.Fidelity(found.Settings, !l.Referenced())+worthNote {
		l.Note("If all paths lost alike, it would be %.5f. No setting makes up for unequal losses.", alike)
	}
	if count := found.Uncorrectable(); count > 0 {
		l.Note("The design leaves out the phase shifters of %d splitters, so the phases of their leaks stay. A mesh that is built with --shifters all has them.", count)
	}
	if l.Referenced() {
		return
	}
	var left []string
	for k, known := range found.Known {
		if !known {
			left = append(left, l.laws[k].Device)
		}
	}
	if left != nil {
		l.Note("No power shows %s, which only turn an input or an output. Wire each output's meter %s to measure them.", strings.Join(left, ", "), station.Beat)
	}
	if slices.ContainsFunc(found.Devices, func(d meshfit.Device) bool { return !d.Splits }) {
		l.Note("Powers cannot tell the matrix from its complex conjugate. Most phase shifters are taken to have their stated polarity, which leaves %d with the other.", found.Unsure)
	}
}

// enter gives each device that was measured its law, and the correction of its setting.
func (l *meshLab) enter(found *meshfit.Result) error {
	const digits = 8
	rounded := func(values ...float64) []float64 {
		for i := range values {
			values[i] = units.Significant(values[i], digits)
		}
		return values
	}
	var entries []drive.Entry
	entering := found.Entering()
	for k, d := range found.Devices {
		if !found.Known[k] {
			continue
		}
		e, scale, offset := l.laws[k], found.Scale[k], found.Offset[k]
		e.Zero, e.HalfPeriod = units.Significant(e.Zero-offset/(scale*e.Slope()), digits), units.Significant(e.HalfPeriod/math.Abs(scale), digits)
		e.Polarity, e.MaxAngle = int(math.Copysign(1, scale))*cmp.Or(e.Polarity, 1), 0
		e.HalfPeriodError, e.ZeroError, e.Source = 0, 0, nil
		e.Remeasured()
		correction := correctionTo(&e, d.Design, l.level(k, found.Settings[k]))
		e.Mesh = &drive.InMesh{Correction: &correction}
		if in, splits := entering[k]; splits {
			e.Mesh.Leaks = rounded(math.Sin(found.Bar[k]), math.Sin(found.Cross[k]))
			e.Mesh.Gains, e.Mesh.Phases = rounded(found.Gain[in[0]], found.Gain[in[1]]), rounded(found.Phase[in[0]], found.Phase[in[1]])
			e.BarExtinctionDB, e.CrossExtinctionDB = extinctionDB(e.Mesh.Leaks[0]), extinctionDB(e.Mesh.Leaks[1])
		}
		if err := e.Valid(); err != nil {
			return fmt.Errorf("%s: %w", e.Key(), err)
		}
		entries = append(entries, e)
	}
	for _, e := range entries {
		l.Enter(e)
	}
	return nil
}

// correctionTo leads from the design's setting to the very drive that was checked. It has a whole turn in it only where it must.
func correctionTo(e *drive.Entry, design, level float64) float64 {
	const rounding = 1e-6
	correction := e.Setting(level) - design
	least := math.Remainder(correction, 2*math.Pi)
	if command, err := e.Command(design + least); err == nil && math.Abs(command.Drive-level) < rounding*(e.Max-e.Min) {
		return least
	}
	return correction
}

// extinctionDB goes no further than a fit of powers can tell.
func extinctionDB(leak float64) float64 {
	const most, digits = 50, 3
	return units.Significant(min(most, units.ToDB(leak*leak)), digits)
}

// check takes up the stored fit, in which the present laws are right, and renews the entries if their drives have fallen behind.
func (l *meshLab) check(seed uint64) (Outcome, string, error) {
	const leastGain = 5e-5 // in fidelity
	model, known := l.mesh.NewModel(), make([]bool, len(l.laws))
	present, entering := make([]float64, len(l.laws)), l.mesh.Entering()
	for k, d := range l.mesh.Devices {
		e := &l.laws[k]
		known[k], present[k] = e.Mesh != nil, e.Corrected(d.Design)
		if command, err := e.Command(present[k]); err == nil {
			present[k] = e.Setting(command.Drive)
		}
		in, splits := entering[k]
		if !splits {
			continue
		}
		if e.Mesh == nil || e.Mesh.Leaks == nil || e.IsStale() {
			return "", "", Leave("%s has not been fitted within this mesh: run the whole procedure", e.Key())
		}
		model.Bar[k], model.Cross[k] = math.Asin(e.Mesh.Leaks[0]), math.Asin(e.Mesh.Leaks[1])
		for port, beam := range in {
			model.Gain[beam], model.Phase[beam] = e.Mesh.Gains[port], e.Mesh.Phases[port]
		}
	}
	found, err := model.Renew(l, seed, known)
	if err != nil {
		return "", "", fmt.Errorf("%w; if that stays so, run the whole procedure", err)
	}
	was, is := found.Fidelity(present, !l.Referenced()), found.Fidelity(found.Settings, !l.Referenced())
	if is-was < leastGain && !l.Calibration.Uncorrected() {
		return Steady, fmt.Sprintf("the fit gives a matrix fidelity of %.5f", was), nil
	}
	if err := l.enter(found); err != nil {
		return "", "", err
	}
	most := 0
	for k, offset := range found.Offset {
		if known[k] && math.Abs(offset) > math.Abs(found.Offset[most]) {
			most = k
		}
	}
	return Moved, fmt.Sprintf("the matrix fidelity was %.5f, and %s has moved most, by %.2g rad; renewed: %s",
		was, l.laws[most].Device, found.Offset[most], l.describe(found)), nil
}
