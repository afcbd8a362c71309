package reference_test

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/portico-lang/portico/cmd/internal/reference"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

var update = flag.Bool("update", false, "rewrite docs/reference.md")

func page(t *testing.T, library *interp.Library) string {
	t.Helper()
	entries, err := reference.Entries(library)
	if err != nil {
		t.Fatal(err)
	}
	return reference.Page(entries)
}

func TestPageIsCurrent(t *testing.T) {
	const path = "../../../docs/reference.md"
	want := page(t, stdlib.Library())
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("there is no docs/reference.md; -update writes it")
	}
	if err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Error("docs/reference.md is stale: run go test ./cmd/internal/reference -update")
	}
}

func TestPage(t *testing.T) {
	got := page(t, &interp.Library{
		Builtins: []*interp.Builtin{
			{Name: "wall", Topic: "Parts, all", Doc: "A wall.", Result: "Wall", Parameters: []interp.Parameter{
				{Name: "t", Type: "Length", Doc: "Thickness.", Range: interp.Positive},
				{Name: "bond", Type: "String", Default: `"a"`, Doc: "Pattern.", Choices: []string{"a", "b"}},
			}},
			{Name: "e", Topic: "Numbers", Doc: "Euler's.", Result: "Number", Constant: interp.Number(2.7)},
		},
		Classes: []*interp.Class{{
			Name: "Wall", Doc: "Masonry.", Fields: []interp.Field{{Name: "area", Doc: "In plan."}},
			Methods: []*interp.Builtin{{Name: "top", Doc: "Its top.", Result: "Length"}},
		}},
		Modules: fstest.MapFS{
			"_own.portico": {Data: []byte("## Private.\nfn f() = 1")},
			"toy.portico":  {Data: []byte("## Shear. [3.1]\nfn V(\nW: Force, # all\nR: Number? = none,\n) -> Force = W\nfn plain() = 1\n## Private.\nfn _f() = 1")},
		},
	})
	const want = `
- [Numbers](#numbers)
- [Parts, all](#parts-all)
- [Types](#types)
- [Module toy](#module-toy)
## Numbers
### e
'''text
e: Number
'''
Euler's.
## Parts, all
### wall
'''text
wall(t: Length, bond: String = "a") -> Wall
'''
A wall.
- 't': Thickness. It must be more than zero.
- 'bond': Pattern. One of '"a"', '"b"'.
## Types
### Wall
Masonry.
- 'area': In plan.
### Wall.top
'''text
top() -> Length
'''
Its top.
## Module toy
### toy.V
'''text
toy.V(W: Force, R: Number? = none) -> Force
'''
Shear. (3.1)
`
	if !strings.HasSuffix(strings.NewReplacer("\n\n", "\n", "`", "'").Replace(got), want) {
		t.Errorf("got\n%s", got)
	}
}
