package locks

import "benchgen/internal/result"

// dealChannels numbers the locks' channels, as nearly in their order as a board of two channels allows:
// it can follow the gate's window with only one set point, so no two locks at a level share one.
func dealChannels(locks []result.Lock, perBoard int) {
	if perBoard != 2 {
		for i := range locks {
			locks[i].Channel = i + 1
		}
		return
	}
	var levels, nulls []int
	for i := range locks {
		if locks[i].AtLevel() {
			levels = append(levels, i)
		} else {
			nulls = append(nulls, i)
		}
	}
	boards := max(len(levels), (len(locks)+1)/2)
	for board := range boards {
		var pair []int
		// A lock at a level goes here if it is among the next two, or if the boards after this one are too few.
		if len(levels) > 0 && (len(nulls) < 2 || levels[0] < nulls[1] || len(levels) >= boards-board) {
			pair, levels = append(pair, levels[0]), levels[1:]
		}
		for len(pair) < perBoard && len(nulls) > 0 {
			pair, nulls = append(pair, nulls[0]), nulls[1:]
		}
		if len(pair) == perBoard && pair[0] > pair[1] {
			pair[0], pair[1] = pair[1], pair[0]
		}
		for port, i := range pair {
			locks[i].Channel = perBoard*board + port + 1
		}
	}
}
