package result

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/hardware/gauss"
)

// Layout is a bench on optical tables, which are joined end to end in one or more rows. Lengths are millimetres from
// the first table's front left corner, with x along the tables and y towards their back.
type Layout struct {
	Board      Breadboard
	TableCount int
	UsedMM     float64 // the length that the parts take up
	Parts      []Placement
	Beams      []Beam // signal beams in the order of alignment, then the feeds
	Alignment  []AlignmentStep
	Assemblies []Assembly `json:",omitempty"`
	NeededMW   float64    `json:",omitzero"` // from the laser or its amplifiers, ahead of their isolators
}

// Breadboard is the top of one table. Its first hole lies one pitch from each edge.
type Breadboard struct {
	LengthMM, WidthMM, PitchMM float64
	Site                       *Site `json:",omitempty"`
	// Abreast is the number of rows of tables, if there are several, and AisleMM the way between two.
	Abreast int      `json:",omitzero"`
	AisleMM float64  `json:",omitzero"`
	Earlier *Earlier `json:"-"`
}

// Earlier is a layout that the lab has built, and of which a new one keeps what it can.
type Earlier struct {
	Parts []Placement
	Beams []Beam
}

// Site is what the lab has fixed on its tables.
type Site struct {
	Pins []Pin
	Free []r2.Box // areas that no part or beam in air may take
}

// Pin is where a component's centre is to be.
type Pin struct {
	Label    string
	At       r2.Vec
	Turned   bool // AngleDeg is given
	AngleDeg float64
}

// FreeAreas are those of the site, if there is one.
func (b Breadboard) FreeAreas() []r2.Box {
	if b.Site == nil {
		return nil
	}
	return b.Site.Free
}

// Holes counts the columns and rows of holes.
func (b Breadboard) Holes() (columns, rows int) {
	return int(b.LengthMM/b.PitchMM - 0.5), int(b.WidthMM/b.PitchMM - 0.5)
}

// Rows is the number of rows of tables.
func (b Breadboard) Rows() int { return max(1, b.Abreast) }

// Table is the table that p lies on, from 1. Tables are counted from front to back, and then along the rows.
func (b Breadboard) Table(p r2.Vec) int {
	return 1 + int(p.X/b.LengthMM)*b.Rows() + min(b.Rows()-1, int(p.Y/(b.WidthMM+b.AisleMM)))
}

// Top is the area of a table.
func (b Breadboard) Top(table int) r2.Box {
	x, y := float64((table-1)/b.Rows())*b.LengthMM, float64((table-1)%b.Rows())*(b.WidthMM+b.AisleMM)
	return r2.NewBox(x, y, x+b.LengthMM, y+b.WidthMM)
}

// Hole is the column and row, from 1, of the hole nearest to p on its table.
func (b Breadboard) Hole(p r2.Vec) (column, row int) {
	nearest := func(mm float64) int { return max(1, int(math.Floor(mm/b.PitchMM+0.5+1e-9))) }
	p = r2.Sub(p, b.Top(b.Table(p)).Min)
	return nearest(p.X), nearest(p.Y)
}

func (b Breadboard) String() string {
	return fmt.Sprintf("%.4g m by %.4g m", b.WidthMM/1000, b.LengthMM/1000)
}

// PartKind is what stands on the table: a kind of component, or one of those below.
type PartKind string

// The parts that the layout adds to the netlist's components.
const (
	PartMirror       PartKind = "mirror"      // turns a signal beam
	PartFold         PartKind = "fold"        // two facing mirrors, one on a slide: a trim or a multipass delay
	PartCoupler      PartKind = "coupler"     // takes a signal beam into or out of a fibre
	PartSpool        PartKind = "spool"       // holds a fibre's length
	PartLaser        PartKind = "laser"       // with its doubler
	PartFeedMirror   PartKind = "feed-mirror" // turns an LO or pump beam
	PartFeedTap      PartKind = "feed-tap"    // branches an LO or pump beam
	PartLens         PartKind = "lens"
	PartAttenuator   PartKind = "attenuator" // sets the power and polarisation of one part's LO or pump
	PartModulator    PartKind = "modulator"  // a fibre modulator for one part's LO, with an attenuator
	PartCheck        PartKind = "check"      // a homodyne for checking one output
	PartAmplifier    PartKind = "amplifier"
	PartDoubler      PartKind = "doubler"    // beyond the laser's own
	PartProbeBank    PartKind = "probe-bank" // shifts, switches and shares out the probes
	PartLockDetector PartKind = "lock-detector"
	PartPickOff      PartKind = "pick-off" // a window in a signal beam
)

