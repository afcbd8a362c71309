package terminal

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/portico-lang/portico/cmd/internal/compare"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/stdlib"
)

func printed(layout func(*Printer)) string {
	p := New(nil, "en")
	layout(p)
	return p.text.String()
}

func same(t *testing.T, got, want string) {
	t.Helper()
	if want = strings.TrimPrefix(want, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func run(t *testing.T, script string) *interp.Result {
	t.Helper()
	read := func(string) ([]byte, error) { return []byte(script), nil }
	r, err := interp.Run(t.Context(), "a", interp.Options{Library: stdlib.Library(), ReadFile: read})
	if err != nil || r.HasErrors() {
		t.Fatal(err, r.Diagnostics)
	}
	return r
}

func spanOf(text, from, through string) lang.Span {
	return lang.Span{Source: lang.NewSource("a", text), Start: strings.Index(text, from), End: strings.LastIndex(text, through) + len(through)}
}

func TestUnderlines(t *testing.T) {
	long := strings.Repeat("a", 500) + "bad" + strings.Repeat("c", 500)
	for want, at := range map[string]lang.Span{
		" --> a:1:9\n  |\n1 |     壁 φ\\x1b = bad\n  |                ^^^\n":                  spanOf("\t壁 φ\x1b = bad\r\n", "bad", "bad"),
		" --> a:1:4\n  |\n1 | x =\n  |    ^\n":                                               spanOf("x =\n", "\n", "\n"),
		" --> a:2:1\n  |\n2 |\n  | ^\n":                                                      {Source: lang.NewSource("a", "x\n"), Start: 2, End: 2},
		" --> a:1:501\n  |\n1 | …" + long[470:590] + "…\n  | " + spaces(31) + "^^^\n":        spanOf(long, "bad", "bad"),
		" --> a:1:5\n  |\n1 | x = [\n  |     ^\n2 |   1,\n  |   ^^\n...\n6 | ] + y\n  | ^\n": spanOf("x = [\n  1,\n  2,\n  3,\n  4,\n] + y", "[", "]"),
	} {
		same(t, printed(func(p *Printer) { p.diagnostic(lang.Errorf(at, "no")) }), "error: no\n"+want)
	}
}

func TestNotesAndHelp(t *testing.T) {
	d := lang.Errorf(spanOf("f(x)", "x", "x"), "no").WithHelp("one\ntwo").
		WithNote(spanOf(strings.Repeat("\n", 11)+"fn f(y)", "y", "y"), "declared here").WithNote(lang.Span{}, "in general")
	same(t, printed(func(p *Printer) { p.diagnostic(d) }), `
error: no
  --> a:1:3
   |
 1 | f(x)
   |   ^
  ::: a:12:6
   |
12 | fn f(y)
   |      - declared here
   = note: in general
   = help: one
           two
`)
}

func TestAnySpanCanBePrinted(t *testing.T) {
	random, characters := rand.New(rand.NewPCG(3, 4)), []rune("ab \t\r\n壁\x1b\u0301\u202e"+strings.Repeat("x", 60))
	for range 2000 {
		var parts [3]string
		for i := range parts {
			for range random.IntN(3) * random.IntN(100) {
				parts[i] += string(characters[random.IntN(len(characters))])
			}
		}
		text := parts[0] + parts[1] + parts[2]
		at := lang.Span{Source: lang.NewSource("a", text), Start: len(parts[0]), End: len(text) - len(parts[2])}
		got := printed(func(p *Printer) { p.diagnostic(lang.Errorf(at, "%s", parts[1])) })
		if !strings.Contains(got, "^") || strings.ContainsFunc(strings.ReplaceAll(got, "\n", ""), IsControl) {
			t.Fatalf("%q gives %q", parts, got)
		}
	}
}

func TestUsersTextIsEscaped(t *testing.T) {
	text := document.Label{English: "a\x1b[2J\r\u009b\u202eb"}
	r := &interp.Result{Blocks: []document.Block{
		&document.Heading{Text: text}, &document.Note{Text: text}, &document.Value{Label: text, Datum: text},
		&document.Table{Title: text, Columns: []document.Column{{Label: text}}, Rows: [][]document.Datum{{text}}},
		&document.Checks{List: []*document.Check{{Label: text, Clause: text.English, Advice: text}}},
	}}
	if got := printed(func(p *Printer) { p.Result(r) }); strings.Count(got, `a\x1b[2J\r\u009b\u202eb`) != 10 {
		t.Errorf("got %q", got)
	}
}

func TestColorIsForTerminals(t *testing.T) {
	same(t, printed(func(p *Printer) {
		p.colored = true
		p.line(piece{"FAIL", red}, piece{text: " x"})
	}), "\x1b[1;31mFAIL\x1b[0m x\n")
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Skip(err)
	}
	defer func() { _ = terminal.Close() }()
	t.Setenv("TERM", "xterm")
	for noColor, want := range map[string]bool{"": true, "1": false} {
		if t.Setenv("NO_COLOR", noColor); takesColor(terminal) != want {
			t.Errorf("with NO_COLOR=%q, color is %v", noColor, !want)
		}
	}
}

func TestShownChecksAreListedOnce(t *testing.T) {
	const checks = `let a = verify(1 < 2, "first", "")` + "\n" + `let b = verify(3 < 2, "second", "")` + "\n"
	for script, want := range map[string][3]int{
		"show a\nshow b\ncheck [a, b]":   {1, 1, 0},
		"show [a, b]\ncheck b, \"mine\"": {1, 1, 1},
		"show a\ncheck [a, b]":           {2, 1, 0},
		"check a\nshow b":                {1, 1, 1},
	} {
		text := printed(func(p *Printer) { p.Result(run(t, checks+script)) })
		if got := [3]int{strings.Count(text, "first"), strings.Count(text, "second"), strings.Count(text, "not counted")}; got != want {
			t.Errorf("%q gives\n%s", script, text)
		}
	}
}

func TestChanges(t *testing.T) {
	before := run(t, `
check 1 m <= 2 m, "moves"
check 3 m <= 2 m, "mends"
check 3 m <= 2 m, "leaves"
check 1 m <= 2 m, "limit"
check 3 m <= 2 m, "stays"
check true, "skipped"
export a = 999.9 kN
export gone = 1
export long = 1..30
export rows = table({k: [1]})
show 1..10, "many"`)
	after := run(t, `
check 1.00001 m <= 2 m, "moves"
check 1.5 m <= 2 m, "mends"
check 1 m <= 0.5 m, "limit"
check 4 m <= 2 m, "stays"
check unchecked("skipped", "", "why")
check 1 m <= 2 m, "new"
export a = 1000.4 kN
export long = 1..31
export rows = table({k: [2]})
show 2..11, "many"`)
	same(t, printed(func(p *Printer) { p.Changes(compare.Results(before, after)) }), `
  limit: 1 m ≤ 2 m → 1 m ≤ 0.5 m, now fails
  skipped: now not checked
  mends: 3.0 m → 1.5 m, now passes
  leaves: removed without having passed
  stays: 3 m → 4 m, still fails
  moves: 1.00000 m → 1.00001 m
  new: 1 m ≤ 2 m, added, passes
  a: 999.9 kN → 1000.4 kN
  long: … 30] → … 30, 31]
  rows: changed
  gone: removed
  many[1]: 1 → 2
  many[2]: 2 → 3
  many[3]: 3 → 4
  many[4]: 4 → 5
  many[5]: 5 → 6
  many[6]: 6 → 7
  many[7]: 7 → 8
  many[8]: 8 → 9
  … and 2 more in the values
`)
}
