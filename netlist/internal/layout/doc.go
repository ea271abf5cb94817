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
// # Packages
//
// Start at Spatial in layout.go or Loop in loop.go; choose.go picks the placer, and pins.go adds the pins of mirrors, lenses and the like.
// Each package below imports only those before it:
//
//   - floor is the tables: cells, the parts and beams that are on them, and the router. It knows no netlist.
//   - search holds an attempt at a layout, with the netlist as a graph and its timing, and places it part by part.
//   - pattern fills the same attempt in the regular pattern.
//   - description turns the best attempt into the result.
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
