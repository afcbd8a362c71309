package main

import (
	"bytes"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var comparison = regexp.MustCompile(`(?m)^.* (\S+) %$`)

// Without OpenSees on the PATH, this only writes the scripts.
func TestExportsAgreeWithOpenSees(t *testing.T) {
	for _, c := range []struct {
		expression string
		percent    float64
	}{
		{"Plain", 0.01}, {"modal(Detailed, {dead: 1, live: 0.25}, cracked: {beams: 0.5})", 0.01}, {"Truss", 0.01}, {"Walled", 3},
		{`push(Plain, "x")`, 1}, {`push(Detailed, "-y")`, 2},
	} {
		t.Run(c.expression, func(t *testing.T) {
			var output bytes.Buffer
			script := filepath.Join(t.TempDir(), "model.tcl")
			args := []string{"export", "testdata/opensees.portico", c.expression, "-o", script}
			if execute(t.Context(), args, streams{&output, &output}) != exitOK {
				t.Fatal(output.String())
			}
			if _, err := exec.LookPath("OpenSees"); err != nil {
				t.Skip("OpenSees is not installed")
			}
			printed, err := exec.CommandContext(t.Context(), "OpenSees", script).CombinedOutput()
			rows := comparison.FindAllSubmatch(printed, -1)
			if err != nil || len(rows) < 5 || bytes.Contains(printed, []byte("while executing")) {
				t.Fatalf("%v\n%s", err, printed)
			}
			for _, row := range rows {
				if strings.HasPrefix(c.expression, "push") && bytes.HasPrefix(row[0], []byte("period")) {
					continue // those of fibers, beside elastic ones
				}
				if difference, err := strconv.ParseFloat(string(row[1]), 64); err != nil || !(math.Abs(difference) <= c.percent) {
					t.Errorf("%s", row[0])
				}
			}
		})
	}
}
