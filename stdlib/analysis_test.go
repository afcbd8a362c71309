package stdlib_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib"
)

func TestAnalysesAgainstClosedForms(t *testing.T) { runCheckedScripts(t, "testdata/analysis") }

// runCheckedScripts runs the scripts of a folder, each of which checks its own results.
func runCheckedScripts(t *testing.T, folder string) {
	scripts, _ := filepath.Glob(folder + "/[^_]*.portico")
	for _, script := range scripts {
		t.Run(filepath.Base(script), func(t *testing.T) {
			t.Parallel()
			result, err := interp.Run(t.Context(), script, interp.Options{Library: stdlib.Library()})
			if err != nil || result.HasErrors() || len(result.Checks) == 0 {
				t.Fatalf("%v %v, with %d checks", err, result.Diagnostics, len(result.Checks))
			}
			for _, check := range result.Checks {
				if check.Status != document.Passed {
					line, _ := check.Span.Source.Position(check.Span.Start)
					t.Errorf("line %d: %s", line, check.Label.English)
				}
			}
		})
	}
}

func runModelText(script string, cache *interp.Cache) *interp.Result {
	result, _ := interp.Run(context.Background(), "model.portico", interp.Options{
		Library: stdlib.Library(), Cache: cache, ReadFile: func(string) ([]byte, error) { return []byte(script), nil },
	})
	return result
}

const modelPreamble = `material C = concrete(fc: 28 MPa)
section S = rect(b: 30 cm, h: 50 cm, material: C)
let bays = [grid(x: [5 m, 5 m], y: [5 m]), stories([3 m, 3 m])]
let whole = [bays, columns(S), beams(S), floors(5 kPa)]
let post = [member(S, [0 m, 0 m, 0 m], [0 m, 0 m, 6 m], name: "post"), support([0 m, 0 m, 0 m])]
frame F {
`

