package result

// Calibration is what its pass finds.
type Calibration struct{}
