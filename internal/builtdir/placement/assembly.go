package placement

import "benchgen/internal/result"

// inside says which assembly a part holds, or what a lock's detector sees.
func (w *writer) inside(p *result.Placement, l *result.Layout) {
	if in := p.Inside; in != nil {
		w.text("assembly", l.Assemblies[in.Assembly].Name)
		w.figure("turn_deg", in.TurnDeg, coarse)
		w.flag("mirrored", in.Mirrored)
	}
	if s := p.Sees; s != nil {
		w.text("sees", s.Label)
		w.pair("sees_mm", s.From)
	}
}

func (w *writer) flag(key string, set bool) {
	if set {
		w.key(key)
		w.put("true\n")
	}
}

func (w *writer) assembly(a *result.Assembly) {
	w.table("[[assembly]]")
	w.text("name", a.Name)
	w.pair("size_mm", a.Size)
	for i := range a.Pieces {
		p := &a.Pieces[i]
		w.table("[[assembly.piece]]")
		w.text("name", p.Name)
		w.text("role", p.Role)
		w.text("rating", p.Rating)
		w.whole("count", p.Count)
		w.pair("centre_mm", p.Footprint.Center())
		w.pair("size_mm", p.Footprint.Size())
		w.number("angle_deg", p.AngleDeg)
		w.flag("reflects", p.Reflects)
		w.flag("piezo", p.Piezo)
		w.figure("ratio", p.Ratio, fine)
		w.figure("plate_deg", p.PlateDeg, coarse)
	}
	for _, ray := range a.Rays {
		w.table("[[assembly.ray]]")
		w.text("kind", string(ray.Kind))
		w.flag("fibre", ray.Fibre)
		w.figure("power_mw", ray.PowerMW, fine)
		list(w, "points_mm", ray.Points, w.point)
	}
}
