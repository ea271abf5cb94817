package search

import (
	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// lockDetectorCell finds an empty cell behind one arm of a Mach-Zehnder, if the node is one whose inputs are locked.
func (b *Attempt) lockDetectorCell(v *Node, p *floor.Pose, corner floor.Cell) (c floor.Cell, needed, found bool) {
	if !v.Kind.Is(components.MachZehnder) || !v.Overlaps() {
		return c, false, false
	}
	for _, arm := range [...]int{1, 0} {
		c = p.ArmLeak(corner, arm).Ahead(1)
		if pin := b.PinAt(c); b.OccupancyAt(c).TakesMirror() || pin != nil && pin.Kind == result.PartLockDetector {
			return c, true, true
		}
	}
	return c, true, false
}

// lockDetectorPrice is that of a place which leaves no room for such a detector.
func (b *Attempt) lockDetectorPrice(v *Node, s *floor.Spot) int {
	if _, needed, found := b.lockDetectorCell(v, s.Pose, s.Corner); needed && !found {
		return 2 * floor.MirrorCost
	}
	return 0
}

// holdLockDetectorCell holds that room once the node is placed, before other beams hem it in.
func (b *Attempt) holdLockDetectorCell(v *Node, p *floor.Part) {
	if c, _, found := b.lockDetectorCell(v, p.Pose, p.Corner); found {
		b.Mark(c, floor.Held)
	}
}
