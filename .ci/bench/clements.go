// Clements times mesh.Decompose on a matrix from standard input, so that it gets the same one as the peers.
// The matrix comes as rows of little-endian complex128 values, and the answer is one JSON object.
package main

import (
	"encoding/binary"
	"flag"
	"fmt"
	"log"
	"math/cmplx"
	"os"
	"runtime"
	"time"

	"benchgen/optics/mesh"
)

func main() {
	n, calls := flag.Int("modes", 0, "rows of the matrix"), flag.Int("calls", 1, "decompositions to average over")
	check := flag.Bool("check", false, "also multiply the mesh out")
	flag.Parse()
	runtime.GOMAXPROCS(1)
	u := make([][]complex128, *n)
	for i := range u {
		u[i] = make([]complex128, *n)
		if err := binary.Read(os.Stdin, binary.LittleEndian, u[i]); err != nil {
			log.Fatal(err)
		}
	}
	var before, after runtime.MemStats
	var m *mesh.Mesh
	runtime.ReadMemStats(&before)
	start := time.Now()
	for range *calls {
		var err error
		if m, err = mesh.Decompose(u, mesh.Clements); err != nil {
			log.Fatal(err)
		}
	}
	seconds := time.Since(start).Seconds() / float64(*calls)
	runtime.ReadMemStats(&after)
	worst := 0.0
	if *check {
		for i, row := range m.Matrix() {
			for j, z := range row {
				worst = max(worst, cmplx.Abs(z-u[i][j]))
			}
		}
	}
	fmt.Printf(`{"seconds": %g, "bytes": %d, "error": %g}`, seconds, (after.TotalAlloc-before.TotalAlloc)/uint64(*calls), worst)
}
