package stdlib

import (
	"math"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
)

const (
	quantityOrList = "Quantity | List"
	numberOrList   = "Number | List"
	angleOrList    = "Angle | List"
)

func init() {
	define("Mathematics",
		&interp.Builtin{Name: "pi", Doc: "The ratio of a circle's circumference to its diameter.", Result: "Number", Constant: interp.Number(math.Pi)},
		&interp.Builtin{Name: "π", Doc: "Another name for `pi`.", Result: "Number", Constant: interp.Number(math.Pi)},
		&interp.Builtin{
			Name: "g", Doc: "Standard gravity, 9.80665 m/s2.", Result: "Acceleration",
			Constant: interp.Measure(units.Gravity, units.Acceleration),
		},
		mathFunction("abs", "The size of a quantity, without its sign.", quantityOrList, quantityOrList,
			func(_ *call, x interp.Quantity) (value, error) { return x.With(math.Abs(x.SI)), nil }),
		mathFunction("sign", "1 for a positive quantity, -1 for a negative one, and 0 for zero.", quantityOrList, numberOrList, signOf),
		mathFunction("sqrt", "The square root, of the dimension too: `sqrt(fc * 1 kgf/cm2)` is a stress.", quantityOrList, quantityOrList, squareRoot),
		pureFunction("exp", "The exponential, e to the power `x`.", nil, units.Number, math.Exp),
		pureFunction("ln", "The natural logarithm.", interp.Positive, units.Number, math.Log),
		pureFunction("log10", "The logarithm to base 10.", interp.Positive, units.Number, math.Log10),
		circularFunction("sin", "The sine", func(sine, _ float64) float64 { return sine }),
		circularFunction("cos", "The cosine", func(_, cosine float64) float64 { return cosine }),
		circularFunction("tan", "The tangent", func(sine, cosine float64) float64 { return sine / cosine }),
		pureFunction("asin", "The angle, from -90 to 90 deg, whose sine is `x`.", sineRange, units.Angle,
			func(x float64) float64 { return math.Asin(max(-1, min(1, x))) }),
		pureFunction("acos", "The angle, from 0 to 180 deg, whose cosine is `x`.", sineRange, units.Angle,
			func(x float64) float64 { return math.Acos(max(-1, min(1, x))) }),
		pureFunction("atan", "The angle, between -90 and 90 deg, whose tangent is `x`.", nil, units.Angle, math.Atan),
		mathOfTwo("atan2", "The angle, from -180 to 180 deg, from the X axis to the point (x, y).", angleOrList,
			parameter{Name: "y", Doc: "The rise."}, parameter{Name: "x", Doc: "The run, of the same dimension."}, angleToPoint),
		mathOfTwo("hypot", "The square root of the sum of two squares.", quantityOrList,
			parameter{Name: "x", Doc: "One side."}, parameter{Name: "y", Doc: "The other, of the same dimension."},
			func(c *call, x, y, model interp.Quantity) (value, error) {
				return finiteResult(c, model.With(math.Hypot(x.SI, y.SI)))
			}),
		mathOfTwo("mod", "The remainder of a division, with the sign of the divisor. It allows for round-off: `mod(30 cm, 10 cm)` is 0.", quantityOrList,
			parameter{Name: "x", Doc: "What is divided."}, parameter{Name: "divisor", Doc: "Of the same dimension, and not zero."}, remainderOf),
		roundingFunction("floor", "Rounds down", math.Floor),
		roundingFunction("ceil", "Rounds up", math.Ceil),
		roundingFunction("round", "Rounds to the nearest, and halves away from zero", func(steps float64) float64 {
			return math.Copysign(math.Floor(wholeIfClose(math.Abs(steps)+0.5)), steps)
		}),
		extremeFunction("min", "smallest", smallerOf),
		extremeFunction("max", "largest", largerOf),
		&interp.Builtin{
			Name: "clamp", Doc: "A quantity, held between two bounds.", Result: quantityOrList, Run: clampBetween,
			Parameters: parameters{
				{Name: "x", Type: quantityOrList, Doc: "The quantity, or a list to take item by item."},
				{Name: "low", Type: quantityOrList, Doc: "The least that the result may be."},
				{Name: "high", Type: quantityOrList, Doc: "The most that it may be, not below `low`."},
			},
		},
	)
}

