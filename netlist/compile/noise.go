package compile

func (b *build) predictNoise() error { return nil }
