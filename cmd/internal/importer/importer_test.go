package importer

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib"
)

func contentOf(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) && !strings.HasPrefix(path, "testdata") {
		t.Skip("the samples are not here")
	} else if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func optionsFor(script string) interp.Options {
	return interp.Options{Library: stdlib.Library(), ReadFile: func(string) ([]byte, error) { return []byte(script), nil }}
}

// importAndCheck runs the imported script with some checks after it, and looks for the notes.
func importAndCheck(t *testing.T, name, text, unit, checks string, notes ...string) {
	t.Helper()
	imported, err := Import(name, []byte(text), unit)
	if err != nil {
		t.Fatal(err)
	}
	result, _ := interp.Run(t.Context(), "a", optionsFor(imported.Script+"\nfn near(a: Any, b: Any, within = 1e-6) -> Any = abs(a - b) <= within * abs(b)\n"+checks))
	if result.HasErrors() {
		t.Fatalf("%v\n%.4000s", result.Diagnostics, imported.Script)
	}
	for _, check := range result.Checks {
		if check.Status != document.Passed {
			t.Errorf("this does not pass: %s", check.Span.Excerpt())
		}
	}
	for _, note := range notes {
		if all := strings.Join(imported.Notes, "\n"); !strings.Contains(all, note) || !strings.Contains(strings.ReplaceAll(imported.Script, "\n#  ", ""), note) {
			t.Errorf("no note says %q:\n%s", note, all)
		}
	}
}

func TestETABSAgainstStatics(t *testing.T) {
	importAndCheck(t, "house.$et", contentOf(t, "testdata/house.e2k"), "", `
let beams = 2 kN/m * (6 m + 4 m + 5.6 m)
let wall = 5 kN/m2 * (12 m2 - 1 m2)
let dead = 4 * 12 kN + beams + wall + 2.5 kPa * 24 m2 + 10 kN
let live = 48 kN + 6 kN
check near(static(Model, combinations["U"]).base.fz, 1.2 * dead + 1.6 * live)
# Half of two columns stays at the base, and less of the two that the wall's mesh cuts.
let moving = dead - 12 kN - wall / 2 + live / 4
check modes.weight < moving and modes.weight > moving - 3 kN
check near(static(Model, {Viento: 1}).base.fx, -7 kN)
check near(static(Loaded(), {SX: 1}).base.fx, -0.2 * modes.weight)
check Sismo_y.base.fy < 0.5 * modes.weight and Sismo_y.base.fy > 0.25 * modes.weight
let r = static(Model, {live: 1})
check abs(r.member("A2-B2/1").at(1).M3) < 0.001 N*m and abs(r.member("A2-B2/1").at(0).M3) > 1 kN*m
check near(r.reaction("B2/0").fx, -5000 kN/m * r.joint("B2/0").ux)
check r.pier("P1/1").top.P < 0
`, "members' TENSIONLIMIT (1)", "center lines (1)", "[10 m, 0, -1 m]", "turned end for end")
}

func TestSAPAgainstClosedForms(t *testing.T) {
	importAndCheck(t, "mast.s2k", contentOf(t, "testdata/mast.s2k"), "", `
check all(near(periods, 2 * pi * sqrt(0.001 tf*s2/cm * (4 m)^3 / (3 * 2000 tf/cm2 * [2000 cm4, 4000 cm4]))))
let base = static(Model, {DEAD_loads: 1}).base
check all(near([base.fx, base.fy, base.fz], [-2 tf, 2 tf, 13 tf]))
`, "rows of CONNECTIVITY - LINK (1)", "joined into whole panels (4)")
}

