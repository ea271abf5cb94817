package result

// Budget is what its pass finds.
type Budget struct{}
