// Package interp runs Portico scripts. It knows the language and nothing of
// buildings: those come from the Library that it is given.
package interp

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// Options say how to run a script. Only Library is required.
type Options struct {
	Library *Library
	// Settings replace params, by name, with the text of an expression.
	Settings map[string]string
	// Cache carries results from one run to the next.
	Cache *Cache
	// ReadFile reads the script and the files that it names. It defaults to the file system.
	ReadFile func(path string) ([]byte, error)
	// AllowRead lists folders that the script may read, besides its own folder or git work tree.
	AllowRead []string
	// Trace gives the numbers of the document their Origin, and adds the script's documented steps.
	Trace bool
	// Describe fills in the result's Detailed, Scenes, Givens and Sources, which a report or a viewer needs.
	Describe bool
	// Probe keeps the top-level values, for Result.Probes.
	Probe bool
	// Explain is an expression to evaluate after the script, and trace, for Result.Explained.
	Explain string
	// Evaluate is an expression to evaluate after the script, for Result.Evaluated. Explain comes first.
	Evaluate string
	// Progress, when not nil, hears what share of a long analysis is done, and 1 at its end. Several goroutines may call it at once.
	Progress func(task document.Label, done float64)
}

// An Evaluation is a value and what `show` prints of it.
type Evaluation struct {
	Value  Value
	Blocks []document.Block
}

// A Result is all that a run produced. After an error it holds what the
// statements that did not depend on the error gave.
type Result struct {
	Script      string
	Blocks      []document.Block
	Checks      []*document.Check
	Exports     []Export
	Overrides   []document.Override
	Diagnostics []*lang.Diagnostic
	Inputs      []Input // in the order in which they were first read
	Explained   *document.Step
	Evaluated   *Evaluation
	Probes      map[*lang.Name]Probe // by the name in each top-level declaration, but for standard modules

	Detailed []document.Block  // Blocks, with the results that the script only checks, and the supplements of all
	Scenes   []*document.Scene // of the models that the script shows or analyzes
	Givens   []document.Given
	Sources  []*lang.Source // the script, and then the files that it imports, but for standard modules
}

// HasErrors reports whether any diagnostic is an error.
func (r *Result) HasErrors() bool { return slices.ContainsFunc(r.Diagnostics, isError) }

func isError(d *lang.Diagnostic) bool { return d.Severity == lang.Error }

// OK reports whether the run had no error and no check failed.
func (r *Result) OK() bool { return !r.HasErrors() && r.Count(document.Failed) == 0 }

// Count returns how many checks have a status.
func (r *Result) Count(status document.Status) (n int) {
	for _, c := range r.Checks {
		if c.Status == status {
			n++
		}
	}
	return n
}

// Vet parses a script and its imports and resolves their names, without running anything.
func Vet(script string, options Options) *Result {
	return load(script, options, nil).result(script, &thread{})
}

