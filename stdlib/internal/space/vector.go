// Package space has points and directions in three dimensions, with Z up.
package space

import "math"

// A Vector is a point or a direction.
type Vector [3]float64

// The global axes.
var (
	X = Vector{1, 0, 0}
	Y = Vector{0, 1, 0}
	Z = Vector{0, 0, 1}
)

// Plus returns v + w.
func (v Vector) Plus(w Vector) Vector { return Vector{v[0] + w[0], v[1] + w[1], v[2] + w[2]} }

// Minus returns v − w.
func (v Vector) Minus(w Vector) Vector { return Vector{v[0] - w[0], v[1] - w[1], v[2] - w[2]} }

// Times returns k·v.
func (v Vector) Times(k float64) Vector { return Vector{k * v[0], k * v[1], k * v[2]} }

// Dot returns v · w.
func (v Vector) Dot(w Vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// Cross returns v × w.
func (v Vector) Cross(w Vector) Vector {
	return Vector{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// Length returns |v|.
func (v Vector) Length() float64 { return math.Sqrt(v.Dot(v)) }

// Unit returns v / |v|.
func (v Vector) Unit() Vector {
	n := v.Length()
	return Vector{v[0] / n, v[1] / n, v[2] / n}
}

// AtHeight returns the point above or below v at elevation z.
func (v Vector) AtHeight(z float64) Vector { return Vector{v[0], v[1], z} }

// Axes are three perpendicular unit vectors, right-handed.
type Axes [3]Vector

// Local returns the components of a global vector along the axes.
// It is written out, since Go copies arrays through memory.
func (a *Axes) Local(v Vector) Vector {
	x, y, z := v[0], v[1], v[2]
	return Vector{a[0][0]*x + a[0][1]*y + a[0][2]*z, a[1][0]*x + a[1][1]*y + a[1][2]*z, a[2][0]*x + a[2][1]*y + a[2][2]*z}
}

// Global is the inverse of Local.
func (a *Axes) Global(v Vector) Vector {
	x, y, z := v[0], v[1], v[2]
	return Vector{a[0][0]*x + a[1][0]*y + a[2][0]*z, a[0][1]*x + a[1][1]*y + a[2][1]*z, a[0][2]*x + a[1][2]*y + a[2][2]*z}
}

// verticalSine is how far a member may lean and still count as vertical, as in SAP2000.
const verticalSine = 1e-3

// MemberAxes returns the axes of a member that runs along direction. Axis 2 points
// up, or along +X in a vertical member, and angle then turns axes 2 and 3 about axis 1.
func MemberAxes(direction Vector, angle float64) Axes {
	one, up := direction.Unit(), Z
	if math.Hypot(one[0], one[1]) < verticalSine {
		up = X
	}
	three := one.Cross(up).Unit()
	two := three.Cross(one)
	sin, cos := math.Sincos(angle)
	return Axes{one, two.Times(cos).Plus(three.Times(sin)), three.Times(cos).Minus(two.Times(sin))}
}
