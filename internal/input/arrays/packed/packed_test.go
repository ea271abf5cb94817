package packed

import (
	"slices"
	"strings"
	"testing"

	"benchgen/internal/limits"
)

func TestNumbersHaveTheirKnownValues(t *testing.T) {
	for _, c := range []struct {
		Number
		data []byte
		want float64
	}{
		{Number{'u', 2, false}, []byte{0x01, 0xff}, 65281},
		{Number{'i', 2, false}, []byte{0x01, 0xff}, -255},
		{Number{'i', 2, true}, []byte{0x01, 0xff}, 511},
		{Number{'f', 2, true}, []byte{0x7b, 0xff}, 65504},
		{Number{'f', 2, true}, []byte{0x80, 0x01}, -1.0 / (1 << 24)},
		{Number{'f', 4, false}, []byte{0, 0, 0xc0, 0xbf}, -1.5},
		{Number{'f', 8, true}, []byte{0x40, 0x04, 0, 0, 0, 0, 0, 0}, 2.5},
	} {
		if got := c.At(c.data); !c.Valid() || got != c.want {
			t.Errorf("%+v of % x is %v, want %v", c.Number, c.data, got, c.want)
		}
	}
	pair := Pair(Number{'i', 1, false})
	if got := pair.Values(pair.Fields[0], []byte{1, 0xfe, 3, 4}); !slices.Equal(got, []complex128{1 - 2i, 3 + 4i}) {
		t.Errorf("the pairs are %v", got)
	}
}

func TestWhatAFileClaimsEndsInAnError(t *testing.T) {
	for want, parse := range map[string]func(){
		"ends too early": func() { (&Cursor{Data: []byte("no zero byte")}).Text() },
		"over the limit": func() { new(Budget).Spend(limits.InflatedBytes + 1) },
	} {
		if err := Catch(parse); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	if got := Count(1<<30, 1<<30, 1<<30); got != Huge {
		t.Errorf("a shape that overflows has %d elements", got)
	}
}
