package fiber

import (
	"math"
	"sort"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Strength is a section's surface of P, M3 and M2 at nominal strength: with concrete crushing
// at 0.003 and bars that do not harden, or with a steel shape wholly plastic.
type Strength struct {
	// By plane (M3, M2) and sense (positive, negative), from the greatest tension down.
	meridians [2][2][]Vector
	diagonal  []Vector
}

const (
	crushingStrain = 0.003
	meridianPoints = 60
)

// StrengthOf returns the surface of a section that CanCut.
func StrengthOf(s *section.Section) *Strength {
	l, surface := Cut(s, Mesh{24, 16}), &Strength{}
	for k, sense := range [2]float64{1, -1} {
		surface.meridians[0][k], surface.meridians[1][k] = l.meridian(sense, 0), l.meridian(0, sense)
	}
	surface.diagonal = l.meridian(1/s.Depth, 1/s.Width)
	return surface
}

// meridian sweeps the neutral axis across the section, with compression toward (y, z).
func (l *Layout) meridian(y, z float64) []Vector {
	near, far := extremes(&Vector{0, y, z}, l.faces)
	points := make([]Vector, meridianPoints+1)
	for i := range points {
		share := float64(i) / meridianPoints
		depth := (near + far) * share
		if l.concretes != nil { // on to uniform compression, far outside the section
			depth = (near + far) * share * share / (1.001 - share*share) * 1.5
		}
		curvature := crushingStrain / max(depth, 1e-9*near)
		e := Vector{curvature*near - crushingStrain, curvature * y, curvature * z}
		add := func(p *spot, stress float64) {
			points[i] = Vector{points[i][0] + stress*p.area, points[i][1] - stress*p.area*p.y, points[i][2] - stress*p.area*p.z}
		}
		for _, part := range l.concretes {
			for k := range part.spots {
				x := min(1, max(0, -e.strainAt(&part.spots[k])/nominalPeak))
				add(&part.spots[k], -0.85*l.concretes[0].law.strength*x*(2-x))
			}
		}
		for k := range l.bars {
			strain := e.strainAt(&l.bars[k])
			if l.concretes == nil {
				strain *= 1e6
			}
			add(&l.bars[k], min(l.steel.fy, max(-l.steel.fy, l.steel.modulus*strain)))
		}
	}
	return points
}

// nominalPeak makes a parabola and a plateau at 0.85·fc as full as Whitney's block.
const nominalPeak = 0.00135

func along(meridian []Vector, p float64) Vector {
	i := sort.Search(len(meridian), func(i int) bool { return meridian[i][0] <= p })
	if i == 0 || i == len(meridian) {
		return Vector{p}
	}
	a, b := meridian[i-1], meridian[i]
	share := (p - a[0]) / (b[0] - a[0])
	return Vector{p, a[1] + share*(b[1]-a[1]), a[2] + share*(b[2]-a[2])}
}

// Moment returns the size of the strength at an axial force, in a plane (0 for M3, 1 for M2) and a
// sense (0 for positive, 1 for negative). It is zero where the axial force alone is too much.
func (s *Strength) Moment(p float64, plane, sense int) float64 {
	return max(0, float64(1-2*sense)*along(s.meridians[plane][sense], p)[1+plane])
}

// Carries reports whether the section can take an axial force.
func (s *Strength) Carries(p float64) bool {
	return p < s.diagonal[0][0] && p > s.diagonal[meridianPoints][0]
}

// Flattening returns the γ with which x² + y² + γ·x²·y² = 1, for x and y the moments over their
// strengths, passes through the section's strength on its diagonal. It is kept where that curve is convex.
func (s *Strength) Flattening(p float64) float64 {
	point := along(s.diagonal, p)
	x, y := point[1]/s.Moment(p, 0, 0), point[2]/s.Moment(p, 1, 0)
	if flattening := (1 - x*x - y*y) / (x * x * y * y); flattening > 0 && !math.IsInf(flattening, 0) {
		return min(flattening, 2.8)
	}
	return 0
}
