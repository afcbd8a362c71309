package interp_test

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/portico-lang/portico/interp"
)

const offeringModule = `
## A load on an area. [1.2]
fn load_on(
  area: Area,             # What is loaded.
  q: Pressure = 2 kPa,    # The load.
) -> Force {
  require(area > 0, "there is no area")
  q * area * _one()
}
`

// countedFS counts the files that are opened.
type countedFS struct {
	fs.FS
	opened *int
}

func (c countedFS) Open(name string) (fs.File, error) {
	*c.opened++
	return c.FS.Open(name)
}

func offeringLibrary() (library *interp.Library, opened *int) {
	library, opened = testLibrary(), new(int)
	library.Modules = countedFS{fstest.MapFS{"_loads.portico": {Data: []byte(offeringModule)}}, opened}
	library.Builtins = append(library.Builtins, &interp.Builtin{Name: "load_on", Module: "_loads"},
		&interp.Builtin{Name: "_one", Run: func(*call) (value, error) { return interp.Number(1), nil }})
	return library, opened
}

func TestOfferedFunctions(t *testing.T) {
	library, _ := offeringLibrary()
	for _, chunk := range []string{
		"show load_on(3 m2)  #> 6 kN\nfn f() = load_on(1 m2, q: 5 kPa)\nshow f()  #> 5 kN",
		"show load_on(-3 m2)  ### there is no area",
		"show load_on(3 m2, 1 kPa)  ### this argument needs a name",
		"let load_on = 4\nshow load_on  #> 4",
		"show load_on(1 m2)\nimport _loads  ### there is no standard module",
		"show _one()  ### unknown name",
	} {
		checkChunk(t, library, scriptPath, 1, chunk)
	}
}

func TestOfferedModuleLoadsOnlyWhenNamed(t *testing.T) {
	library, opened := offeringLibrary()
	if run(t, "show 1", interp.Options{Library: library}); *opened != 0 {
		t.Errorf("%d files were opened for a script that needs none", *opened)
	}
	result := run(t, "let P = load_on(3 m2)", interp.Options{Library: library, Explain: "P"})
	if result.Explained == nil || result.Explained.Clause != "1.2" {
		t.Errorf("the trace does not reach the module: %+v, %v", result.Explained, result.Diagnostics)
	}
}

func TestOfferedDescription(t *testing.T) {
	library, _ := offeringLibrary()
	builtins, err := library.Described()
	if err != nil {
		t.Fatal(err)
	}
	b := builtins[len(builtins)-1]
	got := strings.Join([]string{b.Signature(), b.Doc, b.Parameters[0].Doc, b.Parameters[1].Doc}, "|")
	if want := "load_on(area: Area, q: Pressure = 2 kPa) -> Force|A load on an area. (1.2)|What is loaded.|The load."; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}
