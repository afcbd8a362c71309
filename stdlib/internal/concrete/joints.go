package concrete

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// JointRules are what the search must know of a code's joints.
type JointRules struct {
	StrongColumn float64 // the columns' strength over the beams', or 0
	Exempt       float64 // the share of Ag·fc under which a joint with no column above is free of that, or 0
	Probable     bool    // the beams' probable moments load the joint, rather than the nominal
}

// A JointCase is a joint under sway along one axis of its lower column.
type JointCase struct {
	Column                         *section.Section
	Fy                             float64
	Depth, Width                   float64 // the column's, along the sway and across it
	BeamWidth, Widest, BeamDepth   float64 // the least and the greatest width
	Steel, ColumnShear             float64
	BeamMoments, ColumnMoments     float64
	Confined                       [2]int // faces, along the sway and across it
	ColumnContinues, BeamContinues bool
	Stress                         float64 // the largest axial force over the gross area
}

// A joint is where beams of a frame meet a column, with the one above it if there is any.
type joint struct {
	Source
	story   int
	columns []*column // the lower first
	ends    []int     // of each
	ways    [2]jointWay
}

type jointWay struct {
	JointCase
	along    space.Vector
	probable float64 // the sum of the beams'
}

// A beamEnd is the strength of a beam at a face.
type beamEnd struct {
	nominal, probable, steel [2]float64 // by the face in tension
}

// findJoints also tells each column what its beams can deliver. It returns the joints that are alike, together.
func (d *Design) findJoints(code Code) [][]*joint {
	rules, _ := code.JointRules()
	strengths := map[*section.Section]*beamEnd{}
	strengthOf := func(s *section.Section) *beamEnd {
		if strengths[s] == nil {
			body, end := NewBody(s, code.Law(s)), &beamEnd{}
			for face, toward := range []Point{Hogging, Sagging} {
				end.nominal[face], end.probable[face], end.steel[face] = body.Flexure(toward, 0).Moment, body.Probable(toward, 0, 0), FaceOf(s, face == onTop).Area
			}
			strengths[s] = end
		}
		return strengths[s]
	}
	for at := range d.Joints {
		if j := d.jointAt(at); j != nil {
			for way := range j.ways {
				d.measureJoint(j, at, way, rules, strengthOf)
			}
			j.ways[0].Confined[1], j.ways[1].Confined[1] = j.ways[1].Confined[0], j.ways[0].Confined[0]
			d.deliver(j)
			d.joints = append(d.joints, j)
		}
	}
	numbers := map[*columnGroup]int{}
	return grouped(d.joints, func(j *joint) string {
		var key []byte
		add := func(values ...float64) {
			for _, v := range values {
				key = binary.LittleEndian.AppendUint32(key, math.Float32bits(float32(v)))
			}
		}
		for _, c := range j.columns {
			numbers[c.group] = cmp.Or(numbers[c.group], len(numbers)+1)
			add(float64(numbers[c.group]), d.Members[c.member].Angle)
		}
		for _, w := range j.ways {
			add(w.BeamWidth, w.Widest, w.BeamDepth, w.Steel, w.ColumnShear, w.BeamMoments, float64(w.Confined[0]), map[bool]float64{true: 1}[w.BeamContinues])
		}
		return string(key)
	})
}

// endAt returns the end of a member that is at a joint, or -1.
func endAt(m *model.Member, joint int) int { return slices.Index([]int{m.End(0), m.End(1)}, joint) }

func (d *Design) jointAt(at int) *joint {
	j, framed, complete := &joint{}, false, true
	for _, i := range d.membersAt[at] {
		m := &d.Members[i]
		end := endAt(m, at)
		switch {
		case m.Role == model.BraceRole || end >= 0 && hinged(m, end) || m.Overhang:
		case d.columns[i] != nil && end >= 0:
			j.columns, j.ends = append(j.columns, d.columns[i]), append(j.ends, end)
		case m.Role == model.BeamRole:
			framed, complete = true, complete && d.beams[i] != nil && d.beams[i].group.section != nil
		default:
			complete = false
		}
	}
	if len(j.columns) == 0 || !framed || d.Joints[at].Supported() && len(j.columns) == 1 {
		return nil
	}
	height := func(k int) float64 { return d.Joints[d.Members[j.columns[k].member].End(1-j.ends[k])].At[2] }
	if len(j.columns) == 2 && height(0) > height(1) {
		slices.Reverse(j.columns)
		slices.Reverse(j.ends)
	}
	lower := &d.Members[j.columns[0].member]
	j.Source, j.story = Source{Member: lower.Name, Origin: lower.Origin, Combination: FromStrength}, lower.Story
	if !complete || len(j.columns) > 2 {
		d.omit(MixedJoint, j.Source)
		return nil
	}
	return j
}

