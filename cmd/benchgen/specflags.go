package main

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"benchgen/internal/diag"
	"benchgen/internal/input/units"
	"benchgen/internal/synth"
	"benchgen/netlist/compile"
)

const (
	exchangeRateFlag = "exchange-rate"
	// repeatable starts the end of a flag's help that does not hold for its key in a spec.
	repeatable = "; repeat it"
)

// binder defines flags that set fields of a spec.
type binder func(flags *pflag.FlagSet, spec *compile.Spec)

func gateFlags(f *pflag.FlagSet, s *compile.Spec) {
	f.StringVar(&s.Gate, "gate", s.Gate, "the gate, such as \"x1*x2*x3\" or \"kerr(0.05)\"")
	f.StringVar(&s.Circuit, "circuit", s.Circuit, "in place of the gate, the lab's own circuit: a `file` written by hand, a Blackbird program (.xbb), or a built folder's netlist.toml after an edit")
	f.IntSliceVar(&s.InputModes, "input-modes", s.InputModes, "the `modes` of a Blackbird program that are the bench's inputs, such as 0,1")
	f.Var(number{&s.Strength}, "strength", "multiply the gate by this, in every step of a sequence")
	f.StringVar(&s.Scheme, "scheme", s.Scheme, "the circuit: feedforward (default), postselected, auto for the better of those two, or the Gaussian one-stage")
	f.Var(number{&s.Accept}, "accept", "the least `share` of its heralded shots that a post-selected bench keeps (default 0.3)")
	f.StringVar(&s.Strategy, "strategy", s.Strategy, "how the gate is split among ancillas: auto (default: the fewest modes), chow, rescale, waring, shared, joint or factored")
	f.IntVar(&s.MaxBlock, "max-block", s.MaxBlock, "no ancilla state of more than this many modes")
	f.StringVar(&s.Sign, "sign", s.Sign, "both (default: never reject a shot), or postselect for fewer ancillas")
	f.StringVar(&s.Coupling, "coupling", s.Coupling, "how ancillas meet the beams: svd (default) or givens, which loop benches always use")
	f.StringVar(&s.Readout, "readout", s.Readout, "variable (default: with variable splitters), fixed (only local oscillators adapt) or auto (the less noisy)")
	f.StringVar(&s.Arch, "arch", s.Arch, "spatial (default), or for time-domain multiplexing loop or nested")
	f.StringVar((*string)(&s.Loop.Bin), "bin", string(s.Loop.Bin), "the time bin of a time-domain multiplexed bench, such as \"100 ns\" (default: the one with least loss)")
	f.Var(number{&s.Tap}, "tap", "the `share` of each input's power that its tap keeps (default 0.5)")
	f.StringVar(&s.Optimise, "optimise", s.Optimise, "what to optimise for: modes (default: the fewest non-Gaussian ones), noise, or fidelity on unknown inputs")
	f.Var(number{&s.Photons}, "photons", "design and judge for unknown coherent inputs of this mean photon `number` (default 0: vacuum)")
	f.StringSliceVar(&s.Input, "input", s.Input, "the `state` to optimise for, as in simulate: one for all inputs, or one for each")
	f.Var(optionalInt{&s.Limits.Photons}, "max-photons", "at most this many photons in all the ancillas of a shot")
	f.StringVar((*string)(&s.Limits.Rate), "min-rate", string(s.Limits.Rate), "at least this heralding rate, such as \"10 kHz\"")
	f.BoolVar(&s.Restore, "restore", s.Restore, "undo the squeeze that follows the gate")
	f.StringVar(&s.Ancillas, "ancillas", s.Ancillas, "their states: auto (default), heralded, fock, gaussian or assumed")
	f.Var(optionalInt{&s.AncillaPhotons}, "ancilla-photons", "at most this many photons in each state (default: the fewest that give nonlinear squeezing)")
	f.Var(number{&s.AncillaProbability}, "ancilla-probability", "each source heralds at least this often")
	f.StringVar(&s.AncillaState, "ancilla-state", s.AncillaState, "the lab's own state: a `file` with its density matrix, or its source's netlist")
	f.IntVar(&s.AncillaStateModes, "ancilla-state-modes", s.AncillaStateModes, "the number of modes of that density matrix")
	f.Var(number{&s.AncillaStrength}, "ancilla-strength", "the largest coefficient of each assumed state")
	f.StringVar(&s.Feedforward, "feedforward", s.Feedforward, "how the controller meets loss: unbiased (default), least-noise or blind")
	f.StringVar(&s.Trotter.Method, "trotter-method", s.Trotter.Method, "how to split it: auto (default), rotated or commutator")
	f.IntVar(&s.Trotter.Order, "trotter-order", s.Trotter.Order, "the order of the product formula: 1, 2 or 4 (default: the one with fewest gates)")
	f.IntVar(&s.Trotter.Steps, "trotter-steps", s.Trotter.Steps, "the number of steps, in place of an error")
	f.Var(number{&s.Trotter.Error}, "trotter-error", "the largest acceptable splitting error")
	f.IntVar(&s.Trotter.Cutoff, "trotter-cutoff", s.Trotter.Cutoff, "the photon number up to which the error must hold")
	hardwareFlags(f, s)
}

