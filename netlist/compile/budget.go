package compile

func (b *build) budget() error { return nil }
