package description

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/layout/search"
	"benchgen/netlist/internal/locks"
)

// Description is a finished bench on its way to becoming a result.
type Description struct {
	*search.Attempt
	layout        *result.Layout
	Signals       []*search.Link              // in the order of layout.Beams
	Lines         map[*search.Link]parts.Line // what each link's light passes
	startNS       float64                     // the time that becomes 0
	counts        map[result.PartKind]int
	needs         locks.Needs
	lockDetectors []*floor.Part
	sights        map[*floor.Part]*sight // of the locks' detectors
	insides       map[*floor.Part]*sketch
	checkTrains   map[*search.Check]*beamTrain
	optics
}

// Of traces every beam, and names the parts in the order in which light meets them.
func Of(b *search.Attempt) *Description {
	d := &Description{Attempt: b, Lines: make(map[*search.Link]parts.Line, len(b.Links)), counts: map[result.PartKind]int{}}
	d.insides, d.checkTrains = map[*floor.Part]*sketch{}, map[*search.Check]*beamTrain{}
	d.layout = &result.Layout{Board: b.Lattice.Board, TableCount: b.TableCount()}
	d.name(b.Laser)
	order := lightOrder(b)
	d.KeepAllHandRoom()
	d.placeDetectors()
	d.followSignals(order)
	d.followChecks()
	d.followFeeds()
	d.drawInsides()
	for _, v := range order {
		if d.Looped() && !v.InLinks[0].IntoDump() { // a device on a cycle can come before every source
			d.startNS = min(d.startNS, v.Arrival.Time())
		}
		for _, l := range v.InLinks {
			if !l.Lit() && len(l.Delays) == 0 && len(l.Path.Head.Mirrors) == 0 {
				continue
			}
			beam := d.signal(l)
			d.Signals, d.layout.Beams = append(d.Signals, l), append(d.layout.Beams, beam)
			if l.Emission != nil && l.Lit() && !l.IntoDump() {
				d.startNS = min(d.startNS, l.Departure().Time())
			}
		}
	}
	d.addChecks()
	d.addFeeds()
	d.addChain()
	d.addProbes()
	for _, p := range d.lockDetectors {
		d.name(p)
	}
	return d
}

// lightOrder lists the nodes that take light in the order in which they were placed.
func lightOrder(b *search.Attempt) []*search.Node {
	nodes := make(map[*floor.Part]*search.Node, len(b.Nodes))
	for _, v := range b.Nodes {
		nodes[v.Part] = v
	}
	var order []*search.Node
	for _, p := range b.Parts {
		if v := nodes[p]; v != nil && len(v.InLinks) > 0 {
			order = append(order, v)
		}
	}
	return order
}

func (d *Description) name(p *floor.Part) string {
	if p.Label == "" {
		d.counts[p.Kind]++
		p.Label = p.Kind.Prefix() + strconv.Itoa(d.counts[p.Kind])
	}
	return p.Label
}

func present(all ...*floor.Part) []*floor.Part {
	return slices.DeleteFunc(all, func(p *floor.Part) bool { return p == nil })
}

// via lists the parts that a link's light meets on its way.
func (d *Description) via(l *search.Link) []*floor.Part {
	way, courses := &l.Path, d.trains[l]
	fibre := present(way.Couplers[0], way.Spool, way.Couplers[1])
	switch len(courses) {
	case 0:
		return slices.Concat(way.Head.Mirrors, present(way.Fold), fibre, way.Tail.Mirrors)
	case 1:
		return courses[0].parts()
	}
	return slices.Concat(courses[0].parts(), fibre, courses[1].parts())
}

// outName counts a link's port as the netlist does, through all sections of its source.
func outName(l *search.Link) string { return "out" + strconv.Itoa(l.From.Skipped+l.FromPort+1) }

func (d *Description) signal(l *search.Link) result.Beam {
	way := &l.Path
	beam := result.Beam{Kind: result.BeamSignal, From: l.From.Label, To: l.To.Label, DelayNS: l.DelayNS(), Legs: []result.Leg{way.Head.Leg()}}
	beam.FromPort, beam.ToPort = outName(l), l.To.Part.Ports[l.ToPort].Name
	if way.InFibre() { // a fibre's parts share its number
		d.counts[result.PartCoupler]++
		number := strconv.Itoa(d.counts[result.PartCoupler])
		way.Couplers[0].Label, way.Couplers[1].Label = "FC"+number+"a", "FC"+number+"b"
		if way.Spool != nil {
			way.Spool.Label = "SP" + number
		}
	}
	beam.WavelengthNM, beam.Polarisation = d.Hardware.WavelengthNM, result.Vertical
	for _, p := range d.via(l) {
		beam.Via = append(beam.Via, d.name(p))
	}
	for _, c := range d.trains[l] {
		beam.Stretches = append(beam.Stretches, c.stretch(d.name))
	}
	switch {
	case way.Fold != nil:
		beam.Legs = append(append(beam.Legs, d.FoldLegs(l)...), way.Tail.Leg())
	case way.InFibre():
		leg := result.Leg{Fibre: true, LengthMM: d.FibreMM(l)}
		for _, p := range present(way.Couplers[0], way.Spool, way.Couplers[1]) {
			leg.Points = append(leg.Points, p.Footprint.Center())
		}
		beam.Legs = append(beam.Legs, leg, way.Tail.Leg())
	}
	d.countLoss(l, &beam)
	return beam
}

