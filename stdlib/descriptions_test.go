package stdlib_test

import (
	"fmt"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

// A description is compiled when a script first uses it, so a slip in one would otherwise wait for a user.
func TestDescriptions(t *testing.T) {
	library := stdlib.Library()
	seen := map[string]bool{}
	documented := func(name, doc string) {
		if doc == "" || seen[name] {
			t.Errorf("%s has no doc, or is described twice", name)
		}
		seen[name] = true
	}
	function := func(name string, b *interp.Builtin) {
		documented(name, b.Doc)
		for _, p := range b.Parameters {
			documented(name+"("+p.Name+")", p.Doc)
		}
		if (b.Run == nil) == (b.Constant == nil) && b.Module == "" {
			t.Errorf("%s needs either Run or Constant", name)
		}
		for _, fault := range faultsOfDescription(t, b) {
			t.Errorf("%s: %s", name, fault)
		}
	}
	builtins, err := library.Described()
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range builtins {
		function(b.Name, b)
	}
	for _, class := range library.Classes {
		if class.Doc == "" {
			t.Errorf("%s has no doc", class.Name)
		}
		clear(seen) // several classes may share the name of a type
		for _, field := range class.Fields {
			documented(class.Name+"."+field.Name, field.Doc)
		}
		for _, method := range class.Methods {
			function(class.Name+"."+method.Name, method)
		}
	}
}

// faultsOfDescription declares a function with the same types, which the resolver
// must know, and hands each default to its own parameter, which must take it.
func faultsOfDescription(t *testing.T, b *interp.Builtin) (faults []string) {
	defer func() {
		if cause := recover(); cause != nil {
			faults = []string{fmt.Sprint(cause)}
		}
	}()
	library := stdlib.Library()
	probe := func(name string, parameters ...interp.Parameter) {
		nothing := func(*interp.Call) (interp.Value, error) { return interp.None{}, nil }
		library.Builtins = append(library.Builtins, &interp.Builtin{Name: name, Parameters: parameters, Run: nothing})
	}
	probe("probe", b.Parameters...)
	script := fmt.Sprintf("let prepared = probe\nfn result() -> %s = none\n", b.Result)
	for i, p := range b.Parameters {
		script += fmt.Sprintf("fn takes%d(x: %s) = x\n", i, p.Type)
		if p.Default != "" && !p.Variadic {
			probe(fmt.Sprint("probe", i), p)
			script += fmt.Sprintf("probe%d(%s: %s)\n", i, p.Name, p.Default)
		}
	}
	result, _ := interp.Run(t.Context(), "probe", interp.Options{Library: library, ReadFile: func(string) ([]byte, error) { return []byte(script), nil }})
	for _, d := range result.Diagnostics {
		faults = append(faults, d.Message)
	}
	return faults
}

func TestEachModuleLoadsAlone(t *testing.T) {
	library := stdlib.Library()
	for _, name := range library.ModuleNames() {
		read := func(string) ([]byte, error) { return []byte("import " + name), nil }
		if result, _ := interp.Run(t.Context(), "script", interp.Options{Library: library, ReadFile: read}); len(result.Diagnostics) > 0 {
			t.Errorf("%s: %v", name, result.Diagnostics)
		}
	}
}
