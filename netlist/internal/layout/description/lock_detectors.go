package description

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/layout/search"
	"benchgen/netlist/internal/locks"
)

// farthestDetector is the most cells between a detector and what it sees. Beams may cross the way between them.
const farthestDetector = 4

var detectorContents = []result.Item{{Role: string(parts.LockDetector), Count: 1}, {Role: string(parts.Post), Count: 1}}

// sight is the line along which light reaches a lock's detector.
type sight struct {
	part *floor.Part
	arm  int // from 1
	from floor.Cell
}

// detectorPlacer stands the locks' detectors on a finished table. It answers the lock plan's questions, and leaves the labels for later.
type detectorPlacer struct {
	*search.Attempt
	links            map[locks.Inlet]*search.Link
	splitters        map[string]*floor.Part
	detector, window *floor.Pose
	placed           []*floor.Part
	sights           map[*floor.Part]*sight
}

func inletOf(l *search.Link) locks.Inlet { return locks.Inlet{Component: l.To.ID, Port: l.ToPort} }

// placeDetectors comes before the lenses, which have more places to choose from.
func (d *Description) placeDetectors() {
	w := detectorPlacer{
		Attempt: d.Attempt, links: make(map[locks.Inlet]*search.Link, len(d.Links)), splitters: map[string]*floor.Part{}, sights: map[*floor.Part]*sight{},
		detector: d.Block(result.PartLockDetector, parts.Device{LengthMM: smallMM, WidthMM: smallMM}),
		window:   d.Block(result.PartPickOff, parts.Device{LengthMM: d.MountSideMM, WidthMM: d.MountSideMM}),
	}
	for _, l := range d.Links {
		w.links[inletOf(l)] = l
		if len(l.To.InLinks) == 2 {
			w.splitters[l.To.ID] = l.To.Part
		}
	}
	d.needs = d.Survey.Fit(&w)
	d.lockDetectors, d.sights = w.placed, w.sights
	d.Commit()
}

func (w *detectorPlacer) Mirrors(in locks.Inlet) []string {
	way := &w.links[in].Path
	return make([]string, len(way.Head.Mirrors)+len(way.Tail.Mirrors))
}

func headingOf(from, to r2.Vec) floor.Heading {
	return floor.Heading(floor.Degrees(r2.Sub(to, from)) / 90)
}

func (w *detectorPlacer) Behind(in locks.Inlet, mirror int) (string, bool) {
	var mirrors []*floor.Part
	var leaks []floor.Ray
	for _, r := range []*floor.Route{&w.links[in].Path.Head, &w.links[in].Path.Tail} {
		for i, p := range r.Mirrors {
			mirrors, leaks = append(mirrors, p), append(leaks, floor.Ray{At: p.Corner, Toward: headingOf(r.Points[i], r.Points[i+1])})
		}
	}
	seesPin := func(light floor.Ray) bool { return w.pinInSight(light) != nil }
	if !seesPin(leaks[mirror]) && slices.ContainsFunc(leaks, seesPin) {
		return "", false
	}
	return "", w.placeDetector(sight{part: mirrors[mirror], from: leaks[mirror].At}, leaks[mirror].Toward)
}

// pinInSight is that of a detector which some light would reach, or nil.
func (w *detectorPlacer) pinInSight(light floor.Ray) *floor.Pin {
	for far := 1; far <= farthestDetector && len(w.Pins) > 0; far++ {
		c := light.Ahead(far)
		if p := w.PinAt(c); p != nil && p.Kind == result.PartLockDetector && p.Faces(light.Toward.Vec()) {
			return p
		}
		if !w.OccupancyAt(c).Passes(light.Toward) {
			break
		}
	}
	return nil
}

func (w *detectorPlacer) BehindArm(component string, arm int) (string, bool) {
	p := w.splitters[component]
	leak := p.ArmLeak(p.Corner, arm)
	w.Unmark(leak.Ahead(1), floor.Held)
	return "", w.placeDetector(sight{p, arm + 1, leak.At}, leak.Toward)
}

func (w *detectorPlacer) PickOff(in locks.Inlet) (string, bool) {
	way := &w.links[in].Path
	var pin *floor.Pin
	for _, c := range slices.Concat(way.Head.Cells, way.Tail.Cells) {
		if p := w.PinAt(c); p != nil && p.Kind == result.PartPickOff {
			pin = p
		}
	}
	for _, r := range []*floor.Route{&way.Head, &way.Tail} {
		for i, c := range r.Cells {
			if u := w.OccupancyAt(c); !u.TakesLens() || pin == nil && u&floor.Reserved != 0 || pin != nil && c != pin.Corner {
				continue
			}
			before := r.Points[0]
			if i > 0 {
				before = w.Centre(r.Cells[i-1])
			}
			toward := headingOf(before, w.Centre(c))
			for _, side := range []floor.Heading{toward.Left(), toward.Right()} {
				normal := r2.Sub(side.Vec(), toward.Vec())
				if (pin == nil || pin.Faces(normal)) && w.placeDetector(sight{from: c}, side) {
					window := w.Put(w.window, c)
					window.Facing, w.sights[w.placed[len(w.placed)-1]].part = normal, window
					w.Fill(pin, window)
					return "", true
				}
			}
		}
	}
	return "", false
}

// placeDetector stands a detector on its pin, or else in the first empty cell that some light reaches, on the tables that there are.
func (w *detectorPlacer) placeDetector(s sight, toward floor.Heading) bool {
	light := floor.Ray{At: s.from, Toward: toward}
	pin := w.pinInSight(light)
	if pin != nil {
		w.Release(pin)
	}
	for far := 1; far <= farthestDetector; far++ {
		c := light.Ahead(far)
		if u := w.OccupancyAt(c); c.X >= w.EndColumn() || !u.Passes(toward) {
			return false
		} else if !u.TakesMirror() || pin != nil && c != pin.Corner {
			continue
		}
		for near := 1; near < far; near++ {
			w.Mark(light.Ahead(near), toward.Track())
		}
		p := w.Put(w.detector, c)
		p.Facing, w.sights[p] = toward.Vec(), &s
		p.Contents = detectorContents
		w.Fill(pin, p)
		w.placed = append(w.placed, p)
		return true
	}
	return false
}

func (d *Description) sightOf(p *floor.Part) *result.Sight {
	seen := d.sights[p]
	if seen == nil {
		return nil
	}
	return &result.Sight{Label: seen.part.Label, Arm: seen.arm, From: d.Centre(seen.from)}
}

// withPickOff adds the loss of a link's pick-off, if it has one, to the share of its light that goes astray.
func (d *Description) withPickOff(l *search.Link, astray float64) float64 {
	if !d.needs.PickOffs[inletOf(l)] {
		return astray
	}
	const digits = 1e6
	return math.Round((1-(1-astray)*d.Figure(parts.PickOff, parts.Efficiency))*digits) / digits
}

func (d *Description) lockFindings() []result.Finding {
	ids := d.needs.Unplaced
	if ids == nil {
		return nil
	}
	return []result.Finding{{
		Severity: result.Warning, Rule: "lock-room", Components: slices.Compact(slices.Sorted(slices.Values(ids))),
		Message: fmt.Sprintf("%d of the locks' detectors found no room on the table, and are listed with the part that they watch", len(ids)),
		Remedy:  "turn their light upwards with a small mirror, or give a wider table",
	}}
}
