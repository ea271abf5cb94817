package result

// Layout is what its pass finds.
type Layout struct{}
