package server

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
)

// A view is one file, with the meaning of its names and of those in all that it imports.
type view struct {
	*interp.Resolution
	file *lang.File
	// declarers has the *Declaration, *Import or *Function, in the case of a parameter, that declares a name.
	declarers map[*lang.Name]lang.Node
}

// viewOf returns nil for a file that cannot be read.
func (s *server) viewOf(texts workspace, path string) *view {
	module := s.standard.moduleAt(path)
	if module == "" {
		return newView(interp.Resolve(path, s.optionsFor(texts)))
	}
	v := *s.standard.view()
	for _, v.file = range v.Files {
		if interp.StandardPath(v.file.Source) == module {
			return &v
		}
	}
	return nil
}

func walk(file *lang.File, visit func(lang.Node) bool) {
	for _, s := range file.Statements {
		lang.Walk(s, visit)
	}
}

// each visits all the nodes of one type.
func each[T lang.Node](file *lang.File, visit func(T)) {
	walk(file, func(n lang.Node) bool {
		if wanted, ok := n.(T); ok {
			visit(wanted)
		}
		return true
	})
}

func newView(r *interp.Resolution) *view {
	if len(r.Files) == 0 {
		return nil
	}
	v := &view{Resolution: r, file: r.Files[0], declarers: map[*lang.Name]lang.Node{}}
	for _, file := range r.Files {
		each(file, func(n lang.Node) {
			switch n := n.(type) {
			case *lang.Declaration:
				v.declarers[n.Name] = n
			case *lang.Import:
				v.declarers[n.Name] = n
			case *lang.Function:
				for _, p := range n.Parameters {
					v.declarers[p.Name] = n
				}
			}
		})
	}
	for _, file := range r.Files { // now that every function is known
		each(file, v.bindArguments)
	}
	return v
}

// bindArguments counts the name of an argument as a use of its parameter.
func (v *view) bindArguments(call *lang.Call) {
	f, ok := v.valueOf(call.Function).(*lang.Function)
	if !ok {
		return
	}
	for _, argument := range call.Arguments {
		for _, p := range f.Parameters {
			if argument.Name != nil && argument.Name.Text == p.Name.Text {
				v.Declarations[argument.Name] = p.Name
			}
		}
	}
}

// valueOf follows `name` and `module.name` to the expression that was given that name.
func (v *view) valueOf(e lang.Expr) lang.Expr {
	for range 20 {
		name, _ := e.(*lang.Name)
		if field, ok := e.(*lang.Field); ok {
			name = field.Name
		}
		declared, ok := v.declarers[v.Declarations[name]].(*lang.Declaration)
		if !ok {
			break
		}
		e = declared.Value
	}
	return e
}

func holds(n lang.Node, offset int) bool { return n.Place().Start <= offset && offset <= n.Place().End }

// nameAt returns nil when the cursor touches no name.
func (v *view) nameAt(offset int) (found *lang.Name) {
	walk(v.file, func(n lang.Node) bool {
		if name, ok := n.(*lang.Name); ok && holds(n, offset) {
			found = name
		}
		return holds(n, offset)
	})
	return found
}

// declaredBy returns the names of the statements that end before an offset.
func declaredBy(statements []lang.Statement, offset int) (names []*lang.Name) {
	for _, s := range statements {
		switch s := s.(type) {
		case *lang.Declaration:
			if s.End < offset || s.Keyword == "fn" && s.Start < offset {
				names = append(names, s.Name)
			}
		case *lang.Import:
			if s.End < offset {
				names = append(names, s.Name)
			}
		}
	}
	return names
}

// visible returns the names that can be used at an offset, the innermost first.
func (v *view) visible(offset int) []*lang.Name {
	names := declaredBy(v.file.Statements, offset)
	walk(v.file, func(n lang.Node) bool {
		if !holds(n, offset) {
			return false
		}
		switch n := n.(type) {
		case *lang.Block:
			names = append(names, declaredBy(n.Statements, offset)...)
		case *lang.Function:
			for _, p := range n.Parameters {
				names = append(names, p.Name)
			}
		case *lang.For:
			if holds(n.Body, offset) {
				names = append(names, n.Name)
			}
		case *lang.Comprehension:
			for _, clause := range n.Clauses {
				if clause.Name != nil {
					names = append(names, clause.Name)
				}
			}
		}
		return true
	})
	slices.Reverse(names)
	return names
}
