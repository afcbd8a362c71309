package interp

import (
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

// A Table is a list of records with a title and headings. Scripts index it, loop
// over it and take its columns as they do with such a list.
type Table struct {
	Title   document.Label
	Columns []Column
	Rows    [][]Value
}

// A Column has the name by which scripts take it, and a heading, which defaults to that name.
type Column struct {
	Key     string
	Heading document.Label
}

// A Plot is curves over two axes.
type Plot struct {
	Title, X, Y document.Label
	Series      []Series
	AlongY      bool // the curves are functions of Y, as a profile over the height is
	// Supplement marks a plot of what the tables beside it say, which text output leaves out.
	Supplement bool
}

// A Series is one curve. All of a plot's X are of one dimension, and so are its Y.
type Series struct {
	Label document.Label
	X, Y  []Value
	Style document.Style
}

// Kind implements Value.
func (*Table) Kind() string { return "a table" }

// Kind implements Value.
func (*Plot) Kind() string { return "a plot" }

func (t *Table) keys() []string {
	keys := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		keys[i] = column.Key
	}
	return keys
}

func (t *Table) records() *List {
	keys, list := t.keys(), &List{Items: make([]Value, len(t.Rows))}
	for i, row := range t.Rows {
		list.Items[i] = NewRecord(keys, row...)
	}
	return list
}

// TableOf lays out a list of records, with none where one lacks a field. It
// returns nil for anything else.
func TableOf(list *List) *Table {
	table := &Table{}
	var keys []string
	for _, item := range list.Items {
		r, ok := item.(*Record)
		if _, isLabel := LabelOf(item); !ok || isLabel {
			return nil
		}
		for _, key := range r.keys {
			if !slices.Contains(keys, key) {
				keys, table.Columns = append(keys, key), append(table.Columns, Column{Key: key})
			}
		}
	}
	if len(keys) == 0 {
		return nil
	}
	for _, item := range list.Items {
		row := make([]Value, len(keys))
		for i, key := range keys {
			if row[i] = item.(*Record).Get(key); row[i] == nil {
				row[i] = None{}
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (t *thread) tableBlock(table *Table) *document.Table {
	block := &document.Table{Title: table.Title, Rows: make([][]document.Datum, len(table.Rows))}
	cells := make([]Value, len(table.Rows))
	for i, column := range table.Columns {
		for j, row := range table.Rows {
			cells[j] = row[i]
		}
		plain := document.Column{Label: column.Heading, Unit: t.sharedUnit(cells)}
		if plain.Label.English == "" {
			plain.Label.English = column.Key
		}
		block.Columns = append(block.Columns, plain)
		for j, cell := range cells {
			block.Rows[j] = append(block.Rows[j], t.cellDatum(column, cell, plain.Unit))
		}
	}
	return block
}

// cellDatum shows the words of a `status` column as those of a check are, in the reader's language.
func (t *thread) cellDatum(column Column, cell Value, unit *units.Unit) document.Datum {
	for _, status := range []document.Status{document.Unchecked, document.Passed, document.Failed} {
		if column.Key == "status" && cell == String(status.String()) {
			return status
		}
	}
	return t.datumIn(cell, unit, 0)
}

func (t *thread) plotBlock(plot *Plot) *document.Plot {
	var xs, ys []Value
	for _, s := range plot.Series {
		xs, ys = append(xs, s.X...), append(ys, s.Y...)
	}
	block := &document.Plot{
		Title: plot.Title, AlongY: plot.AlongY, Supplement: plot.Supplement,
		X: document.Column{Label: plot.X, Unit: t.commonUnit(xs)}, Y: document.Column{Label: plot.Y, Unit: t.commonUnit(ys)},
	}
	for _, s := range plot.Series {
		plain := document.Series{Label: s.Label, Style: s.Style}
		for i := range s.X {
			plain.X = append(plain.X, s.X[i].(Quantity).SI/block.X.Unit.Size)
			plain.Y = append(plain.Y, s.Y[i].(Quantity).SI/block.Y.Unit.Size)
		}
		block.Series = append(block.Series, plain)
	}
	return block
}
