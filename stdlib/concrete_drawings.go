package stdlib

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A sketch is a drawing under way.
type sketch struct{ *interp.Drawing }

func newSketch(title document.Label) sketch {
	return sketch{&interp.Drawing{Title: title, Unit: smallLengthUnit}}
}

// add takes x and y in turn.
func (k sketch) add(shape document.Shape, coordinates ...float64) {
	for i := 0; i < len(coordinates); i += 2 {
		shape.Points = append(shape.Points, document.Point{X: coordinates[i], Y: coordinates[i+1]})
	}
	k.Shapes = append(k.Shapes, shape)
}

func (k sketch) box(pen document.Pen, width, left, bottom, right, top float64) {
	k.add(document.Shape{Form: document.Polygon, Pen: pen, Width: width}, left, bottom, right, bottom, right, top, left, top)
}

func (k sketch) line(pen document.Pen, width float64, coordinates ...float64) {
	k.add(document.Shape{Pen: pen, Width: width}, coordinates...)
}

func (k sketch) dimension(side document.Side, tier int, words string, coordinates ...float64) {
	k.add(document.Shape{Form: document.Dimension, Side: side, Tier: tier, Text: label(words, "")}, coordinates...)
}

func (k sketch) letter(side document.Side, words string, x, y float64) {
	k.add(document.Shape{Form: document.Lettering, Side: side, Text: label(words, "")}, x, y)
}

// sectionDrawing has axis 2 up the page.
func sectionDrawing(title document.Label, s *section.Section) *interp.Drawing {
	k, top, half, web := newSketch(title), s.TopFace(), s.Width/2, s.WebWidth()/2
	bottom := top - s.Depth
	switch s.Shape {
	case section.CircleShape:
		k.add(document.Shape{Form: document.Circle, Pen: document.Concrete, Radius: half}, 0, 0)
	case section.TeeShape:
		under := top - s.Flange
		k.add(document.Shape{Form: document.Polygon, Pen: document.Concrete}, -web, bottom, web, bottom, web, under, half, under, half, top, -half, top, -half, under, -web, under)
		k.dimension(document.Above, 0, "", -half, top, half, top)
	default:
		k.box(document.Concrete, 0, -half, bottom, half, top)
	}
	k.dimension(document.Below, 0, "", -web, bottom, web, bottom)
	if s.Shape != section.CircleShape {
		k.dimension(document.Left, 0, "", -half, bottom, -half, top)
	}
	r := s.Reinforcement
	if r == nil {
		return k.Drawing
	}
	k.hoops(s)
	for _, bar := range r.Bars {
		k.add(document.Shape{Form: document.Circle, Pen: document.Bar, Radius: bar.Diameter / 2}, bar.At3, bar.At2)
	}
	k.Caption = label(rc.BarsText(r)+", "+hoopsText(r.Hoops), "")
	if faces := [2]string{rc.RowsText(r.Top), rc.RowsText(r.Bottom)}; faces[0] != faces[1] {
		k.Caption = label(fmt.Sprintf("top %s, bottom %s, %s", faces[0], faces[1], hoopsText(r.Hoops)), fmt.Sprintf("sup. %s, inf. %s, %s", faces[0], faces[1], hoopsText(r.Hoops)))
	}
	return k.Drawing
}

