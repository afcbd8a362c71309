package seismic

import (
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Rigidity describes how a diaphragm yields to loads on it alone, as ETABS defines its center of rigidity.
type Rigidity struct {
	Center space.Vector // where a force does not turn it
	// Radius2 is its torsional stiffness over its lateral stiffness along X and along Y.
	Radius2 [2]float64
}

// RigidityOf reports false for a diaphragm that its supports keep from turning.
func RigidityOf(s *linear.Structure, diaphragm int) (Rigidity, bool) {
	moves := s.Flexibility(diaphragm)
	turn := moves[2][2]
	if turn <= 0 {
		return Rigidity{}, false
	}
	r := Rigidity{Center: s.Diaphragms[diaphragm].Center.Plus(space.Vector{-moves[1][2] / turn, moves[0][2] / turn})}
	for k := range r.Radius2 {
		r.Radius2[k] = (moves[k][k] - moves[k][2]*moves[k][2]/turn) / turn
	}
	return r, true
}
