package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

// An expectation is the JSON file beside a conformance script. Its values are in SI, and
// come from closed forms, published examples and other solvers.
type expectation struct {
	Exit     exitCode
	Line     *float64 // of one of the errors
	Mentions []string // words in the errors
	Exports  map[string]struct {
		Value any
		Rel   float64 // relative to the largest expected value in the list
	}
}

func TestConformance(t *testing.T) {
	if eachScript(t, "testdata/conformance", conforms) == 0 {
		t.Fatal("there are no conformance scripts")
	}
}

func conforms(t *testing.T, script string) {
	var want expectation
	text, err := os.ReadFile(strings.TrimSuffix(script, ".portico") + ".json")
	if err == nil {
		err = json.Unmarshal(text, &want)
	}
	if err != nil {
		t.Fatal(err)
	}
	got, code := runJSON(t.Context(), t, script)
	faults := got.errors()
	if code != want.Exit {
		t.Fatalf("exit code %d, want %d; errors: %v", code, want.Exit, faults)
	}
	if want.Line != nil && !slices.ContainsFunc(faults, func(d map[string]any) bool { return d["line"] == *want.Line }) {
		t.Errorf("no error on line %v: %v", *want.Line, faults)
	}
	for _, d := range faults {
		delete(d, "file") // whose name may be the very word
	}
	for _, word := range want.Mentions {
		if !strings.Contains(strings.ToLower(fmt.Sprint(faults)), strings.ToLower(word)) {
			t.Errorf("the errors do not mention %q: %v", word, faults)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(want.Exports)) {
		value, expected := withoutUnits(got.Exports[name]), want.Exports[name]
		t.Logf("%s: %.2g %%", name, 100*deviation(value, expected.Value)) // for docs/validation.md
		if !agrees(value, expected.Value, expected.Rel) {
			t.Errorf("%s = %v, want %v within %g", name, value, expected.Value, expected.Rel)
		}
	}
}

func withoutUnits(v any) any {
	switch v := v.(type) {
	case map[string]any:
		return v["value"]
	case []any:
		items := make([]any, len(v))
		for i, item := range v {
			items[i] = withoutUnits(item)
		}
		return items
	}
	return v
}

func agrees(got, want any, relative float64) bool { return deviation(got, want) <= relative }

// deviation is the largest difference over the largest expected value of its list, or infinity where the shapes differ.
func deviation(got, want any) (worst float64) {
	wanted, isList := want.([]any)
	if !isList {
		return deviation([]any{got}, []any{want})
	}
	found, isList := got.([]any)
	if !isList || len(found) != len(wanted) {
		return math.Inf(1)
	}
	largest := 0.0
	for _, w := range wanted {
		if number, ok := w.(float64); ok {
			largest = max(largest, math.Abs(number))
		}
	}
	for i, w := range wanted {
		number, isNumber := found[i].(float64)
		switch inner, nested := w.([]any); {
		case nested:
			worst = max(worst, deviation(found[i], inner))
		case !isNumber:
			return math.Inf(1)
		case number != w:
			worst = max(worst, math.Abs(number-w.(float64))/largest)
		}
	}
	return worst
}

// A comparison that let everything through would make the conformance test assert nothing.
func TestAgreement(t *testing.T) {
	for text, want := range map[string]bool{
		`[100.9, 100]`: true, `[101.1, 100]`: false, `[null, 0]`: false, `[true, 1]`: false, `[[1], 1]`: false,
		`[[0.9, 100], [0, 100]]`: true, `[[1], [1, 2]]`: false, `[[[1.5], [100]], [[1], [100]]]`: false,
		`[[{"value": 2, "unit": "m"}], [2]]`: true,
	} {
		var pair [2]any
		if err := json.Unmarshal([]byte(text), &pair); err != nil {
			t.Fatal(err)
		}
		if got := agrees(withoutUnits(pair[0]), pair[1], 0.01); got != want {
			t.Errorf("%s: agrees = %v", text, got)
		}
	}
}
