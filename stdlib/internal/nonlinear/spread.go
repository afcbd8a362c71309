package nonlinear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A spread element is force-based: the forces in its fiber sections follow from statics.
//
// It does not iterate by itself. The sections' deformations are unknowns of the structure's own
// iteration, condensed out here (Neuenhofer and Filippou, 1997), so each iteration visits each fiber once.
type spread struct {
	stations  []station
	elastic   basicMatrix // the flexibility of what is not in the sections
	used      [6]bool     // the basic forces that are not released
	backbones [2][2][2]section.Backbone
	limits    *StrainLimits // nil to judge by rotation
}

type station struct {
	fiber.Section
	fraction, weight float64
	onSpan           fiber.Vector

	committed, from, way, deformation fiber.Vector
	unbalanced                        fiber.Vector // by the link's forces
	flexibility                       fiber.Stiffness
}

func product(k *fiber.Stiffness, v fiber.Vector) fiber.Vector {
	return fiber.Vector{k[0]*v[0] + k[1]*v[1] + k[2]*v[2], k[1]*v[0] + k[3]*v[1] + k[4]*v[2], k[2]*v[0] + k[4]*v[1] + k[5]*v[2]}
}

// cofactors returns them with the determinant, and whether the matrix is positive definite.
func cofactors(k *fiber.Stiffness) (c fiber.Stiffness, determinant float64, positive bool) {
	c = fiber.Stiffness{k[3]*k[5] - k[4]*k[4], k[2]*k[4] - k[1]*k[5], k[1]*k[4] - k[2]*k[3], k[0]*k[5] - k[2]*k[2], k[1]*k[2] - k[0]*k[4], k[0]*k[3] - k[1]*k[1]}
	determinant = k[0]*c[0] + k[1]*c[1] + k[2]*c[2]
	return c, determinant, k[0] > 0 && c[5] > 0 && determinant > 0
}

// leastTangent, of the initial stiffness, keeps a section whose fibers have all yielded invertible.
const leastTangent = 1e-5

// setFlexibility inverts a positive definite tangent, which has as much of the softening as it can bear.
func (s *station) setFlexibility(rising, falling fiber.Stiffness, stiffening float64) {
	addScaled(rising[:], s.Initial[:], leastTangent+stiffening)
	if s.Initial[5] == 0 { // layers
		rising[5] = 1
	}
	if falling[0] != 0 {
		for _, share := range [...]float64{1, 0.8, 0.6, 0.4, 0.2, 0.1} {
			trial := rising
			addScaled(trial[:], falling[:], 1.1*share)
			if _, _, positive := cofactors(&trial); positive {
				addScaled(rising[:], falling[:], share)
				break
			}
		}
	}
	c, determinant, _ := cofactors(&rising)
	for i := range c {
		s.flexibility[i] = c[i] / determinant
	}
}

func (f *spread) aim(l *link, change *basic) {
	rise := l.tangent.times(change)
	l.work = 0
	for i := range f.stations {
		s := &f.stations[i]
		wanted := rise.at(s.fraction)
		addScaled(wanted[:], s.unbalanced[:], 1)
		s.from, s.way = s.deformation, product(&s.flexibility, wanted)
		l.work += s.weight * dot(s.unbalanced[:], s.way[:])
	}
}

