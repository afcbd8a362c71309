package section

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// RowGap is the clear distance between two rows of bars on one face.
const RowGap = 0.025

// A Bar is a longitudinal bar, placed from the centroid of the gross section.
type Bar struct {
	BarSize
	At2, At3 float64
}

// Hoops are the transverse bars. A tee has them in its web.
type Hoops struct {
	BarSize
	Spacing float64
	// Legs2 run along axis 2 and so carry V2; Legs3 run along axis 3. A circle has two of each.
	Legs2, Legs3 int
	Spiral       bool
}

// Reinforcement is the steel of a concrete section. It does not change the section's elastic properties.
type Reinforcement struct {
	Rebar *Material
	Cover float64 // clear, to the hoops
	// Top (the +2 face) and Bottom are rows from the face inward. Side is on each
	// side face between those rows; in a circle it is the whole ring.
	Top, Bottom []Row
	Side        Row
	RowPitch    float64 // between the centers of rows; zero for RowGap between their bars
	Hoops       Hoops
	// Confinement is the core's strength over fc; zero when it is to come from the hoops.
	Confinement float64

	Bars []Bar // set by Reinforce
}

// Area returns the area of the longitudinal bars.
func (r *Reinforcement) Area() (area float64) {
	for _, bar := range r.Bars {
		area += bar.Area()
	}
	return area
}

// WebWidth returns the width that the hoops enclose, with its cover.
func (s *Section) WebWidth() float64 {
	if s.Shape == TeeShape {
		return s.Web
	}
	return s.Width
}

// TopFace returns the distance from the centroid to the +2 face of a rectangle, tee or circle.
func (s *Section) TopFace() float64 {
	if s.Shape != TeeShape {
		return s.Depth / 2
	}
	return (s.Web*s.Depth*s.Depth + (s.Width-s.Web)*s.Flange*s.Flange) / (2 * s.A)
}

// AtEnd returns the section at a member's start (0) or end (1).
func (s *Section) AtEnd(end int) *Section {
	if s.Ends[end] != nil {
		return s.Ends[end]
	}
	return s
}

// The ways in which bars do not fit.
var (
	ErrNoCore      = errors.New("the cover and the hoops leave no room for bars")
	ErrBarsOverlap = errors.New("the bars overlap: they do not fit inside the hoops")
)

// Reinforce returns a copy of a rectangle, tee or circle with the bars in their places.
// It refuses only bars that overlap; the clear spacing is a matter for the design code.
func Reinforce(s *Section, r Reinforcement) (*Section, error) {
	inset := r.Cover + r.Hoops.Diameter
	if min(s.WebWidth(), s.Depth) <= 2*inset {
		return nil, ErrNoCore
	}
	fits := false
	if s.Shape == CircleShape {
		r.Bars, fits = ring(r.Side, s.Depth/2-inset)
	} else {
		r.Bars, fits = cage(&r, s.TopFace()-inset, s.TopFace()-s.Depth+inset, s.WebWidth()/2-inset)
	}
	if !fits || ClearSpacing(r.Bars) < -1e-9 {
		return nil, ErrBarsOverlap
	}
	reinforced := *s
	reinforced.Reinforcement, reinforced.Ends = &r, [2]*Section{}
	return &reinforced, nil
}

// ClearSpacing returns the least clear distance between two bars.
func ClearSpacing(bars []Bar) float64 {
	least := math.Inf(1)
	for i, a := range bars {
		for _, b := range bars[:i] {
			along2, along3 := a.At2-b.At2, a.At3-b.At3
			least = min(least, math.Sqrt(along2*along2+along3*along3)-(a.Diameter+b.Diameter)/2)
		}
	}
	return least
}

// ring spreads bars evenly inside a radius, the first on axis 2.
func ring(row Row, radius float64) (bars []Bar, fits bool) {
	for i, size := range row {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(row)))
		bars = append(bars, Bar{size, (radius - size.Diameter/2) * cos, (radius - size.Diameter/2) * sin})
	}
	return bars, row.Thickest() < radius
}

// cage places the bars inside the hoops, whose inner faces are at top, bottom and ±half.
func cage(r *Reinforcement, top, bottom, half float64) (bars []Bar, fits bool) {
	fits = true
	// stack returns the center of the innermost row's corner bar.
	stack := func(rows []Row, face, inward float64) float64 {
		center := face
		for _, row := range rows {
			left, right := -half+row[0].Diameter/2, half-row[len(row)-1].Diameter/2
			fits = fits && left <= right
			for i, size := range row {
				share := 0.5
				if len(row) > 1 {
					share = float64(i) / float64(len(row)-1)
				}
				bars = append(bars, Bar{size, face + inward*size.Diameter/2, left + share*(right-left)})
			}
			center = face + inward*row[0].Diameter/2
			face += inward * cmp.Or(r.RowPitch, row.Thickest()+RowGap)
		}
		return center
	}
	upper, lower := stack(r.Top, top, -1), stack(r.Bottom, bottom, 1)
	for i, size := range r.Side {
		at2, at3 := upper+(lower-upper)*float64(i+1)/float64(len(r.Side)+1), half-size.Diameter/2
		bars = append(bars, Bar{size, at2, -at3}, Bar{size, at2, at3})
	}
	outside := slices.ContainsFunc(bars, func(b Bar) bool { return math.Abs(b.At3)+b.Diameter/2 > half+1e-9 })
	return bars, fits && !outside && upper > lower
}