// hoops draws the closed hoop, and each further leg beside the bar that it holds.
func (k sketch) hoops(s *section.Section) {
	r, h := s.Reinforcement, s.Reinforcement.Hoops
	inset := r.Cover + h.Diameter/2
	top, bottom, half := s.TopFace()-inset, s.TopFace()-s.Depth+inset, s.WebWidth()/2-inset
	if s.Shape == section.CircleShape {
		k.add(document.Shape{Form: document.Circle, Pen: document.Hoop, Radius: half, Width: h.Diameter}, 0, 0)
		return
	}
	k.box(document.Hoop, h.Diameter, -half, bottom, half, top)
	across, along := r.Bars[:len(r.Top[0])], slices.DeleteFunc(slices.Clone(r.Bars), func(b section.Bar) bool { return b.At3+b.Diameter/2+h.Diameter/2 < half-1e-9 })
	if len(r.Bottom[0]) > len(across) {
		across = r.Bars[len(slices.Concat(r.Top...)):][:len(r.Bottom[0])]
	}
	slices.SortFunc(along, func(a, b section.Bar) int { return int(math.Copysign(1, a.At2-b.At2)) })
	held := func(bars []section.Bar, leg, legs int) section.Bar {
		return bars[int(math.Round(float64(leg*(len(bars)-1))/float64(legs-1)))]
	}
	for leg := 1; leg < h.Legs2-1; leg++ {
		bar := held(across, leg, h.Legs2)
		x := bar.At3 + (bar.Diameter+h.Diameter)/2
		k.line(document.Hoop, h.Diameter, x, bottom, x, top)
	}
	for leg := 1; leg < h.Legs3-1 && len(along) > 0; leg++ {
		bar := held(along, leg, h.Legs3)
		y := bar.At2 + (bar.Diameter+h.Diameter)/2
		k.line(document.Hoop, h.Diameter, -half, y, half, y)
	}
}

// wallDrawing lays a wall's length across the page.
func wallDrawing(t *rc.Type) *interp.Drawing {
	s, r := t.Section, t.Section.Reinforcement
	k, end, half := newSketch(label(t.Mark, "")), s.Depth/2, s.Width/2
	k.box(document.Concrete, 0, -end, -half, end, half)
	inset := r.Cover + r.Hoops.Diameter/2
	k.box(document.Hoop, r.Hoops.Diameter, inset-end, inset-half, end-inset, half-inset)
	for _, side := range []float64{-1, 1} {
		if ties := t.Ties; ties != nil {
			for leg := range ties.Legs3 {
				x := side * (end - inset - (ties.Length-2*inset)*float64(leg)/float64(ties.Legs3-1))
				k.line(document.Hoop, ties.Diameter, x, inset-half, x, half-inset)
			}
			k.dimension(document.Above, 0, "", side*end, half, side*(end-ties.Length), half)
		}
	}
	for _, bar := range r.Bars {
		k.add(document.Shape{Form: document.Circle, Pen: document.Bar, Radius: bar.Diameter / 2}, bar.At2, bar.At3)
	}
	k.dimension(document.Below, 0, "", -end, -half, end, -half)
	k.dimension(document.Left, 0, "", -end, -half, -end, half)
	cells := wallCells(t)
	k.Caption = label(fmt.Sprintf("ends %s; each face %s and %s", cells[1], cells[2], cells[3]), fmt.Sprintf("bordes %s; por cara %s y %s", cells[1], cells[2], cells[3]))
	if t.Ties != nil {
		k.Caption = k.Caption.Join("; ", label("ties "+hoopsText(t.Ties.Hoops), "estribos "+hoopsText(t.Ties.Hoops)))
	}
	return k.Drawing
}

// typeDrawings returns a type's section; for a beam, one for each place where its bars differ.
func typeDrawings(t *rc.Type) (drawings []value) {
	s := t.Section
	switch {
	case t.Kind == rc.WallKind:
		return []value{wallDrawing(t)}
	case t.Kind == rc.ColumnKind || s.Ends[0] == nil:
		return []value{sectionDrawing(label(t.Mark, ""), s.AtEnd(0))}
	case s.Ends[0].Reinforcement == s.Ends[1].Reinforcement:
		return []value{sectionDrawing(label(t.Mark+", ends", t.Mark+", extremos"), s.Ends[0]), sectionDrawing(label(t.Mark+", middle", t.Mark+", centro"), s)}
	}
	return []value{
		sectionDrawing(label(t.Mark+", start", t.Mark+", inicio"), s.Ends[0]), sectionDrawing(label(t.Mark+", middle", t.Mark+", centro"), s),
		sectionDrawing(label(t.Mark+", end", t.Mark+", final"), s.Ends[1]),
	}
}

