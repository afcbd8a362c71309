package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
)

// The procedure here is the same under every code: it analyzes, and asks the code's
// functions for every rule. SPEC.md, under "Codes", says what each of them gets and gives.

const seismicTopic = "Seismic codes"

// A quakeRequest is the arguments of `seismic`, but for the model.
type quakeRequest struct {
	codes        [2]*interp.Record // for X and for Y
	modal        bool
	period       value // "model", "approximate" or a time
	eccentricity value // or none
	modes        int
}

// A quake is a finished seismic analysis.
type quake struct {
	*seismic.Building
	request    quakeRequest
	frame      *frame
	facts      *interp.Record // of the building
	directions [2]*direction
	imposed    *imposedQuake // stands for the directions' earthquake in the combinations, or nil

	checks         []value
	irregularities []value // the codes' tables
	depicted       bool
}

func init() {
	define(seismicTopic, &interp.Builtin{
		Name: "seismic", Result: "Seismic", Run: runSeismic,
		Doc: "A code's whole seismic procedure: weight, periods, forces, torsion, irregularities, drifts, stability and load combinations.",
		Parameters: parameters{
			ofModel, {Name: "code", Type: "Record", Doc: "A seismic code, or {x: …, y: …} for a building whose system differs by direction."},
			{Name: "method", Type: "String", Default: `"modal"`, Choices: []string{"static", "modal"}, Doc: "Equivalent static forces, or the response spectrum."},
			{Name: "period", Type: "String | Time", Default: `"model"`, Choices: []string{"model", "approximate"}, Range: interp.Positive,
				Doc: "The period of the static shear: the model's, found and capped as the code says; the code's formula; or a time."},
			{Name: "eccentricity", Type: "Number", Default: "none", Range: &interp.Range{Min: 0, Max: 0.5, Words: "from 0 to 50 %"},
				Doc: "The accidental eccentricity, as a share of the floor's width, in place of the code's; 0 % switches it off."},
			{Name: "modes", Type: "Integer", Default: "none", Range: modeCount, Doc: "How many modes; left out, three for each diaphragm, and more until the code's share of the mass is reached."},
		},
	}, &interp.Builtin{
		Name: "static_forces", Result: "Record", Run: staticForces,
		Doc: "A code's static method without a model: `coefficient`, `base_shear`, and the `forces` and `shears` of the stories.",
		Parameters: parameters{
			{Name: "code", Type: "Code", Doc: "A seismic code."},
			{Name: "weights", Type: "[Force]", Range: interp.Positive, Doc: "The seismic weight of each floor, from the lowest."},
			{Name: "heights", Type: "[Length]", Range: interp.Positive, Doc: "The height of each floor above the base."},
			{Name: "period", Type: "Time", Range: interp.Positive, Doc: "The fundamental period."},
		},
	})
}

var staticKeys = []string{"coefficient", "base_shear", "forces", "shears"}

func staticForces(c *call) (value, error) {
	code, err := codeOf(c, "code", c.Value("code"), "seismic")
	if err != nil {
		return nil, err
	}
	heights := c.Floats("heights")
	if len(heights) != len(c.Items("weights")) || len(heights) == 0 {
		return nil, c.Errorf("heights", "there must be one height for each weight, and at least one: there are %d and %d", len(heights), len(c.Items("weights")))
	}
	for i := range heights[1:] {
		if heights[i+1] <= heights[i] {
			return nil, c.Errorf("heights", "`heights` are above the base, so they must rise").WithHelp("for the heights of the stories, write cumsum(…)")
		}
	}
	static := readStatic(code.open("static", c.Value("weights"), c.Value("heights"), c.Value("period")), len(heights))
	if *code.err != nil {
		return nil, *code.err
	}
	shears := floatsIn(static.forces)
	for i := len(shears) - 2; i >= 0; i-- {
		shears[i] += shears[i+1]
	}
	return interp.NewRecord(staticKeys, static.coefficient, static.shear, interp.NewList(static.forces...), listOf(shears, force)), nil
}

// staticAction is what a code's static method gives.
type staticAction struct {
	coefficient, shear value
	forces             []value
}

