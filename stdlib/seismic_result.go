package stdlib

import (
	"cmp"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// Objects of seismicClass hold a *quake, and those of directionClass a *direction.
var (
	seismicClass   = declare(&interp.Class{Name: "Seismic", Words: "a seismic analysis", Doc: "A building under a seismic code."})
	directionClass = declare(&interp.Class{
		Name: "SeismicDirection", Words: "a direction of a seismic analysis",
		Doc: "The action along one axis alone. A code's rule for combining directions enters the checks and the combinations.",
	})
)

func init() {
	combinationsField := func(name, doc string, service bool) interp.Field {
		return interp.Field{Name: name, Doc: doc, Bulky: true, Get: func(c *call) (value, error) { return combinationTable(c, service) }}
	}
	seismicClass.Fields = []interp.Field{
		field("weight", "The seismic weight.", func(q *quake) value { return q.facts.Get("weight") }),
		field("x", "The action along X.", func(q *quake) value { return directionClass.New(q.directions[0]) }),
		field("y", "The action along Y.", func(q *quake) value { return directionClass.New(q.directions[1]) }),
		field("checks", "Every check of the code, with those that could not be made.", func(q *quake) value { return interp.NewList(q.checks...) }),
		field("ok", "Whether no check fails. What is not checked neither fails nor passes.", func(q *quake) value { return interp.Bool(noneFails(q.checks)) }),
		field("irregularities", "A row for each irregularity that the code names: `name`, `measure`, `limit`, `story`, `found`, `clause`.", func(q *quake) value {
			if q.irregularities == nil {
				return interp.NewList()
			}
			return q.irregularities[0]
		}),
		bulky(field("modes", "The modal analysis, with the code's mass and cracking.", func(q *quake) value { return modesClass.New(q.Modes) })),
		bulky(field("model", "The model.", func(q *quake) value { return modelClass.New(q.frame) })),
		combinationsField("combinations", "A row for each of the code's combinations for strength design: its `name` and `response`.", false),
		combinationsField("service_combinations", "The same for allowable stresses.", true),
		{Name: "envelope", Doc: "The envelope of `combinations`.", Bulky: true, Get: combinationEnvelope},
		{Name: "plots", Doc: "The plots `spectrum`, `forces`, `shears`, `displacements` and `drifts`.", Bulky: true, Get: func(c *call) (value, error) {
			plots, err := dataOf[*quake](c.Receiver()).plots(c)
			return interp.NewRecord(plotNames, plots...), err
		}},
	}
	seismicClass.Show = showQuake
	fact := func(name, key, doc string) interp.Field {
		return field(name, doc, func(d *direction) value { return d.fact(key) })
	}
	directionClass.Fields = []interp.Field{
		fact("period", "period", "The period of the static shear."),
		fact("modal_period", "modal_period", "The period of the mode that moves most mass this way."),
		field("coefficient", "The static shear over the weight.", func(d *direction) value { return d.static.coefficient }),
		fact("static_shear", "static_shear", "The base shear of the static method."),
		fact("modal_shear", "modal_shear", "The base shear of the modes before scaling; none in the static method."),
		field("scale", "The factor on the modal forces; 1 in the static method.", func(d *direction) value { return d.scale }),
		fact("base_shear", "base_shear", "The base shear for design, after scaling."),
		field("max_drift", "The largest of the stories' drifts, as the code limits them.", func(d *direction) value { return asPercent(largestOf(d.drifts)) }),
		field("amplification", "The factor for P-Delta on `response`, from the largest stability index.", func(d *direction) value { return number(d.amplification) }),
		field("wall_share", "The walls' share of the base shear.", func(d *direction) value { return itemsIn(d.fact("wall_share"))[0] }),
		fact("overturning_moment", "overturning_moment", "The moment of the design forces at the ground."),
		fact("resisting_moment", "resisting_moment", "The moment of the dead load about the nearer edge of the lowest story."),
		field("separation", "The distance that the code asks from the property line, or none.", func(d *direction) value { return d.separation }),
		field("stories", "A row for each story: `force`, `shear`, `elastic_displacement` at the center of mass, `displacement` and `drift` as the code amplifies them, "+
			"`combined_drift`, which has the code's share of the other direction and is the one checked, `drift_limit`, "+
			"`torsion_ratio`, `stability`, `wall_share`, `stiffness` and the accidental `eccentricity`. A basement's rows hold zeros.", func(d *direction) value { return d.storyTable(true) }),
		field("checks", "The checks of this direction.", func(d *direction) value { return interp.NewList(d.checks...) }),
		bulky(field("code", "The code, with the irregularity factors found from the model.", func(d *direction) value { return d.code })),
		bulky(field("response", "The response to the design forces, with accidental torsion either way.", func(d *direction) value { return responseValue(d.designAction().Whole()) })),
	}
	directionClass.Show = func(c *call) ([]value, error) {
		d := dataOf[*direction](c.Receiver())
		return []value{resultsTable(d), d.shownStories()}, nil
	}
}

func noneFails(checks []value) bool {
	return !slices.ContainsFunc(checks, func(check value) bool { return check.(*interp.Check).Status == document.Failed })
}

func (d *direction) fact(key string) value {
	if i := slices.Index(d.facts.keys, key); i >= 0 {
		return d.facts.values[i]
	}
	return interp.None{}
}

func largestOf(values []value) value {
	return slices.MaxFunc(values, func(a, b value) int { return cmp.Compare(floatIn(a), floatIn(b)) })
}

func combinationTable(c *call, service bool) (value, error) {
	list, err := dataOf[*quake](c.Receiver()).combinations(c, service)
	table := &interp.Table{Title: label("Load combinations", "Combinaciones de carga"), Columns: []interp.Column{nameColumn, column("response", "response", "respuesta")}}
	for _, each := range list {
		table.Rows = append(table.Rows, []value{text(each.Name), responseValue(each.Response)})
	}
	return table, err
}

func combinationEnvelope(c *call) (value, error) {
	list, err := dataOf[*quake](c.Receiver()).combinations(c, false)
	if err != nil {
		return nil, err
	} else if list == nil {
		return nil, c.Errorf("", "the code has no load combinations")
	}
	responses := make([]response.Response, len(list))
	for i, each := range list {
		responses[i] = each.Response
	}
	return responseValue(response.Envelope(responses...)), nil
}

// storyTable has a row for each story above the ground and, so that row n is story n, may have the basements' too.
func (d *direction) storyTable(basements bool) *interp.Table {
	axis := d.along.String()
	table := &interp.Table{Title: label("Stories, "+axis, "Pisos, "+axis), Columns: []interp.Column{
		storyColumn, column("force", "force", "fuerza"), column("shear", "shear", "cortante"),
		column("elastic_displacement", "elastic displ.", "despl. elástico"), column("displacement", "design displ.", "despl. de diseño"),
		column("drift", "drift", "deriva"), column("combined_drift", "both ways", "en ambas dir."), column("drift_limit", "limit", "límite"),
		column("torsion_ratio", "torsion ratio", "razón de torsión"),
		column("stability", "stability", "estabilidad"), column("wall_share", "in walls", "en muros"),
		column("stiffness", "stiffness", "rigidez"), column("eccentricity", "eccentricity", "excentricidad"),
	}}
	for story := 1; story <= d.quake.Ground && basements; story++ {
		table.Rows = append(table.Rows, []value{
			whole(story), force(0), force(0), smallLength(0), smallLength(0), percent(0), percent(0), percent(0), number(0), number(0), percent(0), storyStiffness(0), percent(0),
		})
	}
	for i, floor := range d.quake.Floors {
		at := func(key string) value { return itemsIn(d.fact(key))[i] }
		stability := value(interp.None{})
		if d.stability != nil {
			stability = d.stability[i]
		}
		table.Rows = append(table.Rows, []value{
			whole(floor.Story), d.forces[i], at("shear"), at("center_displacement"), d.displacements[i].(interp.Quantity).As(smallLengthUnit),
			asPercent(d.drifts[i]), asPercent(d.checked[i]), asPercent(d.limits[i]), at("torsion_ratio"), stability, at("wall_share"), at("stiffness"), percent(d.eccentricity[i]),
		})
	}
	return table
}

func (d *direction) shownStories() *interp.Table {
	hidden := map[string]bool{"stiffness": true, "eccentricity": true, "wall_share": len(d.quake.Piers) == 0, "combined_drift": !d.combinesDrifts()}
	return withColumns(d.storyTable(false), func(_ int, key string) bool { return !hidden[key] })
}

func resultsTable(directions ...*direction) *interp.Table {
	q := directions[0].quake
	table := &interp.Table{Title: label("Results", "Resultados"), Columns: []interp.Column{column("item", "item", "dato")}}
	method := interp.Text(label("static", "estático"))
	if q.request.modal {
		method = interp.Text(label("modal", "modal"))
	}
	for _, d := range directions {
		table.Columns = append(table.Columns, interp.Column{Key: d.along.String()})
	}
	add := func(shown bool, english, spanish string, get func(*direction) value) {
		if cells := listOf(directions, get).Items; shown && slices.ContainsFunc(cells, func(v value) bool { return v != interp.None{} }) {
			table.Rows = append(table.Rows, row(english, spanish, cells...))
		}
	}
	fact := func(key string) func(*direction) value { return func(d *direction) value { return d.fact(key) } }
	add(true, "method", "método", func(*direction) value { return method })
	add(true, "seismic weight", "peso sísmico", func(*direction) value { return q.facts.Get("weight") })
	add(true, "period of the main mode", "período del modo principal", fact("modal_period"))
	add(true, "period for the static shear", "período para el cortante estático", fact("period"))
	add(true, "seismic coefficient", "coeficiente sísmico", func(d *direction) value { return d.static.coefficient })
	add(q.request.modal, "static base shear", "cortante basal estático", fact("static_shear"))
	add(q.request.modal, "modal base shear", "cortante basal modal", fact("modal_shear"))
	add(q.request.modal, "scale factor", "factor de escala", func(d *direction) value { return d.scale })
	add(true, "design base shear", "cortante basal de diseño", fact("base_shear"))
	add(len(q.Piers) > 0, "share of the walls", "fracción en muros", func(d *direction) value { return itemsIn(d.fact("wall_share"))[0] })
	add(true, "accidental eccentricity", "excentricidad accidental", func(d *direction) value { return percent(slices.Max(d.eccentricity)) })
	add(true, "largest drift", "deriva máxima", func(d *direction) value { return asPercent(largestOf(d.drifts)) })
	add(slices.ContainsFunc(directions, (*direction).combinesDrifts), "largest drift, both ways at once", "deriva máxima, en ambas direcciones a la vez",
		func(d *direction) value { return asPercent(largestOf(d.checked)) })
	add(q.directions[0].amplification*q.directions[1].amplification > 1, "P-Delta factor on design forces", "factor P-Delta en fuerzas de diseño",
		func(d *direction) value { return number(d.amplification) })
	add(true, "overturning moment", "momento de volteo", fact("overturning_moment"))
	add(true, "resisting moment", "momento resistente", fact("resisting_moment"))
	add(true, "distance to the property line", "distancia al lindero", func(d *direction) value {
		if gap, ok := d.separation.(interp.Quantity); ok {
			return gap.As(smallLengthUnit)
		}
		return d.separation
	})
	return table
}

// codeTable lists a code's title and parameters, and returns its notes after it.
func codeTable(c *call, record *interp.Record, title document.Label) ([]value, error) {
	code := provisions{c, record, "the code", new(error)}
	table := summary(title.English, title.Spanish, row("code", "norma", code.get("title", "Label"), interp.None{}))
	table.Columns = append(table.Columns, column("clause", "clause", "cláusula"))
	shown := []value{table}
	if code.has("parameters") {
		for _, item := range itemsIn(code.get("parameters", "[Record]")) {
			if p := code.inner("a parameter of the code", item); p.has("value") {
				table.Rows = append(table.Rows, []value{p.get("name", "Label"), p.get("value", "Any"), p.get("clause", "String")})
			}
		}
	}
	if code.has("notes") {
		shown = append(shown, itemsIn(code.get("notes", "[Label]"))...)
	}
	return shown, *code.err
}

// shownModes is how many modes `show` lists: all of them are in `.modes`.
const shownModes = 9

func showQuake(c *call) ([]value, error) {
	q := dataOf[*quake](c.Receiver())
	var shown []value
	for k, d := range q.directions {
		title := label("Code", "Norma")
		if !q.oneCode() {
			title = title.Join(", ", label(d.along.String(), ""))
		} else if k == 1 {
			break
		}
		pieces, err := codeTable(c, d.code, title)
		if err != nil {
			return nil, err
		}
		shown = append(shown, pieces...)
	}
	modes, weights := modeTable(q.Modes), firstColumns(massTable(q.Modes), 7)
	modes.Rows, weights.Rows = modes.Rows[:min(len(modes.Rows), shownModes)], weights.Rows[q.Ground:]
	shown = append(shown, weights, modes, resultsTable(q.directions[:]...), q.directions[0].shownStories(), q.directions[1].shownStories())
	plots, err := q.plots(c)
	plots = slices.DeleteFunc(plots, func(plot value) bool { return plot.(*interp.Plot).Series == nil }) // a code may have one ordinate and no curve
	for _, plot := range plots {
		plot.(*interp.Plot).Supplement = true
	}
	return slices.Concat(shown, plots, q.irregularities, []value{interp.NewList(q.checks...)}), err
}
