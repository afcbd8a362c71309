package datafile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/portico-lang/portico/lang/units"
)

// Options say what a file leaves open.
type Options struct {
	Decimal string // ".", "," or "" to find it from the file
	// Columns go by name where the header has all their names, and otherwise in order.
	Columns []Declared
}

// A Declared column has a unit, or nil for text.
type Declared struct {
	Key  string
	Unit *units.Unit
}

// A Table has at least one column, and its columns have the same number of rows, at least one.
type Table struct {
	Columns  []Column
	Rows     int
	Warnings []Warning
}

// A Column has either Texts, or a Unit and Numbers in SI. An empty cell is "" or NaN.
type Column struct {
	Key     string
	Unit    *units.Unit
	Numbers []float64
	Texts   []string
	isText  bool // by declaration
}

// A Warning is about a line that might have been data and was left out.
type Warning struct {
	Line int
	Text string // quoted
}

// ReadText reads a table from CSV, or from columns parted by tabs or spaces.
func ReadText(text string, options Options) (*Table, error) {
	lines, err := splitLines(text)
	if err != nil {
		return nil, err
	}
	g, err := textGrid(lines, func(headerHasComma bool) bool {
		return options.Decimal == "," || options.Decimal == "" && !headerHasComma && len(options.Columns) < 2
	})
	if err != nil {
		return nil, err
	}
	// A spreadsheet that parts thousands with points writes semicolons or tabs, or a lone column.
	if g.separator == ',' || g.separator == ' ' && g.usualWidth() > 1 {
		g.assumed = "."
	}
	return g.table(options)
}

