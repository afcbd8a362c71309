package nonlinear

import "github.com/portico-lang/portico/stdlib/internal/fiber"

// A Hinge is a place where a member may yield: an end, or a joint along it.
type Hinge struct {
	Member   int
	Fraction float64 // of the member's length
}

// A Level is the best performance that a hinge still meets.
type Level int

// The levels.
const (
	Elastic Level = iota
	ImmediateOccupancy
	LifeSafety
	CollapsePrevention
	Collapsed // past the limit of collapse prevention
)

// A HingeState is the worst that a hinge has been through so far.
type HingeState struct {
	Rotation float64    // plastic
	Demands  [3]float64 // over the limits IO, LS and CP
	// Overloaded is set once a hinge's axial force is more than its section can take, and Ruptured once
	// a fiber section's steel is past its ultimate strain. The model goes on carrying both.
	Overloaded, Ruptured bool
	// SpanYields is set once the beam beside a hinge should have yielded between its hinges too, where it stays elastic.
	SpanYields bool
}

const yieldedRotation = 1e-7

// failed are the least demands of a hinge that is overloaded or ruptured.
var failed = [3]float64{1.001, 1.001, 1.001}

// Level returns the state's level.
func (h HingeState) Level() Level {
	for limit := 2; limit >= 0; limit-- {
		if h.Demands[limit] > 1 {
			return LifeSafety + Level(limit)
		}
	}
	if h.Rotation > yieldedRotation {
		return ImmediateOccupancy
	}
	return Elastic
}

func (h *HingeState) noteDemands(demands [3]float64) {
	for i := range demands {
		h.Demands[i] = max(h.Demands[i], demands[i])
	}
}

// StrainLimits are IO, LS and CP for fiber sections: of concrete, at the face for IO and in
// the core after that, and of steel.
type StrainLimits struct{ Concrete, Steel [3]float64 }

func (l *StrainLimits) demands(s fiber.Strains) (demands [3]float64) {
	for i, concrete := range [3]float64{s.Face, s.Core, s.Core} {
		demands[i] = max(concrete/l.Concrete[i], s.Steel/l.Steel[i])
	}
	return demands
}
