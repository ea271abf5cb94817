package workbench

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"benchgen/internal/builtdir/placement"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/compile"
)

// editKind says what an edit does.
type editKind string

// The first five are moves, which the library answers with all else kept in place.
const (
	movePart    editKind = "move"
	turnPart    editKind = "turn"
	unpinPart   editKind = "unpin"
	addArea     editKind = "keep-free"
	removeArea  editKind = "release"
	setField    editKind = "set"
	setCircuit  editKind = "circuit"
	layOutAgain editKind = "lay-out"
)

// edit is one thing that the user asks for. Lengths are millimetres on the tables.
type edit struct {
	Kind editKind `json:"kind"`

	Part   string   `json:"part,omitempty"`
	X      float64  `json:"x"`
	Y      float64  `json:"y"`
	Angle  *float64 `json:"angle,omitempty"` // in degrees; without it the layout chooses
	Length float64  `json:"length,omitempty"`
	Width  float64  `json:"width,omitempty"`

	// Key names a field, and Value is its text or that of the circuit. An empty value takes a key's default.
	Key   string `json:"key,omitempty"`
	Value string `json:"value,omitempty"`
	// Afresh also drops the pins and the kept layout, which another circuit may have no use for.
	Afresh bool `json:"afresh,omitempty"`
	// Unpin names pins that are given up first, and Displace lets the parts in a move's way find new places.
	Unpin    []string `json:"unpin,omitempty"`
	Displace bool     `json:"displace,omitempty"`
}

func (e edit) isMove() bool {
	return slices.Contains([]editKind{movePart, turnPart, unpinPart, addArea, removeArea}, e.Kind)
}

func (e edit) known() bool {
	if e.Kind == unpinPart {
		return e.Part != "" // the library would take that for no move at all
	}
	return e.isMove() || e.Kind == setField || e.Kind == setCircuit || e.Kind == layOutAgain
}

// changesPart reports whether an edit leaves the circuit alone, so that the user expects the table to stay.
func (e edit) changesPart() bool {
	return e.Kind == setField && !e.Afresh && (strings.HasPrefix(e.Key, partPrefix) || strings.HasPrefix(e.Key, parameterPrefix))
}

// String completes "Undo: …" and "Cannot …".
func (e edit) String() string {
	switch e.Kind {
	case movePart, turnPart, unpinPart:
		return fmt.Sprint(e.Kind, " ", e.Part)
	case addArea:
		return fmt.Sprintf("keep %s by %s free", millimetres(e.Length), millimetres(e.Width))
	case removeArea:
		return "give up a free area"
	case setField:
		return fmt.Sprintf("set %s to %s", fieldName(e.Key), cmp.Or(strings.TrimSpace(e.Value), "its default"))
	case setCircuit:
		return "change the circuit"
	}
	return "lay out the table afresh"
}

func describe(edits []edit) string {
	const most = 3
	var each []string
	for i, e := range edits {
		if i+1 == len(edits) || e.Kind != setField || e.Key != edits[i+1].Key {
			each = append(each, e.String())
		}
	}
	if len(each) > most {
		each = append(each[:most], fmt.Sprintf("%d more", len(each)-most))
	}
	return strings.Join(each, "; ")
}

func millimetres(mm float64) compile.Quantity {
	return compile.Quantity(units.Format(units.Round(mm)) + " mm")
}

// apply makes the draft that follows from one move, or from any number of other edits.
func (b builder) apply(ctx context.Context, from *draft, edits []edit) (next *draft, err error) {
	if edits[0].isMove() {
		next, err = b.move(ctx, from, edits[0])
	} else {
		next, err = b.redesign(ctx, from, edits)
	}
	if err != nil {
		return nil, err
	}
	next.edits = edits
	return next, nil
}

func (b builder) move(ctx context.Context, from *draft, e edit) (*draft, error) {
	move := compile.Move{Displace: e.Displace}
	switch e.Kind {
	case unpinPart:
		move.Unpin = e.Part
	case addArea:
		move.KeepFree = &compile.AreaSpec{X: millimetres(e.X), Y: millimetres(e.Y), Length: millimetres(e.Length), Width: millimetres(e.Width)}
	case removeArea:
		i := slices.Index(freeAreas(from.bench), area{X: e.X, Y: e.Y, Length: e.Length, Width: e.Width})
		if i < 0 {
			return nil, diag.New("there is no such area").Fix("choose one on the table")
		}
		move.Release = &from.spec.KeepFree[i]
	default:
		move.Pin = &compile.PinSpec{Part: e.Part, X: millimetres(e.X), Y: millimetres(e.Y)}
		if e.Angle != nil {
			move.Pin.Angle = compile.Quantity(units.Format(*e.Angle) + " deg")
		}
	}
	next := &draft{files: from.files, fields: from.fields}
	var err error
	b.confinement.WithUnsaved(from.files, func() { next.bench, next.trial, err = tryMove(ctx, from, e, move) })
	if err != nil {
		return nil, err
	}
	next.spec, next.look = next.bench.Spec(), lookOf(next.bench)
	return next, nil
}

