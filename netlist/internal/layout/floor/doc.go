// Package floor is optical tables cut into cells, with the parts and beams that are on them. Every change can be undone.
//
// lattice has the cells and all geometry in millimetres, shape a part's poses and ports, fold the folded paths, and floor
// what is placed. maze is the router: Lee's wave expansion with a bucket queue, over a cell and a heading, so that a turn
// can cost a mirror. steering starts it from every place that a pair of steering mirrors could have. place finds a part's
// cheapest place by routing outwards from the ports that it must join, with the weights of a Tuning.
//
// keep makes place repeat an earlier layout, which keep_memory maps onto the cells and keep_guard holds clear.
// pin holds a place that the lab has given a part, keep_pins enters it in the earlier layout, and thread routes a beam through such places.
package floor
