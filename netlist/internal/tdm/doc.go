// Package tdm runs a spatial bench as time bins through a few devices.
//
// The modes travel as one train of pulses: through the fixed Gaussian operations, the tap and a long delay to
// their displacement, and round again for each further step of a sequence. The tap sends carriers to a
// processor, which stores them, couples them to ancilla pulses and reads everything on one homodyne.
//
// The spatial netlist is read as a circuit, which is planned as acts of devices at ticks. The devices that
// act are wired up, and light is traced through them to give the unrolled netlist and the schedule.
// docs/loops.md shows the machines.
//
// A machine that the user has wired needs no plan: Unroll follows its pulses, and Given schedules it.
//
// docs/reference/models.md has the rest, under "Loop benches".
package tdm
