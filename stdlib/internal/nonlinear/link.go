package nonlinear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/sparse"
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
		r0, r1, r2, r3, r4, r5 := row[0]*pivot, row[1]*pivot, row[2]*pivot, row[3]*pivot, row[4]*pivot, row[5]*pivot
		row[0], row[1], row[2], row[3], row[4], row[5] = r0, r1, r2, r3, r4, r5
		for r := range k {
			if factor := k[r][i]; r != i && factor != 0 {
				o := &k[r]
				o[i] = 0
				o[0], o[1], o[2], o[3], o[4], o[5] = o[0]-factor*r0, o[1]-factor*r1, o[2]-factor*r2, o[3]-factor*r3, o[4]-factor*r4, o[5]-factor*r5
			}
		}
	}
}

// A behavior gives an element's forces and tangent, always from its last committed state.
type behavior interface {
	// aim chooses how the inner unknowns will follow a change of deformation, and returns the link's work at the start of that way.
	aim(l *link, change *basic) float64
	// repeat aims the inner unknowns at a multiple of their last committed step.
	repeat(times float64)
	// move goes a share of the way that was aimed at, to the link's deformation, and sets its results.
	move(l *link, share float64, now *conditions)
	// weaken lowers the strength of what has gone past its capacity, and reports whether any did.
	weaken() bool
	commit(l *link, gravity float64)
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
	terms []term // by row: the deformations, and then the sways, as shares of the unknowns
	held  basic  // the forces under gravity with the ends held still

	deformation, force basic
	sway               [2]float64 // of its end past its start, along axes 2 and 3
	tangent, committed basicMatrix
	// misfit is the largest force by which its sections are out of balance, and
	// work is what those forces do along the way that was aimed at: now, and at its start.
	misfit, work, firstWork float64
	hinges                  [2]*HingeState // nil at an end that has none

	resisting, block []float64        // on the unknowns
	placement        sparse.Placement // of the block
}

// A term is the share of one of a link's unknowns in one of its deformations or sways. Most have none.
type term struct {
	row, column uint8
	unknown     int32
	share       float64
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
		row := make([]float64, n)
		for k, share := range local {
			addScaled(row, piece.Motions[k], share)
		}
		for k, share := range row {
			if share != 0 {
				l.terms = append(l.terms, term{uint8(i), uint8(k), piece.Unknowns[k], share})
			}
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
func (q *basic) at(fraction float64) (forces fiber.Vector) {
	forces[0], forces[1], forces[2] = q.split(fraction)
	return forces
}

// split is at in scalars, which Go keeps in registers as it does not an array.
func (q *basic) split(fraction float64) (axial, about3, about2 float64) {
	return q[0], q[1] + fraction*(q[2]-q[1]), q[3] + fraction*(q[4]-q[3])
}

// add is the transpose of split.
func (q *basic) add(fraction, weight, strain, about3, about2 float64) {
	near, far := weight*(1-fraction), weight*fraction
	q[0], q[1], q[2], q[3], q[4] = q[0]+weight*strain, q[1]+near*about3, q[2]+far*about3, q[3]+near*about2, q[4]+far*about2
}

func (l *link) measure(x []float64) (deformation basic, sway [2]float64) {
	var all [8]float64
	for _, t := range l.terms {
		all[t.row] += t.share * x[t.unknown]
	}
	return basic(all[:6]), [2]float64(all[6:])
}

// resist finds the forces on the unknowns, less those that hold gravity, which count as loads.
func (l *link) resist(gravity float64, pDelta bool, viscous *basic) {
	var forces [8]float64
	for i, force := range &l.force {
		forces[i] = force - gravity*l.held[i] + viscous[i]
	}
	if tension := l.force[0] / l.Length; pDelta {
		forces[6], forces[7] = tension*l.sway[0], tension*l.sway[1]
	}
	clear(l.resisting)
	for _, t := range l.terms {
		l.resisting[t.column] += t.share * forces[t.row]
	}
}

// stiffen finds the block of the tangent on the unknowns, with a share of the committed tangent.
func (l *link) stiffen(pDelta bool, ofCommitted float64) {
	var k [8][8]float64
	for i := range l.tangent {
		copy(k[i][:], l.tangent[i][:])
		addScaled(k[i][:], l.committed[i][:], ofCommitted)
	}
	if pDelta {
		k[6][6], k[7][7] = l.force[0]/l.Length, l.force[0]/l.Length
	}
	n := len(l.Unknowns)
	var room [24]float64
	product, ready := room[:n], -1
	clear(l.block)
	for _, t := range l.terms {
		if row := &k[t.row]; row[t.row] == 0 { // a released force
			continue
		} else if ready != int(t.row) {
			clear(product)
			for _, other := range l.terms {
				product[other.column] += row[other.row] * other.share
			}
			ready = int(t.row)
		}
		addScaled(l.block[int(t.column)*n:], product, t.share)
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
