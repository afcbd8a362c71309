package importer

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// massFactor returns the share of a pattern's loads that is mass; for nil, that of the self weight.
func (w *writer) massFactor(of *pattern) (factor float64) {
	if of == nil && w.mass.selfWeight {
		factor = 1
	}
	for _, t := range w.mass.loads {
		if p := w.patternNamed(t.name); p == of {
			factor += t.factor
		} else if of == nil {
			factor += t.factor * p.selfWeight
		}
	}
	return factor
}

func (w *writer) patternNamed(name string) *pattern {
	if i := slices.IndexFunc(w.patterns, func(p *pattern) bool { return strings.EqualFold(p.name, name) }); i >= 0 {
		return w.patterns[i]
	}
	return nil
}

const maxPatterns = 190

// nameCases gives each pattern its case. Self weight is always in `dead`, so the pattern that
// has it becomes `dead` too, unless the mass takes its loads and the self weight in different shares.
func (w *writer) nameCases() {
	if len(w.patterns) > maxPatterns || w.mass != nil && len(w.mass.loads) > maxPatterns {
		w.fail(0, "it has more than %d load patterns", maxPatterns)
		w.patterns, w.mass = nil, nil
	}
	for _, p := range w.patterns {
		if p.selfWeight == 1 && (w.mass == nil || p.loads == 0 || w.massFactor(p) == w.massFactor(nil)) && (w.ownWeight == nil || p.loads > w.ownWeight.loads) {
			w.ownWeight = p
		}
	}
	taken, usual := names{"DEAD": 1, "LIVE": 1, "ROOF_LIVE": 1, "ADDED_MASS": 1}, map[string]string{"live": "live", "roof live": "roof_live"}
	for _, p := range w.patterns {
		switch name := plain(fmt.Sprintf("%.60s", cmp.Or(strings.TrimSpace(p.name), "case"))); {
		case p == w.ownWeight:
			w.cases[p] = "dead"
		case usual[p.kind] != "":
			w.cases[p], usual[p.kind] = usual[p.kind], ""
		default:
			w.cases[p] = taken.unique(name + when(taken[strings.ToUpper(name)] > 0, "_loads"))
			if p.loads > 0 {
				w.note(changed, 1, "load patterns in cases of their own, which a code counts only if its `mass` and combinations name them")
			}
		}
		if p.loads > 0 && !strings.EqualFold(w.cases[p], p.name) {
			w.note(changed, 1, "load pattern %.60s is case %s", p.name, w.cases[p])
		}
		if p.selfWeight != 0 && w.ownWeight != nil && p != w.ownWeight {
			w.note(dropped, 1, "self weight in load pattern %.60s: it is in dead alone", p.name)
		}
	}
	if w.addedMass = "added_mass"; w.mass != nil && w.mass.added && w.massFactor(nil) == 1 {
		w.addedMass = "dead"
	}
}

// caseOf returns the case of a pattern that is about to get a load.
func (w *writer) caseOf(p *pattern) string {
	w.loaded[w.cases[p]] = true
	return w.cases[p]
}

func (w *writer) writeLoads() {
	var loaded grouped[[2]string, string]
	for _, m := range w.members {
		for _, l := range m.loads {
			options := arguments("w: "+w.quantity(l.start, lineLoadUnit), when(digits(l.end) != digits(l.start), "w_end: "+w.quantity(l.end, lineLoadUnit)),
				option("from", digits(math.Round(l.from*1e7)/1e7)), when(digits(l.to) != "1", "to: "+digits(l.to)))
			if l.concentrated {
				options = arguments("force: "+w.quantity(l.start, forceUnit), "at: "+digits(min(max(l.from, 0), 1)))
			}
			loaded.add([2]string{w.caseOf(l.pattern), arguments(options, when(l.direction != "down", "direction: "+quoted(l.direction)))}, quoted(w.memberName[m]))
		}
	}
	slices.SortStableFunc(loaded.order, func(x, y [2]string) int { return cmp.Compare(x[0], y[0]) })
	for key, members := range loaded.all {
		w.call("member_load", quoted(key[0]), oneOrList(members), key[1])
	}
	for _, j := range w.joints {
		isNode, onDiaphragm := w.nodes.find(j.at) >= 0, j.tie != "" && w.levelAt(j.at[2]) > 0
		for _, load := range j.loads {
			w.writeJointLoad(j, load, isNode, onDiaphragm)
		}
		w.dropIf(j.inertia != 0 && (!onDiaphragm || j.mass <= 0), "inertias about Z of joints that have no mass or no diaphragm")
		if j.mass > 0 && !w.dropIf(!isNode && !onDiaphragm, "masses at points that are on no member or diaphragm") {
			w.loaded[w.addedMass] = true
			w.call("joint_mass", w.place(j.at), w.quantity(j.mass, massUnit), when(onDiaphragm && j.inertia > 0, "inertia: "+w.quantity(j.inertia, polarUnit)),
				when(w.addedMass != "dead", "case: "+quoted(w.addedMass)))
		}
	}
}

