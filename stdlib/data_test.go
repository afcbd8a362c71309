package stdlib

import (
	"io/fs"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// runWithDataFiles returns the messages of a script, and fails the test on any check that does not pass.
func runWithDataFiles(t *testing.T, script string) string {
	t.Helper()
	const spanish = "Año;Período [s]\r\n2020;0,5\r\n"
	windows, _ := charmap.Windows1252.NewEncoder().String(spanish)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(spanish)
	files := map[string]string{
		"main.portico": script,
		"windows.csv":  windows,
		"wide.csv":     wide,
		"site.csv":     "T [s],Sa (g)\n0.1,0.4\n0.5,1\n2,0.25\n",
		"bare.txt":     "0.1 40\n0.5 100\n",
		"factors.csv":  "T [s];1;1,5\n0,1;2,5;1,77\n0,2;2,5;\nTotal;5;\n",
		"unclear.csv":  "a;b\n1.234;2\n",
		"quake.AT2":    "PEER\nSomewhere\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= 3, DT= .02 SEC\n.1 -.2 .05\n",
		"quake.VT2":    "1\n2\n",
		"quake.txt":    "98\n-196\n49\n",
	}
	result, err := interp.Run(t.Context(), "main.portico", interp.Options{Library: Library(), ReadFile: func(path string) ([]byte, error) {
		if content, ok := files[path]; ok {
			return []byte(content), nil
		}
		return nil, fs.ErrNotExist
	}})
	if err != nil {
		t.Fatal(err)
	}
	for _, check := range result.Checks {
		if check.Status != document.Passed {
			t.Errorf("this does not pass: %s", check.Span.Excerpt())
		}
	}
	var messages []string
	for _, d := range result.Diagnostics {
		messages = append(messages, d.Severity.String()+": "+d.Message)
	}
	return strings.Join(messages, "\n")
}

func TestDataFilesInScripts(t *testing.T) {
	messages := runWithDataFiles(t, `
let site = read_table("site.csv")
let Sa = spectrum_table(site.T, site.Sa)
check Sa(0 s) == 0.4 g
check Sa(0.2 s) == 0.55 g
check Sa(0.5 s) == 1 g
check Sa(2 s) == 0.25 g
check spectrum_table(site.T, site.Sa, outside: "hold")(9 s) == 0.25 g
check read_table("bare.txt", units: {T: 1 s, Sa: 1 cm/s2})[2].Sa == 1 m/s2
check read_table("windows.csv")[1].Período == 0.5 s
check read_table("wide.csv")[1].Año == 2020
check read_table("unclear.csv", decimal: ",")[1].a == 1234

let factors = read_table("factors.csv")
check keys(factors[1])[3] == "1.5"
check factors[1]["1.5"] == 1.77
check factors[2]["1.5"] == none

let quake = ground_motion("quake.AT2", scale: 2)
check quake.peak == 0.4 g
check quake.duration == 0.04 s
check (3 * quake / 2).values[2] == -0.6 g
check (-quake).values[1] == -0.2 g
check ground_motion("quake.txt", 0.01 s, unit: 1 gal).peak == 1.96 m/s2
check ground_motion([0, 1 g, 0], 0.01 s).times[3] == 0.02 s
show quake
show site
`)
	if want := `warning: factors.csv, line 4: "Total 5" was not taken as data`; messages != want {
		t.Errorf("got %s\nwant %s", messages, want)
	}
}

func TestDataFileMessages(t *testing.T) {
	for expression, want := range map[string]string{
		`read_table("unclear.csv")`:                          `error: unclear.csv, line 2: "1.234" may mean 1.234 or 1234`,
		`read_table("none.csv")`:                             "there is no such file",
		`read_table("site.csv", sheet: "A")`:                 "site.csv is not a workbook",
		`read_table("site.csv", units: {T: "s"})`:            "the unit of `T` must be a quantity above zero",
		`spectrum_table([1 s, 2 s], [1 g, 1 g])(3 s)`:        "the spectrum's table ends at 2",
		`spectrum_table([1 s, 1 s], [1 g, 1 g])`:             "the periods must increase, but item 2",
		`spectrum_table([1 s, 2 s], [1 g])`:                  "each of the 2 periods needs an acceleration",
		`ground_motion([0, 1 g])`:                            "needs `dt`",
		`ground_motion([1 g], 0.01 s)`:                       "at least two",
		`ground_motion([0, 1 g], 0.01 s, unit: 1 g)`:         "`unit` is for files",
		`ground_motion([0, 1 g], 0.01 s) * 1e308`:            "too large",
		`ground_motion([0, 1 g], 0.01 s) * 2 m`:              "error: ",
		`ground_motion("quake.txt")`:                         "error: quake.txt: it states neither",
		`ground_motion("quake.VT2", 0.01 s, unit: 1 g)`:      "velocity or displacement",
		`ground_motion("quake.txt", 0.01 s, unit: 1 g).peak`: "warning: quake.txt peaks at 196",
	} {
		if got := runWithDataFiles(t, "show "+expression); !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", expression, got, want)
		}
	}
}
