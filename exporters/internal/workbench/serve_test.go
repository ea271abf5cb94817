package workbench_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"benchgen/exporters"
	"benchgen/netlist/compile"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var cubic = compile.Spec{Gate: "0.1*x^3", Ancillas: "assumed"}

func built(t *testing.T, spec compile.Spec) (dir string) {
	dir = filepath.Join(t.TempDir(), "bench")
	must(exporters.Write(t.Context(), dir, must(compile.Build(spec))))
	return dir
}

func contents(dir string) map[string]string {
	files := map[string]string{}
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, _ error) error {
		if entry.Type().IsRegular() {
			files[name] = string(must(os.ReadFile(filepath.Join(dir, name))))
		}
		return nil
	})
	return files
}

func rewrite(t *testing.T, path, old, text string) {
	was := string(must(os.ReadFile(path)))
	if !strings.Contains(was, old) {
		t.Fatalf("%s has no %q", path, old)
	}
	check(t, os.WriteFile(path, []byte(strings.Replace(was, old, text, 1)), 0o666))
}

// requireRebuilds requires that the command would give the folder's very bytes.
func requireRebuilds(t *testing.T, dir string) {
	t.Helper()
	saved, again := contents(dir), contents(built(t, must(compile.ReadSpec(filepath.Join(dir, "spec.toml")))))
	for _, name := range slices.Concat(slices.Collect(maps.Keys(saved)), slices.Collect(maps.Keys(again))) {
		if saved[name] != again[name] {
			t.Errorf("%s is not that of a build of the saved spec", name)
		}
	}
}

// user is a page on the test's own server.
type user struct {
	t       *testing.T
	address *url.URL
	stop    func()
}

func serve(t *testing.T, dir string) *user {
	ctx, cancel := context.WithCancel(t.Context())
	ready, ended := make(chan string), make(chan error, 1)
	go func() {
		_, err := exporters.Serve(ctx, dir, exporters.ServeOptions{Ready: func(address string) { ready <- address }})
		ended <- err
	}()
	select {
	case err := <-ended:
		cancel()
		t.Fatal(err)
		return nil
	case address := <-ready:
		stop := sync.OnceFunc(func() {
			cancel()
			check(t, <-ended)
		})
		t.Cleanup(stop)
		return &user{t, must(url.Parse(address)), stop}
	}
}

func (u *user) request(method, path string, body []byte) *http.Request {
	return must(http.NewRequest(method, "http://"+u.address.Host+path+"?"+u.address.RawQuery, bytes.NewReader(body)))
}

func send(r *http.Request) (status int, body []byte) {
	response := must((&http.Transport{DisableKeepAlives: true}).RoundTrip(r))
	defer func() { _ = response.Body.Close() }()
	return response.StatusCode, must(io.ReadAll(response.Body))
}

type object = map[string]any

type view struct {
	Unsaved bool
	Notice  string
	Outcome struct {
		Done     string
		Notes    []string
		Refusals []struct {
			Cause  string
			Offers []struct {
				Text string
				Edit object
			}
		}
	}
	Saved struct {
		Rows []struct{ Name, Trend string }
	}
	Table struct {
		Parts []part
		Areas []object
	}
}

type part struct {
	Label  string
	X      float64 `json:"x_mm"`
	Y      float64 `json:"y_mm"`
	Angle  float64 `json:"angle_deg"`
	Pinned bool
}

func (v view) part(label string) part {
	return v.Table.Parts[slices.IndexFunc(v.Table.Parts, func(p part) bool { return p.Label == label })]
}

func (v view) refused() string {
	if len(v.Outcome.Refusals) == 0 {
		return ""
	}
	return v.Outcome.Refusals[0].Cause
}

func (u *user) try(path string, edit object) (v view) {
	u.t.Helper()
	status, body := send(u.request("POST", path, must(json.Marshal(object{"edit": edit}))))
	if status != http.StatusOK {
		u.t.Fatalf("%s: %d %s", path, status, body)
	}
	check(u.t, json.Unmarshal(body, &v))
	return v
}

func (u *user) do(path string, edit object) view {
	u.t.Helper()
	v := u.try(path, edit)
	if v.refused() != "" {
		u.t.Fatalf("%s %v: %s", path, edit, v.refused())
	}
	return v
}

func set(key, value string) object { return object{"kind": "set", "key": key, "value": value} }

