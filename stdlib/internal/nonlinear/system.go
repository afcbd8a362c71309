package nonlinear

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/sparse"
)

// A system is one analysis of a frame: its equations and their state.
type system struct {
	*Frame
	conditions
	ctx      context.Context
	crew     *crew
	elements []link
	states   []HingeState

	springs, tangent *sparse.Matrix
	factored         *sparse.Factor
	weight           []float64 // all of gravity, on the unknowns
	// A pushover adds a factor times the pattern, and finds the factor that keeps control·x at a goal.
	pattern, control []float64
	factor           float64
	motion           *motion // nil unless the analysis is dynamic

	x, from, way, residual, scratch, solved []float64
	committed                               struct {
		x               []float64
		factor, gravity float64
	}
	// last is the last step of a push, with the distance that it covered; none when it is not to be repeated.
	last struct {
		x                []float64
		factor, distance float64
	}
	onSprings bool
	aimed     bool    // the way is new, and the elements have yet to learn of it
	stale     bool    // the elements' results are not those of x and the conditions
	forceSize float64 // what residuals are measured against
}

func (f *Frame) newSystem(ctx context.Context) *system {
	s := &system{Frame: f, ctx: ctx, crew: newCrew(len(f.links)), springs: f.Springs(), tangent: f.NewMatrix(), stale: true}
	s.weight, s.states, s.elements = f.LoadVector(linear.Loading{Factors: f.Gravity}), make([]HingeState, len(f.Hinges)), make([]link, len(f.links))
	for i := range f.links {
		l := &s.elements[i]
		*l = f.links[i].link
		l.behavior, l.resisting, l.block = f.links[i].create(l), slices.Clone(l.resisting), slices.Clone(l.block)
		l.placement = s.tangent.Place(l.Unknowns)
		for end, place := range f.links[i].places {
			if place >= 0 {
				l.hinges[end] = &s.states[place]
			}
		}
	}
	for _, vector := range []*[]float64{&s.x, &s.from, &s.way, &s.residual, &s.scratch, &s.committed.x, &s.last.x} {
		*vector = make([]float64, len(s.weight))
	}
	s.solved = make([]float64, 2*len(s.weight))
	s.onSprings = largest(s.springs.Diagonal()) > 0
	return s
}

func (s *system) eachLink(work func(l *link)) { s.crew.each(s.elements, work) }

// advance goes a share of the way, and finds the residual there.
func (s *system) advance(share float64) {
	for i := range s.x {
		s.x[i] = s.from[i] + share*s.way[i]
	}
	s.stale = true
	s.findResidual(share)
}

// findResidual also finds the elements' blocks, so that an iteration visits each element once.
func (s *system) findResidual(share float64) {
	ofCommitted := 0.0
	if s.motion != nil {
		ofCommitted = 2 * s.motion.onTangent / s.motion.step
		s.motion.follow(s.x, s.committed.x)
	}
	s.eachLink(func(l *link) {
		if s.aimed {
			change, _ := l.measure(s.way)
			l.firstWork = l.aim(l, &change)
		}
		if s.stale {
			l.deformation, l.sway = l.measure(s.x)
			l.move(l, share, &s.conditions)
		}
		var viscous basic
		if s.motion != nil {
			viscous = s.motion.viscousForces(l)
		}
		l.resist(s.gravity, s.ChordEffect, &viscous)
		l.stiffen(s.ChordEffect && s.stiffening == 0, ofCommitted)
	})
	s.aimed, s.stale = false, false
	if clear(s.residual); s.onSprings {
		s.springs.MulVec(s.residual, s.x)
	}
	for i := range s.residual {
		s.residual[i] = s.gravity*s.weight[i] - s.residual[i]
	}
	addScaled(s.residual, s.pattern, s.factor)
	if s.motion != nil {
		s.motion.addInertia(s.residual, s.scratch)
	}
	for i := range s.elements {
		l := &s.elements[i]
		for k, unknown := range l.Unknowns {
			s.residual[unknown] -= l.resisting[k]
		}
	}
}

// tolerance bounds every force that is out of balance, as a share of a typical element's largest.
// A moment counts as a force at one meter.
const tolerance = 1e-4

