package sparse

import (
	"math"
	"slices"
)

// The side of a vertex in a bisection.
const (
	left int8 = iota
	right
	separator
)

// A balance is the weight on each side.
type balance [3]int32

// cost rates a bisection. Refusing lopsided ones keeps the depth of the dissection logarithmic.
func (b balance) cost() float64 {
	const largestShare = 0.8
	if float64(max(b[left], b[right])) > largestShare*float64(b[left]+b[right]+b[separator]) {
		return math.Inf(1)
	}
	return float64(b[separator]) / ((float64(b[left]) + 0.5) * (float64(b[right]) + 0.5))
}

// A cut is a bisection: no edge joins its left side to its right.
type cut struct {
	sides []int8
	balance
}

// bisect cuts a connected piece.
func (p *piece) bisect(ranks [][]int32) cut {
	best := p.sweep(ranks)
	// A separator costs the cube of its weight to factor, so only a large one repays a longer search.
	const worthRefining, worthCoarsening = 30, 3000
	effort := math.Pow(float64(best.balance[separator]), 3) / float64(len(p.items))
	if effort > worthRefining {
		p.refine(&best)
	}
	if effort > worthCoarsening {
		if other := p.bisectCoarsely(slices.Repeat([]int32{1}, len(p.items))); other.cost() < best.cost() {
			return other
		}
	}
	return best
}

// A sweep looks for the best cut across any of several keys, such as a
// coordinate or the distance from a corner. The separator at a threshold is the
// vertices up to it that have a neighbor beyond it.
type sweep struct {
	*piece
	best   cut
	total  int32
	reach  []int32
	levels []level
}

// A level holds what changes as the threshold reaches one value of the key.
type level struct{ passed, separating int32 }

func (p *piece) sweep(ranks [][]int32) cut {
	n := p.size()
	s := sweep{piece: p, reach: make([]int32, n), levels: make([]level, 2*n)}
	for _, weight := range p.weights {
		s.total += weight
	}
	s.best = cut{make([]int8, n), balance{left: s.total}}
	for _, rank := range ranks {
		s.try(pick(rank, p.groups))
	}
	// Each landmark is as far as can be from the earlier ones. In a grid of bars they are corners,
	// and the diagonal planes around them hold fewer joints than the planes of the grid.
	const landmarks = 4
	queue, nearest := make([]int32, n), make([]int32, n)
	root := int32(n - 1) // pieces are numbered breadth first
	var previous []int32
	for k := range landmarks {
		distance := slices.Repeat([]int32{unreached}, n)
		p.search(root, distance, queue)
		s.try(distance)
		for v := range previous {
			previous[v] -= distance[v]
		}
		if k%2 == 1 {
			s.try(previous)
		}
		previous = distance
		farthest := int32(-1)
		for v, d := range distance {
			if k == 0 || d < nearest[v] {
				nearest[v] = d
			}
			if nearest[v] > farthest {
				root, farthest = int32(v), nearest[v]
			}
		}
	}
	if math.IsInf(s.best.cost(), 1) {
		s.try(sequence(n)) // distinct keys always allow an even cut
	}
	return s.best
}

// try keeps the best cut across key if it is the best so far. It may shift and scale key.
func (s *sweep) try(key []int32) {
	low := slices.Min(key)
	span, shift := slices.Max(key)-low, 0
	for int(span>>shift) >= len(s.levels) {
		shift++
	}
	for v := range key {
		key[v] = (key[v] - low) >> shift
	}
	levels := s.levels[:span>>shift+1]
	clear(levels)
	for v, own := range key {
		reach := own
		for _, u := range s.of(int32(v)) {
			reach = max(reach, key[u])
		}
		s.reach[v] = reach
		levels[own].passed += s.weights[v]
		levels[own].separating += s.weights[v]
		levels[reach].separating -= s.weights[v]
	}
	best, least := int32(-1), s.best.cost()
	var passed, separating int32
	for threshold, change := range levels {
		passed, separating = passed+change.passed, separating+change.separating
		if b := (balance{passed - separating, s.total - passed, separating}); b.cost() < least {
			best, least, s.best.balance = int32(threshold), b.cost(), b
		}
	}
	if best < 0 {
		return
	}
	for v, own := range key {
		switch {
		case own > best:
			s.best.sides[v] = right
		case s.reach[v] > best:
			s.best.sides[v] = separator
		default:
			s.best.sides[v] = left
		}
	}
}
