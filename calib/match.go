package calib

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"benchgen/calib/internal/columns"
	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/sweepfile"
	"benchgen/internal/input/textio"
)

// job is a sweep and the entry that it measures.
type job struct {
	Sweep
	how   setup
	entry *drive.Entry
	// words is the stem without the lab's own ids, once it is matched.
	words *string
}

var (
	// An id in a file's name may be in any case, and may have a separator or zeros before its number.
	idInName = regexp.MustCompile(`([A-Za-z]+)[-_ ]?0*([0-9]+)`)
	ivInName = regexp.MustCompile(`(?i)(^|[^a-z])i[-_]?v([^a-z]|$)`)

	biasWords     = strings.Fields("bias null")
	quantityWords = map[string][]string{
		"theta": strings.Fields("theta phase fringe"), drive.Reading: strings.Fields("reading shot shotnoise noise vacuum gain"),
		"dx": strings.Fields("dx x"), "dp": strings.Fields("dp p"),
	}
)

// matcher finds the entries that files' names stand for.
type matcher struct {
	devices  map[string][]*drive.Entry // by id, in capitals
	prefixes map[string]bool
}

func newMatcher(c *drive.Calibration) matcher {
	m := matcher{map[string][]*drive.Entry{}, map[string]bool{}}
	for _, e := range c.Active() {
		id := strings.ToUpper(e.Device)
		m.devices[id] = append(m.devices[id], e)
		m.prefixes[strings.TrimRight(id, "0123456789")] = true
	}
	for _, info := range components.All() {
		m.prefixes[info.Prefix] = m.prefixes[info.Prefix] || drive.Quantities(info.Kind) != nil
	}
	return m
}

// matchFolder returns a job for each file that could be a sweep, in the order of their names.
func matchFolder(dir string, c *drive.Calibration) ([]*job, error) {
	listing, err := os.ReadDir(dir)
	if err != nil {
		return nil, diag.New("this is not a folder that can be read").At(dir, 0).Fix("name the folder that holds the sweeps")
	}
	var names []string
	for _, file := range listing {
		// Editors and spreadsheets leave hidden and lock files about.
		if name := file.Name(); !file.IsDir() && name != setupFile && strings.IndexAny(name, ".~") != 0 {
			names = append(names, name)
		}
	}
	setups, err := readSetups(dir, names)
	if err != nil {
		return nil, err
	}
	for _, s := range setups {
		if isPart(s.File, names) && !slices.Contains(names, s.File) {
			names = append(names, s.File)
		}
	}
	m := newMatcher(c)
	var jobs, companions []*job
	for _, name := range names {
		j := &job{Sweep: Sweep{File: name}, how: setupOf(name, setups)}
		inParts := slices.ContainsFunc(names, func(part string) bool { return strings.HasPrefix(part, name+":") })
		namedAsCompanion := slices.ContainsFunc(setups, func(s setup) bool { return s.IV == name || s.Dark == name || s.Shot == name })
		if j.how.Skip || namedAsCompanion || inParts || j.how.Device == "" && !slices.Contains(sweepfile.Endings, strings.ToLower(filepath.Ext(j.container()))) {
			continue
		}
		j.Err = m.match(j)
		if j.entry != nil && j.companionOption(&Options{}) != nil {
			companions = append(companions, j)
		} else {
			jobs = append(jobs, j)
		}
	}
	return pair(jobs, companions), nil
}

// isPart reports whether a name is that of arrays or a run within one of the files.
func isPart(name string, files []string) bool {
	file, _, cut := strings.Cut(name, ":")
	return cut && slices.Contains(files, file)
}

func (j *job) container() string {
	file, _, _ := strings.Cut(j.File, ":")
	if !slices.Contains(sweepfile.Endings, strings.ToLower(filepath.Ext(file))) {
		return j.File // the colon is the name's own, as in a time of day
	}
	return file
}

// stem is the name without its file's ending.
func (j *job) stem() string {
	if j.words != nil {
		return *j.words
	}
	file := j.container()
	return strings.TrimSuffix(file, filepath.Ext(file)) + j.File[len(file):]
}

// companionOption is the option that the file fills for another, as its I-V curve, dark record or shot noise; or else nil.
func (j *job) companionOption(of *Options) *string {
	switch e := j.entry; {
	case e.IsAngle() && ivInName.MatchString(j.stem()):
		return &of.IV
	case (e.Quantity == drive.Reading || e.Quantity == drive.Pump) && columns.Mentions(j.stem(), columns.Dark):
		return &of.Dark
	case e.Quantity == drive.Pump && columns.Mentions(j.stem(), columns.Shot) && !columns.Mentions(j.stem(), []string{"squeezing", "squeezed"}):
		return &of.Shot
	}
	return nil
}

