package linear

import (
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/space"
	"github.com/portico-lang/portico/stdlib/internal/sparse"
)

// This file is what a nonlinear analysis needs of a structure: its elements and unknowns,
// and a way to report its own states as a State.

// A Piece is one frame element under a loading.
type Piece struct {
	*element.Beam
	Member, Index int // Member is -1 in a tie; Index counts along the member
	Joints        [2]int
	Axes          space.Axes
	Held          *element.Solved // under its loads, with its ends held still
	Unknowns      []int32
	Motions       [12][]float64 // each displacement along its own axes, as shares of those unknowns
}

// Pieces returns the frame elements under factored cases.
func (s *Structure) Pieces(factors []float64) []Piece {
	pieces, state := make([]Piece, len(s.elements)), &State{Structure: s, loading: Loading{Factors: factors}}
	a := &assembler{unknowns: s.unknowns}
	for i := range s.elements {
		e := &s.elements[i]
		a.begin(e.joints[:], &e.axes)
		p := Piece{Beam: e.Beam, Member: e.member, Joints: e.joints, Axes: e.axes, Held: &element.Solved{}, Unknowns: slices.Clone(a.present)}
		if e.member >= 0 {
			p.Index = i - s.firstElement[e.member]
		}
		e.Solve(p.Held, &[12]float64{}, new(Probe).action(state, i))
		for k := range p.Motions {
			p.Motions[k] = make([]float64, len(a.present))
			for _, t := range a.rows[k] {
				p.Motions[k][t.unknown] += t.share
			}
		}
		pieces[i] = p
	}
	return pieces
}

// LoadVector returns a loading as forces on the unknowns.
func (s *Structure) LoadVector(loading Loading) []float64 {
	forces := make([]float64, s.count)
	s.addLoads(forces, loading, nil)
	return forces
}

// Springs returns the stiffness of the supports' springs alone, with room for all the elements.
func (s *Structure) Springs() *sparse.Matrix {
	a := &assembler{unknowns: s.unknowns, matrix: s.layout.NewMatrix(), gross: make([]float64, s.count)}
	s.addSprings(a)
	return a.matrix
}

// NewMatrix returns a matrix of zeros on the unknowns.
func (s *Structure) NewMatrix() *sparse.Matrix { return s.layout.NewMatrix() }

// AddTo adds a multiple of the mass to a matrix.
func (in *Inertia) AddTo(matrix *sparse.Matrix, factor float64) {
	for _, column := range in.columns {
		var unknowns []int32
		var block []float64
		for _, row := range column {
			unknowns = append(unknowns, row.unknown)
			for _, other := range column {
				block = append(block, factor*row.share*other.share)
			}
		}
		matrix.Add(unknowns, block)
	}
}

// Inelastic holds the forces of a state that do not follow from its displacements.
type Inelastic struct {
	// Ends returns what the joints apply to an element, and how fast the axial force, acting on
	// the chord, adds to M3 and M2 along it.
	Ends func(element int) (ends [12]float64, chord [2]float64)
	// Static is set unless the state is an instant of a history.
	Static bool
}

// NewInelasticState returns the state whose unknowns are x, with forces that were found elsewhere.
func (s *Structure) NewInelasticState(x []float64, loading Loading, forces *Inelastic) *State {
	state := s.NewState(x, loading)
	state.inelastic = forces
	return state
}
