package figure

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/interp/document"
)

var pens = map[document.Pen]Style{
	document.Outline:  {Stroke: Muted, Weight: 0.5},
	document.Concrete: {Stroke: Ink, Fill: 0xe9ebee, Weight: 0.8},
	document.Steel:    {Stroke: Ink, Fill: 0x9db4cf, Weight: 0.6},
	document.Bar:      {Stroke: 0x8f1d17, Fill: 0x8f1d17, Weight: 1.2},
	document.Hoop:     {Stroke: Accent, Weight: 0.7},
	document.GridLine: {Stroke: 0x9aa4b1, Weight: 0.4, Dash: [2]float64{6, 2.5}},
	document.Member:   {Stroke: 0x7f9fc6, Fill: 0x7f9fc6, Weight: 1.2, Square: true},
	document.Post:     {Stroke: 0x2c3e55, Fill: 0x2c3e55, Weight: 1.4, Square: true},
	document.Wall:     {Stroke: 0x8a6a45, Fill: 0xdcc5a5, Weight: 0.6},
	document.Floor:    {Stroke: 0xc4ccd6, Fill: 0xeef2f6, Weight: 0.4},
	document.Support:  {Stroke: Ink, Fill: 0xaab2bd, Weight: 0.6},
	document.Void:     {Stroke: Ink, Fill: White, Weight: 0.5},
}

const (
	letterSize = 7
	tierHeight = 11
	// Anything smaller than this, in meters, is a detail. Details share one scale where they can.
	largestDetail = 2.5
	detailScale   = 190
)

// Drawing lays out a drawing at the largest scale that suits it, within a width.
func Drawing(d *document.Drawing, language string, width float64) *Figure {
	b := emptyBox()
	shapes := slices.DeleteFunc(slices.Clone(d.Shapes), func(s document.Shape) bool {
		return len(s.Points) == 0 || slices.ContainsFunc(s.Points, func(p document.Point) bool { return p.X-p.X+p.Y-p.Y != 0 })
	})
	for _, s := range shapes {
		for _, p := range s.Points {
			b.include(Point(p), s.Radius)
		}
	}
	size := b.size()
	size = Point{max(size.X, 1e-3), max(size.Y, 1e-3)}
	room, scale := Point{width, min(max(9*size.Y, 275), 610)}, 90.0
	if max(size.X, size.Y) < largestDetail {
		room, scale = Point{width, 230}, max(detailScale, 60/max(size.X, size.Y))
	}
	scale = min(scale, room.X/size.X, room.Y/size.Y)
	// Lettering keeps its size, so the scale gives way to it.
	f := draft(shapes, language, scale)
	for range 3 {
		fit := min((room.X-f.Width)/size.X, (room.Y-f.Height)/size.Y)
		if fit >= 0 {
			break
		}
		scale = max(scale+1.02*fit, scale/2)
		f = draft(shapes, language, scale)
	}
	return f
}

type drafter struct {
	Figure
	scale    float64
	lettered []box
	members  []box // those that run straight up or across
}

func draft(shapes []document.Shape, language string, scale float64) *Figure {
	d := &drafter{scale: scale}
	for _, s := range shapes {
		points := make([]Point, len(s.Points))
		for i, p := range s.Points {
			points[i] = Point{p.X * scale, -p.Y * scale}
		}
		style, words := pens[s.Pen], s.Text.In(language)
		switch {
		case s.Form == document.Polyline:
			if style.Fill = 0; s.Width > 0 {
				style.Weight = max(s.Width*scale, 0.6)
			}
			d.Line(style, points...)
			if isMember := s.Pen == document.Member || s.Pen == document.Post; isMember && len(points) == 2 {
				d.occupy(points[0], points[1], style.Weight/2)
			}
		case s.Form == document.Polygon:
			if style.Weight = min(style.Weight, 0.8); s.Width > 0 {
				style.Weight = max(s.Width*scale, 0.6)
			}
			d.Add(Path{style, points, true})
		case s.Form == document.Circle:
			if style.Weight = min(style.Weight, 0.8); s.Pen == document.Bar {
				style.Weight = 0.2
			} else if s.Width > 0 {
				style.Weight = max(s.Width*scale, 0.6)
			}
			d.Add(Circle{style, points[0], max(s.Radius*scale, 0.7)})
		case s.Form == document.Bubble:
			const radius = 6.5
			center := points[0].plus(directions[s.Side], radius+float64(s.Tier)*tierHeight)
			d.Add(Circle{Style{Stroke: Muted, Fill: White, Weight: 0.5}, center, radius},
				Text{At: Point{center.X, center.Y + 2.5}, Text: words, Font: Bold, Size: letterSize, Color: Ink, Anchor: 0.5})
		case len(points) == 1:
			d.letterAt(s, points[0], words)
		case s.Form == document.Dimension:
			d.dimension(s, points[0], points[1], words)
		default:
			d.letterAlong(s, points[0], points[1], words)
		}
	}
	return cropped(d.Marks)
}

