package sparse

import (
	"context"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/dense"
)

// A Layout is the order of elimination and the shape of a matrix and its factor.
// It never changes, and may be shared.
//
// Inside it, groups are numbered in the order of elimination, without the empty
// ones, and the place of an unknown is its number in that order.
type Layout struct {
	places     []int32 // of each unknown
	unknowns   []int32 // at each place
	groupAt    []int32 // each place
	groupStart []int32 // the first place of each group, and the size at the end
	trailing   int     // unknowns in the Last groups

	// A matrix has a row-major block for each group, as its columns, and each of its couplings, as its rows.
	couplings  adjacency // the group itself and its later neighbors, ascending
	blockStart []int     // beside couplings.items, with the total at the end

	panels        []panel
	factorEntries int
	tallest       int      // the most rows in a panel
	tasks         []span   // runs of panels, each after all that it needs
	updates       []update // grouped by the panel that they change
}

// A panel is up to dense.MaxWidth columns of a supernode.
type panel struct {
	rows    []int32 // places, ascending, starting with its own columns
	width   int
	offset  int // in the values of a factor
	updates span
}

type span struct{ first, end int32 }

// An update says which rows of an earlier panel are columns of a later one.
type update struct {
	source int32
	rows   span
}

func (p *panel) first() int { return int(p.rows[0]) }

func (p *panel) entries() int { return len(p.rows) * dense.RoundUp(p.width, dense.Quad) }

// in returns the panel's part of the values of a factor.
func (p *panel) in(values []float64) dense.Panel {
	return dense.Panel{Values: values[p.offset:][:p.entries()], Height: len(p.rows), Width: p.width}
}

// Size returns the number of unknowns.
func (l *Layout) Size() int { return len(l.places) }

func (l *Layout) groupSize(group int32) int { return int(l.groupStart[group+1] - l.groupStart[group]) }

// Analyze orders the unknowns and plans their factorization.
func Analyze(ctx context.Context, g *Graph) (*Layout, error) {
	if g.Last < 0 || g.Last > len(g.Sizes) || len(g.Points) != 0 && len(g.Points) != len(g.Sizes) {
		panic("sparse: Last or Points does not match Sizes")
	}
	firstUnknown := make([]int, len(g.Sizes)+1)
	for group, size := range g.Sizes {
		if size < 0 {
			panic("sparse: a group has a negative size")
		}
		if size > maxFactorEntries/dense.Strip-firstUnknown[group] {
			return nil, ErrTooLarge
		}
		firstUnknown[group+1] = firstUnknown[group] + size
	}
	neighbors, err := g.neighbors(ctx)
	if err != nil {
		return nil, err
	}
	order, interior := eliminationOrder(ctx, g, neighbors)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	index := make([]int32, len(g.Sizes))
	order = pick(order, postorder(eliminationTree(neighbors.induced(order, index), int32(interior)), int32(interior)))
	neighbors = neighbors.induced(order, index)

	supernodes := findSupernodes(neighbors, int32(interior), func(v int32) int { return g.Sizes[order[v]] })
	entries := 0
	for _, s := range supernodes {
		padding := (s.width+s.below)*(dense.RoundUp(s.width, dense.Quad)-s.width) + s.width*min(s.width, dense.MaxWidth)/2
		if entries += s.entries() + padding; entries > maxFactorEntries {
			return nil, ErrTooLarge
		}
	}
	l := &Layout{}
	l.number(order, firstUnknown)
	l.trailing = l.Size() - int(l.groupStart[interior])
	l.planMatrix(neighbors)
	l.planPanels(supernodes)
	l.planUpdates()
	l.planTasks()
	return l, nil
}

