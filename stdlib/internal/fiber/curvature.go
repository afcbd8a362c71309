package fiber

import (
	"math"
	"sort"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Point is a state of a section that bends about axis 3.
type Point struct {
	Curvature, Moment float64
	Strains
}

// A Limit is what ends a section's useful curve.
type Limit int

// The limits.
const (
	Crushing Limit = iota
	Rupture
	StrengthLoss
	AxialLoss
	NoLimit // none within the curve
)

// A Branch is the moment-curvature curve in one sense. Its points go on past the ultimate one.
type Branch struct {
	Points                    []Point
	FirstYield, Yield, Failed Point // Yield is the corner of the bilinear curve
	Limit                     Limit
}

// Bend applies an axial force, holds it, and bends a section in one sense (1 or −1).
// It returns nil if the section cannot take that force.
func Bend(s *section.Section, p, sense float64) *Branch {
	return Cut(s, FineLayers).bend(p, sense, s.Depth)
}

func (l *Layout) bend(p, sense, depth float64) *Branch {
	cut, b := l.NewSection(), &Branch{Limit: AxialLoss}
	var e Vector
	for size := 0.0; size*depth < 0.5; size += max(2e-5/depth, 0.01*size) {
		e[1] = sense * size
		forces, holds := cut.balance(&e, p)
		if !holds {
			break
		}
		cut.Commit(e)
		b.Points = append(b.Points, Point{e[1], forces[1], l.StrainsAt(e)})
		if size*depth > 0.49 {
			b.Limit = NoLimit
		}
	}
	if len(b.Points) < 2 {
		return nil
	}
	b.findLandmarks(l, sense)
	return b
}

// balance finds the nearest axial strain at which the section carries p.
func (s *Section) balance(e *Vector, p float64) (forces Vector, holds bool) {
	excess := func(strain float64) float64 {
		var r Response
		s.Respond(&r, &Vector{strain, e[1]})
		forces = r.Forces
		return forces[0] - p
	}
	near := e[0]
	toward := -math.Copysign(1, excess(near))
	far := near
	for step := 1e-6; toward*excess(far) < 0; step = min(2*step, 2e-4) {
		if near, far = far, far+toward*step; math.Abs(far-e[0]) > 0.02 {
			return forces, false
		}
	}
	for range 24 {
		if e[0] = (near + far) / 2; toward*excess(e[0]) < 0 {
			near = e[0]
		} else {
			far = e[0]
		}
	}
	return forces, true
}

func between(a, b Point, share float64) Point {
	mix := func(x, y float64) float64 { return x + share*(y-x) }
	return Point{mix(a.Curvature, b.Curvature), mix(a.Moment, b.Moment), Strains{mix(a.Face, b.Face), mix(a.Core, b.Core), mix(a.Steel, b.Steel)}}
}

// reaching returns the first point at which a measure reaches 1, or else the last of all.
func (b *Branch) reaching(measure func(Point) float64) (point Point, found bool) {
	before := 0.0
	for i, point := range b.Points {
		now := measure(point)
		if now >= 1 {
			return between(b.Points[max(0, i-1)], point, (1-before)/(now-before)), true
		}
		before = now
	}
	return b.Points[len(b.Points)-1], false
}

func (b *Branch) findLandmarks(l *Layout, sense float64) {
	b.FirstYield, _ = b.reaching(func(p Point) float64 { return l.Yielding(p.Strains) })
	peak := 0.0
	b.Failed = b.Points[len(b.Points)-1]
	for limit, measure := range [3]func(Point) float64{
		Crushing: func(p Point) float64 {
			if l.concretes == nil {
				return 0
			}
			return p.Core / l.concretes[1].law.ultimate
		},
		Rupture: func(p Point) float64 { return p.Steel / l.steel.breakupAt },
		StrengthLoss: func(p Point) float64 {
			if peak = max(peak, sense*p.Moment); peak == 0 || sense*p.Curvature <= sense*b.FirstYield.Curvature {
				return 0
			}
			return (1 - sense*p.Moment/peak) / 0.2
		},
	} {
		if point, found := b.reaching(measure); found && sense*point.Curvature <= sense*b.Failed.Curvature {
			b.Failed, b.Limit = point, Limit(limit)
		}
	}
	// Priestley's nominal moment, on the line through first yield.
	nominal, _ := b.reaching(func(p Point) float64 { return max(p.Face/0.004, p.Steel/0.015, p.Curvature/b.Failed.Curvature) })
	if b.Yield = b.FirstYield; sense*b.FirstYield.Moment > 0 && sense*nominal.Moment > sense*b.FirstYield.Moment {
		b.Yield.Curvature, b.Yield.Moment = b.FirstYield.Curvature*nominal.Moment/b.FirstYield.Moment, nominal.Moment
	}
}

// At returns the point at a curvature of the branch's sense, if the curve gets there.
func (b *Branch) At(curvature float64) (point Point, reached bool) {
	i := max(1, sort.Search(len(b.Points), func(i int) bool { return math.Abs(b.Points[i].Curvature) >= math.Abs(curvature) }))
	if i == len(b.Points) {
		return point, false
	}
	from, to := b.Points[i-1], b.Points[i]
	return between(from, to, (curvature-from.Curvature)/(to.Curvature-from.Curvature)), true
}
