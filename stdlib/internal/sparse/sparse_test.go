package sparse

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// eachGraph runs check on small graphs of every kind that have unknowns.
func eachGraph(t *testing.T, largest int, check func(g *Graph, n int, random *rand.Rand)) {
	t.Helper()
	random := rand.New(rand.NewPCG(3, 4))
	graphs := []*Graph{lattice(4, 6, 3, true), lattice(1, 70, 3, true), lattice(5, 5, 6, false), lattice(7, 7, 1, false), shell(9)}
	for count := 1; count < 200; count += 1 + count/12 {
		graphs = append(graphs, tangle(random, count))
	}
	for i, g := range graphs {
		if n := analyze(t, g).Size(); n > 0 && n <= largest {
			if check(g, n, random); t.Failed() {
				t.Fatalf("graph %d, of %d unknowns", i, n)
			}
		}
	}
}

func TestAgainstDense(t *testing.T) {
	eachGraph(t, 1000, func(g *Graph, n int, random *rand.Rand) {
		m, a := assemble(t, g, 0.5), assembleDense(g, n, 0.5)
		columns := 1 + random.IntN(70)
		b := randomVector(random, n*columns)
		clear(b[:n/2])
		f := factor(t, m)
		x := solve(t, f, b, columns)
		var product mat.Dense
		product.Mul(mat.NewDense(columns, n, x), a)
		if !floats.EqualApprox(product.RawMatrix().Data, b, 1e-10) {
			t.Error("A·x is not b")
		}
		got := randomVector(random, n)
		if m.MulVec(got, x[:n]); !floats.EqualApprox(got, b[:n], 1e-10) {
			t.Error("MulVec differs")
		}
		for i, d := range m.Diagonal() {
			if d != a.At(i, i) {
				t.Errorf("diagonal %d is %g, want %g", i, d, a.At(i, i))
			}
		}
		trailing, size := f.Trailing()
		want := 0
		for _, unknowns := range g.Sizes[len(g.Sizes)-g.Last:] {
			want += unknowns
		}
		if size != want {
			t.Fatalf("the trailing block has %d unknowns, want %d", size, want)
		}
		var cholesky mat.Cholesky
		var lower mat.TriDense
		cholesky.Factorize(a)
		cholesky.LTo(&lower)
		if size > 0 && !mat.EqualApprox(mat.NewDense(size, size, trailing), lower.SliceTri(n-size, n), 1e-10) {
			t.Error("the trailing factor differs")
		}
	})
}
