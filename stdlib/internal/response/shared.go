package response

// A Batch reads responses that share their parts, as load combinations share their
// earthquakes, and works out each analysis once for a query.
type Batch struct {
	nodes []batchNode // each after its parts
	roots []int
}

// A batchNode is an analysis, or a response whose parts are stand-ins for earlier nodes.
type batchNode struct{ Response }

// known stands for a node whose bounds are already on the reader's stack.
type known struct {
	Response
	node int
}

func (k known) bounds(r *Reader, _ Query, low, high []float64) {
	both := r.batch[2*k.node*len(low):]
	copy(low, both)
	copy(high, both[len(low):])
}

// NewBatch prepares to read responses together.
func NewBatch(responses ...Response) *Batch {
	b, seen := &Batch{}, map[any]int{}
	var add func(Response) known
	each := func(parts several) (stands several) {
		for _, part := range parts {
			stands = append(stands, add(part))
		}
		return stands
	}
	add = func(of Response) known {
		// Slices cannot be keys, but the address of the first item tells one from another.
		var key any = of
		switch of := of.(type) {
		case sum:
			key = &of[0]
		case envelope:
			key = &of.several[0]
		case rootSumSquare:
			key = &of.several[0]
		}
		if node, ok := seen[key]; ok {
			return known{of, node}
		}
		node := of
		switch of := of.(type) {
		case sum:
			terms := make(sum, len(of))
			for i, t := range of {
				terms[i] = Term{t.Factor, add(t.Of)}
			}
			node = terms
		case envelope:
			node = envelope{each(of.several)}
		case rootSumSquare:
			node = rootSumSquare{each(of.several)}
		}
		seen[key], b.nodes = len(b.nodes), append(b.nodes, batchNode{node})
		return known{of, seen[key]}
	}
	for _, of := range responses {
		b.roots = append(b.roots, add(of).node)
	}
	return b
}

// ReadBatch returns the bounds of a query's n quantities under each response in turn, in out's memory.
func (r *Reader) ReadBatch(b *Batch, q Query, n int, out []Bounds) []Bounds {
	r.batch = r.take(2 * n * len(b.nodes))
	defer r.give(r.batch)
	for i, node := range b.nodes {
		both := r.batch[2*i*n:]
		node.bounds(r, q, both[:n], both[n:2*n])
	}
	out = out[:0]
	for _, root := range b.roots {
		both := r.batch[2*root*n:]
		for k := range n {
			out = append(out, Bounds{both[k], both[n+k]})
		}
	}
	return out
}
