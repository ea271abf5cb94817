package synth

import (
	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/internal/tape"
	"benchgen/optics/poly"
)

// The strategies.
const (
	Auto    = "auto"
	Chow    = "chow"
	Rescale = "rescale"
	Waring  = "waring"
	Shared  = "shared"
	Joint   = "joint"
)

// Strategies lists the names that Options.Strategy may take.
func Strategies() []string { return []string{Auto, Chow, Rescale, Waring, Shared, Joint} }

// group is the part of W on some modes that it links to no others.
type group struct {
	modes  []int
	terms  []term
	covers map[string][]int
}

// Synthesise returns a plan that measures p - grad w(u).
func Synthesise(w poly.Poly, modes int, opt Options) (*Plan, error) {
	links := newPartition(modes)
	for _, t := range w {
		m := monomialOf(t.Powers)
		for v := range m.powers() {
			links.link(int(m.vars[0]), v)
		}
	}
	parts, part, place := links.parts()
	plan := &Plan{}
	for i, members := range parts {
		g := &group{modes: members, covers: map[string][]int{}}
		t := &trace{Builder: tape.NewBuilder(), opt: opt, group: g, shots: newShots(len(members)), maxModes: limits.AncillaModes, work: limits.Formulas}
		for v := range members {
			t.forms = append(t.forms, make([]float64, len(members)))
			t.forms[v][v] = 1
		}
		for _, term := range w {
			if m := monomialOf(term.Powers); m.degree > 0 && part[m.vars[0]] == i {
				var local monomial
				for v, power := range m.powers() {
					local = local.times(place[v], power)
				}
				t.addToF(t.Const(term.Coeff), local)
			}
		}
		switch opt.Strategy {
		case Chow:
			t.chow(false)
		case Shared:
			t.shared(false)
		case Joint, Auto, "":
			t.joint(false)
		default:
			return nil, diag.New("strategy %s is not available", opt.Strategy)
		}
		if t.abandoned() {
			return nil, diag.New("the gate is too large")
		}
		plan.Groups = append(plan.Groups, t.assemble())
	}
	return plan, nil
}
