package interp

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

type operator int

const (
	add operator = iota
	subtract
	multiply
	divide
	raise
	less
	lessOrEqual
	greater
	greaterOrEqual
	equal
	notEqual
)

var operatorSymbols = []string{"+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!="}

func operatorNamed(symbol string) operator { return operator(slices.Index(operatorSymbols, symbol)) }

// An operation is an operator at a place in a script.
type operation struct {
	operator    operator
	at          lang.Span
	left, right lang.Span
	keepSides   bool // a comparison gives a *Check
}

// Equal reports whether two numbers are the same but for round-off, as `==` does.
func Equal(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) }

func (t *thread) operate(op *operation, left, right Value, depth int) (Value, error) {
	if a, ok := left.(Quantity); ok {
		if b, ok := right.(Quantity); ok {
			if op.operator >= less {
				return t.compare(op, a, b)
			}
			q, err := t.arithmetic(op, a, b)
			if err != nil {
				return nil, err
			}
			return q, nil
		}
	}
	_, leftNone := left.(None)
	_, rightNone := right.(None)
	if op.operator >= equal && (leftNone || rightNone) {
		return Bool(leftNone == rightNone == (op.operator == equal)), nil
	}
	_, leftList := left.(*List)
	_, rightList := right.(*List)
	if leftList || rightList {
		return t.operateOnLists(op, left, right, depth)
	}
	return t.operateOnOthers(op, left, right)
}

func (t *thread) arithmetic(op *operation, a, b Quantity) (q Quantity, err error) {
	switch op.operator {
	case add, subtract:
		if q.Dimension = a.Dimension; a.fitsAny() && (!b.fitsAny() || a.Dimension == units.Number) {
			q.Dimension = b.Dimension
		} else if !b.Fits(a.Dimension) {
			return q, t.clash(op, a, b)
		}
		if q.SI = a.SI + b.SI; op.operator == subtract {
			q.SI = a.SI - b.SI
		}
		if a.fitsAny() && b.fitsAny() {
			q.marks = literalZero
		}
	case multiply:
		if q.SI, q.Dimension = a.SI*b.SI, a.Dimension.Times(b.Dimension); a.fitsAny() || b.fitsAny() {
			q.marks = literalZero
		}
	case divide:
		if b.SI == 0 {
			return q, lang.Errorf(op.at, "division by zero")
		}
		if q.SI, q.Dimension = a.SI/b.SI, a.Dimension.Over(b.Dimension); a.fitsAny() {
			q.marks = literalZero
		}
	default:
		if !b.Fits(units.Number) {
			return q, lang.Errorf(op.at, "an exponent must be a pure number, but this is %s", t.describe(b)).
				WithHelp("%s", t.dimensionHelp(b, units.Number))
		}
		if q.SI, q.Dimension = power(a.SI, b.SI), a.Dimension.Pow(b.SI); a.fitsAny() && b.SI > 0 {
			q.marks = literalZero
		}
	}
	if q.SI-q.SI != 0 || !q.Dimension.Valid() {
		return q, t.notFinite(op, a, b, q)
	}
	return q, nil
}

func power(base, exponent float64) float64 {
	if exponent == 2 {
		return base * base
	}
	return math.Pow(base, exponent)
}

func (t *thread) notFinite(op *operation, a, b, result Quantity) error {
	switch {
	case math.IsNaN(result.SI):
		return lang.Errorf(op.at, "a negative number (%s) has no real power %s", t.number(a), t.number(b))
	case a.SI == 0 && b.SI < 0:
		return lang.Errorf(op.at, "division by zero: 0 has no negative power")
	}
	return lang.Errorf(op.at, "the result is too large to be a number")
}

func (t *thread) compare(op *operation, a, b Quantity) (Value, error) {
	if !a.fitsAny() && !b.Fits(a.Dimension) {
		return nil, t.clash(op, a, b)
	}
	same := Equal(a.SI, b.SI)
	var holds bool
	switch op.operator {
	case less:
		holds = a.SI < b.SI && !same
	case lessOrEqual:
		holds = a.SI < b.SI || same
	case greater:
		holds = a.SI > b.SI && !same
	case greaterOrEqual:
		holds = a.SI > b.SI || same
	default:
		holds = same == (op.operator == equal)
	}
	if op.keepSides {
		return &Check{Status: statusOf(holds), Operator: operatorSymbols[op.operator], Left: a, Right: b}, nil
	}
	return Bool(holds), nil
}

