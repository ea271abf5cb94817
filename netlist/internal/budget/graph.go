package budget

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/controller/program"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/beams"
)

// graph adds what the budget needs to the nodes of a netlist's graph.
type graph struct {
	*beams.Graph
	nodes []node
}

type node struct {
	*beams.Node
	loss    float64 // dB
	setting int     // where a shot holds a variable splitter's angle
}

func newGraph(n *netlist.Netlist, settings []program.Setting) (*graph, error) {
	wired, err := beams.New(withStatedLosses(n))
	if err != nil {
		return nil, err
	}
	index := make(map[string]int, len(settings))
	for i, s := range settings {
		index[s.Key()] = i
	}
	startCoherentBeams(wired)
	g := &graph{wired, make([]node, len(wired.Nodes))}
	for k := range g.nodes {
		v := node{Node: &wired.Nodes[k], loss: math.Abs(10 * math.Log10(wired.Nodes[k].Efficiency))}
		if v.Variable {
			var known bool
			v.setting, known = index[v.Key("theta")]
			if !known {
				return nil, fmt.Errorf("loss budget: the controller does not set %s", v.Key("theta"))
			}
		}
		g.nodes[k] = v
	}
	return g, nil
}

// startCoherentBeams makes a source of each displacement that only vacuum reaches. Its own loss acts on that vacuum alone.
func startCoherentBeams(g *beams.Graph) {
	lit := make([]bool, len(g.Reader))
	for k := range g.Nodes {
		v := &g.Nodes[k]
		if v.Effect == components.Displaces && !lit[v.Entering[0]] && (v.Dx != 0 || v.Dp != 0 || len(v.Driven) > 0) {
			v.Component = new(*v.Component)
			v.Entering, v.Efficiency = nil, 1
		}
		for j, out := range v.Leaving {
			lit[out] = v.Emits()
			for i, in := range v.Entering {
				lit[out] = lit[out] || lit[in] && v.Open(i, j)
			}
		}
	}
}

// withStatedLosses counts what a stated loss, or a tap that an edit has added, takes from its beam.
func withStatedLosses(n *netlist.Netlist) *netlist.Netlist {
	stated := func(c netlist.Component) bool { return c.Role == netlist.RoleLoss || c.Role == netlist.RoleMonitor }
	if !slices.ContainsFunc(n.Components, stated) {
		return n
	}
	const least = 1e-30
	n = new(*n)
	n.Components = slices.Clone(n.Components)
	for i := range n.Components {
		c := &n.Components[i]
		if stated(*c) {
			c.Efficiency = max(least, c.Efficiency*math.Pow(math.Cos(c.Theta), 2))
		}
		if c.Role == netlist.RoleLoss { // a monitor's detector keeps its light
			c.Theta = 0
		}
	}
	return n
}

// angle is a splitter's or a phase's in one shot. In a nil shot, variable splitters are 50:50.
func (v *node) angle(shot []float64) float64 {
	switch {
	case !v.Variable:
		return v.Angle()
	case shot == nil:
		return math.Pi / 4
	}
	return shot[v.setting]
}

func (v *node) device() string { return cmp.Or(v.Device, v.ID) }

// depth is how far a squeezer's variance lies below the vacuum's, as a share of that.
// Loss scales it just as it scales power.
func (v *node) depth() float64 { return 1 - math.Pow(10, -v.SqueezingDB/10) }

// squeezingDB turns a depth back into dB.
func squeezingDB(depth float64) float64 {
	const floor = 1e-15 // a depth cannot tell more than 150 dB from infinity
	return math.Abs(10 * math.Log10(max(1-depth, floor)))
}

func (v *node) squeezingAfter(loss result.Loss) float64 {
	return squeezingDB(v.depth() * loss.Efficiency())
}