func TestSAPReleasesOffsetsAndSprings(t *testing.T) {
	importAndCheck(t, "beams.s2k", contentOf(t, "testdata/beams.s2k"), "", `
let r = static(Model, {live: 1})
let EI = 200 GPa * 8000 cm4
fn sag(y: Length) -> Length = -r.joint([4 m, y, 0 m]).uz
check near(r.member("Released").at(0).M3, -20 kN/m * (4 m)^2 / 8)
check near(abs(r.member("Released").at(1).M2), 6 kN/m * (4 m)^2 / 12)
check near(sag(2 m), 10 kN * (3.5 m)^3 / (3 * EI))
check near(sag(4 m), 10 kN / (500 kN/m + 3 * EI / (4 m)^3))
check near(sag(6 m), 10 kN * (4 m)^3 / (3 * EI) + 10 kN * (4 m)^2 / 20000 kN*m)
`)
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, name := range []string{"testdata/house.e2k", "testdata/mast.s2k", "tower.dxf"} {
		text := tower
		if name != "tower.dxf" {
			text = contentOf(t, name)
		}
		want, _ := Import(name, []byte(text), "")
		windows, _ := charmap.Windows1252.NewEncoder().String(text)
		wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(text)
		for i, variant := range []string{
			"\ufeff" + text, windows, wide, strings.ReplaceAll(text, "\n", "\r\n"), strings.NewReplacer("  ", " \u00a0", "-1", "−1", ` "`, ` “`).Replace(text),
		} {
			if got, err := Import(name, []byte(variant), ""); err != nil || got.Script != want.Script {
				t.Errorf("%s, variant %d: %v", name, i, err)
			}
		}
	}
}

// dxf takes the groups of the entities, parted by spaces.
func dxf(units, entities string) string {
	return strings.Join(strings.Fields("0 SECTION 2 HEADER 9 $INSUNITS 70 "+units+" 0 ENDSEC 0 SECTION 2 ENTITIES "+entities+" 0 ENDSEC 0 EOF"), "\n") + "\n"
}

// A portal in the XZ plane, in mm: a flat polyline in its own plane, an X, a post that ends on the beam, and a line drawn twice.
var tower = dxf("4", `0 LWPOLYLINE 8 Pórtico 70 0 10 0 20 0 10 0 20 3000 10 4000 20 3000 10 4000 20 0 210 0 220 -1 230 0
0 LINE 8 X 10 0 20 0 30 0 11 4000 21 0 31 3000.4   0 LINE 8 X 10 4000 20 0 30 0 11 0 21 0 31 3000   0 LINE 8 X 10 0 20 0 30 3000 11 0 21 0 31 0
0 POLYLINE 8 Post 70 8 0 VERTEX 10 1000 20 0 30 3000 0 VERTEX 10 1000 20 0 30 5000 0 SEQEND   0 CIRCLE 8 X`)

func TestDrawing(t *testing.T) {
	importAndCheck(t, "tower.DXF", tower, "", `
check len(Model.members) == 9
check near(sum(Model.members.length), 22 m)
check near(static(Model, {dead: 1}).base.fz, 22 m * Pórtico.weight)
`, "joints where members cross (1)", "lie on another (1)", "CIRCLE entities (1)", "lowest joints (2)")
	importAndCheck(t, "tower.dxf", tower, "cm", `check near(sum(Model.members.length), 220 m, within: 1e-4)`)
}