func mathFunction(name, doc, takes, result string, apply func(*call, interp.Quantity) (value, error)) *interp.Builtin {
	return &interp.Builtin{
		Name: name, Doc: doc, Result: result, Run: eachQuantity(apply),
		Parameters: parameters{{Name: "x", Type: takes, Doc: "A value, or a list to take item by item."}},
	}
}

func mathOfTwo(name, doc, result string, first, second parameter, apply pairFunction) *interp.Builtin {
	first.Type, second.Type = quantityOrList, quantityOrList
	return &interp.Builtin{
		Name: name, Doc: doc, Result: result, Parameters: parameters{first, second},
		Run: func(c *call) (value, error) { return eachPair(c, c.Value(first.Name), c.Value(second.Name), 0, apply) },
	}
}

func signOf(_ *call, x interp.Quantity) (value, error) {
	if x.SI == 0 {
		return interp.Number(0), nil
	}
	return interp.Number(math.Copysign(1, x.SI)), nil
}

func squareRoot(c *call, x interp.Quantity) (value, error) {
	switch {
	case x.SI < 0:
		return nil, c.Errorf("x", "a negative number (%s) has no square root", c.Format(x))
	case isBareZero(x):
		return interp.Zero, nil
	}
	return interp.Measure(math.Sqrt(x.SI), x.Dimension.Pow(0.5)), nil
}

var sineRange = &interp.Range{Min: -1 - 1e-9, Max: 1, Words: "from -1 to 1"}

// pureFunction describes a function of a pure number.
func pureFunction(name, doc string, domain *interp.Range, result units.Dimension, f func(float64) float64) *interp.Builtin {
	resultType := numberOrList
	if result == units.Angle {
		resultType = angleOrList
	}
	b := mathFunction(name, doc, numberOrList, resultType, func(c *call, x interp.Quantity) (value, error) {
		if !x.Fits(units.Number) {
			return c.Expect("x", "each item of `x`", "Number", x)
		}
		return finiteResult(c, interp.Measure(f(x.SI), result))
	})
	b.Parameters[0].Range = domain
	return b
}

// circularFunction is exact at right angles, so that cos(90 deg) is 0 and tan(90 deg) an error.
func circularFunction(name, doc string, f func(sine, cosine float64) float64) *interp.Builtin {
	const takes = "Angle | Number | List"
	return mathFunction(name, doc+" of an angle, or of a pure number of radians.", takes, numberOrList, func(c *call, x interp.Quantity) (value, error) {
		if !x.Fits(units.Angle) && !x.Fits(units.Number) {
			return c.Expect("x", "each item of `x`", "Angle | Number", x)
		}
		sine, cosine := math.Sincos(x.SI)
		if noise := min(1e-15*math.Abs(x.SI), 1e-9); min(math.Abs(sine), math.Abs(cosine)) <= noise {
			sine, cosine = math.Round(sine), math.Round(cosine)
		}
		y := f(sine, cosine)
		if math.IsInf(y, 0) {
			return nil, c.Errorf("x", "a right angle has no tangent")
		}
		return interp.Number(y), nil
	})
}

func angleToPoint(c *call, y, x, _ interp.Quantity) (value, error) {
	if x.SI == 0 && y.SI == 0 {
		return nil, c.Errorf("", "the point (0, 0) has no direction")
	}
	rise := y.SI
	if rise == 0 {
		rise = 0 // -0 would turn 180 deg into -180 deg
	}
	return interp.Measure(math.Atan2(rise, x.SI), units.Angle), nil
}

