package concrete

import (
	"cmp"
	"math"
	"slices"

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
	if m.Root != model.NoRoot {
		c.Continuity = Cantilever
	}
	return c
}
