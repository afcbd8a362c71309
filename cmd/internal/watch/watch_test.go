package watch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// deadline only ends a test that has failed. Nothing waits for time to pass.
const deadline = time.Minute

// A fixture watches main.portico, in a folder of its own.
type fixture struct {
	testing.TB
	*watcher
	root    string
	results chan string // the value of the first export, or "error"
	entered chan bool   // a run has called `wait`
	release chan bool   // lets it go on
}

func newFixture(t testing.TB) *fixture {
	f := &fixture{TB: t, root: t.TempDir(), results: make(chan string, 1000), entered: make(chan bool, 10), release: make(chan bool)}
	computed := 0
	f.watcher = &watcher{timing: usual, script: f.path("project/main.portico"), report: f.receive}
	f.options.AllowRead = []string{f.root}
	f.options.Library = &interp.Library{Builtins: []*interp.Builtin{
		{Name: "wait", Result: "Number", Run: func(c *interp.Call) (interp.Value, error) {
			f.entered <- true
			select {
			case <-f.release:
				return interp.Number(0), nil
			case <-c.Context().Done():
				return nil, c.Context().Err()
			}
		}},
		{Name: "size", Result: "Number", Parameters: []interp.Parameter{{Name: "path", Type: "String"}}, Run: func(c *interp.Call) (interp.Value, error) {
			data, err := c.ReadFile("path")
			return interp.Number(float64(len(data))), err
		}},
		{Name: "costly", Result: "Number", Run: func(c *interp.Call) (interp.Value, error) {
			_, err := c.Cached("key", func() (any, int, error) {
				computed++
				return computed, 8, nil
			})
			return interp.Number(float64(computed)), err
		}},
	}}
	if runtime.GOOS == "linux" {
		f.poll = time.Hour // events alone must do
	}
	return f
}

func (f *fixture) receive(r *interp.Result, _ time.Duration) error {
	if r.HasErrors() || len(r.Exports) == 0 {
		f.results <- "error"
	} else {
		f.results <- document.Text(r.Exports[0].Datum, "en")
	}
	return nil
}

func (f *fixture) begin() {
	ctx, cancel := context.WithCancel(f.Context())
	done := make(chan error)
	go func() { done <- f.loop(ctx) }()
	f.Cleanup(func() {
		cancel()
		f.must(<-done)
	})
}

func (f *fixture) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f *fixture) path(name string) string { return filepath.Join(f.root, name) }

func (f *fixture) write(name, text string) {
	f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o700))
	f.must(os.WriteFile(f.path(name), []byte(text), 0o600))
}

func (f *fixture) rename(from, to string) { f.must(os.Rename(f.path(from), f.path(to))) }

// save replaces a file in one step, so that no run can see half of it.
func (f *fixture) save(name, text string) {
	f.write(name+"~", text)
	f.rename(name+"~", name)
}

func (f *fixture) link(name, target string) {
	f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o700))
	if err := os.Symlink(target, f.path(name+"~")); err != nil {
		f.Skip(err)
	}
	f.rename(name+"~", name)
}

func receive[T any](f *fixture, from chan T) (v T) {
	f.Helper()
	select {
	case v = <-from:
	case <-time.After(deadline):
		f.Fatal("nothing happened")
	}
	return v
}

func (f *fixture) expect(want string) {
	f.Helper()
	if got := receive(f, f.results); got != want {
		f.Fatalf("the next run gave %s, want %s", got, want)
	}
}

// reach lets pass the runs that a slow machine makes of a save in several steps.
func (f *fixture) reach(want string) {
	f.Helper()
	for got := ""; got != want; {
		got = receive(f, f.results)
	}
}

const script = "project/main.portico"

func exporting(n int) string { return fmt.Sprintf("export x = %d\n", n) }

