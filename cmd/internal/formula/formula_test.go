package formula

import (
	"encoding/xml"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib"
)

func stepOf(t *testing.T, expression string) *document.Step {
	t.Helper()
	return firstStep(t, "let a = 2\nlet b = -3\nlet L = 4 m\n## Result.\nlet x = "+expression)
}

func firstStep(t *testing.T, script string) *document.Step {
	t.Helper()
	r, _ := interp.Run(t.Context(), "a", interp.Options{Library: stdlib.Library(), Trace: true, ReadFile: func(string) ([]byte, error) { return []byte(script), nil }})
	if r.HasErrors() {
		return nil
	}
	return r.Blocks[0].(*document.Step)
}

// linear writes mathematics as a script would, with all the grouping that its layout implies.
func linear(n *Node) string {
	var parts []string
	for _, part := range n.parts {
		parts = append(parts, linear(part))
	}
	switch n.kind {
	case fraction:
		return fmt.Sprintf("((%s) / (%s))", parts[0], parts[1])
	case power:
		return fmt.Sprintf("%s^(%s)", parts[0], parts[1])
	case subscript:
		return parts[0] + "_" + parts[1]
	case root:
		return "sqrt(" + parts[0] + ")"
	case fence:
		return strings.Replace(n.text[:1], "|", "abs(", 1) + parts[0] + strings.Replace(n.text[1:], "|", ")", 1)
	case operator:
		return " " + strings.NewReplacer("·", "*", "−", "-").Replace(n.text) + " "
	}
	return strings.ReplaceAll(n.text, "−", "-") + strings.Join(parts, "")
}

func TestWorkedSteps(t *testing.T) {
	for expression, want := range map[string]string{
		"a * L^2 / 8":                         "x = ((a * L^(2)) / (8)) = ((2 * (4 m)^(2)) / (8)) = 4 m²",
		"a - b":                               "x = a - b = 2 - (-3) = 5",
		"b^a":                                 "x = b^(a) = (-3)^(2) = 9",
		"if a > 5 { 1 } else { a + 1 }":       "since a ≤ 5:  2 ≤ 5; x = a + 1 = 2 + 1 = 3",
		"a * (if a > b { a + 1 } else { 7 })": "since a > b:  2 > (-3); x = a * (a + 1) = 2 * (2 + 1) = 6",
		"[1 m, 2 m] * a":                      "x = [1 m, 2 m] * a = [1 m, 2 m] * 2 = [2, 4] m",
		"3 kN":                                "x = 3 kN",
	} {
		var got []string
		for _, line := range (Style{Language: "en", Width: 100}).Worked(stepOf(t, expression), false) {
			got = append(got, linear(line.Node))
		}
		if text := strings.Join(got, "; "); text != want {
			t.Errorf("%s is set as %s, not %s", expression, text, want)
		}
	}
}

func TestStandardSteps(t *testing.T) {
	const module = `units mks
let k = {unit: 1 MPa, mm: 1 mm, steel: [0.25, 1.4]}
let bars = {top: {d: 0.4 m}, bottom: {d: 0.4 m}}
let fc = 280 kgf/cm2
let special = true
let span = 4 m
let concrete_shear = 2 tf
let Vc = 3 tf
## Result.
let x = `
	for expression, want := range map[string]string{
		"k.steel[2] * k.unit / fc":                                "x = ((1.4 MPa) / (f′_c)) = ((1.4 MPa) / (280 kgf/cm²)) = 0.05099",
		"min(span / 8, 150 * k.mm)":                               "x = min(((luz) / (8)), 150 mm) = min(((4 m) / (8)), 150 mm) = 15 cm",
		"span / 150 * k.mm":                                       "x = ((luz) / (150)) * 1 mm = ((4 m) / (150)) * 1 mm = 0.2667 cm²",
		"bars.top.d + bars.bottom.d":                              "x = d_sup + d_inf = 40 cm + 40 cm = 80 cm",
		"2 * concrete_shear":                                      "x = 2 * V_c = 2 * 2 tf = 4 tf",
		"Vc - concrete_shear":                                     "x = V_c - cortante del concreto = 3 tf - 2 tf = 1 tf",
		"if special and span > 3 m { span } else { 0 * span }":    "como luz > 3 m:  4 m > 3 m; x = luz = 4 m",
		"if span < 3 m or not special { 0 * span } else { span }": "como luz ≥ 3 m:  4 m ≥ 3 m; x = luz = 4 m",
	} {
		var got []string
		for _, line := range (Style{Language: "es", Width: 100, Small: "cm"}).Worked(firstStep(t, module+expression), true) {
			got = append(got, linear(line.Node))
		}
		if text := strings.Join(got, "; "); text != want {
			t.Errorf("%s is set as %s, not %s", expression, text, want)
		}
	}
}

func TestSymbols(t *testing.T) {
	for name, want := range map[string]string{
		"phi_p": "φ_p", "Mn": "M_n", "phi_Mn": "φM_n", "φMn": "φM_n", "beta1": "β_1", "I33": "I_33", "As_min": "A_s,min",
		"end": "end", "at_top": "at_top", "base_shear": "base_shear", "FED": "FED", "_": "",
	} {
		if got := linear(symbol(name)); got != want {
			t.Errorf("%s is set as %s, not %s", name, got, want)
		}
	}
}

func randomExpression(random *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{"a", "b", "5", "-a", "1.5"}[random.IntN(5)]
	}
	forms := []string{"%s + %s", "%s - %s", "%s * %s", "%s / %s", "(%s - %s)", "(%s * %s)", "-(%s + %s)", "(%s / %s)^2", "abs(%s) * b^2 * %s", "sqrt(abs(%s - %s))", "(if a > b { %s } else { %s })"}
	return fmt.Sprintf(forms[random.IntN(len(forms))], randomExpression(random, random.IntN(depth)), randomExpression(random, depth-1))
}

// A reader who works out what is printed must get the script's result, however the lines break.
func TestWhatIsPrintedHasTheSameValue(t *testing.T) {
	random, tried := rand.New(rand.NewPCG(1, 2)), 0
	for range 80 {
		expression := randomExpression(random, 5)
		step := stepOf(t, expression)
		if step == nil {
			continue // it divides by zero
		}
		tried++
		for _, width := range []float64{12, 500} {
			printed := ""
			for _, line := range wrap(substituting(step, "en").bare(step.Formula), 0, width) {
				if printed += linear(line.Node); line.Indent+line.width() > width+4 {
					t.Fatalf("a line of %s is %.1f wide", expression, line.width())
				} else if err := xml.Unmarshal([]byte(line.MathML()), new(struct{})); err != nil {
					t.Fatal(err)
				}
			}
			printed = strings.NewReplacer("[", "(", "]", ")", "√", "sqrt").Replace(printed)
			again, want := stepOf(t, printed), step.Result.(document.Number).SI
			if again == nil || !interp.Equal(1+again.Result.(document.Number).SI, 1+want) {
				t.Fatalf("%s = %g is printed as %s", expression, want, printed)
			}
		}
	}
	if tried < 50 {
		t.Errorf("only %d expressions had a value", tried)
	}
}
