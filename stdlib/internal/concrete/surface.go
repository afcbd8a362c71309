package concrete

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Surface is a body's nominal strength in P, M2 and M3, as triangles between exact points: a meridian
// for each angle of the neutral axis, and a point on it for each depth. The triangles lie inside a
// convex surface, so a ratio errs on the safe side, by a few parts in a thousand.
//
// A ray from the origin is tried only against the patches of triangles whose cones hold it.
type Surface struct {
	*Body
	scale     space.Vector // makes the surface about as wide as it is tall
	symmetric bool         // about both axes, so that one quadrant is enough
	shares    []float64
	points    [][]space.Vector // by meridian and depth
	balanced  []float64        // by meridian
	patches   []patch
}

type patch struct {
	meridian, depth int // its first corner
	axis            space.Vector
	cosine          float64
}

const meridiansInQuadrant, patchSide = 20, 4

// NewSurface works out a body's surface.
func NewSurface(b *Body) *Surface {
	depth, width := b.bent(Sagging).edge+b.bent(Hogging).edge, b.bent(Point{0, 1}).edge+b.bent(Point{0, -1}).edge
	s := &Surface{Body: b, symmetric: b.isSymmetric(), shares: b.shares(4)}
	s.scale = space.Vector{1, 5 / width, 5 / depth}.Times(1 / b.Squash())
	count := 4 * meridiansInQuadrant
	if s.symmetric {
		count = meridiansInQuadrant
	}
	for i := range count + 1 {
		sin, cos := math.Sincos(math.Pi / 2 * float64(i) / meridiansInQuadrant)
		// Equal steps of the angle in a square would crowd about one axis of a long section.
		size := math.Hypot(cos/depth, sin/width)
		k := b.bent(Point{cos / depth / size, sin / width / size})
		meridian := make([]space.Vector, len(s.shares))
		for j, share := range s.shares {
			meridian[j] = s.scaled(k.at(share * k.farthest))
		}
		s.points, s.balanced = append(s.points, meridian), append(s.balanced, k.at(b.balancedShare()*k.farthest).P)
	}
	for i := 0; i < count; i += patchSide {
		for j := 0; j < len(s.shares)-1; j += patchSide {
			s.patches = append(s.patches, s.patchAt(i, j))
		}
	}
	return s
}

// Bytes returns roughly what the surface holds.
func (s *Surface) Bytes() int { return 32 * len(s.points) * len(s.shares) }

func (b *Body) isSymmetric() bool {
	has := func(bar section.Bar, at2, at3 float64) bool {
		return slices.ContainsFunc(b.Bars, func(other section.Bar) bool {
			return other.Diameter == bar.Diameter && math.Abs(other.At2-at2)+math.Abs(other.At3-at3) < 1e-9
		})
	}
	return len(b.Parts) == 1 && !slices.ContainsFunc(b.Bars, func(bar section.Bar) bool {
		return !has(bar, -bar.At2, bar.At3) || !has(bar, bar.At2, -bar.At3)
	})
}

func (s *Surface) scaled(l Load) space.Vector {
	return space.Vector{l.P * s.scale[0], l.M2 * s.scale[1], l.M3 * s.scale[2]}
}

func (s *Surface) patchAt(meridian, depth int) patch {
	p, corners := patch{meridian: meridian, depth: depth, cosine: 1}, make([]space.Vector, 0, (patchSide+1)*(patchSide+1))
	for _, points := range s.points[meridian : meridian+patchSide+1] {
		for _, point := range points[depth:min(depth+patchSide+1, len(points))] {
			corners = append(corners, point.Unit())
			p.axis = p.axis.Plus(corners[len(corners)-1])
		}
	}
	p.axis = p.axis.Unit()
	for _, corner := range corners {
		p.cosine = min(p.cosine, p.axis.Dot(corner)-1e-9)
	}
	if p.cosine <= 0 {
		p.cosine = -2 // a cone so wide is not convex
	}
	return p
}

// Ratio returns a factored load over the design strength along the ray from the origin through it.
func (s *Surface) Ratio(l Load) float64 {
	if s.symmetric {
		l.M2, l.M3 = math.Abs(l.M2), math.Abs(l.M3)
	}
	ray := s.scaled(l)
	size := ray.Length()
	if size == 0 {
		return 0
	}
	// The triangles about a pole are slivers, so a ray is kept a hair away from the axis.
	if math.Abs(ray[1])+math.Abs(ray[2]) < 1e-5*size {
		ray[1], ray[2] = 1e-5*size, 1e-5*size
	}
	for i := range s.patches {
		if p := &s.patches[i]; p.axis.Dot(ray) >= p.cosine*size {
			if nominal, share, meridian := s.hit(p, ray); nominal > 0 {
				return max(nominal/s.phi(l.P/nominal, share, s.balanced[meridian]), l.P/s.MaxCompression())
			}
		}
	}
	return noCapacity
}

// hit returns the ray's length over that to the patch, and the depth of the neutral axis there; or zero.
func (s *Surface) hit(p *patch, ray space.Vector) (ratio, share float64, meridian int) {
	for i := p.meridian; i < p.meridian+patchSide; i++ {
		near, far := s.points[i], s.points[i+1]
		for j := p.depth; j < min(p.depth+patchSide, len(near)-1); j++ {
			if w, ok := within(ray, near[j], far[j], far[j+1]); ok {
				return w[0] + w[1] + w[2], s.between(j, w[2]/(w[0]+w[1]+w[2])), i
			} else if w, ok := within(ray, near[j], far[j+1], near[j+1]); ok {
				return w[0] + w[1] + w[2], s.between(j, 1-w[0]/(w[0]+w[1]+w[2])), i
			}
		}
	}
	return 0, 0, 0
}

func (s *Surface) between(depth int, t float64) float64 {
	return s.shares[depth] + clamp(t, 0, 1)*(s.shares[depth+1]-s.shares[depth])
}

// within returns the weights that make a ray from three corners, if none is negative.
func within(ray, a, b, c space.Vector) (w [3]float64, ok bool) {
	const slack = -1e-10
	across := b.Cross(c)
	volume := a.Dot(across)
	if math.Abs(volume) < 1e-14 {
		return w, false
	}
	size := slack * (math.Abs(ray[0]) + math.Abs(ray[1]) + math.Abs(ray[2])) * 1e3
	if w[0] = ray.Dot(across) / volume; w[0] < size {
		return w, false
	}
	if w[1] = ray.Dot(c.Cross(a)) / volume; w[1] < size {
		return w, false
	}
	w[2] = ray.Dot(a.Cross(b)) / volume
	return w, w[2] >= size
}
