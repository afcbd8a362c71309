package model

import (
	"slices"

	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A RigidFloor ties joints of a level as a diaphragm does, with no panel.
type RigidFloor struct {
	Origin  any
	Stories []int
	At      []JointRef // nil for every joint of each story's level
}

// A JointMass is a horizontal mass that is no load.
type JointMass struct {
	Origin        any
	Case          string
	At            []JointRef
	Mass, Inertia float64 // the inertia is about the vertical
}

func (p *RigidFloor) place(b *builder) error {
	b.rigidFloors = append(b.rigidFloors, p)
	return nil
}

// pieces returns a diaphragm for each level on which the part has joints.
func (p *RigidFloor) pieces(b *builder) (pieces []Diaphragm, err error) {
	stories, err := b.selectStories(p.Origin, "stories", p.Stories)
	if err != nil {
		return nil, err
	}
	var joints []int
	if p.At == nil {
		joints = slices.DeleteFunc(newGroups(len(b.Joints)), func(j int) bool { return !slices.Contains(stories, b.Joints[j].Level) })
	} else if joints, err = b.jointsOf(p.Origin, p.At); err != nil {
		return nil, err
	}
	byLevel := make([][]int, len(b.Levels))
	for _, j := range joints {
		if !slices.Contains(stories, b.Joints[j].Level) {
			return nil, Faultf(p.Origin, "at", "joint %s is not on the floor of a story that this diaphragm takes", b.JointName(j))
		}
		byLevel[b.Joints[j].Level] = append(byLevel[b.Joints[j].Level], j)
	}
	for story, joints := range byLevel {
		if joints == nil {
			continue
		}
		d := Diaphragm{Story: story, Box: space.Around(b.Joints[joints[0]].At), Joints: joints, Origin: p.Origin}
		for _, j := range joints {
			d.Box = d.Box.With(b.Joints[j].At)
		}
		pieces = append(pieces, d)
	}
	if pieces == nil {
		return nil, Faultf(p.Origin, "stories", "there is no joint here to tie")
	}
	return pieces, b.spend(p.Origin, len(b.Joints)/16+len(joints))
}

// joinDiaphragms adds free panels and rigid floors to the grid's diaphragms. Those that share a joint are one.
func (b *builder) joinDiaphragms() error {
	if len(b.FreePanels) == 0 && len(b.rigidFloors) == 0 {
		return nil
	}
	pieces := b.Diaphragms
	for _, p := range b.FreePanels {
		if area := p.Outline.Weight(); p.Deck.Diaphragm {
			p.Body = len(pieces)
			pieces = append(pieces, Diaphragm{Story: p.Story, Center: area.Center(), Box: p.Outline.box(), Area: area.Total, Joints: p.joints, Origin: p.Origin})
		}
	}
	for _, p := range b.rigidFloors {
		more, err := p.pieces(b)
		if err != nil {
			return err
		}
		pieces = append(pieces, more...)
	}
	bodies := b.merge(pieces)
	for i := range b.Panels {
		if p := &b.Panels[i]; p.Body >= 0 {
			p.Body = bodies[p.Body]
		}
	}
	for _, p := range b.FreePanels {
		if p.Body >= 0 {
			p.Body = bodies[p.Body]
		}
	}
	return nil
}

// merge makes the diaphragms, from the lowest up, and returns the one that each piece went into.
func (b *builder) merge(pieces []Diaphragm) (bodies []int) {
	joined, first := newGroups(len(pieces)), map[int]int{}
	for i := range pieces {
		for _, j := range pieces[i].Joints {
			if other, ok := first[j]; ok {
				joined.join(i, other)
			}
			first[j] = i
		}
	}
	order := newGroups(len(pieces))
	slices.SortStableFunc(order, func(i, j int) int { return pieces[i].Story - pieces[j].Story })
	b.Diaphragms, bodies = nil, slices.Repeat([]int{-1}, len(pieces))
	for _, i := range order {
		piece, root := &pieces[i], joined.root(i)
		if bodies[root] < 0 {
			bodies[root], b.Diaphragms = len(b.Diaphragms), append(b.Diaphragms, Diaphragm{Story: piece.Story, Box: piece.Box, Origin: piece.Origin})
		}
		bodies[i] = bodies[root]
		d := &b.Diaphragms[bodies[i]]
		d.Box, d.Area, d.Center = d.Box.With(piece.Box.Low).With(piece.Box.High), d.Area+piece.Area, d.Center.Plus(piece.Center.Times(piece.Area))
		d.Joints = append(d.Joints, piece.Joints...)
	}
	for body := range b.Diaphragms {
		d := &b.Diaphragms[body]
		if d.Area > 0 {
			d.Center = d.Center.Times(1 / d.Area)
		} else { // with no panel, the box around its joints stands for its area
			d.Center, d.Area = d.Box.Center(), d.Box.Size()[0]*d.Box.Size()[1]
		}
		d.Center, d.Joints = d.Center.AtHeight(b.Levels[d.Story]), slices.Compact(slices.Sorted(slices.Values(d.Joints)))
		for _, j := range d.Joints {
			b.Joints[j].Diaphragm = body
		}
	}
	return bodies
}

// bodyAround returns the one diaphragm whose box holds a point, or -1.
func (b *builder) bodyAround(at space.Vector) int {
	found := slices.DeleteFunc(b.DiaphragmsOf(near(b.Levels, at[2])), func(body int) bool {
		box := b.Diaphragms[body].Box.Grown(reach)
		return !box.Holds(at)
	})
	if len(found) != 1 {
		return -1
	}
	return found[0]
}

func (p *JointMass) place(b *builder) error {
	if len(p.At) == 0 {
		return Faultf(p.Origin, "at", "this list of joints is empty")
	}
	return b.later(p.Origin, p.Case, func(c *Case) error {
		return all(len(p.At), func(i int) error { return p.put(b, c, p.At[i]) })
	})
}

func (p *JointMass) put(b *builder, c *Case, ref JointRef) error {
	at, fault := b.locate(ref)
	if fault != nil {
		return fault.of(p.Origin, "at")
	}
	joint, body := b.jointAt(at), b.bodyAround(at)
	if joint >= 0 {
		body = b.Joints[joint].Diaphragm
	}
	switch {
	case body >= 0:
		c.diaphragmWeights[body].add(p.Mass*units.Gravity, at, p.Inertia/p.Mass)
	case joint < 0:
		return b.noJoint(at).of(p.Origin, "at")
	case p.Inertia > 0:
		return Faultf(p.Origin, "inertia", "joint %s is in no rigid diaphragm, so its mass cannot have `inertia`", b.JointName(joint))
	default:
		b.weighJoint(c, joint, p.Mass*units.Gravity)
	}
	return nil
}
