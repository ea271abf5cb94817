package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"benchgen/calib"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
	"benchgen/optics/feedforward"
)

func init() { register(controlCommand) }

func controlCommand() *cobra.Command {
	var volts bool
	cmd := &cobra.Command{
		Use:   "control DIR",
		Short: "Answer homodyne outcomes with settings, one JSON line each",
		Example: `  echo '{"outcomes": {"HD1": 0.31, "HD2": -1.2, "HD3": 0.5}}' | benchgen control out/toffoli
  echo '{"readings": {"HD1": 0.012, "HD2": -0.05, "HD3": 0.02}}' | benchgen control out/toffoli --volts`,
		Args:        cobra.ExactArgs(1),
		Annotations: map[string]string{streams: "replies"},
		RunE: func(cmd *cobra.Command, args []string) error {
			bench, err := compile.Open(args[0])
			if err != nil {
				return err
			}
			controller, err := bench.Controller()
			if err != nil {
				return err
			}
			printFindings(cmd.ErrOrStderr(), editFindings(args[0], bench))
			var converter *calib.Converter
			if volts {
				if converter, err = calib.Open(filepath.Join(args[0], calib.FileName), bench); err != nil {
					return err
				}
				// The standard output carries replies only.
				printFindings(cmd.ErrOrStderr(), slices.DeleteFunc(converter.Calibration().Findings(), func(f results.Finding) bool { return f.Severity == results.Note }))
			}
			return serve(cmd.InOrStdin(), cmd.OutOrStdout(), func(line []byte) (map[string]any, error) { return answer(controller, converter, line) })
		},
	}
	cmd.Flags().BoolVar(&volts, "volts", false, "also answer in volts and DAC codes, and accept detectors' readings in volts")
	return cmd
}

// editFindings verifies a folder whose netlists or controller were edited. Any other starts without that wait.
func editFindings(dir string, bench *compile.Bench) []results.Finding {
	if !slices.ContainsFunc([]string{"netlist.toml", "unrolled.toml", "controller.toml"}, func(name string) bool { return builtdir.Edited(dir, name) }) {
		return nil
	}
	if _, err := bench.Verify(compile.VerifyOptions{}); err != nil {
		return []results.Finding{{
			Severity: results.Warning,
			Rule:     "folder",
			Message:  "the folder was edited and fails verification, so these settings may not perform its task: " + diag.Cause(err),
			Remedy:   "undo the edit, or build the bench again",
		}}
	}
	return nil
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

// answer adds drives where there is a converter.
func answer(controller *feedforward.Controller, converter *calib.Converter, line []byte) (map[string]any, error) {
	var request struct {
		Outcomes map[string]*float64 `json:"outcomes"`
		Readings map[string]*float64 `json:"readings"`
	}
	if err := json.Unmarshal(line, &request); err != nil || request.Outcomes == nil && request.Readings == nil {
		return nil, errors.New(`expected one JSON object with numbers, such as {"outcomes": {"HD1": 0.31}}`)
	}
	if request.Readings != nil && converter == nil {
		return nil, errors.New("readings in volts need control --volts")
	}
	outcomes, outcomesErr := numbers(request.Outcomes)
	readings, readingsErr := numbers(request.Readings)
	if err := cmp.Or(outcomesErr, readingsErr, outcomesOf(converter, readings, outcomes)); err != nil {
		return nil, err
	}
	a, err := controller.Answer(outcomes)
	if err != nil {
		return nil, err
	} else if a.Rejected {
		return map[string]any{"reject": true}, nil
	}
	reply := map[string]any{"settings": a.Settings}
	if a.Results != nil {
		reply["results"] = a.Results
	}
	if converter != nil {
		addDrives(reply, converter, a.Settings, readings)
	}
	return reply, nil
}

func numbers(given map[string]*float64) (map[string]float64, error) {
	values := make(map[string]float64, len(given))
	for id, value := range given {
		if value == nil {
			return values, errors.New("an outcome is null; leave it out until it is known")
		}
		values[id] = *value
	}
	return values, nil
}