// measureJoint adds up the beams for sway along axis 2 or 3 of the lower column, in the worse sense.
func (d *Design) measureJoint(j *joint, at, way int, rules JointRules, strengthOf func(*section.Section) *beamEnd) {
	lower, w := &d.Members[j.columns[0].member], &j.ways[way]
	s := lower.Section
	sides := [2]float64{s.Depth, s.Width}
	if s.Shape == section.CircleShape {
		sides = [2]float64{math.Sqrt(s.A), math.Sqrt(s.A)}
	}
	w.along, w.JointCase = lower.Axes[1+way], JointCase{Column: s, Depth: sides[way], Width: sides[1-way], ColumnContinues: len(j.columns) == 2}
	var nominal, probable, steel [2]float64 // by sense
	var present, confined [2]bool           // by face
	for _, i := range d.membersAt[at] {
		m := &d.Members[i]
		end := endAt(m, at)
		if d.beams[i] == nil || d.beams[i].group.section == nil || end < 0 || hinged(m, end) {
			continue
		}
		cosine := m.Axes[0].Dot(w.along) * float64(1-2*end)
		face, share := map[bool]int{true: 1}[cosine < 0], math.Abs(cosine)
		if share > 0.9 {
			present[face], confined[face] = true, confined[face] || m.Section.WebWidth() >= 0.75*w.Width-1e-9
		}
		if share < 0.05 || d.beams[i].inWall[end] {
			continue
		}
		built := d.beams[i].group.section.AtEnd(end)
		for sense := range 2 {
			strength, pulled := strengthOf(built), (face+sense)%2
			if m.Overhang && pulled != onTop {
				continue // a cantilever only hangs from the joint
			}
			nominal[sense] += share * strength.nominal[pulled]
			probable[sense] += share * strength.probable[pulled]
			steel[sense] += share * strength.steel[pulled]
		}
		if w.Fy = max(w.Fy, built.Reinforcement.Rebar.Fy); m.Overhang {
			continue
		}
		if w.BeamWidth, w.BeamDepth = leastGiven(w.BeamWidth, built.WebWidth()), max(w.BeamDepth, built.Depth); share > 0.7 {
			w.Widest = max(w.Widest, built.WebWidth())
		}
	}
	if w.BeamWidth == 0 {
		nominal, probable, steel = [2]float64{}, [2]float64{}, [2]float64{} // cantilevers alone make no frame
	}
	height := 0.0
	for _, c := range j.columns {
		height += d.Members[c.member].Length / float64(len(j.columns))
	}
	worse := map[bool]int{true: 1}[steel[1] > steel[0]]
	w.BeamMoments, w.probable, w.Steel, w.ColumnShear = max(nominal[0], nominal[1]), max(probable[0], probable[1]), steel[worse], nominal[worse]/height
	if rules.Probable {
		w.ColumnShear = probable[worse] / height
	}
	w.BeamContinues = present[0] && present[1]
	for _, is := range confined {
		if is {
			w.Confined[0]++
		}
	}
}

// towardIn returns a direction of sway in a column's own axes.
func towardIn(m *model.Member, along space.Vector) Point {
	toward := Point{along.Dot(m.Axes[1]), along.Dot(m.Axes[2])}
	size := max(math.Hypot(toward[0], toward[1]), 1e-12)
	return Point{toward[0] / size, toward[1] / size}
}

// deliver shares the beams' probable moments between the columns by their stiffness.
func (d *Design) deliver(j *joint) {
	for _, w := range j.ways {
		var stiffness [2]float64
		for k, c := range j.columns {
			m := &d.Members[c.member]
			toward := towardIn(m, w.along)
			stiffness[k] = m.Section.Material.E * (m.Section.I33*toward[0]*toward[0] + m.Section.I22*toward[1]*toward[1]) / m.Length
		}
		for k, c := range j.columns {
			// A column that is turned against the lower one keeps its own strength as the limit.
			for way, part := range towardIn(&d.Members[c.member], w.along) {
				if math.Abs(part) > 0.999 && w.probable > 0 {
					c.Delivered[way][j.ends[k]] = w.probable * stiffness[k] / (stiffness[0] + stiffness[1])
				}
			}
		}
	}
}

