package compile

func (b *build) compareStrategies() error { return nil }
