package netlist

import (
	"reflect"
	"strings"
	"testing"
)

const teleporter = `format = "benchgen-netlist"
version = 1
modes = 1
x_gain = 0.5
from_a_later_release = true

[[component]]
id = "DSP1"
kind = "displacement"
in = ["c"]
out = ["e"]
driven = ["dp"]
after_stage = 1

[[component]]
id = "IN1"
kind = "input"
mode = 1
out = ["a"]

[[component]]
id = "NG1"
kind = "ancilla"
out = ["b", "f"]
emit_ns = 2
tick = [0, 3]
terms = [{coeff = 1, powers = [1, 2]}]

[[component]]
id = "BS1"
kind = "beamsplitter"
in = ["a", "b"]
out = ["c", "d"]
theta = 0.1
efficiency = 0.97
tick = 0

[[component]]
id = "HD1"
kind = "homodyne"
in = ["d"]
stage = 1

[[component]]
id = "OUT1"
kind = "output"
mode = 1
in = ["e"]

[[component]]
id = "DMP1"
kind = "dump"
in = ["f"]
`

func parsed(t *testing.T, text string) *Netlist {
	t.Helper()
	n, err := Parse("n.toml", text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestFileRoundTrip(t *testing.T) {
	n := parsed(t, teleporter)
	source := n.Components[2]
	if n.Components[0].Efficiency != 1 || !reflect.DeepEqual(source.EmitNS, []float64{2, 2}) || source.Terms.String() != "x1*x2^2" {
		t.Errorf("read as %+v", n)
	}
	data, err := n.Marshal()
	if err != nil {
		t.Fatal(err)
	}
	if again := parsed(t, string(data)); !reflect.DeepEqual(n, again) || !strings.Contains(string(data), "tick = 0\n") {
		t.Errorf("written as\n%s", data)
	}
}

func TestCheckListsEveryFault(t *testing.T) {
	edited := strings.NewReplacer(`"HD1"`, `"BS1"`, `0.97`, `1.5`, `["dp"]`, `["theta"]`, `in = ["f"]`, `in = ["e"]`,
		`[1, 2]`, `[3]`, `"input"`, `"laser"`, `tick = 0`, `tick = 0.5`).Replace(teleporter)
	_, err := Parse("n.toml", edited)
	for _, want := range []string{
		"line 7: DSP1: the controller cannot drive its theta", `unknown kind "laser"`, "a small whole power for each port", "whole numbers",
		"line 29: BS1: efficiency", `"BS1" is empty or used twice`, "net e has 1 sources and 2 sinks", "net f has 1 sources and 0 sinks",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is not in\n%v", want, err)
		}
	}
}

func TestTooManyComponentsAreRefusedUnread(t *testing.T) {
	_, err := Parse("n.toml", teleporter+strings.Repeat("\n[[component]]\nnot TOML", 200_000))
	if err == nil || !strings.Contains(err.Error(), "200007 components are more than the limit") {
		t.Errorf("got %v", err)
	}
}

func TestOrderWaitsForLightAndOutcomes(t *testing.T) {
	n := parsed(t, teleporter)
	order, err := n.Order()
	var ids []string
	for _, i := range order {
		ids = append(ids, n.Components[i].ID)
	}
	if got := strings.Join(ids, " "); err != nil || got != "IN1 NG1 BS1 DMP1 HD1 DSP1 OUT1" {
		t.Errorf("the order is %s; %v", got, err)
	}
	// The detector now lies behind the displacement that waits for it.
	n.Components[4].In, n.Components[5].In = n.Components[5].In, n.Components[4].In
	if _, err := n.Order(); err == nil {
		t.Error("a setting may depend on its own result")
	}
}

func FuzzParse(f *testing.F) {
	f.Add(teleporter)
	f.Fuzz(func(t *testing.T, text string) {
		n, err := Parse("n.toml", text)
		if err != nil {
			return
		}
		if order, err := n.Order(); err == nil && len(order) != len(n.Components) {
			t.Errorf("the order has %d of %d components", len(order), len(n.Components))
		}
		data, err := n.Marshal()
		if err != nil {
			t.Fatal(err)
		}
		parsed(t, string(data))
	})
}
