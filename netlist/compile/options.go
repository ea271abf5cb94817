package compile

import (
	"cmp"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/layout"
)

// options reads a settled spec's quantities, and its parts.
func (s *Spec) options() (opt design.Options, figures assess.Options, err error) {
	figures.Seed, figures.Photons = s.Seed, s.Photons
	opt = design.Options{
		Ideal: s.Ideal, Restore: s.Restore, AncillaStrength: s.AncillaStrength, Tap: s.Tap,
		Synth:       synth.Options{Scheme: s.Scheme, Strategy: s.Strategy, MaxBlock: s.MaxBlock, Postselect: s.Sign == postselect, FixedReadout: s.Readout == fixedReadout},
		Selection:   design.Selection{Accept: s.Accept, Photons: s.Photons},
		Feedforward: cmp.Or(design.Feedforward(s.Feedforward), design.Unbiased),
		// On a loop bench the pulses meet the loops in that order.
		Givens: s.Coupling == givens || s.timeDomain(),
	}
	if figures.Spares, err = s.sparesShare(); err != nil {
		return opt, figures, err
	}
	if figures.Limits.LossDB, figures.Limits.Cost, err = s.ruleLimits(); err != nil {
		return opt, figures, err
	}
	if opt.Hardware, err = s.hardware(s.Ideal); err != nil {
		return opt, figures, err
	}
	if err = s.addQuotes(opt.Hardware.Catalogue); err != nil {
		return opt, figures, err
	}
	if figures.Rates, err = s.exchangeRates(); err != nil {
		return opt, figures, err
	}
	if opt.Loop, err = s.loop(); err != nil {
		return opt, figures, err
	}
	if opt.Loop != nil {
		opt.Hardware = opt.Hardware.Within(opt.Loop.BinNS)
	}
	opt.Board, err = s.board()
	return opt, figures, err
}

func (s *Spec) exchangeRates() (parts.Rates, error) {
	key := "exchange_rates"
	if len(s.ExchangeRates) == 0 {
		key = "rates"
	}
	rates, err := partsfile.ParseRates(slices.Concat(s.Rates, s.ExchangeRates))
	return rates, s.place(err, "", key)
}

func (s *Spec) hardware(ideal bool) (*parts.Hardware, error) {
	catalogue, err := partsfile.Load(parts.Choice{Preset: string(s.Preset), Medium: s.DelayMedium, File: s.Parts, Ideal: ideal})
	if err == nil {
		err = partsfile.Set(catalogue, s.settings)
	}
	if err != nil {
		return nil, err
	}
	return catalogue.Hardware(), nil
}

// addQuotes takes in the spec's quotes, and those in the folder of the last build.
func (s *Spec) addQuotes(catalogue *parts.Catalogue) error {
	var kept, workbook string
	if info, err := os.Stat(s.folder); err == nil && info.IsDir() {
		kept, workbook = filepath.Join(s.folder, quotesFile), filepath.Join(s.folder, workbookFile)
	}
	return partsfile.AddQuotes(catalogue, kept, workbook, workbook != "" && builtdir.Edited(s.folder, workbookFile), s.Quotes)
}

// loop is nil for a spatial bench.
func (s *Spec) loop() (l *design.Loop, err error) {
	if !s.timeDomain() {
		return nil, nil
	}
	l = &design.Loop{Nested: s.Arch == nested}
	bin := string(s.Loop.Bin)
	if strings.TrimSpace(bin) == "" {
		if s.Ideal {
			l.Lossy, err = s.hardware(false)
		}
		return l, err
	}
	l.BinNS, err = units.Parse(bin, "ns")
	if err == nil && l.BinNS <= 0 {
		err = diag.New("a bin cannot last %s", bin).Fix(`give a time such as "100 ns", or leave the bin out`)
	}
	return l, s.place(err, bin, "loop", "bin")
}

// board reads the spec's table.
func (s *Spec) board() (result.Breadboard, error) {
	board, table := layout.DefaultBoard, s.Table
	for _, field := range []struct {
		key  string
		text Quantity
		mm   *float64
	}{
		{"width", table.Width, &board.WidthMM}, {"length", table.Length, &board.LengthMM}, {"grid", table.Grid, &board.PitchMM},
		{"margin", table.Margin, &board.MarginMM},
	} {
		text := string(field.text)
		if strings.TrimSpace(text) == "" {
			continue
		}
		mm, err := units.Parse(text, "mm")
		*field.mm = math.Round(mm*1000) / 1000
		if err == nil {
			err = layout.CheckBoard(board)
		}
		if err != nil {
			return board, s.place(err, text, "table", field.key)
		}
	}
	// Tables join at their short ends, whichever side the user calls the length.
	board.LengthMM, board.WidthMM = max(board.LengthMM, board.WidthMM), min(board.LengthMM, board.WidthMM)
	var err error
	if board.Earlier, err = s.earlier(board); err != nil {
		return board, err
	}
	if board.Earlier != nil && strings.TrimSpace(string(table.Margin)) == "" {
		board.MarginMM = board.Earlier.MarginMM
	}
	return s.withSite(board)
}

func (s *Spec) sparesShare() (float64, error) {
	const usual, mostPercent = 0.1, 1000
	text := string(s.Spares)
	switch text {
	case "":
		return usual, nil
	case "0":
		return 0, nil
	}
	percent, err := units.Parse(text, "%")
	if err != nil || percent < 0 || percent > mostPercent {
		return 0, s.place(diag.New("spares is %q", text).Fix(`give a share from 0 to %d %% with its sign, such as "10 %%"`, mostPercent), text, "spares")
	}
	return units.Round(percent / 100), nil
}

// ruleLimits returns nil for a limit that is not set.
func (s *Spec) ruleLimits() (lossDB *float64, cost *parts.Money, err error) {
	if text := string(s.Limits.Loss); text != "" {
		left, err := units.Loss(text)
		if err != nil {
			return nil, nil, s.place(err, text, "limits", "loss")
		}
		lossDB = new(units.ToDB(left))
	}
	if text := string(s.Limits.Cost); text != "" {
		money, err := partsfile.ParseMoney(text)
		if err != nil {
			return nil, nil, s.place(err, text, "limits", "cost")
		}
		cost = &money
	}
	return lossDB, cost, nil
}
