package results

// State is an ancilla's density matrix on photon numbers 0 to Cutoff-1 of each mode. The first mode's number varies
// slowest. The annihilation operator is (x + ip)/sqrt 2.
type State struct {
	ID     string `json:"id"`
	File   string `json:"file"` // the same matrix as .npy, within the folder
	Modes  int    `json:"modes"`
	Cutoff int    `json:"cutoff"`
	// XScale, unless nil, is a squeeze that the matrix leaves out: it multiplies each mode's x, and divides its p.
	XScale []float64   `json:"x_scale"`
	Real   [][]float64 `json:"real"`
	Imag   [][]float64 `json:"imag"`
}

// Wigner is the Wigner function of one mode on a grid. The vacuum's x and p each have the variance 1/2.
type Wigner struct {
	Of    string `json:"of"`    // output, ideal, or an ancilla's id
	Mode  int    `json:"mode"`  // from 1; any others are traced out
	Modes int    `json:"modes"` // of the whole state
	// TurnRad is the angle from the mode's own x to the grid's, which for an output is the quadrature that the gate acts on.
	TurnRad float64   `json:"turn_rad"`
	X       []float64 `json:"x"`
	P       []float64 `json:"p"`
	// Values has a row for each P. ValuesSE has their standard errors, if they come from Shots, and is else nil.
	Values   [][]float64 `json:"values"`
	ValuesSE [][]float64 `json:"values_se"`
	Shots    int         `json:"shots"`
	Note     string      `json:"note"` // what the values leave out
}
