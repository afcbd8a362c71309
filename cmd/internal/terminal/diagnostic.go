package terminal

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

const (
	maxSourceCharacters = 120 // of one line
	contextCharacters   = 30  // kept before the span, in a line that is cut
	maxSourceLines      = 4   // of one span
)

// Diagnostics prints errors and warnings, each with the source that it is about.
func (p *Printer) Diagnostics(diagnostics []*lang.Diagnostic) {
	for _, d := range diagnostics {
		p.gap()
		p.diagnostic(d)
	}
}

// Failure prints the diagnostics of a run that had errors, in place of its results.
func (p *Printer) Failure(diagnostics []*lang.Diagnostic) {
	p.Diagnostics(diagnostics)
	errors := 0
	for _, d := range diagnostics {
		if d.Severity == lang.Error {
			errors++
		}
	}
	p.gap()
	p.line(piece{p.say("no results: %s", "sin resultados: %s", p.count(errors, "error|errors", "error|errores")), red})
}

func (p *Printer) diagnostic(d *lang.Diagnostic) {
	severity := piece{"error", red}
	if d.Severity == lang.Warning {
		severity = piece{p.say("warning", "advertencia"), yellow}
	}
	gutter := len(strconv.Itoa(lastLine(d.Span)))
	for _, note := range d.Notes {
		gutter = max(gutter, len(strconv.Itoa(lastLine(note.Span))))
	}
	p.labeled(piece{}, severity, document.Label{English: d.Message, Spanish: d.Spanish}.In(p.language), bold)
	above := p.excerpt(d.Span, gutter, "-->", piece{"^", severity.style}, "", quoted{})
	margin := piece{spaces(gutter) + " = ", blue}
	for _, note := range d.Notes {
		if note.Span.Source == nil {
			p.labeled(margin, piece{p.say("note", "nota"), bold}, note.Message, plain)
		}
		above = p.excerpt(note.Span, gutter, ":::", piece{"-", blue}, note.Message, above)
	}
	help := d.Help
	if d.Fix != "" && !strings.Contains(help, d.Fix) {
		help = strings.TrimSpace(help + "\n" + p.say("write `%s`", "escriba `%s`", d.Fix))
	}
	if help != "" {
		p.labeled(margin, piece{p.say("help", "ayuda"), bold}, help, plain)
	}
}

// labeled prints "label: text", with the text's later lines under its first.
func (p *Printer) labeled(margin, label piece, text string, s style) {
	first, rest, _ := strings.Cut(text, "\n")
	p.line(margin, label, piece{": " + first, s})
	p.paragraph(piece{text: spaces(width(margin.text+label.text) + 2)}, rest, s)
}

// end returns the offset where a span ends, short of any line endings.
func end(at lang.Span) int { return at.Start + len(strings.TrimRight(at.Excerpt(), "\r\n")) }

func lastLine(at lang.Span) int {
	if at.Source == nil {
		return 0
	}
	line, _ := at.Source.Position(end(at))
	return line
}

// lineOf returns "file:line", or "" for a span that is nowhere.
func lineOf(at lang.Span) string {
	if at.Source == nil {
		return ""
	}
	line, _ := at.Source.Position(at.Start)
	return at.Source.Name + ":" + strconv.Itoa(line)
}

// quoted is a line of source as it was printed.
type quoted struct {
	source *lang.Source
	line   int
	text   string
}

// excerpt prints the lines of a span, underlined, and returns the last. A span that lies
// in the line quoted just above only adds its underline.
func (p *Printer) excerpt(at lang.Span, gutter int, arrow string, mark piece, label string, above quoted) quoted {
	if at.Source == nil {
		return quoted{}
	}
	first, firstColumn := at.Source.Position(at.Start)
	last, lastColumn := at.Source.Position(end(at))
	bar := piece{spaces(gutter) + " | ", blue}
	for line := first; line <= last; line++ {
		if line == first+maxSourceLines-2 && last-first >= maxSourceLines {
			p.line(piece{"...", blue})
			line = last
		}
		text := at.Source.Line(line)
		characters := []rune(text)
		from, to, caption := len(text)-len(strings.TrimLeft(text, " \t")), len(characters), ""
		if line == first {
			from = firstColumn - 1
		}
		if line == last {
			to, caption = lastColumn-1, " "+label
		}
		before, marked, after := window(characters, from, to)
		if this := (quoted{at.Source, line, before + marked + after}); this != above {
			if line == first {
				p.line(piece{spaces(gutter) + arrow + " ", blue}, piece{text: lineOf(at) + ":" + strconv.Itoa(firstColumn)})
				p.line(bar)
			}
			p.line(piece{fmt.Sprintf("%*d | ", gutter, line), blue}, piece{text: this.text})
			above = this
		}
		if marked != "" || line == first || line == last {
			p.line(bar, piece{text: spaces(width(before))}, piece{strings.Repeat(mark.text, cmp.Or(width(marked), 1)) + caption, mark.style})
		}
	}
	return above
}

// window splits a line around a stretch of it, and cuts a long line down to where that stretch starts.
func window(line []rune, from, to int) (before, marked, after string) {
	from = min(from, len(line))
	to = max(from, min(to, len(line)))
	start := max(0, min(from-contextCharacters, len(line)-maxSourceCharacters))
	stop := min(len(line), start+maxSourceCharacters)
	to = min(to, stop)
	before, marked, after = string(line[start:from]), string(line[from:to]), string(line[to:stop])
	if start > 0 {
		before = "…" + before
	}
	if stop < len(line) {
		after += "…"
	}
	return expandTabs(before), expandTabs(marked), expandTabs(after)
}
