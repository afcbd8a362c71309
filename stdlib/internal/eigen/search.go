package eigen

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A search gathers eigenpairs in rounds. Each round runs block Lanczos at right
// angles to all that were found before, from a fresh random block, and so it sees
// the copies of a repeated value that earlier blocks were too narrow to hold.
type search struct {
	Problem
	random  *rand.Rand
	values  []float64 // descending
	vectors []float64
}

const (
	firstBlock   = 8
	widestBlock  = 32
	largestRound = 96
)

func iterate(ctx context.Context, p Problem, count int) (values, vectors []float64, err error) {
	s := search{Problem: p, random: rand.New(rand.NewPCG(1, 1))}
	for len(s.values) < count {
		if err := s.round(ctx, min(count-len(s.values), largestRound), firstBlock); err != nil {
			return nil, nil, err
		}
	}
	if err := s.complete(ctx, count); err != nil {
		return nil, nil, err
	}
	return s.values, s.vectors, s.checkResiduals(ctx, clusterEnd(s.values, count))
}

// complete goes on until a Sturm count just below the last cluster agrees with what was found.
func (s *search) complete(ctx context.Context, count int) error {
	var failure error
	for _, margin := range []float64{1e-4, 3.1e-4, 1.3e-3, 4.7e-3, 1.9e-2} {
		if len(s.values) == s.Size {
			return nil
		}
		end := clusterEnd(s.values, count)
		if err := checkPositive(s.values[:end]); err != nil {
			return err
		}
		threshold := s.values[end-1] * (1 - margin)
		expected, err := s.CountAbove(threshold)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			failure = err
			continue
		}
		found := s.above(threshold)
		for before := -1; before < found && found < expected && len(s.values) < s.Size; {
			wanted := min(expected-found, widestBlock)
			if err := s.round(ctx, wanted, max(wanted, firstBlock)); err != nil {
				return err
			}
			before, found = found, s.above(threshold)
		}
		if found == expected && s.values[clusterEnd(s.values, count)-1]*(1-clusterTolerance) > threshold {
			return nil
		}
		failure = fmt.Errorf("it gives %d where %d were found", expected, found)
	}
	return fmt.Errorf("the Sturm count does not confirm the eigenvalues: %w", failure)
}

func (s *search) above(threshold float64) int {
	count := 0
	for count < len(s.values) && s.values[count] > threshold {
		count++
	}
	return count
}

// keep adds eigenpairs to those found.
func (s *search) keep(values, vectors []float64) {
	values, vectors = slices.Concat(s.values, values), slices.Concat(s.vectors, vectors)
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	s.values, s.vectors = s.values[:0], s.vectors[:0]
	for _, i := range order {
		s.values = append(s.values, values[i])
		s.vectors = append(s.vectors, vectors[i*s.Size:][:s.Size]...)
	}
}

// checkResiduals measures what Lanczos only estimates, and so catches an operator
// that is not symmetric. Its bounds leave room for the rounding of a stiff model's solves.
func (s *search) checkResiduals(ctx context.Context, count int) error {
	const ofOwn, ofLargest = 1e-6, 1e-10
	products, err := s.apply(ctx, s.vectors[:count*s.Size])
	if err != nil {
		return err
	}
	for j, value := range s.values[:count] {
		residual := products[j*s.Size:][:s.Size]
		floats.AddScaled(residual, -value, s.vectors[j*s.Size:][:s.Size])
		if norm := floats.Norm(residual, 2); !(norm <= ofOwn*value+ofLargest*s.values[0]) {
			return fmt.Errorf("%w: number %d has a relative residual of %.1e", errNotConverged, j+1, norm/value)
		}
	}
	return nil
}
