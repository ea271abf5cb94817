package synth

import (
	"slices"

	"benchgen/internal/limits"
	"benchgen/internal/tape"
)

// entry is a value on the tape times a variable.
type entry struct {
	coeff    tape.Ref
	variable int
}

// linear is a sum of entries with different variables.
type linear []entry

// port is an ancilla mode. Once coupled, its x is row + shift, where shift is -sigma.
type port struct {
	row   linear
	k     []tape.Ref // the row in u
	shift tape.Ref
}

// factor is a power of row + shift.
type factor struct {
	row   linear
	shift tape.Ref
	power int
}

type tracedStage struct {
	strategy string
	ports    []int
	ready    int
}

// trace follows F while a strategy couples ancillas. F is written in variables that are fixed linear
// forms in u, and need not be independent. A strategy takes F's top order out, and adds ancilla terms
// whose own top order is minus that; neither is ever computed, so they cancel exactly.
type trace struct {
	*tape.Builder
	opt   Options
	group *group
	forms [][]float64
	f     [limits.Order + 1]sum // by degree

	ports   []port
	terms   []term // of all ancillas, in ports
	stages  []tracedStage
	coupled int    // the ports that belong to stages
	pending []term // to be added to F once their ports are coupled

	conditions int    // post-selected signs
	shots      *shots // nil where the trace only counts
	// The trace is abandoned once it has more than maxModes ports, or has used up its work.
	maxModes, work int
}

func (t *trace) abandoned() bool { return len(t.ports) > t.maxModes || t.work < 0 }

// order is F's degree, but at least 2.
func (t *trace) order() int {
	order := limits.Order
	for order > 2 && len(t.f[order].formulas) == 0 {
		order--
	}
	return order
}

func (t *trace) addToF(coeff tape.Ref, m monomial) {
	t.work--
	if m.degree > 0 {
		t.f[m.degree].add(t.Builder, coeff, m)
	}
}

func (t *trace) newPort(row linear) int {
	t.ports = append(t.ports, port{row: row})
	return len(t.ports) - 1
}

func unit(variable int) linear { return linear{{tape.One, variable}} }

// addTerm gives an ancilla the term coeff * m, where m is in ports.
func (t *trace) addTerm(coeff float64, m monomial) {
	t.terms, t.pending = append(t.terms, term{coeff, m}), append(t.pending, term{coeff, m})
}

// couple ends a stage: it couples the new ports, and adds what the new terms leave below their top order to F.
func (t *trace) couple(strategy string) {
	if t.abandoned() {
		return
	}
	if t.coupled < len(t.ports) {
		t.measure(strategy)
	}
	for _, pending := range t.pending {
		var factors []factor
		for p, power := range pending.powers() {
			factors = append(factors, factor{t.ports[p].row, t.ports[p].shift, power})
		}
		t.expand(t.Const(pending.coeff), factors, int(pending.degree)-1)
	}
	t.pending = nil
}

func (t *trace) measure(strategy string) {
	var fixed, adaptive []int
	for p := t.coupled; p < len(t.ports); p++ {
		if t.shots != nil {
			t.ports[p].k = t.inModes(t.ports[p].row)
		}
		if t.isFixed(t.ports[p].row) {
			fixed = append(fixed, p)
		} else {
			adaptive = append(adaptive, p)
		}
	}
	stage := tracedStage{strategy, append(fixed, adaptive...), len(t.Tape())}
	if t.shots != nil {
		t.shots.measure(t, stage.ports)
	}
	for i, p := range stage.ports {
		t.ports[p].shift = t.Scale(-1, t.Sigma(t.coupled+i))
	}
	t.stages, t.coupled = append(t.stages, stage), len(t.ports)
}

func (t *trace) isConstant(r tape.Ref) bool {
	_, ok := t.Constant(r)
	return ok
}

func (t *trace) isFixed(row linear) bool {
	return !slices.ContainsFunc(row, func(e entry) bool { return !t.isConstant(e.coeff) })
}

// inModes writes a row in u.
func (t *trace) inModes(row linear) []tape.Ref {
	k := make([]tape.Ref, len(t.group.modes))
	for _, e := range row {
		for i, weight := range t.forms[e.variable] {
			k[i] = t.Add(k[i], t.Scale(weight, e.coeff))
		}
	}
	return k
}

// addScaled returns row + by * other.
func (t *trace) addScaled(row linear, by tape.Ref, other linear) linear {
	for _, e := range other {
		coeff := t.Mul(by, e.coeff)
		if at := slices.IndexFunc(row, func(r entry) bool { return r.variable == e.variable }); at >= 0 {
			row[at].coeff = t.Add(row[at].coeff, coeff)
		} else {
			row = append(row, entry{coeff, e.variable})
		}
	}
	t.work -= len(other)
	return row
}

// expand adds coeff times the product of the factors to F, up to the given degree.
func (t *trace) expand(coeff tape.Ref, factors []factor, degree int) {
	// Rows of one variable go first, because their product is the same for many terms.
	slices.SortStableFunc(factors, func(a, b factor) int { return min(len(a.row), 2) - min(len(b.row), 2) })
	product := []formula{{coeff: coeff}}
	for _, f := range factors {
		if len(f.row) == 1 {
			product = t.timesBinomial(product, f, degree)
			continue
		}
		for range f.power {
			product = t.timesLinear(product, f, degree)
		}
	}
	for _, f := range product {
		t.addToF(f.coeff, f.monomial)
	}
}

// timesBinomial leaves like monomials unmerged; they arise only where factors share a variable.
func (t *trace) timesBinomial(product []formula, f factor, degree int) []formula {
	if t.work -= len(product); t.abandoned() {
		return nil
	}
	next := make([]formula, 0, len(product)*(f.power+1))
	for j := range min(f.power, degree) + 1 {
		weight := t.Mul(t.Power(f.row[0].coeff, j), t.Scale(binomial(f.power, j), t.Power(f.shift, f.power-j)))
		for _, p := range product {
			if int(p.degree)+j <= degree {
				next = append(next, formula{t.Mul(p.coeff, weight), p.times(f.row[0].variable, j)})
			}
		}
	}
	return next
}

func (t *trace) timesLinear(product []formula, f factor, degree int) []formula {
	if t.work -= len(product) * (len(f.row) + 1); t.abandoned() {
		return nil
	}
	var next sum
	for _, p := range product {
		next.add(t.Builder, t.Mul(p.coeff, f.shift), p.monomial)
		if int(p.degree) < degree {
			for _, e := range f.row {
				next.add(t.Builder, t.Mul(p.coeff, e.coeff), p.times(e.variable, 1))
			}
		}
	}
	return next.formulas
}

func binomial(n, k int) float64 {
	value := 1.0
	for i := range k {
		value = value * float64(n-i) / float64(i+1)
	}
	return value
}

// inUnits adds coeff * m to F with each variable replaced by its form. The first variables are u itself.
func (t *trace) inUnits(f formula) {
	var factors []factor
	for v, power := range f.powers() {
		var row linear
		for i, weight := range t.forms[v] {
			if weight != 0 {
				row = append(row, entry{t.Const(weight), i})
			}
		}
		factors = append(factors, factor{row, tape.Zero, power})
	}
	t.expand(f.coeff, factors, int(f.degree))
}
