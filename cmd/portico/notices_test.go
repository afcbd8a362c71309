package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const noticesHead = `# Third-party notices

The ` + "`portico`" + ` program includes the work of others, under the terms below. These terms cover that work alone, not Portico.
` + "`go version -m portico`" + ` lists each module's version.

The Liberation fonts are built into the program, and into the PDF reports that it writes. Their terms are those of
` + "`codeberg.org/go-fonts/liberation`, LICENSE-SIL" + `. Go's runtime and standard library are built in too, under the same
LICENSE and PATENTS as ` + "`golang.org/x/text`" + `.
`

func TestNoticesAreCurrent(t *testing.T) {
	t.Parallel()
	const path = "../../docs/third-party-notices.md"
	var texts []string
	holders := map[string][]string{} // equal texts are printed once
	modules := linkedModules(t)
	for _, module := range slices.Sorted(maps.Keys(modules)) {
		files := noticeFiles(t, modules[module])
		if len(files) == 0 {
			t.Errorf("%s has no license file", module)
		}
		for _, file := range files {
			text := strings.Trim(readText(t, filepath.Join(modules[module].folder, file)), "\n")
			if holders[text] == nil {
				texts = append(texts, text)
			}
			holders[text] = append(holders[text], fmt.Sprintf("- `%s`, %s\n", module, file))
		}
	}
	want := noticesHead
	for _, text := range texts {
		want += "\n---\n\n" + strings.Join(holders[text], "") + "\n````text\n" + text + "\n````\n"
	}
	if *update {
		save(t, path, want)
	}
	if readText(t, path) != want {
		t.Error("docs/third-party-notices.md is stale: run go test ./cmd/portico -run Notices -update")
	}
}

type linkedModule struct {
	folder   string
	packages []string // their folders
}

// linkedModules finds the modules in the program of any released platform.
func linkedModules(t *testing.T) map[string]linkedModule {
	t.Helper()
	modules := map[string]linkedModule{}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f",
				"{{if and .Module (not .Module.Main)}}{{.Module.Path}}\t{{.Module.Dir}}\t{{.Dir}}{{end}}", ".")
			var stderr bytes.Buffer
			list.Env, list.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), &stderr
			out, err := list.Output()
			if err != nil {
				t.Fatalf("go list for %s/%s: %v\n%s", system, processor, err, &stderr)
			}
			for line := range strings.Lines(string(out)) {
				fields := strings.Split(strings.TrimSpace(line), "\t")
				modules[fields[0]] = linkedModule{fields[1], append(modules[fields[0]].packages, fields[2])}
			}
		}
	}
	return modules
}

var noticeName = regexp.MustCompile(`(?i)(^|-)(licen[cs]e|copying|notice|patents)([-.](sil|mit|bsd|apache|txt|md))*$`)

// noticeFiles looks at a module's top, beside its linked packages, and where it keeps the terms of what it borrowed.
func noticeFiles(t *testing.T, m linkedModule) (files []string) {
	t.Helper()
	for _, folder := range append(m.packages, m.folder, filepath.Join(m.folder, "THIRD_PARTY_LICENSES")) {
		entries, err := os.ReadDir(folder)
		if err != nil && !os.IsNotExist(err) {
			t.Fatal(err)
		}
		for _, entry := range entries {
			if !entry.IsDir() && noticeName.MatchString(entry.Name()) {
				files = append(files, filepath.ToSlash(filepath.Join(folder, entry.Name())[len(m.folder)+1:]))
			}
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// readText gives a file the same line ends on every system.
func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}
