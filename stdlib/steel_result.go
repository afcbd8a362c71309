package stdlib

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// Objects of steelDesignClass hold a *steelDesign.
var steelDesignClass = declare(&interp.Class{Name: "SteelDesign", Words: "a steel design", Doc: "The steel members of a building, checked under a design code."})

func init() {
	steelDesignClass.Fields = []interp.Field{
		field("ok", "Whether no check fails. What is not checked neither fails nor passes.", func(d *steelDesign) value { return interp.Bool(noneFails(d.checks())) }),
		field("ratio", "The largest ratio of any member.", func(d *steelDesign) value { return number(governingOf(d.steelMembers()).governing().ratio()) }),
		field("mass", "The mass of the steel members, between their joints.", func(d *steelDesign) value { return kilograms(massOf(d.steelMembers())) }),
		field("groups", "A row for each section: its `name`, `shape`, `count`, `mass`, `ratio`, the governing `member` and `check`, and its `status`.", (*steelDesign).groupTable),
		bulky(field("members", "A row for each member: `name`, `section`, `shape`, `ratio`, the governing `check` and `combination`, `status`, `K3`, `K2`, and the `Lb` and `Cb` of its flexure.", (*steelDesign).memberTable)),
		bulky(field("checks", "Every check, with those that could not be made. With `choose`, those of the last seismic analysis too.", func(d *steelDesign) value {
			return interp.NewList(d.checks()...)
		})),
		bulky(field("analysis", "The seismic analysis with the sections that were chosen.", func(d *steelDesign) value { return seismicClass.New(d.quake) })),
		bulky(field("model", "The model with the sections that were chosen.", func(d *steelDesign) value { return modelClass.New(d.quake.frame) })),
	}
	steelDesignClass.Methods = []*interp.Builtin{{
		Name: "member", Result: "Record", Doc: "One member's row of `members`, with its `checks`.", Run: oneSteelMember,
		Parameters: parameters{{Name: "name", Type: "String", Doc: "The member's name."}},
	}}
	steelDesignClass.Show = showSteel
}

func (d *steelDesign) steelMembers() []*steelMember {
	return slices.DeleteFunc(slices.Clone(d.members), func(m *steelMember) bool { return m == nil })
}

func massOf(members []*steelMember) (total float64) {
	for _, m := range members {
		total += m.Length * m.Section.Weight() / units.Gravity
	}
	return total
}

func (c loadedCheck) ratio() float64 {
	if c.Check == nil {
		return 0
	}
	ratio, _ := c.Ratio()
	return ratio
}

// governing is the check of the largest ratio. A limit on proportions counts only when it fails.
func (m *steelMember) governing() (worst loadedCheck) {
	failed := slices.DeleteFunc(slices.Clone(m.verdict.limits), func(c loadedCheck) bool { return c.Status != document.Failed })
	for _, each := range slices.Concat(m.verdict.checks, failed) {
		if each.ratio() > worst.ratio()*(1+1e-9) {
			worst = each
		}
	}
	return worst
}

func governingOf(members []*steelMember) *steelMember {
	worst := members[0]
	for _, m := range members {
		if m.governing().ratio() > worst.governing().ratio()*(1+1e-9) {
			worst = m
		}
	}
	return worst
}

// aboutMember gives a check its member's name and place.
func aboutMember(m *model.Member, name document.Label, check *interp.Check, load string) value {
	named := *check
	named.Label, named.Member, named.Span = underLoad(name.Join(": ", check.Label), load), m.Name, spanOf(m.Origin, "")
	return &named
}

func (m *steelMember) checks() (checks []value) {
	for _, each := range slices.Concat(m.verdict.checks, m.verdict.limits) {
		checks = append(checks, aboutMember(m.Member, label(m.Name, ""), each.Check, each.load))
	}
	for _, each := range m.verdict.omitted {
		checks = append(checks, aboutMember(m.Member, label(m.Name, ""), each.(*interp.Check), ""))
	}
	return checks
}

func (d *steelDesign) checks() (checks []value) {
	for _, m := range d.steelMembers() {
		checks = append(checks, m.checks()...)
	}
	if d.groups != nil {
		checks = append(checks, d.quake.checks...)
	}
	return slices.Concat(checks, d.storyChecks, d.general)
}

// statusOfAll is a failure if any check fails, and a pass only if all pass.
func statusOfAll(checks []value) document.Status {
	if !noneFails(checks) {
		return document.Failed
	} else if slices.ContainsFunc(checks, func(check value) bool { return check.(*interp.Check).Status == document.Unchecked }) {
		return document.Unchecked
	}
	return document.Passed
}

func statusWord(checks []value) value { return text(statusOfAll(checks).String()) }

// shapeName is a section's designation, or else its plates in millimeters.
func shapeName(s *section.Section) value {
	if s.Rolled() {
		return text(s.Mill.Designation)
	}
	name, separator := string(s.Shape), " "
	for _, size := range []float64{s.Depth, s.Width, s.Flange, s.Web} {
		if size > 0 {
			name, separator = name+separator+fmt.Sprintf("%.4g", size*1000), "x"
		}
	}
	return text(name)
}

