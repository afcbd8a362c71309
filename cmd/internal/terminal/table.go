package terminal

import (
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
)

const emptyCell = "–"

var statusStyles = [...]style{document.Unchecked: yellow, document.Passed: green, document.Failed: red}

func (p *Printer) table(t *document.Table) {
	if title := t.Title.In(p.language); title != "" {
		p.line(piece{title, bold})
	}
	rows, rightAligned := make([][]piece, 1+len(t.Rows)), make([]bool, len(t.Columns))
	for i, column := range t.Columns {
		var cells []piece
		cells, rightAligned[i] = p.column(t, i)
		rows[0] = append(rows[0], piece{text: p.header(column)})
		for r, cell := range cells {
			rows[r+1] = append(rows[r+1], cell)
		}
	}
	g := newGrid(rightAligned, rows)
	rule := make([]piece, len(t.Columns))
	for i, w := range g.widths {
		rule[i] = piece{strings.Repeat("─", w), faint}
	}
	p.line(g.lay(rows[0])...)
	p.line(g.lay(rule)...)
	for _, row := range rows[1:] {
		p.line(g.lay(row)...)
	}
	if len(t.Rows) == 0 {
		p.line(piece{p.say("  (no rows)", "  (sin filas)"), faint})
	}
}

func (p *Printer) header(c document.Column) string {
	if c.Unit == nil || c.Unit.Name == "" {
		return c.Label.In(p.language)
	}
	return strings.TrimSpace(c.Label.In(p.language) + " (" + c.Unit.Name + ")")
}

// column returns the cells of a column, and whether they are aligned as numbers.
func (p *Printer) column(t *document.Table, i int) (cells []piece, numeric bool) {
	unit := t.Columns[i].Unit
	var values []float64
	var format func(float64) string
	hasText, unitWidth := false, 0
	for _, row := range t.Rows {
		n, ok := row[i].(document.Number)
		switch {
		case !ok:
			hasText = hasText || row[i] != nil
		case unit != nil:
			values = append(values, n.SI/unit.Size)
		default:
			numeric, unitWidth = true, max(unitWidth, width(n.Unit.Name))
		}
	}
	if numeric = numeric && !hasText || len(values) > 0; unit != nil {
		format = readable.TableFormat(t.Columns[i], values)
	}
	for _, row := range t.Rows {
		cell := piece{text: emptyCell}
		switch d := readable.Cell(t.Columns[i], row[i]).(type) {
		case nil:
		case document.Number:
			if unit != nil {
				cell.text = format(d.SI / unit.Size)
			} else if cell.text = d.String(); numeric {
				cell.text = d.Digits() + " " + d.Unit.Name + spaces(unitWidth-width(d.Unit.Name))
			}
		case document.Status:
			cell = piece{p.datum(d), statusStyles[d]}
		default:
			cell.text = p.datum(d)
		}
		cells = append(cells, cell)
	}
	return cells, numeric
}
