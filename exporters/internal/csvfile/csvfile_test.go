package csvfile

import (
	"encoding/csv"
	"math"
	"reflect"
	"strings"
	"testing"

	"benchgen/internal/result"
)

func TestCellsReadBack(t *testing.T) {
	data := Encode(result.Table{
		Columns: []result.Column{{Name: "Name"}, {Name: "Loss", Unit: "dB"}},
		Rows: [][]any{
			{"1\" mirror, flat\nsecond line", -0.1}, {"=1+1", 3}, {" @SUM(A1)", math.NaN()}, {"-x1^3", nil}, {"short"}, {"+", math.Copysign(0, -1)},
		},
	})
	got, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	want := [][]string{
		{"Name", "Loss (dB)"}, {"1\" mirror, flat\nsecond line", "-0.1"}, {"'=1+1", "3"}, {"' @SUM(A1)", ""}, {"'-x1^3", ""}, {"short", ""}, {"'+", "0"},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%q, %v", got, err)
	}
}

func TestOnlyTextBeyondASCIIBringsAMark(t *testing.T) {
	if got := string(Encode(result.Table{Columns: result.Named("µm")})); got != "\ufeffµm\n" {
		t.Errorf("%q", got)
	}
}
