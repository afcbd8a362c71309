package interp

import (
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// In a traced run, whatever gives a value a name (a `let`, a function, an argument,
// a field) opens a step. The names, fields and calls evaluated while it is open are
// its inputs, and the number or list that results carries the step as its origin.
// So a value can be unfolded wherever it ends up, through built-ins too.

func originOf(v Value) *document.Step {
	switch v := v.(type) {
	case Quantity:
		return v.origin()
	case *List:
		return v.origin
	}
	return nil
}

func withOrigin(v Value, origin *document.Step) Value {
	switch v := v.(type) {
	case Quantity:
		v.marks = &marks{unit: v.unit(), fitsAny: v.fitsAny(), origin: origin}
		return v
	case *List:
		return &List{v.Items, origin}
	}
	return v
}

// inherit gives an item the origin of its list, unless it has its own.
func inherit(item Value, origin *document.Step) Value {
	if origin == nil || originOf(item) != nil {
		return item
	}
	return withOrigin(item, origin)
}

// step compiles an expression whose value gets a name.
func (c *compiler) step(name string, doc *lang.Doc, e lang.Expr) code {
	if !c.tracing {
		return c.operand(e)
	}
	value := c.in(mode{formula: true}).expression(e)
	return func(a *activation) (Value, error) {
		outer, step := a.step, &document.Step{Name: name, Formula: e}
		a.step = step
		v, err := value(a)
		if a.step = outer; err != nil || !traceable(v) {
			return v, err
		}
		if doc != nil {
			step.Doc, step.Clause = document.Label{English: doc.English, Spanish: doc.Spanish}, doc.Clause
		} else if origin := originOf(v); origin != nil && c.onlyNames(step, origin) {
			return v, nil // only another name for a value that has its step
		}
		step.Result = a.briefDatum(v)
		return withOrigin(v, step), nil
	}
}

// onlyNames reports whether a step adds nothing to the origin of its value.
func (c *compiler) onlyNames(step, origin *document.Step) bool {
	_, isCall := step.Formula.(*lang.Call)
	return len(step.Conditions) == 0 && (c.isInput(step.Formula) || origin.Formula == nil && isCall)
}

func traceable(v Value) bool {
	switch v := v.(type) {
	case Quantity:
		return true
	case *List:
		if len(v.Items) > 0 {
			_, ok := v.Items[0].(Quantity)
			return ok
		}
	}
	return false
}

// isInput reports whether a formula shows the expression's value in its place.
// `min`, `sqrt` and other built-ins stay, with values for their arguments.
func (c *compiler) isInput(e lang.Expr) bool {
	switch e := e.(type) {
	case *lang.Name, *lang.Field, *lang.Index:
		return true
	case *lang.Call:
		return c.builtinCalled(e) == nil
	}
	return false
}

// traced makes an expression report to the open step, as its formula or as one of its inputs.
func (c *compiler) traced(e lang.Expr, value code) code {
	if !c.tracing {
		return value
	}
	formula, input := c.formula, c.isInput(e) && !c.quiet
	return then(value, func(a *activation, v Value) (Value, error) {
		if formula && a.step != nil {
			a.step.Formula = e
		}
		if input && a.step != nil {
			a.noteInput(e.Place(), v)
		}
		return v, nil
	})
}

func (t *thread) noteInput(at lang.Span, v Value) {
	_, isString := v.(String)
	_, isBool := v.(Bool)
	if !traceable(v) && !isString && !isBool {
		return
	}
	for i := range t.step.Inputs {
		if known := &t.step.Inputs[i]; known.Span == at {
			known.Varies = known.Varies || t.differs(known.Value, v)
			return
		}
	}
	origin := originOf(v)
	if list, ok := v.(*List); ok && origin == nil {
		origin = originOf(list.Items[0])
	}
	t.step.Inputs = append(t.step.Inputs, document.Input{Span: at, Value: t.briefDatum(v), Origin: origin})
}

func (t *thread) differs(known document.Datum, v Value) bool {
	if n, ok := known.(document.Number); ok {
		q, ok := v.(Quantity)
		return !ok || !Equal(n.SI, q.SI) || !q.Fits(n.Unit.Dimension)
	}
	return document.Text(known, "en") != document.Text(t.briefDatum(v), "en")
}

// tracedTest compiles the condition of an `if`, which a step keeps when it chooses the formula.
func (c *compiler) tracedTest(e lang.Expr) func(*activation) (bool, error) {
	test := c.test(e)
	if !c.tracing {
		return test
	}
	choosesFormula := c.formula
	return func(a *activation) (bool, error) {
		holds, err := test(a)
		if outcome := (document.Condition{Test: e, Held: holds}); a.step != nil && choosesFormula {
			a.step.Conditions = append(a.step.Conditions, outcome)
		} else if a.step != nil && !slices.Contains(a.step.Choices, outcome) {
			a.step.Choices = append(a.step.Choices, outcome)
		}
		return holds, err
	}
}

// Found says, in a traced run, how a built-in found a number or a list of numbers,
// and from which values. In a plain run it returns v.
func (c *Call) Found(v Value, how document.Label, from ...Value) Value {
	t := c.thread
	if !c.Tracing() || !traceable(v) {
		return v
	}
	step := &document.Step{Doc: how, Result: t.briefDatum(v)}
	for _, input := range from {
		if origin := originOf(input); origin != nil {
			step.Inputs = append(step.Inputs, document.Input{Value: t.briefDatum(input), Origin: origin})
		}
	}
	return withOrigin(v, step)
}
