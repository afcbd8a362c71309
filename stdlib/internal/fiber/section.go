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

// A Response is a section's forces and tangent. That comes in two parts: of the fibers that stiffen it, and of those that soften.
type Response struct {
	Forces          Vector
	Rising, Falling Stiffness
}

// Respond finds the response at a deformation that is reached straight from the committed one. The section does not change.
func (s *Section) Respond(r *Response, e *Vector) {
	*r = Response{}
	memories := s.concrete
	for i := range s.concretes {
		part := &s.concretes[i]
		for k := range part.strips {
			strip := &part.strips[k]
			if base, rate := strip.shortening(e); part.law.cracking > 0 || !strip.stretched(base, rate) {
				strip.respond(r, part.law, memories, base, rate)
			}
			memories = memories[len(strip.fibers):]
		}
	}
	for i := range s.bars {
		p := &s.bars[i]
		stress, tangent := s.steel.respond(&s.metal[i], e.strainAt(p))
		r.Rising.add(p, tangent)
		force := stress * p.area
		r.Forces[0], r.Forces[1], r.Forces[2] = r.Forces[0]+force, r.Forces[1]-force*p.y, r.Forces[2]-force*p.z
	}
}

// Commit makes a deformation part of the fibers' past.
func (s *Section) Commit(e Vector) {
	memories := s.concrete
	for _, part := range s.concretes {
		for k := range part.strips {
			strip := &part.strips[k]
			if base, rate := strip.shortening(&e); part.law.cracking > 0 || !strip.stretched(base, rate) {
				for i, p := range strip.fibers {
					if strain := base + rate*p.place; strain > memories[i].reached {
						part.law.remember(&memories[i], strain)
					} else if opening := memories[i].plastic - strain; opening > memories[i].opened {
						memories[i].opened = opening
					}
				}
			}
			memories = memories[len(strip.fibers):]
		}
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
		if strain := e.strainAt(&points[i]); strain > lengthening {
			lengthening = strain
		} else if -strain > shortening {
			shortening = -strain
		}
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