// A columnStrength is the question of a column's least nominal moment.
type columnStrength struct {
	section *section.Section
	toward  Point
	force   response.Bounds
}

type columnStrengths struct {
	code  Code
	known map[columnStrength]float64
}

func (s columnStrengths) of(d *Design, j *joint, k, way int, built *section.Section, force response.Bounds) float64 {
	q := columnStrength{built.AtEnd(j.ends[k]), towardIn(&d.Members[j.columns[k].member], j.ways[way].along), force}
	if _, ok := s.known[q]; !ok {
		s.known[q] = NewBody(q.section, s.code.Law(q.section)).Least(q.toward, force.Low, force.High)
	}
	return s.known[q]
}

// strengthenColumns moves groups up their ladders until each joint's columns outdo its beams, and reports whether any moved.
// A joint that even the last rungs cannot mend is left as it is, to fail.
func (d *Design) strengthenColumns(code Code, classes [][]*joint) (moved bool) {
	rules, _ := code.JointRules()
	strengths := columnStrengths{code, map[columnStrength]float64{}}
	for _, class := range classes {
		j := class[0]
		lower := j.columns[0].group
		if rules.StrongColumn == 0 || len(j.columns) == 1 && lower.shaken.High < rules.Exempt*j.ways[0].Column.A*j.ways[0].Column.Material.Fc {
			continue
		}
		holds := func(pick func(g *columnGroup) *section.Section) bool {
			return !slices.ContainsFunc([]int{0, 1}, func(way int) bool {
				sum := 0.0
				for k, c := range j.columns {
					sum += strengths.of(d, j, k, way, pick(c.group), c.group.shaken)
				}
				return sum < rules.StrongColumn*j.ways[way].BeamMoments
			})
		}
		if holds((*columnGroup).current) || !holds(func(g *columnGroup) *section.Section { return g.ladder[len(g.ladder)-1] }) {
			continue
		}
		for !holds((*columnGroup).current) {
			var lightest *columnGroup
			ratio := func(g *columnGroup) float64 { return g.current().Reinforcement.Area() / g.current().A }
			for _, c := range j.columns {
				if g := c.group; g.rung < len(g.ladder)-1 && (lightest == nil || ratio(g) < ratio(lightest)) {
					lightest = g
				}
			}
			if lightest == nil {
				break
			}
			lightest.rung, lightest.section, moved = lightest.rung+1, nil, true
		}
	}
	return moved
}

func (d *Design) checkJoints(code Code, classes [][]*joint) {
	if _, checked := code.JointRules(); !checked {
		return
	}
	results := make([]Findings, len(classes))
	code.Parallel(len(classes), func(code Code, i int) {
		strengths := columnStrengths{code, map[columnStrength]float64{}}
		check := func(j *joint, force func(*column) response.Bounds) (findings Findings) {
			for way, w := range j.ways {
				if w.BeamMoments == 0 {
					continue
				}
				for k, c := range j.columns {
					w.ColumnMoments += strengths.of(d, j, k, way, c.group.section, force(c))
				}
				w.Stress = force(j.columns[0]).High / w.Column.A
				for _, f := range code.Joint(&w.JointCase).from(j.Source, nil) {
					f.Along = directionName(w.along, way)
					f.Key += "_" + strings.ToLower(f.Along)
					findings = append(findings, f)
				}
			}
			return findings
		}
		results[i] = oneByOne(check(classes[i][0], func(c *column) response.Bounds { return c.group.shaken }), classes[i], func(j *joint) Findings {
			return check(j, func(c *column) response.Bounds { return c.shaken })
		})
	})
	stories := map[int]*Type{}
	for i, class := range classes {
		t := typeOf(d, stories, class[0].story, Type{Kind: JointKind})
		t.Findings = t.Findings.Merge(results[i])
		for _, j := range class {
			t.add(j.Member, j.story)
		}
	}
}

func directionName(along space.Vector, way int) string {
	for axis, name := range []string{"X", "Y"} {
		if math.Abs(along[axis]) > 0.999 {
			return name
		}
	}
	return [2]string{"2", "3"}[way]
}
