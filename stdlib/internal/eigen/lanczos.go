package eigen

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/portico-lang/portico/stdlib/internal/dense"
)

// lanczos is one round of a search: block Lanczos with full reorthogonalization
// and thick restarts. Every list of vectors is a row-major matrix of Size columns.
type lanczos struct {
	*search
	basis     []float64
	projected [][]float64 // basis·A·basisᵀ; row i holds at least the entries up to the diagonal
	next      []float64   // the block that joins the basis next
	coupling  []float64   // next·A·basisᵀ, a row for each vector of next
}

const (
	maxRestarts = 60
	maxBasis    = 800
)

// round adds to the search the wanted largest pairs that it can see, or all that are left.
func (s *search) round(ctx context.Context, wanted, block int) error {
	wanted = min(wanted, s.Size-len(s.values))
	l := lanczos{search: s}
	l.next = l.orthonormalize(make([]float64, min(block, l.room())*s.Size))
	limit := 3*wanted + 6*block
	for restarts, check := 0, 2*wanted; restarts < maxRestarts; {
		if err := l.extend(ctx); err != nil {
			return err
		}
		m := len(l.projected)
		if m < check && len(l.next) > 0 {
			continue
		}
		values, weights, err := l.ritzPairs()
		if err != nil {
			return err
		}
		if l.converged(values[:wanted], weights) {
			s.keep(values[:wanted], l.combine(weights[:wanted*m]))
			return nil
		}
		if m >= limit {
			kept := (wanted + m) / 2
			l.restart(values[:kept], weights[:kept*m])
			// Close values converge only once the basis can hold them all.
			limit, restarts = min(limit+limit/8, maxBasis), restarts+1
		}
		check = min(len(l.projected)*5/4, limit)
	}
	return errNotConverged
}

// room is the dimension of the space that is neither found nor in the basis.
func (l *lanczos) room() int { return l.Size - len(l.values) - len(l.projected) }

func (l *lanczos) extend(ctx context.Context) error {
	n := l.Size
	product, err := l.apply(ctx, l.next)
	if err != nil {
		return err
	}
	block, before := len(product)/n, len(l.projected)
	m := before + block
	l.basis = append(l.basis, l.next...)
	l.project(product, l.vectors)
	weights := l.project(product, l.basis)
	for i := range block {
		// The measured entries for earlier vectors hold the operator's rounding, which would stall convergence.
		row := weights[i*m:][:m]
		copy(row, l.coupling[i*before:][:before])
		l.projected = append(l.projected, row)
	}
	width := min(block, l.room())
	l.next = l.orthonormalize(slices.Clone(product[:width*n]))
	latest := l.dots(l.next, product)
	l.coupling = make([]float64, width*m)
	for i := range width {
		copy(l.coupling[i*m+before:], latest[i*block:][:block])
	}
	return nil
}

// dots returns the product of each vector of x with each of y, a row for each of x.
func (l *lanczos) dots(x, y []float64) []float64 {
	rows, count := len(x)/l.Size, len(y)/l.Size
	transposed, dots := make([]float64, rows*count), make([]float64, rows*count)
	dense.MulTransposed(transposed, y, x, count, rows, l.Size) // packs x, which is the shorter list
	for k, dot := range transposed {
		dots[k%rows*count+k/rows] = dot
	}
	return dots
}

// project removes from each vector of x its parts along the orthonormal vectors, and returns their sizes.
func (l *lanczos) project(x, vectors []float64) []float64 {
	weights := l.dots(x, vectors)
	dense.SubtractProduct(x, weights, vectors, len(x)/l.Size, l.Size, len(vectors)/l.Size)
	return weights
}

// orthonormalize makes the vectors of x orthonormal, among themselves and to the
// basis and the vectors found, which x has been projected from once already.
// A vector of which nothing is left gives way to a random one.
func (l *lanczos) orthonormalize(x []float64) []float64 {
	const maxPasses = 8 // two are the rule
	l.orthonormalizeWithin(x)
	for range maxPasses {
		l.project(x, l.vectors)
		l.project(x, l.basis)
		if l.orthonormalizeWithin(x) > 0.5 {
			break
		}
	}
	return x
}

// orthonormalizeWithin is modified Gram-Schmidt. It returns the least length that a vector was left with.
func (l *lanczos) orthonormalizeWithin(x []float64) float64 {
	least := math.Inf(1)
	for at := 0; at < len(x); at += l.Size {
		vector := x[at:][:l.Size]
		before := floats.Norm(vector, 2)
		for earlier := range slices.Chunk(x[:at], l.Size) {
			floats.AddScaled(vector, -floats.Dot(vector, earlier), earlier)
		}
		norm := floats.Norm(vector, 2)
		if norm <= max(1e-14*before, 1e-300) {
			for i := range vector {
				vector[i] = l.random.Float64() - 0.5
			}
			norm, least = floats.Norm(vector, 2), 0
		}
		floats.Scale(1/norm, vector)
		least = min(least, norm)
	}
	return least
}

// ritzPairs returns the best values that the basis holds, and the weights of the basis in each one's vector.
func (l *lanczos) ritzPairs() (values, weights []float64, err error) {
	m := len(l.projected)
	upper := make([]float64, m*m)
	for i, row := range l.projected {
		for j, value := range row[:i+1] {
			upper[j*m+i] = value
		}
	}
	return decompose(upper, m)
}

// converged holds every residual to the scale of the least value, since later rounds inherit the error.
func (l *lanczos) converged(values, weights []float64) bool {
	const tolerance, rounding = 5e-11, 1e-15
	if len(l.next) == 0 {
		return true
	}
	largest := math.Abs(values[0])
	if len(l.values) > 0 {
		largest = l.values[0]
	}
	m := len(l.projected)
	for j := range values {
		residual := 0.0
		for row := range slices.Chunk(l.coupling, m) {
			residual = math.Hypot(residual, floats.Dot(row, weights[j*m:][:m]))
		}
		if residual > max(tolerance*values[len(values)-1], rounding*largest) {
			return false
		}
	}
	return true
}

func (l *lanczos) combine(weights []float64) []float64 {
	m := len(l.projected)
	vectors := make([]float64, len(weights)/m*l.Size)
	dense.SubtractProduct(vectors, weights, l.basis, len(weights)/m, l.Size, m)
	floats.Scale(-1, vectors)
	return vectors
}

// restart shrinks the basis to some Ritz vectors. Their residuals all lie in the next block.
func (l *lanczos) restart(values, weights []float64) {
	width := len(l.next) / l.Size
	coupling := make([]float64, width*len(values))
	dense.MulTransposed(coupling, l.coupling, weights, width, len(values), len(l.projected))
	l.coupling = coupling
	l.basis = append(l.basis[:0], l.combine(weights)...)
	l.projected = l.projected[:len(values)]
	for i, value := range values {
		clear(l.projected[i])
		l.projected[i][i] = value
	}
}
