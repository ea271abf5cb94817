package explore

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"benchgen/internal/builtdir"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

// Difference is what changes from one built folder to another. What is the same in both is left out, but for the results.
type Difference struct {
	Before string `json:"before"` // the folders
	After  string `json:"after"`

	Results []ResultChange `json:"results"`
	// Warnings are those of the design rules that only one of the benches has.
	Warnings []Change `json:"warnings"`
	// Spec and Parts have the keys of those files. Settings has those of the components and the controller.
	// A value that one folder lacks is empty.
	Spec     []Change `json:"spec"`
	Parts    []Change `json:"parts"`
	Settings []Change `json:"settings"`
	// Orders and Moves turn the first bench into the second. Each is nil if a folder lacks what it takes to tell.
	Orders []Order `json:"orders"`
	Moves  []Move  `json:"moves"`

	Notes []string `json:"notes"`

	measurements [2]bool // whether each is a measurement's bench
}

// ResultChange is one figure of both benches. A value that cannot be had is nil, and the standard error of an exact one is 0.
type ResultChange struct {
	Name     string   `json:"name"`
	Unit     string   `json:"unit"`
	Before   *float64 `json:"before"`
	BeforeSE float64  `json:"before_se"`
	After    *float64 `json:"after"`
	AfterSE  float64  `json:"after_se"`
	Trend    Trend    `json:"trend"`
}

// Trend says which way a figure has gone.
type Trend string

// The trends. Two estimates differ only beyond two standard errors of their difference.
const (
	Same        Trend = "same"
	WithinError Trend = "within sampling error"
	Higher      Trend = "higher"
	Lower       Trend = "lower"
	Unknown     Trend = "not known for both"
)

// Diff compares two built folders. It takes the results that they store, unless the options ask for shots or an input.
// A folder that stores none is simulated, and its other files are read.
func Diff(before, after string, opt Options) (*Difference, error) {
	if err := opt.check(); err != nil {
		return nil, err
	}
	d := &Difference{Before: before, After: after, Notes: []string{}}
	var both [2]*folder
	for i, dir := range []string{before, after} {
		bench, err := compile.Open(dir)
		if err != nil {
			return nil, err
		}
		if both[i], err = readFolder(dir, bench, opt); err != nil {
			return nil, err
		}
		d.Notes = append(d.Notes, both[i].notes...)
		if own, err := builtdir.OwnCalibration(dir); err == nil && own.Rehearsed() != nil {
			d.Notes = append(d.Notes, "The calibration of "+dir+", and with it the controller's gains, is SIMULATED in a rehearsal.")
		}
		opt.step(len(both))
	}
	a, b := both[0], both[1]
	d.Results, d.Warnings, d.Spec, d.Parts = resultChanges(a, b), warningChanges(a, b), changed(a.spec, b.spec), changed(a.parts, b.parts)
	d.measurements = [2]bool{a.figures.Measurement, b.figures.Measurement}
	d.Settings = settingChanges(a.Bench, b.Bench)
	if a.lines != nil && b.lines != nil {
		d.Orders = orders(a.lines, b.lines, d.Parts)
		if !sameGaps(a.lines, b.lines) {
			d.Notes = append(d.Notes, "The totals are not compared, as the orders differ in lines that have no price.")
		}
	}
	if a.layout != nil && b.layout != nil {
		d.Moves = moves(a.layout.Parts, b.layout.Parts)
	}
	if a.Netlist.Gate != b.Netlist.Gate || slices.ContainsFunc(d.Spec, func(c Change) bool { return c.Key == "strength" }) {
		d.Notes = append(d.Notes, "The benches may perform different gates; each one's noise and fidelity are against its own.")
	}
	if !reflect.DeepEqual(idsOf(a.Netlist), idsOf(b.Netlist)) {
		d.Notes = append(d.Notes, "The benches have different components, so one id need not stand for the same place in both.")
	}
	d.Notes = slices.Compact(d.Notes)
	return d, nil
}

// entry is a key with its value, as text.
type entry struct{ key, value string }

// changed keeps the order of the entries. It is empty if either list is nil.
func changed(before, after []entry) []Change {
	changes := []Change{}
	if before == nil || after == nil {
		return changes
	}
	was, is := map[string]string{}, map[string]string{}
	for _, e := range before {
		was[e.key] = e.value
	}
	for _, e := range after {
		is[e.key] = e.value
		if was[e.key] != e.value {
			changes = append(changes, Change{e.key, was[e.key], e.value})
		}
	}
	for _, e := range before {
		if _, kept := is[e.key]; !kept && e.value != "" {
			changes = append(changes, Change{e.key, e.value, ""})
		}
	}
	return changes
}

