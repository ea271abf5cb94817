package procedure

import (
	"math"
	"math/cmplx"
	"slices"

	"benchgen/calib/internal/meshfit"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
)

// meshLab takes a mesh's readings through the station. Its settings are those of the entries as the job found them.
type meshLab struct {
	*Session
	mesh    *meshfit.Mesh
	laws    []drive.Entry // by device
	samples int
	dark    []float64 // by output
}

func (l *meshLab) meters(quantity string) []string {
	keys := make([]string, len(l.mesh.Outputs))
	for i, node := range l.mesh.Outputs {
		keys[i] = station.Key(l.Bench.Nodes[node].ID, quantity)
	}
	return keys
}

func (l *meshLab) unwired(quantity string) []string {
	return slices.DeleteFunc(l.meters(quantity), l.Wired)
}

// Referenced reports whether every output can be read against a reference beam.
func (l *meshLab) Referenced() bool { return len(l.unwired(station.Beat)) == 0 }

func (l *meshLab) readDark() error {
	const effort = 4
	rows, err := l.Take(station.Sweep{Name: "Dark meters", Read: l.meters(station.Power), Samples: effort * l.samples})
	if err == nil {
		l.dark = rows[0]
	}
	return err
}

func (l *meshLab) level(device int, setting float64) float64 {
	law := &l.laws[device]
	command, _ := law.Command(setting) // the fit keeps within the reach
	control := l.Bench.Control(law.Key())
	return max(control.Min, min(control.Max, command.Drive))
}

func (l *meshLab) setup(settings []float64) map[string]float64 {
	setup := make(map[string]float64, len(settings)+1)
	for device, setting := range settings {
		setup[l.laws[device].Key()] = l.level(device, setting)
	}
	return setup
}

func (l *meshLab) probe(input int) station.Probe {
	return l.Bench.Probes[slices.IndexFunc(l.Bench.Probes, func(p station.Probe) bool { return p.Node == l.mesh.Inputs[input] })]
}

// Powers takes a sweep with one bright probe.
func (l *meshLab) Powers(s meshfit.Sweep) ([][]float64, error) {
	sweep, meters := station.Sweep{Name: s.Name, Setup: l.setup(s.Settings), Samples: l.samples}, l.meters(station.Power)
	sweep.Setup[l.probe(s.Input).Bright] = 1
	for _, output := range s.Outputs {
		sweep.Read = append(sweep.Read, meters[output])
	}
	if s.Values != nil {
		sweep.Vary = []string{l.laws[s.Device].Key()}
		delete(sweep.Setup, sweep.Vary[0])
		for _, value := range s.Values {
			sweep.Points = append(sweep.Points, []float64{l.level(s.Device, value)})
		}
	}
	rows, err := l.Take(sweep)
	for _, row := range rows {
		for i, output := range s.Outputs {
			if limit := l.Hello.Meters[meters[output]].Limit; limit > 0 && row[i] >= limit {
				return nil, Leave("%s is at its limit: attenuate the probes", meters[output])
			}
			row[i] -= l.dark[output]
		}
	}
	return rows, err
}

// Field turns an input's coherent state through a whole turn, so that the meter's offset and gain do not matter.
func (l *meshLab) Field(name string, input, output int, settings []float64) (field complex128, err error) {
	probe, phases := l.probe(input), []float64{-0.75 * math.Pi, -0.25 * math.Pi, 0.25 * math.Pi, 0.75 * math.Pi}
	sweep := station.Sweep{Name: name, Setup: l.setup(settings), Vary: []string{probe.Phase}, Points: asPoints(phases),
		Read: []string{l.meters(station.Beat)[output]}, Samples: l.samples}
	sweep.Setup[probe.Alpha] = l.Bench.Control(probe.Alpha).Max
	rows, err := l.Take(sweep)
	for i, row := range rows {
		field += cmplx.Rect(row[0], -phases[i])
	}
	return field, err
}
