package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// reportOf returns the report of a script, in the format of an extension.
func reportOf(t *testing.T, script, extension string, flags ...string) []byte {
	t.Helper()
	var stderr strings.Builder
	path := filepath.Join(t.TempDir(), "report"+extension)
	if code := execute(t.Context(), append([]string{"report", script, "-o", path}, flags...), streams{io.Discard, &stderr}); code > exitFailedCheck {
		t.Fatal(code, stderr.String())
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func holdsInOrder(t *testing.T, text string, pieces ...string) {
	t.Helper()
	rest := strings.Join(strings.Fields(text), " ")
	for _, piece := range pieces {
		var found bool
		if _, rest, found = strings.Cut(rest, piece); !found {
			t.Fatalf("%q is missing or out of order in\n%.3000s", piece, text)
		}
	}
}

const calculation = `units mks
note {en: "# Base shear", es: "# Cortante en Cañar"}
note "Use 1.2*D+1.6*L and **φ = 0.9**, on page {{nb}}."
## Weight.
## es: Peso sísmico.
param W = 500 tf
## Coefficient. [NEC table 4]
## es: Coeficiente.
let C = 0.9 / 8
## Base shear. [NEC 6.3.2]
## es: Cortante basal.
let V = C * W
show table([{name: "=1+1", force: V, share: 12.3456789 %}], title: "Forces: [all]/*")
check V <= 100 tf, "strong"
check V <= 60 tf, "weak"
check unchecked("torsion", "NEC 5", "no model")
`

func TestReportsAreTheSameBytesAnywhere(t *testing.T) {
	office, err := os.ReadFile("../../examples/office.portico")
	if err != nil {
		t.Fatal(err)
	}
	here, there := save(t, filepath.Join(t.TempDir(), "a.portico"), string(office)), save(t, filepath.Join(t.TempDir(), "a.portico"), string(office))
	for extension := range reportFormats {
		t.Run(extension, func(t *testing.T) {
			t.Parallel()
			if !bytes.Equal(reportOf(t, here, extension), reportOf(t, there, extension)) {
				t.Error("two reports of one script differ")
			}
		})
	}
}

func TestPDFHasItsTextAndPageNumbers(t *testing.T) {
	reader := exec.Command(tool(t, "pdftotext"), "-layout", "-", "-")
	script := save(t, filepath.Join(t.TempDir(), "a.portico"), calculation)
	reader.Stdin = bytes.NewReader(reportOf(t, script, ".pdf", "--lang", "es", "--set", "W=600 tf"))
	output, err := reader.Output()
	if err != nil {
		t.Fatal(err)
	}
	holdsInOrder(t, string(output), "MEMORIA DE CÁLCULO", "Cortante en Cañar", "No cumple", "Contenido",
		"weak 67.5 tf ≤ 60 tf 1.12 NO CUMPLE", "torsion", "strong", "1.2*D+1.6*L and φ = 0.9, on page {nb}.",
		"W 600 tf Peso sísmico. Dado en la línea de comandos, en lugar de 500 tf.", "NEC tabla 4", "Cortante basal. NEC 6.3.2", "= 0.1125 · 600 tf = 67.5 tf",
		"Portico "+version(), fmt.Sprintf("a.portico %x", sha256.Sum256([]byte(calculation))))
	pages := strings.Split(strings.TrimSuffix(string(output), "\f"), "\f")
	entries := regexp.MustCompile(`(?m)^ *(\d) +(\pL[\pL ]+?) {3,}(\d)$`).FindAllStringSubmatch(pages[1], -1)
	if len(entries) < 6 {
		t.Fatalf("the contents are %q", entries)
	}
	for _, entry := range entries {
		page := int(entry[3][0] - '0')
		holdsInOrder(t, pages[page-1], entry[1]+" "+entry[2], fmt.Sprintf("Página %d de %d", page, len(pages)))
	}
}

func TestWorkbookHoldsNumbersAndNoFormula(t *testing.T) {
	book, err := excelize.OpenReader(bytes.NewReader(reportOf(t, save(t, filepath.Join(t.TempDir(), "a.portico"), calculation), ".xlsx")))
	if err != nil {
		t.Fatal(err)
	}
	sheets := book.GetSheetList()
	i := slices.IndexFunc(sheets, func(name string) bool { return strings.HasSuffix(name, " Forces all") })
	if i < 0 || !strings.HasPrefix(sheets[1], "1 Requirements") {
		t.Fatal(sheets)
	}
	rows, _ := book.GetRows(sheets[i], excelize.Options{RawCellValue: true})
	holdsInOrder(t, fmt.Sprint(rows), "[name force (tf) share (%)]", "[=1+1 56.2", "12.345678")
	formula, _ := book.GetCellFormula(sheets[i], "A2")
	text, _ := book.GetCellType(sheets[i], "A2")
	number, _ := book.GetCellType(sheets[i], "B2")
	if formula != "" || text != excelize.CellTypeInlineString || number != excelize.CellTypeUnset {
		t.Errorf("the name has formula %q and type %d, and the force type %d", formula, text, number)
	}
}

func TestOfficeReportWorksItsStepsOnceAndInOrder(t *testing.T) {
	text := string(reportOf(t, "../../examples/office.portico", ".md"))
	holdsInOrder(t, text, "## 1 Verdict", "not checked", "Inputs", "Structural model", "Plan of stories 1–5", "Elevation on lines A, B, C, D", "Results",
		"Calculations, step by step", "**Effective peak acceleration", "**Seismic coefficient.**", `\frac`, "**Base shear.** (CSCR 2010 7.4.3)", "SHA-256")
	if n := strings.Count(text, "**Base shear.**"); n != 1 {
		t.Errorf("the base shear, which is the same both ways, is worked %d times", n)
	}
}

func TestEveryExampleHasAReport(t *testing.T) {
	scripts, _ := filepath.Glob("../../examples/*.portico")
	for _, script := range scripts {
		t.Run(filepath.Base(script), func(t *testing.T) {
			t.Parallel()
			page := string(reportOf(t, script, ".html", "--lang", "es"))
			if found := regexp.MustCompile(`NaN|[+-]Inf|%!|\x{FFFD}`).FindString(page); found != "" {
				t.Errorf("the report has %q", found)
			}
		})
	}
}

func TestWhatIsOnlyCheckedIsStillReported(t *testing.T) {
	script := save(t, filepath.Join(t.TempDir(), "a.portico"), `import nec15
import aci318
let C = concrete(fc: 28 MPa)
frame House {
  grid(x: [5 m], y: [5 m])
  stories([3 m])
  columns(rect(b: 40 cm, h: 40 cm, material: C))
  beams(rect(b: 30 cm, h: 45 cm, material: C))
  floors(dead: 5 kPa, live: 2 kPa)
}
let quake = seismic(House, nec15.seismic(zone: "V", soil: "D", region: "highlands", system: "frame"), method: "static")
let members = design(quake, aci318.design(edition: 2019, rebar: rebar(fy: 420 MPa)))
check [quake, members]
`)
	holdsInOrder(t, string(reportOf(t, script, ".md")), "## 4 Results", "Seismic analysis: quake", "Concrete design: members", "| B1 |", "Drawings: members", "** C1.",
		"Quantities: members", "step by step", "Governing members", " B1 (300×450)", "compatibility")
}

func TestOnlyGoverningMembersAreWorked(t *testing.T) {
	_, text, _ := strings.Cut(string(reportOf(t, save(t, filepath.Join(t.TempDir(), "a.portico"), shed), ".md")), "\n## 7 Governing members")
	holdsInOrder(t, text, "### 7.1 A1-B1/1 (W8x18)", `\frac`, "FAIL**", "(Strong)", "pass**")
	if n := strings.Count(text, " Checks of "); n != 3 {
		t.Errorf("%d of the 8 members are worked, and three statements made them", n)
	}
}

func TestATrussIsDimensionedBetweenItsJoints(t *testing.T) {
	holdsInOrder(t, string(reportOf(t, "../../examples/truss.portico", ".html")), ">15 m<", ">2 m<", "Elevation")
}

func TestASpanishReportNamesTheCodesQuantitiesInSpanish(t *testing.T) {
	_, text, _ := strings.Cut(string(reportOf(t, "../../examples/office.portico", ".md", "--lang", "es")), "| sistema |")
	steps, _, _ := strings.Cut(text, "El script\n\n####")
	holdsInOrder(t, steps, "pórticos", `\text{índice de estabilidad}`)
	if name := regexp.MustCompile(`\\text\{\w+\\_\w+`).FindString(steps); name != "" {
		t.Errorf("a formula has the name %s", name)
	}
}
