package exporters

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"

	"benchgen/exporters/internal/calibfiles"
	"benchgen/exporters/internal/lvm"
	"benchgen/exporters/internal/qcodes"
	"benchgen/exporters/internal/qua"
	"benchgen/exporters/internal/rig"
	"benchgen/exporters/internal/zurich"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/table"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

func init() {
	gain := Option{"gain", "the drivers' volts at the device for each volt from the instrument, as a `list` like vbs=100,HD1=10"}
	formats = append(formats,
		Format{Name: stationFormat, Summary: "A QCoDeS station that applies the calibration, and a procedure that measures it", render: renderStation,
			Example: "--gain vbs=25,homodyne=1,displacement=1", Options: []Option{gain}},
		Format{Name: "qua", Summary: "A Quantum Machines configuration, and for cubic phase gates the whole program", render: renderQUA,
			Example: "--model opx1000 --gain vbs=100",
			Options: []Option{gain,
				{"model", "the `instrument`: opx+ (the default) or opx1000"},
				{"latency", "the `time` that you have measured for the instrument's feedback (default: 300 ns on an OPX+)"},
				{"pulse", "on a spatial bench, the `time` for which a setting is held and a detector read (default 100 ns, or what the pulses need)"},
			}},
		Format{Name: "zurich", Summary: "HDAWG waveforms and sequencer programs for the fixed settings", render: renderZurich,
			Example: `--full-scale "2 V" --gain vbs=100`,
			Options: []Option{gain,
				{"full-scale", "the `voltage` that a sample of 1 gives at a driver's input, up to 2.5 V (default 1 V)"},
				{"rate", "the sample clock's `frequency` (default 2 GHz, if a bin is then a whole number of samples)"},
			}},
		Format{Name: "lvm", Summary: "The calibration tables as LabVIEW measurement files", render: renderLVM},
	)
}

const stationFormat = "qcodes"

// The lab wires the first file of that export. Once it has, an export's own goes to the second.
const stationName, blankStationName = "station.yaml", "station.new.yaml"

// wiredStation names the station's file of the export within a folder, if the lab has edited it.
// It then holds the lab's instruments, gains and limits, and is neither replaced nor removed.
func wiredStation(dir, within string) []string {
	if name := within + stationName; builtdir.Listed(dir, name) && builtdir.Edited(dir, name) {
		return []string{name}
	}
	return nil
}

// besideWiredStation moves an export's station out of the way of the lab's.
func besideWiredStation(files builtdir.Files, notes []string) []string {
	files[blankStationName] = files[stationName]
	delete(files, stationName)
	return append(slices.DeleteFunc(notes, qcodes.IsAboutWiring),
		"Your "+stationName+" stays as you edited it. If the design, the channels or --gain have changed, take them from "+blankStationName+".")
}

func renderStation(job *exportJob) (files builtdir.Files, err error) {
	r, err := job.wiredRig()
	if err != nil {
		return nil, err
	}
	bench, unfit := builtdir.Station(job.dir, job.bench)
	files, job.notes, err = qcodes.Files(r, bench)
	if unfit != nil {
		job.notes = append(job.notes, "There is no calibrate.py: "+diag.Cause(unfit)+". Build the bench again.")
	}
	return files, err
}

// stationCalibration makes the files of the QCoDeS export that follow the calibration.
func stationCalibration(b *result.Bench) (builtdir.Files, error) {
	c := b.Calibration.Calibration
	data, err := qcodes.Calibration(rig.New("", c, drive.Uses(b.Flow()), b.Schedule))
	return builtdir.Files{stationFormat + "/calibration.json": data, stationFormat + "/" + statusName: calibfiles.Status(c)}, err
}

func renderQUA(job *exportJob) (files builtdir.Files, err error) {
	pulse, errPulse := job.quantity("pulse", "ns")
	r, err := job.wiredRig()
	latency, errLatency := job.quantity("latency", "ns")
	err = errors.Join(errPulse, errLatency, err)
	if err == nil {
		// Folders from before the latency was itemised were exported without the check, and still are.
		files, job.notes, err = qua.Files(job.bench, r, qua.Options{Model: job.options["model"], PulseNS: pulse,
			AllowedNS: job.controllerNS(), LatencyNS: latency, Lenient: job.bench.Netlist.Latency.Window == 0})
	}
	return files, err
}