func (s *system) balanced() (balanced, lost bool) {
	worst, sum := largest(s.residual), 0.0
	for i := range s.elements {
		worst, sum = max(worst, s.elements[i].misfit), sum+largest(s.elements[i].force[:])
	}
	size := max(s.forceSize, sum/float64(len(s.elements)))
	if lost = !(worst < 1e30 && size < 1e30); !lost && worst <= tolerance*size {
		s.forceSize = size
		return true, false
	}
	return false, lost
}

// slope returns how fast the total energy changes along the way.
func (s *system) slope() float64 {
	work := dot(s.residual, s.way)
	for i := range s.elements {
		work += s.elements[i].work
	}
	return -work
}

func (s *system) assemble() {
	if s.tangent.Set(s.springs); s.motion != nil {
		s.motion.addMass(s.tangent)
	}
	for i := range s.elements {
		s.tangent.AddAt(s.elements[i].placement, s.elements[i].block)
	}
}

// aim solves the tangent equations for the way to go, which moves the control by short.
func (s *system) aim(short float64) bool {
	s.assemble()
	var err error
	s.factored, err = s.tangent.Refactor(s.ctx, s.factored)
	n, columns := len(s.x), 1
	if copy(s.solved, s.residual); s.pattern != nil {
		copy(s.solved[n:], s.pattern)
		columns = 2
	}
	if err != nil || s.factored.Solve(s.ctx, s.solved, columns) != nil {
		return false
	}
	copy(s.from, s.x)
	if copy(s.way, s.solved); s.pattern != nil {
		rise := (short - dot(s.control, s.way)) / dot(s.control, s.solved[n:])
		addScaled(s.way, s.solved[n:], rise)
		addScaled(s.residual, s.pattern, rise)
		s.factor += rise
	}
	s.aimed = true
	return true
}

// applyGravity loads the frame, and refuses one that does not then stand.
func (s *system) applyGravity() error {
	for attempts := 0; s.gravity < 1; attempts++ {
		covered := s.persevere(min(0.25, 1-s.gravity), func(share float64, e effort) bool {
			s.gravity, s.stale = s.gravity+share, true
			return s.step(0, e)
		})
		if err := s.ctx.Err(); err != nil {
			return err
		} else if covered == 0 || attempts > 100 || s.sags() {
			return model.Faultf(nil, "gravity", "the model cannot carry its gravity loads: it gives way at about %.0f %% of them", 100*s.gravity).
				WithHelp("check the strength of its sections, and the factors in `gravity`")
		}
	}
	s.eachLink(func(l *link) { l.stiffen(s.ChordEffect, 0) })
	s.assemble()
	_, err := s.tangent.Factor(s.ctx)
	if notPositive := new(*sparse.NotPositiveError); errors.As(err, notPositive) {
		return model.Faultf(nil, "gravity", "the model buckles under its gravity loads with P-Delta")
	}
	return err
}

// sags reports whether a member has turned so far that small displacements no longer describe it.
func (s *system) sags() bool {
	const greatestRotation = 0.3
	for i := range s.elements {
		l := &s.elements[i]
		if math.Hypot(l.sway[0], l.sway[1]) > greatestRotation*l.Length {
			return true
		}
	}
	return slices.ContainsFunc(s.states, func(h HingeState) bool { return h.Rotation > greatestRotation })
}

// A snapshot is all that is needed to report a state.
type snapshot struct {
	x      []float64
	forces []basic
}

func (s *system) snapshot() snapshot {
	taken := snapshot{slices.Clone(s.x), make([]basic, len(s.elements))}
	for i := range s.elements {
		taken.forces[i] = s.elements[i].force
	}
	return taken
}

func (f *Frame) stateOf(taken snapshot, loading linear.Loading, static bool) *linear.State {
	loading.Factors = f.Gravity
	return f.NewInelasticState(taken.x, loading, &linear.Inelastic{Static: static, Ends: func(i int) ([12]float64, [2]float64) {
		return f.links[i].endForces(&taken.forces[i], taken.x, f.ChordEffect)
	}})
}
