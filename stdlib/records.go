package stdlib

import (
	"math"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/datafile"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
)

// Objects of suiteClass hold a *scaledSuite.
var suiteClass = declare(&interp.Class{Name: "ScaledRecords", Words: "a scaled suite of records", Doc: "Ground motions scaled to a code's spectrum."})

type scaledSuite struct {
	pairs   [][]*datafile.Motion // one or two components each
	factors []float64
	periods []float64
	target  []float64
	spectra [][]float64 // of each record, its components combined, before scaling
	checks  []value
}

func init() {
	suiteClass.Fields = []interp.Field{
		field("factors", "The factor on each record.", func(s *scaledSuite) value { return listOf(s.factors, number) }),
		bulky(field("records", "The scaled records, each as {x, y}; `y` is none for a single component.", (*scaledSuite).scaled)),
		bulky(field("plot", "The mean spectrum of the scaled records, and the code's.", func(s *scaledSuite) value { return s.plot() })),
		field("checks", "The code's rules on the number of records and their components.", func(s *scaledSuite) value { return interp.NewList(s.checks...) }),
	}
	suiteClass.Show = func(c *call) ([]value, error) {
		s := dataOf[*scaledSuite](c.Receiver())
		table := &interp.Table{Title: label("Scale factors", "Factores de escala"), Columns: []interp.Column{
			column("record", "record", "registro"), {Key: "factor"}, column("peak", "scaled peak", "pico escalado"),
		}}
		for i, pair := range s.pairs {
			table.Rows = append(table.Rows, []value{whole(i + 1), number(s.factors[i]), acceleration(s.factors[i] * max(pair[0].Peak(), pair[len(pair)-1].Peak()))})
		}
		return []value{table, s.plot(), interp.NewList(s.checks...)}, nil
	}
	define(seismicTopic, &interp.Builtin{
		Name: "record_spectrum", Result: "Function", Run: recordSpectrum,
		Doc:        "The elastic response spectrum of a ground motion: a function from a period, or a list of them, to the pseudo-acceleration.",
		Parameters: parameters{{Name: "motion", Type: "GroundMotion", Doc: "A record."}, withDamping},
	}, &interp.Builtin{
		Name: "scale_records", Result: "ScaledRecords", Run: scaleRecords,
		Doc: "Scales records for a time history as a code asks. Each is first fitted to the code's spectrum over the code's range of periods, " +
			"with one factor for both components, and then all are raised until their mean nowhere falls below it.",
		Parameters: parameters{
			{Name: "code", Type: "Code", Doc: "A seismic code that has rules for records."},
			{Name: "records", Type: "[Record | GroundMotion]", Doc: "Pairs of components, as {x: …, y: …}, or single ones."},
			{Name: "period", Type: "Time | [Time]", Range: &interp.Range{Min: 0.01, Max: 20, Words: "from 0.01 s to 20 s"}, Doc: "The building's fundamental period, or that of each direction."},
		},
	})
}

// workPerSample is what an oscillator's pass over a record is charged, in steps.
const workPerSample = 0.02

func recordSpectrum(c *call) (value, error) {
	motion, damping := dataOf[*datafile.Motion](c.Value("motion")), c.Float("damping")
	return &interp.Builtin{
		Name: "spectrum", Result: "Acceleration | [Acceleration]", Doc: "A record's pseudo-acceleration.",
		Parameters: parameters{{Name: "T", Type: "Time | [Time]", Range: &interp.Range{Min: 0, Max: 100, Words: "from 0 to 100 s"}, Doc: "The period."}},
		Run: func(c *call) (value, error) {
			return c.Each(c.Value("T"), func(period value) (value, error) {
				return acceleration(dynamics.PseudoAcceleration(motion, floatIn(period), damping)), c.Spend(int(workPerSample * float64(len(motion.Accelerations))))
			})
		},
	}, nil
}

func componentsOf(c *call, item value) (pair []*datafile.Motion, err error) {
	record, isPair := item.(*interp.Record)
	if !isPair {
		return []*datafile.Motion{dataOf[*datafile.Motion](item)}, nil
	}
	if len(record.Keys()) != 2 || record.Get("x") == nil || record.Get("y") == nil {
		return nil, c.Errorf("records", "a pair of records is {x: …, y: …}")
	}
	for _, key := range []string{"x", "y"} {
		motion, err := c.Expect("records", "`"+key+"`", "GroundMotion", record.Get(key))
		if err != nil {
			return nil, err
		}
		pair = append(pair, dataOf[*datafile.Motion](motion))
	}
	return pair, nil
}

const (
	scalingPeriods = 100
	largeScale     = 4 // beyond this a record no longer stands for the earthquake that it is scaled to
)

var componentRules = []string{"srss", "mean", "larger"}

