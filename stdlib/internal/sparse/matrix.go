package sparse

import "slices"

// A Matrix is symmetric, with room for the couplings of its layout. Any number
// of goroutines may read or factor it, while none adds to it.
type Matrix struct {
	layout *Layout
	values []float64
}

// NewMatrix returns a matrix of zeros.
func (l *Layout) NewMatrix() *Matrix {
	return &Matrix{l, make([]float64, l.blockStart[len(l.blockStart)-1])}
}

// Clone returns an independent copy.
func (m *Matrix) Clone() *Matrix { return &Matrix{m.layout, slices.Clone(m.values)} }

// Set copies a matrix of the same layout.
func (m *Matrix) Set(from *Matrix) { copy(m.values, from.values) }

// Bytes returns the memory that the matrix takes, beside its layout.
func (m *Matrix) Bytes() int { return 8 * len(m.values) }

// Add adds a full, row-major, symmetric block at the given unknowns. They are
// distinct and in any order, and their groups are coupled in the graph.
func (m *Matrix) Add(unknowns []int32, block []float64) {
	l, n := m.layout, len(unknowns)
	if len(block) < n*n {
		panic("sparse: the block is too short for its unknowns")
	}
	// A run is consecutive unknowns of one group. Ordinary elements have few enough for the stack.
	type run struct{ group, at, within, length int32 }
	runs := make([]run, 0, 32)
	for i, unknown := range unknowns {
		place := l.places[unknown]
		group := l.groupAt[place]
		if i > 0 && unknown == unknowns[i-1]+1 && group == runs[len(runs)-1].group {
			runs[len(runs)-1].length++
		} else {
			runs = append(runs, run{group, int32(i), place - l.groupStart[group], 1})
		}
	}
	for _, columns := range runs {
		couplings, width := l.couplings.of(columns.group), l.groupSize(columns.group)
		starts := l.blockStart[l.couplings.start[columns.group]:]
		for _, rows := range runs {
			if rows.group < columns.group {
				continue
			}
			k, coupled := slices.BinarySearch(couplings, rows.group)
			if !coupled {
				panic("sparse: the block joins groups that share no clique")
			}
			to, from := starts[k]+int(rows.within)*width+int(columns.within), int(rows.at)*n+int(columns.at)
			for range rows.length {
				row := m.values[to:][:columns.length]
				for j, x := range block[from:][:columns.length] {
					row[j] += x
				}
				to, from = to+width, from+n
			}
		}
	}
}

// diagonalIndex returns where the diagonal entry of a place is among the values of a matrix.
func (l *Layout) diagonalIndex(place int32) int {
	group := l.groupAt[place]
	return l.blockStart[l.couplings.start[group]] + int(place-l.groupStart[group])*(l.groupSize(group)+1)
}

// Diagonal returns a copy of the diagonal.
func (m *Matrix) Diagonal() []float64 {
	d := make([]float64, m.layout.Size())
	for unknown, place := range m.layout.places {
		d[unknown] = m.values[m.layout.diagonalIndex(place)]
	}
	return d
}

// AddDiagonal adds d, which has an entry for every unknown, to the diagonal.
func (m *Matrix) AddDiagonal(d []float64) {
	for unknown, place := range m.layout.places {
		m.values[m.layout.diagonalIndex(place)] += d[unknown]
	}
}

// MulVec sets dst to the matrix times x. The two must not overlap.
func (m *Matrix) MulVec(dst, x []float64) {
	l, values := m.layout, m.values
	clear(dst[:l.Size()])
	for group := range int32(l.couplings.size()) {
		first, width := l.unknowns[l.groupStart[group]], l.groupSize(group)
		ownX, ownDst := x[first:][:width], dst[first:][:width]
		for _, other := range l.couplings.of(group) {
			for _, unknown := range l.unknowns[l.groupStart[other]:l.groupStart[other+1]] {
				sum, mirrored := 0.0, x[unknown]
				if other == group {
					mirrored = 0 // a diagonal block is stored whole
				}
				for j, value := range values[:width] {
					sum += value * ownX[j]
					ownDst[j] += value * mirrored
				}
				dst[unknown] += sum
				values = values[width:]
			}
		}
	}
}
