package model

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Walls stand between two points in plan. A nil material removes those that are there.
type Walls struct {
	Origin         any
	Ends           [2]JointRef // a name here is an intersection, without a level
	Stories        []int
	Offset, Length float64 // of the stretch that it takes, from its first end; Length 0 for the rest
	Thickness      float64
	Material       *section.Material
	Openings       []Opening
	Mesh           float64 // the largest side of an element
	Cracked        float64 // its own factor, or 0
	Name, Group    string
}

// An Opening is a rectangle cut from a wall, measured from the wall's start and the level below.
type Opening struct{ Offset, Width, Sill, Height float64 }

// A Pier is one story of a wall. Its axis 1 is up, and its axis 2 runs from Start to End.
type Pier struct {
	*Walls
	Name       string // with its story
	Story      int
	Start, End space.Vector // at the level below
	Height     float64
	Axes       space.Axes
	Shells     []int
}

// Span returns the pier's length in plan.
func (p *Pier) Span() float64 { return p.End.Minus(p.Start).Length() }

// A Shell is a rectangle of a wall's mesh. Its joints go around from the lower one
// nearer the pier's start, along the bottom first.
type Shell struct {
	Joints        [4]int
	Pier          int
	Width, Height float64
	Bottom, Top   bool // it touches that level of its story
}

// A wall is a pier while the model is being made.
type wall struct {
	Pier
	cuts   []float64 // along it, from Start
	levels []float64 // elevations
	nodes  [][]int   // by level and cut; -1 inside an opening
}

const shortestWall = 0.05

func (p *Walls) ends(b *builder) (ends [2]space.Vector, name string, err error) {
	var names []string
	for i, argument := range []string{"from", "to"} {
		ends[i] = p.Ends[i].Point
		if p.Ends[i].Name != "" {
			c, fault := b.crossing(p.Ends[i].Name)
			if fault != nil {
				return ends, "", fault.of(p.Origin, argument)
			}
			ends[i], names = b.point(c, 0), append(names, c.String())
		} else if err := checkPoint(p.Origin, argument, ends[i]); err != nil {
			return ends, "", err
		}
	}
	line := ends[1].Minus(ends[0])
	length := cmp.Or(p.Length, line.Length()-p.Offset)
	switch {
	case p.Name == "" && len(names) < 2 && p.Material != nil:
		return ends, "", Faultf(p.Origin, "", "a wall off the grid needs a `name`")
	case length < shortestWall:
		return ends, "", Faultf(p.Origin, "to", "this wall has no length")
	case p.Offset+length > line.Length()+Tolerance:
		return ends, "", Faultf(p.Origin, "length", "this wall does not fit between its ends, which are %s apart", meters(line.Length()))
	}
	start := ends[0].Plus(line.Unit().Times(p.Offset))
	return [2]space.Vector{start, start.Plus(line.Unit().Times(length))}, cmp.Or(p.Name, strings.Join(names, "-")), nil
}

func (p *Walls) place(b *builder) error {
	stories, err := b.selectStories(p.Origin, "stories", p.Stories)
	if err != nil {
		return err
	}
	ends, name, err := p.ends(b)
	if err != nil {
		return err
	}
	along := ends[1].Minus(ends[0]).Unit()
	for _, story := range stories {
		w := &wall{Pier: Pier{
			Walls: p, Name: name + "/" + strconv.Itoa(story), Story: story, Height: b.StoryHeight(story),
			Start: ends[0].AtHeight(b.Levels[story-1]), End: ends[1].AtHeight(b.Levels[story-1]), Axes: space.Axes{space.Z, along, space.Z.Cross(along)},
		}}
		if err := cmp.Or(b.spend(p.Origin, len(b.walls)/4), w.checkOpenings(), b.addWall(w)); err != nil {
			return err
		}
	}
	return nil
}

func (w *wall) checkOpenings() error {
	for i, o := range w.Openings {
		if o.Offset+o.Width > w.Span()+Tolerance || o.Sill+o.Height > w.Height+Tolerance {
			return Faultf(w.Origin, "openings", "opening %d does not fit in wall %q, which is %s long and %s high", i+1, w.Name, meters(w.Span()), meters(w.Height))
		} else if o.Width > w.Span()-shortestWall {
			return Faultf(w.Origin, "openings", "opening %d cuts wall %q from side to side", i+1, w.Name)
		}
	}
	return nil
}