// Run evaluates a script. What is wrong with the script is in the result's
// Diagnostics; the error is that of a canceled context alone.
func Run(ctx context.Context, script string, options Options) (*Result, error) {
	cache, tracing := cmp.Or(options.Cache, &Cache{}), options.Trace || options.Explain != ""
	var kept *keptModules
	if !tracing {
		kept = cache.standard.Load()
	}
	p := load(script, options, kept)
	if slices.ContainsFunc(p.diagnostics, isError) {
		return p.result(script, &thread{}), nil
	}
	t := &thread{shared: &shared{
		context: ctx, library: p.library, system: displaySystem(p.main.File), files: p.files, program: p, progress: options.Progress,
		cache: cache, tracing: tracing,
	}}
	if options.Describe {
		t.stage = &stage{byData: map[any]*sighting{}, byKey: map[string]*document.Scene{}}
	}
	explained := p.run(t)
	if options.Describe && !slices.ContainsFunc(p.diagnostics, isError) {
		p.depict(t)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	result := p.result(script, t)
	if options.Describe {
		result.Detailed, result.Scenes, result.Givens, result.Sources = t.stage.detailed, t.stage.scenes, t.stage.givens, p.userSources()
	}
	if options.Probe {
		result.Probes = p.probes(t)
	}
	if result.Explained = explained; !result.HasErrors() {
		if cache.sweep(); !tracing {
			cache.standard.Store(p.keep())
		}
	}
	return result, nil
}

func displaySystem(file *lang.File) units.System {
	for _, s := range file.Statements {
		if chosen, ok := s.(*lang.Units); ok {
			return units.System(slices.Index(units.SystemNames(), strings.ToLower(chosen.System.Text)))
		}
	}
	return units.SI
}

const maxErrors = 50

// run goes on after a statement fails, to find the errors that do not depend on it.
func (p *program) run(t *thread) (explained *document.Step) {
	for _, m := range p.modules[p.adopted:] {
		c, said := &compiler{program: p, module: m, tracing: t.tracing}, t.said()
		a := &activation{thread: t, slots: make([]Value, m.TopLevel.Slots)}
		for _, s := range m.File.Statements {
			if !p.attempt(a, m, s.Place(), func() error { return c.statement(s, false)(a) }) {
				return nil
			}
		}
		p.talkative = p.talkative || m.Standard && t.said() > said
		if e := p.settings[nil]; e != nil && m == p.main {
			p.attempt(a, m, e.Place(), func() (err error) {
				if p.explains {
					explained, err = c.explain(a, e)
				} else {
					p.evaluated, err = c.evaluate(a, e)
				}
				return err
			})
		}
	}
	return explained
}

// attempt runs a top-level statement, and reports whether the run can go on.
func (p *program) attempt(a *activation, m *resolve.Module, at lang.Span, statement func() error) bool {
	a.site = at
	err := located(guarded(at, statement), at)
	if err == nil {
		return a.context.Err() == nil
	}
	for _, d := range diagnosticsOf(err) {
		if !m.Standard && p.files.isStandard(d.Span.Source) {
			a.blame(d, at, nil)
		}
		p.report(d)
	}
	return !endsRun(err) && len(p.diagnostics) < maxErrors
}

func (c *compiler) explain(a *activation, e lang.Expr) (*document.Step, error) {
	v, err := c.step("", nil, e)(a)
	if err != nil {
		return nil, err
	} else if !traceable(v) {
		return nil, lang.Errorf(e.Place(), "only a number or a list of numbers can be explained, and this is %s", a.describe(v))
	}
	return originOf(v), nil
}

func (c *compiler) evaluate(a *activation, e lang.Expr) (*Evaluation, error) {
	v, err := c.expression(e)(a)
	if err != nil {
		return nil, err
	}
	before := len(a.output.blocks)
	err = a.show(v, document.Label{}, e.Place())
	shown := a.output.blocks[before:]
	a.output.blocks = a.output.blocks[:before:before]
	return &Evaluation{v, shown}, err
}

func (p *program) result(script string, t *thread) *Result {
	diagnostics := slices.Concat(p.diagnostics, t.warnings)
	fileOrder := func(d *lang.Diagnostic) int {
		return slices.IndexFunc(p.files.inputs, func(in Input) bool { return d.Span.Source != nil && in.Path == d.Span.Source.Name })
	}
	slices.SortStableFunc(diagnostics, func(a, b *lang.Diagnostic) int {
		return cmp.Or(fileOrder(a)-fileOrder(b), a.Span.Start-b.Span.Start)
	})
	diagnostics = slices.CompactFunc(diagnostics, func(a, b *lang.Diagnostic) bool { return a.Span == b.Span && a.Message == b.Message })
	errors := 0
	diagnostics = slices.DeleteFunc(diagnostics, func(d *lang.Diagnostic) bool {
		if isError(d) {
			errors++
		}
		return isError(d) && errors > maxErrors
	})
	return &Result{
		Script: script, Blocks: t.output.blocks, Checks: t.output.checks, Exports: t.output.exports,
		Overrides: t.overrides, Diagnostics: diagnostics, Inputs: p.files.inputs, Evaluated: p.evaluated,
	}
}
