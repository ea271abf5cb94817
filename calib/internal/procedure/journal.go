package procedure

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
)

// The files of a run's folder. Each job has a folder beside them.
const (
	headingName  = "run.toml"
	startName    = "start.toml" // the calibration that the run began with
	finishedName = "finished"
)

var headingFormat = tomlio.Format{Name: "benchgen-calibration-run", Version: 1}

// heading is what two runs must share for one to go on with the other's readings.
type heading struct {
	Design       string `toml:"design"`
	Quick        bool   `toml:"quick"`
	DesignLosses bool   `toml:"design_losses"`
	Simulated    bool   `toml:"simulated"`
	Wiring       string `toml:"wiring"`
}

// journal keeps each finished sweep of a run in a file of its own, which is whole or not there.
type journal struct {
	folder *builtdir.Folder
	dir    string
	start  *drive.Calibration
	remark string // on how the run began

	job    string // its folder
	sweeps int    // that the job has ordered
}

func openJournal(runs string, h heading, present *drive.Calibration, restart bool) (_ *journal, err error) {
	// A run whose station was killed takes a moment to enter its results.
	const patience = 20 * time.Second
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	j := &journal{start: present}
	if j.folder, err = builtdir.Lock(ctx, runs); err != nil {
		if ctx.Err() != nil {
			err = diag.New("another run is calibrating this bench").At(runs, 0).Fix("wait for it, or interrupt it")
		}
		return nil, err
	}
	last := 0
	listing, _ := os.ReadDir(runs) // Lock has made it
	for _, file := range listing {
		number, _ := strconv.Atoi(file.Name())
		last = max(last, number)
	}
	named := func(number int) string { return filepath.Join(runs, fmt.Sprintf("%03d", number)) }
	j.dir = named(last)
	if restart || !j.resume(h) {
		j.dir = named(last + 1)
		err = j.create(h)
	}
	if err != nil {
		j.folder.Unlock()
		return nil, err
	}
	return j, nil
}

// resume takes up the run in j.dir if that is unfinished, of the same kind, and young enough for its readings to hold.
func (j *journal) resume(h heading) bool {
	const oldest = 24 * time.Hour
	path, name := filepath.Join(j.dir, headingName), filepath.Base(j.dir)
	info, err := os.Stat(path)
	if _, unfinished := os.Stat(filepath.Join(j.dir, finishedName)); err != nil || unfinished == nil {
		return false
	}
	var stored heading
	text, err := builtdir.ReadText(path)
	start, _, badStart := drive.Read(filepath.Join(j.dir, startName))
	switch {
	case err != nil || badStart != nil || headingFormat.Decode(path, text, &stored) != nil || stored != h:
		j.remark = "The unfinished run " + name + " had other options or wiring, so a new one starts."
	case time.Since(info.ModTime()) > oldest:
		j.remark = "The unfinished run " + name + " began over a day ago, so a new one starts."
	default:
		j.start, j.remark = start, "Resuming run "+name+". If the bench has had time to drift since, follow it with a quick check."
		return true
	}
	return false
}

func (j *journal) create(h heading) error {
	start, err := j.start.Marshal()
	if err != nil {
		return err
	}
	text, err := headingFormat.Encode(h)
	if err != nil {
		return err
	}
	// A resumed run must begin with the very same numbers.
	if j.start, err = drive.Parse(startName, start); err != nil {
		return err
	}
	if err := builtdir.WriteFile(filepath.Join(j.dir, startName), start); err != nil {
		return err
	}
	return builtdir.WriteFile(filepath.Join(j.dir, headingName), text)
}

func (j *journal) finish() error {
	return builtdir.WriteFile(filepath.Join(j.dir, finishedName), []byte("This run is entered, and will not be resumed.\n"))
}

// fileName makes a key safe on any system. Two keys may share one, as each sweep's file has a digest of its order too.
func fileName(key string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, key)
}

func (j *journal) begin(key string) { j.job, j.sweeps = filepath.Join(j.dir, fileName(key)), 0 }

// reject moves a job's sweeps aside, so that a resumed run takes them again.
func (j *journal) reject(key string) error {
	dir := filepath.Join(j.dir, fileName(key))
	if _, err := os.Stat(dir); os.IsNotExist(err) {
		return nil
	}
	for number := 1; ; number++ {
		aside := fmt.Sprintf("%s.rejected-%d", dir, number)
		if _, err := os.Lstat(aside); err != nil {
			return os.Rename(dir, aside)
		}
	}
}

// page is the file of one sweep.
type page struct {
	path string
	storedSweep
}

type storedSweep struct {
	Order    *station.Order `json:"sweep"`
	Readings [][]float64    `json:"readings"`
}

func (j *journal) next(order *station.Order) page {
	j.sweeps++
	text, _ := json.Marshal(order) // the station gets the same, or the run stops
	digest := sha256.Sum256(text)
	return page{filepath.Join(j.job, fmt.Sprintf("%03d-%x.json", j.sweeps, digest[:8])), storedSweep{Order: order}}
}

// read is nil where the sweep has not been taken.
func (p page) read() [][]float64 {
	var stored storedSweep
	data, err := textio.ReadFile(p.path, limits.StoredBytes)
	if err != nil || json.Unmarshal(data, &stored) != nil {
		return nil
	}
	return stored.Readings
}

func (p page) write(readings [][]float64) error {
	p.Readings = readings
	data, err := json.Marshal(p.storedSweep)
	if err != nil {
		return err
	}
	_ = os.Remove(p.path) // one that could not be read
	return builtdir.WriteFile(p.path, data)
}
