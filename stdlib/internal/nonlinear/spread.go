package nonlinear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/fiber"
)

// A spread element is force-based: the forces in its fiber sections follow from statics.
//
// It does not iterate by itself. The sections' deformations are unknowns of the structure's own
// iteration, condensed out here (Neuenhofer and Filippou, 1997), so each iteration visits each fiber once.
type spread struct {
	stations []station
	elastic  basicMatrix // the flexibility of what is not in the sections
	used     [6]bool     // the basic forces that are not released
	ends     [2]capacity
	limits   *StrainLimits // nil to judge by rotation
}

type station struct {
	fiber.Section
	fraction, weight float64
	onSpan           fiber.Vector

	lastStep                          fiber.Vector
	committed, from, way, deformation fiber.Vector
	unbalanced                        fiber.Vector // by the link's forces
	flexibility                       fiber.Stiffness
}

// product returns scalars, which Go keeps in registers as it does not an array.
func product(k *fiber.Stiffness, v0, v1, v2 float64) (p0, p1, p2 float64) {
	return k[0]*v0 + k[1]*v1 + k[2]*v2, k[1]*v0 + k[3]*v1 + k[4]*v2, k[2]*v0 + k[4]*v1 + k[5]*v2
}

// definiteWith reports whether a matrix is positive definite with a share of another added.
func definiteWith(k, other *fiber.Stiffness, share float64) bool {
	k0, k1, k2, k3, k4, k5 := k[0]+share*other[0], k[1]+share*other[1], k[2]+share*other[2], k[3]+share*other[3], k[4]+share*other[4], k[5]+share*other[5]
	return k0 > 0 && k0*k3-k1*k1 > 0 && k0*(k3*k5-k4*k4)+k1*(k2*k4-k1*k5)+k2*(k1*k4-k2*k3) > 0
}

// leastTangent, of the initial stiffness, keeps a section whose fibers have all yielded invertible.
const leastTangent = 1e-5

var softeningShares = []float64{1, 0.8, 0.6, 0.4, 0.2, 0.1}

// setFlexibility inverts a positive definite tangent, which has as much of the softening as it can bear.
func (s *station) setFlexibility(r *fiber.Response, stiffening float64) {
	k, c := &r.Rising, &s.flexibility
	addScaled(k[:], s.Initial[:], leastTangent+stiffening)
	if s.Initial[5] == 0 { // layers
		k[5] = 1
	}
	if r.Falling[0] != 0 {
		for _, share := range softeningShares {
			if definiteWith(k, &r.Falling, 1.1*share) {
				addScaled(k[:], r.Falling[:], share)
				break
			}
		}
	}
	c0, c1, c2 := k[3]*k[5]-k[4]*k[4], k[2]*k[4]-k[1]*k[5], k[1]*k[4]-k[2]*k[3]
	over := 1 / (k[0]*c0 + k[1]*c1 + k[2]*c2)
	c[0], c[1], c[2] = c0*over, c1*over, c2*over
	c[3], c[4], c[5] = (k[0]*k[5]-k[2]*k[2])*over, (k[1]*k[2]-k[0]*k[4])*over, (k[0]*k[3]-k[1]*k[1])*over
}

// addFlexibility adds the station's part to the upper triangle of the element's.
func (s *station) addFlexibility(k *basicMatrix) {
	c, near, far := &s.flexibility, s.weight*(1-s.fraction), s.weight*s.fraction
	nearNear, nearFar, farFar := near*(1-s.fraction), near*s.fraction, far*s.fraction
	k[0][0], k[0][1], k[0][2], k[0][3], k[0][4] = k[0][0]+s.weight*c[0], k[0][1]+near*c[1], k[0][2]+far*c[1], k[0][3]+near*c[2], k[0][4]+far*c[2]
	k[1][1], k[1][2], k[1][3], k[1][4] = k[1][1]+nearNear*c[3], k[1][2]+nearFar*c[3], k[1][3]+nearNear*c[4], k[1][4]+nearFar*c[4]
	k[2][2], k[2][3], k[2][4] = k[2][2]+farFar*c[3], k[2][3]+nearFar*c[4], k[2][4]+farFar*c[4]
	k[3][3], k[3][4], k[4][4] = k[3][3]+nearNear*c[5], k[3][4]+nearFar*c[5], k[4][4]+farFar*c[5]
}

func (s *station) work() float64 {
	return s.weight * (s.unbalanced[0]*s.way[0] + s.unbalanced[1]*s.way[1] + s.unbalanced[2]*s.way[2])
}

func (f *spread) aim(l *link, change *basic) (work float64) {
	rise := l.tangent.times(change)
	for i := range f.stations {
		s := &f.stations[i]
		axial, about3, about2 := rise.split(s.fraction)
		s.from = s.deformation
		s.way[0], s.way[1], s.way[2] = product(&s.flexibility, axial+s.unbalanced[0], about3+s.unbalanced[1], about2+s.unbalanced[2])
		work += s.work()
	}
	return work
}

func (f *spread) repeat(times float64) {
	for i := range f.stations {
		s := &f.stations[i]
		s.from, s.way = s.committed, fiber.Vector{times * s.lastStep[0], times * s.lastStep[1], times * s.lastStep[2]}
	}
}

func (f *spread) move(l *link, share float64, now *conditions) {
	k, gap := &l.tangent, l.deformation
	*k = f.elastic
	var r fiber.Response
	for i := range f.stations {
		s := &f.stations[i]
		e, u := &s.deformation, &s.unbalanced
		e[0], e[1], e[2] = s.from[0]+share*s.way[0], s.from[1]+share*s.way[1], s.from[2]+share*s.way[2]
		s.Respond(&r, e)
		s.setFlexibility(&r, now.stiffening)
		u[0], u[1], u[2] = now.gravity*s.onSpan[0]-r.Forces[0], now.gravity*s.onSpan[1]-r.Forces[1], now.gravity*s.onSpan[2]-r.Forces[2]
		strain, about3, about2 := product(&s.flexibility, u[0], u[1], u[2])
		gap.add(s.fraction, -s.weight, e[0]+strain, e[1]+about3, e[2]+about2)
		s.addFlexibility(k)
	}
	for i := range twist {
		for j := range i {
			k[i][j] = k[j][i]
		}
	}
	k.invert(&f.used)
	l.force, l.misfit, l.work = k.times(&gap), 0, 0
	for i := range f.stations {
		s := &f.stations[i]
		u := &s.unbalanced
		axial, about3, about2 := l.force.split(s.fraction)
		u[0], u[1], u[2] = u[0]+axial, u[1]+about3, u[2]+about2
		l.misfit, l.work = max(l.misfit, largest(u[:])), l.work+s.work()
	}
}

func (f *spread) weaken() bool { return false }

func (f *spread) commit(l *link, gravity float64) {
	var rotations [2][2]float64
	for i := range f.stations {
		s := &f.stations[i]
		s.Commit(s.deformation)
		s.lastStep = s.deformation
		addScaled(s.lastStep[:], s.committed[:], -1)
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
			f.ends[end].judge(state, rotations[end], -l.force[0]-gravity*f.stations[0].onSpan[0], true)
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
