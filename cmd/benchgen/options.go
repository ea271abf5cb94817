package main

// option is a choice that a flag or a key of the spec makes, or both. One with a flag has that flag's help as its meaning.
type option struct{ flag, key, meaning string }

// optionGroups order the flags in a command's help, and the keys in the help on specs. A command's other flags join the first group.
var optionGroups = []struct {
	title   string
	options []option
}{
	{"Most used", []option{
		{flag: "gate", key: "gate"}, {flag: "circuit", key: "circuit"}, {flag: "out"}, {flag: "optimise", key: "optimise"}, {flag: "scheme", key: "scheme"},
		{flag: "arch", key: "arch"}, {flag: "photons", key: "photons"}, {flag: "parts", key: "parts"}, {flag: "set"},
	}},
	{"A matrix", []option{
		{key: "matrix", meaning: "in place of the gate, a file with a matrix to build as a mesh"},
		{flag: "scheme", key: "mesh.scheme"}, {flag: "as", key: "mesh.as"}, {flag: "scale", key: "mesh.scale"}, {flag: "sheet", key: "mesh.sheet"},
		{flag: "shifters", key: "mesh.shifters"},
	}},
	{"What to build", []option{
		{key: "measure", meaning: `in place of the gate, commuting operators to measure, such as ["p1 + x2", "p2 + x1"] or ["p + 0.5*x^2"]`},
		{flag: "strength", key: "strength"}, {flag: "restore", key: "restore"}, {flag: "name", key: "name"},
		{flag: "input-modes", key: "input_modes"},
		{key: "parameter", meaning: "a table of numbers that replace the parameters of a circuit or program, by name"},
		{key: "nullifier", meaning: "a table of sums of a circuit's output quadratures, by name, whose variances are to be reported"},
		{key: "criterion", meaning: "a table of lists of such sums, by name, each of which is judged as a criterion of entanglement"},
		{key: "edit", meaning: "the file in which a folder keeps what you changed in a built netlist"},
	}},
	{"Design and tuning", []option{
		{flag: "strategy", key: "strategy"}, {flag: "max-block", key: "max_block"}, {flag: "sign", key: "sign"}, {flag: "coupling", key: "coupling"},
		{flag: "readout", key: "readout"}, {flag: "accept", key: "accept"}, {flag: "tap", key: "tap"}, {flag: "feedforward", key: "feedforward"},
		{flag: "input", key: "input"}, {flag: "bin", key: "loop.bin"}, {flag: "seed", key: "seed"}, {flag: explainFlag},
	}},
	{"Ancillas", []option{
		{flag: "ancillas", key: "ancillas"}, {flag: "ancilla-photons", key: "ancilla_photons"}, {flag: "ancilla-probability", key: "ancilla_probability"},
		{flag: "ancilla-state", key: "ancilla_state"}, {flag: "ancilla-state-modes", key: "ancilla_state_modes"}, {flag: "ancilla-strength", key: "ancilla_strength"},
	}},
	{"Parts and prices", []option{
		{flag: "preset", key: "preset"}, {flag: "ideal", key: "ideal"}, {flag: "delay-medium", key: "delay_medium"},
		{flag: "spares", key: "spares"}, {flag: exchangeRateFlag, key: "exchange_rates"},
		{key: "rates", meaning: "another name for exchange_rates"},
		{key: "quotes", meaning: "a list of files: requests for quotation that have come back"},
	}},
	{"Optical table", []option{
		{flag: "table-width", key: "table.width"}, {flag: "table-length", key: "table.length"}, {flag: "table-grid", key: "table.grid"},
		{key: "table.margin", meaning: `what stays clear along every edge (default "50 mm", or that of the layout which is kept)`},
		{flag: "keep-layout", key: "table.keep"},
		{key: "pin", meaning: "a [[pin]] for each part with a fixed place: its label as part, its centre as x and y, and if you wish its angle " +
			"and the beam that it belongs to"},
		{key: "keep_free", meaning: "a [[keep_free]] for each area that no part or beam in air may take: its front left corner as x and y, " +
			"its length along x, and its width"},
	}},
	{"Limits, beyond which the build fails", []option{
		{flag: "max-loss", key: "limits.loss"}, {flag: "max-cost", key: "limits.cost"}, {flag: "max-photons", key: "limits.photons"},
		{flag: "min-rate", key: "limits.rate"}, {flag: "max-devices", key: "limits.devices"}, {flag: "max-tables", key: "limits.tables"},
	}},
	{"Splitting a Hamiltonian into steps", []option{
		{flag: "trotter-error", key: "trotter.error"}, {flag: "trotter-steps", key: "trotter.steps"}, {flag: "trotter-cutoff", key: "trotter.cutoff"},
		{flag: "trotter-order", key: "trotter.order"}, {flag: "trotter-method", key: "trotter.method"},
	}},
}
