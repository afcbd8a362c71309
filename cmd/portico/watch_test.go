package main

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// writes hands each write to the test.
type writes chan string

func (w writes) Write(text []byte) (int, error) {
	w <- string(text)
	return len(text), nil
}

func (w writes) next(t *testing.T) string {
	t.Helper()
	select {
	case text := <-w:
		return text
	case <-time.After(time.Minute):
		t.Fatal("nothing was printed")
		return ""
	}
}

func driftScript(drift string) string {
	return fmt.Sprintf("param limit = 3 %%\nexport drift = %s\ncheck drift <= limit, {en: \"drift X, story 2\", es: \"deriva X, piso 2\"}\n", drift)
}

func startWatch(t *testing.T, flags ...string) (script string, stdout, stderr writes) {
	script = save(t, filepath.Join(t.TempDir(), "a.portico"), driftScript("1.86 %"))
	stdout, stderr = make(writes, 100), make(writes, 100)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan exitCode)
	go func() {
		done <- execute(ctx, append([]string{"watch", script, "--set", "limit=2 %"}, flags...), streams{stdout, stderr})
	}()
	t.Cleanup(func() {
		cancel()
		if code := <-done; code != exitOK || len(stdout)+len(stderr) > 0 {
			t.Errorf("exit code %d, with %d writes too many", code, len(stdout)+len(stderr))
		}
	})
	return script, stdout, stderr
}

func TestWatchSaysWhatMovedSinceTheLastGoodRun(t *testing.T) {
	for language, want := range map[string]string{
		"en": "Since the last good run\n  drift X, story 2: 1.86 % → 2.20 %, now fails\n  drift: 1.86 % → 2.20 %\n\n0 passed, 1 failed, 0 not checked\n",
		"es": "  deriva X, piso 2: 1.86 % → 2.20 %, ahora no cumple\n  drift: 1.86 % → 2.20 %\n\n0 cumplen, 1 no cumple, 0 sin verificar\n",
	} {
		t.Run(language, func(t *testing.T) {
			script, stdout, stderr := startWatch(t, "--lang", language)
			if first := stdout.next(t) + stdout.next(t); !strings.Contains(first, script) || strings.Contains(first, "→") {
				t.Errorf("the first run printed\n%s", first)
			}
			save(t, script, driftScript("oops"))
			if failed := stdout.next(t) + stderr.next(t); !strings.Contains(failed, "`oops`") {
				t.Errorf("the run with an error printed\n%s", failed)
			}
			save(t, script, driftScript("2.2 %"))
			if got := stdout.next(t) + stdout.next(t); !strings.HasSuffix(got, want) {
				t.Errorf("got\n%s\nwant it to end in\n%s", got, want)
			}
		})
	}
}

func TestWatchPrintsALineOfJSONForEachRun(t *testing.T) {
	script, stdout, _ := startWatch(t, "--json")
	next := func() (got output) {
		line := stdout.next(t)
		if err := json.Unmarshal([]byte(line), &got); err != nil || strings.Count(line, "\n") != 1 || got.Changes == nil {
			t.Fatalf("%v: %s", err, line)
		}
		return got
	}
	if got := next(); !got.OK || len(got.Changes) > 0 {
		t.Errorf("the first run gave %+v", got)
	}
	save(t, script, driftScript("oops"))
	if got := next(); got.OK || len(got.errors()) == 0 || len(got.Changes) > 0 {
		t.Errorf("the run with an error gave %+v", got)
	}
	save(t, script, driftScript("0.04"))
	got := next()
	const want = "map[after:map[left:0.04 operator:<= ratio:2 right:0.02 status:fail] before:map["
	if got.OK || len(got.Changes) != 2 || !strings.HasPrefix(fmt.Sprint(got.Changes[0]), want) || got.Changes[1]["after"] != 0.04 {
		t.Errorf("the last run gave %+v", got)
	}
}
