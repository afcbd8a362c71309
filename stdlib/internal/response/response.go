// Package response reads results from analyses and from their combinations.
//
// Every result is a linear function of a state. A response turns such a function into
// bounds: equal ones for a static analysis, opposite ones for a peak, and whatever
// adding and enveloping make of those. So each quantity, a drift too, is found
// state by state first and combined last.
package response

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

// A Response is a Static, a *Peak, or the result of Sum, Envelope or RootSumSquare.
type Response interface {
	// bounds writes the least and the greatest value of each of the query's quantities.
	bounds(r *Reader, q Query, low, high []float64)
	// eachState visits the states that carry loads on members, and at least one in all.
	eachState(visit func(*linear.State))
}

// A Query writes quantities that are linear in a state.
type Query func(s *linear.State, probe *linear.Probe, out []float64)

// A Reader holds the working memory for reading responses. Each goroutine needs its own.
type Reader struct {
	probe linear.Probe
	stack []float64
	batch []float64 // the bounds that ReadBatch has found so far

	breaks   []float64
	stations []linear.Station
}

// take lends n zeros until the matching give.
func (r *Reader) take(n int) []float64 {
	if len(r.stack)+n > cap(r.stack) {
		r.stack = make([]float64, len(r.stack), 2*(len(r.stack)+n))
	}
	r.stack = r.stack[:len(r.stack)+n]
	lent := r.stack[len(r.stack)-n:]
	clear(lent)
	return lent
}

func (r *Reader) give(lent []float64) { r.stack = r.stack[:len(r.stack)-len(lent)] }

// Bounds are the least and the greatest value of a quantity.
type Bounds struct{ Low, High float64 }

// Size returns the larger of the two sizes.
func (b Bounds) Size() float64 { return max(math.Abs(b.Low), math.Abs(b.High)) }

// Largest returns the bound of larger size. Of two that differ by round-off, it is High.
func (b Bounds) Largest() float64 {
	if -b.Low > math.Abs(b.High)*(1+1e-9) {
		return b.Low
	}
	return b.High
}

// With returns the bounds that hold both.
func (b Bounds) With(other Bounds) Bounds {
	return Bounds{min(b.Low, other.Low), max(b.High, other.High)}
}

// Read writes the bounds of each of a query's quantities.
func (r *Reader) Read(of Response, q Query, out []Bounds) {
	both := r.take(2 * len(out))
	defer r.give(both)
	of.bounds(r, q, both[:len(out)], both[len(out):])
	for i := range out {
		out[i] = Bounds{both[i], both[len(out)+i]}
	}
}

// Read returns the bounds of a query's n quantities.
func Read(of Response, n int, q Query) []Bounds {
	out := make([]Bounds, n)
	new(Reader).Read(of, q, out)
	return out
}

// ModelOf returns the model that responds.
func ModelOf(of Response) (m *model.Model) {
	of.eachState(func(s *linear.State) {
		if m == nil {
			m = s.Model
		}
	})
	return m
}

// SecondOrder reports whether any part of a response includes P-Delta.
func SecondOrder(of Response) (found bool) {
	of.eachState(func(s *linear.State) { found = found || s.SecondOrder() })
	return found
}

// Static is the response of one state.
type Static struct{ *linear.State }

func (s Static) bounds(r *Reader, q Query, low, high []float64) {
	q(s.State, &r.probe, low)
	copy(high, low)
}

func (s Static) eachState(visit func(*linear.State)) { visit(s.State) }

// A Term is a response times a factor.
type Term struct {
	Factor float64
	Of     Response
}

type sum []Term

// Sum adds responses of one geometry. First-order states of one structure become one state.
func Sum(terms ...Term) Response {
	var flat sum
	for _, t := range terms {
		inner, isSum := t.Of.(sum)
		if !isSum {
			inner = sum{{1, t.Of}}
		}
		for _, each := range inner {
			flat = flat.with(Term{t.Factor * each.Factor, each.Of})
		}
	}
	if len(flat) == 1 && flat[0].Factor == 1 {
		return flat[0].Of
	}
	return flat
}

