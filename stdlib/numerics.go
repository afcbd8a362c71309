package stdlib

import (
	"math"
	"sort"

	"github.com/portico-lang/portico/interp"
)

func init() {
	define(provisionsTopic,
		&interp.Builtin{
			Name: "interpolate", Doc: "Reads a table along straight lines between its points.", Result: quantityOrList, Run: interpolateTable,
			Parameters: parameters{
				{Name: "xs", Type: "[Quantity]", Doc: "Where the points are, in rising order."},
				{Name: "ys", Type: "[Quantity]", Doc: "The value at each of them."},
				{Name: "x", Type: quantityOrList, Doc: "Where to read, or a list of such places."},
				{
					Name: "outside", Type: "String", Default: `"error"`, Choices: []string{"error", "hold", "extend"},
					Doc: "Beyond the ends: stop with an error, hold the end's value, or extend the last line.",
				},
				{Name: "log", Type: "Bool", Default: "false", Doc: "Whether the lines are straight on log-log axes. Every value must then be positive."},
			},
		},
		&interp.Builtin{
			Name: "iterate", Doc: "Repeats `x = f(x)` until `x` stops changing. If it does not, that is an error.", Result: "Quantity", Run: iterateToFixedPoint,
			Parameters: parameters{
				{Name: "f", Type: "Function", Doc: "Gives the next value from the last."},
				{Name: "start", Type: "Quantity", Doc: "The first guess."},
				{
					Name: "tolerance", Type: "Number", Default: "1e-10", Range: &interp.Range{Max: 0.1, AboveMin: true, Words: "more than 0 and at most 10 %"},
					Doc: "The change, relative to the value, at which to stop.",
				},
				{Name: "limit", Type: "Integer", Default: "200", Range: interp.Positive, Doc: "The most times to try."},
			},
		},
		&interp.Builtin{
			Name: "solve", Result: "Quantity", Run: solveForRoot,
			Doc: "The `x` between two bounds at which `f(x)` is zero, to about 12 digits. A pole or a jump across zero is an error, not a root.",
			Parameters: parameters{
				{Name: "f", Type: "Function", Doc: "Gives a quantity, with opposite signs at the two bounds."},
				{Name: "low", Type: "Quantity", Doc: "One bound."},
				{Name: "high", Type: "Quantity", Doc: "The other, of the same dimension."},
			},
		},
	)
}

func interpolateTable(c *call) (value, error) {
	xs, ys, logarithmic := c.Items("xs"), c.Items("ys"), c.Bool("log")
	if len(xs) != len(ys) || len(xs) < 2 {
		return nil, c.Errorf("", "`xs` and `ys` must be equally long, with 2 items or more, but they have %d and %d", len(xs), len(ys))
	}
	across, err := allAlike(c, "xs", xs)
	if err != nil {
		return nil, err
	}
	model, err := allAlike(c, "ys", ys)
	if err != nil {
		return nil, err
	}
	for i := range xs {
		if i > 0 && siOf(xs[i]) <= siOf(xs[i-1]) {
			return nil, c.Errorf("xs", "`xs` must rise, but item %d (%s) follows %s", i+1, c.Format(xs[i]), c.Format(xs[i-1]))
		} else if logarithmic && min(siOf(xs[i]), siOf(ys[i])) <= 0 {
			return nil, c.Errorf("", "log-log axes have only positive values, but point %d is (%s, %s)", i+1, c.Format(xs[i]), c.Format(ys[i]))
		}
	}
	return eachQuantity(func(c *call, x interp.Quantity) (value, error) {
		if _, err := alike(c, "x", across, x); err != nil {
			return nil, err
		}
		y, err := readBetweenPoints(c, xs, ys, settled(x, across))
		if err != nil {
			return nil, err
		}
		return finiteResult(c, model.With(y))
	})(c)
}

