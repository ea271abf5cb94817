package result

// Comparison is what its pass finds.
type Comparison struct{}
