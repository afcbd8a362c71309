package interp

import "github.com/portico-lang/portico/lang"

func (c *compiler) unary(e *lang.Unary) code {
	negate := &operation{operator: multiply, at: e.Span}
	return then(c.operand(e.Value), func(a *activation, v Value) (Value, error) {
		return a.eachLeaf(v, e.Span, 0, func(v Value) (Value, error) {
			if e.Operator == "not" {
				holds, err := a.truth(v, e.Value.Place())
				return Bool(!holds), err
			}
			switch v := v.(type) {
			case Quantity:
				return v.With(0 - v.SI), nil // 0 - 0 is 0, where -0 would print with its sign
			case *Object:
				return a.operate(negate, Number(-1), v, 0)
			}
			return nil, lang.Errorf(e.Span, "cannot negate %s", v.Kind())
		})
	})
}

func (c *compiler) binary(e *lang.Binary) code {
	switch e.Operator {
	case "and", "or":
		return c.logical(e)
	case "..":
		return both(c.operand(e.Left), c.operand(e.Right), func(a *activation, from, to Value) (Value, error) { return a.span(from, to, e) })
	}
	op := operationOf(e)
	if op.operator < less {
		return c.arithmetic(e).boxed()
	}
	if op.keepSides = c.keepSides; op.keepSides && c.tracing {
		return op.between(unboxed(c.step("", nil, e.Left)), unboxed(c.step("", nil, e.Right))).boxed()
	}
	return op.between(c.term(e.Left), c.term(e.Right)).boxed()
}

func operationOf(e *lang.Binary) *operation {
	return &operation{operator: operatorNamed(e.Operator), at: e.Span, left: e.Left.Place(), right: e.Right.Place()}
}

// A term is code that gives a quantity as such, and any other value as other. So
// a formula allocates its result alone, and nothing for the operations inside it.
type term func(*activation) (q Quantity, other Value, err error)

func unboxed(value code) term {
	return func(a *activation) (Quantity, Value, error) {
		v, err := value(a)
		if q, ok := v.(Quantity); ok {
			return q, nil, err
		}
		return Quantity{}, v, err
	}
}

func box(q Quantity, other Value) Value {
	if other != nil {
		return other
	}
	return q
}

func (value term) boxed() code {
	return func(a *activation) (Value, error) {
		q, other, err := value(a)
		if err != nil {
			return nil, err
		}
		return box(q, other), nil
	}
}

func (c *compiler) term(e lang.Expr) term {
	switch e := e.(type) {
	case *lang.Paren:
		return c.term(e.Value)
	case *lang.Number:
		q := literal(e)
		return func(*activation) (Quantity, Value, error) { return q, nil, nil }
	case *lang.Binary:
		if operator := operatorNamed(e.Operator); operator >= add && operator < less {
			return c.arithmetic(e)
		}
	}
	return unboxed(c.operand(e))
}

func (c *compiler) arithmetic(e *lang.Binary) term {
	return operationOf(e).between(c.term(e.Left), c.term(e.Right))
}

func (op *operation) between(left, right term) term {
	return func(a *activation) (Quantity, Value, error) {
		x, otherX, err := left(a)
		if err != nil {
			return x, nil, err
		}
		y, otherY, err := right(a)
		switch {
		case err != nil:
		case otherX != nil || otherY != nil:
			otherX, err = a.operate(op, box(x, otherX), box(y, otherY), 0)
			if q, ok := otherX.(Quantity); ok {
				return q, nil, err
			}
		case op.operator < less:
			x, err = a.arithmetic(op, x, y)
		default:
			otherX, err = a.compare(op, x, y)
		}
		return x, otherX, err
	}
}