func (s sum) with(t Term) sum {
	added, ok := t.Of.(Static)
	if !ok || added.SecondOrder() {
		return append(s, t)
	}
	i := slices.IndexFunc(s, func(other Term) bool {
		known, ok := other.Of.(Static)
		return ok && !known.SecondOrder() && known.Structure == added.Structure
	})
	if i < 0 {
		return append(s, t)
	}
	s[i] = Term{1, Static{linear.Superpose([]*linear.State{s[i].Of.(Static).State, added.State}, []float64{s[i].Factor, t.Factor})}}
	return s
}

// fold reads each response and merges its bounds into those so far, which start at zero.
func fold(r *Reader, q Query, low, high []float64, n int, of func(i int) Response, merge func(i int, so, next Bounds) Bounds) {
	both := r.take(2 * len(low))
	defer r.give(both)
	clear(low)
	clear(high)
	for i := range n {
		clear(both)
		of(i).bounds(r, q, both[:len(low)], both[len(low):])
		for k := range low {
			merged := merge(i, Bounds{low[k], high[k]}, Bounds{both[k], both[len(low)+k]})
			low[k], high[k] = merged.Low, merged.High
		}
	}
}

func (s sum) bounds(r *Reader, q Query, low, high []float64) {
	fold(r, q, low, high, len(s), func(i int) Response { return s[i].Of }, func(i int, so, next Bounds) Bounds {
		a, b := s[i].Factor*next.Low, s[i].Factor*next.High
		return Bounds{so.Low + min(a, b), so.High + max(a, b)}
	})
}

func (s sum) eachState(visit func(*linear.State)) {
	for _, t := range s {
		t.Of.eachState(visit)
	}
}

type several []Response

func (s several) at(i int) Response { return s[i] }

func (s several) eachState(visit func(*linear.State)) {
	for _, each := range s {
		each.eachState(visit)
	}
}

type envelope struct{ several }

// Envelope returns the least and the greatest that any of the responses gives.
func Envelope(of ...Response) Response { return envelope{of} }

func (e envelope) bounds(r *Reader, q Query, low, high []float64) {
	fold(r, q, low, high, len(e.several), e.at, func(i int, so, next Bounds) Bounds {
		if i == 0 {
			return next
		}
		return so.With(next)
	})
}

type rootSumSquare struct{ several }

// RootSumSquare returns the peak that is the root of the sum of the squares of the responses' sizes.
func RootSumSquare(of ...Response) Response { return rootSumSquare{of} }

func (e rootSumSquare) bounds(r *Reader, q Query, low, high []float64) {
	fold(r, q, low, high, len(e.several), e.at, func(_ int, so, next Bounds) Bounds {
		size := math.Hypot(so.High, next.Size())
		return Bounds{-size, size}
	})
}

// A Peak is the largest size that each quantity takes as some shapes vibrate, with both signs.
type Peak struct {
	Shapes []*linear.State // at least one
	// Combine turns values, a row for each quantity with a column for each shape, into
	// peaks. Borrow lends it working memory, once.
	Combine func(peaks, values []float64, borrow func(n int) []float64)
	// Mixture, when not nil, gives the same peaks of member forces much faster.
	Mixture func() *linear.Mixture
}

func (p *Peak) bounds(r *Reader, q Query, low, high []float64) {
	n, mark := len(p.Shapes), len(r.stack)
	values := r.take(n * len(low))
	for shape, s := range p.Shapes {
		clear(low)
		q(s, &r.probe, low)
		for k, v := range low {
			values[k*n+shape] = v
		}
	}
	p.Combine(high, values, r.take)
	r.stack = r.stack[:mark]
	for k := range high {
		low[k] = -high[k]
	}
}

func (p *Peak) eachState(visit func(*linear.State)) { visit(p.Shapes[0]) }

// Size returns how many analyses reading the responses takes.
func Size(of ...Response) (n int) {
	for _, each := range of {
		each.eachState(func(*linear.State) { n++ })
	}
	return n
}
