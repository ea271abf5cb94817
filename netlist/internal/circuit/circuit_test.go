package circuit

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/netlist"
)

var hardware = sync.OnceValue(func() *parts.Hardware {
	catalogue, err := partsfile.Load(parts.Choice{})
	if err != nil {
		panic(err)
	}
	return catalogue.Hardware()
})

func lower(text string) (*Lowered, error) {
	d, err := Parse("c.toml", []byte(text))
	if err != nil {
		return nil, err
	}
	return d.Lower(hardware())
}

// listed writes one component on each line, from line 2.
func listed(parts ...string) string {
	return "component = [\n{" + strings.Join(parts, "}, # {\n{") + "},\n]\n"
}

const (
	squeezer = `kind="squeezer", out="a"`
	split    = `kind="beamsplitter", in=["a","vacuum"], out=["b","c"]`
	read     = `kind="homodyne", id="m", in="c"`
	output   = `kind="output", in="b"`
)

// timed holds three pulses back for two bins, and displaces them on line 7.
func timed(formulas string) string {
	return "pulses = 3\n" + listed(squeezer, split, read, `kind="delay", in="b", out="late", bins=2`,
		`kind="displacement", in="late", out="d", `+formulas, `kind="output", in="d"`)
}

func TestAMistakeHasItsLineAndARemedy(t *testing.T) {
	pair := listed(squeezer, split, output, `kind="output", in="c"`)
	for _, c := range []struct {
		text        string
		line        int
		cause, cure string
	}{
		{listed(`kind="squeezer", out="alice"`, `kind="output", in="alcie"`), 2, "goes nowhere", "did you mean alcie"},
		{listed(`kind="output", in="zzz"`, squeezer, `kind="output", in="a"`), 2, "no component gives out", `"vacuum"`},
		{listed(squeezer, `kind="output", in="a"`, `kind="homodyne", in="a"`), 4, "already taken on line 3", "beamsplitter"},
		{listed(squeezer, squeezer, `kind="output", in="a"`), 3, "already has a source on line 2", "new name"},
		{listed(squeezer, `kind="beamsplitter", in="a", out=["b","c"]`), 3, "takes 2 in", `"vacuum"`},
		{listed(`kind="sqeezer", out="a"`), 2, "unknown kind", "squeezer"},
		{listed(`kind="squeezer", out="a", squeezing=3`), 2, "no setting", "squeezing_db"},
		{listed(squeezer, split+`, theta=45`, read, output), 3, "radians", `"45 deg"`},
		{listed(`kind="squeezer", out="a", squeezing_db=6, antisqueezing_db=3`), 2, "uncertainty", "at least"},
		{listed(squeezer, split, read, `kind="displacement", in="b", out="d", dx="sin(m)"`), 5, "sin is taken of an outcome", "polynomials"},
		{listed(squeezer, split, read, `kind="displacement", in="b", out="d", driven=["dx"]`), 5, "no formula", "homodynes"},
		{listed(squeezer, split+`, theta="m"`, read, output), 3, "only come after it", "feed forward"},
		{listed(squeezer, `kind="beamsplitter", in=["a","c"], out=["b","c"]`, output), 3, "its own light", "bins"},
		{listed(`kind="input", out="a"`, split, `kind="counter", in="c"`, output), 2, "reaches the counter CNT1 on line 4", "squeezer"},
		{listed(squeezer, split, `kind="counter", in="c", photons=7`, output), 4, "tells at most", "several counters"},
		{listed(squeezer, split, `kind="homodyne", id="M1", in="c"`, output), 4, "labels mirrors", "HD1"},
		{listed(squeezer, `kind="output", in="a", mode=2`), 3, "gap", "from 1 to 1"},
		{"pulses = 2\n" + listed(squeezer, `kind="beamsplitter", in=["a","d"], out=["b","c"]`, `kind="delay", in="c", out="d", bins=1`, output), 5, "never leaves", "90 deg"},
		{listed(`kind="BS", in="a"`), 2, "unknown kind", `"beamsplitter"`},
		{listed(`kind="homodyne", in="a", visibility=0.98`), 2, "no setting", "squared"},
		{listed(`kind="homodyne", in="a", efficiency=95`), 2, "is 95", `"95 %"`},
		{listed(squeezer + `, squeezing_db=-6`), 2, "is -6", "positive"},
		{pair + "[parameter]\npulses = 3", 8, "sets nothing", "top of the file"},
		{pair + "[parameter]\na = \"2*b\"\nb = 1", 8, `"b" is unknown`, "pi"},
		{timed(`dx="m"`), 7, "names no reading", "m[-1]"},
		{timed(`dx="m[-5]"`), 7, "in which m[-5] has been read", "delay"},
		{timed(`dx="m[-2]"`) + "[nullifier]\nn = \"m[7]\"", 11, "names no reading", "m[0]"},
		{timed(`dx="m[-2]"`) + "[criterion]\nn = [\"x1 - m[0]\", \"p1 + p2\"]", 11, "both quadratures", "outputs"},
		{"pulses = 2\n" + listed(squeezer, split, `kind="delay", in="c", out="d", bins=1`, `kind="counter", in="d"`, output), 5, "several time bins", "before any delay"},
		{pair + "[nullifier]\nn = \"x1 - x3\"", 8, `"x3" is unknown`, "x1"},
		{pair + "[criterion]\nc = [\"x1 - x2\", \"x1 + x2\"]", 8, "can show no entanglement", "p1 + p2"},
		{"[[component]]\nkind = \"squeezer\"\nout = \"a\"\n\n[[component]]\nkind = \"phase\"\nin = \"a\"\nout = \"b\"\n", 5, "goes nowhere", "output"},
	} {
		_, err := lower(c.text)
		e, ok := errors.AsType[*diag.Error](err)
		if !ok || e.File != "c.toml" || e.Line != c.line || !strings.Contains(e.Cause, c.cause) || !strings.Contains(e.Remedy, c.cure) {
			t.Errorf("%s\ngave %v\nwant line %d, %q and %q", c.text, err, c.line, c.cause, c.cure)
		}
	}
}

