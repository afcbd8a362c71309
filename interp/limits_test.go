package interp_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
)

func TestLimits(t *testing.T) {
	// Few steps make it, but it unfolds to 2^60 numbers.
	const tree = "let tree = fold(1..60, 1, fn(t, _i) = [t, t])\n"
	const wide = "let wide = repeat(repeat(repeat(1, 100000), 100000), 100000)\n"
	const deep = "let deep = fold(1..5000, 1, fn(t, _i) = [t])\n"
	// Most of the steps are spent at once, so that the tests of what comes after are quick.
	const spent = "let _spent = spend(49900000)\n"
	const tooMany, tooDeep, tooLong = "more than 2000000 items", "more than 100 deep", "more than 50000000 steps"
	for name, test := range map[string]struct{ script, want string }{
		"endless recursion":     {"fn f(n) = f(n + 1)\nshow f(1)", "more than 500 deep"},
		"through a built-in":    {"fn f(n) = fold([1], 0, fn(_a, _b) = f(n))\nshow f(1)", "more than 500 deep"},
		"through a default":     {"fn f(n = f()) = n\nshow f()", "more than 500 deep"},
		"in parallel":           {"fn f(n) = parallel([1, 2], fn(_i) = f(n))\nshow f(1)", "more than 500 deep"},
		"with long formulas":    {"fn f(n) = f(n)" + strings.Repeat(" + 1", 900) + "\nshow f(1)", "more than 500 deep"},
		"exponential recursion": {spent + "fn f(n) = if n < 2 { n } else { f(n - 1) + f(n - 2) }\nshow f(100)", tooLong},
		"nested loops":          {spent + "let n = 1..1000\nfor _a in n { for _b in n { for _c in n { } } }", tooLong},
		"filtered loops":        {spent + "let n = 1..1000\nshow [1 for _a in n for _b in n for _c in n if false]", tooLong},
		"range":                 {"show sum(1..1e12)", "would have 1000000000000 items"},
		"repeat":                {"show repeat(1, 1e15)", "the limit is 2000000"},
		"doubling list":         {"show fold(1..99, [1], fn(t, _i) = [...t, ...t])", "the limit is 2000000"},
		"doubling string":       {`show fold(1..99, "ab", fn(t, _i) = "{t}{t}")`, "more than 10000000 bytes"},
		"joined string":         {`show join(repeat("a", 100000), join(repeat("b", 100000), ""))`, "more than 10000000 bytes"},
		"shown tree":            {tree + "show tree", tooMany},
		"exported tree":         {tree + "export e = tree", tooMany},
		"checked tree":          {tree + "check {a: tree}", tooMany},
		"interpolated tree":     {tree + `let _s = "{tree}"`, tooMany},
		"exported plots":        {"export e = repeat(plot(1..10000, 1..10000), 10000)", tooMany},
		"tree in arithmetic":    {spent + tree + "let _x = tree + 1", tooLong},
		"flattened tree":        {spent + tree + "let _x = flatten(tree)", tooLong},
		"compared tree":         {spent + tree + "let _x = contains([tree], tree)", tooLong},
		"tree in a range":       {spent + tree + "let _x = ln(tree)", tooLong},
		"tree in a frame":       {spent + "frame F { fold(1..60, none, fn(t, _i) = [t, t]) }", tooLong},
		"annotated":             {wide + "fn f(x: [[[Number]]]) = 1\nshow f(wide)", tooLong},
		"tested type":           {wide + `show has_type(wide, "[[[Number]]]")`, tooLong},
		"overridden":            {wide + "let _x = default(wide, wide)\nerror(\"ends\")", "ends"},
		"deep and shown":        {deep + "show deep", tooDeep},
		"deep in arithmetic":    {deep + "let _x = -deep", tooDeep},
		"deep in a pair":        {deep + "let _x = max(deep, 1)", tooDeep},
		"endless object":        {"export e = mirror()", tooDeep},
		"many blocks":           {"for i in 1..200000 { show i }", "more than 100000 times"},
		"parentheses":           {"show " + strings.Repeat("(", 100000), "nested more than 200"},
		"blocks":                {strings.Repeat("if true {\n", 3000) + strings.Repeat("}\n", 3000), "nested more than 200"},
		"signs":                 {"show " + strings.Repeat("-", 100000) + "1", "nested more than 200"},
		"strings":               {"show " + strings.Repeat(`"{`, 100000), "never closed"},
		"types":                 {"fn f(x: " + strings.Repeat("[", 100000), "nested more than 200"},
		"operators":             {"show 1" + strings.Repeat(" + 1", 100000), "more than 1000 operations"},
		"fields":                {"show {}" + strings.Repeat(".a", 100000), "more than 1000 operations"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			library := testLibrary()
			library.Builtins = append(library.Builtins, &interp.Builtin{
				Name: "spend", Parameters: parameters{{Name: "steps", Type: "Integer"}},
				Run: func(c *call) (value, error) { return interp.None{}, c.Spend(c.Int("steps")) },
			})
			for _, traced := range []bool{false, true} {
				got := run(t, test.script, interp.Options{Library: library, Trace: traced}).Diagnostics
				if len(got) != 1 || !strings.Contains(got[0].Message, test.want) || got[0].Span.Source == nil {
					t.Errorf("traced %v: got %.300v, want one error with %q", traced, got, test.want)
				}
			}
		})
	}
}

func TestErrorsAreCapped(t *testing.T) {
	for _, line := range []string{"show nope\n", "show 1 / 0\n", "show )\n", "@\n"} {
		if got := len(run(t, strings.Repeat(line, 5000), interp.Options{}).Diagnostics); got != 50 {
			t.Errorf("%q: %d errors", line, got)
		}
	}
}

func TestCancellation(t *testing.T) {
	for _, script := range []string{
		"fn f(n) = if n < 2 { n } else { f(n - 1) + f(n - 2) }\nshow [cancel(), f(100)]",
		"show parallel(1..1000, fn(i) = if i == 5 { cancel() })",
		"frame F {\ncancel()\nfor _a in 1..5000 { for _b in 1..5000 { } }\n}",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		library := testLibrary()
		library.Builtins = append(library.Builtins, &interp.Builtin{Name: "cancel", Run: func(*call) (value, error) {
			cancel()
			return interp.None{}, nil
		}})
		result, err := interp.Run(ctx, scriptPath, withScript(interp.Options{Library: library}, scriptPath, script))
		if result != nil || !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, %v", script, result, err)
		}
		cancel()
	}
}