func (g *grid) table(options Options) (*Table, error) {
	l, err := g.layout()
	if err != nil {
		return nil, err
	}
	columns, err := l.columns(options.Columns)
	if err != nil {
		return nil, err
	}
	if err := l.fill(columns, newNotation(options.Decimal, g.assumed)); err != nil {
		return nil, err
	}
	columns = slices.DeleteFunc(columns, func(c Column) bool { return c.Key == "" })
	for i, c := range columns {
		if slices.ContainsFunc(columns[:i], func(earlier Column) bool { return earlier.Key == c.Key }) {
			return nil, errorAt(l.header.line, "two columns are named %s", quote(c.Key)).withHelp("rename one, or name them all in order with `units`")
		}
	}
	return &Table{columns, len(l.data), l.warnings}, nil
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// columns names the columns and gives them their units. One with neither a heading nor content gets no key.
func (l *layout) columns(declared []Declared) ([]Column, error) {
	places, err := l.place(declared)
	if err != nil {
		return nil, err
	}
	columns := make([]Column, len(l.headings))
	for i, h := range l.headings {
		c := &columns[i]
		if h.text != "" || slices.ContainsFunc(l.data, func(r row) bool { return r.cell(i) != "" }) {
			*c = Column{Key: h.key(i), Unit: h.unit}
		}
		switch d := slices.Index(places, i); {
		case d >= 0 && h.unit != nil && declared[d].Unit != nil && !sameUnit(h.unit, declared[d].Unit):
			return nil, errorAt(l.header.line, "the heading %s disagrees with `units`, which gives %s for `%s`", quote(h.text), declared[d].Unit.Name, declared[d].Key)
		case d >= 0:
			*c = Column{Key: declared[d].Key, Unit: declared[d].Unit, isText: declared[d].Unit == nil}
		case h.fault != nil:
			return nil, errorAt(l.header.line, "in the heading %s, %s", quote(h.text), strings.Trim(fmt.Sprintf("%.120q", h.fault), `"`)).
				withHelp("correct the heading, or give the column's unit in `units`, as in `units: {%s: 1 %s}`", c.Key, likelyUnit(h.fault))
		}
	}
	return columns, nil
}

func sameUnit(a, b *units.Unit) bool {
	return a.Dimension.Is(b.Dimension) && math.Abs(a.Size/b.Size-1) < 1e-9
}

// place returns the column that each declaration is for, and leaves a heading for every column.
func (l *layout) place(declared []Declared) ([]int, error) {
	keys := make([]string, len(l.headings))
	for i, h := range l.headings {
		keys[i] = h.key(i)
	}
	places := make([]int, len(declared))
	for d, column := range declared {
		if places[d] = slices.Index(keys, column.Key); places[d] < 0 {
			places[d] = slices.IndexFunc(keys, func(key string) bool {
				return strings.EqualFold(key, column.Key) && !slices.ContainsFunc(declared, func(other Declared) bool { return other.Key == key })
			})
		}
	}
	unknown, inOrder := slices.Index(places, -1), len(declared) == l.width
	for d, place := range places {
		inOrder = inOrder && (place < 0 || place == d || len(keys) != l.width)
	}
	switch {
	case unknown < 0 && len(keys) > 0 && len(slices.Compact(slices.Sorted(slices.Values(places)))) == len(places):
		return places, l.checkWidth()
	case inOrder:
		l.ignoreHeader()
		for d := range places {
			places[d] = d
		}
		return places, nil
	case len(declared) == 0:
		return nil, errorAt(l.data[0].line, "the data start here, with no header above them").
			withHelp("name the %s in order, with units, as in `units: {T: 1 s, Sa: 1 g}`", counted(l.width, "column"))
	case len(keys) == 0:
		return nil, errorAt(0, "it has %s and no header, but `units` names %d", counted(l.width, "column"), len(declared))
	}
	return nil, errorAt(l.header.line, "the header has no column `%s`", declared[max(0, unknown)].Key).withHelp("it has %s", quoteAll(keys))
}

func (l *layout) checkWidth() error {
	if l.spaced && len(l.headings) != l.width {
		return errorAt(l.header.line, "this header has %s, but the rows have %s", counted(len(l.headings), "name"), counted(l.width, "value")).
			withHelp("put two spaces between the names, or name all the columns in order with `units`")
	}
	for _, r := range l.data {
		if len(r.cells) > len(l.headings) {
			return errorAt(r.line, "this row has %d cells, but the header on line %d has %d", len(r.cells), l.header.line, len(l.headings)).
				withHelp("give every column a heading; numbers with decimal commas need semicolons between them")
		}
	}
	return nil
}

// holdsText decides on a column without a unit. Only the first may mix names and numbers, as stories do.
func (l *layout) holdsText(column int) bool {
	numbers, words, others := 0, 0, 0
	for _, r := range l.data {
		switch cell := r.cell(column); {
		case isNumber(cell):
			numbers++
		case isWord(cell):
			words++
		case cell != "":
			others++
		}
	}
	return words+others > numbers || column == 0 && words > 0
}

func (l *layout) fill(columns []Column, style *notation) error {
	for i := range columns {
		c := &columns[i]
		if c.isText || (c.Unit == nil || c.Unit == pureNumber) && l.holdsText(i) {
			c.Unit = nil
			for _, r := range l.data {
				c.Texts = append(c.Texts, norm.NFC.String(r.cell(i)))
			}
		} else if c.Unit == nil {
			c.Unit = pureNumber
		}
	}
	return l.readNumbers(columns, style)
}

// readNumbers fills the columns that have a unit.
func (l *layout) readNumbers(columns []Column, style *notation) error {
	for i := range columns {
		if columns[i].Unit != nil {
			columns[i].Numbers = make([]float64, len(l.data))
		}
	}
	learn := func(_ *Column, j int, n numeral, text string) error { return style.learn(n, text, l.data[j].line) }
	if err := l.eachNumeral(columns, learn); err != nil {
		return err
	}
	return l.eachNumeral(columns, func(c *Column, j int, n numeral, text string) error {
		x, err := style.value(n, text, l.data[j].line)
		if c.Numbers[j] = x * c.Unit.Size; n.percent {
			c.Numbers[j] = x / 100
		}
		if math.IsInf(c.Numbers[j], 0) {
			return errorAt(l.data[j].line, "%s is too large", quote(text))
		}
		return err
	})
}

// eachNumeral visits the cells of the numeric columns in the file's order, and marks the empty ones.
func (l *layout) eachNumeral(columns []Column, visit func(c *Column, row int, n numeral, text string) error) error {
	for j, r := range l.data {
		for i := range columns {
			c, text := &columns[i], r.cell(i)
			if c.Unit == nil {
				continue
			}
			if text == "" {
				c.Numbers[j] = math.NaN()
				continue
			}
			n, ok := parseNumeral(text)
			if !ok || n.percent && !c.Unit.Dimension.Is(units.Number) {
				return errorAt(r.line, "%s in column `%s` is not a number", quote(text), c.Key).
					withHelp("a unit goes in the header, and a missing value is an empty cell")
			}
			if err := visit(c, j, n, text); err != nil {
				return err
			}
		}
	}
	return nil
}
