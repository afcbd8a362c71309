package interp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A Call is a built-in's view of the run: its checked arguments, and what it may
// ask of the interpreter. It is valid until the built-in returns. The getters
// panic on a name or type that the description does not give.
type Call struct {
	thread    *thread
	at        lang.Span
	builtin   *Builtin
	receiver  *Object
	arguments []Value
	written   []lang.Item // the arguments as the script has them
	slots     []int       // the parameter that took each of them
}

func (c *Call) on(o *Object) *Call { return &Call{thread: c.thread, at: c.at, receiver: o} }

// Context ends when the run is canceled.
func (c *Call) Context() context.Context { return c.thread.context }

// Receiver returns the object whose field or method is running.
func (c *Call) Receiver() *Object { return c.receiver }

func (c *Call) slot(parameter string) int {
	i := slices.Index(c.builtin.signature.Names, parameter)
	if i < 0 {
		panic(fmt.Sprintf("%s has no parameter %s", c.builtin.Name, parameter))
	}
	return i
}

// Value returns an argument.
func (c *Call) Value(parameter string) Value { return c.arguments[c.slot(parameter)] }

// Has reports whether an argument is something other than none.
func (c *Call) Has(parameter string) bool { return c.Value(parameter) != None{} }

// Float returns a quantity in coherent SI, or 0 for none.
func (c *Call) Float(parameter string) float64 {
	if !c.Has(parameter) {
		return 0
	}
	return c.Value(parameter).(Quantity).SI
}

// Int returns a whole number, or 0 for none.
func (c *Call) Int(parameter string) int {
	n, _ := wholeNumber(Number(c.Float(parameter)))
	return n
}

// Bool returns a boolean.
func (c *Call) Bool(parameter string) bool { return bool(c.Value(parameter).(Bool)) }

// String returns a string, or "" for none.
func (c *Call) String(parameter string) string {
	if !c.Has(parameter) {
		return ""
	}
	return string(c.Value(parameter).(String))
}

// Label returns a label, which is empty for none.
func (c *Call) Label(parameter string) document.Label {
	label, _ := LabelOf(c.Value(parameter))
	return label
}

// Items returns the items of a list. Any other value is one item, and none is no items.
func (c *Call) Items(parameter string) []Value {
	switch v := c.Value(parameter).(type) {
	case *List:
		return v.Items
	case None:
		return nil
	default:
		return []Value{v}
	}
}

// Floats returns Items, which are quantities, in coherent SI.
func (c *Call) Floats(parameter string) []float64 {
	var numbers []float64
	for _, item := range c.Items(parameter) {
		numbers = append(numbers, item.(Quantity).SI)
	}
	return numbers
}

// Place returns where an argument is written. For one that is not, and for "", it is the whole call.
func (c *Call) Place(parameter string) lang.Span {
	if parameter != "" && c.builtin != nil {
		if i := slices.Index(c.slots, c.slot(parameter)); i >= 0 && i < len(c.written) {
			return c.written[i].Value.Place()
		}
	}
	return c.at
}

// Places returns where each of the arguments that a variadic parameter gathered is written.
func (c *Call) Places(parameter string) (places []lang.Span) {
	for i, slot := range c.slots {
		if slot == c.slot(parameter) {
			places = append(places, c.written[i].Value.Place())
		}
	}
	return places
}

// Item returns item i of a list, from 0. In a traced run it keeps the list's origin.
func (c *Call) Item(list *List, i int) Value { return inherit(list.Items[i], list.origin) }

// Site returns the call in the user's own files that led here.
func (c *Call) Site() lang.Span { return c.thread.site }

// Errorf returns an error at the Place of a parameter.
func (c *Call) Errorf(parameter, format string, args ...any) *lang.Diagnostic {
	return lang.Errorf(c.Place(parameter), format, args...)
}

