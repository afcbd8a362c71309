package interp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/stdlib"
)

// A test script is chunks parted by lines of `---`, each run on its own, both
// plain and traced. Its comments say what must happen:
//
//	#> text         the next line of output; without any, every check must pass
//	### text        a diagnostic on this line; … stands for any text, and && parts several
//	#set R=5        a setting
//	#explain V      an expression to unfold, after the output
func TestScripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.portico")
	if len(paths) == 0 {
		t.Fatal("there are no scripts")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			line := 1
			for chunk := range strings.SplitSeq(readText(t, path), "\n---\n") {
				checkChunk(t, testLibrary(), path, line, chunk)
				line += strings.Count(chunk, "\n") + 2
			}
		})
	}
}

func TestSpecificationExamples(t *testing.T) {
	text := readText(t, "../SPEC.md")
	examples := regexp.MustCompile("(?s)```portico\n(.*?)```").FindAllStringSubmatchIndex(text, -1)
	if len(examples) == 0 {
		t.Fatal("there are no examples")
	}
	for _, at := range examples {
		checkChunk(t, stdlib.Library(), "testdata/SPEC.md", strings.Count(text[:at[2]], "\n")+1, text[at[2]:at[3]])
	}
}

func readText(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// withScript has a run read text for path, and the modules of the test data from the disk.
func withScript(options interp.Options, path, text string) interp.Options {
	if options.Library == nil {
		options.Library = testLibrary()
	}
	options.ReadFile = func(name string) ([]byte, error) {
		if name == filepath.Clean(path) {
			return []byte(text), nil
		} else if filepath.Dir(name) != filepath.Join("testdata", "modules") {
			return nil, os.ErrNotExist
		}
		return os.ReadFile(name)
	}
	return options
}

const scriptPath = "testdata/script.portico"

func run(t testing.TB, text string, options interp.Options) *interp.Result {
	t.Helper()
	result, err := interp.Run(context.Background(), scriptPath, withScript(options, scriptPath, text))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func checkChunk(t *testing.T, library *interp.Library, path string, first int, chunk string) {
	t.Helper()
	options := interp.Options{Library: library, Settings: map[string]string{}}
	var output []string
	marks := map[int][]string{}
	for i, line := range strings.Split(chunk, "\n") {
		if _, text, ok := strings.Cut(line, "#> "); ok {
			output = append(output, text)
		} else if _, text, ok := strings.Cut(line, "### "); ok {
			marks[first+i] = strings.Split(text, " && ")
		} else if text, ok := strings.CutPrefix(line, "#set "); ok {
			name, value, _ := strings.Cut(text, "=")
			options.Settings[name] = value
		} else if text, ok := strings.CutPrefix(line, "#explain "); ok {
			options.Explain = text
		}
	}
	for _, options.Trace = range []bool{false, true} {
		result, _ := interp.Run(context.Background(), path, withScript(options, path, strings.Repeat("\n", first-1)+chunk))
		faults := unmarked(result, filepath.Clean(path), first, marks)
		if got := render(result); output != nil && !slices.Equal(got, output) {
			faults = append(faults, "the output is\n#> "+strings.Join(got, "\n#> "))
		}
		for _, c := range result.Checks {
			if output == nil && c.Status != document.Passed {
				faults = append(faults, checkLine(c))
			}
		}
		if faults != nil {
			t.Errorf("%s:%d (traced: %v):\n%s", path, first, options.Trace, strings.Join(faults, "\n"))
			return
		}
	}
}

// unmarked lists the diagnostics without a mark and the marks without a diagnostic.
// One that has no place in the script belongs to the chunk's first line.
func unmarked(result *interp.Result, path string, first int, marks map[int][]string) (faults []string) {
	met := map[int]int{}
	for _, d := range result.Diagnostics {
		line := first
		if d.Span.Source != nil && d.Span.Source.Name == path {
			line, _ = d.Span.Source.Position(d.Span.Start)
		}
		text := diagnosticLine(d)
		if met[line]++; met[line] > len(marks[line]) {
			faults = append(faults, fmt.Sprintf("line %d: unexpected: %s", line, text))
		} else if mark := marks[line][met[line]-1]; !regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(mark), " … ", ".*")).MatchString(text) ||
			d.Severity == lang.Warning && !strings.HasPrefix(mark, "warning") {
			faults = append(faults, fmt.Sprintf("line %d: got: %s", line, text))
		}
	}
	for line, texts := range marks {
		if met[line] < len(texts) {
			faults = append(faults, fmt.Sprintf("line %d: missing: %s", line, texts[met[line]]))
		}
	}
	return faults
}

