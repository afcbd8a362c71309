package stdlib_test

import (
	"strings"
	"testing"

	"github.com/portico-lang/portico/lang"
)

func TestMethodsAgainstWorkedExamples(t *testing.T) { runCheckedScripts(t, "testdata/methods") }

const methodsPreamble = `import aci318
import cscr2010
import nec15
let Site = nec15.seismic(zone: "V", soil: "C", region: "highlands", system: "dual")
let G60 = rebar(fy: 420 MPa, fu: 525 MPa)
let C = concrete(fc: 28 MPa)
let S = rect(b: 40 cm, h: 40 cm, material: C)
let low = {weights: repeat(900 kN, 3), heights: [3 m, 6 m, 9 m], rebar: G60}
let dual = {...low, wall_length: 3 m, beam_span: 6 m, beam_depth: 50 cm}
let push = {displacement: [2 cm, 30 cm], shear: [900 kN, 950 kN], weights: low.weights, shape: [1, 2, 3]}
frame F(more: Any = none) { [grid(x: [5 m], y: [5 m]), stories([3 m, 3 m]), columns(S), beams(S), floors(6 kPa), more] }
let result = `

func TestMistakesInMethods(t *testing.T) {
	for _, c := range []struct {
		call, says string
		severity   lang.Severity
	}{
		{`ddbd(Site)`, "give a `model` and a `direction`", lang.Error},
		{`ddbd(Site, ...dual)`, "need `frame_share`", lang.Error},
		{`ddbd(Site, ...low)`, "no walls or frames", lang.Error},
		{`ddbd(Site, ...low, wall_length: 3 m, frame_share: 0.3)`, "gives shear to frames, and there are none", lang.Error},
		{`ddbd(Site, ...{...dual, heights: [3 m, 3 m, 3 m]}, frame_share: 0.3)`, "must rise", lang.Error},
		{`ddbd(Site, ...{...dual, rebar: rebar(420 MPa)}, frame_share: 0.3)`, "its `fu`", lang.Error},
		{`ddbd(Site, ...dual, frame_share: 0.9)`, "the walls none", lang.Error},
		{`ddbd(Site, ...dual, frame_share: 0.3, walls: [1, 2])`, "a list of 1", lang.Error},
		{`ddbd(Site, ...dual, frame_share: 0.3, magnitude: 7, corner_period: 4 s)`, "not both", lang.Error},
		{`ddbd(cscr2010.seismic("III", "S3", "D", "dual"), ...dual, frame_share: 0.3)`, "has no corner period", lang.Error},
		{`ddbd(Site, ...dual, frame_share: 0.1)`, "from 0.2 to 0.6", lang.Warning},
		{`ddbd(Site, ...dual, frame_share: 0.3, corner_period: 0.6 s)`, "above the corner of the damped spectrum", lang.Warning},
		{`ddbd(Site, model: F(), rebar: G60)`, "needs a `direction`", lang.Error},
		{`ddbd(Site, model: F(walls("A1", "B1", 20 cm, C, stories: 1)), direction: "x", frame_share: 0.3, rebar: G60)`, "from the base to the roof", lang.Error},
		{`ddbd(Site, model: F(braces(S, "A1", "B1")), direction: "x", rebar: G60)`, "has braces", lang.Error},
		{`design(seismic(F(), nec15.seismic(zone: "V", soil: "C", region: "highlands", system: "frame")), aci318.design(2019, G60), actions: [assess(push, Site)])`, "in the analysis's model", lang.Error},
		{`assess({displacement: [1 cm]}, Site)`, "lists of the roof's", lang.Error},
		{`assess({...push, displacement: [2 cm, 1 cm]}, Site)`, "cannot turn back", lang.Error},
		{`assess({...push, shear: [0 kN, 1 kN]}, Site)`, "must leave the origin", lang.Error},
		{`assess({...push, shear: [1 kN]}, Site)`, "as many displacements as shears", lang.Error},
		{`assess({...push, shape: [1, 2]}, Site)`, "one item for each floor", lang.Error},
		{`assess(push, Site, method: "fema")`, "the choices are", lang.Error},
		{`assess(push, Site, C0: 1.3)`, "alone", lang.Error},
		{`assess({...push, shape: [0.05, 0.2, 1]}, Site)`, "higher modes matter", lang.Warning},
		{`assess({...push, displacement: [20 cm, 90 cm]}, Site)`, "beyond about 1 s", lang.Warning},
		{`optimize(fn(a) = {cost: a}, {b: [1]})`, "has no parameter `b`", lang.Error},
		{`optimize(fn(a) = {price: a}, {a: [1]})`, "a record with `cost`", lang.Error},
		{`optimize(fn(a) = {cost: a}, {a: []})`, "no values to try", lang.Error},
		{`optimize(fn(a) = {cost: a}, {a: [1 m, 1 kN]})`, "one dimension", lang.Error},
		{`optimize(fn(a, b) = {cost: a}, {a: 1..200, b: 1..200})`, "more than 10000 variants", lang.Error},
		{`optimize(fn(a) = {cost: 1 / a}, {a: [0, 1]})`, "1 of the 2 variants ended in an error", lang.Warning},
	} {
		result := runModelText(methodsPreamble+c.call, nil)
		if len(result.Diagnostics) != 1 {
			t.Errorf("%s: got %v", c.call, result.Diagnostics)
			continue
		}
		d := result.Diagnostics[0]
		if line, _ := d.Span.Source.Position(d.Span.Start); line != 12 || d.Severity != c.severity || !strings.Contains(d.Message, c.says) {
			t.Errorf("%s: got %v, want %q", c.call, d, c.says)
		}
	}
}
