package calib

import (
	"maps"
	"regexp"
	"slices"

	"benchgen/components"
)

var numberedID = regexp.MustCompile(`^[A-Z]+[1-9][0-9]*$`)

// cutOwnIDs finds the ids that a lab has given in its circuit, such as u or OPO, and returns the rest of a file's name.
// These may be any word, so one counts only at the start of the name; and a homodyne's also at the end of a displacement's.
func (m matcher) cutOwnIDs(name string) (first, last, rest string) {
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(m.devices)), numberedID.MatchString)
	slices.SortStableFunc(ids, func(a, b string) int { return len(b) - len(a) })
	for _, id := range ids {
		if found := regexp.MustCompile(`(?is)^` + regexp.QuoteMeta(id) + `([^a-z0-9].*)?$`).FindStringSubmatch(name); found != nil {
			first, name = id, found[1]
			break
		}
	}
	for _, id := range ids {
		found := regexp.MustCompile(`(?is)^(.*[^a-z0-9]d[xp])[^a-z0-9]` + regexp.QuoteMeta(id) + `$`).FindStringSubmatch(name)
		if found != nil && m.devices[id][0].Kind.Is(components.ReadsQuadrature) {
			return first, id, found[1]
		}
	}
	return first, "", name
}
