package interp

import (
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
)

// keptModules are the standard modules of an earlier plain run, resolved, compiled and evaluated.
// They refer to each other's values, so a run takes all of them or none.
type keptModules struct {
	library *Library
	modules []*resolve.Module
	globals [][]Value
	types   *sync.Map
}

// adopt starts a program with the modules that were kept, if they are still those of its library.
func (p *program) adopt(kept *keptModules) {
	if kept == nil || kept.library != p.library || slices.ContainsFunc(kept.modules, func(m *resolve.Module) bool {
		text, _ := fs.ReadFile(p.library.Modules, strings.TrimPrefix(m.File.Source.Name, standardPrefix))
		return string(text) != m.File.Source.Text
	}) {
		return
	}
	for i, m := range kept.modules {
		p.byName[m.File.Source.Name], p.globals[m], p.files.standard[m.File.Source] = m, kept.globals[i], true
	}
	p.modules, p.adopted, p.types = slices.Clone(kept.modules), len(kept.modules), kept.types
}

// keep returns the standard modules of a run without errors; or nil if they said anything, which a later run must say again.
func (p *program) keep() *keptModules {
	if p.talkative || slices.ContainsFunc(p.diagnostics, func(d *lang.Diagnostic) bool { return p.files.isStandard(d.Span.Source) }) {
		return nil
	}
	kept := &keptModules{library: p.library, types: p.types}
	for _, m := range p.modules {
		if m.Standard {
			kept.modules, kept.globals = append(kept.modules, m), append(kept.globals, p.globals[m])
		}
	}
	return kept
}

// said counts what a run has put out so far.
func (t *thread) said() int {
	return len(t.output.blocks) + len(t.output.checks) + len(t.warnings) + len(t.overrides)
}
