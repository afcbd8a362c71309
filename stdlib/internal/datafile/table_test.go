package datafile

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/portico-lang/portico/lang/units"
)

// declare reads pairs such as "T=s Sa=g name=".
func declare(pairs string) (columns []Declared) {
	for pair := range strings.FieldsSeq(pairs) {
		key, name, _ := strings.Cut(pair, "=")
		column := Declared{Key: key}
		if name != "" {
			column.Unit, _ = parseUnit(name)
		}
		columns = append(columns, column)
	}
	return columns
}

// describe writes a table in SI, or its error.
func describe(table *Table, err error) string {
	if fault, ok := errors.AsType[*Error](err); ok {
		return "error: " + fault.Error() + "; " + fault.Help
	}
	var parts []string
	for _, c := range table.Columns {
		if c.Unit == nil {
			parts = append(parts, fmt.Sprintf("%s%q", c.Key, c.Texts))
		} else {
			parts = append(parts, fmt.Sprintf("%s%.8g%s", c.Key, c.Numbers, units.Coherent(c.Unit.Dimension).Name))
		}
	}
	for _, w := range table.Warnings {
		parts = append(parts, fmt.Sprintf("skipped %d", w.Line))
	}
	return strings.Join(parts, " ")
}

const spectrum = "T[0.5 1 2]s Sa[9.80665 4.903325 -2.4516625]m/s2"

var savedSpectra = []string{
	"T [s],Sa (g)\n0.5,1\n1,0.5\n2,-0.25\n",
	"\ufeffT [s],Sa (g)\r\n0.5,1\r\n\r\n1,0.5\r\n,\r\n2,−0.25",
	"T [s],Sa (g)\r0.5,1\r1,0.5\r2,–0.25\r\x1a",
	"T\u00a0[S];Sa(G)\n0,5;1\n1;0,5\u00a0\n2;-0,25\n",
	"sep=;\nEspectro, zona 3;\n;\nT [seg];Sa [g]\n0,5;1\n1;5E-1\n2;-,25\n",
	"Project:,North tower\nDamping:,0.05\nT [s],Sa [g]\n0.5, 1\n1, .5\n2, -.25\n",
	"\"T [s]\",\"Sa\n[g]\"\n\"0,5\",1\n1,\"0,5\"\n2,\"-0,25\"\n",
	"T\tSa\ns\tg\n0,5\t1\n1\t0,5\n2\t-0,25\n",
	"Design spectrum of 2020\n  T [s]   Sa (g)\n 0.5  1\n# a remark\n 1.  5.0D-01\n 2  -0.25\n",
	"T(ms) Sa(cm/sec2)\n500 980,665\n1000 490,3325\n2000 -245,16625\n",
	",,\n,T,Sa,\n,[s],[g],\n,0.5,1,\n,1,0.5,\n,2,-0.25,\n",
	"T [s],,Sa [g]\n0.5,,1\n1,,0.5\n2,,-0.25\n",
	"T [s]|Sa [g]\n0.5|1\n1|0.5\n2|-0.25\n",
}

func TestSavedFormsReadAlike(t *testing.T) {
	for _, text := range savedSpectra {
		for _, declared := range []string{"", "T=s"} {
			if strings.Contains(text, "ms") && declared != "" {
				continue
			}
			if got := describe(ReadText(text, Options{Columns: declare(declared)})); got != spectrum {
				t.Errorf("%q gives %s", text, got)
			}
		}
	}
}

