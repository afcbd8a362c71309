package concrete

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Contact is the pressure under a rigid rectangular footing on soil that takes no tension.
type Contact struct {
	Size  Point
	plane space.Vector // the pressure at the center, and its slopes along X and Y
}

// NewContact finds the pressure under a downward force that acts at an offset from the center.
// It reports false when the footing overturns or lifts off.
func NewContact(size Point, force float64, offset Point) (Contact, bool) {
	const edge = 0.4995 // past this the pressure is hundreds of times the mean
	c := Contact{size, space.Vector{force / (size[0] * size[1])}}
	if force <= 0 || math.Abs(offset[0]) > edge*size[0] || math.Abs(offset[1]) > edge*size[1] {
		return c, false
	}
	// Solving as if the last contact area stayed in contact is Newton's method on a convex energy.
	load, last := space.Vector{force, force * offset[0], force * offset[1]}, 0.0
	for range 200 {
		touching := c.touching(c.base())
		area, _ := touching.firstMoments()
		if math.Abs(area-last) <= 1e-9*area {
			return c, true
		}
		k := touching.products()
		a, b, d := space.Vector(k[0]), space.Vector(k[1]), space.Vector(k[2])
		c.plane, last = space.Vector{load.Dot(b.Cross(d)), load.Dot(d.Cross(a)), load.Dot(a.Cross(b))}.Times(1/a.Dot(b.Cross(d))), area
	}
	return c, false
}

func centered(size Point) Polygon {
	return rectangle(Point{-size[0] / 2, -size[1] / 2}, Point{size[0] / 2, size[1] / 2})
}

func (c *Contact) base() Polygon { return centered(c.Size) }

func (c *Contact) touching(region Polygon) Polygon {
	return region.beyond(Point{c.plane[1], c.plane[2]}, -c.plane[0], nil)
}

// Peak returns the largest pressure.
func (c *Contact) Peak() float64 {
	return c.plane[0] + (math.Abs(c.plane[1])*c.Size[0]+math.Abs(c.plane[2])*c.Size[1])/2
}

// Share returns the part of the base that bears on the soil.
func (c *Contact) Share() float64 {
	area, _ := c.touching(c.base()).firstMoments()
	return area / (c.Size[0] * c.Size[1])
}

// over returns the force of the pressure on a region, and its moments about the center.
func (c *Contact) over(region Polygon) space.Vector {
	k := c.touching(region).products()
	return space.Vector{c.plane.Dot(k[0]), c.plane.Dot(k[1]), c.plane.Dot(k[2])}
}

// Inside returns the force on a centered rectangle.
func (c *Contact) Inside(size Point) float64 {
	return c.over(centered(Point{min(size[0], c.Size[0]), min(size[1], c.Size[1])}))[0]
}

// Beyond returns the shear and the moment on a cut at a distance from the center along an axis,
// from the pressure on the more loaded side.
func (c *Contact) Beyond(axis int, distance float64) (shear, moment float64) {
	var toward Point
	toward[axis] = math.Copysign(1, c.plane[1+axis])
	sums := c.over(c.base().beyond(toward, distance, nil))
	return sums[0], toward[axis]*sums[1+axis] - distance*sums[0]
}
