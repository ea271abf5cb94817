package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"benchgen/calib"
)

// outcomesOf adds the outcomes that detectors' readings in volts stand for.
func outcomesOf(converter *calib.Converter, readings, outcomes map[string]float64) error {
	for _, id := range slices.Sorted(maps.Keys(readings)) {
		if _, twice := outcomes[id]; twice {
			return fmt.Errorf("%.40q has both a reading and an outcome", id)
		}
		var err error
		if outcomes[id], err = converter.Outcome(id, readings[id]); err != nil {
			return err
		}
	}
	return nil
}

// addDrives adds to a reply what to apply for its settings. One that is out of range gets no drive, only a reason.
// It also marks those settings and readings whose calibration is stale.
func addDrives(reply map[string]any, converter *calib.Converter, settings, readings map[string]float64) {
	byUnit := map[string]string{"V": "volts", "mA": "milliamps", "mW": "milliwatts"}
	reply["volts"] = map[string]any{}
	put := func(group, key string, value any) {
		if reply[group] == nil {
			reply[group] = map[string]any{}
		}
		reply[group].(map[string]any)[key] = value
	}
	list := func(group, key string) {
		keys, _ := reply[group].([]string)
		reply[group] = append(keys, key)
	}
	markStale := func(key string) {
		if why := converter.Stale(key); why != "" {
			put("stale", key, why)
		}
	}
	for id := range readings {
		markStale(id + ".reading")
	}
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		markStale(key)
		markStale(key + "_bias")
		d, err := converter.Drive(key, settings[key])
		if err != nil {
			put("unreachable", key, err.Error())
			continue
		}
		put(byUnit[d.Unit], key, d.Value)
		if d.Bits > 0 {
			put("codes", key, d.Code)
		}
		if !strings.HasPrefix(key, d.Device+".") {
			put("devices", key, d.Device)
		}
		if d.Nominal {
			list("nominal", key)
		}
		if d.Simulated {
			list("simulated", key)
		}
		if d.Leaks {
			list("beyond_extinction", key)
		}
	}
}
