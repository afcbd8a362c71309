package model

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A slabLoad is a load on a cantilever slab.
type slabLoad struct {
	panel *Panel
	areaLoad
}

// Footprints returns, for each story from index 1, the box in plan of its columns, braces and walls.
func (m *Model) Footprints() []space.Box {
	far := math.Inf(1)
	boxes := slices.Repeat([]space.Box{{Low: space.Vector{far, far, far}, High: space.Vector{-far, -far, -far}}}, len(m.Levels))
	for i := range m.Members {
		member := &m.Members[i]
		start, end := m.Joints[member.End(0)].At, m.Joints[member.End(1)].At
		for story := m.storyAt(min(start[2], end[2]) + 2*Tolerance); member.Role != BeamRole && story > 0 && story <= member.Story; story++ {
			boxes[story] = boxes[story].With(start).With(end)
		}
	}
	for i := range m.Piers {
		p := &m.Piers[i]
		boxes[p.Story] = boxes[p.Story].With(p.Start).With(p.End)
	}
	for story := range boxes {
		if boxes[story].Low[0] == far {
			boxes[story] = space.Box{}
		}
		boxes[story].Low[2], boxes[story].High[2] = -far, far
	}
	return boxes
}

// findOverhangs marks the beams that have a free tip or reach outside their story's
// columns and walls, and sets apart the loads on them, which some codes shake vertically.
func (b *builder) findOverhangs() error {
	held := make([]int, len(b.Joints)) // by how many members and shells
	for i := range b.Members {
		for _, j := range b.Members[i].Joints {
			held[j]++
		}
	}
	for _, s := range b.Shells {
		for _, j := range s.Joints {
			held[j]++
		}
	}
	footprints, found := b.Footprints(), len(b.slabLoads) > 0
	for i := range b.Members {
		m := &b.Members[i]
		var hangs [2]bool
		for end := range hangs {
			j := &b.Joints[m.End(end)]
			hangs[end] = held[m.End(end)] == 1
			if m.Story > 0 && m.Role == BeamRole {
				inside := footprints[m.Story].Grown(reach)
				hangs[end] = hangs[end] || !inside.Holds(j.At)
			}
			hangs[end] = hangs[end] && !j.Supported()
		}
		if m.Source == FromCantilever || hangs == [2]bool{false, true} {
			m.Root = RootAtStart
		} else if hangs == [2]bool{true, false} {
			m.Root = RootAtEnd
		}
		m.Overhang = m.Overhang || m.Role == BeamRole && (hangs[0] || hangs[1])
	}
	for i := range b.Members {
		for k := 0; k < len(b.Members[i].Joints) && b.Members[i].Overhang; k++ {
			held[b.Members[i].Joints[k]]--
			found = true
		}
	}
	for i := 0; i < len(b.Cases) && found; i++ {
		b.Overhangs = append(b.Overhangs, b.overhanging(b.Cases[i], held))
	}
	return nil
}

func (b *builder) overhanging(whole *Case, held []int) *Case {
	part := b.newCase(whole.Name, whole.Origin)
	part.Members = make([][]element.Load, len(b.Members))
	for i, loads := range whole.Members {
		if b.Members[i].Overhang && loads != nil {
			part.Members[i], part.Loaded = slices.Clone(loads), true
		}
	}
	for _, load := range whole.Joints {
		if held[load.Joint] == 0 {
			b.loadJoint(part, load, false)
		}
	}
	for _, slab := range b.slabLoads {
		if slab.into == whole {
			_ = b.loadPanel(slab.panel, areaLoad{part, slab.load}) // it has been carried once already
		}
	}
	return part
}