func readStatic(p provisions, stories int) staticAction {
	s := staticAction{p.get("coefficient", "Number"), p.get("base_shear", "Force"), p.stories("forces", "Force", stories)}
	total := 0.0
	for _, f := range floatsIn(s.forces) {
		total += f
	}
	if *p.err == nil && (total <= 0 || !interp.Equal(total, floatIn(s.shear))) {
		p.fail(p.c.Errorf("", "the code's static forces must add up to its base shear, which must be more than zero"))
	}
	return s
}

func runSeismic(c *call) (value, error) {
	request := quakeRequest{modal: c.String("method") == "modal", period: c.Value("period"), eccentricity: c.Value("eccentricity"), modes: c.Int("modes")}
	given := c.Value("code").(*interp.Record)
	for k, axis := range []string{"x", "y"} {
		code := value(given)
		if len(given.Keys()) == 2 && given.Get("x") != nil && given.Get("y") != nil {
			code = given.Get(axis)
		}
		code, err := c.Expect("code", "`code`", "Code", code)
		if err == nil {
			_, err = codeOf(c, "code", code, "seismic")
		}
		if err != nil {
			return nil, err
		}
		request.codes[k] = code.(*interp.Record)
	}
	if x, y := request.codes[0].Get("title"), request.codes[1].Get("title"); x != nil && y != nil && c.Format(x) != c.Format(y) {
		return nil, c.Errorf("code", "both directions must follow one code, but these are %s and %s", c.Format(x), c.Format(y)).WithHelp("to see two codes side by side, use `compare`")
	}
	q, err := analyzeQuake(c, dataOf[*frame](c.Value("model")), request)
	if err != nil {
		return nil, err
	}
	return seismicClass.New(q), nil
}

// maxRevisions bounds the rounds in which irregularities change the forces, and the forces the irregularities.
const maxRevisions = 12

func analyzeQuake(c *call, f *frame, request quakeRequest) (*quake, error) {
	if f.Stories() == 0 {
		return nil, c.Errorf("", "a seismic analysis needs a model with stories").WithHelp("add `stories([…])`; free members may stand on those levels")
	}
	q := &quake{request: request, frame: f}
	failure := new(error)
	var codes [2]provisions
	for k, record := range request.codes {
		codes[k] = provisions{c, record, "the code", failure}
	}
	q.revise(&codes, interp.None{})
	if err := q.findModes(c, codes); err != nil {
		return nil, explained(c, "", err)
	}
	q.facts = buildingFacts(c, q.Building)
	for round := 0; *failure == nil; round++ {
		for k := range q.directions {
			q.directions[k] = q.analyzeDirection(codes[k], model.Axis(k))
		}
		if *failure != nil || !q.revise(&codes, q.analysisFacts()) {
			break
		} else if round == maxRevisions {
			return nil, c.Errorf("", "the code's irregularity factors do not settle in %d rounds", maxRevisions)
		}
	}
	for k := 0; k < 2 && *failure == nil; k++ {
		q.directions[k].finish(codes[k], q.directions[1-k])
	}
	if *failure == nil {
		q.review(codes)
	}
	return q, explained(c, "", *failure)
}

// oneCode reports whether both directions follow the same code.
func (q *quake) oneCode() bool { return q.request.codes[0] == q.request.codes[1] }

var analysisKeys = []string{"building", "x", "y"}

func (q *quake) analysisFacts() value {
	return interp.NewRecord(analysisKeys, q.facts, q.directions[0].facts.record(), q.directions[1].facts.record())
}

// revise lets each code take in what an analysis found, and reports whether any changed.
func (q *quake) revise(codes *[2]provisions, analysis value) (changed bool) {
	for k := range codes {
		if k == 1 && q.oneCode() {
			codes[1] = codes[0]
		} else if codes[k].has("revise") {
			if revised, ok := codes[k].invoke("revise", "Code?", analysis).(*interp.Record); ok {
				codes[k].record, changed = revised, true
			}
		}
	}
	return changed
}

