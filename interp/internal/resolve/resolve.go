// Package resolve ties every name in a module to its declaration, and gives each
// declaration a slot, so that evaluation never looks a name up. It also refuses
// what the parser lets through but no run could accept.
//
// Values never change and are declared before use, so a function captures the
// values, not the variables, of the functions around it.
package resolve

import (
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
	"github.com/portico-lang/portico/lang/units"
)

// A Scope says where a binding's value is kept.
type Scope int

// The scopes.
const (
	Builtin  Scope = iota // in the library, by name
	Global                // in the module Owner, at Index
	Local                 // in the running function, at Index
	Captured              // in the running function's closure, at Index
	Self                  // it is the running function
	Imported              // it names the module Owner, and is no value
)

// A Binding is what a name stands for.
type Binding struct {
	Scope     Scope
	Index     int
	Owner     *Module
	Name      *lang.Name // where it is declared; nil for a built-in
	Signature *Signature // set when it is known to be a function
	used      bool
}

// A Function is the layout of a function's values.
type Function struct {
	Slots     int
	Captures  []*Binding // as the enclosing function knows them
	Signature *Signature
}

// A Module is a resolved file.
type Module struct {
	File      *lang.File
	Standard  bool
	Globals   []*Binding
	TopLevel  Function
	Bindings  map[*lang.Name]*Binding // for declarations and uses alike
	Functions map[*lang.Function]*Function
}

// An Environment is what lies outside a module.
type Environment struct {
	// Builtin returns a built-in's signature, which is nil for a constant.
	Builtin      func(name string) (signature *Signature, exists bool)
	BuiltinNames []string
	// Offered returns the declaration of a built-in that a standard module provides, or nil for any other name.
	Offered   func(*lang.Name) *Binding
	TypeNames []string
	IsModule  func(name string) bool
	// Import returns a resolved module, or nil after it has reported why not.
	Import func(*lang.Import) *Module
}

// maxDepth bounds the height of the syntax tree, and so the recursion of all that walks it.
const maxDepth = 1000

type resolver struct {
	env         *Environment
	module      *Module
	block       *block
	depth       int
	tooDeep     bool
	units       *lang.Units
	unknown     []*lang.Name
	diagnostics []*lang.Diagnostic
}

type block struct {
	parent   *block
	function *function
	names    map[string]*Binding
	lets     []*Binding
}

type function struct {
	*Function
	parent   *function
	captured map[*Binding]*Binding
}

// File resolves a module. Extra holds expressions that stand outside the file, to
// be resolved just before the statement that is their key, or at the end for nil.
func File(file *lang.File, standard bool, env *Environment, extra map[lang.Statement]lang.Expr) (*Module, []*lang.Diagnostic) {
	m := &Module{File: file, Standard: standard, Bindings: map[*lang.Name]*Binding{}, Functions: map[*lang.Function]*Function{}}
	r := &resolver{env: env, module: m}
	r.block = &block{function: &function{Function: &m.TopLevel}, names: map[string]*Binding{}}
	for _, s := range file.Statements {
		r.expression(extra[s])
		r.statement(s, atTopLevel)
	}
	r.expression(extra[nil])
	r.explainUnknown()
	return m, r.diagnostics
}

func (r *resolver) report(d *lang.Diagnostic) { r.diagnostics = append(r.diagnostics, d) }

func (r *resolver) push() {
	r.block = &block{parent: r.block, function: r.block.function, names: map[string]*Binding{}}
}

func (r *resolver) pop() {
	for _, b := range r.block.lets {
		if !b.used && !strings.HasPrefix(b.Name.Text, "_") {
			d := lang.Errorf(b.Name.Span, "`%s` is never used", b.Name.Text)
			d.Severity = lang.Warning
			r.report(d.WithHelp("use it, remove it, or start its name with `_`"))
		}
	}
	r.block = r.block.parent
}

