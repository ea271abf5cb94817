package compile

import (
	"log"
	"os"
	"testing"

	"benchgen/internal/limits"
)

// TestMain spares the search for the Gaussian limit, which is most of a build's time.
func TestMain(m *testing.M) {
	if err := os.Setenv(limits.UnopposedVariable, "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

// opposed gives a test that reads a verdict the Gaussian limit, as a user's build has it.
func opposed(t testing.TB) {
	t.Helper()
	t.Setenv(limits.UnopposedVariable, "")
}
