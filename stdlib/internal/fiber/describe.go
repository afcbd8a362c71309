package fiber

import "github.com/portico-lang/portico/stdlib/internal/section"

// A Group is the fibers of one material, with the figures of its law, for another solver to copy.
type Group struct {
	Curve                    section.Curve
	Steel                    bool
	Modulus, Strength        float64
	Peak, Ultimate, Residual float64      // strains, and the stress that is left, of concrete
	Hardening, R0            float64      // of steel
	Fibers                   [][3]float64 // places along axes 2 and 3, and areas
}

// Groups lists a layout's cover, core and steel.
func (l *Layout) Groups() (groups []Group) {
	fibers := func(spots []spot) (list [][3]float64) {
		for _, p := range spots {
			list = append(list, [3]float64{p.y, p.z, p.area})
		}
		return list
	}
	for _, part := range l.concretes {
		c := part.law
		groups = append(groups, Group{
			Curve: c.curve, Modulus: c.modulus, Strength: c.strength, Peak: c.peak, Ultimate: c.ultimate, Residual: c.table[len(c.table)-1], Fibers: fibers(part.spots),
		})
	}
	steel := Group{Curve: section.MenegottoPinto, Steel: true, Modulus: l.steel.modulus, Strength: l.steel.fy, Hardening: l.steel.hardening, R0: l.steel.r0, Fibers: fibers(l.bars)}
	if l.steel.park {
		steel.Curve = section.Park
	}
	return append(groups, steel)
}
