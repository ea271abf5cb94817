package compile

import (
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/textio"
	"benchgen/netlist/internal/task"
	"benchgen/optics/gate"
)

// task reads the spec's gate, measurement, matrix or circuit.
func (s *Spec) task(hardware *parts.Hardware) (*task.Task, error) {
	isGate, isMeasurement, isMatrix := strings.TrimSpace(s.Gate) != "", len(s.Measure) > 0, s.Matrix != ""
	count := 0
	for _, given := range []bool{isGate, isMeasurement, isMatrix, s.Circuit != ""} {
		if given {
			count++
		}
	}
	switch {
	case count != 1:
		return nil, diag.New("a spec needs exactly one of gate, measure, matrix and circuit, and this has %d", count).At(s.file, 0).
			Fix(`write for example: gate = "x1*x2*x3"`)
	case isGate:
		return s.gateTask()
	case s.Circuit != "":
		return s.circuitTask(hardware)
	case isMeasurement:
		return s.measurementTask()
	}
	return s.matrixTask(hardware)
}

func (s *Spec) gateOptions() gate.Options {
	t := s.Trotter
	return gate.Options{Strength: s.Strength, Method: t.Method, Order: t.Order, Steps: t.Steps, Error: t.Error, Cutoff: t.Cutoff}
}

func (s *Spec) gateTask() (*task.Task, error) {
	t, err := task.Gate(s.Gate, s.gateOptions())
	return t, s.place(err, strings.TrimSpace(s.Gate), "gate")
}

func (s *Spec) measurementTask() (*task.Task, error) {
	if s.Strength != 0 && s.Strength != 1 {
		return nil, s.place(diag.New("a measurement has no strength").Fix("leave it out, or scale the operators"), "", "strength")
	}
	t, err := task.Measurement(s.Measure)
	if err != nil || t.Nonlinear == nil {
		return t, s.place(err, "", "measure")
	}
	switch {
	case s.timeDomain():
		return nil, s.place(diag.New("a nonlinear measurement is built as a spatial bench, not with arch %s", s.Arch).Fix("leave arch out"), s.Arch, "arch")
	case s.Tap != 0:
		return nil, s.place(diag.New("a measurement takes its whole input, and has no tap").Fix("leave it out"), "", "tap")
	case s.Feedforward == leastNoise:
		return nil, s.place(diag.New("lower gains would measure another operator").Fix("leave out feedforward"), s.Feedforward, "feedforward")
	}
	return t, nil
}

func (s *Spec) matrixTask(hardware *parts.Hardware) (*task.Task, error) {
	const leastScale, mostScale = 1e-50, 1e50
	if s.timeDomain() {
		return nil, s.place(diag.New("a matrix is built as a spatial mesh, not with arch %s", s.Arch).Fix("leave arch out"), s.Arch, "arch")
	}
	scale := string(s.Mesh.Scale)
	opt := task.MatrixOptions{
		File: s.Matrix, Sheet: s.Mesh.Sheet, Scheme: s.Mesh.Scheme, Reading: s.Mesh.As,
		Fill: strings.EqualFold(strings.TrimSpace(scale), "fit"), EveryShifter: s.Mesh.Shifters == "all",
	}
	if scale != "" && !opt.Fill {
		var ok bool
		opt.Scale, ok = textio.Number(scale, false)
		if !ok || !(opt.Scale >= leastScale && opt.Scale <= mostScale) {
			return nil, s.place(diag.New("the scale is %s", textio.Quote(scale)).Fix("give a positive number, or fit"), scale, "mesh", "scale")
		}
	}
	return task.Matrix(opt, hardware)
}
