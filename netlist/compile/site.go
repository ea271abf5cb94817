package compile

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/units"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout"
)

// PinSpec fixes where a part stands: a component, or one that the layout adds, such as a mirror, a lens or the laser.
// X and Y give its centre, from the first table's front left corner.
type PinSpec struct {
	Part  string   `toml:"part"`
	X     Quantity `toml:"x"`
	Y     Quantity `toml:"y"`
	Angle Quantity `toml:"angle,omitempty"` // as in the layout; if empty, a component lies either way along x
	// Beam names the one that a mirror or the like belongs to, such as HD1.in1. The pin then holds on to that beam, whatever the labels.
	Beam string `toml:"beam,omitempty"`
}

// AreaSpec is a rectangle of the table. X and Y give its front left corner.
type AreaSpec struct {
	X      Quantity `toml:"x"`
	Y      Quantity `toml:"y"`
	Length Quantity `toml:"length"` // along x
	Width  Quantity `toml:"width"`
}

// keptFile is a folder's copy of the layout that it keeps to.
const keptFile = "kept-layout.toml"

// KeepLayout makes the spec keep the layout in this text of a layout.toml. Table.Keep then names the file kept-layout.toml,
// which is not read: write the text there if you write the spec.
func (s *Spec) KeepLayout(text []byte) { s.Table.Keep, s.kept, s.keptAs = keptFile, text, keptFile }

// KeptLayout is the text of the layout that the spec keeps, if it was given one or has been built. Do not change it.
func (s Spec) KeptLayout() []byte {
	if s.keptAs != s.Table.Keep {
		return nil
	}
	return s.kept
}

// earlier reads the layout that the spec asks to keep, if any.
func (s *Spec) earlier(board result.Breadboard) (*result.Earlier, error) {
	path := strings.TrimSpace(s.Table.Keep)
	s.kept, s.keptAs = s.KeptLayout(), s.Table.Keep
	if path == "" {
		return nil, nil
	}
	if s.kept == nil {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = filepath.Join(path, "layout.toml")
		}
		var err error
		if s.kept, err = textio.ReadFile(path, limits.InputBytes); err != nil {
			return nil, err
		}
	}
	text, err := textio.Decode(path, s.kept)
	if err != nil {
		return nil, err
	}
	return layout.ReadEarlier(path, text, board)
}

// pinLabel spells a part as a layout does, unless a circuit has named it.
func pinLabel(part string) string {
	label := strings.ToUpper(strings.TrimSpace(part))
	switch {
	case label == result.PartLaser.Prefix():
		return label + "1"
	case result.KindOfLabel(label) == result.PartCoupler:
		return label[:len(label)-1] + strings.ToLower(label[len(label)-1:])
	}
	return label
}

// withBeams returns the pins with the beams that their parts belong to in a layout.
func withBeams(pins []PinSpec, l *result.Layout) []PinSpec {
	if len(pins) == 0 {
		return pins
	}
	pins, beamOf := slices.Clone(pins), result.BeamOfParts(l.Parts, l.Beams)
	for i := range pins {
		pins[i].Beam = beamOf[pinLabel(pins[i].Part)]
	}
	return pins
}

// withSite adds the spec's pins and free areas to its table.
func (s *Spec) withSite(board result.Breadboard) (_ result.Breadboard, err error) {
	if len(s.Pins)+len(s.KeepFree) == 0 {
		return board, nil
	}
	// read keeps the first failure.
	read := func(table string, index int, key string, text Quantity, unit string) float64 {
		value, failure := units.Parse(string(text), unit)
		if strings.TrimSpace(string(text)) == "" {
			failure = diag.New("it is missing").Fix(`write, for example, %s = "500 mm"`, key)
		}
		if cause, ok := errors.AsType[*diag.Error](failure); ok {
			cause.Cause = fmt.Sprintf("%s of %s %d: %s", key, table, index+1, cause.Cause)
		}
		err = cmp.Or(err, failure)
		return value
	}
	board.Site = &result.Site{}
	for i, p := range s.Pins {
		pin := result.Pin{Label: pinLabel(p.Part), Written: strings.TrimSpace(p.Part), Beam: strings.TrimSpace(p.Beam), At: r2.Vec{X: read("pin", i, "x", p.X, "mm"), Y: read("pin", i, "y", p.Y, "mm")}}
		pin.Turned = p.Angle != ""
		if pin.Turned {
			pin.AngleDeg = read("pin", i, "angle", p.Angle, "deg")
		}
		board.Site.Pins = append(board.Site.Pins, pin)
	}
	for i, a := range s.KeepFree {
		corner := r2.Vec{X: read("keep_free", i, "x", a.X, "mm"), Y: read("keep_free", i, "y", a.Y, "mm")}
		size := r2.Vec{X: read("keep_free", i, "length", a.Length, "mm"), Y: read("keep_free", i, "width", a.Width, "mm")}
		board.Site.Free = append(board.Site.Free, r2.Box{Min: corner, Max: r2.Add(corner, size)})
	}
	if err == nil {
		err = layout.CheckSite(board)
	}
	return board, err
}
