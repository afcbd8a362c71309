package report

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/figure"
	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
)

// subjects matches the plain names with which a call's arguments begin.
var subjects = readable.Pattern(`\(((?:\s*[\pL_][\pL\pN_.]*[,)]){0,4})`)

func (c *composer) headingOf(h *document.Heading) string {
	if h.Kind.English == "" {
		return c.text(h.Text)
	} else if strings.Contains(h.Text.English, "(") { // a call is no title, but what it is about may be
		return strings.TrimSuffix(c.text(h.Kind)+": "+strings.TrimRight(subjects().FindStringSubmatch(h.Text.English)[1], ",) "), ": ")
	}
	return c.text(h.Kind) + ": " + c.text(h.Text)
}

func (c *composer) results(blocks []document.Block, uncounted map[*document.Check]bool) {
	if len(blocks)+len(c.result.Exports) > 0 {
		c.heading(1, c.say("Results", "Resultados"))
	}
	left := -1 // of the blocks under the last heading
	for i, block := range blocks {
		if h, ok := block.(*document.Heading); ok {
			c.heading(2, c.headingOf(h))
			left = h.Blocks
			continue
		}
		if title := c.partTitle(blocks[i:]); title != "" {
			if h, ok := c.last().(*heading); ok && h.level == 1 { // nothing came before it
				c.elements, c.chapter = c.elements[:len(c.elements)-1], c.chapter-1
			}
			c.heading(1, title)
			continue
		}
		// What follows a result must not read as part of it.
		note, _ := block.(*document.Note)
		if checks, ok := block.(*document.Checks); left == 0 && ok {
			c.heading(2, c.checksTitle(checks))
			left++
		} else if left == 0 && (note == nil || !strings.HasPrefix(strings.TrimSpace(note.Text.In(c.language)), "#")) {
			c.heading(2, c.looseTitle(blocks[i:]))
		}
		left--
		c.block(block, uncounted)
	}
	if len(c.result.Exports) > 0 {
		exports := &table{title: c.say("Exported values", "Valores exportados"), columns: textColumns(c.say("name", "nombre"), c.say("value", "valor"))}
		for _, e := range c.result.Exports {
			exports.rows = append(exports.rows, []cell{{text: e.Name}, c.cell(e.Datum)})
		}
		if c.section > 0 {
			c.heading(2, exports.title)
		}
		c.table(exports)
	}
}

// partTitle returns the words of a note that is only a heading over some results, or "". Those are its sections, so it is a chapter.
func (c *composer) partTitle(blocks []document.Block) string {
	if len(blocks) < 2 || !isNote(blocks[0]) {
		return ""
	}
	elements := parseNote(blocks[0].(*document.Note).Text.In(c.language))
	if _, overResult := blocks[1].(*document.Heading); overResult && len(elements) == 1 {
		if h, ok := elements[0].(*heading); ok && h.level <= 2 {
			return h.text
		}
	}
	return ""
}

// looseTitle heads the blocks that come before the next result.
func (c *composer) looseTitle(blocks []document.Block) string {
	if i := slices.IndexFunc(blocks, func(b document.Block) bool { return !isNote(b) }); i >= 0 {
		if _, isResult := blocks[i].(*document.Heading); !isResult {
			return c.say("Further results", "Otros resultados")
		}
	}
	return c.say("Remarks", "Observaciones")
}

func (c *composer) block(block document.Block, uncounted map[*document.Check]bool) {
	switch b := block.(type) {
	case *document.Note:
		c.prose(parseNote(b.Text.In(c.language)))
	case *document.Value:
		c.value(b)
	case *document.Table:
		if t := c.tableOf(b); c.Purpose == ForSpreadsheet { // whose columns must stay where a formula finds them
			c.table(t)
		} else {
			c.table(t.withoutEmptyColumns())
		}
	case *document.Plot:
		if c.Purpose == ForSpreadsheet {
			c.table(c.pointsOf(b))
		} else {
			c.picture(figure.Plot(b, c.language, textWidth), c.text(b.Title), "")
		}
	case *document.Drawing:
		c.picture(figure.Drawing(b, c.language, textWidth), c.text(b.Title), c.text(b.Caption))
	case *document.Checks:
		c.checks(b, uncounted)
	case *document.Step:
		if c.Purpose == ForSpreadsheet {
			c.value(&document.Value{Label: document.Label{English: b.Name}.Join(": ", b.Doc), Datum: b.Result})
		} else {
			c.add(c.work(b, map[definition]int{}, 2)...)
		}
	}
}

// value adds a shown value to the table of those just before it.
func (c *composer) value(v *document.Value) {
	if v.Label.English == "" {
		c.add(&paragraph{runs: []run{{text: c.datum(v.Datum)}}})
		return
	}
	columns := textColumns(c.say("item", "dato"), c.say("value", "valor"))
	t, ok := c.last().(*table)
	if !ok || t.title != "" || !slices.Equal(t.columns, columns) {
		t = &table{columns: columns}
		c.table(t)
	}
	t.rows = append(t.rows, []cell{{text: c.text(v.Label)}, c.cell(v.Datum)})
}
