package model

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A moment at one joint of a mesh turns it more and more as the mesh is refined, so a
// beam that merely ended there would lose its fixity. It is therefore carried on along the
// wall by a weightless tie whose length does not depend on the mesh. The tie takes no axial
// force and has the beam's stiffness in twisting, which spreads a moment across the wall.
// For a moment in the wall's plane it is all but rigid in bending.
const (
	leastEmbedment = 1.0 // m; or twice the beam's depth
	rigidTie       = 100 // times the beam's inertia
)

type wallNode struct {
	wall       *wall
	cut, level int
}

func (b *builder) embedBeams() {
	if len(b.walls) == 0 {
		return
	}
	nodes := map[int][]wallNode{}
	for _, w := range b.walls {
		for level, row := range w.nodes {
			for cut, joint := range row {
				nodes[joint] = append(nodes[joint], wallNode{w, cut, level})
			}
		}
	}
	tied := map[[2]int]int{}
	for i := range b.Members {
		m := &b.Members[i]
		for k := 0; m.Role == BeamRole && k < len(m.Joints); k++ {
			if k == 0 && m.Pinned[0] || k == len(m.Joints)-1 && m.Pinned[1] {
				continue
			}
			for _, at := range nodes[m.Joints[k]] {
				row := at.wall.nodes[at.level]
				leaves := k > 0 && !slices.Contains(row, m.Joints[k-1]) || k+1 < len(m.Joints) && !slices.Contains(row, m.Joints[k+1])
				if leaves {
					b.embed(m, at, -1, tied)
					b.embed(m, at, +1, tied)
				}
			}
		}
	}
}

// embed adds a tie from a node along its row, to one side. Ties that start alike are one.
func (b *builder) embed(m *Member, at wallNode, step int, tied map[[2]int]int) {
	w, row := at.wall, at.wall.nodes[at.level]
	profile := *m.Section
	profile.A, profile.As2, profile.As3 = 0, 0, 0
	if inPlane := m.Axes[0].Dot(w.Axes[1]); inPlane*inPlane > 0.01 {
		profile.I33 = rigidTie * max(profile.I33, profile.I22)
	}
	tie := Member{Framing: Framing{Section: &profile, Cracked: 1}, Name: m.Name, Role: BeamRole, Story: m.Story, Origin: m.Origin}
	solid := func(cut int) bool {
		return cut >= 0 && cut+1 < len(row) && (at.level > 0 && w.solid(cut, at.level-1) || at.level+1 < len(w.levels) && w.solid(cut, at.level))
	}
	for cut := at.cut; ; cut += step {
		tie.Length = math.Abs(w.cuts[cut] - w.cuts[at.cut])
		tie.Joints, tie.Stations = append(tie.Joints, row[cut]), append(tie.Stations, tie.Length)
		if tie.Length >= max(leastEmbedment, 2*m.Section.Depth)-Tolerance || !solid(min(cut, cut+step)) {
			break
		}
	}
	if len(tie.Joints) < 2 {
		return
	}
	tie.Axes = space.MemberAxes(w.Axes[1].Times(float64(step)), 0)
	key := [2]int(tie.Joints)
	if known, ok := tied[key]; !ok {
		tied[key], b.Embedded = len(b.Embedded), append(b.Embedded, tie)
	} else if b.Embedded[known].Section.I33 < profile.I33 {
		b.Embedded[known] = tie
	}
}