func hardwareFlags(f *pflag.FlagSet, s *compile.Spec) {
	quantity := func(q *compile.Quantity, name, help string) { f.StringVar((*string)(q), name, string(*q), help) }
	f.StringVar(&s.Name, "name", s.Name, "a title for the report and workbook")
	f.BoolVar(&s.Ideal, "ideal", s.Ideal, "make every efficiency 1; the squeezing stays finite")
	f.Var(new(partsFiles), "parts", "the lab's own parts: a TOML, CSV or xlsx `file`"+repeatable+" for each request for quotation that has come back")
	f.StringArrayVar(&s.ExchangeRates, exchangeRateFlag, s.ExchangeRates, "a `rate` of exchange, such as \"1 USD = 0.92 EUR\""+repeatable+" for each currency (--rate is the same)")
	quantity(&s.Preset, "preset", "the catalogue's wavelength: 1550 (default) or 860")
	f.StringVar(&s.DelayMedium, "delay-medium", s.DelayMedium, "what the delays are made of: auto (default: air while that loses less), free-space or fibre")
	quantity(&s.Spares, "spares", "the share of spare parts to order (default \"10 %\")")
	quantity(&s.Table.Width, "table-width", "the width of one table (default \"1.5 m\")")
	quantity(&s.Table.Length, "table-length", "the length of one table (default \"3 m\")")
	f.StringVar(&s.Table.Keep, "keep-layout", s.Table.Keep, "an earlier build's `folder`, or its layout.toml: every part that still fits stays in its place")
	quantity(&s.Table.Grid, "table-grid", "the hole spacing: \"25 mm\" (default), or \"1 in\" with imperial mechanics")
	quantity(&s.Limits.Loss, "max-loss", "the most that any path typically loses, such as \"3 dB\"")
	quantity(&s.Limits.Cost, "max-cost", "the most that the lines with a price cost, such as \"100000 USD\"")
	f.IntVar(&s.Limits.Devices, "max-devices", s.Limits.Devices, "at most this many squeezers, splitters, phase shifters, homodynes and displacements")
	f.IntVar(&s.Limits.Tables, "max-tables", s.Limits.Tables, "at most this many optical tables")
	f.Uint64Var(&s.Seed, "seed", s.Seed, "the seed of the build's simulations")
}

// number is a flag that also takes a percentage.
type number struct{ value *float64 }

func (n number) Type() string   { return "float" }
func (n number) String() string { return strconv.FormatFloat(*n.value, 'g', -1, 64) }

func (n number) Set(text string) (err error) {
	if *n.value, err = units.Number(text); err != nil {
		return errors.New("not a number such as 0.2 or 20%")
	}
	return nil
}

// optionalInt is a flag whose 0 differs from its absence.
type optionalInt struct{ value **int }

func (o optionalInt) Type() string { return "int" }

func (o optionalInt) String() string {
	if *o.value == nil {
		return ""
	}
	return strconv.Itoa(**o.value)
}

func (o optionalInt) Set(text string) error {
	number, err := strconv.Atoi(text)
	if err != nil {
		return errors.New("not a whole number")
	}
	*o.value = &number
	return nil
}

