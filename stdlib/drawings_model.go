package stdlib

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

func init() {
	define("Checks, tables and plots", &interp.Builtin{
		Name: "plan", Result: "Drawing", Run: userPlan, Doc: "A drawing of one story from above: its floor, beams, columns and walls, with the grid.",
		Parameters: parameters{ofModel, {Name: "story", Type: "Integer", Range: interp.Positive, Doc: "Its number."}},
	}, &interp.Builtin{
		Name: "elevation", Result: "Drawing", Run: userElevation, Doc: "A drawing of the members, walls and supports on one grid line, with the levels.",
		Parameters: parameters{ofModel, {Name: "line", Type: "String", Doc: `Its name, such as "B" or "2".`}},
	})
}

func userPlan(c *call) (value, error) {
	m, story := dataOf[*frame](c.Value("model")).Model, c.Int("story")
	if story > m.Stories() {
		return nil, c.Errorf("story", "there is no story %d: the model has %d", story, m.Stories())
	}
	return titlePlan(planOf(c, m, sectionsOf(c, m), story), []int{story}), c.Spend(len(m.Members))
}

func userElevation(c *call) (value, error) {
	m := dataOf[*frame](c.Value("model")).Model
	var names []string
	for along, lines := range m.Lines {
		for i := range lines {
			names = append(names, model.LineName(model.Axis(along), i))
		}
	}
	if names == nil {
		return nil, c.Errorf("line", "the model has no grid, and so no line to draw")
	}
	i, err := c.Choose("line", "`line`", c.String("line"), names)
	if err != nil {
		return nil, err
	}
	square := model.AlongX
	if i >= len(m.Lines[0]) {
		square = model.AlongY
	}
	at := slices.Concat(m.Lines[:]...)[i]
	return titleElevation(elevationOf(c, m, sectionsOf(c, m), square, at), names[i:i+1]), c.Spend(len(m.Members))
}

func titlePlan(d *interp.Drawing, stories []int) *interp.Drawing {
	if d.Title = label("Plan of story", "Planta del piso"); len(stories) > 1 {
		d.Title = label("Plan of stories", "Planta de los pisos")
	}
	d.Title = d.Title.Join(" ", label(numberRanges(stories), ""))
	return d
}

func titleElevation(d *interp.Drawing, lines []string) *interp.Drawing {
	if d.Title = label("Elevation on line", "Elevación del eje"); len(lines) > 1 {
		d.Title = label("Elevation on lines", "Elevación de los ejes")
	}
	d.Title = d.Title.Join(" ", label(strings.Join(lines, ", "), ""))
	return d
}

// modelDrawings returns each distinct plan and elevation once.
func modelDrawings(c *call, m *model.Model, list *sectionList) (drawings []*interp.Drawing) {
	distinct := func(n int, draw func(i int) *interp.Drawing, title func(d *interp.Drawing, same []int)) {
		first, places, same := len(drawings), map[string]int{}, [][]int{}
		for i := range n {
			d := draw(i)
			if !slices.ContainsFunc(d.Shapes, func(s document.Shape) bool {
				return s.Pen == document.Member || s.Pen == document.Post || s.Pen == document.Wall
			}) {
				continue
			}
			key := fingerprint(d)
			if _, known := places[key]; !known {
				places[key], drawings, same = len(same), append(drawings, d), append(same, nil)
			}
			same[places[key]] = append(same[places[key]], i+1)
		}
		for i, numbers := range same {
			title(drawings[first+i], numbers)
		}
	}
	distinct(m.Stories(), func(i int) *interp.Drawing { return planOf(c, m, list, i+1) }, func(d *interp.Drawing, same []int) { titlePlan(d, same) })
	for _, square := range []model.Axis{model.AlongY, model.AlongX} {
		lines := m.Lines[square]
		if len(m.Lines[square.Across()]) == 1 && len(lines) > 1 {
			continue // a plane frame, seen edge on
		}
		distinct(len(lines), func(i int) *interp.Drawing { return elevationOf(c, m, list, square, lines[i]) }, func(d *interp.Drawing, same []int) {
			var names []string
			for _, number := range same {
				names = append(names, model.LineName(square, number-1))
			}
			titleElevation(d, names)
		})
		// A frame without a grid has an elevation only if it is plane.
		offPlane := func(j model.Joint) bool { return math.Abs(j.At[square]-m.Joints[0].At[square]) > model.Tolerance }
		if len(lines) == 0 && len(drawings) == 0 && len(m.Joints) > 0 && !slices.ContainsFunc(m.Joints, offPlane) {
			d := elevationOf(c, m, list, square, m.Joints[0].At[square])
			d.Title, drawings = label("Elevation", "Elevación"), append(drawings, d)
		}
	}
	return drawings
}

