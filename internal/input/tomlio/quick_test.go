package tomlio

import (
	"bytes"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/BurntSushi/toml"
)

type quickLeaf struct {
	Points [][2]float64 `toml:"points,omitempty"`
	Cell   *struct {
		Turns int8 `toml:"turns"`
	} `toml:"cell"`
}

type quickCommon struct {
	Label string `toml:"label,omitempty"`
	Inner struct {
		On bool `toml:"on,omitempty"`
	} `toml:"inner,omitempty"`
}

type quickPart struct {
	quickCommon
	Leaves []quickLeaf `toml:"leaf"`
	Skip   int         `toml:"-"`
	Share  *float64    `toml:"share,omitempty"`
	Stage  int         `toml:"stage,omitzero"`
	Emit   any         `toml:"emit,omitempty"`
	Names  []string
}

type quickFile struct {
	Parts  []quickPart `toml:"part"`
	Top    quickCommon `toml:"top"`
	Values []float64   `toml:"values"`
}

func quickSample() quickFile {
	part := quickPart{Share: new(0.0), Emit: []float64{1, 2.5}, Names: []string{}, Leaves: []quickLeaf{{Points: [][2]float64{{1, -0.5}}}, {}}}
	part.Label, part.Inner.On = "Ø1 # [a]", true
	return quickFile{Parts: []quickPart{part, {Stage: -3, Emit: 4, Names: []string{"a", ""}}}, Values: []float64{0, 1e6, 1e-7, -12, math.Pi}}
}

func libraryText(t testing.TB, v any) []byte {
	var out bytes.Buffer
	encoder := toml.NewEncoder(&out)
	encoder.Indent = ""
	if err := encoder.Encode(v); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestQuickPathsAgreeWithTheLibrary(t *testing.T) {
	for _, file := range []quickFile{quickSample(), {Parts: []quickPart{{}}}, {Parts: []quickPart{}}} {
		want := libraryText(t, file)
		if got, ok := quickEncode(nil, file); !ok || !bytes.Equal(got, want) {
			t.Errorf("wrote (%t)\n%s\nand not\n%s", ok, got, want)
		}
		if !readsAsLibrary(t, string(want)) {
			t.Errorf("did not read\n%s", want)
		}
	}
}

func TestUnusualValuesAreLeftToTheLibrary(t *testing.T) {
	for _, value := range []any{math.NaN(), "a\nb", `"`, time.Second, float32(0.1), map[string]int{"a": 1}, [][]quickLeaf{{{}}}, []*quickLeaf{{}}} {
		if text, ok := quickEncode(nil, quickPart{Emit: value}); ok {
			t.Errorf("wrote %T as %s", value, text)
		}
	}
	if quickDecode("later = 1\n", new(quickFile), true) {
		t.Error("a strict reading passed an unknown key")
	}
}

// readsAsLibrary reports whether quickDecode takes a text, which the library must then read to the same value.
func readsAsLibrary(t *testing.T, text string) bool {
	var got, want quickFile
	ok := quickDecode(text, &got, false)
	if ok {
		if _, err := decode("", text, &want); err != nil {
			t.Errorf("accepted %q, despite %v", text, err)
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("read %q as %+v, and not %+v", text, got, want)
	}
	return ok
}

func FuzzQuickDecode(f *testing.F) {
	f.Add(string(libraryText(f, quickSample())))
	for _, text := range []string{"a = 1\na = 2", "[a]\n[a]", "[a]\n[[a]]", "a = []\n[[a]]", "[[a]]\n[b]\n[a.c]", "VALUES = [1.0]", "values = [1]", "a = 01", "a = 1.e+5",
		"a = 1e+999", "a = [1, ]", "# \x01", "[part]", "[[top]]", "[[part]]\nleaf = []\n[[part.leaf]]", "[[part]]\n[[part.leaf]]\n[part.leaf.cell]\nturns = 200",
		"[[part]]\n[[part.leaf]]\npoints = [[1.0]]", "[[part]]\nemit = [[], \"a\", 1]", "[[part]]\nshare = truefalse"} {
		f.Add(text + "\n")
	}
	f.Fuzz(func(t *testing.T, text string) { readsAsLibrary(t, text) })
}
