package linear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/dense"
	"github.com/portico-lang/portico/stdlib/internal/parallel"
)

// A Mixture is unloaded shapes blended into others that are uncorrelated, so that the peak of any
// force is the root of the sum of its squares. They are laid out joint by joint, which is how the
// forces of all members are best read.
type Mixture struct {
	*Structure
	count int
	moved []float64 // by joint, direction and blend
}

// Mix blends shapes. Blend r is the sum of each shape i times shares[r*len(shapes)+i].
func Mix(shapes []*State, shares []float64) *Mixture {
	const batch = 64
	n, joints := len(shapes), len(shapes[0].Moved)
	m := &Mixture{Structure: shapes[0].Structure, count: len(shares) / n}
	m.moved = make([]float64, 6*joints*m.count)
	if m.count == 0 {
		return m
	}
	parallel.Ranges(joints, batch, func() func(int, int) {
		gathered := make([]float64, 6*batch*n)
		return func(first, end int) {
			rows := 6 * (end - first)
			for i, shape := range shapes {
				for joint := range end - first {
					for direction, u := range &shape.Moved[first+joint] {
						gathered[(6*joint+direction)*n+i] = u
					}
				}
			}
			dense.MulTransposed(m.moved[6*first*m.count:][:rows*m.count], gathered[:rows*n], shares, rows, m.count, n)
		}
	})
	return m
}

// MemberPeaks returns the largest peak of each force along a member. With no loads on it, a force is
// linear between joints, and so its peak is largest at one of them.
func (m *Mixture) MemberPeaks(member int) (peaks [6]float64) {
	for i := range m.Members[member].Joints[1:] {
		e := &m.elements[m.firstElement[member]+i]
		squares := m.endSquares(e)
		for k, square := range [6]float64{squares[0], squares[1], squares[2], squares[3], max(squares[4], squares[6]), max(squares[5], squares[7])} {
			peaks[k] = max(peaks[k], square)
		}
	}
	for k := range peaks {
		peaks[k] = math.Sqrt(peaks[k])
	}
	return peaks
}

// endSquares sums the squares of P, V2, V3, T, and of M2 and M3 at the start and at the end.
func (m *Mixture) endSquares(e *frameElement) (sums [8]float64) {
	n := m.count
	start, end := m.moved[6*n*e.joints[0]:][:6*n], m.moved[6*n*e.joints[1]:][:6*n]
	one, two, three := &e.axes[0], &e.axes[1], &e.axes[2]
	in2, in3 := e.Bending(0), e.Bending(1)
	for r := range n {
		dx, dy, dz := start[r]-end[r], start[n+r]-end[n+r], start[2*n+r]-end[2*n+r]
		ax, ay, az, bx, by, bz := start[3*n+r], start[4*n+r], start[5*n+r], end[3*n+r], end[4*n+r], end[5*n+r]
		stretch, twist := one[0]*dx+one[1]*dy+one[2]*dz, one[0]*(ax-bx)+one[1]*(ay-by)+one[2]*(az-bz)
		sums[0] += stretch * stretch
		sums[3] += twist * twist
		// A translation of both ends gives no force, so the start's stands for the difference.
		sway, first, second := two[0]*dx+two[1]*dy+two[2]*dz, three[0]*ax+three[1]*ay+three[2]*az, three[0]*bx+three[1]*by+three[2]*bz
		sums[1] += squareOf(&in2[0], sway, first, second)
		sums[5] += squareOf(&in2[1], sway, first, second)
		sums[7] += squareOf(&in2[3], sway, first, second)
		sway, first, second = three[0]*dx+three[1]*dy+three[2]*dz, -two[0]*ax-two[1]*ay-two[2]*az, -two[0]*bx-two[1]*by-two[2]*bz
		sums[2] += squareOf(&in3[0], sway, first, second)
		sums[4] += squareOf(&in3[1], sway, first, second)
		sums[6] += squareOf(&in3[3], sway, first, second)
	}
	sums[0] *= e.EA * e.EA / (e.Length * e.Length)
	sums[3] *= e.GJ * e.GJ / (e.Length * e.Length)
	return sums
}

func squareOf(row *[4]float64, sway, first, second float64) float64 {
	force := row[0]*sway + row[1]*first + row[3]*second
	return force * force
}
