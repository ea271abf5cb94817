package limits

// Limits on a matrix that is built as a mesh.
const (
	MatrixBytes = 16 << 20 // its file
	MatrixModes = 256      // its rows, and its columns
	MatrixTerms = 1 << 20  // numbers, signs and brackets in its entries
)
