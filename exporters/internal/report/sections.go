package report

import (
	"fmt"
	"slices"

	"benchgen/components"
	"benchgen/exporters/internal/calibplot"
	"benchgen/exporters/internal/chart"
	"benchgen/exporters/internal/floorplan"
	"benchgen/exporters/internal/schedule"
	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
	"benchgen/internal/words"
)

const workbook = "bench.xlsx"

// sections has no blocks in those that do not apply.
func (w *writer) sections(schematic []byte) []section {
	return []section{
		{Anchor: "schematic", Title: "Schematic", Blocks: []block{picture("drawing", schematic, "")}},
		w.layout(), w.locks(), w.light(), w.wiring(), w.safety(),
		w.asBuilt(), w.loss(), w.noise(), w.tolerances(), w.heralding(), w.strategies(), w.ancillas(), w.timing(), w.calibration(), w.parts(), w.sources(),
	}
}

func (w *writer) layout() section {
	if w.Layout == nil {
		return section{}
	}
	blocks := []block{picture("drawing", floorplan.Draw(w.Bench), ""), picture("drawing", floorplan.Radii(w.Layout), "The beam's radius along each path")}
	for _, t := range w.LayoutTables() {
		blocks = append(blocks, w.folded(t, workbook))
	}
	return section{Anchor: "layout", Title: "Layout", Intro: "This copy is fitted to the page; layout.svg prints to scale.", Blocks: blocks}
}

func (w *writer) asBuilt() section {
	if w.Noise == nil || w.Noise.AsBuilt == nil {
		return section{}
	}
	s := section{Anchor: "as-built", Title: "As built", Intro: w.Noise.AsBuilt.Summary() + " The sections on loss and noise below are the design's."}
	for _, t := range w.Noise.AsBuilt.Tables() {
		s.Blocks = append(s.Blocks, w.open(t, workbook))
	}
	return s
}

func (w *writer) loss() section {
	b := w.Budget
	if b == nil || b.Worst == 0 {
		return section{}
	}
	s := section{Anchor: "loss", Title: "Loss", Intro: fmt.Sprintf("The lossiest path from any source typically loses %v, and the worst route %v.",
		b.TypicallyLossiest().Typical, b.Worst)}
	if slices.ContainsFunc(b.Paths, func(p result.Path) bool { return p.From.Is(components.Admits) }) {
		s.Intro = fmt.Sprintf("The signal loses %v on its way through the bench. %s", b.Signal(), s.Intro)
	}
	if b.Shots > 0 {
		s.Intro += fmt.Sprintf(" Typical values are means over %d simulated shots; worst ones hold for any setting.", b.Shots)
	}
	if !b.Interference {
		s.Intro += " On a bench of this size, typical values leave out interference between routes."
	}
	s.Blocks = []block{picture("chart", chart.Waterfall(&b.Paths[0]), "The lossiest route of all, "+b.Paths[0].Name())}
	for _, to := range []components.Effect{components.Delivers, components.ReadsQuadrature} {
		if p := b.Lossiest(components.EmitsSqueezed, to); p != nil {
			if p != &b.Paths[0] {
				s.Blocks = append(s.Blocks, picture("chart", chart.Waterfall(p),
					"The squeezing that loss alone leaves, "+p.Name()))
			}
			break
		}
	}
	tables := b.Tables()
	s.Blocks = append(s.Blocks,
		picture("chart", chart.Contributors(b), "The largest contributors"),
		picture("chart", chart.LossByKind(b), "Loss by kind of device"),
		w.open(tables[0], "loss.toml"), w.folded(tables[1], "loss.toml"), w.open(b.SourceTable(), "loss.toml"))
	return s
}

func (w *writer) noise() section {
	n := w.Noise
	if n == nil {
		return section{}
	}
	if n.Circuit != nil {
		s := section{Anchor: "outputs", Title: "Outputs", Intro: "These include phase jitter, converters and leakage, and are for " + n.InputName() + "."}
		for _, t := range n.Circuit.Tables() {
			s.Blocks = append(s.Blocks, w.open(t, workbook))
		}
		return s
	}
	note := words.NoiseNote
	if n.Measurement {
		note = words.ResultNoiseNote
	}
	return section{
		Anchor: "noise", Title: "Noise",
		Intro: fmt.Sprintf("%s The figures are %sfor %s. Causes and upgrades come from %d simulated shots; "+
			"benchgen simulate takes more. %s", note, n.Proviso(), n.InputName(), n.Shots, n.CauseNote()),
		Blocks: []block{
			picture("chart", chart.Benchmarks(n), "Against the Gaussian limit, the best Gaussian unitary, and leaving the gate out"),
			picture("chart", chart.Brightness(w.Brightness), "On unknown coherent inputs. The Gaussian benches are tuned for noise at each brightness, and this bench is not. Bars are one standard error."),
			picture("chart", chart.Wigner(w.Wigner), WignerCaption(w.Wigner)),
			picture("chart", chart.NoiseCauses(n), "Each cause alone"),
			picture("chart", chart.Upgrades(n), "After one upgrade, best first"),
			w.folded(n.Tables()[0], workbook),
		},
	}
}

