package eigen

import (
	"math"
	"slices"
	"testing"

	"github.com/portico-lang/portico/stdlib/internal/sparse"
)

// Identical chains of unit masses and springs, each fixed at its foot, have
// ω = 2 sin((2j-1)π/(4n+2)) once for every chain.
func TestIdenticalShearBuildings(t *testing.T) {
	const chains, stories = 21, 50
	const size = chains * stories
	g := &sparse.Graph{Sizes: slices.Repeat([]int{1}, size), CliqueStart: []int32{0}}
	ground := make([]float64, size)
	for v := range int32(size) {
		if v%stories == 0 {
			ground[v] = 1
			continue
		}
		g.CliqueGroups = append(g.CliqueGroups, v-1, v)
		g.CliqueStart = append(g.CliqueStart, int32(len(g.CliqueGroups)))
	}
	layout, err := sparse.Analyze(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	stiffness := layout.NewMatrix()
	stiffness.AddDiagonal(ground)
	for spring := range slices.Chunk(g.CliqueGroups, 2) {
		stiffness.Add(spring, []float64{1, -1, -1, 1})
	}
	factor, err := stiffness.Factor(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	p := Problem{
		Size: size,
		Apply: func(dst, x []float64, columns int) error {
			copy(dst, x)
			return factor.Solve(t.Context(), dst, columns)
		},
		CountAbove: func(value float64) (int, error) {
			shifted := stiffness.Clone()
			shifted.AddDiagonal(slices.Repeat([]float64{-1 / value}, size))
			return shifted.CountNegative(t.Context())
		},
	}
	values, vectors, err := Largest(t.Context(), p, 50)
	if err != nil || len(values) != 3*chains {
		t.Fatalf("got %d values and %v, want %d", len(values), err, 3*chains)
	}
	checkPairs(t, p, spectrumOf(size, func(i int) float64 {
		return math.Pow(2*math.Sin(float64(2*(i/chains)+1)*math.Pi/(4*stories+2)), -2)
	}), values, vectors)
}
