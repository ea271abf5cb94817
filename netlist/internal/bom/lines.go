package bom

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// openPort is listed, like a path through the air, so that the BOM accounts for every component.
const openPort = parts.Role(components.Vacuum)

func (it item) free() bool { return it.role == openPort || it.role == parts.FreeSpace }

// withoutSpares are too dear to keep in a drawer.
var withoutSpares = []parts.Role{
	parts.Laser, parts.Amplifier, parts.Doubler, parts.Squeezer, parts.Ancilla, parts.Table, parts.Counter, parts.Cryostat, parts.HeraldFilter,
	parts.Modulator, parts.FeedModulator, parts.AmplitudeModulator, parts.Driver, parts.Controller, parts.BiasSource, parts.Lock, parts.LockGate, parts.ProbeShifter, parts.Shutter,
	parts.Carver, parts.LeakCanceller, parts.Stretcher, parts.MasterClock, parts.Sequencer, parts.Recorder, parts.FanOut, parts.Computer,
	parts.Isolator, parts.TableSupport, parts.ScrewKit, parts.NetworkSwitch, parts.Supply, parts.Enclosure, parts.Interlock, parts.Eyewear,
}

// lines turns the needs into what to order.
func (t *tally) lines() []result.BOMLine {
	rank, ratings := map[parts.Role]int{openPort: math.MaxInt}, map[parts.Role]int{}
	for i, role := range parts.Roles() {
		rank[role] = i
	}
	items := slices.SortedFunc(maps.Keys(t.needs), func(a, b item) int {
		return cmp.Or(cmp.Compare(rank[a.role], rank[b.role]), cmp.Compare(a.rating, b.rating))
	})
	for _, it := range items {
		ratings[it.role]++
	}
	var lines []result.BOMLine
	var numbered []int
	for _, it := range items {
		l := t.line(it, ratings[it.role])
		if l.Number == "" {
			lines = append(lines, l)
		} else if i := slices.IndexFunc(numbered, func(i int) bool { return t.alike(&lines[i], &l) }); i >= 0 {
			merge(&lines[numbered[i]], &l)
		} else {
			numbered, lines = append(numbered, len(lines)), append(lines, l)
		}
	}
	for i := range lines {
		l := &lines[i]
		slices.SortFunc(l.Designators, byNumber)
		l.Designators = slices.Compact(l.Designators)
		if l.Unit == "m" {
			l.Qty = roundUp(1000*l.Qty) / 1000
		}
	}
	t.takeOffers(lines)
	slices.SortStableFunc(lines, func(a, b result.BOMLine) int { return cmp.Compare(shelf(&a), shelf(&b)) })
	return lines
}

// byNumber puts HD2 before HD10.
func byNumber(a, b string) int {
	if order := cmp.Or(strings.Compare(stem(a), stem(b)), len(a)-len(b)); order != 0 {
		return order
	}
	return strings.Compare(a, b)
}

// stem is a designator without its number.
func stem(id string) string {
	for id != "" && id[len(id)-1] >= '0' && id[len(id)-1] <= '9' {
		id = id[:len(id)-1]
	}
	return id
}

// shelf puts custom parts first, then each vendor's, then those without a vendor, and last what is free.
func shelf(l *result.BOMLine) string {
	switch {
	case l.Free:
		return "4"
	case l.Vendor != "":
		return "2" + strings.ToLower(l.Vendor)
	case l.Custom:
		return "1"
	}
	return "3"
}

// alike reports whether two lines are one product: the same number from the same vendor, with no figure that differs.
func (t *tally) alike(a, b *result.BOMLine) bool {
	if !strings.EqualFold(a.Number, b.Number) || !strings.EqualFold(a.Vendor, b.Vendor) || a.Unit != b.Unit ||
		a.Rating != "" && b.Rating != "" && a.Rating != b.Rating || a.Priced && b.Priced && a.Currency != b.Currency {
		return false
	}
	other := t.catalogue.Part(parts.Role(b.Roles[0]))
	for _, role := range a.Roles {
		for key, f := range t.catalogue.Part(parts.Role(role)).Figures {
			g, both := other.Figures[key]
			if both && key != parts.Stock && f.Grade != parts.Estimate && g.Grade != parts.Estimate && !(near(f.Value, g.Value) && near(f.Upper, g.Upper)) {
				return false
			}
		}
	}
	return true
}

// near allows for the rounding in a figure that was converted from another unit.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-4*math.Max(a, b) }

func merge(into, l *result.BOMLine) {
	into.Roles, into.Designators = append(into.Roles, l.Roles...), slices.Concat(into.Designators, l.Designators)
	into.Rating, into.TakesSpares = cmp.Or(into.Rating, l.Rating), into.TakesSpares && l.TakesSpares
	into.Qty, into.FirstQty, into.SourceQty = into.Qty+l.Qty, into.FirstQty+l.FirstQty, into.SourceQty+l.SourceQty
	into.LeadWeeks = cmp.Or(into.LeadWeeks, l.LeadWeeks)
	into.Stock = max(into.Stock, l.Stock)                // one shelf, perhaps stated twice
	if !into.Priced || into.PriceYear != 0 && l.Priced { // the lab's price beats a published one
		if l.Priced || into.Pack == 1 { // a price is that of its own pack
			into.Pack = l.Pack
		}
		into.Priced, into.Price, into.Currency, into.PriceSource, into.PriceYear = l.Priced, l.Price, l.Currency, l.PriceSource, l.PriceYear
	}
}

func roundUp(x float64) float64 { return result.RoundUp(x) }
