package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A wall is an upright rectangle.
type wall struct {
	*area
	from, to point // along its bottom
	top      float64
}

func (a *area) isLevel() bool {
	return !slices.ContainsFunc(a.corners, func(p point) bool { return math.Abs(p[2]-a.corners[0][2]) > tolerance })
}

func (a *area) asWall() *wall {
	corners := slices.Clone(a.corners)
	slices.SortStableFunc(corners, func(p, q point) int { return cmp.Compare(p[2], q[2]) })
	if len(corners) != 4 {
		return nil
	}
	w := &wall{a, corners[0], corners[1], corners[2][2]}
	if slices.Compare(w.from[:2], w.to[:2]) > 0 {
		w.from, w.to = w.to, w.from
	}
	above := func(p point) bool { return p.at(w.top).near(corners[2]) || p.at(w.top).near(corners[3]) }
	if !above(w.from) || !above(w.to) || math.Abs(w.from[2]-w.to[2]) > tolerance || w.to.minus(w.from).length() < 0.05 {
		return nil
	}
	return w
}

// sortAreas parts floors from walls, and cuts openings in the walls.
func (b *building) sortAreas() (floors []*area, walls []*wall) {
	var holes []*wall
	for _, a := range b.areas {
		switch w := a.asWall(); {
		case a.isLevel() && a.opening:
			b.note(dropped, 1, "openings in floors, whose area still weighs")
		case a.isLevel():
			floors = append(floors, a)
		case w == nil:
			b.note(dropped, 1, "ramps, and walls that are not upright rectangles, with their weight and loads")
		case a.opening:
			holes = append(holes, w)
		default:
			b.note(dropped, len(a.loads), "loads on walls")
			if !b.dropIf(a.shell == nil || a.shell.material == nil || a.shell.thickness < 1e-3, "walls with no material or thickness, such as cladding and layered ones") {
				walls = append(walls, w)
			}
		}
	}
	for _, hole := range holes {
		b.dropIf(!b.spend(10*len(walls)) || !slices.ContainsFunc(walls, hole.cutFrom), "openings that are not inside one wall")
	}
	return floors, stack(walls)
}

func (hole *wall) cutFrom(w *wall) bool {
	base := &member{ends: [2]point{w.from, w.to}}
	first, last, length := base.fractionOf(hole.from), base.fractionOf(hole.to), base.line().length()
	on := func(p point, fraction float64) bool { return base.pointAt(min(max(fraction, 0), 1)).at(p[2]).near(p) }
	if !on(hole.from, first) || !on(hole.to, last) || hole.from[2] < w.from[2]-tolerance || hole.top > w.top+tolerance {
		return false
	}
	w.openings = append(w.openings, [4]float64{max(0, min(first, last)) * length, math.Abs(last-first) * length, hole.top - hole.from[2], max(0, hole.from[2]-w.from[2])})
	return true
}

// stack joins equal walls that stand on each other, as the rows of a mesh do.
func stack(walls []*wall) (stacks []*wall) {
	slices.SortStableFunc(walls, func(x, y *wall) int { return cmp.Compare(x.from[2], y.from[2]) })
	highest := map[string]*wall{}
	for _, w := range walls {
		key := fmt.Sprintf("%.3f %.3f %s %g %g %s", w.from[:2], w.to[:2], w.shell.name, w.cracked, w.weighs, w.group)
		if below := highest[key]; below != nil && math.Abs(below.top-w.from[2]) <= tolerance && below.openings == nil && w.openings == nil {
			below.top = w.top
		} else {
			highest[key], stacks = w, append(stacks, w)
		}
	}
	return stacks
}

// unmesh joins equal floors across edges that end at no joint of the frame, since a panel needs joints to hold it up.
func (b *building) unmesh(floors []*area, joints *cloud) (panels []*area) {
	kinds, owners := make([]string, len(floors)), map[[2]point][]int{}
	for i, a := range floors {
		var turning float64
		for k, p := range a.corners {
			turning += p.cross(a.corners[(k+1)%len(a.corners)])[2]
		}
		if kinds[i] = fmt.Sprintf("%p %v %g %g %s", a.shell, a.loads, a.angle, a.weighs, a.tie); turning < 0 {
			slices.Reverse(a.corners)
		}
		for _, edge := range edgesOf(a.corners) {
			owners[edge] = append(owners[edge], i)
		}
	}
	taken := make([]bool, len(floors))
	for first := range floors {
		var group []int
		if !taken[first] {
			group, taken[first] = []int{first}, true
		}
		for k := 0; k < len(group) && b.fault == nil; k++ {
			for _, edge := range edgesOf(floors[group[k]].corners) {
				for _, i := range owners[[2]point{edge[1], edge[0]}] {
					if b.spend(10) && !taken[i] && kinds[i] == kinds[first] && (joints.find(edge[0]) < 0 || joints.find(edge[1]) < 0) {
						group, taken[i] = append(group, i), true
					}
				}
			}
		}
		if outline := outlineOf(floors, group); len(group) > 1 && outline != nil {
			b.note(changed, len(group), "pieces of meshed floors, joined into whole panels")
			floors[first].corners, group = outline, group[:1]
		}
		for _, i := range group {
			panels = append(panels, floors[i])
		}
	}
	return panels
}

func edgesOf(corners []point) (edges [][2]point) {
	for i, p := range corners {
		edges = append(edges, [2]point{p, corners[(i+1)%len(corners)]})
	}
	return edges
}

// outlineOf returns the corners around a group of floors, or nil unless its edge is one loop.
func outlineOf(floors []*area, group []int) (corners []point) {
	var edges [][2]point
	all, next := map[[2]point]bool{}, map[point]point{}
	for _, i := range group {
		for _, edge := range edgesOf(floors[i].corners) {
			edges, all[edge] = append(edges, edge), true
		}
	}
	edges = slices.DeleteFunc(edges, func(edge [2]point) bool { return all[[2]point{edge[1], edge[0]}] })
	for _, edge := range edges {
		next[edge[0]] = edge[1]
	}
	if len(edges) == 0 || len(next) != len(edges) {
		return nil
	}
	at := edges[0][0]
	for i := range edges {
		if i > 0 && at == edges[0][0] {
			return nil
		}
		if !(&member{ends: [2]point{at, next[next[at]]}}).passesThrough(next[at], tolerance) {
			corners = append(corners, next[at])
		}
		at = next[at]
	}
	return corners
}