// countLoss works out what a link's light passes, for the netlist.
func (d *Description) countLoss(l *search.Link, beam *result.Beam) {
	beam.Astray = d.withPickOff(l, d.astray(l))
	p := parts.Path{Astray: beam.Astray}
	for _, leg := range beam.Legs {
		p.Mirrors += leg.Reflections()
		if leg.Fibre {
			p.FibreM += leg.LengthMM / 1000
		} else {
			p.AirM += leg.LengthMM / 1000
		}
	}
	p.Mirrors += len(l.Path.Head.Mirrors) + len(l.Path.Tail.Mirrors)
	for _, c := range d.trains[l] {
		p.Lenses += len(c.lenses)
	}
	d.Lines[l], beam.Transmission = d.Hardware.Along(p), d.Hardware.Transmission(p)
}

// EmissionNS is when a source emits onto a link. Light that is only dumped may leave at any time.
func (d *Description) EmissionNS(l *search.Link) float64 {
	return max(0, l.Departure().Time()-d.startNS)
}

// ArrivalNS is when light reaches a node, or first leaves it if it is a source.
func (d *Description) ArrivalNS(v *search.Node) float64 {
	switch {
	case v.Kind.Is(components.EmitsVacuum) && !v.Probed:
		return 0
	case len(v.InLinks) == 0:
		first := math.Inf(1)
		for _, l := range v.OutLinks {
			first = min(first, d.EmissionNS(l))
		}
		return first
	case v.InLinks[0].IntoDump():
		return max(0, v.InLinks[0].Departure().Time()-d.startNS) + v.InLinks[0].DelayNS()
	}
	return max(0, v.Arrival.Time()-d.startNS)
}

// Complete lists the parts and the alignment, once the delays have their ids.
func (d *Description) Complete(delayID func(*search.Link) string) *result.Layout {
	owners := map[*floor.Part]string{}
	for i, l := range d.Signals {
		id := delayID(l)
		d.layout.Beams[i].Component = id
		for _, p := range d.via(l) {
			owners[p] = id
		}
	}
	d.stock()
	listed := make(map[*floor.Part]bool, len(d.Nodes))
	d.layout.Parts = make([]result.Placement, 0, len(d.Parts))
	for _, v := range d.Nodes {
		placement := d.placement(v.Part, v.ID)
		for i, l := range v.OutLinks {
			placement.Ports[len(v.InLinks)+i].Name = outName(l)
		}
		placement.Source = v.SourceID()
		placement.ArrivalNS, listed[v.Part] = d.ArrivalNS(v), true
		d.layout.Parts = append(d.layout.Parts, placement)
	}
	for _, p := range d.Parts {
		if !listed[p] {
			d.layout.Parts = append(d.layout.Parts, d.placement(p, owners[p]))
		}
	}
	d.inheritLabels()
	slices.SortStableFunc(d.layout.Parts[len(d.Nodes):], byLabel)
	for _, p := range d.Parts {
		d.layout.UsedMM = max(d.layout.UsedMM, p.Footprint.Max.X)
	}
	d.layout.Alignment = align(d.layout, d.Hardware, &result.Light{})
	return d.layout
}

// byLabel sorts parts by kind, and M2 before M10.
func byLabel(p, q result.Placement) int {
	return cmp.Or(cmp.Compare(p.Kind, q.Kind), cmp.Compare(len(p.Label), len(q.Label)), cmp.Compare(p.Label, q.Label))
}

func (d *Description) placement(p *floor.Part, component string) result.Placement {
	placement := result.Placement{
		Label: p.Label, Component: component, Kind: p.Kind, Footprint: p.Footprint,
		Table: d.layout.Board.Table(p.Footprint.Center()), AngleDeg: floor.Degrees(p.Facing),
		FocalMM: p.FocalMM, Ratio: p.Ratio, PlateDeg: p.PlateDeg, Contents: p.Contents, Inside: d.listInside(p), Sees: d.sightOf(p),
	}
	if p.Facing == (r2.Vec{}) {
		placement.AngleDeg = p.AngleDeg()
	}
	for i, pt := range p.Ports {
		light := pt.Facing
		if !pt.Emits {
			light = light.Back()
		}
		placement.Ports = append(placement.Ports, result.Port{Name: pt.Name, At: d.Point(floor.PlacedPort{Part: p, Index: i}), Heading: light.Vec()})
	}
	return placement
}
