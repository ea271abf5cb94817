package layout

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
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

// course is a stretch of beam in air, while its lenses are chosen.
type course struct {
	result.Stretch
	*attempt
	matcher      *gauss.Matcher
	wavelengthNM float64

	pieces    []piece
	room      []gauss.Span
	stops     []stop // parts on the way, in no order
	apertures []aperture
	lenses    []*part
	steering  []*part
	doneMM    float64 // up to here the lenses have been chosen
}

// piece is a straight stretch on which a lens may stand.
type piece struct {
	atMM         float64
	from, toward r2.Vec
}

type stop struct {
	atMM float64
	part *part
}

type aperture struct{ atMM, diameterMM float64 }

func (d *description) newCourse(start gauss.Mode, wavelengthNM float64) *course {
	c := &course{attempt: d.attempt, matcher: &d.matcher, wavelengthNM: wavelengthNM}
	c.Start = start
	return c
}

func (b *attempt) apertureOf(role parts.Role) float64 {
	return b.hardware.Catalogue.Part(role).Value(parts.Aperture)
}

// follow adds a route. standing finds the mirror or tap in one of its cells.
func (c *course) follow(r *route, standing map[cell]*part) {
	at, last, half := c.LengthMM, r.points[0], (c.cellMM-parts.LensPitchMM)/2
	turned := c.apertureOf(parts.Mirror) / math.Sqrt2
	for i, here := range r.cells {
		centre := c.centre(here)
		at += squareDistance(last, centre)
		switch free := c.at(here).takesLens(); {
		case standing[here] != nil:
			c.stops, c.apertures = append(c.stops, stop{at, standing[here]}), append(c.apertures, aperture{at, turned})
		case free && i > 0 && c.at(r.cells[i-1]).takesLens() && c.onOneTable(r.cells[i-1], here):
			c.room[len(c.room)-1].ToMM = at + half
		case free:
			c.room = append(c.room, gauss.Span{FromMM: at - half, ToMM: at + half})
		}
		last = centre
	}
	for i, to := range r.points[1:] {
		c.pieces = append(c.pieces, piece{c.LengthMM, r.points[i], r2.Unit(r2.Sub(to, r.points[i]))})
		c.LengthMM += squareDistance(r.points[i], to)
	}
	if r.steering != nil {
		c.steering = r.steering
	}
}

// fold adds a folded path. A beam is matched into a cell; if it falls short, its spots merely differ in size.
func (c *course) fold(p *part, legs []result.Leg, usual gauss.Mode) {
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
			c.apertures = append(c.apertures, aperture{at, c.apertureOf(parts.Mirror)})
		}
	}
	c.LengthMM = entry + leg.LengthMM
	for _, trombone := range legs[1:] {
		for i := 1; i <= trombone.Reflections(); i++ {
			c.apertures = append(c.apertures, aperture{c.LengthMM + squareLength(trombone.Points[:i+1]), c.apertureOf(parts.Mirror) / math.Sqrt2})
		}
		c.LengthMM += trombone.LengthMM
	}
}

// enter adds the way into a part, to where its beams meet.
func (c *course) enter(insideMM, apertureMM float64) {
	c.InsideMM, c.LengthMM = insideMM, c.LengthMM+insideMM
	c.apertures = append(c.apertures, aperture{c.LengthMM, apertureMM})
}

// match chooses the lenses that give the beam a mode at its present end.
func (c *course) match(target, usual gauss.Mode) {
	c.meet(gauss.Goal{AtMM: c.LengthMM, Mode: target, Enough: matched}, usual)
}

func (c *course) meet(goal gauss.Goal, usual gauss.Mode) {
	rail := lensCells*c.cellMM - 2*parts.LensPitchMM
	lastRailMM := 0.0
	for _, span := range c.room {
		if span.ToMM-span.FromMM >= rail {
			lastRailMM = span.ToMM - rail
		}
	}
	c.relay(usual, lastRailMM)
	c.aim(c.hardware.Lenses(), goal)
}

// contain keeps the beam near the usual mode all the way, and nearer if the part that it enters would clip it.
func (c *course) contain(usual gauss.Mode) {
	const mostClipped, narrowEnough = 0.002, 0.97
	c.relay(usual, c.LengthMM)
	if last := len(c.apertures) - 1; last >= 0 && c.apertures[last].atMM == c.LengthMM &&
		gauss.Passed(c.End().RadiusMM(c.wavelengthNM), c.apertures[last].diameterMM) < 1-mostClipped {
		c.aim(c.hardware.Lenses(), gauss.Goal{AtMM: c.LengthMM, Mode: usual, Enough: narrowEnough})
		return
	}
	c.refocus(usual, c.LengthMM)
}

