package figure

import (
	"encoding/xml"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp/document"
)

func TestAxesCoverTheirValuesAndSayTheTruth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 3000 {
		size := math.Pow10(random.IntN(18) - 8)
		values := []float64{size * random.NormFloat64(), size * random.NormFloat64(), 0}[:i%4]
		if i%5 == 0 && len(values) == 2 {
			values[1] = values[0] * (1 + math.Pow10(-random.IntN(16)))
		}
		a := newAxis(values, 7)
		if len(a.ticks) < 2 || len(a.ticks) > 10 {
			t.Fatalf("%g has ticks %g", values, a.ticks)
		}
		slack := 1e-4 * (a.ticks[1] - a.ticks[0])
		if slices.ContainsFunc(values, func(v float64) bool { return v < a.ticks[0]-slack || v > a.ticks[len(a.ticks)-1]+slack }) {
			t.Fatalf("%g do not cover %g", a.ticks, values)
		}
		for k, label := range a.labels {
			if read, err := strconv.ParseFloat(strings.Replace(label, "−", "-", 1), 64); err != nil || math.Abs(read-a.ticks[k]) > 100*slack {
				t.Fatalf("tick %g of %g reads %s", a.ticks[k], values, label)
			}
		}
	}
}

func TestThinningKeepsThePeaks(t *testing.T) {
	random, points := rand.New(rand.NewPCG(3, 4)), make([]Point, 50_000)
	for i := range points {
		points[i] = Point{float64(i) / 200, random.NormFloat64()}
	}
	points[12_345].Y, points[12_346].Y = 9, -9
	if kept := thinned(points); len(kept) > 5100 || !slices.Contains(kept, points[12_345]) || !slices.Contains(kept, points[12_346]) {
		t.Errorf("%d points are kept, perhaps without the peaks", len(kept))
	}
}

func TestDrawingsAreToScaleAndFitTheirWidth(t *testing.T) {
	for _, size := range []document.Point{{X: 0.3, Y: 0.6}, {X: 24, Y: 0.5}, {X: 18, Y: 130}, {X: 900, Y: 300}} {
		ends := []document.Point{{}, size}
		f := Drawing(&document.Drawing{Shapes: []document.Shape{
			{Points: ends}, {Form: document.Dimension, Side: document.Left, Points: []document.Point{{}, {Y: size.Y}}, Text: document.Label{English: "h"}},
			{Form: document.Lettering, Side: document.Right, Points: ends[1:], Text: document.Label{English: "</text><script>\x00 & more"}},
			{Form: document.Circle}, {Points: []document.Point{{X: math.NaN()}}},
		}}, "en", 400)
		line := f.Marks[0].(Path).Points
		if slope := (line[0].Y - line[1].Y) / (line[1].X - line[0].X); f.Width > 400 || math.Abs(slope*size.X/size.Y-1) > 1e-9 {
			t.Errorf("%v is %.0f wide, with a slope of %g", size, f.Width, slope)
		}
		if svg := f.SVG(`"<`); xml.Unmarshal([]byte(svg), new(struct{})) != nil || strings.Contains(svg, "<script") {
			t.Error(svg)
		}
	}
}

func TestFontsHaveAccentsGreekAndSigns(t *testing.T) {
	const needed = "áéíóúñÑüçã¿¡ºøαβγδεζηθκλμνξπρστφχψωΓΔΘΛΣΦΨΩ≤≥≠×·−–…√²³⁴⁶°′→“”•□"
	for font := Sans; font <= SerifItalic; font++ {
		if got := font.Printable(needed + "壁😀"); got != needed+"□□" {
			t.Errorf("font %d prints %s", font, got)
		}
	}
}

func TestANameClearsAMemberThatMeetsItsOwn(t *testing.T) {
	girder := []document.Point{{}, {X: 6}}
	f := draft([]document.Shape{
		{Form: document.Polyline, Pen: document.Member, Points: girder, Width: 0.2},
		{Form: document.Polyline, Pen: document.Member, Points: []document.Point{{X: 3}, {X: 3, Y: 4}}, Width: 0.2},
		{Form: document.Lettering, Side: document.Above, Points: girder, Width: 0.2, Text: document.Label{English: "Girder"}},
	}, "en", 20)
	joist, name := emptyBox(), emptyBox()
	f.Marks[1].extend(&joist)
	if f.Marks[2].extend(&name); name.overlaps(joist) {
		t.Errorf("the name at %v crosses the joist at %v", name, joist)
	}
}
