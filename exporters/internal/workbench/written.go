package workbench

import (
	"fmt"
	"strings"

	"benchgen/internal/result"
)

// Written is what a save has done to the rest of the folder.
type Written struct {
	Kept    []string // the copies of edited files
	Removed []string // the formats whose exports are gone
	// GainsReset is set where the controller's gains had been renewed for measured losses.
	GainsReset  bool
	Calibration *result.Calibration
}

// notes tell the user of all that needs their attention.
func (w Written) notes() (notes []string) {
	if len(w.Kept) > 0 {
		notes = append(notes, fmt.Sprintf("What you had edited by hand is also kept as %s.", strings.Join(w.Kept, ", ")))
	}
	if len(w.Removed) > 0 {
		notes = append(notes, fmt.Sprintf("The exports for the bench before are removed (%s). Run benchgen export again.", strings.Join(w.Removed, ", ")))
	}
	if w.GainsReset {
		notes = append(notes, "The controller has the design's gains again. benchgen calib update --gains renews them for the measured losses.")
	}
	if w.Calibration == nil || w.Calibration.AllNominal() {
		return notes
	}
	for _, fact := range w.Calibration.Facts() {
		notes = append(notes, fmt.Sprintf("%s: %s. Measure again what you move or realign.", fact.Name, fact.Value))
	}
	for _, f := range w.Calibration.Findings() {
		if f.Severity != result.Note {
			notes = append(notes, sentences(f))
		}
	}
	return notes
}