func (c *course) relay(usual gauss.Mode, untilMM float64) {
	step := max(relayRanges*usual.RayleighMM, lensCells*c.cellMM)
	for c.doneMM+step < min(untilMM, c.LengthMM-step/2) {
		c.refocus(usual, c.doneMM+step)
	}
}

// refocus aims for the usual mode with its waist a little further on, where the next part will be.
func (c *course) refocus(usual gauss.Mode, atMM float64) {
	const ahead = 0.25 // Rayleigh ranges
	stock := c.hardware.Lenses()
	stock.Loss = worthLens
	c.aim(stock, gauss.Goal{AtMM: atMM, Mode: usual.After(-ahead * usual.RayleighMM), Enough: nearUsual})
}

// aim stands the lenses for one goal, on the room that lies before it.
func (c *course) aim(stock gauss.Stock, goal gauss.Goal) {
	from := c.doneMM
	if len(c.Lenses) > 0 {
		from = max(from, c.Lenses[len(c.Lenses)-1].AtMM+stock.PitchMM)
	}
	var room []gauss.Span
	for _, span := range c.room {
		if span = (gauss.Span{FromMM: max(span.FromMM, from), ToMM: min(span.ToMM, goal.AtMM)}); span.FromMM <= span.ToMM {
			room = append(room, span)
		}
	}
	start := c.At(from).After(-from)
	for _, lens := range c.recallLenses(c.solve(stock, start, goal, slices.Clone(room)), stock, start, goal, room) {
		c.Lenses = append(c.Lenses, lens)
		c.standLens(lens)
	}
	c.doneMM = goal.AtMM
}

// solve measures from the start of the room, so that like stretches anywhere on the bench ask the matcher the same question.
func (c *course) solve(stock gauss.Stock, start gauss.Mode, goal gauss.Goal, room []gauss.Span) []gauss.Lens {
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

func (c *course) pieceAt(mm float64) piece {
	i, _ := slices.BinarySearchFunc(c.pieces, mm, func(p piece, mm float64) int { return cmp.Compare(p.atMM, mm) })
	return c.pieces[i-1]
}

// standLens needs no check: the room keeps its pedestal within cells that hold this beam and nothing else.
func (c *course) standLens(lens gauss.Lens) {
	on := c.pieceAt(lens.AtMM)
	centre, half := r2.Add(on.from, r2.Scale(lens.AtMM-on.atMM, on.toward)), r2.Vec{X: parts.LensPitchMM / 2, Y: parts.LensPitchMM / 2}
	p := &part{pose: lensPose, footprint: r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)}, facing: on.toward, focalMM: lens.FocalMM}
	c.attempt.parts, c.lenses = append(c.attempt.parts, p), append(c.lenses, p)
	c.stops, c.apertures = append(c.stops, stop{lens.AtMM, p}), append(c.apertures, aperture{lens.AtMM, c.apertureOf(parts.Lens)})
}

var lensPose = &pose{kind: result.PartLens}

// rate records how well the finished beam matches a target.
func (c *course) rate(target gauss.Mode) {
	c.Target, c.Overlap = target, gauss.Overlap(c.End(), target)
}

// passed is the share of the mode that the apertures leave.
func (c *course) passed() float64 {
	share := 1.0
	for _, a := range c.apertures {
		share *= gauss.Passed(c.At(a.atMM).RadiusMM(c.wavelengthNM), a.diameterMM)
	}
	return share
}

// parts lists what stands on the way, in order.
func (c *course) parts() []*part {
	slices.SortStableFunc(c.stops, func(a, b stop) int { return cmp.Compare(a.atMM, b.atMM) })
	list := make([]*part, len(c.stops))
	for i, s := range c.stops {
		list[i] = s.part
	}
	return list
}

// stretch is the finished beam, with the names of its parts.
func (c *course) stretch(name func(*part) string) result.Stretch {
	s, lenses, fold := c.Stretch, c.lenses, ""
	for i, p := range c.parts() {
		switch p.kind {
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
