package layout_test

import (
	"regexp"
	"strings"

	"benchgen/internal/result"
)

var centredLens = regexp.MustCompile(`(\w+) \(f = `)

// checkStepsFollowTheLight wants each lens, plate and folded path set once, and none before those that its light has passed.
func (s *survey) checkStepsFollowTheLight() {
	setAt := map[string]int{}
	set := func(label string, step int) {
		if setAt[label] != 0 {
			s.t.Errorf("%s is set in steps %d and %d", label, setAt[label], step)
		}
		setAt[label] = step
	}
	for i, step := range s.Layout.Alignment {
		for _, lens := range centredLens.FindAllStringSubmatch(step.Action, -1) {
			set(lens[1], i+1)
		}
		kind := s.parts[step.Label].Kind
		if kind == result.PartFold && !strings.Contains(step.Action, "trombone") || strings.HasPrefix(step.Action, "Turn the half-wave plate") {
			set(step.Label, i+1)
		}
		if kind == result.PartFeedTap && step.PowerMW > 0 && !strings.Contains(step.Watch, "reflected") {
			s.t.Errorf("%s reflects %g mW, which is not what %q shows", step.Label, step.PowerMW, step.Watch)
		}
		if strings.Contains(step.Watch, "parametric gain") && !strings.Contains(step.Action, "probe") {
			s.t.Errorf("%q watches a probe that is not there yet", step.Action)
		}
	}
	s.checkStepsBuildFirst()
	for _, b := range s.Layout.Beams {
		lastOptic, lastTap := 0, 0
		for _, label := range b.Via {
			last := &lastOptic
			switch s.parts[label].Kind {
			case result.PartLens, result.PartFold:
			case result.PartFeedTap:
				last = &lastTap
			default:
				continue
			}
			if setAt[label] < max(*last, 1) {
				s.t.Errorf("%s is set in step %d, and a part before it in step %d", label, setAt[label], *last)
			}
			*last = setAt[label]
		}
		if at := setAt[b.To]; at != 0 && at < lastTap {
			s.t.Errorf("the power behind %s is set in step %d, and a tap before it in step %d", b.To, at, lastTap)
		}
	}
}

var lockVerb = regexp.MustCompile(`\block (its|their) `)

// checkStepsBuildFirst wants each inside built before light is brought to it, a probe through each source before its pump,
// and no lock closed while its detector may still be dark.
func (s *survey) checkStepsBuildFirst() {
	built, probed := map[int]bool{}, map[string]bool{}
	for i, step := range s.Layout.Alignment {
		inside := s.parts[step.Label].Inside
		switch {
		case lockVerb.MatchString(step.Action):
			s.t.Errorf("step %d closes a lock early: %s", i+1, step.Action)
		case inside == nil || s.parts[step.Label].Kind == result.PartLaser:
		case strings.HasPrefix(step.Action, "Build its inside"):
			built[inside.Assembly] = true
		case !built[inside.Assembly]:
			s.t.Errorf("step %d uses %s before it is built", i+1, step.Label)
		case strings.Contains(step.Action, "probe through the source"):
			probed[step.Label] = true
		case strings.Contains(step.Watch, "parametric gain") && !probed[step.Label] && s.Locks != nil && s.Locks.Probes != nil:
			s.t.Errorf("step %d needs a probe in %s", i+1, step.Label)
		}
	}
}
