// Package benchtest builds benches cheaply, for tests that do not judge their predicted figures.
package benchtest

import (
	"os"
	"testing"

	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// Main is a TestMain under which every build takes fewer shots, and has no Gaussian limit.
func Main(m *testing.M) {
	for _, variable := range []string{limits.QuickVariable, limits.UnopposedVariable} {
		if err := os.Setenv(variable, "1"); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// Opposed gives the builds of a test that reads a verdict their Gaussian limit.
func Opposed(t testing.TB) {
	t.Helper()
	t.Setenv(limits.UnopposedVariable, "")
}

// Alone builds a bench without designing its opponents, such as the Gaussian limit. It cannot be written to a folder.
func Alone(t testing.TB, spec compile.Spec) *result.Bench {
	t.Helper()
	job, err := spec.Job()
	if err != nil {
		t.Fatal(err)
	}
	job.WithLimit, job.Figures.OwnFiguresOnly = false, true
	build := job.Start()
	if err := build.Through("summarise"); err != nil {
		t.Fatal(err)
	}
	return build.Record
}

// AsAUserWould builds a bench in full, for a picture in the manual.
func AsAUserWould(t testing.TB, spec compile.Spec) *result.Bench {
	t.Helper()
	t.Setenv(limits.QuickVariable, "")
	Opposed(t)
	bench, err := compile.Build(spec)
	if err != nil {
		t.Fatal(err)
	}
	return result.Of(bench)
}
