package main

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib"
)

func (s surface) addLibrary(t *testing.T) {
	t.Helper()
	library := stdlib.Library()
	builtins, err := library.Described()
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range builtins {
		s.addBuiltin("builtin "+b.Name, b)
	}
	for _, class := range library.Classes {
		s.add("class %s", class.Name)
		for _, field := range class.Fields {
			s.add("class %s.%s", class.Name, field.Name)
		}
		for _, method := range class.Methods {
			s.addBuiltin("class "+class.Name+"."+method.Name, method)
		}
	}
	for _, module := range library.ModuleNames() {
		s.addModule(t, library.Modules, module)
	}
	for _, name := range units.Names() {
		s.add("unit %s", name)
	}
	for _, name := range units.SystemNames() {
		s.add("units %s", name)
	}
	for name := range units.TypeNames() {
		s.add("dimension %s", name)
	}
}

// addBuiltin puts the required parameters on one line, since one more of them is a break.
func (s surface) addBuiltin(name string, b *interp.Builtin) {
	if b.Constant != nil {
		s.add("%s: %s", name, b.Result)
		return
	}
	var required []string
	for i, p := range b.Parameters {
		s.addParameter(name+" "+p.Name, p)
		switch {
		case p.Variadic:
			required = append(required, "..."+p.Name)
		case p.Default == "":
			required = append(required, p.Name)
		case p.Positional:
			s.add("%s %s may be argument %d", name, p.Name, i+1)
		}
	}
	s.add("%s (%s) -> %s", name, strings.Join(required, ", "), b.Result)
}

func (s surface) addParameter(name string, p interp.Parameter) {
	if p.Default == "" {
		s.add("%s: %s", name, p.Type)
	} else {
		s.add("%s: %s = %s", name, p.Type, p.Default)
	}
	for _, choice := range p.Choices {
		s.add("%s may be %q", name, choice)
	}
}

func (s surface) addModule(t *testing.T, modules fs.FS, module string) {
	t.Helper()
	text, err := fs.ReadFile(modules, module+".portico")
	if err != nil {
		t.Fatal(err)
	}
	file, faults := lang.Parse(lang.NewSource(module, string(text)))
	if len(faults) > 0 {
		t.Fatal(faults[0])
	}
	s.add("module %s", module)
	oneLine := func(n lang.Node) string { return strings.Join(strings.Fields(n.Place().Excerpt()), " ") }
	annotation := func(t *lang.Type) string {
		if t == nil {
			return "Any"
		}
		return oneLine(t)
	}
	for _, statement := range file.Statements {
		declared, ok := statement.(*lang.Declaration)
		if !ok || strings.HasPrefix(declared.Name.Text, "_") {
			continue
		}
		name := "module " + module + "." + declared.Name.Text
		f, ok := declared.Value.(*lang.Function)
		if !ok {
			s.add("%s", name)
			continue
		}
		described := &interp.Builtin{Result: annotation(f.Result)}
		for _, p := range f.Parameters {
			parameter := interp.Parameter{Name: p.Name.Text, Type: annotation(p.Type)}
			if p.Default != nil {
				parameter.Default = oneLine(p.Default)
			}
			described.Parameters = append(described.Parameters, parameter)
		}
		s.addBuiltin(name, described)
	}
}

// addResults lists the fields of records and tables, which no description holds, from the values that a script exports.
func (s surface) addResults(t *testing.T) {
	t.Helper()
	library := stdlib.Library()
	library.Builtins = append(library.Builtins, &interp.Builtin{
		Name: "listed", Result: "Bool", Parameters: []interp.Parameter{{Name: "samples", Type: "Record"}},
		Run: func(c *interp.Call) (interp.Value, error) {
			samples, seen := c.Value("samples").(*interp.Record), map[any]bool{}
			for _, name := range samples.Keys() {
				s.addFields(c, "field "+name, samples.Get(name), seen)
			}
			return interp.Bool(true), nil
		},
	})
	result, err := interp.Run(t.Context(), surfaceFolder+"results.portico", interp.Options{Library: library})
	if err != nil || result.HasErrors() {
		t.Fatal(err, result.Diagnostics)
	}
}

// addFields names a field after the nearest class that holds it, so that its line does not depend on the way there.
func (s surface) addFields(c *interp.Call, path string, value interp.Value, seen map[any]bool) {
	add := func(key string, inner interp.Value) {
		s.add("%s.%s", path, key)
		s.addFields(c, path+"."+key, inner, seen)
	}
	if _, isLabel := interp.LabelOf(value); isLabel {
		return
	}
	switch value := value.(type) {
	case *interp.List:
		for _, item := range value.Items {
			s.addFields(c, path+"[]", item, seen)
		}
	case *interp.Table:
		for i, column := range value.Columns {
			s.add("%s[].%s", path, column.Key)
			for _, row := range value.Rows {
				s.addFields(c, path+"[]."+column.Key, row[i], seen)
			}
		}
	case *interp.Record:
		for _, key := range value.Keys() {
			add(key, value.Get(key))
		}
	case *interp.Object:
		// Each Result has a class of its own. Other classes may lead back to themselves, so only a sample is read again.
		own := value.Class.Name == "Result"
		if seen[value.Class] && strings.Contains(path, ".") {
			return
		}
		seen[value.Class] = true
		for _, field := range value.Class.Fields {
			inner, _ := c.Field(value, field.Name) // not every field applies to every object
			if own {
				add(field.Name, inner)
			} else {
				s.addFields(c, "field "+value.Class.Name+"."+field.Name, inner, seen)
			}
		}
	}
}
