package interp

import (
	"errors"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// A compiler turns a resolved module into closures. A traced run compiles other
// closures than a plain one, so tracing costs a plain run nothing.
type compiler struct {
	program *program
	module  *resolve.Module
	tracing bool
	spanish bool // strings are those of a label's `es`
	mode
}

// A mode is what an expression's place asks of it. Parentheses, blocks and the
// branches of an `if` pass it on; other expressions do not.
type mode struct {
	keepSides bool // comparisons give checks; lists pass this on as well
	formula   bool // it gives the result of the step being traced
	quiet     bool // it is part of a larger input of that step
}

func (c compiler) in(m mode) *compiler {
	c.mode = m
	return &c
}

// errDependent ends a statement that needs a value whose own statement failed.
var errDependent = errors.New("a value that this needs has an error")

func constant(v Value) code { return func(*activation) (Value, error) { return v, nil } }

// operand compiles an expression that is part of a larger one.
func (c *compiler) operand(e lang.Expr) code { return c.in(mode{}).expression(e) }

func (c *compiler) expression(e lang.Expr) code {
	switch e := e.(type) {
	case *lang.Paren:
		return c.expression(e.Value)
	case *lang.Block:
		return c.valueBlock(e)
	case *lang.If:
		return c.conditional(e)
	}
	if !c.tracing && isLiteral(e, 0) {
		if v, err := c.simple(e)(&activation{thread: &thread{}}); err == nil {
			return constant(v)
		}
	}
	return c.traced(e, c.simple(e))
}

// isLiteral reports whether an expression is plain data, which can be made once: a code's table, or a label.
func isLiteral(e lang.Expr, depth int) bool {
	plain := func(items []lang.Item) bool {
		return depth < 4 && !slices.ContainsFunc(items, func(item lang.Item) bool { return item.Spread || !isLiteral(item.Value, depth+1) })
	}
	switch e := e.(type) {
	case *lang.Number, *lang.Constant:
		return true
	case *lang.String:
		return len(e.Values) == 0
	case *lang.Unary:
		_, ofNumber := e.Value.(*lang.Number)
		return ofNumber && e.Operator == "-"
	case *lang.List:
		return plain(e.Items)
	case *lang.Record:
		return plain(e.Items)
	}
	return false
}

func (c *compiler) simple(e lang.Expr) code {
	switch e := e.(type) {
	case *lang.Number:
		return constant(literal(e))
	case *lang.Constant:
		return constant(map[string]Value{"true": Bool(true), "false": Bool(false), "none": None{}}[e.Word])
	case *lang.String:
		return c.interpolation(e)
	case *lang.Name:
		return c.load(c.module.Bindings[e], e.Text)
	case *lang.List:
		return c.list(e)
	case *lang.Comprehension:
		return c.comprehension(e)
	case *lang.Record:
		return c.record(e)
	case *lang.Unary:
		return c.unary(e)
	case *lang.Binary:
		return c.binary(e)
	case *lang.As:
		return c.display(e)
	case *lang.Field:
		return c.fieldAccess(e)
	case *lang.Index:
		return c.indexing(e)
	case *lang.Call:
		return c.call(e)
	case *lang.Function:
		return c.function(e, nil)
	case *lang.Frame:
		return c.frame(e, "")
	}
	panic("an invalid expression reached the compiler")
}

func literal(n *lang.Number) Quantity {
	switch {
	case n.Unit == nil && n.Value == 0:
		return Zero
	case n.Unit == nil:
		return Number(n.Value)
	}
	q := Measure(n.Value*n.Unit.Size, n.Unit.Dimension)
	if n.Unit.Name == "%" || n.Unit.Name == "g" {
		return q.As(n.Unit) // no system of units would choose these
	}
	return q
}

func (c *compiler) load(b *resolve.Binding, name string) code {
	i := b.Index
	switch b.Scope {
	case resolve.Local:
		return func(a *activation) (Value, error) { return a.slots[i], nil }
	case resolve.Captured:
		return func(a *activation) (Value, error) { return a.self.captured[i], nil }
	case resolve.Self:
		return func(a *activation) (Value, error) { return a.self, nil }
	case resolve.Global:
		slot := &c.program.globals[b.Owner][i]
		return func(*activation) (Value, error) {
			if *slot == nil {
				return nil, errDependent
			}
			return *slot, nil
		}
	}
	if builtin := c.program.builtins[name]; builtin.Constant != nil {
		return constant(builtin.Constant)
	}
	return constant(c.program.builtins[name])
}

// then compiles an expression that works on the value of one other.
func then(value code, apply func(*activation, Value) (Value, error)) code {
	return func(a *activation) (Value, error) {
		v, err := value(a)
		if err != nil {
			return nil, err
		}
		return apply(a, v)
	}
}

// both compiles an expression that works on the values of two others.
func both(left, right code, apply func(a *activation, left, right Value) (Value, error)) code {
	return func(a *activation) (Value, error) {
		x, err := left(a)
		if err != nil {
			return nil, err
		}
		y, err := right(a)
		if err != nil {
			return nil, err
		}
		return apply(a, x, y)
	}
}

func (c *compiler) interpolation(e *lang.String) code {
	if len(e.Values) == 0 {
		return constant(String(e.Texts[0]))
	}
	values := make([]code, len(e.Values))
	for i, value := range e.Values {
		values[i] = c.operand(value)
	}
	language := "en"
	if c.spanish {
		language = "es"
	}
	return func(a *activation) (Value, error) {
		var text strings.Builder
		for i, value := range values {
			v, err := value(a)
			if err != nil {
				return nil, err
			}
			if err := a.measure(v, e.Span); err != nil {
				return nil, err
			}
			text.WriteString(e.Texts[i])
			if text.WriteString(document.Text(a.datum(v), language)); text.Len() > maxTextBytes {
				return nil, lang.Errorf(e.Span, "this string would have more than %d bytes", maxTextBytes)
			}
		}
		text.WriteString(e.Texts[len(values)])
		return String(text.String()), a.spend(text.Len()/bytesPerStep, e.Span)
	}
}

// test compiles a condition.
func (c *compiler) test(e lang.Expr) func(*activation) (bool, error) {
	value, at := c.operand(e), e.Place()
	return func(a *activation) (bool, error) {
		v, err := value(a)
		if err != nil {
			return false, err
		}
		return a.truth(v, at)
	}
}

func (c *compiler) logical(e *lang.Binary) code {
	left, right, decisive := c.test(e.Left), c.test(e.Right), e.Operator == "or"
	return func(a *activation) (Value, error) {
		holds, err := left(a)
		if err == nil && holds != decisive {
			holds, err = right(a)
		}
		return Bool(holds), err
	}
}

func (c *compiler) conditional(e *lang.If) code {
	test, yes, no := c.tracedTest(e.Condition), c.expression(e.Then), constant(None{})
	if e.Else != nil {
		no = c.expression(e.Else)
	}
	return func(a *activation) (Value, error) {
		holds, err := test(a)
		switch {
		case err != nil:
			return nil, err
		case holds:
			return yes(a)
		}
		return no(a)
	}
}

func (c *compiler) display(e *lang.As) code {
	want := dimensionType(e.Unit.Dimension)
	return then(c.operand(e.Value), func(a *activation, v Value) (Value, error) {
		return a.eachLeaf(v, e.Span, 0, func(v Value) (Value, error) {
			if want.fit(v) == nil {
				d := a.mismatch(e.Value.Place(), "a value shown as "+e.Unit.Name, want, v)
				if q, ok := v.(Quantity); ok && q.Dimension.Is(units.Number) {
					d.Help = "`as` only picks the unit to display; to give a number a unit, multiply: `x * 1 " + e.Unit.Name + "`"
				}
				return nil, d
			}
			return v.(Quantity).As(e.Unit), nil
		})
	})
}

func (c *compiler) fieldAccess(e *lang.Field) code {
	if member := c.module.Bindings[e.Name]; member != nil {
		return c.load(member, e.Name.Text)
	}
	inUserFile := !c.module.Standard
	var last atomic.Int64 // an access nearly always finds its key in the same place
	return then(c.in(mode{quiet: true}).expression(e.Value), func(a *activation, v Value) (Value, error) {
		r, plain := v.(*Record)
		if plain {
			if i := int(last.Load()); i < len(r.keys) && r.keys[i] == e.Name.Text {
				return r.values[i], nil
			} else if i = slices.Index(r.keys, e.Name.Text); i >= 0 {
				last.Store(int64(i))
				return r.values[i], nil
			}
		}
		if plain || !inUserFile {
			return a.field(v, e.Name.Text, e.Name.Span, 0)
		}
		outer := a.site
		a.site = e.Span
		found, err := a.field(v, e.Name.Text, e.Name.Span, 0)
		if a.site = outer; err != nil {
			a.blame(err, e.Span, nil)
		}
		return found, err
	})
}

func (c *compiler) indexing(e *lang.Index) code {
	fromEnd := false
	if negated, ok := e.Index.(*lang.Unary); ok {
		_, fromEnd = negated.Value.(*lang.Number)
	}
	quiet := c.in(mode{quiet: true})
	return both(quiet.expression(e.Value), quiet.expression(e.Index), func(a *activation, v, index Value) (Value, error) {
		return a.index(v, index, e, fromEnd)
	})
}
