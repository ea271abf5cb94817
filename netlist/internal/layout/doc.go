// Package layout puts a bench on optical tables, and makes its netlist true to that geometry.
//
// Beams run along the rows of holes, on a lattice whose cells each hold one mirror mount. One of two placers stands the
// parts in the order in which light meets them, and times them as it goes: a beam that comes early gets a folded path or
// a fibre, which can take up any excess. The description then adds the lenses, the powers, the insides of parts and the
// labels, whichever placer ran. docs/layout.md describes the result.
//
// The search puts each part where its beams cost least. Every port reserves the cell before it for a fibre coupler, and
// more tables can always be added, so there is a way on from any state. It makes compact benches on one row of tables,
// and alone serves loops, pins and kept layouts. On a wide bench its beams hem each other in.
//
// The regular pattern cuts one or more rows of tables into bands, in which all beams run east. A beam crosses the others
// to reach the free band of its next splitter, so it always has a way in air, at the cost of more tables.
//
// # Files
//
// Start at Spatial in layout.go or Loop in loop.go. Then, in the order of the work:
//
//   - choose picks the placer, attempt holds the state of one try, and score compares tries.
//   - Both placers work on graph (the netlist as nodes and links), order, lattice (cells and millimetres), shape (a part's
//     poses and ports) and floor (placed parts and routes, with undo). Their timing is in clock, meeting and delay.
//   - search runs the search with the weights in tuning. join places one node by place, which routes by maze and steering.
//     fibre, sources and terminals place couplers, sources, inputs and outputs, and site the lab's pins and free areas.
//   - keep lets the search repeat an earlier layout, which keep_file reads and keep_memory maps onto the cells.
//     keep_guard holds its places clear, and keep_moved counts what did not stay.
//   - pattern builds the regular pattern. pattern_bands shares out the bands, pattern_wire lays one beam, and pattern_columns
//     orders the nodes. pattern_station places and times a node, pattern_splitter a splitter, and pattern_edges the terminals.
//   - light plans the laser chain, feed routes LO and pump, and check adds the outputs' homodynes. These use the search's
//     place under either placer.
//   - describe turns the best attempt into the result. optics and course trace and match the Gaussian beams, cell designs
//     the Herriott cells, and power sets the taps. lock_detectors and lock_probes place what package locks asks for.
//     inside_parts and inside_chain draw the assemblies with inside_sketch, contents lists what to buy, and heralded charges
//     a source with its paths. alignment writes the procedure, and findings the warnings.
//
// # Geometry
//
// A cell of the lattice is two pitches wide, or more for a wider mirror mount. The first hole lies one pitch from each
// edge. Beams cross the joints between tables; parts do not. Steering mirrors are at least 200 mm apart, or 100 mm at a
// crowded fibre. A beam that need match nothing gets a lens only to keep it narrow. A delay of more than about 300
// reflections is always a fibre. Of a counter, the filter and the fibre launch are drawn; its cryostat stands beside the table.
// A state without a source is a box, in sections if it has more than six ports, and the paths between sections are not laid out.
//
// # Timing
//
// A delay runs from port to port, at the edges of the footprints. A component's transit time is the catalogue's, or that
// of the shortest way through its footprint if that is longer. The few picoseconds in a lens are left to the trims, and
// the optical phases to the locks.
//
// On a spatial bench every path has a delay, except those from an open port or into a dump. All inputs enter together, all
// outputs leave together, and an ancilla's ports of one stage emit together. Where two pulses would miss each other, a
// source emits later or a fibre grows if that is enough; otherwise the early beam gets a folded path.
//
// On a loop bench each loop, with its splitters, is exactly as long as its bins, so a delay's length differs a little from
// what its time implies. A bin that is too short for a loop's mirrors and splitters is refused, with the shortest that fits.
//
// # Light
//
// Signal light is polarised vertically. Sources and fibres are taken with their own collimators, and the arms of a variable
// splitter as aligned within it. A homodyne's visibility stands for the mismatch of its LO, so only a worse one is charged.
//
// # Checks
//
// The tests inspect each fixture and some random gates (-gates sets their number) with a geometry of their own.
// .ci/checks/test_layout.py reads the DXF with ezdxf, and checks it with Shapely and Finesse. BenchmarkSpatial times the
// layout for each component.
package layout