var partNames = map[PartKind]string{
	PartMirror: "mirror", PartFold: "folded path", PartCoupler: "fibre coupler", PartSpool: "fibre spool",
	PartLaser: "laser and doubler", PartFeedMirror: "feed mirror", PartFeedTap: "feed tap",
	PartLens: "lens", PartAttenuator: "attenuator", PartModulator: "LO modulator", PartAmplifier: "laser amplifier", PartDoubler: "doubler",
	PartCheck: "output check", PartProbeBank: "probe shifters", PartLockDetector: "lock detector", PartPickOff: "lock pick-off",
}

// Name is the kind for people.
func (k PartKind) Name() string {
	if name, added := partNames[k]; added {
		return name
	}
	return components.Kind(k).Info().Name
}

// Placement is one part on a table.
type Placement struct {
	Label     string // unique
	Component string // the netlist's component that it is, or is a piece of; empty for feed parts
	Source    string // the heralded source that it is a component of
	Kind      PartKind
	Table     int    // from 1
	Footprint r2.Box // upright
	// AngleDeg runs anticlockwise from x: to a mirror's or tap's normal, or else to the beam at the first port.
	AngleDeg float64
	Ports    []Port
	// ArrivalNS is when a pulse enters a component, or first leaves a source.
	// On a loop bench it is the lag behind the pulse's tick, which the device's drive must share.
	ArrivalNS float64

	FocalMM float64 `json:",omitzero"` // of a lens
	// A tap reflects, and an attenuator passes, the share Ratio of its light when its half-wave plate's axis is PlateDeg from the horizontal.
	Ratio    float64 `json:",omitzero"`
	PlateDeg float64 `json:",omitzero"`
	// Contents are what to buy for a part that the layout adds. A component also holds what its kind does.
	Contents []Item  `json:",omitempty"`
	Inside   *Inside `json:",omitempty"` // if it is drawn
	Sees     *Sight  `json:",omitempty"` // of a lock's detector
}

// Item is a number of one role's part, in one rating.
type Item struct {
	Role   string
	Rating string `json:",omitempty"`
	Count  int
}

func (it Item) String() string {
	if it.Rating == "" {
		return strconv.Itoa(it.Count) + " " + it.Role
	}
	return strconv.Itoa(it.Count) + " " + it.Role + " (" + it.Rating + ")"
}

// Port is where a beam crosses the edge of a part.
type Port struct {
	Name    string // in1, in2, out1, ..., lo or pump
	At      r2.Vec
	Heading r2.Vec // of the light; a unit vector
}

// BeamKind is what a beam carries.
type BeamKind string

// The kinds of beam.
const (
	BeamSignal BeamKind = "signal"
	BeamLO     BeamKind = "lo"
	BeamPump   BeamKind = "pump"
	BeamCheck  BeamKind = "check" // an output's light, while its flip mirror is up
	BeamSeed   BeamKind = "seed"  // the laser's light in fibre, to and from its amplifiers and doublers
	BeamProbe  BeamKind = "probe" // in fibre, to a source or an input
)

// Beam is the way of light from one part to another.
type Beam struct {
	Kind      BeamKind
	Component string   // the delay that it realises, if the netlist has one
	From, To  string   // labels
	Via       []string // labels of the parts on the way, in order
	Legs      []Leg

	// These are set on a signal beam.
	FromPort, ToPort string
	DelayNS          float64
	Astray           float64 `json:",omitzero"` // the share of the light that is charged to clipping, mismatch and a lock's pick-off
	Transmission     float64 `json:",omitzero"` // from port to port, with real parts

	// Stretches are the beam in air: one, or one on each side of a fibre. A beam of vacuum, or all in fibre, has none.
	Stretches    []Stretch `json:",omitempty"`
	WavelengthNM float64
	Polarisation Polarisation
	PowerMW      float64 `json:",omitzero"` // of classical light, where it starts
	// Tone is that of a probe, from 1 for the lowest. Its ToPort is the output by which it leaves its source.
	Tone int `json:",omitzero"`
}

