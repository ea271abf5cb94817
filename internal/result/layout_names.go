package result

import "benchgen/components"

// BeamNames gives each beam that has parts of its own a name that outlasts any routing, and the others an empty one.
// A beam is named for the component that it serves: HD1.in1 is the signal into that port, HD1.lo or SQ1.pump the light from
// an attenuator, HD1.feed the branch to that attenuator, OUT1.check the way to a check, and LASER1.lo a trunk.
func BeamNames(parts []Placement, beams []Beam) []string {
	kinds := make(map[string]PartKind, len(parts))
	for i := range parts {
		kinds[parts[i].Label] = parts[i].Kind
	}
	served := map[string]string{} // by a check, an attenuator or a modulator
	for i := range beams {
		if b := &beams[i]; b.Kind == BeamCheck {
			served[b.To] = b.From + ".check"
		}
	}
	for i := range beams {
		if b := &beams[i]; kinds[b.From].SetsFeed() {
			served[b.From] = b.To
			if kinds[b.To] == PartCheck {
				served[b.From] = served[b.To]
			}
		}
	}
	names := make([]string, len(beams))
	for i := range beams {
		switch b := &beams[i]; {
		case b.Kind == BeamSignal:
			names[i] = b.To + "." + b.ToPort
		case b.Kind == BeamCheck:
			names[i] = served[b.To]
		case len(b.Legs) == 0 || b.Legs[0].Fibre:
		case kinds[b.From].SetsFeed():
			names[i] = served[b.From] + "." + string(b.Kind)
		case kinds[b.To].SetsFeed():
			names[i] = served[b.To] + ".feed"
		case kinds[b.From] == PartLaser:
			names[i] = b.From + "." + string(b.Kind)
		}
	}
	return names
}

// BeamOfParts names, by label, the beam that each part belongs to. A tap belongs to the branch that it starts.
// Components, the laser's chain and the locks' detectors belong to none.
func BeamOfParts(parts []Placement, beams []Beam) map[string]string {
	names, of := BeamNames(parts, beams), map[string]string{}
	for i, name := range names {
		for _, label := range beams[i].Via {
			if name != "" {
				of[label] = name
			}
		}
	}
	kinds := make(map[string]PartKind, len(parts))
	for i := range parts {
		kinds[parts[i].Label] = parts[i].Kind
	}
	for i, name := range names {
		switch b := &beams[i]; {
		case name == "" || b.Kind == BeamSignal || kinds[b.From] == PartLaser:
		case b.Kind == BeamCheck:
			of[b.To] = name
		default:
			of[b.From] = name
		}
	}
	return of
}

// SetsFeed reports whether a part sets the LO or pump of one component.
func (k PartKind) SetsFeed() bool { return k == PartAttenuator || k == PartModulator }

// GivesWay reports whether a part only serves a beam, so that it may move when that is routed again.
func (k PartKind) GivesWay() bool {
	switch k {
	case PartLaser, PartAmplifier, PartDoubler, PartProbeBank, PartCheck:
		return false
	}
	return k.Prefix() != "" || k.Is(components.Absorbs) || k.Is(components.EmitsVacuum)
}

// Reflects reports whether a part turns a beam, so that its angle is that of a normal.
func (k PartKind) Reflects() bool {
	return k == PartMirror || k == PartFeedMirror || k == PartFeedTap || k == PartPickOff
}
