package linear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A term is one unknown's share in a displacement.
type term struct {
	unknown int32
	share   float64
}

// unknowns maps the displacements of joints to the unknowns of the equations.
// Constraints are eliminated: what a support holds has no unknown, and ux, uy and
// rz of a joint in a diaphragm follow from the diaphragm's own, which come last.
type unknowns struct {
	count, firstOfBodies int
	sizes                []int   // of each joint's group, then each diaphragm's
	starts               []int32 // into terms, for each joint and direction
	terms                []term
	bodies               []body
}

// A body is a diaphragm's unknowns. Each moves it by one of the motions (ux, uy, rz at
// its center) that its supports leave free: all three when it has none.
type body struct {
	first   int
	motions []space.Vector
}

// inPlane lists the directions that a diaphragm ties.
var inPlane = [3]int{0, 1, 5}

func tied(j *model.Joint, direction int) bool {
	return j.Diaphragm >= 0 && (direction < 2 || direction == 5)
}

// lever returns how a point of a diaphragm follows its center, in direction ux, uy or rz.
func lever(d *model.Diaphragm, at space.Vector, direction int) space.Vector {
	switch direction {
	case 0:
		return space.Vector{1, 0, d.Center[1] - at[1]}
	case 1:
		return space.Vector{0, 1, at[0] - d.Center[0]}
	}
	return space.Z
}

func numberUnknowns(m *model.Model) *unknowns {
	u := &unknowns{sizes: make([]int, len(m.Joints), len(m.Joints)+len(m.Diaphragms))}
	for i := range m.Joints {
		for direction, fixed := range m.Joints[i].Fixed {
			if !fixed && !tied(&m.Joints[i], direction) {
				u.sizes[i]++
				u.count++
			}
		}
	}
	u.firstOfBodies = u.count
	for i := range m.Diaphragms {
		b := body{u.count, freeMotions(m, &m.Diaphragms[i])}
		u.bodies, u.sizes, u.count = append(u.bodies, b), append(u.sizes, len(b.motions)), u.count+len(b.motions)
	}
	u.starts, u.terms = make([]int32, 1, 6*len(m.Joints)+1), make([]term, 0, 8*len(m.Joints))
	next := int32(0)
	for i := range m.Joints {
		j := &m.Joints[i]
		for direction, fixed := range j.Fixed {
			if tied(j, direction) && !fixed {
				u.terms = u.bodies[j.Diaphragm].appendTerms(u.terms, lever(&m.Diaphragms[j.Diaphragm], j.At, direction))
			} else if !fixed {
				u.terms = append(u.terms, term{next, 1})
				next++
			}
			u.starts = append(u.starts, int32(len(u.terms)))
		}
	}
	return u
}

func (b *body) appendTerms(terms []term, lever space.Vector) []term {
	for k, motion := range b.motions {
		if share := lever.Dot(motion); share != 0 {
			terms = append(terms, term{int32(b.first + k), share})
		}
	}
	return terms
}

// freeMotions returns an orthonormal basis of the motions that a diaphragm's supports allow.
func freeMotions(m *model.Model, d *model.Diaphragm) []space.Vector {
	var basis []space.Vector
	extend := func(v space.Vector, least float64) {
		for range 2 { // twice, since once leaves round-off
			for _, known := range basis {
				v = v.Minus(known.Times(known.Dot(v)))
			}
		}
		if len(basis) < 3 && v.Length() > least {
			basis = append(basis, v.Unit())
		}
	}
	for _, joint := range d.Joints {
		for _, direction := range inPlane {
			if j := &m.Joints[joint]; j.Fixed[direction] {
				extend(lever(d, j.At, direction), 1e-9)
			}
		}
	}
	held := len(basis)
	for _, axis := range []space.Vector{space.X, space.Y, space.Z} {
		extend(axis, 1/math.Sqrt(8)) // some axis always stands at least this far from a plane or a line
	}
	return basis[held:]
}

func (u *unknowns) of(joint, direction int) []term {
	i := 6*joint + direction
	return u.terms[u.starts[i]:u.starts[i+1]]
}

// addForce adds a force on a joint to the right-hand side.
func (u *unknowns) addForce(into []float64, joint int, force [6]float64) {
	for direction, f := range force {
		for _, t := range u.of(joint, direction) {
			into[t.unknown] += t.share * f
		}
	}
}

// expand returns the displacements of the joints, and of the diaphragms' centers.
func (u *unknowns) expand(x []float64) (joints [][6]float64, bodies []space.Vector) {
	joints, bodies = make([][6]float64, len(u.sizes)-len(u.bodies)), make([]space.Vector, len(u.bodies))
	for joint := range joints {
		for direction := range joints[joint] {
			sum := 0.0
			for _, t := range u.of(joint, direction) {
				sum += t.share * x[t.unknown]
			}
			joints[joint][direction] = sum
		}
	}
	for i, b := range u.bodies {
		for k, motion := range b.motions {
			bodies[i] = bodies[i].Plus(motion.Times(x[b.first+k]))
		}
	}
	return joints, bodies
}
