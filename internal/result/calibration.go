package result

import "benchgen/internal/drive"

// Calibration says how to drive each device, and what the design asks of it.
type Calibration struct {
	*drive.Calibration
	Uses []drive.Use
	// File is the text of calibration.toml.
	File []byte
}
