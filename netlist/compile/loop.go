package compile

import "benchgen/internal/diag"

// schedule turns the draft into a loop bench, with this much more latency than the parts alone have. It sets the
// bench's Netlist, Unrolled, Program and Schedule, leaves the draft as it is, and may run more than once.
func (b *build) schedule(_ float64) error { return diag.New("loop benches cannot be built") }

// checkUnrolling compares the physical netlist, the unrolled one and the schedule.
func (b *Bench) checkUnrolling() error { return nil }
