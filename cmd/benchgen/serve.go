package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/signal"
	"sync"

	"github.com/spf13/cobra"

	"benchgen/exporters"
)

func init() { register(serveCommand) }

// confined annotates a command that reads its folder only once it has made sure that nothing there leads out of it.
const confined = "confined"

func serveCommand() *cobra.Command {
	var port int
	cmd := &cobra.Command{
		Use:   "serve DIR",
		Short: "Open a built folder as a workbench in the browser, to move parts and change the design",
		Example: `  benchgen serve out/cubic
  benchgen serve out/cubic --port 8732`,
		Args:        cobra.ExactArgs(1),
		Annotations: map[string]string{streams: "address", confined: "yes"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if port < 0 || port > math.MaxUint16 {
				return usage("there is no port %d", port)
			}
			start, finish := steps(cmd.ErrOrStderr())
			finish = sync.OnceFunc(finish)
			defer finish()
			ready := func(address string) {
				finish()
				announce(cmd, address)
			}
			return interruptible(func(ctx context.Context) error {
				// A large layout under way is finished first, unless the user interrupts again.
				context.AfterFunc(ctx, func() { signal.Reset(os.Interrupt) })
				unsaved, err := exporters.Serve(ctx, args[0], exporters.ServeOptions{Port: port, Progress: start, Ready: ready})
				if unsaved {
					fmt.Fprintf(cmd.ErrOrStderr(), "The last changes were not saved to %s.\n", args[0])
				}
				return err
			})
		},
	}
	cmd.Flags().IntVar(&port, "port", 0, "listen on this `port` of 127.0.0.1 (default: any that is free)")
	return cmd
}

func announce(cmd *cobra.Command, address string) {
	if wantsJSON(cmd) {
		// The command's output remembers a failure.
		_ = json.NewEncoder(cmd.OutOrStdout()).Encode(map[string]any{"format": "benchgen-serve", "version": reportVersion, "address": address})
		return
	}
	fmt.Fprintln(cmd.OutOrStdout(), address)
	fmt.Fprintln(cmd.ErrOrStderr(), "Open this address in a browser on this computer. Nothing is written until you save there. Ctrl+C stops the workbench.")
}
