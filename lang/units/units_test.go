package units_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/portico-lang/portico/lang/units"
)

// The sizes are those of NIST Special Publication 811, appendix B, to its seven digits.
func TestSizes(t *testing.T) {
	for _, want := range []units.Unit{
		{Name: "ft", Size: 0.3048, Dimension: units.Length}, {Name: "in4", Size: 4.162314e-7, Dimension: units.Inertia},
		{Name: "kip", Size: 4.448222e3, Dimension: units.Force}, {Name: "lbf*ft", Size: 1.355818, Dimension: units.Moment},
		{Name: "ksi", Size: 6.894757e6, Dimension: units.Stress}, {Name: "ksf", Size: 4.788026e4, Dimension: units.Stress},
		{Name: "klf", Size: 1.459390e4, Dimension: units.LineLoad}, {Name: "pcf", Size: 16.01846 * 9.80665, Dimension: units.UnitWeight},
		{Name: "kgf/cm²", Size: 9.80665e4, Dimension: units.Stress}, {Name: "tf·m/rad", Size: 9806.65, Dimension: units.RotationalStiffness},
		{Name: "mph", Size: 0.44704, Dimension: units.Velocity}, {Name: "km/h", Size: 0.2777778, Dimension: units.Velocity},
		{Name: "gal", Size: 0.01, Dimension: units.Acceleration}, {Name: "°", Size: 1.745329e-2, Dimension: units.Angle},
		{Name: "1/cm", Size: 100, Dimension: units.Curvature}, {Name: "t*m⁻³", Size: 1000, Dimension: units.Density},
	} {
		got, err := units.Parse(want.Name)
		if err != nil || math.Abs(got.Size/want.Size-1) > 5e-7 || !got.Dimension.Is(want.Dimension) {
			t.Errorf("%s: got %+v, %v", want.Name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, fix := range map[string]string{
		"kg/cm2": "kgf/cm2", "t/cm²": "tf/cm2", "Ton/m2": "tf/m2", "lb": "lbf", "kNm": "kN*m", "KN/m": "kN/m", "m/seg2": "m/s2",
		"": "", "m/": "", "m/h": "", "m0": "", "m99": "", "m12*m12*m12*m12*m12*m12": "",
	} {
		var refusal *units.Error
		if _, err := units.Parse(text); !errors.As(err, &refusal) || refusal.Fix != fix {
			t.Errorf("%q: got %#v", text, err)
		}
	}
}

// What is displayed can be pasted into a script.
func TestDisplayUnitsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		d := units.Number
		for _, base := range []units.Dimension{units.Length, units.Mass, units.Time, units.Angle} {
			d = d.Times(base.Pow(float64(random.IntN(9)-4) / 2))
		}
		for _, shown := range []*units.Unit{units.Coherent(d), units.SI.Unit(d, 1, nil), units.MKS.Unit(d, 1e6, nil), units.US.Unit(d, 1, nil)} {
			if d == units.Number {
				continue
			}
			if read, err := units.Parse(shown.Name); err != nil || !read.Dimension.Is(d) || math.Abs(read.Size/shown.Size-1) > 1e-12 {
				t.Fatalf("%+v reads back as %+v, %v", shown, read, err)
			}
		}
	}
}

func TestRealPowersCancel(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		k := 0.5 + 2*random.Float64()
		raised := units.Stress.Pow(k)
		if !raised.Pow(1/k).Is(units.Stress) || !raised.Times(units.Stress.Pow(1-k)).Is(units.Stress) || raised.Is(units.Stress.Pow(k+1e-3)) {
			t.Fatalf("the power %v does not cancel", k)
		}
	}
}
