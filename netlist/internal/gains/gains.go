// Package gains tells the controller about loss.
//
// Where beams that meet have lost equally, a lossy bench is the lossless one with every beam scaled by a known
// amplitude, plus vacuum noise. The controller then divides each reading by its amplitude and multiplies each
// displacement by its own, and each ancilla is made to match the amplitude of the carriers that it meets.
// Where they have lost unequally, the mean of their logarithms stands for both, unless Fit corrects it.
package gains

import (
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/netlist"
	"benchgen/netlist/internal/beams"
	"benchgen/netlist/internal/sim"
)

// levels holds the logarithm of each net's amplitude. A net is absent where any would do.
type levels map[string]float64

// Match sets the gains of p's outcomes and displacements for the losses of its netlist, which has no cycles.
// It returns the amplitude that each ancilla should have, in the order of p.Rows.
func Match(n *netlist.Netlist, p *program.Program) ([]float64, error) {
	g, err := beams.New(n)
	if err != nil {
		return nil, err
	}
	wanted := backward(g, forward(g, nil))
	actual := forward(g, wanted)
	p.Trim = program.Trim{}
	uncorrect(p)
	byID := make(map[string]*netlist.Component, len(n.Components))
	for i := range n.Components {
		byID[n.Components[i].ID] = &n.Components[i]
	}
	for i := range p.Outcomes {
		c := byID[p.Outcomes[i].ID]
		p.Outcomes[i].Gain = math.Exp(-actual[c.In[0]] - drop(c))
	}
	for i := range p.Settings {
		if c := byID[p.Settings[i].ID]; c.Kind.Effect() == components.Displaces {
			p.Settings[i].Gain = math.Exp(actual[c.Out[0]])
		}
	}
	// One state has one amplitude. Its first stage cancels the highest order, so that decides.
	first := map[string][]string{}
	stageOf := map[string]int{}
	for row := range p.Rows() {
		stage := p.Outcomes[row.Outcome].Stage
		if stageOf[row.Source] == 0 || stageOf[row.Source] == stage {
			stageOf[row.Source] = stage
			first[row.Source] = append(first[row.Source], byID[row.Source].Out[row.Port])
		}
	}
	var amplitudes []float64
	for row := range p.Rows() {
		level, _ := wanted.mean(first[row.Source])
		amplitudes = append(amplitudes, math.Exp(level-drop(byID[row.Source])))
	}
	return amplitudes, nil
}

// Efficiencies returns the share of each ancilla mode's power that is detected, from a matched program and the amplitudes
// that Match returned. A mode's x is read at once and its p with the carriers, so it is the geometric mean of the two.
func Efficiencies(matched *program.Program, amplitudes []float64) []float64 {
	var shares []float64
	for _, unit := range matched.Units {
		carriers, detectors := 1.0, unit.Detectors()
		for _, d := range detectors {
			carriers *= math.Pow(matched.Outcomes[d.Outcome].Gain, 1/float64(len(detectors)))
		}
		for _, stage := range unit.Stages {
			for _, row := range stage.Rows {
				amplitude := amplitudes[len(shares)]
				shares = append(shares, min(1, 1/(matched.Outcomes[row.Outcome].Gain*carriers*amplitude*amplitude)))
			}
		}
	}
	return shares
}

// Trimmed returns a copy of p with another trim.
func Trimmed(p *program.Program, trim program.Trim) *program.Program {
	trimmed := p.Clone()
	for row := range trimmed.Rows() {
		trimmed.Outcomes[row.Outcome].Gain *= (1 - trim.Couplings) / (1 - p.Trim.Couplings)
	}
	for _, unit := range trimmed.Units {
		for _, carrier := range unit.Carriers {
			if carrier.Displacement != program.Fixed {
				trimmed.Settings[carrier.Displacement].Gain *= (1 - trim.Displacements) / (1 - p.Trim.Displacements)
			}
		}
	}
	trimmed.Trim = trim
	return trimmed
}