func diagnosticLine(d *lang.Diagnostic) string {
	text := fmt.Sprintf("%s: %s «%.60s»", d.Severity, d.Message, d.Span.Excerpt())
	if d.Help != "" {
		text += " help: " + d.Help
	}
	for _, note := range d.Notes {
		text += fmt.Sprintf(" note: %s «%.60s»", note.Message, note.Span.Excerpt())
	}
	return text
}

func render(result *interp.Result) (lines []string) {
	for _, block := range result.Blocks {
		lines = append(lines, blockLines(block)...)
	}
	for _, o := range result.Overrides {
		lines = append(lines, fmt.Sprintf("override: %s is %s instead of %s", o.Name, english(o.Given), english(o.Default)))
	}
	var object struct{ Exports map[string]json.RawMessage }
	if data, err := json.Marshal(result); err != nil || json.Unmarshal(data, &object) != nil {
		return append(lines, fmt.Sprint("no JSON: ", err))
	}
	for _, e := range result.Exports {
		lines = append(lines, e.Name+": "+string(object.Exports[e.Name]))
	}
	if result.Explained != nil {
		lines = append(lines, stepLines(result.Explained, "")...)
	}
	return lines
}

func english(d document.Datum) string { return document.Text(d, "en") }

func blockLines(block document.Block) (lines []string) {
	switch b := block.(type) {
	case *document.Value:
		return []string{english(b.Datum)}
	case *document.Note:
		return strings.Split(b.Text.English, "\n")
	case *document.Checks:
		for _, c := range b.List {
			lines = append(lines, checkLine(c))
		}
	case *document.Table:
		var heads document.List
		for _, column := range b.Columns {
			heads = append(heads, column.Label)
		}
		for _, row := range append([][]document.Datum{heads}, b.Rows...) {
			var cells []string
			for _, cell := range row {
				cells = append(cells, english(cell))
			}
			lines = append(lines, strings.Join(cells, " | "))
		}
	case *document.Plot:
		for _, s := range b.Series {
			lines = append(lines, fmt.Sprintf("%s: %v %s, %v %s, style %d", s.Label.English, s.X, b.X.Unit.Name, s.Y, b.Y.Unit.Name, s.Style))
		}
	}
	return lines
}

func checkLine(c *document.Check) string {
	text := english(c.Status) + ": " + c.Label.English
	if c.Operator != "" {
		text += fmt.Sprintf(": %v %s %v", c.Left, c.Operator, c.Right)
	}
	if c.Ratio != nil {
		text += fmt.Sprintf(", ratio %.2f", *c.Ratio)
	}
	if c.Clause != "" {
		text += " [" + c.Clause + "]"
	}
	return strings.TrimSpace(text + " " + c.Advice.English)
}

func stepLines(step *document.Step, indent string) []string {
	parts := []string{step.Name}
	if step.Formula != nil {
		parts = append(parts, (&document.Step{}).Substituted(step.Formula), step.Substituted(step.Formula))
	}
	parts = slices.DeleteFunc(slices.Compact(append(parts, english(step.Result))), func(part string) bool { return part == "" })
	text := indent + strings.Join(parts, " = ")
	for _, c := range step.Conditions {
		text += fmt.Sprintf(", as %s is %v", step.Substituted(c.Test), c.Held)
	}
	if step.Doc.English != "" {
		text += "; " + step.Doc.English
	}
	if step.Clause != "" {
		text += " [" + step.Clause + "]"
	}
	lines := []string{text}
	var seen []*document.Step
	for _, input := range step.Inputs {
		if input.Origin != nil && !slices.Contains(seen, input.Origin) {
			seen, lines = append(seen, input.Origin), append(lines, stepLines(input.Origin, indent+"  ")...)
		}
	}
	return lines
}
