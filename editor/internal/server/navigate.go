package server

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/portico-lang/portico/lang"
)

func (r *request) locate(at lang.Span) (protocol.Location, error) {
	path, err := r.standard.fileOf(at.Source)
	return protocol.Location{URI: r.texts.uriOf(path), Range: rangeOf(at)}, err
}

func (r *request) definition() (any, error) {
	_, s := r.wordAtCursor()
	each(r.file, func(statement *lang.Import) {
		if holds(statement, r.offset) {
			s = subject{view: r.view, declared: statement.Name}
		}
	})
	if module := s.module(); module != nil {
		return r.locate(lang.Span{Source: module.Source})
	} else if s.declared == nil {
		return nil, nil
	}
	return r.locate(s.declared.Span)
}

func (r *request) symbols() (any, error) { return symbolsOf(r.file.Statements), nil }

var symbolKinds = map[string]protocol.SymbolKind{
	"let": protocol.SymbolKindVariable, "export": protocol.SymbolKindVariable, "param": protocol.SymbolKindConstant,
	"fn": protocol.SymbolKindFunction, "frame": protocol.SymbolKindStruct,
	"material": protocol.SymbolKindObject, "section": protocol.SymbolKindObject, "code": protocol.SymbolKindObject,
}

func symbolsOf[T lang.Node](nodes []T) []protocol.DocumentSymbol {
	symbols := []protocol.DocumentSymbol{}
	add := func(whole lang.Span, name *lang.Name, kind protocol.SymbolKind, keyword string, children []protocol.DocumentSymbol) {
		symbols = append(symbols, protocol.DocumentSymbol{
			Name: name.Text, Detail: keyword, Kind: kind, Range: rangeOf(whole), SelectionRange: rangeOf(name.Span), Children: children,
		})
	}
	for _, node := range nodes {
		lang.Walk(node, func(n lang.Node) bool {
			switch n := n.(type) {
			case *lang.Import:
				add(n.Span, n.Name, protocol.SymbolKindModule, "import", nil)
			case *lang.Declaration:
				add(n.Span, n.Name, symbolKinds[n.Keyword], n.Keyword, symbolsOf([]lang.Expr{n.Value}))
				return false
			}
			return true
		})
	}
	return symbols
}

// formatting leaves a file with errors alone, and spares the lines at both ends that stay as they are.
func (r *request) formatting() (any, error) {
	source := r.file.Source
	text, faults := lang.Format(source)
	if faults != nil || text == source.Text || !inUserFile(lang.Span{Source: source}) {
		return []protocol.TextEdit{}, nil
	}
	before, after := strings.SplitAfter(source.Text, "\n"), strings.SplitAfter(text, "\n")
	changed := lang.Span{Source: source, End: len(source.Text)}
	for ; len(before) > 1 && len(after) > 1 && before[0] == after[0]; before, after = before[1:], after[1:] {
		changed.Start += len(before[0])
	}
	for ; len(before) > 0 && len(after) > 0 && before[len(before)-1] == after[len(after)-1]; before, after = before[:len(before)-1], after[:len(after)-1] {
		changed.End -= len(before[len(before)-1])
	}
	return []protocol.TextEdit{{Range: rangeOf(changed), NewText: strings.Join(after, "")}}, nil
}
