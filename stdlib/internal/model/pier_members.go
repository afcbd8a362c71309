package model

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// PierRole is that of a member that stands for a pier.
const PierRole Role = "pier"

// PierPrefix starts the name of such a member, which goes on with the pier's.
const PierPrefix = "pier "

// WithPiersAsMembers returns the model with each pier as one member on its center line, of the given
// section and cracking, and stiff arms along its bottom and top. Joints and members keep their numbers, and the
// new ones follow. Joints that only the mesh had are held still. Mass is to be taken from m itself.
func (m *Model) WithPiersAsMembers(sections []*section.Section, cracked []float64) (*Model, error) {
	wide := &Model{
		Name: m.Name, Parts: m.Parts, Lines: m.Lines, Levels: m.Levels, Ground: m.Ground, Panels: m.Panels, FreePanels: m.FreePanels,
		Joints: slices.Clone(m.Joints), Members: slices.Clone(m.Members), Diaphragms: slices.Clone(m.Diaphragms), tree: m.tree,
	}
	rows := make([][2][]int, len(m.Piers))
	for i := range m.Piers {
		p := &m.Piers[i]
		if len(p.Openings) > 0 {
			return nil, Faultf(p.Origin, "openings", "wall %q has openings, so it cannot be one fiber pier", p.Name).
				WithHelp("model it as separate walls with beams between them")
		}
		rows[i] = m.pierRows(p)
		ends := []int{wide.pierCenter(p, rows[i][0]), wide.pierCenter(p, rows[i][1])}
		wide.Members = append(wide.Members, Member{
			Framing: Framing{Section: sections[i], Angle: math.Atan2(p.Axes[1][1], p.Axes[1][0]), Cracked: cracked[i]},
			Name:    PierPrefix + p.Name, Role: PierRole, Source: FromFree, Story: p.Story, Origin: p.Origin,
			Axes: p.Axes, Length: p.Height, Joints: ends, Stations: []float64{0, p.Height},
		})
	}
	joined := map[[2]int]bool{}
	for i := range m.Piers {
		for end, row := range rows[i] {
			wide.addArms(&m.Piers[i], append(row, wide.Members[len(m.Members)+i].Joints[end]), joined)
		}
	}
	wide.Cases, wide.Overhangs = wide.withRoomForPiers(m.Cases), wide.withRoomForPiers(m.Overhangs)
	for i := range m.Piers {
		p := &m.Piers[i]
		weight := [4]float64{-p.Span() * p.Thickness * p.Material.Weight}
		wide.Cases[Dead].Members[len(m.Members)+i] = []element.Load{{To: p.Height, Start: weight, End: weight}}
	}
	return wide, wide.holdMeshJoints(m)
}

// pierRows returns the joints along a pier's bottom and top.
func (m *Model) pierRows(p *Pier) (rows [2][]int) {
	for _, i := range p.Shells {
		if s := &m.Shells[i]; s.Bottom {
			rows[0] = append(rows[0], s.Joints[0], s.Joints[1])
		} else if s.Top {
			rows[1] = append(rows[1], s.Joints[3], s.Joints[2])
		}
	}
	return [2][]int{slices.Compact(rows[0]), slices.Compact(rows[1])}
}

// pierCenter returns the joint in the middle of a row. A new one is held as both of its neighbors are.
func (m *Model) pierCenter(p *Pier, row []int) int {
	at := p.Start.Plus(p.End).Times(0.5).AtHeight(m.Joints[row[0]].At[2])
	if known := slices.IndexFunc(m.Joints, func(j Joint) bool { return j.At.Minus(at).Length() <= reach }); known >= 0 {
		return known
	}
	next := slices.IndexFunc(row, func(j int) bool { return m.Joints[j].At.Minus(at).Dot(p.Axes[1]) > 0 })
	before, after := m.Joints[row[next-1]], m.Joints[row[next]]
	center := Joint{At: at, Level: before.Level, Diaphragm: -1, Origin: p.Origin}
	for k := range center.Fixed {
		center.Fixed[k] = before.Fixed[k] && after.Fixed[k]
	}
	if body := before.Diaphragm; body >= 0 && body == after.Diaphragm {
		center.Diaphragm, m.Diaphragms[body].Joints = body, append(slices.Clip(m.Diaphragms[body].Joints), len(m.Joints))
	}
	m.Joints = append(m.Joints, center)
	return len(m.Joints) - 1
}

