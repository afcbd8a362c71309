package sparse

import (
	"math/bits"
	"slices"
)

// peel eliminates those of the vertices that have at most two neighbors among
// them, such as the joints along a member or a cantilever, for as long as there
// are any. That adds next to no fill, and leaves the dissection the bare frame.
// It changes a, on a copy of its items, to join the ends of each chain.
func (a *adjacency) peel(vertices []int32) (peeled, rest []int32) {
	a.items = slices.Clone(a.items)
	live, degree := make([]bool, a.size()), make([]int32, a.size())
	for _, v := range vertices {
		live[v] = true
		for _, u := range a.of(v) {
			degree[u]++
		}
	}
	const chain = 2
	peeled = slices.DeleteFunc(slices.Clone(vertices), func(v int32) bool { return degree[v] > chain })
	for i := 0; i < len(peeled); i++ {
		v, ends := peeled[i], make([]int32, 0, chain)
		live[v] = false
		for _, u := range a.of(v) {
			if live[u] {
				ends = append(ends, u)
			}
		}
		joins := len(ends) == chain && !slices.Contains(a.of(ends[0]), ends[1])
		for k, u := range ends {
			if joins {
				a.of(u)[slices.Index(a.of(u), v)] = ends[1-k]
			} else if degree[u]--; degree[u] == chain {
				peeled = append(peeled, u)
			}
		}
	}
	return peeled, slices.DeleteFunc(vertices, func(v int32) bool { return !live[v] })
}

// orderByDegree reorders at most 64 vertices so that each in turn has the
// fewest neighbors, counting fill and the vertices around the set.
func (a adjacency) orderByDegree(vertices []int32) {
	count := len(vertices)
	if count < 3 {
		return
	}
	index := make(map[int32]int, 4*count)
	for i, v := range vertices {
		index[v] = i
	}
	for _, v := range vertices {
		for _, u := range a.of(v) {
			if _, known := index[u]; !known {
				index[u] = len(index)
			}
		}
	}
	words := (len(index) + 63) / 64
	sets := make([]uint64, count*words)
	for i, v := range vertices {
		sets[i*words] |= 1 << i
		for _, u := range a.of(v) {
			j := index[u]
			sets[i*words+j/64] |= 1 << (j % 64)
		}
	}
	order := make([]int32, 0, count)
	for remaining := ^uint64(0) >> (64 - count); remaining != 0; {
		best, least := 0, len(index)+1
		for rest := remaining; rest != 0; rest &= rest - 1 {
			i, degree := bits.TrailingZeros64(rest), 0
			for _, word := range sets[i*words:][:words] {
				degree += bits.OnesCount64(word)
			}
			if degree < least {
				best, least = i, degree
			}
		}
		order = append(order, vertices[best])
		remaining &^= 1 << best
		for rest := sets[best*words] & remaining; rest != 0; rest &= rest - 1 {
			set := sets[bits.TrailingZeros64(rest)*words:][:words]
			for w := range set {
				set[w] |= sets[best*words+w]
			}
			set[0] &^= 1 << best
		}
	}
	copy(vertices, order)
}
