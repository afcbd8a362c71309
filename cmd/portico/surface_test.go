package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/portico-lang/portico/cmd/internal/compare"
	"github.com/portico-lang/portico/cmd/internal/live"
	"github.com/portico-lang/portico/interp"
)

var force = flag.Bool("force", false, "with -update, let testdata/surface/listing.txt lose or change lines")

const (
	surfaceFolder  = "testdata/surface/"
	surfaceCommand = "go test ./cmd/portico -run Surface -update"
)

// A surface is what users may rely on, one fact to a line. The lines are so
// made that a compatible change only adds some, and a break loses one.
type surface map[string]bool

func (s surface) add(format string, args ...any) { s[fmt.Sprintf(format, args...)] = true }

func (s surface) lines() []string { return slices.Sorted(maps.Keys(s)) }

func (s surface) without(other surface) []string {
	return slices.DeleteFunc(s.lines(), func(line string) bool { return other[line] })
}

func TestSurface(t *testing.T) {
	t.Parallel()
	const path = surfaceFolder + "listing.txt"
	listed, now := surface{}, surface{}
	for line := range strings.Lines(readText(t, path)) {
		listed[strings.TrimSuffix(line, "\n")] = true
	}
	now.addLibrary(t)
	now.addResults(t)
	now.addCommands()
	now.addJSON(t)
	now.addGo(t)
	for _, route := range live.Routes() {
		now.add("http %s", route)
	}
	lost, gained := listed.without(now), now.without(listed)
	switch {
	case len(lost) > 0 && !(*update && *force):
		t.Errorf("users rely on these, which are gone or changed. If nothing breaks, as when a type is widened, run `%s -force`.\n- %s\n+ %s",
			surfaceCommand, strings.Join(lost, "\n- "), strings.Join(gained, "\n+ "))
	case *update:
		save(t, path, strings.Join(now.lines(), "\n")+"\n")
	case len(gained) > 0:
		t.Errorf("these are new, and each is a promise for ever. To make it, run `%s`.\n+ %s", surfaceCommand, strings.Join(gained, "\n+ "))
	}
}

func (s surface) addCommands() {
	for _, command := range kong.Must(&commands{}).Model.Leaves(true) {
		var required []string
		for i, argument := range command.Positional {
			s.add("command %s argument %d: %s", command.Path(), i+1, argument.Target.Kind())
			if argument.Required {
				required = append(required, strings.ToUpper(argument.Name))
			}
		}
		for _, f := range command.Flags {
			name := "command " + command.Path() + " --" + f.Name
			s.addParameter(name, interp.Parameter{Type: strings.TrimPrefix(strings.TrimPrefix(f.Target.Type().String(), "*"), "main."), Default: f.Default})
			for choice := range strings.FieldsFuncSeq(f.Enum, func(r rune) bool { return r == ',' }) {
				s.add("%s may be %q", name, choice)
			}
			if f.Short != 0 {
				s.add("%s is also -%c", name, f.Short)
			}
			if f.Required {
				required = append(required, "--"+f.Name)
			}
		}
		s.add("command %s needs (%s)", command.Path(), strings.Join(required, ", "))
	}
	for meaning, code := range map[string]exitCode{"ok": exitOK, "a check failed": exitFailedCheck, "error": exitError, "interrupted": exitInterrupted} {
		s.add("exit %d: %s", code, meaning)
	}
}

// addJSON lists the keys that a script of every kind of output prints, as `watch` does, whose object holds that of `run`.
func (s surface) addJSON(t *testing.T) {
	t.Helper()
	var runs []*interp.Result
	for _, size := range []string{"1 m", "3 m", "0 m"} {
		result, err := interp.Run(t.Context(), surfaceFolder+"json.portico", scriptFlags{Set: settings{"size": size}}.options())
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, result)
	}
	misspelled, err := interp.Run(t.Context(), surfaceFolder+"json.portico", scriptFlags{Set: settings{"size": "1 ton"}}.options())
	if err != nil {
		t.Fatal(err)
	}
	for _, run := range []watchedRun{{result: runs[1], changes: compare.Results(runs[0], runs[1])}, {result: runs[2]}, {result: misspelled}} {
		var object any
		data, err := json.Marshal(run)
		if err = errors.Join(err, json.Unmarshal(data, &object)); err != nil {
			t.Fatal(err)
		}
		s.addKeys("json ", object)
	}
}

func (s surface) addKeys(path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			s.addKeys(path+"."+key, inner)
		}
	case []any:
		for _, item := range value {
			s.addKeys(path+"[]", item)
		}
	case float64:
		s.add("%s: number", path)
	case string, bool:
		s.add("%s: %T", path, value)
		if slices.Contains([]string{"status", "severity", "kind", "change"}, path[strings.LastIndex(path, ".")+1:]) {
			s.add("%s may be %q", path, value)
		}
	}
}
