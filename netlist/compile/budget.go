package compile

import "benchgen/netlist/internal/budget"

func (b *build) budget() (err error) {
	r := b.bench
	if r.Budget, err = budget.Of(r.Flow(), r.Program.Settings, b.sample.Settings); err != nil {
		return err
	}
	r.Facts = append(r.Facts, r.Budget.Facts()...)
	return nil
}
