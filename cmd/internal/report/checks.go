package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

func (c *composer) verdictChapter() {
	r := c.result
	passes, failures, omissions := r.Count(document.Passed), r.Count(document.Failed), r.Count(document.Unchecked)
	c.verdict = banner{c.say("All checks pass", "Todas las verificaciones cumplen"), c.count(passes, "passed", "cumple|cumplen") + ", " +
		c.count(failures, "failed", "no cumple|no cumplen") + ", " + c.count(omissions, "not checked", "sin verificar"), passed}
	switch {
	case failures > 0:
		c.verdict.headline, c.verdict.tone = c.say("Does not comply", "No cumple"), failed
	case omissions > 0:
		c.verdict.headline, c.verdict.tone = c.say("No check fails, but some requirements were not checked", "Ninguna verificación falla, pero hay requisitos sin verificar"), unchecked
	case passes == 0:
		c.verdict = banner{c.say("No verdict", "Sin veredicto"), c.say("The script checks nothing", "El script no verifica nada"), faint}
	}
	if n := len(r.Diagnostics); n > 0 {
		c.verdict.detail += "; " + c.count(n, "warning|warnings", "advertencia|advertencias")
	}
	if n := len(r.Overrides); n > 0 {
		c.verdict.detail += "; " + c.count(n, "override|overrides", "valor sustituido|valores sustituidos")
	}
	c.heading(1, c.say("Verdict", "Veredicto"))
	c.add(&c.verdict)
	if c.Purpose == ForPaper {
		c.remark(c.say("The engineer of record must review the model and these results. A requirement that is not listed was not checked either.",
			"El ingeniero responsable debe revisar el modelo y estos resultados. Un requisito que no figura aquí tampoco se verificó."))
	}
	for _, status := range readable.StatusOrder {
		list := slices.DeleteFunc(slices.Clone(r.Checks), func(each *document.Check) bool { return each.Status != status })
		groups, title := worstFirst(groupChecks(list, len(list) > maxSingleChecks)), c.say("Checks that fail", "Verificaciones que no cumplen")
		if status == document.Unchecked {
			groups, title = groupChecks(list, true), c.say("Requirements that were not checked", "Requisitos sin verificar")
		} else if status == document.Passed {
			groups = slices.DeleteFunc(groups, func(g checkGroup) bool {
				return g.worst.Ratio == nil || readable.IsJustMet(g.worst) || c.Purpose == ForSpreadsheet
			})
			groups, title = groups[:min(len(groups), 5)], c.say("Highest ratios among the checks that pass", "Mayores razones entre las verificaciones que cumplen")
		}
		if len(groups) > 0 {
			c.checkTable(title, groups)
		}
	}
}

const (
	maxSingleChecks = 40  // in a longer list, members share a row for each kind of check
	maxCheckRows    = 300 // in one table on paper
	maxNamedMembers = 12
)

// A checkGroup is the checks of one kind and status, on any number of members.
type checkGroup struct {
	worst *document.Check
	list  []*document.Check
}

func worstFirst(groups []checkGroup) []checkGroup {
	slices.SortStableFunc(groups, func(a, b checkGroup) int { return readable.CompareChecks(a.worst, b.worst) })
	return groups
}

// parted splits a label such as "B1 A1-B1/2: flexure" about the name of its member. What
// comes before is the member's family: those that are built alike, and checked as one.
func parted(check *document.Check, language string) (family, requirement string) {
	label := check.Label.In(language)
	before, after, found := strings.Cut(label, check.Member+": ")
	if part, ok := strings.CutPrefix(label, check.Member+", "); ok && check.Member != "" {
		return "", part // of the member, such as its base plate
	} else if check.Member == "" || !found {
		return "", label
	}
	words := strings.Fields(before)
	if n := len(words); n > 1 && words[n-1] == strings.ToLower(words[n-1]) && !strings.HasSuffix(words[n-1], ":") {
		words = words[:n-1] // the "on" of "joint on"
	}
	return strings.TrimRight(strings.Join(words, " "), ",:"), after
}

// withoutMember returns what a label says besides the name of its member.
func withoutMember(check *document.Check, language string) string {
	family, requirement := parted(check, language)
	return strings.TrimPrefix(family+": "+requirement, ": ")
}

// kindOf is the same for one requirement on any member. What a label adds in parentheses, such as a combination, does not count.
func kindOf(check *document.Check) string {
	_, requirement := parted(check, "en")
	kind, _, _ := strings.Cut(requirement, " (")
	return check.Clause + "\n" + kind
}

func groupChecks(list []*document.Check, byKind bool) (groups []checkGroup) {
	places := map[string]int{}
	for _, check := range list {
		i := len(groups)
		if byKind && check.Member != "" {
			key := check.Status.String() + kindOf(check)
			if check.Status == document.Unchecked {
				key += check.Advice.English
			}
			if _, known := places[key]; !known {
				places[key] = i
			}
			i = places[key]
		}
		if i == len(groups) {
			groups = append(groups, checkGroup{worst: check})
		}
		if groups[i].list = append(groups[i].list, check); isWorse(check, groups[i].worst) {
			groups[i].worst = check
		}
	}
	return groups
}

