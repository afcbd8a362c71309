package linear

import (
	"cmp"
	"context"
	"math"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/parallel"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// eachPointLoad visits the state's forces on joints and on diaphragms.
func (s *State) eachPointLoad(onJoint func(joint int, force [6]float64), onBody func(body int, force space.Vector)) {
	visit := func(joints []model.JointForce, bodies [][3]float64, factor float64) {
		for _, load := range joints {
			var force [6]float64
			addScaled(force[:], load.Force[:], factor)
			onJoint(load.Joint, force)
		}
		for body, force := range bodies {
			onBody(body, space.Vector(force).Times(factor))
		}
	}
	visit(s.loading.Joints, s.loading.Diaphragms, 1)
	s.eachCase(func(c *model.Case, factor float64) { visit(c.Joints, c.Diaphragms, factor) })
}

// addLoads adds a loading to a right-hand side, with the geometric stiffness of second if it is not nil.
func (s *Structure) addLoads(into []float64, loading Loading, second *secondOrder) {
	state := &State{Structure: s, loading: loading, second: second}
	state.eachPointLoad(
		func(joint int, force [6]float64) { s.addForce(into, joint, force) },
		func(body int, force space.Vector) {
			for k, motion := range s.bodies[body].motions {
				into[s.bodies[body].first+k] += motion.Dot(force)
			}
		})
	if loading.Factors == nil {
		return
	}
	var probe Probe
	var held element.Solved
	for i := range s.elements {
		e, action := &s.elements[i], probe.action(state, i)
		if len(action.Loads) == 0 {
			continue
		}
		e.Solve(&held, &[12]float64{}, action)
		for end, joint := range e.joints {
			var force [6]float64
			holding := toGlobal(&e.axes, held.Ends[6*end:])
			addScaled(force[:], holding[:], -1)
			s.addForce(into, joint, force)
		}
	}
	for i := range s.Shells {
		for _, joint := range s.Shells[i].Joints {
			s.addForce(into, joint, [6]float64{2: -state.shellWeight(i) / 4})
		}
	}
}

// solveCases solves every loaded case at once, the first time that one is needed.
func (s *Structure) solveCases(ctx context.Context) ([][]float64, error) {
	s.casesLock.Lock()
	defer s.casesLock.Unlock()
	if s.solutions != nil {
		return s.solutions, nil
	}
	var loadings []Loading
	for i, c := range s.cases {
		if c.Loaded {
			loadings = append(loadings, Loading{Factors: append(make([]float64, i, i+1), 1)})
		}
	}
	solved, err := s.solveAll(ctx, loadings)
	if err != nil {
		return nil, err
	}
	s.solutions = make([][]float64, len(s.cases))
	for i, loading := range loadings {
		s.solutions[len(loading.Factors)-1] = solved[i]
	}
	return s.solutions, nil
}

func (s *Structure) solveAll(ctx context.Context, loadings []Loading) ([][]float64, error) {
	all, columns := make([]float64, s.count*len(loadings)), make([][]float64, len(loadings))
	for i, loading := range loadings {
		columns[i] = all[i*s.count : (i+1)*s.count]
		s.addLoads(columns[i], loading, nil)
	}
	return columns, s.factor.Solve(ctx, all, len(loadings))
}

// Static superposes the model's cases, each times its factor.
func (s *Structure) Static(ctx context.Context, factors []float64) (*State, error) {
	solutions, err := s.solveCases(ctx)
	if err != nil {
		return nil, err
	}
	x := make([]float64, s.count)
	for i, factor := range factors {
		addScaled(x, solutions[i], factor)
	}
	state := s.NewState(x, Loading{Factors: factors})
	return state, state.checkEquilibrium()
}

// Solve returns the first-order state under each loading.
func (s *Structure) Solve(ctx context.Context, loadings ...Loading) ([]*State, error) {
	solved, err := s.solveAll(ctx, loadings)
	if err != nil {
		return nil, err
	}
	states, faults := make([]*State, len(loadings)), make([]error, len(loadings))
	parallel.Each(len(states), func(i int) {
		states[i] = s.NewState(solved[i], loadings[i])
		faults[i] = states[i].checkEquilibrium()
	})
	return states, cmp.Or(faults...)
}

const (
	maxPDeltaRounds = 60
	settledTension  = 1e-7 // of the largest axial force
)

// PDelta solves factored cases with the geometric stiffness of their own axial forces,
// which it finds by repeating the analysis until they settle.
func (s *Structure) PDelta(ctx context.Context, factors []float64) (*State, error) {
	state, err := s.Static(ctx, factors)
	if err != nil {
		return nil, err
	}
	second, _ := state.axialForces()
	for range maxPDeltaRounds {
		if state, err = s.solveUnder(ctx, state.loading, second); err != nil {
			return nil, err
		}
		var change float64
		if second, change = state.axialForces(); change <= settledTension {
			return state, state.checkEquilibrium()
		}
	}
	return nil, model.Faultf(nil, "", "the P-Delta analysis does not settle in %d rounds: the model buckles, or nearly does", maxPDeltaRounds)
}

func (s *Structure) solveUnder(ctx context.Context, loading Loading, second *secondOrder) (*State, error) {
	matrix, gross, buckled := s.assemble(&State{Structure: s, loading: loading, second: second})
	if buckled >= 0 {
		m := &s.Members[buckled]
		return nil, model.Faultf(m.Origin, "", "member %q buckles between its joints under these loads", m.Name).WithHelp("give it a larger section, or brace it")
	}
	factor, err := s.factorStable(ctx, matrix, gross, buckles)
	if err != nil {
		return nil, err
	}
	x := make([]float64, s.count)
	s.addLoads(x, loading, second)
	if err := factor.Solve(ctx, x, 1); err != nil {
		return nil, err
	}
	state := s.NewState(x, loading)
	state.second = second
	return state, nil
}

// axialForces returns the forces in the state, and how far they are from those that it was solved with.
func (s *State) axialForces() (found *secondOrder, change float64) {
	found = &secondOrder{make([]int, len(s.elements)), make([]float64, len(s.elements)), make([][3]float64, len(s.shells))}
	before := s.second
	if before == nil {
		before = found
	}
	largest := 0.0
	note := func(now, was float64) { largest, change = max(largest, math.Abs(now)), max(change, math.Abs(now-was)) }
	// Axial forces follow from the displacements alone, so the cheaper first-order element serves.
	plain := &State{Structure: s.Structure, Moved: s.Moved, loading: s.loading}
	var probe Probe
	for i := range s.elements {
		ends := &probe.solve(plain, i).Ends
		found.tensions[i], largest = -ends[0], max(largest, math.Abs(ends[1]), math.Abs(ends[2]))
		note(found.tensions[i], before.tensions[i])
		// The count never falls, or it could flip for ever.
		found.pieces[i] = max(before.pieces[i], s.elements[i].PiecesFor(&element.Action{Loads: probe.loaded.Loads, Tension: found.tensions[i]}))
	}
	for i, each := range s.shells {
		moved, n := s.shellMotion(i), &found.membranes[i]
		n[0], n[1], n[2] = each.Membrane(&moved)
		for k := range n {
			note(n[k]*each.Width, before.membranes[i][k]*each.Width)
		}
	}
	if largest == 0 {
		return found, 0
	}
	return found, change / largest
}
