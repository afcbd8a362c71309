package fiber

import (
	"cmp"
	"slices"
)

// A concretePart is the fibers of one law. They are summed strip by strip, which takes
// half the arithmetic and passes at once over what is cracked.
type concretePart struct {
	law    *concrete
	spots  []spot
	strips []strip
}

// A strip is the fibers on a line along axis 2 or 3, in order.
type strip struct {
	along2 bool
	offset float64 // along the other axis
	fibers []stripFiber
}

type stripFiber struct{ place, area float64 }

func newConcretePart(law *concrete, spots []spot) concretePart {
	part := concretePart{law: law, spots: spots}
	for left := slices.Clone(spots); len(left) > 0; {
		first := left[0]
		along2, along3 := strip{along2: true, offset: first.z}, strip{offset: first.y}
		for _, p := range left {
			if p.z == first.z {
				along2.fibers = append(along2.fibers, stripFiber{p.y, p.area})
			}
			if p.y == first.y {
				along3.fibers = append(along3.fibers, stripFiber{p.z, p.area})
			}
		}
		longer := along3
		if len(along2.fibers) > len(along3.fibers) {
			longer = along2
		}
		slices.SortStableFunc(longer.fibers, func(a, b stripFiber) int { return cmp.Compare(a.place, b.place) })
		part.strips = append(part.strips, longer)
		left = slices.DeleteFunc(left[1:], func(p spot) bool { return longer.along2 && p.z == first.z || !longer.along2 && p.y == first.y })
	}
	return part
}

// shortening returns the strain of compression at a place of zero, and how fast it grows along the strip.
func (s *strip) shortening(e *Vector) (base, rate float64) {
	if s.along2 {
		return s.offset*e[2] - e[0], e[1]
	}
	return s.offset*e[1] - e[0], e[2]
}

func (s *strip) stretched(base, rate float64) bool {
	return base+rate*s.fibers[0].place < 0 && base+rate*s.fibers[len(s.fibers)-1].place < 0
}

// stiffen adds the sum of the fibers' stiffnesses, and its first and second moments along the strip.
func (s *strip) stiffen(k *Stiffness, sum, first, second float64) {
	across := sum * s.offset
	k[0] += sum
	k[4] += first * s.offset
	if s.along2 {
		k[1], k[2], k[3], k[5] = k[1]-first, k[2]-across, k[3]+second, k[5]+across*s.offset
	} else {
		k[1], k[2], k[3], k[5] = k[1]-across, k[2]-first, k[3]+across*s.offset, k[5]+second
	}
}

// respond adds the strip's part to a response.
func (s *strip) respond(r *Response, law *concrete, memories []concreteMemory, base, rate float64) {
	// The sums are plain variables so that they stay in registers.
	var force, moment, rising0, rising1, rising2, falling0, falling1, falling2 float64
	memories, open := memories[:len(s.fibers)], crackedOpen*law.cracking
	for i, p := range s.fibers {
		var stress, tangent float64
		switch m, strain := &memories[i], base+rate*p.place; {
		case strain >= m.reached:
			stress, tangent = law.envelope(strain)
		case strain > m.plastic:
			stress, tangent = m.slope*(strain-m.plastic), m.slope
		case m.plastic-strain >= open || m.opened >= open || m.reached > law.peak:
			continue
		case m.plastic-strain < m.opened:
			stress, tangent = law.tension(m.plastic-strain, m.opened)
		default:
			stress, tangent = law.tension(m.plastic-strain, m.plastic-strain)
		}
		stress, tangent = stress*p.area, tangent*p.area
		force, moment = force+stress, moment+stress*p.place
		if first := tangent * p.place; tangent < 0 {
			falling0, falling1, falling2 = falling0+tangent, falling1+first, falling2+first*p.place
		} else {
			rising0, rising1, rising2 = rising0+tangent, rising1+first, rising2+first*p.place
		}
	}
	about3, about2 := force*s.offset, moment
	if s.along2 {
		about3, about2 = about2, about3
	}
	r.Forces[0], r.Forces[1], r.Forces[2] = r.Forces[0]-force, r.Forces[1]+about3, r.Forces[2]+about2
	if s.stiffen(&r.Rising, rising0, rising1, rising2); falling0 != 0 {
		s.stiffen(&r.Falling, falling0, falling1, falling2)
	}
}
