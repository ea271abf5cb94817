package locks

import (
	"cmp"
	"fmt"
	"slices"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// sensorParts are what each way of sensing adds to the bench. A homodyne needs nothing.
var sensorParts = map[result.Sensor][]parts.Role{
	result.SenseDump:    {parts.LockDetector}, // it takes the dump's place, and its post
	result.SenseLeak:    {parts.LockDetector, parts.Post},
	result.SenseSource:  {parts.LockDetector, parts.Post},
	result.SensePickOff: {parts.PickOff, parts.Mount, parts.Post, parts.LockDetector, parts.Post},
	result.SenseCavity:  {parts.LockDetector, parts.Post},
	result.SenseFilter:  {parts.LockDetector, parts.Post, parts.Shutter, parts.Post},
}

// listParts says what stands where. A bench without a layout is ordered by this list.
func (p *planner) listParts() {
	add := func(at result.LockPoint, roles ...parts.Role) {
		for _, role := range roles {
			p.plan.Parts = append(p.plan.Parts, result.LockPart{Component: at.Component, Label: at.Label, Item: result.Item{Role: string(role), Count: 1}})
		}
	}
	p.plan.Parts = make([]result.LockPart, 0, 3*len(p.plan.Locks))
	detectors := make(map[result.LockPoint]bool, len(p.plan.Locks))
	for i := range p.plan.Locks {
		l := &p.plan.Locks[i]
		add(l.Actuator, parts.Piezo)
		if detectors[l.Detector] {
			continue
		}
		if roles := sensorParts[l.Sensor]; roles != nil {
			add(l.Detector, roles...)
			detectors[l.Detector] = true
		}
	}
	for _, probe := range p.plan.Probes {
		if probe.Idler < 0 || probe.OpenPort {
			add(probe.At, parts.ProbeLaunch, parts.Mount, parts.Post)
		}
	}
	bank := result.LockPoint{Label: p.table.bank}
	for range p.probeTones {
		add(bank, parts.ProbeShifter)
	}
	if p.plan.Chopped {
		add(bank, parts.Shutter, parts.Post)
	}
}

// Furnish returns a copy of a layout with what only the plan knows: the piezos, the dumps that are detectors, and the steps that close the locks.
func Furnish(l *result.Layout, plan *result.LockPlan) *result.Layout {
	if l == nil {
		return nil
	}
	furnished := *l
	furnished.Parts = slices.Clone(l.Parts)
	byLabel := make(map[string]*result.Placement, len(l.Parts))
	for i := range furnished.Parts {
		byLabel[furnished.Parts[i].Label] = &furnished.Parts[i]
	}
	furnished.Alignment = slices.Grow(slices.Clip(l.Alignment), len(plan.Locks))
	seen := make(map[result.LockPoint]bool, len(plan.Locks))
	for i := range plan.Locks {
		lock := &plan.Locks[i]
		moved, watching := cmp.Or(byLabel[lock.Actuator.Label], byLabel[lock.Component]), cmp.Or(byLabel[lock.Detector.Label], byLabel[lock.Component])
		hold(moved, parts.Piezo)
		if !seen[lock.Detector] && watching.Sees == nil {
			seen[lock.Detector] = true
			// A source has its first detector inside, and a counter both. One for a leak or a pick-off that sees nothing has found no room.
			ofSource := lock.Sensor == result.SenseCavity && !watching.Kind.Is(components.CountsPhotons)
			if lock.Sensor == result.SenseDump || lock.Sensor == result.SenseLeak || lock.Sensor == result.SensePickOff || ofSource {
				hold(watching, sensorParts[lock.Sensor]...)
			}
		}
		furnished.Alignment = append(furnished.Alignment, closing(i, lock, moved, watching))
	}
	return &furnished
}

// hold adds to a part's contents, which it may share with others.
func hold(p *result.Placement, roles ...parts.Role) {
	p.Contents = append(make([]result.Item, 0, len(p.Contents)+len(roles)), p.Contents...)
	for _, role := range roles {
		if i := slices.IndexFunc(p.Contents, func(it result.Item) bool { return it.Role == string(role) && it.Rating == "" }); i >= 0 {
			p.Contents[i].Count++
		} else {
			p.Contents = append(p.Contents, result.Item{Role: string(role), Count: 1})
		}
	}
}

// closing is the step of the alignment that closes a lock.
func closing(index int, l *result.Lock, moved, watching *result.Placement) result.AlignmentStep {
	label, first := watching.Label, ""
	watch := label
	switch sees := watching.Sees; {
	case l.Sensor == result.SenseSum || l.Sensor == result.SenseDifference:
		watch = "The " + string(l.Sensor) + " of the diodes of " + label
	case l.Sensor == result.SenseSource:
		first, watch = "Centre the detector behind the dichroics of "+label+" on the probe. ", "That detector"
	case l.Sensor == result.SenseFilter:
		first, watch = "Centre the detector in "+label+" on the filter's reflection, and phase its chopper to the lock cycle. ", "That detector"
	case l.Sensor == result.SenseCavity:
		first, watch = "Centre a lock detector on the reflection of that cavity in "+label+". ", "That detector"
	case l.Sensor == result.SenseDump:
		first, watch = "Centre a lock detector in the dump port of "+label+". ", "That detector"
	case sees == nil:
		first, watch = "Find room for a detector at "+label+". ", "That detector"
	case l.Sensor == result.SensePickOff:
		first = "Turn the window " + sees.Label + " to send its reflection to " + label + ". "
	case sees.Arm > 0:
		first = fmt.Sprintf("Centre %s on the light behind the mirror of arm %d of %s. ", label, sees.Arm, sees.Label)
	default:
		first = "Centre " + label + " on the light behind " + sees.Label + ". "
	}
	if l.Sensor.Dithered() {
		watch += ": a dip while the piezo scans, then the offset in Locks"
	} else {
		watch += ": a fringe while the piezo scans, then the level in Locks"
	}
	return result.AlignmentStep{
		Label: moved.Label, Table: moved.Table, Watch: watch,
		Action: first + "Close " + result.LockName(index) + " (" + l.Component + ", " + l.Holds + ") on the piezo in " + moved.Label + ".",
	}
}
