// Package optics states the conventions of the mathematics below it, which knows no files and no parts.
//
// Quadratures obey [x, p] = i, so the vacuum has variance 1/2, and a beam is written a = x + ip.
// The gate of a Hamiltonian H is exp(iH). For H = V(x) it leaves x alone and adds grad V(x) to p.
//
// Angles are radians. A splitter of angle theta turns beams (a1, a2) into
// (a1 cos theta - a2 sin theta, a1 sin theta + a2 cos theta). A phase phi multiplies a by exp(i phi).
// A homodyne at theta reads p cos theta + x sin theta.
//
// The ancilla of a polynomial f is the state with p = grad f(x).
//
// Modes count from 1 in text and files, and from 0 in slices.
package optics
