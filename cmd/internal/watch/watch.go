// Package watch runs a script again whenever a file that it reads changes.
//
// Events from the file system only say when to look. What decides is content: a run
// is outdated when a file no longer holds what the run read. The watcher always
// sets up its watches first and compares afterwards, so a save either shows in
// the comparison or raises an event, and none is lost in between.
package watch

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/portico-lang/portico/interp"
)

// A Report receives each run that was still current when it finished. Its error ends the watch.
type Report func(result *interp.Result, took time.Duration) error

type timing struct {
	quiet    time.Duration // without events, before a save counts as complete
	patience time.Duration // the longest that events can put off a look
	grace    time.Duration // for a file that is suddenly missing or empty to come back
	poll     time.Duration // for file systems that raise no events
}

var usual = timing{quiet: 8 * time.Millisecond, patience: 250 * time.Millisecond, grace: 200 * time.Millisecond, poll: 500 * time.Millisecond}

// A signal has room for one, and stays raised until it is received.
type signal chan struct{}

func (s signal) raise() {
	select {
	case s <- struct{}{}:
	default:
	}
}

// A burst is the events of one save. A run starts on the first few of them, since most
// saves are over by then, but none is reported before the burst has settled.
type burst struct {
	events  int
	began   time.Time
	settled <-chan time.Time
}

const eagerEvents = 4

func (b *burst) extend(t timing) {
	if b.events++; b.events == 1 {
		b.began = time.Now()
	}
	if b.events == 1 || time.Since(b.began) < t.patience {
		b.settled = time.After(t.quiet)
	}
}

type watcher struct {
	timing
	script  string
	options interp.Options
	report  Report

	base     string // the working folder, by name, so that it too can be replaced
	folders  *folders
	burst    burst
	reported map[string]fingerprint // the inputs of the last run reported
}

// Script runs the script, and runs it again on every change until the context ends.
// All the runs share one cache. The watcher reads the files, so options.ReadFile is not used.
func Script(ctx context.Context, script string, options interp.Options, report Report) error {
	return (&watcher{timing: usual, script: script, options: options, report: report}).loop(ctx)
}

func (w *watcher) loop(ctx context.Context) (err error) {
	if w.base, err = os.Getwd(); err == nil {
		w.base, err = filepath.EvalSymlinks(w.base)
	}
	if err != nil {
		return fmt.Errorf("cannot find the working folder: %w", err)
	}
	w.options.Cache, w.folders = cmp.Or(w.options.Cache, &interp.Cache{}), newFolders()
	defer w.folders.close()
	for err == nil && ctx.Err() == nil {
		err = w.cycle(ctx)
	}
	return err
}

// A run is one evaluation of the script. Its result and time are set when done closes.
type run struct {
	*inputs
	done   chan struct{}
	result *interp.Result
	took   time.Duration
}

func (w *watcher) start(ctx context.Context) *run {
	r, options := &run{inputs: newInputs(w.base), done: make(chan struct{})}, w.options
	options.ReadFile = r.read
	go func() {
		defer close(r.done)
		started := time.Now()
		r.result, _ = interp.Run(ctx, w.script, options) // a canceled run has no result
		r.took = time.Since(started)
	}()
	return r
}

// cycle runs the script once, and returns when that run is outdated.
func (w *watcher) cycle(parent context.Context) error {
	ctx, cancel := context.WithCancel(parent)
	r := w.start(ctx)
	defer func() {
		cancel()
		<-r.done
	}()
	poll := time.NewTicker(w.poll)
	defer poll.Stop()
	var graceOver <-chan time.Time
	done, unreported := r.done, false
	for {
		select {
		case <-ctx.Done():
			return nil
		case event := <-w.folders.events:
			if !w.folders.concerns(event) {
				continue
			}
			w.burst.extend(w.timing)
		case <-w.folders.lost:
			w.burst.extend(w.timing)
		case <-poll.C:
			if !r.touched() {
				continue
			}
		case <-r.grew:
		case <-w.burst.settled:
			w.burst = burst{}
		case <-graceOver:
			graceOver = nil
		case <-done:
			done, unreported = nil, r.result != nil
			if w.caughtMidSave(r) {
				graceOver = time.After(w.grace)
			}
		}
		if w.burst.events > eagerEvents {
			continue
		}
		read := r.fingerprints()
		w.folders.follow(read)
		if changed(read) {
			return nil
		}
		if unreported && graceOver == nil && w.burst.settled == nil {
			unreported = false
			if err := w.publish(r, read); err != nil {
				return err
			}
		}
	}
}

// caughtMidSave reports whether the run found nothing in a file that had content.
// Editors delete or empty a file before they write it, and that is not worth an error.
func (w *watcher) caughtMidSave(r *run) bool {
	for path, now := range r.fingerprints() {
		if now.blank() && !w.reported[path].blank() {
			return true
		}
	}
	return false
}

func (w *watcher) publish(r *run, read map[string]fingerprint) error {
	if maps.Equal(read, w.reported) {
		return nil // the files went back to what was last reported
	}
	w.reported = read
	return w.report(r.result, r.took)
}
