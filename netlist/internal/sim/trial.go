package sim

import "benchgen/internal/controller/control"

// Try runs the bench with another controller in the loop. It is a control.Bench.
func (b Setup) Try(t control.Trial) ([][]complex128, error) {
	const seed = 1
	b.Photons = t.Photons
	m, err := NewModel(b)
	if err != nil {
		return nil, err
	}
	if t.Quiet {
		for i := range m.steps {
			m.steps[i].noise = 0
		}
	}
	r, misses := m.NewRunner(Faults{}), make([][]complex128, t.Shots)
	r.substitute = t.Controller
	for shot := range misses {
		r.Seed(seed, shot)
		if r.Shoot() {
			for k, got := range r.Got {
				misses[shot] = append(misses[shot], got-r.Wanted[k])
			}
			// What a circuit's last homodynes read is its result, and it may have no other.
			for i, reading := range r.Outcomes() {
				if b.Target.Circuit != nil && b.Program.Watches(i) {
					misses[shot] = append(misses[shot], complex(reading, 0))
				}
			}
		}
	}
	return misses, nil
}

// advance asks the controller for the settings that wait for a stage.
func (r *Runner) advance(stage int) bool {
	if r.substitute != nil {
		if len(r.Program.Results) > 0 && !r.controller.Advance(stage) { // results are worked out exactly, whatever sets the angles
			return false
		}
		return r.substitute(stage, r.controller.Outcomes, r.controller.Settings)
	}
	return r.controller.Advance(stage)
}
