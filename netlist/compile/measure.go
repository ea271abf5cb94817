package compile

import "benchgen/internal/diag"

// readMeasurement sets the title and the target, and calls useDraft.
func (b *build) readMeasurement() error { return diag.New("measurements cannot be built") }
