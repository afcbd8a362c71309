package stdlib

import (
	"math"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/datafile"
)

// Objects of motionClass hold a *datafile.Motion.
var motionClass = declare(&interp.Class{
	Name: "GroundMotion", Words: "a ground motion",
	Doc: "A ground acceleration at even steps from t = 0, linear between samples. It can be multiplied or divided by a number.",
})

func init() {
	motionClass.Fields = []interp.Field{
		field("dt", "The time between samples.", func(m *datafile.Motion) value { return seconds(m.Step) }),
		field("duration", "The time of the last sample.", func(m *datafile.Motion) value { return seconds(m.Duration()) }),
		field("peak", "The largest size of the acceleration.", func(m *datafile.Motion) value { return acceleration(m.Peak()) }),
		{Name: "values", Doc: "The acceleration at each sample.", Bulky: true, Get: motionValues},
		{Name: "times", Doc: "The time of each sample.", Bulky: true, Get: motionTimes},
	}
	motionClass.Show, motionClass.Operate = showMotion, operateOnMotion
	define("Data files", &interp.Builtin{
		Name: "ground_motion", Result: "GroundMotion", Run: groundMotion,
		Doc: "A ground motion from a list of accelerations.",
		Parameters: parameters{
			{Name: "source", Type: "[Acceleration]", Doc: "Accelerations, of which the first is at t = 0."},
			{Name: "dt", Type: "Time", Default: "none", Positional: true, Range: motionSteps, Doc: "The time between samples."},
			{Name: "scale", Type: "Number", Default: "1", Doc: "A factor on every acceleration."},
		},
	})
}

var motionSteps = &interp.Range{Min: 1e-6, Max: 10, Words: "from 0.000001 s to 10 s"}

func groundMotion(c *call) (value, error) {
	motion, err := motionFromList(c)
	if err != nil {
		return nil, err
	}
	return scaledMotion(c, motion, c.Float("scale"))
}

func motionFromList(c *call) (*datafile.Motion, error) {
	switch {
	case !c.Has("dt"):
		return nil, c.Errorf("", "a list of accelerations needs `dt`, the time between them").WithHelp("add it, as in `dt: 0.01 s`")
	case len(c.Items("source")) < 2:
		return nil, c.Errorf("source", "a ground motion needs at least two accelerations")
	}
	return &datafile.Motion{Step: c.Float("dt"), Accelerations: c.Floats("source")}, nil
}

func scaledMotion(c *call, motion *datafile.Motion, factor float64) (value, error) {
	// Items are spent as for a list, so that copies count against the run's memory.
	if _, err := c.NewItems(len(motion.Accelerations)); err != nil {
		return nil, err
	}
	if peak := motion.Peak() * factor; math.IsInf(peak, 0) || math.IsNaN(peak) {
		return nil, c.Errorf("", "the accelerations of this ground motion are too large to be numbers")
	}
	return motionClass.New(motion.Scaled(factor)), nil
}

func operateOnMotion(c *call, operator string, left, right value) (value, error) {
	if _, isNumber := left.(interp.Quantity); isNumber && operator == "*" {
		left, right = right, left
	}
	object, isObject := left.(*interp.Object)
	factor, isNumber := right.(interp.Quantity)
	switch {
	case !isObject || object.Class != motionClass || !isNumber || !factor.Fits(units.Number):
	case operator == "*":
		return scaledMotion(c, dataOf[*datafile.Motion](object), factor.SI)
	case operator == "/" && factor.SI == 0:
		return nil, c.Errorf("", "division by zero")
	case operator == "/":
		return scaledMotion(c, dataOf[*datafile.Motion](object), 1/factor.SI)
	}
	return nil, nil
}

func motionSamples(c *call, sample func(m *datafile.Motion, i int) value) (value, error) {
	m := dataOf[*datafile.Motion](c.Receiver())
	items, err := c.NewItems(len(m.Accelerations))
	if err != nil {
		return nil, err
	}
	items = items[:0]
	for i := range m.Accelerations {
		items = append(items, sample(m, i))
	}
	return interp.NewList(items...), nil
}

func motionValues(c *call) (value, error) {
	return motionSamples(c, func(m *datafile.Motion, i int) value { return acceleration(m.Accelerations[i]) })
}

func motionTimes(c *call) (value, error) {
	return motionSamples(c, func(m *datafile.Motion, i int) value { return seconds(m.Step * float64(i)) })
}

func showMotion(c *call) ([]value, error) {
	m := dataOf[*datafile.Motion](c.Receiver())
	times, err := motionTimes(c)
	if err != nil {
		return nil, err
	}
	values, err := motionValues(c)
	if err != nil {
		return nil, err
	}
	title := label("Ground motion", "Movimiento del suelo")
	summary := &interp.Table{
		Title: title,
		Columns: []interp.Column{
			{Key: "samples", Heading: label("Samples", "Muestras")},
			{Key: "dt", Heading: label("Step", "Paso")},
			{Key: "duration", Heading: label("Duration", "Duración")},
			{Key: "peak", Heading: label("Peak acceleration", "Aceleración máxima")},
		},
		Rows: [][]value{{whole(len(m.Accelerations)), seconds(m.Step), seconds(m.Duration()), acceleration(m.Peak())}},
	}
	plot := &interp.Plot{
		Title: label("Accelerogram", "Acelerograma"), X: label("Time", "Tiempo"), Y: label("Acceleration", "Aceleración"),
		Series: []interp.Series{{Label: title, X: times.(*interp.List).Items, Y: values.(*interp.List).Items}},
	}
	return []value{summary, plot}, nil
}
