package parts

import (
	"math"
	"slices"

	"benchgen/internal/hardware/gauss"
	"benchgen/netlist"
)

// The roles that only the table layout adds.
const (
	LensMount     Role = "lens-mount"
	CellMirror    Role = "cell-mirror"
	Rail          Role = "rail"
	PumpPlate     Role = "pump-plate"
	FlipMirror    Role = "flip-mirror"
	Dichroic      Role = "dichroic"
	Isolator      Role = "isolator"
	FibreSplitter Role = "fibre-splitter"
)

// stockFocalsMM are the nominal focal lengths in which 25 mm singlets are commonly sold, weakest first.
var stockFocalsMM = []float64{2000, 1500, 1000, -1000, 750, -750, 500, -500, 400, -400, 300, -300, 250, -250, 200, -200, 175, 150, -150, 125, 100, -100, 75, -75, 60, 50, -50}

// LensPitchMM is the side of the square that a lens takes: its pedestal of 31.8 mm is wider than its mount.
const LensPitchMM = 32

// CurvatureTolerance is the share by which the radius of a cell's mirror may be off, as the catalogue asks for it.
const CurvatureTolerance = 0.005

// Lenses are those that the layout may choose. An ideal bench gets the same ones as a real one.
func (h *Hardware) Lenses() gauss.Stock {
	return gauss.Stock{FocalsMM: stockFocalsMM, Loss: 1 - h.Catalogue.Part(Lens).Value(Efficiency), PitchMM: LensPitchMM}
}

// Beam is the mode, at the laser's wavelength, that a role's part gives or takes at its port.
// A pump that shares its focus has the same mode at half the wavelength.
func (h *Hardware) Beam(role Role) gauss.Mode {
	return gauss.Waist(h.Catalogue.Part(role).Value(Waist), h.WavelengthNM)
}

// Path is what light passes on the table between two ports.
type Path struct {
	AirM, FibreM    float64
	Mirrors, Lenses int     // a mirror counts for each reflection
	Astray          float64 // the share that clipping and mismatch take out of the mode
}

// Along returns a path as a line of the netlist. That of a fibre has the fibre's length.
func (h *Hardware) Along(p Path) Line { return h.Catalogue.built(h.Catalogue.along(p)) }

// Transmission is the efficiency of a path with the real parts, even on an ideal bench.
func (h *Hardware) Transmission(p Path) float64 { return h.Catalogue.along(p).Efficiency }

func (c *Catalogue) along(p Path) Line {
	line := c.freeSpace(p.AirM, p.Mirrors)
	if p.FibreM > 0 {
		line = c.attenuated(Fibre, p.FibreM, p.Mirrors, c.Part(FibreCoupling).Value(Efficiency)*math.Pow(c.Part(Mirror).Value(Efficiency), float64(p.Mirrors)))
	}
	line.Efficiency = max(leastEfficiency, line.Efficiency*math.Pow(c.Part(Lens).Value(Efficiency), float64(p.Lenses))*(1-p.Astray))
	return line
}

// DisplacedAxes lists the quadratures of a displacement that need a modulated beam.
func DisplacedAxes(c *netlist.Component) (axes []string) {
	if c.Dx != 0 || slices.Contains(c.Driven, "dx") {
		axes = append(axes, "dx")
	}
	if c.Dp != 0 || slices.Contains(c.Driven, "dp") || axes == nil {
		axes = append(axes, "dp")
	}
	return axes
}
