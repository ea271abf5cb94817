// Package search holds an attempt at a layout, and fills it by constructive placement: each part in turn goes where its
// beams cost least, and is routed and timed at once. Nothing is ripped up later. Instead, Afresh makes a few whole attempts
// with the weights in tuning, and keeps the one with the lowest score.
//
//   - attempt holds the state, graph the netlist as nodes and links, and order the sequence in which they are placed.
//   - clock, meeting and delay do the timing. join places one node, steering picks its steered beam, and lock_room holds a
//     cell for its lock's detector.
//   - fibre, sources and terminals place couplers, sources, inputs and outputs; site the lab's pins and free areas; laser the laser
//     and its ways to the trunks; and keep compares with an earlier layout.
//   - light plans the laser chain and chain sizes its parts, feed routes LO and pump, and check adds the outputs' homodynes.
//
// Package pattern uses the same graph, timing and classical light.
package search