// match leaves the entry nil where the name holds no id.
func (m matcher) match(j *job) error {
	first, last, words := m.cutOwnIDs(j.stem())
	j.words = &words
	ids := []string{first}
	for _, found := range idInName.FindAllStringSubmatch(j.stem(), -1) {
		if id := strings.ToUpper(found[1] + found[2]); m.prefixes[strings.ToUpper(found[1])] && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	ids = slices.DeleteFunc(append(ids, last), func(id string) bool { return id == "" })
	if j.how.Device != "" {
		ids = []string{strings.ToUpper(j.how.Device)}
	}
	for _, id := range ids {
		if m.devices[id] == nil {
			return diag.New("the bench has no %s to calibrate", textio.Quote(id)).Fix("take the id from calibration/checklist.md")
		}
	}
	// A displacement's name may go on with the homodyne that read it.
	if len(ids) == 2 && m.devices[ids[0]][0].Kind.Is(components.Displaces) && m.devices[ids[1]][0].Kind.Is(components.ReadsQuadrature) {
		if j.how.Detector == "" {
			j.how.Detector = ids[1]
		}
		ids = ids[:1]
	}
	if len(ids) == 0 {
		j.Skipped = "its name holds no id"
		return nil
	} else if len(ids) > 1 {
		return diag.New("the name holds several ids: %s", strings.Join(ids, ", ")).Fix("leave one, or give device in %s", setupFile)
	}
	if j.how.Detector != "" {
		entries := m.devices[strings.ToUpper(j.how.Detector)]
		i := slices.IndexFunc(entries, func(e *drive.Entry) bool { return e.Quantity == drive.Reading })
		if i < 0 {
			return diag.New("the bench has no homodyne %s", textio.Quote(j.how.Detector))
		}
		j.how.detector = entries[i]
	}
	return j.pickEntry(m.devices[ids[0]])
}

func (j *job) pickEntry(entries []*drive.Entry) error {
	possible, suffix := drive.Quantities(entries[0].Kind), ""
	if entries[0].Kind.Is(components.Displaces) {
		carved := entries[0].Law == drive.Sine // if it has no bias port
		id, bias := entries[0].Device, strings.HasSuffix(j.how.Quantity, drive.BiasSuffix) || j.how.Quantity == "" && columns.Mentions(j.stem(), biasWords)
		entries = slices.DeleteFunc(slices.Clone(entries), func(e *drive.Entry) bool { return e.IsBias() != bias })
		if len(entries) == 0 {
			if carved && bias {
				j.Skipped = "a fixed displacement has no bias port"
				return nil
			}
			return diag.New("the calibration has no entry for this sweep of %s", id).Fix("build the bench again, which keeps the measurements and adds the bias ports")
		}
		if bias && j.how.Quantity == "" {
			suffix = drive.BiasSuffix
		}
	}
	named := slices.DeleteFunc(slices.Clone(possible), func(quantity string) bool {
		if j.how.Quantity != "" {
			return quantity != j.how.Quantity
		}
		return !columns.Mentions(j.stem(), quantityWords[quantity]) && (quantity != drive.Reading || !columns.Mentions(j.stem(), columns.Dark))
	})
	var choices []string
	for _, e := range entries {
		choices = append(choices, e.Quantity)
		if len(named) == 1 && named[0]+suffix == e.Quantity || len(named) == 0 && len(entries) == 1 && j.how.Quantity == "" {
			j.entry, j.Key = e, e.Key()
			return nil
		}
	}
	return diag.New("the name does not say which quantity of %s was measured", entries[0].Device).Fix("add one of these to it: %s", strings.Join(choices, ", "))
}

// pair gives each companion to its sweep, and refuses two sweeps of one entry.
func pair(jobs, companions []*job) []*job {
	byKey := map[string]*job{}
	for _, j := range jobs {
		if first := byKey[j.Key]; j.entry != nil && first != nil {
			j.Err = diag.New("%s measures %s too", first.File, j.Key).Fix("move one away, or give skip = true for it in %s", setupFile)
			first.Err = diag.New("%s measures %s too", j.File, j.Key).Fix("move one away, or give skip = true for it in %s", setupFile)
		}
		byKey[j.Key] = j
	}
	for _, companion := range companions {
		if j := byKey[companion.Key]; j != nil && *companion.companionOption(&j.how.Options) == "" {
			*companion.companionOption(&j.how.Options) = companion.File
		} else {
			companion.Err = diag.New("no sweep of %s is left for this to go with", companion.Key).Fix("add the sweep, or move this file away")
			jobs = append(jobs, companion)
		}
	}
	return jobs
}
