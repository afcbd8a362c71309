package interp_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/portico-lang/portico/interp"
)

func TestStandardModulesAreEvaluatedOnceForACache(t *testing.T) {
	evaluations, library := 0, testLibrary()
	modules := fstest.MapFS{
		"_base.portico": {Data: []byte("let one = tick()")},
		"first.portico": {Data: []byte("import _base\nfn f() = _base.one + 1")},
		"later.portico": {Data: []byte("import _base\nfn f() = _base.one + 2")},
		"loud.portico":  {Data: []byte("warn(\"old\")\nfn f() = 4")},
	}
	library.Modules, library.Builtins = modules, append(library.Builtins, &interp.Builtin{Name: "tick", Result: "Number", Run: func(*call) (value, error) {
		evaluations++
		return interp.Number(1), nil
	}})
	cache := &interp.Cache{}
	expect := func(module string, want float64, evaluated, diagnostics int) {
		t.Helper()
		result, _ := interp.Run(t.Context(), "script.portico", interp.Options{Library: library, Cache: cache, ReadFile: func(string) ([]byte, error) {
			return fmt.Appendf(nil, "import %s\nexport x = %[1]s.f()", module), nil
		}})
		if len(result.Diagnostics) != diagnostics || evaluations != evaluated || want > 0 && result.Exports[0].Value.(interp.Quantity).SI != want {
			t.Fatalf("%s: %v and %v, after %d evaluations", module, result.Exports, result.Diagnostics, evaluations)
		}
	}
	expect("first", 2, 1, 0)
	expect("first", 2, 1, 0)
	expect("later", 3, 1, 0)
	expect("_base", 0, 1, 1) // it is still private
	modules["_base.portico"].Data = []byte("let one = 10 * tick()")
	expect("first", 11, 2, 0)
	expect("loud", 4, 2, 1)
	expect("loud", 4, 2, 1)
}
