package asbuilt

import (
	"cmp"
	"fmt"
	"math"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/units"
	"benchgen/netlist"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/results"
)

// The names of the figures that sweeps give.
const (
	squeezing  = "squeezing (dB)"
	clearance  = "clearance (dB)"
	extinction = "extinction (dB)"
	darkCounts = "dark counts"
)

func (b *Bench) readEntries() {
	var inMesh []*drive.Entry
	for _, e := range b.Calibration.Active() {
		dev := b.byID[e.Device]
		switch {
		case e.Status == drive.Nominal || dev == nil || dev.Kind != e.Kind:
		case e.IsStale():
			b.find(results.Warning, "as-built-stale", e.Device, "the calibration is stale and left out of the prediction: "+e.Stale,
				"measure again, or accept the entry as benchgen calib status says")
		case e.Quantity == drive.Pump:
			b.readSqueezer(dev, e)
		case e.Quantity == drive.Counts:
			b.readCounter(dev, e)
		case e.Quantity == drive.Reading:
			b.readDetector(dev, e)
		case e.Mesh != nil:
			b.readDrive(dev, e)
			inMesh = append(inMesh, e)
		case !dev.inSource() && !e.IsBias():
			b.readDrive(dev, e)
			if dev.Kind.Is(components.MachZehnder) {
				b.readExtinction(dev, e)
			}
		}
	}
	b.readMesh(inMesh)
}

func sourceOf(e *drive.Entry) string { return marked(cmp.Or(e.SourceNames(), typed), e.Status) }

// marked names the source of a figure, and says if that is a rehearsal.
func marked(source string, status drive.Status) string {
	if status == drive.Simulated {
		return source + " (simulated)"
	}
	return source
}

// readSqueezer finds the levels that leave a squeezer at the pump that its calibration asks for, or else at its best.
func (b *Bench) readSqueezer(dev *device, e *drive.Entry) {
	if !e.Drivable() {
		return
	}
	_, best := e.Reach()
	command, err := e.Command(min(dev.SqueezingDB, best))
	if err != nil {
		b.find(results.Warning, "as-built-reach", dev.ID, "the curve is left out, as it shows no squeezing", "sweep it again")
		return
	}
	if best < dev.SqueezingDB {
		b.find(results.Warning, "as-built-reach", dev.ID, "the measured curve does not reach the design's squeezing, and is taken at its best pump", "")
	}
	// The sweep's levels hold the loss of its detector, and the jitter of that one's lock. The bench brings its own of each.
	detection, detectionError, lock := 1.0, 0.0, 0.0
	if e.Warned(drive.NoDetectionWarning) {
		detection = max(e.Efficiency, b.homodyneEfficiency())
		detectionError = (1 - detection) / 2
		b.find(results.Note, "as-built-detection", dev.ID, "the sweep states no detection efficiency, so that of the bench's homodynes is taken out of its levels",
			"give efficiency in sweeps.toml, and enter the sweep again")
	}
	if e.Source != nil && !dev.inSource() {
		lock = b.lockJitter()
	}
	levels := func(deviation func() float64) (squeezingDB, antisqueezingDB float64) {
		const belowThreshold = 1.001
		s := e.Squeezer()
		s.Efficiency = max(0, min(1, (s.Efficiency+e.EfficiencyError*deviation())/(detection+detectionError*deviation())))
		s.PumpScale *= math.Exp(e.PumpScaleError / s.PumpScale * deviation())
		if s.Law == drive.OPO {
			s.PumpScale = max(s.PumpScale, belowThreshold*command.Drive)
		}
		s.Jitter = math.Sqrt(max(0, square(s.Jitter+e.JitterError*deviation())-lock*lock))
		return s.DB(command.Drive)
	}
	value, anti := levels(exactly)
	remark := fmt.Sprintf("at %.3g mW, with %.3g dB of anti-squeezing in place of %.3g", command.Drive, anti, dev.AntisqueezingDB)
	b.add(figure{device: dev, name: squeezing, designed: &dev.SqueezingDB, value: value, source: sourceOf(e), remark: remark, apply: func(d *draft, deviation func() float64) {
		low, high := levels(deviation)
		d.change(dev, func(c *netlist.Component) { c.SqueezingDB, c.AntisqueezingDB = low, high })
	}})
}

func (b *Bench) homodyneEfficiency() float64 {
	if b.Hardware != nil {
		return b.Hardware.Devices[components.Homodyne].Efficiency
	}
	for _, dev := range b.devices {
		if dev.Kind.Is(components.ReadsQuadrature) {
			return dev.Efficiency
		}
	}
	return 1
}

func (b *Bench) lockJitter() float64 {
	for _, f := range b.figures {
		if f.name == drive.Jitter {
			return f.value
		}
	}
	return b.Netlist.Electronics.PhaseJitter
}

