package shell

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func randomElements() []Rectangle {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	elements := make([]Rectangle, 100)
	for i := range elements {
		elements[i] = Rectangle{between(0.1, 2), between(0.1, 2), between(0.05, 0.6), between(1e9, 2e11), 0.45 * random.Float64(), between(0.05, 1)}
	}
	return elements
}

// sample returns the nodal values of a field of the six unknowns.
func sample(r Rectangle, field func(x, y float64) [6]float64) *[24]float64 {
	var u [24]float64
	for node, c := range corners {
		values := field(c.xi*r.Width/2, c.eta*r.Height/2)
		copy(u[node*perNode:], values[:])
	}
	return &u
}

func checkForces(t *testing.T, r Rectangle, u, want *[24]float64) {
	t.Helper()
	for i, row := range r.Stiffness() {
		force, size := 0.0, 0.0
		for j, k := range row {
			force += k * u[j]
			size += math.Abs(k)
		}
		if !(math.Abs(force-want[i]) <= 1e-11*size) {
			t.Fatalf("%+v: force %d = %g, want %g", r, i, force, want[i])
		}
	}
}

func TestOnlyRigidMotionsAreFree(t *testing.T) {
	for _, r := range randomElements() {
		rigid := sample(r, func(x, y float64) [6]float64 { return [6]float64{1 - 6*y, 2 + 6*x, 3 + 4*y - 5*x, 4, 5, 6} })
		checkForces(t, r, rigid, new([24]float64))
		k, scaled := r.Stiffness(), mat.NewSymDense(nodal, nil)
		for i := range nodal {
			for j := range nodal {
				if k[i][j] != k[j][i] {
					t.Fatalf("%+v: not symmetric at %d, %d", r, i, j)
				}
				scaled.SetSym(i, j, k[i][j]/math.Sqrt(k[i][i]*k[j][j]))
			}
		}
		var eigen mat.EigenSym
		eigen.Factorize(scaled, false)
		if values := eigen.Values(nil); values[0] < -1e-12 || values[5] > 1e-12 || values[6] < 1e-6 {
			t.Fatalf("%+v: the lowest eigenvalues are %g", r, values[:8])
		}
	}
}

// Uniform forces and moments must give the nodal loads of their edge tractions, which cancel between any neighbors.
func TestPatch(t *testing.T) {
	for _, r := range randomElements() {
		const stretchX, stretchY, shear, bendX, bendY = 1, -2, 3, 0.4, -0.7
		u := sample(r, func(x, y float64) [6]float64 {
			return [6]float64{stretchX*x + shear*y, stretchY * y, -(bendX*x*x + bendY*y*y) / 2, -bendY * y, bendX * x, -shear / 2.0}
		})
		nx, ny, nxy := r.Membrane(u)
		et, coupling := r.E*r.Thickness, r.Nu/math.Sqrt(r.Cracked)
		misfit := math.Abs((nx-coupling*ny)/et-stretchX) + math.Abs((ny/r.Cracked-coupling*nx)/et-stretchY) + math.Abs(nxy*2*(1+r.Nu)/et-shear)
		if !(misfit < 1e-10) {
			t.Fatalf("%+v: the forces %g, %g, %g do not give back the strains", r, nx, ny, nxy)
		}
		d := r.Cracked * plateRigidity(r)
		mx, my := d*(bendX+r.Nu*bendY), d*(bendY+r.Nu*bendX)
		checkForces(t, r, u, sample(r, func(x, y float64) [6]float64 {
			side, end := math.Copysign(r.Height/2, x), math.Copysign(r.Width/2, y)
			return [6]float64{nx*side + nxy*end, ny*end + nxy*side, 0, -my * end, mx * side, 0}
		}))
	}
}

// Four unequal elements in uniform strain, curvature and twist must leave their common node in equilibrium.
func TestPatchOfUnequalElements(t *testing.T) {
	for _, seed := range randomElements() {
		var sum, size [perNode]float64
		for node, c := range corners {
			r := seed
			r.Width, r.Height = seed.Width*(2+c.xi), seed.Height*(1.5-c.eta)
			u := sample(r, func(x, y float64) [6]float64 {
				x, y = x-c.xi*r.Width/2, y-c.eta*r.Height/2
				return [6]float64{x + 3*y, x - 2*y, x*x + 5*x*y - y*y, 5*x - 2*y, -2*x - 5*y, -1}
			})
			k := r.Stiffness()
			for direction := range perNode {
				for j, stiffness := range k[node*perNode+direction] {
					sum[direction] += stiffness * u[j]
					size[direction] += math.Abs(stiffness * u[j])
				}
			}
		}
		for direction := range perNode {
			if !(math.Abs(sum[direction]) <= 1e-11*size[direction]) {
				t.Fatalf("%+v: the node is out of balance by %g", seed, sum)
			}
		}
	}
}

