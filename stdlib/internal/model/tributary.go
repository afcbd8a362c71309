package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A free panel is cut along the lines of the beams and walls under it, longest first, into
// convex cells. Each point of a cell loads the nearest side that has a beam or wall: measured
// square to the side in a two-way panel, which gives the 45° rule, and along the span in a
// one-way panel. Both distances are linear, so tributary areas are polygons and the loads exact.

// A share is what a unit load on a panel puts on a stretch of a member, or else on a joint.
type share struct {
	member, joint        int
	from, to, start, end float64
}

// A bearer is a level member, or the top of one shell.
type bearer struct {
	member int // -1 for a shell
	joints [2]int
	ends   [2]space.Vector
}

func (r *bearer) length() float64 { return r.ends[1].Minus(r.ends[0]).Length() }

func (r *bearer) liesOn(line slope) bool {
	return math.Abs(line.at(r.ends[0])) <= 2*reach && math.Abs(line.at(r.ends[1])) <= 2*reach
}

// bearersByLevel lists members, longest first, and then walls.
func (b *builder) bearersByLevel() [][]bearer {
	lists := make([][]bearer, len(b.Levels))
	add := func(member, start, end int) {
		if level := b.Joints[start].Level; level > 0 && level == b.Joints[end].Level {
			ends := [2]space.Vector{b.Joints[start].At.AtHeight(b.Levels[level]), b.Joints[end].At.AtHeight(b.Levels[level])}
			if r := (bearer{member, [2]int{start, end}, ends}); r.length() > reach {
				lists[level] = append(lists[level], r)
			}
		}
	}
	for i := range b.Members {
		add(i, b.Members[i].End(0), b.Members[i].End(1))
	}
	for _, list := range lists {
		slices.SortStableFunc(list, func(x, y bearer) int {
			return cmp.Compare(math.Round(y.length()/Tolerance), math.Round(x.length()/Tolerance))
		})
	}
	for _, s := range b.Shells {
		add(-1, s.Joints[3], s.Joints[2])
	}
	return lists
}

// touches reports whether a length of the bearer lies on the polygon.
func (r *bearer) touches(p Polygon) bool {
	side, line := leftOf(r.ends[0], r.ends[1]), r.ends[1].Minus(r.ends[0])
	cuts := []float64{0, 1}
	for i := range p {
		from, to := p.edge(i)
		if here, next := side.at(from), side.at(to); math.Abs(here) > reach && here*next < 0 {
			from = from.Plus(to.Minus(from).Times(here / (here - next)))
		}
		cuts = append(cuts, min(max(from.Minus(r.ends[0]).Dot(line)/line.Dot(line), 0), 1))
	}
	slices.Sort(cuts)
	for k := range cuts[1:] {
		if (cuts[k+1]-cuts[k])*r.length() > 4*reach && p.holds(r.ends[0].Plus(line.Times((cuts[k]+cuts[k+1])/2))) {
			return true
		}
	}
	return false
}

// passesThrough reports whether a length of the bearer lies on the inner side of all the lines.
func (r *bearer) passesThrough(lines []slope) bool {
	from, to := 0.0, 1.0
	for _, line := range lines {
		first, last := line.at(r.ends[0])+2*reach, line.at(r.ends[1])+2*reach
		switch {
		case first < 0 && last < 0:
			return false
		case first < 0:
			from = max(from, first/(first-last))
		case last < 0:
			to = min(to, first/(first-last))
		}
	}
	return (to-from)*r.length() > minSpacing
}

func (b *builder) shareOut(p *FreePanel, level []bearer) error {
	box := p.Outline.box().Grown(reach)
	var under []bearer
	for _, r := range level {
		own := space.Around(r.ends[0]).With(r.ends[1])
		if own.Low[0] <= box.High[0] && own.High[0] >= box.Low[0] && own.Low[1] <= box.High[1] && own.High[1] >= box.Low[1] && r.touches(p.Outline) {
			under = append(under, r)
		}
	}
	b.warnOfFreeEdges(p, under)
	return b.shareCell(p, p.Outline, nil, under)
}

// shareCell takes the part of a panel that is on the inner side of the lines.
func (b *builder) shareCell(p *FreePanel, area Polygon, lines []slope, bearers []bearer) error {
	if err := b.spend(p.Origin, (1+len(bearers))*(len(lines)+len(area))/16); err != nil || area.Area() < 1e-10 {
		return err
	}
	bearers = slices.DeleteFunc(slices.Clone(bearers), func(r bearer) bool { return !r.passesThrough(lines) })
	for _, r := range bearers {
		if slices.ContainsFunc(lines, r.liesOn) {
			continue
		}
		left := leftOf(r.ends[0], r.ends[1])
		for _, side := range []slope{left, left.times(-1)} {
			if err := b.shareCell(p, area.clip(side), append(slices.Clone(lines), side), bearers); err != nil {
				return err
			}
		}
		return nil
	}
	sides := slices.DeleteFunc(slices.Clone(lines), func(line slope) bool {
		return !p.loads(line) || !slices.ContainsFunc(bearers, func(r bearer) bool { return r.liesOn(line) })
	})
	if len(sides) == 0 {
		return b.shareAmongJoints(p, area)
	}
	distances := make([]slope, len(sides))
	for i, side := range sides {
		distances[i] = side.times(1 / math.Abs(p.way(side).Dot(side.gradient)))
	}
	for i, side := range sides {
		b.shareAlong(p, nearest(area, distances, i), side, slices.DeleteFunc(slices.Clone(bearers), func(r bearer) bool { return !r.liesOn(side) }))
	}
	return nil
}

