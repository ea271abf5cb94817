// Package outputs finds the state that the lab's own circuit leaves at its outputs, and the figures of that state.
//
// Where the feedforward is linear and only displaces, means and covariances are carried through the netlist exactly. Phase
// jitter is averaged over at each component, which is exact for them too. For a heralded output's density matrix, the parts of
// its sources are carried along and their counters act at the end, since counting commutes with all that acts on other beams.
// Any other circuit is sampled for its moments. If windows alone make it so, its states are summed over the readings that they keep.
//
// Purity, fidelities, negativity and the Wigner function take the jittered light to be Gaussian before it is counted.
package outputs
