package calib

import (
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// Converter stands between a bench's controller and its devices. It may be used by many goroutines.
type Converter struct {
	entries     map[string]*drive.Entry // by the controller's keys, which on a loop bench name uses of a device
	calibration *Calibration
}

// Drive is what to apply to a device.
type Drive struct {
	Device string  // the physical one
	Value  float64 // at the device
	Unit   string  // V, or mA or mW for a heater or a pump
	// Code is offset binary over the entry's drive range, with Bits bits. Both are 0 where there is no DAC.
	Code int64
	Bits int
	// Nominal is set where the device has not been measured, and Leaks where a splitter's
	// extinction keeps it from the transmittance that was asked for.
	Nominal, Leaks bool
	// Stale says how the bench has changed since the device was calibrated, so that the drive may be wrong. It is empty if it has not.
	Stale string
	// Simulated is set where the calibration comes from a rehearsal, and suits no real device.
	Simulated bool
}

// Open reads the calibration.toml of a bench that was built or opened.
func Open(calibrationFile string, bench *compile.Bench) (*Converter, error) {
	b := result.Of(bench)
	c, err := builtdir.ReadCalibration(calibrationFile, b)
	if err != nil {
		return nil, err
	}
	converter, byKey := &Converter{map[string]*drive.Entry{}, &Calibration{result.Calibration{Calibration: c}}}, c.ByKey()
	for _, use := range drive.Uses(b.Flow()) {
		converter.entries[use.Component+"."+use.Quantity] = byKey[use.Key()]
		for _, quantity := range []string{drive.Reading, use.Quantity + drive.BiasSuffix} {
			if e := byKey[use.Device+"."+quantity]; e != nil {
				converter.entries[use.Component+"."+quantity] = e
			}
		}
	}
	return converter, nil
}

// Calibration is the one in use. Its findings say what is stale.
func (c *Converter) Calibration() *Calibration { return c.calibration }

// Stale is Drive.Stale for any key, such as HD1.reading.
func (c *Converter) Stale(key string) string {
	if e := c.entries[key]; e != nil {
		return e.Stale
	}
	return ""
}

// Drive converts a setting under a key such as VBS1.theta. One that is out of range is an error, and is never clipped.
// The setting 0 under a key such as DSP1.dp_bias gives the bias that holds that modulator at its null.
func (c *Converter) Drive(key string, setting float64) (Drive, error) {
	e, err := c.entry(key)
	if err != nil {
		return Drive{}, err
	}
	command, err := e.Command(setting)
	if err != nil {
		return Drive{}, err
	}
	return Drive{e.Device, command.Drive, e.Unit, command.Code, e.DACBits, e.Status == drive.Nominal, command.Leaks, e.Stale, e.Status == drive.Simulated}, nil
}

// Outcome converts a homodyne's reading in volts into the outcome that the controller takes.
func (c *Converter) Outcome(id string, volts float64) (float64, error) {
	e, err := c.entry(id + "." + drive.Reading)
	if err != nil {
		return 0, err
	}
	return e.Outcome(volts)
}

func (c *Converter) entry(key string) (*drive.Entry, error) {
	if e := c.entries[key]; e != nil {
		return e, nil
	}
	return nil, diag.New("the calibration has no entry for %.60q", key)
}
