package linear

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// supportNeighbors are the joints whose balance gives the reactions, and the elements that meet them.
type supportNeighbors struct {
	supports         []int
	heldBodies       []int
	joints           map[int]int // to their place in a list
	elements, shells []int
}

func (s *Structure) supportNeighbors() *supportNeighbors {
	s.nearOnce.Do(func() {
		n := &supportNeighbors{joints: map[int]int{}}
		for body, b := range s.bodies {
			if len(b.motions) < 3 {
				n.heldBodies = append(n.heldBodies, body)
			}
		}
		near := make([]bool, len(s.Joints))
		for i := range s.Joints {
			j := &s.Joints[i]
			if j.Supported() {
				n.supports = append(n.supports, i)
			}
			if near[i] = j.Supported() || j.Diaphragm >= 0 && len(s.bodies[j.Diaphragm].motions) < 3; near[i] {
				n.joints[i] = len(n.joints)
			}
		}
		for i := range s.elements {
			if ends := s.elements[i].joints; near[ends[0]] || near[ends[1]] {
				n.elements = append(n.elements, i)
			}
		}
		for i, each := range s.Shells {
			if near[each.Joints[0]] || near[each.Joints[1]] || near[each.Joints[2]] || near[each.Joints[3]] {
				n.shells = append(n.shells, i)
			}
		}
		s.near = n
	})
	return s.near
}

// Reaction returns what the supports and springs apply to a joint.
func (s *State) Reaction(joint int) [6]float64 {
	s.reactionsOnce.Do(s.findReactions)
	return s.reactions[joint]
}

// Base returns the sum of the reactions, with their moments about the origin.
func (s *State) Base() [6]float64 {
	var sum resultant
	for _, joint := range s.supportNeighbors().supports {
		sum.add(s.Joints[joint].At, s.Reaction(joint))
	}
	return sum.total
}

// unbalanced returns, for the joints near supports and for the diaphragms, what the elements take less what the loads give.
func (s *State) unbalanced(n *supportNeighbors) (joints [][6]float64, bodies []space.Vector) {
	joints, bodies = make([][6]float64, len(n.joints)), make([]space.Vector, len(s.Diaphragms))
	add := func(joint int, force [6]float64, sign float64) {
		if place, ok := n.joints[joint]; ok {
			addScaled(joints[place][:], force[:], sign)
		}
	}
	var probe Probe
	for _, i := range n.elements {
		for end, joint := range s.elements[i].joints {
			add(joint, toGlobal(&s.elements[i].axes, probe.solve(s, i).Ends[6*end:]), 1)
		}
	}
	for _, i := range n.shells {
		for node, force := range s.shellForces(i) {
			add(s.Shells[i].Joints[node], force, 1)
		}
	}
	s.eachPointLoad(
		func(joint int, force [6]float64) { add(joint, force, -1) },
		func(body int, force space.Vector) { bodies[body] = bodies[body].Minus(force) })
	return joints, bodies
}

func (s *State) findReactions() {
	n := s.supportNeighbors()
	joints, bodies := s.unbalanced(n)
	s.reactions = make(map[int][6]float64, len(n.supports))
	for _, joint := range n.supports {
		j := &s.Joints[joint]
		var reaction [6]float64
		for direction := range reaction {
			if reaction[direction] = -j.Springs[direction] * s.Moved[joint][direction]; j.Fixed[direction] && !tied(j, direction) {
				reaction[direction] = joints[n.joints[joint]][direction]
			}
		}
		s.reactions[joint] = reaction
	}
	for _, body := range n.heldBodies {
		d, total := &s.Diaphragms[body], bodies[body]
		for _, joint := range d.Joints {
			for _, direction := range inPlane {
				force := joints[n.joints[joint]][direction] - s.reactions[joint][direction]
				total = total.Plus(lever(d, s.Joints[joint].At, direction).Times(force))
			}
		}
		s.shareReaction(d, total)
	}
}

