package interp

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

// A Drawing is flat shapes to scale, such as a plan or a cross-section.
type Drawing struct {
	Title, Caption document.Label
	Shapes         []document.Shape
	// Unit is that of its dimensions, such as units.BySystem("mm", "cm", "in"). Nil means the script's unit of length.
	Unit *units.Unit
}

// Kind implements Value.
func (*Drawing) Kind() string { return "a drawing" }

func (t *thread) drawingBlock(d *Drawing) *document.Drawing {
	block := &document.Drawing{Title: d.Title, Caption: d.Caption, Shapes: slices.Clone(d.Shapes)}
	unit := t.system.Unit(units.Length, 1, d.Unit)
	for i, s := range block.Shapes {
		if s.Form == document.Dimension && s.Text.English == "" && len(s.Points) == 2 {
			length := math.Hypot(s.Points[1].X-s.Points[0].X, s.Points[1].Y-s.Points[0].Y)
			block.Shapes[i].Text.English = document.Number{SI: length, Unit: unit}.String()
		}
	}
	return block
}
