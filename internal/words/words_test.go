package words

import "testing"

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{Counted(1, "mode"), "1 mode"},
		{Counted(0, "mode"), "0 modes"},
		{Counted(2, "switch"), "2 switches"},
		{WithError(1.67128, 0.0107), "1.671 ± 0.011"},
		{WithError(777.2, 131), "777 ± 131"},
		{WithError(2.346e72, 1.1e71), "2.35e+72 ± 1.1e+71"},
		{WithError(4.7, 0), "4.7"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
