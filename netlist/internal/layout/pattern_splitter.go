package layout

// bypass clears the band that is a splitter's by rights of a beam that has idled there, as at the edge of a mesh.
func (s *station) bypass() {
	p := s.p
	for port, w := range s.wires {
		if w == nil || p.bands[w.band].beams > 1 {
			continue
		}
		// The first beam comes from the front, and the second from the back.
		side := 2*port - 1
		if aside := w.band + side; w.home == float64(w.band)+float64(side)/2 && aside >= 0 && aside < len(p.bands) && p.bands[aside].beams == 0 {
			p.shift(w, aside, p.bands[aside].bottom+1, false)
		}
	}
}

// seat is the pose and the first row of a splitter in a band. Its second beam comes from the back, or else from the front.
func (s *station) seat(bottom int) (q *pose, row int) {
	side := north
	if second := s.wires[1]; second != nil && second.next.y < bottom {
		side = south
	}
	for _, q = range s.node.shape {
		if q.lying() && q.ports[1].facing == side {
			break
		}
	}
	spare := s.p.height - q.cells.y
	if side == north {
		return q, bottom + (spare+1)/2
	}
	return q, bottom + spare/2
}

// entryRow is where a splitter's first beam enters its band: on the row of its port, or beside that if a flat fold is to come.
func (s *station) entryRow(bottom int) (row, portRow int) {
	q, row := s.seat(bottom)
	portRow = row + q.ports[0].at.y
	switch {
	case s.inlets[0].medium != folded || s.ways[0].reimaging:
		return portRow, portRow
	case portRow == bottom || s.wires[0].next.y > portRow && portRow+1 < bottom+s.p.height:
		return portRow + 1, portRow
	}
	return portRow - 1, portRow
}

// standSplitter places a splitter in a free band between its beams. The first is steered by the two mirrors that
// bring it into that band; the second needs one mirror.
func (s *station) standSplitter() (*part, wire) {
	p, first, second := s.p, s.wires[0], s.wires[1]
	where, homes := s.meetingPlace()
	band, ok := p.freeBand(where)
	if !ok {
		return nil, wire{}
	}
	bottom := p.bands[band].bottom
	q, row := s.seat(bottom)
	if first == nil {
		p.occupyBand(band, 1, 0)
	} else {
		entry, portRow := s.entryRow(bottom)
		if p.shift(first, band, entry, s.node.overlaps() || s.ways[0].reimaging); entry != portRow {
			first.own = strip{min(entry, portRow), max(entry, portRow)}
			if !s.trim(&s.inlets[0]) {
				return nil, wire{}
			}
		}
	}
	if q.cells.x > p.columns {
		return nil, wire{}
	}
	at := spot{pose: q, corner: cell{max(p.bands[band].end+p.gap, p.front.column), row}}
	port := q.ports[1].at
	if second != nil {
		at.corner.x = max(at.corner.x, second.next.x-port.x)
	}
	for !p.fits(q, at.corner, 0) || second != nil && !p.crosses(second, at.corner.x+port.x, row+port.y) {
		at.corner.x++
	}
	if first != nil {
		p.pass(first, east, at.corner.x-first.next.x)
	}
	if second != nil {
		p.leave(second, at.corner.x+port.x, row+port.y)
	}
	p.occupyBand(band, 0, at.corner.x+q.cells.x)
	s.p.homes = homes
	return p.stand(q, at.corner), wire{band: band}
}

// meetingPlace is the request for a splitter's band, with the homes of the beams that leave it.
func (s *station) meetingPlace() (where bandRequest, homes [2]float64) {
	first, second := s.wires[0], s.wires[1]
	switch {
	case first != nil && second != nil:
		homes, where.column = [2]float64{first.home, second.home}, max(first.next.x, second.next.x)
	case first != nil:
		homes, where.column = [2]float64{first.home, first.home + 1}, first.next.x
	case second != nil:
		homes, where.column = [2]float64{second.home - 1, second.home}, second.next.x
	}
	if where.near, where.column = (homes[0]+homes[1])/2, where.column+s.p.height; s.p.mesh {
		where.column = s.frontier // a mesh waits for its own band
	} else {
		where.coming = s.wires
	}
	if first != nil {
		where.allows = func(bottom int) bool {
			row, _ := s.entryRow(bottom)
			return first.levers(row)
		}
	}
	return where, homes
}
