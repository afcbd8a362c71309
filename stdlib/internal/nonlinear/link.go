package nonlinear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/linear"
)

// A basic vector holds an element's forces without its rigid motion: P; M3 at its start and end;
// M2 at its start and end; and T, all with a member's signs. Or the deformations that work with them.
type basic [6]float64

type basicMatrix [6][6]float64

const twist = 5

// bending returns the place in a basic vector of the moment in a plane (0 for M3) at an end.
func bending(plane, end int) int { return 1 + 2*plane + end }

func (k *basicMatrix) times(v *basic) (product basic) {
	for i := range k {
		row := &k[i]
		product[i] = row[0]*v[0] + row[1]*v[1] + row[2]*v[2] + row[3]*v[3] + row[4]*v[4] + row[5]*v[5]
	}
	return product
}

// invert replaces the part of a positive definite matrix that is in use by its inverse, and the rest by zeros.
func (k *basicMatrix) invert(used *[6]bool) {
	for i := range k {
		for j := 0; j < len(k) && !used[i]; j++ {
			k[i][j], k[j][i] = 0, 0
		}
	}
	for i := range k {
		if !used[i] {
			continue
		}
		pivot, row := 1/k[i][i], &k[i]
		row[i] = 1
		for j := range row {
			row[j] *= pivot
		}
		for r := range k {
			if factor := k[r][i]; r != i && factor != 0 {
				k[r][i] = 0
				for j := range row {
					k[r][j] -= factor * row[j]
				}
			}
		}
	}
}

// A behavior gives an element's forces and tangent, always from its last committed state.
type behavior interface {
	// aim chooses how the inner unknowns will follow a change of deformation.
	aim(l *link, change *basic)
	// move goes a share of the way that was aimed at, to the link's deformation, and sets its results.
	move(l *link, share float64, now *conditions)
	// weaken lowers the strength of what has gone past its capacity, and reports whether any did.
	weaken() bool
	commit(l *link)
	revert()
}

// conditions are what all elements share in an iteration.
type conditions struct {
	gravity float64 // the share of it that acts
	// stiffening, the share of the elastic stiffness that is added to every tangent, makes
	// iterations slower and surer. It changes no force.
	stiffening float64
}

// A link is a frame element in the equations.
type link struct {
	linear.Piece
	behavior
	rows [8][]float64 // the deformations, and then the sways, as shares of the unknowns
	held basic        // the forces under gravity with the ends held still

	deformation, force basic
	sway               [2]float64 // of its end past its start, along axes 2 and 3
	tangent, committed basicMatrix
	// misfit is the largest force by which its sections are out of balance, and
	// work is what those forces do along the way that was aimed at.
	misfit, work float64
	hinges       [2]*HingeState // nil at an end that has none

	resisting, block []float64 // on the unknowns
}

// localRows returns the deformations and sways as shares of an element's twelve displacements.
func localRows(length float64) [8][12]float64 {
	c := 1 / length
	return [8][12]float64{
		{0: -1, 6: 1},
		{1: -c, 7: c, 5: -1}, {1: c, 7: -c, 11: 1},
		{2: -c, 8: c, 4: 1}, {2: c, 8: -c, 10: -1},
		{3: -1, 9: 1},
		{1: -1, 7: 1}, {2: -1, 8: 1},
	}
}

func newLink(piece linear.Piece) link {
	n := len(piece.Unknowns)
	l := link{Piece: piece, resisting: make([]float64, n), block: make([]float64, n*n)}
	for i, local := range localRows(piece.Length) {
		l.rows[i] = make([]float64, n)
		for k, share := range local {
			addScaled(l.rows[i], piece.Motions[k], share)
		}
	}
	for end, forces := range [2][6]float64{piece.Held.Forces(0, false), piece.Held.Forces(piece.Length, true)} {
		l.held[bending(0, end)], l.held[bending(1, end)] = forces[5], forces[4]
	}
	return l
}

func addScaled(sum, v []float64, factor float64) {
	if factor == 0 {
		return
	}
	sum = sum[:len(v)]
	for i, x := range v {
		sum[i] += factor * x
	}
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

// onSpan returns the forces at x that gravity gives when the basic forces are zero.
func (l *link) onSpan(x float64) fiber.Vector {
	forces, fromEnds := l.Held.Forces(x, x > 0), l.held.at(x/l.Length)
	return fiber.Vector{forces[0], forces[5] - fromEnds[1], forces[4] - fromEnds[2]}
}

// at returns the forces at a fraction of the length.
func (q *basic) at(fraction float64) fiber.Vector {
	return fiber.Vector{q[0], q[1] + fraction*(q[2]-q[1]), q[3] + fraction*(q[4]-q[3])}
}

// add is the transpose of at.
func (q *basic) add(fraction float64, e fiber.Vector, weight float64) {
	near, far := weight*(1-fraction), weight*fraction
	q[0], q[1], q[2], q[3], q[4] = q[0]+weight*e[0], q[1]+near*e[1], q[2]+far*e[1], q[3]+near*e[2], q[4]+far*e[2]
}

func (l *link) measure(x []float64) (deformation basic, sway [2]float64) {
	var all [8]float64
	for k, unknown := range l.Unknowns {
		for i := range all {
			all[i] += l.rows[i][k] * x[unknown]
		}
	}
	return basic(all[:6]), [2]float64(all[6:])
}

// resist finds the forces on the unknowns, less those that hold gravity, which count as loads.
func (l *link) resist(gravity float64, pDelta bool, viscous *basic) {
	clear(l.resisting)
	for i, force := range l.force {
		addScaled(l.resisting, l.rows[i], force-gravity*l.held[i]+viscous[i])
	}
	for plane := 0; pDelta && plane < 2; plane++ {
		addScaled(l.resisting, l.rows[6+plane], l.force[0]/l.Length*l.sway[plane])
	}
}

// stiffen finds the block of the tangent on the unknowns, with a share of the committed tangent.
func (l *link) stiffen(pDelta bool, ofCommitted float64) {
	n := len(l.Unknowns)
	var room [24]float64
	clear(l.block)
	for i, row := range l.rows {
		product := room[:n]
		clear(product)
		if i < len(l.tangent) {
			for j, k := range l.tangent[i] {
				addScaled(product, l.rows[j], k+ofCommitted*l.committed[i][j])
			}
		} else if pDelta {
			addScaled(product, row, l.force[0]/l.Length)
		}
		for r, share := range row {
			addScaled(l.block[r*n:], product, share)
		}
	}
}

// endForces returns what the joints apply to the element under all of gravity, as linear.Inelastic wants it.
func (l *link) endForces(force *basic, x []float64, pDelta bool) (ends [12]float64, chord [2]float64) {
	rows := localRows(l.Length)
	ends = l.Held.Ends
	for i := range force {
		addScaled(ends[:], rows[i][:], force[i]-l.held[i])
	}
	if pDelta {
		_, sway := l.measure(x)
		for plane := range chord {
			chord[plane] = force[0] / l.Length * sway[plane]
			addScaled(ends[:], rows[6+plane][:], chord[plane])
		}
	}
	return ends, chord
}

func largest(values []float64) (size float64) {
	for _, x := range values {
		if x = math.Abs(x); !(x <= size) {
			if size = x; x != x {
				return math.Inf(1)
			}
		}
	}
	return size
}
