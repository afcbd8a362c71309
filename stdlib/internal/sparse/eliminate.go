package sparse

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/portico-lang/portico/stdlib/internal/dense"
)

// A pivotRule gives the sign of the pivot at a place, or 0 to drop its unknown,
// or refuses it. The panels that change the place are finished when it is called.
type pivotRule func(place int, pivot float64) (sign float64, ok bool)

// An elimination computes A = L·S·Lᵀ, with S a diagonal of signs, looking left:
// one thread loads a panel, subtracts each earlier panel that touches it, always
// in the same order, and factors it. So no sum depends on the number of threads,
// and there is no storage but the factor's.
type elimination struct {
	*Layout
	matrix, values, signs []float64
	rule                  pivotRule
	progress              progress
	refused               atomic.Int64 // the first place whose pivot was refused, or the size
}

// A workspace is the scratch memory of one thread.
type workspace struct {
	rowAt    []int32 // the row of each place in the current panel
	rows     []int32
	operands *operands
}

type operands struct {
	packed   dense.Packed
	triangle dense.Triangle
}

var operandPool = sync.Pool{New: func() any { return new(operands) }}

// eliminate factors m. Unless it is canceled, it returns the first unknown that the rule refused, or none.
func (m *Matrix) eliminate(ctx context.Context, rule pivotRule) (e *elimination, refused int, err error) {
	return m.eliminateIn(ctx, rule, allocate(m.layout.factorEntries))
}

// eliminateIn is eliminate with the factor's storage given. What that holds does not matter.
func (m *Matrix) eliminateIn(ctx context.Context, rule pivotRule, values []float64) (e *elimination, refused int, err error) {
	l := m.layout
	e = &elimination{
		Layout: l, matrix: m.values, rule: rule, progress: newProgress(len(l.panels)),
		values: values, signs: make([]float64, l.Size()),
	}
	e.refused.Store(int64(l.Size()))
	inParallel(len(l.tasks), func() func(int) {
		w := workspace{rowAt: make([]int32, l.Size()), rows: make([]int32, l.tallest)}
		return func(task int) {
			w.operands = operandPool.Get().(*operands)
			defer operandPool.Put(w.operands)
			for i := l.tasks[task].first; i < l.tasks[task].end; i++ {
				e.compute(ctx, &l.panels[i], &w)
				e.progress.finish(i)
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, none, err
	}
	if place := int(e.refused.Load()); place < l.Size() {
		return e, int(l.unknowns[place]), nil
	}
	return e, none, nil
}

// abandoned says that a panel is of no use. Those before a refused pivot still
// are: one of them may hold an earlier one.
func (e *elimination) abandoned(ctx context.Context, p *panel) bool {
	return int(e.refused.Load()) < p.first() || ctx.Err() != nil
}

func (e *elimination) compute(ctx context.Context, p *panel, w *workspace) {
	if e.abandoned(ctx, p) {
		return
	}
	for row, place := range p.rows {
		w.rowAt[place] = int32(row)
	}
	target := p.in(e.values)
	e.load(p, target, w.rowAt)
	product := dense.Product{AStep: 1, C: target.Values, CRow: target.Stride(), Lower: true}
	for _, u := range e.updatesOf(p) {
		if e.progress.await(u.source); e.abandoned(ctx, p) {
			return
		}
		source := &e.panels[u.source]
		rows := w.rows[:len(source.rows)-int(u.rows.first)]
		for i, place := range source.rows[u.rows.first:] {
			rows[i] = w.rowAt[place]
		}
		from := source.in(e.values)
		product.ARow = from.Stride()
		product.A = from.Values[int(u.rows.first)*product.ARow:]
		signs := e.signs[source.first():][:source.width]
		w.operands.packed.Pack(&product, product.A, product.ARow, signs, rows[:u.rows.end-u.rows.first], product.CRow)
		product.Subtract(rows)
	}
	target.Factor(&w.operands.triangle, e.signs[p.first():], func(column int, pivot float64) (float64, bool) {
		sign, ok := e.rule(p.first()+column, pivot)
		if !ok {
			e.refuse(int64(p.first() + column))
		}
		return sign, ok
	})
}

func (e *elimination) refuse(place int64) {
	for known := e.refused.Load(); place < known; known = e.refused.Load() {
		e.refused.CompareAndSwap(known, place)
	}
}

// load copies a panel's columns of the matrix into it.
func (e *elimination) load(p *panel, target dense.Panel, rowAt []int32) {
	// Writing first spares fresh pages a second fault, which reading first would cause.
	clear(target.Values)
	first, end, stride := p.first(), p.first()+p.width, target.Stride()
	for group := e.groupAt[first]; group <= e.groupAt[end-1]; group++ {
		// A panel may start or end inside a group.
		start, width := int(e.groupStart[group]), e.groupSize(group)
		from, to := max(start, first), min(start+width, end)
		values := e.matrix[e.blockStart[e.couplings.start[group]]:]
		for _, other := range e.couplings.of(group) {
			for place := e.groupStart[other]; place < e.groupStart[other+1]; place++ {
				if int(place) >= first {
					copy(target.Values[int(rowAt[place])*stride+from-first:], values[from-start:to-start])
				}
				values = values[width:]
			}
		}
	}
}