// Warn records a warning, once for each place and text; one from a standard module, once
// for each text. The zero span stands for Site.
func (c *Call) Warn(at lang.Span, text document.Label) {
	if c.thread.files.isStandard(c.at.Source) && slices.ContainsFunc(c.thread.warnings, func(d *lang.Diagnostic) bool { return d.Message == text.English }) {
		return
	}
	if at.Source == nil {
		at = c.Site()
	}
	c.thread.warn(&lang.Diagnostic{Severity: lang.Warning, Span: at, Message: text.English, Spanish: text.Spanish})
}

// Override records that the script replaced a default, which may be none.
func (c *Call) Override(name string, given, usual Value) {
	t := c.thread
	t.override(document.Override{Name: name, Given: t.briefDatum(given), Default: t.briefDatum(usual), Span: t.site})
}

// Format returns a value as a string would interpolate it, with long lists cut short.
func (c *Call) Format(v Value) string { return document.Text(c.thread.briefDatum(v), "en") }

// Describe names a value's kind for a message, with the value when it is short.
func (c *Call) Describe(v Value) string { return c.thread.describe(v) }

// Expect holds a value against a type, written as in an annotation, and returns
// it as that type has it. Its error, at the parameter, speaks of the subject.
func (c *Call) Expect(parameter, subject, annotation string, v Value) (Value, error) {
	return c.thread.fit(c.thread.typeNamed(annotation), v, func() (string, lang.Span) { return subject, c.Place(parameter) })
}

// HasType reports whether a value fits the type that a string argument names.
func (c *Call) HasType(v Value, parameter string) (bool, error) {
	annotation := c.String(parameter)
	if _, known := c.thread.program.types.Load(annotation); !known && !c.thread.library.isType(annotation) {
		names := c.thread.library.TypeNames()
		return false, c.Errorf(parameter, "%q is not a type", annotation).WithHelp("the types are %s", strings.Join(names, ", "))
	}
	want := c.thread.typeNamed(annotation)
	if err := c.thread.spendOnFit(want, v); err != nil {
		return false, err
	}
	return want.fit(v) != nil, nil
}

// Invoke calls a function with positional arguments.
func (c *Call) Invoke(function Value, arguments ...Value) (Value, error) {
	return c.thread.invoke(function, arguments, c.at)
}

// InvokeNamed calls a function with the fields of a record as its named arguments.
func (c *Call) InvokeNamed(function Value, arguments *Record) (Value, error) {
	written, nowhere := make([]lang.Item, len(arguments.keys)), &lang.Invalid{Span: c.at}
	for i, key := range arguments.keys {
		written[i] = lang.Item{Name: &lang.Name{Span: c.at, Text: key}, Value: nowhere}
	}
	return c.thread.apply(&invocation{function: function, values: arguments.values, written: written, at: c.at})
}

// Operate applies a binary operator of the language, such as "+" or "<=".
func (c *Call) Operate(left Value, operator string, right Value) (Value, error) {
	return c.thread.operate(&operation{operator: operatorNamed(operator), at: c.at}, left, right, 0)
}

// Field returns a field of a record, object or check, or of each item of a list.
func (c *Call) Field(v Value, name string) (Value, error) { return c.thread.field(v, name, c.at, 0) }

// Spend counts work that grows with the input against the run's limit, and notices cancellation.
func (c *Call) Spend(steps int) error { return c.thread.spend(steps, c.at) }

// Progress reports what share of a long task is done. The last report must be 1.
func (c *Call) Progress(task document.Label, done float64) {
	if c.thread.progress != nil {
		c.thread.progress(task, done)
	}
}

// NewItems returns room for the n items of a list, within the run's limits.
func (c *Call) NewItems(n int) ([]Value, error) { return c.thread.newItems(n, c.at) }

// Cached returns what compute gave for the same key, in this run or an earlier
// one with the same Cache. The key must cover everything that the result depends
// on, and the result must never change. Bytes is roughly what it holds.
func (c *Call) Cached(key string, compute func() (result any, bytes int, err error)) (any, error) {
	return c.thread.cache.get(key, compute)
}
