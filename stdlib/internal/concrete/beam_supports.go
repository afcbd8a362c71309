package concrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

// A clearing is the stretch of a beam between its columns, less what runs along a wall from either end.
type clearing struct {
	from, to float64
	inWall   [2]bool
	embedded bool // it is on walls from end to end, and is then taken whole
	crossed  bool // a wall holds it somewhere between
}

func (d *Design) clearOf(i int) clearing {
	m := &d.Members[i]
	c := clearing{from: m.Faces[0], to: m.Length - m.Faces[1]}
	alongWall := func(element int) bool {
		a, b := m.Joints[element], m.Joints[element+1]
		center := d.Joints[a].At.Plus(d.Joints[b].At).Times(0.5)
		return d.onWall[a] && d.onWall[b] && slices.ContainsFunc(d.Piers, func(p model.Pier) bool {
			at := p.Axes.Local(center.Minus(p.Start))
			return math.Abs(at[2]) <= model.Tolerance && at[1] > 0 && at[1] < p.Span() && at[0] > -model.Tolerance && at[0] < p.Height+model.Tolerance
		})
	}
	first, last := 0, len(m.Joints)-1
	for first < last && alongWall(first) {
		first++
	}
	for last > first && alongWall(last-1) {
		last--
	}
	from, to := max(c.from, m.Stations[first]), min(c.to, m.Stations[last])
	if c.embedded = to-from < shortestMember; c.embedded {
		c.inWall = [2]bool{true, true}
		return c
	}
	c.from, c.to, c.inWall = from, to, [2]bool{first > 0, last < len(m.Joints)-1}
	c.crossed = slices.ContainsFunc(m.Joints[first+1:last], func(j int) bool { return d.onWall[j] })
	return c
}

// held finds how a beam's ends are held.
func (d *Design) held(i int) (c BeamCase) {
	m, continuous := &d.Members[i], 0
	clear := d.clearOf(i)
	least := func(known *float64, depth float64) { *known = min(cmp.Or(*known, depth), depth) }
	for end := range 2 {
		if hinged(m, end) {
			continue
		}
		joint, goesOn := m.End(end), continues(d.Model, d.membersAt, i, end)
		inColumn := slices.ContainsFunc(d.membersAt[joint], func(k int) bool { return d.Members[k].Role == model.ColumnRole })
		c.InFrame = c.InFrame || (inColumn || d.onWall[joint]) && !m.Overhang
		if goesOn || clear.inWall[end] || d.Joints[joint].Fixed[3] && d.Joints[joint].Fixed[4] {
			continuous++
		}
		if goesOn && m.Faces[end] > 0 && !clear.inWall[end] {
			least(&c.Through, 2*m.Faces[end])
		} else if m.Faces[end] > 0 && !d.onWall[joint] {
			least(&c.Anchorage, 2*m.Faces[end])
		}
	}
	c.Span, c.Continuity = clear.to-clear.from, byContinuousEnds[continuous]
	c.InFrame = c.InFrame && !clear.embedded
	if c.Length = min(m.Length, c.Span+m.Faces[0]+m.Faces[1]); m.Root != model.NoRoot {
		c.Continuity, c.Length = Cantilever, c.Span
	}
	return c
}

// partOfSpan reports whether a beam goes on in another at a joint that does not hold them up, as where a grid has no column.
// The dead load tells that from a joist that runs over a girder.
func (d *Design) partOfSpan(i int) bool {
	lift := func(member, end int) float64 {
		m := &d.Members[member]
		f := new(linear.Probe).Forces(d.Dead, member, linear.Station{X: float64(end) * m.Length, Past: end == 0})
		return float64(2*end-1) * (f[axial]*m.Axes[0][2] + f[shear2]*m.Axes[1][2] + f[shear3]*m.Axes[2][2])
	}
	own := &d.Members[i]
	for end := range 2 {
		joint := own.End(end)
		if d.Joints[joint].Supported() || d.onWall[joint] || hinged(own, end) || slices.ContainsFunc(d.membersAt[joint], func(k int) bool {
			m := &d.Members[k]
			return m.Role == model.ColumnRole && min(d.Joints[m.End(0)].At[2], d.Joints[m.End(1)].At[2]) < d.Joints[joint].At[2]-model.Tolerance
		}) {
			continue
		}
		for _, k := range d.membersAt[joint] {
			next := &d.Members[k]
			if side := endAt(next, joint); k != i && side >= 0 && !hinged(next, side) && inLine(own, next) {
				const slight = 0.1
				if lift(i, end)+lift(k, side) <= slight*(math.Abs(lift(i, 1-end))+math.Abs(lift(k, 1-side))) {
					return true
				}
			}
		}
	}
	return false
}
