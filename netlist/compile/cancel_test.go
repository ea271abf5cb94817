package compile_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"benchgen/netlist/compile"
)

func TestACancelledBuildEndsInItsStageWithTheContextsError(t *testing.T) {
	for _, scheme := range []string{"feedforward", "auto"} {
		ctx, cancel := context.WithCancel(t.Context())
		var steps []string
		bench, err := compile.BuildWith(compile.Spec{Gate: "x1*x2*x3", Scheme: scheme}, compile.BuildOptions{Context: ctx, Progress: func(step string) {
			steps = append(steps, step)
			cancel()
		}})
		cancel()
		if bench != nil || !errors.Is(err, context.Canceled) || slices.Contains(steps, "verifying") {
			t.Errorf("with the scheme %s it went through %q, and gave the error %v", scheme, steps, err)
		}
	}
}