// WignerCaption says how to read the chart of these maps.
func WignerCaption(maps []result.WignerMap) string {
	caption := "Wigner functions, with [x, p] = i; blue is negative."
	if slices.ContainsFunc(maps, func(m result.WignerMap) bool { return m.Modes > 1 }) {
		caption += " One mode alone hides the negativity that lies between modes."
	}
	if slices.ContainsFunc(maps, func(m result.WignerMap) bool { return m.Of == result.OfOutput }) {
		return caption + " The output, for vacuum input with its squeeze undone, is blue only where a few hundred shots make that sure."
	}
	return caption + " The output's is not drawn: benchgen simulate gives its minimum, or says why it cannot."
}

func (w *writer) tolerances() section {
	if w.Tolerances == nil {
		return section{}
	}
	return section{Anchor: "tolerances", Title: "Tolerances", Intro: "How far each setting may be off before it costs 1 % more noise.",
		Blocks: []block{w.open(w.Tolerances.Summary(), workbook), w.folded(w.Tolerances.Tables()[0], workbook)}}
}

func (w *writer) heralding() section {
	if w.Noise == nil || w.Noise.Heralding == nil {
		return section{}
	}
	s := section{Anchor: "heralding", Title: "Heralding", Intro: "An event is heralded when the counters of every source show their photon numbers in the same shot."}
	for _, t := range w.Noise.Heralding.Tables() {
		s.Blocks = append(s.Blocks, w.open(t, workbook))
	}
	return s
}

func (w *writer) strategies() section {
	if w.Comparison == nil || w.Flow().CountOf(components.EmitsState) == 0 {
		return section{}
	}
	s := section{
		Anchor: "strategies", Title: "Strategies",
		Intro:  "Other ways to build this gate. benchgen compare also sets the spatial bench beside the time-domain multiplexed ones.",
		Blocks: []block{picture("chart", chart.Strategies(w.Comparison), "Ancillas by strategy")},
	}
	for _, t := range w.Comparison.Tables() {
		s.Blocks = append(s.Blocks, w.open(t, workbook))
	}
	return s
}

func (w *writer) ancillas() section {
	t := without(w.AncillaTable(), "Device")
	t.Title = "Specifications"
	for _, row := range t.Rows[:min(len(t.Rows), maxRows)] {
		for j, value := range row {
			if text, ok := value.(string); ok && t.Columns[j].Name != "Source" {
				row[j] = svg.Formula(text)
			}
		}
	}
	return section{Anchor: "ancillas", Title: "Ancillas", Blocks: []block{w.open(t, workbook), w.folded(w.SourceTable(), workbook)}}
}

func (w *writer) timing() section {
	s := section{Anchor: "timing", Title: "Timing"}
	if w.Schedule == nil {
		s.Blocks = []block{picture("chart", chart.Timing(w.Bench), "Arrivals and settings in one shot"), w.open(w.LatencyTable(), workbook)}
		return s
	}
	s.Blocks = []block{
		picture("drawing", schedule.Chart(w.Bench), ""),
		w.open(w.Schedule.ClockTable(), workbook), w.open(w.LatencyTable(), workbook), w.folded(w.Schedule.Timetable(), "schedule.csv"),
	}
	return s
}

func (w *writer) calibration() section {
	if w.Calibration == nil {
		return section{}
	}
	s, swept := section{Anchor: "calibration", Title: "Calibration"}, 0
	for _, e := range w.Calibration.Active() {
		if e.Source == nil {
			continue
		}
		swept++
		if swept <= maxPlots {
			plot := picture("plot", calibplot.Draw(e.Key()+" from "+e.SourceNames(), e.Source.Plot), "")
			plot.Figure.Device = e.Device
			s.Blocks = append(s.Blocks, plot)
		}
	}
	switch {
	case swept == 0:
		s.Intro = "No sweep has been fitted yet. calibration/checklist.md says what to measure, and benchgen calib update enters it."
	case swept > maxPlots:
		s.Intro = fmt.Sprintf("These are the first %d of %d fitted sweeps; calibration/plots has them all.", maxPlots, swept)
	}
	devices := without(w.Calibration.DeviceTable(), "Law", "Zero error", "DAC bits", "Least transmittance", "Greatest transmittance", "Source")
	s.Blocks = append(s.Blocks, w.open(devices, "calibration/devices.csv"), w.folded(w.Calibration.FixedTable(), "calibration/fixed.csv"))
	return s
}
