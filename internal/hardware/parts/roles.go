package parts

import (
	"cmp"
	"slices"

	"benchgen/components"
)

// Role is a place in a bench that one part fills.
type Role string

// The roles of parts that are bought or made. The kinds of component are roles too.
const (
	Laser                Role = "laser"
	Amplifier            Role = "amplifier"
	Doubler              Role = "doubler"
	Squeezer             Role = "squeezer"
	Ancilla              Role = "ancilla"
	Counter              Role = "counter"
	Cryostat             Role = "cryostat"
	HeraldFilter         Role = "herald-filter"
	HeraldCoupling       Role = "herald-coupling"
	Beamsplitter         Role = "beamsplitter"
	Coupler              Role = "coupler"
	DisplacementSplitter Role = "displacement-splitter"
	Modulator            Role = "modulator"
	Mirror               Role = "mirror"
	Lens                 Role = "lens"
	Iris                 Role = "iris"
	Dump                 Role = "dump"
	Fibre                Role = "fibre"
	FibreCoupling        Role = "fibre-coupling"
	Spool                Role = "spool"
	Photodiode           Role = "photodiode"
	DetectorAmplifier    Role = "detector-amplifier"
	Filter               Role = "filter"
	WavePlate            Role = "wave-plate"
	Polariser            Role = "polariser"
	PumpTap              Role = "pump-tap"
	PumpMirror           Role = "pump-mirror"
	FeedFibre            Role = "feed-fibre"
	Collimator           Role = "collimator"
	FeedModulator        Role = "feed-modulator"
	AmplitudeModulator   Role = "amplitude-modulator"
	Driver               Role = "driver"
	FeedDriver           Role = "feed-driver"
	Controller           Role = "controller"
	BiasSource           Role = "bias-source"
	Lock                 Role = "lock"
	LockDetector         Role = "lock-detector"
	Piezo                Role = "piezo"
	PiezoDriver          Role = "piezo-driver"
	ProbeShifter         Role = "probe-shifter"
	ProbeLaunch          Role = "probe-launch"
	PickOff              Role = "pick-off"
	Shutter              Role = "shutter"
	Cable                Role = "cable"
	Mount                Role = "mount"
	Slide                Role = "slide"
	Post                 Role = "post"
	Table                Role = "table"
)

// The roles of assemblies: they have figures of their own, and are bought as their parts.
const (
	Input        Role = "input"
	Output       Role = "output"
	VBS          Role = "vbs"
	Phase        Role = "phase"
	Displacement Role = "displacement"
	Homodyne     Role = "homodyne"
	FreeSpace    Role = "free-space"
	Feed         Role = "feed"
	PulseMode    Role = "pulse"
)

// RoleOf is the role of the part that has a kind's figures.
func RoleOf(kind components.Kind) Role { return Role(cmp.Or(kind.Info().Part, string(kind))) }

// trade says how a role's part is obtained.
type trade int

// The trades.
const (
	tradePiece trade = iota
	tradeOptic       // a piece that suits a band of wavelengths
	TradeAssembly
)

// RoleInfo says what a role is for, and which figures its part has.
type RoleInfo struct {
	Role    Role
	Trade   trade
	Figures []Key
	Purpose string
}

