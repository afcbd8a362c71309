package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
)

// The colors of curves can be told apart by most who see color differently. Dashes serve in black and white.
var (
	curveColors = []Color{Accent, 0xd9730d, 0x1b9e77, 0x7b4ea3, 0x56a7d9, 0x8c6d31, 0xc2569b, 0x555555}
	curveDashes = [][2]float64{{}, {5, 2.5}, {}, {1, 2.5}, {8, 3}}
)

const (
	tickSize  = 7.5
	labelSize = 8
)

// An axis runs between two of its ticks.
type axis struct {
	ticks  []float64
	labels []string
}

// newAxis covers the values with round ticks, from zero unless they all lie far from it.
func newAxis(values []float64, count float64) axis {
	low, high := 0.0, 0.0
	if len(values) > 0 {
		low, high = max(slices.Min(values), -1e300), min(slices.Max(values), 1e300)
	}
	if size := max(high, -low); high-low <= 1e-9*size || min(math.Abs(low), math.Abs(high)) < 0.7*size {
		low, high = min(low, 0), max(high, 0)
	}
	if high-low < 1e-12 {
		high = low + 1
	}
	power := math.Pow10(int(math.Floor(math.Log10((high - low) / count))))
	step := 10 * power
	for _, multiple := range []float64{5, 2, 1} {
		if (high-low)/(multiple*power) <= count {
			step = multiple * power
		}
	}
	var a axis
	for i := math.Floor(low/step + 1e-6); i <= math.Ceil(high/step-1e-6); i++ {
		label := strconv.FormatFloat(i*step+0, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)
		if len(label) > 8 {
			label = strconv.FormatFloat(i*step+0, 'g', 12, 64)
		}
		if i == 0 {
			label = "0"
		}
		a.ticks, a.labels = append(a.ticks, i*step), append(a.labels, strings.Replace(label, "-", "−", 1))
	}
	return a
}

func (a axis) share(x float64) float64 {
	return min(max((x-a.ticks[0])/(a.ticks[len(a.ticks)-1]-a.ticks[0]), 0), 1)
}

// Plot lays out a plot: half the width for a profile over the height, and most of it for any other.
func Plot(p *document.Plot, language string, width float64) *Figure {
	f, across := &Figure{Width: 0.86 * width, Height: 205}, 9.0
	if p.AlongY {
		f, across = &Figure{Width: 0.475 * width, Height: 235}, 5.5
	}
	var xs, ys []float64
	for _, s := range p.Series {
		xs, ys = append(xs, s.X...), append(ys, s.Y...)
	}
	x, y := newAxis(xs, across), newAxis(ys, 7)
	left, right, top, bottom := 0.0, f.Width-12, 6.0, f.Height-28
	for _, label := range y.labels {
		left = max(left, 20+Sans.Width(label, tickSize))
	}
	place := func(u, v float64) Point {
		return Point{left + x.share(u)*(right-left), bottom - y.share(v)*(bottom-top)}
	}
	rule := func(tick float64) Style {
		if tick == 0 {
			return Style{Stroke: Muted, Weight: 0.6}
		}
		return Style{Stroke: 0xe3e7ec, Weight: 0.5}
	}
	for i, tick := range x.ticks {
		at := place(tick, 0).X
		f.Line(rule(tick), Point{at, top}, Point{at, bottom})
		f.Add(Text{At: Point{at, bottom + 11}, Text: x.labels[i], Size: tickSize, Color: Muted, Anchor: 0.5})
	}
	for i, tick := range y.ticks {
		at := place(0, tick).Y
		f.Line(rule(tick), Point{left, at}, Point{right, at})
		f.Add(Text{At: Point{left - 4, at + 2.6}, Text: y.labels[i], Size: tickSize, Color: Muted, Anchor: 1})
	}
	f.Line(rule(0), Point{left, top}, Point{left, bottom}, Point{right, bottom})
	f.Add(Text{At: Point{(left + right) / 2, bottom + 24}, Text: readable.Heading(p.X, language), Size: labelSize, Color: Ink, Anchor: 0.5},
		Text{At: Point{9, (top + bottom) / 2}, Text: readable.Heading(p.Y, language), Size: labelSize, Color: Ink, Anchor: 0.5, Angle: 90})

	key, curves, limits := Point{left, f.Height + 9}, 0, 0
	for _, s := range p.Series {
		style := Style{Stroke: curveColors[curves%len(curveColors)], Weight: 1.3, Dash: curveDashes[curves%len(curveDashes)]}
		if s.Style == document.Limit {
			style = Style{Stroke: []Color{Red, Muted, Amber}[limits%3], Weight: 1, Dash: [2]float64{3, 3}}
			limits++
		} else {
			curves++
		}
		points := make([]Point, len(s.X))
		for i := range points {
			points[i] = place(s.X[i], s.Y[i])
		}
		f.curve(s.Style, style, points)
		if label := s.Label.In(language); label != "" {
			length := 22 + Sans.Width(label, labelSize)
			if key.X+length > f.Width && key.X > left {
				key = Point{left, key.Y + 11}
			}
			if s.Style == document.Points {
				f.curve(s.Style, style, []Point{{key.X + 9, key.Y - 2.8}})
			} else {
				f.Line(style, Point{key.X, key.Y - 2.8}, Point{key.X + 18, key.Y - 2.8})
			}
			f.Add(Text{At: Point{key.X + 22, key.Y}, Text: label, Size: labelSize, Color: Ink})
			f.Width, f.Height, key.X = max(f.Width, key.X+length), key.Y+4, key.X+length+12
		}
	}
	return f
}

func (f *Figure) curve(kind document.Style, style Style, points []Point) {
	if kind != document.Points && len(points) > 1 {
		if len(points) > 1000 {
			style.Weight, style.Dash = 0.6, [2]float64{}
		}
		f.Line(style, thinned(points)...)
		return
	}
	drawn, radius := map[Point]bool{}, 2.4
	if len(points) > 50 {
		radius = 1.3
	}
	for _, p := range points {
		if cell := (Point{math.Round(p.X), math.Round(p.Y)}); !drawn[cell] {
			drawn[cell] = true
			f.Add(Circle{Style{Fill: style.Stroke}, p, radius})
		}
	}
}

// thinned keeps, of each run of points too close across the page to tell apart, its ends and its peaks.
func thinned(points []Point) (kept []Point) {
	for first := 0; first < len(points); {
		last, low, high := first, first, first
		for ; last+1 < len(points) && math.Abs(points[last+1].X-points[first].X) < 0.2; last++ {
			if next := points[last+1].Y; next < points[low].Y {
				low = last + 1
			} else if next > points[high].Y {
				high = last + 1
			}
		}
		for _, i := range slices.Compact([]int{first, min(low, high), max(low, high), last}) {
			kept = append(kept, points[i])
		}
		first = last + 1
	}
	return kept
}
