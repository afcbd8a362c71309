package lang

// Walk calls visit for a node and then, if that returns true, for all that the node holds, in the
// order of the source. Names that declare, and those of fields and arguments, are nodes too.
func Walk(node Node, visit func(Node) bool) {
	// A long sum is a tree as tall as it is long, so this does not recurse.
	for pending := []Node{node}; len(pending) > 0; {
		next := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !visit(next) {
			continue
		}
		inner := childrenOf(next)
		for i := len(inner) - 1; i >= 0; i-- {
			switch inner[i] {
			case nil, (*Name)(nil), (*String)(nil), (*Type)(nil):
			default:
				pending = append(pending, inner[i])
			}
		}
	}
}

func childrenOf(node Node) (inner []Node) {
	switch n := node.(type) {
	case *Units:
		return []Node{n.System}
	case *Import:
		return []Node{n.Path, n.Name}
	case *Declaration:
		return []Node{n.Name, n.Value}
	case *For:
		return []Node{n.Name, n.List, n.Body}
	case *Output:
		return []Node{n.Value, n.Label}
	case *Bare:
		return []Node{n.Value}
	case *String:
		return nodes(n.Values)
	case *List:
		return itemNodes(n.Items)
	case *Record:
		return itemNodes(n.Items)
	case *Comprehension:
		inner = []Node{n.Value}
		for _, clause := range n.Clauses {
			inner = append(inner, clause.Name, clause.Value)
		}
	case *Paren:
		return []Node{n.Value}
	case *Unary:
		return []Node{n.Value}
	case *Binary:
		return []Node{n.Left, n.Right}
	case *As:
		return []Node{n.Value}
	case *Call:
		return append([]Node{n.Function}, itemNodes(n.Arguments)...)
	case *Index:
		return []Node{n.Value, n.Index}
	case *Field:
		return []Node{n.Value, n.Name}
	case *If:
		return []Node{n.Condition, n.Then, n.Else}
	case *Block:
		return nodes(n.Statements)
	case *Function:
		for _, p := range n.Parameters {
			inner = append(inner, p.Name, p.Type, p.Default)
		}
		return append(inner, n.Result, n.Body)
	case *Frame:
		return []Node{n.Body}
	case *Type:
		return append(nodes(n.Choices), n.Element)
	}
	return inner
}

func nodes[T Node](list []T) []Node {
	converted := make([]Node, len(list))
	for i, n := range list {
		converted[i] = n
	}
	return converted
}

func itemNodes(items []Item) (inner []Node) {
	for _, item := range items {
		inner = append(inner, item.Name, item.Value)
	}
	return inner
}
