package sparse

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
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

func eigenvalues(a *mat.SymDense) []float64 {
	var decomposition mat.EigenSym
	decomposition.Factorize(a, false)
	return decomposition.Values(nil)
}

func TestCountNegative(t *testing.T) {
	eachGraph(t, 400, func(g *Graph, n int, random *rand.Rand) {
		m, values := assemble(t, g, 0), eigenvalues(assembleDense(g, n, 0))
		for range 4 {
			shift := (1 + values[n-1]) * (1.1*random.Float64() - 0.05)
			shifted := m.Clone()
			shifted.AddDiagonal(slices.Repeat([]float64{-shift}, n))
			want, _ := slices.BinarySearch(values, shift)
			if got, err := shifted.CountNegative(t.Context()); got != want || err != nil {
				t.Errorf("got %d and %v below %g, want %d", got, err, shift, want)
			}
		}
	})
}

func TestCountNegativeDistrustsLostPivots(t *testing.T) {
	for _, block := range [][]float64{{0, 1, 1, 0}, {1, 1, 1, 1 + 1e-15}, {1, 0, 0, math.NaN()}, {1, 0, 0, math.Inf(-1)}} {
		m := analyze(t, &Graph{Sizes: []int{2}}).NewMatrix()
		m.Add([]int32{0, 1}, block)
		if count, err := m.CountNegative(t.Context()); err == nil {
			t.Errorf("%v: got %d", block, count)
		}
	}
}

func TestDependent(t *testing.T) {
	eachGraph(t, 400, func(g *Graph, n int, _ *rand.Rand) {
		const tolerance = 1e-8
		a := assembleDense(g, n, 0)
		want, _ := slices.BinarySearch(eigenvalues(a), tolerance)
		dropped, err := assemble(t, g, 0).Dependent(t.Context(), tolerance)
		if err != nil || len(dropped) != want || !slices.IsSorted(dropped) {
			t.Fatalf("got %v and %v, want %d unknowns", dropped, err, want)
		}
		for _, i := range dropped {
			a.SetSym(i, i, a.At(i, i)+1)
		}
		if least := eigenvalues(a)[0]; least < tolerance {
			t.Errorf("holding them leaves an eigenvalue of %g", least)
		}
	})
}

func withThreads(t *testing.T, run func()) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, threads := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(threads)
		if run(); t.Failed() {
			t.Fatalf("on %d threads", threads)
		}
	}
}

func TestNotPositiveNamesTheFirstPivot(t *testing.T) {
	sound := assemble(t, lattice(8, 20, 3, true), 1)
	random, l := rand.New(rand.NewPCG(1, 1)), sound.layout
	for _, bad := range []float64{-1e6, math.NaN(), math.Inf(1)} {
		spoiled, first := make([]float64, l.Size()), l.Size()
		for range 5 {
			place := random.IntN(l.Size())
			spoiled[l.unknowns[place]], first = bad, min(first, place)
		}
		m := sound.Clone()
		m.AddDiagonal(spoiled)
		withThreads(t, func() {
			_, err := m.Factor(t.Context())
			if got, ok := errors.AsType[*NotPositiveError](err); !ok || got.Unknown != int(l.unknowns[first]) {
				t.Errorf("%g: got %v, want unknown %d", bad, err, l.unknowns[first])
			}
		})
	}
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func TestThreadsChangeNoBit(t *testing.T) {
	for _, g := range []*Graph{lattice(7, 70, 3, true), withoutPoints(withLongMembers(lattice(10, 12, 6, false), 60))} {
		const columns = 37
		var first []float64
		withThreads(t, func() {
			m := assemble(t, g, 0.1)
			f, n := factor(t, m), m.layout.Size()
			b := randomVector(rand.New(rand.NewPCG(1, 1)), n*columns)
			clear(b[:2*n-9]) // a column of zeros, and one that loads only the end
			x := solve(t, f, b, columns)
			if first == nil {
				first = x
			}
			if !sameBits(x, first) {
				t.Error("the solutions differ")
			}
			var solvers sync.WaitGroup
			for j := range 4 {
				solvers.Go(func() {
					alone, product := slices.Clone(b[j*n:][:n]), make([]float64, n)
					if err := f.Solve(t.Context(), alone, 1); err != nil || !sameBits(alone, x[j*n:][:n]) {
						t.Errorf("column %d differs when solved alone: %v", j, err)
					}
					if m.MulVec(product, alone); !floats.EqualApprox(product, b[j*n:][:n], 1e-10) {
						t.Errorf("column %d: A·x is not b", j)
					}
				})
			}
			solvers.Wait()
		})
	}
}

// countdown is a context that is canceled after some looks at it.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelAtAnyPoint(t *testing.T) {
	g := lattice(7, 16, 3, true)
	m := assemble(t, g, 1)
	f := factor(t, m)
	for name, run := range map[string]func(ctx context.Context) error{
		"Analyze":       func(ctx context.Context) error { _, err := Analyze(ctx, g); return err },
		"Factor":        func(ctx context.Context) error { _, err := m.Factor(ctx); return err },
		"CountNegative": func(ctx context.Context) error { _, err := m.CountNegative(ctx); return err },
		"Dependent":     func(ctx context.Context) error { _, err := m.Dependent(ctx, 0); return err },
		"Solve":         func(ctx context.Context) error { return f.Solve(ctx, make([]float64, 9*m.layout.Size()), 9) },
	} {
		for looks := int64(0); ; looks += 1 + looks/2 {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(looks)
			err := run(ctx)
			if canceled := ctx.left.Load() < 0; canceled != errors.Is(err, context.Canceled) || looks == 0 && !canceled {
				t.Errorf("%s after %d looks: got %v", name, looks, err)
			}
			if err == nil {
				break
			}
		}
	}
}

func TestNoUnknowns(t *testing.T) {
	for _, g := range []*Graph{{}, {Sizes: []int{0, 0}, Last: 1}} {
		f := factor(t, analyze(t, g).NewMatrix())
		if _, n := f.Trailing(); n != 0 || f.Bytes() != 0 || len(solve(t, f, nil, 3)) != 0 {
			t.Errorf("%v has a factor", g)
		}
	}
}

func TestAdd(t *testing.T) {
	g := &Graph{Sizes: []int{1, 1, 1}}
	g.couple(0, 1)
	m, block := analyze(t, g).NewMatrix(), []float64{1, 2, 2, 1}
	if count := testing.AllocsPerRun(10, func() { m.Add([]int32{1, 0}, block) }); count != 0 {
		t.Errorf("Add allocates %g times", count)
	}
	defer func() {
		if recover() == nil {
			t.Error("a block outside the graph was accepted")
		}
	}()
	m.Add([]int32{0, 2}, block)
}

func TestFactorIndefiniteSolves(t *testing.T) {
	layout, err := Analyze(t.Context(), &Graph{Sizes: []int{2, 1}, CliqueStart: []int32{0, 2}, CliqueGroups: []int32{0, 1}})
	if err != nil {
		t.Fatal(err)
	}
	m := layout.NewMatrix()
	m.Add([]int32{0, 1, 2}, []float64{2, 3, 1, 3, 1, 0, 1, 0, -4})
	factor, err := m.FactorIndefinite(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	x := []float64{11, 5, -11}
	if err := factor.Solve(t.Context(), x, 1); err != nil || math.Abs(x[0]-1)+math.Abs(x[1]-2)+math.Abs(x[2]-3) > 1e-12 {
		t.Errorf("the solution is %v, with %v", x, err)
	}
}
