package compile

import (
	"cmp"
	"context"
	"errors"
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
	// Displace lets the parts that are in the way find new places, unless they are pinned.
	Displace bool
}

// ErrInTheWay is wrapped by the refusal of a move that may work with Displace.
var ErrInTheWay = errors.New("other parts are in the way")

type inTheWayError struct{ error }

func (e inTheWayError) Unwrap() []error { return []error{e.error, ErrInTheWay} }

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
	if err := checkClear(was, job.Board.Site, move, step); err != nil {
		return nil, err
	}
	spec.context, job.Reuse, job.Figures.OwnFiguresOnly, job.Brief = ctx, b.reusable, true, true
	if job.Board.MarginMM != b.job.Board.MarginMM { // the layout had to give its margin up
		job.Reuse = nil
	}
	b.reusable.Lock()
	defer b.reusable.Unlock()
	moved, err := run(spec, job, BuildOptions{})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	if err := driver.Stopping(moved.Findings(), ""); err != nil {
		return nil, err
	}
	if err := checkStayed(was, result.Of(moved).Layout, move, step); err != nil && !move.Displace {
		return nil, err
	}
	result.Of(moved).Brief, moved.reusable = true, cmp.Or(job.Reuse, moved.reusable)
	return moved, nil
}

// Spec is the one that builds this bench; that of a moved bench keeps the layout before the move. It is zero for an opened bench.
func (b *Bench) Spec() Spec {
	if b.spec == nil {
		return Spec{}
	}
	spec := *b.spec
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
	part, err := partOf(r.Layout, pin.Part)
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

// partOf prefers the part that is spelled exactly so, as a circuit's m1 is not the mirror M1.
func partOf(l *result.Layout, written string) (*result.Placement, error) {
	labels, label := make([]string, len(l.Parts)), pinLabel(written)
	for i := range l.Parts {
		labels[i] = l.Parts[i].Label
	}
	i := slices.Index(labels, strings.TrimSpace(written))
	if i < 0 {
		i = slices.IndexFunc(labels, func(each string) bool { return strings.EqualFold(each, label) })
	}
	if i < 0 {
		return nil, diag.New("the bench has no part %s to pin", textio.Quote(label)).Fix("%s", diag.Suggest(label, labels))
	}
	return &l.Parts[i], nil
}

// checkClear refuses a move onto what does not give way to it. The site has the move's pin and area last.
func checkClear(l *result.Layout, site *result.Site, move Move, stepMM float64) error {
	if move.Pin == nil && move.KeepFree == nil {
		return nil
	}
	var pinned []*result.Placement
	for _, pin := range site.Pins {
		if p, err := partOf(l, pin.Written); err == nil {
			pinned = append(pinned, p)
		}
	}
	if move.Pin == nil {
		for _, p := range pinned {
			if result.Overlap(site.Free[len(site.Free)-1], p.Footprint) {
				return diag.New("%s is pinned there", p.Label).Fix("move or unpin it first")
			}
		}
		return nil
	}
	part := pinned[len(pinned)-1]
	taken := placeTaken(part, site.Pins[len(site.Pins)-1], stepMM)
	covers := func(p *result.Placement) bool { return p != part && result.Overlap(taken, p.Footprint) }
	if slices.ContainsFunc(site.Free, func(area r2.Box) bool { return result.Overlap(taken, area) }) {
		return diag.New("%s would stand in a free area", part.Label).Fix("choose another place, or give that area up")
	}
	if i := slices.IndexFunc(pinned, covers); i >= 0 {
		return diag.New("%s would stand on %s, which is pinned", part.Label, pinned[i].Label).Fix("choose another place, or move %s first", pinned[i].Label)
	}
	for i := range l.Parts {
		if p := &l.Parts[i]; !move.Displace && !p.Kind.GivesWay() && covers(p) {
			return inTheWayError{diag.New("%s would stand on %s", part.Label, p.Label).Fix("choose another place, or move %s first", p.Label)}
		}
	}
	return nil
}

// placeTaken is what a part is sure to cover at its pin.
func placeTaken(part *result.Placement, pin result.Pin, stepMM float64) r2.Box {
	half := r2.Scale(0.5, part.Footprint.Size())
	if pin.Turned && math.Abs(math.Remainder(pin.AngleDeg-part.AngleDeg, 180)) > 1 {
		half.X, half.Y = half.Y, half.X
	}
	half = r2.Sub(half, r2.Vec{X: min(half.X-1, stepMM/2), Y: min(half.Y-1, stepMM/2)}) // it has yet to snap to its cells
	return r2.Box{Min: r2.Sub(pin.At, half), Max: r2.Add(pin.At, half)}
}

// checkStayed refuses a layout in which more has moved than the pinned part, what stood on a new free area, and what serves the beams.
func checkStayed(was, is *result.Layout, move Move, stepMM float64) error {
	const sameMM, mostNamed = 0.01, 4
	var pinned *result.Placement
	if move.Pin != nil {
		pinned, _ = partOf(was, move.Pin.Part)
	}
	var moved []string
	for i := range was.Parts {
		p := &was.Parts[i]
		now, _ := partOf(is, p.Label)
		switch {
		case p.Kind.GivesWay() || p == pinned:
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
	return inTheWayError{diag.New("%s would have to move too, for want of room or of a way for a beam", strings.Join(moved, ", ")).
		Fix("choose a place with more room around it, or move %s first", moved[0])}
}

// crowds reports whether an area takes the place of a part, or the cell before one of its ports.
func crowds(area r2.Box, p *result.Placement, stepMM float64) bool {
	reach := r2.Vec{X: 2 * stepMM, Y: 2 * stepMM}
	return result.Overlap(r2.Box{Min: r2.Sub(area.Min, reach), Max: r2.Add(area.Max, reach)}, p.Footprint)
}