func TestRefusals(t *testing.T) {
	house := contentOf(t, "testdata/house.e2k")
	const line = "0 LINE 8 a 10 0 20 0 30 0 11 0 21 0 31 "
	for _, c := range []struct{ name, text, want string }{
		{"a.dxf", dxf("4", line+"3"), "the header says mm"},
		{"a.dxf", dxf("0", line+"3"), "--units"},
		{"a.dxf", dxf("6", line+"NaN"), `a.dxf:30: "NaN" is not a number`},
		{"a.dxf", dxf("6", "0 TEXT"), "no LINE"},
		{"a.dxf", tower[:len(tower)-6], "cut short"},
		{"a.dxf", "AutoCAD Binary DXF\r\n", "ASCII"},
		{"a.dwg", "", "only .dxf"},
		{"a.s2k", house, "PROGRAM CONTROL"},
		{"a.e2k", house[:3000], "cut short"},
		{"a.e2k", strings.Replace(house, `SECTION "C40"`, `SECTION "C41"`, 1), `a.e2k:41: the file does not define the section "C41"`},
		{"a.e2k", strings.Replace(house, "Concrete Rectangular", "SD Section", 1), `section "C40" is a "SD Section"`},
		{"a.e2k", strings.Replace(house, `"1"  "1"  1`, `"1"  "1"  2`, 1), "beyond the stories"},
		{"a.e2k", strings.Replace(house, `"KN"`, `"slug"`, 1), "not known"},
		{"a.e2k", strings.Repeat("x", 2<<20), "longer than"},
	} {
		if _, err := Import(c.name, []byte(c.text), ""); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestSamples(t *testing.T) {
	for name, checks := range map[string]string{
		// From an independent solution of the file.
		"sap2000/frame-2storey-spectrum.s2k": `check all(near(periods, [0.2271 s, 0.2156 s, 0.0733 s, 0.0720 s], within: 0.001))
frame Probed {
  Model
  member(BEAM, from: "B2/2", to: [38 ft, 27 ft, 26 ft])
}
let peak = response_spectrum(modal(Probed, mass), fn(T) = 0.4 * 32.2 ft/s2, "x", damping: 4 %)
check near(peak.joint([38 ft, 27 ft, 26 ft]).ux, 0.02014 ft, within: 0.001)`,
		// The file's own total weight of steel, and its slabs.
		"sap2000/building-frames-slabs.s2k": `check near(static(Model, {dead: 1}).base.fz, 984.754 kN + 150 * 36 m2 * 0.25 m * 24.99262 kN/m3)`,
		// ETABS's periods are longer by P-Delta and by its lumping of the mass; docs/import.md has the account.
		"etabs/rc-4storey-pdelta.e2k":    `check all(near(periods[1..3], [1.4328 s, 1.1989 s, 0.9312 s], within: 0.12))`,
		"etabs/rc-3storey-symmetric.e2k": `check near(periods[1], periods[2]) and len(Model.members) == 63`,
		"etabs/rc-9level-springs.e2k":    `check len(Model.members) == 614`,
		"dxf/lattice-tower-2013.dxf":     `check near(static(Model, {dead: 1}).base.fz, sum(Model.members.length * Model.members.section.weight))`,
		"dxf/stair-tower-2018.dxf":       `check near(static(Model, {dead: 1}).base.fz, sum(Model.members.length * Model.members.section.weight))`,
		"dxf/polyline3d-r12.dxf":         `check len(Model.members) == 4`,
	} {
		t.Run(name, func(t *testing.T) {
			importAndCheck(t, name, contentOf(t, filepath.Join("../../../../shared/samples", name)), when(strings.HasPrefix(name, "dxf"), "m"), checks)
		})
	}
}

// fuzz holds that any file is refused, or gives a script whose syntax and names are sound.
func fuzz(f *testing.F, name, seed string) {
	f.Add([]byte(seed))
	f.Fuzz(func(t *testing.T, data []byte) {
		if imported, err := Import(name, data, ""); err == nil {
			if result := interp.Vet("a", optionsFor(imported.Script)); result.HasErrors() {
				t.Fatalf("%v\n%s", result.Diagnostics, imported.Script)
			}
		} else if strings.Contains(err.Error(), "would not be valid") {
			t.Fatal(err)
		}
	})
}

func FuzzETABS(f *testing.F) { fuzz(f, "a.e2k", contentOf(f, "testdata/house.e2k")) }
func FuzzSAP(f *testing.F)   { fuzz(f, "a.s2k", contentOf(f, "testdata/mast.s2k")) }
func FuzzDXF(f *testing.F)   { fuzz(f, "a.dxf", tower) }
