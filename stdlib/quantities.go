package stdlib

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

// Objects of quantitiesClass hold a *takeOff.
var quantitiesClass = declare(&interp.Class{
	Name: "Quantities", Words: "a bill of quantities", Title: label("Quantities", "Cantidades"), Doc: "The concrete, bars, formwork and structural steel of a building, without waste.",
})

type takeOff struct {
	items  []rc.Item
	floors int // that have no slab, and so are not counted
}

var (
	cubicMeters  = shownIn(units.BySystem("m3", "m3", "ft3"))
	memberLabels = map[string]value{
		"column": roleLabels[model.ColumnRole], "beam": roleLabels[model.BeamRole], "brace": roleLabels[model.BraceRole],
		"wall": interp.Text(label("wall", "muro")), "slab": interp.Text(label("slab", "losa")), "footing": interp.Text(label("footing", "zapata")),
	}
	amountColumns = []interp.Column{
		column("concrete", "concrete", "concreto"), column("rebar", "bars", "acero de refuerzo"), column("formwork", "formwork", "encofrado"), column("steel", "structural steel", "acero estructural"),
		column("deck", "steel deck", "lámina colaborante"),
	}
)

func init() {
	define(designTopic, &interp.Builtin{
		Name: "quantities", Result: "Quantities", Run: takeQuantities,
		Doc: "What a building takes, by story and kind of member. Columns run from floor to floor, beams between the faces of columns, and slabs between beams; steel members run between their joints.",
		Parameters: parameters{
			{Name: "building", Type: "Model | ConcreteDesign | SteelDesign", Doc: "A model, or a design, which brings the bars or the shapes that it chose."},
			{Name: "footings", Type: "Footings", Default: "none", Doc: "Footings to count too, as story 0."},
		},
	})
	total := func(i int, doc string) interp.Field {
		return field(amountColumns[i].Key, doc, func(t *takeOff) value { return amountsOf(t.items)[i] })
	}
	const amounts = "`concrete`, `rebar`, `formwork`, `steel` and `deck`."
	quantitiesClass.Fields = []interp.Field{
		total(0, "The volume of concrete."), total(1, "The mass of the bars that are known, with hoops, hooks and laps."), total(2, "The area of formwork."), total(3, "The mass of structural steel."),
		total(4, "The area of the sheets of composite decks."),
		field("by_story", "A row for each `story`: "+amounts, func(t *takeOff) value { return t.table(true, false) }),
		field("by_kind", "A row for each `kind` of member: "+amounts, func(t *takeOff) value { return t.table(false, true) }),
		bulky(field("items", "A row for each `story` and `kind` of member: "+amounts, func(t *takeOff) value { return t.table(true, true) })),
		bulky(field("steel_sections", "A row for each steel `section` in each `story`: `count`, `length` and `steel`.", func(t *takeOff) value { return t.steelTable() })),
	}
	quantitiesClass.Show = showQuantities
}

func takeQuantities(c *call) (value, error) {
	var m *model.Model
	var design *rc.Design
	failure := new(error)
	lengthsOf := func(d *concreteDesign) rc.Lengths {
		code, known := concreteCode{provisions{c, d.code, "the code", failure}}, map[[4]float64]rc.BarLengths{}
		return func(bar, fc, fy float64, top bool) rc.BarLengths {
			key := [4]float64{bar, fc, fy, map[bool]float64{true: 1}[top]}
			if _, ok := known[key]; !ok {
				known[key] = code.BarLengths(bar, fc, fy, top)
			}
			return known[key]
		}
	}
	lengths := rc.UsualLengths
	switch given := c.Value("building").(*interp.Object).Data.(type) {
	case *frame:
		m = given.Model
	case *steelDesign:
		m = given.quake.Model
	case *concreteDesign:
		m, design, lengths = given.Model, given.Design, lengthsOf(given)
	}
	t := &takeOff{items: rc.TakeOff(m, design, lengths), floors: len(m.FreePanels)}
	for i := range m.Panels {
		if m.Panels[i].Slab == nil {
			t.floors++
		}
	}
	if c.Has("footings") {
		footings := dataOf[*concreteDesign](c.Value("footings"))
		t.items = append(t.items, footings.FootingItems(lengthsOf(footings))...)
	}
	return quantitiesClass.New(t), cmp.Or(*failure, c.Spend(len(t.items)))
}

