// Benchgen turns a continuous-variable quantum gate into an optical bench that a lab can order, build and run.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"benchgen/cmd/benchgen/internal/jsondoc"
)

// version is set when a release is built.
var version string

// commands holds a constructor from each subcommand's file.
var commands []func() *cobra.Command

func register(command func() *cobra.Command) { commands = append(commands, command) }

// usageError is a wrong command line, as opposed to wrong input.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

// run returns the exit status: 0 done, 1 bad input or a failed check, 2 bad usage.
func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	out := &output{to: stdout}
	root.SetOut(out)
	root.SetErr(stderr)
	addCompletion(root)
	started := false
	watch(root, &started)
	found := new(report)
	command, err := root.ExecuteContextC(withReport(found))
	if err == nil && out.failure != nil {
		err, started = out.failure, true
	}
	failed := explain(stderr, command, err, started)
	if wantsJSON(command) || !started && mentionsJSON(args) {
		if err := found.print(out, command, failed); err != nil {
			failed = explain(stderr, command, err, true)
			_ = new(report).print(stdout, command, failed) // the standard error has said it
		}
	}
	if failed != nil {
		return failed.Status
	}
	return 0
}

// explain tells the user of an error, if there is one.
func explain(stderr io.Writer, command *cobra.Command, err error, started bool) *failure {
	if err == nil {
		return nil
	}
	fmt.Fprintln(stderr, "benchgen:", err)
	if started && !errors.As(err, new(usageError)) {
		return &failure{1, err.Error(), jsondoc.Diagnostics(err, "")}
	}
	help := fmt.Sprintf("'%s --help' for usage", command.CommandPath())
	fmt.Fprintf(stderr, "Run %s.\n", help)
	return &failure{2, err.Error(), jsondoc.Diagnostics(err, "run "+help)}
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "benchgen",
		Short: "Turn a continuous-variable quantum gate into an optical bench",
		Long: `Turn a continuous-variable quantum gate into an optical bench.

The manual starts at README.md, in a release's archive or a clone. In Python, benchgen.manual() finds the wheel's copy.`,
		Example: `  benchgen build --gate "x1*x2*x3" -o out/toffoli
  benchgen simulate out/toffoli`,
		Version:       release(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().Bool("json", false, "print JSON in place of text, for a failure too; benchgen help json explains it")
	for _, command := range commands {
		root.AddCommand(command())
	}
	addDetails(root)
	groupHelp(root)
	return root
}

// watch notes when a command's own work starts, since every error before that is one of usage.
// It also makes a missing or unknown subcommand an error, which cobra would let pass.
func watch(command *cobra.Command, started *bool) {
	if work := command.RunE; work != nil {
		command.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			if wantsJSON(cmd) && cmd.Annotations[streams] == "" {
				cmd.SetOut(io.Discard)
			}
			warnOfErrata(cmd, args)
			return work(cmd, args)
		}
	} else if command.Run == nil && command.HasSubCommands() {
		command.RunE = func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return usage("unknown command %q for %q", args[0], cmd.CommandPath())
			}
			fmt.Fprintln(cmd.ErrOrStderr(), cmd.UsageString())
			return usage("a command is needed")
		}
	}
	for _, child := range command.Commands() {
		watch(child, started)
	}
}

func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		if command.Name() == "completion" {
			command.Example = "  source <(benchgen completion bash)"
		}
	}
}

func release() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return version
}

// interruptible runs a write that cleans up after itself when the user interrupts.
// At any other time nothing is half done, and an interrupt ends the process at once.
func interruptible(write func(ctx context.Context) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	return write(ctx)
}
