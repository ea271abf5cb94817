package description

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/layout/search"
)

// A beam that need match nothing is only kept narrow: it gets a lens where that brings it much nearer to the usual mode.
const (
	matched      = 0.997 // an overlap that needs no further lens
	leastOverlap = 0.99  // below which the build says so
	nearUsual    = 0.88  // the same with the usual mode
	worthLens    = 0.06  // the gain in that overlap for which a lens is added
	// relayRanges is the length, in Rayleigh ranges, after which a long beam is focused again.
	relayRanges = 2
)

// beamTrain is a stretch of beam in air, while its lenses are chosen.
type beamTrain struct {
	result.Stretch
	*search.Attempt
	matcher      *gauss.Matcher
	wavelengthNM float64

	pieces    []piece
	room      []gauss.Span
	stops     []stop // parts on the way, in no order
	apertures []aperture
	lenses    []*floor.Part
	steering  []*floor.Part
	pinned    []pinnedLens // that have yet to be placed, in order
	doneMM    float64      // up to here the lenses have been chosen
}

// piece is a straight stretch on which a lens may stand.
type piece struct {
	atMM         float64
	from, toward r2.Vec
}

type stop struct {
	atMM float64
	part *floor.Part
}

type aperture struct{ atMM, diameterMM float64 }

func (d *Description) newTrain(start gauss.Mode, wavelengthNM float64) *beamTrain {
	c := &beamTrain{Attempt: d.Attempt, matcher: &d.matcher, wavelengthNM: wavelengthNM}
	c.Start = start
	return c
}

// follow adds a route. standing finds the mirror or tap in one of its cells.
func (c *beamTrain) follow(r *floor.Route, standing map[floor.Cell]*floor.Part) {
	at, last, half := c.LengthMM, r.Points[0], (c.CellMM-parts.LensPitchMM)/2
	turned := apertureOf(c.Attempt, parts.Mirror) / math.Sqrt2
	for i, here := range r.Cells {
		centre := c.Centre(here)
		at += floor.SquareDistance(last, centre)
		switch free := c.OccupancyAt(here).TakesLens(); {
		case standing[here] != nil:
			c.stops, c.apertures = append(c.stops, stop{at, standing[here]}), append(c.apertures, aperture{at, turned})
		case free && i > 0 && c.OccupancyAt(r.Cells[i-1]).TakesLens() && c.OnOneTable(r.Cells[i-1], here):
			c.room[len(c.room)-1].ToMM = at + half
		case free:
			c.room = append(c.room, gauss.Span{FromMM: at - half, ToMM: at + half})
		}
		last = centre
	}
	for i, to := range r.Points[1:] {
		c.pieces = append(c.pieces, piece{c.LengthMM, r.Points[i], r2.Unit(r2.Sub(to, r.Points[i]))})
		c.LengthMM += floor.SquareDistance(r.Points[i], to)
	}
	c.findPinnedLenses(r)
	if r.Steering != nil {
		c.steering = r.Steering
	}
}

// fold adds a folded path. A beam is matched into a cell; if it falls short, its spots merely differ in size.
func (c *beamTrain) fold(p *floor.Part, legs []result.Leg, usual gauss.Mode) {
	entry, leg := c.LengthMM, legs[0]
	c.stops = append(c.stops, stop{entry, p})
	if cell := leg.Cell; cell != nil {
		inside := float64(cell.Passes) * cell.PassMM()
		hole := entry + (leg.LengthMM-inside)/2
		c.LengthMM = hole
		c.match(cell.Eigenmode(), usual)
		c.Lenses = append(c.Lenses, cell.Reflections(reflection, hole)...)
		c.apertures = append(c.apertures, aperture{hole, cell.HoleMM()}, aperture{hole + inside, cell.HoleMM()})
		c.doneMM = hole + inside
	} else {
		path, at := leg.Path(), entry
		for i := 1; i <= leg.Bounces; i++ {
			at += r2.Norm(r2.Sub(path[i], path[i-1]))
			c.apertures = append(c.apertures, aperture{at, apertureOf(c.Attempt, parts.Mirror)})
		}
	}
	c.LengthMM = entry + leg.LengthMM
	for _, trombone := range legs[1:] {
		for i := 1; i <= trombone.Reflections(); i++ {
			c.apertures = append(c.apertures, aperture{c.LengthMM + floor.SquareLength(trombone.Points[:i+1]), apertureOf(c.Attempt, parts.Mirror) / math.Sqrt2})
		}
		c.LengthMM += trombone.LengthMM
	}
}

