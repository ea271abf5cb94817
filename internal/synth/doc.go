// Package synth chooses fixed ancillas and adaptive couplings that measure p - grad W(u).
//
// It keeps a polynomial F(u), at first W. A stage couples ancilla modes x' through a matrix K and learns
// sigma = K u - x'. An ancilla with polynomial f then adds f(K u - sigma) to F. The couplings are chosen,
// from earlier sigmas, so that only F = u'Hu/2 + g'u + const is left, which a Gaussian measurement handles.
//
// # The paper's strategies
//
// All but waring open with the state f = -W, coupled through K = I. For a cubic gate that is the whole bench.
//
// Chow writes each top order as a sum of products q(u) l(u), where q is a monomial and the linear form l holds the coefficients
// that depend on outcomes. Each product gets a state -y q(z). Choosing the q is a set cover, which is solved exactly where it
// is small and by a seeded search otherwise. From six modes on, that search finds better covers than the paper's.
//
// Rescale keeps the ancillas' shapes and divides each row of K by an earlier outcome. It splits elementary symmetric
// polynomials by the paper's Chow decomposition. As an outcome nears zero, K and the noise that it lets in grow without bound.
// An outcome below 3e-9 of its usual size is raised to that, which keeps the settings finite and errs by up to about 1e-6.
//
// Waring writes the gate as a sum of real powers of linear forms. Monomials and two-mode forms have closed forms. A sum with up
// to 130 possible coefficients is shortened by a numerical search, whose result is checked against the gate and refused if its
// powers nearly cancel. At lower orders the powers often become dependent, and only a basis of them gets ancillas.
//
// # Further strategies
//
// Shared puts the products of chow into one state for each stage, f = -sum y_q q(z), with a mode z for each variable and a mode
// y for each product.
//
// Joint has no new z modes: f = -W(z) - sum y_q q(z), summed over all stages. The z modes are coupled first, and the y modes
// stage by stage.
//
// Factored avoids the many divisors that a product of z modes leaves behind. After the first stage, z1 z2 is u1 u2 less a known
// linear form. One mode y with that form as its row makes z1 z2 + y equal to u1 u2 plus a known number, just as z1 is u1 plus a
// known number. Such a register serves as a single factor from then on, and registers join into larger ones. This takes no more
// stages than joint. It helps from the fifth order on, for gates of few terms in several modes. Gates of more than 64 terms get
// no registers.
//
// In all three, the coefficients enter only through the rows of y modes, so they need no root, no division and no choice of
// sign.
//
// # Choices
//
// Under a limit on the size of a block, auto mixes the strategies: each product goes into an earlier state that has room, or
// into a new one, and a monomial of too many modes is written as powers. Between equal counts it prefers no rejected shots,
// then no division, smaller blocks and fewer adaptive couplings. It does not weigh noise.
//
// Every strategy first looks for fewer variables, a sum of separate parts, or a product of linear forms; the last two searches
// cover up to 10 variables. A change of variables is used only if it reproduces the gate to rounding error.
//
// The size of each row of K is free, since a rescaled ancilla makes up for it. A fixed row keeps its size, and an adaptive one
// is brought to a typical length near 1. Where the last homodynes' slopes would be so steep that rounding their angles matters,
// all rows are multiplied by a power of two.
package synth
