package stdlib

import (
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

const maxOutlines = 24

// outlineDrawings shows the shape and size of a model's sections.
func outlineDrawings(c *call, list *sectionList) (drawings []*interp.Drawing) {
	for i, s := range list.sections {
		if s.Outline() == nil || len(drawings) == maxOutlines {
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
