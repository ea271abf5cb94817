package compile

func (b *build) purchase() error { return nil }
