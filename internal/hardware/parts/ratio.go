package parts

import (
	"math"
	"regexp"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/units"
	"benchgen/netlist"
)

// EvenRatio is that of a 50:50 splitter. A ratio is held as R / (R + T), which is sin² of the splitter's angle.
const EvenRatio = 0.5

// nominalPickOff is the share of the modulated beam that the catalogue's displacement splitter lets in.
const nominalPickOff = 0.01

// SplitterRoles part a beam, so that their reflectivity and transmission are a ratio and no loss.
var SplitterRoles = []Role{Beamsplitter, Coupler, DisplacementSplitter}

// Splits reports whether a splitter can have this ratio.
func Splits(ratio float64) bool { return ratio >= KeyInfo[Ratio].least && ratio <= KeyInfo[Ratio].Most }

// RoundRatio keeps so few decimals that both sides are written exactly.
func RoundRatio(ratio float64) float64 { return math.Round(ratio*1e8) / 1e8 }

// RatioText writes R:T in per cent.
func RatioText(ratio float64) string {
	side := func(share float64) string { return units.Format(math.Round(share*1e8) / 1e6) }
	return side(ratio) + ":" + side(1-ratio)
}

// How ratios are written.
var (
	RatioOrder = regexp.MustCompile(`(?i)\(?\b([RT])\s*[:/]\s*[RT]\b\)?\s*=?`)
	ratioSides = regexp.MustCompile(`^([\d.,]+)\s*%?\s*[:/]\s*([\d.,]+)\s*%?$`)
)

// parseRatio reads "48:52", "48/52" or "52:48 (T:R)".
func parseRatio(text string) (Figure, error) {
	order := RatioOrder.FindStringSubmatch(text)
	if sides := ratioSides.FindStringSubmatch(strings.TrimSpace(RatioOrder.ReplaceAllString(text, ""))); sides != nil {
		r, isR := textio.Number(strings.Replace(sides[1], ",", ".", 1), false)
		t, isT := textio.Number(strings.Replace(sides[2], ",", ".", 1), false)
		if order != nil && strings.EqualFold(order[1], "T") {
			r, t = t, r
		}
		if ratio := RoundRatio(r / (r + t)); isR && isT && Splits(ratio) {
			return Figure{Value: ratio}, nil
		}
	}
	return Figure{}, diag.New("%s is not a splitting ratio", textio.Quote(text)).
		Fix(`write R:T like "48:52", as text so that no spreadsheet takes it for a time; or state the reflectivity`)
}

// Balance is 4RT, the depth to which two beams can interfere through splitters of this ratio. It is the efficiency
// that it leaves a homodyne, and the most that a Mach-Zehnder of two such couplers can cross over.
func Balance(ratio float64) float64 { return 4 * ratio * (1 - ratio) }

// RatioOf is the ratio of a role's splitter, which for an assembly is that of its couplers. It is even where
// none is stated, and on an ideal bench.
func (c *Catalogue) RatioOf(role Role) float64 {
	switch {
	case c.Chosen.Ideal:
		return EvenRatio
	case role == VBS || role == Homodyne:
		return c.Part(role).ValueOr(Ratio, c.RatioOf(Coupler))
	}
	return c.Part(role).ValueOr(Ratio, EvenRatio)
}

// MeasuredRatio is the ratio that the lab has measured on one component, unless the bench is ideal.
func (c *Catalogue) MeasuredRatio(component *netlist.Component) (ratio float64, measured bool) {
	f, measured := c.measuredOn(component)[Ratio]
	return f.Value, measured && !c.Chosen.Ideal
}

// MeasuredRatios lists those of the fixed splitters by id.
func (c *Catalogue) MeasuredRatios() map[string]float64 {
	ratios := map[string]float64{}
	for id := range c.ByComponent {
		if ratio, ok := c.MeasuredRatio(&netlist.Component{ID: id}); ok && RoleOfID(id) == Beamsplitter {
			ratios[id] = ratio
		}
	}
	return ratios
}

// pickOff is the displacement that the lab's splitter gives, over that of the catalogue's.
// A displacement per volt that the lab states was measured with its own splitter.
func (c *Catalogue) pickOff() float64 {
	ratio, stated := c.Part(DisplacementSplitter).Figures[Ratio]
	if !stated || c.Part(Displacement).Figures[PerVolt].Grade == Lab {
		return 1
	}
	return math.Sqrt(units.Round(min(ratio.Value, 1-ratio.Value)) / nominalPickOff)
}

// setRatio gives a component what follows from its splitters' ratio. A fixed splitter keeps its designed angle,
// which the controller counts on, and notes how far the real one lies from it.
func (h *Hardware) setRatio(c *netlist.Component) {
	const sameRatio = 1e-9
	ratio, measured := h.Catalogue.MeasuredRatio(c)
	switch role := RoleOf(c.Kind); role {
	case VBS, Homodyne:
		if measured {
			c.Efficiency = min(1, units.Round(h.Devices[c.Kind].Efficiency*Balance(ratio)/Balance(h.Catalogue.RatioOf(role))))
		}
	case Beamsplitter:
		sin, cos := math.Sincos(c.Theta)
		if !measured && math.Abs(sin*sin-EvenRatio) < sameRatio {
			ratio, measured = h.Catalogue.RatioOf(role), true
		}
		c.ThetaError = 0
		if measured && math.Abs(sin*sin-ratio) > sameRatio {
			built := math.Atan2(math.Copysign(math.Sqrt(ratio), sin), math.Copysign(math.Sqrt(1-ratio), cos))
			c.ThetaError = math.Remainder(built-c.Theta, 2*math.Pi)
		}
	}
}

// RoleOfID is the role whose figures a component has, which the letters of its id tell. It is "" for an unknown id.
func RoleOfID(id string) Role {
	for _, info := range components.All() {
		if prefix := strings.TrimRight(id, "0123456789"); prefix == info.Prefix && prefix != id {
			return RoleOf(info.Kind)
		}
	}
	return ""
}

// BalanceIn is the factor of a variable splitter's efficiency that stands for its leak. It is 1 where the efficiency is given as a whole.
func (c *Catalogue) BalanceIn(splitter *netlist.Component) float64 {
	if _, whole := c.MeasuredOn(splitter.ID)[Efficiency]; whole && !c.Ideal() || c.Part(VBS).Has(Efficiency) {
		return 1
	}
	ratio, own := c.MeasuredRatio(splitter)
	if !own {
		ratio = c.RatioOf(VBS)
	}
	return Balance(ratio)
}