// choices lists the values of the flags that take one of a few words.
var choices = map[string][]string{
	"strategy": synth.Strategies(), "sign": {"both", "postselect"}, "coupling": {"svd", "givens"},
	"readout": {"variable", "fixed", "auto"},
	"arch":    {"spatial", "loop", "nested"}, "feedforward": {"unbiased", "least-noise", "blind"},
	"trotter-method": {"auto", "rotated", "commutator"}, "delay-medium": {"auto", "free-space", "fibre"},
	"ancillas": {"auto", "heralded", "fock", "gaussian", "assumed"}, "optimise": {"modes", "noise", "fidelity"},
	"scheme": append(synth.Schemes(), "auto"), "as": {"auto", "unitary", "lossy"}, "shifters": {"needed", "all"},
}

// choicesOf is nil for a flag that takes other values. A mesh has schemes of its own.
func choicesOf(cmd *cobra.Command, flag string) []string {
	if flag == "scheme" && cmd.Name() == "mesh" {
		return []string{"clements", "reck"}
	}
	return choices[flag]
}

// addSpecFlags gives a command some spec flags, with completion of their values.
func addSpecFlags(cmd *cobra.Command, bind binder) {
	bind(cmd.Flags(), new(compile.Spec))
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "rate" {
			return exchangeRateFlag
		}
		return pflag.NormalizedName(name)
	})
	addSetFlag(cmd)
	for name := range choices {
		// This fails only for a flag that the command does not have.
		_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choicesOf(cmd, name), cobra.ShellCompDirectiveNoFileComp))
	}
}

// applyFlags overrides a spec with the flags that the user gave.
func applyFlags(cmd *cobra.Command, bind binder, spec *compile.Spec) (err error) {
	onSpec := pflag.NewFlagSet("", pflag.ContinueOnError)
	bind(onSpec, spec)
	cmd.Flags().Visit(func(given *pflag.Flag) {
		if onSpec.Lookup(given.Name) == nil {
			return
		}
		if files, ok := given.Value.(*partsFiles); ok {
			files.addTo(spec)
			return
		}
		if given.Name == exchangeRateFlag {
			spec.Rates = nil
		}
		if list, ok := given.Value.(pflag.SliceValue); ok {
			err = errors.Join(err, onSpec.Lookup(given.Name).Value.(pflag.SliceValue).Replace(list.GetSlice()))
			return
		}
		value := given.Value.String()
		if value == "0" && given.Name != "seed" && !strings.HasSuffix(given.Name, "photons") && given.Value.Type() != "string" {
			err = errors.Join(err, usage("--%s must not be 0", given.Name))
		}
		// The catalogue also knows other spellings of a medium.
		if words := choicesOf(cmd, given.Name); words != nil && given.Name != "delay-medium" && !slices.Contains(words, strings.ToLower(strings.TrimSpace(value))) {
			err = errors.Join(err, usage("unknown --%s %q; %s", given.Name, value, diag.Suggest(value, words)))
		}
		err = errors.Join(err, onSpec.Set(given.Name, value))
	})
	if err != nil {
		return err
	}
	return applySettings(cmd, spec)
}

// studiedSpec is gateSpec for a command that writes no summary, in which a build says how its spec was read.
func studiedSpec(cmd *cobra.Command, args []string) (compile.Spec, error) {
	spec, err := gateSpec(cmd, args)
	if err == nil && strings.HasSuffix(spec.Encoding(), "(assumed)") {
		warn(cmd.ErrOrStderr(), reportOf(cmd), "encoding", args[0]+" was read as "+spec.Encoding()+", so letters outside ASCII may be wrong", "save it as UTF-8")
	}
	return spec, err
}

// gateSpec returns the spec of a command that takes a spec file or --gate.
func gateSpec(cmd *cobra.Command, args []string) (spec compile.Spec, err error) {
	if hasFile := len(args) == 1; hasFile == (cmd.Flags().Changed("gate") || cmd.Flags().Changed("circuit")) {
		return spec, usage("give either a spec file or --gate, or --circuit")
	} else if hasFile {
		if spec, err = compile.ReadSpec(args[0]); err != nil {
			return spec, err
		}
	}
	return spec, applyFlags(cmd, gateFlags, &spec)
}
