package result

import (
	"slices"

	"benchgen/netlist/results"
)

// Public returns the figures that library users are promised, in a copy of their own. Nil gives nil.
func (b *Budget) Public() *results.Loss {
	if b == nil {
		return nil
	}
	loss := &results.Loss{TypicalDB: b.Typical.DB(), WorstDB: b.Worst.DB()}
	for _, p := range b.Paths {
		loss.Paths = append(loss.Paths, results.PathLoss{
			Source: p.Source, Port: p.Port, From: p.From, To: p.To, BestDB: p.Best.DB(), TypicalDB: p.Typical.DB(), WorstDB: p.Worst.DB(),
		})
	}
	for _, c := range b.Components {
		loss.Devices = append(loss.Devices, results.DeviceLoss{ID: c.ID, Kind: c.Kind, Passes: c.Passes, LossDB: c.Loss.DB(), SharePercent: c.SharePercent})
	}
	return loss
}

// Public is as for a Budget.
func (b *BOM) Public() *results.BOM {
	if b == nil {
		return nil
	}
	bom := &results.BOM{Totals: map[string]float64{}, Unpriced: b.Unpriced}
	for _, total := range b.Totals {
		bom.Totals[total.Currency] = total.Amount
	}
	for _, l := range b.Lines {
		if l.Free {
			continue
		}
		line := results.OrderLine{
			Name: l.Name, Vendor: l.Vendor, Number: l.Number, Rating: l.Requirement(), Custom: l.Custom,
			Code: l.Code, MadeToOrder: l.MadeToOrder, LongLead: l.LongLead(),
			Unit: l.Unit, Quantity: l.Qty, Packs: l.Packs, Components: slices.Clone(l.Designators),
		}
		if l.Priced {
			line.Price, line.Currency = new(l.Price), l.Currency
		}
		phases := l.PhasePacks()
		line.PhasePacks = phases[:]
		bom.Lines = append(bom.Lines, line)
	}
	return bom
}

// Public is as for a Budget.
func (l *Layout) Public() *results.Layout {
	if l == nil {
		return nil
	}
	layout := &results.Layout{Tables: l.TableCount, TableLengthMM: l.Board.LengthMM, TableWidthMM: l.Board.WidthMM, GridMM: l.Board.PitchMM}
	for _, p := range l.Parts {
		centre, size := p.Footprint.Center(), p.Footprint.Size()
		layout.Parts = append(layout.Parts, results.PlacedPart{
			Label: p.Label, Kind: string(p.Kind), Component: p.Component, Table: p.Table,
			XMM: centre.X, YMM: centre.Y, LengthMM: size.X, WidthMM: size.Y, AngleDeg: p.AngleDeg, FocalMM: p.FocalMM,
		})
	}
	for _, b := range l.Beams {
		beam := results.Beam{Kind: string(b.Kind), From: b.From, To: b.To, Via: slices.Clone(b.Via), PowerMW: b.PowerMW}
		for _, s := range b.Stretches {
			if s.Overlap > 0 && (beam.Overlap == 0 || s.Overlap < beam.Overlap) {
				beam.Overlap = s.Overlap
			}
		}
		for _, leg := range b.Legs {
			beam.LengthMM += leg.LengthMM
		}
		layout.Beams = append(layout.Beams, beam)
	}
	return layout
}
