package jsondoc

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"testing"

	"benchgen/internal/diag"
	"benchgen/netlist/results"
)

func requireJSON(t *testing.T, value any, want string) {
	t.Helper()
	if got, err := json.Marshal(value); err != nil || string(got) != want {
		t.Errorf("got %s, %v\nwant %s", got, err, want)
	}
}

func TestObjectKeepsOrderAndLastValues(t *testing.T) {
	o := new(Object).Set("z", math.NaN()).Spread(struct{ B, A []int }{}).Set("B", List[int](nil))
	requireJSON(t, o, `{"z":null,"B":[],"A":null}`)
}

func TestTablesBecomeRecords(t *testing.T) {
	loss := results.Column{Name: "Loss", Unit: "dB"}
	requireJSON(t, Tables(
		results.Table{Title: "Loss, by path", Columns: []results.Column{loss, loss}, Rows: [][]any{{1.5, math.Inf(1)}, {2}}},
		results.Table{ID: "loss_by_path", Title: "Renamed"},
	), `{"loss_by_path":{"title":"Loss, by path","note":"","columns":[{"key":"Loss (dB)","name":"Loss","unit":"dB"},{"key":"Loss (dB) 2","name":"Loss","unit":"dB"}],`+
		`"rows":[[1.5,null],[2,null]]},"loss_by_path_2":{"title":"Renamed","note":"","columns":[],"rows":[]}}`)
}

func TestEachFaultIsADiagnostic(t *testing.T) {
	placed := &diag.Error{File: "a.toml", Line: 3, Column: 7, Cause: "bad", Remedy: "mend it"}
	err := fmt.Errorf("%w\nNothing was changed", errors.Join(placed, fmt.Errorf("--vary: %w", errors.New("no key"))))
	requireJSON(t, Diagnostics(err, "see --help"), `[{"file":"a.toml","line":3,"column":7,"cause":"bad","remedy":"mend it"},`+
		`{"file":null,"line":null,"column":null,"cause":"--vary: no key","remedy":"see --help"}]`)
}
