package compare

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

func run(t *testing.T, script string) *interp.Result {
	t.Helper()
	read := func(string) ([]byte, error) { return []byte(script), nil }
	r, err := interp.Run(t.Context(), "a", interp.Options{Library: stdlib.Library(), ReadFile: read})
	if err != nil || r.HasErrors() {
		t.Fatal(err, r.Diagnostics)
	}
	return r
}

func TestResults(t *testing.T) {
	for _, test := range []struct{ name, before, after, want string }{
		{"round-off", "export a = [1 kN, 1e-13 kN]\nexport b = 1e-14", "export a = [1.0000000001 kN, -3e-13 kN]\nexport b = 0", ""},
		{"display units", "export a = 1 m", "units us\nexport a = 100 cm", ""},
		{"dimension", "export a = 1 m", "export a = 1 s", "changed export a"},
		{"none", "export a = none\nexport b = 1", "export b = none\nexport c = none", "changed export b; added export c; removed export a"},
		{"hidden digits", "export a = {b: 1.00001}", "export a = {b: 1.00009}", "changed export a"},
		{"nested lists", "export a = [[1, 2], [3, 4]]", "export a = [[1, 2], [5, 4]]", "changed export a[2][1]"},
		{"order of checks", "check 1 < 2, \"a\"\ncheck 3 < 2, \"b\"", "check 3 < 2, \"b\"\ncheck 1 < 2, \"a\"", ""},
		{"one label twice", `for x in [1, 1] { check x < 2, "a" }`, `for x in [1, 3] { check x < 2, "a" }`, "changed check a (2)"},
		{"flips, then the largest move", `check [1, 1, 8.9] < 9, "a"`, `check [2, 5, 9.1] < 9, "a"`, "changed check a [3]; changed check a [2]; changed check a [1]"},
		{"rows by their keys", `show table({story: [2, 1], v: [1 m, 2 m]}, title: "T")`, `show table({story: [3, 2, 1], v: [5 m, 1 m, 4 m]}, title: "T")`,
			"added table T, story 3; changed table T, story 1, v"},
		{"two keys", `show [{d: "X", story: 1, v: 1 m}, {d: "X", story: 2, v: 1 m}], "T"`, `show [{d: "X", story: 2, v: 3 m}], "T"`,
			"changed table T, X, story 2, v; removed table T, X, story 1"},
		{"rows by position", `show [{u: 1 m, v: 1 m}], "T"`, `show [{v: 2 m, w: 1 m}], "T"`,
			"added table T, column w; removed table T, column u; changed table T, row 1, v"},
		{"a field beside a huge one", `show {E: 2e11 Pa, I: 1e-4 m4}, "T"`, `show {E: 2e11 Pa, I: 2e-4 m4}, "T"`, "changed table T, I, value"},
		{"a table goes", `show [{u: 1}], "T"`, "", "removed table T"},
		{"plots", `show plot([1, 2], [1, -3], title: "P")`, `show plot([1, 2], [1, -4], title: "P")`, "changed value P, peak"},
		{"overrides", "let R = 8\nlet r = default(none, R)", "let R = 5\nlet r = default(R, 8)", "added override R"},
	} {
		t.Run(test.name, func(t *testing.T) {
			before, after := run(t, test.before), run(t, test.after)
			var got []string
			for _, c := range Results(before, after) {
				got = append(got, fmt.Sprint(c.Effect, " ", c.Kind, " ", c.Name.English))
			}
			if strings.Join(got, "; ") != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
			if back := Results(after, before); len(back) != len(got) {
				t.Errorf("the way back has %d changes, and not %d", len(back), len(got))
			}
			if changes := Results(after, run(t, test.after)); len(changes) > 0 {
				t.Errorf("a script differs from itself: %v", changes)
			}
		})
	}
}

func TestJSONIsInSI(t *testing.T) {
	got, err := json.Marshal(Results(run(t, "check true, \"c\"\nexport a = 2 kN"), run(t, "export a = [3 kN, \"x\"]")))
	const want = `[{"kind":"check","name":"c","change":"removed","before":{"status":"pass"},"after":null},` +
		`{"kind":"export","name":"a","change":"changed","before":{"unit":"N","value":2000},"after":[{"unit":"N","value":3000},"x"]}]`
	if err != nil || string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}
