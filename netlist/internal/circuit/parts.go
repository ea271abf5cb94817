package circuit

import (
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/units"
	"benchgen/internal/limits"
	"benchgen/netlist"
	"benchgen/optics/poly"
)

// piece is a component with what the netlist has no place for.
type piece struct {
	netlist.Component
	line int
	// formulas are those of the driven parameters, in the outcomes of all the named homodynes.
	formulas map[string]poly.Poly
	angles   []float64 // by time bin, where they change
	window   float64
	click    *bool
	gate     *placeholder
}

// The kinds that only a circuit has. Each stands for several components.
const coherentKind, lossKind = "coherent", "loss"

// keysOf lists the settings of each kind. Any kind may also state its efficiency.
var keysOf = map[string][]string{
	"input": {"mode"}, "output": {"mode"}, "vacuum": {}, "dump": {},
	"squeezer":     {"squeezing_db", "antisqueezing_db", "phi"},
	coherentKind:   {"alpha", "dx", "dp"},
	"ancilla":      {"state"},
	"beamsplitter": {"theta", "ratio"}, "vbs": {"theta", "ratio"},
	"phase": {"phi"}, "displacement": {"dx", "dp"}, "delay": {"bins"},
	lossKind:   {"loss"},
	gateKind:   {"gate", "strength"},
	"homodyne": {"theta", "reads", "window"},
	"counter":  {"photons", "click", "dark_counts"},
}

// suppliedKeys are benchgen's to work out. A netlist that is written after the stored format may have them.
var suppliedKeys = []string{"stage", "after_stage", "step", "role", "driven", "delay_ns", "emit_ns", "medium", "length_m", "mirrors", "pump_mw", "gated"}

// reader reads the settings of one part. After its first error it yields zeros.
type reader struct {
	Part
	scope
	err *diag.Error
}

func (r *reader) fail(remedy, cause string, args ...any) {
	if r.err == nil {
		r.err = diag.New(cause, args...).Fix("%s", remedy)
	}
}

func (r *reader) has(key string) bool { return r.Settings[key] != nil }

func (r *reader) polynomialOf(key string, value any) poly.Poly {
	var text string
	switch v := value.(type) {
	case nil:
		return nil
	case float64:
		text = strconv.FormatFloat(v, 'g', -1, 64)
	case int64:
		text = strconv.FormatInt(v, 10)
	case int:
		text = strconv.Itoa(v)
	case string:
		text = v
		if strings.HasSuffix(key, "_db") {
			text = strings.TrimSuffix(strings.TrimSpace(v), "dB")
		}
	default:
		r.fail(`write a number, or a formula in quotes such as "pi/4"`, "%s is not a number", key)
		return nil
	}
	p, err := r.polynomial(text)
	if err != nil && r.err == nil {
		r.err = err
	}
	return p
}

func (r *reader) constantOf(key string, value any) float64 {
	p := r.polynomialOf(key, value)
	if p.Degree() > 0 {
		r.fail("the controller sets theta, phi, dx and dp of splitters, phases, displacements and homodynes", "%s cannot depend on an outcome here", key)
	}
	return valueOf(p)
}

// within reads a number that must lie in a range. An absent one is 0.
func (r *reader) within(key string, least, most float64) float64 {
	value := r.constantOf(key, r.Settings[key])
	if r.has(key) && !(value >= least && value <= most) {
		r.fail(rangeRemedy(key, value, least, most), "%s is %g", key, value)
		return least
	}
	return value
}

func rangeRemedy(key string, value, least, most float64) string {
	switch {
	case most == 1 && value > 1 && value <= 100:
		return `give a share of at most 1, or write "` + units.Format(value) + ` %" in quotes`
	case strings.HasSuffix(key, "squeezing_db") && value < 0:
		return "write both levels as positive decibels: squeezing below the vacuum's noise, and anti-squeezing above it"
	}
	return "give a value from " + units.Format(least) + " to " + units.Format(most)
}

