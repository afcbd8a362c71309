package stdlib

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// Objects of concreteDesignClass hold a *concreteDesign.
var concreteDesignClass = declare(&interp.Class{
	Name: "ConcreteDesign", Words: "a concrete design", Title: label("Concrete design", "Diseño en concreto"),
	Doc: "The concrete members of a building, with their bars and checks. Members that are built alike are one type, with a mark such as B1.",
})

func init() {
	type design = *concreteDesign
	schedule := func(name string, kind rc.Kind, columns string) interp.Field {
		return field(name, "A row for each type: `mark`, `count`, `stories`, "+columns+"`ratio`, the governing `check`, `status` and its `members`.", func(d design) value { return d.schedule(kind) })
	}
	concreteDesignClass.Fields = []interp.Field{
		field("ok", "Whether no check fails. What is not checked neither fails nor passes.", func(d design) value { return interp.Bool(noneFails(d.checks())) }),
		schedule("beams", rc.BeamKind, "`section`, `top`, `bottom`, `side`, `hoops`, "),
		schedule("columns", rc.ColumnKind, "`section`, `bars`, `steel_ratio`, `hoops`, `legs`, `end_length`, "),
		schedule("joints", rc.JointKind, "the ratios `strong_column` and `shear`, "),
		schedule("walls", rc.WallKind, "`section`, `ends`, `vertical`, `horizontal`, `ties`, "),
		schedule("slabs", rc.SlabKind, "`thickness`, `top`, `bottom`, `shrinkage`, "),
		bulky(field("checks", "For each type and requirement, the check of the member that governs; every check that fails; and what is not checked.", func(d design) value {
			return interp.NewList(d.checks()...)
		})),
		{Name: "members", Bulky: true, Get: concreteMembers, Doc: "A row for each beam and column, checked by itself: `name`, `mark`, `ratio`, the governing `check` and `combination`, and `status`."},
		{Name: "model", Bulky: true, Get: reinforcedModel, Doc: "The model with the bars in its beams' and columns' sections, as a pushover needs it."},
		bulky(field("drawings", "The sections of every type, and the elevation of each type of beam.", func(d design) value { return interp.NewList(d.drawings()...) })),
	}
	named := parameters{{Name: "name", Type: "String", Doc: "A member's or a pier's name, or a type's mark."}}
	concreteDesignClass.Methods = []*interp.Builtin{{
		Name: "member", Result: "Record", Run: oneConcreteMember, Parameters: named,
		Doc: "One member or type: its `mark`, `section`, `checks` by name, and `drawing`; for a beam also `elevation`, `moments` and `shears`; for a column or a wall, `diagram`.",
	}}
	concreteDesignClass.Show, concreteDesignClass.ShownByCheck = showConcrete, true
}

func statusWhen(holds bool) document.Status {
	if holds {
		return document.Passed
	}
	return document.Failed
}

// placed gives a finding's check its subject, combination and place.
func placed(subject document.Label, f *rc.Finding) *interp.Check {
	check := *f.Check.(*interp.Check)
	if f.Along != "" {
		check.Label = check.Label.Join(" ", label("along "+f.Along, "en "+f.Along))
	}
	if subject.English != "" {
		check.Label = subject.Join(": ", check.Label)
	}
	if f.Combination != "" {
		check.Label = check.Label.Join(" ", label("(", "").Join("", combinationLabel(f.Combination)).Join("", label(")", "")))
	}
	check.Member, check.Span = f.Member, spanOf(f.Origin, "")
	return &check
}

func combinationLabel(name string) document.Label {
	if name == rc.FromStrength {
		return label("capacity design", "diseño por capacidad")
	}
	return label(name, "")
}

func typeChecks(types []*rc.Type) (checks []value) {
	for _, t := range types {
		for i := range t.Findings {
			f := &t.Findings[i]
			subject := label(t.Mark+" "+f.Member, "")
			if t.Kind == rc.JointKind {
				subject = label("joint on "+f.Member, "nudo sobre "+f.Member)
			}
			checks = append(checks, placed(subject, f))
		}
	}
	return checks
}

func (d *concreteDesign) checks() []value {
	return slices.Concat(typeChecks(d.Types), d.stories, omittedChecks(d.Omissions), d.uncovered())
}

func notChecked(what, why document.Label, clause string) *interp.Check {
	return &interp.Check{Label: what, Advice: why, Clause: clause, Status: document.Unchecked}
}

