package readable

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

var meter = units.Coherent(units.Length)

func TestColumnFormat(t *testing.T) {
	for want, values := range map[string][]float64{
		"1 2 30":              {1, 2, 30},
		"3.5 6.0":             {3.5, 6},
		"123.5 0.0 -7.9":      {123.456, -1e-13, -7.891},
		"0 0":                 {-1e-13, 2e-15},
		"12346 0":             {12345.6, -0.2},
		"0.001235 0.000000":   {0.0012346, -1e-9},
		"2.500e-07 0":         {2.5e-7, -1e-20},
		"1.000e+15 2.000e+13": {1e15, 2e13},
	} {
		format, got := ColumnFormat(values, meter), []string{}
		for _, v := range values {
			got = append(got, format(v))
		}
		if text := strings.Join(got, " "); text != want {
			t.Errorf("got %s, want %s", text, want)
		}
	}
}

func TestPrintedNumbersAreTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	parse := func(text string) float64 {
		v, err := strconv.ParseFloat(strings.TrimSuffix(text, " m"), 64)
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	for range 5000 {
		x := (1 + random.Float64()) * math.Pow10(random.IntN(24)-9)
		small := x * (2*random.Float64() - 1) * math.Pow10(-random.IntN(8))
		if text := ColumnFormat([]float64{x, small}, meter)(small); math.Abs(parse(text)-small) > 5.1e-4*x || parse(text) == 0 && text[0] == '-' {
			t.Fatalf("%g beside %g shows as %s", small, x, text)
		}
		y := x * (1 + math.Pow10(-random.IntN(9)))
		for _, write := range []func(a, b document.Number) (string, string){Apart, Alike} {
			if a, b := write(document.Number{SI: x, Unit: meter}, document.Number{SI: y, Unit: meter}); parse(a) >= parse(b) {
				t.Fatalf("%g < %g shows as %s and %s", x, y, a, b)
			}
		}
	}
}

func TestAHugeRatioDoesNotRoundAFailureToOne(t *testing.T) {
	values := []float64{412.345, 1.03, 1.0004, 0.9789}
	for heading, want := range map[string]string{"ratio": "412.35 1.03 1.0004 0.98 ", "shear": "412.35 1.03 1.00 0.98 "} {
		format, got := TableFormat(document.Column{Label: document.Label{English: heading}, Unit: units.Coherent(units.Number)}, values), ""
		for _, v := range values {
			got += format(v) + " "
		}
		if got != want {
			t.Errorf("a column of %s reads %s", heading, got)
		}
	}
}
