package stdlib

import (
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

const maxOutlines = 24

// outlineDrawings shows the shape and size of a model's sections.
func outlineDrawings(c *call, list *sectionList) (drawings []*interp.Drawing) {
	for i, s := range list.sections {
		if s.Outline() == nil || s.Reinforcement != nil || len(drawings) == maxOutlines {
			continue
		}
		d := &interp.Drawing{Title: label(list.names[i], ""), Unit: unitOf(c, smallLength)}
		if s.Rolled() && s.Mill.Designation != list.names[i] {
			d.Caption = label(s.Mill.Designation, "")
		}
		pen := document.Concrete
		if s.Material.Kind == section.Steel {
			pen = document.Steel
		}
		edge, low, high := outlineShape(s, pen), document.Point{}, document.Point{}
		for _, p := range s.Outline() {
			low, high = document.Point{X: min(low.X, p[0]), Y: min(low.Y, p[1])}, document.Point{X: max(high.X, p[0]), Y: max(high.Y, p[1])}
		}
		d.Shapes = []document.Shape{edge}
		if s.Shape == section.BoxShape || s.Shape == section.PipeShape {
			inside := *s
			inside.Width, inside.Depth = s.Width-2*s.Web, s.Depth-2*s.Flange
			d.Shapes = append(d.Shapes, outlineShape(&inside, document.Void))
		}
		d.Shapes = append(d.Shapes,
			document.Shape{Form: document.Dimension, Side: document.Below, Points: []document.Point{low, {X: high.X, Y: low.Y}}},
			document.Shape{Form: document.Dimension, Side: document.Left, Points: []document.Point{low, {X: low.X, Y: high.Y}}})
		drawings = append(drawings, d)
	}
	return drawings
}

// barDrawings shows the bars that a script gives to a model's members, each arrangement once.
func barDrawings(c *call, m *model.Model, list *sectionList) (drawings []*interp.Drawing) {
	type arrangement struct {
		outline int
		bars    document.Label
	}
	visited, seen, facts := map[*section.Section]bool{}, map[arrangement]bool{}, &factSheet{c: c}
	places := []document.Label{{}, label(", start", ", inicio"), label(", end", ", final")}
	for i := range m.Members {
		member := &m.Members[i]
		for k, s := range []*section.Section{member.Section, member.Section.Ends[0], member.Section.Ends[1]} {
			if s == nil || s.Reinforcement == nil || visited[s] || len(drawings) == maxOutlines {
				continue
			}
			visited[s] = true
			bars, _ := interp.LabelOf(facts.bars(s))
			if key := (arrangement{list.ofMember[i], bars}); !seen[key] {
				title := label(list.names[key.outline], "").Join("", label(", as in ", ", como en ")).Join(member.Name, places[k])
				seen[key], drawings = true, append(drawings, sectionDrawing(title, s))
			}
		}
	}
	return drawings
}

func outlineShape(s *section.Section, pen document.Pen) document.Shape {
	if s.Shape == section.CircleShape || s.Shape == section.PipeShape {
		return document.Shape{Form: document.Circle, Pen: pen, Points: []document.Point{{}}, Radius: s.Depth / 2}
	}
	return document.Shape{Form: document.Polygon, Pen: pen, Points: outlinePoints(s)}
}

func outlinePoints(s *section.Section) (points []document.Point) {
	for _, p := range s.Outline() {
		points = append(points, document.Point{X: p[0], Y: p[1]})
	}
	return points
}
