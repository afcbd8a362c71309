package seismic

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// A turning is how the building yields to a unit torque on each diaphragm that is free to turn.
type turning struct {
	diaphragms []int
	rotations  mat.Cholesky   // of each of them, under the torque on each
	centers    [2][][]float64 // along each axis, under the torque on each, of each floor's center of mass
}

func (b *Building) findTurning(ctx context.Context) (*turning, error) {
	t := &turning{}
	var torques []linear.Loading
	for d := range b.Diaphragms {
		if b.Flexibility(d)[2][2] > 0 {
			torque := linear.Loading{Diaphragms: make([][3]float64, len(b.Diaphragms))}
			torque.Diaphragms[d][2] = 1
			t.diaphragms, torques = append(t.diaphragms, d), append(torques, torque)
		}
	}
	states, err := b.Solve(ctx, torques...)
	if err != nil {
		return nil, err
	}
	rotations := mat.NewSymDense(len(states), nil)
	for i, s := range states {
		for k, d := range t.diaphragms {
			rotations.SetSym(i, k, s.Bodies[d][2])
		}
		for along := range t.centers {
			t.centers[along] = append(t.centers[along], b.centerDisplacements(s, model.Axis(along)))
		}
	}
	if !t.rotations.Factorize(rotations) {
		return nil, model.Faultf(nil, "", "the floors cannot be kept from turning, so the period in pure translation cannot be found")
	}
	return t, nil
}

// turns reports whether any diaphragm turns enough to move its edge by a millionth of what its center moves.
func (b *Building) turns(s *linear.State, along model.Axis) bool {
	for d, moved := range s.Bodies {
		if edge := moved[2] * b.Diaphragms[d].Box.Size()[along.Across()]; edge*edge > 1e-12*moved[along]*moved[along] {
			return true
		}
	}
	return false
}

// RayleighInTranslation is Rayleigh with the torques added that keep every diaphragm from turning.
func (b *Building) RayleighInTranslation(ctx context.Context, pushed response.Static, along model.Axis, forces []float64) (float64, error) {
	moved := b.centerDisplacements(pushed.State, along)
	if !b.turns(pushed.State, along) {
		return b.rayleigh(moved, forces), nil
	}
	if b.turning == nil {
		var err error
		if b.turning, err = b.findTurning(ctx); err != nil {
			return 0, err
		}
	}
	turned := mat.NewVecDense(len(b.turning.diaphragms), nil)
	for k, d := range b.turning.diaphragms {
		turned.SetVec(k, pushed.Bodies[d][2])
	}
	var torques mat.VecDense
	if err := b.turning.rotations.SolveVecTo(&torques, turned); err != nil {
		return 0, err
	}
	for k, centers := range b.turning.centers[along] {
		for i := range moved {
			moved[i] -= torques.AtVec(k) * centers[i]
		}
	}
	return b.rayleigh(moved, forces), nil
}
