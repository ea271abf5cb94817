package layout

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/result"
)

// CheckSite refuses pins and free areas that no bench could honour. Spatial and Loop need a site that has passed.
func CheckSite(board result.Breadboard) error {
	const farthestMM, mostEntries = 100_000, 1000
	site := board.Site
	if len(site.Pins)+len(site.Free) > mostEntries {
		return diag.New("there are more than %d pins and free areas", mostEntries).Fix("pin only the parts whose place matters")
	}
	on := func(p r2.Vec) bool { return p.X >= 0 && p.X <= farthestMM && p.Y >= 0 && p.Y <= board.WidthMM }
	within := fmt.Sprintf("keep x within 0 to %d m, and y within the table's width of %g m", farthestMM/1000, board.WidthMM/1000)
	for i, pin := range site.Pins {
		switch name := textio.Quote(pin.Label); {
		case pin.Label == "":
			return diag.New("pin %d names no part", i+1).Fix(`write, for example, part = "IN1"`)
		case slices.ContainsFunc(site.Pins[:i], func(p result.Pin) bool { return p.Label == pin.Label }):
			return diag.New("%s is pinned twice", name).Fix("keep one pin")
		case !on(pin.At):
			return diag.New("the pin of %s is off the table", name).Fix("%s", within)
		case math.Abs(math.Remainder(pin.AngleDeg, 90)) > 1e-6:
			return diag.New("the pin of %s has an angle of %g deg, but beams run along the rows of holes", name, pin.AngleDeg).Fix(`write "0 deg", "90 deg", "180 deg" or "270 deg"`)
		}
	}
	for i, area := range site.Free {
		if area.Empty() || !on(area.Min) || !on(area.Max) {
			return diag.New("keep_free %d is empty, or reaches off the table", i+1).Fix("give it a length and a width, and %s", within)
		}
	}
	return nil
}

// pin is the place that the lab has given a node.
type pin struct {
	corner, cells cell
	shape         shape // the poses that it allows
}

// cellsOver returns the first and last cell that an area touches.
func (g *lattice) cellsOver(area r2.Box) (first, last cell) {
	const slackMM = 1e-6
	return g.cellAt(r2.Add(area.Min, r2.Vec{X: slackMM, Y: slackMM})), g.cellAt(r2.Sub(area.Max, r2.Vec{X: slackMM, Y: slackMM}))
}

// cellAt is the cell nearest to a point.
func (g *lattice) cellAt(p r2.Vec) cell {
	index := func(mm float64, count int) int {
		return max(0, min(count-1, int(math.Floor((mm-g.originMM)/g.cellMM+0.5))))
	}
	table := max(0, int(p.X/g.board.LengthMM))
	return cell{table*g.columns + index(p.X-float64(table)*g.board.LengthMM, g.columns), index(p.Y, g.tableRows)}
}

// laserCorner is the front left one, unless a pin or a free area is there. The laser then moves along the front until it is clear.
func (b *attempt) laserCorner(cells cell) cell {
	const margin = 3 // cells, for the beams of what it passes
	if b.board.Site == nil {
		return cell{}
	}
	var taken [][2]cell
	for _, area := range b.board.Site.Free {
		first, last := b.cellsOver(area)
		taken = append(taken, [2]cell{first, last})
	}
	for _, wish := range b.board.Site.Pins {
		if v := b.pinnedBy(wish); v != nil {
			p := b.newPin(v, wish)
			taken = append(taken, [2]cell{p.corner, p.corner.plus(p.cells).minus(cell{1, 1})})
		}
	}
	for x := 0; ; {
		i := slices.IndexFunc(taken, func(c [2]cell) bool { return c[0].y < cells.y && c[0].x < x+cells.x && c[1].x >= x })
		if i < 0 {
			return cell{x, 0}
		}
		if x = taken[i][1].x + 1 + margin; x%b.columns+cells.x > b.columns {
			x += b.columns - x%b.columns
		}
	}
}

func (b *attempt) pinnedBy(wish result.Pin) *node {
	if i := slices.IndexFunc(b.nodes, func(v *node) bool { return v.label == wish.Label && v.pinnable() }); i >= 0 {
		return b.nodes[i]
	}
	return nil
}

