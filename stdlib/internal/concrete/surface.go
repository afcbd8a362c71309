package concrete

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Surface is a body's nominal strength in P, M2 and M3, as triangles between exact points: a meridian
// for each angle of the neutral axis, and a point on it for each depth. The triangles lie inside a
// convex surface, so a ratio errs on the safe side, by up to about 1 %.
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
	cells     []cone // by meridian and depth
}

type patch struct {
	cone
	meridian, depth int // its first corner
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
		k := s.meridian(float64(i))
		meridian := make([]space.Vector, len(s.shares))
		for j, share := range s.shares {
			meridian[j] = s.scaled(k.at(share * k.farthest))
		}
		s.points, s.balanced = append(s.points, meridian), append(s.balanced, k.at(b.balancedShare()*k.farthest).P)
	}
	s.cover()
	return s
}

// Bytes returns roughly what the surface holds.
func (s *Surface) Bytes() int { return 64 * len(s.points) * len(s.shares) }

// meridian spaces the angles evenly as in a square, so that they do not crowd about one axis of a long section.
func (s *Surface) meridian(place float64) bending {
	sin, cos := math.Sincos(math.Pi / 2 * place / meridiansInQuadrant)
	along, across := cos*s.scale[2], sin*s.scale[1]
	size := math.Hypot(along, across)
	return s.bent(Point{along / size, across / size})
}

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

// A cone holds some directions from the origin.
type cone struct {
	axis   space.Vector
	cosine float64
}

func coneAround(directions []space.Vector) cone {
	c := cone{cosine: 1}
	for _, d := range directions {
		c.axis = c.axis.Plus(d)
	}
	c.axis = c.axis.Times(1 / c.axis.Length())
	for _, d := range directions {
		c.cosine = min(c.cosine, c.axis.Dot(d)-1e-9)
	}
	if !(c.cosine > 0) {
		return cone{cosine: -1} // one so wide is not convex, so it stands for all directions
	}
	return c
}

func (c *cone) holds(unit *space.Vector) bool {
	return c.axis[0]*unit[0]+c.axis[1]*unit[1]+c.axis[2]*unit[2] >= c.cosine
}

// cover cuts the mesh into patches, and puts a cone around each of them and each of their cells.
func (s *Surface) cover() {
	depths := len(s.shares)
	units := make([]space.Vector, 0, len(s.points)*depths)
	for _, meridian := range s.points {
		for _, point := range meridian {
			units = append(units, point.Times(1/point.Length()))
		}
	}
	var room [(patchSide + 1) * (patchSide + 1)]space.Vector
	around := func(meridian, depth, side int) cone {
		corners := room[:0]
		for i := meridian; i <= meridian+side; i++ {
			corners = append(corners, units[i*depths+depth:i*depths+min(depth+side+1, depths)]...)
		}
		return coneAround(corners)
	}
	s.cells = make([]cone, 0, len(units))
	for i := range len(s.points) - 1 {
		for j := range depths - 1 {
			if s.cells = append(s.cells, around(i, j, 1)); i%patchSide == 0 && j%patchSide == 0 {
				s.patches = append(s.patches, patch{around(i, j, patchSide), i, j})
			}
		}
	}
}

// Ratio returns a factored load over the design strength along the ray from the origin through it.
func (s *Surface) Ratio(l Load) float64 { return s.ratio(l, false) }

// CloseRatio is Ratio on a mesh five times as fine about the ray, which takes a hundred times as long.
func (s *Surface) CloseRatio(l Load) float64 { return s.ratio(l, true) }

// A crossing is where a ray meets a mesh: the inverse of the distance there, the neutral axis's depth, and the cell.
type crossing struct {
	inverse, share  float64
	meridian, depth int
}

func (s *Surface) ratio(l Load, closely bool) float64 {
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
	unit := ray.Times(1 / ray.Length())
	for i := range s.patches {
		if !s.patches[i].holds(&unit) {
			continue
		}
		if at, ok := s.hit(&s.patches[i], &unit); ok {
			if closely {
				at = s.refine(at, &unit)
			}
			nominal := at.inverse * size
			return max(nominal/s.phi(l.P/nominal, at.share, s.balanced[at.meridian]), l.P/s.MaxCompression())
		}
	}
	return noCapacity
}

func (s *Surface) hit(p *patch, ray *space.Vector) (at crossing, ok bool) {
	for i := p.meridian; i < p.meridian+patchSide; i++ {
		for j := p.depth; j < min(p.depth+patchSide, len(s.shares)-1); j++ {
			if !s.cells[i*(len(s.shares)-1)+j].holds(ray) {
				continue
			}
			if at, ok = throughCell(ray, s.points[i][j:], s.points[i+1][j:], s.shares[j:]); ok {
				at.meridian, at.depth = i, j
				return at, true
			}
		}
	}
	return at, false
}

// refine looks for the ray again in a finer mesh over a cell and its neighbors.
func (s *Surface) refine(coarse crossing, ray *space.Vector) crossing {
	const parts = 5
	var shares []float64
	for j := max(0, coarse.depth-1); j < min(coarse.depth+2, len(s.shares)-2); j++ {
		for k := range parts {
			shares = append(shares, s.shares[j]+(s.shares[j+1]-s.shares[j])*float64(k)/parts)
		}
	}
	near, far := make([]space.Vector, len(shares)), make([]space.Vector, len(shares))
	for i := -parts; i <= 2*parts; i++ {
		k := s.meridian(float64(coarse.meridian) + float64(i)/parts)
		for j, share := range shares {
			far[j] = s.scaled(k.at(share * k.farthest))
		}
		for j := 0; i > -parts && j < len(shares)-1; j++ {
			if at, ok := throughCell(ray, near[j:], far[j:], shares[j:]); ok {
				at.meridian = coarse.meridian
				return at
			}
		}
		near, far = far, near
	}
	return coarse
}

// throughCell tries the two triangles between the first two points of two meridians.
func throughCell(ray *space.Vector, near, far []space.Vector, shares []float64) (at crossing, ok bool) {
	w, ok := within(ray, &near[0], &far[0], &far[1])
	deeper := w[2]
	if !ok {
		if w, ok = within(ray, &near[0], &far[1], &near[1]); !ok {
			return at, false
		}
		deeper = w[1] + w[2]
	}
	at.inverse = w[0] + w[1] + w[2]
	at.share = shares[0] + clamp(deeper/at.inverse, 0, 1)*(shares[1]-shares[0])
	return at, true
}

// triple is the triple product. It takes pointers because this is the innermost loop of a column's design.
func triple(a, b, c *space.Vector) float64 {
	return a[0]*(b[1]*c[2]-b[2]*c[1]) + a[1]*(b[2]*c[0]-b[0]*c[2]) + a[2]*(b[0]*c[1]-b[1]*c[0])
}

// within returns the weights that make a unit ray from three corners, if none is negative.
func within(ray, a, b, c *space.Vector) (w [3]float64, ok bool) {
	const slack = -1e-7
	whole := triple(a, b, c)
	if math.Abs(whole) < 1e-14 {
		return w, false
	}
	w = [3]float64{triple(ray, b, c) / whole, triple(a, ray, c) / whole, triple(a, b, ray) / whole}
	return w, w[0] >= slack && w[1] >= slack && w[2] >= slack
}