// fingerprint is the same for drawings that look the same, whatever the order of their shapes.
func fingerprint(d *interp.Drawing) string {
	keys := make([]string, len(d.Shapes))
	for i, s := range d.Shapes {
		digest := model.NewDigest(s.Text.English)
		digest.Add(float64(s.Form), float64(s.Pen))
		for _, p := range s.Points {
			digest.Add(math.Round(p.X/model.Tolerance)+0, math.Round(p.Y/model.Tolerance)+0)
		}
		keys[i] = digest.Key()
	}
	slices.Sort(keys)
	return d.Caption.English + strings.Join(keys, "")
}

// A sheet is a model as it is being drawn on a plane.
type sheet struct {
	*model.Model
	call      *call
	list      *sectionList
	across    [2]int // the global axes that run right and up
	shapes    []document.Shape
	lettering []document.Shape
	legend    []string
}

func (s *sheet) point(v space.Vector) document.Point {
	return document.Point{X: v[s.across[0]], Y: v[s.across[1]]}
}

func (s *sheet) add(form document.Form, pen document.Pen, corners ...space.Vector) *document.Shape {
	shape := document.Shape{Form: form, Pen: pen}
	for _, corner := range corners {
		shape.Points = append(shape.Points, s.point(corner))
	}
	s.shapes = append(s.shapes, shape)
	return &s.shapes[len(s.shapes)-1]
}

func (s *sheet) letter(words string, side document.Side, points ...document.Point) {
	s.lettering = append(s.lettering, document.Shape{Form: document.Lettering, Text: label(words, ""), Side: side, Points: points})
}

// tag returns the name of a member's section, and lists its size in the caption.
func (s *sheet) tag(member int) string {
	name, of := s.list.names[s.list.ofMember[member]], s.Members[member].Section
	entry := name
	if of.Name != "" && of.Shape != section.GeneralShape && name != sectionMeasures(s.call, of, " × ") {
		entry += ": " + sectionMeasures(s.call, of, " × ")
	}
	if of.Shape != section.GeneralShape && !of.Rolled() {
		entry += " " + unitOf(s.call, smallLength).Name
	}
	if !slices.Contains(s.legend, entry) {
		s.legend = append(s.legend, entry)
	}
	return name
}

// line draws a member to its width on this plane, and stops it short of a pinned end.
func (s *sheet) line(member int) {
	m := &s.Members[member]
	ends := [2]space.Vector{s.Joints[m.End(0)].At, s.Joints[m.End(1)].At}
	s.letter(s.tag(member), document.Above, s.point(ends[0]), s.point(ends[1]))
	var normal space.Vector
	normal[3-s.across[0]-s.across[1]] = 1
	sideways := m.Axes.Local(normal.Cross(m.Axes[0]))
	width := m.Section.Extent(sideways[1], sideways[2])
	s.lettering[len(s.lettering)-1].Width = width
	for end, sign := range []float64{1, -1} {
		if m.Pinned[end] {
			ends[end] = ends[end].Plus(m.Axes[0].Times(sign * min(m.Faces[end]+0.15, m.Length/5)))
		}
	}
	s.add(document.Polyline, memberPen(m), ends[:]...).Width = width
}

