package circuit

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
	"benchgen/netlist"
)

var editFormat = tomlio.Format{Name: "benchgen-edit", Version: 1}

// Edit is what the user has changed in a built netlist, paths aside.
type Edit struct {
	File    string
	Removed []string
	// Changed hold only the settings that differ, and their nets.
	Changed, Added []Part
	// Carried is set where it was made to another design than the one that it is applied to.
	Carried bool
	// Earlier is the edit of the netlist to which this one was made, if that had one.
	Earlier *Edit
}

// InTurn lists an edit and those before it, the first first.
func (e *Edit) InTurn() []*Edit {
	if e == nil {
		return nil
	}
	return append(e.Earlier.InTurn(), e)
}

// mostEdits bounds those in a row, as each lays the table out again.
const mostEdits = 20

// Following returns the edit as one made after another, which may be nil.
func (e *Edit) Following(earlier *Edit) (*Edit, error) {
	if len(earlier.InTurn()) == mostEdits {
		return nil, diag.New("this would be more than %d edits in a row", mostEdits).At(e.File, 0).Fix("make the changes together, in the first netlist")
	}
	e.Earlier = earlier
	return e, nil
}

type editFile struct {
	Removed []string         `toml:"removed,omitempty"`
	Changed []map[string]any `toml:"changed,omitempty"`
	Added   []map[string]any `toml:"component,omitempty"`
	// Then are the later edits, in their order.
	Then []editFile `toml:"then,omitempty"`
}

// editable are the keys of a built component that the user may change. The others follow from the parts, the table or the gate.
var editable = []string{"theta", "phi", "dx", "dp", "efficiency", "squeezing_db", "antisqueezing_db"}

// EditOf compares a built netlist as the user has left it with the one that was written.
func (d *Description) EditOf(built *netlist.Netlist) (*Edit, error) {
	original, err := describe(built)
	if err != nil {
		return nil, err
	}
	return d.editOf(original, built.TickNS > 0)
}

// CarriedTo is EditOf for a netlist that was written with other angles and paths than its spec now gives, as by an earlier release.
// It needs the original as it was written.
func (d *Description) CarriedTo(built *netlist.Netlist, original *Description) (*Edit, error) {
	present, err := describe(built)
	if err != nil {
		return nil, err
	}
	if !maps.Equal(original.signalPath(), present.signalPath()) {
		return nil, diag.New("the spec now gives other components or nets than this netlist was built with, so its edits do not fit").At(d.File, 0).
			Fix("build the spec into another folder, and edit the netlist there")
	}
	e, err := d.editOf(original, built.TickNS > 0)
	if err == nil {
		e.Carried = true
	}
	return e, err
}

func describe(built *netlist.Netlist) (*Description, error) {
	text, err := built.Marshal()
	if err != nil {
		return nil, err
	}
	return Parse("", text)
}

// signalPath has the kind and the nets of each component but the paths, by id.
func (d *Description) signalPath() map[string]string {
	wiring := map[string]string{}
	for _, p := range d.withoutPaths() {
		wiring[p.ID] = fmt.Sprint(p.Kind, p.In, p.Out)
	}
	return wiring
}

func (d *Description) withoutPaths() []Part {
	was := map[string]Part{}
	for _, p := range d.Parts {
		was[p.ID] = p
	}
	parts, _ := new(Edit).withoutPaths(d.Parts, was) // no part differs from itself
	return parts
}

func (d *Description) editOf(original *Description, loop bool) (*Edit, error) {
	was := map[string]Part{}
	for _, p := range original.Parts {
		was[p.ID] = p
	}
	e := &Edit{File: d.File}
	edited, err := e.withoutPaths(d.Parts, was)
	if err != nil {
		return nil, err
	}
	unedited, err := e.withoutPaths(original.Parts, was)
	if err != nil {
		return nil, err
	}
	clear(was)
	for _, p := range unedited {
		was[p.ID] = p
	}
	for _, p := range edited {
		before, known := was[p.ID]
		if !known || before.Kind != p.Kind {
			e.Added = append(e.Added, p)
			continue
		}
		delete(was, p.ID)
		if p.Settings, err = e.differences(p, before); err != nil {
			return nil, err
		}
		if len(p.Settings) > 0 || !slices.Equal(p.In, before.In) || !slices.Equal(p.Out, before.Out) {
			e.Changed = append(e.Changed, p)
		}
	}
	e.Removed = slices.Sorted(maps.Keys(was))
	if loop && !e.Empty() {
		return nil, diag.New("the netlist of a loop bench cannot be edited, as its schedule and unrolled.toml follow from it").At(d.File, e.firstLine()).
			Fix("give measured figures with --set component.ID.KEY=VALUE, or edit the spatial bench; a circuit of your own is edited in its own file")
	}
	return e, nil
}