// addArms joins a row's joints to the last of them, the center. An arm is all but rigid in the wall's plane,
// and twists as a story of the wall does.
func (m *Model) addArms(p *Pier, row []int, joined map[[2]int]bool) {
	const stiffer = 10
	profile, center := section.Rect(p.Thickness, p.Height, p.Material), row[len(row)-1]
	profile.I33, profile.As2, profile.As3 = stiffer*p.Thickness*math.Pow(max(p.Height, p.Span()), 3)/12, 0, 0
	profile.J /= float64(len(row)) / 2
	for _, joint := range row {
		if joint == center || joined[[2]int{center, joint}] {
			continue
		}
		joined[[2]int{center, joint}] = true
		line := m.Joints[joint].At.Minus(m.Joints[center].At)
		arm := *profile
		// As stiff at its tip as the longest, so that a short arm does not spoil the equations' condition.
		arm.I33 *= min(1, 2*line.Length()/p.Span())
		m.Embedded = append(m.Embedded, Member{
			Framing: Framing{Section: &arm, Cracked: 1}, Name: p.Name, Role: BeamRole, Story: p.Story, Origin: p.Origin,
			Axes: space.MemberAxes(line, 0), Length: line.Length(), Joints: []int{center, joint}, Stations: []float64{0, line.Length()},
		})
	}
}

func (m *Model) withRoomForPiers(cases []*Case) (copies []*Case) {
	for _, c := range cases {
		if c != nil {
			longer := *c
			longer.Members = make([][]element.Load, len(m.Members))
			copy(longer.Members, c.Members)
			c = &longer
		}
		copies = append(copies, c)
	}
	return copies
}

// uncutColumns takes from the columns the joints that only a wall's mesh gave them.
func (m *Model) uncutColumns(inMesh []bool) {
	uses := make([]int, len(m.Joints))
	for i := range m.Members {
		for _, joint := range m.Members[i].Joints {
			uses[joint]++
		}
	}
	for _, c := range m.Cases {
		for _, load := range c.Joints {
			uses[load.Joint]++
		}
		for joint, weight := range c.jointWeights {
			if weight > 0 {
				uses[joint]++
			}
		}
	}
	for i := range m.Members {
		member := &m.Members[i]
		joints, stations := member.Joints, member.Stations
		member.Joints, member.Stations = nil, nil
		for k, joint := range joints {
			if k == 0 || k == len(joints)-1 || member.Role != ColumnRole || !inMesh[joint] || uses[joint] > 1 || m.Joints[joint].Supported() {
				member.Joints, member.Stations = append(member.Joints, joint), append(member.Stations, stations[k])
			}
		}
	}
}

// holdMeshJoints fixes the joints that nothing reaches any more, and refuses what they alone carried.
func (m *Model) holdMeshJoints(meshed *Model) error {
	inMesh, reached, onColumn := make([]bool, len(m.Joints)), make([]bool, len(m.Joints)), make([]bool, len(m.Joints))
	for _, s := range meshed.Shells {
		for _, joint := range s.Joints {
			inMesh[joint] = m.Joints[joint].Level < 0
		}
	}
	m.uncutColumns(inMesh)
	for _, member := range slices.Concat(m.Members, m.Embedded) {
		for _, joint := range member.Joints {
			reached[joint], onColumn[joint] = true, onColumn[joint] || member.Role == ColumnRole
		}
	}
	for i := range m.Members {
		for end := range 2 {
			if member := &m.Members[i]; inMesh[member.End(end)] && !onColumn[member.End(end)] {
				return Faultf(member.Origin, "", "member %q meets a wall between floors, where a fiber pier has no joint", member.Name)
			}
		}
	}
	for _, c := range m.Cases {
		for _, load := range c.Joints {
			if !reached[load.Joint] {
				return Faultf(c.Origin, "", "case `%s` loads a wall between floors, where a fiber pier has no joint", c.Name)
			}
		}
	}
	for joint := range m.Joints {
		if !reached[joint] && inMesh[joint] {
			m.Joints[joint].Fixed = [6]bool{true, true, true, true, true, true}
		}
	}
	return nil
}

// MeshMotions returns the translations of the model's joints from those of WithPiersAsMembers.
// A joint inside a wall moves as the line between those below and above it.
func (m *Model) MeshMotions(moved [][6]float64) [][3]float64 {
	motions := make([][3]float64, len(m.Joints))
	for joint := range motions {
		motions[joint] = [3]float64(moved[joint][:3])
	}
	for _, s := range m.Shells {
		p := &m.Piers[s.Pier]
		for _, joint := range s.Joints {
			at := m.Joints[joint].At
			below, above := m.jointAt(at.AtHeight(p.Start[2])), m.jointAt(at.AtHeight(p.Start[2]+p.Height))
			for k := 0; k < 3 && m.Joints[joint].Level < 0 && below >= 0 && above >= 0; k++ {
				motions[joint][k] = moved[below][k] + (at[2]-p.Start[2])/p.Height*(moved[above][k]-moved[below][k])
			}
		}
	}
	return motions
}
