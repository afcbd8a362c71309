package linear

import (
	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/shell"
)

// A Stretch is an element of a member or of a tie, as it was assembled, for another solver to copy.
type Stretch struct {
	*element.Beam
	Of     *model.Member
	Member int // -1 in a tie
	Index  int // along its member
}

// Stretches lists the frame elements.
func (s *Structure) Stretches() (pieces []Stretch) {
	for i := range len(s.Members) + len(s.Embedded) {
		m := s.memberOrTie(i)
		for k := range m.Joints[1:] {
			e := &s.elements[len(pieces)]
			pieces = append(pieces, Stretch{e.Beam, m, e.member, k})
		}
	}
	return pieces
}

// ShellRectangle returns a shell's size and material.
func (s *Structure) ShellRectangle(i int) shell.Rectangle { return s.shells[i].Rectangle }

// AllSprings returns each joint's springs, with those that hold rotations which only pins leave free.
func (s *Structure) AllSprings() [][6]float64 {
	springs := make([][6]float64, len(s.Joints))
	for i := range springs {
		springs[i] = s.Joints[i].Springs
	}
	for _, each := range s.spins {
		springs[each.joint][each.direction] += each.stiffness
	}
	return springs
}
