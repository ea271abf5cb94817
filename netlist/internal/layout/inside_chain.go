package layout

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// headOptics is the side, in cells, of the square of optics that takes the laser's beam into fibre.
const headOptics = 4

func sum(mw []float64) float64 { return floats.Sum(mw) }

// body is a device of the laser chain, with the cells that it takes.
func (b *attempt) body(role parts.Role, name string, units int) (optic, cell) {
	figures := b.hardware.Catalogue.Part(role)
	o := newOptic(role, name, figures.Value(parts.Length), figures.Value(parts.Width))
	o.Count = units
	return o, cell{b.cells(o.alongMM), b.cells(o.acrossMM)}
}

// whole is a pose that fills its cells.
func (g *lattice) whole(kind result.PartKind, cells cell) *pose {
	return &pose{kind: kind, cells: cells, size: r2.Scale(g.cellMM, r2.Vec{X: float64(cells.x), Y: float64(cells.y)})}
}

// laserPose has the head at the back. In front of it are the first doubler, and the ports on the rows of the two trunks.
func (b *attempt) laserPose(d parts.Device) *pose {
	const doublerOptics = 3
	cells := cell{b.cells(d.LengthMM) + headOptics, firstRow}
	if b.doublers[0].units > 0 {
		_, doubler := b.body(parts.Doubler, "", 1)
		cells = cell{max(cells.x, doubler.x+doublerOptics), pumpRow + max(2, doubler.y)}
	}
	cells.y += max(b.cells(d.WidthMM), headOptics)
	p := b.whole(result.PartLaser, cells)
	p.ports = []port{
		{string(result.BeamLO), cell{cells.x - 1, loRow}, east, true}, {string(result.BeamPump), cell{cells.x - 1, pumpRow}, east, true},
	}
	return p
}

func (b *attempt) amplifierPose() *pose {
	_, cells := b.body(parts.Amplifier, "", 1)
	return b.whole(result.PartAmplifier, cell{cells.x + 1, max(2, cells.y)})
}

func (b *attempt) doublerPose() *pose {
	_, cells := b.body(parts.Doubler, "", 1)
	return b.whole(result.PartDoubler, cell{cells.x + 2, max(2, cells.y)})
}

// bankPose has a row for each tone, and two for a chopper.
func (b *attempt) bankPose() *pose {
	const splitterColumns, chopperColumns, chopperRows = 2, 4, 2
	cells := cell{b.cells(shifterMM) + splitterColumns, b.survey.Tones}
	if b.survey.Chopped {
		cells = cell{max(cells.x, chopperColumns), cells.y + chopperRows}
	}
	return b.whole(result.PartProbeBank, cells)
}

// loads are the powers that a part of the chain gives: in air along the trunks, and in each fibre.
type loads struct {
	trunkMW map[result.BeamKind]float64
	fibres  map[result.BeamKind][]float64
}

func (l *loads) add(kind result.BeamKind, mw float64) { l.fibres[kind] = append(l.fibres[kind], mw) }

// drawChain draws the laser, its amplifiers and doublers, and the probes' shifters.
func (d *description) drawChain() {
	given := map[*stage]*loads{}
	for _, s := range slices.Concat(d.doublers, d.amplifiers) {
		given[s] = &loads{map[result.BeamKind]float64{}, map[result.BeamKind][]float64{}}
	}
	own := d.doublers[0]
	for _, f := range d.feeds {
		switch s := f.to.supply; {
		case f.inFibre && s.doubler != nil:
			given[s.doubler].add(f.kind, f.powerMW)
		case f.inFibre:
			given[own].add(f.kind, f.powerMW)
		case f.from == d.laser:
			given[own].trunkMW[f.kind] = f.powerMW
		}
	}
	for _, s := range d.doublers {
		d.layout.NeededMW += s.inMW / d.figure(parts.Isolator, parts.Efficiency)
		if s.amplifier != nil {
			given[s.amplifier].add(result.BeamSeed, s.inMW)
		} else {
			given[own].add(result.BeamSeed, s.inMW)
		}
	}
	for _, s := range d.amplifiers {
		given[own].add(result.BeamSeed, s.inMW)
		s.part.fill(d.drawAmplifier(s, given[s].fibres[result.BeamSeed]))
	}
	for _, s := range d.doublers[1:] {
		s.part.fill(d.drawDoubler(s, given[s].fibres[result.BeamPump]))
	}
	if d.bank != nil {
		given[own].add(result.BeamLO, d.probesMW)
		d.bank.fill(d.drawBank())
	}
	d.laser.fill(d.drawLaser(own, given[own]))
}

