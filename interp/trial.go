package interp

import (
	"errors"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A Trial is work whose error, output, warnings and overrides were kept out of the run.
type Trial struct {
	Fault  *lang.Diagnostic  // the first error that ended it, or nil
	Checks []*document.Check // those that its frames recorded
	thread *thread
}

// Try runs work apart from the run. The error is one that ends any run, such as a cancellation.
func (c *Call) Try(work func(c *Call) error) (*Trial, error) {
	t, apart := c.thread, *c
	apart.thread = &thread{shared: t.shared, forked: t.forked, untraced: t.untraced, calls: t.calls, steps: t.steps, site: t.site}
	err := located(work(&apart), c.at)
	t.steps = apart.thread.steps
	if endsRun(err) || errors.Is(err, errDependent) {
		return nil, err
	}
	apart.thread.stack, apart.thread.activations = nil, nil
	trial := &Trial{Checks: apart.thread.output.checks, thread: apart.thread}
	if faults := diagnosticsOf(err); len(faults) > 0 {
		trial.Fault = faults[0]
	}
	return trial, nil
}

// Keep adds a trial's output, warnings and overrides to the run.
func (c *Call) Keep(trial *Trial) { c.thread.join(trial.thread) }

// Repeat runs work that does again, on other data, what the script asked for earlier. Its overrides are not listed twice.
func (c *Call) Repeat(work func() error) error {
	t, listed := c.thread, len(c.thread.overrides)
	defer func() { t.overrides = t.overrides[:listed] }()
	return work()
}

// Tracing reports whether the values that are found now keep their steps.
func (c *Call) Tracing() bool { return c.thread.tracing && !c.thread.untraced }

// Untraced runs work at the speed of a plain run: neither its values nor the functions that it makes keep
// their steps. It is for the trials of a search, which then repeats the winner if it is Tracing.
func (c *Call) Untraced(work func() error) error {
	t, before := c.thread, c.thread.untraced
	t.untraced = true
	defer func() { t.untraced = before }()
	return work()
}
