package stdlib

import (
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
)

// A verdict is what the code makes of one direction's analysis.
type verdict struct {
	eccentricity                  []float64
	rules                         []directionRule
	drifts, limits, displacements []value
	checked                       []value // the drifts with the directions combined
	stability                     []value // nil when the code has no index
	amplification                 float64 // of the design forces, for P-Delta
	separation                    value
	checks                        []value
}

// A directionRule adds a share of the action along the other axis.
type directionRule struct {
	share float64
	srss  bool
}

func readRules(code provisions, known *interp.Record) (rules []directionRule) {
	if !code.has("directions") {
		return []directionRule{{}}
	}
	for _, item := range itemsIn(code.invoke("directions", "[Record]", known)) {
		rule := code.inner("a rule for combining directions", item)
		how, err := code.c.Choose("", "its `rule`", rule.text("rule"), []string{"sum", "srss"})
		code.fail(err)
		rules = append(rules, directionRule{rule.float("share", "Number"), how == 1})
	}
	if rules == nil {
		return []directionRule{{}}
	}
	return rules
}

// A quakeAction is one way in which the earthquake enters a combination.
type quakeAction struct {
	terms []namedTerm
	response.Response
}

type namedTerm struct {
	factor float64
	name   string
}

// actions returns the main action with the other as each rule adds it, in every sense that differs.
// Accidental torsion goes with the main action alone.
func (d *direction) actions(main, other seismic.Action) (actions []quakeAction) {
	signs := []float64{1, -1}
	if d.quake.request.modal {
		signs = signs[:1] // peaks have both
	}
	names := [2]string{"Ex", "Ey"}
	own, across := names[main.Along], names[other.Along]
	for _, rule := range d.rules {
		share := response.Term{Factor: rule.share, Of: other.Direct}
		if rule.srss && rule.share > 0 {
			name := fmt.Sprintf("SRSS(%s, %s)", own, termName(namedTerm{rule.share, across}))
			actions = append(actions, quakeAction{[]namedTerm{{1, name}}, response.RootSumSquare(main.Whole(), response.Sum(share))})
			continue
		}
		for _, sign := range signs {
			first := response.Term{Factor: sign, Of: main.Whole()}
			if rule.share == 0 {
				actions = append(actions, quakeAction{[]namedTerm{{sign, own}}, response.Sum(first)})
			}
			for k := 0; k < len(signs) && rule.share > 0; k++ {
				share.Factor = signs[k] * rule.share
				actions = append(actions, quakeAction{[]namedTerm{{sign, own}, {share.Factor, across}}, response.Sum(first, share)})
			}
		}
	}
	return actions
}

func (d *direction) combinedDrifts(other *direction) *interp.List {
	var all []response.Response
	for _, action := range d.actions(d.forDrift, other.forDrift) {
		all = append(all, action.Response)
	}
	return byFloor(d.quake.Building, func(f *seismic.Floor) value {
		drifts, _ := response.Drift(response.Envelope(all...), f.Story)
		return percent(drifts[d.along])
	})
}