// drawHead takes the laser's beam into fibre, and returns where that starts.
func (d *description) drawHead(s *sketch, neededMW float64) r2.Vec {
	const seed = result.BeamSeed
	right, top := s.pose.cells.x-1, s.pose.cells.y-1
	first := right + 1 - headOptics
	laser, cells := d.body(parts.Laser, "laser", 1)
	head := s.box(laser, cell{first - cells.x, top + 1 - cells.y}, cell{first - 1, top})
	isolator := newOptic(parts.Isolator, "isolator", crystalMM, mountMM)
	isolator.Ratio = d.figure(parts.Isolator, parts.Efficiency)
	isolated, cube := between(s.at(first, top), s.at(first+1, top)), s.at(first+2, top)
	s.put(isolator, isolated, east)
	s.air(seed, d.figure(parts.Laser, parts.Power), r2.Vec{X: head.Max.X, Y: cube.Y}, isolated)
	leftMW := isolator.Ratio * d.figure(parts.Laser, parts.Power)
	if neededMW == 0 {
		s.dump(seed, leftMW, isolated, cube, east)
		return cube
	}
	passes := min(1, neededMW/leftMW)
	s.air(seed, leftMW, isolated, cube)
	s.tap(seed, cube, south, plateDeg(result.Vertical, 1-passes), passes)
	s.dump(seed, (1-passes)*leftMW, cube, s.at(first+2, top-1), south)
	near, far, launch := s.at(right, top), s.at(right, top-2), s.at(first+1, top-2)
	s.face(s.mount(parts.Mirror, "steering mirror"), near, east, south)
	s.face(s.mount(parts.Mirror, "steering mirror"), far, south, west)
	s.put(chainCollimator(seed, "collimator into fibre"), launch, west)
	s.air(seed, passes*leftMW, cube, near, far, launch)
	return launch
}

// drawLaser shares the head's light among the amplifiers, or else the doublers. Its own share, amplified or not,
// is shared again among the LO's trunk, the first doubler, and the fibres to modulators and probes.
func (d *description) drawLaser(own *stage, l *loads) *sketch {
	const seed, lo = result.BeamSeed, result.BeamLO
	s := d.newSketch(d.laser.pose)
	right, top := s.pose.cells.x-1, s.pose.cells.y-1
	first := right + 1 - headOptics
	seeds := slices.DeleteFunc(l.fibres[seed], func(mw float64) bool { return mw == 0 })
	launchedMW := sum(seeds)
	if d.amplifiers != nil { // other loads have their margin for the way into the fibre, but a seed has none
		launchedMW /= d.figure(parts.Feed, parts.Efficiency)
	}
	source := s.share(seed, d.drawHead(s, launchedMW), s.at(first, top-2), seeds)
	s.outlets[socket{kind: seed}] = source

	hub, shares := s.at(first, top-3), slices.Clone(l.fibres[lo])
	trunkMW, inAir := l.trunkMW[lo]
	if inAir {
		shares = append(shares, trunkMW)
	}
	doubledMW := own.outMW / d.figure(parts.Doubler, parts.Efficiency)
	if own.units > 0 {
		shares = append(shares, doubledMW)
	}
	if s.inlets = []r2.Vec{hub}; own.amplifier != nil {
		source = hub
	}
	hub = s.share(seed, source, hub, shares)
	s.outlets[socket{kind: lo}] = hub
	if inAir {
		launch := s.at(right-1, loRow)
		s.put(chainCollimator(lo, "collimator of the LO"), launch, east)
		s.put(plate(lo, "half-wave plate, for a vertical LO", 0), s.at(right, loRow), east)
		s.fibre(lo, trunkMW, hub, r2.Vec{X: s.at(0, 0).X, Y: hub.Y - s.cellMM/2}, s.at(0, loRow), launch)
		s.air(lo, trunkMW, launch, s.port(loRow))
	}
	if own.units > 0 {
		d.drawFirstDoubler(s, own, hub, doubledMW, l)
	}
	return s
}

func (d *description) drawFirstDoubler(s *sketch, own *stage, hub r2.Vec, inMW float64, l *loads) {
	const pump = result.BeamPump
	right := s.pose.cells.x - 1
	doubler, cells := d.body(parts.Doubler, "doubler", own.units)
	body := s.box(doubler, cell{right - 2 - cells.x, pumpRow}, cell{right - 3, pumpRow + cells.y - 1})
	s.fibre(result.BeamSeed, inMW, hub, r2.Vec{X: body.Center().X, Y: body.Max.Y})
	dichroic, cube, last := s.at(right-2, pumpRow), s.at(right-1, pumpRow), s.at(right, pumpRow)
	s.face(s.dichroic("dichroic that removes the fundamental", reflectsFundamental), dichroic, east, north)
	s.dump(result.BeamSeed, inMW-own.outMW, dichroic, s.at(right-2, pumpRow+1), north)
	start, turnDeg := r2.Vec{X: body.Max.X, Y: cube.Y}, 0.0
	trunkMW, inAir := l.trunkMW[pump]
	if fibres := l.fibres[pump]; fibres != nil {
		passes := trunkMW / (trunkMW + sum(fibres))
		s.air(pump, trunkMW+sum(fibres), start, cube)
		s.tap(pump, cube, north, plateDeg(result.Vertical, 1-passes), passes)
		near, far, row := s.at(right-1, pumpRow+1), s.at(right, pumpRow+1), pumpRow+max(2, cells.y)
		s.face(s.mount(parts.PumpMirror, "steering mirror"), near, north, east)
		s.face(s.mount(parts.PumpMirror, "steering mirror"), far, east, north)
		s.put(chainCollimator(pump, "collimator into fibre"), s.at(right, row), north)
		s.air(pump, sum(fibres), cube, near, far, s.at(right, row))
		s.outlets[socket{kind: pump}] = s.share(pump, s.at(right, row), s.at(right-1, row), fibres)
		start, turnDeg = cube, plateDeg(result.Horizontal, 1)
	}
	if !inAir {
		s.dump(pump, 0, start, last, east)
		return
	}
	s.put(plate(pump, "half-wave plate, for a vertical pump", turnDeg), last, east)
	s.air(pump, trunkMW, start, s.port(pumpRow))
}

