package floor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/result"
)

// SameMM is far above the rounding of a layout's file, and far below what a ruler shows.
const SameMM = 0.01

// Coincide reports whether two points are within SameMM.
func Coincide(p, q r2.Vec) bool { return SquareDistance(p, q) < SameMM }

// KeptLayout is an earlier layout in the cells of this one. What does not fall on them is left out.
type KeptLayout struct {
	blocks   []*block
	labelled map[string]*block
	ways     []*Way
	leaving  map[Ray]*Way // by the beam just outside the port, in both directions
	Lenses   map[Cell][]*result.Placement
	// Firm is set while the lab rearranges this layout: a part then stays however long its beams become.
	Firm bool

	earlier *result.Earlier
	closed  map[Cell]blockPort         // the ports without a way, by the cell before them
	beamOf  map[string]string          // by a part's label
	taken   map[*result.Placement]bool // by a pin

	before  map[*Part]*block // what each placed part stands for
	guarded bool
}

// block is a part of the earlier layout.
type block struct {
	*result.Placement
	corner, Cells Cell
	aim           Cell   // near which it was wanted: its middle, or for a spool that of its fibre
	ways          []*Way // by port; nil where a dump or a coupler stood right at it
	Fold          []result.Leg
	Settled       bool         // what stands for it has been placed, here or elsewhere
	pin           *Pin         // if the lab has fixed its place
	couplers      map[int]*Pin // by port, of those that stood right before it
	anchored      bool         // its cells are held until its turn
}

type blockPort struct {
	block *block
	port  int
}

// Way is a beam in air of the earlier layout, seen from one of its ends.
type Way struct {
	start Ray
	rays  []Ray
	To    *block
	gone  *bool // shared by both directions: it need no longer be kept clear
	back  *Way

	beam string // its name
	kind result.BeamKind
	via  []*Pin // that it has to pass, in order
	end  *Pin   // of the tap or coupler that it leads to
}

// NewKeptLayout maps an earlier layout onto the cells.
func NewKeptLayout(g *Lattice, earlier *result.Earlier) *KeptLayout {
	m := &KeptLayout{labelled: map[string]*block{}, leaving: map[Ray]*Way{}, Lenses: map[Cell][]*result.Placement{}, before: map[*Part]*block{}}
	m.earlier, m.beamOf, m.taken = earlier, result.BeamOfParts(earlier.Parts, earlier.Beams), map[*result.Placement]bool{}
	covering := map[Cell]*block{}
	for i := range earlier.Parts {
		p := &earlier.Parts[i]
		if p.Kind == result.PartLens {
			at := g.CellAt(p.Footprint.Center())
			m.Lenses[at] = append(m.Lenses[at], p)
			continue
		}
		first, last := g.CellsOver(r2.Box{Min: r2.Add(p.Footprint.Min, r2.Vec{X: SameMM, Y: SameMM}), Max: r2.Sub(p.Footprint.Max, r2.Vec{X: SameMM, Y: SameMM})})
		b := &block{Placement: p, corner: first, Cells: last.Minus(first).Plus(Cell{1, 1}), ways: make([]*Way, len(p.Ports)), couplers: map[int]*Pin{}}
		b.aim = g.CellAt(p.Footprint.Center())
		if Coincide(g.Footprint(b.corner, b.Cells, p.Footprint.Size()).Center(), p.Footprint.Center()) {
			m.blocks, m.labelled[p.Label] = append(m.blocks, b), b
			EachCell(b.corner, b.Cells, 0, func(c Cell) { covering[c] = b })
		}
	}
	for i, name := range result.BeamNames(earlier.Parts, earlier.Beams) {
		m.addBeam(g, &earlier.Beams[i], name, covering)
	}
	m.closed = map[Cell]blockPort{}
	for _, b := range m.blocks {
		b.eachStub(g, func(port int, c Cell) {
			if b.ways[port] == nil {
				m.closed[c] = blockPort{b, port}
			}
		})
	}
	for _, beam := range slices.Backward(earlier.Beams) { // a doubler is wanted near its first load
		if b, load := m.labelled[beam.From], m.labelled[beam.To]; b != nil && load != nil && b.Kind == result.PartDoubler {
			b.aim = load.corner
		}
	}
	return m
}

// EachCell visits a block of cells, and a margin around it.
func EachCell(corner, cells Cell, margin int, visit func(Cell)) {
	for x := -margin; x < cells.X+margin; x++ {
		for y := -margin; y < cells.Y+margin; y++ {
			visit(corner.Plus(Cell{x, y}))
		}
	}
}

