package model

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Polygon is level, and its corners go around it counterclockwise.
type Polygon []space.Vector

func (p Polygon) edge(i int) (from, to space.Vector) { return p[i], p[(i+1)%len(p)] }

// Weight returns the polygon's area as a weight, with its center and polar inertia.
func (p Polygon) Weight() (w Weight) {
	for i := 1; i+1 < len(p); i++ {
		u, v := p[i].Minus(p[0]), p[i+1].Minus(p[0])
		third := u.Minus(v)
		w.add(u.Cross(v)[2]/2, p[0].Plus(u.Plus(v).Times(1.0/3)), (u.Dot(u)+v.Dot(v)+third.Dot(third))/36)
	}
	return w
}

// Area is negative if the corners go clockwise.
func (p Polygon) Area() float64 { return p.Weight().Total }

func (p Polygon) box() space.Box {
	box := space.Around(p[0])
	for _, corner := range p {
		box = box.With(corner)
	}
	return box
}

// holds reports whether a point is inside the polygon or on its edge, in plan.
func (p Polygon) holds(point space.Vector) (inside bool) {
	point = point.AtHeight(p[0][2])
	for i := range p {
		from, to := p.edge(i)
		line, offset := to.Minus(from), point.Minus(from)
		if offset.Minus(line.Times(min(max(offset.Dot(line)/line.Dot(line), 0), 1))).Length() <= reach {
			return true
		}
		if (from[1] > point[1]) != (to[1] > point[1]) && offset[0] < offset[1]*line[0]/line[1] {
			inside = !inside
		}
	}
	return inside
}

func (p Polygon) crossesItself() bool {
	straddles := func(i, j int) bool {
		from, to := p.edge(i)
		first, second := p.edge(j)
		side := leftOf(from, to)
		return min(side.at(first), side.at(second)) < -reach && max(side.at(first), side.at(second)) > reach
	}
	for i := range p {
		for j := range i {
			if straddles(i, j) && straddles(j, i) {
				return true
			}
		}
	}
	return false
}

// A slope is a linear function of a point in plan.
type slope struct {
	gradient space.Vector
	constant float64
}

// leftOf returns the distance to the left of a line.
func leftOf(from, to space.Vector) slope {
	normal := space.Z.Cross(to.Minus(from)).Unit()
	return slope{normal, -normal.Dot(from)}
}

func (s slope) at(point space.Vector) float64 { return s.gradient.Dot(point) + s.constant }
func (s slope) times(k float64) slope         { return slope{s.gradient.Times(k), k * s.constant} }
func (s slope) minus(t slope) slope {
	return slope{s.gradient.Minus(t.gradient), s.constant - t.constant}
}

// clip keeps the part where s is positive. Parts that come apart stay joined by edges that enclose nothing.
func (p Polygon) clip(s slope) (kept Polygon) {
	for i := range p {
		from, to := p.edge(i)
		here, next := s.at(from), s.at(to)
		if here > 0 {
			kept = append(kept, from)
		}
		if (here > 0) != (next > 0) {
			kept = append(kept, from.Plus(to.Minus(from).Times(here/(here-next))))
		}
	}
	return kept
}

// eachSlice cuts the polygon at its corners and at the given values of position, and visits
// each slice with its size, in height, at both ends. Position and height must be right-handed.
func (p Polygon) eachSlice(position, height slope, cuts []float64, visit func(from, to, start, end float64)) {
	for _, corner := range p {
		cuts = append(cuts, position.at(corner))
	}
	slices.Sort(cuts)
	for k := 1; k < len(cuts); k++ {
		var sizes [2]float64
		for i := 0; i < len(p) && cuts[k]-cuts[k-1] > 1e-10; i++ {
			from, to := p.edge(i)
			first, last, middle := position.at(from), position.at(to), (cuts[k-1]+cuts[k])/2
			for end := 0; end < 2 && (first < middle) != (last < middle); end++ {
				share := (cuts[k-1+end] - first) / (last - first)
				sizes[end] += math.Copysign(1, first-last) * (height.at(from)*(1-share) + height.at(to)*share)
			}
		}
		if sizes[0]+sizes[1] > 1e-10 {
			visit(cuts[k-1], cuts[k], sizes[0], sizes[1])
		}
	}
}
