package builtdir

import (
	"path/filepath"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/hardware/station"
	"benchgen/internal/result"
)

// Station is a folder's bench as the procedure sees it. It comes from the stored design and the parts, and from no measurement.
func Station(dir string, b *result.Bench) (*station.Bench, error) {
	if b.Calibration.Held() == nil {
		return nil, diag.New("the folder has no stored results, as an earlier benchgen wrote it").At(dir, 0).Fix("build the bench again, which keeps all measurements")
	}
	catalogue, err := partsfile.Load(parts.Choice{File: filepath.Join(dir, "parts.toml")})
	if err != nil {
		return nil, err
	}
	bench, err := station.New(station.Design{Physical: b.Netlist, Unrolled: b.Unrolled, Nominal: b.Calibration.Held(),
		Held: b.Calibration.HeldByLock(), Hardware: catalogue.Hardware()})
	return bench, diag.Place(err, dir, 0)
}
