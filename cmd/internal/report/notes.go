package report

import (
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/portico-lang/portico/cmd/internal/figure"
	"github.com/portico-lang/portico/cmd/internal/readable"
)

// A note is read into the report's own elements, so nothing in it reaches a page as markup.
// HTML stays as it is typed, and a link or an image gives its words and its address.
type note struct {
	source   []byte
	elements []element
}

// Markdown would take the stars of "1.2*D + 1.6*L" for emphasis, and drop them. They pass through it disguised.
var product = readable.Pattern(`([\pL\pN)])\*([\pL\pN(])`)

const (
	disguisedStar = "\uE000"
	maxNesting    = 12
)

func parseNote(markdown string) []element {
	markdown = readable.UnitsIn(dedent(markdown))
	for range 2 { // matches cannot overlap
		markdown = product().ReplaceAllString(markdown, "${1}"+disguisedStar+"${2}")
	}
	n := &note{source: []byte(markdown)}
	n.blocks(goldmark.DefaultParser().Parse(text.NewReader(n.source)), 0, "")
	return n.elements
}

// dedent removes the margin that all the lines of a note share, which Markdown would take for code.
func dedent(markdown string) string {
	lines, margin := strings.Split(markdown, "\n"), len(markdown)
	for _, line := range lines {
		if strings.TrimSpace(line) != "" {
			margin = min(margin, len(line)-len(strings.TrimLeft(line, " \t")))
		}
	}
	for i, line := range lines {
		lines[i] = line[min(margin, len(line)):]
	}
	return strings.Join(lines, "\n")
}

func (n *note) raw(segments *text.Segments) string {
	return strings.ReplaceAll(string(segments.Value(n.source)), disguisedStar, "*")
}

func (n *note) blocks(parent ast.Node, depth int, bullet string) {
	for node := parent.FirstChild(); node != nil; node, bullet = node.NextSibling(), "" {
		switch node := node.(type) {
		case *ast.Heading:
			n.elements = append(n.elements, &heading{level: node.Level, text: wordsOf(n.runs(node, figure.Sans))})
		case *ast.Paragraph, *ast.TextBlock:
			if t := pipeTable(n.raw(node.Lines())); t != nil {
				n.elements = append(n.elements, t)
			} else {
				n.elements = append(n.elements, &paragraph{runs: n.runs(node, figure.Sans), bullet: bullet, depth: depth})
			}
		case *ast.List:
			number := node.Start
			for item := node.FirstChild(); item != nil; item, number = item.NextSibling(), number+1 {
				if bullet = "•"; node.IsOrdered() {
					bullet = strconv.Itoa(number) + "."
				}
				n.blocks(item, min(depth+1, maxNesting), bullet)
			}
		case *ast.Blockquote:
			n.blocks(node, min(depth+1, maxNesting), bullet)
		case *ast.HTMLBlock:
			words := n.raw(node.Lines())
			if node.HasClosure() {
				words += string(node.ClosureLine.Value(n.source))
			}
			n.elements = append(n.elements, &paragraph{runs: []run{{text: strings.TrimSpace(words)}}, bullet: bullet, depth: depth})
		case *ast.CodeBlock, *ast.FencedCodeBlock:
			n.elements = append(n.elements, &listing{lines: strings.Split(strings.TrimRight(n.raw(node.Lines()), "\n"), "\n")})
		}
	}
}

// pipeTable reads a paragraph that is a table, or returns nil. Goldmark's own extension
// would add a millisecond to the start of every command.
func pipeTable(paragraph string) *table {
	lines := strings.Split(strings.TrimSpace(paragraph), "\n")
	if len(lines) < 2 || strings.Trim(lines[1], "|:- \t\r") != "" || !strings.Contains(lines[1], "|") || !strings.Contains(lines[1], "-") {
		return nil
	}
	split := func(line string) []string {
		return strings.Split(strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(line), "|"), "|"), "|")
	}
	t, rules := &table{}, split(lines[1])
	for _, line := range slices.Delete(lines, 1, 2) {
		cells, texts := make([]cell, len(rules)), split(line)
		if len(texts) > len(rules) {
			return nil
		}
		for i, words := range texts {
			cells[i].text = strings.TrimSpace(strings.NewReplacer("**", "", "`", "").Replace(words))
		}
		t.rows = append(t.rows, cells)
	}
	for i, c := range t.rows[0] {
		t.columns = append(t.columns, column{heading: c.text, numeric: strings.HasSuffix(strings.TrimSpace(rules[i]), ":")})
	}
	t.rows = t.rows[1:]
	return t
}

func (n *note) runs(parent ast.Node, font figure.Font) (runs []run) {
	add := func(words string) { runs = append(runs, run{strings.ReplaceAll(words, disguisedStar, "*"), font}) }
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		switch node := node.(type) {
		case *ast.Text:
			if font == figure.Mono {
				add(strings.ReplaceAll(string(node.Value(n.source)), "\n", " "))
			} else {
				add(html.UnescapeString(string(util.UnescapePunctuations(node.Value(n.source)))))
			}
			if node.HardLineBreak() {
				add("\n")
			} else if node.SoftLineBreak() {
				add(" ")
			}
		case *ast.String:
			add(string(node.Value))
		case *ast.CodeSpan:
			runs = append(runs, n.runs(node, figure.Mono)...)
		case *ast.Emphasis:
			runs = append(runs, n.runs(node, map[int]figure.Font{1: figure.Italic, 2: figure.Bold}[node.Level])...)
		case *ast.Link:
			add(wordsOf(n.runs(node, font)) + " (" + string(node.Destination) + ")")
		case *ast.Image:
			add(wordsOf(n.runs(node, font)) + " (" + string(node.Destination) + ")")
		case *ast.AutoLink:
			add(string(node.Label(n.source)))
		case *ast.RawHTML:
			add(n.raw(node.Segments))
		}
	}
	return runs
}

func wordsOf(runs []run) string {
	var words strings.Builder
	for _, r := range runs {
		words.WriteString(r.text)
	}
	return words.String()
}
