package interp

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// The limits that make every run end. SPEC.md states them.
const (
	maxCalls      = 500        // functions in progress at once
	maxSteps      = 50_000_000 // a turn of a loop is one
	maxItems      = 2_000_000  // in one list, and in one value that is shown or exported
	maxValueDepth = 100        // lists and records inside each other
	maxTextBytes  = 10_000_000
)

// What costs more or less than one step.
const (
	stepsPerFunction = 5
	stepsPerItem     = 2
	stepsPerList     = 8
	bytesPerStep     = 16
)

// shared is what all the threads of a run have in common.
type shared struct {
	context  context.Context
	library  *Library
	system   units.System
	cache    *Cache
	files    *files
	program  *program
	progress func(document.Label, float64)
	tracing  bool
}

// A thread evaluates on one goroutine.
type thread struct {
	*shared
	stack       []Value
	activations []*activation // by depth
	spareCalls  []*Call
	forked      bool // by Parallel
	untraced    bool // by Untraced
	calls       int
	steps       int
	nextPoll    int
	site        lang.Span      // the innermost call in the user's files
	step        *document.Step // the one being traced
	output      output
	stage       *stage // on the main thread of a run that describes itself
	warnings    []*lang.Diagnostic
	overrides   []document.Override
}

// An activation is one call of a function, or a module's top level.
type activation struct {
	*thread
	slots []Value
	self  *closure
	parts *[]*Object // of the frame being made
}

// code is a compiled expression.
type code func(*activation) (Value, error)

const stepsBetweenPolls = 4096

func (t *thread) spend(steps int, at lang.Span) error {
	if t.steps += steps; t.steps < t.nextPoll || t.shared == nil {
		return nil
	}
	if t.steps > maxSteps {
		return &fatal{lang.Errorf(at, "the script takes more than %d steps", maxSteps).
			WithHelp("look for a loop or a recursion that grows without need")}
	}
	t.nextPoll = t.steps + stepsBetweenPolls
	return t.context.Err()
}

// A fatal error ends the run, where others end only their statement.
type fatal struct{ *lang.Diagnostic }

func (f *fatal) Unwrap() error { return f.Diagnostic }

func tooLong(n int, at lang.Span) error {
	if n > maxItems {
		return lang.Errorf(at, "this list would have %d items, and the limit is %d", n, maxItems)
	}
	return nil
}

func (t *thread) newItems(n int, at lang.Span) ([]Value, error) {
	if err := tooLong(n, at); err != nil {
		return nil, err
	}
	if err := t.spend(stepsPerList+stepsPerItem*n, at); err != nil {
		return nil, err
	}
	return make([]Value, n), nil
}

// reserve takes empty slots from the stack. Slots never outlive their call, so
// a stack that is full is simply left to the calls that are using it.
func (t *thread) reserve(n int) []Value {
	if len(t.stack)+n > cap(t.stack) {
		t.stack = make([]Value, len(t.stack), 2*cap(t.stack)+n+64)
	}
	t.stack = t.stack[:len(t.stack)+n]
	slots := t.stack[len(t.stack)-n : len(t.stack) : len(t.stack)]
	clear(slots)
	return slots
}

func (t *thread) release(slots []Value) { t.stack = t.stack[:len(t.stack)-len(slots)] }

// maxNotices bounds the warnings, and the overrides, that one run keeps.
const maxNotices = 200

func (t *thread) warn(d *lang.Diagnostic) {
	same := func(e *lang.Diagnostic) bool { return e.Span == d.Span && e.Message == d.Message }
	switch {
	case slices.ContainsFunc(t.warnings, same):
	case len(t.warnings) < maxNotices:
		t.warnings = append(t.warnings, d)
	case len(t.warnings) == maxNotices:
		t.warnings = append(t.warnings, &lang.Diagnostic{Severity: lang.Warning, Span: d.Span,
			Message: "there are more warnings, which are not listed", Spanish: "hay más advertencias, que no se listan"})
	}
}

func (t *thread) override(o document.Override) {
	same := func(p document.Override) bool {
		return p.Name == o.Name && p.Span == o.Span && document.Text(p.Given, "en") == document.Text(o.Given, "en") &&
			document.Text(p.Default, "en") == document.Text(o.Default, "en")
	}
	switch {
	case slices.ContainsFunc(t.overrides, same):
	case len(t.overrides) < maxNotices:
		t.overrides = append(t.overrides, o)
	default:
		t.warn(&lang.Diagnostic{Severity: lang.Warning, Span: o.Span,
			Message: "more defaults are replaced here than are listed", Spanish: "aquí se reemplazan más valores por defecto de los que se listan"})
	}
}

func (t *thread) typeNamed(annotation string) *valueType {
	known, ok := t.program.types.Load(annotation)
	if !ok {
		probe := &Builtin{Name: annotation, Parameters: []Parameter{{Name: "x", Type: annotation}}}
		known, _ = t.program.types.LoadOrStore(annotation, probe.prepare(t.library).types[0])
	}
	return known.(*valueType)
}

// Parallel runs work for each i below n, on all cores. Output, warnings and the error
// come out as if it had run in order. Each piece of work has the steps that the
// run has left, and the run is charged with the longest. Inside such work it
// simply runs in order, or a recursion would multiply threads without end.
func (c *Call) Parallel(n int, work func(c *Call, i int) error) (err error) {
	t := c.thread
	if t.forked {
		for i := 0; err == nil && i < n; i++ {
			err = c.unlessCanceled(work, i)
		}
		return err
	}
	threads, errs := make([]*thread, n), make([]error, n)
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			var stack []Value
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				fork := *c
				fork.thread = &thread{shared: t.shared, forked: true, untraced: t.untraced, stack: stack, calls: t.calls, steps: t.steps, site: t.site}
				if errs[i] = guarded(c.at, func() error { return fork.unlessCanceled(work, i) }); errs[i] != nil {
					next.Store(int64(n))
				}
				threads[i], stack, fork.thread.stack, fork.thread.activations = fork.thread, fork.thread.stack[:0], nil, nil
			}
		})
	}
	group.Wait()
	for i, done := range threads {
		if errs[i] != nil {
			return errs[i]
		}
		t.join(done)
	}
	return nil
}

func (c *Call) unlessCanceled(work func(c *Call, i int) error, i int) error {
	if err := c.Context().Err(); err != nil {
		return err
	}
	return work(c, i)
}

func (t *thread) join(done *thread) {
	t.steps = max(t.steps, done.steps)
	// A frame may check and show, and a function may make one.
	t.output.blocks, t.output.checks = append(t.output.blocks, done.output.blocks...), append(t.output.checks, done.output.checks...)
	for _, d := range done.warnings {
		t.warn(d)
	}
	for _, o := range done.overrides {
		t.override(o)
	}
}

// guarded turns a panic, which is a defect of Portico, into an error at the user's statement.
func guarded(at lang.Span, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &fatal{lang.Errorf(at, "internal error: %v", cause).WithHelp("this is a defect in Portico; please report it with this script")}
		}
	}()
	return work()
}
