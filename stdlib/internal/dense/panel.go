package dense

import "math"

// A Panel is a block of at most MaxWidth columns of a symmetric matrix, from
// the diagonal down, in row-major order. The first Width rows are the diagonal
// block, of which only the lower triangle counts.
type Panel struct {
	Values        []float64
	Height, Width int
}

// Stride is the distance between rows: the width, padded with zeros to whole quads.
func (p Panel) Stride() int { return RoundUp(p.Width, Quad) }

// A Triangle is the working room of [Panel.Factor]: the diagonal block of L·S,
// as the packed rows left of each strip and the small triangle that ends them.
type Triangle struct {
	left    [MaxWidth * MaxWidth / 2]float64
	corners [MaxWidth / Strip]corner
}

// A corner holds L·S below its diagonal, and S over the diagonal of L on it.
type corner [Strip][Strip]float64

// Factor overwrites the panel with the columns of L in A = L·S·Lᵀ, and fills
// signs with the diagonal of S. For each pivot, judge gives its sign, or 0 to
// drop that column as if its unknown were held; or it stops the work, and
// Factor returns false.
func (p Panel) Factor(t *Triangle, signs []float64, judge func(column int, pivot float64) (sign float64, ok bool)) bool {
	stride := p.Stride()
	for first := 0; first < p.Width; first += Strip {
		end := min(first+Strip, p.Width)
		for half := range 2 {
			sources := [Quad][]float64{zeros[:], zeros[:], zeros[:], zeros[:]}
			for j := first + half*Quad; j < min(end, first+half*Quad+Quad); j++ {
				sources[j%Quad] = p.Values[j*stride:]
			}
			interleave(t.strip(first)[half*Quad:], &sources, signs[:first])
		}
		t.update(p.Values[first*stride:], p.Width-first, stride, first)
		if !p.factorCorner(&t.corners[first/Strip], first, signs, judge) {
			return false
		}
		t.corners[first/Strip].solve(p.Values[end*stride:], p.Width-end, stride, first)
	}
	const batch = 4 * TileRows // rows that stay in the first-level cache across the strips
	for row := p.Width; row < p.Height; row += batch {
		rows, count := p.Values[row*stride:], min(batch, p.Height-row)
		for first := 0; first < p.Width; first += Strip {
			t.update(rows, count, stride, first)
			t.corners[first/Strip].solve(rows, count, stride, first)
		}
	}
	return true
}

// strip returns the packed rows for the strip that starts at column first.
func (t *Triangle) strip(first int) []float64 { return t.left[first*(first-Strip)/2:] }

// update takes the columns before first out of the strip that starts there.
func (t *Triangle) update(rows []float64, count, stride, first int) {
	quads := [2]int32{int32(first), int32(min(first+Quad, stride-Quad))}
	product := Product{
		A: rows, ARow: stride, AStep: 1, Depth: first,
		B: t.strip(first), BStep: Strip,
		C: rows, CRow: stride, Quads: quads[:],
	}
	product.Subtract(Rows(count))
}

func (p Panel) factorCorner(c *corner, first int, signs []float64, judge func(int, float64) (float64, bool)) bool {
	*c = corner{}
	stride := p.Stride()
	for i := range min(Strip, p.Width-first) {
		row := p.Values[(first+i)*stride+first : (first+i+1)*stride]
		pivot := row[i]
		for j := range i {
			x := row[j]
			for k := range j {
				x -= row[k] * c[j][k]
			}
			row[j] = x * c[j][j]
			c[i][j] = row[j] * signs[first+j]
			pivot -= row[j] * c[i][j]
		}
		sign, ok := judge(first+i, pivot)
		if !ok {
			return false
		}
		clear(row[i:])
		row[i], signs[first+i] = 1, sign
		if sign != 0 {
			row[i] = math.Sqrt(math.Abs(pivot))
		}
		c[i][i] = sign / row[i]
	}
	return true
}