func (c loadedCheck) cells() (ratio, name, load value) {
	if c.Check == nil {
		return interp.None{}, interp.None{}, interp.None{}
	}
	return number(c.ratio()), interp.Text(c.Label), text(c.load)
}

var (
	shapeColumn  = column("shape", "shape", "perfil")
	ratioColumn  = column("ratio", "ratio", "razón")
	checkColumn  = column("check", "governs", "gobierna")
	statusColumn = column("status", "status", "estado")

	steelMemberColumns = append([]interp.Column{
		nameColumn, column("section", "section", "sección"), shapeColumn, ratioColumn, checkColumn, column("combination", "combination", "combinación"), statusColumn,
	}, plainColumns("K3", "K2", "Lb", "Cb")...)
)

func (m *steelMember) row() []value {
	ratio, name, load := m.governing().cells()
	cells := []value{text(m.Name), sectionValue(m.Section), shapeName(m.Section), ratio, name, load, statusWord(m.checks())}
	for _, each := range steelMemberColumns[len(cells):] {
		cells = append(cells, cmp.Or(m.verdict.found.Get(each.Key), value(interp.None{})))
	}
	return cells
}

func (d *steelDesign) memberTable() value {
	table := &interp.Table{Title: label("Steel members", "Elementos de acero"), Columns: steelMemberColumns}
	for _, m := range d.steelMembers() {
		table.Rows = append(table.Rows, m.row())
	}
	return table
}

// bySection groups the members that have the same section, in the order of the model.
func (d *steelDesign) bySection() (groups [][]*steelMember) {
	type key struct {
		name  string
		shape value
		steel section.Material
	}
	places := map[key]int{}
	for _, m := range d.steelMembers() {
		k := key{m.Section.Name, shapeName(m.Section), *m.Section.Material}
		if _, known := places[k]; !known {
			places[k], groups = len(groups), append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], m)
	}
	return groups
}

func (d *steelDesign) groupTable() value {
	table := &interp.Table{Title: label("Steel sections", "Secciones de acero"), Columns: []interp.Column{
		nameColumn, shapeColumn, column("count", "count", "cantidad"), column("mass", "mass", "masa"), ratioColumn,
		column("member", "member", "elemento"), checkColumn, statusColumn,
	}}
	for _, members := range d.bySection() {
		var checks []value
		for _, m := range members {
			checks = append(checks, m.checks()...)
		}
		worst := governingOf(members)
		ratio, name, _ := worst.governing().cells()
		table.Rows = append(table.Rows, []value{
			text(worst.Section.Name), shapeName(worst.Section), whole(len(members)), kilograms(massOf(members)), ratio, text(worst.Name), name, statusWord(checks),
		})
	}
	return table
}

func oneSteelMember(c *call) (value, error) {
	d := dataOf[*steelDesign](c.Receiver())
	i, err := d.MemberNamed(c.String("name"))
	if err != nil {
		return nil, explained(c, "name", err)
	} else if d.members[i] == nil {
		return nil, c.Errorf("name", "member %q is not of steel", d.Members[i].Name)
	}
	var keys []string
	for _, each := range steelMemberColumns {
		keys = append(keys, each.Key)
	}
	return interp.NewRecord(append(keys, "checks"), append(d.members[i].row(), interp.NewList(d.members[i].checks()...))...), nil
}

func showSteel(c *call) ([]value, error) {
	d := dataOf[*steelDesign](c.Receiver())
	overview := summary("Steel design", "Diseño en acero",
		row("code", "norma", d.code.Get("title")), row("load combinations", "combinaciones de carga", whole(len(d.loads))),
		row("members", "elementos", whole(len(d.steelMembers()))), row("mass of the members", "masa de los elementos", kilograms(massOf(d.steelMembers()))))
	if others := len(d.Members) - len(d.steelMembers()); others > 0 {
		overview.Rows = append(overview.Rows, row("members of other materials, not designed here", "elementos de otros materiales, no diseñados aquí", whole(others)))
	}
	shown := []value{overview, d.groupTable(), d.memberTable()}
	if d.groups == nil {
		return shown, nil
	}
	overview.Rows = append(overview.Rows, row("analyses to choose the shapes", "análisis para elegir los perfiles", whole(d.rounds)))
	for _, each := range d.quake.directions {
		overview.Rows = append(overview.Rows, row("largest drift, "+each.along.String(), "deriva máxima, "+each.along.String(), asPercent(largestOf(each.drifts))))
	}
	return append(shown, interp.Text(label(
		"The shapes were chosen, so the analysis that was given to `design` no longer applies. Use this result's `analysis` and `model`.",
		"Los perfiles fueron elegidos, así que el análisis dado a `design` ya no aplica. Use `analysis` y `model` de este resultado."))), nil
}