func (f *spread) move(l *link, share float64, now *conditions) {
	k, gap := &l.tangent, l.deformation
	*k = f.elastic
	for i := range f.stations {
		s := &f.stations[i]
		for c := range s.deformation {
			s.deformation[c] = s.from[c] + share*s.way[c]
		}
		forces, rising, falling := s.Respond(s.deformation)
		s.setFlexibility(rising, falling, now.stiffening)
		for c := range forces {
			s.unbalanced[c] = now.gravity*s.onSpan[c] - forces[c]
		}
		gap.add(s.fraction, s.deformation, -s.weight)
		gap.add(s.fraction, product(&s.flexibility, s.unbalanced), -s.weight)
		c, near, far := &s.flexibility, s.weight*(1-s.fraction), s.weight*s.fraction
		(*basic)(&k[0]).add(s.fraction, fiber.Vector{c[0], c[1], c[2]}, s.weight)
		for plane, column := range [2]fiber.Vector{{c[1], c[3], c[4]}, {c[2], c[4], c[5]}} {
			(*basic)(&k[bending(plane, 0)]).add(s.fraction, column, near)
			(*basic)(&k[bending(plane, 1)]).add(s.fraction, column, far)
		}
	}
	k.invert(&f.used)
	l.force, l.misfit, l.work = k.times(&gap), 0, 0
	for i := range f.stations {
		s := &f.stations[i]
		forces := l.force.at(s.fraction)
		addScaled(s.unbalanced[:], forces[:], 1)
		l.misfit, l.work = max(l.misfit, largest(s.unbalanced[:])), l.work+s.weight*dot(s.unbalanced[:], s.way[:])
	}
}

func (f *spread) weaken() bool { return false }

func (f *spread) commit(l *link) {
	var rotations [2][2]float64
	for i := range f.stations {
		s := &f.stations[i]
		s.Commit(s.deformation)
		s.committed, s.from, s.way = s.deformation, s.deformation, fiber.Vector{}
		// Yielding at midspan counts for both ends.
		for end, distance := range [2]float64{s.fraction, 1 - s.fraction} {
			if distance > 0.51 || l.hinges[end] == nil {
				continue
			}
			strains := s.StrainsAt(s.deformation)
			weight := s.weight * (1 - 1/max(1, s.Yielding(strains))) // the share of the curvature that is past first yield
			if distance > 0.49 {
				weight /= 2
			}
			addScaled(rotations[end][:], s.deformation[1:], weight)
			if f.limits != nil {
				l.hinges[end].noteDemands(f.limits.demands(strains))
			}
			if s.Ruptures(strains) {
				l.hinges[end].Ruptured = true
				l.hinges[end].noteDemands(failed)
			}
		}
	}
	for end, state := range l.hinges {
		if state != nil && f.limits == nil {
			state.noteRotation(rotations[end], &f.backbones[end], true)
		} else if state != nil {
			state.Rotation = max(state.Rotation, math.Hypot(rotations[end][0], rotations[end][1]))
		}
	}
}

func (f *spread) revert() {
	for i := range f.stations {
		s := &f.stations[i]
		s.deformation, s.from, s.way = s.committed, s.committed, fiber.Vector{}
	}
}

// lobatto returns Gauss and Lobatto's points and weights on [0, 1].
func lobatto(n int) (points, weights []float64) {
	for i := range n {
		x, value := -math.Cos(math.Pi*float64(i)/float64(n-1)), 0.0
		for range 50 { // Newton's method on the zeros of (1 − x²)·P′
			before := 1.0
			value = x
			for k := 2.0; k < float64(n); k++ {
				before, value = value, ((2*k-1)*x*value-(k-1)*before)/k
			}
			x -= (x*value - before) / (float64(n) * value)
		}
		points, weights = append(points, (x+1)/2), append(weights, 1/(float64(n*(n-1))*value*value))
	}
	return points, weights
}

// longestHinge, of the length, is where the inner weights of hingeRadau would turn negative.
const longestHinge = 0.125

// hingeRadau returns Scott and Fenves's rule on [0, 1], whose end points weigh a hinge's length.
func hingeRadau(hinge float64) (points, weights []float64) {
	points, weights = []float64{0, 1, 8 * hinge / 3, 1 - 8*hinge/3}, []float64{hinge, hinge, 3 * hinge, 3 * hinge}
	if half := 0.5 - 4*hinge; half > 1e-6 {
		points, weights = append(points, 0.5-half/math.Sqrt(3), 0.5+half/math.Sqrt(3)), append(weights, half, half)
	}
	return points, weights
}
