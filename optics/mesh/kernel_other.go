//go:build !amd64 || purego

package mesh

func rotate(entries []complex128, v view, rotations []rotation) { rotatePlain(entries, v, rotations) }
