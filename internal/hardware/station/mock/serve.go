package mock

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"benchgen/internal/hardware/station"
)

// request sets controls in turn, and then reads a meter if it names one.
type request struct {
	Set  []station.Step `json:"set"`
	Read string         `json:"read"`
}

type answer struct {
	// Samples are little-endian 32-bit floats, which JSON writes in base 64.
	Samples []byte   `json:"samples"`
	Harm    []string `json:"harm"`
	Error   string   `json:"error,omitempty"`
}

// Serve says that it is ready, and then answers each request with one line, until there are no more.
func (in *Instruments) Serve(from io.Reader, to io.Writer) error {
	decoder, encoder := json.NewDecoder(from), json.NewEncoder(to)
	if err := encoder.Encode(map[string]any{"needs": in.Bench.Needs(), "range_v": RangeV}); err != nil {
		return err
	}
	for {
		var r request
		if err := decoder.Decode(&r); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf(`expected a line such as {"set": [{"key": "IN1.probe", "value": 1}], "read": "OUT1.power"}: %w`, err)
		}
		samples, err := in.carryOut(r)
		a := answer{Harm: append([]string{}, in.Harm...), Samples: []byte{}}
		if err != nil {
			a.Error = err.Error()
		}
		for _, sample := range samples {
			a.Samples = binary.LittleEndian.AppendUint32(a.Samples, math.Float32bits(float32(sample)))
		}
		if err := encoder.Encode(a); err != nil {
			return err
		}
	}
}

func (in *Instruments) carryOut(r request) ([]float64, error) {
	for _, step := range r.Set {
		if err := in.Set(step.Key, step.Value); err != nil {
			return nil, err
		}
	}
	if r.Read == "" {
		return nil, nil
	}
	return in.Read(r.Read)
}
