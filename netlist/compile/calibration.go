package compile

func (b *build) calibrate() error { return nil }
