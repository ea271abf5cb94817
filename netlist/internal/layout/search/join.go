package search

import (
	"math"
	"slices"

	"benchgen/components"
	"benchgen/netlist/internal/layout/floor"
)

// medium is how a link is built.
type medium uint8

// The media.
const (
	Direct  medium = iota // in air, as short as it can be
	Folded                // in air, through a folded path that takes up any excess
	InFibre               // as long as is needed
)

// A fold costs two mirrors and room. Folding the second of two beams as well is the last resort.
const (
	foldCost       = 2*floor.MirrorCost + 4
	secondFoldCost = 3 * foldCost
)

// Inlet is a link from a placed part to the node that is being placed.
type Inlet struct {
	*Link
	Medium   medium
	Detour   bool
	ExcessMM float64 // expected of its fold
	resized  bool
	steered  bool
	early    bool // of two, it is expected first

	tip     floor.PlacedPort // from where the beam has still to be routed
	tipNS   float64          // when light can be there, less the link's whole bins
	leastNS float64          // the arrival that gives its bins their full length
	root    *Clock
}

// UseFibre is for a delay that is better in fibre, or too long for a folded path.
func (in *Inlet) UseFibre(b *Attempt) { in.Medium, in.Detour = InFibre, b.AirOnly() }

// Junction is a node with its inlets.
type Junction struct {
	*Attempt
	Node    *Node
	Inlets  []Inlet
	ReadyNS float64
	from    int        // the first column allowed
	near    floor.Cell // where the node is expected
}

// placeNode places a node and routes its light. Each fallback gives up more: first room, then air for fibre.
// The last one needs only empty table.
func (b *Attempt) placeNode(v *Node) bool {
	const clearance = 10
	type fallback struct {
		fibres [2]bool // by port
		from   int
	}
	beyond := b.Frontier + clearance
	before := b.Checkpoint()
	for _, f := range []fallback{
		{}, {from: b.Frontier + 1},
		{fibres: [2]bool{true, false}}, {fibres: [2]bool{false, true}}, {fibres: [2]bool{true, true}},
		{[2]bool{true, true}, beyond}, {[2]bool{true, true}, (beyond/b.Columns+1)*b.Columns + min(clearance, b.Columns/3)},
	} {
		b.lastResort = f.from >= beyond
		if !b.lastResort && (f.fibres[1] && len(v.InLinks) == 1 || f.from > 0 && b.Large()) {
			continue
		}
		b.MostBudget = floor.MostCost
		if b.Large() && !b.lastResort {
			b.MostBudget = floor.MostCost / 2
		}
		if b.join(v, f.fibres, f.from) {
			return true
		}
		b.Restore(before)
	}
	b.Unplaced = v.Label
	return false
}

func (b *Attempt) join(v *Node, fibres [2]bool, from int) bool {
	j := Junction{Attempt: b, Node: v, ReadyNS: b.ReadyNS(v), from: from}
	if !j.placeEarlySources() {
		return false
	}
	for _, l := range v.InLinks {
		if l.From.Part != nil {
			j.Inlets = append(j.Inlets, Inlet{Link: l})
		}
	}
	j.Start()
	const usualNS = 1.0
	guess := j.Meet([2]float64{usualNS, usualNS})
	for i := range j.Inlets {
		j.Inlets[i].early = guess.EarlyNS[i]+guess.shiftNS[i] > guess.EarlyNS[1-i]+guess.shiftNS[1-i]
		switch in := &j.Inlets[i]; {
		case b.PrefersFibre(usualNS + guess.EarlyNS[i]):
			in.UseFibre(b)
		case fibres[in.ToPort]:
			in.Medium, in.Detour = InFibre, true
		}
	}
	j.recallFolds()
	// Each round that does not succeed changes an inlet for good, so there are at most five.
	for {
		before := b.Checkpoint()
		p, m, ok := j.try()
		if !ok {
			return false
		}
		if !j.Relieve(m) {
			return j.finish(p, m)
		}
		j.near = p.Corner
		b.Restore(before)
		j.Start()
	}
}

// placeEarlySources places the sources that cannot simply be put behind the node afterwards:
// those whose time is fixed, and those that feed both of its ports.
func (j *Junction) placeEarlySources() bool {
	v := j.Node
	aim := j.aim(j.Rows / 2)
	for _, l := range v.InLinks {
		if l.From.Part != nil && j.from == 0 {
			aim = l.Source().Stub().At
		}
	}
	for _, l := range v.InLinks {
		source := l.From
		if source.Part != nil || l.Emission == nil || l.FromOpenPort() {
			continue
		}
		both := len(v.InLinks) == 2 && (v.InLinks[0].Emission == v.InLinks[1].Emission || v.InLinks[0].From == v.InLinks[1].From)
		if source.Kind.Is(components.Admits) || source.pin != nil && !j.Recalls(source.pin) || l.Emission.Clock != nil || l.nominalNS > 0 || both || j.Tuning.EarlySources && len(source.OutLinks) > 1 {
			if len(source.OutLinks) > 1 && j.Tuning.EarlySources {
				aim = floor.Cell{X: aim.X + 8 + j.Tuning.Lead, Y: j.Rows - 3}
			}
			if !j.placeSource(source, floor.Cell{X: max(aim.X, j.from), Y: aim.Y}, j.from) {
				return false
			}
		}
	}
	return true
}

