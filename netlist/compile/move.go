package compile

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/builtdir/placement"
	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/result"
	"benchgen/netlist/internal/driver"
	"benchgen/netlist/internal/layout"
)

// Move is a change to where things stand. Set the fields that you need.
type Move struct {
	// Pin puts a part in a place, instead of any pin that it had. Without an angle, it is not turned.
	Pin *PinSpec
	// Unpin names a part that may move again. It stays for as long as it fits.
	Unpin string
	// KeepFree adds a free area, and Release gives up one of the spec's.
	KeepFree, Release *AreaSpec
}

// Move answers a move with all else kept in place: beams are routed again, and only what serves them may follow, such as
// mirrors, lenses, delays and attenuators. Otherwise the error says why the move cannot work. The bench itself does not change,
// and must come from Build or Move.
//
// The layout, loss, noise, verdict and findings are those that building the new bench's Spec gives. What takes long to work out
// is left out, such as plots and tolerances, so only that build can be written to a folder.
func (b *Bench) Move(ctx context.Context, move Move) (*Bench, error) {
	if b.job == nil {
		return nil, diag.New("the parts of an opened bench cannot be moved").Fix("build its folder's spec.toml first")
	}
	was := result.Of(b).Layout
	if was.Board.Rows() > 1 {
		return nil, diag.New("this bench stands in a regular pattern on several rows of tables, which follows from its wiring").
			Fix("to place parts yourself, pin a component in the spec: the bench is then laid out part by part, on one row")
	}
	spec, err := b.specAfter(move)
	if err != nil {
		return nil, err
	}
	job := *b.job
	if job.Board, err = spec.board(); err != nil {
		return nil, err
	}
	job.Board.Earlier.Binding = true
	step := layout.StepMM(was.Board, job.Hardware)
	if move.Pin != nil {
		pins := job.Board.Site.Pins
		if err := checkClear(was, pins[len(pins)-1], step); err != nil {
			return nil, err
		}
	}
	spec.context, job.Reuse, job.Figures.OwnFiguresOnly, job.Brief = ctx, b.reusable, true, true
	if job.Board.MarginMM != b.job.Board.MarginMM { // the layout had to give its margin up
		job.Reuse = nil
	}
	b.reusable.Lock()
	moved, err := run(spec, job, BuildOptions{})
	b.reusable.Unlock()
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	if err := driver.Stopping(moved.Findings(), ""); err != nil {
		return nil, err
	}
	if err := checkStayed(was, result.Of(moved).Layout, move, step); err != nil {
		return nil, err
	}
	result.Of(moved).Brief, moved.reusable = true, cmp.Or(job.Reuse, moved.reusable)
	return moved, nil
}

// Spec is the one that builds this bench; that of a moved bench keeps the layout before the move. It is zero for an opened bench.
func (b *Bench) Spec() Spec {
	spec := b.spec
	spec.Pins, spec.KeepFree = slices.Clone(spec.Pins), slices.Clone(spec.KeepFree)
	return spec
}

// specAfter keeps the bench's layout, and has the move among its pins and free areas. A new pin is the last.
func (b *Bench) specAfter(move Move) (Spec, error) {
	spec, r := b.Spec(), result.Of(b)
	kept, err := placement.Encode(r.Layout, r.Netlist.Design)
	if err != nil {
		return spec, err
	}
	spec.KeepLayout(kept)
	unpin := func(part string) {
		spec.Pins = slices.DeleteFunc(spec.Pins, func(p PinSpec) bool { return pinLabel(p.Part) == pinLabel(part) })
	}
	if move.Unpin != "" {
		unpin(move.Unpin)
		if len(spec.Pins) == len(b.spec.Pins) {
			return spec, diag.New("%s is not pinned", textio.Quote(move.Unpin))
		}
	}
	if move.Release != nil {
		i := slices.Index(spec.KeepFree, *move.Release)
		if i < 0 {
			return spec, diag.New("the spec has no such free area")
		}
		spec.KeepFree = slices.Delete(spec.KeepFree, i, i+1)
	}
	if move.KeepFree != nil {
		spec.KeepFree = append(spec.KeepFree, *move.KeepFree)
	}
	if move.Pin == nil {
		return spec, nil
	}
	pin := *move.Pin
	part, err := partOf(r.Layout, pinLabel(pin.Part))
	if err != nil {
		return spec, err
	}
	// What has no ports, or is a dump, faces as its beam needs.
	facesFreely := len(part.Ports) == 0 || part.Kind.GivesWay() && len(part.Ports) == 1
	if pin.Angle == "" && !facesFreely {
		pin.Angle = Quantity(fmt.Sprint(part.AngleDeg, " deg"))
	}
	unpin(pin.Part)
	pin.Part = part.Label
	spec.Pins = append(spec.Pins, pin)
	return spec, nil
}

