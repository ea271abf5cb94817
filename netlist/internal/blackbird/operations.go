package blackbird

import (
	"maps"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
)

// operation is one that can be built.
type operation struct {
	modes int // 0 for any number
	// arguments are named as in Strawberry Fields, and so many of them are needed.
	arguments string
	needed    int
	record    func(*call)
	// prepares is set where the modes' light is replaced.
	prepares bool
	aliases  map[string]string
}

func gate(modes int, arguments string, needed int, record func(*call)) operation {
	return operation{modes: modes, arguments: arguments, needed: needed, record: record}
}

func state(modes int, arguments string, needed int, record func(*call)) operation {
	return operation{modes: modes, arguments: arguments, needed: needed, record: record, prepares: true}
}

// also adds the names that an argument had in earlier releases of Strawberry Fields, or has in a like operation.
func (o operation) also(name string, others ...string) operation {
	o.aliases = map[string]string{}
	for _, other := range others {
		o.aliases[other] = name
	}
	return o
}

func nothing(*call) {}

var operations = map[string]operation{
	"Vac":               state(0, "", 0, nothing),
	"Vacuum":            state(0, "", 0, nothing),
	"New":               state(0, "n", 0, nothing),
	"_New_modes":        state(0, "n", 0, nothing),
	"Coherent":          state(1, "r phi", 0, (*call).displace).also("r", "a", "alpha"),
	"Squeezed":          state(1, "r phi", 0, (*call).squeezeOne).also("phi", "p"),
	"DisplacedSqueezed": state(1, "r_d phi_d r_s phi_s", 0, (*call).displacedSqueezed),
	"Thermal":           state(1, "n", 0, (*call).thermal),
	"Gaussian":          state(0, "V r decomp tol", 1, (*call).gaussian),
	"Fock":              state(1, "n", 0, (*call).fock),

	"Dgate":       gate(1, "r phi", 1, (*call).displace).also("r", "a", "alpha"),
	"Xgate":       gate(1, "x", 1, (*call).shiftX),
	"Zgate":       gate(1, "p", 1, (*call).shiftP),
	"Rgate":       gate(1, "theta", 1, (*call).rotate).also("theta", "phi"),
	"Fourier":     gate(1, "", 0, (*call).fourier),
	"Fouriergate": gate(1, "theta", 0, (*call).fourier),
	"Sgate":       gate(1, "r phi", 1, (*call).squeezeOne),
	"Pgate":       gate(1, "s", 1, (*call).shear),
	"MSgate":      gate(1, "r phi r_anc eta_anc avg", 1, (*call).squeezeByMeasurement),
	"BSgate":      gate(2, "theta phi", 0, (*call).splitter),
	"MZgate":      gate(2, "phi_in phi_ex", 2, (*call).machZehnder),
	"sMZgate":     gate(2, "phi_in phi_ex", 2, (*call).symmetricMachZehnder),
	"S2gate":      gate(2, "r phi", 1, (*call).squeezeTwo),
	"CXgate":      gate(2, "s", 0, (*call).controlledX),
	"CZgate":      gate(2, "s", 0, (*call).controlledZ),

	"Vgate":  gate(1, "gamma", 1, (*call).cubic),
	"Kgate":  gate(1, "kappa", 1, (*call).kerr),
	"CKgate": gate(2, "kappa", 1, (*call).crossKerr),

	"Interferometer":      gate(0, "U mesh drop_identity tol", 1, (*call).interferometer),
	"GaussianTransform":   gate(0, "S vacuum tol", 1, (*call).gaussianTransform),
	"GraphEmbed":          gate(0, "A mean_photon_per_mode make_traceless tol", 1, (*call).graph),
	"BipartiteGraphEmbed": gate(0, "A mean_photon_per_mode edges drop_identity tol", 1, (*call).bipartiteGraph),

	"LossChannel":        gate(1, "T", 1, (*call).loss),
	"ThermalLossChannel": gate(1, "T nbar", 2, (*call).thermalLoss),
	"PassiveChannel":     gate(0, "T", 1, (*call).passive),

	"MeasureHomodyne":   gate(1, "phi select", 0, (*call).homodyne),
	"MeasureX":          gate(0, "select", 0, (*call).homodyne),
	"MeasureP":          gate(0, "select", 0, (*call).homodyneP),
	"MeasureHeterodyne": gate(0, "select", 0, (*call).heterodyne),
	"MeasureHD":         gate(0, "select", 0, (*call).heterodyne),
	"MeasureFock":       gate(0, "select dark_counts", 0, (*call).countPhotons),
	"Measure":           gate(0, "select dark_counts", 0, (*call).countPhotons),
	"MeasureIntensity":  gate(0, "", 0, (*call).countPhotons),
	"MeasureThreshold":  gate(0, "select", 0, (*call).countClicks),
	"Del":               gate(0, "", 0, (*call).dump),
	"_Delete":           gate(0, "", 0, (*call).dump),
}

const orAnInput = "; or take the line out, and bring your own source to an input with --input-modes"

// unmade has the states that no source emits on demand, and how a program may come near each.
var unmade = map[string]struct{ what, remedy string }{
	"Catstate":      {"a cat state", "herald a small one, with Squeezed, a weak BSgate and MeasureFock(select=1)"},
	"GKP":           {"a grid state", "write out the squeezers, splitters and counters that herald yours"},
	"Ket":           {"an arbitrary state", "write out the squeezers, splitters and counters that herald yours"},
	"DensityMatrix": {"an arbitrary state", "write out the squeezers, splitters and counters that herald yours"},
	"Bosonic":       {"an arbitrary state", "write out the squeezers, splitters and counters that herald yours"},
}

// refusal says why an operation is not built. The names are those that are.
func refusal(name string, names []string) error {
	if s, isState := unmade[name]; isState {
		return diag.New("%s asks for %s, which no squeezer, laser or linear optics makes on demand", name, s.what).Fix("%s", s.remedy+orAnInput)
	}
	if name == "Ggate" {
		return diag.New("Ggate is a simulator's shorthand, and no device").Fix("write it as a GaussianTransform and displacements")
	}
	return diag.New("%s is no operation that a bench can perform, and no included program", textio.Quote(name)).Fix("%s", diag.Suggest(name, names))
}

func operationNames() []string { return slices.Sorted(maps.Keys(operations)) }