func (d *direction) finish(code provisions, other *direction) {
	c, n := code.c, len(d.quake.Floors)
	if d.rules = readRules(code, d.facts.record()); *code.err != nil {
		return
	}
	d.facts.set("combined_drift", c.Found(d.combinedDrifts(other),
		label("From the elastic analysis, with the directions combined.", "Del análisis elástico, con las direcciones combinadas."), d.baseShear))
	d.facts.set("torsion_ratio_across", other.fact("torsion_ratio"))
	d.checkModalMass(code)
	stabilityChecks := d.findStability(code)
	drift := code.open("drift", d.facts.record())
	d.drifts, d.limits, d.displacements = drift.stories("drift", "Number", n), drift.stories("limit", "Number", n), drift.stories("displacement", "Length", n)
	if d.checked = d.drifts; drift.has("checked") {
		d.checked = drift.stories("checked", "Number", n)
	}
	advice := label("stiffen the story, with larger columns and beams or with walls", "rigidice el piso, con columnas y vigas mayores o con muros")
	for i := range d.checked {
		d.addCheck(code, d.storyLabel("drift", "deriva", i), drift.text("clause"), asPercent(d.checked[i]), "<=", asPercent(d.limits[i]), advice)
	}
	d.checks = append(d.checks, stabilityChecks...)
	d.facts.set("inelastic_displacement", interp.NewList(d.displacements...))
	d.facts.set("inelastic_drift", interp.NewList(d.drifts...))
	if d.separation = (interp.None{}); code.has("separation") {
		d.separation = code.invoke("separation", "Length", d.facts.record())
	}
	if code.has("checks") {
		d.checks = append(d.checks, checksIn(code, code.invoke("checks", "List", d.facts.record()))...)
	}
}

func asPercent(v value) value {
	q, ok := v.(interp.Quantity)
	if !ok {
		return v
	}
	return q.As(percentUnit)
}

func (d *direction) storyLabel(english, spanish string, floor int) document.Label {
	story := d.quake.Floors[floor].Story
	return label(fmt.Sprintf("%s %s, story %d", english, d.along, story), fmt.Sprintf("%s %s, piso %d", spanish, d.along, story))
}

func (d *direction) addCheck(code provisions, name document.Label, clause string, left value, operator string, right value, advice document.Label) {
	if *code.err != nil {
		return
	}
	check := &interp.Check{Label: name, Clause: clause, Advice: advice, Operator: operator, Left: left.(interp.Quantity), Right: right.(interp.Quantity), Status: document.Failed}
	holds, err := code.c.Operate(left, operator, right)
	if code.fail(err); holds == interp.Bool(true) {
		check.Status = document.Passed
	}
	d.checks = append(d.checks, check)
}

func (d *direction) checkModalMass(code provisions) {
	if !d.quake.request.modal {
		return
	}
	clause := ""
	if code.has("modal") {
		clause = code.inner("`modal` of the code", code.get("modal", "Record")).text("clause")
	}
	d.addCheck(code, label("mass in the modes, "+d.along.String(), "masa en los modos, "+d.along.String()), clause,
		percent(d.quake.MassRatio(unitAlong(d.along))), ">=", percent(requiredMass(code)), label("ask for more `modes`", "pida más `modes`"))
}

// findStability asks for the index and what it multiplies, and returns the check of its worst story.
func (d *direction) findStability(code provisions) (checks []value) {
	n := len(d.quake.Floors)
	factors := slices.Repeat([]value{number(1)}, n)
	if code.has("stability") {
		stability := code.open("stability", d.facts.record())
		d.stability, factors = stability.stories("index", "Number", n), stability.stories("amplification", "Number", n)
		if indexes := floatsIn(d.stability); stability.has("limit") {
			worst, before := slices.Index(indexes, slices.Max(indexes)), len(d.checks)
			d.addCheck(code, d.storyLabel("stability index", "índice de estabilidad", worst), stability.text("clause"), d.stability[worst], "<=",
				stability.get("limit", "Number"), label("stiffen the story", "rigidice el piso"))
			d.checks, checks = d.checks[:before:before], d.checks[before:]
		}
	}
	d.amplification = max(1, slices.Max(floatsIn(factors)))
	d.facts.set("amplification", interp.NewList(factors...))
	return checks
}

// designAction is the action for which members are designed, with P-Delta as the stability index gives it.
func (d *direction) designAction() seismic.Action { return d.forStrength.Scaled(d.amplification) }

// combinesDrifts reports whether the other direction adds enough to the drifts to be worth showing.
func (d *direction) combinesDrifts() bool {
	return !slices.EqualFunc(d.drifts, d.checked, func(alone, both value) bool { return floatIn(both) <= 1.001*floatIn(alone) })
}