func (r *reader) count(key string, least, most int) int {
	value := r.within(key, float64(least), float64(most))
	if value != math.Trunc(value) {
		r.fail("give a whole number", "%s is %g", key, value)
	}
	return int(value)
}

// angle refuses a bare number that can only have been meant in degrees.
func (r *reader) angle(key string, value any) float64 {
	angle := r.constantOf(key, value)
	if _, isText := value.(string); !isText && math.Abs(angle) > 2*math.Pi && angle == math.Trunc(angle) {
		r.fail(`write "`+units.Format(angle)+` deg" in quotes`, "%s is %g, and a bare angle is in radians", key, angle)
	}
	return angle
}

// set gives a piece one of its parameters: fixed, changing with the time bin, or following outcomes.
func (r *reader) set(p *piece, key string) {
	const brightest = 1e4
	value, isAngle := r.Settings[key], key == "theta" || key == "phi"
	if list, isList := value.([]any); isList && isAngle && len(list) > 0 {
		for _, item := range list {
			p.angles = append(p.angles, r.angle(key, item))
		}
		return
	}
	switch formula := r.polynomialOf(key, value); {
	case formula.Degree() > 0:
		if p.formulas == nil {
			p.formulas = map[string]poly.Poly{}
		}
		p.formulas[key], p.Driven = formula, append(p.Driven, key)
	case isAngle:
		*p.Parameter(key) = r.angle(key, value)
	default:
		*p.Parameter(key) = r.within(key, -brightest, brightest)
	}
}

func (r *reader) eitherOf(one, other string) {
	if r.has(one) && r.has(other) {
		r.fail("leave one out", "both %s and %s are given", one, other)
	}
}

// efficiency is 0 where none is stated.
func (r *reader) efficiency() float64 {
	const least = 1e-12
	text, _ := r.Settings["efficiency"].(string)
	if !strings.HasSuffix(strings.TrimSpace(text), "dB") {
		return r.within("efficiency", least, 1)
	}
	value, err := units.Efficiency(text)
	if err != nil {
		r.fail(`write it like "97 %", 0.97 or "0.13 dB"`, "%s", diag.Cause(err))
	}
	return value
}

func (r *reader) checkKeys() {
	own, known := keysOf[r.Kind]
	if !known {
		r.fail(suggestKind(r.Kind), "unknown kind %s", textio.Quote(r.Kind))
	}
	own = append(slices.Clone(own), "efficiency")
	for _, key := range slices.Sorted(maps.Keys(r.Settings)) {
		switch {
		case slices.Contains(own, key) || slices.Contains(suppliedKeys, key):
		case key == "pulses" || key == "bin" && r.Kind != "delay":
			r.fail("move it to the top of the file", "%s belongs to the whole circuit, and stands under a component", key)
		default:
			r.fail(keyJargon.remedyFor(key, own), "a component of kind %s has no setting %s", r.Kind, textio.Quote(key))
		}
	}
	driven, _ := namesOf(r.Settings["driven"])
	for _, key := range driven {
		if _, isText := r.Settings[key].(string); !isText {
			r.fail(`write it in the ids of homodynes, as in `+key+` = "sqrt(2)*HD1"`, "%s is driven, but has no formula", key)
		}
	}
}

