package space

import (
	"cmp"
	"slices"
)

// A Tree finds the points that lie in a box. It is a k-d tree kept in one array:
// the middle of each range splits it along the axis stored there.
type Tree struct{ nodes []node }

type node struct {
	at    Vector
	index int32
	axis  int8
}

const leafSize = 12

// NewTree indexes n points.
func NewTree(n int, point func(i int) Vector) *Tree {
	t := &Tree{make([]node, n)}
	for i := range t.nodes {
		t.nodes[i] = node{at: point(i), index: int32(i)}
	}
	split(t.nodes, -1)
	return t
}

func split(nodes []node, sortedBy int) {
	if len(nodes) <= leafSize {
		return
	}
	box := Around(nodes[0].at)
	for i := range nodes {
		box = box.With(nodes[i].at)
	}
	size, axis := box.High.Minus(box.Low), 0
	for k := range size {
		if size[k] > size[axis] {
			axis = k
		}
	}
	if axis != sortedBy {
		slices.SortFunc(nodes, func(a, b node) int { return cmp.Compare(a.at[axis], b.at[axis]) })
	}
	middle := len(nodes) / 2
	nodes[middle].axis = int8(axis)
	split(nodes[:middle], axis)
	split(nodes[middle+1:], axis)
}

// Within appends the indexes of the points in the box to found, in increasing order.
func (t *Tree) Within(box Box, found []int) []int {
	start := len(found)
	found = search(t.nodes, &box, found)
	slices.Sort(found[start:])
	return found
}

func search(nodes []node, box *Box, found []int) []int {
	for len(nodes) > leafSize {
		middle := len(nodes) / 2
		n := &nodes[middle]
		switch {
		case n.at[n.axis] < box.Low[n.axis]:
			nodes = nodes[middle+1:]
		case n.at[n.axis] > box.High[n.axis]:
			nodes = nodes[:middle]
		default:
			found, nodes = search(nodes[:middle], box, search(nodes[middle:middle+1], box, found)), nodes[middle+1:]
		}
	}
	for i := range nodes {
		if box.Holds(nodes[i].at) {
			found = append(found, int(nodes[i].index))
		}
	}
	return found
}

// A Box has its sides along the global axes.
type Box struct{ Low, High Vector }

// Around returns the box of one point.
func Around(p Vector) Box { return Box{p, p} }

// With returns the smallest box that holds b and p.
func (b Box) With(p Vector) Box {
	for k := range p {
		b.Low[k], b.High[k] = min(b.Low[k], p[k]), max(b.High[k], p[k])
	}
	return b
}

// Grown returns b with a margin on every side.
func (b Box) Grown(margin float64) Box {
	all := Vector{margin, margin, margin}
	return Box{b.Low.Minus(all), b.High.Plus(all)}
}

// Size returns the box's extent along each axis.
func (b Box) Size() Vector { return b.High.Minus(b.Low) }

// Center returns the middle of the box.
func (b Box) Center() Vector { return b.Low.Plus(b.High).Times(0.5) }

// Holds reports whether p is inside the box or on it.
func (b *Box) Holds(p Vector) bool {
	return p[0] >= b.Low[0] && p[0] <= b.High[0] && p[1] >= b.Low[1] && p[1] <= b.High[1] && p[2] >= b.Low[2] && p[2] <= b.High[2]
}
