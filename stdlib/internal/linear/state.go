package linear

import (
	"slices"
	"sync"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Loading is the model's cases, factored, and forces that are in no case.
type Loading struct {
	Factors    []float64 // by place in AllCases; may be short
	Joints     []model.JointForce
	Diaphragms [][3]float64 // at their centers; may be nil
}

// A State is a structure in equilibrium under a loading. Forces are recovered from it when asked for.
type State struct {
	*Structure
	Moved   [][6]float64   // by joint
	Bodies  []space.Vector // ux, uy and rz at each diaphragm's center
	loading Loading
	second  *secondOrder
	imposed *Imposed

	inelastic *Inelastic // nil in an elastic state

	reactionsOnce sync.Once
	reactions     map[int][6]float64
	shearsOnce    sync.Once
	shears        []StoryShear
}

// secondOrder holds the forces that give a state its geometric stiffness.
type secondOrder struct {
	pieces    []int
	tensions  []float64
	membranes [][3]float64
}

// NewState returns the state whose unknowns are x.
func (s *Structure) NewState(x []float64, loading Loading) *State {
	state := &State{Structure: s, loading: loading}
	state.Moved, state.Bodies = s.expand(x)
	return state
}

// SecondOrder reports whether the state includes P-Delta or yielding, and so does not superpose.
func (s *State) SecondOrder() bool {
	return s.second != nil || s.inelastic != nil && s.inelastic.Static
}

// Superpose returns the sum of first-order states of one structure, each times its factor.
func Superpose(states []*State, factors []float64) *State {
	s := states[0].Structure
	sum := &State{Structure: s, Moved: make([][6]float64, len(s.Joints)), Bodies: make([]space.Vector, len(s.Diaphragms))}
	sum.loading = Loading{Factors: make([]float64, len(s.cases)), Diaphragms: make([][3]float64, len(s.Diaphragms))}
	for i, state := range states {
		factor := factors[i]
		for j := range sum.Moved {
			addScaled(sum.Moved[j][:], state.Moved[j][:], factor)
		}
		for body := range sum.Bodies {
			addScaled(sum.Bodies[body][:], state.Bodies[body][:], factor)
		}
		addScaled(sum.loading.Factors, state.loading.Factors, factor)
		for body := range state.loading.Diaphragms {
			addScaled(sum.loading.Diaphragms[body][:], state.loading.Diaphragms[body][:], factor)
		}
		for _, load := range state.loading.Joints {
			sum.loading.Joints = append(sum.loading.Joints, model.JointForce{Joint: load.Joint, Force: [6]float64(scaled(load.Force[:], factor))})
		}
	}
	return sum
}

func addScaled(sum, v []float64, factor float64) {
	for i := range v {
		sum[i] += factor * v[i]
	}
}

// eachCase visits the cases that act in the state.
func (s *State) eachCase(visit func(c *model.Case, factor float64)) {
	for i, factor := range s.loading.Factors {
		if factor != 0 && s.cases[i].Loaded {
			visit(s.cases[i], factor)
		}
	}
}

// Breaks appends the distances along a member at which its loads start, end or act. It reports
// whether its forces may be curved between those and its joints, rather than linear.
func (s *State) Breaks(member int, breaks []float64) (_ []float64, curved bool) {
	s.eachCase(func(c *model.Case, _ float64) {
		for i := 0; c.Members != nil && i < len(c.Members[member]); i++ {
			load := &c.Members[member][i]
			breaks, curved = append(breaks, load.From, load.To), curved || !load.Concentrated()
		}
	})
	return breaks, curved || s.second != nil
}

// A Probe recovers the forces in one element at a time. Each goroutine needs its own.
type Probe struct {
	loaded  element.Action
	solved  element.Solved
	state   *State
	element int
}

func (p *Probe) action(s *State, i int) *element.Action {
	p.state, p.loaded = nil, element.Action{Loads: p.loaded.Loads[:0]}
	if member := s.elements[i].member; member >= 0 && s.loading.Factors != nil {
		stations, k := s.Members[member].Stations, i-s.firstElement[member]
		s.eachCase(func(c *model.Case, factor float64) {
			if c.Members != nil {
				p.loaded.Loads = element.Clip(p.loaded.Loads, c.Members[member], stations[k], stations[k+1], k == len(stations)-2, factor)
			}
		})
	}
	if s.second != nil {
		p.loaded.Pieces, p.loaded.Tension = s.second.pieces[i], s.second.tensions[i]
	}
	return &p.loaded
}

func toLocal(axes *space.Axes, global *[6]float64, local []float64) {
	out := (*[6]float64)(local)
	for i := range axes {
		a := &axes[i] // written out, since Go copies arrays through memory
		out[i], out[i+3] = a[0]*global[0]+a[1]*global[1]+a[2]*global[2], a[0]*global[3]+a[1]*global[4]+a[2]*global[5]
	}
}

func toGlobal(axes *space.Axes, local []float64) [6]float64 {
	force, moment := axes.Global(space.Vector(local)), axes.Global(space.Vector(local[3:]))
	return [6]float64{force[0], force[1], force[2], moment[0], moment[1], moment[2]}
}

func (p *Probe) solve(s *State, i int) *element.Solved {
	if p.state != s || p.element != i {
		e := &s.elements[i]
		var moved [12]float64
		toLocal(&e.axes, &s.Moved[e.joints[0]], moved[:6])
		toLocal(&e.axes, &s.Moved[e.joints[1]], moved[6:])
		e.Solve(&p.solved, &moved, p.action(s, i))
		if s.inelastic != nil {
			p.solved.Ends, p.solved.Chord = s.inelastic.Ends(i)
		}
		p.state, p.element = s, i
	}
	return &p.solved
}

// A Station is a place along a member. Where a force or a joint makes a jump, Past picks its far side.
type Station struct {
	X    float64
	Past bool
}

func (p *Probe) locate(s *State, member int, at Station) (solved *element.Solved, x float64) {
	stations := s.Members[member].Stations
	k := 0
	if len(stations) > 2 {
		var onJoint bool
		if k, onJoint = slices.BinarySearch(stations, at.X); !onJoint || !at.Past {
			k--
		}
		k = min(max(k, 0), len(stations)-2)
	}
	return p.solve(s, s.firstElement[member]+k), at.X - stations[k]
}

// Forces returns P, V2, V3, T, M2 and M3 at a station of a member.
func (p *Probe) Forces(s *State, member int, at Station) [6]float64 {
	if s.imposed != nil {
		return s.imposed.along(member, at.X)
	}
	solved, x := p.locate(s, member, at)
	return solved.Forces(x, at.Past)
}

// Displacement returns how far a station of a member has moved, along the member's axes.
func (p *Probe) Displacement(s *State, member int, at Station) space.Vector {
	solved, x := p.locate(s, member, at)
	return solved.Displacement(x)
}

// shellForces returns what the joints apply to a shell, along the global axes.
func (s *State) shellForces(i int) (forces [4][6]float64) {
	axes, k, moved := s.shellAxes(i), s.shellStiffness(i, s), s.shellMotion(i)
	var local [24]float64
	for row := range k {
		var even, odd float64
		for column := 0; column < len(moved); column += 2 {
			even, odd = even+k[row][column]*moved[column], odd+k[row][column+1]*moved[column+1]
		}
		local[row] = even + odd
	}
	weight := s.shellWeight(i)
	for node := range forces {
		forces[node] = toGlobal(&axes, local[6*node:])
		forces[node][2] += weight / 4
	}
	return forces
}

func (s *State) shellMotion(i int) (moved [24]float64) {
	axes := s.shellAxes(i)
	for node, joint := range s.Shells[i].Joints {
		toLocal(&axes, &s.Moved[joint], moved[6*node:])
	}
	return moved
}

func (s *State) shellWeight(i int) float64 {
	if len(s.loading.Factors) == 0 {
		return 0
	}
	each := &s.Shells[i]
	pier := &s.Piers[each.Pier]
	return s.loading.Factors[model.Dead] * each.Width * each.Height * pier.Thickness * pier.Material.Weight
}