// RoleTable has every role, in the order in which parts are shown.
var RoleTable = []RoleInfo{
	{Laser, tradePiece, []Key{Wavelength, Power, Linewidth, Waist, Length, Width}, "the one laser that all light comes from; its linewidth is the Lorentzian one, of its white frequency noise"},
	{Amplifier, tradeOptic, []Key{Power, Seed, Limit, Length, Width}, "added when the laser's power does not suffice"},
	{Doubler, tradeOptic, []Key{Power, Efficiency, Limit, Length, Width}, "makes the pump light"},
	{Squeezer, tradeOptic, []Key{Squeezing, Antisqueezing, Detection, Efficiency, Pump, Threshold, Bandwidth, Waist, Length, Width}, "emits squeezed vacuum"},
	{Ancilla, tradeOptic, []Key{XVariance, NullifierVariance, Coefficient, Photons, Probability, Efficiency, Pump, Bandwidth, Waist, Length, Width}, "emits a non-Gaussian state; always custom, and its width is for each port"},
	{Counter, tradeOptic, []Key{Efficiency, Resolves, DarkCounts, Window, Recovery, Transit, Bandwidth, Length, Width}, "counts the photons that herald a state; it only clicks if it resolves 0, and its window is its gate"},
	{Cryostat, tradePiece, []Key{Inputs, Length, Width}, "cools counters, one for each input"},
	{HeraldFilter, tradeOptic, []Key{Efficiency, Finesse, Bandwidth, Extinction, Waist}, "two cavities and a band-pass of this bandwidth before a counter; its extinction is of the pump"},
	{HeraldCoupling, tradeOptic, []Key{Efficiency}, "takes light into a counter's fibre"},
	{Beamsplitter, tradeOptic, []Key{Efficiency, Ratio, Transit, Aperture, Length, Width}, "a fixed splitter in the quantum path"},
	{Coupler, tradeOptic, []Key{Efficiency, Ratio}, "the 50:50 splitters of variable splitters and homodynes"},
	{DisplacementSplitter, tradeOptic, []Key{Efficiency, Ratio}, "joins the displacement beam to the quantum path"},
	{Modulator, tradeOptic, []Key{Efficiency, Rise, Rate, Reach, HalfWave, Aperture}, "the phase modulator in the quantum path"},
	{Mirror, tradeOptic, []Key{Efficiency, Aperture, Length, Width}, "folds and steers beams"},
	{FlipMirror, tradePiece, nil, "sends an output to its check homodyne"},
	{CellMirror, tradePiece, nil, "one end of a re-imaging delay cell; it reflects as the mirror does"},
	{Lens, tradeOptic, []Key{Efficiency, Aperture}, "matches modes and relays long paths"},
	{Iris, tradePiece, nil, "marks an input or output"},
	{Dump, tradePiece, []Key{Power, Length, Width}, "absorbs a beam; its power is the most that it bears"},
	{Fibre, tradeOptic, []Key{Attenuation, GroupIndex, MinLength}, "long delays; price, pack and stock count metres"},
	{FibreCoupling, tradeOptic, []Key{Efficiency, Waist}, "into and out of one fibre delay"},
	{Spool, tradePiece, []Key{Drift, Length, Width}, "holds one fibre delay, whose optical path drifts by this share of its length during a run"},
	{Photodiode, tradeOptic, []Key{Efficiency, Diodes, Bandwidth, Saturation}, "detects the light in a homodyne"},
	{DetectorAmplifier, tradePiece, []Key{Clearance, Bandwidth, LowCut, Gain, LockGain}, "amplifies a homodyne's difference current; its gain is in V/A, and drops to its lock_gain for the locks' turn"},
	{BalanceTrim, tradePiece, nil, "cancels the steady difference of a homodyne's diodes, which would saturate its amplifier"},
	{Filter, tradePiece, []Key{Bandwidth}, "keeps aliases out of a homodyne's samples"},
	{WavePlate, tradeOptic, nil, "with a polariser, taps power for a local oscillator or displacement"},
	{Polariser, tradeOptic, nil, "with a wave plate, taps power"},
	{PumpTap, tradePiece, nil, "taps the pump of one source"},
	{PumpPlate, tradePiece, nil, "turns the polarisation of a pump"},
	{PumpMirror, tradePiece, nil, "steers a pump beam"},
	{FeedFibre, tradePiece, nil, "carries classical light; price, pack and stock count metres"},
	{Collimator, tradeOptic, []Key{Waist}, "takes a classical beam into or out of a fibre"},
	{Isolator, tradeOptic, []Key{Efficiency}, "keeps reflections out of the laser and each amplifier"},
	{Dichroic, tradePiece, []Key{Extinction}, "joins or parts the pump and the laser's light, in a source or behind a doubler"},
	{FibreSplitter, tradeOptic, nil, "shares classical light among fibres"},
	{FeedModulator, tradeOptic, []Key{Efficiency, Rise, Rate, Reach, HalfWave}, "sets the phase of a local oscillator"},
	{AmplitudeModulator, tradeOptic, []Key{Efficiency, Rise, Rate, HalfWave, Extinction}, "sets one quadrature of a driven displacement"},
	{Carver, tradePiece, []Key{Efficiency, Rise, Extinction, HalfWave}, "sets the level, phase and envelope of a displacement's beam, an input or a heralded source's pump"},
	{Attenuator, tradePiece, nil, "brings a classical beam down to its need"},
	{LeakCanceller, tradePiece, nil, "takes away the light that an amplitude modulator passes at its null"},
	{Stretcher, tradePiece, []Key{Stroke}, "takes up the drift of a long fibre; unless stated, its stroke is what that needs"},
	{Driver, tradePiece, []Key{Voltage, Bandwidth, LowCut, Gain, Transit}, "drives a modulator in the quantum path"},
	{FeedDriver, tradePiece, []Key{Voltage, Bandwidth, LowCut, Gain, Transit}, "drives a modulator of a classical beam"},
	{Controller, tradePiece, []Key{Inputs, Outputs, ADCBits, DACBits, Rate, Sampling, Voltage, Bandwidth, LowCut, Converters, Processor, Link, Latency, Impedance, Limit},
		"reads the homodynes and sets what changes within a shot; a stated latency replaces its converters and logic"},
	{BiasSource, tradePiece, []Key{Outputs, Limit}, "holds settings that do not change"},
	{Lock, tradePiece, []Key{Outputs, Jitter, Duty, Bandwidth, InputNoise, Impedance, Limit}, "holds optical phases, one for each output"},
	{LockDetector, tradeOptic, []Key{Bandwidth, NoiseFloor, Leak, Saturation}, "gives a lock its error signal; its noise floor is that in 1 Hz, and its leak the share that a mirror passes to it"},
	{Piezo, tradePiece, []Key{Bandwidth}, "moves a lock's mirror; its bandwidth is that of the servo"},
	{LockGate, tradePiece, nil, "scales the signals of one lock controller, and shuts them off during the shots, so that its servos hold"},
	{LevelShifter, tradePiece, nil, "lets a lock span the input of its piezo driver"},
	{PiezoDriver, tradePiece, nil, "drives a piezo"},
	{ProbeShifter, tradePiece, []Key{Power, Efficiency, Rise, Extinction}, "shifts the probes of one tone, and switches them; its power is that of each probe as it leaves its source, which a deep mesh raises"},
	{ProbeLaunch, tradePiece, []Key{Efficiency}, "sends a probe into a source; its efficiency is the share that leaves the source, also the lab's own at an input"},
	{PickOff, tradePiece, []Key{Efficiency, Leak}, "sends its leak to a lock's detector, where no mirror can"},
	{Shutter, tradePiece, []Key{Rise, Extinction}, "keeps the probes from the counters and the data"},
	{MasterClock, tradePiece, []Key{Outputs}, "gives every board and synthesiser its reference"},
	{Sequencer, tradePiece, []Key{Inputs, Outputs, Rate, Transit, Limit}, "times the shots and the locks' turn, and joins the counters' clicks to one herald"},
	{FanOut, tradePiece, []Key{Outputs}, "lets one output of the sequencer drive several devices"},
	{Computer, tradePiece, nil, "sets the instruments, trims what drifts, and stores the record"},
	{Recorder, tradePiece, []Key{Inputs, Rate, Bandwidth, ADCBits, Memory}, "records the outputs' homodynes; its memory reaches back from a trigger"},
	{Cable, tradePiece, []Key{Length, GroupIndex}, "one run for each channel, of this length beyond its way across the table; price, pack and stock count metres"},
	{Mount, tradePiece, []Key{Height}, "holds a mirror or splitter"},
	{LensMount, tradePiece, []Key{Height}, "holds a lens anywhere along its beam"},
	{Slide, tradePiece, nil, "trims the length of a folded path"},
	{Rail, tradePiece, nil, "carries the two moving mirrors of the trombone that trims a delay cell"},
	{RotationMount, tradePiece, []Key{Height}, "turns a wave plate"},
	{CubeMount, tradePiece, nil, "holds a polarising cube"},
	{Post, tradePiece, nil, "carries a mount"},
	{PostHolder, tradePiece, nil, "sets a post's height"},
	{PostBase, tradePiece, []Key{Height}, "the foot of a post holder"},
	{CommonBase, tradePiece, nil, "carries posts that stand closer than pedestals allow"},
	{Fork, tradePiece, nil, "clamps a base to the table"},
	{MountScrew, tradePiece, nil, "fixes a kinematic mount to its post"},
	{TableClamp, tradePiece, nil, "holds a box on the table"},
	{ScrewKit, tradePiece, nil, "the screws of one table's clamps and slides"},
	{Table, tradePiece, []Key{BeamHeight}, "carries the bench"},
	{TableSupport, tradePiece, nil, "the legs of one table"},
	{Supply, tradePiece, []Key{Outputs}, "powers amplifiers that have no supply of their own"},
	{NetworkSwitch, tradePiece, []Key{Outputs}, "joins the controllers to a computer"},
	{Plug, tradePiece, nil, "ends a run of cable"},
	{Terminator, tradePiece, nil, "ends a 50 ohm cable at an input of high impedance"},
	{Backstop, tradePiece, []Key{Power}, "catches a strong beam that misses its mirror; its power is the most that it bears"},
	{Enclosure, tradePiece, []Key{Power}, "the walls and lid of one table; its power is that of a beam which they withstand"},
	{Interlock, tradePiece, nil, "stops the laser and its amplifiers when a door or lid opens"},
	{Eyewear, tradePiece, []Key{Density}, "for one person; its optical density is the lower of those at the laser's and the pump's wavelength"},

	{Input, TradeAssembly, []Key{Waist, Length, Width}, "where a mode enters"},
	{Output, TradeAssembly, []Key{Length, Width}, "where a mode leaves"},
	{VBS, TradeAssembly, []Key{Efficiency, Ratio, Extinction, Transit, Length, Width}, "a variable splitter as a whole"},
	{Phase, TradeAssembly, []Key{Efficiency, Transit, Length, Width}, "a phase shifter as a whole"},
	{Displacement, TradeAssembly, []Key{Efficiency, PerVolt, Power, Transit, Length, Width}, "a displacement as a whole; its power is the most at its splitter, and unless per_volt is stated the beam is sized to its need"},
	{Homodyne, TradeAssembly, []Key{Efficiency, Ratio, Visibility, Power, Length, Width}, "a homodyne detector as a whole"},
	{FreeSpace, TradeAssembly, []Key{Attenuation, Span, MaxLength}, "a delay in air"},
	{Feed, TradeAssembly, []Key{Efficiency}, "the distribution of classical light as a whole"},
	{PulseMode, TradeAssembly, []Key{Window}, "the light's temporal mode; unless stated, its window is the shortest that the parts can follow"},
}