var omissionReasons = map[rc.Reason]document.Label{
	rc.UnknownShape: label("only rectangular and T beams, and rectangular and circular columns, are designed", "solo se diseñan vigas rectangulares y T, y columnas rectangulares y circulares"),
	rc.InnerSupport: label("it runs through a support: make each span or story a member of its own", "atraviesa un apoyo: haga de cada vano o piso un elemento"),
	rc.PartOfSpan: label("its span goes on in another member, so the deflection and the frame's rules of the whole span are not checked: make it one `member`",
		"su vano sigue en otro elemento, así que no se verifican la deflexión ni las reglas de pórtico del vano entero: hágalo un solo `member`"),
	rc.DiscontinuousWall: label("this wall stops above the foundation, and what carries it needs overstrength forces and hoops over its whole length",
		"este muro no llega a la cimentación, y lo que lo soporta requiere fuerzas con sobrerresistencia y confinamiento en toda su longitud"),
	rc.NoClearLength:    label("it has no length between the faces of its joints", "no tiene longitud entre las caras de sus nudos"),
	rc.NoRoomForBars:    label("no bars fit in this section: enlarge it", "no caben barras en esta sección: agrándela"),
	rc.MixedJoint:       label("the joint on it has members that were not designed here", "el nudo sobre ella tiene elementos que no se diseñaron aquí"),
	rc.WallWithOpenings: label("a wall with openings is not designed: model its piers as walls and its lintels as beams", "no se diseña un muro con aberturas: modele sus tramos como muros y sus dinteles como vigas"),
	rc.TwoWaySlab:       label("only one-way slabs are designed", "solo se diseñan losas en una dirección"),
	rc.UnknownSlab:      label("a slab is designed only where `floors` has a one-way `slab`", "una losa solo se diseña si `floors` tiene un `slab` en una dirección"),
	rc.LoneCantileverSlab: label("a cantilever slab is designed only with a one-way slab of the same kind behind it",
		"una losa en voladizo solo se diseña con una losa igual, en una dirección, detrás"),
	rc.NotUnderColumn:      label("footings are designed only under columns, not under walls", "solo se diseñan zapatas bajo columnas, no bajo muros"),
	rc.UnknownPedestal:     label("its footing needs a column with an outline, and `concrete`", "su zapata requiere una columna con contorno, y `concrete`"),
	rc.OverlappingFootings: label("its footing overlaps another: use a combined footing or a mat", "su zapata se superpone a otra: use una zapata combinada o una losa de cimentación"),
}

// omittedParts name what is left out of a member that is otherwise designed.
var omittedParts = map[rc.Reason]document.Label{
	rc.PartOfSpan: label("the whole span", "el vano entero"), rc.DiscontinuousWall: label("what carries the wall", "lo que soporta el muro"),
}

func omittedChecks(omissions []rc.Omission) (checks []value) {
	for _, o := range omissions {
		what := label(o.Member, "")
		if o.Count > 1 {
			what = label(fmt.Sprintf("%s and %d more", o.Member, o.Count-1), fmt.Sprintf("%s y %d más", o.Member, o.Count-1))
		}
		if slices.Contains([]rc.Reason{rc.TwoWaySlab, rc.UnknownSlab, rc.LoneCantileverSlab}, o.Reason) {
			what = label("slab", "losa").Join(" ", what)
		} else if part, ok := omittedParts[o.Reason]; ok {
			what = what.Join(": ", part)
		}
		check := notChecked(what, omissionReasons[o.Reason], "")
		if check.Member, check.Span = o.Member, spanOf(o.Origin, ""); o.Reason == rc.NoRoomForBars || o.Reason == rc.OverlappingFootings {
			check.Status = document.Failed
		}
		checks = append(checks, check)
	}
	return checks
}

func (d *concreteDesign) has(kind rc.Kind) bool {
	return slices.ContainsFunc(d.Types, func(t *rc.Type) bool { return t.Kind == kind })
}

