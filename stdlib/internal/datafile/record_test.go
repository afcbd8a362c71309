package datafile

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/portico-lang/portico/lang/units"
)

const (
	peerTop  = "PEER NGA STRONG MOTION DATABASE RECORD\nSomewhere, 1/2/2000, Station, 90\nACCELERATION TIME SERIES IN UNITS OF G\n"
	peerBody = "  .1000000E+00 -.2000000E+00\n  .5000000E-01\n"
	pulse    = "0.02 [0.1 -0.2 0.05]"
	gravity  = units.Gravity
)

var records = []struct {
	text       string
	step, unit float64
	want       string
}{
	{peerTop + "NPTS=      3, DT=   .0200 SEC,\n" + peerBody, 0, 0, pulse},
	{peerTop + "NPTS=      3, DT=   .0200 SEC,\n" + peerBody, 0.02, gravity, pulse},
	{peerTop + "3    0.0200    NPTS, DT\n" + peerBody, 0, 0, pulse},
	{"PEER\n1940\nACCELERATION TIME HISTORY IN UNITS OF G. FILTER POINTS: HP=0.2 Hz\nNPTS=  3, DT= .02000 SEC\n" + peerBody, 0, 0, pulse},
	{strings.ToLower(peerTop) + "npts=3, dt=2.0e-2 sec\r\n .1E+00-.2E+00 .5E-01\r\n*** End ***\r\n", 0, 0, pulse},
	{"ACCELERATION IN UNITS OF CM/SEC/SEC\nNPTS= 3, DT= 20 msec\n98.0665 −196.133 49.03325", 0, 0, pulse},
	{"0.1\n-0.2\n0.05\n", 0.02, gravity, pulse},
	{"Station, north\n0,1\n-0,2\n0,05\n", 0.02, gravity, pulse},
	{"# dt = 0.02 s\n# units: g\n0.1\n-0.2\n0.05\n", 0, 0, pulse},
	{"0\t0.1\r\n0.02\t-0.2\r\n0.04\t0.05\r\n", 0, gravity, pulse},
	{"t [ms];a [g]\n20;0,1\n40;-0,2\n60;0,05", 0, 0, pulse},
	{"1,0.1\n2,-0.2\n3,0.05", 0.02, gravity, pulse},

	{peerTop + "NPTS= 4, DT= .02 SEC\n" + peerBody, 0, 0, "NPTS = 4, but it has 3 values"},
	{peerTop + "NPTS= 2, DT= .02 SEC\n" + peerBody, 0, 0, "NPTS = 2, but it has 3 values"},
	{peerTop + "NPTS= 3, DT= .02 SEC\n" + peerBody[:len(peerBody)-5], 0, 0, "line 6: the file ends in the middle"},
	{peerTop + "NPTS= 3, DT= .00 SEC\n" + peerBody, 0, 0, "line 4: the time step must be more than zero"},
	{peerTop + "NPTS= 3, DT= .02 SEC\n" + peerBody, 0.01, 0, "its time step is 0.02 s, but `dt` is 0.01 s"},
	{peerTop + "NPTS= 3, DT= .02 SEC\n" + peerBody, 0, 0.01, "its accelerations are in g"},
	{peerTop + "NPTS= 3, DT= .02 SEC\n1 2\nNaN\n", 0, 0, `line 6: "NaN" is not a number`},
	{"PEER\nx\nVELOCITY TIME SERIES IN UNITS OF CM/S\nNPTS= 3, DT= .02 SEC\n" + peerBody, 0, gravity, "line 3: this is a velocity"},
	{"PEER\nx\nDISPLACEMENT TIME HISTORY IN UNITS OF CM\nNPTS= 3, DT= .02 SEC\n" + peerBody, 0, 0, "line 3: this is a displacement"},
	{"time velocity\n0 1\n0.02 2", 0, gravity, "line 1: this is a record of velocity"},
	{"t [s],v [m/s]\n0,1\n0.02,2", 0, gravity, "line 1: this is a velocity"},
	{"0.1\n-0.2\n", 0, 0, "neither its time step nor its unit"},
	{"0.1\n-0.2\n", 0, gravity, "does not state its time step"},
	{"0 0.1\n0.02 -0.2\n", 0, 0, "does not state the unit"},
	{"0 1\n0.02 1\n0.04 1\n0.08 1\n0.1 1", 0, gravity, `line 4: the times must rise in even steps, but "0.08" follows "0.04"`},
	{"0 1\n0 1\n0 1", 0, gravity, "line 2: the times must rise"},
	{"1 0.1\n2 0.2\n3 0.1", 0, gravity, "too much for seconds"},
	{"0,0.1\n0.02,\n0.04,0.1", 0, gravity, "line 2: this row lacks"},
	{"0 1 2\n0.02 1 2", 0, gravity, "it has 3 columns"},
	{"0.1", 0.02, gravity, "at least two"},
}