// local returns a point's distance along the wall and out of its plane.
func (p *Pier) local(point space.Vector) (along, out float64) {
	offset := point.Minus(p.Start)
	return offset.Dot(p.Axes[1]), offset.Dot(p.Axes[2])
}

// InLineWith reports whether two piers stand in one vertical plane.
func (p *Pier) InLineWith(other *Pier) bool {
	_, first := p.local(other.Start)
	_, second := p.local(other.End)
	return math.Abs(first) <= reach && math.Abs(second) <= reach
}

// Overlap returns the length in plan that two piers of the same plane share.
func (p *Pier) Overlap(other *Pier) float64 {
	if !p.InLineWith(other) {
		return 0
	}
	first, _ := p.local(other.Start)
	second, _ := p.local(other.End)
	return max(0, min(p.Span(), max(first, second))-max(0, min(first, second)))
}

// addWall replaces the walls that the new one covers, and refuses one that it overlaps in part.
func (b *builder) addWall(w *wall) (err error) {
	b.walls = slices.DeleteFunc(b.walls, func(other *wall) bool {
		if other.Story != w.Story {
			return false
		}
		shared := w.Overlap(&other.Pier)
		covered := shared > other.Span()-2*reach
		if !covered && shared > 2*reach {
			err = Faultf(w.Origin, "", "wall %q overlaps part of wall %q", w.Name, other.Name).WithHelp("a later wall replaces one that it covers whole")
		} else if !covered && w.Material != nil && strings.EqualFold(other.Name, w.Name) {
			err = Faultf(w.Origin, "name", "there is already a wall named %q", w.Name).WithHelp("give this one a `name`")
		}
		return covered
	})
	if w.Material != nil {
		b.walls = append(b.walls, w)
	}
	return err
}

// PiersNamed returns the pier "A1-A2/3", or the piers of the group "core/3".
func (m *Model) PiersNamed(name string) ([]int, error) {
	var group []int
	var names []string
	for i := range m.Piers {
		p := &m.Piers[i]
		if strings.EqualFold(p.Name, name) {
			return []int{i}, nil
		} else if p.Group != "" && strings.EqualFold(p.GroupName(), name) {
			group = append(group, i)
		}
		names = append(names, p.Name)
	}
	if group == nil && names == nil {
		return nil, Faultf(nil, "", "there is no pier %q: the model has no walls", name)
	} else if group == nil {
		return nil, unknownName("pier", name, names, "a pier is its wall's name or group and its story, such as "+strconv.Quote(names[0]))
	}
	return group, nil
}

// GroupName returns the name of the pier's group in its story.
func (p *Pier) GroupName() string { return p.Group + "/" + strconv.Itoa(p.Story) }

// weighWalls sends half of each wall story's weight to each of its levels, as a line.
// As a load, the weight stays on the shells.
func (b *builder) weighWalls() error {
	dead := b.Cases[Dead]
	for _, w := range b.walls {
		for i := range w.cuts[1:] {
			solid := 0.0
			for j := range w.levels[1:] {
				if w.solid(i, j) {
					solid += w.levels[j+1] - w.levels[j]
				}
			}
			width := w.cuts[i+1] - w.cuts[i]
			half := solid * width * w.Thickness * w.Material.Weight / 2
			dead.Loaded = dead.Loaded || half > 0
			for _, row := range [][]int{w.nodes[0], w.nodes[len(w.nodes)-1]} {
				first, second := nearestNode(row, i), nearestNode(row, i+1)
				if body := b.Joints[first].Diaphragm; body >= 0 && body == b.Joints[second].Diaphragm {
					dead.diaphragmWeights[body].add(half, w.Start.Plus(w.Axes[1].Times(w.cuts[i]+width/2)), width*width/12)
				} else {
					b.weighJoint(dead, first, half/2)
					b.weighJoint(dead, second, half/2)
				}
			}
		}
	}
	return nil
}

// nearestNode looks to both sides for a joint. The mesher sees that a level's row has one.
func nearestNode(row []int, i int) int {
	for d := 0; ; d++ {
		if i-d >= 0 && row[i-d] >= 0 {
			return row[i-d]
		} else if i+d < len(row) && row[i+d] >= 0 {
			return row[i+d]
		}
	}
}
