package stdlib_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib"
)

func described(t *testing.T, script string) *interp.Result {
	t.Helper()
	script = "let C = concrete(fc: 28 MPa, E: 25 GPa, weight: 0 kN/m3)\nsection S = rect(b: 30 cm, h: 50 cm, material: C)\n" + script
	result, _ := interp.Run(t.Context(), "a", interp.Options{Library: stdlib.Library(), Describe: true, ReadFile: func(string) ([]byte, error) { return []byte(script), nil }})
	if result.HasErrors() {
		t.Fatal(result.Diagnostics)
	}
	return result
}

const twoBays = `frame F(side = 40 cm) {
  grid(x: [6 m, 4 m], y: [5 m])
  stories([3 m, 3 m, 3 m])
  columns(S)
  columns(rect(b: side, h: side, material: C), stories: 3)
  beams(S)
  walls(from: "A1", to: "A2", thickness: 20 cm, material: C)
  floors(dead: 5 kPa, live: 2 kPa)
}
`

func TestScenesAreOfTheModelsThatAreUsed(t *testing.T) {
	scenes := described(t, twoBays+`let unused = F(35 cm)
let a = static(F(), loads: {dead: 1})
let b = 2 * a
show static(F(), loads: {live: 1}).base
show F(60 cm)`).Scenes
	var got []string
	for _, state := range scenes[0].States {
		got = append(got, state.Label.English)
	}
	for _, block := range scenes[0].Blocks {
		if d, ok := block.(*document.Drawing); ok {
			got = append(got, d.Title.English)
		} else if table, ok := block.(*document.Table); ok && table.Title.English == "Total load of each case" {
			got = append(got, document.Text(table.Rows[0][1], "en"), document.Text(table.Rows[1][1], "en"))
		}
	}
	want := "a; b; static(F(), loads: {live: 1}); 750 kN; 300 kN; S; 400×400; Plan of stories 1–2; Plan of story 3; Elevation on lines 1, 2; Elevation on line A; Elevation on lines B, C"
	if len(scenes) != 2 || scenes[0].Name != "F" || strings.Join(got, "; ") != want {
		t.Errorf("%d scenes, of which the first has %s", len(scenes), strings.Join(got, "; "))
	}
	if plain := runModelText("frame F { support(at: [0 m, 0 m, 0 m]) }\nshow 1", nil); plain.Scenes != nil {
		t.Error("a plain run made scenes")
	}
}

func TestPlansAndElevationsAreValues(t *testing.T) {
	blocks := described(t, twoBays+`show plan(F(), 2)`+"\n"+`show elevation(F(), "b")`).Blocks
	for i, want := range []string{"Plan of story 2 6 7 [4 m 5 m 6 m]", "Elevation on line B 6 3 [3 m 3 m 3 m 5 m]"} {
		d, pens, dimensions := blocks[i].(*document.Drawing), map[document.Pen]int{}, []string{}
		for _, s := range d.Shapes {
			if pens[s.Pen]++; s.Form == document.Dimension {
				dimensions = append(dimensions, s.Text.English)
			}
		}
		slices.Sort(dimensions)
		if got := fmt.Sprint(d.Title.English, " ", pens[document.Post], pens[document.Member], dimensions); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// A simple span under a triangular load has its largest moment, wL²/(9√3), between any even stations.
func TestDiagramsAndMotionsOfASimpleSpan(t *testing.T) {
	state := described(t, `frame B {
  member(general(A: 1 m2, I33: 0.001 m4, I22: 0.001 m4, J: 0.001 m4, material: C), from: [0 m, 0 m, 0 m], to: [6 m, 0 m, 0 m], name: "b")
  support(at: [0 m, 0 m, 0 m], fix: ["ux", "uy", "uz", "rx"])
  support(at: [6 m, 0 m, 0 m], fix: ["uy", "uz"])
  member_load("live", "b", w: 0 kN/m, w_end: 10 kN/m)
}
let r = static(B, loads: {live: 1})`).Scenes[0].States[0]
	curves, _ := state.Diagram(t.Context(), 5)
	motion, _ := state.Motion(t.Context(), 0)
	peak := 0.0
	for _, o := range curves[0] {
		peak = max(peak, o.High)
	}
	middle := motion.Members[0][len(motion.Members[0])/2][2]
	if !interp.Equal(peak, 10*36/(9*math.Sqrt(3))) || !interp.Equal(middle, -5*10e3*1296/(768*25e9*0.001)) {
		t.Errorf("the peak is %g kN*m, and the middle moves %g m", peak, middle)
	}
}