// Polarisation is that of a beam where it starts.
type Polarisation string

// At a mirror that turns a beam within the plane of the table, vertical is s.
const (
	Vertical   Polarisation = "vertical"
	Horizontal Polarisation = "horizontal"
)

// Stretch is a Gaussian beam in air. It starts at a port, a tap or a collimator. It ends at a collimator,
// or InsideMM beyond a port, where it meets the part's other beam.
type Stretch struct {
	gauss.Train
	InsideMM float64 `json:",omitzero"`
	// BehindMM is set if it continues a beam that entered its first part: the way from where that one ended.
	BehindMM float64   `json:",omitzero"`
	Stations []Station `json:",omitempty"` // its flat mirrors and taps

	// Steering names the two mirrors that aim it, if it has them.
	Steering []string `json:",omitempty"`
	// Target is the mode that it has to match at its end, and Overlap how well it does. Both are zero if any mode will do.
	Target  gauss.Mode `json:",omitzero"`
	Overlap float64    `json:",omitzero"`
	Clipped float64    `json:",omitzero"` // the share lost at apertures
}

// Station is a part some way along a stretch.
type Station struct {
	Label string
	AtMM  float64
}

// Leg is a stretch of a beam in one medium.
type Leg struct {
	Points []r2.Vec // start, turns and end

	// Bounces is set on the leg within a folded path, whose Points are its entry, its first and last
	// reflection, and its exit. Path gives every reflection.
	Bounces int
	// Cell is set if those mirrors are curved. The zigzag then has the beam's length, but only stands for its pattern.
	Cell *gauss.Cell `json:",omitempty"`

	// TravelMM is set on the trombone that follows a cell. It has a mirror at each inner point, and the last two
	// ride on a carriage that is drawn at the middle of its travel.
	TravelMM float64 `json:",omitzero"`

	// A fibre is flexible: Points are its two ends, with its spool between them if it has one.
	Fibre bool

	LengthMM float64
}

// Reflections counts those on mirrors that are no parts of their own: within a folded path or its trombone.
func (l Leg) Reflections() int {
	if l.TravelMM > 0 {
		return len(l.Points) - 2
	}
	return l.Bounces
}

// Covers is the error in a cell's curvature, as a share and to either side, that this trombone makes up for.
func (l Leg) Covers(c *gauss.Cell) float64 { return l.TravelMM / (float64(c.Passes) * c.PassMM()) }

// SpacingMM is the distance between the mirrors of a folded path, along the beam that enters it.
func (l Leg) SpacingMM() float64 {
	return math.Abs(r2.Dot(r2.Sub(l.Points[1], l.Points[2]), r2.Unit(r2.Sub(l.Points[1], l.Points[0]))))
}

// Path is the leg with all of its turns.
func (l Leg) Path() []r2.Vec {
	if l.Bounces <= 2 {
		return l.Points
	}
	entry, first, last := l.Points[0], l.Points[1], l.Points[2]
	back := r2.Scale(l.SpacingMM(), r2.Unit(r2.Sub(entry, first)))
	step := r2.Scale(1/float64(l.Bounces-1), r2.Sub(r2.Sub(last, first), back))
	path := append(make([]r2.Vec, 0, l.Bounces+2), entry)
	for i := range l.Bounces {
		path = append(path, r2.Add(r2.Add(first, r2.Scale(float64(i), step)), r2.Scale(float64(i%2), back)))
	}
	return append(path, l.Points[3])
}

// AlignmentStep is one thing to do when building the bench. Each needs only those before it.
type AlignmentStep struct {
	Label  string // of the part that the step is about
	Table  int
	Action string

	// What to look at, and to expect there. A figure that does not apply is 0.
	Watch      string  `json:",omitempty"`
	RadiusMM   float64 `json:",omitzero"`
	PowerMW    float64 `json:",omitzero"`
	Share      float64 `json:",omitzero"` // of a probe beam's power that arrives
	Visibility float64 `json:",omitzero"`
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
