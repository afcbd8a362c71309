package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/portico-lang/portico/cmd/internal/figure"
	"github.com/portico-lang/portico/cmd/internal/formula"
	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// Compose makes the report of a run that had no error. The run must be described, and for steps traced.
func Compose(result *interp.Result, options Options) *Report {
	c := &composer{Report: &Report{speaker: speaker{options.Language}}, Options: options, result: result}
	c.workings = workings{map[*document.Step]bool{}, map[string]bool{}, map[string]bool{}, formula.Style{Language: c.language, Width: formulaWidth, Small: smallUnit(result.Checks)}}
	blocks, uncounted := readable.WithoutRepeats(result.Detailed)
	opening, blocks := c.titleBlock(blocks)
	c.verdictChapter()
	if len(opening) > 0 {
		c.heading(1, c.say("Description", "Descripción"))
		c.prose(opening)
	}
	results := func() { c.results(blocks, uncounted) }
	for _, chapter := range map[Purpose][]func(){
		ForPaper:       {c.inputs, c.assumptions, c.models, results, func() { c.calculations(blocks) }, c.governingMembers, c.scripts, c.provenance},
		ForSpreadsheet: {c.inputs, c.assumptions, c.models, results, c.provenance},
		ForScreen:      {results, c.assumptions, c.inputs, c.models},
	}[c.Purpose] {
		chapter()
	}
	return c.Report
}

// titleBlock takes the notes that open the script, and returns them and the blocks that are left.
func (c *composer) titleBlock(blocks []document.Block) (opening []element, rest []document.Block) {
	for rest = blocks; len(rest) > 0 && isNote(rest[0]); rest = rest[1:] {
		elements := parseNote(rest[0].(*document.Note).Text.In(c.language))
		if len(elements) == 0 {
			continue
		}
		if h, ok := elements[0].(*heading); ok && h.level == 1 && c.title == "" && opening == nil {
			c.title, elements = h.text, elements[1:]
		} else if ok && len(rest) > 1 && !isNote(rest[1]) {
			break // it heads the results that follow
		}
		opening = append(opening, elements...)
	}
	script := filepath.Base(c.result.Script)
	c.title = cmp.Or(c.title, c.firstComment(), strings.TrimSuffix(script, filepath.Ext(script)))
	var codes []string
	for _, given := range c.result.Givens {
		if title, ok := given.Datum.(document.Label); ok && given.Keyword == "code" && !strings.HasPrefix(title.English, "{") && !slices.Contains(codes, c.text(title)) {
			codes = append(codes, c.text(title))
		}
	}
	if codes != nil {
		c.facts = append(c.facts, [2]string{c.say("Codes", "Normas"), strings.Join(codes, "; ")})
	}
	c.facts = append(c.facts, [2]string{"Script", script}, [2]string{c.say("Program", "Programa"), "Portico " + c.Version})
	if len(c.result.Scenes) > 0 && c.Purpose == ForPaper {
		c.findScenes()
		scene := c.result.Scenes[0]
		if i := slices.IndexFunc(c.result.Checks, func(check *document.Check) bool { return c.sceneOf(check) != nil }); i >= 0 {
			scene = c.sceneOf(c.result.Checks[i])
		}
		if len(scene.Joints) > 0 {
			c.cover = figure.Scene(scene, 0.8*textWidth, 300)
		}
	}
	return opening, rest
}

func isNote(block document.Block) bool {
	_, ok := block.(*document.Note)
	return ok
}

// firstComment returns the script's first line, if that is a comment and one short sentence.
func (c *composer) firstComment() string {
	if len(c.result.Sources) == 0 {
		return ""
	}
	lines := strings.SplitN(c.result.Sources[0].Text+"\n", "\n", 3)
	first, isComment := strings.CutPrefix(strings.TrimSpace(lines[0]), "# ")
	runsOn := !strings.HasSuffix(first, ".") && len(strings.TrimSpace(lines[1])) > 1 && strings.HasPrefix(lines[1], "# ")
	if !isComment || runsOn || utf8.RuneCountInString(first) > 100 {
		return ""
	}
	return strings.TrimSuffix(strings.TrimSpace(first), ".")
}

// prose adds the elements of a note, with its headings under the chapter's.
func (c *composer) prose(elements []element) {
	for _, e := range elements {
		if h, ok := e.(*heading); ok {
			c.heading(min(max(h.level, 2), 3), h.text)
		} else {
			c.add(e)
		}
	}
}

func textColumns(headings ...string) (columns []column) {
	for _, h := range headings {
		columns = append(columns, column{heading: h})
	}
	return columns
}

