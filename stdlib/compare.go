package stdlib

import (
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// Objects of comparisonClass hold a *comparison.
var comparisonClass = declare(&interp.Class{Name: "Comparison", Doc: "Results side by side."})

// A comparison knows nothing of what it compares: it lines up whatever `show` gives of each result.
type comparison struct {
	names  []document.Label
	tables []*interp.Table
	plots  []*interp.Plot
}

const maxCompared = 12

func init() {
	comparisonClass.Fields = []interp.Field{
		field("tables", "The tables. Each has `item`, then `a`, `b`… for the results, and `change_b`… for their changes from the first.", func(m *comparison) value {
			return listOf(m.tables, func(t *interp.Table) value { return t })
		}),
		field("plots", "The overlaid plots.", func(m *comparison) value { return listOf(m.plots, func(p *interp.Plot) value { return p }) }),
	}
	comparisonClass.Show = func(c *call) (shown []value, _ error) {
		m := dataOf[*comparison](c.Receiver())
		return slices.Concat(listOf(m.tables, func(t *interp.Table) value { return t }).Items, listOf(m.plots, func(p *interp.Plot) value { return p }).Items), nil
	}
	define(seismicTopic, &interp.Builtin{
		Name: "compare", Result: "Comparison", Run: compareResults,
		Doc: "Any results side by side, with their changes from the first, their plots overlaid, and the checks on which they disagree.",
		Parameters: parameters{
			{Name: "results", Type: "[Any]", Variadic: true, Doc: "Two or more analyses, designs, tables, records or plots, or one list of them."},
			{Name: "labels", Type: "[Label]", Default: "none", Doc: "A name for each; left out, as the script writes them."},
		},
	})
}

func compareResults(c *call) (value, error) {
	results, places := c.Items("results"), c.Places("results")
	if list, ok := results[0].(*interp.List); ok && len(results) == 1 {
		results, places = list.Items, nil
	}
	if len(results) < 2 || len(results) > maxCompared {
		return nil, c.Errorf("", "`compare` takes from 2 to %d results, and this is %d", maxCompared, len(results))
	} else if c.Has("labels") && len(c.Items("labels")) != len(results) {
		return nil, c.Errorf("labels", "there are %d results and %d labels", len(results), len(c.Items("labels")))
	}
	m, shown := &comparison{}, make([][]value, len(results))
	for i, result := range results {
		name := label(strconv.Itoa(i+1), "")
		if c.Has("labels") {
			name, _ = interp.LabelOf(c.Items("labels")[i])
		} else if len(places) == len(results) && len(places[i].Excerpt()) <= 24 && places[0] != places[1] {
			name.English = places[i].Excerpt()
		}
		pieces, err := c.Shown(result)
		if err != nil {
			return nil, err
		}
		m.names, shown[i] = append(m.names, name), listOf(pieces, asTableIfPlain).Items
	}
	m.overlayPlots(shown)
	m.lineUpTables(c, shown)
	if err := m.lineUpChecks(c, shown); err != nil {
		return nil, err
	}
	if m.tables == nil && m.plots == nil {
		return nil, c.Errorf("", "these results have nothing in common to compare")
	}
	return comparisonClass.New(m), nil
}

// asTableIfPlain lays out a number, or a list of them, so that it can be compared too.
func asTableIfPlain(v value) value {
	list, isList := v.(*interp.List)
	if _, isNumber := v.(interp.Quantity); isNumber {
		return summary("", "", row("value", "valor", v))
	} else if !isList || slices.ContainsFunc(list.Items, func(item value) bool { _, ok := item.(interp.Quantity); return !ok }) {
		return v
	}
	table := summary("", "")
	for i, item := range list.Items {
		table.Rows = append(table.Rows, []value{text(strconv.Itoa(i + 1)), item})
	}
	return table
}

// matching returns, for each piece of a kind that the first result shows, the one like it in every
// other: that with the same title, or else the only one. What some result lacks is left out.
func matching[T value](shown [][]value, title func(T) document.Label) (groups [][]T) {
	ofKind := make([][]T, len(shown))
	for i, pieces := range shown {
		for _, piece := range pieces {
			if typed, ok := piece.(T); ok {
				ofKind[i] = append(ofKind[i], typed)
			}
		}
	}
	for _, first := range ofKind[0] {
		group := []T{first}
		for _, others := range ofKind[1:] {
			k := slices.IndexFunc(others, func(other T) bool { return title(other).English == title(first).English })
			if len(others) == 1 && len(ofKind[0]) == 1 {
				k = 0
			}
			if k >= 0 {
				group = append(group, others[k])
			}
		}
		if len(group) == len(shown) {
			groups = append(groups, group)
		}
	}
	return groups
}

func sameKind(a, b []value) bool { return len(a) == 0 || len(b) == 0 || a[0].Kind() == b[0].Kind() }

func (m *comparison) overlayPlots(shown [][]value) {
	for _, group := range matching(shown, func(p *interp.Plot) document.Label { return p.Title }) {
		overlay := &interp.Plot{Title: group[0].Title, X: group[0].X, Y: group[0].Y, AlongY: group[0].AlongY}
		overlay.Supplement = group[0].Supplement && !overlay.AlongY && len(group[0].Series) > 2 // a diagram makes no readable table
		fits := true
		for i, plot := range group {
			for _, series := range plot.Series {
				repeated := slices.IndexFunc(overlay.Series, func(s interp.Series) bool {
					return s.Style == document.Limit && series.Style == document.Limit && slices.Equal(floatsIn(s.X), floatsIn(series.X)) && slices.Equal(floatsIn(s.Y), floatsIn(series.Y))
				})
				if repeated >= 0 {
					overlay.Series[repeated].Label = series.Label
					continue
				} else if len(plot.Series) == 1 {
					series.Label = m.names[i]
				} else {
					series.Label = m.names[i].Join(", ", series.Label)
				}
				overlay.Series = append(overlay.Series, series)
				fits = fits && sameKind(overlay.Series[0].X, series.X) && sameKind(overlay.Series[0].Y, series.Y)
			}
		}
		if fits {
			m.plots = append(m.plots, overlay)
		}
	}
}

// An entry is one cell of a table, known by its row and its column.
type entry struct {
	name  document.Label
	cells []value // by result
}

func (m *comparison) lineUpTables(c *call, shown [][]value) {
	for _, group := range matching(shown, func(t *interp.Table) document.Label { return t.Title }) {
		// Results that have plots say in them what their rows by story or by mode say.
		if len(group[0].Rows) > 0 && (m.plots == nil || !numbered(group[0])) {
			m.addTable(group[0].Title, entriesOf(c, group))
		}
	}
}

func numbered(t *interp.Table) bool {
	_, ok := t.Rows[0][0].(interp.Quantity)
	return ok
}

func heading(column interp.Column) document.Label {
	if column.Heading.English == "" {
		return label(column.Key, "")
	}
	return column.Heading
}

// remarks are the columns that say where a value comes from, and are no result themselves.
var remarks = []string{"clause", "limit", "story", "advice", "symbol"}

func entriesOf(c *call, group []*interp.Table) (entries []*entry) {
	byName := map[string]*entry{}
	for i, table := range group {
		_, named := interp.LabelOf(firstCell(table))
		keyed := named || slices.Contains([]string{"story", "mode", "record", "step"}, table.Columns[0].Key)
		seen := map[string]int{}
		for r, cells := range table.Rows {
			rowName, isLabel := interp.LabelOf(cells[0])
			if !keyed {
				rowName = label(strconv.Itoa(r+1), "")
			} else if !isLabel {
				rowName = heading(table.Columns[0]).Join(" ", label(c.Format(cells[0]), ""))
			}
			if seen[rowName.English]++; seen[rowName.English] > 1 {
				rowName = rowName.Join(" ", label("("+strconv.Itoa(seen[rowName.English])+")", ""))
			}
			for k, column := range table.Columns {
				if k == 0 && keyed || slices.Contains(remarks, column.Key) {
					continue
				}
				name := rowName
				if column.Key != "value" {
					name = name.Join(", ", heading(column))
				}
				if byName[name.English] == nil {
					byName[name.English] = &entry{name, slices.Repeat([]value{interp.None{}}, len(group))}
					entries = append(entries, byName[name.English])
				}
				byName[name.English].cells[i] = cells[k]
			}
		}
	}
	return entries
}

func firstCell(t *interp.Table) value {
	if len(t.Rows) == 0 {
		return interp.None{}
	}
	return t.Rows[0][0]
}

func (m *comparison) addTable(title document.Label, entries []*entry) {
	table := &interp.Table{Title: title, Columns: []interp.Column{column("item", "item", "dato")}}
	for i, name := range m.names {
		table.Columns = append(table.Columns, interp.Column{Key: string(rune('a' + i)), Heading: name})
	}
	changes := false
	for _, e := range entries {
		if !slices.ContainsFunc(e.cells, func(v value) bool { return v != interp.None{} }) {
			continue
		}
		cells := append([]value{interp.Text(e.name)}, e.cells...)
		for _, cell := range e.cells[1:] {
			cells = append(cells, changeBetween(e.cells[0], cell))
			changes = changes || cells[len(cells)-1] != interp.None{}
		}
		table.Rows = append(table.Rows, cells)
	}
	for i, name := range m.names[1:] {
		change := interp.Column{Key: "change_" + string(rune('b'+i)), Heading: label("change", "cambio")}
		if len(m.names) > 2 {
			change.Heading = change.Heading.Join(", ", name)
		}
		table.Columns = append(table.Columns, change)
	}
	if !changes {
		table = firstColumns(table, 1+len(m.names))
	}
	if len(table.Rows) > 0 {
		m.tables = append(m.tables, table)
	}
}

// changeBetween is relative to the size of the first, and none where that is zero or round-off beside the second.
func changeBetween(first, second value) value {
	a, isNumber := first.(interp.Quantity)
	b, bothNumbers := second.(interp.Quantity)
	switch size := max(a.SI, -a.SI); {
	case !isNumber || !bothNumbers || !b.Fits(a.Dimension):
		return interp.None{}
	case interp.Equal(a.SI, b.SI) || max(size, b.SI, -b.SI) < 1e-9:
		return percent(0)
	case size < 1e-6*max(b.SI, -b.SI):
		return interp.None{}
	default:
		return percent((b.SI - a.SI) / size)
	}
}

// maxDisagreements bounds the checks that a comparison lists one by one.
const maxDisagreements = 40

func (m *comparison) lineUpChecks(c *call, shown [][]value) error {
	counts := []*entry{{name: label("passed", "cumplen")}, {name: label("failed", "no cumplen")}, {name: label("not checked", "no verificadas")}}
	var each []*entry
	byName, total := map[string]*entry{}, 0
	for i, pieces := range shown {
		found := map[document.Status]int{}
		for _, piece := range pieces {
			if _, isList := piece.(*interp.List); !isList {
				continue
			}
			checks, _ := c.Checks(piece, document.Label{}) // a list of anything else has none
			for _, check := range checks {
				found[check.Status]++
				if byName[check.Label.English] == nil {
					byName[check.Label.English] = &entry{check.Label, slices.Repeat([]value{interp.None{}}, len(shown))}
					each = append(each, byName[check.Label.English])
				}
				byName[check.Label.English].cells[i] = check
			}
			total += len(checks)
		}
		for k, status := range []document.Status{document.Passed, document.Failed, document.Unchecked} {
			counts[k].cells = append(counts[k].cells, text(strconv.Itoa(found[status])))
		}
	}
	each = slices.DeleteFunc(each, func(e *entry) bool {
		failing := func(v value) bool { check, ok := v.(*interp.Check); return ok && check.Status == document.Failed }
		return !slices.ContainsFunc(e.cells, failing) || !slices.ContainsFunc(e.cells, func(v value) bool { return !failing(v) })
	})
	if total > 0 {
		m.addTable(label("Checks, and those that fail in only some", "Verificaciones, y las que fallan solo en algunos"), append(counts, each[:min(len(each), maxDisagreements)]...))
	}
	return c.Context().Err()
}
