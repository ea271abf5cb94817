package exporters

import (
	"math"
	"reflect"
	"testing"
)

func TestParseOutcomes(t *testing.T) {
	got, err := parseOutcomes(" HD1 = 0.31, HD1@3=−1.2e1,")
	if want := map[string]float64{"HD1": 0.31, "HD1@3": -12}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, bad := range []string{"HD1", "HD1=nan", "HD1=0,31", "HD1=1,HD1=2"} {
		if got, err := parseOutcomes(bad); err == nil {
			t.Errorf("%q gave %v", bad, got)
		}
	}
}

func FuzzParseOutcomes(f *testing.F) {
	f.Add("HD1=0.31,HD2=-1.2")
	f.Add("=1e999,,")
	f.Fuzz(func(t *testing.T, list string) {
		outcomes, _ := parseOutcomes(list)
		for id, value := range outcomes {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				t.Errorf("%q is %v", id, value)
			}
		}
	})
}
