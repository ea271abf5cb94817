package compile

import "benchgen/internal/diag"

// MeshSpec says how to build a matrix.
type MeshSpec struct{}

// readMatrix sets the title and the target, and calls useDraft.
func (b *build) readMatrix() error { return diag.New("meshes cannot be built") }
