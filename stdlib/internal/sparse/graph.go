// Package sparse solves symmetric systems of equations by a supernodal
// factorization in nested dissection order. Its results have the same bits on
// any number of threads. docs/solver.md gives the method.
//
// A caller's mistake, such as a wrong length, panics; a numerical failure is returned.
package sparse

import (
	"context"
	"errors"
	"slices"
)

// ErrTooLarge says that the factor would not fit in about 8 GB.
var ErrTooLarge = errors.New("the system of equations is too large: its factor would take more than 8 GB")

const (
	maxFactorEntries = 1 << 30
	maxCouplings     = 1 << 28
)

// A Graph says which unknowns are coupled. Unknowns come in groups, such as
// those of a joint or a diaphragm, numbered consecutively group after group.
type Graph struct {
	Sizes  []int        // unknowns per group; a size may be 0
	Points [][3]float64 // where each group is, as a hint for the ordering; may be nil
	Last   int          // the final Last groups are eliminated last, in their order, as one dense block

	// Element e couples the groups CliqueGroups[CliqueStart[e]:CliqueStart[e+1]], which may repeat.
	CliqueStart  []int32
	CliqueGroups []int32
}

// adjacency is a list of vertices for each vertex.
type adjacency struct {
	start, items []int32
}

func (a adjacency) size() int          { return len(a.start) - 1 }
func (a adjacency) of(v int32) []int32 { return a.items[a.start[v]:a.start[v+1]] }

// transposed lists, for each of count items, the vertices whose lists hold it, in ascending order.
func (a adjacency) transposed(count int) adjacency {
	start := make([]int32, count+2)
	for v := range int32(a.size()) {
		for _, item := range a.of(v) {
			start[item+2]++
		}
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	items := make([]int32, start[count+1])
	for v := range int32(a.size()) {
		for _, item := range a.of(v) {
			items[start[item+1]] = v
			start[item+1]++
		}
	}
	return adjacency{start[:count+1], items}
}

// induced returns the graph among the given vertices, numbered as listed.
// The scratch slice index has a zero for every vertex, before and after.
func (a adjacency) induced(vertices, index []int32) adjacency {
	room := 0
	for i, v := range vertices {
		index[v] = int32(i) + 1
		room += len(a.of(v))
	}
	part := adjacency{make([]int32, 1, len(vertices)+1), make([]int32, 0, room)}
	for _, v := range vertices {
		for _, u := range a.of(v) {
			if index[u] != 0 {
				part.items = append(part.items, index[u]-1)
			}
		}
		part.start = append(part.start, int32(len(part.items)))
	}
	for _, v := range vertices {
		index[v] = 0
	}
	return part
}

// neighbors lists the other groups that each group is coupled to. Empty groups couple nothing.
func (g *Graph) neighbors(ctx context.Context) (adjacency, error) {
	count := len(g.Sizes)
	cliques := adjacency{g.CliqueStart, g.CliqueGroups}
	memberships := cliques.transposed(count)
	result := adjacency{make([]int32, 1, count+1), make([]int32, 0, 2*len(g.CliqueGroups))}
	seenBy := slices.Repeat([]int32{-1}, count)
	for v := range int32(count) {
		if err := ctx.Err(); err != nil {
			return result, err
		}
		seenBy[v] = v
		for _, clique := range memberships.of(v) {
			for _, u := range cliques.of(clique) {
				if seenBy[u] != v && g.Sizes[u] > 0 && g.Sizes[v] > 0 {
					seenBy[u] = v
					result.items = append(result.items, u)
				}
			}
		}
		if len(result.items) > maxCouplings {
			return result, ErrTooLarge
		}
		result.start = append(result.start, int32(len(result.items)))
	}
	return result, nil
}

// pick returns list[i] for each of the indexes.
func pick[T any](list []T, indexes []int32) []T {
	picked := make([]T, len(indexes))
	for k, i := range indexes {
		picked[k] = list[i]
	}
	return picked
}

// sequence returns 0, 1, … n-1.
func sequence(n int) []int32 {
	list := make([]int32, n)
	for i := range list {
		list[i] = int32(i)
	}
	return list
}
