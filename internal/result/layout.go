package result

import "benchgen/components"

// Layout is a bench on optical tables, which are joined end to end in one or more rows. Lengths are millimetres from
// the first table's front left corner, with x along the tables and y towards their back.
type Layout struct {
	Board      Breadboard      `stored:"Board"`
	TableCount int             `stored:"TableCount"`
	UsedMM     float64         `stored:"UsedMM"` // the length that the parts take up
	Parts      []Placement     `stored:"Parts"`
	Beams      []Beam          `stored:"Beams"` // signal beams in the order of alignment, then the feeds
	Alignment  []AlignmentStep `stored:"Alignment"`
	Assemblies []Assembly      `json:",omitempty" stored:"Assemblies"`
	NeededMW   float64         `json:",omitzero" stored:"NeededMW"` // from the laser or its amplifiers, ahead of their isolators
}

// Earlier is a layout that the lab has built, and of which a new one keeps what it can.
type Earlier struct {
	MarginMM float64     `stored:"MarginMM"` // of its tables
	Parts    []Placement `stored:"Parts"`
	Beams    []Beam      `stored:"Beams"`
	// Binding is set where a fresh layout would be of no use, as in the answer to a move.
	Binding bool `stored:"-"`
}

// AlignmentStep is one thing to do when building the bench. Each needs only those before it.
type AlignmentStep struct {
	Label  string `stored:"Label"` // of the part that the step is about
	Table  int    `stored:"Table"`
	Action string `stored:"Action"`

	// What to look at, and to expect there. A figure that does not apply is 0.
	Watch      string  `json:",omitempty" stored:"Watch"`
	RadiusMM   float64 `json:",omitzero" stored:"RadiusMM"`
	PowerMW    float64 `json:",omitzero" stored:"PowerMW"`
	Share      float64 `json:",omitzero" stored:"Share"` // of a probe beam's power that arrives
	Visibility float64 `json:",omitzero" stored:"Visibility"`
}

// Count is the number of parts of a kind.
func (l *Layout) Count(kind PartKind) int {
	count := 0
	for i := range l.Parts {
		if l.Parts[i].Kind == kind {
			count++
		}
	}
	return count
}

// Bought is the number of a role's parts within the parts that the layout adds.
func (l *Layout) Bought(role string) (count int) {
	for i := range l.Parts {
		for _, item := range l.Parts[i].Contents {
			if item.Role == role {
				count += item.Count
			}
		}
	}
	return count
}

// Is reports whether a part is a component whose kind has a trait.
func (k PartKind) Is(trait components.Trait) bool { return components.Kind(k).Is(trait) }
