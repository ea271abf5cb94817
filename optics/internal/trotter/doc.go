// Package trotter splits a Hamiltonian into parts that can be performed exactly, and orders them by
// the product formulas of Trotter and Suzuki.
//
// The rotated method uses that (x cos t + p sin t)^k is the same as an operator and as a Weyl-ordered polynomial, so every
// Hamiltonian is a sum of quadrature gates at a few angles. Kerr takes three, at 0, 60 and 120 degrees: n² is 2/9 of the sum of
// their fourth powers, less n and a constant.
//
// The commutator method is that of arXiv:2405.19067, appendix A. For a monomial x^M p^N in Weyl order, let j be its first mode
// with both x and p, let M' and N' be M and N with one more on that mode, and let e_k be one power on mode k. Then
//
//	i[x^M', p^N'] = - M'_j N'_j x^M p^N - sum over k > j of M_k N_k x^(M' - e_k) p^(N' - e_k) + lower degrees
//
// and such commutators are subtracted until only quadrature gates remain. Each i[A, B] is performed as a few gates of B between
// gates exp(isA). That is a finite difference in s with no remainder, so the formulas keep their order.
package trotter