func (b builder) redesign(ctx context.Context, from *draft, edits []edit) (*draft, error) {
	spec, files := from.spec, from.files
	for _, e := range edits {
		switch e.Kind {
		case setField:
			if err := set(&spec, from.fields, e); err != nil {
				return nil, err
			}
		case setCircuit:
			if spec.Circuit == "" {
				return nil, diag.New("this bench is not made from a circuit's file").Fix("build one with --circuit")
			}
			files = maps.Clone(files)
			files[b.nameOf(spec.Circuit)] = []byte(e.Value)
		}
		spec.Pins = slices.DeleteFunc(slices.Clone(spec.Pins), func(pin compile.PinSpec) bool {
			return slices.ContainsFunc(e.Unpin, func(label string) bool { return pins(pin, label) })
		})
		if e.Afresh || e.Kind == layOutAgain {
			spec.KeepLayout(nil)
			spec.Pins, spec.Table.Keep = nil, ""
		}
	}
	next, err := b.build(ctx, spec, files)
	if err != nil {
		return nil, b.blameLayout(ctx, err, spec, files)
	}
	if slices.ContainsFunc(edits, func(e edit) bool { return !e.changesPart() }) {
		return next, nil
	}
	was := result.Of(from.bench)
	file, err := placement.Encode(was.Layout, was.Netlist.Design)
	if err != nil {
		return nil, err
	}
	return b.inPlace(ctx, next, from.look.layout, file)
}

// arranged reports whether anything holds a spec's parts in their places.
func arranged(spec compile.Spec) bool { return len(spec.Pins) > 0 || spec.Table.Keep != "" }

func pins(pin compile.PinSpec, label string) bool {
	return strings.EqualFold(strings.TrimSpace(pin.Part), label)
}

func isPinned(spec compile.Spec, label string) bool {
	return slices.ContainsFunc(spec.Pins, func(pin compile.PinSpec) bool { return pins(pin, label) })
}

// arrangementError is the failure of a sound spec, which may build without its pins and its kept layout.
type arrangementError struct{ error }

func (e arrangementError) Unwrap() error { return e.error }

func (b builder) blameLayout(ctx context.Context, failure error, spec compile.Spec, files map[string][]byte) error {
	if ctx.Err() != nil || !arranged(spec) {
		return failure
	}
	var unsound error
	b.confinement.WithUnsaved(files, func() { _, unsound = spec.Job() })
	if unsound != nil {
		return failure
	}
	return arrangementError{failure}
}

// set takes only the keys that the page offers, so that a request names no file.
func set(spec *compile.Spec, offered []fieldGroup, e edit) error {
	if findField(offered, e.Key) == nil {
		return diag.New("%s cannot be changed here", textio.Quote(e.Key)).Fix("edit the folder's %s or parts.toml", specFile)
	}
	if strings.TrimSpace(e.Value) == "" {
		return unset(spec, e.Key)
	}
	if err := spec.Set(e.Key, e.Value); err != nil {
		return err
	}
	// Set takes a new level of squeezing for another measurement, and forgets the detector of the old. The page shows
	// both figures, and only the one that the user changes may change.
	if findField(offered, squeezingDetection) != nil && e.Key == squeezingLevel {
		return spec.Set(squeezingDetection, partsfile.Unchanged)
	}
	if e.Key == "scheme" {
		suitScheme(spec)
	}
	return nil
}

// suitScheme drops the choices that were made for another circuit, and would have this one refused. The page shows that they have gone.
func suitScheme(spec *compile.Spec) {
	if spec.Scheme != synth.Postselected {
		spec.Accept = 0
	} else if spec.Optimise == "noise" {
		spec.Optimise = ""
	}
}

func unset(spec *compile.Spec, key string) error {
	if name, isParameter := strings.CutPrefix(key, parameterPrefix); isParameter {
		spec.Parameters = maps.Clone(spec.Parameters)
		delete(spec.Parameters, name)
		return nil
	}
	for name, value := range tomlio.Fields(spec) {
		if name == key {
			value.SetZero()
			return nil
		}
	}
	return diag.New("a part's figure has no default").Fix("give a value with its unit")
}