// clash is the error for operands that do not go together. It labels both.
func (t *thread) clash(op *operation, left, right Value) *lang.Diagnostic {
	a, b := left.Kind(), right.Kind()
	var d *lang.Diagnostic
	switch op.operator {
	case add:
		d = lang.Errorf(op.at, "cannot add %s and %s", a, b)
	case subtract:
		d = lang.Errorf(op.at, "cannot subtract %s from %s", b, a)
	case multiply:
		d = lang.Errorf(op.at, "cannot multiply %s by %s", a, b)
	case divide:
		d = lang.Errorf(op.at, "cannot divide %s by %s", a, b)
	case raise:
		d = lang.Errorf(op.at, "cannot raise %s to %s", a, b)
	default:
		d = lang.Errorf(op.at, "cannot compare %s with %s", a, b)
	}
	if op.left.Source != nil {
		d.WithNote(op.left, "this is %s", t.describe(left)).WithNote(op.right, "this is %s", t.describe(right))
	}
	x, leftQuantity := left.(Quantity)
	y, rightQuantity := right.(Quantity)
	if _, isString := left.(String); isString && op.operator == add {
		d.Help = `join text by interpolation: "{a}{b}"`
	} else if _, isRecord := left.(*Record); isRecord && op.operator >= equal {
		d.Help = "compare their fields"
	} else if leftQuantity && rightQuantity {
		if x.Dimension.Is(units.Number) || x.Dimension.Times(units.Acceleration).Is(y.Dimension) {
			x, y = y, x
		}
		d.Help = t.dimensionHelp(y, x.Dimension)
	}
	return d
}

func (t *thread) operateOnLists(op *operation, left, right Value, depth int) (Value, error) {
	a, _ := left.(*List)
	b, _ := right.(*List)
	if a != nil && b != nil && len(a.Items) != len(b.Items) {
		return nil, lang.Errorf(op.at, "these lists have %d and %d items, and `%s` works item by item",
			len(a.Items), len(b.Items), operatorSymbols[op.operator]).WithHelp("to join lists, write [...a, ...b]")
	}
	either := a
	if a == nil {
		either = b
	}
	return t.eachItem(either, op.at, depth, func(i int, _ Value) (Value, error) {
		if a != nil {
			left = a.Items[i]
		}
		if b != nil {
			right = b.Items[i]
		}
		return t.operate(op, left, right, depth+1)
	})
}

func tooDeep(at lang.Span) error {
	return lang.Errorf(at, "this value has lists or records more than %d deep", maxValueDepth)
}

func (t *thread) eachItem(list *List, at lang.Span, depth int, apply func(int, Value) (Value, error)) (Value, error) {
	if depth > maxValueDepth {
		return nil, tooDeep(at)
	}
	items, err := t.newItems(len(list.Items), at)
	for i := 0; err == nil && i < len(items); i++ {
		items[i], err = apply(i, list.Items[i])
	}
	if err != nil {
		return nil, err
	}
	return &List{Items: items}, nil
}

// eachLeaf applies a function to a value, or to whatever its lists hold.
func (t *thread) eachLeaf(v Value, at lang.Span, depth int, apply func(Value) (Value, error)) (Value, error) {
	list, ok := v.(*List)
	if !ok {
		return apply(v)
	}
	return t.eachItem(list, at, depth, func(_ int, item Value) (Value, error) { return t.eachLeaf(item, at, depth+1, apply) })
}

// Each applies a function to a value, or item by item to a list and the lists inside it.
func (c *Call) Each(v Value, apply func(Value) (Value, error)) (Value, error) {
	return c.thread.eachLeaf(v, c.at, 0, apply)
}

func (t *thread) operateOnOthers(op *operation, left, right Value) (Value, error) {
	if op.operator >= equal {
		if same, comparable := identical(left, right); comparable {
			text, _ := left.(String)
			return Bool(same == (op.operator == equal)), t.spend(len(text)/bytesPerStep, op.at)
		}
	}
	for _, v := range []Value{left, right} {
		if o, ok := v.(*Object); ok && o.Class.Operate != nil {
			result, err := o.Class.Operate(&Call{thread: t, at: op.at, receiver: o}, operatorSymbols[op.operator], left, right)
			if result != nil || err != nil {
				return result, located(err, op.at)
			}
		}
	}
	return nil, t.clash(op, left, right)
}

func identical(left, right Value) (same, comparable bool) {
	switch left.(type) {
	case String:
		_, comparable = right.(String)
	case Bool:
		_, comparable = right.(Bool)
	}
	return left == right, comparable
}