func (d *description) drawAmplifier(a *stage, loadsMW []float64) *sketch {
	const seed = result.BeamSeed
	s := d.newSketch(a.part.pose)
	right, top := s.pose.cells.x-1, s.pose.cells.y-1
	amplifier, _ := d.body(parts.Amplifier, "amplifier", a.units)
	body := s.box(amplifier, cell{}, cell{right - 1, top})
	isolator := newOptic(parts.Isolator, "isolator", inlineMM, smallMM).rated("in fibre")
	isolator.Count, isolator.Ratio = a.units, d.figure(parts.Isolator, parts.Efficiency)
	s.put(isolator, s.at(right, top), east)
	s.fibre(seed, a.outMW/isolator.Ratio, r2.Vec{X: body.Max.X, Y: min(body.Max.Y, s.at(right, top).Y)}, s.at(right, top))
	s.inlets = []r2.Vec{{X: body.Min.X, Y: body.Center().Y}}
	s.outlets[socket{kind: seed}] = s.share(seed, s.at(right, top), s.at(right, 0), loadsMW)
	return s
}

func (d *description) drawDoubler(stage *stage, loadsMW []float64) *sketch {
	const pump = result.BeamPump
	s := d.newSketch(stage.part.pose)
	doubler, cells := d.body(parts.Doubler, "doubler", stage.units)
	body := s.box(doubler, cell{}, cells.minus(cell{1, 1}))
	dichroic, mirror, launch := s.at(cells.x, 0), s.at(cells.x, 1), s.at(cells.x+1, 1)
	s.face(s.dichroic("dichroic that takes the pump", reflectsHarmonic), dichroic, east, north)
	s.dump(result.BeamSeed, stage.inMW-stage.outMW, dichroic, s.beside(dichroic, east), east)
	s.face(s.mount(parts.PumpMirror, "steering mirror"), mirror, north, east)
	s.put(chainCollimator(pump, "collimator into fibre"), launch, east)
	s.air(pump, stage.outMW, r2.Vec{X: body.Max.X, Y: dichroic.Y}, dichroic, mirror, launch)
	s.inlets, s.outlets[socket{kind: pump}] = []r2.Vec{{X: body.Min.X, Y: body.Center().Y}}, launch
	if len(loadsMW) > 1 { // on its side, behind the dump
		at := along(s.beside(dichroic, east), east, smallMM)
		s.put(splitter(pump, loadsMW), at, south)
		s.fibre(pump, stage.outMW, launch, at)
		s.outlets[socket{kind: pump}] = at
	}
	return s
}

// drawBank chops the probes' light, shares it among the tones, shifts each, and shares that among its probes.
func (d *description) drawBank() *sketch {
	const probe = result.BeamProbe
	s := d.newSketch(d.bank.pose)
	right, top := s.pose.cells.x-1, s.pose.cells.y-1
	cordsMW, tonesMW := make([][]float64, d.survey.Tones), make([]float64, d.survey.Tones)
	for _, p := range d.survey.Probes {
		cordsMW[p.Tone] = append(cordsMW[p.Tone], d.cordMW(p))
		tonesMW[p.Tone] += d.shiftedMW(p)
	}
	from := s.at(0, top)
	if s.inlets = []r2.Vec{from}; d.survey.Chopped {
		out, gap, in := s.at(3, top), s.at(2, top), s.at(1, top)
		s.put(collimator(probe, "collimator"), out, west)
		s.put(chopper(), along(gap, south, (wheelMM-mountMM)/2), west)
		s.put(collimator(probe, "collimator into fibre"), in, west)
		s.air(probe, d.probesMW, out, in)
		s.inlets[0], from = out, in
	}
	from = s.share(probe, from, s.at(0, d.survey.Tones-1), tonesMW)
	for tone, mw := range tonesMW {
		row := d.survey.Tones - 1 - tone
		shifter := newOptic(parts.ProbeShifter, toneName(tone), shifterMM, inlineMM)
		shifter.Ratio = d.figure(parts.ProbeShifter, parts.Efficiency)
		body := s.box(shifter, cell{1, row}, cell{right - 1, row})
		y := body.Center().Y
		s.fibre(probe, mw, from, r2.Vec{X: body.Min.X, Y: y})
		s.outlets[socket{probe, tone}] = s.share(probe, r2.Vec{X: body.Max.X, Y: y}, s.at(right, row), cordsMW[tone])
	}
	return s
}
