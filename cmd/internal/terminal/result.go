package terminal

import (
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// Result prints a run that had no error, all but its verdict. Its warnings come
// last, in the same stream, so that saved output keeps them.
func (p *Printer) Result(r *interp.Result) {
	blocks, uncounted := readable.WithoutRepeats(r.Blocks)
	var previous document.Block
	for _, block := range blocks {
		if !staysWith(previous, block) {
			p.gap()
		}
		switch b := block.(type) {
		case *document.Heading:
			p.heading(b.Text.In(p.language))
		case *document.Value:
			p.value(b)
		case *document.Note:
			p.note(strings.Trim(b.Text.In(p.language), "\r\n"))
		case *document.Table:
			p.table(b)
		case *document.Plot:
			p.plot(b)
		case *document.Drawing:
			p.line(piece{text: b.Title.In(p.language)}, piece{p.say(" (drawn in the report)", " (dibujo en la memoria)"), faint})
		case *document.Checks:
			p.checks(b.List)
			p.noteUncounted(b.List, uncounted)
		}
		previous = block
	}
	p.exports(r.Exports)
	p.Assumptions(r)
}

func staysWith(previous, block document.Block) bool {
	_, afterHeading := previous.(*document.Heading)
	_, afterValue := previous.(*document.Value)
	_, isValue := block.(*document.Value)
	_, afterDrawing := previous.(*document.Drawing)
	_, isDrawing := block.(*document.Drawing)
	return afterHeading || afterValue && isValue || afterDrawing && isDrawing
}

func (p *Printer) heading(text string) {
	p.line(piece{text, bold})
	p.line(piece{strings.Repeat("═", min(width(text), maxColumnWidth)), faint})
}

// note prints Markdown as it is typed, but for a note that is only a heading.
func (p *Printer) note(text string) {
	if marks, title, _ := strings.Cut(text, " "); marks != "" && strings.Trim(marks, "#") == "" && !strings.Contains(title, "\n") {
		p.line(piece{title, bold})
	} else {
		p.paragraph(piece{}, text, plain)
	}
}

func (p *Printer) value(v *document.Value) {
	if label := v.Label.In(p.language); label != "" {
		p.line(piece{text: label + " = " + p.datum(v.Datum)})
	} else {
		p.paragraph(piece{}, p.datum(v.Datum), plain)
	}
}

func (p *Printer) exports(exports []interp.Export) {
	if len(exports) == 0 {
		return
	}
	p.gap()
	p.line(piece{p.say("Exports", "Valores exportados"), bold})
	longest := 0
	for _, e := range exports {
		longest = max(longest, width(e.Name))
	}
	for _, e := range exports {
		p.line(piece{text: "  " + e.Name + spaces(longest-width(e.Name)) + " = " + p.datum(e.Datum)})
	}
}

// Assumptions prints what every number of a run without errors relies on: its overrides and warnings.
func (p *Printer) Assumptions(r *interp.Result) {
	if len(r.Overrides) > 0 {
		p.gap()
		p.line(piece{p.say("Overrides", "Valores sustituidos"), bold})
	}
	for _, o := range r.Overrides {
		p.line(piece{text: p.say("  %s = %s in place of %s", "  %s = %s en lugar de %s", o.Name, p.datum(o.Given), p.datum(o.Default))},
			piece{"  " + lineOf(o.Span), faint})
	}
	p.Diagnostics(r.Diagnostics)
}

// Verdict prints the last line of a run that had no error.
func (p *Printer) Verdict(r *interp.Result) {
	passed, failed, unchecked := r.Count(document.Passed), r.Count(document.Failed), r.Count(document.Unchecked)
	verdict := piece{p.count(passed, "passed", "cumple|cumplen") + ", " + p.count(failed, "failed", "no cumple|no cumplen") + ", " +
		p.count(unchecked, "not checked", "sin verificar"), green}
	switch {
	case failed > 0:
		verdict.style = red
	case unchecked > 0:
		verdict.style = yellow
	case passed == 0:
		verdict = piece{text: p.say("no checks", "sin verificaciones")}
	}
	var warnings piece
	if n := len(r.Diagnostics); n > 0 {
		warnings = piece{"; " + p.count(n, "warning|warnings", "advertencia|advertencias"), yellow}
	}
	p.gap()
	p.line(verdict, warnings)
}