// uncovered lists what the code asks of such a building and nothing here checks.
func (d *concreteDesign) uncovered() (checks []value) {
	title, _ := interp.LabelOf(d.code.Get("name"))
	if clause, ok := d.code.Get("unchecked_joints").(interp.String); ok && d.has(rc.ColumnKind) {
		checks = append(checks, notChecked(label("joint shear", "cortante en los nudos"), label("it is not checked in ordinary frames", "no se verifica en pórticos ordinarios"), title.English+" "+string(clause)))
	}
	if detailing, ok := d.code.Get("detailing").(interp.String); ok && detailing != "special" {
		checks = append(checks, notChecked(label("detailing for the seismic system", "detallado para el sistema sísmico"),
			label("it is not special: confirm that the seismic code allows that with this R and this site", "no es especial: confirme que la norma sísmica lo permite con este R y este sitio"), ""))
	}
	if d.has(rc.JointKind) {
		checks = append(checks, notChecked(label("slab bars beside the beams", "barras de losa junto a las vigas"),
			label("the model has none, so the beams' strength at the joints leaves them out", "el modelo no las tiene, así que no cuentan en la resistencia de las vigas en los nudos"), ""))
	}
	if d.has(rc.BeamKind) && d.Cases[model.Live].Loaded {
		checks = append(checks, notChecked(label("patterns of live load on beams", "alternancia de carga viva en las vigas"),
			label("all the floors are loaded at once", "todos los pisos se cargan a la vez"), ""))
	}
	if d.has(rc.WallKind) {
		checks = append(checks, notChecked(label("walls out of their plane, and sliding", "muros fuera de su plano, y deslizamiento"), label("only forces in a wall's plane are checked", "solo se verifican las fuerzas en el plano del muro"), ""))
	}
	if slices.ContainsFunc(d.Members, isSteel) {
		checks = append(checks, notChecked(label("steel members", "elementos de acero"), label("give them to `design` with a steel code", "delos a `design` con una norma de acero"), ""))
	}
	return append(checks, notChecked(label("diaphragms, cover, splices, anchorage in girders and walls, and deflections under fragile partitions",
		"diafragmas, recubrimiento, empalmes, anclaje en vigas y muros, y deflexiones bajo tabiques frágiles"),
		label("these are left to the engineer", "quedan a cargo del ingeniero"), ""))
}

// limitsUnderLoad are the checks that name a combination, but whose ratio is not that of a force to a strength.
var limitsUnderLoad = []string{"slenderness", "contact", "joint_depth_x", "joint_depth_y", "joint_depth_2", "joint_depth_3", "beam_width_x", "beam_width_y", "beam_width_2", "beam_width_3"}

// governingFinding is the worst failure; or else, since limits on spacing are often just met, the highest ratio of a force.
func governingFinding(findings rc.Findings) *rc.Finding {
	rank := func(f rc.Finding) int {
		return map[bool]int{true: 2}[f.Failed] + map[bool]int{true: 1}[!f.Failed && f.Combination != "" && !slices.Contains(limitsUnderLoad, f.Key)]
	}
	worst := slices.MaxFunc(findings, func(a, b rc.Finding) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Ratio, b.Ratio)) })
	return &worst
}

func findingRatio(f *rc.Finding) value {
	if ratio, ok := f.Check.(*interp.Check).Ratio(); ok {
		return number(ratio)
	}
	return nothing
}

func findingsStatus(findings rc.Findings) value {
	checks := make([]value, len(findings))
	for i := range findings {
		checks[i] = findings[i].Check.(*interp.Check)
	}
	return statusWord(checks)
}

func concreteMembers(c *call) (value, error) {
	d := dataOf[*concreteDesign](c.Receiver())
	rows, marks, code := make([][]value, len(d.Members)), map[int]string{}, d.provisions(c)
	for _, t := range d.Types {
		for _, member := range t.Members {
			marks[member] = t.Mark
		}
	}
	fill := func(code rc.Code, i int) {
		if findings := d.CheckMember(code, i); len(findings) > 0 {
			worst := governingFinding(findings)
			rows[i] = []value{
				text(d.Members[i].Name), text(marks[i]), findingRatio(worst), interp.Text(worst.Check.(*interp.Check).Label),
				interp.Text(combinationLabel(worst.Combination)), findingsStatus(findings),
			}
		}
	}
	code.fail(c.Untraced(func() error { // the table holds no steps
		code.Parallel(len(rows), fill)
		return nil
	}))
	return &interp.Table{
		Title:   label("Concrete members", "Elementos de concreto"),
		Columns: []interp.Column{nameColumn, markColumn, ratioColumn, checkColumn, column("combination", "combination", "combinación"), statusColumn},
		Rows:    slices.DeleteFunc(rows, func(row []value) bool { return row == nil }),
	}, code.Err()
}

func reinforcedModel(c *call) (value, error) {
	d, part := dataOf[*concreteDesign](c.Receiver()), &model.Resize{Sections: map[string]*section.Section{}}
	for _, t := range d.Types {
		if t.Members == nil || t.Given {
			continue
		}
		marked := *t.Section
		marked.Name = strings.TrimSpace(marked.Name + " " + t.Mark)
		for _, member := range t.Members {
			part.Sections[d.Members[member].Name] = &marked
		}
	}
	f, err := d.quake.frame.with(c, part)
	if err != nil {
		return nil, explained(c, "", err)
	}
	return modelClass.New(f), nil
}

