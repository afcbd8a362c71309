// Package steel finds what the design of a steel member needs from the model and its analyses: unbraced
// lengths, end restraints, forces and deflections. It also searches for shapes. It holds no clause of any code.
package steel

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

const (
	// Members within 30° of each other continue one another. At a wider angle, one braces the other.
	continuing = 0.866
	bracing    = 0.5
	// Within about 1° a member is level, or square to another.
	sloping = 0.02
)

// A Framing is a model, with what meets at each joint.
type Framing struct {
	*model.Model
	membersAt [][]int
	onWall    []bool
}

// NewFraming indexes a model.
func NewFraming(m *model.Model) *Framing {
	f := &Framing{Model: m, membersAt: m.MembersAt(), onWall: make([]bool, len(m.Joints))}
	for _, s := range m.Shells {
		for _, j := range s.Joints {
			f.onWall[j] = true
		}
	}
	return f
}

// A Span is a stretch between two points that hold a member sideways. It may reach into the members that continue it.
type Span struct {
	From, To float64 // along the member, from its start
	Ends     [2]Hold
}

// A Hold is where a span ends: a joint, and the member of the span that reaches it.
type Hold struct {
	Joint, Member int
	Free          bool // it is the tip of a cantilever
}

// Length returns the distance between the span's ends.
func (s Span) Length() float64 { return s.To - s.From }

func (s Span) cantilever() bool { return s.Ends[0].Free || s.Ends[1].Free }

// A member bends in plane 0 about axis 3, and moves along axis 2; in plane 1, about axis 2.
func sideways(m *model.Member, plane int) space.Vector { return m.Axes[1+plane] }

func endAt(m *model.Member, joint int) int { return slices.Index([]int{m.End(0), m.End(1)}, joint) }

func hingedAt(m *model.Member, joint, plane int) bool {
	end := endAt(m, joint)
	return end >= 0 && (m.Pinned[end] || [2]bool{m.Releases[end].M3, m.Releases[end].M2}[plane])
}

func isTip(m *model.Member, joint int) bool {
	return m.Root == model.RootAtStart && joint == m.End(1) || m.Root == model.RootAtEnd && joint == m.End(0)
}

func continues(m, other *model.Member) bool {
	return m.Role == other.Role && math.Abs(m.Axes[0].Dot(other.Axes[0])) > continuing
}

func (f *Framing) lowerEnd(m *model.Member) int {
	if m.Axes[0][2] < 0 {
		return m.End(1)
	}
	return m.End(0)
}

// stands tells a column of the building from a post of a truss.
func (f *Framing) stands(column int) bool {
	m := &f.Members[column]
	foot := f.lowerEnd(m)
	return m.Source == model.FromGrid || f.Joints[foot].Supported() || f.onWall[foot] || slices.ContainsFunc(f.membersAt[foot], func(k int) bool {
		return f.Members[k].Role == model.ColumnRole && f.lowerEnd(&f.Members[k]) != foot && f.stands(k)
	})
}

func (f *Framing) supportedAlong(joint int, d space.Vector) bool {
	j, held := &f.Joints[joint], 0.0
	for k := range 3 {
		if j.Fixed[k] || j.Springs[k] > 0 {
			held += d[k] * d[k]
		}
	}
	return held > bracing || f.onWall[joint]
}

// holds reports whether a joint keeps a member from moving along d. A floor holds a column, but only the top of a beam.
func (f *Framing) holds(joint int, m *model.Member, d space.Vector) bool {
	level := math.Abs(d[2]) < bracing
	if f.supportedAlong(joint, d) || m.Role != model.BeamRole && level && f.Joints[joint].Diaphragm >= 0 {
		return true
	} else if m.Role == model.ColumnRole && level && f.columnPasses(joint) && !f.anchored(joint, d) {
		return false
	}
	return slices.ContainsFunc(f.membersAt[joint], func(k int) bool {
		other := &f.Members[k]
		switch {
		case continues(m, other) || other.Root != model.NoRoot && !isTip(other, joint):
			return false
		case m.Role == model.BeamRole && other.Role == model.ColumnRole:
			return f.lowerEnd(other) != joint && (!level || f.stands(k))
		}
		return math.Abs(other.Axes[0].Dot(d)) >= bracing
	})
}

// columnPasses reports whether a column goes on above a joint and below it, with no hinge there.
func (f *Framing) columnPasses(joint int) bool {
	var above, below bool
	for _, k := range f.membersAt[joint] {
		if m := &f.Members[k]; m.Role == model.ColumnRole && !hingedAt(m, joint, 0) {
			above, below = above || endAt(m, joint) < 0 || f.lowerEnd(m) == joint, below || f.lowerEnd(m) != joint
		}
	}
	return above && below
}

// anchored reports whether the members that lead from a joint along d reach a support, a floor, a brace or a
// moment frame. Struts that only join columns to each other let them all buckle together.
func (f *Framing) anchored(joint int, d space.Vector) bool {
	for reached, next := []int{joint}, 0; next < len(reached); next++ {
		at := reached[next]
		if f.tied(at, d) {
			return true
		}
		for _, k := range f.membersAt[at] {
			if math.Abs(f.Members[k].Axes[0].Dot(d)) < bracing {
				continue
			} else if slices.ContainsFunc(f.membersAt[at], func(column int) bool { return f.framesInto(k, column, at) }) {
				return true
			}
			for _, j := range f.Members[k].Joints {
				if !slices.Contains(reached, j) {
					reached = append(reached, j)
				}
			}
		}
	}
	return false
}