func (w *writer) writeJointLoad(j *joint, load jointLoad, isNode, onDiaphragm bool) {
	var forces []string
	for k, name := range forceNames {
		forces = append(forces, option(name, w.quantity(load.force[k], []measure{forceUnit, momentUnit}[k/3])))
	}
	switch at := j.at.minus(w.origin); {
	case isNode:
		w.call("joint_load", quoted(w.caseOf(load.pattern)), w.place(j.at), arguments(forces...))
	case onDiaphragm && arguments(forces[2:5]...) == "":
		w.call("story_load", quoted(w.caseOf(load.pattern)), fmt.Sprint(w.levelAt(j.at[2])), "at: "+w.coordinates(at[:2]), arguments(forces...))
	default:
		w.note(dropped, 1, "loads at points that are on no member")
	}
}

// factorsOf writes factors by case, for the cases that exist.
func (w *writer) factorsOf(factors map[string]float64) string {
	order := slices.Sorted(maps.Keys(factors))
	slices.SortStableFunc(order, func(x, y string) int { return len(when(x != "dead", x[:1])) - len(when(y != "dead", y[:1])) })
	return recordOf(each(order, func(name string) string {
		return when(w.loaded[name] && factors[name] != 0, fieldOf(name, digits(factors[name])))
	})...)
}

func (w *writer) writeAnalyses() {
	mass := ""
	if w.mass != nil {
		shares := map[string]float64{}
		for _, p := range w.patterns {
			shares[w.cases[p]] = w.massFactor(p)
		}
		if shares["dead"] = w.massFactor(nil); w.mass.added {
			shares[w.addedMass] = 1
		}
		mass = w.factorsOf(shares)
	}
	w.paragraph("", func() {
		if w.line("show Model"); mass != "" {
			w.line("")
			w.line("let mass = " + mass)
			w.line("let modes = modal(" + arguments("Model", "mass", when(w.modes > 0, fmt.Sprint("modes: ", w.modes))) + ")")
			w.line("show modes")
			w.line("export periods = modes.periods")
		} else if w.program != "DXF" {
			w.note(dropped, 1, "the modal analysis, since the file has no mass source that can be read")
		}
	})
	w.paragraph("Spectra. Their values are taken as g, and each case scales them.", func() { w.writeSpectra(mass != "") })
	w.paragraph("", func() { w.writeLateralPatterns(mass != "") })
	w.paragraph(`Load cases and combinations, as in static(Model, combinations["name"]).`, w.writeSums)
}

func (w *writer) writeSpectra(hasModes bool) {
	for _, s := range w.spectra {
		rises := len(s.periods) > 1 && s.periods[0] >= 0 && slices.Min(s.values) >= 0
		for i := 1; rises && i < len(s.periods); i++ {
			rises = s.periods[i] > s.periods[i-1]*(1+1e-6)
		}
		if !w.dropIf(!rises, "spectra whose periods do not rise") {
			w.declared[s] = w.identifier(s.name, "S")
			w.line(fmt.Sprintf(`let %s = spectrum_table(%s * 1 s, %s * 1 g, outside: "hold")`, w.declared[s], list(each(s.periods, digits)), list(each(s.values, digits))))
		}
	}
	for _, c := range w.responses {
		if w.dropIf(!hasModes || w.declared[c.spectrum] == "" || c.damping < 0 || c.damping > 0.5, "spectrum loads that have no modes, spectrum or damping to use") {
			continue
		}
		axis := map[float64]string{0: "x", 90: "y"}[c.angle]
		name := w.identifier(c.name+"_"+axis, "R")
		w.line(fmt.Sprintf("let %s = response_spectrum(%s)", name, arguments("modes", fmt.Sprintf("fn(T: Time) = %s * %s(T)", digits(math.Abs(c.scale)/gravity), w.declared[c.spectrum]),
			cmp.Or(when(axis != "", quoted(axis)), digits(c.angle)+" deg"), "damping: "+digits(100*c.damping)+" %", when(c.combine == "srss", `combine: "srss"`))))
		w.line(fmt.Sprintf("show %s.base", name))
	}
}

