package stdlib_test

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib"
)

func TestNonlinearAnalyses(t *testing.T) { runCheckedScripts(t, "testdata/nonlinear") }

const yieldingPreamble = `material C = concrete(fc: 28 MPa)
section Plain = rect(b: 40 cm, h: 40 cm, material: C)
section S = reinforce(Plain, rebar: rebar(fy: 420 MPa), cover: 4 cm, hoops: "d10@10cm", top: "3d20", bottom: "3d20")
frame F(column = S, beam = S, more = []) {
  [grid(x: [5 m, 5 m], y: [5 m, 5 m]), stories([3 m, 3 m]), columns(column), beams(beam), floors(5 kPa), more]
}
let D = {dead: 1}
let jolt = ground_motion(repeat(3 g, 200), 0.01 s)
`

func TestMistakesInNonlinearAnalyses(t *testing.T) {
	const push = `"x", "hinges", D, D, to: 1 cm, cracked: {beams: 0.3}`
	for expression, says := range map[string]string{
		`concrete(fc: 28 MPa, eps_c: 0.001)`:                                                "stiffer at its peak",
		`concrete(fc: 28 MPa, eps_u: 0.002)`:                                                "well past",
		`moment_curvature(Plain)`:                                                           "cannot be cut",
		`moment_curvature(S, P: -90000 kN)`:                                                 "cannot carry",
		`moment_curvature(S).moment(100 / 1 m)`:                                             "curve ends",
		`hinged(S, 1 kN*m, b: 0.02)`:                                                        "needs an `a`",
		`hinged(S, 1 kN*m, io: 0.02, cp: 0.01)`:                                             "must grow",
		`pushover(F(Plain, Plain), ` + push + `)`:                                           "no member of this model can yield",
		`pushover(F(beam: hinged(S, 200 kN*m)), ` + push + `)`:                              "have no limits",
		`pushover(F(), "x", "hinges", D, D, to: 1 cm)`:                                      "42 concrete members, such as \"A1/1\", are uncracked",
		`pushover(F(beam: Plain), ` + push + `)`:                                            "24 members stay elastic",
		`pushover(F(), ` + push + `).shear(2 cm)`:                                           "ended at",
		`pushover(F(), ` + push + `, pattern: [1])`:                                         "1 forces",
		`pushover(F(), ` + push + `, pattern: [0, 0])`:                                      "no push",
		`pushover(F(), ` + push + `, hinges: fn(h) = {a: 0.01})`:                            "has no `b`",
		`pushover(F(), ` + push + `, strain_limits: {steel: [1]})`:                          "three growing strains",
		`pushover(F(), "x", "fiber", D, D, to: 5 m)`:                                        "quarter of the height",
		`pushover(F(), "x", "fiber", {dead: 40}, D)`:                                        "cannot carry its gravity",
		`pushover(F(more: walls("A1", "B1", 20 cm, C)), ` + push + `)`:                      "`piers` must give",
		`pushover(F(more: braces(Plain, "A1", "B1")), ` + push + `)`:                        "never buckle",
		`nonlinear_history(F(), "hinges", D, D)`:                                            "needs a ground motion",
		`nonlinear_history(F(), "hinges", D, D, records: [{z: jolt}])`:                      "the choices are",
		`nonlinear_history(F(), "hinges", D, D, records: [{x: jolt}], cracked: {beams: 1})`: "record 1: the building collapses",
		`nonlinear_history(F(), "fiber", D, D, x: jolt, damping_periods: [1 s])`:            "two periods",
	} {
		result := runModelText(yieldingPreamble+"show "+expression, nil)
		if len(result.Diagnostics) == 0 || !strings.Contains(result.Diagnostics[0].Message, says) {
			t.Errorf("%s: want %q, got %v", expression, says, result.Diagnostics)
		} else if line, _ := result.Diagnostics[0].Span.Source.Position(result.Diagnostics[0].Span.Start); line != 9 {
			t.Errorf("%s: reported on line %d", expression, line)
		}
	}
}

func TestPushoverDoesNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var outputs [2]string
	for i, threads := range []int{1, 4} {
		runtime.GOMAXPROCS(threads)
		result := runModelText(yieldingPreamble+`export curve = pushover(F(), "x", "fiber", D, D, to: 8 cm, across: 30 %).curve`, nil)
		text, err := result.MarshalJSON()
		if outputs[i] = string(text); err != nil || result.HasErrors() {
			t.Fatal(err, result.Diagnostics)
		}
	}
	if outputs[0] != outputs[1] {
		t.Error("the curves differ")
	}
}

func TestLongAnalysesReportProgressAndStopWhenCanceled(t *testing.T) {
	for _, analysis := range []string{`pushover(F(), "x", "fiber", D, D)`, `nonlinear_history(F(), "fiber", D, D, x: jolt / 30)`} {
		ctx, cancel := context.WithCancel(t.Context())
		var reports []float64
		_, err := interp.Run(ctx, "model.portico", interp.Options{
			Library: stdlib.Library(), ReadFile: func(string) ([]byte, error) { return []byte(yieldingPreamble + "show " + analysis), nil },
			Progress: func(_ document.Label, done float64) {
				if reports = append(reports, done); len(reports) == 3 {
					cancel()
				}
			},
		})
		if cancel(); !errors.Is(err, context.Canceled) || len(reports) != 4 || reports[3] != 1 {
			t.Errorf("%s: %v after %v", analysis, err, reports)
		}
	}
}

func TestCachedPushoversFollowEveryEdit(t *testing.T) {
	script := yieldingPreamble + `export curve = pushover(F(), "x", "hinges", D, D, to: 12 cm, p_delta: true).curve`
	cache := &interp.Cache{}
	run := func(script string, cache *interp.Cache) string {
		text, _ := runModelText(script, cache).MarshalJSON()
		return string(text)
	}
	first := run(script, cache)
	_, before := cache.Counts()
	again := run(script, cache)
	if _, after := cache.Counts(); again != first || after != before {
		t.Errorf("the same script computes %d results again", after-before)
	}
	for _, edit := range [][2]string{
		{"420 MPa", "500 MPa"}, {"@10cm", "@25cm"}, {"3d20", "3d16"}, {"5 kPa", "6 kPa"}, {"true", "false"}, {"12 cm", "11 cm"}, {`"x"`, `"y"`},
	} {
		edited := strings.Replace(script, edit[0], edit[1], 1)
		if fresh := run(edited, nil); fresh == first || run(edited, cache) != fresh {
			t.Errorf("the edit to %s is missed", edit[1])
		}
		run(script, cache)
	}
}