// isWorse ignores round-off, so that the first of several symmetric members stands for them.
func isWorse(a, b *document.Check) bool { return readable.Severity(a) > readable.Severity(b)+1e-9 }

func (c *composer) checksTitle(checks *document.Checks) string {
	if len(checks.List) == 1 || len(checks.Label.English) > 40 { // the label would only repeat a row
		return c.say("Checks", "Verificaciones")
	}
	return strings.TrimSuffix(c.say("Checks: %s", "Verificaciones: %s", c.text(checks.Label)), ": ")
}

func (c *composer) checks(checks *document.Checks, uncounted map[*document.Check]bool) {
	list := checks.List
	c.checkTable(c.checksTitle(checks), groupChecks(list, len(list) > maxSingleChecks))
	if n := len(slices.DeleteFunc(slices.Clone(list), func(check *document.Check) bool { return !uncounted[check] })); n > 0 {
		c.remark(c.say("Only shown, and not counted in the verdict: %d of these.", "Solo se muestran, sin contar en el veredicto: %d de estas.", n))
	}
}

func (c *composer) checkTable(title string, groups []checkGroup) {
	leftOut := 0
	if c.Purpose == ForSpreadsheet {
		var all []*document.Check
		for _, g := range groups {
			all = append(all, g.list...)
		}
		groups = groupChecks(all, false)
	} else if len(groups) > maxCheckRows {
		groups, leftOut = worstFirst(groups)[:maxCheckRows], len(groups)-maxCheckRows
	}
	t := c.checkRows(groups, true)
	t.title = title
	c.table(t)
	if leftOut > 0 {
		c.remark(c.say("… and %d more rows, none of them worse. The .xlsx report lists every check.",
			"… y %d filas más, ninguna peor. La memoria .xlsx lista todas las verificaciones.", leftOut))
	}
}

// sides returns the two numbers of a check, with enough digits to tell them apart.
func sides(check *document.Check) (left, right string) {
	left, right = readable.Apart(check.Left, check.Right)
	return readable.UnitsIn(left), readable.UnitsIn(right)
}

func (s speaker) checkRows(groups []checkGroup, namesMembers bool) *table {
	t := &table{columns: []column{
		{heading: s.say("check", "verificación")}, {heading: s.say("member", "elemento")}, {heading: s.say("value", "valor"), numeric: true}, {},
		{heading: s.say("limit", "límite"), numeric: true}, {heading: s.say("ratio", "razón"), numeric: true, unit: units.Coherent(units.Number)},
		{heading: s.say("clause", "cláusula")}, {heading: s.say("result", "resultado")},
	}}
	for _, g := range groups {
		check, row := g.worst, make([]cell, len(t.columns))
		row[0] = cell{text: readable.UnitsIn(withoutMember(check, s.language)), detail: s.text(check.Advice)}
		if namesMembers {
			row[1].text = check.Member
		}
		if len(g.list) > 1 && check.Status == document.Unchecked {
			row[1].detail = s.say("and %d more", "y %d más", len(g.list)-1)
		} else if len(g.list) > 1 {
			row[1].detail = s.say("worst of %d", "el peor de %d", len(g.list))
		}
		if len(g.list) > 1 && check.Status == document.Failed {
			row[0].detail = strings.TrimSpace(row[0].detail + "\n" + s.membersOf(g.list))
		}
		if check.Operator != "" {
			row[2].text, row[4].text = sides(check)
			row[2].number, row[3].text, row[4].number = &check.Left, readable.Operators.Replace(check.Operator), &check.Right
		}
		if check.Ratio != nil {
			row[5] = cell{text: readable.Ratio(check), number: &document.Number{SI: *check.Ratio, Unit: t.columns[5].unit}}
		}
		row[6], row[7] = cell{text: s.clause(check.Clause), tone: faint}, s.cell(check.Status)
		t.rows = append(t.rows, row)
	}
	return t.withoutEmptyColumns()
}

func (s speaker) membersOf(list []*document.Check) string {
	var names []string
	for _, check := range list {
		names = append(names, check.Member)
	}
	if names = slices.Compact(names); len(names) > maxNamedMembers {
		return s.say("In %s and %d more.", "En %s y %d más.", strings.Join(names[:maxNamedMembers], ", "), len(names)-maxNamedMembers)
	}
	return s.say("In %s.", "En %s.", strings.Join(names, ", "))
}

// withoutNumbers makes the checks of each story, or of each item of a list, one kind.
func withoutNumbers(kind string) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(kind), func(word string) bool {
		_, err := strconv.Atoi(strings.Trim(word, "[],:"))
		return err == nil
	}), " ")
}
