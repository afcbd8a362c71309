package importer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	leastSpacing = 0.0101 // of a script's grid lines and levels
	maxLines     = 500
	maxPlaces    = 500_000 // intersections on all levels
)

// layOut chooses the grid lines that have columns or walls, and the levels that have joints, floors or diaphragms.
func (w *writer) layOut() {
	low, high := w.extent()
	w.origin = point{0, 0, low[2]}
	if max(low.length(), high.length()) > maxDistance/2 {
		w.origin = low
	}
	var standing [2][]float64
	var elevations, needed []float64
	stand := func(p point) { standing[0], standing[1] = append(standing[0], p[0]), append(standing[1], p[1]) }
	for _, m := range w.members {
		if m.ends[0].at(0).near(m.ends[1].at(0)) {
			stand(m.ends[0])
		}
		elevations = append(elevations, m.ends[0][2], m.ends[1][2])
	}
	for _, each := range w.walls {
		stand(each.from)
		stand(each.to)
		needed = append(needed, each.from[2], each.top)
	}
	for _, a := range w.areas {
		if !a.opening && (a.isLevel() || w.program == "ETABS") {
			elevations = append(elevations, a.corners[0][2], a.corners[2][2])
		}
	}
	for _, a := range w.floors {
		needed = append(needed, a.corners[0][2])
	}
	for _, j := range w.joints {
		if j.tie != "" && w.nodes.find(j.at) >= 0 {
			needed = append(needed, j.at[2])
		}
	}
	w.chooseLevels(low[2], elevations, needed)
	w.chooseGrid(standing)
	if !w.origin.near(point{}) {
		w.note(changed, 1, "coordinates count from the file's point %s", w.coordinates(w.origin[:]))
	}
}

// occupied returns the lines on which some of the coordinates lie, in order and apart.
func occupied(lines []gridLine, coordinates []float64) (kept []gridLine) {
	slices.Sort(coordinates)
	lines = slices.Clone(lines)
	slices.SortStableFunc(lines, func(x, y gridLine) int { return cmp.Compare(x.at, y.at) })
	for _, line := range lines {
		i, _ := slices.BinarySearch(coordinates, line.at-tolerance/4)
		if i < len(coordinates) && coordinates[i] <= line.at+tolerance/4 && (kept == nil || line.at-kept[len(kept)-1].at >= leastSpacing) {
			kept = append(kept, line)
		}
	}
	return kept
}

func (w *writer) chooseLevels(base float64, elevations, needed []float64) {
	named := len(w.levels)
	for _, z := range append(needed, base) {
		w.levels = append(w.levels, gridLine{at: z})
	}
	w.levels = occupied(w.levels, slices.Concat(elevations, needed, []float64{base}))
	if len(w.levels) > maxLines {
		w.fail(0, "its floors, walls and diaphragms are on more than %d levels", maxLines)
	}
	labeled := len(slices.DeleteFunc(slices.Clone(w.levels), func(l gridLine) bool { return l.label == "" }))
	if w.program == "ETABS" {
		w.note(dropped, named-labeled, "stories with nothing at their level")
		w.note(changed, len(w.levels)-labeled, "floors between the file's stories, into stories of their own")
	}
	if len(w.levels) < 2 {
		w.levels = nil
	}
}

func (w *writer) chooseGrid(standing [2][]float64) {
	given := len(w.lines[0]) + len(w.lines[1])
	w.lines = [2][]gridLine{occupied(w.lines[0], standing[0]), occupied(w.lines[1], standing[1])}
	if x, y := len(w.lines[0]), len(w.lines[1]); w.levels == nil || min(x, y) == 0 || x*y < 2 || max(x, y) > maxLines || x*y*len(w.levels) > maxPlaces {
		w.lines = [2][]gridLine{}
	} else {
		w.origin[0], w.origin[1] = w.lines[0][0].at, w.lines[1][0].at
	}
	w.note(dropped, given-len(w.lines[0])-len(w.lines[1]), "grid lines that carry no column or wall, or make no grid")
}

// indexOf returns the place of the line at a coordinate, or -1.
func indexOf(lines []gridLine, at, within float64) int {
	i, _ := slices.BinarySearchFunc(lines, at-within, func(l gridLine, x float64) int { return cmp.Compare(l.at, x) })
	if i < len(lines) && math.Abs(lines[i].at-at) <= within {
		return i
	}
	return -1
}

func (w *writer) levelAt(z float64) int { return indexOf(w.levels, z, tolerance) }

// A cell is an intersection, or the span or bay that starts there.
type cell [2]int

func (w *writer) crossing(p point) (c cell, ok bool) {
	c = cell{indexOf(w.lines[0], p[0], tolerance/4), indexOf(w.lines[1], p[1], tolerance/4)}
	return c, c[0] >= 0 && c[1] >= 0
}

func (c cell) plus(d cell) cell { return cell{c[0] + d[0], c[1] + d[1]} }

func (c cell) String() string { return lineName(0, c[0]) + lineName(1, c[1]) }

