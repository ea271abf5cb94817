package compile

func (b *build) adviseOnTrotter() error { return nil }
