package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the snapshots in testdata/commands")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"portico": main}) }

func TestCommands(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/commands", UpdateScripts: *update, RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is `exec` with the exit code that the program must give: `exits 2 portico run`.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// output is the object that --json prints.
type output struct {
	OK          bool
	Exports     map[string]any
	Diagnostics []map[string]any
	Changes     []map[string]any
}

func (o output) errors() (found []map[string]any) {
	for _, d := range o.Diagnostics {
		if d["severity"] == "error" {
			found = append(found, d)
		}
	}
	return found
}

func runJSON(ctx context.Context, t *testing.T, script string) (got output, code exitCode) {
	t.Helper()
	var stdout bytes.Buffer
	code = execute(ctx, []string{"run", script, "--json"}, streams{&stdout, io.Discard})
	if err := json.Unmarshal(stdout.Bytes(), &got); err != nil {
		t.Fatalf("the output is not one JSON object: %v\n%s", err, &stdout)
	}
	return got, code
}

// eachScript runs a parallel subtest for every script under a folder, and returns how many there are.
func eachScript(t *testing.T, folder string, test func(t *testing.T, script string)) (count int) {
	t.Helper()
	err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if name, isScript := strings.CutSuffix(path, ".portico"); err == nil && isScript {
			count++
			t.Run(filepath.ToSlash(name[len(folder)+1:]), func(t *testing.T) {
				t.Parallel()
				test(t, path)
			})
		}
		return err
	})
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	return count
}

func TestExamples(t *testing.T) {
	count := eachScript(t, "../../examples", func(t *testing.T, script string) {
		var stderr bytes.Buffer
		if code := execute(t.Context(), []string{"run", script}, streams{io.Discard, &stderr}); code != exitOK && code != exitFailedCheck {
			t.Errorf("exit code %d\n%s", code, &stderr)
		}
	})
	if count == 0 {
		t.Skip("there are no examples")
	}
}

func save(t *testing.T, path, text string) string {
	t.Helper()
	if err := errors.Join(os.WriteFile(path+".new", []byte(text), 0o600), os.Rename(path+".new", path)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestInterruptedRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got, code := runJSON(ctx, t, save(t, filepath.Join(t.TempDir(), "a.portico"), "check 1 < 2"))
	if code != exitInterrupted || got.OK || len(got.errors()) != 1 {
		t.Errorf("exit code %d, output %+v", code, got)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

func TestLostOutputIsAnError(t *testing.T) {
	script := save(t, filepath.Join(t.TempDir(), "a.portico"), "check 1 < 2")
	for _, args := range [][]string{{"run", script}, {"run", script, "--json"}, {"watch", script}} {
		var stderr bytes.Buffer
		if code := execute(t.Context(), args, streams{fullDisk{}, &stderr}); code != exitError || !strings.Contains(stderr.String(), "disk is full") {
			t.Errorf("%v: exit code %d, errors %q", args, code, &stderr)
		}
	}
}

func TestControlsAreEscapedInJSON(t *testing.T) {
	const text = "a\x1b\u009b\u202e\x7f\nb"
	var out bytes.Buffer
	if err := writeJSON(&out, text); err != nil {
		t.Fatal(err)
	}
	if want := `"a\u001b\u009b\u202e\u007f\nb"` + "\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}
