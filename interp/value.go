package interp

import (
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

// A Value is a Quantity, Bool, String, None, *List, *Record, *Object, *Check,
// *Table, *Plot, *Drawing or a function. A value never changes once a script can see it.
type Value interface {
	// Kind names the kind of value for a message, as in "a list" or "a force".
	Kind() string
}

// A Quantity is a finite number in coherent SI units, with its dimension.
type Quantity struct {
	SI        float64
	Dimension units.Dimension
	marks     *marks
}

// marks are what few quantities carry.
type marks struct {
	unit    *units.Unit // chosen for display
	fitsAny bool        // a literal 0, or a multiple of one
	origin  *document.Step
}

var literalZero = &marks{fitsAny: true}

// Zero is the literal 0, which fits any dimension.
var Zero = Quantity{marks: literalZero}

// Number returns a pure number.
func Number(x float64) Quantity { return Quantity{SI: x} }

// Measure returns a quantity of a dimension, from its value in coherent SI.
func Measure(si float64, d units.Dimension) Quantity { return Quantity{SI: si, Dimension: d} }

// As returns the same quantity, to be displayed in a unit of its dimension.
func (q Quantity) As(unit *units.Unit) Quantity {
	return Quantity{q.SI, unit.Dimension, &marks{unit: unit, origin: q.origin()}}
}

// With returns another value with the dimension and display unit of q.
func (q Quantity) With(si float64) Quantity {
	if q.origin() != nil || q.fitsAny() && si != 0 {
		return Quantity{si, q.Dimension, &marks{unit: q.unit(), fitsAny: q.fitsAny() && si == 0}}
	}
	return Quantity{si, q.Dimension, q.marks}
}

// Fits reports whether the quantity may stand for one of dimension d.
func (q Quantity) Fits(d units.Dimension) bool { return q.Dimension.Is(d) || q.fitsAny() }

func (q Quantity) fitsAny() bool { return q.marks != nil && q.marks.fitsAny }

func (q Quantity) unit() *units.Unit {
	if q.marks == nil {
		return nil
	}
	return q.marks.unit
}

func (q Quantity) origin() *document.Step {
	if q.marks == nil {
		return nil
	}
	return q.marks.origin
}

// Bool is `true` or `false`.
type Bool bool

// String is a script's string.
type String string

// None is the type of `none`.
type None struct{}

// A List is values in order.
type List struct {
	Items  []Value
	origin *document.Step
}

// NewList returns a list that owns items.
func NewList(items ...Value) *List { return &List{Items: items} }

// A Record is values by name, in the order in which they were written.
type Record struct {
	keys   []string
	values []Value
	code   bool // it came from `code` or `-> Code`, and cannot be updated
	name   string
}

// NewRecord returns a record that shares keys and owns values.
func NewRecord(keys []string, values ...Value) *Record {
	if len(keys) != len(values) {
		panic(fmt.Sprintf("a record of %d keys got %d values", len(keys), len(values)))
	}
	return &Record{keys: keys, values: values}
}

// Keys returns the record's keys, which the caller must not change.
func (r *Record) Keys() []string { return r.keys }

// Get returns the value of a key, or nil.
func (r *Record) Get(key string) Value {
	if i := slices.Index(r.keys, key); i >= 0 {
		return r.values[i]
	}
	return nil
}

// Name returns the name that a `code` statement gave the record, or "".
func (r *Record) Name() string { return r.name }

var labelKeys = []string{"en", "es"}

// Text returns a label as a script writes it: a record with `en` and `es`.
func Text(l document.Label) Value {
	if l.Spanish == "" {
		return String(l.English)
	}
	return NewRecord(labelKeys, String(l.English), String(l.Spanish))
}

// LabelOf reads a string, or a record with `en` and `es`.
func LabelOf(v Value) (document.Label, bool) {
	switch v := v.(type) {
	case String:
		return document.Label{English: string(v)}, true
	case *Record:
		english, hasEnglish := v.Get("en").(String)
		spanish, hasSpanish := v.Get("es").(String)
		if hasSpanish && !hasEnglish && len(v.keys) == 1 {
			return document.Label{English: string(spanish)}, true
		}
		return document.Label{English: string(english), Spanish: string(spanish)},
			hasEnglish && (len(v.keys) == 1 || hasSpanish && len(v.keys) == 2)
	}
	return document.Label{}, false
}

// Kind implements Value.
func (q Quantity) Kind() string { return q.Dimension.String() }

// Kind implements Value.
func (Bool) Kind() string { return "a boolean" }

// Kind implements Value.
func (String) Kind() string { return "a string" }

// Kind implements Value.
func (None) Kind() string { return "none" }

// Kind implements Value.
func (*List) Kind() string { return "a list" }

// Kind implements Value.
func (r *Record) Kind() string {
	if r.code {
		return "a code"
	}
	return "a record"
}
