package linear

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
	"github.com/portico-lang/portico/stdlib/internal/sparse"
)

// A spin is a way for joints to turn, with none of them moving, that nothing resists:
// a truss joint, or pin-ended members about their axes. A spring on one rotation of
// each spin removes it and changes no force, as long as no load drives it.
type spin struct {
	joint, direction int
	stiffness        float64
}

// findSpins factors the stiffness of the rotations alone, with unit rigidities so that
// only geometry decides, for the joints that rigid connections do not obviously hold.
func (s *Structure) findSpins(ctx context.Context) ([]spin, error) {
	joints, place, strongest := s.looseJoints()
	if joints == nil {
		return nil, nil
	}
	g := &sparse.Graph{Sizes: slices.Repeat([]int{3}, len(joints)), CliqueStart: []int32{0}}
	for _, j := range joints {
		g.Points = append(g.Points, s.Joints[j].At)
	}
	for i := range s.elements {
		if ends := s.elements[i].joints; place[ends[0]] >= 0 && place[ends[1]] >= 0 {
			g.CliqueGroups = append(g.CliqueGroups, place[ends[0]], place[ends[1]])
			g.CliqueStart = append(g.CliqueStart, int32(len(g.CliqueGroups)))
		}
	}
	layout, err := sparse.Analyze(ctx, g)
	if err != nil {
		return nil, err
	}
	matrix, held := layout.NewMatrix(), make([]float64, 3*len(joints))
	for i := range s.elements {
		addUnitRotations(matrix, &s.elements[i], place)
	}
	for i := range held {
		j, direction := &s.Joints[joints[i/3]], 3+i%3
		if j.Fixed[direction] || j.Springs[direction] > 0 || tied(j, direction) {
			held[i] = 1
		}
	}
	matrix.AddDiagonal(held)
	dependent, err := matrix.Dependent(ctx, 1e-10)
	spins := make([]spin, len(dependent))
	for i, unknown := range dependent {
		spins[i] = spin{joints[unknown/3], 3 + unknown%3, strongest[joints[unknown/3]]}
	}
	return spins, err
}

// looseJoints returns the joints whose rigidly connected elements all lie in one line,
// each joint's place among them or -1, and a rotational stiffness typical of each joint.
func (s *Structure) looseJoints() (joints []int, place []int32, strongest []float64) {
	place, strongest = make([]int32, len(s.Joints)), make([]float64, len(s.Joints))
	lines := make([]space.Vector, len(s.Joints))
	for i := range s.elements {
		e := &s.elements[i]
		for end, j := range e.joints {
			strongest[j] = max(strongest[j], e.GJ/e.Length, min(e.EI[0], e.EI[1])/e.Length)
			if e.HingedIn(0, end) || e.HingedIn(1, end) {
				continue
			} else if lines[j].Cross(e.axes[0]).Length() > 0.01 {
				place[j] = -1
			}
			lines[j] = e.axes[0]
		}
	}
	for _, each := range s.Shells {
		for _, j := range each.Joints {
			place[j] = -1
		}
	}
	for j := range place {
		if place[j] < 0 || [3]bool(s.Joints[j].Fixed[3:]) == [3]bool{true, true, true} {
			place[j] = -1
		} else {
			place[j], joints = int32(len(joints)), append(joints, j)
		}
	}
	return joints, place, strongest
}

func addUnitRotations(matrix *sparse.Matrix, e *frameElement, place []int32) {
	var unknowns []int32
	var ends []int
	for end, j := range e.joints {
		for k := int32(0); k < 3 && place[j] >= 0; k++ {
			unknowns, ends = append(unknowns, 3*place[j]+k), append(ends, end)
		}
	}
	n := len(unknowns)
	block := make([]float64, n*n)
	for i := range block {
		r, c := i/n, i%n
		along := e.axes[0][r%3] * e.axes[0][c%3]
		for plane := range 2 {
			if about := e.axes[2-plane]; ends[r] == ends[c] && !e.HingedIn(plane, ends[r]) {
				block[i] += about[r%3] * about[c%3]
			}
		}
		if e.GJ > 0 && ends[r] == ends[c] {
			block[i] += along
		} else if e.GJ > 0 {
			block[i] -= along
		}
	}
	matrix.Add(unknowns, block)
}

