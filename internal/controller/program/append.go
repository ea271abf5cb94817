package program

// Append adds a gate's controller, whose first stage follows a given one. It takes over that program's units, which have no laws beside them.
func (p *Program) Append(gate *Program, afterStage int) {
	outcomes, settings := len(p.Outcomes), len(p.Settings)
	for _, o := range gate.Outcomes {
		o.Stage += afterStage
		p.Outcomes = append(p.Outcomes, o)
	}
	for _, s := range gate.Settings {
		s.AfterStage += afterStage
		p.Settings = append(p.Settings, s)
	}
	for _, u := range gate.Units {
		u.FirstStage += afterStage
		u.renumber(outcomes, settings)
		p.Units = append(p.Units, u)
	}
}

// renumber makes room for so many outcomes and settings before the unit's own.
func (u *Unit) renumber(outcomes, settings int) {
	move := func(setting *int) {
		if *setting != Fixed {
			*setting += settings
		}
	}
	moveSplitters := func(splitters []Splitter) {
		for i := range splitters {
			move(&splitters[i].Setting)
		}
	}
	for wire, d := range u.Detectors() {
		d.Outcome += outcomes
		move(&d.Setting)
		u.SetDetector(wire, d)
	}
	for i := range u.Carriers {
		move(&u.Carriers[i].Displacement)
	}
	for k := range len(u.Stages) + 1 {
		for _, m := range u.meshes(k) {
			moveSplitters(m.OnCarriers)
			moveSplitters(m.OnRows)
		}
	}
	for _, stage := range u.Stages {
		for i := range stage.Rows {
			stage.Rows[i].Outcome += outcomes
			moveSplitters(stage.Rows[i].Crossings)
		}
	}
}
