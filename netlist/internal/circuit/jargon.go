package circuit

import (
	"maps"
	"slices"
	"strings"

	"benchgen/internal/diag"
)

// jargon is what a lab may write for a kind or a setting, with the way to say it here. The nearest spelling would often mislead: a BS is no vbs.
type jargon []struct{ words, remedy string }

var kindJargon = jargon{
	{"bs splitter beam_splitter beam-splitter tap coupler pbs", `write kind = "beamsplitter", with its ratio`},
	{"opo opa nopa squeezed sq source", `write kind = "squeezer"; an entangled pair is two of them on a beamsplitter, one with phi = "90 deg"`},
	{"hd bhd detector photodiode", `write kind = "homodyne" to read a quadrature, or "counter" to count photons`},
	{"heterodyne dual_homodyne", `write a beamsplitter with "vacuum" at one input, and a homodyne at each output`},
	{"apd spd snspd tes pnr spcm", `write kind = "counter"`},
	{"eom modulator aom", `write kind = "displacement" to add a field, or "phase" to turn the beam's`},
	{"laser probe seed", `write kind = "coherent"; pumps and local oscillators are supplied`},
	{"fibre fiber attenuator filter isolator", `write kind = "loss" for what it loses, or "delay" with bins to hold pulses back`},
	{"mirror lens lo pump", "take it out and join its nets; mirrors, lenses, pumps and local oscillators are supplied"},
}

var keyJargon = jargon{
	{"r", `give squeezing_db, as in squeezing_db = "20/log(10)*0.7" for r = 0.7; for a splitter, give its ratio`},
	{"t reflectivity reflectance transmissivity transmittance", `give a splitter its ratio, such as "95:5", of which the first share keeps its port; anything else has an efficiency`},
	{"visibility qe quantum_efficiency escape escape_efficiency eta transmission", `multiply it into the efficiency, a visibility squared, as in efficiency = "0.99 * 0.985^2"`},
	{"loss", `give the efficiency, as in efficiency = "98 %" or "0.1 dB"`},
	{"phase angle", "write phi for a squeezer or a phase, and theta for a splitter or a homodyne"},
	{"jitter phase_noise", `give it for all locks, as in --set "part.lock.jitter=1.5 deg"`},
	{"gain", `write it into the formula, as in dx = "0.9*sqrt(2)*u"`},
}

func (j jargon) remedyFor(word string, known []string) string {
	for _, entry := range j {
		if slices.Contains(strings.Fields(entry.words), strings.ToLower(word)) {
			return entry.remedy
		}
	}
	return diag.Suggest(word, known)
}

func suggestKind(kind string) string {
	return kindJargon.remedyFor(kind, slices.Sorted(maps.Keys(keysOf)))
}
