package design

import (
	"context"
	"errors"
	"math"
	"testing"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/layout"
	"benchgen/netlist/internal/task"
	"benchgen/optics/gate"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func cubic() (*task.Task, Options) {
	return must(task.Gate("0.1*x^3", gate.Options{})), Options{Hardware: must(partsfile.Load(parts.Choice{})).Hardware(),
		Board: layout.DefaultBoard, Feedforward: Unbiased, Ancillas: ancillas.Request{Kind: ancillas.Assumed}}
}

func TestATapSetsTheGainOfXInASketchAndInItsTrials(t *testing.T) {
	gate, opt := cubic()
	opt.Tap = 0.8
	sketch := must(must(NewSketch(gate, opt)).Realise(nil))
	if sketch.Layout != nil || math.Abs(sketch.Netlist.XGain-math.Sqrt(0.8)) > 1e-15 {
		t.Errorf("the sketch has the gain %v, and the layout %v", sketch.Netlist.XGain, sketch.Layout)
	}
	if trial := must(sketch.Trials().Bench(0.3, Tuning{})); math.Abs(trial.Netlist.XGain-math.Sqrt(0.3)) > 1e-15 {
		t.Errorf("the trial has the gain %v", trial.Netlist.XGain)
	}
}

func TestASealMarksOneDesignAndItsLatencyAddsUp(t *testing.T) {
	gate, opt := cubic()
	d := must(must(NewDraft(gate, opt, nil)).Realise(nil))
	if err := d.Seal(); err != nil {
		t.Fatal(err)
	}
	mark := d.Netlist.Design
	if mark == "" || d.Program.Design != mark || math.Abs(d.Netlist.Latency.Total()-d.Netlist.LatencyNS) > 1e-5 {
		t.Errorf("the marks are %q and %q, and %v ns are made of %+v", mark, d.Program.Design, d.Netlist.LatencyNS, d.Netlist.Latency)
	}
	d.Program.Settings[0].Gain *= 2
	if err := d.Seal(); err != nil || d.Netlist.Design == mark {
		t.Errorf("another controller has the same mark, or the error %v", err)
	}
}

func TestNothingIsRealisedOnceCancelled(t *testing.T) {
	gate, opt := cubic()
	ctx, cancel := context.WithCancel(t.Context())
	opt.Context = ctx
	trials := must(NewSketch(gate, opt)).Trials()
	cancel()
	if _, err := trials.Bench(0, Tuning{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}
