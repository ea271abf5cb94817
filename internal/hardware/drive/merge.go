package drive

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
)

// Merge returns a design's nominal calibration with all that the earlier one had measured or edited.
// Their values never change, but those that are stale are flagged. Entries that the design no longer has come last, flagged.
func Merge(nominal, earlier *Calibration) *Calibration {
	merged := &Calibration{Design: nominal.Design, Entries: slices.Clone(nominal.Entries)}
	index := merged.ByKey()
	var absent []Entry
	for _, kept := range earlier.Entries {
		if kept.Status == Nominal {
			continue
		}
		fresh := index[kept.Key()]
		if fresh == nil || fresh.Kind != kept.Kind || fresh.Status != Nominal {
			kept.Flag, kept.Stale, kept.Needs = Absent, "", nil
			absent = append(absent, kept)
			continue
		}
		kept.review(fresh)
		kept.Needs = fresh.Needs
		*fresh = kept
	}
	merged.Entries = append(merged.Entries, absent...)
	merged.dropCorrections(earlier)
	for _, f := range earlier.Figures {
		f.Design = cmp.Or(f.Design, earlier.Design, nominal.Design)
		merged.Figures = append(merged.Figures, f)
	}
	return merged
}

// AllNominal reports whether nothing has been measured or entered.
func (c *Calibration) AllNominal() bool {
	return len(c.Figures) == 0 && !slices.ContainsFunc(c.Entries, func(e Entry) bool { return e.Status != Nominal })
}

// AsBuilt makes a nominal calibration that was worked out afresh agree with the one that the design was built with,
// in its nominal entries and in the needs, which came from simulated shots.
func (c *Calibration) AsBuilt(built *Calibration) {
	earlier := built.ByKey()
	for _, e := range c.Active() {
		switch old := earlier[e.Key()]; {
		case old == nil || old.Kind != e.Kind:
		case old.Status == Nominal:
			part, driver := e.Part, e.Driver
			*e = *old
			e.Part, e.Driver = part, driver
		default:
			e.Needs = old.Needs
		}
	}
	c.keepSizedAndOutputs(built)
	// A bench from before bias ports were calibrated has no channels for them.
	if !slices.ContainsFunc(built.Entries, func(e Entry) bool { return e.IsBias() }) {
		c.Entries = slices.DeleteFunc(c.Entries, func(e Entry) bool { return e.IsBias() })
	}
}

// keepSizedAndOutputs takes over what the parts alone cannot tell: how the beams were sized, and which outputs have a homodyne.
func (c *Calibration) keepSizedAndOutputs(built *Calibration) {
	fresh, earlier := c.ByKey(), built.ByKey()
	var outputs []Entry
	carved := map[string]bool{}
	for _, old := range built.Active() {
		e := fresh[old.Key()]
		switch {
		case e == nil && old.OfOutput():
			outputs = append(outputs, *old)
			outputs[len(outputs)-1].Status = Nominal
		case e != nil && strings.Contains(old.Part, sizedFor):
			e.Part, e.Driver = old.Part, old.Driver
			carved[old.Key()+BiasSuffix] = earlier[old.Key()+BiasSuffix] == nil
		}
	}
	c.Entries = append(slices.DeleteFunc(c.Entries, func(e Entry) bool { return carved[e.Key()] }), outputs...)
}

// The digests are part of the format: a change to these lists would make every stored entry look edited.
func (e *Entry) rangeDigest() string { return digest(e.Unit, e.Min, e.Max, e.DACBits) }

func (e *Entry) valuesDigest() string {
	span := e.rangeDigest()
	if e.MaxAngle != 0 {
		span = digest(span, e.MaxAngle)
	}
	return digest(span, e.Note, e.Law, e.HalfPeriod, e.Zero, e.Polarity, e.Heating, e.Hysteresis,
		e.BarExtinctionDB, e.CrossExtinctionDB, e.Gain, e.ClearanceDB, e.Efficiency, e.PumpScale, e.Jitter, e.Source == nil)
}

func digest(values ...any) string {
	for i, value := range values {
		if value == any(0.0) {
			values[i] = 0.0 // -0 is not written to the file
		}
	}
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE(fmt.Appendln(nil, values...)))
}