// typeNamed finds a type by its mark or by one of its members, and that member if it is a beam or a column.
func (d *concreteDesign) typeNamed(c *call) (t *rc.Type, member int, err error) {
	name := c.String("name")
	member, err = d.MemberNamed(name)
	same := func(other string) bool { return strings.EqualFold(name, other) }
	for _, t := range d.Types {
		if err == nil && slices.Contains(t.Members, member) {
			return t, member, nil
		} else if err != nil && (same(t.Mark) || t.Kind != rc.JointKind && slices.ContainsFunc(t.Names, same)) {
			return t, -1, nil
		}
	}
	if err == nil {
		return nil, 0, c.Errorf("name", "member %q was not designed", name).WithHelp("the design's checks say why")
	}
	return nil, 0, explained(c, "name", err)
}

// checksByName keeps the worst of each requirement.
func checksByName(findings rc.Findings) value {
	var checks facts
	worst := map[string]*rc.Finding{}
	for i := range findings {
		if f := &findings[i]; worst[f.Key] == nil || f.Ratio > worst[f.Key].Ratio {
			worst[f.Key] = f
			checks.set(f.Key, placed(label(f.Member, ""), f))
		}
	}
	return checks.record()
}

func oneConcreteMember(c *call) (value, error) {
	d := dataOf[*concreteDesign](c.Receiver())
	t, member, err := d.typeNamed(c)
	if err != nil {
		return nil, err
	}
	findings, code, name := t.Findings, d.provisions(c), t.Mark
	if member >= 0 {
		findings, name = d.CheckMember(code, member), d.Members[member].Name
	}
	var f facts
	f.set("mark", text(t.Mark))
	if t.Section != nil {
		f.set("section", sectionValue(t.Section))
		f.set("drawing", typeDrawings(t)[0])
	}
	switch t.Kind {
	case rc.BeamKind:
		if member < 0 {
			member, _ = d.MemberNamed(governingFinding(findings).Member) // a finding names a member of its type
		}
		moments, shears := d.envelopePlots(code, t, member)
		f.set("elevation", d.beamElevation(t, member))
		f.set("moments", moments)
		f.set("shears", shears)
	case rc.ColumnKind, rc.WallKind:
		body := rc.NewBody(t.Section.AtEnd(0), code.Law(t.Section))
		if f.set("diagram", interactionPlot(name, body, 3, t.Loads(member))); t.Kind == rc.ColumnKind {
			f.set("diagram_2", interactionPlot(name, body, 2, t.Loads(member)))
		}
	case rc.SlabKind:
		f.set("moments", slabPlot(t.Mark, t.Slab))
	}
	f.set("checks", checksByName(findings))
	return f.record(), code.Err()
}

func showConcrete(c *call) ([]value, error) {
	d := dataOf[*concreteDesign](c.Receiver())
	detailing, _ := d.code.Get("detailing").(interp.String)
	spanish := map[interp.String]string{"special": "especial", "intermediate": "intermedio", "ordinary": "ordinario"}[detailing]
	shown := []value{summary("Concrete design", "Diseño en concreto",
		row("code", "norma", d.code.Get("title")), row("detailing", "detallado", interp.Text(label(string(detailing), spanish))),
		row("fy", "fy", stress(d.Rebar.Fy)), row("cover", "recubrimiento", smallLength(d.Cover)), row("load combinations", "combinaciones de carga", whole(len(d.Combinations))))}
	if d.quake.imposed != nil {
		shown = append(shown, interp.Text(label(
			"The earthquake is the member actions of the displacement-based designs. Columns take those of both directions in full.",
			"El sismo son las solicitaciones de los diseños por desplazamientos. Las columnas toman completas las de ambas direcciones.")))
	}
	if note := d.quake.directions[0].code.Get("concrete_note"); note != nil && note != nothing {
		shown = append(shown, note)
	}
	for _, kind := range []rc.Kind{rc.BeamKind, rc.ColumnKind, rc.JointKind, rc.WallKind, rc.SlabKind} {
		if d.has(kind) {
			shown = append(shown, shownSchedule(d.schedule(kind)))
		}
	}
	if d.has(rc.BeamKind) || d.has(rc.ColumnKind) {
		shown = append(shown, interp.Text(label(
			"Bars and hoops are given at the ends, then in the middle; a slash parts rows. A beam's end hoops cover twice its depth, and a column's go on through its joints.",
			"Barras y estribos se dan en los extremos y luego en el centro; una barra oblicua separa capas. Los estribos de extremo cubren dos peraltes en una viga, y siguen dentro de los nudos en una columna.")))
	}
	return shown, nil
}