func TestOnlyItsOwnPageIsAnswered(t *testing.T) {
	u := serve(t, built(t, cubic))
	if u.address.Hostname() != "127.0.0.1" {
		t.Errorf("it listens on %s", u.address.Host)
	}
	for name, change := range map[string]func(*http.Request){
		"no token":       func(r *http.Request) { r.URL.RawQuery = "" },
		"a wrong token":  func(r *http.Request) { r.URL.RawQuery += "A" },
		"another host":   func(r *http.Request) { r.Host = "lab.example:" + u.address.Port() },
		"another origin": func(r *http.Request) { r.Header.Set("Origin", "http://lab.example") },
		"another port":   func(r *http.Request) { r.Header.Set("Origin", "http://127.0.0.1") },
		"a null origin":  func(r *http.Request) { r.Header.Set("Origin", "null") },
	} {
		for _, r := range []*http.Request{u.request("GET", "/", nil), u.request("GET", "/view", nil), u.request("POST", "/save", []byte("{}"))} {
			change(r)
			if status, _ := send(r); status != http.StatusForbidden {
				t.Errorf("%s with %s: %d", r.URL.Path, name, status)
			}
		}
	}
	for _, c := range []struct {
		method, path, body string
		want               int
	}{
		{"GET", "/", "", http.StatusOK},
		{"GET", "/spec.toml", "", http.StatusNotFound},
		{"GET", "/save", "", http.StatusMethodNotAllowed},
		{"POST", "/edit", "{", http.StatusBadRequest},
		{"POST", "/edit", `{"edit": {"kind": "paint"}}`, http.StatusBadRequest},
		{"POST", "/edit", strings.Repeat(" ", 1<<20+1), http.StatusRequestEntityTooLarge},
	} {
		if status, _ := send(u.request(c.method, c.path, []byte(c.body))); status != c.want {
			t.Errorf("%s %s %.30s: %d", c.method, c.path, c.body, status)
		}
	}
	for _, edit := range []object{
		set("parts", "other.toml"), set("table.keep", ".."), set("part.mirror.efficiency", ""), {"kind": "circuit"}, {"kind": "release"},
		{"kind": "move", "part": "M999", "x": 500, "y": 500}, {"kind": "move", "part": "HD1", "x": 1e300, "y": -1}, {"kind": "keep-free", "length": -5},
	} {
		if v := u.try("/edit", edit); v.refused() == "" || v.Unsaved {
			t.Errorf("%v was taken", edit)
		}
	}
}

func TestOnlySavingWritesAndItGivesTheBytesOfABuild(t *testing.T) {
	dir := built(t, cubic)
	rewrite(t, filepath.Join(dir, "spec.toml"), "gate =", "# Weak, to begin with.\ngate =")
	rewrite(t, filepath.Join(dir, "parts.toml"), "[part.photodiode]", "[part.photodiode] # Second drawer.")
	before, u := contents(dir), serve(t, dir)
	start := u.do("/report", nil)
	if start.Unsaved || start.Notice != "" {
		t.Errorf("comments count as a change: %s", start.Notice)
	}
	detector := start.part("HD2")
	moved := u.do("/edit", object{"kind": "move", "part": "HD2", "x": detector.X + 800, "y": detector.Y}).part("HD2")
	if !moved.Pinned || moved.X != detector.X+800 {
		t.Errorf("%v went to %v", detector, moved)
	}
	area := object{"kind": "keep-free", "x": 2600, "y": 400, "length": 200, "width": 200}
	u.do("/edit", area)
	lossy := u.do("/edit", set("part.photodiode.efficiency", "80 %"))
	if !slices.Contains(lossy.Saved.Rows, struct{ Name, Trend string }{"Noise (SNU)", "worse"}) || lossy.part("HD2") != moved {
		t.Errorf("with worse diodes: %v", lossy.Saved.Rows)
	}
	area["kind"] = "release"
	if v := u.do("/edit", area); len(v.Table.Areas) != 0 {
		t.Error("the area stays")
	}
	shown := u.do("/undo", nil)
	if !maps.Equal(before, contents(dir)) {
		t.Fatal("the folder was written before the save")
	}
	if saved := u.do("/save", nil); saved.Unsaved || !slices.Equal(saved.Table.Parts, shown.Table.Parts) {
		t.Error("what was saved is not what was shown")
	}
	after := contents(dir)
	for name, texts := range map[string][]string{"spec.toml": {"# Weak, to begin with.\ngate =", `part = "HD2"`, "[[keep_free]]"}, "parts.toml": {"# Second drawer.", `"80 %"`}} {
		for _, text := range texts {
			if !strings.Contains(after[name], text) {
				t.Errorf("%s lacks %q", name, text)
			}
		}
	}
	u.do("/undo", nil)
	u.do("/save", nil)
	u.stop()
	if strings.Contains(contents(dir)["parts.toml"], `"80 %", grade = "lab"`) {
		t.Error("a step that was undone after a save is still in the folder")
	}
	requireRebuilds(t, dir)
}

