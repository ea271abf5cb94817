package drive

import (
	"math"
	"strings"
)

// A displacement's modulator is a Mach-Zehnder. Its bias port holds it at a null, and the field that it then passes is
// sin(pi v / (2 HalfPeriod)) of the most that it can, for v volts from the null at its signal port.

// BiasSuffix makes dx or dp the quantity of its modulator's bias port. The setting is the phase between the
// arms, which is 0 at the null and is always held there.
const BiasSuffix = "_bias"

// IsDisplacement reports whether the setting is a displacement in quadrature units.
func (e *Entry) IsDisplacement() bool { return e.Quantity == "dx" || e.Quantity == "dp" }

// IsBias reports whether the entry is that of a modulator's bias port.
func (e *Entry) IsBias() bool { return strings.HasSuffix(e.Quantity, BiasSuffix) }

// IgnoresSine reports whether a displacement is taken to be linear, as all were in earlier files.
func (e *Entry) IgnoresSine() bool { return e.IsDisplacement() && e.Law == Linear && e.Drivable() }

// LinearWarning says what is wrong with such an entry.
const LinearWarning = "taken to be linear, but a Mach-Zehnder's response is a sine, so large displacements fall short: " +
	"by 10 % at half of its Vπ, and by 31 % at 5 V of 5.5 V"

// Peak is the greatest displacement that the sine gives, at one HalfPeriod from Zero. It is 0 for other laws.
func (e *Entry) Peak() float64 {
	if e.Law != Sine {
		return 0
	}
	return e.Gain * e.HalfPeriod * 2 / math.Pi
}

// bent is the setting that comes of one that the slope at Zero would give.
func (e *Entry) bent(straight float64) float64 {
	if peak := e.Peak(); peak > 0 {
		return peak * math.Sin(straight/peak)
	}
	return straight
}

// straightened is the inverse of bent, between the two peaks.
func (e *Entry) straightened(setting float64) float64 {
	if peak := e.Peak(); peak > 0 {
		return peak * math.Asin(max(-1, min(1, setting/peak)))
	}
	return setting
}