// solve finishes the strip that starts at column first, by substitution.
func (c *corner) solve(rows []float64, count, stride, first int) {
	for i := range count {
		x := rows[i*stride+first:][:Quad]
		x0 := x[0] * c[0][0]
		x1 := (x[1] - x0*c[1][0]) * c[1][1]
		x2 := (x[2] - x0*c[2][0] - x1*c[2][1]) * c[2][2]
		x3 := (x[3] - x0*c[3][0] - x1*c[3][1] - x2*c[3][2]) * c[3][3]
		x[0], x[1], x[2], x[3] = x0, x1, x2, x3
		if first+Quad == stride {
			continue
		}
		x = rows[i*stride+first+Quad:][:Quad]
		x4 := (x[0] - x0*c[4][0] - x1*c[4][1] - x2*c[4][2] - x3*c[4][3]) * c[4][4]
		x5 := (x[1] - x0*c[5][0] - x1*c[5][1] - x2*c[5][2] - x3*c[5][3] - x4*c[5][4]) * c[5][5]
		x6 := (x[2] - x0*c[6][0] - x1*c[6][1] - x2*c[6][2] - x3*c[6][3] - x4*c[6][4] - x5*c[6][5]) * c[6][6]
		x7 := (x[3] - x0*c[7][0] - x1*c[7][1] - x2*c[7][2] - x3*c[7][3] - x4*c[7][4] - x5*c[7][5] - x6*c[7][6]) * c[7][7]
		x[0], x[1], x[2], x[3] = x4, x5, x6, x7
	}
}

// SolveLower overwrites x with L⁻¹·x, L being the factored diagonal block.
// The row-major x has Width rows, and its columns are whole strips, at most MaxWidth.
func (p Panel) SolveLower(x []float64, columns int) {
	stride := p.Stride()
	product := Product{ARow: stride, AStep: 1, B: x, BStep: columns, BStrip: Strip, CRow: columns, Quads: Quads(columns)}
	for first := 0; first < p.Width; first += TileRows {
		end := min(first+TileRows, p.Width)
		product.A, product.C, product.Depth = p.Values[first*stride:], x[first*columns:], first
		product.Subtract(Rows(end - first))
		for i := first; i < end; i++ {
			substitute(x[i*columns:][:columns], x[first*columns:i*columns], p.Values[i*stride+first:], 1, p.Values[i*stride+i])
		}
	}
}

// SolveUpper overwrites x with L⁻ᵀ·x, laid out as for [Panel.SolveLower].
func (p Panel) SolveUpper(x []float64, columns int) {
	stride := p.Stride()
	product := Product{ARow: 1, AStep: stride, BStep: columns, BStrip: Strip, C: x, CRow: columns, Quads: Quads(columns)}
	for end := p.Width; end > 0; end -= TileRows {
		first := max(end-TileRows, 0)
		for i := end - 1; i >= first; i-- {
			below := p.Values[min((i+1)*stride+i, len(p.Values)):]
			substitute(x[i*columns:][:columns], x[(i+1)*columns:end*columns], below, stride, p.Values[i*stride+i])
		}
		product.A, product.B, product.Depth = p.Values[first*stride:], x[first*columns:], end-first
		product.Subtract(Rows(first))
	}
}

// substitute takes the known rows, row k times weights[k*step], out of row and divides it by diagonal.
func substitute(row, known, weights []float64, step int, diagonal float64) {
	scale := 1 / diagonal
	for j := 0; j < len(row); j += Quad {
		x := row[j : j+Quad : j+Quad]
		x0, x1, x2, x3 := x[0], x[1], x[2], x[3]
		for at, k := j, 0; at < len(known); at, k = at+len(row), k+step {
			y, weight := known[at:at+Quad:at+Quad], weights[k]
			x0, x1, x2, x3 = x0-weight*y[0], x1-weight*y[1], x2-weight*y[2], x3-weight*y[3]
		}
		x[0], x[1], x[2], x[3] = x0*scale, x1*scale, x2*scale, x3*scale
	}
}
