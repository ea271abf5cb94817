package search

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// Feed is an LO or pump beam: a trunk from the laser, or a branch from a tap on another feed.
type Feed struct {
	Kind     result.BeamKind
	From, To *floor.Part
	Route    floor.Route
	InFibre  bool
	Supply   *Supply // that it ends at; nil for a trunk
}

var feedUses = map[result.BeamKind]floor.Occupancy{result.BeamLO: floor.FeedsLO, result.BeamPump: floor.FeedsPump}

// feeder is the state of a bench's feeds.
type feeder struct {
	Branches []*Feed
	headings map[floor.Cell]floor.Heading // of the light in the branches
	supplyAt map[*floor.Part]*Supply      // by its head
	fed      int                          // the parts seen to so far
	heads    map[head]floor.Shape
	leads    [floor.FirstRow]floor.Route // from a laser that stands away from the trunks, to each
}

// routeFeeds brings LO and pump to the attenuators and modulators that have been placed since its last call.
func (b *Attempt) routeFeeds() {
	var sinks []floor.PlacedPort
	for _, p := range b.Parts[b.fed:] {
		if b.supplyAt[p] != nil {
			sinks = append(sinks, floor.PlacedPort{Part: p, Index: 0})
		}
	}
	// The far ones first: the near ones can then tap their beams.
	slices.SortStableFunc(sinks, func(p, q floor.PlacedPort) int { return q.Stub().At.Y - p.Stub().At.Y })
	for _, sink := range sinks {
		var f *Feed
		s := b.supplyAt[sink.Part]
		if !s.byFibre {
			f = b.branch(s.Kind, sink)
		}
		if f == nil { // its source may be a doubler that has yet to be placed
			f = &Feed{Kind: s.Kind, To: sink.Part, InFibre: true}
		}
		f.Supply = s
		b.Branches = append(b.Branches, f)
		b.Commit()
	}
	b.fed = len(b.Parts)
}

// Trunks returns the beams from the laser. Each ends at its furthest branch, whose tap becomes a mirror.
func (b *Attempt) Trunks() []*Feed {
	var feeds []*Feed
	for row := range floor.FirstRow {
		last := b.lastBranch(row)
		if last == nil {
			continue
		}
		port, end := floor.PlacedPort{Part: b.Laser, Index: row}, last.From
		end.Pose = b.Mount[result.PartFeedMirror]
		r, start := floor.Route{Points: []r2.Vec{b.Point(port)}}, port.Stub().At
		if lead := b.leads[row]; lead.Cells != nil {
			r = floor.Route{Points: slices.Clone(lead.Points), Mirrors: lead.Mirrors, Cells: slices.Clone(lead.Cells)}
			start = lead.Cells[len(lead.Cells)-1].Next(floor.East)
		}
		for c := start; c != end.Corner; c = c.Next(floor.East) {
			r.Cells = append(r.Cells, c)
		}
		r.Points = append(r.Points, b.Centre(end.Corner))
		feeds = append(feeds, &Feed{Kind: last.Kind, From: b.Laser, To: end, Route: r})
	}
	return feeds
}

// lastBranch is the furthest along a trunk, or nil.
func (b *Attempt) lastBranch(row int) (last *Feed) {
	for _, f := range b.Branches {
		if !f.InFibre && f.From.Corner.Y == row && f.Kind == trunkKinds[row] && (last == nil || f.From.Corner.X > last.From.Corner.X) {
			last = f
		}
	}
	return last
}

// branch joins a port to the nearest beam of its kind, with a tap. It returns nil if there is no way.
func (b *Attempt) branch(kind result.BeamKind, sink floor.PlacedPort) *Feed {
	mark, pin := feedUses[kind], b.EndPin(sink)
	if pin != nil {
		b.Release(pin)
	}
	// A trunk's heading, east, is the map's zero value.
	normal := func(r floor.Ray) r2.Vec { return r2.Sub(r.Toward.Back().Vec(), b.headings[r.Ahead(1)].Vec()) }
	tappable := func(r floor.Ray) bool {
		if pin != nil && (r.Ahead(1) != pin.Corner || !pin.Faces(normal(r))) {
			return false
		}
		return b.OccupancyAt(r.At.Next(r.Toward))&^floor.Aisle == mark|r.Toward.Left().Track()
	}
	search := &b.mazes[0]
	within := floor.Bounds{Budget: floor.MostCost / 2, Right: min(b.Frontier+1, b.EndColumn()-1), Radius: floor.Anywhere, Stop: tappable}
	if !search.Spread(&b.Lattice, sink.Stub(), b.Guided(sink, within)) {
		return nil
	}
	last := search.Reached[len(search.Reached)-1]
	rays, before := search.Trace(last), b.Checkpoint()
	r, ok := b.LayBeam(sink, rays, mark)
	at := last.At.Next(last.Toward)
	if !ok || !tappable(last) {
		b.Restore(before)
		return nil
	}
	tap := b.PutMount(result.PartFeedTap, at, normal(last))
	b.Fill(pin, tap)
	r.Points = append(r.Points, b.Centre(at))
	f := &Feed{Kind: kind, From: tap, To: sink.Part, Route: r.Reversed()}
	for _, step := range slices.Backward(rays) {
		if b.OccupancyAt(step.At)&(floor.AlongX|floor.AlongY) == step.Toward.Track() {
			b.headings[step.At] = step.Toward.Back()
		}
	}
	return f
}