func lineName(axis, i int) string {
	if axis == 1 {
		return strconv.Itoa(i + 1)
	} else if i < 26 {
		return string(rune('A' + i))
	}
	return lineName(0, i/26-1) + lineName(0, i%26)
}

func (w *writer) writeLayout() {
	steps := func(lines []gridLine) string {
		var items []string
		for i := 1; i < len(lines); i++ {
			items = append(items, w.distance(lines[i].at-lines[i-1].at))
		}
		if len(items) > 2 && len(slices.Compact(slices.Clone(items))) == 1 {
			return fmt.Sprintf("repeat(%s, %d)", items[0], len(items))
		}
		return list(items)
	}
	legend := func(title string, lines []gridLine, name func(i int) string) {
		var pairs []string
		for i, line := range lines {
			if line.label != "" && line.label != name(i) {
				pairs = append(pairs, name(i)+" = "+line.label)
			}
		}
		if pairs != nil {
			w.comment(title + ", with their names in the file: " + strings.Join(pairs, ", "))
		}
	}
	if w.lines[0] != nil {
		legend("Lines along X", w.lines[0], func(i int) string { return lineName(0, i) })
		legend("Lines along Y", w.lines[1], func(i int) string { return lineName(1, i) })
		w.call("grid", "x: "+steps(w.lines[0]), "y: "+steps(w.lines[1]))
	}
	if w.levels != nil {
		legend("Levels", w.levels, strconv.Itoa)
		w.call("stories", steps(w.levels))
	}
}

// A gridPart is a statement, less its place.
type gridPart struct {
	call, first, options string // its arguments before and after the place
	shape                cell   // from the first corner of what it makes to the last
}

// placements gathers the places of parts, to write each part in as few statements as can be.
type placements struct {
	order   []gridPart
	stories map[gridPart]map[cell][]int
}

func (p *placements) add(part gridPart, at cell, story int) {
	if p.stories == nil {
		p.stories = map[gridPart]map[cell][]int{}
	}
	if p.stories[part] == nil {
		p.order, p.stories[part] = append(p.order, part), map[cell][]int{}
	}
	p.stories[part][at] = append(p.stories[part][at], story)
}

func (w *writer) writePlacements(p *placements) {
	for _, part := range p.order {
		var ranges []string
		cells := map[string][]cell{}
		for at, stories := range p.stories[part] {
			key := w.storiesArgument(stories)
			ranges, cells[key] = append(ranges, key), append(cells[key], at)
		}
		slices.Sort(ranges)
		for _, stories := range slices.Compact(ranges) {
			// Spans and bays take a statement for each rectangle, since a list also selects what lies between its items.
			places := w.rectangles(cells[stories], part.shape)
			if part.shape == (cell{}) && len(places) > 1 {
				places = []string{list(places)}
			}
			for _, at := range places {
				w.call(part.call, part.first, option("at", at), stories, part.options)
			}
		}
	}
}

// rectangles covers cells with ranges such as "A1:C3". The whole grid is "".
func (w *writer) rectangles(cells []cell, shape cell) (places []string) {
	left := map[cell]bool{}
	for _, c := range cells {
		left[c] = true
	}
	slices.SortFunc(cells, func(x, y cell) int { return cmp.Or(x[1]-y[1], x[0]-y[0]) })
	for _, first := range cells {
		if !left[first] {
			continue
		}
		last := first
		for left[last.plus(cell{1, 0})] {
			last[0]++
		}
		for row := first[1]; ; row++ {
			full := true
			for i := first[0]; i <= last[0]; i++ {
				full = full && left[cell{i, row}]
			}
			if !full {
				break
			}
			for i := first[0]; i <= last[0]; i++ {
				left[cell{i, row}], last[1] = false, row
			}
		}
		switch last = last.plus(shape); {
		case !w.placeExactly && first == cell{} && last == cell{len(w.lines[0]) - 1, len(w.lines[1]) - 1}:
			places = append(places, "")
		case first == last:
			places = append(places, quoted(first.String()))
		default:
			places = append(places, quoted(first.String()+":"+last.String()))
		}
	}
	return places
}

// storiesArgument is "" for all the stories.
func (w *writer) storiesArgument(stories []int) string {
	stories = slices.Compact(slices.Sorted(slices.Values(stories)))
	switch first, last := stories[0], stories[len(stories)-1]; {
	case len(stories) == len(w.levels)-1:
		return ""
	case first == last:
		return fmt.Sprintf("stories: %d", first)
	case last-first+1 == len(stories):
		return fmt.Sprintf("stories: %d..%d", first, last)
	}
	return "stories: " + list(each(stories, strconv.Itoa))
}

// grouped gathers items by the text that they share, in the order in which that first comes.
type grouped[K comparable, T any] struct {
	order []K
	items map[K][]T
}

func (g *grouped[K, T]) add(key K, item T) {
	if g.items == nil {
		g.items = map[K][]T{}
	}
	if g.items[key] == nil {
		g.order = append(g.order, key)
	}
	g.items[key] = append(g.items[key], item)
}

func (g *grouped[K, T]) all(yield func(K, []T) bool) {
	for _, key := range g.order {
		if !yield(key, g.items[key]) {
			return
		}
	}
}
