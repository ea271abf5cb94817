package schedule_test

import (
	"bytes"
	"encoding/xml"
	"strings"
	"testing"

	"benchgen/components"
	"benchgen/exporters/internal/schedule"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// holding is a bench that stores a carrier for some ticks, and then reads it at a fed-forward angle.
func holding(ticks int) *result.Bench {
	s := &result.Schedule{TickNS: 100, Ticks: ticks + 1, PeriodTicks: ticks + 1, Devices: []result.ScheduledDevice{
		{ID: "VBS1", Kind: components.VBS}, {ID: "DL1", Kind: components.Delay, Role: result.RoleLoop, Bins: 1}, {ID: "HD1", Kind: components.Homodyne},
	}}
	carrier := []string{"carrier 1"}
	s.Entries = append(s.Entries,
		result.ScheduleEntry{Device: "VBS1", Action: result.ActionSwap, Pulses: []string{"", "carrier 1"}, Parameter: "theta", Value: -1.5707963},
		result.ScheduleEntry{Device: "HD1", Action: result.ActionMeasure, Pulses: []string{"ancilla 1"}, Stage: 1, Parameter: "theta"})
	for tick := range ticks {
		s.Entries = append(s.Entries, result.ScheduleEntry{Tick: tick, Device: "DL1", Action: result.ActionDelay, Pulses: carrier})
	}
	s.Entries = append(s.Entries, result.ScheduleEntry{
		Tick: ticks, Device: "HD1", Action: result.ActionMeasure, Pulses: carrier, Stage: 2, Parameter: "theta", Key: "HD1.theta", AfterStage: 1,
	})
	return &result.Bench{Name: "<script>&", Schedule: s, Unrolled: &netlist.Netlist{LatencyNS: 200}}
}

func texts(t *testing.T, chart []byte) map[string]int {
	t.Helper()
	var document struct {
		Loose   []string `xml:"text"`
		Grouped []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(chart, &document); err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for _, text := range append(document.Loose, document.Grouped...) {
		counts[text]++
	}
	return counts
}

func TestChartShowsPulsesAndSettings(t *testing.T) {
	chart := schedule.Chart(holding(5))
	counts := texts(t, chart)
	// Five round trips make one bar, and only the stage that is waited for has one.
	for text, want := range map[string]int{"Timing of <script>&": 1, "-90°": 1, "after 1": 1, "measured arm 1": 1, "arm 1": 2, "carrier 1": 0, "stage 1": 1, "stage 2": 0} {
		if counts[text] != want {
			t.Errorf("%q stands %d times, want %d", text, counts[text], want)
		}
	}
	if !bytes.Contains(chart, []byte(`data-id="DL1"`)) {
		t.Error("the loop cannot be highlighted")
	}
}

func TestLongScheduleIsCut(t *testing.T) {
	chart := string(schedule.Chart(holding(50_000)))
	if len(chart) > 100_000 || !strings.Contains(chart, "Only the first 112 ticks") {
		t.Errorf("the chart has %d bytes, or does not say that it is cut", len(chart))
	}
}

func TestSpatialBenchHasNoChart(t *testing.T) {
	if schedule.Chart(&result.Bench{}) != nil {
		t.Error("got a chart")
	}
}
