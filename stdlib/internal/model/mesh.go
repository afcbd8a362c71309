package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Walls are cut into rectangles that share their joints wherever they touch. All the
// walls of a story are cut at the same elevations, and all those of a vertical plane at
// the same places in plan: at their ends, their openings, other walls and whatever joint or
// beam meets them. Each stretch between those cuts is then divided evenly.

// A wallPlane is the walls that stand on one line in plan, measured along the first of them.
type wallPlane struct {
	walls []*wall
	cuts  []float64
	mesh  float64
}

// However coarse its mesh, a wall has this many elements along it and up each story. The moment
// is constant along an element, so n of them miss 1/n² of the bending of a span in double curvature.
const leastAlong, leastUp = 2, 4

// openingCuts are shares of an opening's width and height. They divide the spandrels and piers
// around it, most finely at its corners, where stresses crowd and a coarse mesh is too stiff.
var openingCuts = []float64{-0.06, 0, 0.06, 0.25, 0.5, 0.75, 0.94, 1, 1.06}

func (b *builder) meshWalls() error {
	if len(b.walls) == 0 {
		return nil
	}
	slices.SortStableFunc(b.walls, func(x, y *wall) int { return cmp.Or(x.Story-y.Story, cmp.Compare(x.Name, y.Name)) })
	b.indexJoints()
	byStory, storyMesh := make([][]*wall, len(b.Levels)), slices.Repeat([]float64{math.Inf(1)}, len(b.Levels))
	for _, w := range b.walls {
		byStory[w.Story], storyMesh[w.Story] = append(byStory[w.Story], w), min(storyMesh[w.Story], w.Mesh, w.Height/leastUp)
		if w.Span()*w.Height/(w.Mesh*w.Mesh) > maxJoints {
			return Faultf(w.Origin, "mesh", "this mesh would have more than %d joints", maxJoints)
		}
	}
	planes, elevations := b.wallPlanes(byStory)
	for story := 1; story < len(elevations); story++ {
		elevations[story] = divide(append(elevations[story], b.Levels[story-1], b.Levels[story]), storyMesh[story], b.Levels[story-1:story+1])
	}
	for _, plane := range planes {
		cuts := divide(plane.cuts, plane.mesh, nil)
		for _, w := range plane.walls {
			w.levels = elevations[w.Story]
			w.takeCuts(plane.walls[0], cuts)
		}
	}
	for _, w := range b.walls {
		if err := b.makeShells(w); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) wallPlanes(byStory [][]*wall) (planes []*wallPlane, elevations [][]float64) {
	elevations = make([][]float64, len(b.Levels))
	beams := make([][][2]space.Vector, len(b.Levels))
	for i := range b.Members {
		start, end := &b.Joints[b.Members[i].End(0)], &b.Joints[b.Members[i].End(1)]
		if start.Level >= 0 && start.Level == end.Level {
			beams[start.Level] = append(beams[start.Level], [2]space.Vector{start.At, end.At})
		}
	}
	for _, w := range b.walls {
		i := slices.IndexFunc(planes, func(p *wallPlane) bool { return p.walls[0].InLineWith(&w.Pier) })
		if i < 0 {
			i, planes = len(planes), append(planes, &wallPlane{mesh: math.Inf(1)})
		}
		plane := planes[i]
		plane.walls, plane.mesh = append(plane.walls, w), min(plane.mesh, w.Mesh, w.Span()/leastAlong)
		crossing := slices.Concat(beams[w.Story-1], beams[w.Story])
		for _, other := range slices.Concat(byStory[w.Story-1 : min(len(byStory), w.Story+2)]...) {
			crossing = append(crossing, [2]space.Vector{other.Start, other.End})
		}
		for _, p := range b.landmarks(w, crossing) {
			along, _ := plane.walls[0].local(p)
			plane.cuts, elevations[w.Story] = append(plane.cuts, along), append(elevations[w.Story], p[2])
		}
	}
	return planes, elevations
}

// landmarks returns the points of a wall that must be joints of its mesh.
func (b *builder) landmarks(w *wall, crossing [][2]space.Vector) []space.Vector {
	at := func(along, up float64) space.Vector {
		return w.Start.Plus(w.Axes[1].Times(along)).Plus(space.Z.Times(up))
	}
	points := []space.Vector{w.Start, w.End}
	for _, o := range w.Openings {
		for _, share := range openingCuts {
			along, up := o.Offset+o.Width*share, o.Sill+o.Height*share
			points = append(points, at(min(max(along, 0), w.Span()), min(max(up, 0), w.Height)))
		}
	}
	for _, j := range b.tree.Within(space.Around(w.Start).With(at(w.Span(), w.Height)).Grown(reach), nil) {
		if _, out := w.local(b.Joints[j].At); math.Abs(out) <= reach {
			points = append(points, b.Joints[j].At)
		}
	}
	for _, line := range crossing {
		along0, out0 := w.local(line[0])
		along1, out1 := w.local(line[1])
		if max(math.Abs(out0), math.Abs(out1)) <= reach {
			// A beam in the wall's plane: the tie that carries its fixity ends on a joint.
			if min(along0, along1) < -reach && max(along0, along1) > -reach && w.Span() > leastEmbedment {
				points = append(points, at(leastEmbedment, 0))
			}
			if max(along0, along1) > w.Span()+reach && min(along0, along1) < w.Span()+reach && w.Span() > leastEmbedment {
				points = append(points, at(w.Span()-leastEmbedment, 0))
			}
		}
		if math.Abs(out0-out1) <= 2*reach || min(out0, out1) > reach || max(out0, out1) < -reach {
			continue
		}
		if along := along0 + (along1-along0)*out0/(out0-out1); along > 0 && along < w.Span() {
			points = append(points, at(along, 0))
		}
	}
	return points
}

// divide merges the cuts that are one, moves those near an exact value onto it, and adds
// more until none are farther apart than size.
func divide(cuts []float64, size float64, exact []float64) []float64 {
	for i, cut := range cuts {
		if k := near(exact, cut); k >= 0 {
			cuts[i] = exact[k]
		}
	}
	slices.Sort(cuts)
	divided := cuts[:1:1]
	for _, cut := range cuts[1:] {
		last := divided[len(divided)-1]
		if cut-last <= 2*reach {
			continue
		}
		n := max(1, math.Ceil((cut-last)/size-1e-6))
		for k := 1.0; k < n; k++ {
			divided = append(divided, last+(cut-last)*k/n)
		}
		divided = append(divided, cut)
	}
	return divided
}

// takeCuts keeps the plane's cuts, measured along first, that fall on the wall.
func (w *wall) takeCuts(first *wall, cuts []float64) {
	for _, cut := range cuts {
		along, _ := w.local(first.Start.Plus(first.Axes[1].Times(cut)))
		if along > 2*reach && along < w.Span()-2*reach {
			w.cuts = append(w.cuts, along)
		}
	}
	w.cuts = append(w.cuts, 0, w.Span())
	slices.Sort(w.cuts)
}

// solid reports whether the rectangle after cut i and above level j is outside every opening.
func (w *wall) solid(i, j int) bool {
	along, up := (w.cuts[i]+w.cuts[i+1])/2, (w.levels[j]+w.levels[j+1])/2-w.Start[2]
	return !slices.ContainsFunc(w.Openings, func(o Opening) bool {
		return along > o.Offset && along < o.Offset+o.Width && up > o.Sill && up < o.Sill+o.Height
	})
}

func (b *builder) makeShells(w *wall) error {
	if len(w.cuts)*len(w.levels)+len(b.Joints) > 2*maxJoints {
		return Faultf(w.Origin, "mesh", "the mesh would have more than %d joints", maxJoints)
	}
	for range w.levels {
		w.nodes = append(w.nodes, slices.Repeat([]int{-1}, len(w.cuts)))
	}
	node := func(i, j int) int {
		if w.nodes[j][i] < 0 {
			w.nodes[j][i] = b.joint(w.Start.Plus(w.Axes[1].Times(w.cuts[i])).AtHeight(w.levels[j]), w.Origin)
		}
		return w.nodes[j][i]
	}
	for j := range w.levels[1:] {
		before := len(b.Shells)
		for i := range w.cuts[1:] {
			if !w.solid(i, j) {
				continue
			}
			w.Shells = append(w.Shells, len(b.Shells))
			b.Shells = append(b.Shells, Shell{
				Joints: [4]int{node(i, j), node(i+1, j), node(i+1, j+1), node(i, j+1)}, Pier: len(b.Piers),
				Width: w.cuts[i+1] - w.cuts[i], Height: w.levels[j+1] - w.levels[j], Bottom: j == 0, Top: j == len(w.levels)-2,
			})
		}
		if len(b.Shells) == before {
			return Faultf(w.Origin, "openings", "the openings cut wall %q from side to side", w.Name)
		}
	}
	b.Piers = append(b.Piers, w.Pier)
	return b.checkSize(w.Origin)
}
