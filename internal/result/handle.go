package result

// Handle lets a public type carry a Bench that only this module can look into.
type Handle struct{ bench *Bench }

// NewHandle wraps b.
func NewHandle(b *Bench) Handle { return Handle{b} }

func (h Handle) open() *Bench { return h.bench }

// Of returns the Bench of a value that embeds a Handle.
func Of(holder interface{ open() *Bench }) *Bench { return holder.open() }
