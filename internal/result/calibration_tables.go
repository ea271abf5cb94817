package result

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
)

// The remarks that a setting can earn.
const (
	outOfRange       = "out of range"
	beyondExtinction = "beyond extinction"
	noDrive          = "no drive: its lock holds this angle"
	notMeasured      = "no known response"
)

// Tables returns the devices, then the fixed settings. The curves are too long for a page.
func (c *Calibration) Tables() []Table { return []Table{c.DeviceTable(), c.FixedTable()} }

// DeviceTable has a row for each entry.
func (c *Calibration) DeviceTable() Table {
	t := Table{
		Title: "Calibration",
		Note: "Nominal entries come from the catalogue, not from your devices. Scale is the drive for a phase of π (Vπ for a modulator), " +
			"the gain of a displacement or detector, or the pump scale of a squeezer. Errors are standard errors.",
		Columns: calibrationColumns("Component,Quantity,Status,Law,Scale,Scale error,Scale unit,Zero,Zero error,Lowest drive,Highest drive,Drive unit,DAC bits," +
			"Lowest setting,Highest setting,Least transmittance,Greatest transmittance,Source,Remark"),
	}
	held := c.HeldByLock()
	for i := range c.Entries {
		e := &c.Entries[i]
		if held[e.Key()] && e.Status == drive.Nominal {
			row := make([]any, len(t.Columns))
			row[0], row[1], row[2], row[len(row)-1] = e.Device, e.Quantity, e.State(), noDrive
			t.Rows = append(t.Rows, row)
			continue
		}
		scale, scaleError := e.Scale()
		var zero, lowest, highest, bits, low, high, least, greatest any
		if scale > 0 && e.Quantity != drive.Pump {
			zero = e.Zero
		}
		if e.Drivable() {
			from, to := e.Reach()
			lowest, highest, low, high = e.Min, e.Max, tidy(from), tidy(to)
		}
		if e.DACBits > 0 {
			bits = e.DACBits
		}
		if e.Kind.Is(components.MachZehnder) {
			from, to := e.Transmittances()
			least, greatest = tidy(from), tidy(to)
		}
		var remarks []string
		if e.Flag != "" {
			remarks = append(remarks, cmp.Or(e.Stale, string(e.Flag)))
		}
		if e.Law == drive.Sine {
			remarks = append(remarks, fmt.Sprintf("half period %.5g %s", e.HalfPeriod, e.Unit))
		}
		switch survey := e.Survey(); {
		case scale == 0:
			remarks = append(remarks, notMeasured)
		case survey.Unreachable != nil:
			remarks = append(remarks, "needed settings "+outOfRange)
		case survey.Leaks:
			remarks = append(remarks, "needed settings "+beyondExtinction)
		}
		t.Rows = append(t.Rows, []any{e.Device, e.Quantity, e.State(), string(e.Law), UnlessZero(scale), UnlessZero(scaleError), e.ScaleUnit(), zero, UnlessZero(e.ZeroError),
			lowest, highest, e.Unit, bits, low, high, least, greatest, e.SourceNames(), strings.Join(remarks, "; ")})
	}
	return t
}

// FixedTable gives the drive of every setting that does not depend on outcomes.
func (c *Calibration) FixedTable() Table {
	t := Table{
		Title: "Fixed drives",
		Note: "Angles are in radians, and a pump's setting is its squeezing in dB. A bias holds a displacement's modulator at its null. " +
			"A setting that is out of range has no drive.",
		Columns: calibrationColumns("Component,Use,Tick,Quantity,Setting,Drive,Drive unit,DAC code,Status,Remark"),
	}
	index, held := c.ByKey(), c.HeldByLock()
	for _, use := range c.Uses {
		e := index[use.Key()]
		if use.Driven || e == nil {
			continue
		}
		var tick any
		if len(use.Ticks) > 0 {
			tick = use.Ticks[0]
		}
		if held[e.Key()] {
			t.Rows = append(t.Rows, []any{use.Device, use.Component, tick, use.Quantity, use.Setting, nil, nil, nil, e.State(), noDrive})
			continue
		}
		setting := e.Corrected(use.Setting)
		level, code, remark := stepCells(e, e.Step(setting))
		switch {
		case setting == use.Setting:
		case e.Quantity == drive.Pump:
			remark = fmt.Sprintf("its best, where the design has %.6g", use.Setting)
		default:
			remark = fmt.Sprintf("corrected for the mesh's faults, from %.6g", use.Setting)
		}
		t.Rows = append(t.Rows, []any{use.Device, use.Component, tick, use.Quantity, setting, level, e.Unit, code, e.State(), remark})
	}
	for _, e := range c.Active() {
		if e.IsBias() {
			level, code, remark := stepCells(e, e.Step(0))
			t.Rows = append(t.Rows, []any{e.Device, e.Device, nil, e.Quantity, 0.0, level, e.Unit, code, e.State(), remark})
		}
	}
	return t
}

// CurveTable runs through each device's settings.
func (c *Calibration) CurveTable() Table {
	t := Table{
		Title: "Drive curves",
		Note: "A splitter's drive sets the phase between its arms to twice the setting; " +
			"the transmittance that it then reaches differs from the one wanted by its leaks.",
		Columns: calibrationColumns("Component,Quantity,Setting,Drive,Drive unit,DAC code,Wanted transmittance,Reached transmittance,Status,Remark"),
	}
	c.EachCurve(func(e *drive.Entry, steps []drive.Step) {
		for _, step := range steps {
			level, code, remark := stepCells(e, step)
			var wanted, reached any
			if e.Kind.Is(components.MachZehnder) {
				wanted = tidy(math.Pow(math.Cos(step.Setting), 2))
			}
			if e.Kind.Is(components.MachZehnder) && step.InRange {
				reached = tidy(e.Transmittance(step.Setting))
			}
			t.Rows = append(t.Rows, []any{e.Device, e.Quantity, step.Setting, level, e.Unit, code, wanted, reached, e.State(), remark})
		}
	})
	return t
}

func stepCells(e *drive.Entry, step drive.Step) (level, code any, remark string) {
	switch {
	case !e.Drivable():
		return nil, nil, notMeasured
	case !step.InRange:
		return nil, nil, outOfRange
	case step.Leaks:
		remark = beyondExtinction
	}
	if e.DACBits > 0 {
		code = int(step.Code)
	}
	return step.Drive, code, remark
}

func calibrationColumns(names string) []Column {
	var columns []Column
	for name := range strings.SplitSeq(names, ",") {
		columns = append(columns, Column{Name: name})
	}
	return columns
}

// tidy rounds a setting or a transmittance to eight decimals.
func tidy(value float64) float64 { return math.Round(value*1e8) / 1e8 }
