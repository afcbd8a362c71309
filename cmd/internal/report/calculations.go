package report

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
)

func originsOf(d document.Datum) (origins []*document.Step) {
	switch d := d.(type) {
	case document.Number:
		return []*document.Step{d.Origin}
	case document.List:
		for _, item := range d {
			origins = append(origins, originsOf(item)...)
		}
	}
	return origins
}

// An outline adds headings only once there is something to put under them.
type outline struct {
	*composer
	waiting [3]string
	uses    map[definition]int // under the heading of level 2
}

func (o *outline) open(level int, text string) {
	clear(o.waiting[level-1:])
	if o.waiting[level-1] = text; level <= 2 {
		o.uses = map[definition]int{}
	}
}

func (o *outline) put(elements ...element) {
	for i, text := range o.waiting {
		if text != "" && len(elements) > 0 {
			o.heading(i+1, text)
			o.waiting[i] = ""
		}
	}
	o.add(elements...)
}

// maxUses is how often one formula is worked for the tables of one result: once for each direction.
const maxUses = 2

// workData works each formula behind some data once, unless it has been worked enough.
func (o *outline) workData(title string, data ...document.Datum) {
	o.open(3, title)
	own := map[definition]int{}
	for of, n := range o.uses {
		own[of] = n / maxUses
	}
	for _, origin := range originsOf(document.List(data)) {
		o.put(o.work(origin, own, 1)...)
	}
	for of, n := range own {
		o.uses[of] += n
	}
}

// calculations works the steps behind what the script shows, checks and exports.
func (c *composer) calculations(blocks []document.Block) {
	members := map[string]bool{}
	for _, check := range c.result.Checks {
		members[check.Member] = check.Member != ""
	}
	namesMember := func(d document.Datum) bool {
		name, _ := d.(document.Label)
		return members[name.English]
	}
	o, left, chapters := &outline{composer: c}, -1, c.chapter
	o.open(1, c.say("Calculations, step by step", "Cálculos paso a paso"))
	for _, block := range resultsFirst(blocks) {
		if left--; left == -1 {
			o.open(2, c.say("Further results", "Otros resultados"))
		}
		switch b := block.(type) {
		case *document.Heading:
			o.open(2, c.headingOf(b))
			left = b.Blocks
		case *document.Value:
			o.workData(c.text(b.Label), b.Datum)
		case *document.Table:
			if len(b.Rows) > 0 && !slices.ContainsFunc(b.Rows[0], namesMember) { // a schedule is worked for its governing members alone
				o.workTable(b)
			}
		case *document.Checks:
			for _, check := range governing(b.List, func(check *document.Check) (string, bool) { return withoutNumbers(kindOf(check)), check.Member == "" }) {
				if steps := c.workCheck(check); len(steps) > 1 {
					o.open(3, c.text(check.Label))
					o.put(steps...)
				}
			}
		}
	}
	if c.chapter > chapters && c.section > 0 {
		o.open(2, c.say("Exported values", "Valores exportados"))
	} else {
		o.open(2, "")
	}
	for _, e := range c.result.Exports {
		o.workData(e.Name, e.Datum)
	}
}

// resultsFirst lets each result have its own steps, which a comparison or a table before it would take.
func resultsFirst(blocks []document.Block) []document.Block {
	var results, loose, comparisons []document.Block
	for len(blocks) > 0 {
		group, n := &loose, 1
		if h, ok := blocks[0].(*document.Heading); ok {
			if group, n = &results, min(1+h.Blocks, len(blocks)); h.Kind.English == "Comparison" {
				group = &comparisons
			}
		}
		*group, blocks = append(*group, blocks[:n]...), blocks[n:]
	}
	return slices.Concat(results, loose, comparisons)
}

func (o *outline) workTable(t *document.Table) {
	for i, column := range t.Columns {
		cells := make([]document.Datum, len(t.Rows))
		for r, row := range t.Rows {
			cells[r] = row[i]
		}
		title := o.text(t.Title)
		if column.Label.English != "value" {
			title = strings.TrimPrefix(title+": "+o.text(column.Label), ": ")
		}
		o.workData(title, cells...)
	}
}

// governing returns, of the comparisons that have each key, the one with the highest ratio.
func governing[K comparable](checks []*document.Check, keyOf func(*document.Check) (key K, counts bool)) (worst []*document.Check) {
	places := map[K]int{}
	for _, check := range checks {
		key, counts := keyOf(check)
		if !counts || check.Operator == "" {
			continue
		}
		if i, known := places[key]; !known {
			places[key], worst = len(worst), append(worst, check)
		} else if isWorse(check, worst[i]) {
			worst[i] = check
		}
	}
	return worst
}
