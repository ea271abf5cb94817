package compile

import (
	"cmp"
	"slices"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/numeric/parallel"
	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/driver"
	"benchgen/netlist/results"
)

// autoScheme leaves the choice between the non-Gaussian circuits to the build.
const autoScheme = "auto"

// withScheme is the spec for one circuit, without the choices that belong to the others.
func (s Spec) withScheme(scheme string) Spec {
	s.Scheme, s.Photons = scheme, cmp.Or(s.Photons, design.DefaultSelectedPhotons)
	s.Input = nil
	if scheme != synth.Postselected {
		s.Accept = 0
	}
	if scheme != synth.Feedforward {
		s.Readout, s.Strategy, s.Feedforward = "", "", ""
	}
	if scheme == synth.Postselected && s.Optimise == forNoise {
		s.Optimise = ""
	}
	if scheme == synth.OneStage {
		s.Ancillas, s.AncillaPhotons, s.AncillaProbability, s.AncillaStrength = "", nil, 0, 0
		s.AncillaState, s.AncillaStateModes, s.Limits.Rate, s.Limits.Photons = "", 0, "", nil
	}
	return s
}

// circuits builds a spec with each scheme, and with both readouts if asked, so that the figures are those that build reports.
func (s Spec) circuits(bothReadouts bool) []results.SchemeBench {
	var specs []Spec
	for _, scheme := range synth.Schemes() {
		spec := s.withScheme(scheme)
		specs = append(specs, spec)
		if scheme == synth.Feedforward && bothReadouts && s.Readout == "" && !s.timeDomain() {
			spec.Readout = fixedReadout
			specs = append(specs, spec)
		}
	}
	return parallel.Map(len(specs), func(i int) results.SchemeBench {
		row := specs[i].schemeBench()
		row.Chosen = specs[i].Scheme == cmp.Or(s.Scheme, synth.Feedforward) && (specs[i].Readout == fixedReadout) == (s.Readout == fixedReadout)
		return row
	})
}

func (s Spec) schemeBench() results.SchemeBench {
	row := results.SchemeBench{Scheme: s.Scheme, FixedReadout: s.Readout == fixedReadout, Photons: s.Photons}
	bench, err := build(s, BuildOptions{ownFiguresOnly: true})
	if err != nil {
		row.Note = diag.Cause(err)
		return row
	}
	b, answer := result.Of(bench), bench.Answer()
	row.Fidelity, row.Noise, row.EventRateHz = answer.Fidelity, cmp.Or(answer.ActiveNoise, answer.Noise), answer.EventRateHz
	row.GateShare = answer.GateShare
	row.Devices, row.Lines, row.OpticalTables = new(b.Netlist.CountOf(components.Counted)), new(b.BOM.ToOrder()), new(b.Layout.TableCount)
	if err := driver.Stopping(b.Findings, ""); err != nil {
		row.Note = diag.Cause(err)
		return row
	}
	row.Buildable = true
	switch {
	case slices.Contains(answer.Assumes, results.AssumedStates):
		row.Note = "its ancilla states are assumed"
	case slices.Contains(answer.Assumes, results.NoSource):
		row.Note = "no source is designed for its states"
	case slices.Contains(answer.Assumes, results.BrokenRule):
		row.Note = "it breaks a design rule"
	}
	return row
}

// chooseScheme settles an open scheme, and returns the circuits that it chose from. It takes the non-Gaussian one of the highest
// fidelity, or of the least noise if the spec optimises that; but one that rests on an assumption only if both do.
func (s *Spec) chooseScheme() []results.SchemeBench {
	rows := s.circuits(false)
	rowOf := func(scheme string) *results.SchemeBench {
		return &rows[slices.IndexFunc(rows, func(c results.SchemeBench) bool { return c.Scheme == scheme })]
	}
	best := rowOf(synth.Feedforward)
	if other := rowOf(synth.Postselected); betterCircuit(other, best, s.Optimise == forNoise) {
		best = other
	}
	best.Chosen = true
	*s = s.withScheme(best.Scheme)
	return rows
}

func betterCircuit(one, other *results.SchemeBench, byNoise bool) bool {
	switch {
	case !one.Buildable || !other.Buildable:
		return one.Buildable
	case (one.Note == "") != (other.Note == ""):
		return one.Note == ""
	case byNoise:
		return one.Noise != nil && (other.Noise == nil || one.Noise.Value < other.Noise.Value)
	}
	return one.Fidelity != nil && (other.Fidelity == nil || one.Fidelity.Value > other.Fidelity.Value)
}
