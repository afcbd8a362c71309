package importer

import (
	"cmp"
	"math"
	"slices"
)

// A cloud holds points, and takes those within its reach for one.
type cloud struct {
	reach  float64
	points []point
	cells  map[[3]int64][]int
}

const cellSize = 0.05

func newCloud(reach float64) *cloud { return &cloud{reach: reach, cells: map[[3]int64][]int{}} }

func cellOf(p point, margin float64) (cell [3]int64) {
	for k := range cell {
		cell[k] = int64(math.Round((p[k] + margin) / cellSize))
	}
	return cell
}

func (c *cloud) within(p point, distance float64, accept func(i int) bool) int {
	low, high := cellOf(p, -distance), cellOf(p, distance)
	for x := low[0]; x <= high[0] && x >= low[0]; x++ {
		for y := low[1]; y <= high[1] && y >= low[1]; y++ {
			for z := low[2]; z <= high[2] && z >= low[2]; z++ {
				for _, i := range c.cells[[3]int64{x, y, z}] {
					if c.points[i].minus(p).length() <= distance && accept(i) {
						return i
					}
				}
			}
		}
	}
	return -1
}

func (c *cloud) find(p point) int { return c.within(p, c.reach, func(int) bool { return true }) }

func (c *cloud) add(p point) int {
	i := c.find(p)
	if i < 0 {
		i, c.points = len(c.points), append(c.points, p)
		c.cells[cellOf(p, 0)] = append(c.cells[cellOf(p, 0)], i)
	}
	return i
}

func (b *building) eachPoint(visit func(p *point)) {
	for _, m := range b.members {
		visit(&m.ends[0])
		visit(&m.ends[1])
	}
	for _, a := range b.areas {
		for i := range a.corners {
			visit(&a.corners[i])
		}
	}
}

func (b *building) extent() (low, high point) {
	far := math.Inf(1)
	low, high = point{far, far, far}, point{-far, -far, -far}
	b.eachPoint(func(p *point) {
		for k := range p {
			low[k], high[k] = min(low[k], p[k]), max(high[k], p[k])
		}
	})
	return low, high
}

// tidy merges ends, splits members where they meet, and leaves out what a model cannot hold.
func (b *building) tidy() {
	b.members = slices.DeleteFunc(b.members, func(m *member) bool {
		return b.dropIf(m.section == nil, "members with no section, and their loads") || b.dropIf(m.line().length() <= 2*tolerance, "lines of no length")
	})
	b.areas = slices.DeleteFunc(b.areas, func(a *area) bool { return b.dropIf(len(a.corners) < 3, "areas of fewer than three corners") })
	low, high := b.extent()
	if size := high.minus(low); len(b.members)+len(b.areas) == 0 {
		b.fail(0, "the model has no members, walls or floors")
	} else if max(size[0], size[1], size[2]) > maxDistance || max(low.length(), high.length()) > 1e9 {
		b.fail(0, "the model is more than %d m across, or too far from the origin: check its units", maxDistance)
	}
	if !b.spend(0) {
		return
	}
	ends := newCloud(b.reach)
	b.eachPoint(func(p *point) {
		merged := ends.points[ends.add(*p)]
		if !merged.near(*p) {
			b.note(changed, 1, "ends moved by up to 1 cm, onto another")
		}
		*p = merged
	})
	b.members = slices.DeleteFunc(b.members, func(m *member) bool { return b.dropIf(m.ends[0] == m.ends[1], "lines of no length") })
	if b.joinCrossings {
		b.splitMembers(ends)
	}
	if b.program == "DXF" && b.fault == nil {
		b.checkWireframe(ends)
	}
}

func (b *building) dropIf(condition bool, what string) bool {
	if condition {
		b.note(dropped, 1, "%s", what)
	}
	return condition
}

// meeting returns the fraction of m at which two lines come nearest, unless they are parallel.
func meeting(m, n *member) (s float64, ok bool) {
	u, v, w := m.line(), n.line(), n.ends[0].minus(m.ends[0])
	normal := u.cross(v)
	if normal.length() < 1e-3*u.length()*v.length() {
		return 0, false
	}
	return w.cross(v).dot(normal) / normal.dot(normal), true
}

func (m *member) pointAt(fraction float64) point { return m.ends[0].plus(m.line().times(fraction)) }

func (m *member) fractionOf(p point) float64 {
	return p.minus(m.ends[0]).dot(m.line()) / m.line().dot(m.line())
}

func (m *member) passesThrough(p point, reach float64) bool {
	along, length := m.fractionOf(p), m.line().length()
	return min(along, 1-along)*length > reach && m.pointAt(along).minus(p).length() <= reach
}

