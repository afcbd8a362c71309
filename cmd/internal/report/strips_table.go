package report

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/figure"
)

const (
	cellPadding = 4.0
	detailScale = 0.88
	// A cell with more lines than this goes on in another strip, so that no row is taller than a page.
	maxCellLines = 40
)

func (c cell) face() figure.Font {
	if c.tone != "" && c.tone != faint {
		return figure.Bold
	}
	return c.font
}

// isWord reports whether a cell should stay on one line.
func (c cell) isWord() bool { return c.number != nil || len(c.text) <= 14 }

// A measure is how narrow a column can be without cutting a word, and how wide it would like to be, at size 1.
type measure struct{ least, most float64 }

func (m *measure) take(text string, font figure.Font, whole bool) {
	const longestWord = 40
	width := font.Width(text, 1)
	if m.most = max(m.most, width); whole {
		m.least = max(m.least, min(width, longestWord))
		return
	}
	for word := range strings.FieldsSeq(text) {
		m.least = max(m.least, min(font.Width(word, 1), longestWord))
	}
	m.least = max(m.least, min(width/3, 11)) // prose in a narrow column is hard to read
}

// tableStrips makes the type smaller for a wide table, and then continues its columns under it, with the first repeated.
func tableStrips(t *table) (strips []*strip) {
	if len(t.columns) == 0 {
		return nil
	}
	measures, all := make([]measure, len(t.columns)), make([]int, len(t.columns))
	for i, c := range t.columns {
		all[i] = i
		measures[i].take(c.heading, figure.Bold, false)
		for _, row := range t.rows {
			measures[i].take(row[i].text, row[i].face(), row[i].isWord())
			if i > 0 && row[i].detail != "" {
				measures[i].take(row[i].detail, figure.Sans, len(row[i].detail) < 18)
			}
		}
	}
	gap, size := 14.0, 8.3
	if t.title != "" {
		strips, gap = pen{0, textWidth, 8.8, figure.Ink, 0}.strips(gap, run{t.number + " ", figure.Bold}, run{text: t.title}), 2
		for _, s := range strips {
			s.keep = true
		}
	}
	fits := func(columns []int) bool {
		width := 0.0
		for _, i := range columns {
			width += measures[i].least*size + 2*cellPadding
		}
		return width <= textWidth
	}
	wanted := 0.0
	for _, m := range measures {
		wanted += m.most*size + 2*cellPadding
	}
	if wanted > textWidth && len(all) > 8 { // smaller type reads better than narrow columns
		size = 7.1
	}
	for !fits(all) && size > 6.9 {
		size -= 0.3
	}
	for rest := all[1:]; ; gap = 8 {
		n := min(1, len(rest))
		for n < len(rest) && fits(append([]int{0}, rest[:n+1]...)) {
			n++
		}
		columns := append([]int{0}, rest[:n]...)
		strips = append(strips, rowStrips(t, columns, columnWidths(measures, columns, size), size, gap)...)
		if rest = rest[n:]; len(rest) == 0 {
			return strips
		}
	}
}

func columnWidths(measures []measure, columns []int, size float64) []float64 {
	const narrowest, longestLine = 0.55 * textWidth, 70
	room := textWidth - 2*cellPadding*float64(len(columns))
	widths := make([]float64, len(columns))
	// fill gives each column the width that it would like, but no more than a limit, or twice that for the first, and returns their sum.
	fill := func(limit float64) (sum float64) {
		for k, i := range columns {
			widths[k] = size * max(measures[i].least, min(measures[i].most, limit*map[bool]float64{true: 2, false: 1}[k == 0]))
			sum += widths[k]
		}
		return sum
	}
	limit := float64(longestLine)
	for fill(limit) > room && limit > 0 {
		limit -= 0.25
	}
	sum := fill(limit)
	for k := range widths {
		if widths[k] += max(0, narrowest-(textWidth-room)-sum) / float64(len(columns)); sum > room {
			widths[k] *= room / sum
		}
	}
	return widths
}

func rowStrips(t *table, columns []int, widths []float64, size, gap float64) []*strip {
	const padding = 2.2
	total := 0.0
	for _, width := range widths {
		total += width + 2*cellPadding
	}
	type line struct {
		pen
		runs []run
	}
	// lay returns the strips of one row: just one, unless a cell is very long.
	lay := func(cellOf func(i int) cell, header bool) (strips []*strip) {
		cells, x, tallest := make([][]line, len(columns)), cellPadding, 0
		for k, i := range columns {
			c, p := cellOf(i), pen{x, widths[k], size, cellOf(i).tone.color(), 0}
			if x += widths[k] + 2*cellPadding; t.columns[i].numeric {
				p.anchor = 1
			}
			for _, runs := range wrapped([]run{{c.text, c.face()}}, p.size, p.width) {
				cells[k] = append(cells[k], line{p, runs})
			}
			if p.size, p.color = detailScale*size, figure.Muted; c.detail != "" && i > 0 {
				for _, runs := range wrapped([]run{{text: c.detail}}, p.size, p.width) {
					cells[k] = append(cells[k], line{p, runs})
				}
			}
			tallest = max(tallest, len(cells[k]))
		}
		for from := 0; from < tallest; from += maxCellLines {
			s := &strip{}
			for _, lines := range cells {
				y := padding
				if header && tallest <= maxCellLines {
					y += float64(tallest-len(lines)) * leading * size
				}
				for _, l := range lines[min(from, len(lines)):min(from+maxCellLines, len(lines))] {
					y = l.line(&s.Figure, y, l.runs)
				}
			}
			s.Height += padding - 0.5
			strips = append(strips, s)
		}
		return strips
	}
	header := lay(func(i int) cell { return cell{text: t.columns[i].heading, font: figure.Bold} }, true)[0]
	header.gap, header.keep = gap, len(t.rows) > 0
	header.Rectangle(figure.Style{Fill: figure.Tint}, 0, 0, total, header.Height)
	header.Marks = slices.Concat(header.Marks[len(header.Marks)-1:], header.Marks[:len(header.Marks)-1])
	rule(&header.Figure, figure.Muted, 0.6, 0, total, 0)
	rule(&header.Figure, figure.Muted, 0.6, 0, total, header.Height)
	strips := []*strip{header}
	isShort := len(t.rows) <= shortTable && (len(t.rows) <= shortTable/2 || !slices.ContainsFunc(t.rows, func(row []cell) bool { return row[0].detail != "" }))
	for r, row := range t.rows {
		own := lay(func(i int) cell { return row[i] }, false)
		if row[0].detail != "" {
			own[len(own)-1].Height -= padding
			own = append(own, pen{cellPadding, total - 2*cellPadding, detailScale * size, figure.Muted, 0}.strips(0, run{text: row[0].detail})...)
			own[len(own)-1].Height += padding
		}
		for k, s := range own {
			s.repeat, s.keep = header, k < len(own)-1 || r < len(t.rows)-1 && (isShort || r < 2 || r >= len(t.rows)-3)
			strips = append(strips, s)
		}
		last := strips[len(strips)-1]
		rule(&last.Figure, figure.Rule, 0.4, 0, total, last.Height)
	}
	strips[len(strips)-1].Height += 3
	return strips
}
