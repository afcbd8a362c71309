package dense

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

var (
	packedPool = sync.Pool{New: func() any { return new(Packed) }}
	minusOnes  = slices.Repeat([]float64{-1}, MaxWidth)
)

// MulTransposed sets c[m×n] = a[m×k]·b[n×k]ᵀ. All three are contiguous and row-major.
func MulTransposed(c, a, b []float64, m, n, k int) {
	c, a, b = c[:m*n], a[:m*k], b[:n*k]
	if n < Quad || m < 3 || k == 0 { // too thin to repay packing
		for i := range m {
			for j := range n {
				c[i*n+j] = floats.Dot(a[i*k:][:k], b[j*k:][:k])
			}
		}
		return
	}
	packed := packedPool.Get().(*Packed)
	defer packedPool.Put(packed)
	clear(c)
	product := Product{ARow: k, AStep: 1, CRow: n}
	for column, width := 0, 0; column < n; column += width {
		if width = n - column; width > MaxWidth {
			width = min(MaxWidth, (width-Quad)/Quad*Quad) // leaves a whole quad for the last block
		}
		for inner := 0; inner < k; inner += MaxWidth {
			packed.Pack(&product, b[column*k+inner:], k, minusOnes[:min(MaxWidth, k-inner)], Rows(width), width)
			for row := 0; row < m; row += MaxWidth {
				product.A, product.C = a[row*k+inner:], c[row*n+column:]
				product.Subtract(Rows(min(MaxWidth, m-row)))
			}
		}
	}
}

// SubtractProduct sets c[m×n] -= a[m×k]·b[k×n]. All three are contiguous and
// row-major. It reads b in place, which suits a few combinations of long rows.
func SubtractProduct(c, a, b []float64, m, n, k int) {
	const depth = 16 // as many rows of b as the processor can prefetch at once
	whole := n / Strip * Strip
	product := Product{ARow: k, AStep: 1, BStep: n, BStrip: Strip, CRow: n}
	for row := 0; row < m; row += MaxWidth {
		for inner := 0; inner < k; inner += depth {
			product.A, product.Depth = a[row*k+inner:], min(depth, k-inner)
			for column := 0; column < whole; column += MaxWidth {
				product.B, product.C = b[inner*n+column:], c[row*n+column:]
				product.Quads = Quads(min(MaxWidth, whole-column))
				product.Subtract(Rows(min(MaxWidth, m-row)))
			}
		}
	}
	for i := range m {
		for j := whole; j < n; j++ {
			for p, x := range a[i*k:][:k] {
				c[i*n+j] -= x * b[p*n+j]
			}
		}
	}
}
