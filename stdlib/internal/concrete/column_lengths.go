package concrete

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// unbraced returns the lengths over which a column buckles about its axes 2 and 3. One runs on through the
// joints that nothing holds that way, as beside a void in a floor, and is doubled where it ends in a free tip.
func (d *Design) unbraced(member int, clear float64) (lengths [2]float64) {
	m := &d.Members[member]
	for i, sideways := range [2]space.Vector{m.Axes[2], m.Axes[1]} {
		length, factor := clear, 1.0
		for end := 0; end < 2 && m.Role == model.ColumnRole; end++ {
			beyond, free := d.pastEnd(member, end, sideways)
			if length += beyond; free {
				factor = 2
			}
		}
		lengths[i] = factor * length
	}
	return lengths
}

// pastEnd follows a column from one of its faces to the first face at which it is held along a direction, or to its tip.
func (d *Design) pastEnd(member, end int, sideways space.Vector) (length float64, free bool) {
	for m := &d.Members[member]; !d.holds(m.End(end), sideways); m = &d.Members[member] {
		joint, outward := m.End(end), m.Axes[0][2]*float64(2*end-1)
		k := slices.IndexFunc(d.membersAt[joint], func(k int) bool {
			next := &d.Members[k]
			return next.Role == model.ColumnRole && endAt(next, joint) >= 0 && next.Axes[0][2]*float64(1-2*endAt(next, joint))*outward > 0
		})
		if length += m.Faces[end]; k < 0 {
			return length, true
		}
		member = d.membersAt[joint][k]
		end = 1 - endAt(&d.Members[member], joint)
		length += d.Members[member].Length - d.Members[member].Faces[end]
	}
	return length, false
}

// holds reports whether a support, a floor, a wall, or a beam or brace within 60° keeps a joint from moving along a direction.
func (d *Design) holds(joint int, along space.Vector) bool {
	return d.Joints[joint].Supported() || d.Joints[joint].Diaphragm >= 0 || d.onWall[joint] || slices.ContainsFunc(d.membersAt[joint], func(k int) bool {
		other := &d.Members[k]
		hangs := other.Root != model.NoRoot && other.End(int(other.Root-model.RootAtStart)) == joint
		return other.Role != model.ColumnRole && !hangs && math.Abs(other.Axes[0].Dot(along)) >= 0.5
	})
}
