package curve_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/portico-lang/portico/stdlib/internal/curve"
)

func TestMeasuresOfRandomCurves(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		x, y := []float64{1}, []float64{1}
		for i := range 12 {
			x, y = append(x, x[i]+float64(random.IntN(4))/2), append(y, y[i]*(0.7+0.6*random.Float64()))
		}
		c, err := curve.New(x, y)
		if err != nil {
			t.Fatal(err)
		}
		const slices = 4000
		end, area := c.End()*random.Float64(), 0.0
		for i := range slices {
			area += c.At(end*(float64(i)+0.5)/slices) * end / slices
		}
		if math.Abs(c.Area(end)-area) > 1e-3*area {
			t.Fatalf("the area of %v, %v up to %g is %g, and by slices %g", x, y, end, c.Area(end), area)
		}
		peak := c.Peak(end)
		if at := c.Reach(peak); at > end*(1+1e-12) || c.Peak(at*(1-1e-6)) >= peak || c.Peak(at+1e-9) < peak*(1-1e-12) && at < c.End() {
			t.Fatalf("%v, %v does not first reach %g at %g", x, y, peak, at)
		}
		if before := c.Fall(0.8) * random.Float64(); c.At(before) < 0.8*c.Peak(before) {
			t.Fatalf("%v, %v falls at %g, before %g", x, y, before, c.Fall(0.8))
		}
	}
}

func TestFirstCrossing(t *testing.T) {
	x, found, _ := curve.FirstCrossing(func(x float64) (bool, error) { return math.Sin(x) < 0, nil }, 20, 50)
	if !found || math.Abs(x-math.Pi) > 1e-9 {
		t.Errorf("the sine turns negative at %g", x)
	}
	if _, found, _ := curve.FirstCrossing(func(x float64) (bool, error) { return x > 2, nil }, 1, 50); found {
		t.Error("a crossing was found past the end")
	}
}