func (r *resolver) declare(name *lang.Name) *Binding {
	if first, ok := r.block.names[name.Text]; ok {
		r.report(lang.Errorf(name.Span, "`%s` is already declared", name.Text).
			WithNote(first.Name.Span, "it was first declared here").WithHelp("values never change: give this one another name"))
	}
	b := &Binding{Name: name, Owner: r.module}
	if r.block.parent == nil {
		b.Scope, b.Index = Global, len(r.module.Globals)
		r.module.Globals = append(r.module.Globals, b)
	} else {
		b.Scope, b.Index = Local, r.block.function.Slots
		r.block.function.Slots++
	}
	r.block.names[name.Text], r.module.Bindings[name] = b, b
	return b
}

func (r *resolver) lookup(name string) (*Binding, *function) {
	for b := r.block; b != nil; b = b.parent {
		if binding, ok := b.names[name]; ok {
			return binding, b.function
		}
	}
	return nil, nil
}

func (r *resolver) use(name *lang.Name) *Binding {
	binding, owner := r.lookup(name.Text)
	if binding == nil {
		binding = r.env.Offered(name)
	}
	if binding == nil {
		signature, ok := r.env.Builtin(name.Text)
		if !ok || strings.HasPrefix(name.Text, "_") && !r.module.Standard {
			r.reportUnknown(name)
			return nil
		}
		binding = &Binding{Scope: Builtin, Signature: signature}
	}
	binding.used = true
	if binding.Scope == Local || binding.Scope == Self {
		binding = capture(binding, owner, r.block.function)
	}
	r.module.Bindings[name] = binding
	return binding
}

// capture carries a binding of the function owner into user, through every function between them.
func capture(b *Binding, owner, user *function) *Binding {
	if user == owner {
		return b
	}
	if user.captured[b] == nil {
		user.captured[b] = &Binding{Scope: Captured, Index: len(user.Captures), Name: b.Name, Signature: b.Signature}
		user.Captures = append(user.Captures, capture(b, owner, user.parent))
	}
	return user.captured[b]
}

// maxSuggestions keeps a file full of unknown names from taking long to refuse.
const maxSuggestions = 50

func (r *resolver) reportUnknown(name *lang.Name) {
	d := lang.Errorf(name.Span, "unknown name `%s`", name.Text)
	if r.unknown = append(r.unknown, name); len(r.unknown) <= maxSuggestions {
		var known []string
		for b := r.block; b != nil; b = b.parent {
			known = append(known, sortedKeys(b.names)...)
		}
		if _, err := units.Parse(name.Text); err == nil {
			d.WithHelp("`%[1]s` is a unit only right after a number, as in `1 %[1]s`; a unit has no spaces inside", name.Text)
		} else if r.env.IsModule(name.Text) {
			d.WithHelp("add `import %s` above", name.Text)
		} else {
			d.WithFix(spell.Nearest(name.Text, append(known, r.env.BuiltinNames...)))
		}
	}
	r.report(d)
}

// explainUnknown improves the errors about names that turn out to be declared further down.
func (r *resolver) explainUnknown() {
	for _, name := range r.unknown[:min(len(r.unknown), maxSuggestions)] {
		later, ok := r.block.names[name.Text]
		for _, d := range r.diagnostics {
			if ok && d.Span == name.Span {
				*d = *lang.Errorf(name.Span, "`%s` is used before it is declared", name.Text).
					WithNote(later.Name.Span, "it is declared here").WithHelp("a name must be declared above its use")
			}
		}
	}
}

// member resolves `module.name`.
func (r *resolver) member(m *Module, module, name *lang.Name) *Binding {
	if m == nil {
		return nil
	}
	var public []string
	for _, b := range m.Globals {
		private := strings.HasPrefix(b.Name.Text, "_") && (!m.Standard || !r.module.Standard)
		switch {
		case b.Scope == Imported:
		case b.Name.Text == name.Text && private:
			r.report(lang.Errorf(name.Span, "`%s` is private to `%s`, since it starts with `_`", name.Text, module.Text))
			return nil
		case b.Name.Text == name.Text:
			r.module.Bindings[name] = b
			return b
		case !private:
			public = append(public, b.Name.Text)
		}
	}
	r.report(lang.Errorf(name.Span, "`%s` has no `%s`", module.Text, name.Text).
		WithHelp("it has %s", strings.Join(public, ", ")).WithFix(spell.Nearest(name.Text, public)))
	return nil
}
