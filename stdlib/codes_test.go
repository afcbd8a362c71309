package stdlib_test

import (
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

// Every check of these scripts must pass. A line that ends in `### words` must get a warning with those words, and no other line may get any.
func TestSeismicCodes(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/codes/[^_]*.portico")
	for _, script := range scripts {
		t.Run(filepath.Base(script), func(t *testing.T) {
			t.Parallel()
			result, err := interp.Run(t.Context(), script, interp.Options{Library: stdlib.Library()})
			if err != nil || len(result.Checks) == 0 {
				t.Fatalf("%v %v", err, result)
			}
			for _, check := range result.Checks {
				if line, _ := check.Span.Source.Position(check.Span.Start); check.Status != document.Passed {
					t.Errorf("line %d: %s", line, check.Label.English)
				}
			}
			expectWarnings(t, result)
		})
	}
}

func expectWarnings(t *testing.T, result *interp.Result) {
	t.Helper()
	text, _ := os.ReadFile(result.Script)
	expected, seen := map[int]string{}, map[int]bool{}
	for i, line := range strings.Split(string(text), "\n") {
		if _, words, marked := strings.Cut(line, "### "); marked {
			expected[i+1] = words
		}
	}
	for _, d := range result.Diagnostics {
		line, _ := d.Span.Source.Position(d.Span.Start)
		if seen[line] = true; result.HasErrors() || expected[line] == "" || !strings.Contains(d.Message, expected[line]) {
			t.Errorf("line %d: %s: %s", line, d.Severity, d.Message)
		}
	}
	for line, words := range expected {
		if !seen[line] {
			t.Errorf("line %d: no warning says %q", line, words)
		}
	}
}

const codesPreamble = `import nec15
import cec2001
import e030
import nch433
import cscr2010
import nsr10
import asce7
import e020
import cte
section S = rect(b: 40 cm, h: 40 cm, material: concrete(fc: 28 MPa))
frame F { [grid(x: [5 m], y: [5 m]), stories([3 m]), columns(S), beams(S), floors(5 kPa)] }
code Quito = nec15.seismic("V", "D", "highlands", system: "frame")
fn costa_rica(fed) = cscr2010.seismic("III", "S3", "D", "frame", regularity: "regular", fed: fed)
fn own(more) = {kind: "seismic", title: "Own", mass: {dead: 1}, cracked: {}, static: Quito.static, period: Quito.period, ...more}
`

func TestWhatCodesRefuse(t *testing.T) {
	for mistake, says := range map[string]string{
		`nec15.seismic("V", "F", "coast", system: "frame")`:                                      "needs a site study (NEC-SE-DS 3.2.1)",
		`nec15.seismic("V", "D", "coast")`:                                                       "give `system`",
		`nec15.seismic("V", "D", "coast", R: 8, drift_limit: 2)`:                                 "is a ratio",
		`nec15.seismic("V", "D", "coast", R: 8, cracked: {beam: 0.5})`:                           "beams",
		`cec2001.seismic("IV", "S2", system: "walls")`:                                           "no R for walls",
		`e030.seismic(2018, 4, "C", "frame", soil: "S4")`:                                        "needs a site study (E.030-2018 13)",
		`e030.seismic(2026, 4, "C", "frame", vs30: 150 m/s)`:                                     "soil S4 in zone 4 needs a site study",
		`e030.seismic(2026, 1, "C", "frame", soil: "S5")`:                                        "needs a site study",
		`e030.seismic(2026, 4, "C", "frame", soil: "S1", vs30: 520 m/s)`:                         "is not soil S1",
		`e030.seismic(2018, 4, "C", "inverted_pendulum", soil: "S1")`:                            "has no R0",
		`nch433.seismic(3, "F", "II", system: "frame")`:                                          "needs a special study",
		`nch433.seismic(3, "E", "II", system: "frame").displacement_spectrum(1 s)`:               "needs a special study",
		`seismic(F, nch433.seismic(3, "B", "II", system: "other"))`:                              "the modal method needs `R0`",
		`seismic(F, nch433.seismic(3, "B", "II", R: 7), period: "approximate")`:                  "no formula for the period",
		`nsr10.seismic(0.15, 0.2, "F", "I", system: "frame")`:                                    "needs a site study",
		`asce7.seismic(2016, 1.5, 0.6, 8 s, "E", "II", "frame")`:                                 "needs a site study",
		`seismic(F, costa_rica(0.6))`:                                                            "a single `fed` holds at one period",
		`costa_rica(table({T: [0.01, 1], "3": [1, 1]})).spectrum(0.5 s)`:                         "no column for a ductility of 6",
		`costa_rica(table({T: [0.01, 1], "6": [1, 1]})).spectrum(2 s)`:                           "ends at 1 s",
		`costa_rica(table({T: [0.01, 1], FED: [1, 1]}))`:                                         "headed by their ductility",
		`seismic(F, {x: Quito, y: costa_rica(0.6)})`:                                             "must follow one code",
		`seismic(F, {x: Quito, y: nec15.seismic("V", "D", "coast", R: 8, cracked: {beams: 1})})`: "must agree on `mass` and `cracked`",
		`seismic(F, own({}), method: "static")`:                                                  "has no `drift`",
		`seismic(F, own({static: fn(w, h, T) = {coefficient: 1, base_shear: 1 kN, forces: w}}))`: "must add up",
		`seismic(F, own({period: fn(d) = 3 m}))`:                                                 "`period` of the code",
		`static_forces(Quito, [1 kN, 1 kN], [3 m, 3 m], 1 s)`:                                    "must rise",
		`scale_records(nch433.seismic(3, "B", "II", R: 7), [], 1 s)`:                             "no rules for time histories",
		`scale_records(Quito, [ground_motion([0 g, 0 g], 0.01 s)], 1 s)`:                         "no motion",
		`compare(1 m)`:                           "from 2 to 12",
		`nec15.live_load("ofice")`:               "office",
		`nec15.wind(15 m/s, "A")`:                "at least 21 m/s",
		`e020.wind(50 km/h)`:                     "at least 75 km/h",
		`cte.wind(18 m/s, cp: 1.3)(40 m, 40 m)`:  "ends at a height of 30 m",
		`cte.wind(18 m/s, depth: 1 m)(9 m, 9 m)`: "slenderness up to 6",
	} {
		result := runModelText(codesPreamble+"let x = "+mistake, nil)
		if !slices.ContainsFunc(result.Diagnostics, func(d *lang.Diagnostic) bool {
			return d.Severity == lang.Error && strings.Contains(d.Message+d.Help, says)
		}) {
			t.Errorf("%s: no error says %q: %v", mistake, says, result.Diagnostics)
		}
	}
}

// The guide's first block is a module, and its second a script that imports it.
func TestGuideToWritingACode(t *testing.T) {
	guide, err := os.ReadFile("../docs/writing-a-code.md")
	blocks := regexp.MustCompile("(?s)```portico\n(.*?)```").FindAllSubmatch(guide, -1)
	if len(blocks) != 2 {
		t.Fatalf("%d blocks, %v", len(blocks), err)
	}
	files := map[string][]byte{"town.portico": blocks[0][1], "school.portico": blocks[1][1]}
	result, err := interp.Run(t.Context(), "school.portico", interp.Options{Library: stdlib.Library(), ReadFile: func(path string) ([]byte, error) { return files[path], nil }})
	if err != nil || !result.OK() || len(result.Diagnostics) > 0 || result.Count(document.Passed) == 0 {
		t.Fatalf("%v %v, with %d failed checks", err, result.Diagnostics, result.Count(document.Failed))
	}
}