// pieces returns the components that a part stands for. inner names the nets between them.
func (r *reader) pieces(inner string) []*piece {
	r.checkKeys()
	p := &piece{line: r.Line}
	p.ID, p.Kind, p.In, p.Out = r.ID, components.Kind(r.Kind), slices.Clone(r.In), slices.Clone(r.Out)
	p.Role, p.Efficiency, p.Stated.Efficiency = r.Role, 1, r.efficiency()
	switch r.Kind {
	case coherentKind:
		r.checkPorts(0, 1)
		r.coherent(p)
		return []*piece{p}
	case gateKind:
		r.gate(p)
		return []*piece{p}
	case lossKind:
		r.checkPorts(1, 1)
		r.loss(p)
		return []*piece{p}
	}
	info := p.Kind.Info()
	r.checkPorts(info.In, info.Out)
	switch info.Effect {
	case components.Admits, components.Delivers:
		p.Mode, p.Role = r.count("mode", 1, mostModes), netlist.RoleTerminal
	case components.EmitsSqueezed:
		return r.squeezer(p, inner)
	case components.EmitsState:
		r.state(p)
	case components.Mixes:
		r.splitter(p)
	case components.ReadsQuadrature:
		r.homodyne(p)
	case components.CountsPhotons:
		r.counter(p)
	case components.Transmits:
		p.Bins = r.count("bins", 1, mostBins)
	default:
		for _, key := range info.Parameters {
			r.set(p, key)
		}
	}
	return []*piece{p}
}

func (r *reader) checkPorts(in, out int) {
	if len(r.In) == in && (len(r.Out) == out || out < 0 && len(r.Out) > 0) {
		return
	}
	remedy := "name a net for each port"
	if in == 2 {
		remedy = `name a net for each port; "vacuum" leaves an input open, and "dump" blocks an output`
	}
	r.fail(remedy, "a component of kind %s takes %d in and %d out, and this has %d in and %d out", r.Kind, in, max(out, -out), len(r.In), len(r.Out))
}

func (r *reader) coherent(p *piece) {
	p.Kind, p.In = components.Displacement, []string{vacuumNet}
	r.eitherOf("alpha", "dx")
	r.eitherOf("alpha", "dp")
	r.set(p, "dx")
	r.set(p, "dp")
	if !r.has("alpha") {
		return
	}
	text, _ := r.Settings["alpha"].(string)
	alpha, err := strconv.ParseComplex(strings.NewReplacer(" ", "", "j", "i").Replace(text), 128)
	if err != nil {
		alpha = complex(r.constantOf("alpha", r.Settings["alpha"]), 0)
	}
	if !(cmplx.Abs(alpha) <= math.Sqrt(limits.Photons)) {
		r.fail("give an amplitude of at most 1000", "alpha is %v", alpha)
	}
	p.Dx, p.Dp = math.Sqrt2*real(alpha), math.Sqrt2*imag(alpha)
}

// loss is a splitter that sends a share of the light to a dump.
func (r *reader) loss(p *piece) {
	r.eitherOf("efficiency", "loss")
	kept := p.Stated.Efficiency
	switch text, _ := r.Settings["loss"].(string); {
	case strings.HasSuffix(strings.TrimSpace(text), "dB"):
		kept = units.FromDB(math.Abs(r.constantOf("loss_db", text)))
	case r.has("loss"):
		kept = 1 - r.within("loss", 0, 1)
	case !r.has("efficiency"):
		r.fail(`write for example loss = "3 %" or efficiency = 0.97`, "the loss has no size")
	}
	attenuate(p, kept)
}

func attenuate(p *piece, kept float64) {
	p.Kind, p.Role, p.Theta, p.Stated.Efficiency = components.Beamsplitter, netlist.RoleLoss, math.Acos(math.Sqrt(kept)), 1
	p.In, p.Out = append(p.In, vacuumNet), append(p.Out, dumpNet)
}

func (r *reader) levels() (squeezing, antisqueezing float64) {
	const mostDB = 60
	squeezing, antisqueezing = r.within("squeezing_db", 0, mostDB), r.within("antisqueezing_db", 0, mostDB)
	switch {
	case r.has("antisqueezing_db") && !r.has("squeezing_db"):
		r.fail("give both, or squeezing_db alone", "antisqueezing_db is given without squeezing_db")
	case r.has("antisqueezing_db") && antisqueezing < squeezing:
		r.fail("give at least as much anti-squeezing", "%g dB of squeezing with %g dB of anti-squeezing breaks the uncertainty relation", squeezing, antisqueezing)
	}
	return squeezing, antisqueezing
}