func TestTables(t *testing.T) {
	for _, c := range []struct{ text, declared, decimal, want string }{
		{"0.5 1\n1 0.5\n2 -0.25", "T=s Sa=g", "", spectrum},
		{"A title, of three, cells\n0.5,1\n1,0.5\n2,-0.25", "T=s Sa=g", "", spectrum},
		{"Periodo;Aceleración\n0,5;1\n1;0,5\n2;-0,25", "T=s Sa=g", "", spectrum},
		{"SA,t\n1,2", "T=s Sa=m/s2", "", "Sa[1]m/s2 T[2]s"},
		{"1,5\n2,25", "a=m", "", "a[1.5 2.25]m"},
		{"1,5\n2,25", "a=m b=m", "", "a[1 2]m b[5 25]m"},
		{"a,b\n1,5\n2,25", "", "", "a[1 2] b[5 25]"},
		{"Story height [m]\n3,5\n2,75", "", "", "Story_height[3.5 2.75]m"},
		{"Factores\nT [s];1;1,5;2.0\n0,1;2,5;1,77;1,44\n0,2;2,5;1,7;1,4", "", "", "T[0.1 0.2]s 1[2.5 2.5] 1.5[1.77 1.7] 2[1.44 1.4]"},
		{"Spectral factors\nT 1 1.5\n0.1 2.5 1.7\n0.2 2.4 1.6", "T=s", "", "T[0.1 0.2]s 1[2.5 2.4] 1.5[1.7 1.6]"},
		{"Story,W [kN]\nRoof,1\n2,\n1,3\nTotal,4", "", "", `Story["Roof" "2" "1"] W[1000 NaN 3000]N skipped 5`},
		{"Story,W\nRoof,1\n3,2\n2,2\n1,3\nSource: ours", "", "", `Story["Roof" "3" "2" "1"] W[1 2 2 3] skipped 6`},
		{"Bar,size,d [mm]\n#4,1/2\",12.7\n#5,5/8\",15.9", "", "", `Bar["#4" "#5"] size["1/2\"" "5/8\""] d[0.0127 0.0159]m`},
		{"Title\nname,kind\nC1,column\nB1,beam", "", "", `name["C1" "B1"] kind["column" "beam"]`},
		{"id,x\n007,1", "id=", "", `id["007"] x[1]`},
		{"Drift (X),ξ [%],r,Sa(T),M (KN-M),Año\n1,5,5%,1,2,3", "", "", "Drift_X[1] ξ[0.05] r[0.05] Sa_T[1] M[2000]N*m Año[3]"},
		{"fc (kg/cm2)\n1", "fc=Pa", "", "fc[1]Pa"},
		{"a;b\n1.234;1", "", ",", "a[1234] b[1]"},
		{"a;b\n1.234;1", "", ".", "a[1.234] b[1]"},
		{"a;b\n1.234;0.5", "", "", "a[1.234] b[0.5]"},
		{"a;b;c\n1.234;2.345,5;1\u202f000,5", "", "", "a[1234] b[2345.5] c[1000.5]"},
		{"a,b\n1.234,2", "", "", "a[1.234] b[2]"},
		{"O.5,1\n1,0.5\n2,1", "a=1 b=1", "", "a[1 2] b[0.5 1] skipped 1"},

		{"a;b\n1.234;1", "", "", `error: line 2: "1.234" may mean 1.234 or 1234; say which`},
		{"a;b\n1.234;0,5", "", "", `error: line 2: "1.234" may mean`},
		{"a,b\n\"1,234\",1", "", "", `error: line 2: "1,234" may mean`},
		{"a;b\n0.5;1\n0,5;1", "", "", `error: line 3: "0,5" has the decimal mark ",", but line 2`},
		{"a;b\n0.5;1", "", ",", `error: line 2: "0.5" does not have the decimal mark`},
		{"x,fc (KG/CM2)\n1,210", "", "", "error: line 1: in the heading \"fc (KG/CM2)\", `kg` is a mass, not a force: a stress is written kgf/cm2; correct the heading, or give the column's unit in `units`, as in `units: {fc: 1 kgf/cm2}`"},
		{"x,W (ton)\n1,210", "", "", "error: line 1: in the heading \"W (ton)\", `ton` may mean"},
		{"x,P [mN]\n1,2", "", "", "error: line 1: in the heading"},
		{"T [s],Sa [gal]\n1,2.5", "T=s Sa=g", "", `error: line 1: the heading "Sa [gal]" disagrees`},
		{"Sa,period\n1,2.5", "T=s Sa=g", "", "error: line 1: the header has no column `T`"},
		{"T,Sa\n0,1,0,5\n0,2,0,6", "", "", "error: line 2: this row has 4 cells"},
		{"T,Sa\n0.O1,1\n1,2\n2,3", "", "", "error: line 2: \"0.O1\" in column `T`"},
		{"Story,W [tf]\nRoof,pending\nB,2\nA,3", "", "", `error: line 2: "pending"`},
		{"T,Sa [g]\n1,NaN\n2,1", "", "", `error: line 2: "NaN"`},
		{"T,Sa [g]\n1,1e308\n2,1", "", "", `error: line 2: "1e308" is too large`},
		{"a b c\n1 2 3\n4 6\n7 8 9\n1 2 3", "", "", "error: line 3: the other rows have 3 values, but this has 2"},
		{"Period Spectral acceleration\n1 2\n3 4", "", "", "error: line 1: this header has 3 names"},
		{"a,b\n1,\"x\n2,y\n3,z", "", "", "error: line 2: a quote opens"},
		{"a [m],a [s]\n1,2", "", "", `error: line 1: two columns are named "a"`},
		{"0.5 1\n1 2", "", "", "error: line 1: the data start here"},
		{"0.5 1\n1 2", "T=s", "", "error: it has 2 columns and no header, but `units` names 1"},
		{"a,b\n", "", "", "error: it has no rows of data"},
		{"", "", "", "error: it has no rows of data"},
		{"a\x00b", "", "", "error: it is not a text file"},
		{strings.Repeat("1,", maxColumns+1), "", "", "error: it has more than"},
	} {
		got := describe(ReadText(c.text, Options{c.decimal, declare(c.declared)}))
		if got != c.want && (!strings.HasPrefix(c.want, "error") || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%.80q\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

// Whatever the separator and the mark, a number comes back as written or is refused as ambiguous.
func TestNumbersAreNeverMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		form := [][2]string{{",", "."}, {";", "."}, {";", ","}, {"\t", ","}, {"\t", "."}, {"  ", ","}, {" ", "."}}[random.IntN(7)]
		width, rows := 1+random.IntN(4), 1+random.IntN(4)
		text := strings.Join([]string{"a [m]", "b [m]", "c [m]", "d [m]"}[:width], form[0])
		var want []float64
		for range rows {
			cells := make([]string, width)
			for i := range cells {
				written := strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(5)), 'f', random.IntN(5), 64)
				x, _ := strconv.ParseFloat(written, 64)
				want, cells[i] = append(want, x), strings.Replace(written, ".", form[1], 1)
			}
			text += "\n" + strings.Join(cells, form[0])
		}
		table, err := ReadText(text, Options{})
		if err != nil && strings.Contains(err.Error(), "may mean") {
			table, err = ReadText(text, Options{Decimal: form[1]})
		}
		if err != nil || table.Rows != rows || len(table.Columns) != width {
			t.Fatalf("%q gives %s", text, describe(table, err))
		}
		for i, x := range want {
			if table.Columns[i%width].Numbers[i/width] != x {
				t.Fatalf("%q gives %s", text, describe(table, nil))
			}
		}
	}
}

func checkOutcome(t *testing.T, table *Table, err error) {
	t.Helper()
	if err != nil {
		if _, ok := errors.AsType[*Error](err); !ok {
			t.Fatalf("a foreign error: %v", err)
		}
		return
	}
	if table.Rows == 0 || len(table.Columns) == 0 {
		t.Fatal("an empty table")
	}
	for _, c := range table.Columns {
		if len(c.Numbers)+len(c.Texts) != table.Rows || (c.Unit == nil) != (c.Numbers == nil) {
			t.Fatalf("a broken column: %+v", c)
		}
		for _, x := range c.Numbers {
			if math.IsInf(x, 0) {
				t.Fatalf("an infinite value: %+v", c)
			}
		}
	}
}

func FuzzReadText(f *testing.F) {
	for i, text := range savedSpectra {
		f.Add(text, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		table, err := ReadText(text, Options{[]string{"", ".", ","}[choice%3], declare([]string{"", "T=s", "T=s Sa=g", "a= A=1"}[choice%4])})
		checkOutcome(t, table, err)
	})
}
