package interp

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
)

// A function is a compiled `fn`.
type function struct {
	signature *resolve.Signature
	syntax    *lang.Function
	slots     int
	types     []*valueType // nil where there is no annotation
	defaults  []code
	result    *valueType
	body      code
}

// A closure is a function and the values that it took from around it.
type closure struct {
	*function
	captured []Value
}

func (*closure) Kind() string { return "a function" }

func isFunction(v Value) bool {
	switch v.(type) {
	case *closure, *Builtin, *method:
		return true
	}
	return false
}

// An invocation is a call whose arguments have been evaluated.
type invocation struct {
	function Value
	values   []Value
	written  []lang.Item
	at       lang.Span
	last     *atomic.Pointer[match] // or nil
}

func (call *invocation) match(signature *resolve.Signature) ([]int, error) {
	if call.last != nil {
		if last := call.last.Load(); last != nil && last.signature == signature {
			return last.slots, nil
		}
	}
	slots, d := signature.Match(call.written, call.at)
	if d != nil {
		return nil, d
	}
	if call.last != nil {
		call.last.Store(&match{signature, slots})
	}
	return slots, nil
}

// invoke calls a function on behalf of a built-in.
func (t *thread) invoke(function Value, values []Value, at lang.Span) (Value, error) {
	written := slices.Repeat([]lang.Item{{Value: &lang.Invalid{Span: at}}}, len(values))
	return t.apply(&invocation{function: function, values: values, written: written, at: at})
}

func (t *thread) apply(call *invocation) (v Value, err error) {
	if t.calls >= maxCalls {
		return nil, lang.Errorf(call.at, "functions call each other more than %d deep", maxCalls).
			WithHelp("this recursion may never end: give it a case that returns without calling again")
	}
	if err := t.spend(1, call.at); err != nil {
		return nil, err
	}
	t.calls++
	switch f := call.function.(type) {
	case *closure:
		v, err = t.applyClosure(f, call)
	case *Builtin:
		v, err = t.applyBuiltin(f, nil, call)
	case *method:
		v, err = t.applyBuiltin(f.builtin, f.receiver, call)
	default:
		err = lang.Errorf(call.at, "only a function can be called, and this is %s", t.describe(f))
	}
	t.calls--
	return v, err
}

func (t *thread) applyClosure(f *closure, call *invocation) (Value, error) {
	slots, err := call.match(f.signature)
	if err != nil {
		return nil, err
	}
	a := &activation{thread: t, slots: t.reserve(f.slots), self: f}
	defer t.release(a.slots)
	for i, slot := range slots {
		if a.slots[slot] = fitted(f.types[slot], call.values[i]); a.slots[slot] == nil {
			return nil, t.mismatch(call.written[i].Value.Place(), "`"+f.signature.Names[slot]+"`", f.types[slot], call.values[i])
		}
	}
	for slot, fallback := range f.defaults {
		if a.slots[slot] != nil {
			continue
		}
		v, err := fallback(a)
		if err != nil {
			return nil, err
		}
		if a.slots[slot] = fitted(f.types[slot], v); a.slots[slot] == nil {
			return nil, t.mismatch(f.syntax.Parameters[slot].Default.Place(), "`"+f.signature.Names[slot]+"`", f.types[slot], v)
		}
	}
	v, err := f.body(a)
	if err != nil {
		return nil, err
	}
	if result := fitted(f.result, v); result != nil {
		return result, nil
	}
	return nil, t.mismatch(f.syntax.Result.Span, "the result of "+f.signature.Title(), f.result, v)
}

func fitted(t *valueType, v Value) Value {
	if t == nil {
		return v
	}
	return t.fit(v)
}

func (t *thread) applyBuiltin(b *Builtin, receiver *Object, call *invocation) (Value, error) {
	slots, err := call.match(b.prepare(t.library).signature)
	if err != nil {
		return nil, err
	}
	c := &Call{thread: t, at: call.at, builtin: b, receiver: receiver, written: call.written, slots: slots}
	c.arguments = t.reserve(len(b.Parameters))
	defer t.release(c.arguments)
	var gathered []Value
	for i, slot := range slots {
		if c.arguments[slot] = call.values[i]; b.signature.Variadic && slot == 0 {
			gathered = append(gathered, call.values[i])
		}
	}
	if gathered != nil {
		c.arguments[0] = &List{Items: gathered}
	}
	if err := c.checkArguments(); err != nil {
		return nil, err
	}
	v, err := b.Run(c)
	if err != nil {
		return nil, located(err, call.at)
	}
	if q, ok := v.(Quantity); ok && q.SI-q.SI != 0 {
		return nil, lang.Errorf(call.at, "`%s` has no finite result for these arguments", b.Name)
	}
	return v, nil
}

// located gives a place to an error that has none.
func located(err error, at lang.Span) error {
	var d *lang.Diagnostic
	if err == nil || errors.As(err, &d) || errors.Is(err, errDependent) || isCancellation(err) {
		return err
	}
	return lang.Errorf(at, "%v", err)
}

func isCancellation(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// diagnosticsOf lists the diagnostics in an error, which may join several.
func diagnosticsOf(err error) []*lang.Diagnostic {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []*lang.Diagnostic
		for _, each := range joined.Unwrap() {
			all = append(all, diagnosticsOf(each)...)
		}
		return all
	}
	var d *lang.Diagnostic
	if errors.As(err, &d) {
		return []*lang.Diagnostic{d}
	}
	return nil
}

const maxCallNotes = 3

// blame relates an error to the user's call that it came through. One inside a
// standard module moves to the call, or to the argument that it is about.
func (t *thread) blame(err error, call lang.Span, arguments []lang.Item) {
	for _, d := range diagnosticsOf(err) {
		inside := d.Span.Source == call.Source && d.Span.Start >= call.Start && d.Span.End <= call.End
		switch {
		case t.files.isStandard(d.Span.Source):
			inner := d.Span
			d.Span, d.Fix, d.Notes = call, "", nil
			for _, argument := range arguments {
				if argument.Name != nil && argument.Name.Text == inner.Excerpt() {
					d.Span = argument.Value.Place()
				}
			}
			d.WithNote(inner, "raised here, in a standard module")
		case !inside && len(d.Notes) < maxCallNotes && !slices.ContainsFunc(d.Notes, func(r lang.Remark) bool { return r.Span == call }):
			d.WithNote(call, "reached through this call")
		}
	}
}
