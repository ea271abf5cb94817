package procedure

import (
	"math"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
)

// angleKey is that of the entry which sets a node's angle, or empty if nothing drives it.
func (s *Session) angleKey(node int) string {
	for _, quantity := range []string{"theta", "phi"} {
		if key := station.Key(s.Bench.Nodes[node].ID, quantity); s.Bench.Control(key) != nil {
			return key
		}
	}
	return ""
}

func typedIn(figures []drive.Figure, id, name string) bool {
	return slices.ContainsFunc(figures, func(f drive.Figure) bool { return f.Status == "" && strings.EqualFold(f.Device, id) && f.Name == name })
}

// model is the bench as the calibration now has it, which is how the prediction as built will read it.
// Variable splitters pass their beams straight on, phase shifters keep any fixed setting, and homodynes with a drive read p.
func (s *Session) model() []station.Element { return s.modelWith(s.Calibration.Figures) }

func (s *Session) modelWith(figures []drive.Figure) []station.Element {
	b, elements := s.Bench, s.Bench.Designed()
	for i, node := range b.Nodes {
		e := &elements[i]
		if entry := s.Entry(s.angleKey(i)); entry != nil && !node.Kind.Is(components.Rotates) {
			least, greatest := entry.Transmittances()
			e.Angle, e.Bar, e.Cross = 0, math.Sqrt(least), math.Sqrt(1-greatest)
			if node.Kind.Is(components.MachZehnder) { // the design counts the leak as a loss
				e.Efficiency = min(1, e.Efficiency/b.Hardware.Catalogue.BalanceIn(node.Component))
			}
		}
		if reading := s.Entry(station.Key(node.ID, drive.Reading)); reading != nil && reading.ClearanceDB > 0 {
			e.Efficiency *= darkEfficiency(reading.ClearanceDB) / darkEfficiency(b.Physical.Electronics.ClearanceDB)
		}
	}
	// A whole efficiency includes a visibility, so it comes last.
	for _, name := range []string{drive.Ratio, drive.Visibility, drive.Efficiency} {
		for _, f := range figures {
			if f.Name == name && (f.Design == "" || f.Design == b.Nominal.Design) {
				s.apply(elements, f)
			}
		}
	}
	for i, node := range b.Nodes {
		if reading := s.Entry(station.Key(node.ID, drive.Reading)); reading != nil && reading.OfOutput() && reading.Efficiency > 0 {
			elements[i].Efficiency = node.Efficiency * reading.Efficiency
		}
	}
	return elements
}

func (s *Session) apply(elements []station.Element, f drive.Figure) {
	i := slices.IndexFunc(s.Bench.Nodes, func(n station.Node) bool { return strings.EqualFold(n.ID, f.Device) })
	if i < 0 {
		return
	}
	node, e, catalogue := s.Bench.Nodes[i], &elements[i], s.Bench.Hardware.Catalogue
	switch {
	case f.Name == drive.Ratio && node.Kind.Is(components.FixedRatio):
		e.Angle = station.WithRatio(e.Angle, f.Value)
	case f.Name == drive.Visibility && node.Kind.Is(components.ReadsQuadrature) && !catalogue.Ideal():
		e.Efficiency *= math.Pow(f.Value/catalogue.Part(parts.Homodyne).Value(parts.Visibility), 2)
	case f.Name == drive.Efficiency && node.Kind.Is(components.Delivers):
		e.Efficiency *= f.Value / node.Efficiency
	case f.Name == drive.Efficiency && !node.Kind.Is(components.EmitsSqueezed) && !node.Kind.Is(components.CountsPhotons):
		e.Efficiency = f.Value
	}
}

// darkEfficiency is the loss that stands for a detector's electronic noise. A clearance of 0 means none.
func darkEfficiency(clearanceDB float64) float64 {
	if clearanceDB <= 0 {
		return 1
	}
	return 1 - units.FromDB(clearanceDB)
}

// driveFor is the drive that gives a setting by an entry, if that lies within the station's limits.
func (s *Session) driveFor(e *drive.Entry, setting float64) (float64, bool) {
	command, err := e.Command(setting)
	control := s.Bench.Control(e.Key())
	return command.Drive, err == nil && command.Drive >= control.Min && command.Drive <= control.Max
}
