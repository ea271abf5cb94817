package main

import (
	"context"
	"encoding/json"
	"errors"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"benchgen/calib"
	"benchgen/cmd/benchgen/internal/jsondoc"
	"benchgen/exporters"
	"benchgen/internal/diag"
	"benchgen/netlist/results"
)

func calibRunCommand() *cobra.Command {
	var opt calib.RunOptions
	cmd := &cobra.Command{
		Use:   "run DIR",
		Short: "Direct a station through all sweeps, one JSON line each, and enter them",
		Long: `Order each sweep from a station, fit it, and enter the results in DIR. calibrate.py of benchgen export qcodes
is such a station, and starts this command itself. docs/reference/procedure.md gives the lines, for a station of your own.`,
		Example:     "  python out/cubic/qcodes/calibrate.py",
		Args:        cobra.ExactArgs(1),
		Annotations: map[string]string{streams: "orders"},
		RunE: func(cmd *cobra.Command, args []string) error {
			// What is finished is entered even if the station has been killed.
			signal.Ignore(syscall.SIGPIPE)
			run, err := calib.Measure(args[0], cmd.InOrStdin(), cmd.OutOrStdout(), opt)
			if err != nil {
				return err
			}
			var done exporters.Recalibration
			if run.Changed() {
				err = interruptible(func(ctx context.Context) (err error) {
					done, err = exporters.EnterRun(ctx, args[0], run.Update)
					return err
				})
			}
			if err := errors.Join(err, run.Close(err == nil)); err != nil {
				return err
			}
			return errors.Join(json.NewEncoder(cmd.OutOrStdout()).Encode(map[string]any{"result": runJSON(run, done)}), runFailure(run))
		},
	}
	cmd.Flags().BoolVar(&opt.Quick, "quick", false, "measure only what drifts, and renew what has moved")
	cmd.Flags().BoolVar(&opt.Restart, "restart", false, "begin anew, and do not resume an unfinished run")
	cmd.Flags().BoolVar(&opt.DesignLosses, "design-losses", false, "measure no losses, as the probes have no known amplitude")
	return cmd
}

func runJSON(run *calib.Run, done exporters.Recalibration) *jsondoc.Object {
	jobs, warnings := []*jsondoc.Object{}, []string{}
	for _, job := range run.Jobs {
		jobs = append(jobs, new(jsondoc.Object).Set("key", job.Key).Set("outcome", job.Outcome).Set("text", job.Text))
	}
	if done.GainsKept != nil {
		warnings = append(warnings, "the controller's gains stay as they were: "+diag.Cause(done.GainsKept))
	}
	if done.Stale != nil {
		warnings = append(warnings, "bench.xlsx and report.html still hold the earlier drives: "+diag.Cause(done.Stale))
	}
	if c, err := calib.Read(run.Bench); err == nil {
		for _, f := range c.Findings() {
			if f.Severity != results.Note {
				warnings = append(warnings, f.Message)
			}
		}
	}
	report := new(jsondoc.Object).Set("jobs", jobs).Set("readings", run.Readings).Set("resumed", run.Resumed).Set("simulated", run.Simulated).
		Set("sweeps", run.Folder).Set("written", run.Changed()).Set("removed", jsondoc.List(done.Removed)).Set("kept", jsondoc.List(done.Kept)).
		Set("warnings", warnings).Set("stopped", nil)
	if run.Stopped != nil {
		report.Set("stopped", run.Stopped.Error())
	}
	return report
}

func runFailure(run *calib.Run) error {
	const resume = "run it again, which repeats only what is missing"
	if run.Stopped != nil {
		return diag.New("the run has stopped: %v", run.Stopped).Fix(resume)
	}
	for _, job := range run.Jobs {
		if job.Outcome == "failed" {
			return diag.New("%s failed: %s", job.Key, job.Text).Fix(resume)
		}
	}
	return nil
}

func calibInstrumentsCommand() *cobra.Command {
	var rehearsal calib.Rehearsal
	var out string
	cmd := &cobra.Command{
		Use:   "instruments DIR",
		Short: "Answer as the instruments of a bench with hidden faults, one JSON line each",
		Long: `Simulate the instruments of the bench in DIR, with the faults of a seed. They answer from the netlist and those faults,
and never from the calibration. calibrate.py --rehearse starts this command itself.`,
		Example:     `  echo '{"read": "OUT1.power"}' | benchgen calib instruments out/cubic --seed 7`,
		Args:        cobra.ExactArgs(1),
		Annotations: map[string]string{streams: "replies"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if out != "" {
				if err := rehearsal.Copy(args[0], out); err != nil {
					return err
				}
			}
			return rehearsal.Serve(args[0], cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
	cmd.Flags().Uint64Var(&rehearsal.Seed, "seed", 0, "the same `number` gives the same faults")
	cmd.Flags().Float64Var(&rehearsal.Hours, "hours", 0, "how many `hours` the bench has drifted")
	cmd.Flags().StringVarP(&out, "out", "o", "", "first copy DIR to this `folder`, which takes only simulated results")
	return cmd
}
