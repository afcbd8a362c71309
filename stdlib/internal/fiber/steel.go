package fiber

import (
	"cmp"
	"math"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A steel is a law of stress and strain, with tension positive.
type steel struct {
	park                       bool
	modulus, fy, fu, yield     float64
	hardening, r0              float64
	hardeningStrain, breakupAt float64
}

// steelMemory is a fiber's last state, and the branch of Menegotto and Pinto's curve that it is on.
type steelMemory struct {
	strain, stress         float64
	sense                  float64 // of loading: 1, −1, or 0 before any
	fromStrain, fromStress float64 // the last reversal
	perSpan                float64 // one over the strain from there to where the asymptotes meet
	r                      float64
	least, greatest        float64 // strains
}

func ruptureStrain(m *section.Material) float64 { return cmp.Or(m.UltimateStrain, 0.09) }

func newSteel(m *section.Material) *steel {
	s := &steel{
		park: m.Curve == section.Park, modulus: m.E, fy: m.Fy, fu: cmp.Or(m.Fu, 1.5*m.Fy), yield: m.Fy / m.E,
		hardening: m.Hardening, r0: m.R0, breakupAt: ruptureStrain(m),
	}
	if s.hardeningStrain = max(0.008, s.yield); m.R0 == 0 {
		s.hardening, s.r0 = 0.01, 20
	}
	return s
}

// turn starts a branch toward a sense from the last state, by Filippou's rules.
func (s *steel) turn(m *steelMemory, sense float64) {
	m.least, m.greatest = min(m.least, m.strain, -s.yield), max(m.greatest, m.strain, s.yield)
	meet := (sense*s.fy*(1-s.hardening) - m.stress + s.modulus*m.strain) / (s.modulus * (1 - s.hardening))
	extreme := m.greatest
	if sense < 0 {
		extreme = m.least
	}
	excursion := math.Abs(extreme-meet) / s.yield
	m.sense, m.fromStrain, m.fromStress, m.r = sense, m.strain, m.stress, s.r0*(1-0.925*excursion/(0.15+excursion))
	m.perSpan = sense / max(sense*(meet-m.strain), 1e-9*s.yield)
}

func (m *steelMemory) reversesAt(strain float64) bool {
	change := strain - m.strain
	return change*m.sense < 0 || m.sense == 0 && change != 0
}

// respond returns the stress and tangent at a strain, and leaves the fiber as it is.
func (s *steel) respond(m *steelMemory, strain float64) (stress, tangent float64) {
	if !s.park && !m.reversesAt(strain) {
		return s.onBranch(m, strain)
	}
	trial := *m
	tangent = s.strainTo(&trial, strain)
	return trial.stress, tangent
}

// strainTo moves a fiber to a strain and returns its tangent.
func (s *steel) strainTo(m *steelMemory, strain float64) (tangent float64) {
	if s.park {
		return s.parkTo(m, strain)
	} else if m.reversesAt(strain) {
		s.turn(m, math.Copysign(1, strain-m.strain))
	}
	m.strain = strain
	m.stress, tangent = s.onBranch(m, strain)
	return tangent
}

func (s *steel) onBranch(m *steelMemory, strain float64) (stress, tangent float64) {
	run := strain - m.fromStrain
	secant, slope := 1.0, 1.0
	if x := run * m.perSpan; x > 0.4 || x > 0 && m.r < 18 { // otherwise x^r is below 1e-7
		if power := m.r * math.Log(x); power >= greatestPower {
			secant, slope = 1/x, 0
		} else if power > -greatestPower {
			logarithm, rate := softPlus(power)
			secant = math.Exp(-logarithm / m.r)
			slope = secant * (1 - rate)
		}
	}
	return m.fromStress + s.modulus*run*(s.hardening+(1-s.hardening)*secant), s.modulus * (s.hardening + (1-s.hardening)*slope)
}

const greatestPower, samplesInPower = 18, 16

// softPluses holds ln(1 + e^p) and its rise over a sample, from −greatestPower on.
var softPluses = func() (table [2*greatestPower*samplesInPower + 2][2]float64) {
	for i := range table {
		e := math.Exp(float64(i)/samplesInPower - greatestPower)
		table[i] = [2]float64{math.Log1p(e), e / (1 + e) / samplesInPower}
	}
	return table
}()

// softPlus returns ln(1 + e^p), within 1e-8, and its slope. Hermite's cubic spares every bar two of its four powers.
func softPlus(p float64) (value, slope float64) {
	place := (p + greatestPower) * samplesInPower
	i := int(place)
	a, b, t := &softPluses[i], &softPluses[i+1], place-float64(i)
	square, cube := 3*(b[0]-a[0])-2*a[1]-b[1], a[1]+b[1]-2*(b[0]-a[0])
	return a[0] + t*(a[1]+t*(square+t*cube)), (a[1] + t*(2*square+3*t*cube)) * samplesInPower
}

// parkTo is elastic between Park's curve in tension and its mirror in compression.
func (s *steel) parkTo(m *steelMemory, strain float64) (tangent float64) {
	trial := m.stress + s.modulus*(strain-m.strain)
	sense := math.Copysign(1, trial)
	reached := max(sense*strain, m.greatest)
	if sense < 0 {
		reached = max(-strain, -m.least)
	}
	bound, slope := s.parkBound(reached)
	m.strain, m.stress, m.least, m.greatest = strain, trial, min(m.least, strain), max(m.greatest, strain)
	if sense*trial < bound {
		return s.modulus
	} else if m.stress = sense * bound; sense*strain < reached {
		return 0
	}
	return slope
}

func (s *steel) parkBound(strain float64) (stress, tangent float64) {
	u, r := strain-s.hardeningStrain, s.breakupAt-s.hardeningStrain
	if u <= 0 {
		return s.fy, 0
	} else if u >= r {
		return s.fu, 0
	}
	square := (30*r + 1) * (30*r + 1)
	m := (s.fu/s.fy*square - 60*r - 1) / (15 * r * r)
	return s.fy * ((m*u+2)/(60*u+2) + u*(60-m)/(2*square)), s.fy * (m - 60) * (2/((60*u+2)*(60*u+2)) - 1/(2*square))
}