// splitMembers cuts a drawing's lines where they cross and where another ends on them.
// A model's members stay whole, and their crossings are listed.
func (b *building) splitMembers(ends *cloud) {
	type span struct {
		*member
		low, high point
	}
	var spans []span
	for _, m := range b.members {
		if s := (span{member: m}); m.isLevel() || !b.onlyLevel {
			for k := range s.low {
				s.low[k], s.high[k] = min(m.ends[0][k], m.ends[1][k])-b.reach, max(m.ends[0][k], m.ends[1][k])+b.reach
			}
			spans = append(spans, s)
		}
	}
	low, high := b.extent()
	size := high.minus(low)
	axis := slices.Index(size[:], slices.Max(size[:]))
	slices.SortStableFunc(spans, func(x, y span) int { return cmp.Compare(x.low[axis], y.low[axis]) })
	cuts, known := map[*member][]point{}, len(ends.points)
	for i, m := range spans {
		for k := i + 1; k < len(spans) && spans[k].low[axis] <= m.high[axis] && b.spend(1); k++ {
			n := &spans[k]
			if n.low[0] > m.high[0] || n.high[0] < m.low[0] || n.low[1] > m.high[1] || n.high[1] < m.low[1] || n.low[2] > m.high[2] || n.high[2] < m.low[2] {
				continue
			}
			b.work += 20
			b.cutPair([2]*member{m.member, n.member}, ends, known, cuts)
		}
	}
	b.note(assumed, len(ends.points)-known, "joints where members cross")
	if b.onlyLevel {
		b.crossings = ends.points[known:]
		return
	}
	whole := b.members
	b.members = nil
	for _, m := range whole {
		b.members = append(b.members, m.split(cuts[m])...)
	}
	b.spend(0)
}

func (b *building) cutPair(pair [2]*member, ends *cloud, known int, cuts map[*member][]point) {
	var points []point
	if s, ok := meeting(pair[0], pair[1]); ok && pair[0].passesThrough(pair[0].pointAt(s), b.reach) && pair[1].passesThrough(pair[0].pointAt(s), b.reach) {
		if i := ends.add(pair[0].pointAt(s)); i >= known {
			points = append(points, ends.points[i])
		}
	}
	if !b.onlyLevel {
		points = slices.Concat(points, pair[0].ends[:], pair[1].ends[:])
	}
	for _, m := range pair {
		for _, p := range points {
			if m.passesThrough(p, b.reach) && b.spend(200) {
				cuts[m] = append(cuts[m], p)
			}
		}
	}
}

// split returns the pieces of a line.
func (m *member) split(cuts []point) (pieces []*member) {
	slices.SortStableFunc(cuts, func(p, q point) int { return cmp.Compare(m.fractionOf(p), m.fractionOf(q)) })
	cuts = slices.Concat(m.ends[:1], slices.Compact(cuts), m.ends[1:])
	for i := range cuts[1:] {
		pieces = append(pieces, &member{ends: [2]point(cuts[i:]), section: m.section})
	}
	return pieces
}

// checkWireframe removes lines drawn twice, and lists the usual slips of a drawing.
func (b *building) checkWireframe(ends *cloud) {
	seen, neighbors := map[[2]int]bool{}, make([][]int, len(ends.points))
	b.members = slices.DeleteFunc(b.members, func(m *member) bool {
		i, j := ends.find(m.ends[0]), ends.find(m.ends[1])
		twice := seen[[2]int{min(i, j), max(i, j)}]
		seen[[2]int{min(i, j), max(i, j)}], neighbors[i], neighbors[j] = true, append(neighbors[i], j), append(neighbors[j], i)
		return b.dropIf(twice, "lines that lie on another")
	})
	held := make([]bool, len(ends.points))
	var queue []int
	for _, j := range b.joints {
		if i := ends.find(j.at); i >= 0 {
			j.at, held[i], queue = ends.points[i], true, append(queue, i)
		}
	}
	for k := 0; k < len(queue); k++ {
		for _, i := range neighbors[queue[k]] {
			if !held[i] {
				held[i], queue = true, append(queue, i)
			}
		}
	}
	for i, p := range ends.points {
		if !held[i] {
			b.note(assumed, 1, "joints that no member ties to a support, and which make the model unstable")
		}
		if ends.within(p, cellSize, func(other int) bool { return other < i }) >= 0 {
			b.note(assumed, 1, "ends between 1 cm and 5 cm apart are separate joints")
		}
	}
}