func (e *Edit) firstLine() int {
	if all := slices.Concat(e.Changed, e.Added); len(all) > 0 {
		return all[0].Line
	}
	return 0
}

// Empty reports whether nothing has changed.
func (e *Edit) Empty() bool { return len(e.Removed)+len(e.Changed)+len(e.Added) == 0 }

// withoutPaths joins the nets across each delay. What the user has added to its loss stays, as a part of kind loss.
func (e *Edit) withoutPaths(parts []Part, was map[string]Part) (kept []Part, err error) {
	joined := map[string]string{}
	for _, p := range parts {
		if !components.Kind(p.Kind).Is(components.Transmits) || len(p.In) != 1 || len(p.Out) != 1 || was[p.ID].Settings["bins"] != nil {
			kept = append(kept, p)
			continue
		}
		now, before := reader{Part: p}, reader{Part: was[p.ID]}
		share := cmp.Or(now.efficiency(), 1) / cmp.Or(before.efficiency(), 1)
		if _, err := e.differences(p, was[p.ID]); err != nil {
			return nil, err
		}
		switch {
		case now.err != nil:
			return nil, now.err.At(e.File, p.Line)
		case share > 1:
			return nil, diag.New("%s is given less loss than its mirrors and lenses have", p.ID).At(e.File, p.Line).
				Fix("give better parts with --parts, or its measured figure with --set component.%s.efficiency=VALUE", p.ID)
		case share < 1:
			kept = append(kept, Part{Line: p.Line, Kind: lossKind, In: p.In, Out: p.Out, Settings: map[string]any{"efficiency": share}})
		default:
			joined[p.Out[0]] = p.In[0]
		}
	}
	for i := range kept {
		kept[i].In = slices.Clone(kept[i].In)
		for port := range kept[i].In {
			for range len(joined) { // which also ends a ring of delays
				from, isPath := joined[kept[i].In[port]]
				if !isPath {
					break
				}
				kept[i].In[port] = from
			}
		}
	}
	return kept, nil
}

// differences are the settings that the user has changed. One that was taken out has its default.
func (e *Edit) differences(now, before Part) (map[string]any, error) {
	changed := map[string]any{}
	for _, key := range slices.Concat(slices.Sorted(maps.Keys(now.Settings)), slices.Sorted(maps.Keys(before.Settings))) {
		switch value := now.Settings[key]; {
		case sameValue(value, before.Settings[key]):
		case !slices.Contains(editable, key):
			return nil, diag.New("%s of %s cannot be edited: it follows from the parts, the table or the gate", textio.Quote(key), now.ID).At(e.File, now.Line).
				Fix("undo that; the keys to edit are in, out, %s", strings.Join(editable, ", "))
		case value != nil:
			changed[key] = value
		case key == "efficiency":
			changed[key] = 1.0
		default:
			changed[key] = 0.0
		}
	}
	return changed, nil
}

// sameValue takes 1 for 1.0, and a missing number for 0.
func sameValue(a, b any) bool {
	number := func(value any) any {
		switch v := value.(type) {
		case nil:
			return 0.0
		case int64:
			return float64(v)
		}
		return value
	}
	return reflect.DeepEqual(number(a), number(b))
}