func TestWaysOfSaving(t *testing.T) {
	for name, save := range map[string]func(f *fixture, text string){
		"in place":  func(f *fixture, text string) { f.write(script, text) },
		"by rename": func(f *fixture, text string) { f.save(script, text) },
		"with a backup": func(f *fixture, text string) {
			f.rename(script, "project/backup")
			f.write(script, text)
		},
		"delete and recreate": func(f *fixture, text string) {
			f.must(os.Remove(f.path(script)))
			f.write(script, text)
		},
		"same size and time": func(f *fixture, text string) {
			f.write(script, text)
			f.must(os.Chtimes(f.path(script), time.Unix(1, 0), time.Unix(1, 0)))
		},
		"burst": func(f *fixture, text string) {
			for i := range 100 {
				f.write(script, exporting(100+i))
			}
			f.write(script, text)
		},
		"folder recreated": func(f *fixture, text string) {
			f.must(os.RemoveAll(f.path("project")))
			f.write(script, text)
		},
		"folder swapped": func(f *fixture, text string) {
			f.write("new/main.portico", text)
			f.must(os.RemoveAll(f.path("old")))
			f.rename("project", "old")
			f.rename("new", "project")
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := newFixture(t)
			f.write(script, exporting(0))
			f.begin()
			f.expect("0")
			for i := 1; i <= 6; i++ {
				if i%3 == 0 { // the watch must have survived
					f.write(script, exporting(i))
				} else {
					save(f, exporting(i))
				}
				f.reach(fmt.Sprint(i))
			}
		})
	}
}

func TestMissingFilesAndFolders(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.begin()
	f.expect("error")
	f.save(script, "import \"../lib/a/b.portico\" as b\nexport y = b.x + size(\"data/deep/record.txt\")")
	f.expect("error")
	f.save("lib/a/b.portico", exporting(10))
	f.expect("error")
	f.save("project/data/deep/record.txt", "abc")
	f.expect("13")
	f.save("lib/a/b.portico", exporting(20))
	f.expect("23")
	f.write("other/deep/record.txt", "abcde")
	f.rename("project/data", "gone")
	f.expect("error")
	f.rename("other", "project/data")
	f.expect("25")
}

func TestLinks(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.write("one/real.portico", exporting(1))
	f.write("two/real.portico", exporting(3))
	f.link("current", f.path("one"))
	f.link(script, "../current/real.portico")
	f.begin()
	f.expect("1")
	f.save("one/real.portico", exporting(2))
	f.expect("2")
	f.link("current", "two")
	f.expect("3")
	f.save("two/real.portico", exporting(4))
	f.expect("4")
	f.link(script, "main.portico")
	f.expect("error")
	f.link(script, "../three/real.portico")
	f.save("three/real.portico", exporting(5))
	f.reach("5")
}

func TestWorkingFolderIsReplaced(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the working folder cannot be removed")
	}
	f := newFixture(t)
	f.write(script, exporting(1))
	t.Chdir(f.path("project"))
	f.script = "main.portico"
	f.begin()
	f.expect("1")
	f.must(os.RemoveAll(f.path("project")))
	f.expect("error")
	f.save(script, exporting(2))
	f.expect("2")
}

func TestSaveCancelsARun(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.write("lib/b.portico", "let x = wait()")
	f.write(script, "import \"../lib/b.portico\" as b\nexport y = b.x")
	f.begin()
	receive(f, f.entered)
	f.save("lib/b.portico", exporting(7)) // which no finished run has named
	f.expect("7")
}

// Without events, only the comparison after the run can find the save.
func TestSaveThatRaisesNoEvent(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.write(script, "export x = wait()")
	f.must(os.Link(f.path(script), f.path("alias")))
	f.begin()
	receive(f, f.entered)
	f.write("alias", exporting(7))
	close(f.release)
	f.reach("7")
}

func TestPollFindsWhatEventsMiss(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.poll = time.Millisecond
	f.write(script, exporting(1))
	f.must(os.Link(f.path(script), f.path("alias")))
	f.begin()
	f.expect("1")
	f.write("alias", exporting(2))
	f.reach("2")
}

func TestOnlyNewContentIsReported(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.grace = time.Hour
	f.write(script, exporting(1))
	f.begin()
	f.expect("1")
	f.save(script, exporting(1))
	f.write("project/out.txt", "not an input")
	f.save(script, "export x = wait()")
	receive(f, f.entered)
	f.save(script, exporting(1))
	f.write(script, "")
	f.must(os.Remove(f.path(script)))
	f.save(script, exporting(2))
	f.expect("2")
}

func TestRunsShareACache(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.write(script, "export x = costly()")
	f.begin()
	f.expect("1")
	f.save(script, "export x = ")
	f.expect("error")
	f.save(script, "export x = 10 + costly()")
	f.expect("11")
}

// BenchmarkSave measures the time from a save to its report.
func BenchmarkSave(b *testing.B) {
	f := newFixture(b)
	f.write(script, exporting(0))
	f.begin()
	f.expect("0")
	for i := 1; b.Loop(); i++ {
		f.save(script, exporting(i))
		f.expect(fmt.Sprint(i))
	}
}
