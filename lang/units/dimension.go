// Package units holds dimensions, the units that scripts may write, and the
// systems in which results are displayed. Values are always kept in coherent SI.
package units

import (
	"math"
	"strings"
)

// Gravity is standard gravity, in m/s2.
const Gravity = 9.80665

// A Dimension is a product of real powers of length, mass, time and angle.
// The zero value is the dimension of a pure number.
type Dimension struct {
	length, mass, time, angle int32
}

// Exponents are fixed-point, so that h^k / h^k cancels exactly. The scale
// divides by every whole number up to 16, so that roots are exact too.
const (
	one         = 720720
	slack       = 8 // rounding that a chain of powers may leave in an exponent
	maxExponent = 60
)

func dimension(length, mass, time, angle int32) Dimension {
	return Dimension{length * one, mass * one, time * one, angle * one}
}

// The dimensions that have a name.
var (
	Number              = Dimension{}
	Length              = dimension(1, 0, 0, 0)
	Area                = dimension(2, 0, 0, 0)
	Volume              = dimension(3, 0, 0, 0)
	Inertia             = dimension(4, 0, 0, 0)
	Curvature           = dimension(-1, 0, 0, 0)
	Mass                = dimension(0, 1, 0, 0)
	MassInertia         = dimension(2, 1, 0, 0)
	Density             = dimension(-3, 1, 0, 0)
	Time                = dimension(0, 0, 1, 0)
	Frequency           = dimension(0, 0, -1, 0)
	Velocity            = dimension(1, 0, -1, 0)
	Acceleration        = dimension(1, 0, -2, 0)
	Angle               = dimension(0, 0, 0, 1)
	Force               = dimension(1, 1, -2, 0)
	Moment              = dimension(2, 1, -2, 0)
	LineLoad            = dimension(0, 1, -2, 0)
	Stress              = dimension(-1, 1, -2, 0)
	UnitWeight          = dimension(-2, 1, -2, 0)
	RotationalStiffness = dimension(2, 1, -2, -1)
)

// named lists each dimension's type names, in annotations, and its words, in messages.
var named = []struct {
	dimension Dimension
	types     []string
	words     string
}{
	{Number, []string{"Number"}, "a pure number"},
	{Length, []string{"Length"}, "a length"},
	{Area, []string{"Area"}, "an area"},
	{Volume, []string{"Volume"}, "a volume"},
	{Inertia, []string{"Inertia"}, "a moment of inertia"},
	{Curvature, []string{"Curvature"}, "a curvature"},
	{Mass, []string{"Mass"}, "a mass"},
	{MassInertia, []string{"MassInertia"}, "a mass moment of inertia"},
	{Density, []string{"Density"}, "a density"},
	{Time, []string{"Time"}, "a time"},
	{Frequency, []string{"Frequency"}, "a frequency"},
	{Velocity, []string{"Velocity"}, "a velocity"},
	{Acceleration, []string{"Acceleration"}, "an acceleration"},
	{Angle, []string{"Angle"}, "an angle"},
	{Force, []string{"Force"}, "a force"},
	{Moment, []string{"Moment"}, "a moment"},
	{LineLoad, []string{"LineLoad", "Stiffness"}, "a force per length"},
	{Stress, []string{"Stress", "Pressure"}, "a stress or pressure"},
	{UnitWeight, []string{"UnitWeight"}, "a weight per volume"},
	{RotationalStiffness, []string{"RotationalStiffness"}, "a moment per angle"},
	{Mass.Over(Length), nil, "a mass per length"},
	{Mass.Over(Area), nil, "a mass per area"},
}

// TypeNames maps the names that annotations use, such as "Length", to dimensions.
func TypeNames() map[string]Dimension {
	types := map[string]Dimension{}
	for _, n := range named {
		for _, name := range n.types {
			types[name] = n.dimension
		}
	}
	return types
}

// Times returns the dimension of a product.
func (d Dimension) Times(e Dimension) Dimension {
	return Dimension{d.length + e.length, d.mass + e.mass, d.time + e.time, d.angle + e.angle}
}

// Over returns the dimension of a quotient.
func (d Dimension) Over(e Dimension) Dimension {
	return Dimension{d.length - e.length, d.mass - e.mass, d.time - e.time, d.angle - e.angle}
}

// Pow returns the dimension of a power. The result may not be Valid.
func (d Dimension) Pow(k float64) Dimension {
	raise := func(e int32) int32 {
		return snap(int32(math.Round(max(-2*maxExponent*one, min(2*maxExponent*one, float64(e)*k)))))
	}
	return Dimension{raise(d.length), raise(d.mass), raise(d.time), raise(d.angle)}
}

// Valid reports whether every exponent is small enough to take part in another operation.
func (d Dimension) Valid() bool { return d.largest() <= maxExponent*one }

// Is reports whether two dimensions are the same, but for round-off in their exponents.
func (d Dimension) Is(e Dimension) bool { return d == e || d.Over(e).largest() <= slack }

func (d Dimension) largest() int32 {
	return max(d.length, -d.length, d.mass, -d.mass, d.time, -d.time, d.angle, -d.angle)
}

func snap(e int32) int32 {
	whole := int32(math.Round(float64(e)/one)) * one
	if max(e-whole, whole-e) <= slack {
		return whole
	}
	return e
}

// Named reports whether engineers have a name for the dimension.
func (d Dimension) Named() bool { return !strings.HasPrefix(d.String(), unnamed) }

const unnamed = "a quantity in "

// String names the dimension for a message, as in "a length".
func (d Dimension) String() string {
	for _, n := range named {
		if d.Is(n.dimension) {
			return n.words
		}
	}
	return unnamed + Coherent(d).Name
}
