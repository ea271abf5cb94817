package results

// Layout is a bench on optical tables, which are joined end to end. Places are in millimetres from
// the first table's front left corner, with x along the tables and y towards their back.
type Layout struct {
	Tables        int     `json:"tables"`
	TableLengthMM float64 `json:"table_length_mm"`
	TableWidthMM  float64 `json:"table_width_mm"`
	// GridMM lies between two holes, and StepMM between two places for a part. The second is 0 for an opened bench.
	GridMM float64 `json:"grid_mm"`
	StepMM float64 `json:"-"`

	Parts []PlacedPart `json:"parts"`
	Beams []Beam       `json:"beams"`
}

// PlacedPart is one part on a table.
type PlacedPart struct {
	Label     string `json:"label"`
	Kind      string `json:"kind"`      // a kind of component, or one that docs/layout.md lists, such as mirror
	Component string `json:"component"` // the one that it is, or is a piece of; empty for the laser's parts
	Table     int    `json:"table"`     // from 1

	// The centre and size of its footprint.
	XMM      float64 `json:"x_mm"`
	YMM      float64 `json:"y_mm"`
	LengthMM float64 `json:"length_mm"`
	WidthMM  float64 `json:"width_mm"`
	AngleDeg float64 `json:"angle_deg"` // anticlockwise from x, to a mirror's normal or else to the beam

	FocalMM float64 `json:"focal_mm,omitempty"` // of a lens
}

// Beam is the way of light from one part to another.
type Beam struct {
	Kind     string   `json:"kind"` // such as signal, lo or pump
	From     string   `json:"from"` // labels of parts
	To       string   `json:"to"`
	Via      []string `json:"via"`
	LengthMM float64  `json:"length_mm"` // in air and fibre together

	// Overlap is the least share of its power that lies in a mode which it has to match; 0 if it has to match none.
	Overlap float64 `json:"overlap,omitempty"`
	PowerMW float64 `json:"power_mw,omitempty"` // of classical light, where it starts
}