func (j *Junction) price(s *floor.Spot) int {
	price, m := j.accessPrice(j.Node, s)+j.partnerPrice(j.Node, s)+j.lockDetectorPrice(j.Node, s), j.meetAt(s)
	for i := range j.Inlets {
		if in := &j.Inlets[i]; in.Medium == Folded {
			price += min(secondFoldCost, 2*floor.MirrorCost*int(in.overload(m.EarlyNS[i], j.CellMM)))
		}
		if j.Inlets[i].Medium != Direct || m.EarlyNS[i] < sameNS {
			continue
		}
		price += foldCost
		if len(j.Inlets) == 2 && j.Inlets[1-i].Medium == Folded {
			price += secondFoldCost - foldCost
		}
	}
	return price
}

// try places the inlets' folds and the node, and joins them.
func (j *Junction) try() (*floor.Part, Meeting, bool) {
	q := floor.Request{Shape: j.Node.Shape, From: j.from, Room: j.room(j.Node), Price: j.price, Aim: j.aim(j.expectedRow())}
	q.Aim.X = max(q.Aim.X, j.from)
	j.chooseSteered()
	for i := range j.Inlets {
		in := &j.Inlets[i]
		if in.Medium == Folded && !j.placeFold(in) {
			return nil, Meeting{}, false
		}
		if in.Medium == InFibre {
			j.placeLaunch(in)
			if in.steered {
				q.Room[in.ToPort] = j.Tuning.Ahead
			}
		} else {
			q.Ties = append(q.Ties, floor.Tie{To: in.tip, Port: in.ToPort, Steered: in.steered || in.Medium == Folded && in.Path.Reimaging})
		}
	}
	q.Label, q.Pin = j.Node.Label, j.Node.pin
	p, routes := j.Place(&q)
	if p == nil {
		return nil, Meeting{}, false
	}
	s := floor.Spot{Pose: p.Pose, Corner: p.Corner}
	for i, r := range routes {
		s.LengthMM[i] = floor.SquareLength(r.Points)
	}
	for i := range j.Inlets {
		in := &j.Inlets[i]
		way := in.Path
		switch in.Medium {
		case Direct:
			way, routes = Path{Head: routes[0]}, routes[1:]
		case Folded:
			way.Tail, routes = routes[0], routes[1:]
		case InFibre:
			way.Tail, way.Couplers[1] = j.placeReceiver(floor.PlacedPort{Part: p, Index: in.ToPort}, in.steered)
			if in.steered && way.Tail.Steering == nil && !j.lastResort {
				return nil, Meeting{}, false
			}
		}
		floor.SetUndoably(&j.Floor, &in.Path, way)
	}
	return p, j.meetAt(&s), true
}

// expectedRow is level with the node's fibres, or by the back edge if it leads to an output.
func (j *Junction) expectedRow() int {
	if v := j.Node; len(v.OutLinks) == 1 && v.OutLinks[0].To.Kind.Is(components.Delivers) || v.Kind.Is(components.Delivers) {
		return j.Rows - 4
	}
	sum := j.Rows / 2
	for i := range j.Inlets {
		sum += j.Inlets[i].tip.Stub().At.Y
	}
	return sum / (1 + len(j.Inlets))
}

// overload is 1 for each pair of reflections that an inlet's fold takes beyond those that it was sized for.
func (in *Inlet) overload(earlyNS, cellMM float64) float64 {
	cells := in.Path.Fold.Cells
	pair := 2 * float64(max(cells.X, cells.Y)-1) * cellMM
	return max(0, math.Ceil(earlyNS*floor.LightMMPerNS/pair)-math.Ceil(in.ExcessMM/pair))
}

// Relieve makes adjustable each direct inlet whose light comes early, lengthens once a fold that
// has proved too short, and reports whether it changed anything.
func (j *Junction) Relieve(m Meeting) bool {
	changed := false
	for i := range j.Inlets {
		in := &j.Inlets[i]
		if in.Medium == Folded && !in.resized && in.overload(m.EarlyNS[i], j.CellMM) >= 1 {
			in.ExcessMM, in.resized, changed = max(in.ExcessMM, m.EarlyNS[i]*floor.LightMMPerNS), true, true
		}
		if in.Medium != Direct || m.EarlyNS[i] < sameNS {
			continue
		}
		in.Medium, in.ExcessMM, changed = Folded, m.EarlyNS[i]*floor.LightMMPerNS, true
		if j.PrefersFibre(m.RouteNS[i] + m.EarlyNS[i]) {
			in.UseFibre(j.Attempt)
		}
	}
	return changed
}

// finish times the placed node, and adds what hangs on it: its sources, and the links that close a cycle.
func (j *Junction) finish(p *floor.Part, m Meeting) bool {
	v := j.Node
	j.MostBudget = max(j.MostBudget, floor.MostCost/2) // these beams cannot go by fibre
	j.KeepTime(m)
	j.holdLockDetectorCell(v, p)
	if !j.install(v, p) {
		return false
	}
	for _, l := range v.InLinks {
		if l.From.Part == nil && l.Emission != nil && !j.attachSource(l) {
			return false
		}
	}
	return !slices.ContainsFunc(v.OutLinks, func(l *Link) bool { return l.To.Part != nil && !l.IntoDump() && !j.closeCycle(l) })
}
