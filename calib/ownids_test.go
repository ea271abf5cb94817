package calib

import (
	"testing"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
)

func TestASweepIsFoundUnderAnIDOfTheLabsOwn(t *testing.T) {
	m := matcher{map[string][]*drive.Entry{
		"U":       {{Device: "u", Kind: components.Homodyne, Quantity: drive.Reading}},
		"U_DARK":  {{Device: "u_dark", Kind: components.Homodyne, Quantity: drive.Reading}},
		"OPO":     {{Device: "OPO", Kind: components.Squeezer, Quantity: drive.Pump}},
		"X":       {{Device: "x", Kind: components.Displacement, Quantity: "dx"}, {Device: "x", Kind: components.Displacement, Quantity: "dp"}},
		"DSP1":    {{Device: "DSP1", Kind: components.Displacement, Quantity: "dx"}},
		"ALICE_2": {{Device: "alice_2", Kind: components.Homodyne, Quantity: drive.Reading}},
	}, map[string]bool{"DSP": true}}
	for file, want := range map[string][2]string{
		"u_shot.csv": {"u.reading"}, "u_dark_shot.csv": {"u_dark.reading"}, "opo.csv": {"OPO.pump"}, "alice_2_shot.csv": {"alice_2.reading"},
		"x_dp.csv": {"x.dp"}, "x_dp_u.csv": {"x.dp", "U"}, "DSP1_dx_u.csv": {"DSP1.dx", "U"}, "unused.csv": {}, "notes on u.csv": {},
	} {
		j := &job{Sweep: Sweep{File: file}}
		if err := m.match(j); err != nil || [2]string{j.Key, j.how.Detector} != want {
			t.Errorf("%s measures %q with %q (%v), want %q", file, j.Key, j.how.Detector, err, want)
		} else if j.entry != nil && j.companionOption(&Options{}) != nil {
			t.Errorf("%s is taken for a dark record", file)
		}
	}
}