// controllerNS is the controller's share of the bench's latency; in an early folder the rest is the modulators'.
func (job *exportJob) controllerNS() float64 {
	if l := job.bench.Netlist.Latency; l.Window > 0 {
		return l.Converters + l.Logic + l.Controller + l.Margin
	}
	whole := job.bench.Netlist.LatencyNS
	if catalogue := job.parts(); catalogue != nil {
		return min(whole, catalogue.Part(parts.Controller).ValueOr(parts.Latency, whole))
	}
	return whole
}

// parts are those that the bench was built from, or nil if they cannot be read.
func (job *exportJob) parts() *parts.Catalogue {
	if h := job.bench.Hardware; h != nil {
		return h.Catalogue
	}
	return folderParts(job.dir)
}

func renderZurich(job *exportJob) (files builtdir.Files, err error) {
	fullScale, errScale := job.quantity("full-scale", "V")
	rate, errRate := job.quantity("rate", "MHz")
	r, err := job.wiredRig()
	err = errors.Join(errScale, errRate, err)
	if err == nil {
		files, job.notes, err = zurich.Files(r, zurich.Options{FullScaleV: fullScale, RateMHz: rate,
			LeadNS: job.bench.Netlist.DriveLeadNS(), CableM: job.bench.Netlist.Electronics.DriveCableM})
	}
	return files, err
}

func renderLVM(job *exportJob) (files builtdir.Files, err error) {
	r, err := job.rig(nil)
	if err == nil {
		files, job.notes, err = lvm.Files(r)
	}
	return files, err
}

// quantity reads an option with its unit, which is 0 if it was not given.
func (job *exportJob) quantity(name, unit string) (float64, error) {
	return job.positive(name, "a number with a unit such as "+unit+",", func(text string) (float64, bool) {
		value, err := units.Parse(text, unit)
		return value, err == nil
	})
}

// rig reads the folder's calibration.
func (job *exportJob) rig(schedule *result.Schedule) (*rig.Rig, error) {
	const update = "run benchgen calib update on the folder, which keeps the measurements"
	path := filepath.Join(job.dir, drive.FileName)
	c, err := builtdir.ReadCalibration(path, job.bench)
	if err != nil {
		return nil, err
	}
	uses, entries := drive.Uses(job.bench.Flow()), c.ByKey()
	for _, use := range uses {
		if entries[use.Key()] == nil {
			return nil, diag.New("the calibration has no entry for %.60q", use.Key()).At(path, 0).Fix(update)
		}
	}
	name := "bench"
	if spec, err := compile.ReadSpec(filepath.Join(job.dir, "spec.toml")); err == nil { // it only gives a label
		name = cmp.Or(spec.Name, spec.Gate, name)
	}
	job.calibration = c
	return rig.New(name, c, uses, schedule), nil
}

// wiredRig adds the schedule, the channel map and the drivers' gains.
func (job *exportJob) wiredRig() (*rig.Rig, error) {
	schedule, err := job.schedule()
	if err != nil {
		return nil, err
	}
	r, err := job.rig(schedule)
	if err != nil {
		return nil, err
	}
	if err := job.wire(r); err != nil {
		return nil, err
	}
	return r, r.SetGains(job.options["gain"])
}

// wire takes the channels from the stored results and the lab's numbers, or from the channel map where the user may have renumbered it since.
func (job *exportJob) wire(r *rig.Rig) error {
	name, opt := channelMapFile(job.dir)
	if bom := job.bench.BOM; bom != nil && !builtdir.Edited(job.dir, name) {
		lab, err := readCabling(job.dir)
		if err != nil {
			return err
		}
		return diag.Place(r.Wire(rig.Renumber(bom.Channels, lab)), job.dir, 0)
	}
	sheet, err := table.ReadCells(filepath.Join(job.dir, name), opt)
	if err != nil {
		return err
	}
	return r.WireAsMapped(sheet)
}

// schedule reads a loop bench's schedule, which the verification has held to the netlists.
func (job *exportJob) schedule() (*result.Schedule, error) {
	if job.bench.Unrolled == nil {
		return nil, nil
	}
	path := filepath.Join(job.dir, "schedule.toml")
	text, err := builtdir.ReadText(path)
	if err != nil {
		return nil, err
	}
	return result.ParseSchedule(path, text)
}
