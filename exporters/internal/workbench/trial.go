package workbench

import (
	"context"

	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// trial is a run of moves of one part. Each is answered from the bench before the first, so that the mirrors
// which an earlier place called for do not pile up, and a part that goes back restores the table.
type trial struct {
	part  string
	start *compile.Bench
	angle compile.Quantity // to which the part has been turned, if it has
}

// tryMove answers a move. The trial is nil unless the next move of the same part can go on with it.
func tryMove(ctx context.Context, from *draft, e edit, move compile.Move) (moved *compile.Bench, _ *trial, err error) {
	plain := move.Pin != nil && !e.Displace && len(e.Unpin) == 0
	if t := from.trial; plain && t != nil && t.part == e.Part {
		pin := *move.Pin
		if pin.Angle == "" && !result.KindOfLabel(e.Part).Reflects() { // a mirror that is dragged faces as its beam needs
			pin.Angle = t.angle
		}
		moved, err = t.start.Move(ctx, compile.Move{Pin: &pin})
		if err == nil {
			return moved, &trial{t.part, t.start, pin.Angle}, nil
		}
	}
	start := from.bench
	for _, label := range e.Unpin {
		if start, err = start.Move(ctx, compile.Move{Unpin: label}); err != nil {
			return nil, nil, err
		}
	}
	moved, err = start.Move(ctx, move)
	if err != nil || !plain {
		return moved, nil, err
	}
	return moved, &trial{e.Part, start, move.Pin.Angle}, nil
}
