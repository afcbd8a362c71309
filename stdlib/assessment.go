package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/curve"
)

const assessmentTopic = "Assessment"

// Objects of measuredCurveClass hold a *measuredCurve. Only standard modules see them, so the class is not declared.
var measuredCurveClass = &interp.Class{Name: "MeasuredCurve"}

type measuredCurve struct {
	*curve.Curve
	unit interp.Quantity // of its values
}

func init() {
	offer(assessmentTopic, "_assessment", "assess", "bilinear")
	method := func(name, takes, english, spanish string, read func(m *measuredCurve, x float64) value) *interp.Builtin {
		return &interp.Builtin{Name: name, Parameters: parameters{{Name: "x", Type: takes}}, Run: func(c *call) (value, error) {
			return c.Found(read(dataOf[*measuredCurve](c.Receiver()), c.Float("x")), label(english, spanish), c.Value("x")), nil
		}}
	}
	measuredCurveClass.Methods = []*interp.Builtin{
		method("at", "Length", "Read on the capacity curve.", "Leído en la curva de capacidad.", func(m *measuredCurve, x float64) value { return m.unit.With(m.At(x)) }),
		method("peak", "Length", "The most that the capacity curve reaches up to there.", "Lo máximo que alcanza la curva de capacidad hasta ahí.",
			func(m *measuredCurve, x float64) value { return m.unit.With(m.Peak(x)) }),
		method("area", "Length", "Area under the capacity curve.", "Área bajo la curva de capacidad.",
			func(m *measuredCurve, x float64) value {
				return interp.Measure(m.Area(x), m.unit.Dimension.Times(units.Length))
			}),
		method("reach", "Quantity", "Where the capacity curve first reaches it.", "Donde la curva de capacidad lo alcanza por primera vez.",
			func(m *measuredCurve, y float64) value { return length(m.Reach(y)) }),
		method("fall", "Number", "Where the capacity curve falls to a share of its peak, or ends.", "Donde la curva de capacidad cae a una fracción de su máximo, o termina.",
			func(m *measuredCurve, share float64) value { return length(m.Fall(share)) }),
	}
	measuredCurveClass.Fields = []interp.Field{
		field("x", "", func(m *measuredCurve) value { return listOf(m.X, length) }),
		field("y", "", func(m *measuredCurve) value { return listOf(m.Y, func(y float64) value { return m.unit.With(y) }) }),
		field("stiffness", "", func(m *measuredCurve) value {
			return interp.Measure(m.Stiffness(), m.unit.Dimension.Times(units.Curvature))
		}),
	}
	define(assessmentTopic, &interp.Builtin{
		Name: "_measured_curve", Result: "Any", Run: measureCurve, Doc: "A capacity curve, ready to be read and integrated.",
		Parameters: parameters{{Name: "x", Type: "[Length]", Doc: "The displacements."}, {Name: "y", Type: "[Force] | [Acceleration]", Doc: "What resists them."}},
	}, &interp.Builtin{
		Name: "_pushover_facts", Result: "Record", Doc: "Whether a pushover has P-Delta, how many members it lets be stronger than they are, and how many have hinges with no limits.",
		Parameters: parameters{{Name: "pushover", Type: "Pushover", Doc: "The pushover."}},
		Run: func(c *call) (value, error) {
			p := dataOf[*pushed](c.Value("pushover"))
			count := func(members []int) value { return whole(len(slices.Compact(slices.Sorted(slices.Values(members))))) }
			return interp.NewRecord([]string{"p_delta", "unmodeled", "brittle", "spans", "unlimited"}, interp.Bool(p.ChordEffect), count(slices.Concat(p.StayElastic, p.Braces)),
				count(p.yielding.brittle), count(p.yielding.yieldInSpan(p.Steps[len(p.Steps)-1].States)), count(p.Unlimited)), nil
		},
	}, &interp.Builtin{
		Name: "_small", Result: "Any", Doc: "Lengths, to be displayed as displacements are.",
		Parameters: parameters{{Name: "x", Type: "Length | [Length] | None", Doc: "The lengths."}},
		Run: func(c *call) (value, error) {
			return c.Each(c.Value("x"), func(v value) (value, error) {
				if q, ok := v.(interp.Quantity); ok {
					return q.As(smallLengthUnit), nil
				}
				return v, nil
			})
		},
	}, &interp.Builtin{
		Name: "_first_crossing", Result: "Quantity?", Run: firstCrossing, Doc: "The least positive value at which a condition turns true, or none.",
		Parameters: parameters{
			{Name: "reached", Type: "Function", Doc: "The condition."}, {Name: "end", Type: "Quantity", Doc: "How far to look."},
			{Name: "steps", Type: "Integer", Doc: "How many values to look at before closing in."},
		},
	})
}

func measureCurve(c *call) (value, error) {
	measured, err := curve.New(c.Floats("x"), c.Floats("y"))
	if err != nil {
		return nil, c.Errorf("", "%v", err)
	}
	unit, err := allAlike(c, "y", c.Items("y"))
	return measuredCurveClass.New(&measuredCurve{measured, unit}), err
}

func firstCrossing(c *call) (value, error) {
	end := c.Value("end").(interp.Quantity)
	x, found, err := curve.FirstCrossing(func(x float64) (bool, error) {
		reached, err := c.Invoke(c.Value("reached"), end.With(x))
		return reached == interp.Bool(true), err
	}, end.SI, c.Int("steps"))
	if err != nil || !found {
		return interp.None{}, err
	}
	return end.With(x), nil
}