// shareReaction splits what holds a diaphragm among its supports. A rigid diaphragm leaves that
// open, so they share it as equal springs would.
func (s *State) shareReaction(d *model.Diaphragm, total space.Vector) {
	eachHeld := func(visit func(joint, direction int, lever space.Vector)) {
		for _, joint := range d.Joints {
			for _, direction := range inPlane {
				if j := &s.Joints[joint]; j.Fixed[direction] {
					visit(joint, direction, lever(d, j.At, direction))
				}
			}
		}
	}
	springs := mat.NewSymDense(3, nil)
	eachHeld(func(_, _ int, lever space.Vector) { springs.SymRankOne(springs, 1, mat.NewVecDense(3, lever[:])) })
	for _, free := range s.bodies[s.Joints[d.Joints[0]].Diaphragm].motions {
		springs.SymRankOne(springs, 1, mat.NewVecDense(3, free[:]))
	}
	var motion space.Vector
	// Held and free motions together span all three, and the check of equilibrium would show a poor solution.
	_ = mat.NewVecDense(3, motion[:]).SolveVec(springs, mat.NewVecDense(3, total[:]))
	eachHeld(func(joint, direction int, lever space.Vector) {
		reaction := s.reactions[joint]
		reaction[direction] = lever.Dot(motion)
		s.reactions[joint] = reaction
	})
}

// A resultant adds up forces, with their moments about the origin, and also their sizes.
type resultant struct {
	total           [6]float64
	forces, moments float64
}

func (r *resultant) add(at space.Vector, f [6]float64) {
	force, couple := space.Vector(f[:3]), space.Vector(f[3:])
	moment := at.Cross(force)
	addScaled(r.total[:3], force[:], 1)
	addScaled(r.total[3:], moment[:], 1)
	addScaled(r.total[3:], couple[:], 1)
	r.forces, r.moments = r.forces+force.Length(), r.moments+couple.Length()
}

// applied adds up the loads as the model gives them, not as the equations took them.
func (s *State) applied() *resultant {
	sum := &resultant{}
	s.eachPointLoad(
		func(joint int, force [6]float64) { sum.add(s.Joints[joint].At, force) },
		func(body int, f space.Vector) {
			sum.add(s.Diaphragms[body].Center, [6]float64{0: f[0], 1: f[1], 5: f[2]})
		})
	s.eachCase(func(c *model.Case, factor float64) {
		for member, loads := range c.Members {
			m := &s.Members[member]
			for i := range 4 * len(loads) {
				component := i % 4
				if loads[i/4].Start[component] == 0 && loads[i/4].End[component] == 0 {
					continue
				}
				loads[i/4].Samples(component, 0, m.Length, func(x, force float64) {
					var local [6]float64
					local[component] = factor * force
					sum.add(s.Joints[m.Joints[0]].At.Plus(m.Axes[0].Times(x)), toGlobal(&m.Axes, local[:]))
				})
			}
		}
	})
	for i := range s.Shells {
		for _, joint := range s.Shells[i].Joints {
			sum.add(s.Joints[joint].At, [6]float64{2: -s.shellWeight(i) / 4})
		}
	}
	return sum
}

const (
	balancedForces = 1e-5 // of the sum of the sizes of the loads
	// A joint may lie up to model.Tolerance off its member, which shows as a small couple.
	couplePerForce = 10 * model.Tolerance
)

// checkEquilibrium holds the reactions, found from the elements, against the loads.
func (s *State) checkEquilibrium() error {
	loads, extent := s.applied(), 1.0
	for i := range s.Joints {
		extent = max(extent, s.Joints[i].At.Length())
	}
	size := loads.forces + loads.moments/extent
	for _, each := range s.spins {
		if math.Abs(each.stiffness*s.Moved[each.joint][each.direction]) > 1e-9*size*extent {
			return s.faultAt(each.joint, "the model is unstable under these loads: they turn joint %s in %s, which only pins hold",
				s.JointName(each.joint), model.Directions[each.direction]).WithHelp("fix that rotation at a support, or remove a pin")
		}
	}
	left := s.Base()
	addScaled(left[:], loads.total[:], 1)
	// With P-Delta, moments balance in the displaced shape only.
	moments := s.second != nil || space.Vector(left[3:]).Length() <= size*(balancedForces*extent+couplePerForce)
	if !(space.Vector(left[:3]).Length() <= balancedForces*size) || !moments || math.IsInf(size, 0) {
		return model.Faultf(nil, "", "the analysis is not in equilibrium, so the model is nearly unstable or its numbers are absurd").
			WithHelp("look for members far stiffer or softer than their neighbors, and check the units")
	}
	return nil
}