func (b *Bench) readCounter(dev *device, e *drive.Entry) {
	if e.Gain <= 0 {
		return
	}
	b.add(figure{device: dev, name: drive.Efficiency, designed: new(dev.Ungated()), value: min(1, e.Gain), source: sourceOf(e), apply: func(d *draft, deviation func() float64) {
		d.scaleEfficiency(dev, e.Gain*math.Exp(e.GainError/e.Gain*deviation())/dev.Ungated())
	}})
	// A line through counts of a per cent often cannot see dark counts of one in a million.
	if math.Abs(e.Zero-dev.DarkCounts) < results.ToldApart*e.ZeroError || e.Zero < 0 {
		return
	}
	b.add(figure{device: dev, name: darkCounts, designed: &dev.DarkCounts, value: e.Zero, source: sourceOf(e), apply: func(d *draft, deviation func() float64) {
		counts := max(0, e.Zero+e.ZeroError*deviation())
		d.change(dev, func(c *netlist.Component) { c.DarkCounts = counts })
	}})
}

// darkEfficiency is the loss that stands for a detector's electronic noise. A clearance of 0 means none.
func darkEfficiency(clearanceDB float64) float64 {
	if clearanceDB <= 0 {
		return 1
	}
	return 1 - units.FromDB(clearanceDB)
}

func (b *Bench) readDetector(dev *device, e *drive.Entry) {
	if e.GainError > 0 && e.Gain > 0 {
		b.add(figure{device: dev, name: e.Quantity, silent: true, apply: func(d *draft, deviation func() float64) {
			factor := 1 + e.GainError/e.Gain*deviation()
			d.change(dev, func(c *netlist.Component) {
				for i := range d.Program.Outcomes {
					if d.Program.Outcomes[i].ID == c.ID {
						d.Program.Outcomes[i].Gain *= factor
					}
				}
			})
		}})
	}
	if e.ClearanceDB <= 0 || b.withinWhole(dev, "clearance") {
		return
	}
	designed := b.Netlist.Electronics.ClearanceDB
	f := figure{device: dev, name: clearance, value: e.ClearanceDB, source: sourceOf(e), apply: func(d *draft, deviation func() float64) {
		d.scaleEfficiency(dev, darkEfficiency(e.ClearanceDB*math.Exp(e.ClearanceError/e.ClearanceDB*deviation()))/darkEfficiency(designed))
	}}
	if designed > 0 {
		f.designed = &designed
	}
	b.add(f)
}

// readDrive takes in by how much a device may miss its settings, though they are corrected for its fit.
func (b *Bench) readDrive(dev *device, e *drive.Entry) {
	if !e.Drivable() {
		return
	}
	if e.Survey().Unreachable != nil {
		b.find(results.Warning, "as-built-reach", dev.ID, "the drive range does not reach every setting, and the prediction takes it that it does", "see benchgen calib status")
	}
	slope := math.Abs(e.Slope())
	// With hysteresis the zero lies midway between the branches.
	offset, stretch := slope*math.Hypot(e.ZeroError, e.Hysteresis/2), e.GainError/cmp.Or(e.Gain, 1)
	if e.IsAngle() {
		stretch = e.HalfPeriodError / e.HalfPeriod
	}
	b.add(figure{device: dev, name: e.Quantity, silent: true, apply: func(d *draft, deviation func() float64) {
		d.missBy(dev, e.Quantity, miss{offset * deviation(), stretch * deviation()})
	}})
}

// balance is the share of a splitter's light that the design keeps. It counts as lost what unbalanced couplers cannot cross over, which is the leak.
func (b *Bench) balance(dev *device) float64 {
	if b.Hardware == nil || b.has(dev, drive.Efficiency) {
		return 1
	}
	return b.Hardware.Catalogue.BalanceIn(dev.Component)
}

func (b *Bench) readExtinction(dev *device, e *drive.Entry) {
	untouched := e.Source == nil && b.Hardware != nil && e.BarExtinctionDB == e.CrossExtinctionDB && e.BarExtinctionDB == b.Hardware.Devices[dev.Kind].ExtinctionDB
	bar, greatest := e.Transmittances()
	cross := 1 - greatest
	if untouched || bar+cross == 0 {
		return
	}
	balance := b.balance(dev)
	value, bound := units.ToDB(max(bar, cross)), e.Warned(drive.LostNullWarning)
	if bound {
		b.find(results.Note, "as-built-null", dev.ID, "the sweep gives only a bound on the leak, which is taken to lie anywhere below it", "sweep finely around the null, in dBm")
	}
	var designed *float64
	if noise.Leak(b.Setup, b.ExtinctionDB) > 0 {
		designed = &b.ExtinctionDB
	}
	b.add(figure{device: dev, name: extinction, designed: designed, value: value, source: sourceOf(e), apply: func(d *draft, deviation func() float64) {
		amplitude := func(power float64) float64 {
			if bound { // evenly from none to all
				power *= (1 + math.Erf(deviation()/math.Sqrt2)) / 2
			}
			// A fringe of power does not show the leak's sign.
			if deviation() < 0 {
				return -math.Sqrt(power)
			}
			return math.Sqrt(power)
		}
		d.leak(dev, amplitude(bar), amplitude(cross))
		d.scaleEfficiency(dev, 1/balance)
	}})
}
