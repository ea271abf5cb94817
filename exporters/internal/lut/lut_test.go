package lut

import (
	"strings"
	"testing"

	"benchgen/internal/controller/lookup"
)

func TestWordsAreTwosComplementInFilesThatNoNameCanConfuse(t *testing.T) {
	table := lookup.Table{Words: []int32{1, -1, -512}}
	group := lookup.Group{WordBits: 10, Angles: []lookup.Angle{{Setting: "a/b.theta", Table: table}, {Setting: "A b.theta", Table: table}}}
	files, err := Files("design", []lookup.Group{group})
	if err != nil {
		t.Fatal(err)
	}
	for name, ending := range map[string]string{
		"a_b_theta.mem":   "\n001\n3ff\n200\n",
		"A_b_theta_2.coe": "vector=\n001,\n3ff,\n200;\n",
	} {
		if !strings.HasSuffix(string(files[name]), ending) {
			t.Errorf("%s holds %q", name, files[name])
		}
	}
}

func TestASummaryNeverUnderstatesAnError(t *testing.T) {
	lines := Summary(lookup.Group{Displacements: []lookup.Displacement{{Setting: "DSP1.dp", Error: 0.0121, ErrorPerQuadrature: 0.00991}}})
	if !strings.Contains(lines[1], "0.013 + 0.01 q") {
		t.Error(lines)
	}
}