func (m *KeptLayout) addBeam(g *Lattice, beam *result.Beam, name string, covering map[Cell]*block) {
	var last *block
	for _, leg := range beam.Legs {
		if leg.Reflections() > 0 && last != nil {
			last.Fold = append(last.Fold, leg)
		}
		if leg.Fibre && len(leg.Points) == 3 {
			if both, spool := g.CellAt(leg.Points[0]).Plus(g.CellAt(leg.Points[2])), covering[g.CellAt(leg.Points[1])]; spool != nil {
				spool.aim = Cell{both.X / 2, both.Y / 2}
			}
		}
		if leg.Fibre || leg.Reflections() > 0 {
			continue
		}
		cells := g.CellsAlong(leg.Points)
		if len(cells) < 3 {
			continue
		}
		from, to, gone := covering[cells[0]], covering[cells[len(cells)-1]], new(bool)
		back := make([]Cell, len(cells))
		for i, c := range cells {
			back[len(cells)-1-i] = c
		}
		w := m.addWay(cells, leg.Points[0], from, to, gone)
		w.back = m.addWay(back, leg.Points[len(leg.Points)-1], to, from, gone)
		w.beam, w.kind, w.back.kind, w.back.back = name, beam.Kind, beam.Kind, w
		m.ways, last = append(m.ways, w), to
	}
}

// addWay takes the cells from one part to another, with both ends.
func (m *KeptLayout) addWay(cells []Cell, port r2.Vec, from, to *block, gone *bool) *Way {
	w := &Way{start: Ray{cells[1], towards(cells[0], cells[1])}, To: to, gone: gone}
	for i := 1; i < len(cells)-1; i++ {
		w.rays = append(w.rays, Ray{cells[i], towards(cells[i], cells[i+1])})
	}
	m.leaving[w.start] = w
	if from != nil {
		for i := range from.Ports {
			if Coincide(from.Ports[i].At, port) {
				from.ways[i] = w
			}
		}
	}
	return w
}

// towards is the heading to another cell of the same row or column.
func towards(from, to Cell) Heading {
	switch {
	case to.X > from.X:
		return East
	case to.X < from.X:
		return West
	case to.Y > from.Y:
		return North
	}
	return South
}

// CellsAlong lists the cells of a path from within one part to within another. It is nil unless the path follows the rows of cells.
func (g *Lattice) CellsAlong(points []r2.Vec) (cells []Cell) {
	last := len(points) - 1
	for i, p := range points {
		if i > 0 && (Coincide(p, points[i-1]) || min(math.Abs(p.X-points[i-1].X), math.Abs(p.Y-points[i-1].Y)) > SameMM) || last < 1 {
			return nil
		}
	}
	for i, p := range points {
		switch i {
		case 0:
			cells = []Cell{g.CellAt(r2.Add(p, r2.Unit(r2.Sub(p, points[1]))))}
			continue
		case last:
			p = r2.Add(p, r2.Unit(r2.Sub(p, points[i-1])))
		default:
			if !Coincide(p, g.Centre(g.CellAt(p))) {
				return nil
			}
		}
		for at, to := cells[len(cells)-1], g.CellAt(p); at != to; cells = append(cells, at) {
			at = at.Next(towards(at, to))
		}
	}
	return cells
}

// cost is that of the way in the maze.
func (w *Way) cost() int {
	cost, came := len(w.rays)-1, w.start.Toward
	for _, r := range w.rays {
		if r.Toward != came {
			cost, came = cost+MirrorCost, r.Toward
		}
	}
	return cost
}

// follows reports whether a block has no place of its own, but stands on a beam or right at a port.
func (b *block) follows() bool {
	kind := components.Kind(b.Kind)
	return b.Cells == Cell{1, 1} && (len(b.Ports) == 0 || kind.Is(components.Absorbs) || kind.Is(components.EmitsVacuum))
}

// spotFor is the block's place in the pose that has its size and ports, or nil.
func (f *Floor) spotFor(b *block, poses Shape) *Spot {
	if b.Kind == result.PartFold { // any length can be folded into it
		poses = append(f.FoldPose(b.Cells).Shape(), f.FoldPose(Cell{b.Cells.Y, b.Cells.X}).Shape()...)
	}
	for _, p := range poses {
		s := &Spot{Pose: p, Corner: b.corner}
		fits := p.Cells == b.Cells && len(p.Ports) == len(b.Ports) && Coincide(p.Size, b.Footprint.Size())
		for i := 0; fits && i < len(p.Ports); i++ {
			fits = Coincide(f.Opening(s, i), b.Ports[i].At)
		}
		if fits {
			return s
		}
	}
	return nil
}
