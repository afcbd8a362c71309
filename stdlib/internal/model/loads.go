package model

import (
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A LineLoad presses down on grid beams, and on walls that stand in their place.
type LineLoad struct {
	Place
	Case  string
	Along Axis
	W     float64
}

// An AreaLoad presses down on floors.
type AreaLoad struct {
	Place
	Case string
	W    float64
}

// A MemberLoad acts on named members. From and To are fractions of the length; when
// they are equal, Start is a force.
type MemberLoad struct {
	Origin     any
	Case       string
	Members    []string
	From, To   float64
	Start, End float64
	Direction  space.Vector
	Local      bool // Direction is along the member's axes
}

// A JointLoad acts on joints, along the global axes.
type JointLoad struct {
	Origin any
	Case   string
	At     []JointRef
	Force  [6]float64
}

// A StoryLoad acts on a diaphragm.
type StoryLoad struct {
	Origin  any
	Case    string
	Stories []int
	At      *[2]float64 // nil for the center of its area
	Force   [3]float64  // fx, fy, mz
}

func (p *LineLoad) place(b *builder) error {
	spots, err := b.spans(p.Place, p.Along)
	if err != nil {
		return err
	}
	return b.later(p.Origin, p.Case, func(c *Case) error {
		loaded := false
		for _, s := range spots {
			along := Axis(s.shape[1])
			edge := edgeLoad{side: sideOf(b.bay(s), along, false), start: 1, end: 1}
			under, _ := b.cover(edge.side, s.story)
			for _, each := range under {
				if each.member < 0 || b.Members[each.member].Source != FromCantilever {
					b.loadCarrier(c, each, &edge, p.W, true)
					loaded = true
				}
			}
		}
		if !loaded {
			return Faultf(p.Origin, "at", "there is no beam or wall here to take this load")
		}
		return nil
	})
}

func (p *AreaLoad) place(b *builder) error {
	spots, err := b.spots(p.Place, "bay", overBay)
	if p.At == nil && b.Lines[0] == nil { // free panels need no grid
		_, err = b.selectStories(p.Origin, "stories", p.Stories)
	}
	if err != nil {
		return err
	}
	slices.SortFunc(spots, compareSpots)
	return b.later(p.Origin, p.Case, func(c *Case) error {
		loaded := b.loadFreePanels(c, p)
		for i := range b.Panels {
			panel := &b.Panels[i]
			_, selected := slices.BinarySearchFunc(spots, panel.spot, compareSpots)
			if panel.Overhang != nil && p.At == nil {
				selected = p.Stories == nil || slices.Contains(p.Stories, panel.Story)
			}
			if loaded = loaded || selected; selected && b.loadPanel(panel, areaLoad{c, p.W}) != nil {
				return nil // the floor's own statement has this error
			}
		}
		if !loaded {
			return Faultf(p.Origin, "at", "there is no floor here to take this load")
		}
		return nil
	})
}

func (p *MemberLoad) place(b *builder) error {
	if len(p.Members) == 0 {
		return Faultf(p.Origin, "member", "this list of members is empty")
	}
	return b.later(p.Origin, p.Case, func(c *Case) error {
		for _, name := range p.Members {
			i, fault := b.memberNamed(name)
			if fault != nil {
				return fault.of(p.Origin, "member")
			}
			m, direction := &b.Members[i], p.Direction
			if !p.Local {
				direction = m.Axes.Local(direction)
			}
			from, to := m.Snap(p.From*m.Length), m.Snap(p.To*m.Length)
			if from == to && p.From != p.To {
				return Faultf(p.Origin, "to", "this load has no length")
			}
			b.loadMember(c, i, alongAxes(from, to, direction, p.Start, p.End), true)
		}
		return nil
	})
}

func (p *JointLoad) place(b *builder) error {
	return b.later(p.Origin, p.Case, func(c *Case) error {
		// A line or rectangle would take in a wall's mesh, and the total would depend on it.
		for _, ref := range p.At {
			if _, fault := b.locate(ref); fault != nil {
				return fault.of(p.Origin, "at")
			}
		}
		joints, err := b.jointsOf(p.Origin, p.At)
		for _, j := range joints {
			b.loadJoint(c, JointForce{j, p.Force}, true)
		}
		return err
	})
}

func (p *StoryLoad) place(b *builder) error {
	stories, err := b.selectStories(p.Origin, "story", p.Stories)
	if err != nil {
		return err
	}
	return b.later(p.Origin, p.Case, func(c *Case) error {
		for _, story := range stories {
			body, err := p.diaphragm(b, story)
			if err != nil {
				return err
			}
			at := b.Diaphragms[body].Center
			if p.At != nil {
				at[0], at[1] = p.At[0], p.At[1]
			}
			b.loadDiaphragm(c, body, at, p.Force)
		}
		return nil
	})
}

func (b *builder) loadDiaphragm(c *Case, body int, at space.Vector, force [3]float64) {
	c.Loaded = true
	for k, f := range b.Diaphragms[body].AtCenter(at, force) {
		c.Diaphragms[body][k] += f
	}
}

// AtCenter moves fx, fy and mz from a point to the diaphragm's center.
func (d *Diaphragm) AtCenter(at space.Vector, force [3]float64) [3]float64 {
	arm := at.Minus(d.Center)
	return [3]float64{force[0], force[1], force[2] + arm[0]*force[1] - arm[1]*force[0]}
}

// DiaphragmsOf lists the diaphragms of a story.
func (m *Model) DiaphragmsOf(story int) (bodies []int) {
	for i := range m.Diaphragms {
		if m.Diaphragms[i].Story == story {
			bodies = append(bodies, i)
		}
	}
	return bodies
}

func (p *StoryLoad) diaphragm(b *builder, story int) (int, error) {
	bodies := b.DiaphragmsOf(story)
	switch {
	case len(bodies) == 0:
		return 0, Faultf(p.Origin, "story", "story %d has no rigid diaphragm to take this load", story).WithHelp("add `floors`, or use `joint_load`")
	case len(bodies) == 1:
		return bodies[0], nil
	case p.At != nil:
		for i := range b.Panels {
			panel := &b.Panels[i]
			if box := panel.Box.Grown(reach); panel.Body >= 0 && box.Holds(space.Vector{p.At[0], p.At[1], b.Levels[story]}) {
				return panel.Body, nil
			}
		}
		if body := b.bodyAround(space.Vector{p.At[0], p.At[1], b.Levels[story]}); body >= 0 && len(b.Panels) == 0 {
			return body, nil
		}
	}
	return 0, Faultf(p.Origin, "at", "story %d has %d separate diaphragms, so `at` must be a point on one of them", story, len(bodies))
}