func scaleRecords(c *call) (value, error) {
	code, err := codeOf(c, "code", c.Value("code"), "seismic")
	if err != nil {
		return nil, err
	} else if !code.has("records") {
		return nil, c.Errorf("code", "%s has no rules for time histories", c.Format(c.Value("code")))
	} else if len(c.Items("records")) == 0 || len(c.Items("period")) == 0 {
		return nil, c.Errorf("", "`records` and `period` cannot be empty")
	}
	rules, s := code.inner("`records` of the code", code.get("records", "Record")), &scaledSuite{}
	for _, item := range c.Items("records") {
		pair, err := componentsOf(c, item)
		if err != nil {
			return nil, err
		}
		s.pairs = append(s.pairs, pair)
	}
	shortest, longest := slices.Min(c.Floats("period")), slices.Max(c.Floats("period"))
	from, to := rules.float("from", "Number")*shortest, rules.float("to", "Number")*longest
	for i := range scalingPeriods {
		s.periods = append(s.periods, from*math.Pow(to/from, float64(i)/(scalingPeriods-1)))
		s.target = append(s.target, floatIn(rules.invoke("target", "Acceleration", seconds(s.periods[i]))))
	}
	rule, err := c.Choose("code", "`components`", rules.text("components"), componentRules)
	if code.fail(err); *code.err != nil {
		return nil, *code.err
	}
	if err := s.findSpectra(c, componentRules[rule]); err != nil {
		return nil, err
	}
	s.fit()
	if rules.has("each") {
		each := rules.inner("`each` of the code's `records`", rules.get("each", "Record"))
		s.raiseEach(each.float("from", "Number")*shortest, each.float("to", "Number")*longest, each.float("share", "Number"))
	}
	if worst := slices.Max(s.factors); worst > largeScale {
		warnf(c, "record %d is scaled by %.1f; so weak a record may not stand for the design earthquake",
			"el registro %d se escala por %.1f; un registro tan débil puede no representar el sismo de diseño", slices.Index(s.factors, worst)+1, worst)
	}
	s.addChecks(rules)
	return suiteClass.New(s), *code.err
}

func (s *scaledSuite) findSpectra(c *call, rule string) error {
	s.spectra = make([][]float64, len(s.pairs))
	return c.Parallel(len(s.pairs), func(c *call, i int) error {
		for _, period := range s.periods {
			var sizes [2]float64
			for k, motion := range s.pairs[i] {
				sizes[k] = dynamics.PseudoAcceleration(motion, period, cqcDamping)
			}
			combined := map[string]float64{
				"srss": math.Hypot(sizes[0], sizes[1]), "mean": (sizes[0] + sizes[1]) / float64(len(s.pairs[i])), "larger": max(sizes[0], sizes[1]),
			}[rule]
			if s.spectra[i] = append(s.spectra[i], combined); combined == 0 {
				return c.Errorf("records", "record %d has no motion to scale", i+1)
			} else if err := c.Context().Err(); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s *scaledSuite) mean(k int) (mean float64) {
	for i, spectrum := range s.spectra {
		mean += s.factors[i] * spectrum[k] / float64(len(s.spectra))
	}
	return mean
}

func (s *scaledSuite) fit() {
	for _, spectrum := range s.spectra {
		misfit := 0.0
		for k, sa := range spectrum {
			misfit += math.Log(s.target[k]/sa) / float64(len(spectrum))
		}
		s.factors = append(s.factors, math.Exp(misfit))
	}
	common := 0.0
	for k, target := range s.target {
		common = max(common, target/s.mean(k))
	}
	for i := range s.factors {
		s.factors[i] *= common
	}
}

func (s *scaledSuite) raiseEach(from, to, share float64) {
	for i, spectrum := range s.spectra {
		for k, period := range s.periods {
			if period >= from && period <= to {
				s.factors[i] = max(s.factors[i], share*s.target[k]/spectrum[k])
			}
		}
	}
}

func (s *scaledSuite) addChecks(rules provisions) {
	clause, needed := rules.text("clause"), rules.float("count", "Integer")
	status := map[bool]document.Status{true: document.Passed, false: document.Failed}
	pairs := !slices.ContainsFunc(s.pairs, func(pair []*datafile.Motion) bool { return len(pair) < 2 })
	s.checks = []value{
		&interp.Check{
			Label: label("number of records", "número de registros"), Clause: clause, Status: status[float64(len(s.pairs)) >= needed],
			Operator: ">=", Left: interp.Number(float64(len(s.pairs))), Right: interp.Number(needed),
		},
		&interp.Check{Label: label("two horizontal components in each record", "dos componentes horizontales en cada registro"), Clause: clause, Status: status[pairs]},
	}
}

var componentKeys = []string{"x", "y"}

func (s *scaledSuite) scaled() value {
	records := make([]value, len(s.pairs))
	for i, pair := range s.pairs {
		components := []value{interp.None{}, interp.None{}}
		for k, motion := range pair {
			scaled := &datafile.Motion{Step: motion.Step, Accelerations: slices.Clone(motion.Accelerations)}
			for j := range scaled.Accelerations {
				scaled.Accelerations[j] *= s.factors[i]
			}
			components[k] = &interp.Object{Class: motionClass, Name: strconv.Itoa(i+1) + componentKeys[k], Data: scaled}
		}
		records[i] = interp.NewRecord(componentKeys, components...)
	}
	return interp.NewList(records...)
}

func (s *scaledSuite) plot() *interp.Plot {
	periods, means := listOf(s.periods, seconds).Items, make([]value, len(s.periods))
	for k := range means {
		means[k] = acceleration(s.mean(k))
	}
	return &interp.Plot{
		Title: label("Spectrum of the scaled records", "Espectro de los registros escalados"), X: label("period", "período"), Y: label("acceleration", "aceleración"),
		Series: []interp.Series{
			{Label: label("mean", "media"), X: periods, Y: means},
			{Label: label("code", "norma"), X: periods, Y: listOf(s.target, acceleration).Items, Style: document.Limit},
		},
	}
}
