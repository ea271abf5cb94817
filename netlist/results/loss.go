package results

import "benchgen/components"

// Loss says where light is lost, in dB of power. Splitting is not loss. docs/noise.md defines every figure.
type Loss struct {
	TypicalDB float64 `json:"typical_db"` // of all sources' light together
	WorstDB   float64 `json:"worst_db"`   // of the lossiest route of all

	Paths   []PathLoss   `json:"paths"`   // the lossiest first
	Devices []DeviceLoss `json:"devices"` // the largest contributor first
}

// PathLoss covers all the routes from one port of a source to the outputs, or to the detectors.
type PathLoss struct {
	Source string          `json:"source"`
	Port   int             `json:"port,omitempty"` // of an ancilla, from 1
	From   components.Kind `json:"from"`
	To     components.Kind `json:"to"` // output or homodyne

	BestDB    float64 `json:"best_db"`
	TypicalDB float64 `json:"typical_db"`
	WorstDB   float64 `json:"worst_db"`
}

// DeviceLoss is the loss of one physical device.
type DeviceLoss struct {
	ID     string          `json:"id"`
	Kind   components.Kind `json:"kind"`
	Passes int             `json:"passes"`  // in one shot
	LossDB float64         `json:"loss_db"` // of one pass
	// SharePercent is its part of the dB lost on the bench, each pass weighted by the light in it.
	SharePercent float64 `json:"share_percent"`
}
