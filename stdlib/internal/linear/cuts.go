package linear

import (
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A storyCut is where a member crosses the bottom of a story.
type storyCut struct {
	member int
	at     Station
}

// A StoryShear is the lateral load that a story carries just above its bottom, along X and Y.
type StoryShear struct{ Columns, Braces, Walls [2]float64 }

// Total returns the whole shear along an axis.
func (v *StoryShear) Total(along model.Axis) float64 {
	return v.Columns[along] + v.Braces[along] + v.Walls[along]
}

func (s *Structure) storyCuts() [][]storyCut {
	s.cutsOnce.Do(func() {
		s.cuts = make([][]storyCut, s.Stories())
		for i := range s.Members {
			m := &s.Members[i]
			start, end := s.Joints[m.End(0)].At[2], s.Joints[m.End(1)].At[2]
			for story := m.Story; story > 0 && s.Levels[story-1] >= min(start, end)-model.Tolerance; story-- {
				if level := s.Levels[story-1]; max(start, end) > level+model.Tolerance {
					s.cuts[story-1] = append(s.cuts[story-1], storyCut{i, Station{m.Snap((level - start) / (end - start) * m.Length), end > start}})
				}
			}
		}
	})
	return s.cuts
}

// Carried returns the force that a member carries down through a station, along the global axes.
func (p *Probe) Carried(s *State, member int, at Station) space.Vector {
	forces, m := p.Forces(s, member, at), &s.Members[member]
	carried := m.Axes.Global(space.Vector(forces[:3]))
	if m.Axes[0][2] < 0 {
		return carried.Times(-1)
	}
	return carried
}

// StoryShears returns the shear of each story. Index 0 is story 1.
func (s *State) StoryShears() []StoryShear {
	s.shearsOnce.Do(func() {
		s.shears = make([]StoryShear, s.Stories())
		var probe Probe
		for story, cuts := range s.storyCuts() {
			for _, cut := range cuts {
				carried, into := probe.Carried(s, cut.member, cut.at), &s.shears[story].Columns
				if s.Members[cut.member].Role == model.BraceRole {
					into = &s.shears[story].Braces
				} else if s.Members[cut.member].Role == model.PierRole {
					into = &s.shears[story].Walls
				}
				addScaled(into[:], carried[:2], 1)
			}
		}
		for i := range s.Piers {
			carried := s.PierForces([]int{i}, false, space.Vector{}, &globalAxes)
			addScaled(s.shears[s.Piers[i].Story-1].Walls[:], carried[:2], 1)
		}
	})
	return s.shears
}

// PierForces returns the force and the moment about a point that the part above puts on a cut
// through the bottom or the top of some piers, along the given axes.
func (s *State) PierForces(piers []int, top bool, about space.Vector, axes *space.Axes) (local [6]float64) {
	if s.imposed != nil {
		return s.imposedOnPiers(piers, top, about, axes)
	}
	var sum resultant
	for _, pier := range piers {
		for _, i := range s.Piers[pier].Shells {
			each, first, sign := &s.Shells[i], 0, -1.0
			if top {
				first, sign = 2, 1
			}
			if top && !each.Top || !top && !each.Bottom {
				continue
			}
			forces := s.shellForces(i)
			for node := first; node < first+2; node++ {
				sum.add(s.Joints[each.Joints[node]].At.Minus(about), [6]float64(scaled(forces[node][:], sign)))
			}
		}
	}
	toLocal(axes, &sum.total, local[:])
	return local
}
