package stdlib_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib"
)

func TestConcreteAgainstExamplesAndStudies(t *testing.T) { runCheckedScripts(t, "testdata/concrete") }

func oneOf(r *rand.Rand, choices ...string) string { return choices[r.IntN(len(choices))] }

func randomConcreteBuilding(r *rand.Rand) string {
	lengths := func(low, high float64, n int) string {
		var each []string
		for range n {
			each = append(each, fmt.Sprintf("%.1f m", low+(high-low)*r.Float64()))
		}
		return "[" + strings.Join(each, ", ") + "]"
	}
	detailing := `detailing: "` + oneOf(r, "special", "special", "intermediate", "ordinary") + `"`
	return fmt.Sprintf(`import nec15
import aci318
import e060
material C = concrete(fc: %d MPa)
material G = rebar(fy: 420 MPa)
section Post = %s
section Beam = %s
frame F {
  grid(x: %s, y: %s)
  stories(%s)
  columns(Post)
  beams(Beam)
  floors(span: %s, dead: %d kPa, live: 2 kPa)
  %s
}
code Site = nec15.seismic(zone: "%s", soil: "C", region: "highlands", R: 6)
code Code = %s
fn analyzed(model: Model) = seismic(model, Site, method: "%s")
let first = design(analyzed(F), Code)
check first
export alone = len([row for row in first.members if row.status == "fail"])
export again = design(analyzed(first.model), Code).ok
export bars = quantities(first).rebar
let base = footings(analyzed(F), Code, 400 kPa)
check base
`, 24+r.IntN(12),
		oneOf(r, "rect(55 cm, 55 cm, C)", "rect(50 cm, 70 cm, C)", "rect(65 cm, 60 cm, C)", "circle(70 cm, C)"),
		oneOf(r, "rect(30 cm, 55 cm, C)", "rect(40 cm, 60 cm, C)", "tee(80 cm, 60 cm, 10 cm, 35 cm, C)", "rect(35 cm, 50 cm, C)"),
		lengths(4.5, 6.5, 2), lengths(4.5, 6, 1+r.IntN(2)), lengths(2.8, 4.2, 1+r.IntN(3)),
		oneOf(r, `"two_way"`, `"x", slab: solid_slab(25 cm, C)`, `"y", slab: ribbed_slab(30 cm, C, rib: 15 cm, spacing: 50 cm)`, `"x", diaphragm: false`), 2+r.IntN(3),
		oneOf(r, "none", `walls("A1", "A2", 30 cm, C)`, `[walls("A1", "A2", 30 cm, C), walls("A1", "B1", 30 cm, C, length: 2 m)]`,
			`cantilevers(Beam, at: "C", toward: "+x", length: 1.5 m)`, `beams(Beam, at: "B", pinned: "both")`),
		oneOf(r, "II", "V"),
		oneOf(r, "aci318.design(2014, G, "+detailing+")", `aci318.design(2019, G, bars: "metric", `+detailing+")", "e060.design(G, "+detailing+")",
			`aci318.design(2019, G, coefficients: "us", `+detailing+")", `aci318.design(2014, G, amendments: "nec", bars: ["d14", "d18", "d22"], `+detailing+")",
			`aci318.design(2014, G, amendments: "ds60", `+detailing+")"),
		oneOf(r, "static", "modal"))
}

// Whatever design chooses passes: as a type, member by member, and when it is given back as the script's own bars.
// What fails can only be what a larger section mends.
func TestChosenBarsPassTheirOwnChecks(t *testing.T) {
	const buildings = 9
	var sound atomic.Int32
	t.Run("buildings", func(t *testing.T) {
		for seed := range uint64(buildings) {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				script := randomConcreteBuilding(rand.New(rand.NewPCG(seed, 4)))
				result := runModelText(script, nil)
				if result.HasErrors() {
					t.Fatalf("%v in\n%s", result.Diagnostics, script)
				}
				failures := 0
				for _, check := range result.Checks {
					if check.Status != document.Failed {
						continue
					}
					if failures++; !mendedBySize.MatchString(check.Advice.English) {
						t.Errorf("%s: %v against %v", check.Label.English, check.Left, check.Right)
					}
					t.Log(check.Label.English, check.Left, check.Right)
				}
				exported := func(i int) interp.Value { return result.Exports[i].Value }
				if failures == 0 {
					if sound.Add(1); exported(0).(interp.Quantity).SI != 0 || exported(1) != interp.Bool(true) {
						t.Errorf("%v members fail alone, and the reinforced model's verdict is %v", exported(0), exported(1))
					}
				}
				if t.Failed() {
					t.Log(script)
				}
			})
		}
	})
	if sound.Load() < buildings*2/3 {
		t.Errorf("only %d of %d buildings were designed without a failure", sound.Load(), buildings)
	}
}

var mendedBySize = regexp.MustCompile(`^(enlarge|thicken|deepen|widen|stiffen|make the beam shallower|its footing overlaps)`)

