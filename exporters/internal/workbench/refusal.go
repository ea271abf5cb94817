package workbench

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

// refusal says why something that was asked for cannot work.
type refusal struct {
	Asked  string `json:"asked"`
	Cause  string `json:"cause"`
	Remedy string `json:"remedy"`
	// File and Line are the fault's place. Source is that line, or the value, with the fault at Column.
	File   string `json:"file"`
	Line   int    `json:"line"`
	Source string `json:"source"`
	Column int    `json:"column"`
	Edit   *edit  `json:"edit"`
	// Blamed are the parts that the cause names.
	Blamed []string `json:"blamed"`
	Offers []offer  `json:"offers"`
}

// offer is the refused edit once more, at a price that the user may be willing to pay.
type offer struct {
	Text string `json:"text"`
	Edit edit   `json:"edit"`
}

var word = regexp.MustCompile(`[\w.]*\w`)

func refuse(asked string, err error) refusal {
	r := refusal{Asked: asked, Cause: err.Error()}
	if e, ok := errors.AsType[*diag.Error](err); ok {
		r.Cause, r.Remedy, r.File, r.Line, r.Source, r.Column = e.Cause, e.Remedy, e.File, e.Line, e.Source, e.Column
	}
	return r
}

func refuseEdit(e edit, from *draft, err error) refusal {
	r := refuse(e.String(), err)
	r.Edit, r.Cause = &e, strings.TrimSuffix(r.Cause, " (rule pin)")
	// The user has written no file but the circuit's.
	if r.File != from.spec.Circuit || e.Kind != setCircuit {
		r.File, r.Line = "", 0
	}
	_, byArrangement := errors.AsType[arrangementError](err)
	if !e.isMove() && !byArrangement {
		return r
	}
	r.Blamed = labelsIn(r.Cause, from.look.layout)
	if errors.Is(err, compile.ErrInTheWay) {
		again := e
		again.Displace = true
		r.Offers = append(r.Offers, offer{"Move what is in the way", again})
	}
	holds := func(label string) bool {
		return label != e.Part && isPinned(from.spec, label) && !slices.Contains(e.Unpin, label)
	}
	if i := slices.IndexFunc(r.Blamed, holds); i >= 0 && !e.Afresh {
		again := e
		again.Unpin, again.Displace = append(slices.Clone(e.Unpin), r.Blamed[i]), e.isMove()
		r.Offers = append(r.Offers, offer{fmt.Sprintf("Unpin %s and try again", r.Blamed[i]), again})
	}
	if byArrangement {
		again := e
		again.Afresh = true
		r.Offers = append(r.Offers, offer{"Try with a new layout", again})
	}
	return r
}

// labelsIn lists the parts that a text names.
func labelsIn(text string, l *results.Layout) (labels []string) {
	for _, name := range word.FindAllString(text, -1) {
		if !slices.Contains(labels, name) && slices.ContainsFunc(l.Parts, func(p results.PlacedPart) bool { return p.Label == name }) {
			labels = append(labels, name)
		}
	}
	return labels
}
