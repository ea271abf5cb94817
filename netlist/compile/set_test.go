package compile

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"benchgen/internal/input/tomlio"
	"benchgen/internal/result"
)

func specWith(t *testing.T, spec Spec, settings ...string) Spec {
	t.Helper()
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		if err := spec.Set(key, value); err != nil {
			t.Fatal(setting, err)
		}
	}
	return spec
}

func TestSetReachesEveryKeyAsAFileDoes(t *testing.T) {
	values := map[reflect.Kind]string{reflect.String: `"text"`, reflect.Slice: `["x1", "x2"]`, reflect.Bool: "true", reflect.Float64: "0.25"}
	for key, field := range tomlio.Fields(new(Spec)) {
		if key == "pin" || key == "keep_free" || field.Kind() == reflect.Map {
			if err := new(Spec).Set(key, "1"); err == nil {
				t.Errorf("%s takes a number", key)
			}
			continue
		}
		value, known := values[field.Kind()]
		if !known {
			value = "3"
		}
		if key == "input_modes" {
			value = "[0, 2]"
		}
		var read Spec
		if err := tomlio.DecodeStrict("", key+" = "+value, &read); err != nil {
			t.Fatal(err)
		}
		if set := specWith(t, Spec{}, strings.ToUpper(key)+"="+value); !reflect.DeepEqual(set, read) {
			t.Errorf("%s: got %+v, want %+v", key, set, read)
		}
	}
}

func TestSetPartsAsAFileDoesAndStoresThem(t *testing.T) {
	dir := t.TempDir()
	write := func(name string, data []byte) string {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(dir, name)
	}
	built := func(spec Spec) *result.Bench {
		b, err := BuildWith(spec, BuildOptions{ownFiguresOnly: true})
		if err != nil {
			t.Fatal(err)
		}
		return result.Of(b)
	}
	own := "[part.mirror]\nefficiency = '99.5 %'\n[component.BS1]\nratio = '48:52'\n"
	base := Spec{Gate: "0.1*x1^3", Ancillas: "fock", Parts: write("own.toml", []byte(own))}
	set := built(specWith(t, base, "part.Photodiodes.QE=90%", "part.photodiode.loss=1 %", "component.bs1.loss=0.2dB", "part.squeezer.squeezing=12dB", "part.ancilla.photons=2"))
	base.Parts = write("all.toml", []byte(own+"loss = '0.2 dB'\n[part.photodiode]\nloss = '1 %'\n[part.squeezer]\nsqueezing = '12 dB'\n[part.ancilla]\nphotons = 2\n"))
	if filed := built(base); filed.Netlist.Design != set.Netlist.Design || !bytes.Equal(filed.Inputs[partsFile], set.Inputs[partsFile]) {
		t.Error("the settings and the file give different benches")
	}
	for _, c := range set.Netlist.Components {
		if c.Density != nil && c.Density.Cutoff != 3 {
			t.Errorf("a state of two photons has %d levels", c.Density.Cutoff)
		}
	}
	write(partsFile, set.Inputs[partsFile])
	stored, err := ReadSpec(write(specFile, set.Inputs[specFile]))
	if err != nil || built(stored).Netlist.Design != set.Netlist.Design {
		t.Errorf("the stored spec builds another bench: %v", err)
	}
}

func TestSetLeavesCopiesAlone(t *testing.T) {
	base := specWith(t, Spec{}, "part.mirror.loss=1%", "part.lens.loss=1%", "part.coupler.loss=1%")
	a, b := specWith(t, base, "part.photodiode.loss=2%"), specWith(t, base, "part.photodiode.loss=3%")
	if a.settings[3].Value != "2%" || b.settings[3].Value != "3%" || len(base.settings) != 3 {
		t.Errorf("%v, %v, %v", base.settings, a.settings, b.settings)
	}
}

func TestSetRefusesWithARemedy(t *testing.T) {
	for setting, want := range map[string]string{
		"stratgy=chow":                    "did you mean strategy?",
		"bin=100ns":                       "did you mean loop.bin?",
		"photodiode.efficiency=99%":       "did you mean part.photodiode.efficiency?",
		"parts.photodiode.efficiency=99%": "did you mean part.photodiode.efficiency?",
		"HD1.loss=1%":                     "did you mean component.HD1.loss?",
		"part.photodiod.efficiency=99%":   "did you mean photodiode?",
		"part.photodiode.eficiency=99%":   "did you mean efficiency?",
		"part.photodiode=99%":             "write part.ROLE.KEY",
		"part.photodiode.efficiency=120%": "--set: efficiency of",
		"part.controller.latency=20":      "unit",
		"part.squeezer.detection=50%":     "cannot see",
		"part.squeezer.squeezing=25dB":    "unphysical-state",
		"strategy=chaw":                   "did you mean chow?",
		"strength=0":                      "must not be 0",
		"strength=nan":                    "give a number",
		"max_block=1.5":                   "give a whole number",
		"restore=maybe":                   "true or false",
	} {
		spec := Spec{Gate: "x1^3", Ancillas: "assumed"}
		key, value, _ := strings.Cut(setting, "=")
		err := spec.Set(key, value)
		if err == nil {
			_, err = BuildWith(spec, BuildOptions{ownFiguresOnly: true})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", setting, err, want)
		}
	}
}

func TestSetTakesAShareAsAPercentage(t *testing.T) {
	if s := specWith(t, Spec{}, "tap=19%", "ancilla_probability=0.5 %"); s.Tap != 0.19 || s.AncillaProbability != 0.005 {
		t.Errorf("a tap of %g, and a probability of %g", s.Tap, s.AncillaProbability)
	}
}
