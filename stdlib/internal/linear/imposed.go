package linear

import "github.com/portico-lang/portico/stdlib/internal/space"

// Imposed are forces that a method of design prescribes, where an analysis would find them.
type Imposed struct {
	Members [][6]float64    // P, V2, V3, T, M2 and M3 at the start of each member, which has no load along it
	Piers   [][2][6]float64 // what the part above puts on the middle of each pier's bottom and top, along the global axes
}

// Impose returns a state that does not move and has these forces in its members and piers.
// Nothing else can be read from it, and it cannot be superposed.
func (s *Structure) Impose(forces *Imposed) *State {
	return &State{Structure: s, Moved: make([][6]float64, len(s.Joints)), Bodies: make([]space.Vector, len(s.Diaphragms)), imposed: forces}
}

func (f *Imposed) along(member int, x float64) [6]float64 {
	cut := f.Members[member]
	cut[4], cut[5] = cut[4]-x*cut[2], cut[5]-x*cut[1]
	return cut
}

func (s *State) imposedOnPiers(piers []int, top bool, about space.Vector, axes *space.Axes) (local [6]float64) {
	var sum resultant
	for _, pier := range piers {
		p, end := &s.Piers[pier], 0
		middle := p.Start.Plus(p.End).Times(0.5)
		if top {
			middle[2], end = middle[2]+p.Height, 1
		}
		sum.add(middle.Minus(about), s.imposed.Piers[pier][end])
	}
	toLocal(axes, &sum.total, local[:])
	return local
}