// Apply returns the draft and the controller of a spatial bench, as edited.
func (e *Edit) Apply(built *netlist.Netlist, p *program.Program) (*netlist.Netlist, *program.Program, error) {
	draft, w := built.Clone(), &wired{file: e.File}
	for _, c := range draft.Components {
		w.pieces = append(w.pieces, &piece{Component: c})
	}
	if err := w.dropPaths(); err != nil {
		return nil, nil, err
	}
	if err := e.change(w); err != nil {
		return nil, nil, err
	}
	old := map[*piece]bool{}
	for _, c := range w.pieces {
		old[c] = true
	}
	if err := w.add(e.Added, nil); err != nil {
		return nil, nil, err
	}
	w.closePorts()
	for _, step := range []func() error{w.checkNets, w.name, w.sort} {
		if err := step(); err != nil {
			return nil, nil, err
		}
	}
	p = p.Clone()
	if err := w.admit(slices.DeleteFunc(slices.Clone(w.pieces), func(c *piece) bool { return old[c] }), p); err != nil {
		return nil, nil, err
	}
	draft.Components = netlistOf(w.pieces).Components
	_, err := draft.Order()
	return draft, p, diag.Place(err, e.File, 0)
}

// needed reports whether the controller or the target counts on a component.
func needed(c *netlist.Component) bool {
	traits := []components.Trait{components.Admits, components.Delivers, components.EmitsState, components.ReadsQuadrature, components.CountsPhotons}
	return len(c.Driven) > 0 || slices.ContainsFunc(traits, c.Kind.Is)
}

func (e *Edit) change(w *wired) error {
	const another = "keep the choices that the edit was made with, or edit the netlist of this design"
	byID := w.byID()
	for _, id := range e.Removed {
		switch c := byID[id]; {
		case c == nil:
			return diag.New("the edit takes out %s, which this design lacks", id).At(e.File, 0).Fix(another)
		case needed(&c.Component):
			return diag.New("%s is taken out, but the controller or the gate needs it", id).At(e.File, 0).Fix("put it back, or write the circuit by hand with its own feedforward")
		}
	}
	w.pieces = slices.DeleteFunc(w.pieces, func(c *piece) bool { return slices.Contains(e.Removed, c.ID) })
	for _, part := range e.Changed {
		c := byID[part.ID]
		if c == nil || string(c.Kind) != part.Kind {
			return diag.New("the edit changes %s, which this design lacks", part.ID).At(e.File, part.Line).Fix(another)
		}
		r := reader{Part: part}
		r.restate(c)
		if r.err != nil {
			return r.err.At(e.File, part.Line)
		}
	}
	return nil
}

// restate gives a built component its edited nets and settings.
func (r *reader) restate(c *piece) {
	r.checkPorts(len(c.In), len(c.Out))
	c.line, c.In, c.Out = r.Line, slices.Clone(r.In), slices.Clone(r.Out)
	for _, key := range slices.Sorted(maps.Keys(r.Settings)) {
		switch {
		case key == "efficiency" && !c.Kind.Is(components.EmitsState):
			c.Stated.Efficiency = r.efficiency()
		case strings.HasSuffix(key, "squeezing_db") && c.Kind.Is(components.EmitsSqueezed):
			levels := reader{Part: Part{Settings: map[string]any{"squeezing_db": c.SqueezingDB, "antisqueezing_db": c.AntisqueezingDB}}}
			maps.Copy(levels.Settings, r.Settings)
			c.Stated.SqueezingDB, c.Stated.AntisqueezingDB = levels.levels()
			r.err = cmp.Or(r.err, levels.err)
		case slices.Contains(c.Driven, key):
			r.fail("undo that, or put a fixed component beside it", "%s of %s is set by the controller", key, c.ID)
		case key == "theta" || key == "phi":
			*c.Parameter(key) = r.angle(key, r.Settings[key])
		case c.Kind.Is(components.Displaces):
			*c.Parameter(key) = r.constantOf(key, r.Settings[key])
		default:
			r.fail("undo that; a component of kind loss behind it adds loss", "%s of %s cannot be edited", key, c.ID)
		}
	}
}

