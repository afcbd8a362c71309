package datafile

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A row has trimmed cells, of which the last is not empty.
type row struct {
	line  int
	cells []string
}

func newRow(line int, cells []string) row {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return row{line, cells}
}

func (r row) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

func (r row) count(test func(string) bool) (n int) {
	for _, cell := range r.cells {
		if test(cell) {
			n++
		}
	}
	return n
}

func (r row) filled() int { return r.count(func(cell string) bool { return cell != "" }) }

// A grid is the rows of a file that are not empty.
type grid struct {
	rows      []row
	separator rune   // ' ' for any run of spaces, and 0 in a workbook
	assumed   string // the marks that are decimal where nothing shows otherwise
	cells     int
}

func (g *grid) add(r row) error {
	if g.cells += len(r.cells); g.cells > maxCells || len(r.cells) > maxColumns {
		return tooManyCells()
	}
	if len(r.cells) > 0 {
		g.rows = append(g.rows, r)
	}
	return nil
}

var (
	plainSpaces = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2007", " ",
		"\u200b", "", "\u200e", "", "\u200f", "", "\ufeff", "", "\x1a", "")
	// A unit in brackets stays with the name before it.
	spacedCell = regexp.MustCompile(`"[^"]*"|[^\s\[(]*(?:\s*(?:\[[^\]]*\]|\([^)]*\)))+|\S+`)
	wideGap    = regexp.MustCompile(`\s{2,}|\t`)
	quotedText = regexp.MustCompile(`"[^"]*"`)
)

func splitLines(text string) ([]string, error) {
	if len(text) > maxTextBytes {
		return nil, errorAt(0, "it is larger than %d MB", maxTextBytes>>20)
	}
	if strings.Contains(text, "\x00") {
		return nil, errorAt(0, "it is not a text file").withHelp("save it as CSV")
	}
	if text = plainSpaces.Replace(text); strings.Count(text, "\n") > maxCells {
		return nil, tooManyCells()
	}
	lines := strings.Split(text, "\n")
	if i := slices.IndexFunc(lines, func(line string) bool { return len(line) > maxLineBytes }); i >= 0 {
		return nil, errorAt(i+1, "this line is longer than %d MB", maxLineBytes>>20)
	}
	return lines, nil
}

// A # that touches what follows may be a bar size.
func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return line == "#" || strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "//")
}

// textGrid splits lines into cells. commaIsDecimal settles whether lines like 1,5 hold one number or two.
func textGrid(lines []string, commaIsDecimal func(headerHasComma bool) bool) (*grid, error) {
	g := &grid{}
	lines = slices.Clone(lines)
	if hint, ok := strings.CutPrefix(strings.ToLower(strings.Trim(lines[0], `" `)), "sep="); ok && len(hint) == 1 && strings.ContainsAny(hint, ",;|\t") {
		g.separator, lines[0] = rune(hint[0]), ""
	}
	var filled []string
	for i, line := range lines {
		if isComment(line) || strings.TrimSpace(line) == "" {
			lines[i] = ""
		} else {
			filled = append(filled, line)
		}
	}
	if g.separator == 0 {
		g.separator = findSeparator(filled, commaIsDecimal)
	}
	if g.separator == ' ' {
		return g, g.addSpaced(lines)
	}
	return g, g.addSeparated(strings.Join(lines, "\n"))
}

// lowerHalf is where to look for a file's pattern, below any title.
func lowerHalf[T any](items []T) []T {
	items = items[len(items)/2:]
	return items[:min(len(items), 200)]
}

func onlyNumbers(line string) bool {
	for field := range strings.FieldsSeq(line) {
		if !isNumber(field) {
			return false
		}
	}
	return true
}

// startsData reports whether a line has digits and no words, whatever its separator.
func startsData(line string) bool {
	fields := strings.FieldsFunc(line, func(c rune) bool { return strings.ContainsRune(" \t,;|\"", c) })
	return slices.ContainsFunc(fields, func(field string) bool { return strings.ContainsAny(field, "0123456789") }) && !slices.ContainsFunc(fields, isWord)
}

func findSeparator(lines []string, commaIsDecimal func(headerHasComma bool) bool) rune {
	sample := lowerHalf(lines)
	usual := func(test func(string) bool) bool {
		n := row{cells: sample}.count(test)
		return n > 0 && 2*n >= len(sample)
	}
	has := func(separator rune) func(string) bool {
		return func(line string) bool {
			return strings.ContainsRune(strings.TrimSpace(quotedText.ReplaceAllString(line, "x")), separator)
		}
	}
	for _, separator := range ";|,\t" {
		if !usual(has(separator)) {
			continue
		}
		if separator != ',' {
			return separator
		}
		// Commas part the cells unless they are inside numbers or names that something else parts.
		if usual(has('\t')) && !usual(func(line string) bool { return strings.Contains(line, ",\t") }) {
			return '\t'
		}
		if !usual(onlyNumbers) || slices.ContainsFunc(sample, func(line string) bool { return startsData(line) && !onlyNumbers(line) }) {
			return ','
		}
		first := slices.IndexFunc(lines, onlyNumbers)
		if !usual(has(' ')) && !commaIsDecimal(first > 0 && has(',')(lines[first-1])) {
			return ','
		}
	}
	return ' '
}

func spacedCells(line string) []string {
	if !strings.ContainsAny(line, `"[(`) {
		return strings.Fields(line)
	}
	cells := spacedCell.FindAllString(line, maxColumns+1)
	for i, cell := range cells {
		if quotedText.FindString(cell) == cell {
			cells[i] = cell[1 : len(cell)-1]
		}
	}
	return cells
}

func (g *grid) addSpaced(lines []string) error {
	for i, line := range lines {
		if err := g.add(newRow(i+1, spacedCells(line))); err != nil {
			return err
		}
	}
	// Names with spaces in them are told apart by wider gaps.
	width := g.usualWidth()
	for i, r := range g.rows {
		if len(r.cells) > width && r.count(isWord) > 0 {
			if cells := wideGap.Split(strings.TrimSpace(lines[r.line-1]), width+1); len(cells) == width {
				g.rows[i].cells = cells
			}
		}
	}
	return nil
}

func (g *grid) usualWidth() (width int) {
	counts := map[int]int{}
	for _, r := range lowerHalf(g.rows) {
		if counts[len(r.cells)]++; counts[len(r.cells)] > counts[width] {
			width = len(r.cells)
		}
	}
	return width
}

func (g *grid) addSeparated(text string) error {
	if strings.Count(text, string(g.separator)) > 2*maxCells {
		return tooManyCells()
	}
	err := g.addRecords(text, false)
	if _, isOurs := errors.AsType[*Error](err); err == nil || isOurs {
		return err
	}
	// A stray quote may be a mark for inches.
	g.rows, g.cells = nil, 0
	return g.addRecords(text, true)
}

func (g *grid) addRecords(text string, strayQuotes bool) error {
	reader := csv.NewReader(strings.NewReader(text + "\n"))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = g.separator, -1, strayQuotes, g.separator != '\t'
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err // only without strayQuotes
		}
		line, _ := reader.FieldPos(0)
		if strayQuotes && slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
			return errorAt(line, "a quote opens here and does not close on this line")
		}
		if err := g.add(newRow(line, cells)); err != nil {
			return err
		}
	}
}
