package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Wind presses on the building's outline, as seen along its direction. Each level
// takes the half stories above and below it; what is next to the ground goes straight there.
type Wind struct {
	Origin  any
	Case    string
	Toward  Toward
	Parapet float64
	// Pressure returns the net pressure, windward and leeward together, at a
	// height above the ground, on a building of that total height.
	Pressure func(z, height float64) (float64, error)
}

// windSlices is how many slices of half a story each take the pressure at their middle.
const windSlices = 8

func (p *Wind) place(b *builder) error {
	if _, err := b.selectStories(p.Origin, "", nil); err != nil {
		return err
	}
	return b.later(p.Origin, p.Case, func(c *Case) error {
		for story := b.Ground + 1; story <= b.Stories(); story++ {
			for _, f := range b.faces(story, p.Toward.Axis.Across()) {
				if err := p.press(b, c, story, f); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// A face is the width of one tower in a story, and the joints of its floor.
type face struct {
	body   int // its diaphragm, or -1
	box    space.Box
	joints []int
}

// faces returns a story's diaphragms, or else its whole level. Towers do not shield each other.
func (b *builder) faces(story int, across Axis) (faces []face) {
	var whole face
	for j := range b.Joints {
		if b.Joints[j].Level != story {
			continue
		} else if whole.joints == nil {
			whole = face{body: -1, box: space.Around(b.Joints[j].At)}
		}
		whole.box, whole.joints = whole.box.With(b.Joints[j].At), append(whole.joints, j)
	}
	bodies := b.DiaphragmsOf(story)
	for _, body := range bodies {
		faces = append(faces, face{body: body, box: b.Diaphragms[body].Box})
	}
	switch {
	case len(bodies) == 1:
		faces[0].box = faces[0].box.With(whole.box.Low).With(whole.box.High)
	case len(bodies) == 0 && whole.box.Size()[across] > 0:
		faces = []face{whole}
	}
	return faces
}

func (p *Wind) press(b *builder, c *Case, story int, f face) error {
	ground, top := b.Levels[b.Ground], b.Levels[b.Stories()]
	middle, end := (b.Levels[story-1]+b.Levels[story])/2, b.Levels[story]
	if story == b.Stories() {
		end += p.Parapet
	}
	for _, half := range []struct {
		level    int
		from, to float64
	}{{story - 1, b.Levels[story-1], middle}, {story, middle, end}} {
		perWidth, slice := 0.0, (half.to-half.from)/windSlices
		for i := range windSlices {
			pressure, err := p.Pressure(half.from+(float64(i)+0.5)*slice-ground, top-ground)
			if err != nil {
				return err
			}
			perWidth += pressure * slice
		}
		if half.level > b.Ground {
			p.push(b, c, b.faceBelow(f, half.level, p.Toward.Axis.Across()), f.box, perWidth)
		}
	}
	return nil
}

// faceBelow returns the face at a level that is nearest to f, which may be f itself.
func (b *builder) faceBelow(f face, level int, across Axis) face {
	distance := func(g face) float64 {
		at := f.box.Center()
		return math.Hypot(max(0, g.box.Low[0]-at[0], at[0]-g.box.High[0]), max(0, g.box.Low[1]-at[1], at[1]-g.box.High[1]))
	}
	faces := b.faces(level, across)
	if len(faces) == 0 || near(b.Levels, f.box.Low[2]) == level {
		return f
	}
	return slices.MinFunc(faces, func(x, y face) int { return cmp.Compare(distance(x), distance(y)) })
}

// push applies a load per width, over the width of a box, to a diaphragm or else to the
// joints of a level, each line of them by its tributary width.
func (p *Wind) push(b *builder, c *Case, on face, box space.Box, perWidth float64) {
	across := p.Toward.Axis.Across()
	if on.body >= 0 {
		force := p.Toward.Vector(perWidth * box.Size()[across])
		b.loadDiaphragm(c, on.body, box.Center(), [3]float64{force[0], force[1], 0})
		return
	}
	// Of each line of joints along the wind, the windward one takes the load.
	windward := slices.Clone(on.joints)
	slices.SortStableFunc(windward, func(i, j int) int {
		offset := b.Joints[i].At.Minus(b.Joints[j].At)
		return cmp.Or(cmp.Compare(math.Round(offset[across]/Tolerance), 0), cmp.Compare(offset.Dot(p.Toward.Vector(1)), 0))
	})
	windward = slices.CompactFunc(windward, func(i, j int) bool { return math.Abs(b.Joints[i].At[across]-b.Joints[j].At[across]) <= Tolerance })
	from := box.Low[across]
	for k, j := range windward {
		to := box.High[across]
		if k+1 < len(windward) {
			to = max(from, min(to, (b.Joints[j].At[across]+b.Joints[windward[k+1]].At[across])/2))
		}
		force := p.Toward.Vector(perWidth * (to - from))
		b.loadJoint(c, JointForce{j, [6]float64{force[0], force[1]}}, false)
		from = to
	}
}
