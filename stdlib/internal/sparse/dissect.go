package sparse

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"
)

// Nested dissection: find a small set of groups that cuts the graph in two,
// eliminate it last, and order each half in the same way.

const (
	leafSize     = 32  // pieces up to this many groups are ordered by minimum degree
	maxWeight    = 6   // so that no single group can upset the balance of a cut
	parallelSize = 500 // pieces above this many get a goroutine of their own
)

// A piece is a part of the graph, with its own numbering.
type piece struct {
	adjacency
	groups  []int32 // the group of each vertex
	weights []int32 // and its number of unknowns, up to maxWeight
}

func (p *piece) part(vertices, index []int32) *piece {
	return &piece{p.induced(vertices, index), pick(p.groups, vertices), pick(p.weights, vertices)}
}

type dissection struct {
	whole *piece
	ranks [][]int32 // for each axis, the rank of each group's coordinate among the distinct ones
	tasks sync.WaitGroup
}

// eliminationOrder lists the groups that have unknowns, and counts those that are not among the Last.
func eliminationOrder(ctx context.Context, g *Graph, neighbors adjacency) (order []int32, interior int) {
	count := len(g.Sizes)
	d := dissection{whole: &piece{neighbors, sequence(count), make([]int32, count)}, ranks: coordinateRanks(g.Points)}
	// A hub touches so much that it belongs in the first separator, and it would hide the shape of the rest.
	hubDegree := max(64, 4*int(math.Sqrt(float64(count))))
	var ordinary, hubs, last []int32
	for v, size := range g.Sizes {
		d.whole.weights[v] = int32(min(size, maxWeight))
		switch {
		case size == 0:
		case v >= count-g.Last:
			last = append(last, int32(v))
		case len(neighbors.of(int32(v))) > hubDegree:
			hubs = append(hubs, int32(v))
		default:
			ordinary = append(ordinary, int32(v))
		}
	}
	peeled, rest := d.whole.peel(ordinary)
	order = slices.Concat(peeled, rest, hubs, last)
	d.orderComponents(ctx, d.whole, rest, order[len(peeled):])
	d.tasks.Wait()
	return order, len(order) - len(last)
}

func coordinateRanks(points [][3]float64) (ranks [][]int32) {
	for axis := range 3 {
		sorted := sequence(len(points))
		slices.SortFunc(sorted, func(a, b int32) int { return cmp.Compare(points[a][axis], points[b][axis]) })
		rank, distinct := make([]int32, len(points)), int32(0)
		for i := 1; i < len(sorted); i++ {
			const tolerance = 1e-9 // keeps rounding from splitting a grid line
			x := points[sorted[i]][axis]
			if x-points[sorted[i-1]][axis] > tolerance*math.Abs(x) {
				distinct++
			}
			rank[sorted[i]] = distinct
		}
		if distinct > 0 {
			ranks = append(ranks, rank)
		}
	}
	return ranks
}

// orderComponents orders some vertices of p into the start of order, one connected component after another.
func (d *dissection) orderComponents(ctx context.Context, p *piece, vertices, order []int32) {
	index := make([]int32, p.size())
	distance := make([]int32, p.size())
	for _, v := range vertices {
		distance[v] = unreached
	}
	queue := make([]int32, len(vertices))
	for _, v := range vertices {
		if distance[v] != unreached {
			continue
		}
		component := p.search(v, distance, queue)
		place := order[:len(component)]
		order = order[len(component):]
		if len(component) <= leafSize {
			copy(place, pick(p.groups, component))
			d.whole.orderByDegree(place)
			continue
		}
		part := p.part(component, index)
		if len(component) > parallelSize {
			d.tasks.Go(func() { d.dissect(ctx, part, place) })
		} else {
			d.dissect(ctx, part, place)
		}
	}
}

// dissect orders a connected piece.
func (d *dissection) dissect(ctx context.Context, p *piece, order []int32) {
	if ctx.Err() != nil {
		return
	}
	rest := make([]int32, 0, p.size())
	var separating []int32
	for v, side := range p.bisect(d.ranks).sides {
		if side == separator {
			separating = append(separating, p.groups[v])
		} else {
			rest = append(rest, int32(v))
		}
	}
	copy(order[len(rest):], separating)
	d.orderComponents(ctx, p, rest, order)
}

const unreached = -1

// search walks breadth first from root over the unreached vertices, notes their
// distances, and returns them in the order met, in the room of queue.
func (a adjacency) search(root int32, distance, queue []int32) []int32 {
	queue = append(queue[:0], root)
	distance[root] = 0
	for i := 0; i < len(queue); i++ {
		next := distance[queue[i]] + 1
		for _, u := range a.of(queue[i]) {
			if distance[u] == unreached {
				distance[u] = next
				queue = append(queue, u)
			}
		}
	}
	return queue
}
