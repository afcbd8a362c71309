package catalog

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

func TestAgainstTheAISCDatabase(t *testing.T) {
	file, err := os.Open("../../../../shared/data/aisc-shapes.csv")
	if err != nil {
		t.Skip("the AISC database is not here")
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	largest, where := map[string]float64{}, map[string]string{}
	for _, row := range rows[1:] {
		if row[0] == "C" || row[0] == "L" {
			continue
		}
		s := Standard().Find(row[1], &section.Material{Weight: 1})
		if s == nil {
			t.Fatalf("%s is missing", row[1])
		}
		m := s.Moduli()
		for column, own := range map[string]float64{
			"weight": s.Weight() / poundPerFoot, "A": s.A / math.Pow(inch, 2), "J": s.J / math.Pow(inch, 4), "Cw": m.Cw / math.Pow(inch, 6),
			"Ix": s.I33 / math.Pow(inch, 4), "Sx": m.S33 / math.Pow(inch, 3), "Zx": m.Z33 / math.Pow(inch, 3),
			"Iy": s.I22 / math.Pow(inch, 4), "Sy": m.S22 / math.Pow(inch, 3), "Zy": m.Z22 / math.Pow(inch, 3),
		} {
			listed, err := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64)
			if key, off := row[0]+" "+column, math.Abs(own/listed-1); err == nil && off > largest[key] {
				largest[key], where[key] = off, row[1]
			}
		}
	}
	for key, off := range largest {
		if t.Logf("%s: %.2f %% in %s", key, 100*off, where[key]); off > 0.025 {
			t.Errorf("%s of %s is off by %.1f %%", key, where[key], 100*off)
		}
	}
}

// The expected values are those of the mills' tables, in powers of cm.
func TestEuropeanSections(t *testing.T) {
	for name, want := range map[string][5]float64{
		"ipe 300":  {53.81, 8356, 603.8, 628.4, 125.2},
		"HE 200 B": {78.08, 5696, 2003, 642.5, 305.8},
		"HEA300":   {112.5, 18260, 6310, 1383, 641.2},
	} {
		s := Standard().Find(name, nil)
		for i, got := range []float64{s.A * 1e4, s.I33 * 1e8, s.I22 * 1e8, s.Moduli().Z33 * 1e6, s.Moduli().Z22 * 1e6} {
			if math.Abs(got/want[i]-1) > 1e-3 {
				t.Errorf("%s: property %d is %g, not %g", name, i+1, got, want[i])
			}
		}
	}
}

func TestNames(t *testing.T) {
	for given, want := range map[string]string{
		"w14X30": "W14x30", "W 14 × 30": "W14x30", "hss6x0.25": "HSS6.000x0.250", "HSS6x1/4": "HSS6.000x0.250",
		"HSS3.5x3.5x.25": "HSS3-1/2x3-1/2x1/4", "HE200A": "HEA200", "IPE-300": "IPE300", "W6x8.5": "W6x8.5",
	} {
		if s := Standard().Find(given, nil); s == nil || s.Name != want {
			t.Errorf("%q gave %v, not %s", given, s, want)
		}
	}
	for _, given := range []string{"", "W", "W14", "W14x", "W14x30x2", "W14x1/0", "x", "14x30", "W14x1e999", "HSS10x14x3/8", "W١٤x30"} {
		if s := Standard().Find(given, nil); s != nil {
			t.Errorf("%q gave %s", given, s.Name)
		}
	}
	if got := Standard().Nearest("W14x31"); !slices.Equal(got, []string{"W14x30", "W14x34", "W14x26"}) {
		t.Errorf("near W14x31: %v", got)
	}
	for _, s := range Standard().shapes {
		if found := Standard().Find(s.Name, nil); found.Name != s.Name {
			t.Errorf("%s finds %s", s.Name, found.Name)
		}
	}
}

// The plastic modulus is the least first moment about any level, here summed over thin slices.
func TestPlasticModuliAgainstSlices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		b, h, flange, web, r := 0.2+0.3*random.Float64(), 0.2+0.5*random.Float64(), 0.005+0.03*random.Float64(), 0.005+0.02*random.Float64(), 0.02*random.Float64()
		corner := func(radius, from float64) float64 {
			return radius - math.Sqrt(radius*radius-math.Pow(radius-min(from, radius), 2))
		}
		for s, width := range map[*section.Section]func(down float64) float64{
			section.Tee(b, h, flange, web, nil): func(down float64) float64 { return map[bool]float64{true: b, false: web}[down < flange] },
			section.RolledI(b, h, flange, web, r, nil): func(down float64) float64 {
				if in := min(down, h-down) - flange; in > 0 {
					return web + 2*corner(r, in)
				}
				return b
			},
			section.FormedBox(b, h, web, nil): func(down float64) float64 {
				in := min(down, h-down)
				if outer := b - 2*corner(2*web, in); in > web {
					return outer - (b - 2*web - 2*corner(web, in-web))
				}
				return b - 2*corner(2*web, in)
			},
		} {
			const n = 20000
			var above, plastic float64
			for i := range n {
				down := h * (float64(i) + 0.5) / n
				slice := width(down) * h / n
				first := min(slice, max(0, s.A/2-above))
				above, plastic = above+slice, plastic+(slice-2*first)*down
			}
			if math.Abs(above/s.A-1) > 5e-3 || math.Abs(plastic/s.Moduli().Z33-1) > 5e-3 {
				t.Errorf("%+v: slices give A = %g and Z = %g, not Z = %g", s, above, plastic, s.Moduli().Z33)
			}
		}
	}
}
