package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// eachKernel runs a test on the portable kernel, and on each one in assembly that this processor can run.
func eachKernel(t *testing.T, test func(t *testing.T, random *rand.Rand)) {
	defer func() { chosen = bestKernel() }()
	for k, name := range []string{portable: "portable", avx2: "AVX2", avx512: "AVX-512"}[:bestKernel()+1] {
		chosen = kernel(k)
		t.Run(name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

func TestKernelsAgree(t *testing.T) {
	const m, n, k = 23, 45, 70
	var results [][]float64
	eachKernel(t, func(_ *testing.T, random *rand.Rand) {
		c := make([]float64, m*n)
		MulTransposed(c, randomValues(random, m*k), randomValues(random, n*k), m, n, k)
		results = append(results, c)
	})
	last := results[len(results)-1]
	if !floats.EqualApprox(results[portable], last, 1e-13) {
		t.Error("the portable kernel differs from the assembly by more than round-off")
	}
	if bestKernel() == avx512 && !slices.Equal(results[avx2], last) {
		t.Error("AVX2 and AVX-512 differ in their bits")
	}
}

func randomValues(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}

func TestProductsAgainstGonum(t *testing.T) {
	eachKernel(t, func(t *testing.T, random *rand.Rand) {
		sizes := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 13, 30, 31, 191, 192, 193, 195, 197, 387}
		for range 400 {
			m, n, k := sizes[random.IntN(len(sizes))], sizes[random.IntN(len(sizes))], sizes[random.IntN(len(sizes))]
			if m*n*k > 8e6 {
				continue
			}
			a, b, got := randomValues(random, m*k), randomValues(random, n*k), randomValues(random, m*n+Strip)
			want, gemm := slices.Clone(got), blas64.Implementation().Dgemm
			SubtractProduct(got, a, b, m, n, k)
			gemm(blas.NoTrans, blas.NoTrans, m, n, k, -1, append(a, make([]float64, m)...), max(k, 1), b, max(n, 1), 1, want, max(n, 1))
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("SubtractProduct differs for %d×%d×%d", m, n, k)
			}
			MulTransposed(got, a, b, m, n, k)
			gemm(blas.NoTrans, blas.Trans, m, n, k, 1, append(a, make([]float64, m)...), max(k, 1), append(b, make([]float64, n)...), max(k, 1), 0, want, max(n, 1))
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Fatalf("MulTransposed differs for %d×%d×%d", m, n, k)
			}
		}
	})
}

func randomSubset(random *rand.Rand, n int) []int32 {
	var subset []int32
	for _, i := range random.Perm(n)[:1+random.IntN(n)] {
		subset = append(subset, int32(i))
	}
	slices.Sort(subset)
	return subset
}

func TestScatteredProduct(t *testing.T) {
	eachKernel(t, func(t *testing.T, random *rand.Rand) {
		packed := new(Packed)
		for range 300 {
			height, width, depth := 1+random.IntN(40), Quad+random.IntN(40), 1+random.IntN(20)
			rows, columns := randomSubset(random, height), randomSubset(random, width)
			a, b, signs := randomValues(random, len(rows)*depth), randomValues(random, len(columns)*depth), randomValues(random, depth)
			got := randomValues(random, height*width)
			want := slices.Clone(got)
			for i, row := range rows {
				for j, column := range columns {
					for k, sign := range signs {
						want[int(row)*width+int(column)] -= a[i*depth+k] * sign * b[j*depth+k]
					}
				}
			}
			p := Product{A: a, ARow: depth, AStep: 1, C: got, CRow: width, Lower: random.IntN(2) == 0}
			packed.Pack(&p, b, depth, signs, columns, width)
			p.Subtract(rows)
			for at := range got {
				if needed := !p.Lower || at%width <= at/width; needed && math.Abs(got[at]-want[at]) > 1e-12 {
					t.Fatalf("entry %d, %d is %g, want %g", at/width, at%width, got[at], want[at])
				}
			}
		}
	})
}

func TestProductOutOfBoundsPanics(t *testing.T) {
	for short := range 3 {
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("operand %d was too short, unnoticed", short)
				}
			}()
			lengths := []int{3 * 2, 2 * Strip, 3 * Strip}
			lengths[short]--
			p := Product{ARow: 2, AStep: 1, BStep: Strip, CRow: Strip, Depth: 2, Quads: Quads(Strip)}
			p.A, p.B, p.C = make([]float64, lengths[0]), make([]float64, lengths[1]), make([]float64, lengths[2])
			p.Subtract(Rows(3))
		}()
	}
}

// A panel built from a known L and S must give them back.
func TestPanel(t *testing.T) {
	eachKernel(t, func(t *testing.T, random *rand.Rand) {
		triangle := new(Triangle)
		for width := 1; width <= MaxWidth; width += 1 + width/20*min(7, max(MaxWidth-width-1, 0)) {
			p := Panel{Height: width + random.IntN(60), Width: width}
			p.Values = make([]float64, p.Height*p.Stride())
			l := mat.NewDense(p.Height, width, randomValues(random, p.Height*width))
			wantSigns, signs := make([]float64, width), make([]float64, width)
			for i := range width {
				clear(l.RawRowView(i)[i:])
				l.Set(i, i, float64(width)+random.Float64())
				wantSigns[i] = float64(2*random.IntN(2) - 1)
			}
			top, panel := l.Slice(0, width, 0, width), mat.NewDense(p.Height, p.Stride(), p.Values).Slice(0, p.Height, 0, width).(*mat.Dense)
			panel.Product(l, mat.NewDiagDense(width, wantSigns), top.T())
			p.Factor(triangle, signs, func(_ int, pivot float64) (float64, bool) { return math.Copysign(1, pivot), true })
			if !slices.Equal(signs, wantSigns) || !mat.EqualApprox(panel, l, 1e-11) {
				t.Fatalf("the factor of width %d differs", width)
			}
			columns := Strip * (1 + random.IntN(3))
			want := mat.NewDense(width, columns, randomValues(random, width*columns))
			var x mat.Dense
			x.Product(top, top.T(), want)
			p.SolveLower(x.RawMatrix().Data, columns)
			p.SolveUpper(x.RawMatrix().Data, columns)
			if !mat.EqualApprox(&x, want, 1e-11) {
				t.Fatalf("the solution of width %d differs", width)
			}
		}
	})
}

func BenchmarkMulTransposed(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][3]int{{6, 30, 30}, {12, 30, 30}, {10000, 30, 30}, {12, 4000, 30}, {192, 192, 192}, {1000, 1000, 1000}} {
		m, n, k := size[0], size[1], size[2]
		c, x, y := make([]float64, m*n), randomValues(random, m*k), randomValues(random, n*k)
		b.Run(fmt.Sprintf("%dx%dx%d", m, n, k), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				MulTransposed(c, x, y, m, n, k)
			}
			b.ReportMetric(2*float64(m*n*k)*float64(b.N)/b.Elapsed().Seconds()/1e9, "GFLOP/s")
		})
	}
}
