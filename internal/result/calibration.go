package result

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
)

// Calibration says how to drive each device, and what the design asks of it.
type Calibration struct {
	*drive.Calibration `stored:"Calibration"`
	Uses               []drive.Use `stored:"Uses"`
	// File is the text of calibration.toml, once the folder's earlier calibration is taken in.
	File []byte `stored:"File"`
}

// Held is the calibration itself; nil for a bench that has none.
func (c *Calibration) Held() *drive.Calibration {
	if c == nil {
		return nil
	}
	return c.Calibration
}

// Facts says how much is measured.
func (c *Calibration) Facts() []Fact {
	counts, active, stale := map[drive.Status]int{}, c.Active(), 0
	for _, e := range active {
		if e.IsStale() {
			stale++
		} else {
			counts[e.Status]++
		}
	}
	text := fmt.Sprintf("%d of %d entries measured", counts[drive.Measured], len(active))
	if counts[drive.Edited] > 0 {
		text += fmt.Sprintf(", %d edited", counts[drive.Edited])
	}
	if counts[drive.Simulated] > 0 {
		text += fmt.Sprintf(", %d SIMULATED in a rehearsal", counts[drive.Simulated])
	}
	if stale > 0 {
		text += fmt.Sprintf(", %d stale", stale)
	}
	if counts[drive.Nominal] > 0 {
		text += "; the rest are nominal (see calibration/checklist.md)"
	}
	return []Fact{{Name: "Calibration", Value: text}}
}

// staleRemedies say, for each flag, how to mend a stale entry or accept it.
var staleRemedies = map[drive.Flag]string{
	drive.Moved:    "measure again; or, if the same device serves in the same light, delete the entry's role and wavelength_nm",
	drive.Replaced: "build with the parts that are on the bench, or measure again; or, if it is the same device, delete the entry's part",
	drive.Redriven: "build with the parts that are on the bench; or set the entry's min, max and dac_bits to what its driver gives, and delete its driver",
}

// Findings says what is amiss with the entries. The design rules cover the reach of the nominal ones.
func (c *Calibration) Findings() []Finding {
	var warnings, notes findingGroups
	for i := range c.Entries {
		e := &c.Entries[i]
		if e.IsStale() {
			warnings.add(e, "calibration-"+string(e.Flag), "stale, and still used: "+e.Stale, staleRemedies[e.Flag])
		}
		if e.IgnoresSine() && e.Flag != drive.Absent {
			warnings.add(e, "calibration-linear", drive.LinearWarning,
				`build the bench again, which adds the bias channels, and sweep the whole drive range; or give the entry law = "sine" and its half_period`)
		}
		if fault := e.Misread(); fault != "" {
			warnings.add(e, "calibration-misread", fault, "enter its sweep again with benchgen calib update")
		}
		if e.Status == drive.Nominal {
			continue
		}
		survey := e.Survey()
		if survey.Unreachable != nil && e.Quantity == drive.Pump {
			warnings.add(e, "calibration-reach", "no pump gives the design's squeezing, so the fixed drives have the one that squeezes most",
				"benchgen simulate shows what that costs; less loss in the squeezer, or less jitter in its lock, gives more")
		} else if survey.Unreachable != nil {
			warnings.add(e, "calibration-reach", "the measured drive range does not reach every setting that the design needs",
				"use a wider driver and state it in the entry's min and max, or move the bias point")
		}
		if e.Flag == drive.Absent {
			notes.add(e, "calibration-absent", "no longer on the bench; the calibration is kept, but not used",
				"if the device has a new id, give its entry that id and run benchgen calib update")
		}
		if survey.Extrapolated {
			notes.add(e, "calibration-extrapolated", "needed drives lie well outside the sweep", "sweep over the whole drive range")
		}
		if survey.Leaks {
			notes.add(e, "calibration-extinction", "finite extinction puts needed transmittances near 0 or 1 out of reach",
				"calibration/devices.csv gives the limits; better balanced couplers widen them")
		}
	}
	var rehearsed []Finding
	if keys := c.Rehearsed(); keys != nil {
		rehearsed = []Finding{{Severity: Warning, Rule: "calibration-simulated", Message: someOf(keys) + ": " + drive.SimulatedWarning, Remedy: drive.SimulatedRemedy}}
	}
	if c.Uncorrected() {
		rehearsed = append(rehearsed, Finding{Severity: Warning, Rule: "calibration-uncorrected",
			Message: "the mesh's corrections were for another matrix, and are dropped", Remedy: "run calibrate.py --quick, which finds them for this one"})
	}
	return slices.Concat(rehearsed, warnings.findings(Warning), notes.findings(Note))
}

// findingGroups gathers the entries of which the same is said.
type findingGroups []findingGroup

type findingGroup struct {
	Finding
	keys []string
}

func (groups *findingGroups) add(e *drive.Entry, rule, message, remedy string) {
	i := slices.IndexFunc(*groups, func(g findingGroup) bool { return g.Message == message })
	if i < 0 {
		i, *groups = len(*groups), append(*groups, findingGroup{Finding: Finding{Rule: rule, Message: message, Remedy: remedy}})
	}
	g := &(*groups)[i]
	g.Components, g.keys = append(g.Components, e.Device), append(g.keys, e.Key())
}

func (groups findingGroups) findings(severity Severity) (found []Finding) {
	for _, g := range groups {
		g.Severity, g.Message, g.Components = severity, someOf(g.keys)+": "+g.Message, slices.Compact(g.Components)
		found = append(found, g.Finding)
	}
	return found
}

func someOf(keys []string) string {
	const most = 6
	if len(keys) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(keys[:most], ", "), len(keys)-most)
	}
	return strings.Join(keys, ", ")
}

// HeldByLock lists, by their keys, the homodynes' angles that never change. Such a detector has no modulator and no channel:
// its lock's set point holds the angle, so there is no drive to list.
func (c *Calibration) HeldByLock() map[string]bool {
	index, first, held := c.ByKey(), map[string]float64{}, map[string]bool{}
	for _, use := range c.Uses {
		key := use.Key()
		if e := index[key]; e == nil || !e.Kind.Is(components.ReadsQuadrature) || !e.IsAngle() {
			continue
		}
		if _, seen := first[key]; !seen {
			first[key], held[key] = use.Setting, true
		}
		held[key] = held[key] && !use.Driven && use.Setting == first[key]
	}
	return held
}

// EachCurve visits those of the devices that have a drive.
func (c *Calibration) EachCurve(visit func(e *drive.Entry, steps []drive.Step)) {
	held := c.HeldByLock()
	c.Calibration.EachCurve(func(e *drive.Entry, steps []drive.Step) {
		if !held[e.Key()] {
			visit(e, steps)
		}
	})
}

// ShotSamples is how many samples of shot noise make the tightest tolerance of a homodyne's gain three standard errors.
func (c *Calibration) ShotSamples(tolerances *Tolerances) int {
	const fewest, standardErrors, step = 5000, 3, 1000
	samples := float64(fewest)
	for _, e := range c.Active() {
		if e.Quantity != drive.Reading {
			continue
		}
		for _, t := range tolerances.Tightest(e.Kind, e.Device) {
			if t.Quantity == Gain {
				allowed := t.Value / 100 / standardErrors
				samples = max(samples, 1/(2*allowed*allowed))
			}
		}
	}
	return step * int(math.Ceil(samples/step))
}
