package result

// BOM is what its pass finds.
type BOM struct{}