// A failure is the error for a stiffness that is not positive, given how the structure then moves.
type failure func(s *Structure, joint, direction int) error

func unstable(s *Structure, joint, direction int) error {
	return s.faultAt(joint, "the model is unstable: joint %s can move freely in %s", s.JointName(joint), model.Directions[direction]).
		WithHelp("this is a mechanism: look for a missing support, column or brace, or too many pinned ends")
}

func buckles(s *Structure, joint, direction int) error {
	return s.faultAt(joint, "the model buckles under these loads with P-Delta, most at joint %s in %s", s.JointName(joint), model.Directions[direction]).
		WithHelp("stiffen or brace the members in compression, or check the loads")
}

func (s *Structure) faultAt(joint int, format string, args ...any) *model.Fault {
	return model.Faultf(s.Joints[joint].Origin, "", format, args...)
}

// leastEigenvalue, of the stiffness scaled by its gross diagonal, parts structures from
// mechanisms. Round-off gives a mechanism about 1e-16; a cantilever of a thousand elements has 1e-12.
const leastEigenvalue = 2e-14

// factorStable factors a stiffness, and refuses it unless it is clearly positive definite.
// Pivots alone cannot tell, since round-off may leave a mechanism a small positive one.
func (s *Structure) factorStable(ctx context.Context, matrix *sparse.Matrix, gross []float64, fail failure) (*sparse.Factor, error) {
	if i := slices.IndexFunc(gross, func(d float64) bool { return !(d > 0 && d < math.MaxFloat64) }); i >= 0 {
		shape := make([]float64, len(gross))
		if shape[i] = 1; gross[i] != 0 {
			return nil, model.Faultf(nil, "", "the model's stiffness is too large or too small to compute with").WithHelp("check the units of its sections and materials")
		}
		return nil, s.failIn(shape, fail)
	}
	factor, err := matrix.Factor(ctx)
	var notPositive *sparse.NotPositiveError
	for shift := 1e-12; errors.As(err, &notPositive) && shift < 1e6; shift *= 30 {
		shifted := matrix.Clone()
		shifted.AddDiagonal(scaled(gross, shift))
		factor, err = shifted.Factor(ctx)
	}
	if err != nil {
		return nil, err
	}
	rounds := 1
	if notPositive != nil {
		rounds = 8
	}
	shape, eigenvalue, err := softestShape(ctx, factor, gross, rounds)
	if err == nil && len(gross) > 0 && (notPositive != nil || !(eigenvalue > leastEigenvalue)) {
		err = s.failIn(shape, fail)
	}
	return factor, err
}

func scaled(v []float64, factor float64) []float64 {
	product := make([]float64, len(v))
	for i := range v {
		product[i] = factor * v[i]
	}
	return product
}

// softestShape runs inverse iteration from a fixed random start. One round is enough to
// expose a mechanism, whose eigenvalue lies many orders below the others.
func softestShape(ctx context.Context, factor *sparse.Factor, gross []float64, rounds int) (shape []float64, eigenvalue float64, err error) {
	random := rand.New(rand.NewPCG(1, 2))
	shape, load := make([]float64, len(gross)), make([]float64, len(gross))
	for i := range shape {
		shape[i] = (0.5 + random.Float64()) * float64(2*random.IntN(2)-1) / math.Sqrt(gross[i])
	}
	for ; rounds > 0 && err == nil; rounds-- {
		for i := range shape {
			load[i] = gross[i] * shape[i]
		}
		copy(shape, load)
		err = factor.Solve(ctx, shape, 1)
		work, size := 0.0, 0.0
		for i := range shape {
			work, size = work+shape[i]*load[i], size+gross[i]*shape[i]*shape[i]
		}
		eigenvalue, shape = work/size, scaled(shape, 1/math.Sqrt(size))
	}
	return shape, eigenvalue, err
}

// failIn names the joint that moves most in a shape, or else the one that turns most.
func (s *Structure) failIn(shape []float64, fail failure) error {
	moved, _ := s.expand(shape)
	joint, direction, largest := 0, 0, 0.0
	for j := range moved {
		for k, u := range moved[j] {
			if k >= 3 {
				u *= model.Tolerance
			}
			if math.Abs(u) > largest*(1+1e-6) {
				joint, direction, largest = j, k, math.Abs(u)
			}
		}
	}
	return fail(s, joint, direction)
}
