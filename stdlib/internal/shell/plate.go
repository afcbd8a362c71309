package shell

// The plate is Katili's discrete Kirchhoff-Mindlin quadrilateral (DKMQ). The
// normal tilts by βx = ry and βy = -rx, which are bilinear but for a parabola on
// each side, in the tilt along it. Each side acts as a Timoshenko beam, which
// fixes the height of that parabola and the side's constant shear strain. The
// shear strains are interpolated between opposite sides, as in MITC4. A thick
// element tends to MITC4, and a thin one bends as a cubic and does not lock.

const shearCorrection = 5.0 / 6

// A side runs toward +x or +y, between two nodes. Its tilt is sign times a nodal rotation.
type side struct {
	from, to int
	rotation int
	sign     float64
}

var (
	sidesAlongX = [2]side{{0, 1, ry, 1}, {3, 2, ry, 1}}
	sidesAlongY = [2]side{{0, 3, rx, -1}, {1, 2, rx, -1}}
)

// meanShear returns the side's mean shear strain, were its tilt linear.
func (s side) meanShear(length float64) (shear strain) {
	shear[s.from*perNode+uz], shear[s.to*perNode+uz] = -1/length, 1/length
	shear[s.from*perNode+s.rotation], shear[s.to*perNode+s.rotation] = s.sign/2, s.sign/2
	return shear
}

func (r Rectangle) addPlate(e *energy, p point) {
	bending := r.planeStress(r.Cracked*r.Thickness*r.Thickness*r.Thickness/12, 1)
	shearStiffness := shearCorrection * r.shearModulus() * r.Thickness

	var curvatureX, curvatureY, twist strain
	for node := range corners {
		_, dx, dy := r.shape(node, p)
		curvatureX[node*perNode+ry], twist[node*perNode+ry] = dx, dy
		curvatureY[node*perNode+rx], twist[node*perNode+rx] = -dy, -dx
	}
	addSides := func(sides [2]side, length, breadth, along, across float64, curvature *strain) {
		phi := 12 * bending.xx / (shearStiffness * length * length)
		bulge := -1.5 / (1 + phi) // the parabola's height, per unit of meanShear
		var shear strain
		for i, s := range sides {
			position := float64(2*i - 1)
			share, mean := (1+position*across)/2, s.meanShear(length)
			curvature.add(bulge*share*-4*along/length, &mean)
			twist.add(bulge*(1-along*along)*position/breadth, &mean)
			shear.add(share*phi/(1+phi), &mean)
		}
		e.add(r.gaussArea()*shearStiffness, &shear, &shear)
	}
	addSides(sidesAlongX, r.Width, r.Height, p.xi, p.eta, &curvatureX)
	addSides(sidesAlongY, r.Height, r.Width, p.eta, p.xi, &curvatureY)
	e.addPlane(bending, r.gaussArea(), &curvatureX, &curvatureY, &twist)
}