func (d *concreteDesign) drawings() (drawings []value) {
	for _, t := range d.Types {
		if t.Kind == rc.BeamKind {
			drawings = append(drawings, d.beamElevation(t, t.Members[0]))
		}
		if t.Section != nil {
			drawings = append(drawings, typeDrawings(t)...)
		}
	}
	return drawings
}

// beamElevation shows the bars that run all along, those that are added, and the hoops.
func (d *concreteDesign) beamElevation(t *rc.Type, member int) *interp.Drawing {
	m, s := &d.Members[member], t.Section
	k, span := newSketch(label(t.Mark+", "+m.Name, "")), m.Length-m.Faces[0]-m.Faces[1]
	zones, left, right := []*section.Section{s.AtEnd(0), s, s.AtEnd(1)}, -2*m.Faces[0], span+2*m.Faces[1]
	for end, from := range []float64{left, span} {
		if m.Faces[end] > 0 {
			k.box(document.Concrete, 0, from, -0.15, from+2*m.Faces[end], s.Depth+0.15)
		}
	}
	k.box(document.Concrete, 0, 0, 0, span, s.Depth)
	outer := min(t.EndLength, span/2)
	bounds := []float64{0, outer, span - outer, span}
	for i, zone := range zones {
		r, from, to := zone.Reinforcement, bounds[i], bounds[i+1]
		first := map[bool]float64{true: r.Hoops.Spacing / 2, false: 0.05}[i == 1]
		for x := first; x < to-from; x += r.Hoops.Spacing {
			at := map[bool]float64{true: to - x, false: from + x}[i == 2]
			k.line(document.Hoop, 0, at, r.Cover, at, s.Depth-r.Cover)
		}
		if to > from {
			k.dimension(document.Below, 1, beamHoops(r), from, 0, to, 0)
		}
	}
	k.dimension(document.Below, 3, "", 0, 0, span, 0)
	cover := s.Reinforcement.Cover
	for _, top := range []bool{true, false} {
		k.faceBars(zones, top, span, min(0, left+cover), max(span, right-cover))
	}
	for _, bar := range s.Reinforcement.Bars[len(s.Reinforcement.Bars)-2*len(s.Reinforcement.Side):] {
		y := bar.At2 + s.Depth - s.TopFace()
		k.line(document.Bar, bar.Diameter/2, 0, y, span, y)
	}
	return k.Drawing
}

func (k sketch) faceBars(zones []*section.Section, top bool, span, left, right float64) {
	s, r := zones[1], zones[1].Reinforcement
	_, bar := rc.Diameters(r, false)
	y, inward, side, edge := r.Cover+r.Hoops.Diameter+bar/2, 2.5*bar, document.Below, 0.0
	if top {
		y, inward, side, edge = s.Depth-y, -inward, document.Above, s.Depth
	}
	k.line(document.Bar, bar, left, y, right, y)
	through := min(rc.FaceOf(zones[0], top).Area, rc.FaceOf(s, top).Area, rc.FaceOf(zones[2], top).Area)
	atEnd, inMiddle := rc.AddedLengths(s, span, rc.UsualLengths(bar, 0, 0, top).Development)
	reaches := [][2]float64{{left, atEnd}, {(span - inMiddle) / 2, (span + inMiddle) / 2}, {span - atEnd, right}}
	for i, zone := range zones {
		rows := map[bool][]section.Row{true: zone.Reinforcement.Top, false: zone.Reinforcement.Bottom}[top]
		if rc.FaceOf(zone, top).Area > through*(1+1e-9) {
			k.line(document.Bar, bar, reaches[i][0], y+inward, reaches[i][1], y+inward)
			if top {
				k.dimension(side, 1, "", max(0, reaches[i][0]), edge, min(span, reaches[i][1]), edge)
			}
		}
		k.letter(side, rc.RowsText(rows), span*[]float64{0.12, 0.5, 0.88}[i], edge)
	}
}