// enter adds the way into a part, to where its beams meet.
func (c *beamTrain) enter(insideMM, apertureMM float64) {
	c.InsideMM, c.LengthMM = insideMM, c.LengthMM+insideMM
	c.apertures = append(c.apertures, aperture{c.LengthMM, apertureMM})
}

// match chooses the lenses that give the beam a mode at its present end.
func (c *beamTrain) match(target, usual gauss.Mode) {
	c.meet(gauss.Goal{AtMM: c.LengthMM, Mode: target, Enough: matched}, usual)
}

func (c *beamTrain) meet(goal gauss.Goal, usual gauss.Mode) {
	rail := floor.LensCells*c.CellMM - 2*parts.LensPitchMM
	lastRailMM := 0.0
	for _, span := range c.room {
		if span.ToMM-span.FromMM >= rail {
			lastRailMM = span.ToMM - rail
		}
	}
	c.relay(usual, lastRailMM)
	c.aim(c.Hardware.Lenses(), goal)
}

// contain keeps the beam near the usual mode all the way, and nearer if the part that it enters would clip it.
func (c *beamTrain) contain(usual gauss.Mode) {
	const mostClipped, narrowEnough = 0.002, 0.97
	c.relay(usual, c.LengthMM)
	if last := len(c.apertures) - 1; last >= 0 && c.apertures[last].atMM == c.LengthMM &&
		gauss.Passed(c.End().RadiusMM(c.wavelengthNM), c.apertures[last].diameterMM) < 1-mostClipped {
		c.aim(c.Hardware.Lenses(), gauss.Goal{AtMM: c.LengthMM, Mode: usual, Enough: narrowEnough})
		return
	}
	c.refocus(usual, c.LengthMM)
}

func (c *beamTrain) relay(usual gauss.Mode, untilMM float64) {
	step := max(relayRanges*usual.RayleighMM, floor.LensCells*c.CellMM)
	for c.doneMM+step < min(untilMM, c.LengthMM-step/2) {
		c.refocus(usual, c.doneMM+step)
	}
}

// refocus aims for the usual mode with its waist a little further on, where the next part will be.
func (c *beamTrain) refocus(usual gauss.Mode, atMM float64) {
	const ahead = 0.25 // Rayleigh ranges
	stock := c.Hardware.Lenses()
	stock.Loss = worthLens
	c.aim(stock, gauss.Goal{AtMM: atMM, Mode: usual.After(-ahead * usual.RayleighMM), Enough: nearUsual})
}

// aim stands the lenses for one goal, on the room that lies before it.
func (c *beamTrain) aim(stock gauss.Stock, goal gauss.Goal) {
	from := c.doneMM
	if len(c.Lenses) > 0 {
		from = max(from, c.Lenses[len(c.Lenses)-1].AtMM+stock.PitchMM)
	}
	room := c.clearOfPins(within(c.room, from, goal.AtMM), stock.PitchMM)
	start := c.At(from).After(-from)
	var lenses []gauss.Lens
	if pinned := c.pinnedBefore(goal.AtMM); pinned != nil {
		lenses = c.aroundPinned(pinned, stock, start, goal, room)
	} else {
		lenses = c.recallLenses(c.solve(stock, start, goal, slices.Clone(room)), stock, start, goal, room)
	}
	for _, lens := range lenses {
		c.Lenses = append(c.Lenses, lens)
		c.placeLens(lens)
	}
	c.doneMM = goal.AtMM
}

// within is the part of some room that lies between two places.
func within(room []gauss.Span, fromMM, toMM float64) (left []gauss.Span) {
	for _, span := range room {
		span = gauss.Span{FromMM: max(span.FromMM, fromMM), ToMM: min(span.ToMM, toMM)}
		if span.FromMM <= span.ToMM {
			left = append(left, span)
		}
	}
	return left
}

