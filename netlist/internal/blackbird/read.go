package blackbird

import (
	"cmp"
	"maps"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/xbb"
	"benchgen/netlist/internal/circuit"
)

// Options are what a spec adds to a program.
type Options struct {
	Parameters map[string]float64
	// Inputs are the modes that light from outside enters, in the order of the bench's inputs.
	Inputs []int
}

// windowParameter is one that every program has: how far from its selected value a homodyne may read.
const windowParameter = "select_window"

// pairParameter is the r of the S2gate that heralds each Fock state. At the usual level, a fiftieth of the pairs come with a second.
const pairParameter, usualPairLevel = "pair_squeezing", 0.15

// copyFolder holds a program in a built folder. Its files keep their names, by which they include each other.
const copyFolder = "program"

// Is reports whether a file is named as a program.
func Is(file string) bool { return strings.EqualFold(filepath.Ext(file), ".xbb") }

// Read reads a program as a circuit.
func Read(file string, opt Options) (*circuit.Description, error) {
	p, err := xbb.Read(file)
	if err != nil {
		return nil, err
	}
	d, err := describe(file, p, opt)
	return d, diag.Place(err, file, 0)
}

func describe(file string, p *xbb.Program, opt Options) (*circuit.Description, error) {
	r := &recorder{unit: math.Sqrt(p.Hbar), held: map[int]int{}, ended: map[int]bool{}, named: map[string]int{}}
	d := &circuit.Description{File: file, Name: p.Name, Parameters: opt.Parameters, Pulses: p.Bins,
		Copies: map[string][]byte{}, CopyName: path.Join(copyFolder, filepath.Base(file))}
	for name, data := range p.Files {
		d.Copies[path.Join(copyFolder, name)] = data
	}
	build := r.spatialParts
	if p.Bins > 0 {
		build = r.timedParts
	}
	parts, used, err := build(file, p, opt)
	if err != nil {
		return nil, err
	}
	d.Parts, d.Findings = parts, r.findings
	return d, checkParameters(opt.Parameters, used)
}

// spatialParts gives each mode a beam of its own. It also returns the parameters that the program uses.
func (r *recorder) spatialParts(file string, p *xbb.Program, opt Options) (parts []circuit.Part, used []string, err error) {
	if err := r.admit(opt.Inputs); err != nil {
		return nil, nil, err
	}
	r.pairLevel = usualPairLevel
	if level, asked := opt.Parameters[pairParameter]; asked {
		r.pairLevel = level
	}
	if used, err = p.Run(opt.Parameters, r.perform); err != nil {
		return nil, nil, err
	}
	outputs, err := r.finish()
	if err != nil {
		return nil, nil, err
	}
	r.noteTerminals(opt.Inputs, outputs)
	if r.fockLines != nil {
		used = append(used, pairParameter)
		r.noteFockStates()
	}
	if slices.ContainsFunc(r.steps, isSelected) {
		used = append(used, windowParameter)
		if err := r.settleSelection(file, opt.Parameters); err != nil {
			return nil, nil, err
		}
	}
	moved, err := r.squeezeAtSources(file)
	if err != nil {
		return nil, nil, err
	}
	e := &emitter{sheet: &r.sheet, file: file, beams: map[int]*beam{}}
	if err := e.flush(); err != nil {
		return nil, nil, err
	}
	r.noteSqueezing(moved, e.inLine)
	return e.parts, used, nil
}

func checkParameters(given map[string]float64, used []string) error {
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if slices.Contains(used, name) {
			continue
		}
		remedy := "write {" + name + "} where the program is to use it"
		if used != nil {
			remedy = diag.Suggest(name, used)
		}
		return diag.New("the program has no parameter %s", textio.Quote(name)).Fix("%s", remedy)
	}
	return nil
}

// settleSelection steers where it can, unless a window is asked for.
func (r *recorder) settleSelection(file string, parameters map[string]float64) error {
	const usualWindow, narrowest, widest = 0.2, 1e-4, 100 // in deviations of the vacuum
	window, asked := parameters[windowParameter]
	if !asked && r.steerable() {
		r.noteSteering()
		return r.selectBySteering(file)
	}
	deviation := r.unit / math.Sqrt2
	if asked && !(window >= narrowest*deviation && window <= widest*deviation) {
		return diag.New("%s is %g", windowParameter, window).Fix("give how far a reading may lie from its selected value, from %.3g to %.3g", narrowest*deviation, widest*deviation)
	}
	window = cmp.Or(window, usualWindow*deviation)
	r.noteWindows(window, asked)
	return r.selectByWindows(file, window/r.unit)
}
