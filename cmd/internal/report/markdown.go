package report

import (
	"encoding/base64"
	"fmt"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/figure"
	"github.com/portico-lang/portico/cmd/internal/readable"
)

var (
	markdownSigns = readable.Pattern("[\\\\`*_\\[\\]<>|&$~#!]")
	listStart     = readable.Pattern(`^(\d*)([-+=.)])( |$|[-=])`)
)

// escaped returns text that Markdown will show as it is, on one line.
func escaped(text string) string {
	return markdownSigns().ReplaceAllString(strings.ReplaceAll(figure.Plain(text), "\n", " "), `\$0`)
}

func (r run) markdown() string {
	words := strings.TrimSpace(r.text)
	if r.font == figure.Sans || words == "" || r.font == figure.Mono && strings.ContainsAny(r.text, "`|<\n") {
		return escaped(r.text)
	} else if r.font == figure.Mono {
		return "`" + figure.Plain(r.text) + "`"
	}
	stars := map[figure.Font]string{figure.Bold: "**", figure.Italic: "*"}[r.font]
	return strings.Replace(escaped(r.text), escaped(words), stars+escaped(words)+stars, 1)
}

type markdownWriter struct {
	strings.Builder
	images []string
}

func (w *markdownWriter) block(format string, args ...any) {
	fmt.Fprintf(&w.Builder, format+"\n\n", args...)
}

// Markdown returns the report as one file, with formulas in TeX and figures as embedded SVG.
func (r *Report) Markdown() ([]byte, error) {
	w := &markdownWriter{}
	w.block("# %s", escaped(r.title))
	w.block("%s", r.kind())
	for _, fact := range r.facts {
		fmt.Fprintf(&w.Builder, "- **%s:** %s\n", fact[0], escaped(fact[1]))
	}
	w.block("\n## %s", r.say("Contents", "Contenido"))
	headings := r.contents()
	for _, h := range headings {
		fmt.Fprintf(&w.Builder, "%s- %s %s\n", strings.Repeat("  ", h.level-1), h.number, escaped(h.text))
	}
	w.WriteByte('\n')
	for _, e := range r.elements {
		if e == headings[len(headings)-1] { // the images stay out of the way, and the hashes last
			for i, image := range w.images {
				w.block("[figure-%d]: data:image/svg+xml;base64,%s", i+1, base64.StdEncoding.EncodeToString([]byte(image)))
			}
		}
		w.element(e)
	}
	return []byte(strings.TrimSuffix(w.String(), "\n")), nil
}

func (w *markdownWriter) element(e element) {
	switch e := e.(type) {
	case *heading:
		w.block("%s %s", strings.Repeat("#", e.level+1), strings.TrimSpace(e.number+" "+escaped(e.text)))
	case *paragraph:
		words := ""
		for _, r := range e.runs {
			words += r.markdown()
		}
		lead := strings.Repeat("   ", e.depth)
		if e.bullet != "" {
			lead = lead[3:] + strings.Replace(e.bullet, "•", "-", 1) + " "
		}
		w.block("%s%s", lead, listStart().ReplaceAllString(strings.TrimSpace(words), `$1\$2$3`))
	case *banner:
		w.block("> **%s.** %s.", e.headline, e.detail)
	case *table:
		w.table(e)
	case *gallery:
		for _, p := range e.pictures {
			w.images = append(w.images, p.SVG(p.title))
			w.block("![%s][figure-%d]", p.number, len(w.images))
			w.block("**%s** %s", p.number, escaped(strings.TrimSuffix(p.title+". "+p.caption, ". ")))
		}
	case *working:
		w.block("%s", strings.TrimSuffix(run{e.text, figure.Bold}.markdown()+" ("+escaped(e.clause)+")", " ()"))
		w.WriteString("$$\n\\begin{aligned}\n")
		for _, line := range e.lines {
			fmt.Fprintf(&w.Builder, "&\\hspace{%.1fem}%s \\\\\n", line.Indent, line.TeX())
		}
		w.block("\\end{aligned}\n$$")
		if e.outcome != "" {
			w.block("**%s**", e.outcome)
		}
	case *listing:
		code, fence := figure.Plain(strings.Join(e.lines, "\n")), "```"
		for strings.Contains(code, fence) {
			fence += fence
		}
		w.block("%s\n%s\n%[1]s", fence, code)
	}
}

func (w *markdownWriter) table(t *table) {
	if t.title != "" {
		w.block("**%s** %s", t.number, escaped(t.title))
	}
	rule := "|"
	for _, c := range t.columns {
		w.WriteString("| " + escaped(c.heading) + " ")
		rule += map[bool]string{true: "--:|", false: "---|"}[c.numeric]
	}
	w.WriteString("|\n" + rule + "\n")
	for _, row := range t.rows {
		for _, c := range row {
			if c.tone == failed {
				c.font = figure.Bold
			}
			w.WriteString("| " + strings.TrimSuffix(run{c.text, c.font}.markdown()+" ("+escaped(c.detail)+")", " ()") + " ")
		}
		w.WriteString("|\n")
	}
	w.WriteByte('\n')
}

// Escaped is escaped, for the other commands that write Markdown.
func Escaped(text string) string { return escaped(text) }
