package layout

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

// feed is an LO or pump beam: a trunk from the laser, or a branch from a tap on another feed.
type feed struct {
	kind     result.BeamKind
	from, to *part
	route    route
	inFibre  bool
}

var feedUses = map[result.BeamKind]use{result.BeamLO: feedsLO, result.BeamPump: feedsPump}

// feeder is the state of a bench's feeds.
type feeder struct {
	branches []*feed
	headings map[cell]heading // of the light in the branches
	fed      int              // the parts seen to so far
	heads    [3]shape         // by their number of modulators
}

// routeFeeds brings LO and pump to the attenuators and modulators that have been placed since its last call.
func (b *attempt) routeFeeds() {
	var sinks []placedPort
	for _, p := range b.parts[b.fed:] {
		if p.supply != nil {
			sinks = append(sinks, placedPort{p, 0})
		}
	}
	// The far ones first: the near ones can then tap their beams.
	slices.SortStableFunc(sinks, func(p, q placedPort) int { return q.stub().at.y - p.stub().at.y })
	for _, sink := range sinks {
		var f *feed
		s := sink.part.supply
		if !s.byFibre {
			f = b.branch(s.kind, sink)
		}
		if f == nil { // its source may be a doubler that has yet to be placed
			f = &feed{kind: s.kind, to: sink.part, inFibre: true}
		}
		b.branches = append(b.branches, f)
		b.commit()
	}
	b.fed = len(b.parts)
}

// trunks returns the beams from the laser. Each ends at its furthest branch, whose tap becomes a mirror.
func (b *attempt) trunks() []*feed {
	var feeds []*feed
	for row := range firstRow {
		var last *feed
		for _, f := range b.branches {
			if !f.inFibre && f.from.corner.y == row && (last == nil || f.from.corner.x > last.from.corner.x) {
				last = f
			}
		}
		if last == nil {
			continue
		}
		port, end := placedPort{b.laser, row}, last.from
		end.pose = b.mount[result.PartFeedMirror]
		f := &feed{kind: last.kind, from: b.laser, to: end, route: route{points: []r2.Vec{b.point(port), b.centre(end.corner)}}}
		for c := port.stub().at; c != end.corner; c = c.next(east) {
			f.route.cells = append(f.route.cells, c)
		}
		feeds = append(feeds, f)
	}
	return feeds
}

// branch joins a port to the nearest beam of its kind, with a tap. It returns nil if there is no way.
func (b *attempt) branch(kind result.BeamKind, sink placedPort) *feed {
	mark := feedUses[kind]
	tappable := func(r ray) bool { return b.at(r.at.next(r.toward))&^aisle == mark|r.toward.left().track() }
	search := &b.job.mazes[0]
	if !search.spread(&b.lattice, sink.stub(), bounds{budget: mostCost / 2, right: min(b.frontier+1, b.end()-1), radius: anywhere, stop: tappable}) {
		return nil
	}
	last := search.reached[len(search.reached)-1]
	rays, before := search.trace(last), b.checkpoint()
	r, ok := b.lay(sink, rays, mark)
	at := last.at.next(last.toward)
	if !ok || !tappable(last) {
		b.restore(before)
		return nil
	}
	// A trunk's heading, east, is the map's zero value.
	tap := b.standMount(result.PartFeedTap, at, r2.Sub(last.toward.back().vec(), b.headings[at].vec()))
	r.points = append(r.points, b.centre(at))
	f := &feed{kind: kind, from: tap, to: sink.part, route: r.reversed()}
	for _, step := range slices.Backward(rays) {
		if b.at(step.at)&(alongX|alongY) == step.toward.track() {
			b.headings[step.at] = step.toward.back()
		}
	}
	return f
}
