package workbench

import (
	"testing"

	"benchgen/internal/benchtest"
)

func TestMain(m *testing.M) { benchtest.Main(m) }
