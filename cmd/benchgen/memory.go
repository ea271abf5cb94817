package main

import (
	"os"
	"runtime/debug"
)

// gcPercent is how far the heap may grow between collections. A build keeps most of what it allocates,
// so Go's default of 100 marks the same data over and over.
const gcPercent = 300

func init() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
}
