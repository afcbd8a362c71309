package steel

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Joint is where beams frame rigidly into a column, in one of the column's planes.
type Joint struct {
	Along   model.Axis
	Columns []JointColumn // the one below comes first
	Beams   []JointBeam
}

// A JointColumn is a column of a joint.
type JointColumn struct {
	Member, End int
	Share3      float64 // how much of its bending is about axis 3
}

// A JointBeam is a beam of a joint.
type JointBeam struct {
	Member, End       int
	Side              float64 // 1 or -1
	Share             float64 // of its moment, in the joint's plane
	ClearSpan, Offset float64 // between the faces of its columns, and from this one's axis to its face
}

// MomentJoints returns the joints at the top of a column and along it.
func (f *Framing) MomentJoints(column int) (joints []Joint) {
	m := &f.Members[column]
	for _, at := range m.Joints {
		for plane := 0; plane < 2 && m.Role == model.ColumnRole && at != f.lowerEnd(m); plane++ {
			d := sideways(m, plane)
			joint := Joint{Along: alongOf(d), Columns: []JointColumn{{column, nearestEnd(m, at, f.lowerEnd(m)), float64(1 - plane)}}}
			if endAt(m, at) < 0 {
				joint.Columns = append(joint.Columns, joint.Columns[0])
			}
			for _, k := range f.membersAt[at] {
				other := &f.Members[k]
				if k != column && other.Role == model.ColumnRole && !hingedAt(other, at, 0) {
					joint.Columns = append(joint.Columns, JointColumn{k, max(0, endAt(other, at)), math.Pow(other.Axes[1].Dot(d), 2)})
				} else if share := other.Axes[0].Dot(d); f.framesInto(k, column, at) && math.Abs(share) > 0.1 {
					joint.Beams = append(joint.Beams, f.beamsAt(k, at, share, m.Section.Extent(float64(1-plane), float64(plane))/2)...)
				}
			}
			if joint.Beams != nil {
				joints = append(joints, joint)
			}
		}
	}
	return joints
}

// nearestEnd gives the foot for a joint along a column, where its compression is largest.
func nearestEnd(m *model.Member, joint, foot int) int {
	if end := endAt(m, joint); end >= 0 {
		return end
	}
	return endAt(m, foot)
}

// beamsAt gives two for a beam that passes through the joint.
func (f *Framing) beamsAt(beam, joint int, share, offset float64) (beams []JointBeam) {
	for _, span := range f.Spans(beam, 0) {
		if end := slices.IndexFunc(span.Ends[:], func(h Hold) bool { return h.Joint == joint }); end >= 0 {
			far := f.Members[span.Ends[1-end].Member].Faces[1-end]
			clear := max(span.Length()-offset-far, span.Length()/10)
			beams = append(beams, JointBeam{beam, end, math.Copysign(1, share) * float64(1-2*end), math.Abs(share), clear, offset})
		}
	}
	return beams
}

// A Connection is what joins the end of a member.
type Connection string

// The connections.
const (
	NoConnection     Connection = ""
	ShearConnection  Connection = "shear"
	MomentConnection Connection = "moment"
	BaseConnection   Connection = "base"
	OtherConnection  Connection = "other"
)

// ConnectionAt classifies the end of a member, and gives the thickest plate that it meets. A free tip, and the
// top of a column or its passage through a floor, have none.
func (f *Framing) ConnectionAt(member, end int) (kind Connection, thickest float64) {
	m := &f.Members[member]
	joint := m.End(end)
	var steel, steelColumn, concrete, otherColumn, braced bool
	for _, k := range f.membersAt[joint] {
		other := &f.Members[k]
		switch {
		case k == member:
		case other.Section.Material.Kind != section.Steel:
			concrete = true
		case other.Role == model.BraceRole:
			braced = true
		case !continues(m, other):
			steel, steelColumn, thickest = true, steelColumn || other.Role == model.ColumnRole, max(thickest, other.Section.Flange)
		default:
			otherColumn = true
		}
	}
	grounded := f.Joints[joint].Supported() || f.onWall[joint]
	switch {
	case m.Role == model.ColumnRole && joint == f.lowerEnd(m) && !otherColumn:
		if braced || !grounded && !concrete {
			return OtherConnection, 0
		}
		return BaseConnection, 0
	case m.Role == model.ColumnRole && (otherColumn || !concrete && !grounded):
		return NoConnection, 0
	case m.Role != model.BeamRole || concrete && !steelColumn || grounded && !steel:
		return OtherConnection, 0
	case hingedAt(m, joint, 0) && steel:
		return ShearConnection, thickest
	case steelColumn:
		return MomentConnection, thickest
	case len(f.membersAt[joint]) == 1 || otherColumn && !hingedAt(m, joint, 0):
		return NoConnection, 0
	}
	return OtherConnection, 0
}
