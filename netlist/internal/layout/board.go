package layout

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/safety"
)

// CheckSite refuses pins and free areas that no bench could honour. Spatial and Loop need a site that has passed.
func CheckSite(board result.Breadboard) error {
	const farthestMM, mostEntries, mostDeg = 100_000, 1000, 36_000
	site := board.Site
	if len(site.Pins)+len(site.Free) > mostEntries {
		return diag.New("there are more than %d pins and free areas", mostEntries).Fix("pin only the parts whose place matters")
	}
	on := func(p r2.Vec) bool { return p.X >= 0 && p.X <= farthestMM && p.Y >= 0 && p.Y <= board.WidthMM }
	within := fmt.Sprintf("keep x within 0 to %d m, and y within the table's width of %g m", farthestMM/1000, board.WidthMM/1000)
	for i, pin := range site.Pins {
		switch name := textio.Quote(pin.Label); {
		case pin.Label == "":
			return diag.New("pin %d names no part", i+1).Fix(`write, for example, part = "IN1"`)
		case slices.ContainsFunc(site.Pins[:i], func(p result.Pin) bool { return p.Label == pin.Label }):
			return diag.New("%s is pinned twice", name).Fix("keep one pin")
		case !on(pin.At):
			return diag.New("the pin of %s is off the table", name).Fix("%s", within)
		case !(math.Abs(math.Remainder(pin.AngleDeg, 45)) <= 1e-6 && math.Abs(pin.AngleDeg) <= mostDeg):
			return diag.New("the pin of %s has an angle of %g deg, but beams run along the rows of holes", name, pin.AngleDeg).
				Fix(`write "0 deg", "90 deg", "180 deg" or "270 deg", and for a mirror's normal 45 deg more`)
		}
	}
	for i, area := range site.Free {
		if area.Empty() || !on(area.Min) || !on(area.Max) {
			return diag.New("keep_free %d is empty, or reaches off the table", i+1).Fix("give it a length and a width, and %s", within)
		}
	}
	return nil
}

// StepMM is the distance between two places that a part can be pinned to.
func StepMM(board result.Breadboard, h *parts.Hardware) float64 {
	return floor.NewLattice(board, max(h.Mirror.LengthMM, h.Mirror.WidthMM)).CellMM
}

// DefaultBoard is the table that a bench gets unless the user names another.
var DefaultBoard = result.Breadboard{LengthMM: 3000, WidthMM: 1500, PitchMM: 25, MarginMM: safety.PartClearanceMM}

// CheckBoard refuses a table that no lab has. Spatial and Loop need one that has passed.
func CheckBoard(board result.Breadboard) error {
	within := func(mm float64) bool { return mm >= limits.LeastTableMM && mm <= limits.TableMM }
	switch {
	case !within(board.LengthMM) || !within(board.WidthMM):
		return diag.New("a table of %s is outside the limits of %g m to %g m a side", board, limits.LeastTableMM/1000.0, limits.TableMM/1000.0).
			Fix(`give the size of one table, such as width = "1.5 m" and length = "3 m"; more are added as needed`)
	case !marginFits(board.MarginMM, board):
		return diag.New("a margin of %g mm is negative, or more than a quarter of a table of %s", board.MarginMM, board).
			Fix(`write, for example, margin = "100 mm"`)
	case math.Abs(board.PitchMM-25) > 1e-6 && math.Abs(board.PitchMM-25.4) > 1e-6:
		return diag.New("a grid of %g mm is neither metric nor imperial", board.PitchMM).Fix(`write grid = "25 mm" or grid = "1 in"`)
	}
	return nil
}

func marginFits(mm float64, board result.Breadboard) bool {
	return mm >= 0 && mm <= min(board.LengthMM, board.WidthMM)/4
}
