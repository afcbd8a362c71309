package interp

import (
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
	untraced  *function // the same, as a plain run compiles it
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
	t.steps += stepsPerFunction - 1
	a := t.activate(f)
	v, err := a.runClosure(call, slots)
	t.release(a.slots)
	if err != nil && t.files.isStandard(f.syntax.Source) {
		f.blameArgument(err, call, slots)
	}
	return v, err
}

// activate reuses the activation of the last call at this depth, since none outlives its call.
func (t *thread) activate(f *closure) *activation {
	for len(t.activations) <= t.calls {
		t.activations = append(t.activations, nil)
	}
	if t.activations[t.calls] == nil {
		t.activations[t.calls] = &activation{}
	}
	a := t.activations[t.calls]
	*a = activation{thread: t, slots: t.reserve(f.slots), self: f}
	return a
}

func (a *activation) runClosure(call *invocation, slots []int) (v Value, err error) {
	f := a.self.function
	if a.untraced {
		f = f.untraced
	}
	take := func(slot int, v Value, written lang.Expr) (err error) {
		a.slots[slot], err = a.fit(f.types[slot], v, func() (string, lang.Span) { return "`" + f.signature.Names[slot] + "`", written.Place() })
		return err
	}
	for i, slot := range slots {
		if err := take(slot, call.values[i], call.written[i].Value); err != nil {
			return nil, err
		}
	}
	for slot, fallback := range f.defaults {
		if a.slots[slot] != nil {
			continue
		}
		if v, err = fallback(a); err == nil {
			err = take(slot, v, f.syntax.Parameters[slot].Default)
		}
		if err != nil {
			return nil, err
		}
	}
	if v, err = f.body(a); err != nil {
		return nil, err
	}
	return a.fit(f.result, v, func() (string, lang.Span) { return "the result of " + f.signature.Title(), lastValue(f.syntax.Body) })
}

func lastValue(body lang.Expr) lang.Span {
	if block, ok := body.(*lang.Block); ok {
		return block.Statements[len(block.Statements)-1].Place()
	}
	return body.Place()
}

func (t *thread) applyBuiltin(b *Builtin, receiver *Object, call *invocation) (Value, error) {
	slots, err := call.match(b.prepare(t.library).signature)
	if err != nil {
		return nil, err
	}
	c := t.spareCall()
	*c = Call{thread: t, at: call.at, builtin: b, receiver: receiver, written: call.written, slots: slots}
	c.arguments = t.reserve(len(b.Parameters))
	defer t.release(c.arguments)
	for i, slot := range slots {
		c.arguments[slot] = call.values[i]
	}
	if b.signature.Variadic && c.arguments[0] != nil {
		gathered := make([]Value, 0, len(slots))
		for i, slot := range slots {
			if slot == 0 {
				gathered = append(gathered, call.values[i])
			}
		}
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
	if t.stage != nil && receiver == nil {
		t.sight(v, "", call.at)
	}
	switch v.(type) {
	case Quantity, Bool, *Check: // nothing in these can refer to the call
		t.spareCalls = append(t.spareCalls, c)
	}
	return v, nil
}

func (t *thread) spareCall() (c *Call) {
	if n := len(t.spareCalls); n > 0 {
		c, t.spareCalls = t.spareCalls[n-1], t.spareCalls[:n-1]
		return c
	}
	return &Call{}
}
