package model

import "iter"

// A spotTable holds a value for each place on the grid, where a map would cost more than the rest of a model.
type spotTable[V comparable] struct {
	lines  crossing
	values []V // by story, shape, and place along Y and X: the order of compareSpots
	count  int
}

func (t *spotTable[V]) index(s spot) int {
	return (((s.story-1)*4+2*s.shape[1]+s.shape[0])*t.lines[1]+s.at[1])*t.lines[0] + s.at[0]
}

// put places a value at each spot; the zero value clears them.
func (t *spotTable[V]) put(m *Model, spots []spot, v V) {
	if t.values == nil && len(spots) > 0 {
		t.lines = crossing{len(m.Lines[0]), len(m.Lines[1])}
		t.values = make([]V, 4*m.Stories()*t.lines[0]*t.lines[1])
	}
	var none V
	for _, s := range spots {
		if t.values[t.index(s)] != none {
			t.count--
		}
		if t.values[t.index(s)] = v; v != none {
			t.count++
		}
	}
}

func (t *spotTable[V]) get(s spot) (v V) {
	if t.values == nil || !(block{high: crossing{t.lines[0] - 1, t.lines[1] - 1}}).holds(s.at) {
		return v
	}
	return t.values[t.index(s)]
}

func (t *spotTable[V]) all() iter.Seq2[spot, V] {
	return func(yield func(spot, V) bool) {
		var none V
		for i, v := range t.values {
			if v == none {
				continue
			}
			layer := i / (t.lines[0] * t.lines[1])
			if !yield(spot{layer/4 + 1, crossing{layer % 2, layer / 2 % 2}, crossing{i % t.lines[0], i / t.lines[0] % t.lines[1]}}, v) {
				return
			}
		}
	}
}
