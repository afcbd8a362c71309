package interp_test

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

func TestJSON(t *testing.T) {
	result := run(t, `export T = 500 ms
check verify(3 m <= 2 m, {en: "span", es: "luz"}, "9.3", advice: "shorten")
check unchecked("joint", "18.8", "no model")
let R = 5
let _r = default(R, 8)
show {año: 1}.ano`, interp.Options{})
	const file = `"file":"testdata/script.portico"`
	want := `{"format":1,"ok":false,"exports":{"T":{"value":0.5,"unit":"s"}},"checks":[` +
		`{"label":"span","ok":false,"status":"fail","left":{"value":3,"unit":"m"},"operator":"\u003c=","right":{"value":2,"unit":"m"},` +
		`"ratio":1.5,"clause":"9.3","advice":"shorten",` + file + `,"line":2,"column":7},` +
		`{"label":"joint","ok":false,"status":"unchecked","clause":"18.8","advice":"no model",` + file + `,"line":3,"column":7}],` +
		`"diagnostics":[{"severity":"error","message":"a record has no field ` + "`ano`" + `",` + file + `,"line":6,"column":15,` +
		`"help":"did you mean ` + "`año`" + `?","fix":"año"}],` +
		`"overrides":[{"name":"R","given":"5","default":"8",` + file + `,"line":5,"column":10}]}`
	if got, err := json.Marshal(result); err != nil || strings.ReplaceAll(string(got), `\\`, "/") != want {
		t.Errorf("got  %s, %v\nwant %s", got, err, want)
	}
}

func TestVerdict(t *testing.T) {
	for script, want := range map[string]bool{
		"": true, "check true": true, "check false": false, "show 1 / 0": false, `warn("a")`: true,
		`show verify(false, "a", "b")`: true, `check unchecked("a", "b", "c")`: true,
	} {
		if got := run(t, script, interp.Options{}).OK(); got != want {
			t.Errorf("%q: OK is %v", script, got)
		}
	}
}

func TestVetRunsNothing(t *testing.T) {
	for script, faults := range map[string]int{"show 1 / 0": 0, "show nope\nshow sqrt()\nshow 1 +": 3} {
		result := interp.Vet(scriptPath, withScript(interp.Options{}, scriptPath, script))
		if len(result.Diagnostics) != faults || result.Blocks != nil {
			t.Errorf("%q: %v", script, result.Diagnostics)
		}
	}
}

