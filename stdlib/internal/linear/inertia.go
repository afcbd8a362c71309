package linear

import (
	"context"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/eigen"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Inertia is a structure's mass matrix as M = B·Bᵀ, with a column of B for each
// independent way in which mass can move. The modes are then the eigenvectors y of the
// small symmetric Bᵀ·K⁻¹·B, whose eigenvalues are 1/ω², and their shapes are ω²·K⁻¹·B·y.
type Inertia struct {
	*Structure
	columns   [][]term
	condensed bool // only diaphragms have mass
}

// NewInertia returns the mass of the lumps.
func (s *Structure) NewInertia(lumps []model.Lump) *Inertia {
	in := &Inertia{Structure: s, condensed: true}
	for i := range lumps {
		lump := &lumps[i]
		if lump.Diaphragm >= 0 {
			in.addDiaphragm(lump)
			continue
		}
		for direction := range 2 {
			for _, t := range s.of(lump.Joint, direction) {
				in.columns, in.condensed = append(in.columns, []term{{t.unknown, math.Sqrt(lump.Total / units.Gravity)}}), false
			}
		}
	}
	return in
}

func (in *Inertia) addDiaphragm(lump *model.Lump) {
	b := &in.bodies[lump.Diaphragm]
	n := len(b.motions)
	if n == 0 {
		return
	}
	mass, shares := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for k, weight := range []float64{lump.Total, lump.Total, lump.Polar()} {
		for i, motion := range b.motions {
			shares.SetVec(i, lever(&in.Diaphragms[lump.Diaphragm], lump.Center(), inPlane[k]).Dot(motion))
		}
		mass.SymRankOne(mass, weight/units.Gravity, shares)
	}
	// Cholesky's factor, without the columns that a point mass leaves empty.
	for k := range n {
		pivot := mass.At(k, k)
		if pivot <= 1e-12*lump.Total {
			continue
		}
		var column []term
		for i := range n {
			if shares.SetVec(i, mass.At(i, k)/math.Sqrt(pivot)); i >= k {
				column = append(column, term{int32(b.first + i), shares.AtVec(i)})
			}
		}
		mass.SymRankOne(mass, -1, shares)
		in.columns = append(in.columns, column)
	}
}

// Size returns how many modes there are.
func (in *Inertia) Size() int { return len(in.columns) }

// Problem returns the eigenproblem of Bᵀ·K⁻¹·B.
func (in *Inertia) Problem(ctx context.Context) eigen.Problem {
	return eigen.Problem{
		Size: in.Size(),
		Apply: func(dst, y []float64, columns int) error {
			if in.condensed {
				in.applyCondensed(dst, y, columns)
				return ctx.Err()
			}
			x, err := in.Deflect(ctx, y, columns)
			in.project(dst, x, columns, 0)
			return err
		},
		CountAbove: func(value float64) (int, error) {
			shifted := in.matrix.Clone()
			in.AddTo(shifted, -1/value)
			return shifted.CountNegative(ctx)
		},
	}
}

// spread returns B·y for each column of y, on the unknowns from first on.
func (in *Inertia) spread(y []float64, columns, first int) []float64 {
	n := in.count - first
	x := make([]float64, n*columns)
	for j := range columns {
		for i, column := range in.columns {
			for _, t := range column {
				x[j*n+int(t.unknown)-first] += t.share * y[j*in.Size()+i]
			}
		}
	}
	return x
}

// project writes Bᵀ·x for each column of x, which holds the unknowns from first on.
func (in *Inertia) project(dst, x []float64, columns, first int) {
	n := in.count - first
	for j := range columns {
		for i, column := range in.columns {
			sum := 0.0
			for _, t := range column {
				sum += t.share * x[j*n+int(t.unknown)-first]
			}
			dst[j*in.Size()+i] = sum
		}
	}
}

// Project returns Bᵀ·x.
func (in *Inertia) Project(x []float64) []float64 {
	y := make([]float64, in.Size())
	in.project(y, x, 1, 0)
	return y
}

// Deflect returns K⁻¹·B·y for each column of y.
func (in *Inertia) Deflect(ctx context.Context, y []float64, columns int) ([]float64, error) {
	x := in.spread(y, columns, 0)
	return x, in.factor.Solve(ctx, x, columns)
}

func (in *Inertia) applyCondensed(dst, y []float64, columns int) {
	x := in.spread(y, columns, in.firstOfBodies)
	in.solveCondensed(x, columns)
	in.project(dst, x, columns, in.firstOfBodies)
}

// solveCondensed solves for loads on the diaphragms alone. Their unknowns are eliminated
// last, so the factor's final block is that of the condensed lateral stiffness.
func (s *Structure) solveCondensed(x []float64, columns int) {
	l, n := s.factor.Trailing()
	if n == 0 || columns == 0 {
		return
	}
	factor := blas64.Triangular{N: n, Stride: n, Data: l, Uplo: blas.Lower, Diag: blas.NonUnit}
	rows := blas64.General{Rows: columns, Cols: n, Stride: n, Data: x}
	blas64.Trsm(blas.Right, blas.Trans, 1, factor, rows)
	blas64.Trsm(blas.Right, blas.NoTrans, 1, factor, rows)
}

// Flexibility returns how a diaphragm's center moves (ux, uy, rz) under a unit fx, fy and mz on it alone.
func (s *Structure) Flexibility(diaphragm int) (moves [3]space.Vector) {
	b, n := &s.bodies[diaphragm], s.count-s.firstOfBodies
	x, first := make([]float64, 3*n), b.first-s.firstOfBodies
	for load := range moves {
		for k, motion := range b.motions {
			x[load*n+first+k] = motion[load]
		}
	}
	s.solveCondensed(x, 3)
	for load := range moves {
		for k, motion := range b.motions {
			moves[load] = moves[load].Plus(motion.Times(x[load*n+first+k]))
		}
	}
	return moves
}

// MotionOf returns ux and uy at a lump's center, and its rz, which is zero for a joint.
func (s *State) MotionOf(lump *model.Lump) (motion space.Vector) {
	if lump.Diaphragm < 0 {
		return space.Vector{s.Moved[lump.Joint][0], s.Moved[lump.Joint][1], 0}
	}
	for k, direction := range inPlane {
		motion[k] = lever(&s.Diaphragms[lump.Diaphragm], lump.Center(), direction).Dot(s.Bodies[lump.Diaphragm])
	}
	return motion
}

// OnLumps returns the loading that puts fx, fy and mz at the center of each lump.
func (s *Structure) OnLumps(lumps []model.Lump, force func(i int) space.Vector) Loading {
	loading := Loading{Diaphragms: make([][3]float64, len(s.Diaphragms))}
	for i := range lumps {
		if f, body := force(i), lumps[i].Diaphragm; body >= 0 {
			loading.Diaphragms[body] = s.Diaphragms[body].AtCenter(lumps[i].Center(), f)
		} else {
			loading.Joints = append(loading.Joints, model.JointForce{Joint: lumps[i].Joint, Force: [6]float64{f[0], f[1]}})
		}
	}
	return loading
}

// NewMode returns the state of a mode's shape, held by the inertial forces ω²·M·φ.
func (s *Structure) NewMode(x []float64, lumps []model.Lump, omega float64) *State {
	state := s.NewState(x, Loading{})
	state.loading = s.OnLumps(lumps, func(i int) space.Vector {
		motion, lump := state.MotionOf(&lumps[i]), &lumps[i]
		return space.Vector{lump.Total * motion[0], lump.Total * motion[1], lump.Polar() * motion[2]}.Times(omega * omega / units.Gravity)
	})
	return state
}
