//go:build !purego

package mesh

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// rotate is rotatePlain, on vector registers where the processor has them.
func rotate(entries []complex128, v view, rotations []rotation) {
	if !hasVectors || len(rotations) == 0 {
		rotatePlain(entries, v, rotations)
		return
	}
	// Lanes and steps run the same way through memory, so these two corners bound all that the kernel touches.
	first, _ := &entries[v.origin], entries[v.from(lanes-1, len(rotations)).origin]
	rotateAVX2(first, v.lane, v.step, &rotations[0], len(rotations))
}

//go:noescape
func rotateAVX2(first *complex128, lane, step int, rotations *rotation, count int)
