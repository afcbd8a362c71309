package concrete

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Tributary is the gravity load that reaches a member by the layout alone. Live includes the roof's.
type Tributary struct{ Area, Dead, Live float64 }

func (t *Tributary) add(other Tributary, share float64) {
	*t = Tributary{t.Area + share*other.Area, t.Dead + share*other.Dead, t.Live + share*other.Live}
}

// Tributaries returns, for each beam, the loads on it; and for each column, half of each beam that it holds,
// its own weight, and all that the column above it carries. A beam that rests on another passes its half to that one.
// A column's area is a quarter of each panel at its top, and likewise adds up.
func Tributaries(m *model.Model) []Tributary {
	all, membersAt := make([]Tributary, len(m.Members)), m.MembersAt()
	for kind, c := range m.Cases[:model.RoofLive+1] {
		for i, loads := range c.Members {
			for _, load := range loads {
				for axis, direction := range m.Members[i].Axes {
					load.Samples(axis, 0, m.Members[i].Length, func(_, force float64) {
						*map[bool]*float64{true: &all[i].Dead, false: &all[i].Live}[kind == model.Dead] -= force * direction.Dot(space.Z)
					})
				}
			}
		}
	}
	for i := range m.Members {
		for k := 0; m.Members[i].Role == model.ColumnRole && k < len(m.Panels); k++ {
			box, top := m.Panels[k].Box, m.Joints[m.Members[i].End(1)].At
			near := func(axis int) bool {
				return min(math.Abs(top[axis]-box.Low[axis]), math.Abs(top[axis]-box.High[axis])) <= model.Tolerance
			}
			if near(2) && near(0) && near(1) {
				all[i].Area += m.Panels[k].Area() / map[bool]float64{true: 4, false: 2}[m.Panels[k].Overhang == nil]
			}
		}
	}
	// What carries is reached after what it carries: higher members first, and in a floor, the beams that are not on the grid.
	order := make([]int, len(all))
	for i := range order {
		order[i] = i
	}
	rank := func(i int) float64 {
		member := &m.Members[i]
		return -m.Joints[member.End(0)].At[2] - m.Joints[member.End(1)].At[2] + map[bool]float64{true: model.Tolerance}[member.Source == model.FromGrid]
	}
	slices.SortStableFunc(order, func(a, b int) int { return int(math.Round((rank(a) - rank(b)) / model.Tolerance)) })
	for _, i := range order {
		member, shares := &m.Members[i], [2]float64{0.5, 0.5}
		if member.Role == model.ColumnRole && member.Axes[0][2] > 0 || member.Root == model.RootAtStart {
			shares = [2]float64{1, 0}
		} else if member.Role == model.ColumnRole || member.Root == model.RootAtEnd {
			shares = [2]float64{0, 1}
		}
		for end, share := range shares {
			if k := carrierAt(m, membersAt, member.End(end), i); k >= 0 {
				all[k].add(all[i], share)
			}
		}
	}
	return all
}

// carrierAt returns the column under a joint, or else a beam that runs through it; or -1.
func carrierAt(m *model.Model, membersAt [][]int, joint, carried int) int {
	carrier := -1
	for _, k := range membersAt[joint] {
		other := &m.Members[k]
		if k != carried && other.Role == model.ColumnRole && min(m.Joints[other.End(0)].At[2], m.Joints[other.End(1)].At[2]) < m.Joints[joint].At[2] {
			return k
		} else if k != carried && other.Role == model.BeamRole && endAt(other, joint) < 0 {
			carrier = k
		}
	}
	return carrier
}
