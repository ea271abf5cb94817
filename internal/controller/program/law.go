package program

import (
	"slices"

	"benchgen/internal/controller/tape"
	"benchgen/internal/limits"
	"benchgen/optics/poly"
)

// Law acts on outcomes as they are read: it gives settings as polynomials of them, and may discard the shot.
type Law struct {
	Stage    int   `toml:"stage"` // it acts once the outcomes of this stage are in
	Outcomes []int `toml:"outcomes,omitzero"`
	// Shares, if given, holds the share of an input's power that each outcome reads; the rest is vacuum.
	// The formulas then allow for that noise, so that their mean is their value for the input alone.
	Shares   []float64 `toml:"shares,omitempty"`
	Formulas []Formula `toml:"formula,omitempty"`
	// Window, if not 0, keeps only the shots in which no outcome, times its gain, is further from 0 than this.
	Window float64 `toml:"window,omitzero"`
}

// Formula is one setting, as a polynomial in the outcomes of its law.
type Formula struct {
	Setting int       `toml:"setting"`
	Terms   poly.Poly `toml:"terms"`
}

// Settings lists the settings that the law gives.
func (l *Law) Settings() []int {
	settings := make([]int, len(l.Formulas))
	for i, f := range l.Formulas {
		settings[i] = f.Setting
	}
	return settings
}

// Trace writes a law as a tape, whose sigma is the law's outcomes times their gains. It returns the place of each formula too.
func (p *Program) Trace(l *Law) (tape.Tape, []tape.Ref) {
	b := tape.NewBuilder()
	variances := p.vacuumIn(l)
	values := make([]tape.Ref, len(l.Formulas))
	for i, f := range l.Formulas {
		for _, term := range f.Terms {
			product := tape.One
			for k, power := range term.Powers {
				product = b.Mul(product, unbiasedPower(b, b.Sigma(k), power, variances[k]))
			}
			values[i] = b.Add(values[i], b.Scale(term.Coeff, product))
		}
	}
	for k := 0; l.Window != 0 && k < len(l.Outcomes); k++ {
		b.Require(b.Add(b.Const(l.Window*l.Window), b.Scale(-1, b.Power(b.Sigma(k), 2))))
	}
	pruned, moved := b.Tape().Prune(values)
	for i, r := range values {
		values[i] = moved[r]
	}
	return pruned, values
}

// Watches reports whether no law and no unit uses an outcome.
func (p *Program) Watches(outcome int) bool {
	for _, u := range p.Units {
		for k := range len(u.Stages) + 1 {
			if slices.Contains(u.OutcomesOf(k), outcome) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(p.Laws, func(l Law) bool { return slices.Contains(l.Outcomes, outcome) })
}

// vacuumIn is the variance of the vacuum in each of a law's outcomes. The gain that undoes loss amplifies it.
func (p *Program) vacuumIn(l *Law) []float64 {
	variances := make([]float64, len(l.Outcomes))
	for k, share := range l.Shares {
		gain := p.Outcomes[l.Outcomes[k]].Gain
		variances[k] = (gain*gain - share) / 2
	}
	return variances
}

// unbiasedPower is the Hermite polynomial whose mean is u^power, where y is u plus Gaussian noise of this variance.
func unbiasedPower(b *tape.Builder, y tape.Ref, power int, variance float64) tape.Ref {
	before, now := tape.Zero, tape.One
	for k := range power {
		before, now = now, b.Add(b.Mul(y, now), b.Scale(-float64(k)*variance, before))
	}
	return now
}

func (p *Program) lawFits(l *Law) bool {
	readInTime := func(i int) bool { return within(len(p.Outcomes), i) && p.Outcomes[i].Stage <= l.Stage }
	fits := within(p.Stages(), l.Stage-1) && l.Window >= 0 && (len(l.Shares) == 0 || len(l.Shares) == len(l.Outcomes))
	for _, i := range l.Outcomes {
		fits = fits && readInTime(i)
	}
	misshapen := func(t poly.Term) bool {
		return len(t.Powers) != len(l.Outcomes) || !within(limits.Order+1, t.Powers...)
	}
	for _, f := range l.Formulas {
		fits = fits && within(len(p.Settings), f.Setting) && p.Settings[f.Setting].AfterStage == l.Stage && !slices.ContainsFunc(f.Terms, misshapen)
	}
	return fits
}
