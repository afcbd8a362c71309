package resolve

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
	"github.com/portico-lang/portico/lang/units"
)

// A place decides which statements may stand in it.
type place int

const (
	atTopLevel place = iota
	inScript         // inside an `if` or `for` of the top level
	inFrame
	inValue // a function's body or another block with a value, which must stay pure
)

func (p place) nested() place { return max(p, inScript) }

func (r *resolver) statement(s lang.Statement, where place) {
	switch s := s.(type) {
	case *lang.Units:
		r.onlyIn(where == atTopLevel, s, "`units` belongs at the top level")
		r.unitsStatement(s)
	case *lang.Import:
		r.onlyIn(where == atTopLevel, s, "`import` belongs at the top level")
		b := r.declare(s.Name)
		b.Scope, b.Owner = Imported, r.env.Import(s)
	case *lang.Declaration:
		r.declaration(s, where)
	case *lang.For:
		if where == inValue {
			r.report(lang.Errorf(keyword(s), "`for` belongs at the top level or in a frame").
				WithHelp("a function builds a list with `[value for name in list]`"))
		}
		r.expression(s.List)
		r.push()
		r.declare(s.Name)
		r.statements(s.Body, where.nested())
		r.pop()
	case *lang.Output:
		if where == inValue {
			r.report(lang.Errorf(keyword(s), "`%s` belongs at the top level or in a frame", s.Keyword).
				WithHelp("a function returns what it found, such as a `verify(…)` value, and its caller checks or shows that"))
		}
		if s.Label != nil && s.Keyword == "note" {
			r.report(lang.Errorf(s.Label.Place(), "a note takes no label"))
		}
		r.expression(s.Value)
		r.expression(s.Label)
	case *lang.Bare:
		r.effect(s.Value, where)
	}
}

func keyword(s lang.Statement) lang.Span {
	at := s.Place()
	at.End = at.Start + len(strings.Fields(at.Excerpt())[0])
	return at
}

func (r *resolver) onlyIn(allowed bool, s lang.Statement, message string) {
	if !allowed {
		r.report(lang.Errorf(keyword(s), "%s", message))
	}
}

func (r *resolver) unitsStatement(s *lang.Units) {
	if names := units.SystemNames(); !slices.Contains(names, strings.ToLower(s.System.Text)) {
		r.report(lang.Errorf(s.System.Span, "`%s` is not a system of units: they are %s", s.System.Text, strings.Join(names, ", ")).
			WithFix(spell.Nearest(s.System.Text, names)))
	}
	if r.units != nil {
		r.report(lang.Errorf(s.Span, "the units are already chosen").WithNote(r.units.Span, "they were chosen here"))
	}
	r.units = s
}

func (r *resolver) declaration(s *lang.Declaration, where place) {
	r.onlyIn(s.Keyword != "param" || where == atTopLevel, s, "`param` belongs at the top level")
	r.onlyIn(s.Keyword != "export" || where <= inScript, s, "`export` belongs at the top level")
	_, broken := s.Value.(*lang.Invalid)
	if broken && r.block.names[s.Name.Text] != nil {
		return // the parser has reported it, and only guessed at the name
	}
	f, isFunction := s.Value.(*lang.Function)
	if !isFunction {
		r.expression(s.Value)
		if b := r.declare(s.Name); s.Keyword != "export" && s.Doc == nil && !broken {
			r.block.lets = append(r.block.lets, b)
		}
		return
	}
	signature := r.signature(s.Name.Text, f)
	if s.Keyword == "fn" {
		r.function(f, signature, s.Name)
	} else {
		r.function(f, signature, nil)
	}
	if b := r.declare(s.Name); s.Keyword != "param" {
		b.Signature = signature
	}
}

func (r *resolver) statements(body *lang.Block, where place) {
	r.push()
	for _, s := range body.Statements {
		r.statement(s, where)
	}
	r.pop()
}

// effect resolves an expression that stands as a statement. Outside a frame only a
// call or an `if` can be there for a reason; the run sees to it that they give none.
func (r *resolver) effect(e lang.Expr, where place) {
	switch e := e.(type) {
	case *lang.If:
		r.expression(e.Condition)
		r.statements(e.Then, where.nested())
		if e.Else != nil {
			r.effect(e.Else, where)
		}
		return
	case *lang.Block:
		r.statements(e, where.nested())
		return
	case *lang.Call, *lang.Invalid:
	default:
		if where != inFrame {
			r.report(Unused(e))
		}
	}
	r.expression(e)
}

// Unused is the error for a value that a statement computes and drops.
func Unused(e lang.Expr) *lang.Diagnostic {
	d := lang.Errorf(e.Place(), "this value is not used")
	if strings.HasPrefix(e.Place().Excerpt(), "-") {
		return d.WithHelp("to go on from the line above, end that line with the operator")
	}
	return d.WithHelp("name it with `let`, or `show` or `check` it; a function returns only its last expression, so put several parts in a list")
}

// valueBlock resolves a block whose value is its last expression.
func (r *resolver) valueBlock(body *lang.Block) {
	r.push()
	defer r.pop()
	for i, s := range body.Statements {
		if last, ok := s.(*lang.Bare); ok && i == len(body.Statements)-1 {
			r.expression(last.Value)
			return
		}
		r.statement(s, inValue)
	}
	r.report(lang.Errorf(body.Span, "this block has no value").WithHelp("end it with an expression"))
}
