package interp

import (
	"slices"
	"sync/atomic"

	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
)

// A match is how one call's arguments go to one function's parameters.
type match struct {
	signature *resolve.Signature
	slots     []int
}

// builtinCalled returns the built-in that a call names, or nil.
func (c *compiler) builtinCalled(e *lang.Call) *Builtin {
	if name, ok := e.Function.(*lang.Name); ok && c.module.Bindings[name].Scope == resolve.Builtin {
		return c.program.builtins[name.Text]
	}
	return nil
}

func (c *compiler) arguments(e *lang.Call) []code {
	builtin := c.builtinCalled(e)
	arguments := make([]code, len(e.Arguments))
	for i, argument := range e.Arguments {
		switch {
		case builtin != nil:
			arguments[i] = c.in(mode{keepSides: builtin.keepsSides(i, argument)}).expression(argument.Value)
		case argument.Name != nil:
			arguments[i] = c.step(argument.Name.Text, nil, argument.Value)
		default:
			arguments[i] = c.step("", nil, argument.Value)
		}
	}
	return arguments
}

func (b *Builtin) keepsSides(position int, argument lang.Item) bool {
	if b.signature == nil {
		return false
	}
	slot := b.signature.Position(position)
	if argument.Name != nil {
		slot = slices.Index(b.signature.Names, argument.Name.Text)
	}
	return slot >= 0 && b.Parameters[slot].Comparison
}

func (c *compiler) call(e *lang.Call) code {
	callee, arguments := c.in(mode{quiet: true}).expression(e.Function), c.arguments(e)
	spreads := slices.ContainsFunc(e.Arguments, func(argument lang.Item) bool { return argument.Spread })
	inUserFile := !c.module.Standard
	var last atomic.Pointer[match] // a call nearly always meets the same function
	return func(a *activation) (Value, error) {
		function, err := callee(a)
		if err != nil {
			return nil, err
		}
		values := a.reserve(len(arguments))
		defer a.release(values)
		for i, argument := range arguments {
			if values[i], err = argument(a); err != nil {
				return nil, err
			}
		}
		call := invocation{function: function, values: values, written: e.Arguments, at: e.Span, last: &last}
		if spreads {
			if err := call.spread(a.thread); err != nil {
				return nil, err
			}
		}
		if !inUserFile {
			return a.apply(&call)
		}
		outer := a.site
		a.site = e.Span
		v, err := a.apply(&call)
		a.site = outer
		if err != nil {
			a.blame(err, e.Span, e.Arguments)
		}
		return v, err
	}
}

// spread replaces each `...list` by its items, and each `...record` by its fields, as named arguments.
func (call *invocation) spread(t *thread) error {
	var values, named []Value
	var written, names []lang.Item
	for i, item := range call.written {
		at := item.Value.Place()
		record, isRecord := call.values[i].(*Record)
		switch {
		case item.Name != nil:
			named, names = append(named, call.values[i]), append(names, item)
		case !item.Spread:
			values, written = append(values, call.values[i]), append(written, item)
		case isRecord && !record.code:
			named = append(named, record.values...)
			for _, key := range record.keys {
				names = append(names, lang.Item{Name: &lang.Name{Span: at, Text: key}, Value: item.Value})
			}
		default:
			items, err := t.itemsOf(call.values[i], at)
			if err != nil {
				return err
			}
			values, written = append(values, items...), append(written, slices.Repeat([]lang.Item{{Value: item.Value}}, len(items))...)
		}
	}
	call.values, call.written, call.last = append(values, named...), append(written, names...), nil
	return t.spend(len(call.values), call.at)
}

func (c *compiler) compileFunction(e *lang.Function, declared *lang.Declaration) *function {
	layout := c.module.Functions[e]
	f := &function{signature: layout.Signature, slots: layout.Slots, syntax: e, result: c.program.library.compileType(e.Result)}
	for _, p := range e.Parameters {
		var fallback code
		if p.Default != nil {
			fallback = c.step(p.Name.Text, nil, p.Default)
		}
		f.types, f.defaults = append(f.types, c.program.library.parameterType(p)), append(f.defaults, fallback)
	}
	switch frame, isFrame := e.Body.(*lang.Frame); {
	case isFrame:
		f.body = c.frame(frame, declared.Name.Text)
	case declared != nil:
		f.body = c.step(declared.Name.Text, declared.Doc, e.Body)
	default:
		f.body = c.step("", nil, e.Body)
	}
	if f.untraced = f; c.tracing {
		plain := *c
		plain.tracing = false
		f.untraced = plain.compileFunction(e, declared)
	}
	return f
}

func (c *compiler) function(e *lang.Function, declared *lang.Declaration) code {
	f, layout := c.compileFunction(e, declared), c.module.Functions[e]
	captures := make([]code, len(layout.Captures))
	for i, b := range layout.Captures {
		captures[i] = c.load(b, "")
	}
	return func(a *activation) (Value, error) {
		made := &closure{f, make([]Value, len(captures))}
		for i, capture := range captures {
			made.captured[i], _ = capture(a) // only globals can fail to load
		}
		return made, nil
	}
}
