// Package dense holds the dense kernels under the sparse solver. All of them
// are single-threaded and rest on one routine, [Product.Subtract], which is
// assembly where the processor has AVX2 and FMA, or AVX-512.
package dense

const (
	// Quad is the number of adjacent columns of a result that are written together.
	Quad = 4
	// Strip is the number of columns, two quads, that are computed together.
	Strip = 2 * Quad
	// TileRows is the number of rows that are computed together.
	TileRows = 6
	// MaxWidth bounds the sides of a packed operand, so that it stays in the second-level cache.
	MaxWidth = 192
)

// A kernel is a way to compute a tile. A processor that can run one can run those before it.
type kernel int

const (
	portable kernel = iota
	avx2
	avx512
)

var chosen = bestKernel()

// RoundUp returns the least multiple of step that is not below n.
func RoundUp(n, step int) int { return (n + step - 1) / step * step }

var consecutive, consecutiveQuads = multiples(1), multiples(Quad)

func multiples(step int32) (list [MaxWidth]int32) {
	for i := range list {
		list[i] = int32(i) * step
	}
	return list
}

// Rows lists the first n ≤ MaxWidth rows of a result. The list is read-only.
func Rows(n int) []int32 { return consecutive[:n] }

// Quads lists the quads of the first n ≤ MaxWidth columns of a result, n being
// a multiple of Strip. The list is read-only.
func Quads(n int) []int32 { return consecutiveQuads[:n/Quad] }

// A Product describes C -= A·B, scattered over chosen rows and quads of C.
//
//	A(i, p) = A[i*ARow + p*AStep]                      p < Depth
//	B(p, j) = B[p*BStep + j/Strip*BStrip + j%Strip]    j < Quad*len(Quads)
//	C(i, j) = C[rows[i]*CRow + Quads[j/Quad] + j%Quad]
//
// Each entry is one sum in the order of p, so its bits do not depend on how a
// caller divides the rows or columns.
type Product struct {
	A, B, C       []float64
	ARow, AStep   int
	BStep, BStrip int
	CRow, Depth   int
	Quads         []int32 // ascending and even in number; they may overlap or repeat
	Lower         bool    // entries above the diagonal of C need not be computed
}

// Subtract carries out the product on the given rows of C, which ascend.
func (p *Product) Subtract(rows []int32) {
	strips := len(p.Quads) / 2
	if len(rows) == 0 || strips == 0 || p.Depth == 0 {
		return
	}
	// The assembly checks no bounds.
	_ = p.A[(len(rows)-1)*p.ARow+(p.Depth-1)*p.AStep]
	_ = p.B[(p.Depth-1)*p.BStep+(strips-1)*p.BStrip+Strip-1]
	_ = p.C[int(rows[len(rows)-1])*p.CRow+int(p.Quads[2*strips-1])+Quad-1]

	needed := strips
	if p.Lower {
		needed = 0
	}
	for first := 0; first < len(rows); first += TileRows {
		tile := rows[first:min(first+TileRows, len(rows))]
		for needed < strips && p.Quads[2*needed] <= tile[len(tile)-1] {
			needed++
		}
		switch {
		case needed == 0:
		case chosen != portable:
			// The next rows of A are fetched meanwhile; if A is transposed, the next steps of it.
			ahead := max(TileRows*p.ARow, p.Depth*p.AStep+first*(p.Depth-p.ARow))
			subtractVector(p, p.A[first*p.ARow:], tile, needed, ahead)
		default:
			subtractPortable(p, p.A[first*p.ARow:], tile, needed)
		}
	}
}

// subtractPortable works on two rows of one quad at a time, which fits the registers of any processor.
func subtractPortable(p *Product, a []float64, rows []int32, strips int) {
	b, aStep, bStep := p.B, p.AStep, p.BStep
	for q, column := range p.Quads[:2*strips] {
		for i := 0; i < len(rows); i += 2 {
			next := min(i+1, len(rows)-1)
			upper, lower, at := i*p.ARow, next*p.ARow, q/2*p.BStrip+q%2*Quad
			var u0, u1, u2, u3, l0, l1, l2, l3 float64
			for range p.Depth {
				x, y, v := a[upper], a[lower], b[at:at+Quad:at+Quad]
				u0, l0 = u0+x*v[0], l0+y*v[0]
				u1, l1 = u1+x*v[1], l1+y*v[1]
				u2, l2 = u2+x*v[2], l2+y*v[2]
				u3, l3 = u3+x*v[3], l3+y*v[3]
				upper, lower, at = upper+aStep, lower+aStep, at+bStep
			}
			c := p.C[int(rows[i])*p.CRow+int(column):][:Quad]
			c[0], c[1], c[2], c[3] = c[0]-u0, c[1]-u1, c[2]-u2, c[3]-u3
			if next != i {
				c = p.C[int(rows[next])*p.CRow+int(column):][:Quad]
				c[0], c[1], c[2], c[3] = c[0]-l0, c[1]-l1, c[2]-l2, c[3]-l3
			}
		}
	}
}
