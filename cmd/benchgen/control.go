package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"benchgen/internal/limits"
	"benchgen/netlist/compile"
	"benchgen/optics/feedforward"
)

func init() { register(controlCommand) }

func controlCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "control DIR",
		Short:   "Answer homodyne outcomes with settings, one JSON line each",
		Example: `  echo '{"outcomes": {"HD1": 0.31, "HD2": -1.2, "HD3": 0.5}}' | benchgen control out/toffoli`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			bench, err := compile.Open(args[0])
			if err != nil {
				return err
			}
			controller, err := bench.Controller()
			if err != nil {
				return err
			}
			return serve(cmd.InOrStdin(), cmd.OutOrStdout(), func(line []byte) (map[string]any, error) { return answer(controller, line) })
		},
	}
}

// serve answers each line with one line. A bad line gets an error, and the next is served.
func serve(in io.Reader, out io.Writer, respond func(line []byte) (map[string]any, error)) error {
	reader, encoder := bufio.NewReaderSize(in, limits.RequestBytes), json.NewEncoder(out)
	for {
		line, more, err := reader.ReadLine()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		var reply map[string]any
		if more {
			for more && err == nil {
				_, more, err = reader.ReadLine()
			}
			err = fmt.Errorf("the line is longer than %d bytes", limits.RequestBytes)
		} else {
			reply, err = respond(line)
		}
		if err != nil {
			reply = map[string]any{"error": err.Error()}
		}
		if err := encoder.Encode(reply); err != nil {
			return err
		}
	}
}

func answer(controller *feedforward.Controller, line []byte) (map[string]any, error) {
	var request struct {
		Outcomes map[string]*float64 `json:"outcomes"`
	}
	if err := json.Unmarshal(line, &request); err != nil || request.Outcomes == nil {
		return nil, errors.New(`expected one JSON object with numbers, such as {"outcomes": {"HD1": 0.31}}`)
	}
	outcomes := make(map[string]float64, len(request.Outcomes))
	for id, value := range request.Outcomes {
		if value == nil {
			return nil, errors.New("an outcome is null; leave it out until it is known")
		}
		outcomes[id] = *value
	}
	a, err := controller.Answer(outcomes)
	switch {
	case err != nil:
		return nil, err
	case a.Rejected:
		return map[string]any{"reject": true}, nil
	case a.Results != nil:
		return map[string]any{"settings": a.Settings, "results": a.Results}, nil
	}
	return map[string]any{"settings": a.Settings}, nil
}