func (r *reader) squeezer(p *piece, inner string) []*piece {
	p.Stated.SqueezingDB, p.Stated.AntisqueezingDB = r.levels()
	if r.has("squeezing_db") && p.Stated.SqueezingDB == 0 && p.Stated.AntisqueezingDB == 0 {
		p.Kind, p.Stated = components.Vacuum, netlist.Stated{}
		return []*piece{p}
	}
	turn := &piece{line: r.Line}
	turn.Kind, turn.Efficiency, turn.In, turn.Out = components.Phase, 1, []string{inner}, p.Out
	r.set(turn, "phi")
	if turn.Phi == 0 && turn.angles == nil && turn.formulas == nil {
		return []*piece{p}
	}
	p.Out = []string{inner}
	return []*piece{p, turn}
}

func (r *reader) state(p *piece) {
	p.State, _ = r.Settings["state"].(string)
	if p.State == "" {
		r.fail(`name the file of its density matrix, as in state = "cat.npy", or write out its squeezers and counters`, "the ancilla has no state")
	}
}

func (r *reader) splitter(p *piece) {
	r.eitherOf("theta", "ratio")
	r.set(p, "theta")
	if p.angles != nil || p.formulas != nil {
		p.Kind = components.VBS
	}
	if r.has("theta") {
		return
	}
	p.Theta = math.Pi / 4
	if !r.has("ratio") {
		return
	}
	text, _ := r.Settings["ratio"].(string)
	first, second, isPair := sharesOf(text)
	if !isPair {
		p.Theta = math.Acos(math.Sqrt(r.within("ratio", 0, 1)))
		return
	}
	straight, across := r.constantOf("ratio", first), r.constantOf("ratio", second)
	if min(straight, across) < 0 || straight+across == 0 {
		r.fail(`write the shares that go straight on and across, as in "95:5"`, "the ratio is %s", textio.Quote(text))
		return
	}
	p.Theta = math.Atan2(math.Sqrt(across), math.Sqrt(straight))
}

// sharesOf splits a ratio such as "95:5". Makers also print "50/50", which as a quotient would be no splitter at all.
func sharesOf(text string) (straight, across string, isPair bool) {
	straight, across, _ = strings.Cut(text, "/")
	first, firstErr := strconv.ParseFloat(strings.TrimSpace(straight), 64)
	second, secondErr := strconv.ParseFloat(strings.TrimSpace(across), 64)
	if firstErr == nil && secondErr == nil && math.Abs(first+second-100) < 1e-9 {
		return straight, across, true
	}
	return strings.Cut(text, ":")
}

func (r *reader) homodyne(p *piece) {
	const narrowest, widest = 1e-6, 1e3
	r.eitherOf("theta", "reads")
	r.set(p, "theta")
	p.window = r.within("window", narrowest, widest)
	switch r.Settings["reads"] {
	case "x", "X", "q":
		p.Theta = math.Pi / 2
	case "p", "P", nil:
	default:
		r.fail(`write "x" or "p", or give theta to read p cos theta + x sin theta`, "reads is %v", r.Settings["reads"])
	}
}

func (r *reader) counter(p *piece) {
	const mostPhotons = 12
	p.Photons, p.DarkCounts = 1, r.within("dark_counts", 0, 1)
	if r.has("photons") {
		p.Photons = r.count("photons", 0, mostPhotons)
	}
	click, isBool := r.Settings["click"].(bool)
	switch {
	case r.has("click") && !isBool:
		r.fail("write true or false, without quotes", "click is %v", r.Settings["click"])
	case click && p.Photons > 1:
		r.fail("leave click out, or share the light among several counters", "a counter that only clicks cannot tell %d photons", p.Photons)
	case isBool:
		p.click = &click
	}
}
