package compare

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

func within(outer, inner document.Label) document.Label {
	if outer.English == "" || inner.English == "" {
		return cmp.Or(outer, inner)
	}
	return outer.Join(", ", inner)
}

func valuesOf(r *interp.Result) (items []item[document.Datum]) {
	for _, block := range r.Blocks {
		switch b := block.(type) {
		case *document.Value:
			items = append(items, item[document.Datum]{cmp.Or(b.Label, document.Label{English: "text", Spanish: "texto"}), b.Datum})
		case *document.Plot:
			items = append(items, peaksOf(b)...)
		}
	}
	return items
}

// peaksOf stands for a plot, whose points have no names and are too many to list.
func peaksOf(plot *document.Plot) (items []item[document.Datum]) {
	for _, s := range plot.Series {
		values, axis := s.Y, plot.Y
		if plot.AlongY {
			values, axis = s.X, plot.X
		}
		if len(values) > 0 {
			peak := slices.MaxFunc(values, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
			name := within(within(plot.Title, cmp.Or(s.Label, axis.Label)), document.Label{English: "peak", Spanish: "pico"})
			items = append(items, item[document.Datum]{name, document.Number{SI: peak * axis.Unit.Size, Unit: axis.Unit}})
		}
	}
	return items
}

// tablesOf names a table by its title, or else by the heading above it.
func tablesOf(r *interp.Result) (items []item[*document.Table]) {
	heading := document.Label{English: "table", Spanish: "tabla"}
	for _, block := range r.Blocks {
		switch b := block.(type) {
		case *document.Heading:
			heading = b.Text
		case *document.Table:
			items = append(items, item[*document.Table]{cmp.Or(b.Title, heading), b})
		}
	}
	return items
}

func tables(table Change, before, after *document.Table) (changes []Change) {
	if table.Effect != Changed {
		return []Change{table}
	}
	type column struct {
		name     document.Label
		was, now int
		largest  float64
	}
	var shared []column
	changes = pairs(Table, columnsOf(before), columnsOf(after), func(c Change, was, now int) []Change {
		if c.Effect != Changed {
			c.Name = within(table.Name, document.Label{English: "column", Spanish: "columna"}.Join(" ", c.Name))
			return []Change{c}
		}
		cells := make([]document.Datum, len(after.Rows))
		for i, row := range after.Rows {
			cells[i] = row[now]
		}
		shared = append(shared, column{c.Name, was, now, largest(cells)})
		return nil
	})
	keys := keyColumns(before, after)
	return append(changes, pairs(Table, rowsOf(before, keys), rowsOf(after, keys), func(c Change, was, now []document.Datum) (cells []Change) {
		row := within(table.Name, c.Name)
		if c.Name = row; c.Effect != Changed {
			return []Change{c}
		}
		for _, column := range shared {
			c.Name = within(row, column.name)
			cells = append(cells, dataAmong(c, was[column.was], now[column.now], column.largest)...)
		}
		return cells
	})...)
}

func columnsOf(t *document.Table) (items []item[int]) {
	for i, column := range t.Columns {
		items = append(items, item[int]{column.Label, i})
	}
	return items
}

// keyColumns returns how many leading columns of names and whole numbers tell
// apart the rows of both tables, or 0 if they do not.
func keyColumns(before, after *document.Table) int {
	const maxKeys = 3
	for keys := 1; keys <= maxKeys && keys < min(len(before.Columns), len(after.Columns)); keys++ {
		if before.Columns[keys-1].Label != after.Columns[keys-1].Label || !holdsKeys(before, keys-1) || !holdsKeys(after, keys-1) {
			return 0
		} else if distinct(rowsOf(before, keys)) && distinct(rowsOf(after, keys)) {
			return keys
		}
	}
	return 0
}

func holdsKeys(t *document.Table, column int) bool {
	return !slices.ContainsFunc(t.Rows, func(row []document.Datum) bool {
		_, isText := row[column].(document.Label)
		n, isNumber := row[column].(document.Number)
		return !isText && (!isNumber || !n.Unit.Dimension.Is(units.Number) || n.SI != math.Trunc(n.SI))
	})
}

func distinct(rows []item[[]document.Datum]) bool {
	names := make(map[string]bool, len(rows))
	for _, row := range rows {
		names[row.name.English] = true
	}
	return len(names) == len(rows)
}

// rowsOf names each row by its keys, as "story 2", or else by its position.
func rowsOf(t *document.Table, keys int) []item[[]document.Datum] {
	items := make([]item[[]document.Datum], len(t.Rows))
	for i, row := range t.Rows {
		var name document.Label
		for k, cell := range row[:keys] {
			key, isText := cell.(document.Label)
			if !isText {
				key = t.Columns[k].Label.Join(" ", literal(document.Text(cell, "en")))
			}
			name = within(name, key)
		}
		if keys == 0 {
			name = document.Label{English: "row", Spanish: "fila"}.Join(" ", literal(strconv.Itoa(i+1)))
		}
		items[i] = item[[]document.Datum]{name, row}
	}
	return items
}
