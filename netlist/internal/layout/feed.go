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
	cells    []cell // that it passes, in order
	inFibre  bool   // it found no way in air
}

var feedUses = map[result.BeamKind]use{result.BeamLO: feedsLO, result.BeamPump: feedsPump}

// routeFeeds brings LO and pump to every part that takes them. They need no timing, so they come last and go round the rest.
func (b *bench) routeFeeds() {
	headings := map[cell]heading{} // of the branches' light
	for row, kind := range [firstRow]result.BeamKind{loRow: result.BeamLO, pumpRow: result.BeamPump} {
		var sinks []jack
		for _, v := range b.nodes {
			if last := len(v.part.ports) - 1; v.part.ports[last].name == string(kind) {
				sinks = append(sinks, jack{v.part, last})
			}
		}
		// The far ones first: the near ones can then tap their beams.
		slices.SortStableFunc(sinks, func(p, q jack) int { return q.stub().at.y - p.stub().at.y })
		port, first := jack{b.laser, row}, len(b.feeds)
		var end *feed
		for _, sink := range sinks {
			f := b.branch(kind, sink, headings)
			if f == nil {
				f = &feed{kind: kind, from: b.laser, to: sink.part, inFibre: true, route: route{points: []r2.Vec{b.point(port), b.point(sink)}}}
			} else if f.from.corner.y == row && (end == nil || f.from.corner.x > end.from.corner.x) {
				end = f
			}
			b.feeds = append(b.feeds, f)
			b.commit()
		}
		if end != nil {
			b.feeds = slices.Insert(b.feeds, first, b.trunk(port, end))
		}
	}
}

// trunk runs from the laser to the furthest branch, whose tap becomes a mirror.
func (b *bench) trunk(port jack, last *feed) *feed {
	last.from.pose = b.mount[result.PartFeedMirror]
	f := &feed{kind: last.kind, from: b.laser, to: last.from, route: route{points: []r2.Vec{b.point(port), last.from.footprint.Center()}}}
	for c := port.stub().at; c != last.from.corner; c = c.next(east) {
		f.cells = append(f.cells, c)
	}
	return f
}

// branch joins a port to the nearest beam of its kind, with a tap. It returns nil if there is no way.
func (b *bench) branch(kind result.BeamKind, sink jack, headings map[cell]heading) *feed {
	mark := feedUses[kind]
	tappable := func(r ray) bool { return b.at(r.at.next(r.toward))&^aisle == mark|r.toward.left().track() }
	fl := &b.job.floods[0]
	if !fl.spread(&b.lattice, sink.stub(), mostCost/2, b.frontier, tappable) {
		return nil
	}
	last := fl.reached[len(fl.reached)-1]
	rays, before := fl.trace(last), b.checkpoint()
	r, ok := b.lay(sink, rays, mark)
	at := last.at.next(last.toward)
	if !ok || !tappable(last) {
		b.restore(before)
		return nil
	}
	// A trunk's heading, east, is the map's zero value.
	tap := b.standMount(result.PartFeedTap, at, r2.Sub(last.toward.back().vec(), headings[at].vec()))
	r.points = append(r.points, b.centre(at))
	f := &feed{kind: kind, from: tap, to: sink.part, route: r.reversed()}
	for _, step := range slices.Backward(rays) {
		if f.cells = append(f.cells, step.at); b.at(step.at)&(alongX|alongY) == step.toward.track() {
			headings[step.at] = step.toward.back()
		}
	}
	return f
}