// A diagnostic is expected on a line: 7 is the frame's part, 9 the statement after the frame.
func TestMistakesInModels(t *testing.T) {
	for _, c := range []struct {
		parts, then string
		line        int
		says        string
	}{
		{`[bays, columns(S, stories: 3)]`, ``, 7, "no story 3"},
		{`[bays, beams(S, at: "A1")]`, ``, 7, "selects no span"},
		{`[bays, columns(S, at: "A1;B2")]`, ``, 7, "not a place on the grid"},
		{`[stories([3 m]), columns(S)]`, ``, 7, "has none"},
		{`[whole, stories([3 m])]`, ``, 7, "already has stories"},
		{`[grid(repeat(5 m, 900), repeat(5 m, 900)), stories(repeat(3 m, 900))]`, ``, 7, "the limit is 500000"},
		{`[grid([6 km, 6 km], [5 m])]`, ``, 7, "check their units"},
		{`[bays, floors(5 kPa)]`, ``, 6, "no members"},
		{`[bays, columns(S), floors(5 kPa)]`, ``, 7, "no beam or wall under"},
		{`[whole, floors(0.5 kPa)]`, ``, 7, "implausibly light"},
		{`[whole, balconies("B", "+x", 1 m, 3 kPa)]`, ``, 7, "lies over floor"},
		{`[whole, secondary_beams(S, along: "x", offsets: [6 m])]`, ``, 7, "inside bay"},
		{`[whole, member(S, "A1/1", "B1/1")]`, ``, 7, "overlaps"},
		{`[whole, member(S, "A1/1", "A1/1")]`, ``, 7, "no length"},
		{`[whole, joint_load("live", [1 m, 1 m, 1 m], fx: 1 kN)]`, ``, 7, "no joint at [1 m, 1 m, 1 m]"},
		{`[post, member_load("live", "pots", w: 1 kN/m)]`, ``, 7, `did you mean "post"`},
		{`[post, member_load("live", "post", force: 1 kN)]`, ``, 7, "needs `at`"},
		{`[bays, columns(S), story_load("push", 1, fx: 1 kN)]`, ``, 7, "no rigid diaphragm"},
		{`[post, support([0 m, 0 m, 0 m], "pinned", springs: {uz: 1 kN/m})]`, ``, 7, "both fixed and on a spring"},
		{`[whole, walls("A1", "B1", 20 cm, C), walls("A1", "C1", 20 cm, C, offset: 2 m)]`, ``, 7, "overlaps part of wall"},
		{`[whole, walls("A1", "B1", 20 cm, C, openings: {offset: 4 m, width: 2 m, height: 2 m})]`, ``, 7, "does not fit"},
		{`[whole, beams(S, at: ["A1:A2", "B1:B2"])]`, ``, 7, "between its items"},
		{`member(S, [0 m, 0 m, 0 m], [3 m, 1 m, 2 m])`, `let r = static(F, {dead: 1})`, 7, "unstable"},
		{`[bays, columns(S, pinned: "both"), beams(S), floors(5 kPa)]`, `let r = static(F, {live: 1})`, 7, "unstable"},
		{`[whole, beams(S, pinned: "both"), support("A1:C2/0", "pinned")]`, `let r = modal(F, {dead: 1})`, 4, "unstable"},
		{`[post, member(S, [0 m, 0 m, 6 m], [3 m, 4 m, 7 m], pinned: "start")]`, `let r = static(F, {live: 1})`, 7, "can move freely"},
		{`[member(S, [0 m, 0 m, 0 m], [3 m, 4 m, 0 m]), support([[0 m, 0 m, 0 m], [3 m, 4 m, 0 m]], "pinned"), joint_load("live", [0 m, 0 m, 0 m], mx: 1 kN*m)]`,
			`let r = static(F, {live: 1})`, 7, "only pins hold"},
		{`[member(S, [0 m, 0 m, 0 m], [0 m, 0 m, 6 m], pinned: "both"), support([0 m, 0 m, 0 m]), support([0 m, 0 m, 6 m], ["ux", "uy"]), joint_load("live", [0 m, 0 m, 6 m], fz: -7800 kN)]`,
			`let r = static(F, {live: 1}, p_delta: true)`, 7, "buckles between its joints"},
		{`[post, joint_load("live", [0 m, 0 m, 6 m], fz: -1e9 kN)]`, `let r = static(F, {live: 1}, p_delta: true)`, 5, "buckles"},
		{`whole`, `let r = static(F, {dead: 1}, cracked: {beam: 0.5})`, 9, `did you mean "beams"`},
		{`whole`, `let r = static(F, {dead: 1}, cracked: {beams: 50})`, 9, "from 0.0001 to 1"},
		{`whole`, `let r = modal(F, {live: 1})`, 9, "no mass"},
		{`whole`, `let r = response_spectrum(modal(F, {dead: 1}), fn(T) = 0.4, "x")`, 9, "must be an acceleration"},
		{`whole`, `let r = response_spectrum(modal(F, {dead: 1}), fn(T) = 0.4 g, "x", damping: 5)`, 9, "from 0 to 50 %"},
		{`whole`, `let r = response_spectrum(modal(F, {dead: 1}, modes: 1), fn(T) = 0.4 g, "x")`, 9, "less than 90 %"},
		{`whole`, `let r = time_history(modal(F, {dead: 1}), x: ground_motion([0 g, 1 g, 0 g], 0.01 s))`, 9, "swing further"},
		{`whole`, `let r = static(F, {dead: 1}).reaction("A1/1")`, 9, "no support"},
		{`whole`, `let r = 2 * static(F, {dead: 1}, p_delta: true)`, 9, "do not superpose"},
		{`whole`, "frame G { post }\nlet r = static(F, {dead: 1}) + static(G, {dead: 1})", 10, "different models"},
	} {
		result := runModelText(modelPreamble+c.parts+"\n}\n"+c.then, nil)
		found := false
		for _, d := range result.Diagnostics {
			line, _ := d.Span.Source.Position(d.Span.Start)
			found = found || line == c.line && strings.Contains(d.Message+" "+d.Help, c.says)
		}
		if !found {
			t.Errorf("%s %s\nwant %q on line %d, got %v", c.parts, c.then, c.says, c.line, result.Diagnostics)
		}
	}
}

func TestWhatAnEditRecomputes(t *testing.T) {
	office, err := os.ReadFile("../examples/office.portico")
	if err != nil {
		t.Fatal(err)
	}
	cache := &interp.Cache{}
	if first := runModelText(string(office), cache); !first.OK() || first.Count(document.Passed) < 10 {
		t.Fatalf("the office must pass its checks: %v", first.Diagnostics)
	}
	for _, edit := range []struct {
		from, to string
		computed int
	}{
		{`zone: "III"`, `zone: "IV"`, 0},
		{"roof_live: 200", "roof_live: 100", 0},
		{"dead: 415", "dead: 450", 1},                   // the modes
		{"column_side = 45", "column_side = 50", 1 + 1}, // the factor too, but not its ordering
	} {
		runModelText(string(office), cache)
		_, before := cache.Counts()
		edited := strings.Replace(string(office), edit.from, edit.to, 1)
		reused, _ := runModelText(edited, cache).MarshalJSON()
		if _, after := cache.Counts(); after-before != edit.computed || edited == string(office) {
			t.Errorf("%s: computed %d results, want %d", edit.to, after-before, edit.computed)
		}
		if fresh, _ := runModelText(edited, nil).MarshalJSON(); string(fresh) != string(reused) {
			t.Errorf("%s: the cache changes the result", edit.to)
		}
	}
}
