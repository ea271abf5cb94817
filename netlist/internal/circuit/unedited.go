package circuit

import (
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/netlist"
)

// pathSuffix makes the net behind a path of the net ahead of it.
const pathSuffix = "d"

// Unwired guesses a built netlist's text as it was written, by taking out what was added and giving the rest the nets of a design.
// It cannot bring back a setting or a component, so the guess counts only if it has the digest that the folder has kept.
func (d *Description) Unwired(design *netlist.Netlist) ([]byte, error) {
	present, err := describe(design)
	if err != nil {
		return nil, err
	}
	wiring := d.writtenNets(present.withoutPaths())
	var text strings.Builder
	next, kept := 0, true
	var nets Part
	for line := range strings.Lines(string(d.Copies[d.CopyName])) {
		line, _, _ = strings.Cut(line, "#")
		line = strings.TrimSpace(line)
		if line == "[[component]]" && next < len(d.Parts) {
			nets, kept = wiring[d.Parts[next].ID]
			next++
		}
		switch key, _, _ := strings.Cut(line, "="); {
		case !kept || line == "":
			continue
		case strings.HasPrefix(line, "["):
			line = "\n" + line
		case strings.TrimSpace(key) == "in":
			line = `in = ["` + strings.Join(nets.In, `", "`) + `"]`
		case strings.TrimSpace(key) == "out":
			line = `out = ["` + strings.Join(nets.Out, `", "`) + `"]`
		}
		text.WriteString(line + "\n")
	}
	return []byte(text.String()), nil
}

// writtenNets gives the nets, by id, of a signal path's components and of this netlist's paths between them.
func (d *Description) writtenNets(signalPath []Part) map[string]Part {
	wiring, known, delayed := map[string]Part{}, map[string]bool{}, map[string]bool{}
	for _, p := range signalPath {
		for _, net := range p.Out {
			known[net] = true
		}
	}
	for _, p := range d.Parts {
		if !components.Kind(p.Kind).Is(components.Transmits) || len(p.In) != 1 || len(p.Out) != 1 {
			continue
		}
		net, intact := strings.CutSuffix(p.Out[0], pathSuffix)
		if !intact || !known[net] {
			net = p.In[0]
		}
		wiring[p.ID], delayed[net] = Part{In: []string{net}, Out: []string{net + pathSuffix}}, true
	}
	for _, p := range signalPath {
		p.In = slices.Clone(p.In)
		for port, net := range p.In {
			if delayed[net] {
				p.In[port] += pathSuffix
			}
		}
		wiring[p.ID] = p
	}
	return wiring
}
