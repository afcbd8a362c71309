package concrete

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

var testLaw = Law{Crushing: 0.003, Intensity: 0.85, Beta1: 0.8, PhiCompression: 0.65, PhiTension: 0.9, Strains: [2]float64{0.0021, 0.0051}, AxialCap: 1}

func randomSection(t *testing.T, r *rand.Rand) *section.Section {
	t.Helper()
	concrete := &section.Material{Kind: section.Concrete, Fc: 21e6 + 20e6*r.Float64()}
	row := func() section.Row {
		return rowOf(section.BarSize{Name: "bar", Diameter: 0.012 + 0.016*r.Float64()}, 2+r.IntN(3))
	}
	b, h := 0.3+0.4*r.Float64(), 0.3+1.2*r.Float64()
	bars := section.Reinforcement{
		Rebar: &section.Material{Fy: 420e6, E: 200e9}, Cover: 0.04, Hoops: section.Hoops{BarSize: section.BarSize{Diameter: 0.01}},
		Top: []section.Row{row()}, Bottom: []section.Row{row()}, Side: row()[1:],
	}
	outline := section.Rect(b, h, concrete)
	switch r.IntN(4) {
	case 0:
		bars.Bottom = bars.Top
	case 1:
		outline = section.Tee(2*b, h, 0.1, b, concrete)
	case 2:
		outline, bars.Top, bars.Bottom, bars.Side = section.Circle(b, concrete), nil, nil, rowOf(row()[0], 6+r.IntN(5))
	}
	s, err := section.Reinforce(outline, bars)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// byFibers works a point of the design surface out from a grid of fibers, sharing nothing with the polygons.
func byFibers(s *section.Section, angle, share float64) Load {
	const n = 300
	sin, cos := math.Sincos(angle)
	top, edge, lowest := s.TopFace(), s.Depth/2, math.Inf(1)
	if s.Shape != section.CircleShape {
		edge = max(top*cos+s.Width/2*math.Abs(sin), (top-s.Flange)*cos+s.Width/2*math.Abs(sin), (top-s.Depth)*cos+s.WebWidth()/2*math.Abs(sin))
	}
	for _, bar := range s.Reinforcement.Bars {
		lowest = min(lowest, bar.At2*cos+bar.At3*sin)
	}
	c, stress := share*(edge-lowest), 0.85*s.Material.Fc
	var sum Load
	add := func(force, y, z float64) { sum = Load{sum.P + force, sum.M2 + force*z, sum.M3 + force*y} }
	for i := range n * n {
		y, z := top-s.Depth*(float64(i/n)+0.5)/n, s.Width*((float64(i%n)+0.5)/n-0.5)
		inside := math.Abs(z) < s.WebWidth()/2 || y > top-s.Flange
		if s.Shape == section.CircleShape {
			inside = math.Hypot(y, z) < s.Depth/2
		}
		if inside && edge-y*cos-z*sin < 0.8*c {
			add(stress*s.Depth*s.Width/(n*n), y, z)
		}
	}
	for _, bar := range s.Reinforcement.Bars {
		depth := edge - bar.At2*cos - bar.At3*sin
		if add(bar.Area()*max(-420e6, min(420e6, 600e6*(c-depth)/c)), bar.At2, bar.At3); depth < 0.8*c {
			add(-stress*bar.Area(), bar.At2, bar.At3)
		}
	}
	phi := max(0.65, min(0.9, 0.65+0.25*(0.003*(1-share)/share-0.0021)/0.003))
	return Load{phi * sum.P, phi * sum.M2, phi * sum.M3}
}

func TestSurfaceAgainstFibers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	low, high := 1.0, 1.0
	for range 40 {
		s := randomSection(t, r)
		surface := NewSurface(NewBody(s, testLaw))
		for range 8 {
			angle, share := 2*math.Pi*r.Float64(), 0.15+1.1*r.Float64()
			load := byFibers(s, angle, share)
			ratio, rough := surface.CloseRatio(load), surface.Ratio(load)
			if low, high = min(low, ratio), max(high, ratio); math.Abs(ratio-1) > 0.008 || rough < ratio-0.003 || rough > ratio+0.015 {
				t.Errorf("%s %.2f x %.2f at %.2f rad and c/d = %.2f: ratio %.4f", s.Shape, s.Width, s.Depth, angle, share, ratio)
			}
		}
	}
	t.Logf("ratios from %.4f to %.4f", low, high)
}

func TestEveryRayMeetsTheSurface(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		b := NewBody(randomSection(t, r), testLaw)
		surface := NewSurface(b)
		_, curve := b.Diagrams(Sagging)
		for range 500 {
			pick := func() float64 { return r.NormFloat64() * math.Pow(10, -4*r.Float64()) * float64(r.IntN(5)) }
			l := Load{1e6 * pick(), 1e5 * pick(), 1e5 * pick()}
			ratio := surface.Ratio(l)
			if ratio == noCapacity || math.Abs(surface.Ratio(Load{2 * l.P, 2 * l.M2, 2 * l.M3})-2*ratio) > 1e-6*ratio {
				t.Fatalf("%v has ratio %g", l, ratio)
			}
			if plane := curve.Ratio(l.M3, l.P); l.M2 == 0 && surface.symmetric && math.Abs(plane-ratio) > 0.015*ratio {
				t.Fatalf("%v has ratio %g on the surface and %g on the diagram", l, ratio, plane)
			}
		}
	}
}

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 1e-3*math.Abs(want) {
		t.Errorf("%s is %g, not %g", name, got, want)
	}
}

func TestContinuousBeamAgainstTables(t *testing.T) {
	const last = CutsInSpan - 1
	three := Continuous([]Span{{1, 0, 1, false}, {1, 0, 1, false}, {1, 0, 1, false}})
	near(t, "the patterned moment at a support", three[last].Moment.Low, -7.0/60)
	near(t, "that in an end span", three[18].Moment.High, 0.10125)
	near(t, "that in the middle span", three[CutsInSpan+20].Moment.High, 0.075)
	near(t, "the shear at a support", three[last].Shear.Low, -37.0/60)
	near(t, "a simple span's deflection", Continuous([]Span{{2, 3, 0, false}})[20].DeadSag, 5*3*16/384.0)
	// An overhang a on a span l, with the overhang alone loaded: δ = w·a³·(4l + 3a) / 24EI.
	near(t, "a tip's deflection", Continuous([]Span{{4, 0, 1, false}, {2, 0, 1, true}})[2*CutsInSpan-1].LiveSag, 8*22/24.0)
	mirrored := Continuous([]Span{{2, 1, 1, true}, {4, 0, 0, false}})
	near(t, "the other tip's", mirrored[0].DeadSag, 8*22/24.0)
	near(t, "the moment at its root", mirrored[last].Moment.Low, -4)
}

func TestSoilPressureBalancesItsLoad(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		size := Point{1 + 3*r.Float64(), 1 + 3*r.Float64()}
		offset := Point{size[0] * 0.98 * (r.Float64() - 0.5), size[1] * 0.98 * (r.Float64() - 0.5)}
		contact, stable := NewContact(size, 1e6, offset)
		sums := contact.over(contact.base())
		if !stable || math.Abs(sums[0]-1e6)+math.Abs(sums[1]-1e6*offset[0])+math.Abs(sums[2]-1e6*offset[1]) > 1 {
			t.Fatalf("a load at %v on %v gets %v", offset, size, sums)
		}
	}
}