func (q *quake) findModes(c *call, codes [2]provisions) error {
	var modes [2]*dynamics.Modes
	for k, code := range codes {
		mass, cracked := code.get("mass", "Record"), code.get("cracked", "Record")
		if *code.err != nil {
			return *code.err
		}
		lumps, err := lumpsOf(c, "", mass, q.frame.Model)
		if err != nil {
			return err
		}
		cracking, err := crackingOf(c, "", cracked, q.frame.Model)
		if err != nil {
			return err
		}
		cracking.ConcreteOnly = true
		s, err := q.frame.structure(c, cracking)
		if err != nil {
			return err
		}
		if modes[k] = (&dynamics.Modes{Structure: s, Lumps: lumps}); q.oneCode() {
			break
		} else if k == 1 && (s != modes[0].Structure || !slices.Equal(lumps, modes[0].Lumps)) {
			return c.Errorf("", "the codes for X and for Y must agree on `mass` and `cracked`")
		}
	}
	found, err := q.enoughModes(c, modes[0], max(requiredMass(codes[0]), requiredMass(codes[1])))
	if err == nil {
		q.Building, err = seismic.NewBuilding(c.Context(), found)
	}
	return err
}

func requiredMass(code provisions) float64 {
	if !code.has("modal") {
		return enoughMass
	}
	return code.inner("`modal` of the code", code.get("modal", "Record")).float("mass", "Number")
}

// enoughModes doubles the count until the modes move the share of the mass that is needed. The
// static method needs only half, so that the mode with most mass is among them.
func (q *quake) enoughModes(c *call, of *dynamics.Modes, share float64) (*dynamics.Modes, error) {
	if !q.request.modal {
		share = 0.5
	}
	count := q.request.modes
	if count == 0 {
		count = dynamics.UsualCount(of.Model, of.Lumps)
	}
	for ; ; count = min(2*count, dynamics.MaxModes) {
		modes, err := dynamics.Find(c.Context(), c.Cached, of.Structure, of.Lumps, count)
		if err != nil || q.request.modes > 0 || count >= min(modes.Available, dynamics.MaxModes) ||
			min(modes.MassRatio(unitAlong(model.AlongX)), modes.MassRatio(unitAlong(model.AlongY))) >= share {
			return modes, err
		}
	}
}

// review gathers the checks, and what each code says of the building as a whole.
func (q *quake) review(codes [2]provisions) {
	c := codes[0].c
	for _, d := range q.directions {
		q.checks = append(q.checks, d.checks...)
	}
	for k, code := range codes {
		if k == 1 && q.oneCode() || !code.has("review") {
			continue
		}
		review := code.open("review", q.analysisFacts())
		if review.has("irregularities") {
			q.irregularities = append(q.irregularities, review.get("irregularities", "Table"))
		}
		for _, check := range checksIn(review, review.get("checks", "List")) {
			same := func(other value) bool {
				return other.(*interp.Check).Label == check.(*interp.Check).Label && other.(*interp.Check).Status == check.(*interp.Check).Status
			}
			if !slices.ContainsFunc(q.checks, same) {
				q.checks = append(q.checks, check)
			}
		}
	}
	if c.Context().Err() == nil && *codes[0].err == nil {
		q.warnOfUnusedCases(codes[0])
	}
	if i := slices.IndexFunc(q.Floors, func(f seismic.Floor) bool { return f.Parts() > 1 }); i >= 0 {
		warnf(c, "story %d has %d separate diaphragms, but the period, the static forces, their scaling and the irregularities in height are those of the whole building; analyze each tower alone too",
			"el piso %d tiene %d diafragmas separados, pero el período, las fuerzas estáticas, su escala y las irregularidades en altura son los del edificio entero; analice también cada torre por separado",
			q.Floors[i].Story, q.Floors[i].Parts())
	}
}

func checksIn(p provisions, v value) []value {
	if v == nil {
		return nil
	}
	checks, err := p.c.Checks(v, label("a rule of the code", "una regla de la norma"))
	p.fail(err)
	return listOf(checks, func(check *interp.Check) value { return check }).Items
}
