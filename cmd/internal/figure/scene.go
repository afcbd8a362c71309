package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/interp/document"
)

// Scene lays out an axonometric view, from above the corner where X and Y are least.
func Scene(s *document.Scene, width, height float64) *Figure {
	sin, cos := math.Sincos(32 * math.Pi / 180)
	rise, level := math.Sincos(20 * math.Pi / 180)
	away := func(v document.Vector) float64 { return v[0]*sin + v[1]*cos }
	flat := func(v document.Vector) Point { return Point{v[0]*cos - v[1]*sin, -v[2]*level - away(v)*rise} }
	b := emptyBox()
	for _, joint := range s.Joints {
		b.include(flat(joint), 1e-3)
	}
	for _, face := range s.Faces {
		for _, corner := range face.Corners {
			b.include(flat(corner), 0)
		}
	}
	scale := min((width-8)/b.size().X, (height-8)/b.size().Y)

	// Seen from above, a building hides itself story by story: what is lower is drawn first, and then what is farther.
	type piece struct {
		height, depth float64
		path          Path
	}
	var pieces []piece
	add := func(style Style, closed bool, lift float64, corners ...document.Vector) {
		p := piece{height: math.Inf(-1), path: Path{Style: style, Closed: closed}}
		for _, v := range corners {
			p.height, p.depth = max(p.height, v[2]+lift), p.depth+away(v)/float64(len(corners))
			p.path.Points = append(p.path.Points, Point{}.plus(flat(v), scale))
		}
		pieces = append(pieces, p)
	}
	for _, face := range s.Faces {
		style, lift := pens[face.Pen], 0.0
		if face.Pen == document.Wall {
			style.Stroke, style.Weight, lift = 0xc9ad87, 0.3, -0.01
		}
		add(style, true, lift, face.Corners...)
	}
	for _, m := range s.Members {
		from, to := s.Joints[m.Joints[0]], s.Joints[m.Joints[1]]
		style, lift := pens[m.Pen], 0.01
		if style.Fill, style.Weight, style.Square = 0, min(max(0.2*scale, 0.35), 2), false; math.Abs(from[2]-to[2]) > 0.01 {
			lift = -0.01
		}
		add(style, false, lift, from, to)
	}
	slices.SortStableFunc(pieces, func(a, b piece) int {
		return cmp.Or(cmp.Compare(math.Round(a.height*1e3), math.Round(b.height*1e3)), cmp.Compare(b.depth, a.depth))
	})
	marks := make([]Mark, len(pieces))
	for i, p := range pieces {
		marks[i] = p.path
	}
	return cropped(marks)
}
