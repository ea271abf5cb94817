package results

import (
	"fmt"
	"strings"
	"testing"
)

func TestAMissingNoiseIsExplained(t *testing.T) {
	c := Comparison{Strategies: make([]StrategyCount, 1)}
	c.Strategies[0].Modes, c.Strategies[0].Cost = new(18), &Cost{States: "assumed"}
	if row := fmt.Sprint(c.costTable().Rows); !strings.Contains(row, "no noise can be predicted") {
		t.Error(row)
	}
}
