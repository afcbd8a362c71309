package stdlib

import (
	"fmt"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
)

// What the general built-ins share: working item by item, and checking dimensions.

// maxNesting is the language's limit on lists inside lists.
const maxNesting = 100

var errNested = fmt.Errorf("this value has lists or records more than %d deep", maxNesting)

func isBareZero(q interp.Quantity) bool {
	return q.SI == 0 && q.Fits(units.Length) && q.Fits(units.Mass)
}

func needQuantity(c *call, parameter string, v value) (interp.Quantity, error) {
	q, ok := v.(interp.Quantity)
	if !ok {
		return q, c.Errorf(parameter, "this needs a number or quantity, but it has %s", c.Describe(v))
	}
	return q, nil
}

// alike returns whichever of two quantities of one dimension can lend that dimension to a result.
func alike(c *call, parameter string, a, b interp.Quantity) (interp.Quantity, error) {
	switch {
	case isBareZero(a):
		return b, nil
	case b.Fits(a.Dimension):
		return a, nil
	}
	d := c.Errorf(parameter, "these must have one dimension, but one is %s and another is %s", c.Describe(a), c.Describe(b))
	if a.Dimension.Is(units.Number) || b.Dimension.Is(units.Number) {
		d.Help = "a number other than 0 needs its unit"
	}
	return a, d
}

// allAlike is alike, for any number of values. For none it gives the literal 0.
func allAlike(c *call, parameter string, items []value) (interp.Quantity, error) {
	model := interp.Zero
	for _, item := range items {
		q, err := needQuantity(c, parameter, item)
		if err == nil {
			model, err = alike(c, parameter, model, q)
		}
		if err != nil {
			return model, err
		}
	}
	return model, c.Spend(len(items))
}

// settled gives a literal 0 the dimension of the quantities that it stood among.
func settled(q, model interp.Quantity) interp.Quantity {
	if isBareZero(q) {
		return model.With(0)
	}
	return q.With(q.SI)
}

func siOf(v value) float64 { return v.(interp.Quantity).SI }

func finiteResult(c *call, q interp.Quantity) (value, error) {
	if q.SI-q.SI != 0 {
		return nil, c.Errorf("", "the result is too large to be a number")
	}
	return q, nil
}

// eachQuantity returns the Run of a function of `x` that works item by item on lists.
func eachQuantity(apply func(c *call, x interp.Quantity) (value, error)) func(*call) (value, error) {
	return func(c *call) (value, error) {
		x := c.Value("x")
		if q, ok := x.(interp.Quantity); ok {
			return apply(c, q)
		}
		return c.Each(x, func(item value) (value, error) {
			q, err := needQuantity(c, "x", item)
			if err != nil {
				return nil, err
			}
			return apply(c, q)
		})
	}
}

// A pairFunction works on two quantities of one dimension, which is that of model.
type pairFunction func(c *call, a, b, model interp.Quantity) (value, error)

// eachPair applies a function to two quantities, or item by item where either is a list.
func eachPair(c *call, a, b value, depth int, apply pairFunction) (value, error) {
	left, _ := a.(*interp.List)
	right, _ := b.(*interp.List)
	if left == nil && right == nil {
		return onePair(c, a, b, apply)
	}
	either := left
	switch {
	case depth > maxNesting:
		return nil, errNested
	case left == nil:
		either = right
	case right != nil && len(left.Items) != len(right.Items):
		return nil, c.Errorf("", "these lists have %d and %d items, and this works item by item", len(left.Items), len(right.Items))
	}
	items, err := c.NewItems(len(either.Items))
	for i := 0; err == nil && i < len(items); i++ {
		if left != nil {
			a = left.Items[i]
		}
		if right != nil {
			b = right.Items[i]
		}
		items[i], err = eachPair(c, a, b, depth+1, apply)
	}
	return interp.NewList(items...), err
}

func onePair(c *call, a, b value, apply pairFunction) (value, error) {
	x, err := needQuantity(c, "", a)
	if err != nil {
		return nil, err
	}
	y, err := needQuantity(c, "", b)
	if err != nil {
		return nil, err
	}
	model, err := alike(c, "", x, y)
	if err != nil {
		return nil, err
	}
	return apply(c, x, y, model)
}

// sameValue is `==` for whole values: lists and records are the same when all that they hold is.
func sameValue(c *call, a, b value, depth int) (bool, error) {
	if depth > maxNesting {
		return false, errNested
	} else if err := c.Spend(1); err != nil {
		return false, err
	}
	switch a := a.(type) {
	case interp.Quantity:
		if b, ok := b.(interp.Quantity); ok {
			_, err := alike(c, "", a, b)
			return interp.Equal(a.SI, b.SI), err
		}
	case *interp.List:
		b, same := b.(*interp.List)
		same = same && len(a.Items) == len(b.Items)
		var err error
		for i := 0; same && err == nil && i < len(a.Items); i++ {
			same, err = sameValue(c, a.Items[i], b.Items[i], depth+1)
		}
		return same, err
	case *interp.Record:
		b, same := b.(*interp.Record)
		keys := a.Keys()
		same = same && len(keys) == len(b.Keys())
		var err error
		for i := 0; same && err == nil && i < len(keys); i++ {
			same, err = sameValue(c, a.Get(keys[i]), b.Get(keys[i]), depth+1)
		}
		return same, err
	}
	return a == b, nil
}
