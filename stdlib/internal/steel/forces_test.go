package steel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/portico-lang/portico/stdlib/internal/response"
)

// With one mode, the ratio is the lesser of those of the two diagrams that it can give.
func TestEndRatioUnderOneMode(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	ratio := func(a, b float64) float64 { return -a * b / max(a*a, b*b) }
	within := func(still, peak float64) response.Bounds {
		return response.Bounds{Low: still - math.Abs(peak), High: still + math.Abs(peak)}
	}
	for range 200 {
		g1, g2, e1, e2 := random.NormFloat64(), random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
		got, want := endRatio(within(g1, e1), within(5, (e1+e2)/2), within(g2, e2)), min(ratio(g1+e1, g2+e2), ratio(g1-e1, g2-e2))
		if math.Abs(got-want) > 1e-8 {
			t.Fatalf("gravity %g, %g and peaks %g, %g give %g, not %g", g1, g2, e1, e2, got, want)
		}
	}
}

func TestDroppedDemandsCannotGovern(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	some := func() float64 { return float64(1 + random.IntN(3)) }
	severity := func(d Demand) float64 {
		return d.Compression + 2*d.Hogging*d.Diagram.Quarters[1]/d.Diagram.Largest - d.Diagram.EndRatio
	}
	worst := func(list []Demand) (largest float64) {
		for _, d := range list {
			largest = max(largest, severity(d))
		}
		return largest
	}
	for range 100 {
		all := make([]Demand, 30)
		for i := range all {
			all[i] = Demand{Compression: some(), Hogging: some(), Diagram: &Gradient{EndRatio: some() - 2, Largest: 2 + some(), Quarters: [3]float64{1: some()}}}
		}
		if kept := undominated(slices.Clone(all)); len(kept) == len(all) || math.Abs(worst(kept)-worst(all)) > 1e-12 {
			t.Fatalf("%d kept, whose worst is %g, not %g", len(kept), worst(kept), worst(all))
		}
	}
}
