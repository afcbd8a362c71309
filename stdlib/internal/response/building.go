package response

import (
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/parallel"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

func readSix(of Response, get func(*linear.State) [6]float64) [6]Bounds {
	return [6]Bounds(Read(of, 6, func(s *linear.State, _ *linear.Probe, out []float64) { *(*[6]float64)(out) = get(s) }))
}

// Joint returns a joint's displacements.
func Joint(of Response, joint int) [6]Bounds {
	return readSix(of, func(s *linear.State) [6]float64 { return s.Moved[joint] })
}

// Reaction returns what the supports apply to a joint.
func Reaction(of Response, joint int) [6]Bounds {
	return readSix(of, func(s *linear.State) [6]float64 { return s.Reaction(joint) })
}

// Base returns the sum of the reactions, with their moments about the origin.
func Base(of Response) [6]Bounds { return readSix(of, (*linear.State).Base) }

// PierSection returns the centroid, at the level below, and the axes of a cut through piers of one story.
// Axis 2 is along a single wall, and along X for a group.
func PierSection(m *model.Model, piers []int, group bool) (center space.Vector, axes space.Axes) {
	area := 0.0
	for _, i := range piers {
		p := &m.Piers[i]
		own := p.Span() * p.Thickness
		center, area = center.Plus(p.Start.Plus(p.End).Times(own/2)), area+own
	}
	if axes = m.Piers[piers[0]].Axes; group {
		axes = space.Axes{space.Z, space.X, space.Y}
	}
	return center.Times(1 / area), axes
}

// PierForces is the query of the six forces at the bottom or the top of piers, with a member's signs.
func PierForces(m *model.Model, piers []int, group, top bool) Query {
	center, axes := PierSection(m, piers, group)
	if top {
		center[2] += m.Piers[piers[0]].Height
	}
	return func(s *linear.State, _ *linear.Probe, out []float64) {
		f := s.PierForces(piers, top, center, &axes)
		f[4] = -f[4] // a positive M2 compresses the +3 face
		copy(out, f[:])
	}
}

// A Story holds one story's results along X and Y.
type Story struct {
	Shear, WallShear, FrameShear, BraceShear [2]Bounds // FrameShear is that of columns and braces
	// Drift is the largest ratio on any vertical line, and Resultant the largest of both directions together.
	Drift     [2]float64
	Resultant float64
}

// Stories returns the results of each story. Index 0 is story 1.
func Stories(of Response) []Story {
	m := ModelOf(of)
	stories := make([]Story, m.Stories())
	var shears []Bounds
	parallel.Each(1+len(stories), func(story int) {
		if story == 0 {
			shears = Read(of, 8*len(stories), storyShears)
		} else {
			stories[story-1].Drift, stories[story-1].Resultant = Drift(of, story)
		}
	})
	for i := range stories {
		story := &stories[i]
		for along := range 2 {
			v := shears[8*i+4*along:]
			story.Shear[along], story.WallShear[along], story.FrameShear[along], story.BraceShear[along] = v[0], v[1], v[2], v[3]
		}
	}
	return stories
}

func storyShears(s *linear.State, _ *linear.Probe, out []float64) {
	for i, v := range s.StoryShears() {
		for _, along := range []model.Axis{model.AlongX, model.AlongY} {
			copy(out[8*i+4*int(along):], []float64{v.Total(along), v.Walls[along], v.Columns[along] + v.Braces[along], v.Braces[along]})
		}
	}
}

// Drift returns a story's largest drift ratio along X and along Y, and the largest of both together.
func Drift(of Response, story int) (largest [2]float64, resultant float64) {
	m := ModelOf(of)
	lines, height := m.DriftLines(story), m.StoryHeight(story)
	drifts := Read(of, 2*len(lines), func(s *linear.State, _ *linear.Probe, out []float64) {
		for i, line := range lines {
			above, below := &s.Moved[line.Above], &s.Moved[line.Below]
			out[2*i], out[2*i+1] = (above[0]-below[0])/height, (above[1]-below[1])/height
		}
	})
	for i := range lines {
		x, y := drifts[2*i].Size(), drifts[2*i+1].Size()
		largest, resultant = [2]float64{max(largest[0], x), max(largest[1], y)}, max(resultant, space.Vector{x, y}.Length())
	}
	return largest, resultant
}
