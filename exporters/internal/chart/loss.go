package chart

import (
	"fmt"
	"math"

	"benchgen/components"
	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

const maxSteps = 24

// Waterfall draws how the loss adds up along a path's worst route.
func Waterfall(p *result.Path) []byte {
	b := bars{title: "Loss from " + p.Name(), axis: "loss so far (dB)", noteHeadings: []string{"dB", "%"}}
	if p.Squeezing != nil {
		b.noteHeadings = append(b.noteHeadings, "squeezing left")
	}
	add := func(r row, loss result.Loss, last result.RouteStep) {
		r.notes = []string{fmt.Sprintf("%.3f", loss.DB()), fmt.Sprintf("%.2f", loss.Percent())}
		if p.Squeezing != nil {
			r.notes = append(r.notes, fmt.Sprintf("%.2f dB", last.SqueezingDB))
		}
		b.rows = append(b.rows, r)
	}
	var before result.Loss
	for _, run := range runs(p.Route) {
		last := run[len(run)-1]
		r := describe(run)
		r.pieces[0].from, r.pieces[0].to = before.DB(), last.SoFar.DB()
		add(r, last.SoFar-before, last)
		before = last.SoFar
	}
	add(row{label: "whole route", bold: true, pieces: []piece{{to: before.DB(), colour: svg.Ink}}}, before, p.Route[len(p.Route)-1])
	return b.draw()
}

// runs cuts a route into at most maxSteps runs of passes. They stay in the light's order,
// so that each bar ends at a true point of the route.
func runs(route []result.RouteStep) [][]result.RouteStep {
	lastPass := map[string]int{}
	for i, s := range route {
		lastPass[s.Device] = i
	}
	// A run ends where light leaves a loop for good.
	var cuts []int
	for i, open := 0, 0; i < len(route); i++ {
		if open = max(open, lastPass[route[i].Device]); open == i {
			cuts = append(cuts, i+1)
		}
	}
	each := int(math.Ceil(float64(len(cuts)) / maxSteps))
	var list [][]result.RouteStep
	for i, start := 0, 0; i < len(cuts); i += each {
		end := cuts[min(i+each, len(cuts))-1]
		list, start = append(list, route[start:end]), end
	}
	return list
}

func describe(run []result.RouteStep) row {
	first, last := run[0], run[len(run)-1]
	if len(run) == 1 {
		return row{id: first.Device, label: first.Kind.Info().Name + " " + first.Device, pieces: []piece{{colour: kindColour(first.Kind)}}}
	}
	label := fmt.Sprintf("%s to %s, %d passes", first.Device, last.Device, len(run))
	if first.Device == last.Device {
		label = fmt.Sprintf("the loop at %s, %d passes", first.Device, len(run))
	}
	return row{id: first.Device, label: label, pieces: []piece{{colour: svg.Muted}}}
}

func kindColour(kind components.Kind) string {
	switch kind {
	case components.Delay:
		return svg.Beam
	case components.Beamsplitter, components.Homodyne:
		return svg.Muted
	}
	return svg.KindStyle(kind).Stroke
}

// LossByKind draws each kind of device's share of the loss.
func LossByKind(budget *result.Budget) []byte {
	b := bars{title: "Loss by kind of device", axis: "share of all loss (%)", noteHeadings: []string{"devices", "%"}}
	for _, k := range budget.Kinds {
		if k.SharePercent > 0 {
			b.rows = append(b.rows, row{
				label:  k.Kind.Info().Name,
				pieces: []piece{{to: k.SharePercent, colour: kindColour(k.Kind)}},
				notes:  []string{fmt.Sprint(k.Devices), fmt.Sprintf("%.1f", k.SharePercent)},
			})
		}
	}
	return b.draw()
}
