package sparse

import (
	"context"
	"slices"
)

// Refactor is [Matrix.FactorIndefinite] in the storage of a factor of the same layout, if one is given.
// That factor is spent, even after an error.
func (m *Matrix) Refactor(ctx context.Context, spent *Factor) (*Factor, error) {
	if spent == nil {
		return m.FactorIndefinite(ctx)
	}
	e, refused, err := m.eliminateIn(ctx, anySign, spent.values)
	if err != nil {
		return nil, err
	} else if refused != none {
		return nil, &NotPositiveError{refused}
	}
	return &Factor{layout: m.layout, values: e.values, signs: e.signs}, nil
}

// A Placement is where a block goes in the matrices of a layout, for one that is added again and again.
type Placement struct{ entries []placedEntry }

type placedEntry struct{ inMatrix, inBlock int32 }

// Place finds once what [Matrix.Add] would find at every call.
func (m *Matrix) Place(unknowns []int32) Placement {
	l, n := m.layout, len(unknowns)
	entries := make([]placedEntry, 0, n*n)
	for i, row := range unknowns {
		for j, column := range unknowns {
			rows, columns := l.groupAt[l.places[row]], l.groupAt[l.places[column]]
			if rows < columns {
				continue
			}
			k, coupled := slices.BinarySearch(l.couplings.of(columns), rows)
			if !coupled {
				panic("sparse: the block joins groups that share no clique")
			}
			within := int(l.places[row]-l.groupStart[rows])*l.groupSize(columns) + int(l.places[column]-l.groupStart[columns])
			entries = append(entries, placedEntry{int32(l.blockStart[int(l.couplings.start[columns])+k] + within), int32(i*n + j)})
		}
	}
	return Placement{entries}
}

// AddAt is [Matrix.Add] at the unknowns of a placement.
func (m *Matrix) AddAt(p Placement, block []float64) {
	for _, e := range p.entries {
		m.values[e.inMatrix] += block[e.inBlock]
	}
}
