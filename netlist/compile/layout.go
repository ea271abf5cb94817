package compile

// layOut places the bench's netlist on the table, and leaves it timed. It may run more than once.
func (b *build) layOut() error { return b.align() }
