package shell

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// A mesh is a panel of equal elements, with its supports and loads.
type mesh struct {
	element       Rectangle
	columns, rows int
	fixed         map[int]bool
	loads         []float64
}

func panel(width, height, thickness float64) Rectangle {
	return Rectangle{Width: width, Height: height, Thickness: thickness, E: 25e9, Nu: 0.2, Cracked: 1}
}

func newMesh(whole Rectangle, columns, rows int) *mesh {
	whole.Width /= float64(columns)
	whole.Height /= float64(rows)
	return &mesh{whole, columns, rows, map[int]bool{}, make([]float64, (columns+1)*(rows+1)*perNode)}
}

func newCantilever(whole Rectangle, columns, rows int) *mesh {
	m := newMesh(whole, columns, rows)
	for i := 0; i <= columns; i++ {
		m.fix(i, 0, ux, uy, uz, rx, ry, rz)
	}
	return m
}

func (m *mesh) at(i, j, direction int) int { return (j*(m.columns+1)+i)*perNode + direction }

func (m *mesh) fix(i, j int, directions ...int) {
	for _, direction := range directions {
		m.fixed[m.at(i, j, direction)] = true
	}
}

// share is the part of an edge of n elements that belongs to its node i.
func share(i, n int) float64 {
	if i == 0 || i == n {
		return 0.5 / float64(n)
	}
	return 1 / float64(n)
}

// topFlexibility spreads a unit load over the top edge and returns that edge's mean displacement.
func (m *mesh) topFlexibility(t *testing.T, direction int) float64 {
	t.Helper()
	for i := 0; i <= m.columns; i++ {
		m.loads[m.at(i, m.rows, direction)] = share(i, m.columns)
	}
	return mat.Dot(m.solve(t), mat.NewVecDense(len(m.loads), m.loads))
}

// assemble puts the given number on the diagonal of each fixed unknown.
func (m *mesh) assemble(k *[24][24]float64, diagonal float64) *mat.SymBandDense {
	n := len(m.loads)
	global := mat.NewSymBandDense(n, min(n-1, (m.columns+3)*perNode), nil)
	for j := range m.rows {
		for i := range m.columns {
			nodes := [4]int{m.at(i, j, 0), m.at(i+1, j, 0), m.at(i+1, j+1, 0), m.at(i, j+1, 0)}
			for a := range nodal {
				for b := range nodal {
					row, column := nodes[a/perNode]+a%perNode, nodes[b/perNode]+b%perNode
					if row <= column && !m.fixed[row] && !m.fixed[column] {
						global.SetSymBand(row, column, global.At(row, column)+k[a][b])
					}
				}
			}
		}
	}
	for i := range m.fixed {
		global.SetSymBand(i, i, diagonal)
	}
	return global
}

func (m *mesh) solve(t *testing.T) *mat.VecDense {
	t.Helper()
	var factor mat.BandCholesky
	if !factor.Factorize(m.assemble(m.element.Stiffness(), m.element.E)) {
		t.Fatal("the mesh is unstable")
	}
	for i := range m.fixed {
		m.loads[i] = 0
	}
	var u mat.VecDense
	if err := factor.SolveVecTo(&u, mat.NewVecDense(len(m.loads), m.loads)); err != nil {
		t.Fatal(err)
	}
	return &u
}

// buckling returns the factor on the membrane forces at which the stiffness stops being positive definite.
func (m *mesh) buckling(nx, ny, nxy float64) float64 {
	low, high := 1.0, 1e12
	for high > 1.0001*low {
		middle := math.Sqrt(low * high)
		k := m.element.Stiffness()
		m.element.AddGeometric(k, middle*nx, middle*ny, middle*nxy)
		if new(mat.BandCholesky).Factorize(m.assemble(k, m.element.E)) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// supportEdges holds the plate's edges on hard simple supports, or clamps them.
func (m *mesh) supportEdges(clamped bool) {
	for j := 0; j <= m.rows; j++ {
		for i := 0; i <= m.columns; i++ {
			m.fix(i, j, ux, uy)
			side, end := i == 0 || i == m.columns, j == 0 || j == m.rows
			if side || end && clamped {
				m.fix(i, j, uz, rx)
			}
			if end || side && clamped {
				m.fix(i, j, uz, ry)
			}
		}
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("%s: %.5f of the expected value", what, got/want)
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %g, want %g within %g", what, got, want, tolerance)
	}
}
