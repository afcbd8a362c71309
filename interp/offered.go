package interp

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
)

func (b *Builtin) private() bool { return strings.HasPrefix(b.Name, "_") }

// offered loads the module that provides a built-in, if one does, and returns the function's declaration.
func (p *program) offered(name *lang.Name) *resolve.Binding {
	b := p.builtins[name.Text]
	if b != nil && b.Uses != "" {
		p.loadStandard(b.Uses)
	}
	if b == nil || b.Module == "" {
		return nil
	}
	if declared := globalNamed(p.loadStandard(b.Module), b.Name); declared != nil {
		return declared
	}
	p.report(lang.Errorf(name.Span, "the standard module `%s` has not declared `%s`", b.Module, b.Name))
	return nil
}

func (p *program) loadStandard(module string) *resolve.Module {
	path := standardPrefix + module + extension
	if p.byName[path] == nil && !slices.Contains(p.loading, path) {
		// The library asks for the module, not the script, so it may be a private one.
		asker := lang.NewSource(path, module)
		p.files.standard[asker] = true
		if file := p.parseStandard(path, lang.Span{Source: asker, End: len(module)}); file != nil {
			p.resolve(file, nil)
		}
	}
	return p.byName[path]
}

func globalNamed(m *resolve.Module, name string) *resolve.Binding {
	if m != nil {
		if i := slices.IndexFunc(m.Globals, func(g *resolve.Binding) bool { return g.Name.Text == name }); i >= 0 {
			return m.Globals[i]
		}
	}
	return nil
}

// Used returns what the module that the built-in Uses declares under a name, which must be there.
func (c *Call) Used(name string) Value {
	p := c.thread.program
	m := p.byName[standardPrefix+c.builtin.Uses+extension]
	return p.globals[m][globalNamed(m, name).Index]
}

// Described returns the built-ins that scripts can name, for a reference or an editor. One that a
// Module provides is described by its declaration there: the doc comment, the annotations, and for
// each parameter the comment that ends its line.
func (l *Library) Described() ([]*Builtin, error) {
	var described []*Builtin
	files := map[string]*lang.File{}
	for _, b := range l.Builtins {
		if b.private() {
			continue
		} else if b.Module == "" {
			described = append(described, b)
			continue
		}
		if files[b.Module] == nil {
			text, err := fs.ReadFile(l.Modules, b.Module+extension)
			if err != nil {
				return nil, err
			}
			file, faults := lang.Parse(lang.NewSource(b.Module+extension, string(text)))
			if len(faults) > 0 {
				return nil, faults[0]
			}
			files[b.Module] = file
		}
		declared := b.declaredIn(files[b.Module])
		if declared == nil {
			return nil, fmt.Errorf("the standard module %s has no documented function %s", b.Module, b.Name)
		}
		described = append(described, declared)
	}
	return described, nil
}

func (b *Builtin) declaredIn(file *lang.File) *Builtin {
	for _, s := range file.Statements {
		declared, ok := s.(*lang.Declaration)
		if !ok || declared.Name.Text != b.Name || declared.Doc == nil {
			continue
		}
		f, ok := declared.Value.(*lang.Function)
		if !ok {
			continue
		}
		full := &Builtin{Name: b.Name, Topic: b.Topic, Module: b.Module, Doc: declared.Doc.English, Result: annotationText(f.Result)}
		if declared.Doc.Clause != "" {
			full.Doc += " (" + declared.Doc.Clause + ")"
		}
		for _, p := range f.Parameters {
			full.Parameters = append(full.Parameters, parameterOf(p))
		}
		return full
	}
	return nil
}

func annotationText(t *lang.Type) string {
	if t == nil {
		return "Any"
	}
	return oneLine(t.Span)
}

func parameterOf(p lang.Parameter) Parameter {
	described, end := Parameter{Name: p.Name.Text, Type: annotationText(p.Type)}, p.Name.Span
	if p.Type != nil {
		end = p.Type.Span
	}
	if p.Default != nil {
		end = p.Default.Place()
		described.Default = oneLine(end)
	}
	rest, _, _ := strings.Cut(end.Source.Text[end.End:], "\n")
	if comment, ok := strings.CutPrefix(strings.TrimLeft(rest, ", \t"), "#"); ok {
		described.Doc = strings.TrimSpace(comment)
	}
	return described
}