func amountsOf(items []rc.Item) []value {
	var sum rc.Item
	for _, item := range items {
		sum.Concrete, sum.Rebar, sum.Formwork, sum.Steel = sum.Concrete+item.Concrete, sum.Rebar+item.Rebar, sum.Formwork+item.Formwork, sum.Steel+item.Steel
		sum.Deck += item.Deck
	}
	return []value{cubicMeters(sum.Concrete), kilograms(sum.Rebar), area(sum.Formwork), kilograms(sum.Steel), area(sum.Deck)}
}

// runsOf sorts items, and cuts them where they differ in that order.
func runsOf(items []rc.Item, order func(a, b rc.Item) int) (runs [][]rc.Item) {
	items = slices.SortedStableFunc(slices.Values(items), order)
	for from, to := 0, 1; to <= len(items); to++ {
		if to == len(items) || order(items[from], items[to]) != 0 {
			runs, from = append(runs, items[from:to]), to
		}
	}
	return runs
}

func (t *takeOff) table(byStory, byKind bool) *interp.Table {
	table := &interp.Table{Title: label("Quantities by kind of member", "Cantidades por tipo de elemento")}
	if byStory {
		table.Title, table.Columns = label("Quantities by story", "Cantidades por piso"), []interp.Column{storyColumn}
	}
	if byKind {
		table.Columns = append(table.Columns, column("kind", "kind", "tipo"))
	}
	table.Columns = append(table.Columns, amountColumns...)
	kinds := []string{"footing", "column", "wall", "brace", "beam", "slab"}
	for _, run := range runsOf(t.items, func(a, b rc.Item) (order int) {
		if byStory {
			order = a.Story - b.Story
		}
		if byKind && order == 0 {
			order = slices.Index(kinds, a.Kind) - slices.Index(kinds, b.Kind)
		}
		return order
	}) {
		var cells []value
		if byStory {
			cells = append(cells, whole(run[0].Story))
		}
		if byKind {
			cells = append(cells, memberLabels[run[0].Kind])
		}
		table.Rows = append(table.Rows, append(cells, amountsOf(run)...))
	}
	return table
}

func (t *takeOff) steelTable() *interp.Table {
	table := &interp.Table{Title: label("Structural steel", "Acero estructural"), Columns: []interp.Column{
		concreteSection, storyColumn, column("count", "count", "cantidad"), column("length", "total length", "longitud total"), amountColumns[3],
	}}
	name := func(item rc.Item) string {
		return cmp.Or(item.Section.Name, string(shapeName(item.Section).(interp.String)))
	}
	members := slices.DeleteFunc(slices.Clone(t.items), func(item rc.Item) bool { return item.Steel == 0 || item.Section == nil })
	for _, run := range runsOf(members, func(a, b rc.Item) int {
		return cmp.Or(cmp.Compare(name(a), name(b)), cmp.Compare(a.Section.A, b.Section.A), a.Story-b.Story)
	}) {
		total := 0.0
		for _, item := range run {
			total += item.Length
		}
		table.Rows = append(table.Rows, []value{text(name(run[0])), whole(run[0].Story), whole(len(run)), length(total), amountsOf(run)[3]})
	}
	return table
}

func showQuantities(c *call) ([]value, error) {
	t := dataOf[*takeOff](c.Receiver())
	totals, byKind := amountsOf(t.items), t.table(false, true)
	byKind.Rows = append(byKind.Rows, row("total", "total", totals...))
	used := func(place int, _ string) bool { return place == 0 || floatIn(totals[place-1]) > 0 }
	shown := []value{withColumns(byKind, used), withColumns(t.table(true, false), used)}
	if steel := t.steelTable(); steel.Rows != nil {
		shown = append(shown, steel)
	}
	return append(shown, t.omissions()...), nil
}

// omissions says what the quantities leave out.
func (t *takeOff) omissions() (notes []value) {
	if bare := len(slices.DeleteFunc(slices.Clone(t.items), func(item rc.Item) bool { return !item.Bare })); bare > 0 {
		notes = append(notes, interp.Text(label(fmt.Sprintf("Members and panels whose bars are unknown, and not counted: %d.", bare),
			fmt.Sprintf("Elementos y paños cuyo refuerzo se desconoce y no se cuenta: %d.", bare))))
	}
	if t.floors > 0 {
		notes = append(notes, interp.Text(label(fmt.Sprintf("Floor panels that are off the grid or have no `slab`, and are not counted: %d.", t.floors),
			fmt.Sprintf("Paños de piso fuera de la grilla o sin `slab`, que no se cuentan: %d.", t.floors))))
	}
	return notes
}
