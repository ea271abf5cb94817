// Package qcodes writes a QCoDeS station, the module that it loads, that module's data, and the procedure that measures them.
package qcodes

import (
	"bytes"
	"embed"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"text/template"

	"benchgen/exporters/internal/rig"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/result"
)

//go:embed benchgen_station.py
var module []byte

//go:embed calibrate.py benchgen_lab.py benchgen_procedure.py benchgen_simulated.py
var procedure embed.FS

//go:embed station.yaml.tmpl
var stationText string

// Go's escapes are all YAML's too, and QCoDeS reads the file in the system's code page, so text is written as ASCII.
var stationFile = template.Must(template.New("station").Funcs(template.FuncMap{
	"text": strconv.QuoteToASCII,
	"comment": func(ask string) string {
		return strings.Trim(strconv.QuoteToASCII(strings.ReplaceAll(ask, "{}", "...")), `"`)
	},
	"number": func(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) },
}).Parse(stationText))

// curve is the class Curve of the module.
type curve struct {
	Key         string       `json:"key"`
	Status      string       `json:"status"`
	Stale       string       `json:"stale"`
	Law         drive.Law    `json:"law"`
	SettingUnit string       `json:"setting_unit"`
	DriveUnit   string       `json:"drive_unit"`
	Settings    [2]float64   `json:"settings"`
	Drives      [2]float64   `json:"drives"`
	Zero        float64      `json:"zero"`
	Slope       float64      `json:"slope"`
	Heating     float64      `json:"heating"`
	Peak        float64      `json:"peak"`
	Efficiency  float64      `json:"efficiency"`
	PumpScale   float64      `json:"pump_scale"`
	Jitter      float64      `json:"jitter"`
	Fixed       *float64     `json:"fixed"`
	Table       *drive.Curve `json:"table,omitempty"`
}

type detector struct {
	Status string  `json:"status"`
	Zero   float64 `json:"zero"`
	Slope  float64 `json:"slope"`
}

type parameter struct {
	*rig.Line
	Source    string
	Low, High float64
}

// Calibration returns calibration.json.
func Calibration(r *rig.Rig) ([]byte, error) {
	curves, detectors := map[string]curve{}, map[string]detector{}
	for _, line := range r.Lines {
		if line.Quantity == drive.Reading && line.Gain > 0 {
			detectors[line.Device] = detector{line.State(), line.Zero, line.Slope()}
		}
		if line.Drivable() {
			curves[line.Name] = curveOf(line)
		}
	}
	data, err := json.MarshalIndent(map[string]any{
		"format": "benchgen-qcodes", "version": 1, "design": r.Calibration.Design, "curves": curves, "detectors": detectors,
	}, "", " ")
	return append(data, '\n'), err
}

const (
	mocksNote = "The instruments in station.yaml are mocks: put your own in their place."
	gainsNote = "These cannot be set until their drivers' gains are stated, there or with --gain: "
)

// IsAboutWiring reports whether a note of Files holds only for a station that is not yet wired.
func IsAboutWiring(note string) bool { return note == mocksNote || strings.HasPrefix(note, gainsNote) }

// Files returns station.yaml, calibration.json and benchgen_station.py, and unless bench is nil the procedure.
func Files(r *rig.Rig, bench *station.Bench) (builtdir.Files, []string, error) {
	gates := map[string][]string{}
	var parameters []parameter
	var lines, read []*rig.Line
	for _, line := range r.Lines {
		if line.Quantity == drive.Reading && line.Gain > 0 {
			read = append(read, line)
		}
		if !line.Drivable() {
			continue
		}
		p := parameter{Line: line}
		p.Low, p.High = line.Reach()
		// A needed angle may be in reach a whole turn away, and the design's squeezing after a later sweep.
		if (line.IsAngle() || line.Quantity == drive.Pump) && len(line.Needs) == 2 {
			p.Low, p.High = min(p.Low, line.Needs[0]), max(p.High, line.Needs[1])
		}
		if kind := line.Channel.Kind; kind == result.DAC || kind == result.BiasChannel {
			gate := "ch" + strconv.Itoa(line.Channel.Index)
			p.Source, gates[string(kind)] = string(kind)+"."+gate, append(gates[string(kind)], gate)
		}
		parameters, lines = append(parameters, p), append(lines, line)
	}
	if len(parameters) == 0 {
		return nil, nil, diag.New("no device of this bench has a known response").Fix("measure those in calibration/checklist.md")
	}
	data, err := Calibration(r)
	if err != nil {
		return nil, nil, err
	}
	files := builtdir.Files{"calibration.json": data, "benchgen_station.py": module}
	contents := map[string]any{"Name": r.Name, "Design": r.Calibration.Design, "Gates": gates, "Parameters": parameters}
	contents["NotInVolts"] = slices.DeleteFunc(slices.Clone(lines), func(l *rig.Line) bool { return l.Unit == "V" || l.Quantity == drive.Pump })
	if bench != nil {
		contents["Meters"] = bench.Meters
		contents["Controls"] = slices.DeleteFunc(slices.Clone(bench.Controls), func(c station.Control) bool { return c.Role == station.Drives })
		listing, _ := procedure.ReadDir(".") // what is embedded can be read
		for _, file := range listing {
			files[file.Name()], _ = procedure.ReadFile(file.Name())
		}
	}
	var yaml bytes.Buffer
	err = stationFile.Execute(&yaml, contents)
	files["station.yaml"] = yaml.Bytes()
	notes := append(rig.Caveats(append(read, lines...)), mocksNote)
	if keys := rig.Keys(lines, func(l *rig.Line) bool { return l.Channel.Kind != "" && l.DriverGain == 0 }); keys != "" {
		notes = append(notes, gainsNote+keys+".")
	}
	return files, notes, err
}

func curveOf(line *rig.Line) curve {
	low, high := line.Reach()
	c := curve{Key: line.Key(), Status: line.State(), Stale: line.Stale, Law: line.Law, Peak: line.Peak(), SettingUnit: line.SettingUnit(), DriveUnit: line.Unit,
		Settings: [2]float64{low, high}, Drives: [2]float64{line.Min, line.Max}, Zero: line.Zero, Slope: line.Slope(),
		Heating: line.Heating, Efficiency: line.Efficiency, PumpScale: line.PumpScale, Jitter: line.Jitter, Fixed: line.Fixed, Table: line.Curve}
	if line.Quantity == drive.Pump {
		c.Slope = 0
		if best, err := line.Command(high); err == nil { // more pump than this squeezes less
			c.Drives[1] = best.Drive
		}
	}
	return c
}
