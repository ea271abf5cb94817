package locks

import (
	"math"
	"slices"
	"sync"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

const (
	// Probes share a few tones: a lock needs only that its two beams differ in their mixture of them.
	mostProbeTones, leastProbeTones = 4, 2
	mostTones                       = mostProbeTones + 2 // and one for each axis of the displacements

	// In steps of the grid: the cavities' dither puts its first sidebands between the beats, and every beat is above the table's acoustic noise.
	ditherSteps, lowestSteps = 2.5, 12
	highestHarmonic          = 3
	// A step of the grid is this many times the servos' bandwidth, and has this many periods in the time that they track.
	stepMargin = 4
)

// tones are the frequencies on a bench. Tone k has the line 2k above the laser's frequency, and 2k+1 below it.
type tones struct {
	stepMHz    float64
	steps      []int
	probeTones int            // the first ones
	axes       map[string]int // the tone of each displacement axis
	beats      []beat
}

// beat is a frequency in the detected power, with the pairs of lines that make it.
type beat struct {
	steps int
	pairs [][2]int // the upper line first
}

// ladder is the lowest series of tones, each as low as those before it allow, whose beats are all distinct.
var ladder = sync.OnceValue(func() []int {
	var steps []int
	for next := lowestSteps; len(steps) < mostTones; next++ {
		if distinct(append(steps, next)) {
			steps = append(steps, next)
		}
	}
	return steps
})

// distinct reports whether rising tones beat with the laser, their idlers and each other at frequencies that differ,
// and on which no harmonic of another falls. Only a tone's beat with its idler is its second harmonic, as it has to be.
func distinct(steps []int) bool {
	all := slices.Clone(steps)
	for i, a := range steps {
		all = append(all, 2*a)
		for _, b := range steps[:i] {
			all = append(all, a-b, a+b)
		}
	}
	taken := make([]bool, highestHarmonic*slices.Max(all)+1)
	for _, f := range all {
		if f < lowestSteps || taken[f] {
			return false
		}
		taken[f] = true
	}
	for i, f := range all {
		for n := 2; n <= highestHarmonic; n++ {
			if taken[n*f] && (n != 2 || i >= len(steps)) {
				return false
			}
		}
	}
	return true
}

// grid returns the step between tones, the band that they have to lie in, and the axes of displacement that need one.
func (g *graph) grid(c *parts.Catalogue, trackUS float64) (stepMHz, bandMHz float64, axes []string) {
	figure := func(role parts.Role, key parts.Key) float64 { return c.Part(role).Value(key) }
	bandMHz = min(figure(parts.LockDetector, parts.Bandwidth), figure(parts.Lock, parts.Bandwidth))
	stepMHz = max(stepMargin*figure(parts.Piezo, parts.Bandwidth), stepMargin/max(trackUS, leastTrackUS(c)))
	for _, e := range g.elements {
		switch e.effect {
		case components.Displaces:
			axes = append(axes, parts.DisplacedAxes(e.Component)...)
		case components.ReadsQuadrature:
			bandMHz = min(bandMHz, figure(parts.DetectorAmplifier, parts.Bandwidth))
			stepMHz = max(stepMHz, figure(parts.DetectorAmplifier, parts.LowCut)/lowestSteps)
		default:
		}
	}
	slices.Sort(axes)
	const kHz = 1e-3
	stepMHz = math.Ceil(stepMHz/kHz-1e-9) * kHz
	return math.Ceil(stepMHz/result.ToneQuantumMHz) * result.ToneQuantumMHz, bandMHz, slices.Compact(axes)
}

func highestSteps(tones int) int { return 2 * ladder()[max(0, tones-1)] }

// countTones takes as many as the probes can use and the band can hold. The shifters are placed before the cycle is
// timed, so the servos are taken to track for most of the locks' turn.
func (g *graph) countTones(c *parts.Catalogue) int {
	const tracked = 0.7
	stepMHz, bandMHz, axes := g.grid(c, tracked*usPerMS*result.HoldMS*(1/c.Part(parts.Lock).Value(parts.Duty)-1))
	count := min(len(g.probed()), mostProbeTones)
	for count > leastProbeTones && float64(highestSteps(count+len(axes)))*stepMHz > bandMHz {
		count--
	}
	return count
}

func (p *planner) chooseTones(probeTones int, trackUS float64) {
	var axes []string
	p.stepMHz, p.plan.BandMHz, axes = p.grid(p.bench.Hardware.Catalogue, trackUS)
	p.probeTones, p.steps, p.axes = probeTones, ladder()[:probeTones+len(axes)], map[string]int{}
	for k, axis := range axes {
		p.axes[axis] = probeTones + k
	}
	p.listBeats(len(axes) > 0 || slices.ContainsFunc(p.elements, (*element).pumped))
	p.plan.SpacingMHz, p.plan.HighestMHz = p.megahertz(1), p.megahertz(highestSteps(len(p.steps)))
}

// megahertz is exact, and must not be rounded: an error of 0.01 Hz turns a lock by 4 degrees a second.
func (t *tones) megahertz(steps int) float64 { return float64(steps) * t.stepMHz }

func (t *tones) lines() int { return 2 * len(t.steps) }

func (t *tones) lineSteps(line int) int { return t.steps[line/2] * (1 - 2*(line%2)) }

// listBeats ends with the mean power. Without idlers, the lines below the laser's frequency are dark.
func (t *tones) listBeats(idlers bool) {
	mean := beat{}
	for upper := range t.lines() {
		if !idlers && upper%2 == 1 {
			continue
		}
		mean.pairs = append(mean.pairs, [2]int{upper, upper})
		for lower := range t.lines() {
			steps := t.lineSteps(upper) - t.lineSteps(lower)
			if steps <= 0 || !idlers && lower%2 == 1 {
				continue
			}
			i := slices.IndexFunc(t.beats, func(b beat) bool { return b.steps == steps })
			if i < 0 {
				i, t.beats = len(t.beats), append(t.beats, beat{steps: steps})
			}
			t.beats[i].pairs = append(t.beats[i].pairs, [2]int{upper, lower})
		}
	}
	t.beats = append(t.beats, mean)
}

// involves reports whether a beat has light from any of some displacement axes.
func (t *tones) involves(b *beat, axes []string) bool {
	return slices.ContainsFunc(axes, func(axis string) bool {
		return b.steps == 0 || b.pairs[0][0]/2 == t.axes[axis] || b.pairs[0][1]/2 == t.axes[axis]
	})
}

// colour gives each probe a tone, so that those which are brightest on the two sides of a splitter differ.
func colour(probes []*wire, groups [][]*element, tones int) []int {
	for i, w := range probes {
		w.dominant = i + 1
	}
	earlier := make([][]int, len(probes)+1) // by probe, the earlier ones that it meets
	for _, group := range groups {
		for _, e := range group {
			if e.mixes() {
				a, b := e.in[0].dominant, e.in[1].dominant
				earlier[max(a, b)] = append(earlier[max(a, b)], min(a, b))
			}
			e.passDominant()
		}
	}
	chosen, uses := make([]int, len(probes)), make([]int, tones)
	for i := range probes {
		cost := slices.Clone(uses)
		for _, other := range earlier[i+1] {
			if other > 0 && other <= i {
				cost[chosen[other-1]] += len(probes)
			}
		}
		chosen[i] = slices.Index(cost, slices.Min(cost))
		uses[chosen[i]]++
	}
	return chosen
}

func (e *element) passDominant() {
	if len(e.in) == 0 {
		return
	}
	const tie = 1e-9
	crossed := e.effect == components.Mixes && power(e.matrix[0][1]) > power(e.matrix[0][0])+tie
	for k, w := range e.out {
		own, other := e.in[k], e.in[len(e.in)-1-k]
		if crossed {
			own, other = other, own
		}
		w.dominant = own.dominant
		if w.dominant == 0 {
			w.dominant = other.dominant
		}
	}
}
