package workbench

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

// look is as much of a bench as others are compared with.
type look struct {
	figures  []figure
	layout   *results.Layout
	warnings []results.Finding
	notes    []results.Finding
}

// figure is one line of the comparison.
type figure struct {
	name, text string
	value, se  float64
	better     results.Direction
	// basis names the gate and the inputs that a figure is for. On another basis it is neither better nor worse.
	basis string
	// quiet is set at a value that needs no line unless it has changed.
	quiet bool
}

func (f figure) quietAt(value float64) figure {
	f.quiet = f.value == value
	return f
}

// verdicts run from the worst to the best.
var verdicts = []struct {
	verdict results.Verdict
	text    string
}{
	{results.Hopeless, "No, hopeless"}, {results.NoAdvantage, "No"}, {results.Unpredicted, "Unknown"}, {results.Undecided, "Undecided"},
	{results.Conditional, "Conditional"}, {results.Works, "Yes, works"}, {results.Advantage, "Yes"},
}

func lookOf(bench *compile.Bench) look {
	l := look{layout: bench.Layout()}
	for _, f := range bench.Findings() {
		if f.Severity == results.Note {
			l.notes = append(l.notes, f)
		} else {
			l.warnings = append(l.warnings, f)
		}
	}
	answer, r := bench.Answer(), result.Of(bench)
	if answer == nil || l.layout == nil {
		return l // a folder that stores no results
	}
	if r.Noise != nil && r.Noise.Circuit != nil {
		answer.Fidelity = nil // the circuit's own figures say with what
	}
	predicted := slices.Concat(answerFigures(answer, r), circuitFigures(r.Noise))
	if r.Noise != nil {
		for i := range predicted {
			predicted[i].basis = r.Netlist.Gate + " on " + r.Noise.InputName()
		}
	}
	l.figures = slices.Concat(verdictFigure(answer.Verdict), predicted, lossFigures(answer, r), tableFigures(l.layout, r.Layout))
	l.figures = append(l.figures, counted("Warnings", len(l.warnings)).quietAt(0))
	return l
}

func verdictFigure(verdict results.Verdict) []figure {
	for rank, v := range verdicts {
		if v.verdict == verdict {
			return []figure{{name: "Verdict", text: v.text, value: float64(rank), better: results.Higher}}
		}
	}
	return nil
}

func answerFigures(a *results.Answer, r *result.Bench) (figures []figure) {
	add := func(name string, e *results.Estimate, better results.Direction) {
		if e != nil {
			figures = append(figures, figure{name: name, text: words.WithError(e.Value, e.SE), value: e.Value, se: e.SE, better: better})
		}
	}
	// The verdict goes by these figures, unless the bench is judged by its fidelity.
	if a.ActiveNoise != nil {
		add("Noise, active modes (SNU)", a.ActiveNoise, results.Lower)
		add("Gaussian limit (SNU)", a.ActiveGaussianLimit, results.Neither)
	} else {
		add("Noise (SNU)", a.Noise, results.Lower)
		add("Gaussian limit (SNU)", a.GaussianLimit, results.Neither)
	}
	add("Fidelity", a.Fidelity, results.Higher)
	if fidelity := opposingFidelity(r); fidelity != nil {
		add("Best Gaussian fidelity", fidelity, results.Neither)
	}
	if f := a.MatrixFidelity; f != nil {
		add("Matrix fidelity", &results.Estimate{Value: *f}, results.Higher)
	}
	if rate := a.EventRateHz; rate != nil {
		figures = append(figures, figure{name: "Event rate", text: units.Readable(*rate, "Hz"), value: *rate, better: results.Higher})
	}
	return figures
}