// Check finds a gain that is neither blind to the netlist's losses nor matched to them, with the program's trim and corrections.
// It also finds corrections that do harm.
func Check(b sim.Setup) error {
	const slack = 1e-6
	n, p := b.Netlist, b.Program
	if fitted, _ := Corrections(p); !fitted && !slices.ContainsFunc(p.Outcomes, func(o program.Outcome) bool { return o.Gain != 1 }) &&
		!slices.ContainsFunc(p.Settings, func(s program.Setting) bool { return s.Gain != 1 }) {
		return nil
	}
	matched := p.Clone()
	uncorrect(matched)
	for i := range matched.Settings {
		matched.Settings[i].Gain = 1
	}
	if _, err := Match(n, matched); err != nil {
		return err
	}
	matched = CorrectedLike(Trimmed(matched, p.Trim), p)
	mismatch := func(id string, got, want float64) error {
		return diag.New("the controller's gain for %s is %.6g, but the netlist's losses call for %.6g", id, got, want).
			Fix("undo the edit; give measured losses with --parts and build the bench again")
	}
	for i, o := range p.Outcomes {
		if want := matched.Outcomes[i].Gain; !(math.Abs(o.Gain-want) <= slack*want) {
			return mismatch(o.ID, o.Gain, want)
		}
	}
	for i, s := range p.Settings {
		if want := matched.Settings[i].Gain; !(math.Abs(s.Gain-want) <= slack*want) {
			return mismatch(s.ID, s.Gain, want)
		}
	}
	return checkFit(b)
}

// Retune returns a copy of p, without trim or corrections, for a netlist whose losses have been changed.
// It remakes the netlist's ancillas to match.
func Retune(n *netlist.Netlist, p *program.Program) (*program.Program, error) {
	tuned := p.Clone()
	amplitudes, err := Match(n, tuned)
	if err != nil {
		return nil, err
	}
	remake(n, tuned, amplitudes)
	return tuned, nil
}

// Forget returns a copy of p that assumes no loss, and remakes the netlist's ancillas to match.
func Forget(n *netlist.Netlist, p *program.Program) *program.Program {
	blind := p.Clone()
	blind.Trim = program.Trim{}
	uncorrect(blind)
	for i := range blind.Outcomes {
		blind.Outcomes[i].Gain = 1
	}
	for i := range blind.Settings {
		blind.Settings[i].Gain = 1
	}
	remake(n, blind, nil)
	return blind
}

// remake gives the ancillas new amplitudes; nil means 1. A state scaled by r has the polynomial r^2 f(x/r).
func remake(n *netlist.Netlist, p *program.Program, amplitudes []float64) {
	ratios := map[string]float64{}
	i := 0
	for row := range p.Rows() {
		amplitude := 1.0
		if amplitudes != nil {
			amplitude = amplitudes[i]
		}
		ratios[row.Source], row.Amplitude = amplitude/row.Amplitude, amplitude
		i++
	}
	for i := range n.Components {
		c := &n.Components[i]
		if r, ok := ratios[c.ID]; ok && r != 1 {
			c.Terms = c.Terms.Scaled(r*r, slices.Repeat([]float64{1 / r}, len(c.Out)))
		}
	}
}

func drop(c *netlist.Component) float64 {
	if c.Role == netlist.RoleMonitor {
		return math.Log(c.Efficiency)/2 + math.Log(math.Abs(math.Cos(c.Theta)))
	}
	return math.Log(c.Efficiency) / 2
}

func (l levels) mean(nets []string) (float64, bool) {
	sum, count := 0.0, 0
	for _, net := range nets {
		if level, ok := l[net]; ok {
			sum, count = sum+level, count+1
		}
	}
	return sum / float64(max(count, 1)), count > 0
}

// linked lists the ports on the far side of v that share light with a port. A switch has only one.
func linked(v *beams.Node, far []string, port int) []string {
	switch {
	case len(far) < 2:
	case !v.Open(port, 1-port):
		return far[port : port+1]
	case !v.Open(port, port):
		return far[1-port : 2-port]
	}
	return far
}

// forward follows the user's light, and that of the ancillas if their levels are given.
func forward(g *beams.Graph, ancillas levels) levels {
	l := make(levels, len(g.Reader))
	for k := range g.Nodes {
		v := &g.Nodes[k]
		for port, net := range v.Out {
			if level, ok := ancillas[net]; ok && v.Effect == components.EmitsState {
				l[net] = level
			} else if level, ok := l.mean(linked(v, v.In, port)); ok || v.Effect == components.Admits || startsGate(v.Component) {
				l[net] = level + drop(v.Component)
			}
		}
	}
	return l
}

// startsGate holds for a tap, from which on a circuit's own light counts as the user's. A loop bench's tap also has idle ticks.
func startsGate(c *netlist.Component) bool {
	return c.Role == netlist.RoleTap && c.Kind.Is(components.Mixes) && c.Device == ""
}

// backward finds the level that other light needs so as to match the user's where they first meet.
func backward(g *beams.Graph, signal levels) levels {
	l := make(levels, len(g.Reader))
	for k := len(g.Nodes) - 1; k >= 0; k-- {
		v := &g.Nodes[k]
		for port, net := range v.In {
			if level, ok := signal[net]; ok {
				l[net] = level
			} else if level, ok := l.mean(linked(v, v.Out, port)); ok {
				l[net] = level - drop(v.Component)
			}
		}
	}
	return l
}