const storyForces = `# A share of the weight, spread over the stories above a level as weight × height^k.
fn story_forces(case: String, toward: [Number], share: Number, k: Number, above: Integer, top: Integer) -> [Part] {
  let rows = [modes.stories[i] for i in above + 1..top]
  let base = if above == 0 { 0 m } else { Model.elevations[above] }
  let lever = rows.weight * ((rows.elevation - base) / 1 m)^k
  let forces = [share * sum(rows.weight) * part * toward for part in lever / sum(lever)]
  [story_load(case, above + i, [rows[i].cx, rows[i].cy], fx: forces[i][1], fy: forces[i][2]) for i in 1..len(rows)]
}

# The model with its seismic coefficients as loads. Use Loaded() for the combinations that name them.
frame Loaded() {
  Model
`

func (w *writer) writeLateralPatterns(hasModes bool) {
	var calls []string
	for _, p := range w.patterns {
		l := p.lateral
		if l == nil || p.missing {
			continue
		}
		bottom, top := w.levelAt(l.bottom), w.levelAt(l.top)
		if p.missing = w.dropIf(!hasModes || bottom < 0 || top <= bottom, "seismic coefficients that have no mass or stories to act on"); !p.missing {
			calls = append(calls, fmt.Sprintf("  story_forces(%s, %s, share: %s, k: %s, above: %d, top: %d)",
				quoted(w.caseOf(p)), map[string]string{"x": "[1, 0]", "y": "[0, 1]"}[l.axis], digits(l.coefficient), digits(l.exponent), bottom, top))
		}
	}
	if calls != nil {
		w.text.WriteString(storyForces + strings.Join(calls, "\n") + "\n}\n")
	}
}

// expand adds a sum's factors by case. It reports false if some term is not linear, or was not imported.
func (w *writer) expand(into map[string]float64, s *sum, factor float64, sums catalog[sum], depth int) bool {
	if !s.linear || depth > 20 || !w.spend(200*len(s.terms)) {
		return false
	}
	for _, t := range s.terms {
		inner, p := sums[strings.ToUpper(t.name)], w.patternNamed(t.name)
		switch {
		case !s.isCase && inner != nil && inner != s:
			if !w.expand(into, inner, factor*t.factor, sums, depth+1) {
				return false
			}
		case p == nil || p.missing || p.selfWeight != 0 && w.ownWeight != nil && p != w.ownWeight || !s.isCase && w.sums[0].isCase: // a combination names patterns only in a file with no cases
			return false
		default:
			if into[w.cases[p]] += factor * t.factor; w.ownWeight == nil {
				into["dead"] += factor * t.factor * p.selfWeight
			}
		}
	}
	return true
}

func (w *writer) writeSums() {
	sums, taken := catalog[sum]{}, names{}
	for _, s := range w.sums {
		if key := strings.ToUpper(s.name); sums[key] == nil {
			sums[key] = s
		}
	}
	var lines []string
	for _, s := range w.sums {
		factors := map[string]float64{}
		if w.dropIf(!w.expand(factors, s, 1, sums, 0), "cases and combinations that are nonlinear or envelopes, or take spectra or a dropped pattern") {
			continue
		}
		if text := w.factorsOf(factors); !w.dropIf(text == "", "cases and combinations that have no load") {
			lines = append(lines, "  "+quoted(taken.unique(plain(fmt.Sprintf("%.60s", s.name))))+": "+text+",")
		}
	}
	if lines != nil {
		w.line("let combinations = {")
		for _, line := range lines {
			w.line(line)
		}
		w.line("}")
	}
}
