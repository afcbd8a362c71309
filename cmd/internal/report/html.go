package report

import (
	_ "embed"
	"fmt"
	"html"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/figure"
	"github.com/portico-lang/portico/interp/document"
)

// Style is the style sheet of Body and of the fragments.
//
//go:embed report.css
var Style string

type htmlWriter struct{ strings.Builder }

// markup is text that is HTML already.
type markup string

// write formats its arguments, and escapes every string among them. It is the only way out for a user's text.
func (w *htmlWriter) write(format string, args ...any) {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = html.EscapeString(figure.Plain(text))
		}
	}
	fmt.Fprintf(&w.Builder, format, args...)
}

// when returns a class, or nothing.
func when(applies bool, class markup) markup { return map[bool]markup{true: class}[applies] }

// HTML returns the report as one page that loads nothing and runs nothing.
func (r *Report) HTML() ([]byte, error) {
	w := &htmlWriter{}
	w.write(`<!doctype html>
<html lang="%s">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>%s</style>
<body class="report paper">
<header class="cover"><p class="kind">%s</p><h1>%[2]s</h1>`, r.language, r.title, markup(Style), r.kind())
	if r.cover != nil {
		w.write(`<div class="view">%s</div>`, markup(r.cover.SVG(r.say("View of the model", "Vista del modelo"))))
	}
	w.element(&r.verdict)
	w.write("<dl>")
	for _, fact := range r.facts {
		w.write("<dt>%s</dt><dd>%s</dd>", fact[0], fact[1])
	}
	w.write(`</dl><div class="signatures">`)
	for _, box := range r.signatures() {
		w.write("<div>%s</div>", box)
	}
	w.write("</div></header>\n<nav><h2>%s</h2>\n", r.say("Contents", "Contenido"))
	for _, h := range r.contents() {
		w.write(`<a class="level%d" href="#s%s"><span>%[2]s</span> %s</a>`+"\n", h.level, h.number, h.text)
	}
	w.write("</nav>\n<main>\n%s</main>\n</body>\n</html>\n", markup(r.Body()))
	return []byte(w.String()), nil
}

// Body returns the HTML of the chapters alone.
func (r *Report) Body() string {
	w := &htmlWriter{}
	for _, e := range r.elements {
		w.element(e)
		w.WriteByte('\n')
	}
	return w.String()
}

// Title returns the report's title.
func (r *Report) Title() string { return r.title }

// Verdict returns the count of its checks in words, and the class that gives them their color.
func (r *Report) Verdict() (words, class string) { return r.verdict.detail, string(r.verdict.tone) }

// TableHTML returns a table as a fragment of a page.
func TableHTML(t *document.Table, language string) string {
	w := &htmlWriter{}
	w.element(speaker{language}.tableOf(t))
	return w.String()
}

// ChecksHTML returns the checks of one member as a fragment of a page.
func ChecksHTML(checks []*document.Check, language string) string {
	w := &htmlWriter{}
	w.element(speaker{language}.checkRows(worstFirst(groupChecks(checks, false)), false))
	return w.String()
}

var fontTags = map[figure.Font]markup{figure.Bold: "strong", figure.Italic: "em", figure.Mono: "code"}

func (w *htmlWriter) run(r run) {
	if r.font == figure.Sans {
		w.write("%s", r.text)
	} else {
		w.write("<%s>%s</%[1]s>", fontTags[r.font], r.text)
	}
}

func (w *htmlWriter) element(e element) {
	switch e := e.(type) {
	case *heading:
		if e.number == "" {
			w.write("<h4>%s</h4>", e.text)
		} else {
			w.write(`<h%d id="s%s"><span>%[2]s</span> %s</h%[1]d>`, e.level+1, e.number, e.text)
		}
	case *paragraph:
		w.write(`<p class="%s depth%d">`, e.tone, min(e.depth, 3))
		if e.bullet != "" {
			w.write(`<span class="bullet">%s</span>`, e.bullet)
		}
		for _, r := range e.runs {
			w.run(r)
		}
		w.write("</p>")
	case *banner:
		w.write(`<div class="banner %s"><strong>%s</strong> %s</div>`, e.tone, e.headline, e.detail)
	case *table:
		w.table(e)
	case *gallery:
		w.write(`<div class="gallery">`)
		for _, p := range e.pictures {
			w.write(`<figure>%s<figcaption><b>%s</b> %s<small>%s</small></figcaption></figure>`, markup(p.SVG(p.title)), p.number, p.title, p.caption)
		}
		w.write("</div>")
	case *working:
		w.write(`<div class="step %s"><p>%s<cite>%s</cite></p>`, e.tone, e.text, e.clause)
		for i, line := range e.lines {
			w.write(`<div class="line%s" style="--indent:%.2fem">%s`, when(line.Aside, " faint"), line.Indent, markup(line.MathML()))
			if e.outcome != "" && i == len(e.lines)-1 {
				w.write("<b>%s</b>", e.outcome)
			}
			w.write("</div>")
		}
		w.write("</div>")
	case *listing:
		w.write(`<pre class="%s">`, when(e.numbered, "numbered"))
		for _, line := range e.lines {
			w.write("<span>%s\n</span>", line)
		}
		w.write("</pre>")
	}
}

// shortTable is the most rows that are kept together on one page.
const shortTable = 16

func (w *htmlWriter) table(t *table) {
	w.write(`<div class="table%s%s">`, when(len(t.rows) <= shortTable, " short"), when(len(t.columns) > 8, " wide"))
	if t.title != "" {
		w.write(`<p class="caption"><b>%s</b> %s</p>`, t.number, t.title)
	}
	open := func(tag, classes markup) {
		if w.write("<%s", tag); classes != "" {
			w.write(` class="%s"`, strings.TrimSpace(string(classes)))
		}
		w.write(">")
	}
	w.write("<table><thead><tr>")
	for _, c := range t.columns {
		open("th", when(c.numeric, "n"))
		w.write("%s", c.heading)
	}
	w.write("<tbody>")
	for _, row := range t.rows {
		w.write("\n<tr%s>", when(row[0].detail != "", ` class="open"`))
		for i, c := range row {
			numeric := t.columns[i].numeric
			open("td", when(numeric, "n ")+when(!numeric && (c.isWord() || c.tone == faint && len(c.text) <= 24), "word ")+markup(c.tone))
			if w.run(run{c.text, c.font}); c.detail != "" && i > 0 {
				w.write(`<small class="%s">%s</small>`, when(len(c.detail) < 18, "short"), c.detail)
			}
		}
		if row[0].detail != "" {
			w.write(`<tr class="remark"><td colspan="%d"><small>%s</small>`, len(row), row[0].detail)
		}
	}
	w.write("</table></div>")
}