func partOf(l *result.Layout, label string) (*result.Placement, error) {
	var labels []string
	for i := range l.Parts {
		if l.Parts[i].Label == label {
			return &l.Parts[i], nil
		}
		labels = append(labels, l.Parts[i].Label)
	}
	return nil, diag.New("the bench has no part %s to pin", textio.Quote(label)).Fix("%s", diag.Suggest(label, labels))
}

// checkClear refuses a pin on a part that would have to give way to it, and does not.
func checkClear(l *result.Layout, pin result.Pin, stepMM float64) error {
	part, err := partOf(l, pin.Label)
	if err != nil {
		return err
	}
	half := r2.Scale(0.5, part.Footprint.Size())
	if pin.Turned && math.Abs(math.Remainder(pin.AngleDeg-part.AngleDeg, 180)) > 1 {
		half.X, half.Y = half.Y, half.X
	}
	half = r2.Sub(half, r2.Vec{X: min(half.X-1, stepMM/2), Y: min(half.Y-1, stepMM/2)}) // it has yet to snap to its cells
	taken := r2.Box{Min: r2.Sub(pin.At, half), Max: r2.Add(pin.At, half)}
	for i := range l.Parts {
		if p := &l.Parts[i]; p != part && !p.Kind.GivesWay() && result.Overlap(taken, p.Footprint) {
			return diag.New("%s would stand on %s", part.Label, p.Label).Fix("choose another place, or move %s first", p.Label)
		}
	}
	return nil
}

// checkStayed refuses a layout in which more has moved than the pinned part, what stood on a new free area, and what serves the beams.
func checkStayed(was, is *result.Layout, move Move, stepMM float64) error {
	const sameMM, mostNamed = 0.01, 4
	var moved []string
	for i := range was.Parts {
		p := &was.Parts[i]
		now, _ := partOf(is, p.Label)
		switch {
		case p.Kind.GivesWay() || move.Pin != nil && p.Label == pinLabel(move.Pin.Part):
		case now != nil && r2.Norm(r2.Sub(now.Footprint.Center(), p.Footprint.Center())) < sameMM && now.AngleDeg == p.AngleDeg:
		case move.KeepFree != nil && crowds(is.Board.FreeAreas()[len(is.Board.FreeAreas())-1], p, stepMM):
		default:
			moved = append(moved, p.Label)
		}
	}
	if moved == nil {
		return nil
	}
	if len(moved) > mostNamed {
		moved = append(moved[:mostNamed-1], fmt.Sprint(len(moved)-mostNamed+1, " more parts"))
	}
	return diag.New("%s would have to move too, for want of room or of a way for a beam", strings.Join(moved, ", ")).
		Fix("choose a place with more room around it, or move %s first", moved[0])
}

// crowds reports whether an area takes the place of a part, or the cell before one of its ports.
func crowds(area r2.Box, p *result.Placement, stepMM float64) bool {
	reach := r2.Vec{X: 2 * stepMM, Y: 2 * stepMM}
	return result.Overlap(r2.Box{Min: r2.Sub(area.Min, reach), Max: r2.Add(area.Max, reach)}, p.Footprint)
}
