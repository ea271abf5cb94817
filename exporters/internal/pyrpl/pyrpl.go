// Package pyrpl writes a bench's locks for Red Pitaya boards with pyrpl's stock firmware: each board's settings, and the script that runs them.
package pyrpl

import (
	"embed"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"benchgen/exporters/internal/csvfile"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

//go:embed *.py
var scripts embed.FS

// planFile is locks.json.
type planFile struct {
	Format   string   `json:"format"`
	Version  int      `json:"version"`
	WindowUS float64  `json:"window_us"`
	CycleUS  float64  `json:"cycle_us"`
	ServoHz  float64  `json:"servo_hz"`
	Boards   []int    `json:"boards"`
	Locks    []*servo `json:"locks"`
}

// Files returns the export and its notes. The channels are those of the plan's locks, in its order.
func Files(b *result.Bench, h *parts.Hardware, channels []int) (builtdir.Files, []string, error) {
	if err := suits(b, h); err != nil {
		return nil, nil, err
	}
	r, boards := newRack(b, h), map[int][]*servo{}
	plan := planFile{Format: "benchgen-locks", Version: 1, WindowUS: r.windowUS, CycleUS: r.cycleUS, ServoHz: r.servoHz}
	if err := r.checkTiming(); err != nil {
		return nil, nil, err
	}
	for i, channel := range channels {
		s := r.servo(i, channel)
		if err := r.check(s, &b.Locks.Locks[i]); err != nil {
			return nil, nil, err
		}
		plan.Locks, boards[s.Board] = append(plan.Locks, s), append(boards[s.Board], s)
	}
	plan.Boards = slices.Sorted(maps.Keys(boards))
	files := builtdir.Files{}
	for _, number := range plan.Boards {
		board := boards[number]
		if !assignServos(board) {
			return nil, nil, diag.New("%s and %s share lock board %d, which can hold only one lock at a level", board[0].Name, board[1].Name, number).
				Fix("in the channel map, swap one of them with a lock that is held at a null")
		}
		files[fmt.Sprintf("board-%d.yml", number)] = r.boardFile(number, board)
	}
	data, err := json.MarshalIndent(plan, "", " ")
	if err != nil {
		return nil, nil, err
	}
	files["locks.json"], files["gates.csv"], files["lab.example.yml"] = append(data, '\n'), csvfile.Encode(gateTable(&plan)), labExample(&plan)
	for _, name := range []string{"lock.py", "benchgen_boards.py", "benchgen_servos.py", "benchgen_fringes.py"} {
		if files[name], err = scripts.ReadFile(name); err != nil {
			return nil, nil, err
		}
	}
	return files, notes(&plan), nil
}

func suits(b *result.Bench, h *parts.Hardware) error {
	if b.Locks.Locks[0].Channel == 0 || b.Light == nil {
		return diag.New("this folder's locks were planned with tones that the boards cannot make exactly, and without the gates that hold them during shots").
			Fix("build its spec.toml again")
	}
	if outputs := h.Catalogue.Part(parts.Lock).Value(parts.Outputs); outputs != ports {
		return diag.New("the locks were planned for controllers of %g channels, and a Red Pitaya has %d", outputs, ports).
			Fix("leave the lock's outputs out of the parts, and build again")
	}
	return nil
}

func (r *rack) checkTiming() error {
	const deafUS = 500 // a board ignores its trigger for this long after an edge
	const remedy = "state another duty for the lock in --parts, and build again"
	decimation, cycleUS := float64(r.decimation()), r.cycleUS
	switch {
	case r.windowUS == 0:
		return diag.New("the lock cycle leaves the servos no time").Fix(remedy)
	case cycleUS <= deafUS:
		return diag.New("the lock cycle takes %g us, and the boards take no trigger within %d us of the last", cycleUS, deafUS).Fix(remedy)
	case outlasts*r.windowUS > cycleUS:
		return diag.New("the gates are never shut for long enough to measure the boards' offsets").Fix(remedy)
	case hzPerMHz*r.bench.Locks.HighestMHz > clockHz/decimation/2:
		return diag.New("a board's scope cannot record beats of %.3g MHz for a window of %g us", r.bench.Locks.HighestMHz, r.windowUS).Fix(remedy)
	}
	return nil
}

func (r *rack) check(s *servo, l *result.Lock) error {
	const leastRate = 0.05
	if s.SlopeV == 0 || math.Abs(r.gainHz(s)) > mostGainHz {
		return diag.New("%s (%s) has too weak a signal for a board's highest gain", s.Name, s.Holds).Fix("state more power for the probe-shifter in --parts, and build again")
	}
	if l.Mix != nil && s.Group == s.Name && !(unmixedRate(r.bench.Locks, l.Mix) > leastRate) {
		return diag.New("the locks in the loop of %s (%s) fight unless their signals are mixed, which pyrpl's boards cannot do", s.Name, s.Holds).
			Fix("hold that loop with a controller that applies the column Mix of locks.csv, or build a bench without it: for a gate, with another --arch")
	}
	return nil
}

// gateTable is what the lab sets and plugs by hand.
func gateTable(plan *planFile) result.Table {
	t := result.Table{Columns: append(result.Named("Lock", "Holds", "Board", "Port", "Gain", "Dither from", "Dither gain"),
		result.Column{Name: "Window", Unit: "us"}, result.Column{Name: "Error from the board's noise", Unit: "deg"})}
	for _, s := range plan.Locks {
		from := ""
		if s.DitherGain > 0 {
			from = fmt.Sprint("slow output ", s.Port-1)
		}
		t.Rows = append(t.Rows, []any{s.Name, s.Holds, s.Board, s.Port, s.GateGain, from, result.UnlessZero(s.DitherGain), plan.WindowUS, result.UnlessZero(s.boardDeg)})
	}
	return t
}

func labExample(plan *planFile) []byte {
	var text strings.Builder
	text.WriteString("# Copy this file out of the export, and give each lock board's name or address.\nhosts:\n")
	for _, number := range plan.Boards {
		fmt.Fprintf(&text, "  %d: \"\"\n", number)
	}
	text.WriteString(`all:
  delay_ns: 0  # of a signal through fibres, detector, gate and cables, less that of the line track
  polarity: 1  # -1 where more volts lengthen the light's path
  scale: 1     # the signal over that of the plan; only locks within a loop use it
locks:         # the same figures for single locks, as in  LK1: {delay_ns: 45}
`)
	return []byte(text.String())
}

func notes(plan *planFile) []string {
	const mostNamed = 12
	var assumed []string
	for _, s := range plan.Locks {
		if s.Kind == "loop" || s.Kind == "phase" && s.IQ != "" && s.Witness == nil {
			assumed = append(assumed, s.Name)
		}
	}
	all := []string{fmt.Sprintf("%d locks on %d boards. Set their gates as gates.csv says. No instrument has run this export yet.", len(plan.Locks), len(plan.Boards))}
	if count := len(assumed); count > mostNamed {
		assumed = append(assumed[:mostNamed], fmt.Sprintf("and %d more", count-mostNamed))
	}
	if assumed != nil {
		all = append(all, "No light shows the demodulation phases of "+strings.Join(assumed, ", ")+". They follow from the delays that you state, so calibrate with the locks closed.")
	}
	return all
}
