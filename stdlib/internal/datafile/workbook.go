package datafile

import (
	"bytes"
	"encoding/xml"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const oldWorkbookStart = "\xD0\xCF\x11\xE0"

// IsWorkbook reports whether data starts as a spreadsheet file does.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte(oldWorkbookStart))
}

// ReadWorkbook reads a table from an .xlsx file. The sheet may be "" when only one visible sheet has content.
func ReadWorkbook(data []byte, sheet string, options Options) (*Table, error) {
	g, err := workbookGrid(data, sheet)
	if err != nil {
		return nil, err
	}
	// Stored numbers have points whatever the sheet shows, so a comma is only ever in text.
	if options.Decimal == "," {
		options.Decimal, g.assumed = "", ".,"
	}
	return g.table(options)
}

func workbookGrid(data []byte, sheet string) (g *grid, err error) {
	if bytes.HasPrefix(data, []byte(oldWorkbookStart)) {
		return nil, errorAt(0, "it is an old .xls workbook, or has a password").withHelp("save it as .xlsx without a password, or as CSV")
	}
	defer func() {
		if recover() != nil { // the library trusts some indexes in the file
			g, err = nil, damagedWorkbook()
		}
	}()
	// With equal limits, nothing is unpacked to temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnzippedBytes, UnzipXMLSizeLimit: maxUnzippedBytes})
	if err != nil {
		return nil, damagedWorkbook()
	}
	defer func() { _ = book.Close() }()
	if !wellFormed(book) {
		return nil, damagedWorkbook()
	}
	if sheet, err = chooseSheet(book, sheet); err != nil {
		return nil, err
	}
	stored, err := sheetGrid(book, sheet, true, maxCells)
	if err != nil {
		return nil, err
	}
	shown, err := sheetGrid(book, sheet, false, maxCells)
	if err != nil {
		return nil, err
	}
	stored.applyFormats(shown)
	return stored, nil
}

// wellFormed is needed because the library takes a fault in a sheet's XML for the end of its rows.
func wellFormed(book *excelize.File) bool {
	ok := true
	book.Pkg.Range(func(name, content any) bool {
		if name := name.(string); strings.Contains(name, "worksheets/") && strings.HasSuffix(name, ".xml") {
			ok = xml.Unmarshal(content.([]byte), new(struct{})) == nil
		}
		return ok
	})
	return ok
}

func damagedWorkbook() *Error {
	return errorAt(0, "it is not an .xlsx workbook, is damaged, or unpacks to more than %d MB", maxUnzippedBytes>>20).
		withHelp("save the sheet alone as .xlsx or as CSV")
}

func chooseSheet(book *excelize.File, wanted string) (string, error) {
	names := book.GetSheetList()
	if len(names) == 0 || len(names) > maxColumns {
		return "", damagedWorkbook()
	}
	if wanted != "" {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(wanted)) }); i >= 0 {
			return names[i], nil
		}
		return "", errorAt(0, "it has no sheet %s", quote(wanted)).withHelp("its sheets are %s", quoteAll(names))
	}
	var filled []string
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); visible {
			if g, err := sheetGrid(book, name, true, 1); err != nil || len(g.rows) > 0 {
				filled = append(filled, name)
			}
		}
	}
	switch len(filled) {
	case 0:
		return "", errorAt(0, "it has no visible sheet with content")
	case 1:
		return filled[0], nil
	}
	return "", errorAt(0, "it has several sheets: %s", quoteAll(filled)).withHelp("choose one, as in `sheet: %s`", quote(filled[0]))
}

func quoteAll(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), 20)] {
		quoted = append(quoted, quote(name))
	}
	return strings.Join(quoted, ", ")
}

// sheetGrid streams a sheet, since loading one whole would fill in all the gaps between far cells.
func sheetGrid(book *excelize.File, sheet string, stored bool, maxRows int) (*grid, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, damagedWorkbook()
	}
	defer func() { _ = rows.Close() }()
	g := &grid{assumed: "."}
	for line := 1; len(g.rows) < maxRows && rows.Next(); line++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: stored})
		if err != nil || line > excelize.TotalRows {
			return nil, damagedWorkbook()
		}
		for i, cell := range cells {
			cells[i] = plainSpaces.Replace(cell)
		}
		if err := g.add(newRow(line, cells)); err != nil {
			return nil, err
		}
	}
	if rows.Error() != nil {
		return nil, damagedWorkbook()
	}
	return g, nil
}

// Dates, times and truth values are stored as numbers, and only their look gives them away.
var notAQuantity = regexp.MustCompile(`(?i)^(true|false)$|\d[-:]\d|\d/\d+/\d|^\d\d/\d\d|\d\.\d+\.\d|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|ene|abr|ago|dic)`)

// applyFormats keeps each number at its full precision, unless its format changes what it means.
func (g *grid) applyFormats(shown *grid) {
	byLine := map[int]row{}
	for _, r := range shown.rows {
		byLine[r.line] = r
	}
	for _, r := range g.rows {
		for i, cell := range r.cells {
			x, err := strconv.ParseFloat(cell, 64)
			switch look := byLine[r.line].cell(i); {
			case err != nil || look == cell:
			case strings.HasSuffix(look, "%"):
				r.cells[i] = strconv.FormatFloat(100*x, 'g', 15, 64) + "%"
			case notAQuantity.MatchString(look):
				r.cells[i] = look
			}
		}
	}
}
