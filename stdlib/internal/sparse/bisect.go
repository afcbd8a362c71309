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

// cutCost rates a separator of some weight between two numbers of vertices.
// Refusing lopsided cuts keeps the depth of the dissection logarithmic.
func cutCost(weight, onLeft, onRight, total int) float64 {
	const largestShare = 0.8
	if float64(max(onLeft, onRight)) > largestShare*float64(total) {
		return math.Inf(1)
	}
	return float64(weight) / ((float64(onLeft) + 0.5) * (float64(onRight) + 0.5))
}

// A sweep looks for the best cut across any of several keys, such as a
// coordinate or the distance from a corner. The separator at a threshold is the
// vertices up to it that have a neighbor beyond it.
type sweep struct {
	*piece
	cost   float64
	sides  []int8
	reach  []int32
	levels []level
}

// A level holds what changes as the threshold reaches one value of the key.
type level struct{ passed, separating, weight int32 }

// bisect returns the side of each vertex of a connected piece.
func (p *piece) bisect(ranks [][]int32) []int8 {
	n := p.size()
	s := sweep{piece: p, cost: math.Inf(1), sides: make([]int8, n), reach: make([]int32, n), levels: make([]level, 2*n)}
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
	if math.IsInf(s.cost, 1) {
		s.try(sequence(n)) // distinct keys always allow an even cut
	}
	return s.sides
}

// try keeps the best cut across key if it is the best so far. It may shift and scale key.
func (s *sweep) try(key []int32) {
	low, n := slices.Min(key), len(key)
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
		levels[own].passed++
		levels[own].separating++
		levels[own].weight += s.weights[v]
		levels[reach].separating--
		levels[reach].weight -= s.weights[v]
	}
	best := int32(-1)
	var passed, separating, weight int
	for threshold, change := range levels {
		passed, separating, weight = passed+int(change.passed), separating+int(change.separating), weight+int(change.weight)
		if cost := cutCost(weight, passed-separating, n-passed, n); cost < s.cost {
			s.cost, best = cost, int32(threshold)
		}
	}
	if best < 0 {
		return
	}
	for v, own := range key {
		switch {
		case own > best:
			s.sides[v] = right
		case s.reach[v] > best:
			s.sides[v] = separator
		default:
			s.sides[v] = left
		}
	}
}