// finish lays the grid under what has been drawn, and the lettering over it.
func (s *sheet) finish() *interp.Drawing {
	lines := [2][]float64{s.Lines[s.across[0]], s.Levels}
	if s.across[1] == 1 {
		lines[1] = s.Lines[1]
	}
	low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
	include := func(k int, x float64) { low[k], high[k] = min(low[k], x), max(high[k], x) }
	for _, shape := range s.shapes {
		for _, p := range shape.Points {
			include(0, p.X)
			include(1, p.Y)
		}
	}
	for k := range lines {
		for _, at := range lines[k] {
			include(k, at)
		}
	}
	var grid []document.Shape
	if low[0] > high[0] || low[1] > high[1] {
		return &interp.Drawing{}
	}
	reach := 0.04 * min(max(high[0]-low[0], high[1]-low[1]), 40)
	for k, side := range []document.Side{document.Below, document.Left} {
		at := func(along, across float64) document.Point {
			return [2]document.Point{{X: along, Y: across}, {X: across, Y: along}}[k]
		}
		near, far := low[1-k]-reach, high[1-k]+reach
		if k == 1 && s.across[1] == 1 {
			far += 1.8 * reach // clear of the names of the last columns
		}
		for i, x := range lines[k] {
			grid = append(grid, document.Shape{Pen: document.GridLine, Points: []document.Point{at(x, near), at(x, far)}})
			mark := document.Shape{Form: document.Bubble, Side: document.Above, Points: []document.Point{at(x, far)}}
			if k == 1 {
				mark.Side = document.Right
			}
			if s.across[k] == 2 {
				mark.Form, mark.Text = document.Lettering, label(fmt.Sprintf("%s   +%s", strconv.Itoa(i), s.call.Format(length(x))), "")
			} else {
				mark.Text = label(model.LineName(model.Axis(s.across[k]), i), "")
			}
			if grid = append(grid, mark); i > 0 {
				grid = append(grid, document.Shape{Form: document.Dimension, Side: side, Points: []document.Point{at(lines[k][i-1], near), at(x, near)}})
			}
		}
		if first, last := s.jointRange(s.across[k]); len(lines[k]) == 0 && last > first {
			grid = append(grid, document.Shape{Form: document.Dimension, Side: side, Points: []document.Point{at(first, near), at(last, near)}})
		}
	}
	floors := slices.IndexFunc(s.shapes, func(shape document.Shape) bool { return shape.Pen != document.Floor })
	if floors < 0 {
		floors = len(s.shapes)
	}
	slices.Sort(s.legend)
	return &interp.Drawing{Caption: label(strings.Join(s.legend, "; "), ""), Shapes: slices.Concat(s.shapes[:floors], grid, s.shapes[floors:], s.lettering)}
}

// jointRange measures the structure along a global axis, where its drawing also has supports and stops short of pins.
func (s *sheet) jointRange(axis int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := range s.Joints {
		low, high = min(low, s.Joints[i].At[axis]), max(high, s.Joints[i].At[axis])
	}
	return low, high
}

func planOf(c *call, m *model.Model, list *sectionList, story int) *interp.Drawing {
	s, level := &sheet{Model: m, call: c, list: list, across: [2]int{0, 1}}, m.Levels[story]
	slabs := slices.DeleteFunc(slabsOf(m), func(p drawnSlab) bool { return p.story != story })
	for _, p := range slabs {
		s.add(document.Polygon, document.Floor, p.corners...)
	}
	for _, p := range slabs {
		for _, along := range p.spans {
			reach, barb := along.Times(0.14*p.size), along.Times(0.085*p.size).Plus(space.Z.Cross(along).Times(0.03*p.size))
			s.add(document.Polyline, document.Outline, p.center.Plus(barb), p.center.Plus(reach), p.center.Minus(reach), p.center.Minus(barb))
		}
	}
	var columns []int
	for i := range m.Members {
		member := &m.Members[i]
		start, end := m.Joints[member.End(0)].At[2], m.Joints[member.End(1)].At[2]
		switch {
		case member.Role == model.ColumnRole && min(start, end) < level-model.Tolerance && max(start, end) > m.Levels[story-1]+model.Tolerance:
			columns = append(columns, i)
		case member.Story == story && (member.Role == model.BeamRole || math.Abs(start-end) < model.Tolerance):
			s.line(i)
		}
	}
	for i := range m.Piers {
		if p := &m.Piers[i]; p.Story == story {
			half := p.Axes[2].Times(p.Thickness / 2)
			s.add(document.Polygon, document.Wall, p.Start.Plus(half), p.End.Plus(half), p.End.Minus(half), p.Start.Minus(half))
			s.letter("t = "+c.Format(smallLength(p.Thickness)), document.Below, s.point(p.Start), s.point(p.End))
			s.lettering[len(s.lettering)-1].Width = p.Thickness
		}
	}
	for _, i := range columns {
		s.columnCut(i, level)
	}
	return s.finish()
}