// wholeIfClose takes the round-off out of a count of steps.
func wholeIfClose(steps float64) float64 {
	if nearest := math.Round(steps); math.Abs(steps-nearest) <= min(1e-9*math.Abs(steps)+1e-12, 1e-6) {
		return nearest
	}
	return steps
}

func remainderOf(c *call, x, divisor, model interp.Quantity) (value, error) {
	if divisor.SI == 0 {
		return nil, c.Errorf("divisor", "division by zero")
	}
	times := wholeIfClose(x.SI / divisor.SI)
	if times == math.Floor(times) {
		return model.With(0), nil
	}
	return finiteResult(c, model.With(x.SI-divisor.SI*math.Floor(times)))
}

func roundingFunction(name, doc string, toWhole func(float64) float64) *interp.Builtin {
	toStep := func(c *call, x, step, model interp.Quantity) (value, error) {
		return finiteResult(c, model.With(toWhole(wholeIfClose(x.SI/step.SI))*step.SI))
	}
	toUnit := eachQuantity(func(c *call, x interp.Quantity) (value, error) {
		if !x.Fits(units.Number) {
			return nil, c.Errorf("x", "rounding %s needs a step", c.Describe(x)).WithHelp("name it, as in `%s(b, 5 cm)`", name)
		}
		return interp.Number(toWhole(wholeIfClose(x.SI))), nil
	})
	return &interp.Builtin{
		Name: name, Result: quantityOrList,
		Doc: doc + ", to a whole number or to a multiple of `step`. It allows for round-off: `" + name + "(30 cm, 5 cm)` is 30 cm.",
		Parameters: parameters{
			{Name: "x", Type: quantityOrList, Doc: "A value, or a list to take item by item."},
			{Name: "step", Type: "Quantity", Default: "none", Positional: true, Range: interp.Positive, Doc: "Required unless `x` is a pure number."},
		},
		Run: func(c *call) (value, error) {
			if c.Has("step") {
				return eachPair(c, c.Value("x"), c.Value("step"), 0, toStep)
			}
			return toUnit(c)
		},
	}
}

func smallerOf(_ *call, a, b, model interp.Quantity) (value, error) {
	if b.SI < a.SI {
		a = b
	}
	return settled(a, model), nil
}

func largerOf(_ *call, a, b, model interp.Quantity) (value, error) {
	if b.SI > a.SI {
		a = b
	}
	return settled(a, model), nil
}

func extremeFunction(name, which string, pick pairFunction) *interp.Builtin {
	return &interp.Builtin{
		Name: name, Result: quantityOrList,
		Doc: "The " + which + " item of one list, or the " + which + " of several arguments. " +
			"Lists among several arguments go item by item: `" + name + "(drifts, 1 %)` is a list.",
		Parameters: parameters{{Name: "values", Type: "List", Variadic: true, Doc: "Quantities of one dimension, or lists of them."}},
		Run: func(c *call) (value, error) {
			items := c.Items("values")
			if list, ok := items[0].(*interp.List); ok && len(items) == 1 {
				items = list.Items
			}
			if len(items) == 0 {
				return nil, c.Errorf("values", "an empty list has no %s item", which)
			}
			best, err := items[0], c.Spend(len(items))
			for i := min(1, len(items)-1); err == nil && i < len(items); i++ {
				best, err = eachPair(c, best, items[i], 0, pick)
			}
			return best, err
		},
	}
}

func clampBetween(c *call) (value, error) {
	high, err := eachPair(c, c.Value("low"), c.Value("high"), 0, func(c *call, low, high, model interp.Quantity) (value, error) {
		if low.SI > high.SI && !interp.Equal(low.SI, high.SI) {
			return nil, c.Errorf("low", "`low` (%s) is above `high` (%s)", c.Format(low), c.Format(high))
		}
		return settled(high, model), nil
	})
	if err != nil {
		return nil, err
	}
	raised, err := eachPair(c, c.Value("x"), c.Value("low"), 0, largerOf)
	if err != nil {
		return nil, err
	}
	return eachPair(c, raised, high, 0, smallerOf)
}
