package limits

// Caps on the exports for lab software.
const (
	// ExportedDevices bounds the formats that write a file for each device.
	ExportedDevices = 5_000
	// WaveformSamples bounds the samples of all waveforms of one export together.
	WaveformSamples = 8_000_000
)
