// Package synth chooses fixed ancillas and adaptive couplings that measure p - grad W(u).
//
// It keeps a polynomial F(u), at first W. A stage couples ancilla modes x' through a matrix K and learns
// sigma = K u - x'. An ancilla with polynomial f then adds f(K u - sigma) to F. The couplings are chosen,
// from earlier sigmas, so that only F = u'Hu/2 + g'u + const is left, which a Gaussian measurement handles.
//
// docs/reference/models.md has the rest, under "Strategies".
package synth
