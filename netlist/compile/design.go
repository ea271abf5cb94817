package compile

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"benchgen/internal/diag"
	"benchgen/netlist"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/lower"
	"benchgen/netlist/internal/timing"
)

// design settles the netlist and the program. The ancillas depend on the losses, and the losses on the layout,
// so a lossy gate is laid out once to learn its losses and once more with ancillas to match.
func (b *build) design() error {
	if b.plan == nil {
		_, err := b.realise(b.layOut)
		return err
	}
	options := lower.Options{Givens: b.spec.givensCoupling(), Strength: b.spec.AncillaStrength}
	amplitudes, err := b.lowerAndRealise(options, b.layOut)
	if err != nil || b.spec.Ideal || len(amplitudes) == 0 {
		return err
	}
	if options.Strength == 0 {
		options.Scales = b.quietestScales(options)
	}
	if b.spec.Feedforward != blind {
		options.Amplitudes = amplitudes
	}
	_, err = b.lowerAndRealise(options, b.layOut)
	return err
}

func (b *build) lowerAndRealise(options lower.Options, place func() error) (amplitudes []float64, err error) {
	n, p, err := b.plan.Lower(options)
	if err != nil {
		return nil, err
	}
	b.useDraft(n, p)
	return b.realise(place)
}

// realise turns the draft into a timed bench whose controller knows its losses.
// It returns the amplitudes that would match the ancillas to those.
func (b *build) realise(place func() error) (amplitudes []float64, err error) {
	r := b.bench
	r.Facts, r.Findings = slices.Clip(b.targetFacts), slices.Clip(b.targetFindings)
	if b.spec.timeDomain() {
		err = b.schedule(0)
	} else {
		r.Netlist, r.Program = b.draft.Clone(), b.draftProgram.Clone()
	}
	if err != nil {
		return nil, err
	}
	if err := place(); err != nil {
		return nil, err
	}
	r.Hardware.Measure(r.Netlist)
	if r.Unrolled != nil {
		copyEfficiencies(r.Unrolled, r.Netlist)
	}
	matched := r.Program
	if b.spec.Feedforward == blind {
		matched = matched.Clone()
	}
	return gains.Match(r.Flow(), matched)
}

// align stands in for the layout where only an estimate is wanted. A loop bench is timed by its schedule.
func (b *build) align() (err error) {
	if b.bench.Unrolled == nil {
		b.bench.Netlist, err = timing.Align(b.bench.Netlist, b.bench.Hardware)
	}
	return err
}

func copyEfficiencies(unrolled, physical *netlist.Netlist) {
	efficiency := map[string]float64{}
	for _, device := range physical.Components {
		efficiency[device.ID] = device.Efficiency
	}
	for i := range unrolled.Components {
		if c := &unrolled.Components[i]; c.Device != "" {
			c.Efficiency = efficiency[c.Device]
		}
	}
}

// seal checks the design, and marks the files that belong together with a digest of it.
func (b *build) seal() (err error) {
	r := b.bench
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode([]any{r.Flow(), r.Program}); err != nil {
		return diag.New("the design's numbers overflow").Fix("bring the gate's coefficients nearer to 1")
	}
	design := hex.EncodeToString(digest.Sum(nil)[:8])
	r.Program.Design, b.target.Design = design, design
	for _, n := range []*netlist.Netlist{r.Netlist, r.Unrolled} {
		if n == nil {
			continue
		}
		n.Design = design
		if err := n.Check(); err != nil {
			return fmt.Errorf("the design is faulty: %w", err)
		}
	}
	if r.Unrolled == nil {
		if r.ArrivalNS, err = timing.Arrivals(r.Netlist); err != nil {
			return err
		}
	}
	return b.public().simulated().Check()
}
