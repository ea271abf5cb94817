package compile

import (
	"cmp"
	"strings"
	"sync"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/netlist/internal/census"
)

// architectures builds the spec once in each, so that the figures are those that build reports.
func (s *Spec) architectures() []result.Architecture {
	names := []string{spatial, loop, nested}
	rows, benches := make([]result.Architecture, len(names)), make([]*result.Bench, len(names))
	var builds sync.WaitGroup
	for i, arch := range names {
		rows[i] = result.Architecture{Arch: arch, Chosen: arch == cmp.Or(s.Arch, spatial)}
		spec := *s
		// A bench beyond the user's limits still belongs in the table.
		spec.Arch, spec.Limits = arch, LimitsSpec{}
		builds.Go(func() {
			if bench, err := Build(spec); err != nil {
				rows[i].Note = census.Cause(err)
			} else {
				benches[i] = result.Of(bench)
				sumUp(&rows[i], benches[i])
			}
		})
	}
	builds.Wait()
	// Shots can follow each other through a spatial bench as fast as the bins of a loop could.
	if benches[0] != nil && benches[1] != nil && benches[1].Schedule.FastestTickNS > 0 {
		rows[0].RateHz = new(1e9 / benches[1].Schedule.FastestTickNS)
	}
	return rows
}

func sumUp(row *result.Architecture, b *result.Bench) {
	count := func(kind components.Kind) *int { return new(b.Netlist.Count(kind)) }
	row.Sources, row.Squeezers, row.VBSs = count(components.Ancilla), count(components.Squeezer), count(components.VBS)
	row.Splitters, row.Detectors = count(components.Beamsplitter), count(components.Homodyne)

	row.Cost, row.Unpriced = map[string]float64{}, &b.BOM.Unpriced
	var sums []string
	for _, total := range b.BOM.Totals {
		row.Cost[total.Currency], sums = total.Amount, append(sums, total.String())
	}
	row.CostText = strings.Join(sums, " plus ")

	row.LossDB = new(b.Budget.Typical.DB())
	if b.Noise != nil {
		row.Noise, row.NoiseSE = &b.Noise.Full.Total, &b.Noise.Full.TotalSE
	}
	if b.Schedule != nil {
		row.RateHz = &b.Schedule.RateHz
	}
}
