package shell

// The membrane is the bilinear rectangle with Wilson's four incompatible modes,
// 1 - ξ² and 1 - η² in each of ux and uy, which make pure bending exact at any
// aspect ratio. The drilling rotation is a bilinear field of its own, tied to the
// rotation of the material, (∂uy/∂x - ∂ux/∂y)/2, by the penalty of Hughes and
// Brezzi with the shear modulus as its stiffness. The incompatible modes count in
// that rotation, so the tie costs nothing in pure bending, and uniform stress
// needs no nodal moments.
//
// The bending moment is constant along an element. So n elements along a span miss
// 1/(4n²) of a cantilever's flexural deflection, and 1/n² in double curvature.

// The internal modes, by the displacement and the coordinate along which it bulges.
const (
	uxAlongX = nodal + iota
	uxAlongY
	uyAlongX
	uyAlongY
)

// membraneStrains also returns the slip between the drilling rotation and that of the material.
func (r Rectangle) membraneStrains(p point) (x, y, xy, slip strain) {
	addUx := func(i int, dx, dy float64) { x[i], xy[i], slip[i] = dx, dy, dy/2 }
	addUy := func(i int, dx, dy float64) { y[i], xy[i], slip[i] = dy, dx, -dx/2 }
	for node := range corners {
		n, dx, dy := r.shape(node, p)
		addUx(node*perNode+ux, dx, dy)
		addUy(node*perNode+uy, dx, dy)
		slip[node*perNode+rz] = n
	}
	dx, dy := -4*p.xi/r.Width, -4*p.eta/r.Height
	addUx(uxAlongX, dx, 0)
	addUx(uxAlongY, 0, dy)
	addUy(uyAlongX, dx, 0)
	addUy(uyAlongY, 0, dy)
	return x, y, xy, slip
}

func (r Rectangle) membraneLaw() planeLaw { return r.planeStress(r.Thickness, r.Cracked) }

func (r Rectangle) addMembrane(e *energy, p point) {
	x, y, xy, slip := r.membraneStrains(p)
	law := r.membraneLaw()
	e.addPlane(law, r.gaussArea(), &x, &y, &xy)
	e.add(r.gaussArea()*law.shear, &slip, &slip)
}

// Membrane returns the mean forces per length under nodal displacements u, tension positive.
func (r Rectangle) Membrane(u *[24]float64) (nx, ny, nxy float64) {
	// The strains are linear, so their means are at the center, where the internal modes add nothing.
	x, y, xy, _ := r.membraneStrains(point{})
	var stretchX, stretchY, shear float64
	for i, d := range u {
		stretchX += x[i] * d
		stretchY += y[i] * d
		shear += xy[i] * d
	}
	law := r.membraneLaw()
	return law.xx*stretchX + law.coupling*stretchY, law.coupling*stretchX + law.yy*stretchY, law.shear * shear
}
