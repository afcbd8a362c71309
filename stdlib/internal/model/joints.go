package model

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A JointRef is "B2/3" in Name, or else a point.
type JointRef struct {
	Name  string
	Point space.Vector
}

// region returns the box that a reference covers. A name may select a line or a rectangle at a level.
func (m *Model) region(ref JointRef) (space.Box, *Fault) {
	if ref.Name == "" {
		return space.Around(ref.Point), nil
	}
	plan, levelText, _ := strings.Cut(ref.Name, "/")
	level, err := strconv.Atoi(strings.TrimSpace(levelText))
	if err != nil {
		return space.Box{}, Faultf(nil, "", "%q is not a joint", ref.Name).WithHelp(`write "B2/3" (intersection and level; the base is 0) or [x, y, z]`)
	}
	b, fault := m.block(plan)
	if fault != nil {
		return space.Box{}, fault
	} else if level < 0 || level >= len(m.Levels) {
		return space.Box{}, Faultf(nil, "", "there is no level %d in %q: the frame has %d stories", level, ref.Name, m.Stories())
	}
	return space.Box{Low: m.point(b.low, level), High: m.point(b.high, level)}, nil
}

func (m *Model) locate(ref JointRef) (space.Vector, *Fault) {
	box, fault := m.region(ref)
	if fault == nil && box.Low != box.High {
		fault = Faultf(nil, "", `%q must be one joint, such as "B2/3"`, ref.Name)
	}
	return box.Low, fault
}

// Joint finds the joint that a reference names.
func (m *Model) Joint(ref JointRef) (int, error) {
	p, fault := m.locate(ref)
	if fault != nil {
		return 0, fault
	}
	if j := m.jointAt(p); j >= 0 {
		return j, nil
	}
	return 0, m.noJoint(p)
}

func (m *Model) noJoint(p space.Vector) *Fault {
	nearest := slices.MinFunc(m.Joints, func(a, b Joint) int { return cmp.Compare(a.At.Minus(p).Length(), b.At.Minus(p).Length()) })
	return Faultf(nil, "", "there is no joint at %s", m.pointName(p)).
		WithHelp("joints are where members end; the nearest is %s", m.pointName(nearest.At))
}

// jointsOf returns the joints of the references, once each.
func (m *Model) jointsOf(origin any, refs []JointRef) (joints []int, err error) {
	if len(refs) == 0 {
		return nil, Faultf(origin, "at", "this list of joints is empty")
	}
	for _, ref := range refs {
		box, fault := m.region(ref)
		if fault != nil {
			return nil, fault.of(origin, "at")
		}
		before := len(joints)
		if box.Low != box.High {
			joints = m.tree.Within(box.Grown(Tolerance), joints)
		} else if j := m.jointAt(box.Low); j >= 0 {
			joints = append(joints, j)
		}
		if len(joints) == before {
			return nil, m.noJoint(box.Low).of(origin, "at")
		}
	}
	slices.Sort(joints)
	return slices.Compact(joints), nil
}

// reach allows for round-off, so that ends exactly 1 mm apart are one joint.
const reach = Tolerance * (1 + 1e-6)

func (m *Model) jointAt(p space.Vector) int {
	var room [4]int
	best, distance := -1, reach
	for _, j := range m.tree.Within(space.Around(p).Grown(reach), room[:0]) {
		if d := m.Joints[j].At.Minus(p).Length(); d <= distance {
			best, distance = j, d
		}
	}
	return best
}

// cell is the side of the cubes by which joints are merged. Round coordinates fall in their middles.
const cell = 0.05

func cellOf(p space.Vector) (c [3]int32) {
	for k := range c {
		c[k] = int32(math.Round(p[k] / cell))
	}
	return c
}

// joint returns the joint at a point, and makes it if there is none.
func (b *builder) joint(p space.Vector, origin any) int {
	for ; b.cellsIndexed < len(b.Joints); b.cellsIndexed++ {
		home := cellOf(b.Joints[b.cellsIndexed].At)
		b.jointCells[home] = append(b.jointCells[home], b.cellsIndexed)
	}
	box := space.Around(p).Grown(reach)
	low, high := cellOf(box.Low), cellOf(box.High)
	for x := low[0]; x <= high[0]; x++ {
		for y := low[1]; y <= high[1]; y++ {
			for z := low[2]; z <= high[2]; z++ {
				for _, j := range b.jointCells[[3]int32{x, y, z}] {
					if b.Joints[j].At.Minus(p).Length() <= reach {
						return j
					}
				}
			}
		}
	}
	b.Joints = append(b.Joints, Joint{At: p, Level: near(b.Levels, p[2]), Diaphragm: -1, Origin: origin})
	return len(b.Joints) - 1
}

func (b *builder) checkSize(origin any) error {
	if len(b.Joints) > maxJoints || len(b.Members) > 4*maxJoints {
		return Faultf(origin, "", "the frame has more than %d joints or %d members", maxJoints, 4*maxJoints)
	}
	return nil
}

func (b *builder) indexJoints() {
	b.tree = space.NewTree(len(b.Joints), func(i int) space.Vector { return b.Joints[i].At })
}

// connect joins each member to every joint that lies on it.
func (b *builder) connect() error {
	if len(b.Joints) == 0 {
		return Faultf(nil, "", "this frame has no members or walls")
	}
	b.indexJoints()
	var found []int
	for i := range b.Members {
		if i < b.gridMembers.count && b.gridJoints == len(b.Joints) {
			continue // it runs from one joint of the grid to the next, and there are no others
		}
		m := &b.Members[i]
		start, end := b.Joints[m.Joints[0]].At, b.Joints[m.Joints[1]].At
		found = b.tree.Within(space.Around(start).With(end).Grown(reach), found[:0])
		if err := b.spend(m.Origin, len(found)/16); err != nil {
			return err
		}
		for _, j := range found {
			local := m.Axes.Local(b.Joints[j].At.Minus(start))
			at, _ := slices.BinarySearch(m.Stations, local[0])
			if math.Hypot(local[1], local[2]) <= reach && at > 0 && at < len(m.Stations) &&
				min(local[0]-m.Stations[at-1], m.Stations[at]-local[0]) > Tolerance/2 {
				m.Joints, m.Stations = slices.Insert(m.Joints, at, j), slices.Insert(m.Stations, at, local[0])
			}
		}
	}
	b.warnOfOverlaps()
	b.embedBeams()
	return b.findFaces()
}

// warnOfOverlaps finds free members that run along another member, whose stiffness and weight they double.
func (b *builder) warnOfOverlaps() {
	if len(b.free) == 0 && len(b.cantilevers) == 0 {
		return
	}
	first := map[[2]int]int{}
	for i := range b.Members {
		m := &b.Members[i]
		for k := range m.Joints[1:] {
			pair := [2]int{min(m.Joints[k], m.Joints[k+1]), max(m.Joints[k], m.Joints[k+1])}
			if other, ok := first[pair]; ok {
				b.warn(m.Origin, "member %q overlaps %q, and both count", "el elemento %q se superpone a %q, y ambos cuentan", m.Name, b.Members[other].Name)
			}
			first[pair] = i
		}
	}
}
