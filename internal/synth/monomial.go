package synth

import (
	"iter"
	"slices"

	"benchgen/internal/limits"
	"benchgen/internal/tape"
)

// monomial lists its variables in ascending order, each as often as its power. It is comparable.
type monomial struct {
	degree int32
	vars   [limits.Order]uint16
}

func monomialOf(powers []int) monomial {
	var m monomial
	for v, power := range powers {
		m = m.times(v, power)
	}
	return m
}

func (m monomial) list() []uint16 { return m.vars[:m.degree] }

// times is m multiplied by a power of variable v.
func (m monomial) times(v, power int) monomial {
	for range power {
		i := m.degree
		for ; i > 0 && int(m.vars[i-1]) > v; i-- {
			m.vars[i] = m.vars[i-1]
		}
		m.vars[i] = uint16(v)
		m.degree++
	}
	return m
}

// over is m divided by variable v, which it holds.
func (m monomial) over(v int) monomial {
	at := slices.Index(m.list(), uint16(v))
	copy(m.vars[at:], m.vars[at+1:])
	m.degree--
	m.vars[m.degree] = 0
	return m
}

// powers yields each variable with its power.
func (m monomial) powers() iter.Seq2[int, int] {
	return func(yield func(v, power int) bool) {
		for i := int32(0); i < m.degree; {
			first := i
			for i < m.degree && m.vars[i] == m.vars[first] {
				i++
			}
			if !yield(int(m.vars[first]), int(i-first)) {
				return
			}
		}
	}
}

// width is the number of different variables.
func (m monomial) width() int {
	width := 0
	for range m.powers() {
		width++
	}
	return width
}

func (m monomial) compare(other monomial) int { return slices.Compare(m.list(), other.list()) }

// term is a constant times a monomial.
type term struct {
	coeff float64
	monomial
}

// formula is a value on the tape times a monomial.
type formula struct {
	coeff tape.Ref
	monomial
}

// sum collects formulas by monomial, in order of arrival.
type sum struct {
	formulas []formula
	index    map[monomial]int
}

func (s *sum) add(b *tape.Builder, coeff tape.Ref, m monomial) {
	if at, ok := s.index[m]; ok {
		s.formulas[at].coeff = b.Add(s.formulas[at].coeff, coeff)
		return
	}
	if s.index == nil {
		s.index = map[monomial]int{}
	}
	s.index[m], s.formulas = len(s.formulas), append(s.formulas, formula{coeff, m})
}

// take empties s, and returns what was not zero, sorted.
func (s *sum) take() []formula {
	formulas := slices.DeleteFunc(s.formulas, func(f formula) bool { return f.coeff == tape.Zero })
	slices.SortFunc(formulas, func(a, b formula) int { return a.compare(b.monomial) })
	*s = sum{}
	return formulas
}

// partition tracks which of some items are linked.
type partition []int

func newPartition(items int) partition {
	p := make(partition, items)
	for i := range p {
		p[i] = i
	}
	return p
}

func (p partition) first(i int) int {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

func (p partition) link(i, j int) {
	i, j = p.first(i), p.first(j)
	p[max(i, j)] = min(i, j)
}

// parts lists the linked sets, each ascending, and tells for each item its set and its place there.
func (p partition) parts() (parts [][]int, part, place []int) {
	part, place = make([]int, len(p)), make([]int, len(p))
	for i := range p {
		if first := p.first(i); first == i {
			part[i], parts = len(parts), append(parts, nil)
		} else {
			part[i] = part[first]
		}
		place[i], parts[part[i]] = len(parts[part[i]]), append(parts[part[i]], i)
	}
	return parts, part, place
}
