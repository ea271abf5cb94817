package summary

import (
	"fmt"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist"
)

func (w *writer) clock() {
	s := w.Schedule
	if s == nil {
		return
	}
	w.fact("Clock", "time-domain multiplexing in bins of %g ns; a shot takes %s, and the next starts after %d", s.TickNS, words.Counted(s.Ticks, "time bin"), s.PeriodTicks)
	w.fact("Rate", "shots at %s back to back, or about %s with pauses for the locks", units.Readable(s.RateHz, "Hz"), units.Readable(s.Duty.MeanRateHz, "Hz"))
}

func (w *writer) loopFindings() {
	s := w.Schedule
	if s == nil {
		if w.Asked.Bin {
			w.find(result.Warning, "bin-unused", "a spatial bench has no clock, so the bin has no effect", "add --arch loop, or leave the bin out")
		}
		return
	}
	if s.Duty.Shots == 0 {
		w.find(result.Warning, "loop-lock",
			fmt.Sprintf("a shot lasts %.3g ms, but the phases are taken to hold for only %g ms between locks", float64(s.Ticks)*s.TickNS/1e6, s.Duty.MeasureMS),
			"use fewer steps or a shorter bin, or keep the locks running during a shot")
	}
	if w.Asked.SVD {
		w.find(result.Note, "loop-coupling", "a loop bench always has the givens coupling", "use --arch spatial for the svd coupling")
	}
	if sources, shapes := w.Netlist.CountOf(components.EmitsState), stateShapes(w.Netlist); w.Task.Circuit == nil && shapes < sources && w.Options.AncillaStrength == 0 {
		w.find(result.Note, "loop-sources", fmt.Sprintf("the %d ancilla sources make only %s of state, at different strengths", sources, words.Counted(shapes, "kind")),
			"give --ancilla-strength, so that states of one kind share a source and a switch")
	}
	enter, leave := w.modeTicks(components.Input), w.modeTicks(components.Output)
	if w.Task.Circuit == nil && (!consecutive(enter) || !consecutive(leave)) {
		message := fmt.Sprintf("the modes do not simply follow each other: from mode 1 on, they enter at ticks %v", enter)
		if len(leave) > 0 {
			message += fmt.Sprintf(" and leave at %v", leave)
		}
		w.find(result.Note, "loop-order", message, "time the source and the analysis of your state by schedule.csv")
	}
}

// stateShapes counts the ancilla states that differ by more than a positive factor.
func stateShapes(n *netlist.Netlist) int {
	shapes := map[string]bool{}
	for _, c := range n.Components {
		if len(c.Terms) > 0 {
			ones := slices.Repeat([]float64{1}, len(c.Terms[0].Powers))
			shapes[c.Terms.Scaled(1/math.Abs(c.Terms[0].Coeff), ones).Text(6)] = true
		}
	}
	return len(shapes)
}

// modeTicks lists when each mode passes the input or the output.
func (w *writer) modeTicks(kind components.Kind) []int {
	n := w.Unrolled
	ticks := make([]int, n.Count(kind))
	for i := range n.Components {
		if c := &n.Components[i]; c.Kind == kind {
			ticks[c.Mode-1] = c.Ticks[0]
		}
	}
	return ticks
}

func consecutive(ticks []int) bool {
	for i, tick := range ticks {
		if tick != ticks[0]+i {
			return false
		}
	}
	return true
}