func (l *Layout) number(order []int32, firstUnknown []int) {
	size := firstUnknown[len(firstUnknown)-1]
	l.places, l.unknowns, l.groupAt = make([]int32, size), make([]int32, size), make([]int32, size)
	l.groupStart = make([]int32, len(order)+1)
	place := int32(0)
	for group, given := range order {
		for unknown := firstUnknown[given]; unknown < firstUnknown[given+1]; unknown++ {
			l.places[unknown], l.unknowns[place], l.groupAt[place] = place, int32(unknown), int32(group)
			place++
		}
		l.groupStart[group+1] = place
	}
}

func (l *Layout) planMatrix(neighbors adjacency) {
	count := neighbors.size()
	start, items := make([]int32, 1, count+1), make([]int32, 0, count+len(neighbors.items)/2)
	l.blockStart = make([]int, 1, cap(items)+1)
	for v := range int32(count) {
		items = append(items, v)
		for _, u := range neighbors.of(v) {
			if u > v {
				items = append(items, u)
			}
		}
		slices.Sort(items[start[v]:])
		for _, u := range items[start[v]:] {
			l.blockStart = append(l.blockStart, l.blockStart[len(l.blockStart)-1]+l.groupSize(u)*l.groupSize(v))
		}
		start = append(start, int32(len(items)))
	}
	l.couplings = adjacency{start, items}
}

// planPanels finds the rows of each supernode, which are those of its own
// columns of the matrix and of its children, and cuts it into panels.
func (l *Layout) planPanels(supernodes []supernode) {
	inherited := make([][][]int32, l.couplings.size()) // from children, under the first group of each list
	seenBy := make([]int32, l.couplings.size())
	for _, s := range supernodes {
		var below []int32
		include := func(groups []int32) {
			for _, u := range groups {
				if u >= s.end && seenBy[u] != s.end {
					seenBy[u] = s.end
					below = append(below, u)
				}
			}
		}
		for v := s.first; v < s.end; v++ {
			for _, groups := range inherited[v] {
				include(groups)
			}
			inherited[v] = nil
			include(l.couplings.of(v))
		}
		if slices.Sort(below); len(below) > 0 {
			inherited[below[0]] = append(inherited[below[0]], below)
		}
		rows := make([]int32, 0, s.width+s.below)
		rows = appendRange(rows, l.groupStart[s.first], l.groupStart[s.end])
		for _, u := range below {
			rows = appendRange(rows, l.groupStart[u], l.groupStart[u+1])
		}
		l.tallest = max(l.tallest, len(rows))
		count := (s.width + dense.MaxWidth - 1) / dense.MaxWidth
		width := dense.RoundUp((s.width+count-1)/count, dense.Strip)
		for first := 0; first < s.width; first += width {
			p := panel{rows: rows[first:], width: min(width, s.width-first), offset: l.factorEntries}
			l.panels = append(l.panels, p)
			l.factorEntries += p.entries()
		}
	}
}

func appendRange(list []int32, first, end int32) []int32 {
	for ; first < end; first++ {
		list = append(list, first)
	}
	return list
}

func (l *Layout) planUpdates() {
	panelAt := make([]int32, 0, l.Size())
	for i, p := range l.panels {
		for range p.width {
			panelAt = append(panelAt, int32(i))
		}
	}
	each := func(visit func(target *panel, u update)) {
		for i, p := range l.panels {
			for first := p.width; first < len(p.rows); {
				target := &l.panels[panelAt[p.rows[first]]]
				count, _ := slices.BinarySearch(p.rows[first:], int32(target.first()+target.width))
				visit(target, update{int32(i), span{int32(first), int32(first + count)}})
				first += count
			}
		}
	}
	each(func(target *panel, _ update) { target.updates.end++ })
	total := int32(0)
	for i := range l.panels {
		updates := &l.panels[i].updates
		*updates, total = span{total, total}, total+updates.end
	}
	l.updates = make([]update, total)
	each(func(target *panel, u update) {
		l.updates[target.updates.end] = u
		target.updates.end++
	})
}

func (l *Layout) updatesOf(p *panel) []update { return l.updates[p.updates.first:p.updates.end] }
