package sparse

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func joints(count int, couple func(g *Graph, v int)) *Graph {
	g := &Graph{Sizes: slices.Repeat([]int{6}, count)}
	for v := 1; v < count; v++ {
		couple(g, v)
	}
	return g
}

// The bounds are the operations that CHOLMOD 3.0 counts on the same graphs, with the better of its AMD and METIS orders.
func TestOrderingIsCompetitive(t *testing.T) {
	for name, c := range map[string]struct {
		graph *Graph
		bound float64
	}{
		"tower":        {lattice(11, 40, 3, true), 1.30e9},
		"frame":        {lattice(11, 40, 6, false), 8.89e9},
		"shell":        {shell(150), 13.39e9},
		"long members": {withLongMembers(lattice(11, 40, 6, false), 100), 10.59e9},
	} {
		const slack = 1.15
		for _, points := range [][][3]float64{c.graph.Points, nil} {
			c.graph.Points = points
			if got := analyze(t, c.graph).operations(); got > slack*c.bound {
				t.Errorf("%s with %d points takes %.3g operations, against %.3g", name, len(points), got, c.bound)
			}
		}
	}
}

func TestAwkwardGraphsStaySparse(t *testing.T) {
	const count = 20000
	random := rand.New(rand.NewPCG(1, 1))
	strip := func(g *Graph, v int) { g.couple(v, v-1, max(v-2, 0), max(v-3, 0)) }
	at := func(g *Graph, point func(v int) float64) *Graph {
		for v := range g.Sizes {
			g.Points = append(g.Points, [3]float64{point(v)})
		}
		return g
	}
	for name, g := range map[string]*Graph{
		"lone joints":       joints(count, func(*Graph, int) {}),
		"chain":             joints(count, func(g *Graph, v int) { g.couple(v, v-1) }),
		"star":              joints(count, func(g *Graph, v int) { g.couple(v, 0) }),
		"wheel":             joints(count, func(g *Graph, v int) { g.couple(v, 0); strip(g, v) }),
		"tree":              joints(count, func(g *Graph, v int) { g.couple(v, random.IntN(v)) }),
		"tree of blocks":    joints(count, func(g *Graph, v int) { g.couple(v, v/4*4, v/2*2, v/3*3, v/400*4) }),
		"coincident points": at(joints(count, strip), func(int) float64 { return 1 }),
		"misleading points": at(joints(count, strip), func(int) float64 { return random.Float64() }),
		"absurd points":     at(joints(count, strip), func(v int) float64 { return []float64{math.NaN(), math.Inf(1), -1e308, 0}[v%4] }),
	} {
		l := analyze(t, g)
		if perUnknown := l.factorEntries / l.Size(); perUnknown > 100 {
			t.Errorf("%s: %d entries for each unknown", name, perUnknown)
		}
	}
}

func TestOneLargeClique(t *testing.T) {
	g, all := &Graph{Sizes: slices.Repeat([]int{1}, 64)}, make([]int, 64)
	for v := range all {
		all[v] = v
	}
	g.couple(all...)
	if l := analyze(t, g); len(l.panels) != 1 || l.factorEntries != 64*64 {
		t.Errorf("got %d panels of %d entries", len(l.panels), l.factorEntries)
	}
}

func TestTooLarge(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	expander := joints(3000, func(g *Graph, v int) { g.couple(v, random.IntN(3000), random.IntN(3000)) })
	expander.Sizes = slices.Repeat([]int{100}, 3000)
	for name, g := range map[string]*Graph{
		"wide group":   {Sizes: []int{50000}},
		"absurd group": {Sizes: []int{5, math.MaxInt}},
		"last block":   {Sizes: slices.Repeat([]int{3}, 20000), Last: 20000},
		"fill":         expander,
	} {
		if _, err := Analyze(t.Context(), g); !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
