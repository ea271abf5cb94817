package result

// Schedule is what its pass finds.
type Schedule struct{}
