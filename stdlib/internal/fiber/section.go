package fiber

// A Vector is P, M3 and M2 with a member's signs, or the strain and curvatures that work with them.
type Vector [3]float64

func (e *Vector) strainAt(p *spot) float64 { return e[0] - p.y*e[1] - p.z*e[2] }

// A Stiffness is a symmetric matrix on a Vector, as its entries 00, 01, 02, 11, 12 and 22.
type Stiffness [6]float64

func (k *Stiffness) add(p *spot, modulus float64) {
	axial := modulus * p.area
	y, z := axial*p.y, axial*p.z
	k[0] += axial
	k[1] -= y
	k[2] -= z
	k[3] += y * p.y
	k[4] += y * p.z
	k[5] += z * p.z
}

// A Section is the fibers of one cut through a member, with their past.
type Section struct {
	*Layout
	concrete []concreteMemory
	metal    []steelMemory
}

// NewSection returns a section that has never been loaded.
func (l *Layout) NewSection() Section {
	count := 0
	for _, part := range l.concretes {
		count += len(part.spots)
	}
	return Section{l, make([]concreteMemory, count), make([]steelMemory, len(l.bars))}
}

// Respond returns the forces at a deformation that is reached straight from the committed one, and changes
// nothing. The tangent comes in two parts: that of the fibers that stiffen it, and that of those that soften.
func (s *Section) Respond(e Vector) (forces Vector, rising, falling Stiffness) {
	// The sums are plain variables so that they stay in registers.
	var axial, about3, about2, k0, k1, k2, k3, k4, k5 float64
	memories := s.concrete
	for _, part := range s.concretes {
		law, own := part.law, memories[:len(part.spots)]
		for i := range own {
			p, m := &part.spots[i], &own[i]
			var stress, tangent float64
			switch strain := p.y*e[1] + p.z*e[2] - e[0]; {
			case strain >= m.reached:
				stress, tangent = law.envelope(strain)
			case strain > m.plastic:
				stress, tangent = m.slope*(strain-m.plastic), m.slope
			case law.tensile == 0:
				continue
			default:
				stress, tangent = law.tension(m, m.plastic-strain)
			}
			force := stress * p.area
			axial, about3, about2 = axial-force, about3+force*p.y, about2+force*p.z
			if tangent < 0 {
				falling.add(p, tangent)
				continue
			}
			tangent *= p.area
			y, z := tangent*p.y, tangent*p.z
			k0, k1, k2, k3, k4, k5 = k0+tangent, k1-y, k2-z, k3+y*p.y, k4+y*p.z, k5+z*p.z
		}
		memories = memories[len(own):]
	}
	rising = Stiffness{k0, k1, k2, k3, k4, k5}
	for i := range s.bars {
		p, trial := &s.bars[i], s.metal[i]
		rising.add(p, s.steel.strainTo(&trial, e.strainAt(p)))
		force := trial.stress * p.area
		axial, about3, about2 = axial+force, about3-force*p.y, about2-force*p.z
	}
	return Vector{axial, about3, about2}, rising, falling
}

// Commit makes a deformation part of the fibers' past.
func (s *Section) Commit(e Vector) {
	memories := s.concrete
	for _, part := range s.concretes {
		for i := range part.spots {
			if strain := -e.strainAt(&part.spots[i]); strain > memories[i].reached || part.law.tensile > 0 {
				part.law.remember(&memories[i], strain)
			}
		}
		memories = memories[len(part.spots):]
	}
	for i := range s.bars {
		s.steel.strainTo(&s.metal[i], e.strainAt(&s.bars[i]))
	}
}

// Strains are the extremes in a section. None is negative.
type Strains struct {
	Face, Core float64 // of concrete, in compression
	Steel      float64 // of bars, in tension; of a steel shape, either way
}

func extremes(e *Vector, points []spot) (shortening, lengthening float64) {
	for i := range points {
		strain := e.strainAt(&points[i])
		shortening, lengthening = max(shortening, -strain), max(lengthening, strain)
	}
	return shortening, lengthening
}

// StrainsAt returns the extreme strains of a deformation.
func (l *Layout) StrainsAt(e Vector) (s Strains) {
	shortening, lengthening := extremes(&e, l.steelFaces)
	if l.concretes == nil {
		return Strains{Steel: max(shortening, lengthening)}
	}
	s.Face, _ = extremes(&e, l.faces)
	s.Core, _ = extremes(&e, l.coreFaces)
	s.Steel = lengthening
	return s
}

// Yielding returns how many times over the strains reach first yield: that of the steel,
// or the peak of the cover's concrete.
func (l *Layout) Yielding(s Strains) float64 {
	if l.concretes == nil {
		return s.Steel / l.steel.yield
	}
	return max(s.Steel/l.steel.yield, s.Face/l.concretes[0].law.peak)
}

// Ruptures reports whether the steel is past its ultimate strain.
func (l *Layout) Ruptures(s Strains) bool { return s.Steel > l.steel.breakupAt }
