package fiber

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

func expect(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %g, want %g", what, got, want)
	}
}

func concreteOf(curve section.Curve, fc, e float64) *section.Material {
	return &section.Material{Kind: section.Concrete, Fc: fc, E: e, Inelastic: section.Inelastic{Curve: curve}}
}

func rebarOf(curve section.Curve) *section.Material {
	return &section.Material{Kind: section.Rebar, Fy: 420e6, Fu: 630e6, E: 200e9, Inelastic: section.Inelastic{Curve: curve, Hardening: 0.01, R0: 20}}
}

func column(t *testing.T, concrete, rebar *section.Material) *section.Section {
	row := func(written string) section.Row {
		r, _ := section.ParseRow(written)
		return r
	}
	s, err := section.Reinforce(section.Rect(0.4, 0.5, concrete), section.Reinforcement{
		Rebar: rebar, Cover: 0.04, Top: []section.Row{row("3d20")}, Bottom: []section.Row{row("3d20")}, Side: row("1d20"),
		Hoops: section.Hoops{BarSize: section.BarSize{Diameter: 0.01}, Spacing: 0.1, Legs2: 3, Legs3: 3},
	})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Figure 4 of Mander, Priestley and Park (1988), and a case of the concrete-properties package.
func TestManderConfinement(t *testing.T) {
	expect(t, "equal pressures of 0.1", strengthGain(0.1, 0.1), 1.565, 0.01)
	expect(t, "equal pressures of 0.3", strengthGain(0.3, 0.3), 2.3, 0.01)
	expect(t, "one pressure of 0.2", strengthGain(0, 0.2), 1.26, 0.01)
	effective := effectiveShare(410, 710, 12*150*150, 3768) * (1 - 115.0/820) * (1 - 115.0/1420)
	expect(t, "the effective share", effective, 0.6767, 1e-3)
	expect(t, "the strength at the lesser pressure", 30*strengthGain(1.198/30, 1.198/30), 37.586, 0.005)
	expect(t, "the strength at both", 30*strengthGain(1.198/30, 2.074/30), 39.33, 1e-3)
}

// By hand: a core of 310 × 410, with four gaps of 120 and four of 170.
func TestConfinementFromHoops(t *testing.T) {
	hoops := confinementOf(column(t, concreteOf(section.Mander, 30e6, 27e9), rebarOf(section.Park)))
	effective := (1 - 4*(120*120+170*170)/(6*310*410.0)) * (1 - 90/620.0) * (1 - 90/820.0) / (1 - 2513.3/(310*410))
	expect(t, "the volume", hoops.volume, 235.62/100*(1/310.0+1/410.0), 1e-4)
	expect(t, "a pressure", hoops.pressures[0], effective*235.62/(100*310)*420e6, 1e-4)
}

func TestConcreteEnvelopes(t *testing.T) {
	at := func(c *concrete, strain float64) float64 {
		stress, _ := c.envelope(strain)
		return stress / mpa
	}
	expect(t, "Mander's, rising", at(unconfined(concreteOf(section.Mander, 25e6, 25e9)), 8*0.004/49), 14.7535, 1e-4)
	expect(t, "Mander's, near its peak", at(unconfined(concreteOf(section.Mander, 30e6, 30e9)), 24*0.004/49), 29.9936, 1e-4)
	for _, curve := range []section.Curve{section.Mander, section.ChangMander, section.KentPark} {
		m := concreteOf(curve, 30e6, 27e9)
		cover := unconfined(m)
		core := confined(column(t, m, rebarOf(section.Park)), cover)
		expect(t, string(curve)+"'s peak", at(cover, 0.002), 30, 1e-6)
		expect(t, string(curve)+"'s confined peak", at(core, core.peak), core.strength/mpa, 1e-6)
		if at(cover, 0.05) > 6 || core.strength < 33e6 || core.ultimate < 2*cover.ultimate {
			t.Errorf("%s: the cover keeps %g MPa, and the core has %g Pa up to %g", curve, at(cover, 0.05), core.strength, core.ultimate)
		}
	}
	// Half of the strength is left at Kent and Park's (3 + 0.29·fc)/(145·fc − 1000).
	expect(t, "Kent and Park's, falling", at(unconfined(concreteOf(section.KentPark, 30e6, 27e9)), 11.7/3350), 15, 1e-4)
	var m concreteMemory
	kentPark(30e6, 0.002, 0.02).remember(&m, 0.003)
	expect(t, "Karsan and Jirsa's plastic strain", m.plastic, 0.002*(0.145*2.25+0.13*1.5), 1e-9)
}

func TestSteelCurves(t *testing.T) {
	var m steelMemory
	smooth := newSteel(rebarOf(section.MenegottoPinto))
	smooth.strainTo(&m, 0.0021)
	expect(t, "the stress at the yield strain", m.stress, 420e6*(0.01+0.99*math.Pow(2, -1.0/20)), 1e-9)
	smooth.strainTo(&m, 0.021)
	expect(t, "the asymptote", m.stress, 420e6*1.09, 1e-9)
	// The asymptotes meet two yield strains back, which is nine of them from the extreme in compression.
	smooth.strainTo(&m, 0.021-0.0042)
	expect(t, "the reversed curve", m.stress, 420e6*(1.09-2*(0.01+0.99*math.Pow(2, -1/(20*(1-0.925*9/9.15))))), 1e-9)

	park := newSteel(rebarOf(section.Park))
	m = steelMemory{}
	for _, point := range [][2]float64{{0.001, 200e6}, {0.008, 420e6}, {0.09, 630e6}, {0.088, 230e6}} {
		park.strainTo(&m, point[0])
		expect(t, "Park's curve", m.stress, point[1], 1e-9)
	}
}

func TestSoftPlus(t *testing.T) {
	for p := -17.99; p < 18; p += 0.0137 {
		if value, slope := softPlus(p); math.Abs(value-math.Log1p(math.Exp(p))) > 1e-8 || math.Abs(slope-1/(1+math.Exp(-p))) > 1e-6 {
			t.Fatalf("at %g it is %g, with a slope of %g", p, value, slope)
		}
	}
}

// An OpenSees result for bilinear steel and a parabola that falls to 0.85 of its peak at 0.0038, less the concrete that the bars displace.
func TestPublishedMomentCurvature(t *testing.T) {
	const peak, bars = 0.001981, 1473e-6
	spots := append(pairsAsLayers(0.5, 0.3), spot{y: 0.19, area: -bars}, spot{y: -0.19, area: -bars})
	rebar := rebarOf(section.MenegottoPinto)
	rebar.R0 = 500
	law := kentPark(25.5e6, peak, peak+(0.0038-peak)*0.8/0.15)
	l := &Layout{concretes: []concretePart{newConcretePart(law, spots)}, steel: newSteel(rebar), bars: []spot{{y: 0.19, area: bars}, {y: -0.19, area: bars}}}
	for _, point := range [][2]float64{{6.615e-3, 224.744e3}, {1.69785e-2, 250.298e3}, {5.020e-2, 265.640e3}} {
		cut := l.NewSection()
		forces, _ := cut.balance(&Vector{0, point[0]}, 0)
		expect(t, "the moment", forces[1], point[1], 0.003)
	}
}

func pairsAsLayers(depth, width float64) (spots []spot) {
	for _, y := range pairs(-depth/2, depth/2, 100) {
		spots = append(spots, spot{y: y, area: depth * width / 200})
	}
	return spots
}

// Along random cycles the forces do not jump when a state is committed, and the tangent is their slope.
func TestCyclesAreContinuousWithTrueTangents(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, curve := range []section.Curve{section.Mander, section.ChangMander, section.KentPark} {
		cut := Cut(column(t, concreteOf(curve, 30e6, 27e9), rebarOf([]section.Curve{section.Park, section.MenegottoPinto}[min(i, 1)])), Solid).NewSection()
		var e Vector
		for range 200 {
			e = Vector{0.9*e[0] + 4e-4*random.NormFloat64(), 0.9*e[1] + 4e-3*random.NormFloat64(), 0.9*e[2] + 4e-3*random.NormFloat64()}
			var r, further, again Response
			cut.Respond(&r, &e)
			forces, rising, falling := r.Forces, r.Rising, r.Falling
			const nudge = 1e-10
			cut.Respond(&further, &Vector{e[0], e[1] + nudge, e[2]})
			if slope := (further.Forces[1] - forces[1]) / nudge; math.Abs(slope-rising[3]-falling[3]) > 1e-4*cut.Initial[3] {
				t.Fatalf("%s: the slope is %g, and the tangent %g", curve, slope, rising[3]+falling[3])
			}
			cut.Commit(e)
			if cut.Respond(&again, &Vector{e[0] + 1e-12, e[1], e[2]}); math.Abs(again.Forces[0]-forces[0]) > 1 {
				t.Fatalf("%s: the axial force jumps from %g to %g", curve, forces[0], again.Forces[0])
			}
		}
	}
}

// Whitney's block, by hand, with all three layers of bars: c = 70.8 mm at no axial force.
func TestNominalStrength(t *testing.T) {
	s := StrengthOf(column(t, concreteOf(section.Mander, 28e6, 25e9), rebarOf(section.Park)))
	expect(t, "the moment", s.Moment(0, 0, 0), 217.7e3, 0.01)
	if squash := 0.85*28e6*0.2 + 420e6*2513.3e-6; !s.Carries(-0.99*squash) || s.Carries(-1.01*squash) {
		t.Errorf("the axial strength is not %g", squash)
	}
}
