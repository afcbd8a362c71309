package sparse

import (
	"context"
	"fmt"
	"math"
)

// A Factor is the Cholesky factor of a matrix. It never changes, and may be shared.
type Factor struct {
	layout *Layout
	values []float64
	signs  []float64 // of the pivots, by place; nil when the matrix is positive definite
}

// A NotPositiveError names the first unknown, in the order of elimination, whose
// pivot is not a positive, finite number.
type NotPositiveError struct{ Unknown int }

func (e *NotPositiveError) Error() string {
	return fmt.Sprintf("the matrix is not positive definite at unknown %d", e.Unknown)
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Factor factors a positive definite matrix, or returns a [*NotPositiveError].
// Rounding may leave a singular matrix with positive pivots: see [Matrix.Dependent].
func (m *Matrix) Factor(ctx context.Context) (*Factor, error) {
	e, refused, err := m.eliminate(ctx, func(_ int, pivot float64) (float64, bool) {
		return 1, pivot > 0 && finite(pivot)
	})
	if err != nil {
		return nil, err
	}
	if refused != none {
		return nil, &NotPositiveError{refused}
	}
	return &Factor{layout: m.layout, values: e.values}, nil
}

// FactorIndefinite factors a matrix that may have negative eigenvalues, for Solve alone. It does
// not pivot, so the caller must check its solutions. A zero pivot is a [*NotPositiveError].
func (m *Matrix) FactorIndefinite(ctx context.Context) (*Factor, error) {
	e, refused, err := m.eliminate(ctx, anySign)
	if err != nil {
		return nil, err
	}
	if refused != none {
		return nil, &NotPositiveError{refused}
	}
	return &Factor{layout: m.layout, values: e.values, signs: e.signs}, nil
}

func anySign(_ int, pivot float64) (float64, bool) {
	return math.Copysign(1, pivot), pivot != 0 && finite(pivot)
}

// CountNegative returns the number of negative eigenvalues. It does not pivot,
// so it fails where a pivot is lost in rounding; a slightly different shift cures that.
func (m *Matrix) CountNegative(ctx context.Context) (int, error) {
	e, refused, err := m.eliminate(ctx, anySign)
	if err != nil {
		return 0, err
	}
	if refused == none {
		refused = e.firstDoubtful()
	}
	if refused != none {
		return 0, fmt.Errorf("the pivot of unknown %d is too small to trust its sign", refused)
	}
	count := 0
	for _, sign := range e.signs {
		if sign < 0 {
			count++
		}
	}
	return count, nil
}

// firstDoubtful returns the first unknown whose pivot is tiny beside the terms
// that were summed to make it, the squares of its row of the factor; or none.
func (e *elimination) firstDoubtful() int {
	const tolerance = 1e-13
	squares := make([]float64, e.Size())
	for i := range e.panels {
		p := &e.panels[i]
		block := p.in(e.values)
		for row, place := range p.rows {
			values, sum := block.Values[row*block.Stride():][:p.width], 0.0
			for _, x := range values {
				sum += x * x
			}
			squares[place] += sum
			if row < p.width && values[row]*values[row] <= tolerance*squares[place] {
				return int(e.unknowns[place])
			}
		}
	}
	return none
}

// Dependent factors a semidefinite matrix, holding fixed every unknown whose
// pivot is at most tolerance, and lists those in ascending order. A pivot that is
// not finite is a [*NotPositiveError].
func (m *Matrix) Dependent(ctx context.Context, tolerance float64) ([]int, error) {
	e, refused, err := m.eliminate(ctx, func(_ int, pivot float64) (float64, bool) {
		if pivot <= max(tolerance, 0) {
			return 0, finite(pivot)
		}
		return 1, finite(pivot)
	})
	if err != nil {
		return nil, err
	}
	if refused != none {
		return nil, &NotPositiveError{refused}
	}
	var dropped []int
	for unknown, place := range e.places {
		if e.signs[place] == 0 {
			dropped = append(dropped, unknown)
		}
	}
	return dropped, nil
}

// Bytes returns the memory that the factor takes, beside its layout.
func (f *Factor) Bytes() int { return 8 * len(f.values) }

// Trailing returns the row-major, lower, n×n Cholesky factor of the Schur
// complement on the unknowns of the Last groups, in their order.
func (f *Factor) Trailing() (l []float64, n int) {
	n = f.layout.trailing
	l = make([]float64, n*n)
	start := f.layout.Size() - n
	for i := len(f.layout.panels) - 1; i >= 0 && f.layout.panels[i].first() >= start; i-- {
		p := &f.layout.panels[i]
		block, first := p.in(f.values), p.first()-start
		for row := range p.rows {
			copy(l[(first+row)*n+first:], block.Values[row*block.Stride():][:p.width])
		}
	}
	return l, n
}