func (c *composer) inputs() {
	if len(c.result.Givens) == 0 {
		return
	}
	c.heading(1, c.say("Inputs", "Datos de entrada"))
	name := c.say("name", "nombre")
	values := &table{
		title:   c.say("Parameters and stated values", "Parámetros y valores dados"),
		columns: textColumns(name, c.say("value", "valor"), c.say("description", "descripción")),
	}
	definitions := &table{
		title:   c.say("Materials, sections and codes, as defined", "Materiales, secciones y normas, según se definen"),
		columns: textColumns(name, c.say("definition", "definición")),
	}
	for _, given := range c.result.Givens {
		written := strings.Join(strings.Fields(given.Span.Excerpt()), " ")
		switch description := c.text(given.Doc); given.Keyword {
		case "material", "section", "code":
			definitions.rows = append(definitions.rows, []cell{{text: given.Name}, {text: written, font: figure.Mono, detail: description}})
		default:
			if given.Set {
				description = strings.TrimSpace(description + " " + c.say("Set on the command line, in place of %s.", "Dado en la línea de comandos, en lugar de %s.", written))
			}
			values.rows = append(values.rows, []cell{{text: given.Name}, c.cell(given.Datum), {text: description}})
		}
	}
	for _, t := range []*table{values, definitions} {
		if len(t.rows) > 0 {
			c.table(t.withoutEmptyColumns())
		}
	}
}

func (c *composer) assumptions() {
	c.heading(1, c.say("Assumptions and overrides", "Supuestos y valores sustituidos"))
	where := c.say("where", "dónde")
	overrides := &table{
		title:   c.say("Defaults of a code that the script replaces", "Valores de norma que el script sustituye"),
		columns: textColumns(c.say("name", "nombre"), c.say("value used", "valor usado"), c.say("in place of", "en lugar de"), where),
	}
	for _, o := range c.result.Overrides {
		overrides.rows = append(overrides.rows, []cell{{text: o.Name}, c.cell(o.Given), c.cell(o.Default), {text: c.place(o.Span), tone: faint}})
	}
	if len(overrides.rows) > 0 {
		c.table(overrides)
	} else {
		c.remark(c.say("The script replaces no default of a code.", "El script no sustituye ningún valor de norma."))
	}
	warnings := &table{title: c.say("Warnings and approximations", "Advertencias y aproximaciones"), columns: textColumns(c.say("warning", "advertencia"), where)}
	for _, d := range c.result.Diagnostics {
		message := c.text(document.Label{English: d.Message, Spanish: d.Spanish})
		warnings.rows = append(warnings.rows, []cell{{text: message}, {text: c.place(d.Span), tone: faint}})
	}
	if len(warnings.rows) > 0 {
		c.table(warnings)
	} else {
		c.remark(c.say("The run gave no warning.", "La ejecución no dio advertencias."))
	}
}

func (c *composer) models() {
	scenes := c.result.Scenes
	if len(scenes) > 0 {
		c.heading(1, c.say("Structural model", "Modelo estructural"))
	}
	for i, scene := range scenes {
		if len(scenes) > 1 {
			c.heading(2, SceneName(scenes, i))
		}
		for _, block := range scene.Blocks {
			if _, isDrawing := block.(*document.Drawing); !isDrawing || c.Purpose == ForPaper { // on screen, the view has them
				c.block(block, nil)
			}
		}
	}
}

// SceneName tells a scene from the others of its run.
func SceneName(scenes []*document.Scene, i int) string {
	name, of := scenes[i].Name, scenes[i].Of
	namesakes := slices.DeleteFunc(slices.Concat(scenes[:i], scenes[i+1:]), func(s *document.Scene) bool { return s.Name != name })
	switch {
	case len(namesakes) == 0 && name != "":
		return name
	case len(of) > 40 || slices.ContainsFunc(namesakes, func(s *document.Scene) bool { return s.Of == of }):
		of = strconv.Itoa(i + 1)
	}
	return strings.TrimSpace(name + " (" + of + ")")
}

const maxListedLines = 2000

func (c *composer) scripts() {
	if len(c.result.Sources) > 0 {
		c.heading(1, c.say("The script", "El script"))
	}
	for _, source := range c.result.Sources {
		lines := strings.Split(strings.TrimRight(source.Text, "\r\n"), "\n")
		c.heading(3, c.file(source.Name))
		c.add(&listing{lines: lines[:min(len(lines), maxListedLines)], numbered: true})
		if len(lines) > maxListedLines {
			c.remark(c.say("… and %d more lines.", "… y %d líneas más.", len(lines)-maxListedLines))
		}
	}
}

func (c *composer) provenance() {
	c.heading(1, c.say("Version and input files", "Versión y archivos de entrada"))
	files := &table{title: c.say("Files read by Portico %s", "Archivos leídos por Portico %s", c.Version), columns: textColumns(c.say("file", "archivo"), "SHA-256")}
	for _, input := range c.result.Inputs {
		files.rows = append(files.rows, []cell{{text: c.file(input.Path)}, {text: fmt.Sprintf("%x", input.SHA256), font: figure.Mono}})
	}
	slices.SortStableFunc(files.rows[min(1, len(files.rows)):], func(a, b []cell) int { return cmp.Compare(a[0].text, b[0].text) })
	c.table(files)
}