func TestMistakesInConcrete(t *testing.T) {
	const preamble = `import aci318
import nec15
import presize
material C = concrete(fc: 28 MPa)
material G = rebar(fy: 420 MPa)
section S = rect(30 cm, 50 cm, C)
section R = reinforce(S, G, 4 cm, top: "3#6", bottom: "3#6", hoops: "#3@10cm")
frame F {
  [grid(x: [5 m], y: [5 m]), stories([3 m]), columns(S), beams(S), floors(5 kPa), walls("A1", "A2", 20 cm, C)]
}
code ACI = aci318.design(2019, G)
let quake = seismic(F, nec15.seismic("V", "C", "highlands", R: 8), method: "static")
`
	for _, c := range [][2]string{
		{`reinforce(S, G, 4 cm, top: "2ø1", bottom: "2#6", hoops: "#3@10cm")`, `write "ø1in"`},
		{`reinforce(S, G, 4 cm, top: "20#8", bottom: "2#6", hoops: "#3@10cm")`, "do not fit"},
		{`reinforce(S, G, 4 cm, top: "2#6", bottom: "2#6", hoops: "#3@10")`, "with its unit"},
		{`reinforce(S, G, 20 cm, top: "2#6", bottom: "2#6", hoops: "#3@10cm")`, "no room"},
		{`reinforce(S, G, 4 cm, top: "2#6", hoops: "#3@10cm")`, "at `top` and at `bottom`"},
		{`reinforce(S, C, 4 cm)`, "made by `rebar(…)`"},
		{`reinforce(circle(50 cm, C), G, 4 cm, top: "8#6", hoops: "#3@10cm")`, "a ring"},
		{`reinforce(rect(1 m, 1 m, C), G, 4 cm, top: "2#6", bottom: "2#6", hoops: "#3@10cm", ends: R)`, "outline, concrete and rebar"},
		{`capacity(S, ACI)`, "has no bars"},
		{`aci318.design(2011, G)`, "the choices are 2014, 2019"},
		{`design(quake, aci318.design(2019, G, bars: ["#16"]))`, "there is no bar #16"},
		{`design(quake, aci318.design(2019, G, bars: []))`, "from 1 to 40"},
		{`design(quake, ACI, walls: {"A1-B1": R})`, "no concrete wall"},
		{`design(quake, ACI, walls: {"A1-A2": R})`, "b = 0.2 m and h = 5 m"},
		{`design(quake, ACI).member("Z9/9")`, "no member"},
		{`design(quake, {kind: "concrete", title: "mine"})`, "the code has no"},
		{`ACI.beam(R, 5 m, Vu: 1 kN)`, "`V_gravity`"},
		{`ACI.beam(R, 5 m, Vu: [1 kN, 2 kN], in_frame: false)`, "a list of 3"},
		{`ACI.column(S, 3 m, 1 kN)`, "has no bars"},
		{`one_way_slab(solid_slab(15 cm, C), ACI, [2 m], 1 kPa, 2 kPa, cantilever: "end")`, "a span between supports"},
		{`soil_pressure([2 m], 1 kN, [0, 0])`, "two values"},
		{`soil_pressure([2 m, 2 m], -1 kN, [0, 0]).force_on([1 m, 1 m])`, "overturns"},
		{`presize.slab(9 m)`, "ends at 7.5 m"},
	} {
		result := runModelText(preamble+"show "+c[0], nil)
		if !result.HasErrors() || !strings.Contains(fmt.Sprint(result.Diagnostics), c[1]) {
			t.Errorf("%s gives %v, not %q", c[0], result.Diagnostics, c[1])
		}
	}
}

// A search runs untraced and on all cores, and a warm run takes its codes and surfaces from the one before.
func TestConcreteDesignIsTheSameHoweverItRuns(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const script = `import aci318
import nec15
material C = concrete(fc: 28 MPa)
frame F {
  [grid(x: [5 m, 6 m], y: [5 m]), stories([3.5 m, 3 m]), columns(rect(50 cm, 50 cm, C)), beams(rect(30 cm, 50 cm, C))]
  [floors(2 kPa, live: 2 kPa, span: "y", slab: solid_slab(20 cm, C)), walls("A1", "A2", 25 cm, C)]
}
code ACI = aci318.design(2019, rebar(fy: 420 MPa))
let quake = seismic(F, nec15.seismic("II", "C", "highlands", R: 6))
let members = design(quake, ACI)
check [members, footings(quake, ACI, 300 kPa)]
export rows = members.members
`
	options := interp.Options{Library: stdlib.Library(), Cache: &interp.Cache{}, ReadFile: func(string) ([]byte, error) { return []byte(script), nil }}
	var first []byte
	for i, threads := range []int{1, 7, 3} {
		runtime.GOMAXPROCS(threads)
		options.Trace = i == 2
		result, _ := interp.Run(t.Context(), "model.portico", options)
		written, err := json.Marshal(result)
		if first == nil {
			first = written
		}
		if err != nil || result.HasErrors() || !bytes.Equal(written, first) {
			t.Fatalf("run %d differs from the first: %v %v", i, err, result.Diagnostics)
		}
		if stepped := slices.ContainsFunc(result.Checks, func(c *document.Check) bool {
			return strings.Contains(c.Label.English, "joint shear") && c.Left.Origin != nil
		}); stepped != options.Trace {
			t.Errorf("run %d: whether the checks have steps is %v", i, stepped)
		}
	}
}
