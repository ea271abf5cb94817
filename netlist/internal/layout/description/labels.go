package description

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// inheritLabels gives each added part the label that it had in the guiding layout, so that a label stays with its part
// and a pin keeps its meaning. A part is the same if it is of the same kind on the same beam, and the nearest such.
func (d *Description) inheritLabels() {
	if d.Guide == nil {
		return
	}
	pinned := map[string]string{}
	for _, p := range d.Pins {
		if p.Part != nil && p.Kind.Prefix() != "" {
			pinned[p.Part.Label] = p.Label
		}
	}
	relabel(d.layout, inherited(d.layout, d.Guide, pinned))
}

// label is that of an added part, such as M5 or FC1a.
type label struct {
	prefix string
	number int
	suffix string
}

func (l label) String() string { return l.prefix + strconv.Itoa(l.number) + l.suffix }

// labelOf reports false for a component, and for a label that no layout would have given.
func labelOf(p *result.Placement) (l label, ok bool) {
	const mostNumber = 1 << 30
	l.prefix = p.Kind.Prefix()
	rest := strings.TrimPrefix(p.Label, l.prefix)
	digits := strings.TrimRight(rest, "ab")
	l.number, _ = strconv.Atoi(digits)
	l.suffix = rest[len(digits):]
	return l, l.prefix != "" && l.number > 0 && l.number < mostNumber && l.String() == p.Label
}

// series is the prefix by which a part is numbered: a spool shares the number of its fibre's couplers.
func (l label) series() string {
	if l.prefix == result.PartSpool.Prefix() {
		return result.PartCoupler.Prefix()
	}
	return l.prefix
}

// inherited maps the labels of a layout's added parts to those that they take. Some of them are given.
func inherited(l *result.Layout, guide *result.Earlier, given map[string]string) map[string]string {
	type class struct{ beam, prefix, suffix string }
	type pair struct {
		own, was string
		apartMM  float64
	}
	candidates, last := map[class][]*result.Placement{}, map[string]int{}
	beamOf := result.BeamOfParts(guide.Parts, guide.Beams)
	for i := range guide.Parts {
		if was, ok := labelOf(&guide.Parts[i]); ok {
			key := class{beamOf[guide.Parts[i].Label], was.prefix, was.suffix}
			candidates[key] = append(candidates[key], &guide.Parts[i])
			last[was.series()] = max(last[was.series()], was.number)
		}
	}
	var pairs []pair
	var added []*result.Placement
	beamOf = result.BeamOfParts(l.Parts, l.Beams)
	for i := range l.Parts {
		p := &l.Parts[i]
		if own, ok := labelOf(p); ok {
			added = append(added, p)
			for _, was := range candidates[class{beamOf[p.Label], own.prefix, own.suffix}] {
				pairs = append(pairs, pair{p.Label, was.Label, floor.SquareDistance(p.Footprint.Center(), was.Footprint.Center())})
			}
		}
	}
	names, used := map[string]string{}, map[string]bool{}
	take := func(own, name string) {
		if names[own] == "" && !used[name] {
			names[own], used[name] = name, true
		}
	}
	for own, name := range given {
		take(own, name)
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.apartMM, b.apartMM) })
	for _, p := range pairs {
		take(p.own, p.was)
	}
	// The rest are numbered on, in the order of the light.
	slices.SortStableFunc(added, func(p, q *result.Placement) int { return byLabel(*p, *q) })
	fibres := map[string]int{} // the number of each beam's fibre
	for _, p := range added {
		own, _ := labelOf(p)
		inFibre := own.series() == result.PartCoupler.Prefix()
		own.number = fibres[beamOf[p.Label]]
		if inFibre && own.number > 0 {
			take(p.Label, own.String())
		}
		for names[p.Label] == "" {
			last[own.series()]++
			own.number = last[own.series()]
			take(p.Label, own.String())
		}
		if taken, ok := labelOf(&result.Placement{Label: names[p.Label], Kind: p.Kind}); ok && inFibre {
			fibres[beamOf[p.Label]] = taken.number
		}
	}
	return names
}

// relabel renames parts wherever a layout without its alignment names them.
func relabel(l *result.Layout, names map[string]string) {
	rename := func(label *string) { *label = cmp.Or(names[*label], *label) }
	renameAll := func(labels []string) {
		for i := range labels {
			rename(&labels[i])
		}
	}
	for i := range l.Parts {
		rename(&l.Parts[i].Label)
		if seen := l.Parts[i].Sees; seen != nil {
			rename(&seen.Label)
		}
	}
	for i := range l.Beams {
		b := &l.Beams[i]
		rename(&b.From)
		rename(&b.To)
		renameAll(b.Via)
		for _, s := range b.Stretches {
			renameAll(s.Steering)
			for k := range s.Stations {
				rename(&s.Stations[k].Label)
			}
			for k := range s.Lenses {
				rename(&s.Lenses[k].Label)
			}
		}
	}
}
