package limits

import (
	"os"
	"testing"
)

// QuickVariable is set to 1 in the environment by tests that build benches, but do not judge their predicted figures.
// Most of a build goes into the shots behind those. With fewer, the same steps run, and each figure states its wider error.
const QuickVariable = "BENCHGEN_QUICK"

// UnopposedVariable is set to 1 by those that read no verdict either, which spares the search for the Gaussian limit.
const UnopposedVariable = "BENCHGEN_UNOPPOSED"

// checked is set by the linker in the command that the outside checks run. A user's command reads neither variable.
var checked string

func asked(variable string) bool {
	return (testing.Testing() || checked != "") && os.Getenv(variable) == "1"
}

// Quick reports whether a test or an outside check has set QuickVariable.
func Quick() bool { return asked(QuickVariable) }

// Unopposed reports whether one has set UnopposedVariable.
func Unopposed() bool { return asked(UnopposedVariable) }

// Effort is how many of a run's usual shots to take.
func Effort(shots int) int {
	const fewer = 16
	if Quick() {
		return shots / fewer
	}
	return shots
}