func TestPureBendingInPlaneIsExact(t *testing.T) {
	for _, r := range randomElements() {
		poisson := r.Nu * math.Sqrt(r.Cracked)
		pier := sample(r, func(x, y float64) [6]float64 { return [6]float64{ux: -(y*y + poisson*x*x) / 2, uy: x * y, rz: y} })
		couple := r.Cracked * r.E * r.Thickness * r.Width * r.Width / 12
		checkForces(t, r, pier, sample(r, func(x, y float64) [6]float64 { return [6]float64{uy: math.Copysign(couple, x*y)} }))

		poisson = r.Nu / math.Sqrt(r.Cracked)
		spandrel := sample(r, func(x, y float64) [6]float64 { return [6]float64{ux: x * y, uy: -(x*x + poisson*y*y) / 2, rz: -x} })
		couple = r.E * r.Thickness * r.Height * r.Height / 12
		checkForces(t, r, spandrel, sample(r, func(x, y float64) [6]float64 { return [6]float64{ux: math.Copysign(couple, x*y)} }))
	}
}

func cube(x float64) float64 { return x * x * x }

func plateRigidity(r Rectangle) float64 {
	return r.E * cube(r.Thickness) / (12 * (1 - r.Nu*r.Nu))
}

// timoshenko returns the tip deflection of a cantilever under a unit load, bent across the given depth.
func timoshenko(r Rectangle, depth float64) float64 {
	area := r.Width * r.Thickness
	return 4*cube(r.Height)/(r.Cracked*r.E*area*depth*depth) + 1.2*r.Height*2*(1+r.Nu)/(r.E*area)
}

func TestCantileverWalls(t *testing.T) {
	for _, c := range []struct {
		width, height, cracked float64
		columns, rows          int
		tolerance              float64
	}{
		{4, 12, 1, 4, 12, 0.02}, {4, 12, 1, 16, 48, 0.005}, {6, 6, 1, 6, 6, 0.04}, {6, 3, 1, 6, 3, 0.08},
		{1, 9, 1, 1, 9, 0.01}, {2, 9, 1, 2, 9, 0.02}, {0.3, 3, 1, 1, 3, 0.035}, {0.1, 6, 1, 1, 6, 0.01},
		{5, 20, 1, 1, 40, 0.025}, {1, 20, 0.35, 1, 20, 0.005}, {4, 12, 0.5, 4, 12, 0.02},
	} {
		wall := panel(c.width, c.height, 0.2)
		wall.Cracked = c.cracked
		near(t, fmt.Sprintf("%+v", c), newCantilever(wall, c.columns, c.rows).topFlexibility(t, ux), timoshenko(wall, wall.Width), c.tolerance)
	}
}

func TestDrillingMomentBendsAPier(t *testing.T) {
	pier := panel(0.5, 10, 0.2)
	m := newCantilever(pier, 1, 10)
	m.topFlexibility(t, rz)
	curvature := 12 / (pier.E * pier.Thickness * cube(pier.Width))
	u := m.solve(t)
	near(t, "sway", u.AtVec(m.at(0, 10, ux)), -curvature*10*10/2, 0.005)
	near(t, "rotation", u.AtVec(m.at(0, 5, rz)), curvature*5, 0.005)
}

func TestOneElementIsATimoshenkoBeamOutOfPlane(t *testing.T) {
	for _, thickness := range []float64{0.01, 0.2, 2} {
		strip := panel(1, 3, thickness)
		strip.Nu, strip.Cracked = 0, 0.6
		near(t, "deflection", newCantilever(strip, 1, 1).topFlexibility(t, uz), timoshenko(strip, thickness), 1e-8)
	}
}

