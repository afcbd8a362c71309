package sparse

import (
	"context"
	"runtime"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/dense"
)

const (
	maxBatch   = 32 // right-hand sides that share one pass over the factor
	gatherRows = 32 // rows of a panel that are read down their columns together
)

// Solve overwrites each right-hand side b[j*n:(j+1)*n], for j below columns,
// with its solution. A solution does not depend on the other columns.
func (f *Factor) Solve(ctx context.Context, b []float64, columns int) error {
	n := f.layout.Size()
	if len(b) < n*columns {
		panic("sparse: the right-hand sides are too short")
	}
	if n == 0 || columns == 0 {
		return ctx.Err()
	}
	threads := runtime.GOMAXPROCS(0)
	batch := min(dense.RoundUp((columns+threads-1)/threads, dense.Strip), maxBatch)
	inParallel((columns+batch-1)/batch, func() func(int) {
		var room []float64
		return func(task int) {
			if room == nil {
				room = make([]float64, (n+gatherRows)*batch)
			}
			f.solveBatch(ctx, b[task*batch*n:min((task+1)*batch, columns)*n], room)
		}
	})
	return ctx.Err()
}

// solveBatch works on x, which has a row for each place and its columns padded to whole strips.
func (f *Factor) solveBatch(ctx context.Context, b, room []float64) {
	l, n := f.layout, f.layout.Size()
	columns := len(b) / n
	stride := dense.RoundUp(columns, dense.Strip)
	x, gathered := room[:n*stride], room[n*stride:]
	clear(x)
	for unknown, place := range l.places {
		row := x[int(place)*stride:][:columns]
		for j := range row {
			row[j] = b[j*n+unknown]
		}
	}
	for i := 0; i < len(l.panels) && ctx.Err() == nil; i++ {
		f.forward(&l.panels[i], x, stride)
	}
	for place, sign := range f.signs {
		for j := range columns {
			x[place*stride+j] *= sign
		}
	}
	for i := len(l.panels) - 1; i >= 0 && ctx.Err() == nil; i-- {
		f.backward(&l.panels[i], x, gathered, stride)
	}
	for unknown, place := range l.places {
		for j, value := range x[int(place)*stride:][:columns] {
			b[j*n+unknown] = value + 0 // turns -0 into 0, since skipping zeros could change the sign
		}
	}
}

func (f *Factor) forward(p *panel, x []float64, columns int) {
	own := x[p.first()*columns:][:p.width*columns]
	if !slices.ContainsFunc(own, func(value float64) bool { return value != 0 }) {
		return
	}
	block := p.in(f.values)
	block.SolveLower(own, columns)
	product := dense.Product{
		A: block.Values[p.width*block.Stride():], ARow: block.Stride(), AStep: 1, Depth: p.width,
		B: own, BStep: columns, BStrip: dense.Strip,
		C: x, CRow: columns, Quads: dense.Quads(columns),
	}
	product.Subtract(p.rows[p.width:])
}

func (f *Factor) backward(p *panel, x, gathered []float64, columns int) {
	own, block := x[p.first()*columns:][:p.width*columns], p.in(f.values)
	product := dense.Product{
		ARow: 1, AStep: block.Stride(),
		B: gathered, BStep: columns, BStrip: dense.Strip,
		C: own, CRow: columns, Quads: dense.Quads(columns),
	}
	for first := p.width; first < len(p.rows); first += gatherRows {
		product.A, product.Depth = block.Values[first*block.Stride():], min(gatherRows, len(p.rows)-first)
		for i, place := range p.rows[first:][:product.Depth] {
			copy(gathered[i*columns:], x[int(place)*columns:][:columns])
		}
		product.Subtract(dense.Rows(p.width))
	}
	block.SolveUpper(own, columns)
}
