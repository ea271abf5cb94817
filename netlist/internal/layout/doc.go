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
// # Checks
//
// The tests inspect each fixture and some random gates (-gates sets their number) with a geometry of their own,
// and so they do after random moves (-moves).
// .ci/checks/test_layout.py reads the DXF with ezdxf, and checks it with Shapely and Finesse. BenchmarkSpatial times the
// layout for each component.
//
// docs/reference/models.md has the rest, under "The table".
package layout
