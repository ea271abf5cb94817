package result

// Noise is the predicted error of a bench for vacuum input: the mean square of the output less the ideal
// output, for each mode. The vacuum's own variance is 1/2.
type Noise struct {
	Shots    int     `json:"shots"`
	Seed     uint64  `json:"seed"`
	Accepted float64 `json:"accepted"` // the share of shots that post-selection keeps

	// MeanSquares leaves out phase jitter and converter resolution; Full has those that are switched on.
	MeanSquares
	Full MeanSquares `json:"full"`

	Causes    []NoiseCase `json:"causes"`     // each cause alone, largest first
	Gaussian  *NoiseCase  `json:"gaussian"`   // the same bench with the best Gaussian ancillas; nil without ancillas
	LossBlind *NoiseCase  `json:"loss_blind"` // with a controller that assumes no loss; nil without loss
	Upgrades  []NoiseCase `json:"upgrades"`   // Full after one upgrade, best first

	Verdict string `json:"verdict"` // one or two sentences: is it worth building?
}

// MeanSquares are errors for each mode, with their standard errors.
type MeanSquares struct {
	X       []float64 `json:"x_mse"`
	P       []float64 `json:"p_mse"`
	XError  []float64 `json:"x_mse_se"`
	PError  []float64 `json:"p_mse_se"`
	Total   float64   `json:"total"` // X plus P, averaged over the modes
	TotalSE float64   `json:"total_se"`
}

// NoiseCase is the error under one change to the model.
type NoiseCase struct {
	Name string `json:"name"`
	MeanSquares
}