func (s *sheet) columnCut(member int, level float64) {
	m := &s.Members[member]
	start := s.Joints[m.End(0)].At
	center := start.Plus(m.Axes[0].Times(min(max((level-start[2])/m.Axes[0][2], 0), m.Length)))
	outline := m.Section.Outline()
	if outline == nil {
		outline = section.Circle(0.2, nil).Outline()
	}
	corners, corner := make([]space.Vector, len(outline)), s.point(center)
	for k, p := range outline {
		corners[k] = center.Plus(m.Axes[2].Times(p[0])).Plus(m.Axes[1].Times(p[1]))
		corner = document.Point{X: max(corner.X, corners[k][0]), Y: min(corner.Y, corners[k][1])}
	}
	s.add(document.Polygon, document.Post, corners...)
	s.letter(s.tag(member), document.Corner, corner)
}

// elevationOf draws the plane that is square to an axis, at a coordinate on it.
func elevationOf(c *call, m *model.Model, list *sectionList, square model.Axis, at float64) *interp.Drawing {
	s := &sheet{Model: m, call: c, list: list, across: [2]int{int(square.Across()), 2}}
	onPlane := func(v space.Vector) bool { return math.Abs(v[square]-at) <= model.Tolerance }
	for i := range m.Piers {
		p := &m.Piers[i]
		if !onPlane(p.Start) || !onPlane(p.End) {
			continue
		}
		rectangle := func(pen document.Pen, offset, width, sill, height float64) {
			corner := p.Start.Plus(p.Axes[1].Times(offset)).Plus(space.Z.Times(sill))
			along, up := p.Axes[1].Times(width), space.Z.Times(height)
			s.add(document.Polygon, pen, corner, corner.Plus(along), corner.Plus(along).Plus(up), corner.Plus(up))
		}
		rectangle(document.Wall, 0, p.Span(), 0, p.Height)
		for _, o := range p.Openings {
			rectangle(document.Void, o.Offset, o.Width, o.Sill, o.Height)
		}
		low := space.Z.Times(p.Height / 6) // below the columns' names
		s.letter("t = "+c.Format(smallLength(p.Thickness)), document.Centered, s.point(p.Start.Plus(low)), s.point(p.End.Plus(low)))
	}
	ends := map[int]bool{}
	for _, role := range []model.Role{model.BraceRole, model.BeamRole, model.ColumnRole} {
		for i := range m.Members {
			if member := &m.Members[i]; member.Role == role && onPlane(m.Joints[member.End(0)].At) && onPlane(m.Joints[member.End(1)].At) {
				s.line(i)
			}
		}
	}
	extent := 0.0
	for i := range m.Joints {
		extent = max(extent, m.Joints[i].At.Minus(m.Joints[0].At).Length())
	}
	for i := range m.Members {
		for _, joint := range m.Members[i].Joints {
			if j := &m.Joints[joint]; s.holdsInPlane(j) && !heldByBasement(m, j) && onPlane(j.At) && !ends[joint] {
				ends[joint] = true
				s.support(j, min(0.025*extent, 0.6))
			}
		}
	}
	return s.finish()
}

func (s *sheet) holdsInPlane(j *model.Joint) bool {
	return slices.ContainsFunc([]int{s.across[0], 2, 3 + 1 - s.across[0]}, func(direction int) bool { return j.Fixed[direction] || j.Springs[direction] != 0 })
}

// support draws a block under a joint that cannot turn in this plane, and a triangle under any other.
func (s *sheet) support(j *model.Joint, size float64) {
	var side space.Vector
	side[s.across[0]] = size
	if down := space.Z.Times(-size); j.Fixed[3+1-s.across[0]] {
		s.add(document.Polygon, document.Support, j.At.Minus(side), j.At.Plus(side), j.At.Plus(side).Plus(down.Times(0.5)), j.At.Minus(side).Plus(down.Times(0.5)))
	} else {
		s.add(document.Polygon, document.Support, j.At, j.At.Plus(down).Plus(side.Times(0.7)), j.At.Plus(down).Minus(side.Times(0.7)))
	}
}
