package report

import (
	"slices"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
)

const emptyCell = "–"

func (s speaker) cell(d document.Datum) cell {
	switch d := d.(type) {
	case nil:
		return cell{text: emptyCell, tone: faint}
	case document.Number:
		return cell{text: s.datum(d), number: &d}
	case document.Label:
		if word, ok := map[document.Label]string{{English: "true", Spanish: "sí"}: "yes", {English: "false", Spanish: "no"}: "no"}[d]; ok {
			return cell{text: s.say(word, d.Spanish)}
		}
	case document.Status:
		return cell{text: s.datum(d), tone: statusTones[d]}
	}
	return cell{text: s.datum(d)}
}

func (s speaker) tableOf(from *document.Table) *table {
	t := &table{title: s.text(from.Title), rows: make([][]cell, len(from.Rows))}
	for i, each := range from.Columns {
		var values []float64
		others := 0
		for _, row := range from.Rows {
			if n, ok := row[i].(document.Number); ok && each.Unit != nil {
				values = append(values, n.SI/each.Unit.Size)
			} else if ok {
				values = append(values, n.Shown())
			} else if row[i] != nil {
				others++
			}
		}
		// In a column of unlike things, such as a code's factors, each number keeps its own digits.
		var format func(float64) string
		if each.Unit != nil && (others == 0 || each.Unit.Name != "") {
			format = readable.TableFormat(each, values)
		}
		t.columns = append(t.columns, column{readable.Heading(each, s.language), len(values) > 0 && (others == 0 || format != nil), each.Unit})
		for r, row := range from.Rows {
			c := s.cell(readable.Cell(each, row[i]))
			if c.number != nil && format != nil {
				c.text = format(c.number.SI / each.Unit.Size)
			}
			t.rows[r] = append(t.rows[r], c)
		}
	}
	return t
}

// pointsOf lists the points of a plot.
func (s speaker) pointsOf(p *document.Plot) *table {
	points := &document.Table{Title: p.Title, Columns: []document.Column{{Label: document.Label{English: "curve", Spanish: "curva"}}, p.X, p.Y}}
	for _, series := range p.Series {
		for i := range series.X {
			points.Rows = append(points.Rows, []document.Datum{
				series.Label, document.Number{SI: series.X[i] * p.X.Unit.Size, Unit: p.X.Unit}, document.Number{SI: series.Y[i] * p.Y.Unit.Size, Unit: p.Y.Unit},
			})
		}
	}
	return s.tableOf(points).withoutEmptyColumns()
}

func (t *table) withoutEmptyColumns() *table {
	for i := len(t.columns) - 1; i >= 0 && len(t.rows) > 0 && len(t.columns) > 1; i-- {
		if !slices.ContainsFunc(t.rows, func(row []cell) bool { return row[i].text+row[i].detail != "" && row[i].text != emptyCell }) {
			t.columns = slices.Delete(t.columns, i, i+1)
			for r := range t.rows {
				t.rows[r] = slices.Delete(t.rows[r], i, i+1)
			}
		}
	}
	return t
}