// admit checks the added pieces, and tells the controller of new homodynes. Nothing waits for those.
// A splitter that only takes some light away is a loss, which the gains then allow for.
func (w *wired) admit(added []*piece, p *program.Program) error {
	sources, sinks := w.ends()
	lastStage := p.Stages() + 1
	for _, c := range added {
		switch {
		case c.Kind.Is(components.ReadsQuadrature) && c.window == 0 && c.angles == nil:
			c.Stage = lastStage
			p.Outcomes, p.Results = append(p.Outcomes, program.Outcome{ID: c.ID, Stage: c.Stage, Gain: 1}), slices.Clone(p.Results)
			for i := range p.Results {
				p.Results[i].Weights = append(slices.Clip(p.Results[i].Weights), 0)
			}
		case needed(&c.Component) || c.angles != nil || c.Bins > 0:
			return w.fault(c, "a %s of this sort cannot be added to a built netlist", c.Kind.Info().Name).
				Fix("add fixed optics, squeezers, dumps and homodynes that only watch; for more, write the circuit by hand")
		case c.Kind.Is(components.FixedRatio) && math.Cos(c.Theta) > 0:
			for port := range c.In {
				end := sinks[c.Out[port]]
				if sources[c.In[port]].Kind.Is(components.EmitsVacuum) && len(end.Out) == 0 && slices.Contains(added, end) {
					c.Role = netlist.RoleMonitor
				}
			}
		}
	}
	return nil
}

// Summary lists the edit, and those before it, in a few words.
func (e *Edit) Summary() string {
	var each []string
	for _, edit := range e.InTurn() {
		each = append(each, edit.ownSummary())
	}
	return strings.Join(each, "; then it ")
}

func (e *Edit) ownSummary() string {
	const mostListed = 8
	var list []string
	for _, p := range e.Added {
		if kind := components.Kind(p.Kind); !kind.Is(components.EmitsVacuum) && !kind.Is(components.Absorbs) {
			list = append(list, "adds "+cmp.Or(p.ID, "a "+p.Kind))
		}
	}
	for _, id := range e.Removed {
		list = append(list, "takes out "+id)
	}
	for _, p := range e.Changed {
		if len(p.Settings) > 0 {
			list = append(list, "sets "+strings.Join(slices.Sorted(maps.Keys(p.Settings)), " and ")+" of "+p.ID)
		} else if len(e.Added)+len(e.Removed) == 0 {
			list = append(list, "rewires "+p.ID)
		}
	}
	if more := len(list) - mostListed; more > 0 {
		list = append(list[:mostListed], fmt.Sprintf("and makes %d more changes", more))
	}
	return cmp.Or(strings.Join(list, ", "), "changes nothing")
}

// Marshal returns the edit as a TOML file.
func (e *Edit) Marshal() ([]byte, error) {
	tables := func(parts []Part) (list []map[string]any) {
		for _, p := range parts {
			table := map[string]any{"id": p.ID, "kind": p.Kind, "in": p.In, "out": p.Out}
			maps.DeleteFunc(table, func(_ string, value any) bool { return reflect.ValueOf(value).Len() == 0 })
			maps.Copy(table, p.Settings)
			list = append(list, table)
		}
		return list
	}
	var files []editFile
	for _, edit := range e.InTurn() {
		files = append(files, editFile{Removed: edit.Removed, Changed: tables(edit.Changed), Added: tables(edit.Added)})
	}
	files[0].Then = files[1:]
	return editFormat.Encode(files[0])
}

// ReadEdit reads what Marshal wrote.
func ReadEdit(path string) (*Edit, error) {
	data, err := textio.ReadFile(path, limits.InputBytes)
	if err != nil {
		return nil, err
	}
	text, err := textio.Decode(path, data)
	if err != nil {
		return nil, err
	}
	var f editFile
	if err := editFormat.Decode(path, text, &f); err != nil {
		return nil, err
	}
	e, err := f.edit(path, text)
	if err != nil {
		return nil, err
	}
	for _, then := range f.Then {
		if then.Then != nil {
			return nil, diag.New("a later edit has later edits within it").At(path, 0).Fix("list each under its own [[then]]")
		}
		later, err := then.edit(path, "")
		if err != nil {
			return nil, err
		}
		if e, err = later.Following(e); err != nil {
			return nil, err
		}
	}
	return e, nil
}

// edit takes the lines of the added components from the text, if there is one.
func (f *editFile) edit(path, text string) (e *Edit, err error) {
	e = &Edit{File: path, Removed: f.Removed}
	if e.Changed, err = partsOf(path, "", f.Changed); err != nil {
		return nil, err
	}
	e.Added, err = partsOf(path, text, f.Added)
	return e, err
}
