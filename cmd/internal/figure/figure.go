// Package figure lays out plots, drawings and scenes as lines and text, which SVG and PDF then
// draw alike. Lengths are in points, with Y down.
package figure

import (
	"math"
	"slices"
)

// A Point is a place on the page.
type Point struct{ X, Y float64 }

func (p Point) plus(q Point, times float64) Point { return Point{p.X + times*q.X, p.Y + times*q.Y} }

// A Color is 0xRRGGBB. Zero is no color at all.
type Color uint32

// The colors that figures and pages share.
const (
	Ink    Color = 0x1b2430
	Muted  Color = 0x5d6877
	Rule   Color = 0xd5dae1
	Tint   Color = 0xf2f4f7
	White  Color = 0xffffff
	Accent Color = 0x1d4e89
	Red    Color = 0xb3261e
	Amber  Color = 0x9a6200
	Green  Color = 0x1e7145
)

// A Style is how a line or an area is painted.
type Style struct {
	Stroke, Fill Color
	Weight       float64
	Dash         [2]float64 // the lengths drawn and skipped
	Square       bool       // its ends are cut square, and not rounded
}

// A Mark is a Path, a Circle or a Text.
type Mark interface {
	moved(by Point, scale float64) Mark
	extend(*box)
}

// A Path is straight lines through points.
type Path struct {
	Style
	Points []Point
	Closed bool
}

// A Circle has a center and a radius.
type Circle struct {
	Style
	At     Point
	Radius float64
}

// A Text is one line, whose baseline passes through At.
type Text struct {
	At     Point
	Text   string
	Font   Font
	Size   float64
	Color  Color
	Anchor float64 // the share of its width that lies before At: 0, 0.5 or 1
	Angle  float64 // counterclockwise, in degrees
}

// A Figure is marks in a rectangle that starts at the origin.
type Figure struct {
	Width, Height float64
	Marks         []Mark
}

// Add puts marks over those that are there.
func (f *Figure) Add(marks ...Mark) { f.Marks = append(f.Marks, marks...) }

// Line adds a path.
func (f *Figure) Line(style Style, points ...Point) { f.Add(Path{Style: style, Points: points}) }

// Rectangle adds a closed path.
func (f *Figure) Rectangle(style Style, x, y, width, height float64) {
	f.Add(Path{style, []Point{{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}}, true})
}

// Place adds another figure's marks, scaled, with their origin at a point.
func (f *Figure) Place(other *Figure, at Point, scale float64) {
	for _, m := range other.Marks {
		f.Add(m.moved(at, scale))
	}
}

func (p Path) moved(by Point, scale float64) Mark {
	p.Points, p.Weight = slices.Clone(p.Points), p.Weight*scale
	for i := range p.Points {
		p.Points[i] = by.plus(p.Points[i], scale)
	}
	return p
}

func (c Circle) moved(by Point, scale float64) Mark {
	c.At, c.Radius = by.plus(c.At, scale), c.Radius*scale
	return c
}

func (t Text) moved(by Point, scale float64) Mark {
	t.At, t.Size = by.plus(t.At, scale), t.Size*scale
	return t
}

// Start returns where the text begins.
func (t Text) Start() Point {
	if t.Anchor == 0 {
		return t.At
	}
	sin, cos := math.Sincos(t.Angle * math.Pi / 180)
	return t.At.plus(Point{cos, -sin}, -t.Anchor*t.Font.Width(t.Text, t.Size))
}

type box struct{ low, high Point }

func emptyBox() box { return box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}} }

func (b *box) include(p Point, margin float64) {
	b.low, b.high = Point{min(b.low.X, p.X-margin), min(b.low.Y, p.Y-margin)}, Point{max(b.high.X, p.X+margin), max(b.high.Y, p.Y+margin)}
}

func (b box) size() Point { return Point{max(b.high.X-b.low.X, 0), max(b.high.Y-b.low.Y, 0)} }

func (b box) overlaps(c box) bool {
	return b.low.X < c.high.X && c.low.X < b.high.X && b.low.Y < c.high.Y && c.low.Y < b.high.Y
}

func (p Path) extend(b *box) {
	for _, point := range p.Points {
		b.include(point, p.Weight/2)
	}
}

func (c Circle) extend(b *box) { b.include(c.At, c.Radius+c.Weight) }

func (t Text) extend(b *box) {
	sin, cos := math.Sincos(t.Angle * math.Pi / 180)
	for _, end := range []Point{t.Start(), t.Start().plus(Point{cos, -sin}, t.Font.Width(t.Text, t.Size))} {
		b.include(end.plus(Point{-sin, -cos}, 0.78*t.Size), 0)
		b.include(end.plus(Point{sin, cos}, 0.2*t.Size), 0)
	}
}

// cropped returns the smallest figure that holds the marks.
func cropped(marks []Mark) *Figure {
	const margin = 2
	b := emptyBox()
	for _, m := range marks {
		m.extend(&b)
	}
	f := &Figure{Width: b.size().X + 2*margin, Height: b.size().Y + 2*margin}
	f.Place(&Figure{Marks: marks}, Point{margin - b.low.X, margin - b.low.Y}, 1)
	return f
}
