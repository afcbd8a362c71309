package sparse

import (
	"container/heap"
	"math/rand/v2"
	"slices"
)

// bisectCoarsely merges vertices in pairs, cuts that smaller graph, and refines
// the cut on this one. It finds separators that follow no plane and no distance,
// as in a frame with long members. The strengths lie beside p.items.
func (p *piece) bisectCoarsely(strengths []int32) cut {
	const coarsest = 60
	n := p.size()
	var c cut
	if n > coarsest {
		if coarse, coarseStrengths, merged := p.coarsen(strengths); coarse.size() < n-n/10 {
			c = coarse.bisectCoarsely(coarseStrengths)
			c.sides = pick(c.sides, merged)
		}
	}
	if c.sides == nil {
		c = p.sweep(nil)
	}
	p.refine(&c)
	return c
}

// coarsen pairs each vertex with the free neighbor that it is most strongly tied to.
func (p *piece) coarsen(strengths []int32) (coarse *piece, coarseStrengths, merged []int32) {
	n := p.size()
	mate := slices.Repeat([]int32{none}, n)
	for _, v := range rand.New(rand.NewPCG(1, 1)).Perm(n) {
		if mate[v] != none {
			continue
		}
		best, strongest := int32(v), float32(0)
		for k := p.start[v]; k < p.start[v+1]; k++ {
			u := p.items[k]
			if strength := float32(strengths[k]) / float32(p.weights[u]); mate[u] == none && strength > strongest {
				best, strongest = u, strength
			}
		}
		mate[v], mate[best] = best, int32(v)
	}
	merged = make([]int32, n)
	var firsts []int32
	for v, other := range mate {
		if int32(v) <= other {
			merged[v], merged[other] = int32(len(firsts)), int32(len(firsts))
			firsts = append(firsts, int32(v))
		}
	}
	coarse = &piece{weights: make([]int32, len(firsts))}
	coarse.adjacency = adjacency{make([]int32, 1, len(firsts)+1), make([]int32, 0, len(p.items))}
	coarseStrengths = make([]int32, len(p.items))
	position := slices.Repeat([]int32{none}, len(firsts)) // of the latest edge to each coarse vertex
	for c, first := range firsts {
		for _, v := range slices.Compact([]int32{first, mate[first]}) {
			coarse.weights[c] += p.weights[v]
			for k := p.start[v]; k < p.start[v+1]; k++ {
				u := merged[p.items[k]]
				if int(u) == c {
					continue
				}
				if position[u] < coarse.start[c] {
					position[u] = int32(len(coarse.items))
					coarse.items = append(coarse.items, u)
				}
				coarseStrengths[position[u]] += strengths[k]
			}
		}
		coarse.start = append(coarse.start, int32(len(coarse.items)))
	}
	return coarse, coarseStrengths, merged
}

// refine pushes the separator toward each side in turn, while that improves the cut.
func (p *piece) refine(c *cut) {
	const maxPasses = 12
	gains := make([]int32, p.size())
	to := left
	if c.balance[right] < c.balance[left] {
		to = right
	}
	for pass, idle := 0, 0; pass < maxPasses && idle < 2; pass++ {
		if idle++; p.push(c, to, gains) {
			idle = 0
		}
		to = left + right - to
	}
}

// push moves vertices from the separator to one side, best gain first, which
// draws their neighbors on the other side into it. It goes on through some bad
// moves and then returns to the best state seen, as Fiduccia and Mattheyses do.
func (p *piece) push(c *cut, to int8, gains []int32) (improved bool) {
	from := left + right - to
	var queue candidates
	offer := func(v int32) {
		gains[v] = p.weights[v]
		for _, u := range p.of(v) {
			if c.sides[u] == from {
				gains[v] -= p.weights[u]
			}
		}
		queue.add(candidate{v, gains[v]})
	}
	for v, side := range c.sides {
		if side == separator {
			offer(int32(v))
		}
	}
	var sinceBest []int32
	move := func(v int32, side int8) {
		c.balance[c.sides[v]] -= p.weights[v]
		c.balance[side] += p.weights[v]
		c.sides[v] = side
	}
	for least, patience := c.cost(), min(3*len(queue), 600); len(queue) > 0 && len(sinceBest) < patience; {
		v := queue.take().vertex
		if c.sides[v] != separator {
			continue // gains only rise, so its newest entry came first
		}
		move(v, to)
		sinceBest = append(sinceBest, v)
		for _, u := range p.of(v) {
			if c.sides[u] != from {
				continue
			}
			move(u, separator)
			sinceBest = append(sinceBest, u)
			offer(u)
			for _, w := range p.of(u) {
				if c.sides[w] == separator {
					gains[w] += p.weights[u]
					queue.add(candidate{w, gains[w]})
				}
			}
		}
		if cost := c.cost(); cost < least {
			least, sinceBest, improved = cost, sinceBest[:0], true
		}
	}
	for _, v := range slices.Backward(sinceBest) {
		if c.sides[v] == to {
			move(v, separator)
		} else {
			move(v, from)
		}
	}
	return improved
}

type candidate struct{ vertex, gain int32 }

// candidates is a heap with the largest gain on top.
type candidates []candidate

func (q *candidates) Len() int           { return len(*q) }
func (q *candidates) Less(i, j int) bool { return (*q)[i].gain > (*q)[j].gain }
func (q *candidates) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

// Push and Pop pass no values, which would each be allocated: add and take move them.
func (q *candidates) Push(any) {}
func (q *candidates) Pop() any { return nil }

func (q *candidates) add(c candidate) {
	*q = append(*q, c)
	heap.Push(q, nil)
}

func (q *candidates) take() candidate {
	top := (*q)[0]
	heap.Pop(q)
	*q = (*q)[:len(*q)-1]
	return top
}
