package limits

// Synthesis gives a strategy up beyond these.
const (
	CountedModes   = 20_000  // non-Gaussian modes that compare still counts
	SynthesisSteps = 600_000 // terms that one strategy handles while it counts
)