// markSite blocks the free areas, and holds the place of each pinned node until its turn comes.
// A pin that names no node is left to the findings: another design that is tried may lack that part.
func (b *attempt) markSite() error {
	if b.board.Site == nil {
		return nil
	}
	frontMM := b.originMM + (firstRow-0.5)*b.cellMM
	for i, area := range b.board.Site.Free {
		first, last := b.cellsOver(area)
		if first.y < firstRow {
			return diag.New("keep_free %d lies on the laser's beams, which take the front %g mm", i+1, frontMM).Fix(`give it at least y = "%g mm"`, frontMM)
		}
		for x := first.x; x <= last.x; x++ {
			for y := first.y; y <= last.y; y++ {
				b.set(cell{x, y}, solid)
			}
		}
	}
	var pinned []*node
	for _, wish := range b.board.Site.Pins {
		v := b.pinnedBy(wish)
		if v == nil {
			continue
		}
		v.pin, pinned = b.newPin(v, wish), append(pinned, v)
		taken := false
		v.pin.each(0, func(c cell) { taken = taken || b.at(c)&^aisle != 0 })
		size := v.pin.shape[0].size
		switch {
		case v.pin.corner.y < firstRow:
			return diag.New("%s, which takes %g mm by %g mm, is pinned on the laser's beams, which take the front %g mm", v.label, size.X, size.Y, frontMM).
				Fix(`give it at least y = "%g mm"`, frontMM+float64(v.pin.cells.y)*b.cellMM/2)
		case taken:
			return diag.New("%s, which takes %g mm by %g mm, is pinned on a free area or another pinned part", v.label, size.X, size.Y).
				Fix("move one of them; x and y are a pinned part's centre, and a free area's front left corner")
		}
		v.pin.each(0, func(c cell) { b.set(c, solid) })
	}
	for _, v := range pinned {
		v.pin.each(1, func(c cell) { b.add(c, held) })
	}
	return nil
}

// pinnable nodes are all but the dumps and open ports that stand at another's port.
func (v *node) pinnable() bool {
	return !slices.ContainsFunc(v.in, (*link).intoDump) && !slices.ContainsFunc(v.out, (*link).fromOpenPort)
}

// newPin takes the block of cells, on one table, whose centre is nearest to the wish.
func (b *attempt) newPin(v *node, wish result.Pin) *pin {
	p := &pin{}
	for _, pose := range v.shape {
		light := pose.ports[0].facing
		if !pose.ports[0].emits {
			light = light.back()
		}
		if wish.Turned && math.Abs(math.Remainder(degrees(light.vec())-wish.AngleDeg, 360)) < 1 || !wish.Turned && pose.cells == v.shape[0].cells {
			p.shape = append(p.shape, pose)
		}
	}
	p.cells = p.shape[0].cells
	table := int(wish.At.X / b.board.LengthMM)
	corner := r2.Sub(wish.At, r2.Scale(b.cellMM/2, r2.Vec{X: float64(p.cells.x - 1), Y: float64(p.cells.y - 1)}))
	corner.X = max(corner.X, float64(table)*b.board.LengthMM)
	p.corner = b.cellAt(corner)
	p.corner = cell{min(p.corner.x, (table+1)*b.columns-p.cells.x), min(p.corner.y, b.rows-p.cells.y)}
	return p
}

// each visits the pin's cells, and a margin around them.
func (p *pin) each(margin int, visit func(cell)) { eachCell(p.corner, p.cells, margin, visit) }

// honour makes a request a node's own. If the node is pinned, it asks for that place only, and frees it.
func (f *floor) honour(v *node, q *request) {
	p := v.pin
	if q.label = v.label; p == nil {
		return
	}
	p.each(1, func(c cell) { f.clear(c, held) })
	p.each(0, func(c cell) { f.set(c, 0) })
	q.shape, q.only, q.from, q.aim = p.shape, &p.corner, 0, p.corner
}

// pinFindings fail the build for a pin that names nothing that can be pinned.
func (d *description) pinFindings() (found []result.Finding) {
	if d.board.Site == nil {
		return nil
	}
	var labels []string
	for _, v := range d.nodes {
		if v.pinnable() {
			labels = append(labels, v.label)
		}
	}
	for _, wish := range d.board.Site.Pins {
		if !slices.Contains(labels, wish.Label) {
			found = append(found, result.Finding{
				Severity: result.Error, Rule: "pin", Remedy: diag.Suggest(wish.Label, labels),
				Message: fmt.Sprintf("the bench has no component %s to pin; mirrors, lenses, dumps and delays follow their beams, and the laser gives way to pins and free areas", textio.Quote(wish.Label)),
			})
		}
	}
	return found
}