// opposingFidelity is the one to beat. It is nil unless the bench is judged by its fidelity.
func opposingFidelity(r *result.Bench) *results.Estimate {
	if r.Noise == nil || r.Noise.Benchmarks == nil || r.Noise.Benchmarks.GaussianFidelity == nil {
		return nil
	}
	marks := r.Noise.Benchmarks
	best := marks.GaussianFidelity
	for _, m := range []*results.Mark{marks.Gaussian, marks.Unitary} {
		if m != nil && m.Fidelity != nil && *m.Fidelity > best.Value {
			best = &results.Estimate{Value: *m.Fidelity, SE: *m.FidelitySE}
		}
	}
	return best
}

func circuitFigures(n *results.Noise) (figures []figure) {
	const most = 5
	if n == nil || n.Circuit == nil {
		return nil
	}
	leading := n.Circuit.Leading()
	for _, f := range leading[:min(most, len(leading))] {
		figures = append(figures, figure{name: f.Name, text: words.Quantity(f.Value, f.SE, f.Unit), value: f.Value, se: f.SE, better: f.Better})
	}
	return figures
}

// lossFigures have the digits to show one mirror more.
func lossFigures(a *results.Answer, r *result.Bench) (figures []figure) {
	add := func(name string, dB float64) {
		figures = append(figures, figure{name: name, text: fmt.Sprintf("%.3f dB", dB), value: dB, better: results.Lower})
	}
	if a.SignalLossDB != nil {
		add("Signal loss", *a.SignalLossDB)
	}
	if r.Budget != nil {
		add("Loss of all light", r.Budget.Typical.DB())
		add("Worst route's loss", r.Budget.Worst.DB())
	}
	return figures
}

func tableFigures(public *results.Layout, l *result.Layout) (figures []figure) {
	least := math.Inf(1)
	for _, beam := range public.Beams {
		if beam.Overlap > 0 {
			least = min(least, beam.Overlap)
		}
	}
	if !math.IsInf(least, 1) {
		figures = append(figures, overlap("Least mode matching", least))
	}
	figures = append(figures, counted("Mirrors", l.Count(result.PartMirror)+l.Count(result.PartFeedMirror)), counted("Lenses", l.Count(result.PartLens)))
	return append(figures, counted("Tables", l.TableCount).quietAt(1))
}

// overlap rounds down, so that no beam seems perfect.
func overlap(name string, share float64) figure {
	return figure{name: name, text: fmt.Sprintf("%.2f %%", math.Floor(1e4*share)/100), value: share, better: results.Higher}
}

func counted(name string, count int) figure {
	return figure{name: name, text: strconv.Itoa(count), value: float64(count), better: results.Lower}
}

// trend says how a figure has changed.
type trend string

// A figure that differs by less than twice its error is the same. One that has no better direction has just changed.
const (
	same    trend = ""
	changed trend = "changed"
	better  trend = "better"
	worse   trend = "worse"
)

// row sets a figure beside its old value. Either is empty where its bench has no such figure.
type row struct {
	Name  string `json:"name"`
	Old   string `json:"old"`
	New   string `json:"new"`
	Trend trend  `json:"trend"`
}

func compare(old, now []figure) (rows []row) {
	find := func(figures []figure, name string) int {
		return slices.IndexFunc(figures, func(f figure) bool { return f.name == name })
	}
	for _, f := range now {
		r := row{Name: f.name, New: f.text, Trend: changed}
		if i := find(old, f.name); i >= 0 {
			r.Old, r.Trend = old[i].text, trendOf(old[i], f)
		}
		if !f.quiet || r.Trend != same {
			rows = append(rows, r)
		}
	}
	for _, f := range old {
		if find(now, f.name) < 0 {
			rows = append(rows, row{Name: f.name, Old: f.text, Trend: changed})
		}
	}
	return rows
}

func trendOf(old, now figure) trend {
	const sure = 2 // standard errors
	rise := now.value - old.value
	switch gain := float64(now.better) * rise; {
	case old.text == now.text || math.Abs(rise) <= sure*math.Hypot(old.se, now.se):
		return same
	case old.basis != now.basis:
		return changed
	case gain > 0:
		return better
	case gain < 0:
		return worse
	}
	return changed
}
