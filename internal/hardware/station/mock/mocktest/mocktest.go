// Package mocktest plays the part of calibrate.py on simulated instruments, so that tests of the procedure need no Python.
package mocktest

import (
	"bytes"
	"encoding/json"
	"io"
	"math"

	"gonum.org/v1/gonum/stat"

	"benchgen/internal/hardware/station"
	"benchgen/internal/hardware/station/mock"
)

// Operator is the procedure's other end: it takes its lines, and has the replies ready at once.
type Operator struct {
	*mock.Instruments
	// Hello may be changed until the procedure reads it. At first every meter is wired.
	Hello station.Hello
	// Meddle, if given, may change each reply. Where it returns false, the station is gone for good.
	Meddle func(order *station.Order, reply *station.Reply) bool
	// Orders and Notes are all that the procedure has written.
	Orders []*station.Order
	Notes  []string

	replies       bytes.Buffer
	greeted, gone bool
}

// New returns an operator of these instruments.
func New(in *mock.Instruments) *Operator {
	hello := station.Hello{Version: station.Version, Design: in.Bench.Nominal.Design, Simulated: true, Meters: map[string]station.Wired{}}
	for _, m := range in.Bench.Meters {
		hello.Meters[m.Key] = station.Wired{Limit: mock.RangeV}
	}
	return &Operator{Instruments: in, Hello: hello}
}

// Read gives the replies.
func (o *Operator) Read(p []byte) (int, error) {
	if !o.greeted {
		o.greeted = true
		if err := json.NewEncoder(&o.replies).Encode(o.Hello); err != nil {
			return 0, err
		}
	}
	return o.replies.Read(p)
}

// Write takes one whole line.
func (o *Operator) Write(p []byte) (int, error) {
	var line station.Line
	if err := json.Unmarshal(p, &line); err != nil {
		return 0, err
	}
	switch {
	case o.gone:
		return 0, io.ErrClosedPipe
	case line.Note != "":
		o.Notes = append(o.Notes, line.Note)
	case line.Order != nil:
		o.Orders = append(o.Orders, line.Order)
		readings, err := o.take(line.Order)
		if err != nil {
			return 0, err
		}
		reply := station.Reply{Readings: readings}
		o.gone = o.Meddle != nil && !o.Meddle(line.Order, &reply)
		if !o.gone {
			return len(p), json.NewEncoder(&o.replies).Encode(reply)
		}
	}
	return len(p), nil
}

func (o *Operator) take(order *station.Order) (readings [][]float64, err error) {
	for _, step := range order.Steps {
		if err := o.ramp(step.Key, step.Value); err != nil {
			return nil, err
		}
	}
	for _, point := range order.Points {
		for i, value := range point {
			if err := o.ramp(order.Vary[i], value); err != nil {
				return nil, err
			}
		}
		var row []float64
		for _, meter := range order.Read {
			kept, err := o.read(meter, order.Samples, order.Keep)
			if err != nil {
				return nil, err
			}
			row = append(row, kept...)
		}
		readings = append(readings, row)
	}
	return readings, nil
}

func (o *Operator) ramp(key string, value float64) error {
	const stepsInRange = 25
	c, from := o.Bench.Control(key), o.Value(key)
	steps := math.Ceil(math.Abs(value-from) / (c.Max - c.Min) * stepsInRange)
	for step := 1.0; step < steps && !c.Stepped; step++ {
		if err := o.Set(key, from+(value-from)*step/steps); err != nil {
			return err
		}
	}
	if value == from {
		return nil
	}
	return o.Set(key, value)
}

func (o *Operator) read(meter string, count int, keep station.Keep) (samples []float64, err error) {
	for len(samples) < count {
		more, err := o.Instruments.Read(meter)
		if err != nil {
			return nil, err
		}
		samples = append(samples, more...)
	}
	switch keep {
	case station.Mean:
		return []float64{stat.Mean(samples, nil)}, nil
	case station.Variance:
		return []float64{stat.Variance(samples, nil)}, nil
	}
	return samples, nil
}
