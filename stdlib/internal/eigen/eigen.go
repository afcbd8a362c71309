// Package eigen finds the largest eigenvalues of a symmetric positive definite
// operator, without missing repeated ones. docs/solver.md gives the method.
package eigen

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Problem is a symmetric positive definite operator.
type Problem struct {
	Size int
	// Apply sets each dst[j*Size:(j+1)*Size], for j below columns, to the operator
	// times the same part of x, which it leaves unchanged.
	Apply func(dst, x []float64, columns int) error
	// CountAbove says how many eigenvalues exceed value. If it fails, it is asked about a nearby value.
	CountAbove func(value float64) (int, error)
}

const (
	clusterTolerance = 1e-7 // values this close, relatively, count as equal
	alwaysDense      = 300
	neverDense       = 1000 // the dense method cannot be canceled, and would take many seconds
)

var (
	errNotConverged = errors.New("the eigenvalues did not converge")
	errNotFinite    = errors.New("the eigenvalue problem holds a number that is not finite")
	errNotSymmetric = errors.New("the eigenvalue problem is not symmetric")
	errNotPositive  = errors.New("an eigenvalue is not positive, or is lost in the rounding of the largest")
)

// Largest returns the count largest eigenvalues, descending, and their
// orthonormal vectors; vector j is vectors[j*Size:(j+1)*Size]. It returns more
// rather than cut a cluster of equal values, and never more than Size.
func Largest(ctx context.Context, p Problem, count int) (values, vectors []float64, err error) {
	if count = min(count, p.Size); count <= 0 {
		return nil, nil, ctx.Err()
	}
	method := iterate
	if p.Size <= alwaysDense || p.Size <= neverDense && count > p.Size/3 {
		method = solveDense
	}
	if values, vectors, err = method(ctx, p, count); err != nil {
		return nil, nil, err
	}
	count = clusterEnd(values, count)
	if err := checkPositive(values[:count]); err != nil {
		return nil, nil, err
	}
	return values[:count], slices.Clone(vectors[:count*p.Size]), nil
}

func checkPositive(descending []float64) error {
	const rounding = 1e-15
	if descending[len(descending)-1] <= rounding*math.Abs(descending[0]) {
		return errNotPositive
	}
	return nil
}

// clusterEnd raises count until it cuts no cluster of the descending values.
func clusterEnd(values []float64, count int) int {
	for count < len(values) && values[count] >= values[count-1]*(1-clusterTolerance) {
		count++
	}
	return count
}

// apply returns the operator times each vector of x.
func (p Problem) apply(ctx context.Context, x []float64) ([]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	product := make([]float64, len(x))
	if err := p.Apply(product, x, len(x)/p.Size); err != nil {
		return nil, err
	}
	for _, value := range product {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, errNotFinite
		}
	}
	return product, nil
}

func solveDense(ctx context.Context, p Problem, _ int) (values, vectors []float64, err error) {
	n := p.Size
	identity := make([]float64, n*n)
	for i := range n {
		identity[i*n+i] = 1
	}
	a, err := p.apply(ctx, identity)
	if err != nil {
		return nil, nil, err
	}
	const asymmetry = 1e-6
	bound := asymmetry * floats.Norm(a, math.Inf(1))
	for i := range n {
		for j := range i {
			if math.Abs(a[j*n+i]-a[i*n+j]) > bound {
				return nil, nil, errNotSymmetric
			}
			a[j*n+i] = (a[j*n+i] + a[i*n+j]) / 2
		}
	}
	return decompose(a, n)
}

// decompose returns all eigenvalues, descending, and vectors of the n×n matrix with the upper triangle of a.
func decompose(a []float64, n int) (values, vectors []float64, err error) {
	var decomposition mat.EigenSym
	if !decomposition.Factorize(mat.NewSymDense(n, a), true) {
		return nil, nil, errNotConverged
	}
	values = decomposition.Values(nil)
	slices.Reverse(values)
	var columns mat.Dense
	decomposition.VectorsTo(&columns)
	vectors = make([]float64, n*n)
	for j := range n {
		mat.Col(vectors[j*n:][:n], n-1-j, &columns)
	}
	return values, vectors, nil
}
