// Package fiber cuts sections into fibers that follow the cyclic rules of concrete and
// steel. docs/nonlinear.md states the rules and their sources.
package fiber

import (
	"cmp"
	"math"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

const (
	mpa            = 1e6
	usualPeak      = 0.002
	spallingStrain = 0.005
	residualShare  = 0.2
	// An envelope is tabulated this finely up to its peak, and as finely after it, which
	// keeps powers out of the loop over fibers.
	samplesToPeak = 512
	longestStrain = 0.25
)

// A concrete is a law of stress and strain, with compression positive.
type concrete struct {
	curve                  section.Curve
	strength, peak         float64
	ultimate               float64 // the strain at which it is spent
	modulus                float64
	cracking               float64 // the strain at its tensile strength, if it has any
	table                  []float64
	perStrain, lastSampled float64
}

// concreteMemory is what a fiber keeps of its past. It unloads and reloads along one line.
type concreteMemory struct{ reached, plastic, slope, opened float64 }

func (c *concrete) tabulate(end float64, envelope func(strain float64) float64) *concrete {
	c.perStrain = samplesToPeak / c.peak
	c.table = make([]float64, int(min(end, longestStrain)*c.perStrain)+3)
	for i := range c.table {
		c.table[i] = max(0, envelope(float64(i)/c.perStrain))
	}
	c.lastSampled = float64(len(c.table) - 1)
	return c
}

func (c *concrete) envelope(strain float64) (stress, tangent float64) {
	place := strain * c.perStrain
	if !(place < c.lastSampled) {
		return c.table[len(c.table)-1], 0
	}
	i := int(place)
	rise := c.table[i+1] - c.table[i]
	return c.table[i] + rise*(place-float64(i)), rise * c.perStrain
}

// crackedOpen is the strain, over that of cracking, at which no tension is left.
const crackedOpen = 10

// tension returns the stress, which is negative, and the tangent at an opening past the plastic strain.
// It is small enough to be inlined: a call in the loop over fibers would take their sums out of the registers.
func (c *concrete) tension(opening, widest float64) (stress, tangent float64) {
	if widest <= c.cracking {
		return -c.modulus * opening, c.modulus
	}
	softening := c.modulus * (1.0 / (crackedOpen - 1))
	secant := softening * (crackedOpen*c.cracking/widest - 1)
	if opening < widest {
		return -secant * opening, secant
	}
	return -secant * opening, -softening
}

// remember notes a strain that is the greatest so far.
func (c *concrete) remember(m *concreteMemory, strain float64) {
	stress, _ := c.envelope(strain)
	m.reached = strain
	m.slope = min(c.modulus, stress/(strain-c.plasticStrain(strain, stress)))
	if m.plastic = strain; m.slope > 0 {
		m.plastic -= stress / m.slope
	} else {
		m.slope = 0
	}
}

// plasticStrain returns where unloading from a point of the envelope reaches zero stress.
func (c *concrete) plasticStrain(strain, stress float64) float64 {
	x := strain / c.peak
	switch {
	case stress <= 0:
		return 0
	case c.curve == section.KentPark: // Karsan and Jirsa
		if x = min(strain, c.ultimate) / c.peak; x < 2 {
			return c.peak * (0.145*x*x + 0.13*x)
		}
		return c.peak * (0.707*(x-2) + 0.834)
	case c.curve == section.ChangMander:
		return strain - stress*(x+0.57)/(stress/c.peak+0.57*c.modulus)
	}
	common := max(1/(1+x), 0.09*x) * c.peak * math.Sqrt(x)
	return strain - (strain+common)*stress/(stress+c.modulus*common)
}

// tsai returns the stress over the strength at x times the peak's strain. With r = n/(n − 1) it is Mander's curve.
func tsai(x, n, r float64) float64 {
	return n * x / (1 + (n-r/(r-1))*x + math.Pow(x, r)/(r-1))
}

// LeastModulusRatio is how far E must exceed the secant to the peak for Mander's and Tsai's curves to exist.
const LeastModulusRatio = 1.05

// PeakStrain returns the strain at which an unconfined concrete is strongest.
func PeakStrain(m *section.Material) float64 {
	if m.PeakStrain == 0 && m.Curve != section.KentPark {
		return max(usualPeak, 1.15*m.Fc/m.E) // strong or soft concretes peak later
	}
	return cmp.Or(m.PeakStrain, usualPeak)
}

func kentPark(strength, peak, ultimate float64) *concrete {
	c := &concrete{curve: section.KentPark, strength: strength, peak: peak, ultimate: ultimate, modulus: 2 * strength / peak}
	return c.tabulate(ultimate, func(strain float64) float64 {
		if x := strain / peak; x < 1 {
			return strength * x * (2 - x)
		}
		return strength * max(residualShare, 1-(1-residualShare)*(strain-peak)/(ultimate-peak))
	})
}

// kentParkEnd returns the strain at which Scott, Park and Priestley's falling branch reaches its residual.
func kentParkEnd(fc, peak, fromHoops float64) float64 {
	fc = max(fc/mpa, 10) // the fit has a pole at 6.9 MPa
	half := (3+0.29*fc)/(145*fc-1000) + fromHoops
	return peak + 2*(1-residualShare)*max(half-peak, 0.1*peak)
}

func curved(m *section.Material, strength, peak, ultimate float64) (c *concrete, n float64) {
	c = &concrete{curve: m.Curve, strength: strength, peak: peak, ultimate: ultimate, modulus: m.E}
	if m.Curve == section.ChangMander {
		c.cracking = 0.62 * math.Sqrt(m.Fc*mpa) / m.E
	}
	return c, max(LeastModulusRatio, m.E*peak/strength)
}

func unconfined(m *section.Material) *concrete {
	peak := PeakStrain(m)
	if m.Curve == section.KentPark {
		return kentPark(m.Fc, peak, cmp.Or(m.UltimateStrain, kentParkEnd(m.Fc, peak, 0)))
	}
	end := cmp.Or(m.UltimateStrain, max(spallingStrain, 2.5*peak))
	c, n := curved(m, m.Fc, peak, end)
	r, straight := n/(n-1), 2.0
	if m.Curve == section.ChangMander {
		r, straight = max(1.1, m.Fc/mpa/5.2-1.9), 2.3
		slope := (tsai(straight, n, r) - tsai(straight+1e-6, n, r)) / 1e-6
		end = cmp.Or(m.UltimateStrain, peak*(straight+tsai(straight, n, r)/slope))
	}
	straight = min(straight, 1+0.9*(end/peak-1))
	return c.tabulate(end, func(strain float64) float64 {
		return m.Fc * tsai(min(strain/peak, straight), n, r) * min(1, (end-strain)/(end-straight*peak))
	})
}

// confined returns the law of a section's core.
func confined(s *section.Section, cover *concrete) *concrete {
	m, r := s.Material, s.Reinforcement
	if r.Confinement == 1 {
		return cover
	}
	hoops := confinementOf(s)
	if m.Curve == section.KentPark {
		gain := cmp.Or(r.Confinement, 1+hoops.volume*r.Rebar.Fy/m.Fc)
		end := kentParkEnd(m.Fc, gain*cover.peak, 0.75*hoops.volume*math.Sqrt(hoops.width/r.Hoops.Spacing))
		return kentPark(gain*m.Fc, gain*cover.peak, max(end, m.UltimateStrain))
	}
	gain := cmp.Or(r.Confinement, strengthGain(hoops.pressures[0]/m.Fc, hoops.pressures[1]/m.Fc))
	strength, peak := gain*m.Fc, cover.peak*(1+5*(gain-1))
	// The first hoop breaks at this strain (Paulay and Priestley).
	ultimate := max(0.004+1.4*hoops.volume*r.Rebar.Fy*ruptureStrain(r.Rebar)/strength, cover.ultimate, 1.1*peak)
	c, n := curved(m, strength, peak, ultimate)
	return c.tabulate(2*ultimate, func(strain float64) float64 {
		left := min(1, max(residualShare, 1-(1-residualShare)*(strain/ultimate-1)))
		return strength * tsai(min(strain, ultimate)/peak, n, n/(n-1)) * left
	})
}

// strengthGain is Chang and Mander's fit to Mander's chart, for two lateral pressures over fc.
func strengthGain(first, second float64) float64 {
	if max(first, second) <= 0 {
		return 1
	}
	q, mean := min(first, second)/max(first, second), (first+second)/2
	a := 6.8886 - (0.6069+17.275*q)*math.Exp(-4.989*q)
	b := 4.5/(5/a*(0.9849-0.6306*math.Exp(-3.8939*q))-0.1) - 5
	return 1 + a*(0.1+0.9/(1+b*mean))*mean
}

// A confinement is what hoops do for a core, which is measured to their center line.
type confinement struct {
	volume, width float64    // of the hoops over the core; the core's least side
	pressures     [2]float64 // effective
}

func confinementOf(s *section.Section) confinement {
	r := s.Reinforcement
	h, inset := r.Hoops, 2*r.Cover+r.Hoops.Diameter
	width, depth, gap := s.WebWidth()-inset, s.Depth-inset, h.Spacing-h.Diameter
	arch := func(side float64) float64 { return max(0, 1-gap/(2*side)) }
	if s.Shape == section.CircleShape {
		volume, effective := 4*h.Area()/(depth*h.Spacing), arch(depth)/(1-r.Area()/(math.Pi*depth*depth/4))
		if !h.Spiral {
			effective *= arch(depth)
		}
		pressure := min(1, effective) * volume * r.Rebar.Fy / 2
		return confinement{volume, depth, [2]float64{pressure, pressure}}
	}
	// A leg holds a bar only where there is one.
	bar := r.Top[0][0].Diameter
	squaredGaps := func(side float64, legs, bars int) float64 {
		gaps := float64(max(1, min(legs, bars)-1))
		open := max(0, (side-h.Diameter-bar)/gaps-bar)
		return gaps * open * open
	}
	gaps := squaredGaps(width, h.Legs2, len(r.Top[0])) + squaredGaps(width, h.Legs2, len(r.Bottom[0])) + 2*squaredGaps(depth, h.Legs3, len(r.Side)+2)
	effective := effectiveShare(width, depth, gaps, r.Area()) * arch(width) * arch(depth)
	along2, along3 := float64(h.Legs2)*h.Area()/(h.Spacing*width), float64(h.Legs3)*h.Area()/(h.Spacing*depth)
	return confinement{along2 + along3, min(width, depth), [2]float64{effective * along2 * r.Rebar.Fy, effective * along3 * r.Rebar.Fy}}
}

func effectiveShare(width, depth, squaredGaps, bars float64) float64 {
	return max(0, 1-squaredGaps/(6*width*depth)) / (1 - bars/(width*depth))
}
