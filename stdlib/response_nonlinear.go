package stdlib

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/datafile"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/nonlinear"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// A history takes at least this many steps in the longest elastic period, and none longer than longestTimeStep.
const stepsInPeriod, longestTimeStep = 40, 0.02

func init() {
	responseClass.Fields = append(responseClass.Fields, bulky(field("hinges",
		"After `nonlinear_history`, a row for each hinge that yielded, at its worst, as in a pushover's state; none in any other response.", historyHinges)))
	period := &interp.Range{Min: 0.001, Max: 100, Words: "from 0.001 s to 100 s"}
	define(nonlinearTopic, &interp.Builtin{
		Name: "nonlinear_history", Result: "Response | [Response]", Run: nonlinearHistory, Uses: hingeModule,
		Doc: "The absolute peaks, gravity included, of a yielding model under a ground motion, by average acceleration. A collapse is an error.",
		Parameters: slices.Concat(parameters{ofModel}, nonlinearNeeds, parameters{
			{Name: "x", Type: "GroundMotion", Default: "none", Doc: "The motion along X."},
			{Name: "y", Type: "GroundMotion", Default: "none", Doc: "The motion along Y, at the same time."},
			{Name: "records", Type: "[Record] | ScaledRecords", Default: "none", Doc: "In place of those, a suite of {x, y}, either of which may be left out. They run in parallel, and give a response each."},
			{Name: "damping", Type: "Number", Default: "2.5 %", Range: withDamping.Range, Doc: "Rayleigh damping, on the mass and the committed tangent stiffness."},
			{Name: "damping_periods", Type: "[Time]", Default: "none", Range: period, Doc: "The two periods at which it is exact; left out, 1.5 and 0.2 times the longest elastic period."},
			{Name: "dt", Type: "Time", Default: "none", Range: &interp.Range{Min: 1e-5, Max: 1, Words: "from 0.00001 s to 1 s"},
				Doc: "The longest step, into which the record's is divided; left out, a fortieth of the longest elastic period, and 0.02 s at most."},
		}, nonlinearOptions),
	})
}

// suiteOf returns the components of each record that a history is asked for.
func suiteOf(c *call) (suite [][2]*datafile.Motion, err error) {
	records := []value{interp.NewRecord(componentKeys, c.Value("x"), c.Value("y"))}
	if scaled, ok := c.Value("records").(*interp.Object); ok {
		records = itemsIn(dataOf[*scaledSuite](scaled).scaled())
	} else if c.Has("records") {
		records = c.Items("records")
	}
	if c.Has("records") == (c.Has("x") || c.Has("y")) || len(records) == 0 {
		return nil, c.Errorf("", "`nonlinear_history` needs a ground motion as `x`, as `y` or as both, or else a suite of `records`")
	}
	for i, item := range records {
		var pair [2]*datafile.Motion
		record := item.(*interp.Record)
		for _, key := range record.Keys() {
			k, err := c.Choose("records", "a field of a record", key, componentKeys)
			if err != nil {
				return nil, err
			}
			motion, err := c.Expect("records", "`"+key+"`", "GroundMotion?", record.Get(key))
			if err != nil {
				return nil, err
			} else if motion != (interp.None{}) {
				pair[k] = dataOf[*datafile.Motion](motion)
			}
		}
		if suite = append(suite, pair); pair[0] == nil && pair[1] == nil {
			return nil, c.Errorf("records", "record %d has neither `x` nor `y`", i+1)
		}
	}
	return suite, nil
}

func nonlinearHistory(c *call) (value, error) {
	suite, err := suiteOf(c)
	if err != nil {
		return nil, err
	} else if c.Has("damping_periods") && len(c.Items("damping_periods")) != 2 {
		return nil, c.Errorf("damping_periods", "`damping_periods` is two periods")
	}
	y, err := yieldingFrameOf(c)
	if err != nil {
		return nil, err
	} else if err := c.Spend(stepsToYield * len(y.Members) * len(suite)); err != nil {
		return nil, err
	}
	longest := y.modes.List[0].Period()
	usual := nonlinear.Shaking{Damping: c.Float("damping"), Periods: [2]float64{1.5 * longest, 0.2 * longest}, LongestStep: min(longest/stepsInPeriod, longestTimeStep)}
	if c.Has("damping_periods") {
		usual.Periods = [2]float64(c.Floats("damping_periods"))
	}
	if c.Has("dt") {
		usual.LongestStep = c.Float("dt")
	}
	responses := make([]value, len(suite))
	err = c.Parallel(len(suite), func(c *call, i int) error {
		shaking, task := usual, label("record "+strconv.Itoa(i+1), "registro "+strconv.Itoa(i+1))
		shaking.Motions, shaking.Progress = suite[i], func(done float64) { c.Progress(task, done) }
		defer c.Progress(task, 1)
		history, err := y.Shake(c.Context(), shaking)
		if fault := new(*model.Fault); errors.As(err, fault) && c.Has("records") {
			(*fault).Message = fmt.Sprintf("record %d: %s", i+1, (*fault).Message)
		}
		if err == nil {
			y.warnOfFailures(c, history.States)
			responses[i] = responseValue(history)
		}
		return explained(c, "", err)
	})
	if err != nil || !c.Has("records") {
		return responses[0], err
	}
	return interp.NewList(responses...), nil
}

func historyHinges(v *view) value {
	if h, ok := v.Response.(*nonlinear.History); ok {
		return hingeTable(h.Frame, h.States)
	}
	return interp.None{}
}

func (v *view) hasFiberPiers() bool {
	return len(v.Members) > 0 && v.Members[len(v.Members)-1].Role == model.PierRole
}

func (v *view) fiberPierForces(member int, top bool) []value {
	at := linear.Station{Past: true}
	if top {
		at = linear.Station{X: v.Members[member].Length}
	}
	return v.six([6]response.Bounds(response.Read(v.Response, 6, response.Forces(member, []linear.Station{at}))), force, moment)
}
