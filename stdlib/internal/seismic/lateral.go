package seismic

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Lateral is what resists a push along one axis, above the ground.
type Lateral struct {
	Walls  []Cantilever
	Along  model.Axis
	Beams  []int // the members that are fixed to a column at each end
	Links  int   // beams that end on a wall
	Braces bool
	Skew   bool // some wall or beam lies along neither axis
}

// A Cantilever is piers that continue each other, in plan and up the stories.
type Cantilever struct {
	Name            string
	Stories         []WallStory
	Line, Low, High float64 // across the axis, and along it
	Thickness       float64 // the least of its lowest story
	Openings        bool
}

// A WallStory has the piers of one story of a wall, and those that meet it across its ends.
type WallStory struct{ Web, Flanges []int }

// LateralOf finds the walls and frames along an axis.
func LateralOf(m *model.Model, along model.Axis) Lateral {
	l := Lateral{Along: along}
	for story := m.Ground + 1; story <= m.Stories(); story++ {
		for _, wall := range l.wallsOf(m, story, along) {
			if i := slices.IndexFunc(l.Walls, wall.samePlace); i >= 0 {
				l.Walls[i].Stories = append(l.Walls[i].Stories, wall.Stories...)
				l.Walls[i].Openings = l.Walls[i].Openings || wall.Openings
			} else {
				l.Walls = append(l.Walls, wall)
			}
		}
	}
	l.findFrames(m, along)
	return l
}

func together(a, b float64) bool { return math.Abs(a-b) <= model.Tolerance }

func (w Cantilever) samePlace(other Cantilever) bool {
	return together(w.Line, other.Line) && together(w.Low, other.Low) && together(w.High, other.High)
}

func (l *Lateral) wallsOf(m *model.Model, story int, along model.Axis) (walls []Cantilever) {
	across := along.Across()
	var pieces []Cantilever
	var crossing []int
	for i := range m.Piers {
		switch p := &m.Piers[i]; {
		case p.Story != story:
		case together(p.Start[across], p.End[across]):
			pieces = append(pieces, Cantilever{
				Name: p.Name[:strings.LastIndex(p.Name, "/")], Stories: []WallStory{{Web: []int{i}}}, Line: p.Start[across], Thickness: p.Thickness,
				Low: min(p.Start[along], p.End[along]), High: max(p.Start[along], p.End[along]), Openings: len(p.Openings) > 0,
			})
		case together(p.Start[along], p.End[along]):
			crossing = append(crossing, i)
		default:
			l.Skew = true
		}
	}
	slices.SortStableFunc(pieces, func(a, b Cantilever) int { return cmp.Compare(a.Low, b.Low) })
	for _, piece := range pieces {
		i := slices.IndexFunc(walls, func(w Cantilever) bool { return together(w.Line, piece.Line) && together(w.High, piece.Low) })
		if i < 0 {
			walls = append(walls, piece)
			continue
		}
		w := &walls[i]
		w.Name, w.High = w.Name+"+"+piece.Name, piece.High
		w.Stories[0].Web = append(w.Stories[0].Web, piece.Stories[0].Web...)
		w.Thickness, w.Openings = min(w.Thickness, piece.Thickness), w.Openings || piece.Openings
	}
	for i := range walls {
		w := &walls[i]
		w.Stories[0].Flanges = slices.DeleteFunc(slices.Clone(crossing), func(pier int) bool {
			p := &m.Piers[pier]
			reaches := min(p.Start[across], p.End[across]) <= w.Line+model.Tolerance && max(p.Start[across], p.End[across]) >= w.Line-model.Tolerance
			return !reaches || !together(p.Start[along], w.Low) && !together(p.Start[along], w.High)
		})
	}
	return walls
}

func (l *Lateral) findFrames(m *model.Model, along model.Axis) {
	onColumn, onWall := map[int]bool{}, map[int]bool{}
	for i := range m.Members {
		if member := &m.Members[i]; member.Role == model.ColumnRole && member.Pinned != [2]bool{true, true} {
			for _, joint := range member.Joints {
				onColumn[joint] = true
			}
		}
	}
	for _, shell := range m.Shells {
		for _, joint := range shell.Joints {
			onWall[joint] = true
		}
	}
	for i := range m.Members {
		member := &m.Members[i]
		start, end := member.End(0), member.End(1)
		run := m.Joints[end].At.Minus(m.Joints[start].At)
		switch {
		case member.Story <= m.Ground || together(run[along], 0):
		case member.Role == model.BraceRole:
			l.Braces = true
		case member.Role != model.BeamRole || member.Pinned[0] || member.Pinned[1] || member.Overhang:
		case !alongOnly(run, along):
			l.Skew = true
		case onWall[start] || onWall[end]:
			if slices.ContainsFunc(member.Joints, func(joint int) bool { return !onWall[joint] }) || len(member.Joints) == 2 {
				l.Links++
			}
		case onColumn[start] && onColumn[end]:
			l.Beams = append(l.Beams, i)
		}
	}
}

func alongOnly(run space.Vector, along model.Axis) bool { return together(run[along.Across()], 0) }
