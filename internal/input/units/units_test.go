package units

import (
	"math"
	"strings"
	"testing"
)

func TestParseConverts(t *testing.T) {
	for _, c := range []struct {
		text, unit string
		want       float64
	}{
		{"20 ns", "ns", 20}, {"0.2µs", "ns", 200}, {"0.2 μs", "ns", 200}, {" 1.5\u00a0m ", "mm", 1500}, {"1,5 m", "mm", 1500},
		{"1 in", "mm", 25.4}, {`2"`, "mm", 50.8}, {"−3 dB", "dB", -3}, {"3DB", "dB", 3}, {"30 dBm", "W", 1}, {"0 dBm", "mW", 1},
		{"1e-3 W", "mW", 1}, {"125 MS/s", "MHz", 125}, {"0.5 pi", "deg", 90}, {"90°", "deg", 90}, {"0.004 dB / m", "dB/km", 4},
		{"１２ ns", "ns", 12}, {"10 %", "%", 10}, {".5", "", 0.5}, {"0,972", "", 0.972},
	} {
		if got, err := Parse(c.text, c.unit); err != nil || got != c.want {
			t.Errorf("Parse(%q, %q) = %v, %v; want %v", c.text, c.unit, got, err, c.want)
		}
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for _, c := range []struct{ text, unit, want string }{
		{"20", "ns", "has no unit"}, {"20 m", "ns", "unit of time"}, {"20 parsecs", "m", "unit of length"}, {"3 dB", "", "has a unit"},
		{"1550e-9", "nm", `"1550 nm"`}, {"2e-8", "ns", `"20 ns"`}, {"1e8", "MHz", `"100 MHz"`},
		{"1550", "nm", `"1550 nm"`}, {"0.05", "mm", `"0.05 mm"`}, {"0", "ns", `"0 ns"`}, {"1e-4", "deg", `"0.0001 deg"`},
		{"1,550 nm", "nm", "decimals or thousands"}, {"1 550 nm", "nm", "not one number"}, {"1.2.3 m", "m", "not one number"},
		{"10³ m", "m", "not one number"}, {"nan m", "m", "not one number"}, {"", "m", "not one number"},
		{"1e999 m", "m", "too large"}, {"1e308 km", "nm", "too large"}, {"9999 dBm", "W", "too large"},
	} {
		if _, err := Parse(c.text, c.unit); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("Parse(%q, %q): %v; want %q", c.text, c.unit, err, c.want)
		}
	}
}

func TestEfficiencyAndLossAgree(t *testing.T) {
	for efficiency, loss := range map[string]string{"97 %": "3 %", "0.97": "30000 ppm", "10 %": "10 dB", "-10 dB": "90 %", "1": "0"} {
		a, errA := Efficiency(efficiency)
		b, errB := Loss(loss)
		if errA != nil || errB != nil || math.Abs(a-b) > 1e-15 {
			t.Errorf("efficiency %s is %v (%v), but loss %s leaves %v (%v)", efficiency, a, errA, loss, b, errB)
		}
	}
	for _, text := range []string{"97", "0", "101 %", "-5 %", "3 ns"} {
		if got, err := Efficiency(text); err == nil {
			t.Errorf("Efficiency(%q) = %v", text, got)
		}
	}
	for _, text := range []string{"0.2", "100 %", "-1 %", "1e9 dB"} {
		if got, err := Loss(text); err == nil {
			t.Errorf("Loss(%q) = %v", text, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"20 ns", "1,5 m", "−3 dB", "97%", "1e308 km", "30 dBm", "½ m"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, unit := range []string{"", "ns", "nm", "mW", "dB"} {
			value, err := Parse(text, unit)
			if err != nil {
				continue
			}
			if again, err := Parse(Format(value)+" "+unit, unit); err != nil || again != value {
				t.Fatalf("%q is %v %s, which reads back as %v, %v", text, value, unit, again, err)
			}
		}
		for _, read := range []func(string) (float64, error){Efficiency, Loss} {
			if value, err := read(text); err == nil && !(value > 0 && value <= 1) {
				t.Fatalf("%q leaves %v", text, value)
			}
		}
	})
}

func TestNoSpellingMeansTwoUnits(t *testing.T) {
	for _, u := range all {
		if found, _ := Lookup(u.Symbol); found != u {
			t.Errorf("%s is read as %s", u.Symbol, found.Symbol)
		}
	}
}

func TestReadable(t *testing.T) {
	for want, got := range map[string]string{
		"1.25 MHz": Readable(1_250_400, "Hz"), "1 kHz": Readable(999.6, "Hz"), "0.5 mW": Readable(0.5, "mW"), "2.3 W": Readable(2300, "mW"),
	} {
		if got != want {
			t.Errorf("got %s; want %s", got, want)
		}
	}
}