func warningChanges(a, b *folder) []Change {
	list := func(f *folder) (warnings []entry) {
		if f.Facts == nil {
			return nil
		}
		warnings = []entry{}
		for _, finding := range f.Findings {
			if finding.Severity == results.Warning && !slices.ContainsFunc(warnings, func(e entry) bool { return e.key == finding.Rule }) {
				warnings = append(warnings, entry{finding.Rule, finding.Message})
			}
		}
		return warnings
	}
	return slices.DeleteFunc(changed(list(a), list(b)), func(c Change) bool { return c.From != "" && c.To != "" })
}

// rateName is the heralding rate's in JSON.
const rateName = "Good shots"

func resultChanges(a, b *folder) (changes []ResultChange) {
	add := func(name, unit string, of func(*folder) (value, se *float64)) {
		c := ResultChange{Name: name, Unit: unit}
		var beforeSE, afterSE *float64
		c.Before, beforeSE = of(a)
		c.After, afterSE = of(b)
		c.BeforeSE, c.AfterSE = *cmp.Or(beforeSE, new(0.0)), *cmp.Or(afterSE, new(0.0))
		c.Trend = c.trend()
		if c.Before != nil || c.After != nil {
			changes = append(changes, c)
		}
	}
	for _, m := range []measure{noise, fidelity, advantage, wigner} {
		add(m.heading(), "", func(f *folder) (value, se *float64) { return m.of(&f.figures) })
	}
	for _, m := range circuitMeasures(true, &a.figures, &b.figures) {
		add(m.heading(), cmp.Or(a.figures.Circuit.Figure(string(m)), b.figures.Circuit.Figure(string(m))).Unit, func(f *folder) (value, se *float64) { return m.of(&f.figures) })
	}
	exact := func(name, unit string, of func(*folder) *float64) {
		add(name, unit, func(f *folder) (value, se *float64) { return of(f), nil })
	}
	exact(rateName, "Hz", func(f *folder) *float64 { return f.figures.GoodRateHz })
	exact("Squeezing at the source", "dB", func(f *folder) *float64 { return unlessZero(f.squeezingDB) })
	exact("Signal loss", "dB", func(f *folder) *float64 { return f.signalLossDB })
	exact("Typical loss", "dB", func(f *folder) *float64 { return f.loss.TypicalDB })
	exact("Worst loss", "dB", func(f *folder) *float64 { return f.loss.WorstDB })
	exact("Feedforward latency", "ns", func(f *folder) *float64 {
		if len(f.Program.Settings) == 0 {
			return nil
		}
		return unlessZero(f.Netlist.LatencyNS)
	})
	exact("Time bin", "ns", func(f *folder) *float64 { return unlessZero(f.Netlist.TickNS) })
	exact("Optical tables", "", func(f *folder) *float64 { return unlessZero(float64(cmp.Or(f.layout, &results.Layout{}).Tables)) })
	if !sameGaps(a.lines, b.lines) {
		return changes
	}
	currencies := costs(a.lines)
	maps.Copy(currencies, costs(b.lines))
	for _, currency := range slices.Sorted(maps.Keys(currencies)) {
		exact("Cost of the priced lines", currency, func(f *folder) *float64 { return unlessZero(costs(f.lines)[currency]) })
	}
	return changes
}

func unlessZero(value float64) *float64 {
	if value == 0 {
		return nil
	}
	return &value
}

func (c ResultChange) trend() Trend {
	const toldApart, rounding = 2, 1e-5 // files keep six decimals
	if c.Before == nil || c.After == nil {
		return Unknown
	}
	switch change := *c.After - *c.Before; {
	case math.Abs(change) <= rounding*math.Abs(*c.Before):
		return Same
	case math.Abs(change) <= toldApart*math.Hypot(c.BeforeSE, c.AfterSE):
		return WithinError
	case change > 0:
		return Higher
	}
	return Lower
}

// simulate gives a folder its figures anew. One that cannot be simulated has none, unless the user asked for that.
func (f *folder) simulate(bench *compile.Bench, opt Options) error {
	const work, fewestShots = 400_000, 200 // shots times components
	asked := opt.Shots > 0 || len(opt.Input) > 0
	shots := cmp.Or(opt.Shots, max(fewestShots, min(simulateShots, work/len(result.Of(bench).Flow().Components))))
	n, err := bench.Simulate(compile.SimulateOptions{Shots: shots, Input: opt.Input})
	switch {
	case err != nil && asked:
		return err
	case err != nil:
		f.note("stores no noise, and cannot be simulated; benchgen simulate says why")
		n = nil
	case !asked:
		f.note(fmt.Sprintf("stores no noise that can be compared, so it was simulated with %d shots", shots))
	}
	f.Noise = n
	return nil
}
