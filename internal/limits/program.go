package limits

// Limits on a Blackbird program, with all that it includes.
const (
	ProgramBytes      = 4 << 20
	ProgramFiles      = 64
	ProgramModes      = 512       // modes are numbered below this
	ProgramOperations = 20_000    // once loops and includes are written out
	ProgramWork       = 5_000_000 // words read and terms worked out, loops included
	ProgramTerms      = 2_000     // of one formula of outcomes
)