// Info describes the role, if it is known.
func (r Role) Info() (RoleInfo, bool) {
	i := slices.IndexFunc(RoleTable, func(info RoleInfo) bool { return info.Role == r })
	if i < 0 {
		return RoleInfo{}, false
	}
	return RoleTable[i], true
}

// ByLength reports whether the role's part is bought by the metre.
func (r Role) ByLength() bool { return r == Fibre || r == FeedFibre || r == Cable }

// Assembly reports whether the role is bought as its parts.
func (r Role) Assembly() bool {
	info, _ := r.Info()
	return info.Trade == TradeAssembly
}

// Roles lists every role, in the order in which parts are shown.
func Roles() []Role {
	list := make([]Role, len(RoleTable))
	for i, info := range RoleTable {
		list[i] = info.Role
	}
	return list
}

// Keys lists the figures that the role's part can have, in the order in which they are written.
func (info RoleInfo) Keys() []Key {
	switch info.Trade {
	case TradeAssembly:
		return info.Figures
	case tradeOptic:
		return slices.Concat([]Key{Price, Pack, Stock, LeadTime, Band}, info.Figures)
	default:
		return slices.Concat([]Key{Price, Pack, Stock, LeadTime}, info.Figures)
	}
}

// Known reports whether the catalogue has the role.
func (r Role) Known() bool {
	_, known := r.Info()
	return known
}