func TestAFolderThatHasChangedIsNotWrittenUntilThatIsTakenIn(t *testing.T) {
	dir := built(t, cubic)
	u := serve(t, dir)
	u.do("/edit", set("tap", "0.4"))
	rewrite(t, filepath.Join(dir, "spec.toml"), "gate =", "name = \"Ours\" # Mine.\ngate =")
	check(t, os.WriteFile(filepath.Join(dir, "notes.txt"), nil, 0o666))
	changed := contents(dir)
	if _, body := send(u.request("GET", "/folder", nil)); !strings.Contains(string(body), `"changed":"spec.toml"`) {
		t.Errorf("the page is told %s", body)
	}
	if cause := u.try("/save", nil).refused(); !strings.Contains(cause, "changed meanwhile (spec.toml)") || !maps.Equal(changed, contents(dir)) {
		t.Fatalf("the save said %q", cause)
	}
	rewrite(t, filepath.Join(dir, "parts.toml"), "[part.lens]", "[part.lens]\nnotes = 'scratched'")
	u.do("/reload", nil)
	u.do("/save", nil)
	if spec := contents(dir)["spec.toml"]; !strings.Contains(spec, "name = \"Ours\" # Mine.") || !strings.Contains(spec, "tap = 0.4") {
		t.Errorf("the spec is\n%s", spec)
	}
	if !strings.Contains(contents(dir)["parts.edited-1.toml"], "scratched") {
		t.Error("a part's notes are lost")
	}
}

func TestNoFileOutsideTheFolderIsRead(t *testing.T) {
	whole := built(t, cubic)
	outside := filepath.Join(whole, "parts.toml")
	link := func(dir, name, target string) {
		check(t, os.RemoveAll(filepath.Join(dir, name)))
		if err := os.Symlink(target, filepath.Join(dir, name)); err != nil {
			t.Skip("no links here:", err)
		}
	}
	name := func(dir, path string) {
		rewrite(t, filepath.Join(dir, "spec.toml"), `"parts.toml"`, "'"+path+"'")
	}
	for way, arrange := range map[string]func(dir string){
		"an absolute path":      func(dir string) { name(dir, outside) },
		"a relative path":       func(dir string) { name(dir, must(filepath.Rel(dir, outside))) },
		"a link for our file":   func(dir string) { link(dir, "parts.toml", outside) },
		"a link for our folder": func(dir string) { link(dir, "calibration", filepath.Join(whole, "calibration")) },
		"a path through a link": func(dir string) {
			link(dir, "lab", whole)
			name(dir, "lab/parts.toml")
		},
	} {
		dir := t.TempDir()
		check(t, os.CopyFS(dir, os.DirFS(whole)))
		arrange(dir)
		ctx, cancel := context.WithCancel(t.Context())
		_, err := exporters.Serve(ctx, dir, exporters.ServeOptions{Ready: func(string) { cancel() }})
		cancel()
		if !strings.Contains(cmp.Or(err, io.EOF).Error(), "outside the folder") {
			t.Errorf("%s: %v", way, err)
		}
	}
}

func TestACircuitAndItsParametersCanBeChanged(t *testing.T) {
	dir := built(t, compile.Spec{Circuit: "../../../fixtures/circuits/teleport.toml"})
	text := contents(dir)["circuit.toml"]
	check(t, os.WriteFile(filepath.Join(dir, "../rho.csv"), []byte("0,0\n0,1\n"), 0o666))
	linked := os.Symlink("../rho.csv", filepath.Join(dir, "rho.csv")) == nil
	u := serve(t, dir)
	fromFile := `component = [{ kind = "ancilla", out = "a", state = "rho.csv" }, { kind = "output", in = "a" }]`
	if cause := u.try("/edit", object{"kind": "circuit", "value": fromFile}).refused(); linked && !strings.Contains(cause, "outside the folder") {
		t.Errorf("a circuit's state behind a link: %q", cause)
	}
	_ = os.Remove(filepath.Join(dir, "rho.csv"))
	text = strings.Replace(text, "90 deg", "80 deg", 1) + "# Tried at 80.\n"
	u.do("/edit", object{"kind": "circuit", "value": text})
	u.do("/edit", set("parameter.gain", "0.9"))
	u.do("/save", nil)
	u.stop()
	if files := contents(dir); files["circuit.toml"] != text || !strings.Contains(files["spec.toml"], "gain = 0.9") {
		t.Errorf("the spec is\n%s", files["spec.toml"])
	}
	requireRebuilds(t, dir)
}
