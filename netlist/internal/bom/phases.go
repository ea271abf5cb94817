package bom

import (
	"cmp"
	"maps"
	"slices"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/locks"
)

// sourceIDs finds the non-Gaussian sources and their parts, and the first squeezer and homodyne, from outside a source if it can.
func sourceIDs(bench *result.Bench) (sources map[string]bool, first map[components.Effect]string) {
	sources, first = map[string]bool{}, map[components.Effect]string{}
	all := inline.Flatten(bench.Netlist, bench.Unrolled).Components
	for i := range all {
		c := &all[i]
		sources[c.ID] = c.Kind.Is(components.EmitsState) || inline.Owner(c) != ""
		if id := first[c.Kind.Effect()]; id == "" || sources[id] && !sources[c.ID] {
			first[c.Kind.Effect()] = c.ID
		}
	}
	for i := range bench.Netlist.Components {
		if c := &bench.Netlist.Components[i]; c.Kind.Is(components.EmitsState) {
			sources[c.ID] = true
		}
	}
	return sources, first
}

// trialOptics are what steers and matches the signal, local oscillator and pump of the trial bench, where the full bench has them.
var trialOptics = map[parts.Role]float64{
	parts.Mirror: 4, parts.PumpMirror: 2, parts.Lens: 6, parts.WavePlate: 2, parts.Polariser: 1, parts.PumpTap: 1, parts.PumpPlate: 1,
	parts.Isolator: 2, parts.Dump: 2, parts.Iris: 2, parts.LockDetector: 2, parts.PickOff: 1, parts.ProbeLaunch: 1, parts.Shutter: 1,
}

// trialLocks hold its pump and its local oscillator in phase. The cable is in metres.
var trialLocks = map[parts.Role]float64{parts.Piezo: 2, parts.PiezoDriver: 2, parts.Lock: 1, parts.LockGate: 1, parts.ProbeShifter: 1, parts.Cable: 20}

// trial counts a bench that only measures one squeezer with one homodyne.
func (t *tally) trial() *tally {
	small := *t.bench
	small.Unrolled, small.Layout, small.Locks, small.Safety = nil, nil, nil, nil
	small.Netlist = &netlist.Netlist{Electronics: t.bench.Netlist.Electronics, Components: []netlist.Component{
		{ID: "SQ1", Kind: components.EmitsSqueezed.Kind(), Out: []string{"light"}}, {ID: "HD1", Kind: components.Homodyne, In: []string{"light"}},
	}}
	small.Schedule, small.ArrivalNS = nil, nil
	small.Locks = locks.Of(&small)
	trial := newTally(&small)
	trial.addComponents()
	trial.addLayout()
	trial.addInstruments()
	trial.addLight()
	for role, count := range trialOptics {
		if more := min(count, t.of(role).quantity) - trial.of(role).quantity; more > 0 {
			trial.add("", more, role, parts.Post)
			if role == parts.Mirror || role == parts.PumpMirror {
				trial.add("", more, parts.Mount)
			}
		}
	}
	for role, count := range trialLocks {
		trial.add("", max(0, count-trial.of(role).quantity), role)
	}
	for _, role := range []parts.Role{parts.Eyewear, parts.Interlock, parts.Backstop} { // its pump is as strong as any
		trial.add("", t.of(role).quantity, role)
	}
	trial.add("", trial.of(parts.Table).quantity, parts.Enclosure)
	const trialBases = 6 // under its taps, attenuators and diodes
	trial.add("", trialBases, parts.CommonBase)
	trial.addFittings()
	return trial
}

// markTrial sets aside what the trial bench takes, first of the ratings that its squeezer and homodyne have in the full one.
func (t *tally) markTrial(first map[components.Effect]string) {
	squeezer, homodyne := first[components.EmitsSqueezed], first[components.ReadsQuadrature]
	if squeezer == "" || homodyne == "" {
		return
	}
	rank := func(it item) int {
		if ids := t.needs[it].ids; slices.Contains(ids, squeezer) || slices.Contains(ids, homodyne) {
			return 0
		}
		return 1
	}
	trial, taken := t.trial(), map[parts.Role]float64{}
	for _, it := range slices.SortedFunc(maps.Keys(t.needs), func(a, b item) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(t.needs[b].quantity, t.needs[a].quantity), cmp.Compare(a.rating, b.rating))
	}) {
		n := t.needs[it]
		n.first = min(n.quantity, trial.of(it.role).quantity-taken[it.role])
		n.inSources = min(n.inSources, n.quantity-n.first)
		taken[it.role] += n.first
	}
}