// interactionPlot has compression upward, as such diagrams are drawn.
func interactionPlot(name string, b *rc.Body, axis int, loads []rc.Load) *interp.Plot {
	const mostPoints = 600
	curve := func(title document.Label, style document.Style, points rc.Diagram) interp.Series {
		return interp.Series{
			Label: title, Style: style,
			X: listOf(points, func(p rc.Point) value { return moment(p[0]) }).Items, Y: listOf(points, func(p rc.Point) value { return force(p[1]) }).Items,
		}
	}
	nominal, design := b.Diagrams(rc.Toward(axis))
	plot := &interp.Plot{
		Title: label(strings.TrimSpace(fmt.Sprintf("%s P-M%d interaction", name, axis)), strings.TrimSpace(fmt.Sprintf("Interacción P-M%d %s", axis, name))),
		X:     label(fmt.Sprint("M", axis), ""), Y: label("compression", "compresión"),
		Series: []interp.Series{curve(label("design", "de diseño"), document.Line, design), curve(label("nominal", "nominal"), document.Limit, nominal)},
	}
	// Points that would be drawn on top of each other are drawn once.
	var points rc.Diagram
	for grain := 0.002; len(loads) > 0 && (points == nil || len(points) > mostPoints); grain *= 2 {
		seen, cell := map[rc.Point]bool{}, rc.Point{grain * b.Squash() * math.Sqrt(b.Area) / 4, grain * b.Squash()}
		points = nil
		for _, l := range loads {
			p := rc.Point{map[bool]float64{true: l.M2, false: l.M3}[axis == 2], l.P}
			if key := (rc.Point{math.Round(p[0] / cell[0]), math.Round(p[1] / cell[1])}); !seen[key] {
				seen[key], points = true, append(points, p)
			}
		}
	}
	if points != nil {
		plot.Series = append(plot.Series, curve(label("loads", "cargas"), document.Points, points))
	}
	return plot
}

func boundsPlot(title, y document.Label, xs []float64, bounds []response.Bounds, convert func(float64) value) *interp.Plot {
	places := listOf(xs, length).Items
	return &interp.Plot{Title: title, X: label("distance", "distancia"), Y: y, Series: []interp.Series{
		{Label: label("greatest", "máximo"), X: places, Y: listOf(bounds, func(b response.Bounds) value { return convert(b.High) }).Items},
		{Label: label("least", "mínimo"), X: places, Y: listOf(bounds, func(b response.Bounds) value { return convert(b.Low) }).Items},
	}}
}

func (d *concreteDesign) envelopePlots(code concreteCode, t *rc.Type, member int) (moments, shears *interp.Plot) {
	e, name := d.EnvelopeOf(member), d.Members[member].Name
	moments = boundsPlot(label(name+" moment envelope", "Envolvente de momentos "+name), label("M3", ""), e.X, e.Moment, moment)
	from, span := e.X[0], e.X[len(e.X)-1]-e.X[0]
	for sign, title := range []document.Label{label("φMn, sagging", "φMn, positivo"), label("φMn, hogging", "φMn, negativo")} {
		strength := interp.Series{Label: title, Style: document.Limit}
		for i, zone := range []*section.Section{t.Section.AtEnd(0), t.Section, t.Section.AtEnd(1)} {
			bounds, size := []float64{0, 0.25, 0.75, 1}, rc.NewBody(zone, code.Law(zone)).DesignMoment([]rc.Point{rc.Sagging, rc.Hogging}[sign], 0)
			strength.X = append(strength.X, length(from+bounds[i]*span), length(from+bounds[i+1]*span))
			strength.Y = append(strength.Y, slices.Repeat([]value{moment(float64(1-2*sign) * size)}, 2)...)
		}
		moments.Series = append(moments.Series, strength)
	}
	return moments, boundsPlot(label(name+" shear envelope", "Envolvente de cortantes "+name), label("V2", ""), e.X, e.Shear, force)
}

func slabPlot(name string, c *rc.SlabCase) *interp.Plot {
	xs, moments := make([]float64, len(c.Cuts)), make([]response.Bounds, len(c.Cuts))
	for i, cut := range c.Cuts {
		xs[i], moments[i] = cut.X, cut.Moment
	}
	return boundsPlot(label(name+" moment envelope", "Envolvente de momentos "+name), label("M", ""), xs, moments, moment)
}