// continuation returns the member that goes on from a joint, or -1. The only one that is rigidly
// joined there does so at any angle, as a rafter does past a ridge.
func (f *Framing) continuation(at Hold, outward space.Vector, plane int) int {
	rigid := slices.DeleteFunc(slices.Clone(f.membersAt[at.Joint]), func(k int) bool { return k == at.Member || hingedAt(&f.Members[k], at.Joint, plane) })
	for _, k := range f.membersAt[at.Joint] {
		other := &f.Members[k]
		side := endAt(other, at.Joint)
		if side >= 0 && other.Role == f.Members[at.Member].Role &&
			(slices.Equal(rigid, []int{k}) || other.Axes[0].Times(float64(1-2*side)).Dot(outward) > continuing) {
			return k
		}
	}
	return -1
}

// reach follows a member past one of its ends to the first hold, and returns that and how far it is.
func (f *Framing) reach(member, end, plane int) (Hold, float64) {
	own, beyond := &f.Members[member], 0.0
	d, at, outward := sideways(own, plane), Hold{Joint: own.End(end), Member: member}, own.Axes[0].Times(float64(2*end-1))
	for range f.Members { // a ring has no end
		m := &f.Members[at.Member]
		if f.holds(at.Joint, own, d) || hingedAt(m, at.Joint, plane) {
			break
		}
		next := f.continuation(at, outward, plane)
		if next < 0 {
			at.Free = isTip(m, at.Joint) || len(f.membersAt[at.Joint]) == 1
			break
		}
		at.Member = next
		m = &f.Members[at.Member]
		side := endAt(m, at.Joint)
		outward = m.Axes[0].Times(float64(1 - 2*side))
		for step := 1; step < len(m.Joints); step++ {
			k := step + side*(len(m.Joints)-1-2*step)
			at.Joint, beyond = m.Joints[k], beyond+math.Abs(m.Stations[k]-m.Stations[k-1+2*side])
			if f.holds(at.Joint, own, d) {
				return at, beyond
			}
		}
	}
	return at, beyond
}

// Spans returns the stretches in which a member can buckle in a plane, from its start to its end.
func (f *Framing) Spans(member, plane int) (spans []Span) {
	m := &f.Members[member]
	last, before := f.reach(member, 0, plane)
	from := -before
	for k := 1; k < len(m.Joints)-1; k++ {
		if f.holds(m.Joints[k], m, sideways(m, plane)) {
			next := Hold{Joint: m.Joints[k], Member: member}
			spans, last, from = append(spans, Span{from, m.Stations[k], [2]Hold{last, next}}), next, m.Stations[k]
		}
	}
	end, after := f.reach(member, 1, plane)
	return append(spans, Span{from, m.Length + after, [2]Hold{last, end}})
}

// FloorSide returns 1 when a floor lies on the +2 face of a beam all along it, -1 on the other face, and otherwise 0.
func (f *Framing) FloorSide(member int) int {
	m := &f.Members[member]
	up := m.Axes[1][2]
	if m.Role != model.BeamRole || math.Abs(up) < 0.999 {
		return 0
	}
	const samples, aside = 6, 0.02
	for k := range samples {
		point := f.Joints[m.End(0)].At.Plus(m.Axes[0].Times(m.Length * (float64(k) + 0.5) / samples))
		if !f.HasRigidFloorAt(point.Plus(m.Axes[2].Times(aside))) && !f.HasRigidFloorAt(point.Minus(m.Axes[2].Times(aside))) {
			return 0
		}
	}
	return int(math.Copysign(1, up))
}

func (f *Framing) meets(member int, is func(joint, other int) bool) bool {
	return slices.ContainsFunc(f.Members[member].Joints, func(joint int) bool {
		return slices.ContainsFunc(f.membersAt[joint], func(other int) bool { return other != member && is(joint, other) })
	})
}

// framesInto reports whether a beam takes moment from a column at a joint.
func (f *Framing) framesInto(beam, column, joint int) bool {
	b := &f.Members[beam]
	return b.Role == model.BeamRole && f.Members[column].Role == model.ColumnRole && b.Root == model.NoRoot &&
		!hingedAt(b, joint, 0) && !hingedAt(&f.Members[column], joint, 0)
}

// InMomentFrame reports whether a beam or a column is rigidly joined to one of the other kind.
func (f *Framing) InMomentFrame(member int) bool {
	return f.meets(member, func(joint, other int) bool {
		return f.framesInto(member, other, joint) || f.framesInto(other, member, joint)
	})
}

// InBracedBay reports whether a brace ends on a column, or on a beam in its own plane.
func (f *Framing) InBracedBay(member int) bool {
	m := &f.Members[member]
	return f.meets(member, func(_, other int) bool {
		brace := &f.Members[other]
		return brace.Role == model.BraceRole && (m.Role == model.ColumnRole || math.Abs(brace.Axes[0].Dot(m.Axes[2])) < 0.1)
	})
}

// IsStrut reports whether a beam would take the thrust of braces, rafters or the web of a truss, if its floor were not rigid.
func (f *Framing) IsStrut(member int) bool {
	m := &f.Members[member]
	floor := f.Joints[m.End(0)].Diaphragm
	return m.Role == model.BeamRole && floor >= 0 && floor == f.Joints[m.End(1)].Diaphragm && f.meets(member, func(joint, k int) bool {
		other := &f.Members[k]
		thrusts := math.Abs(other.Axes[0][2]) > sloping && math.Abs(other.Axes[0].Dot(m.Axes[0])) > sloping
		return thrusts || other.Role == model.ColumnRole && f.lowerEnd(other) != joint && !f.stands(k)
	})
}
