package lang_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/portico-lang/portico/lang"
)

// The messages of the parser are tested with the scripts of interp/testdata.

func grouped(e lang.Expr) string {
	switch e := e.(type) {
	case *lang.Binary:
		return fmt.Sprintf("(%s %s %s)", grouped(e.Left), e.Operator, grouped(e.Right))
	case *lang.Unary:
		return fmt.Sprintf("(%s %s)", e.Operator, grouped(e.Value))
	case *lang.As:
		return fmt.Sprintf("(%s as %s)", grouped(e.Value), e.Unit.Name)
	case *lang.Record:
		return "record"
	case *lang.Block:
		return "block"
	}
	return e.Place().Excerpt()
}

func TestGrouping(t *testing.T) {
	for text, want := range map[string]string{
		"a or b and not c < d as m": "(a or (b and (not (c < (d as m)))))",
		"a..b + c * -d ^ e ^ f":     "(a .. (b + (c * (- (d ^ (e ^ f))))))",
		"a - b - c / d / e":         "((a - b) - ((c / d) / e))",
		"1..n as m":                 "((1 .. n) as m)",
		"6 m / h":                   "(6 m / h)",
		"6 m/s2*2":                  "(6 m/s2 * 2)",
		"-f(x).y[1]^2":              "(- (f(x).y[1] ^ 2))",
		"2 in and 3 or 4":           "((2 in and 3) or 4)",
		"{a: 1} + {\"a\": 1}":       "(record + record)",
		"{...a} + {} + {a}":         "((record + record) + block)",
	} {
		e, faults := lang.ParseExpr(lang.NewSource("", text))
		if got := grouped(e); got != want || faults != nil {
			t.Errorf("%s: got %s, %v", text, got, faults)
		}
	}
}

func TestDocComments(t *testing.T) {
	for text, want := range map[string]*lang.Doc{
		"## Shear,\n## total. [NEC 6.3]\n## es: Cortante.\nlet V = 1": {English: "Shear, total.", Spanish: "Cortante.", Clause: "NEC 6.3"},
		"## Of [a] list.\r\nfn f() = 1\r\n":                           {English: "Of [a] list."},
		"## Apart.\n\nlet V = 1":                                      nil,
		"#### A banner\nlet V = 1":                                    nil,
	} {
		file, _ := lang.Parse(lang.NewSource("", text))
		if got := file.Statements[0].(*lang.Declaration).Doc; (got == nil) != (want == nil) || got != nil && *got != *want {
			t.Errorf("%q: got %+v", text, got)
		}
	}
}

func TestColumnsCountCharacters(t *testing.T) {
	_, faults := lang.Parse(lang.NewSource("a.portico", "\r\nlet φ = @\r\n"))
	if len(faults) != 1 || !strings.HasPrefix(faults[0].Error(), "a.portico:2:9:") || faults[0].Span.Source.Line(2) != "let φ = @" {
		t.Errorf("got %v", faults)
	}
}

// FuzzParse wants no panic, and every span inside the source.
func FuzzParse(f *testing.F) {
	paths, _ := filepath.Glob("../interp/testdata/*.portico")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for chunk := range strings.SplitSeq(string(text), "\n---\n") {
			f.Add(chunk)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		source := lang.NewSource("", text)
		file, faults := lang.Parse(source)
		e, more := lang.ParseExpr(source)
		spans := []lang.Span{e.Place()}
		for _, d := range append(faults, more...) {
			spans = append(spans, d.Span)
		}
		for _, s := range file.Statements {
			spans = append(spans, s.Place())
		}
		for _, at := range spans {
			if at.Source != source || at.Start < 0 || at.Start > at.End || at.End > len(text) {
				t.Fatalf("a span runs from %d to %d in %d bytes", at.Start, at.End, len(text))
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	text := strings.Repeat(`## Required tension steel. [9.5]
fn steel_area(Mu: Moment, b: Length, d: Length, fc = 240 kgf/cm2) -> Area {
  let k = 0.85 * fc * b * d / fy
  if Mu > 0 { k * (1 - sqrt(1 - 2 * Mu / (φ * k * d * fy))) } else { 0 }
}
let rows = [{name: "B{i}", area: steel_area(i * 1 tf*m, b: 30 cm, d: 55 cm)} for i in 1..6]
check rows.area <= 40 cm2, "steel"
`, 500)
	b.ReportAllocs()
	for b.Loop() {
		if _, faults := lang.Parse(lang.NewSource("", text)); faults != nil {
			b.Fatal(faults)
		}
	}
	b.ReportMetric(float64(b.N*strings.Count(text, "\n"))/b.Elapsed().Seconds(), "lines/s")
}
