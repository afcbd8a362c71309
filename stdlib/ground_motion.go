package stdlib

import (
	"fmt"
	"math"
	"path"
	"strings"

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
		Doc: "A ground motion from a PEER AT2 file, a text file of accelerations or of times and accelerations, or a list.",
		Parameters: parameters{
			{Name: "source", Type: "String | [Acceleration]", Doc: "A file name, or accelerations of which the first is at t = 0."},
			{Name: "dt", Type: "Time", Default: "none", Positional: true, Range: motionSteps, Doc: "The time between samples, where no file states it."},
			{Name: "unit", Type: "Acceleration", Default: "none", Range: interp.Positive, Doc: "What 1 stands for in a file that does not say, as in `1 g`."},
			{Name: "scale", Type: "Number", Default: "1", Doc: "A factor on every acceleration."},
		},
	})
}

var motionSteps = &interp.Range{Min: datafile.MinStep, Max: datafile.MaxStep, Words: "from 0.000001 s to 10 s"}

func groundMotion(c *call) (value, error) {
	read := motionFromList
	if _, isFile := c.Value("source").(interp.String); isFile {
		read = motionFromFile
	}
	motion, err := read(c)
	if err != nil {
		return nil, err
	}
	return scaledMotion(c, motion, c.Float("scale"))
}

func motionFromList(c *call) (*datafile.Motion, error) {
	switch {
	case !c.Has("dt"):
		return nil, c.Errorf("", "a list of accelerations needs `dt`, the time between them").WithHelp("add it, as in `dt: 0.01 s`")
	case c.Has("unit"):
		return nil, c.Errorf("unit", "`unit` is for files: these accelerations have their own")
	case len(c.Items("source")) < 2:
		return nil, c.Errorf("source", "a ground motion needs at least two accelerations")
	}
	return &datafile.Motion{Step: c.Float("dt"), Accelerations: c.Floats("source")}, nil
}

// No recorded earthquake has gone above the first peak, and one below the second is barely felt.
const (
	largestLikelyPeak  = 5 * units.Gravity
	smallestLikelyPeak = 0.001 * units.Gravity
)

func motionFromFile(c *call) (*datafile.Motion, error) {
	file := dataFile{c, "source"}
	data, err := file.read()
	if err != nil {
		return nil, err
	}
	switch extension := strings.ToUpper(path.Ext(c.String("source"))); {
	case datafile.IsWorkbook(data):
		return nil, c.Errorf("source", "%s is not a text file", file.name()).
			WithHelp("read a workbook with `read_table`, and pass one column to `ground_motion` with `dt`")
	case extension == ".VT2" || extension == ".DT2":
		return nil, c.Errorf("source", "%s is a record of velocity or displacement, and a ground motion needs accelerations", file.name()).
			WithHelp("use the file that ends in .AT2")
	}
	motion, warnings, err := datafile.ReadMotion(interp.DecodeText(data), c.Float("dt"), c.Float("unit"))
	if err != nil {
		return nil, file.refusal(err)
	}
	file.warn(warnings)
	if peak := motion.Peak(); peak > largestLikelyPeak || peak < smallestLikelyPeak {
		shown := c.Format(acceleration(peak))
		c.Warn(c.Place("source"), label(
			fmt.Sprintf("%s peaks at %s, which is unlikely for an earthquake: check its unit", file.name(), shown),
			fmt.Sprintf("%s llega a %s, lo que es improbable en un sismo: revise su unidad", file.name(), shown)))
	}
	return motion, nil
}

func scaledMotion(c *call, motion *datafile.Motion, factor float64) (value, error) {
	if err := c.Spend(len(motion.Accelerations)); err != nil {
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
	for i := range items {
		items[i] = sample(m, i)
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
