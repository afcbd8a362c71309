package resolve

import (
	"maps"
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
)

// expression resolves e, which may be nil, and returns its binding if it is a name.
func (r *resolver) expression(e lang.Expr) *Binding {
	if e == nil {
		return nil
	}
	defer func() { r.depth-- }()
	if r.depth++; r.depth > maxDepth {
		if !r.tooDeep {
			r.report(lang.Errorf(e.Place(), "this expression has more than %d operations in a row", maxDepth))
		}
		r.tooDeep = true
		return nil
	}
	switch e := e.(type) {
	case *lang.Name:
		b := r.use(e)
		if b != nil && b.Scope == Imported {
			r.report(lang.Errorf(e.Span, "`%s` is a module, not a value", e.Text).WithHelp("write `%s.name` for one of its values", e.Text))
		}
		return b
	case *lang.Field:
		if name, ok := e.Value.(*lang.Name); ok {
			if b := r.use(name); b != nil && b.Scope == Imported {
				return r.member(b.Owner, name, e.Name)
			}
			return nil
		}
		r.expression(e.Value)
	case *lang.Call:
		r.call(e)
	case *lang.Function:
		r.function(e, r.signature("this function", e), nil)
	case *lang.Frame:
		r.statements(e.Body, inFrame)
	case *lang.Block:
		r.valueBlock(e)
	case *lang.Comprehension:
		r.comprehension(e)
	case *lang.Number:
		r.warnOfHiddenVariable(e)
	case *lang.List:
		r.items(e.Items)
	case *lang.Record:
		r.items(e.Items)
	default:
		for _, operand := range operands(e) {
			r.expression(operand)
		}
	}
	return nil
}

func operands(e lang.Expr) []lang.Expr {
	switch e := e.(type) {
	case *lang.String:
		return e.Values
	case *lang.Paren:
		return []lang.Expr{e.Value}
	case *lang.Unary:
		return []lang.Expr{e.Value}
	case *lang.As:
		return []lang.Expr{e.Value}
	case *lang.Binary:
		return []lang.Expr{e.Left, e.Right}
	case *lang.Index:
		return []lang.Expr{e.Value, e.Index}
	case *lang.If:
		return []lang.Expr{e.Condition, e.Then, e.Else}
	}
	return nil
}

func (r *resolver) items(items []lang.Item) {
	named := map[string]*lang.Name{}
	for _, item := range items {
		r.expression(item.Value)
		if item.Name == nil {
			continue
		}
		if first, ok := named[item.Name.Text]; ok {
			r.report(lang.Errorf(item.Name.Span, "`%s` is given twice", item.Name.Text).WithNote(first.Span, "it was first given here"))
		}
		named[item.Name.Text] = item.Name
	}
}

func (r *resolver) comprehension(e *lang.Comprehension) {
	outer := r.block
	for _, clause := range e.Clauses {
		r.expression(clause.Value)
		if clause.Name != nil {
			r.push()
			r.declare(clause.Name)
		}
	}
	r.expression(e.Value)
	r.block = outer
}

// warnOfHiddenVariable catches `2 m*t` where t is a thickness: it is read as a tonne.
func (r *resolver) warnOfHiddenVariable(n *lang.Number) {
	if n.Unit == nil || n.Unit.Dimension.Named() {
		return
	}
	for _, word := range strings.FieldsFunc(n.Unit.Name, func(c rune) bool { return c == '*' || c == '/' })[1:] {
		if b, _ := r.lookup(word); b != nil {
			d := lang.Errorf(n.Span, "`%s` is read as a unit here, not as the variable", word)
			d.Severity = lang.Warning
			r.report(d.WithHelp("to use the variable, put spaces around the operator"))
		}
	}
}

func (r *resolver) function(f *lang.Function, signature *Signature, self *lang.Name) {
	layout := &Function{Signature: signature}
	r.module.Functions[f] = layout
	outer := r.block
	r.push()
	r.block.function = &function{Function: layout, parent: outer.function, captured: map[*Binding]*Binding{}}
	if self != nil {
		r.block.names[self.Text] = &Binding{Scope: Self, Name: self, Signature: signature}
	}
	r.push()
	layout.Slots = len(f.Parameters) // parameters come first, ahead of what their defaults declare
	for i, p := range f.Parameters {
		r.annotation(p.Type)
		r.expression(p.Default)
		r.declare(p.Name).Index = i
		layout.Slots--
	}
	r.annotation(f.Result)
	r.expression(f.Body)
	r.block = outer
}

func (r *resolver) annotation(t *lang.Type) {
	if t == nil {
		return
	}
	r.annotation(t.Element)
	for _, choice := range t.Choices {
		r.annotation(choice)
	}
	if t.Name != "" && !slices.Contains(r.env.TypeNames, t.Name) {
		r.report(lang.Errorf(t.Span, "unknown type `%s`", t.Name).
			WithHelp("the types are %s", strings.Join(r.env.TypeNames, ", ")).WithFix(spell.Nearest(t.Name, r.env.TypeNames)))
	}
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