func TestSpanish(t *testing.T) {
	result := run(t, `let name = {en: "beam", es: "viga"}
note {en: "the {name}: {true}", es: "la {name}: {true}"}
warn({en: "light", es: "liviano"})
## Base shear. [6.3]
## es: Cortante
## basal.
let V = 1 kN`, interp.Options{Trace: true})
	note, step := result.Blocks[0].(*document.Note).Text, result.Blocks[1].(*document.Step)
	got := []string{note.English, note.Spanish, result.Diagnostics[0].Spanish, step.Doc.English, step.Doc.Spanish, step.Clause}
	if want := []string{"the beam: true", "la viga: sí", "liviano", "Base shear.", "Cortante basal.", "6.3"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestChecksKeepTheirOrigins(t *testing.T) {
	const script = "let Mu = 2 kN * 3 m\nlet Mn = 10 kN*m\ncheck verify(Mu <= 0.9 * Mn, \"flexure\", \"\")"
	check := run(t, script, interp.Options{Trace: true}).Checks[0]
	if right := check.Right.Origin; check.Left.Origin.Name != "Mu" || right.Substituted(right.Formula) != "0.9 * 10 kN*m" {
		t.Errorf("got %+v and %+v", check.Left.Origin, right)
	}
	if run(t, script, interp.Options{}).Checks[0].Left.Origin != nil {
		t.Error("a plain run has traced")
	}
}

func TestCache(t *testing.T) {
	cache := &interp.Cache{}
	for i, step := range []struct {
		script           string
		reused, computed int
	}{
		{`check remembered("a", fn() = 1) + remembered("a", fn() = 5) == 2`, 1, 1},
		{`check remembered("b", fn() = 2) == 2`, 1, 2},
		{`check remembered("a", fn() = 5) == 1`, 2, 2}, // undoing an edit
		{`show remembered("c", fn() = 1 / 0)`, 2, 2},
		{`check remembered("c", fn() = 3) == 3`, 2, 3}, // an error is not kept
		{`check remembered("b", fn() = 4) == 4`, 2, 4}, // two good runs went without it
	} {
		result := run(t, step.script, interp.Options{Cache: cache})
		if reused, computed := cache.Counts(); reused != step.reused || computed != step.computed || result.Count(document.Failed) > 0 {
			t.Errorf("run %d: reused %d, computed %d, failed %d", i+1, reused, computed, result.Count(document.Failed))
		}
	}
}

func TestFiles(t *testing.T) {
	folder := t.TempDir()
	utf16 := []byte{0xFF, 0xFE}
	for _, c := range "let año = 1\r\n" {
		utf16 = append(utf16, byte(c), 0)
	}
	for name, data := range map[string]string{
		"main.portico": "\ufeffimport \"wide.portico\" as wide\r\ncheck wide.año == 1\r\nshow read(\"missing.csv\")\r\nshow read(\".\")\r\n",
		"wide.portico": string(utf16),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	result, _ := interp.Run(t.Context(), filepath.Join(folder, "main.portico"), interp.Options{Library: testLibrary()})
	var missing []bool
	for _, input := range result.Inputs {
		missing = append(missing, input.Missing)
	}
	if !slices.Equal(missing, []bool{false, false, true, true}) || result.Count(document.Passed) != 1 ||
		len(result.Diagnostics) != 2 || !strings.Contains(result.Diagnostics[1].Message, "not a regular file") {
		t.Errorf("inputs %v, diagnostics %v", result.Inputs, result.Diagnostics)
	}
	result, _ = interp.Run(t.Context(), filepath.Join(folder, "none.portico"), interp.Options{Library: testLibrary()})
	if !result.HasErrors() || !result.Inputs[0].Missing {
		t.Errorf("a missing script gave %+v", result)
	}
}

// FuzzRun wants no panic, no internal error, and the same output traced or not.
func FuzzRun(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.portico")
	for _, path := range paths {
		for chunk := range strings.SplitSeq(readText(f, path), "\n---\n") {
			f.Add(chunk)
		}
	}
	f.Fuzz(func(t *testing.T, script string) {
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		defer cancel()
		var outputs [2][]string
		for i := range outputs {
			result, err := interp.Run(ctx, scriptPath, withScript(interp.Options{Trace: i == 1}, scriptPath, script))
			if err != nil {
				t.Skip("too slow to learn from")
			}
			outputs[i] = render(result)
			for _, d := range result.Diagnostics {
				if outputs[i] = append(outputs[i], d.Error()); strings.HasPrefix(d.Message, "internal error") && !strings.Contains(d.Message, "on purpose") {
					t.Fatal(d)
				}
			}
		}
		if !slices.Equal(outputs[0], outputs[1]) || slices.ContainsFunc(outputs[0], func(line string) bool { return strings.HasPrefix(line, "no JSON") }) {
			t.Fatalf("plain: %q\ntraced: %q", outputs[0], outputs[1])
		}
	})
}

// BenchmarkFormula calls a flexural strength, with its φ factor, 100,000 times.
func BenchmarkFormula(b *testing.B) {
	const script = `
fn beta1(fc: Stress) -> Number = clamp(0.85 - 0.05 * (fc - 28 MPa) / 7 MPa, 0.65, 0.85)
fn strength(As: Area, b: Length, d: Length, fc: Stress, fy: Stress = 420 MPa) -> Moment {
  require(As > 0, {en: "there is no steel", es: "no hay acero"})
  let a = As * fy / (0.85 * fc * b)
  let c = a / beta1(fc)
  let strain = 0.003 * (d - c) / c
  let φ = if strain >= 0.005 { 0.9 } else { max(0.65, 0.65 + 0.25 * (strain - 0.002) / 0.003) }
  φ * As * fy * (d - a / 2)
}
check sum([strength(i * 0.0004 cm2, 30 cm, 55 cm, fc: 28 MPa) for i in 1..100000]) > 0`
	b.ReportAllocs()
	for b.Loop() {
		if result := run(b, script, interp.Options{}); !result.OK() {
			b.Fatal(result.Diagnostics)
		}
	}
}
