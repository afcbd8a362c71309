package sparse

import "math/bits"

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
