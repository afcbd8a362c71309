package main

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/portico-lang/portico/cmd/internal/compare"
	"github.com/portico-lang/portico/cmd/internal/terminal"
	"github.com/portico-lang/portico/cmd/internal/watch"
	"github.com/portico-lang/portico/interp"
)

type watchCommand struct {
	scriptFlags
	formatFlags
	serveFlags
}

func (c *watchCommand) execute(ctx context.Context, out streams) exitCode {
	page, err := c.start(c.Lang)
	if err != nil {
		return out.finish(exitError, err)
	} else if page != nil {
		defer func() { _ = page.Close() }() // the process is ending
	}
	options := c.optionsWithProgress(out, c.Lang)
	options.Describe = page != nil
	var lastGood *interp.Result
	return out.finish(exitOK, watch.Script(ctx, c.File, options, func(result *interp.Result, took time.Duration) error {
		if page != nil {
			page.Show(result)
			defer c.announce(out, page, c.Lang)
		}
		run := watchedRun{result: result}
		if !result.HasErrors() {
			if lastGood != nil {
				run.changes, run.compared = compare.Results(lastGood, result), true
			}
			lastGood = result
		}
		if c.JSON {
			return writeJSON(out.stdout, run)
		}
		if err := c.write(out.stdout, func(p *terminal.Printer) { p.Banner(c.File, time.Now(), took) }); err != nil {
			return err
		}
		return c.print(out, result, run.layout)
	}))
}

type watchedRun struct {
	result   *interp.Result
	changes  []compare.Change
	compared bool
}

// layout leaves the changes and the verdict at the bottom, where they stay in sight.
func (r watchedRun) layout(p *terminal.Printer) {
	p.Result(r.result)
	if r.compared {
		p.SinceLastRun(r.changes)
	}
	p.Verdict(r.result)
}

// MarshalJSON adds `changes` to the result's object.
func (r watchedRun) MarshalJSON() ([]byte, error) {
	object, err := r.result.MarshalJSON()
	if err != nil {
		return nil, err
	}
	changes, err := json.Marshal(append([]compare.Change{}, r.changes...))
	return slices.Concat(bytes.TrimSuffix(object, []byte("}")), []byte(`,"changes":`), changes, []byte("}")), err
}
