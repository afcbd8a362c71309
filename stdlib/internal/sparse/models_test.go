package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func (g *Graph) couple(groups ...int) {
	if g.CliqueStart == nil {
		g.CliqueStart = []int32{0}
	}
	for _, group := range groups {
		g.CliqueGroups = append(g.CliqueGroups, int32(group))
	}
	g.CliqueStart = append(g.CliqueStart, int32(len(g.CliqueGroups)))
}

// lattice is a box of joints with bars along its axes, and with a diaphragm on each floor if asked.
func lattice(side, stories, size int, diaphragms bool) *Graph {
	floor, g := side*side, &Graph{}
	joints := floor * stories
	for v := range joints {
		x, y, z := v%side, v/side%side, v/floor
		g.Sizes = append(g.Sizes, size)
		g.Points = append(g.Points, [3]float64{6 * float64(x), 7 * float64(y), 3.2 * float64(z)})
		for axis, step := range []int{1, side, floor} {
			switch {
			case []int{x, y, z}[axis] == 0:
			case diaphragms:
				g.couple(v, joints+z, v-step, joints+(v-step)/floor)
			default:
				g.couple(v, v-step)
			}
		}
	}
	if diaphragms {
		g.Last = stories
		g.Sizes = append(g.Sizes, slices.Repeat([]int{3}, stories)...)
		g.Points = append(g.Points, make([][3]float64, stories)...)
	}
	return g
}

// shell is a square mesh of four-joint elements.
func shell(side int) *Graph {
	g := &Graph{}
	for v := range side * side {
		g.Sizes = append(g.Sizes, 6)
		g.Points = append(g.Points, [3]float64{float64(v % side), 0, float64(v / side)})
		if v%side > 0 && v >= side {
			g.couple(v, v-1, v-side, v-side-1)
		}
	}
	return g
}

// tangle has empty, wide and lone groups, coincident points and repeats inside cliques.
func tangle(random *rand.Rand, count int) *Graph {
	g := &Graph{Last: random.IntN(count/4 + 1)}
	for range count {
		g.Sizes = append(g.Sizes, random.IntN(7))
		g.Points = append(g.Points, [3]float64{float64(random.IntN(4)), random.Float64(), 0})
	}
	if count > 0 && random.IntN(6) == 0 {
		g.Sizes[random.IntN(count)] = 190 + random.IntN(20)
	}
	if random.IntN(2) == 0 {
		g.Points = nil
	}
	for range random.IntN(2*count + 1) {
		clique := make([]int, random.IntN(5))
		for i := range clique {
			clique[i] = random.IntN(count)
		}
		g.couple(clique...)
	}
	return g
}

// eachElement gives every clique's unknowns, shuffled or not, and a semidefinite
// block that joins them by random springs, so that it resists no uniform motion.
func eachElement(g *Graph, shuffled bool, visit func(unknowns []int32, block []float64)) {
	random := rand.New(rand.NewPCG(1, 2))
	first := make([]int32, len(g.Sizes)+1)
	for group, size := range g.Sizes {
		first[group+1] = first[group] + int32(size)
	}
	cliques := adjacency{g.CliqueStart, g.CliqueGroups}
	for e := range int32(cliques.size()) {
		var unknowns []int32
		for _, group := range slices.Compact(slices.Sorted(slices.Values(cliques.of(e)))) {
			unknowns = appendRange(unknowns, first[group], first[group+1])
		}
		n := len(unknowns)
		if shuffled && e%2 == 0 {
			random.Shuffle(n, func(i, j int) { unknowns[i], unknowns[j] = unknowns[j], unknowns[i] })
		}
		block := make([]float64, n*n)
		for i := range n {
			for j := range i {
				spring := 0.1 + random.Float64()
				block[i*n+j], block[j*n+i] = -spring, -spring
				block[i*n+i] += spring
				block[j*n+j] += spring
			}
		}
		visit(unknowns, block)
	}
}

func analyze(t testing.TB, g *Graph) *Layout {
	t.Helper()
	l, err := Analyze(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// assemble returns the springs of g, with shift added to the diagonal.
func assemble(t testing.TB, g *Graph, shift float64) *Matrix {
	t.Helper()
	m := analyze(t, g).NewMatrix()
	eachElement(g, true, m.Add)
	m.AddDiagonal(slices.Repeat([]float64{shift}, m.layout.Size()))
	return m
}

// assembleDense is assemble without the package under test.
func assembleDense(g *Graph, n int, shift float64) *mat.SymDense {
	values := make([]float64, n*n)
	eachElement(g, true, func(unknowns []int32, block []float64) {
		for i, row := range unknowns {
			for j, column := range unknowns {
				values[int(row)*n+int(column)] += block[i*len(unknowns)+j]
			}
		}
	})
	for i := range n {
		values[i*n+i] += shift
	}
	return mat.NewSymDense(n, values)
}

func factor(t testing.TB, m *Matrix) *Factor {
	t.Helper()
	f, err := m.Factor(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func solve(t testing.TB, f *Factor, b []float64, columns int) []float64 {
	t.Helper()
	x := slices.Clone(b)
	if err := f.Solve(t.Context(), x, columns); err != nil {
		t.Fatal(err)
	}
	return x
}

func randomVector(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}