func TestFormulas(t *testing.T) {
	s := scope{numbers: map[string]float64{"g": 2}, variables: []string{"u", "v"}}
	for text, want := range map[string]string{
		"-u^2": "-x1^2", "(u - v)**2/g": "0.5*x1^2 - x1*x2 + 0.5*x2^2", "2^-1*u - 3*-v + 1e1": "0.5*x1 + 3*x2 + 10",
		"sqrt(4)*u - u*g": "0", "50 % * u": "0.5*x1", "2^3^2": "512", "1 - 2 - 3": "-4", "8/2/2": "2",
	} {
		if got, err := s.polynomial(text); err != nil || got.String() != want {
			t.Errorf("%s is %v (%v), want %s", text, got, err, want)
		}
	}
	if right, _ := s.polynomial("90 deg"); valueOf(right) != math.Pi/2 {
		t.Errorf("a right angle is %v", right)
	}
	for _, text := range []string{"", "2 u", "u/v", "u^0.5", "1/0", "sqrt(-1)", "(u", "u)", "u^17", "1e999", strings.Repeat("(", 99)} {
		if got, err := s.polynomial(text); err == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestEachWayToWriteARatio(t *testing.T) {
	for ratio, kept := range map[string]float64{`"50/50"`: 0.5, `"90 / 10"`: 0.9, `"1/3"`: 1.0 / 3, `"1:3"`: 0.25, `"95 %"`: 0.95, `0.7`: 0.7} {
		l, err := lower(listed(squeezer, split+", ratio="+ratio, read, output))
		if err != nil {
			t.Fatal(err)
		}
		i := slices.IndexFunc(l.Draft.Components, func(c netlist.Component) bool { return c.ID == "BS1" })
		if got := math.Pow(math.Cos(l.Draft.Components[i].Theta), 2); math.Abs(got-kept) > 1e-12 {
			t.Errorf("%s keeps %g, want %g", ratio, got, kept)
		}
	}
}

func TestAParameterFollowsThoseAboveIt(t *testing.T) {
	d, err := Parse("c.toml", []byte(listed(squeezer)+"[parameter]\npump = 4\nx = \"sqrt(pump) * 50 %\""))
	if err != nil || d.Parameters["x"] != 1 {
		t.Fatal(d, err)
	}
	if err := d.settle(map[string]float64{"pump": 16}); err != nil || d.Parameters["x"] != 2 {
		t.Error(d.Parameters, err)
	}
}

func TestEachPulseFollowsTheReadingsThatItHas(t *testing.T) {
	l, err := lower(timed(`dx="m[-2] + 3*m[-3]", dp="1 + m[-3]*m[-2]"`))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, law := range l.Program.Laws {
		for _, f := range law.Formulas {
			got = append(got, fmt.Sprint(l.Program.Settings[f.Setting].Key(), " after ", law.Stage, law.Outcomes, ": ", f.Terms))
		}
	}
	want := []string{"DSP1@2.dx after 1 [0]: x1", "DSP1@3.dx after 2 [0 1]: 3*x1 + x2", "DSP1@3.dp after 2 [0 1]: x1*x2 + 1",
		"DSP1@4.dx after 3 [1 2]: 3*x1 + x2", "DSP1@4.dp after 3 [1 2]: x1*x2 + 1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	first := slices.IndexFunc(l.Unrolled.Components, func(c netlist.Component) bool { return c.ID == "DSP1@2" })
	if dp := l.Unrolled.Components[first].Dp; dp != 1 {
		t.Errorf("without its reading, dp is %g", dp)
	}
}

func TestAHomodyneBehindFeedforwardReadsInALaterStage(t *testing.T) {
	l, err := lower(listed(`kind="output", in="h"`, `kind="displacement", in="e", out="h", dx="m*n", dp=1`, `kind="homodyne", id="n", in="f"`,
		`kind="beamsplitter", in=["d","vacuum"], out=["e","f"]`, `kind="phase", in="b", out="d", phi="m/10"`, read, split, squeezer))
	if err != nil {
		t.Fatal(err)
	}
	p := l.Program
	if len(p.Outcomes) != 2 || p.Outcomes[0].Stage != 1 || p.Outcomes[1].Stage != 2 || len(p.Settings) != 2 || p.Settings[1].Key() != "DSP1.dx" || p.Settings[1].AfterStage != 2 {
		t.Errorf("outcomes %v and settings %v", p.Outcomes, p.Settings)
	}
}

func TestCountedLightBecomesOneSource(t *testing.T) {
	l, err := lower(listed(squeezer+`, squeezing_db=3`, split+`, ratio="95:5"`, `kind="counter", in="c"`, `kind="phase", in="b", out="d", phi=1`, `kind="output", in="d"`))
	if err != nil {
		t.Fatal(err)
	}
	source := l.Draft.Components[0].SourceNetlist
	if err := l.Draft.Check(); err != nil || len(l.Draft.Components) != 3 || source.CountOf(components.CountsPhotons) != 1 || source.Components[0].SqueezingDB != 3 {
		t.Errorf("%v: %+v", err, l.Draft.Components)
	}
}

func TestAnEditKeepsOnlyWhatWasChanged(t *testing.T) {
	l, err := lower(listed(squeezer, split, read, output))
	if err != nil {
		t.Fatal(err)
	}
	l.Draft.Design = "abc"
	text, _ := l.Draft.Marshal()
	editOf := func(old, edited string) (*Edit, error) {
		d, err := Parse("netlist.toml", []byte(strings.Replace(string(text), old, edited, 1)))
		if err != nil {
			t.Fatal(err)
		}
		return d.EditOf(l.Draft)
	}
	if e, err := editOf("modes = 1", "modes = 1 # mine"); err != nil || !e.Empty() {
		t.Errorf("a comment is the edit %+v, %v", e, err)
	}
	if _, err := editOf("stage = 1", "stage = 2"); err == nil || !strings.Contains(err.Error(), "cannot be edited") {
		t.Errorf("a changed stage gives %v", err)
	}
	e, err := editOf(`id = "m"`, "id = \"m\"\nefficiency = 0.5")
	if err != nil {
		t.Fatal(err)
	}
	stored, _ := e.Marshal()
	path := t.TempDir() + "/edit.toml"
	if err := os.WriteFile(path, stored, 0o666); err != nil {
		t.Fatal(err)
	}
	if e, err = ReadEdit(path); err != nil {
		t.Fatal(err)
	}
	draft, _, err := e.Apply(l.Draft, l.Program)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range draft.Components {
		if (c.Stated == netlist.Stated{Efficiency: 0.5}) != (c.ID == "m") {
			t.Errorf("%s states %+v", c.ID, c.Stated)
		}
	}
}

func TestAnEditIsCarriedToADesignWithOtherAngles(t *testing.T) {
	netlistWith := func(parts ...string) *netlist.Netlist {
		l, err := lower(listed(parts...))
		if err != nil {
			t.Fatal(err)
		}
		return l.Draft
	}
	old := netlistWith(squeezer, split+", theta=0.5", read, output)
	old.Design = "abc"
	text, _ := old.Marshal()
	original, _ := Parse("netlist.toml", text)
	edited, _ := Parse("mine.toml", []byte(strings.Replace(string(text), `id = "m"`, "id = \"m\"\nefficiency = 0.5", 1)))
	present := netlistWith(squeezer, split+", theta=0.6", read, output)
	present.Design = "def"
	if e, err := edited.CarriedTo(present, original); err != nil || e.Summary() != "sets efficiency of m" || !e.Carried {
		t.Errorf("%+v, %v", e, err)
	}
	rewired := netlistWith(squeezer, split, `kind="homodyne", id="m", in="b"`, `kind="output", in="c"`)
	rewired.Design = "def"
	if _, err := edited.CarriedTo(rewired, original); err == nil || !strings.Contains(err.Error(), "do not fit") {
		t.Errorf("other nets give %v", err)
	}
}

func FuzzLower(f *testing.F) {
	f.Add(listed(squeezer+`, phi="90 deg"`, split, read, `kind="displacement", in="b", out="d", dx="2*m^2"`, `kind="output", in="d"`) + "[nullifier]\nn = \"x1\"")
	f.Add("pulses = 2\n" + listed(squeezer, `kind="vbs", in=["a","d"], out=["b","c"], theta=["90 deg", 1, "90 deg"]`, `kind="delay", in="c", out="d", bins=1`, output))
	f.Add(listed(`kind="coherent", out="a", alpha="1+1i"`, `kind="loss", in="a", out="c", loss="1 dB"`, `kind="delay", in="c", out="b"`, output))
	f.Add(timed(`dx="m[-2]*m[-3]"`) + "[nullifier]\nn = \"x1 - m[0]\"")
	f.Fuzz(func(t *testing.T, text string) {
		if l, err := lower(text); err == nil {
			if err := l.Draft.Check(); err != nil {
				t.Error(err)
			}
		}
	})
}
