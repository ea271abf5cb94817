package mesh

// lanes is the number of rows or columns that the kernel rotates side by side.
const lanes = 8

// rotatePlain undoes rotation j on steps j and j+1 of the view's first lanes, for each j in turn.
func rotatePlain(entries []complex128, v view, rotations []rotation) {
	for j := range rotations {
		r, at := rotations[j], v.origin+j*v.step
		for range lanes {
			entries[at], entries[at+v.step] = r.undo(entries[at], entries[at+v.step])
			at += v.lane
		}
	}
}
