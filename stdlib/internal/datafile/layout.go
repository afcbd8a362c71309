package datafile

import (
	"regexp"
	"slices"
	"strings"
)

// A layout tells a grid's header from its data. The titles above them are left out.
type layout struct {
	header   row // it has no cells when the file has no header
	headings []heading
	data     []row
	width    int  // of the data
	spaced   bool // spaces part the cells
	warnings []Warning
}

const maxTitleRows = 100

func (g *grid) layout() (*layout, error) {
	g.dropMargin()
	l := &layout{spaced: g.separator == ' '}
	start := g.firstData()
	if start > maxTitleRows {
		return nil, errorAt(0, "it has no row of numbers in its first %d rows", maxTitleRows)
	}
	if h := g.headerAmong(start); h >= 0 {
		l.header, l.data = g.rows[h], g.rows[h+1:]
		var unitRow row
		if h+1 < start && isUnitRow(l.data[0], l.header) {
			unitRow, l.data = l.data[0], l.data[1:]
		}
		for i, cell := range l.header.cells {
			if unit := bareUnit(unitRow.cell(i)); unit != "" && !strings.EqualFold(unit, "text") {
				cell += " [" + unit + "]"
			}
			l.headings = append(l.headings, parseHeading(cell))
		}
	} else {
		l.data = g.rows[start:]
	}
	l.dropFooter(g.usualWidth())
	if len(l.data) == 0 {
		return nil, errorAt(0, "it has no rows of data")
	}
	usual := g.usualWidth()
	for _, r := range l.data {
		// Without separators, nothing tells which cell is the missing one.
		if l.spaced && len(r.cells) != usual {
			return nil, errorAt(r.line, "the other rows have %s, but this has %d", counted(usual, "value"), len(r.cells))
		}
		l.width = max(l.width, len(r.cells))
	}
	if len(l.data)*max(l.width, len(l.headings)) > maxCells {
		return nil, tooManyCells()
	}
	return l, nil
}

// dropMargin removes the columns on the left that are wholly empty.
func (g *grid) dropMargin() {
	margin := maxColumns
	for _, r := range g.rows {
		margin = min(margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	for i := range g.rows {
		g.rows[i].cells = g.rows[i].cells[margin:]
	}
}

// firstData returns the first row that has numbers, and no words, where the rows below have numbers.
func (g *grid) firstData() int {
	var numbers, words [maxColumns]int
	for _, r := range lowerHalf(g.rows) {
		for i, cell := range r.cells {
			if isNumber(cell) {
				numbers[i]++
			} else if isWord(cell) {
				words[i]++
			}
		}
	}
	start := slices.IndexFunc(g.rows, func(r row) bool {
		found := false
		for i, cell := range r.cells {
			if cell != "" && numbers[i] > 0 && numbers[i] >= words[i] {
				if found = true; isWord(cell) {
					return false
				}
			}
		}
		return found
	})
	if start < 0 { // all is text
		return 1 + slices.IndexFunc(g.rows, g.mayBeHeader())
	}
	return start
}

func (g *grid) mayBeHeader() func(row) bool {
	least := min(2, g.usualWidth())
	return func(r row) bool { return r.filled() >= least }
}

// headerAmong picks the header from the first rows, or returns -1. It is the last
// of them, unless an earlier one looks more like a header: then the rows after
// that one are data, and a fault in them is reported rather than skipped.
func (g *grid) headerAmong(count int) int {
	best, bestScore := -1, 0
	width, mayBeHeader := g.usualWidth(), g.mayBeHeader()
	for i, r := range g.rows[:count] {
		if i > 0 && best == i-1 && isUnitRow(r, g.rows[best]) || !mayBeHeader(r) {
			continue
		}
		score := 0
		for _, sign := range []bool{r.filled() >= width-1, r.count(statesUnit) > 0 && len(r.cells) == width, r.count(isNumber) == 0} {
			if score *= 2; sign {
				score++
			}
		}
		// Only a row of the data's own width can be data.
		if score >= bestScore || len(r.cells) != width || len(g.rows[best].cells) != width {
			best, bestScore = i, score
		}
	}
	return best
}

var totalLabel = regexp.MustCompile(`(?i)^(totale?s?|suma?|Σ|∑):?$`)

// dropFooter leaves out the totals and remarks under a table, and says so.
func (l *layout) dropFooter(width int) {
	for range 10 {
		if len(l.data) < 2 {
			return
		}
		last := l.data[len(l.data)-1]
		remark := width > 1 && isWord(last.cell(0)) && (len(last.cells) == 1 || l.spaced && len(last.cells) != width)
		if !remark && !totalLabel.MatchString(last.cell(0)) {
			return
		}
		l.data = l.data[:len(l.data)-1]
		l.leaveOut(last)
	}
}

func (l *layout) leaveOut(r row) {
	l.warnings = append(l.warnings, Warning{r.line, quote(strings.Join(r.cells, " "))})
}

// ignoreHeader is for columns that go by position. A header with numbers in it may be a mistyped row.
func (l *layout) ignoreHeader() {
	if len(l.headings) != l.width {
		l.headings = make([]heading, l.width)
	} else if l.header.count(isNumber) > 0 {
		l.leaveOut(l.header)
	}
}