// way returns the direction in which load travels to a line.
func (p *FreePanel) way(line slope) space.Vector { return cmp.Or(p.Span, line.gradient) }

// loads reports whether the panel loads a line, which it does unless it spans along it.
func (p *FreePanel) loads(line slope) bool { return math.Abs(p.way(line).Dot(line.gradient)) > 0.02 }

// nearest returns the part of an area where distance i is the least.
func nearest(area Polygon, distances []slope, i int) Polygon {
	for k, other := range distances {
		if k != i {
			area = area.clip(other.minus(distances[i]))
		}
	}
	return area
}

// shareAlong carries an area to the bearers on a line. What misses them goes to the nearest of their ends.
func (b *builder) shareAlong(p *FreePanel, area Polygon, line slope, bearers []bearer) {
	along, way := line.gradient.Cross(space.Z), p.way(line)
	position := slope{gradient: along}.minus(line.times(way.Dot(along) / way.Dot(line.gradient)))
	var cuts []float64
	for _, r := range bearers {
		cuts = append(cuts, along.Dot(r.ends[0]), along.Dot(r.ends[1]))
	}
	area.eachSlice(position, line, slices.Clone(cuts), func(from, to, start, end float64) {
		middle, closest := (from+to)/2, 0
		for i, r := range bearers {
			if first, last := cuts[2*i], cuts[2*i+1]; (first < middle) != (last < middle) {
				b.shareOnBearer(p, r, (from-first)/(last-first), (to-first)/(last-first), start*(to-from), end*(to-from))
				return
			}
		}
		for k := range cuts {
			if math.Abs(cuts[k]-middle) < math.Abs(cuts[closest]-middle) {
				closest = k
			}
		}
		p.shares = append(p.shares, share{member: -1, joint: bearers[closest/2].joints[closest%2], start: (start + end) / 2 * (to - from)})
	})
}

// shareOnBearer takes a load between two fractions of a bearer. The mean of start and end is its total.
func (b *builder) shareOnBearer(p *FreePanel, r bearer, from, to, start, end float64) {
	if from > to {
		from, to, start, end = to, from, end, start
	}
	if r.member >= 0 {
		m := &b.Members[r.member]
		if from, to = m.Snap(from*m.Length), m.Snap(to*m.Length); from < to {
			p.shares = append(p.shares, share{member: r.member, from: from, to: to, start: start / (to - from), end: end / (to - from)})
		}
		return
	}
	load, onLast := element.Load{From: from, To: to, Start: [4]float64{start}, End: [4]float64{end}}, 0.0
	load.Samples(0, from, to, func(x, force float64) { onLast += x * force / (to - from) })
	p.shares = append(p.shares, share{member: -1, joint: r.joints[0], start: (start+end)/2 - onLast}, share{member: -1, joint: r.joints[1], start: onLast})
}

// shareAmongJoints sends each point of an area to the nearest joint on the panel, as a flat slab loads its columns.
func (b *builder) shareAmongJoints(p *FreePanel, area Polygon) error {
	if err := b.spend(p.Origin, len(p.joints)*len(p.joints)/4); err != nil {
		return err
	}
	distances := make([]slope, len(p.joints)) // squared, less the part that all have in common
	for i, j := range p.joints {
		at := b.Joints[j].At.AtHeight(0)
		distances[i] = slope{at.Times(-2), at.Dot(at)}
	}
	for i, j := range p.joints {
		if size := nearest(area, distances, i).Area(); size > 0 {
			p.shares = append(p.shares, share{member: -1, joint: j, start: size})
		}
	}
	return nil
}

func (b *builder) warnOfFreeEdges(p *FreePanel, under []bearer) {
	for i := range p.Outline {
		from, to := p.Outline.edge(i)
		line, along := leftOf(from, to), to.Minus(from).Unit()
		var on []carrier
		for _, r := range under {
			if first, last := along.Dot(r.ends[0]), along.Dot(r.ends[1]); r.liesOn(line) {
				on = append(on, carrier{from: min(first, last), to: max(first, last)})
			}
		}
		slices.SortFunc(on, func(x, y carrier) int { return cmp.Compare(x.from, y.from) })
		if _, gaps := fill(nil, []side{{from: along.Dot(from), to: along.Dot(to)}}, on); gaps != nil && p.loads(line) {
			b.warn(p.Origin, "panel %s has no beam or wall under all of its edge from %s to %s: that load goes to the nearest beams or joints, without its moment",
				"el panel %s no tiene viga ni muro bajo todo su borde de %s a %s: esa carga va a las vigas o nudos más cercanos, sin su momento",
				p.Name, b.pointName(from), b.pointName(to))
		}
	}
}
