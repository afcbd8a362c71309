package report

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/portico-lang/portico/cmd/internal/figure"
	"github.com/portico-lang/portico/cmd/internal/readable"
)

// A workbook keeps the first error of all that is done to it.
type workbook struct {
	*excelize.File
	speaker
	styles map[cellStyle]int
	err    error
}

type cellStyle struct {
	header bool
	tone   tone
	format string
}

// textFormat keeps a cell's text from becoming a formula when someone edits it.
const textFormat = "@"

func (w *workbook) try(err error) { w.err = cmp.Or(w.err, err) }

// Workbook returns an Excel file with a sheet for each table, after one that holds the verdict and lists them.
// Every cell is a number or a string, and never a formula.
func (r *Report) Workbook() (_ []byte, err error) {
	w := &workbook{File: excelize.NewFile(), speaker: r.speaker, styles: map[cellStyle]int{}}
	defer func() { err = errors.Join(err, w.Close()) }()
	index := &table{columns: textColumns(r.kind(), r.title)}
	for _, fact := range r.facts {
		index.rows = append(index.rows, []cell{{text: fact[0]}, {text: fact[1]}})
	}
	index.rows = append(index.rows, []cell{{text: r.say("Verdict", "Veredicto")}, {text: r.verdict.headline + ": " + r.verdict.detail, tone: r.verdict.tone}}, []cell{{}, {}})
	first, under, sheets := r.say("Summary", "Resumen"), "", 0
	w.try(w.SetSheetName("Sheet1", first))
	for _, e := range r.elements {
		switch e := e.(type) {
		case *heading:
			under = e.text
		case *paragraph:
			index.rows = append(index.rows, []cell{{text: r.say("Note", "Nota"), tone: faint}, {text: wordsOf(e.runs), tone: faint}})
		case *table:
			sheets++
			name := sheetName(sheets, cmp.Or(e.title, under))
			index.rows = append(index.rows, []cell{{text: name}, {text: strings.TrimSuffix(under+": "+e.title, ": ")}})
			_, err := w.NewSheet(name)
			w.try(err)
			w.sheet(name, w.spread(e))
		}
	}
	w.sheet(first, index)
	w.try(w.SetDocProps(&excelize.DocProperties{Title: figure.Plain(r.title), Creator: "Portico", Language: r.language}))
	if w.err != nil {
		return nil, fmt.Errorf("cannot make the workbook: %w", w.err)
	}
	buffer, err := w.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return inOrder(buffer.Bytes())
}

// inOrder sorts the files of an archive, since excelize writes streamed sheets in the order of a map.
func inOrder(archive []byte) ([]byte, error) {
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, file := range slices.SortedFunc(slices.Values(reader.File), func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) }) {
		err = cmp.Or(err, writer.Copy(file))
	}
	err = cmp.Or(err, writer.Close())
	return out.Bytes(), err
}

// sheetName fits a title to Excel's rules. The number keeps names apart.
func sheetName(number int, title string) string {
	forbidden := func(r rune) bool { return strings.ContainsRune(":\\/?*[]' \n\t", r) }
	name := []rune(strings.Join(strings.FieldsFunc(fmt.Sprint(number, " ", figure.Plain(title)), forbidden), " "))
	for name = name[:min(len(name), excelize.MaxSheetNameLength)]; len(utf16.Encode(name)) > excelize.MaxSheetNameLength; {
		name = name[:len(name)-1]
	}
	return strings.TrimSpace(string(name))
}

// spread gives remarks a column of their own, and so too the units of a column that has several.
func (w *workbook) spread(t *table) *table {
	wide := &table{rows: make([][]cell, len(t.rows))}
	add := func(c column, cellOf func(row []cell) cell) {
		wide.columns = append(wide.columns, c)
		for r, row := range t.rows {
			wide.rows[r] = append(wide.rows[r], cellOf(row))
		}
	}
	for i, c := range t.columns {
		var names []string
		for _, row := range t.rows {
			if n := row[i].number; n != nil && c.unit == nil && !slices.Contains(names, n.Unit.Name) {
				names = append(names, n.Unit.Name)
			}
		}
		if len(names) == 1 && names[0] != "" && c.numeric {
			c.heading, names = c.heading+" ("+readable.Unit(names[0])+")", nil
		}
		add(c, func(row []cell) cell { return row[i] })
		if slices.ContainsFunc(names, func(name string) bool { return name != "" }) {
			add(column{heading: w.say("unit", "unidad")}, func(row []cell) cell {
				if row[i].number == nil {
					return cell{}
				}
				return cell{text: readable.Unit(row[i].number.Unit.Name)}
			})
		}
	}
	for i := range t.columns {
		if slices.ContainsFunc(t.rows, func(row []cell) bool { return row[i].detail != "" }) {
			add(column{heading: w.say("remark", "observación")}, func(row []cell) cell { return cell{text: row[i].detail} })
		}
	}
	return wide
}

func (w *workbook) style(s cellStyle) int {
	if id, ok := w.styles[s]; ok {
		return id
	}
	style := &excelize.Style{Font: &excelize.Font{Bold: s.header || s.tone == failed, Color: s.tone.color().String()}, CustomNumFmt: &s.format}
	if s.header {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{figure.Rule.String()}}
	}
	id, err := w.NewStyle(style)
	w.try(err)
	w.styles[s] = id
	return id
}

func (w *workbook) sheet(name string, t *table) {
	stream, err := w.NewStreamWriter(name)
	if w.try(err); err != nil {
		return
	}
	headings := make([]any, len(t.columns))
	for i, c := range t.columns {
		widest := utf8.RuneCountInString(c.heading)
		for _, row := range t.rows {
			widest = max(widest, utf8.RuneCountInString(row[i].text))
		}
		w.try(stream.SetColWidth(i+1, i+1, float64(min(widest, 90)+3)))
		headings[i] = excelize.Cell{Value: figure.Plain(c.heading), StyleID: w.style(cellStyle{header: true, format: textFormat})}
	}
	w.try(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	w.try(stream.SetRow("A1", headings))
	for r, row := range t.rows {
		values := make([]any, len(row))
		for i, c := range row {
			values[i] = w.cell(c, t.columns[i])
		}
		w.try(stream.SetRow(fmt.Sprint("A", r+2), values))
	}
	w.try(stream.Flush())
}

// cell keeps all the digits of a number, and shows those that the other reports show.
func (w *workbook) cell(c cell, in column) any {
	if c.text == "" || c.text == emptyCell {
		return nil
	} else if c.number == nil {
		return excelize.Cell{Value: figure.Plain(c.text), StyleID: w.style(cellStyle{tone: c.tone, format: textFormat})}
	}
	digits, _, _ := strings.Cut(c.text, " ")
	_, decimals, _ := strings.Cut(digits, ".")
	format := strings.TrimSuffix("0."+strings.Repeat("0", len(decimals)), ".")
	if strings.Contains(digits, "e") {
		format = "0.000E+00"
	}
	// Twelve figures drop the round-off that would show 2.8 as 2.79999999999999.
	value, _ := strconv.ParseFloat(strconv.FormatFloat(c.number.SI/cmp.Or(in.unit, c.number.Unit).Size, 'g', 12, 64), 64)
	return excelize.Cell{Value: value, StyleID: w.style(cellStyle{format: format})}
}
