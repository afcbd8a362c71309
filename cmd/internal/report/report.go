// Package report lays out the document of a run as a calculation report. Compose decides
// what it says, once; HTML, PDF, Markdown and Workbook each write that out.
package report

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/figure"
	"github.com/portico-lang/portico/cmd/internal/formula"
	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// A Report is a title block and the elements that follow it.
type Report struct {
	speaker
	title    string
	facts    [][2]string
	verdict  banner
	cover    *figure.Figure
	elements []element
}

// Options say how to compose a report.
type Options struct {
	Language string // "en" or "es"
	Version  string
	Purpose  Purpose
}

// A Purpose is where a report will be read.
type Purpose int

// The purposes.
const (
	ForPaper       Purpose = iota
	ForSpreadsheet         // every check has its row, however many there are
	ForScreen              // beside the live view, with results first
)

// An element is a *heading, *paragraph, *banner, *table, *gallery, *working or *listing.
type element any

type heading struct {
	level        int // from 1; those of level 3 have no number
	number, text string
}

type run struct {
	text string
	font figure.Font
}

type paragraph struct {
	runs   []run
	bullet string
	depth  int  // in lists and quotations
	leads  bool // into what follows, and so stays on its page
	tone   tone
}

// A tone is the color of some words, and their class in a page.
type tone string

const (
	faint     tone = "faint"
	passed    tone = "pass"
	failed    tone = "fail"
	unchecked tone = "unchecked"
)

var statusTones = [...]tone{document.Unchecked: unchecked, document.Passed: passed, document.Failed: failed}

type banner struct {
	headline, detail string
	tone             tone
}

type table struct {
	number, title string
	columns       []column
	rows          [][]cell
}

type column struct {
	heading string
	numeric bool
	unit    *units.Unit // of all its numbers, and in its heading; or nil
}

type cell struct {
	text   string
	detail string // in small type under the text; in the first column, under the whole row
	tone   tone
	font   figure.Font
	number *document.Number
}

// A gallery is figures that stand side by side where they fit.
type gallery struct{ pictures []picture }

type picture struct {
	*figure.Figure
	number, title, caption string
}

// A working is one step of a calculation, or the check that steps lead to.
type working struct {
	text, clause string
	lines        []formula.Line
	outcome      string
	tone         tone
}

type listing struct {
	lines    []string
	numbered bool
}

// Lengths on paper, in points. The page is A4.
const (
	textWidth   = 495
	formulaSize = 10.5
)

// A speaker says things in one language.
type speaker struct{ language string }

func (s speaker) say(english, spanish string, args ...any) string {
	return fmt.Sprintf(document.Label{English: english, Spanish: spanish}.In(s.language), args...)
}

// count is say for a number, with the two forms of each language parted by "|".
func (s speaker) count(n int, english, spanish string) string {
	return readable.Count(n, s.say(english, spanish))
}

func (s speaker) text(l document.Label) string {
	text := readable.UnitsIn(l.In(s.language))
	for strings.Count(text, "`") >= 2 { // messages quote names for the terminal
		text = strings.Replace(strings.Replace(text, "`", "“", 1), "`", "”", 1)
	}
	return text
}

func (s speaker) datum(d document.Datum) string {
	if n, ok := d.(document.Number); ok {
		return strings.TrimSpace(n.Digits() + " " + readable.Unit(n.Unit.Name))
	}
	return readable.UnitsIn(readable.Datum(d, s.language))
}

func (s speaker) clause(reference string) string { return readable.Clause(reference, s.language) }

type composer struct {
	*Report
	Options
	result *interp.Result

	chapter, section, tables, figures int
	workings                          workings
	scenes                            map[checkKey]*document.Scene
}

func (c *composer) add(elements ...element) { c.elements = append(c.elements, elements...) }

func (c *composer) heading(level int, text string) {
	h := &heading{level: level, text: text}
	switch level {
	case 1:
		c.chapter, c.section = c.chapter+1, 0
		h.number = strconv.Itoa(c.chapter)
	case 2:
		c.section++
		h.number = fmt.Sprintf("%d.%d", c.chapter, c.section)
	}
	if level < 3 {
		clear(c.workings.asides)
	}
	c.add(h)
}

func (c *composer) remark(text string) { c.add(&paragraph{runs: []run{{text: text}}, tone: faint}) }

func (c *composer) table(t *table) {
	if t.title != "" {
		c.tables++
		t.number = c.say("Table %d.", "Tabla %d.", c.tables)
	}
	c.add(t)
}

func (c *composer) picture(f *figure.Figure, title, caption string) {
	c.figures++
	p := picture{f, c.say("Figure %d.", "Figura %d.", c.figures), title, caption}
	if g, ok := c.last().(*gallery); ok {
		g.pictures = append(g.pictures, p)
	} else {
		c.add(&gallery{[]picture{p}})
	}
}

func (c *composer) last() element {
	if len(c.elements) == 0 {
		return nil
	}
	return c.elements[len(c.elements)-1]
}

// RelativeName returns the name of a file as seen from a script's folder, so that a report does not depend on where it is made.
func RelativeName(script, path string) string {
	if filepath.IsAbs(script) == filepath.IsAbs(path) && !strings.HasPrefix(path, "<") {
		if relative, err := filepath.Rel(filepath.Dir(script), path); err == nil {
			path = relative
		}
	}
	return filepath.ToSlash(path)
}

// Place returns "file:line", or "" for a span that is nowhere.
func Place(script string, at lang.Span) string {
	if at.Source == nil {
		return ""
	}
	line, _ := at.Source.Position(at.Start)
	return RelativeName(script, at.Source.Name) + ":" + strconv.Itoa(line)
}

func (c *composer) file(path string) string   { return RelativeName(c.result.Script, path) }
func (c *composer) place(at lang.Span) string { return Place(c.result.Script, at) }

func (r *Report) contents() (headings []*heading) {
	for _, e := range r.elements {
		if h, ok := e.(*heading); ok && h.number != "" {
			headings = append(headings, h)
		}
	}
	return headings
}

func (r *Report) kind() string { return r.say("Calculation report", "Memoria de cálculo") }

// signatures are the boxes of the title block that people fill in.
func (r *Report) signatures() []string {
	return []string{r.say("Prepared by", "Elaborado por"), r.say("Reviewed by", "Revisado por"), r.say("Date", "Fecha")}
}
