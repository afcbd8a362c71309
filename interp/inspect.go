package interp

import (
	"context"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
)

// A Resolution says what each name in a script stands for. After an error it holds all that could be read.
type Resolution struct {
	// Files are the script, unless it cannot be read, and then all that it imports.
	Files []*lang.File
	// Declarations leads from each use of a name to the name in its declaration, and from that to
	// itself. It leaves out built-ins written in Go, fields, the names of arguments, and unknown names.
	Declarations map[*lang.Name]*lang.Name
	// Modules has the file for the name that each `import` declares.
	Modules     map[*lang.Name]*lang.File
	Diagnostics []*lang.Diagnostic
}

// Resolve is Vet for an editor: it also returns the trees and the meaning of their names.
func Resolve(script string, options Options) *Resolution {
	p := load(script, options, nil)
	r := &Resolution{
		Declarations: map[*lang.Name]*lang.Name{}, Modules: map[*lang.Name]*lang.File{},
		Diagnostics: p.result(script, &thread{}).Diagnostics,
	}
	for _, m := range slices.Backward(p.modules) {
		r.Files = append(r.Files, m.File)
		for name, b := range m.Bindings {
			if b.Name != nil {
				r.Declarations[name] = b.Name
			}
			if b.Scope == resolve.Imported && b.Owner != nil {
				r.Modules[b.Name] = b.Owner.File
			}
		}
	}
	return r
}

// StandardPath returns the path in Library.Modules of a standard module's source, or "" for any other.
func StandardPath(source *lang.Source) string {
	if path, ok := strings.CutPrefix(source.Name, standardPrefix); ok {
		return path
	}
	return ""
}

// A Probe looks into a value after its run has ended.
type Probe struct {
	Value Value
	run   *shared
	at    lang.Span
}

func (p *program) probes(t *thread) map[*lang.Name]Probe {
	probes := map[*lang.Name]Probe{}
	for _, m := range p.modules {
		for i, v := range p.globals[m] {
			if name := m.Globals[i].Name; v != nil && !m.Standard {
				probes[name] = Probe{v, t.shared, name.Span}
			}
		}
	}
	return probes
}

// Datum returns the value in the script's units, with long lists and records cut short.
func (p Probe) Datum() document.Datum { return (&thread{shared: p.run}).briefDatum(p.Value) }

// Fields lists the names that may follow the value and a point.
func (p Probe) Fields() []string {
	for v := p.Value; ; {
		switch inner := v.(type) {
		case *Record:
			return slices.Clone(inner.keys)
		case *Object:
			return inner.fieldNames()
		case *Check:
			return slices.Clone(checkFields)
		}
		list, ok := asList(v).(*List)
		if !ok || len(list.Items) == 0 {
			return nil
		}
		v = list.Items[0]
	}
}

// Field returns a field of the value. One that the script never asked for is worked out now, which may take long.
func (p Probe) Field(ctx context.Context, name string) (Probe, error) {
	t := &thread{site: p.at, shared: &shared{context: ctx, library: p.run.library, system: p.run.system, cache: p.run.cache, files: p.run.files}}
	err := guarded(p.at, func() (err error) {
		p.Value, err = t.field(p.Value, name, p.at, 0)
		return err
	})
	return p, err
}