var directions = map[document.Side]Point{
	document.Above: {0, -1}, document.Below: {0, 1}, document.Left: {-1, 0}, document.Right: {1, 0}, document.Corner: {1, 1},
}

func (d *drafter) occupy(from, to Point, halfWidth float64) {
	if _, above, angle, _ := frame(from, to); math.Mod(angle, 90) == 0 {
		b := emptyBox()
		b.include(from.plus(above, halfWidth), 0)
		b.include(to.plus(above, -halfWidth), 0)
		d.members = append(d.members, b)
	}
}

// letter adds a text. One that is optional is left out where it would cover another.
func (d *drafter) letter(t Text, optional bool) {
	b := emptyBox()
	t.extend(&b)
	if t.Text == "" || optional && slices.ContainsFunc(d.lettered, b.overlaps) {
		return
	}
	d.Add(t)
	if math.Mod(t.Angle, 90) == 0 { // the box of a sloping text is mostly empty
		d.lettered = append(d.lettered, b)
	}
}

func (d *drafter) letterAt(s document.Shape, at Point, words string) {
	toward, tiers := directions[s.Side], float64(s.Tier)*tierHeight
	t := Text{Text: words, Size: letterSize, Color: Ink, Anchor: (1 - toward.X) / 2}
	t.At = Point{at.X + toward.X*(3+tiers), at.Y + 2.5 + toward.Y*(6+tiers)}
	if s.Side == document.Corner {
		t.At, t.Size = Point{at.X + 1, at.Y + 6}, 6
	}
	d.letter(t, s.Side == document.Corner)
}

// frame returns the direction in which to read along a line, the one above that, and the angle.
func frame(from, to Point) (along, above Point, angle, length float64) {
	length = max(math.Hypot(to.X-from.X, to.Y-from.Y), 1e-9)
	along = Point{(to.X - from.X) / length, (to.Y - from.Y) / length}
	if along.X < -1e-6 || along.X < 1e-6 && along.Y > 0 {
		along = Point{-along.X, -along.Y}
	}
	return along, Point{along.Y, -along.X}, math.Round(math.Atan2(-along.Y, along.X)*1800/math.Pi) / 10, length
}

// outward is 1 for the side above a line, -1 for the side below, and 0 on it.
func outward(side document.Side) float64 {
	return map[document.Side]float64{document.Above: 1, document.Left: 1, document.Below: -1, document.Right: -1}[side]
}

func (d *drafter) letterAlong(s document.Shape, from, to Point, words string) {
	_, above, angle, length := frame(from, to)
	size := min(6.5, 6.5*0.85*length/Sans.Width(words, 6.5))
	if size < 4.2 {
		return
	}
	rise := outward(s.Side)*(s.Width*d.scale/2+0.36*size+1.8+float64(s.Tier)*tierHeight) - 0.36*size
	at := func(fraction, size float64) Text {
		return Text{At: from.plus(to.plus(from, -1), fraction).plus(above, rise), Text: words, Size: size, Color: Ink, Anchor: 0.5, Angle: angle}
	}
	// A name slides along its member, and then shrinks, to clear the members that meet it and the other names.
	for smaller := size; smaller >= 4.2 && math.Mod(angle, 90) == 0; smaller -= 0.75 {
		spare := 1 - Sans.Width(words, smaller)/length
		for _, shift := range []float64{0, -0.15, 0.15, -0.25, 0.25, -0.35, 0.35} {
			b, t := emptyBox(), at(0.5+shift*spare, smaller)
			if t.extend(&b); !slices.ContainsFunc(d.lettered, b.overlaps) && !slices.ContainsFunc(d.members, b.overlaps) {
				d.letter(t, false)
				return
			}
		}
	}
	d.letter(at(0.5, size), false)
}

func (d *drafter) dimension(s document.Shape, from, to Point, words string) {
	along, above, angle, length := frame(from, to)
	if length < 0.1 { // such as the middle of a beam that its end zones cover
		return
	}
	style, side := Style{Stroke: Muted, Weight: 0.4}, outward(s.Side)
	offset := side * (12 + float64(s.Tier)*1.3*tierHeight)
	ends := []Point{from.plus(above, offset), to.plus(above, offset)}
	d.Line(style, ends...)
	for i, end := range ends {
		d.Line(style, []Point{from, to}[i].plus(above, 2*side), end.plus(above, 2.5*side))
		d.Line(Style{Stroke: Ink, Weight: 0.7}, end.plus(along.plus(above, 1), -1.7), end.plus(along.plus(above, 1), 1.7))
	}
	size, rise := min(letterSize, letterSize*(length-2)/Sans.Width(words, letterSize)), 2.2
	if size < 5 { // it does not fit between its ends
		size, rise = 5, -7
	}
	d.letter(Text{At: ends[0].plus(to.plus(from, -1), 0.5).plus(above, rise), Text: words, Size: size, Color: Ink, Anchor: 0.5, Angle: angle}, false)
}
