package stdlib_test

import (
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp/document"
)

func TestSteelAgainstExamplesAndStatics(t *testing.T) { runCheckedScripts(t, "testdata/steel") }

const steelPreamble = `import aisc360
import aisc_asd89
import nec15
material A36 = steel(36 ksi, 58 ksi)
material C = concrete(fc: 28 MPa)
section Post = shape("HSS10x10x1/2", A36)
section Beam = shape("W16x45", A36)
frame F {
  [grid(x: [5 m], y: [5 m]), stories([3 m]), columns(Post), floors(5 kPa)]
  beams(Beam)
}
code Steel = aisc360.design(2016, "lrfd")
let quake = seismic(F, nec15.seismic("V", "C", "highlands", R: 8), method: "static")
let row = {name: "X1", type: "I", d: 30 cm, bf: 15 cm, tf: 1 cm, tw: 7 mm, A: 50 cm2, Ix: 8000 cm4, Iy: 600 cm4, J: 20 cm4, Cw: 126000 cm6,
  Sx: 540 cm3, Sy: 80 cm3, Zx: 620 cm3, Zy: 125 cm3}
`

func TestChoosingShapesListsEachOverrideOnce(t *testing.T) {
	result := runModelText(steelPreamble+`let given = seismic(F, nec15.seismic("V", "C", "highlands", R: 8), method: "static", period: 0.2 s)
show design(given, Steel, choose: {Beam: shapes("W12", A36)}).mass`, nil)
	if result.HasErrors() || len(result.Overrides) != 2 {
		t.Errorf("the two periods are listed as %v, with %v", result.Overrides, result.Diagnostics)
	}
}

func TestMistakesInSteelAndCost(t *testing.T) {
	for expression, want := range map[string]string{
		`shape("W14x31", A36)`:                                                                        `"W14x30", "W14x34", "W14x26"`,
		`shape("UPN200", A36)`:                                                                        "its names start with W, HP, IPE",
		`shape("W14x30", C)`:                                                                          "made of structural steel",
		`shapes("W15", A36)`:                                                                          `no shape "W15"`,
		`shape("X1", A36, catalog: [row, row])`:                                                       `has "X1" twice`,
		`shape("X1", A36, catalog: [{...row, A: 50}])`:                                                "put units in the headers",
		`shape("X1", A36, catalog: [{...row, Zx: 620 in3}])`:                                          "`Zx` that does not fit",
		`shape("X1", A36, catalog: [{...row, J: none}])`:                                              "needs `J`",
		`shape("X1", A36, catalog: [{...row, type: "Z"}])`:                                            "the types are",
		`capacity(Beam, Steel)`:                                                                       "needs `Lc` and `Lb`",
		`capacity(rect(1 m, 1 m, C), Steel, 1 m, 1 m)`:                                                "of concrete, and the code is for steel",
		`capacity(tee(1 m, 1 m, 2 cm, 2 cm, A36), Steel, 0, 0)`:                                       "`M3` is none",
		`aisc360.flexure(Beam, -1 m)`:                                                                 "cannot be negative",
		`aisc360.flexure(rect(1 m, 1 m, C), 1 m)`:                                                     "not of steel",
		`aisc360.compression(Beam, -9 m, 1 m)`:                                                        "cannot be negative",
		`aisc360.interaction(-0.5, 0.9)`:                                                              "without their signs",
		`aisc360.rupture(Beam, 3)`:                                                                    "at most 1",
		`aisc_asd89.Fb(Beam, 5 m, Cb: 0)`:                                                             "more than zero",
		`aisc_asd89.Fa(36 ksi, -50)`:                                                                  "cannot be negative",
		`aisc_asd89.interaction(-9 ksi, 18 ksi, 36 ksi, 0.9, 0.9)`:                                    "without their signs",
		`aisc360.design(2010, "lrfd")`:                                                                "the choices are 2016",
		`aisc360.design(2016, "lrfd", live_deflection: 1 / 360)`:                                      "divides the span",
		`design(quake, Steel, choose: {Baem: [Beam]})`:                                                `did you mean "Beam"`,
		`design(quake, Steel, choose: {Beam: []})`:                                                    "at least one",
		`design(quake, Steel, choose: {Beam: [shape("IPE80", A36)]})`:                                 "no choice among these sections",
		`design(quake, Steel, choose: {Post: [Post], "A1/1": [Post]})`:                                "is in both",
		`design(quake, Steel, overrides: {Lb: 2})`:                                                    "`Lb` must be a length",
		`design(quake, Steel, overrides: {K3: 0})`:                                                    "`K3` must be from 0.5",
		`design(quake, Steel, overrides: {members: "Z9/9", U: 1})`:                                    "no steel member or section",
		`connections(design(quake, Steel), steel(36 ksi), 70 ksi)`:                                    "needs `fy` and `fu`",
		`connections(design(quake, Steel), A36, 70 ksi, clip_angles: {t: 1})`:                         "the choices are",
		`Steel.base_plate(Post, 1 kN, A36, C, B: 10 cm)`:                                              "smaller than its column",
		`Steel.fillet_weld(0 mm, 10 cm, 70 ksi)`:                                                      "more than zero",
		`composite_deck(8 cm, A36)`:                                                                   "is its concrete",
		`unit_price(1 kg, "USD")`:                                                                     "needs `materials`",
		`unit_price(1 kg, "USD", labor: [{name: "welder", rate: 6}])`:                                 "needs `hours`",
		`cost({steel: 1 t}, {steel: 3.2}, "USD")`:                                                     "its price is for a pure number",
		`cost({steel: 1 t}, {stel: 3.2 / 1 kg}, "USD")`:                                               `did you mean "steel"`,
		`cost({steel: 1 t, paint: 9 m2}, {steel: 3.2 / 1 kg}, "USD")`:                                 "`paint` has no price",
		`cost(F, {steel: 3.2 / 1 kg}, "USD")`:                                                         "must be a bill of quantities",
		`cost({a: 1 t}, {a: unit_price(1 t, "CRC", labor: [{name: "x", rate: 1, hours: 1}])}, "USD")`: `is in "CRC"`,
	} {
		var said strings.Builder
		for _, d := range runModelText(steelPreamble+"show "+expression, nil).Diagnostics {
			if line, _ := d.Span.Source.Position(d.Span.Start); line > strings.Count(steelPreamble, "\n") {
				said.WriteString(d.Message + " " + d.Help + "\n")
			}
		}
		if !strings.Contains(said.String(), want) {
			t.Errorf("%s\n got %s\nwant %s", expression, &said, want)
		}
	}
}

func TestSteelChecksPointAtTheirMembers(t *testing.T) {
	found := false
	for _, check := range runModelText(steelPreamble+"check design(quake, Steel)", nil).Checks {
		if check.Member == "A1-B1/1" && check.Status != document.Unchecked {
			if found = true; check.Span.Excerpt() != "beams(Beam)" || check.Ratio == nil || check.Clause == "" || check.Label.Spanish == "" {
				t.Errorf("%+v", check)
			}
		}
	}
	if !found {
		t.Error("the beam has no check")
	}
}

func BenchmarkSteelDesign(b *testing.B) {
	script := strings.Replace(steelPreamble, "grid(x: [5 m], y: [5 m]), stories([3 m])", "grid(x: repeat(5 m, 5), y: repeat(5 m, 5)), stories(repeat(3 m, 10))", 1)
	for b.Loop() {
		if result := runModelText(script+"export ratio = design(quake, Steel).ratio", nil); result.HasErrors() {
			b.Fatal(result.Diagnostics)
		}
	}
}
