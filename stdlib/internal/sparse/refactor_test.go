package sparse

import (
	"math"
	"slices"
	"testing"
)

func TestPlacedBlocksAndReusedFactors(t *testing.T) {
	layout, err := Analyze(t.Context(), &Graph{Sizes: []int{2, 1, 2}, CliqueStart: []int32{0, 3}, CliqueGroups: []int32{0, 1, 2}})
	if err != nil {
		t.Fatal(err)
	}
	unknowns := []int32{4, 0, 2, 1, 3}
	var factor *Factor
	for _, diagonal := range []float64{9, -7} {
		block := make([]float64, 25)
		for i := range block {
			block[i] = 1 / float64(1+i/5+i%5)
			if i/5 == i%5 {
				block[i] += diagonal
			}
		}
		added, placed := layout.NewMatrix(), layout.NewMatrix()
		added.Add(unknowns, block)
		if placed.AddAt(placed.Place(unknowns), block); !slices.Equal(added.values, placed.values) {
			t.Errorf("the placed block gives %v, not %v", placed.values, added.values)
		}
		x, b := []float64{1, -2, 3, -4, 5}, make([]float64, 5)
		added.MulVec(b, x)
		if factor, err = placed.Refactor(t.Context(), factor); err != nil || factor.Solve(t.Context(), b, 1) != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(b, x, func(got, want float64) bool { return math.Abs(got-want) < 1e-12 }) {
			t.Errorf("the solution is %v", b)
		}
	}
}
