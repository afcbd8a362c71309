package model

// RigidZones makes a share of each beam-column joint rigid in bending and shear.
type RigidZones struct {
	Origin any
	Share  float64
}

func (p *RigidZones) place(b *builder) error {
	b.rigidShare = p.Share
	return nil
}

// MembersAt returns, for each joint, the members that end at it or pass through it.
func (m *Model) MembersAt() [][]int {
	counts, total := make([]int, len(m.Joints)), 0
	for i := range m.Members {
		for _, j := range m.Members[i].Joints {
			counts[j]++
			total++
		}
	}
	lists, storage := make([][]int, len(m.Joints)), make([]int, total)
	for j, count := range counts {
		lists[j], storage = storage[:0:count], storage[count:]
	}
	for i := range m.Members {
		for _, j := range m.Members[i].Joints {
			lists[j] = append(lists[j], i)
		}
	}
	return lists
}

// halfWidth returns half the size of other, projected on the axis of m.
func halfWidth(m, other *Member) float64 {
	one, two, three := &m.Axes[0], &other.Axes[1], &other.Axes[2]
	return other.Section.Extent(two[0]*one[0]+two[1]*one[1]+two[2]*one[2], three[0]*one[0]+three[1]*one[1]+three[2]*one[2]) / 2
}

// findFaces measures how far each beam runs inside a column, and each column inside a beam.
func (b *builder) findFaces() error {
	membersAt := b.MembersAt()
	for i := range b.Members {
		m := &b.Members[i]
		for end := range m.Faces {
			for _, k := range membersAt[m.End(end)] {
				if other := &b.Members[k]; m.Role != BraceRole && other.Role != BraceRole && other.Role != m.Role {
					m.Faces[end] = max(m.Faces[end], halfWidth(m, other))
				}
			}
		}
		if err := b.stiffenEnds(m); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) stiffenEnds(m *Member) error {
	ends := RigidEnds{Share: b.rigidShare}
	if m.RigidEnds != nil {
		ends = *m.RigidEnds
	}
	if ends == (RigidEnds{}) {
		return nil
	}
	for end, face := range m.Faces {
		if !m.Pinned[end] && !m.Releases[end].M2 && !m.Releases[end].M3 {
			m.Rigid[end] = ends.Share*face + ends.Lengths[end]
		}
	}
	if m.Rigid[0]+m.Rigid[1] > 0.9*m.Length {
		return Faultf(m.Origin, "", "the rigid zones take nearly all of member %q", m.Name).WithHelp("lower the share in `rigid_zones`, or its own `rigid`")
	}
	// A joint close to an end, as a wall's mesh makes, ends the zone short of it.
	if last := len(m.Stations) - 1; last > 1 {
		m.Rigid[0], m.Rigid[1] = min(m.Rigid[0], 0.9*m.Stations[1]), min(m.Rigid[1], 0.9*(m.Length-m.Stations[last-1]))
	}
	return nil
}