// solve measures from the start of the room, so that like stretches anywhere on the bench ask the matcher the same question.
func (c *beamTrain) solve(stock gauss.Stock, start gauss.Mode, goal gauss.Goal, room []gauss.Span) []gauss.Lens {
	if room == nil {
		return nil
	}
	origin := room[0].FromMM
	shifted := func(mm float64) float64 {
		const perMM = 1e8 // coarser than the rounding errors of a course's length
		return math.Round((mm-origin)*perMM) / perMM
	}
	for i, span := range room {
		room[i] = gauss.Span{FromMM: shifted(span.FromMM), ToMM: shifted(span.ToMM)}
	}
	goal.AtMM -= origin
	lenses := slices.Clone(c.matcher.Match(stock, start.After(origin), goal, room))
	for i := range lenses {
		lenses[i].AtMM += origin
	}
	return lenses
}

func (c *beamTrain) pieceAt(mm float64) piece {
	i, _ := slices.BinarySearchFunc(c.pieces, mm, func(p piece, mm float64) int { return cmp.Compare(p.atMM, mm) })
	return c.pieces[i-1]
}

// placeLens needs no check: the room keeps its pedestal within cells that hold this beam and nothing else.
func (c *beamTrain) placeLens(lens gauss.Lens) {
	on := c.pieceAt(lens.AtMM)
	centre, half := r2.Add(on.from, r2.Scale(lens.AtMM-on.atMM, on.toward)), r2.Vec{X: parts.LensPitchMM / 2, Y: parts.LensPitchMM / 2}
	p := &floor.Part{Pose: lensPose, Footprint: r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)}, Facing: on.toward, FocalMM: lens.FocalMM}
	if len(c.pinned) > 0 && c.pinned[0].AtMM == lens.AtMM {
		c.pinned[0].pin.Part, c.pinned = p, c.pinned[1:]
	}
	c.Parts, c.lenses = append(c.Parts, p), append(c.lenses, p)
	c.stops, c.apertures = append(c.stops, stop{lens.AtMM, p}), append(c.apertures, aperture{lens.AtMM, apertureOf(c.Attempt, parts.Lens)})
}

var lensPose = &floor.Pose{Kind: result.PartLens}

// rate records how well the finished beam matches a target.
func (c *beamTrain) rate(target gauss.Mode) {
	c.Target, c.Overlap = target, gauss.Overlap(c.End(), target)
}

// passed is the share of the mode that the apertures leave.
func (c *beamTrain) passed() float64 {
	share := 1.0
	for _, a := range c.apertures {
		share *= gauss.Passed(c.At(a.atMM).RadiusMM(c.wavelengthNM), a.diameterMM)
	}
	return share
}

// parts lists what stands on the way, in order.
func (c *beamTrain) parts() []*floor.Part {
	slices.SortStableFunc(c.stops, func(a, b stop) int { return cmp.Compare(a.atMM, b.atMM) })
	list := make([]*floor.Part, len(c.stops))
	for i, s := range c.stops {
		list[i] = s.part
	}
	return list
}

// stretch is the finished beam, with the names of its parts.
func (c *beamTrain) stretch(name func(*floor.Part) string) result.Stretch {
	s, lenses, fold := c.Stretch, c.lenses, ""
	for i, p := range c.parts() {
		switch p.Kind {
		case result.PartLens:
		case result.PartFold:
			fold = name(p)
		default:
			s.Stations = append(s.Stations, result.Station{Label: name(p), AtMM: c.stops[i].atMM})
		}
	}
	for i := range s.Lenses {
		if s.Lenses[i].Label == reflection {
			s.Lenses[i].Label = fold
		} else {
			s.Lenses[i].Label, lenses = name(lenses[0]), lenses[1:]
		}
	}
	for _, p := range c.steering {
		s.Steering = append(s.Steering, name(p))
	}
	s.Clipped = 1 - c.passed()
	return s
}

// reflection labels a cell's mirrors until its fold has a name.
const reflection = "cell"

func apertureOf(b *search.Attempt, role parts.Role) float64 {
	return b.Hardware.Catalogue.Part(role).Value(parts.Aperture)
}