// navier returns the central deflection of a simply supported Mindlin plate under unit pressure.
func navier(r Rectangle) float64 {
	w := 0.0
	for m := 1.0; m < 200; m += 2 {
		for n := 1.0; n < 200; n += 2 {
			wave := math.Pi * math.Pi * (m*m/(r.Width*r.Width) + n*n/(r.Height*r.Height))
			load := 16 / (math.Pi * math.Pi * m * n) * math.Sin(m*math.Pi/2) * math.Sin(n*math.Pi/2)
			w += load * (1/(plateRigidity(r)*wave*wave) + 2.4*(1+r.Nu)/(r.E*r.Thickness*wave))
		}
	}
	return w
}

func TestPlatesUnderPressure(t *testing.T) {
	center := func(plate Rectangle, n int, clamped bool) float64 {
		m := newMesh(plate, n, n)
		m.supportEdges(clamped)
		for i := uz; i < len(m.loads); i += perNode {
			m.loads[i] = m.element.Width * m.element.Height
		}
		return m.solve(t).AtVec(m.at(n/2, n/2, uz))
	}
	for _, plate := range []Rectangle{panel(4, 4, 0.01), panel(4, 4, 0.8), panel(3, 6, 0.2), panel(2, 20, 0.2)} {
		near(t, "coarse", center(plate, 8, false), navier(plate), 0.02)
		near(t, "fine", center(plate, 16, false), navier(plate), 0.005)
	}
	// Timoshenko and Woinowsky-Krieger give 0.00126 q·a⁴/D for the clamped square.
	thin := panel(1, 1, 0.002)
	near(t, "clamped", center(thin, 20, true), 0.00126/plateRigidity(thin), 0.015)
}

// A thick strip needs elements smaller than its thickness to show the softer layer along its edges.
func TestTwistedStrip(t *testing.T) {
	for _, c := range []struct {
		thickness     float64
		columns, rows int
	}{{0.005, 1, 8}, {0.2, 20, 80}} {
		strip := panel(1, 4, c.thickness)
		m := newCantilever(strip, c.columns, c.rows)
		m.loads[m.at(0, c.rows, uz)], m.loads[m.at(c.columns, c.rows, uz)] = 1, -1
		u := m.solve(t)
		turn := func(row int) float64 { return u.AtVec(m.at(0, row, uz)) - u.AtVec(m.at(c.columns, row, uz)) }
		saintVenant := cube(c.thickness) / 3 * (1 - 0.63*c.thickness) * strip.E / (2 * (1 + strip.Nu))
		near(t, "twist", turn(c.rows*3/4)-turn(c.rows/2), 1/saintVenant, 0.015)
	}
}

func TestEulerBuckling(t *testing.T) {
	for _, c := range []struct{ width, thickness float64 }{{1, 0.1}, {0.2, 0.5}} {
		column := panel(c.width, 12, c.thickness)
		column.Nu, column.Cracked = 0, 0.7
		depth := min(c.width, c.thickness)
		euler := math.Pi * math.Pi * column.Cracked * column.E * c.thickness * depth * depth / 12 / (4 * 12 * 12)
		near(t, fmt.Sprintf("%+v", c), newCantilever(column, 1, 12).buckling(0, -1, 0), euler, 0.005)
	}
}

// The coefficients 4 and 9.34 of the simply supported square are Timoshenko and Gere's.
func TestPlateBuckling(t *testing.T) {
	plate := panel(1, 1, 0.005)
	m := newMesh(plate, 16, 16)
	m.supportEdges(false)
	unit := math.Pi * math.Pi * plateRigidity(plate)
	near(t, "compression", m.buckling(-1, 0, 0), 4*unit, 0.01)
	near(t, "shear", m.buckling(0, 0, 1), 9.34*unit, 0.03)
}

func TestGeometricEnergyOfUniformSlopes(t *testing.T) {
	r := panel(0.7, 1.3, 0.2)
	var k [24][24]float64
	r.AddGeometric(&k, 2, -3, 5)
	u := sample(r, func(x, y float64) [6]float64 { return [6]float64{ux: y, uy: x, uz: x + 2*y, rx: 9} })
	work := 0.0
	for i := range u {
		for j := range u {
			work += u[i] * k[i][j] * u[j]
		}
	}
	near(t, "work", work, 0.7*1.3*(-3+2+(2-3*4+2*5*2)), 1e-12)
}

func BenchmarkStiffness(b *testing.B) {
	for b.Loop() {
		panel(1, 0.9, 0.2).Stiffness()
	}
}
