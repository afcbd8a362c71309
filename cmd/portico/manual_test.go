package main

import (
	"errors"
	"io"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var fence = regexp.MustCompile("(?ms)^```(\\w*) ?(\\S*)\n(.*?)^```$")

// TestManual follows each page in an empty folder. A block "portico NAME" is added to the end of that
// file. A block "console" holds commands, each followed by what it prints, where a line "…" stands for any lines.
func TestManual(t *testing.T) {
	for _, page := range []string{"../README.md", "tutorial.md", "tutorial.es.md", "from-etabs.md", "modeling.md"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			folder, scripts, unrun := t.TempDir(), map[string]string{}, map[string]bool{}
			for _, block := range fence.FindAllStringSubmatch(readText(t, "../../docs/"+page), -1) {
				switch kind, name, text := block[1], block[2], block[3]; {
				case kind == "portico" && name == "":
					t.Fatalf("this script names no file:\n%s", text)
				case kind == "portico":
					scripts[name], unrun[name] = scripts[name]+text, true
					save(t, filepath.Join(folder, name), scripts[name])
				case kind == "console":
					for _, session := range strings.Split("\n"+text, "\n$ portico ")[1:] {
						line, quoted, _ := strings.Cut(session, "\n")
						args := strings.Fields(line)
						expectOutput(t, folder, args, quoted)
						delete(unrun, args[1])
					}
				}
			}
			if len(scripts) == 0 || len(unrun) > 0 {
				t.Errorf("of %d scripts, these end in lines that never run: %v", len(scripts), unrun)
			}
		})
	}
}

// expectOutput disregards the spaces that align columns, which change with the lines that a page leaves out.
func expectOutput(t *testing.T, folder string, args []string, quoted string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "portico", args...)
	command.Dir = folder
	got, err := command.CombinedOutput()
	if exit := new(exec.ExitError); err != nil && !errors.As(err, &exit) {
		t.Fatal(err)
	}
	squeeze := func(text string) (squeezed string) {
		for line := range strings.Lines(text) {
			if words := strings.Fields(line); len(words) > 0 {
				squeezed += strings.Join(words, " ") + "\n"
			}
		}
		return squeezed
	}
	pattern := regexp.MustCompile(`(?m)^…\n`).ReplaceAllLiteralString(regexp.QuoteMeta(squeeze(quoted)), `(.*\n)*`)
	failed := command.ProcessState.ExitCode() == int(exitError) && !strings.HasPrefix(quoted, "error")
	if failed || !regexp.MustCompile("^"+pattern+"$").MatchString(squeeze(string(got))) {
		t.Errorf("portico %s printed\n%s\nbut the page has\n%s", strings.Join(args, " "), got, quoted)
	}
}

// The studies keep the failures of the buildings that they redo, but a lesson must pass.
func TestSmallExamplesPass(t *testing.T) {
	scripts, err := filepath.Glob("../../examples/*.portico")
	if err != nil || len(scripts) == 0 {
		t.Fatal("there are no examples", err)
	}
	for _, script := range scripts {
		if code := execute(t.Context(), []string{"run", script}, streams{io.Discard, io.Discard}); code != exitOK {
			t.Errorf("%s: exit code %d", script, code)
		}
	}
}
