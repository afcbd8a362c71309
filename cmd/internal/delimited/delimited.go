// Package delimited writes results as CSV.
package delimited

import (
	"encoding/csv"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/portico-lang/portico/interp/document"
)

type sheet struct {
	language     string
	decimalComma bool
}

// Write returns the tables of some blocks. One table is a header and its rows; each of several has its
// title above it and an empty row below. The text starts with a byte-order mark, or Excel would not take it for UTF-8.
func Write(blocks []document.Block, language string, decimalComma bool) (string, error) {
	var tables []*document.Table
	for _, block := range blocks {
		tables = append(tables, tablesOf(block)...)
	}
	if tables == nil {
		return "", errors.New("this value has no table, plot, check or number to write")
	}
	var text strings.Builder
	text.WriteString("\ufeff")
	out, s := csv.NewWriter(&text), sheet{language, decimalComma}
	if out.UseCRLF = true; decimalComma {
		out.Comma = ';'
	}
	var rows [][]string
	for _, table := range tables {
		if len(tables) == 1 {
			rows = s.rows(table)
		} else {
			rows = append(append(append(rows, []string{inert(table.Title.In(language))}), s.rows(table)...), nil)
		}
	}
	err := out.WriteAll(rows)
	return text.String(), err
}

func columns(pairs ...string) (list []document.Column) {
	for pair := range slices.Chunk(pairs, 2) {
		list = append(list, document.Column{Label: document.Label{English: pair[0], Spanish: pair[1]}})
	}
	return list
}

func tablesOf(block document.Block) (tables []*document.Table) {
	switch b := block.(type) {
	case *document.Table:
		return []*document.Table{b}
	case *document.Value:
		table := &document.Table{Columns: columns("value", "valor")}
		items, isList := b.Datum.(document.List)
		if !isList {
			items = document.List{b.Datum}
		}
		for _, item := range items {
			table.Rows = append(table.Rows, []document.Datum{item})
		}
		return []*document.Table{table}
	case *document.Plot:
		for _, series := range b.Series {
			table := &document.Table{Title: b.Title.Join(": ", series.Label), Columns: []document.Column{b.X, b.Y}}
			for i := range series.X {
				table.Rows = append(table.Rows, []document.Datum{
					document.Number{SI: series.X[i] * b.X.Unit.Size, Unit: b.X.Unit}, document.Number{SI: series.Y[i] * b.Y.Unit.Size, Unit: b.Y.Unit},
				})
			}
			tables = append(tables, table)
		}
	case *document.Checks:
		return []*document.Table{checkTable(b.List)}
	}
	return tables
}

func checkTable(checks []*document.Check) *document.Table {
	table := &document.Table{
		Title:   document.Label{English: "Checks", Spanish: "Verificaciones"},
		Columns: columns("check", "verificación", "status", "estado", "value", "valor", "relation", "relación", "limit", "límite", "clause", "cláusula"),
	}
	for _, c := range checks {
		row := []document.Datum{c.Label, c.Status, nil, nil, nil, document.Label{English: c.Clause}}
		if c.Operator != "" {
			row[2], row[3], row[4] = c.Left, document.Label{English: c.Operator}, c.Right
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// rows puts a column's unit in its heading. Where its numbers have several, a column of units follows it.
func (s sheet) rows(table *document.Table) [][]string {
	rows := make([][]string, 1+len(table.Rows))
	for k, column := range table.Columns {
		var names []string
		for _, row := range table.Rows {
			if n, ok := row[k].(document.Number); ok && !slices.Contains(names, n.Unit.Name) {
				names = append(names, n.Unit.Name)
			}
		}
		heading := column.Label.In(s.language)
		if len(names) == 1 && names[0] != "" {
			heading += " [" + names[0] + "]"
		}
		if rows[0] = append(rows[0], inert(heading)); len(names) > 1 {
			rows[0] = append(rows[0], inert(document.Label{English: heading + " unit", Spanish: "unidad de " + heading}.In(s.language)))
		}
		for i, row := range table.Rows {
			cell, unit := "", ""
			if n, ok := row[k].(document.Number); ok {
				cell, unit = s.number(n), n.Unit.Name
			} else if row[k] != nil {
				cell = inert(s.text(row[k]))
			}
			if rows[i+1] = append(rows[i+1], cell); len(names) > 1 {
				rows[i+1] = append(rows[i+1], unit)
			}
		}
	}
	return rows
}

func (s sheet) number(n document.Number) string {
	text := strconv.FormatFloat(n.Shown()+0, 'g', 12, 64)
	if s.decimalComma {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// text keeps every digit of the numbers in a list.
func (s sheet) text(d document.Datum) string {
	switch d := d.(type) {
	case document.Number:
		return strings.TrimSpace(s.number(d) + " " + d.Unit.Name)
	case document.List:
		items := make([]string, len(d))
		for i, item := range d {
			items[i] = s.text(item)
		}
		return "[" + strings.Join(items, map[bool]string{false: ", ", true: "; "}[s.decimalComma]) + "]"
	}
	return document.Text(d, s.language)
}

// inert keeps a spreadsheet from taking text for a formula.
func inert(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	if first := strings.TrimSpace(text); first != "" && strings.ContainsRune("=+-@", rune(first[0])) {
		return "'" + text
	}
	return text
}
