package terminal

// A grid aligns cells in columns. A column that is empty throughout takes no room.
type grid struct {
	rightAligned []bool
	widths       []int
}

// A cell wider than this pushes the rest of its own row along, and not every row.
const maxColumnWidth = 72

func newGrid(rightAligned []bool, rows [][]piece) grid {
	g := grid{rightAligned, make([]int, len(rightAligned))}
	for _, row := range rows {
		for i, cell := range row {
			if w := width(cell.text); w <= maxColumnWidth {
				g.widths[i] = max(g.widths[i], w)
			}
		}
	}
	return g
}

func (g grid) lay(row []piece) []piece {
	var line []piece
	for i, cell := range row {
		padding := piece{text: spaces(g.widths[i] - width(cell.text))}
		switch {
		case g.widths[i] == 0 && cell.text == "":
		case g.rightAligned[i]:
			line = append(line, piece{text: "  "}, padding, cell)
		default:
			line = append(line, piece{text: "  "}, cell, padding)
		}
	}
	return line
}
