package design

import (
	"cmp"
	"errors"
	"slices"

	"benchgen/internal/ancilla/source"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/lower"
)

// gate designs a gate's bench. Where sources are asked for and the strategy is free, it takes ever smaller blocks
// until each has one.
func (s search) gate() (*Design, error) {
	var because string
	s.Ancillas, because = s.Ancillas.Settled(s.Hardware, s.Ideal, s.AncillaStrength)
	free := cmp.Or(s.Synth.Strategy, synth.Auto) == synth.Auto
	if lab := s.Ancillas.Lab; lab != nil && free {
		s.Synth.MaxBlock = cmp.Or(s.Synth.MaxBlock, lab.Modes())
	}
	if s.Ancillas.Kind == ancillas.Heralded && free {
		s.Synth.MaxBlock = min(cmp.Or(s.Synth.MaxBlock, source.MostPorts), source.MostPorts)
	}
	for {
		d, err := s.planned()
		switch {
		case err == nil:
			d.AssumedBecause = because
			return d, nil
		case !errors.Is(err, source.ErrNoSource):
			return nil, err
		case !free || s.Synth.MaxBlock <= 1:
			return nil, &ChoiceError{"ancillas", diag.New("%v", err).
				Fix("leave the strategy to auto, ask for a lower --ancilla-probability or more --ancilla-photons, or use --ancillas fock")}
		}
		s.Synth.MaxBlock--
	}
}

// planned designs the bench of one plan. The ancillas depend on the losses, and the losses on the layout,
// so a gate is laid out once to learn its losses and once more with ancillas to match. Where their sources
// change the losses, it takes a third time.
func (s search) planned() (*Design, error) {
	plan, err := s.plan()
	if err != nil {
		return nil, &ChoiceError{"gate", err}
	}
	// The first layout has boxes for its sources, so it is not the one that the lab has pinned or wants kept; nor should that change the sources.
	open := s
	if s.Ancillas.Kind != ancillas.Assumed {
		open.Board.Site, open.Board.Earlier = nil, nil
	}
	first, err := open.firstPass(plan, s.lowering(nil))
	if err != nil {
		return nil, err
	}
	losses := first.losses
	if s.Ancillas.Kind != ancillas.Assumed {
		if s.supply, err = ancillas.Choose(plan, s.sourceRequest(), source.PartsOf(s.Hardware), losses); err != nil {
			return nil, err
		}
	}
	if len(losses.Efficiencies) == 0 && open.Board != s.Board {
		return s.lowered(plan, s.lowering(nil), s.layOut)
	} else if len(losses.Efficiencies) == 0 {
		return first, nil
	}
	if s.AncillaStrength == 0 && s.tuning.stages == nil {
		s.tuning.stages = s.bestScales(first, s.lowering(losses.Amplitudes))
	}
	if s.Ideal && s.supply == nil && !slices.ContainsFunc(s.tuning.stages, func(scale float64) bool { return scale != 1 }) {
		return first, nil
	}
	options := s.lowering(losses.Amplitudes)
	d, err := s.lowered(plan, options, s.layOut)
	if err == nil && (s.supply.Real() && s.supply.Refit(d.losses) || s.supply == nil && misled(first, d)) {
		options.Amplitudes = d.losses.Amplitudes
		d, err = s.lowered(plan, options, s.layOut)
	}
	if err == nil && s.supply != nil {
		d.States = s.supply.States
	}
	if err == nil {
		d.guide = s.guideFrom(first)
	}
	return d, err
}

func (s search) plan() (*lower.Plan, error) {
	plan, err := lower.NewPlan(*s.task.Target.Gate, s.Synth, s.Restore)
	if err != nil {
		return nil, err
	}
	return plan.Fitted(s.ratios(), s.Givens)
}

// LeastTap is the least share of the light that either arm of a tap may get.
const LeastTap = 1e-6

// ratios are those of the lab's fixed splitters, whose usual one stands in for an even tap. A loop bench has only one, which is its tap.
func (s search) ratios() lower.Ratios {
	const loopTap = "BS1"
	catalogue := s.Hardware.Catalogue
	usual, measured := catalogue.RatioOf(parts.Beamsplitter), catalogue.MeasuredRatios()
	if s.Tap != 0 && s.Tap != parts.EvenRatio {
		usual = s.Tap
	}
	if s.Loop != nil {
		return lower.Ratios{Tap: cmp.Or(measured[loopTap], usual)}
	}
	return lower.Ratios{Tap: usual, Measured: measured}
}
