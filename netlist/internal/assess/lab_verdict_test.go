package assess

import (
	"strings"
	"testing"

	"benchgen/netlist/results"
)

func TestABenchAsBuiltLeadsOnlyClearlyAndAtEqualStrength(t *testing.T) {
	bench := func(noise, share, fidelity float64) *results.Performance {
		return &results.Performance{InputNoise: results.Estimate{Value: noise, SE: 0.005},
			GateShare: &results.Estimate{Value: share, SE: 0.001}, Fidelity: &results.Estimate{Value: fidelity, SE: 0.001}}
	}
	limit := bench(0.7, 0.95, 0.88)
	for _, c := range []struct {
		built             *results.Performance
		byFidelity, leads bool
		says              string
	}{
		{bench(0.65, 0.95, 0.8), false, true, "beats the Gaussian limit: its noise is 0.650"},
		{bench(0.695, 0.95, 0.8), false, false, "cannot be told"},
		{bench(0.83, 0.95, 0.9), false, false, "no advantage"},
		{bench(0.65, 0.8, 0.9), false, false, "delivers less of the gate"},
		{bench(0.83, 0.3, 0.9), true, true, "its fidelity is 0.9"},
	} {
		if leads, sentence := standing(c.built, limit, c.byFidelity); leads != c.leads || !strings.Contains(sentence, c.says) {
			t.Errorf("it leads: %v. %s Want %v and %q", leads, sentence, c.leads, c.says)
		}
	}
}