func readBetweenPoints(c *call, xs, ys []value, at interp.Quantity) (float64, error) {
	last := len(xs) - 1
	x := max(siOf(xs[0]), min(siOf(xs[last]), at.SI))
	switch outside := c.String("outside"); {
	case interp.Equal(x, at.SI):
	case outside == "extend":
		x = at.SI
	case outside == "error":
		return 0, c.Errorf("x", "%s is outside the table, which runs from %s to %s",
			c.Format(at), c.Format(at.With(siOf(xs[0]))), c.Format(at.With(siOf(xs[last]))))
	}
	i := sort.Search(last-1, func(i int) bool { return siOf(xs[i+1]) > x })
	x0, x1, y0, y1 := siOf(xs[i]), siOf(xs[i+1]), siOf(ys[i]), siOf(ys[i+1])
	switch {
	case x == x1:
		return y1, nil
	case !c.Bool("log"):
		return y0 + (y1-y0)*(x-x0)/(x1-x0), nil
	case x <= 0:
		return 0, c.Errorf("x", "log-log axes have only positive values, but this is %s", c.Format(at))
	}
	return y0 * math.Pow(y1/y0, math.Log(x/x0)/math.Log(x1/x0)), nil
}

// evaluateF calls the argument `f`, whose results must all be like the one before.
func evaluateF(c *call, x, before interp.Quantity) (interp.Quantity, error) {
	v, err := c.Invoke(c.Value("f"), x)
	if err != nil {
		return x, err
	}
	y, ok := v.(interp.Quantity)
	if !ok {
		return y, c.Errorf("f", "this function must give a number or quantity, but it gave %s", c.Describe(v))
	}
	model, err := alike(c, "f", before, y)
	return settled(y, model), err
}

func nameOfF(c *call) string {
	if written := writtenAs(c, "f"); len(written) <= 60 {
		return "`" + written + "`"
	}
	return "this function"
}

func iterateToFixedPoint(c *call) (value, error) {
	x, change, limit := c.Value("start").(interp.Quantity), 0.0, c.Int("limit")
	first := math.Abs(x.SI)
	for range limit {
		next, err := evaluateF(c, x, x)
		if err != nil {
			return nil, err
		}
		change, x = next.SI-x.SI, next
		if math.Abs(change) <= c.Float("tolerance")*math.Abs(x.SI) {
			return x, nil
		} else if math.Abs(change)+math.Abs(x.SI) <= 1e-30*first {
			return x, nil // it dies out, and no change is small beside zero
		}
	}
	return nil, c.Errorf("", "%s did not converge in %d iterations: the last change was %s, to %s", nameOfF(c), limit, c.Format(x.With(change)), c.Format(x)).
		WithHelp("start closer, or write it as an equation for `solve`")
}

// solveForRoot bisects. As the bounds close in on a root, the gap between the
// function's values closes with them; across a jump it stays, and at a pole it grows.
func solveForRoot(c *call) (value, error) {
	const lookBack, most = 20, 2200 // halvings; the latter reach from any number to any other
	model, err := alike(c, "", c.Value("low").(interp.Quantity), c.Value("high").(interp.Quantity))
	if err != nil {
		return nil, err
	}
	a, b, y := c.Float("low"), c.Float("high"), interp.Zero
	var ends [2]float64
	for i, x := range [2]float64{a, b} {
		if y, err = evaluateF(c, model.With(x), y); err != nil || y.SI == 0 {
			return model.With(x), err
		}
		ends[i] = y.SI
	}
	if ends[0] > 0 == (ends[1] > 0) {
		return nil, c.Errorf("", "%s has one sign at both bounds: it is %s at %s, and %s at %s", nameOfF(c),
			c.Format(y.With(ends[0])), c.Format(model.With(a)), c.Format(y), c.Format(model.With(b))).WithHelp("give bounds on either side of the root")
	}
	var gaps [lookBack]float64
	count, negligible := 0, 1e-24*math.Abs(b/2-a/2)
	for ; count < lookBack || count < most && math.Abs(b-a) > 1e-12*math.Abs(a)+negligible; count++ {
		gaps[count%lookBack] = math.Abs(ends[1] - ends[0])
		middle := a/2 + b/2
		if y, err = evaluateF(c, model.With(middle), y); err != nil || y.SI == 0 {
			return model.With(middle), err
		} else if y.SI > 0 == (ends[0] > 0) {
			a, ends[0] = middle, y.SI
		} else {
			b, ends[1] = middle, y.SI
		}
	}
	if math.Abs(ends[1]-ends[0]) >= gaps[count%lookBack]/4 {
		return nil, c.Errorf("", "%s has no root here: after %d iterations, the last a change of %s, it still jumps from %s to %s at %s", nameOfF(c),
			count, c.Format(model.With(b-a)), c.Format(y.With(ends[0])), c.Format(y.With(ends[1])), c.Format(model.With(a)))
	}
	return model.With(a + (b-a)*ends[0]/(ends[0]-ends[1])), nil
}
