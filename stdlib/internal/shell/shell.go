// Package shell is the flat rectangular element of which walls are meshed: a
// membrane with drilling rotations and a shear-deformable plate.
//
// Local x runs along the wall, y is up, and z = x × y. The nodes are at (0, 0),
// (W, 0), (W, H) and (0, H), each with the right-handed unknowns ux uy uz rx ry rz.
package shell

import "math"

// A Rectangle is an element, in coherent units. Its sizes, E and Cracked must be
// positive, and Nu between -1 and 1.
type Rectangle struct {
	Width, Height, Thickness, E, Nu float64
	// Cracked scales the vertical membrane stiffness and the plate's bending and
	// twisting stiffness. It is 1 for the gross section.
	Cracked float64
}

// The unknowns of a node.
const (
	ux = iota
	uy
	uz
	rx
	ry
	rz
	perNode
)

const (
	nodal    = 4 * perNode
	unknowns = nodal + 4 // with the membrane's internal modes
)

// A strain is a linear form in the element's unknowns.
type strain [unknowns]float64

// energy is the matrix of a quadratic form in the element's unknowns.
type energy [unknowns][unknowns]float64

// A point has natural coordinates, from -1 to 1 across the element.
type point struct{ xi, eta float64 }

const gauss = 0.57735026918962576451 // 1/√3

var (
	corners     = [4]point{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}
	gaussPoints = [4]point{{-gauss, -gauss}, {gauss, -gauss}, {gauss, gauss}, {-gauss, gauss}}
)

// Stiffness returns the elastic stiffness matrix, which is symmetric and has
// exactly the six rigid-body motions as its null space.
func (r Rectangle) Stiffness() *[24][24]float64 {
	var e energy
	for _, p := range gaussPoints {
		r.addMembrane(&e, p)
		r.addPlate(&e, p)
	}
	e.condense()
	var k [nodal][nodal]float64
	for i := range nodal {
		for j := range i + 1 {
			k[i][j], k[j][i] = e[i][j], e[i][j]
		}
	}
	return &k
}

// AddGeometric adds the P-Delta stiffness of uniform membrane forces per length,
// tension positive. It acts on the three translations, taken as bilinear.
func (r Rectangle) AddGeometric(k *[24][24]float64, nx, ny, nxy float64) {
	for _, p := range gaussPoints {
		for a := range corners {
			_, ax, ay := r.shape(a, p)
			for b := range corners {
				_, bx, by := r.shape(b, p)
				g := r.gaussArea() * (nx*(ax*bx) + ny*(ay*by) + nxy*(ax*by+ay*bx))
				for direction := ux; direction <= uz; direction++ {
					k[a*perNode+direction][b*perNode+direction] += g
				}
			}
		}
	}
}

// shape returns a node's bilinear shape function and its slopes along x and y.
func (r Rectangle) shape(node int, p point) (n, dx, dy float64) {
	c := corners[node]
	alongX, alongY := (1+c.xi*p.xi)/2, (1+c.eta*p.eta)/2
	return alongX * alongY, c.xi * alongY / r.Width, c.eta * alongX / r.Height
}

func (r Rectangle) gaussArea() float64 { return r.Width * r.Height / 4 }

func (r Rectangle) shearModulus() float64 { return r.E / (2 * (1 + r.Nu)) }

// A planeLaw turns two normal strains and a shear strain into their forces.
type planeLaw struct{ xx, yy, coupling, shear float64 }

// planeStress returns the material's law times a size, with the modulus along y
// scaled by vertical. The root in the coupling keeps the law positive definite,
// and the moduli under uniaxial stress exactly E and vertical·E.
func (r Rectangle) planeStress(size, vertical float64) planeLaw {
	normal := size * r.E / (1 - r.Nu*r.Nu)
	return planeLaw{normal, normal * vertical, normal * r.Nu * math.Sqrt(vertical), size * r.shearModulus()}
}

func (e *energy) addPlane(law planeLaw, area float64, x, y, xy *strain) {
	e.add(area*law.xx, x, x)
	e.add(area*law.yy, y, y)
	e.add(area*law.coupling, x, y)
	e.add(area*law.coupling, y, x)
	e.add(area*law.shear, xy, xy)
}

func (e *energy) add(stiffness float64, a, b *strain) {
	for i, ai := range a {
		if ai != 0 {
			(*strain)(&e[i]).add(stiffness*ai, b)
		}
	}
}

func (s *strain) add(factor float64, other *strain) {
	for i, x := range other {
		s[i] += factor * x
	}
}

// condense eliminates the internal modes, which carry no load.
func (e *energy) condense() {
	for mode := unknowns - 1; mode >= nodal; mode-- {
		pivot := strain(e[mode])
		e.add(-1/pivot[mode], &pivot, &pivot)
	}
}
