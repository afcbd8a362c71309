package datafile

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// workbook has a spectrum that starts at B3, under a title, and whatever change makes of it.
func workbook(t testing.TB, change func(*excelize.File) error) []byte {
	book := excelize.NewFile()
	for cell, cells := range map[string][]any{"B1": {"Spectrum"}, "B3": {"T [s]", "Sa (g)"}, "B4": {0.5, 1}, "B5": {1, 0.5}, "B7": {2, -0.25}} {
		must(t, book.SetSheetRow("Sheet1", cell, &cells))
	}
	if change != nil {
		must(t, change(book))
	}
	buffer, err := book.WriteToBuffer()
	must(t, err)
	return buffer.Bytes()
}

func TestWorkbooks(t *testing.T) {
	format := func(id int, heading string) func(*excelize.File) error {
		return func(book *excelize.File) error {
			style, err := book.NewStyle(&excelize.Style{NumFmt: id})
			must(t, err)
			must(t, book.SetCellStr("Sheet1", "C3", heading))
			return book.SetCellStyle("Sheet1", "C4", "C7", style)
		}
	}
	set := func(sheet, cell string, v any) func(*excelize.File) error {
		return func(book *excelize.File) error {
			_, err := book.NewSheet(sheet)
			must(t, err)
			return book.SetCellValue(sheet, cell, v)
		}
	}
	for _, c := range []struct {
		name, sheet string
		change      func(*excelize.File) error
		want        string
	}{
		{"plain", "", nil, spectrum},
		{"rounded for show", "", format(1, "Sa (g)"), spectrum},
		{"percent", "", format(9, "r [%]"), "T[0.5 1 2]s r[1 0.5 -0.25]"},
		{"date", "", format(14, "Sa (g)"), "error: line 4: "},
		{"truth value", "", set("Sheet1", "C5", true), `error: line 5: "TRUE"`},
		{"number as text", "", set("Sheet1", "C7", " −0.25"), spectrum},
		{"empty sheet", "", set("Other", "A1", ""), spectrum},
		{"two sheets", "", set("Other", "A1", "x"), `error: it has several sheets: "Sheet1", "Other"`},
		{"chosen sheet", "sheet1", set("Other", "A1", "x"), spectrum},
		{"unknown sheet", "Data", nil, `error: it has no sheet "Data"; its sheets are "Sheet1"`},
		{"far cell", "", set("Sheet1", "XFD9", 1), "error: it has more than"},
	} {
		if got := describe(ReadWorkbook(workbook(t, c.change), c.sheet, Options{})); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

const sheetPath = "xl/worksheets/sheet1.xml"

// withSheet replaces the XML of a workbook's first sheet.
func withSheet(t testing.TB, data []byte, sheet string) []byte {
	from, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	var buffer bytes.Buffer
	to := zip.NewWriter(&buffer)
	for _, file := range from.File {
		if file.Name != sheetPath {
			must(t, to.Copy(file))
		}
	}
	writer, err := to.Create(sheetPath)
	must(t, err)
	_, err = io.WriteString(writer, sheet)
	must(t, err)
	must(t, to.Close())
	return buffer.Bytes()
}

const smallSheet = `<worksheet><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="2"><c r="A2"><v>1.5</v></c></row><row r="3"><c r="A3"><v>2</v></c></row></sheetData></worksheet>`

func TestBadWorkbooks(t *testing.T) {
	good := workbook(t, nil)
	for name, c := range map[string]struct {
		data []byte
		want string
	}{
		"cut short":       {good[:len(good)/2], "damaged"},
		"sheet cut short": {withSheet(t, good, strings.Split(smallSheet, `<row r="3"`)[0]), "damaged"},
		"too large":       {withSheet(t, good, smallSheet+strings.Repeat(" ", maxUnzippedBytes)), "more than 32 MB"},
		"old":             {[]byte(oldWorkbookStart + "rest"), "old .xls"},
	} {
		if got := describe(ReadWorkbook(c.data, "", Options{})); !IsWorkbook(c.data) || !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

// Changed bytes of the archive would only fail its checksums, so the sheet inside is what varies.
func FuzzReadWorkbook(f *testing.F) {
	good := workbook(f, nil)
	f.Add(smallSheet)
	f.Fuzz(func(t *testing.T, sheet string) {
		table, err := ReadWorkbook(withSheet(t, good, sheet), "", Options{})
		checkOutcome(t, table, err)
	})
}