func TestRecords(t *testing.T) {
	for _, c := range records {
		motion, warnings, err := ReadMotion(c.text, c.step, c.unit)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%g %.9g", motion.Step, motion.Scaled(1/gravity).Accelerations)
		}
		if !strings.Contains(got, c.want) || len(warnings) > 0 {
			t.Errorf("%q\n got %s %v\nwant %s", c.text, got, warnings, c.want)
		}
	}
}

func sample(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("../../../../shared/samples", name))
	if err != nil {
		t.Skip("the sample files are absent")
	}
	return string(data)
}

func TestSampleRecords(t *testing.T) {
	for _, c := range []struct {
		name             string
		count            int
		step, peak, unit float64
	}{
		{"IELC180.AT2", 4000, 0.01, 0.31288, 0}, {"NIS090.AT2", 4096, 0.01, 0.50275, 0},
		{"RSN139_TABAS_DAY-L1.AT2", 1050, 0.02, 0.32389, 0}, {"elcentro-1940-ns.txt", 1559, 0.02, 0.31882, gravity},
	} {
		m, _, err := ReadMotion(sample(t, "records/"+c.name), 0, c.unit)
		must(t, err)
		if len(m.Accelerations) != c.count || m.Step != c.step || math.Abs(m.Peak()/gravity-c.peak) > 1e-5 {
			t.Errorf("%s: %d values at %g s, with a peak of %g g", c.name, len(m.Accelerations), m.Step, m.Peak()/gravity)
		}
	}
}

func TestSampleSpectra(t *testing.T) {
	for name, want := range map[string]string{"target-spectrum.txt": "111 20 0.9707", "horizontal-spectrum.csv": "200 4 0.8156"} {
		table, err := ReadText(sample(t, "spectra/"+name), Options{Columns: declare("T=s Sa=g")})
		must(t, err)
		if got := fmt.Sprintf("%d %g %.4f", table.Rows, table.Columns[0].Numbers[table.Rows-1], slices.Max(table.Columns[1].Numbers)/gravity); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func FuzzReadMotion(f *testing.F) {
	for _, c := range records {
		f.Add(c.text, c.step != 0)
	}
	f.Fuzz(func(t *testing.T, text string, given bool) {
		step, unit := 0.0, 0.0
		if given {
			step, unit = 0.02, gravity
		}
		m, _, err := ReadMotion(text, step, unit)
		if _, isOurs := errors.AsType[*Error](err); err != nil && !isOurs {
			t.Fatalf("a foreign error: %v", err)
		}
		if err == nil && (!(m.Step > 0) || len(m.Accelerations) < 2 || !(m.Peak() <= math.MaxFloat64)) {
			t.Fatalf("a broken motion: %+v", m)
		}
	})
}

func BenchmarkReadMotion(b *testing.B) {
	var text strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&text, "%.3f,%.5f\n", 0.005*float64(i), 0.3*math.Sin(float64(i)))
	}
	for b.Loop() {
		_, _, err := ReadMotion(text.String(), 0, gravity)
		must(b, err)
	}
}
