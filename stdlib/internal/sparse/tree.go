package sparse

import (
	"cmp"
	"slices"
)

const none = -1

// eliminationTree returns the parent of each vertex: the first later one that
// its column of the factor touches. The vertices from interior on are one dense
// block, so they form a chain, and whatever touches it hangs from its start.
func eliminationTree(a adjacency, interior int32) []int32 {
	n := int32(a.size())
	parent, ancestor := slices.Repeat([]int32{none}, int(n)), slices.Repeat([]int32{none}, int(n))
	for v := range n {
		top := min(v, interior)
		for _, u := range a.of(v) {
			for u != none && u < top {
				next := ancestor[u]
				ancestor[u] = top
				if next == none {
					parent[u] = top
				}
				u = next
			}
		}
		if v > interior {
			parent[v-1] = v
		}
	}
	return parent
}

// postorder lists the vertices so that every subtree is consecutive. The largest
// child comes last, next to its parent, which lets the two share a supernode.
func postorder(parent []int32, interior int32) []int32 {
	n := int32(len(parent))
	sizes := slices.Repeat([]int32{1}, int(n))
	for v, p := range parent[:interior] {
		if p != none {
			sizes[p] += sizes[v]
		}
	}
	// A parent is larger than its children, so it is placed before them.
	largestFirst := sequence(int(interior))
	slices.SortFunc(largestFirst, func(a, b int32) int { return cmp.Or(cmp.Compare(sizes[b], sizes[a]), cmp.Compare(b, a)) })
	order, free := sequence(int(n)), make([]int32, n+1) // free[p+1] ends the room left for the children of p
	free[0] = interior
	if interior < n {
		free[interior+1] = interior
		free[0] -= sizes[interior] - 1
	}
	for _, v := range largestFirst {
		end := &free[parent[v]+1]
		order[*end-1], free[v+1] = v, *end-1
		*end -= sizes[v]
	}
	return order
}

// columnHeights counts the unknowns in the column of the factor of each vertex,
// its own included, in almost linear time. The vertices are in postorder.
//
// Row v of the factor covers the paths from its earlier neighbors up to v. Adding
// its weight at each of them, and removing it where two paths meet and above v,
// makes the sum over any subtree the height of the subtree's root (the method of
// Gilbert, Ng and Peyton).
func columnHeights(a adjacency, parent []int32, weight func(int32) int) []int {
	heights := make([]int, len(parent))
	previous, ancestor := slices.Repeat([]int32{none}, len(parent)), sequence(len(parent))
	add := func(row, column int32) {
		heights[column] += weight(row)
		if u := previous[row]; u != none {
			for ancestor[u] != u {
				ancestor[u] = ancestor[ancestor[u]]
				u = ancestor[u]
			}
			heights[u] -= weight(row)
		}
		previous[row] = column
	}
	for v := range int32(len(parent)) {
		add(v, v)
		for _, u := range a.of(v) {
			if u > v {
				add(u, v)
			}
		}
		if p := parent[v]; p != none {
			ancestor[v] = p
			heights[p] += heights[v] - weight(v)
		}
	}
	return heights
}

// A supernode is a run of groups whose columns of the factor are stored with the same rows.
type supernode struct {
	first, end   int32
	width, below int // in unknowns
	zeros        int // entries stored only for the sake of merging
}

func (s supernode) entries() int { return s.width*(s.width+1)/2 + s.width*s.below }

// merged joins s to the child before it, and says whether the larger block is worth its zeros.
func (s supernode) merged(child supernode) (supernode, bool) {
	both := supernode{first: child.first, end: s.end, width: child.width + s.width, below: s.below}
	both.zeros = s.zeros + child.zeros + child.width*(s.width+s.below-child.below)
	share := float64(both.zeros) / float64(both.entries())
	return both, both.width <= 12 && share < 0.5 || both.width <= 48 && share < 0.15 || share < 0.02
}

func findSupernodes(a adjacency, interior int32, weight func(int32) int) []supernode {
	parent := eliminationTree(a, interior)
	heights := columnHeights(a, parent, weight)
	var list []supernode
	for v := int32(0); v < interior; {
		s := supernode{first: v, width: weight(v)}
		for v++; v < interior && parent[v-1] == v && heights[v-1]-weight(v-1) == heights[v]; v++ {
			s.width += weight(v)
		}
		s.end, s.below = v, heights[s.first]-s.width
		for len(list) > 0 {
			child := list[len(list)-1]
			both, worthwhile := s.merged(child)
			if p := parent[child.end-1]; p == none || p >= s.end || !worthwhile {
				break
			}
			s, list = both, list[:len(list)-1]
		}
		list = append(list, s)
	}
	if last := (supernode{first: interior, end: int32(a.size())}); last.first < last.end {
		for v := last.first; v < last.end; v++ {
			last.width += weight(v)
		}
		list = append(list, last)
	}
	return list
}
