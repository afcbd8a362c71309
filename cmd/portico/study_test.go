package main

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// TestParameterStudy runs the command of docs/performance.md on a cantilever, whose deflection is known.
func TestParameterStudy(t *testing.T) {
	t.Parallel()
	parallel, folder := tool(t, "parallel"), t.TempDir()
	if version, _ := exec.CommandContext(t.Context(), parallel, "--version").Output(); !strings.HasPrefix(string(version), "GNU") {
		t.Skip("this parallel is not GNU's")
	}
	save(t, filepath.Join(folder, "post.portico"), `param height = 3 m
param load = 10 kN
frame Post {
  member(general(A: 1 m2, I33: 0.001 m4, I22: 0.001 m4, J: 0.001 m4, material: steel(fy: 250 MPa, fu: 400 MPa)), [0 m, 0 m, 0 m], [0 m, 0 m, height])
  support([0 m, 0 m, 0 m], "fixed")
  joint_load("push", [0 m, 0 m, height], fx: load)
}
export sway = static(Post, {push: 1}).joint([0 m, 0 m, height]).ux
check sway <= 2 mm
`)
	command := exec.CommandContext(t.Context(), parallel, "--keep-order", "--tagstring", "{1};{2}",
		"portico run post.portico --json --set height={1} --set load={2}", ":::", "3 m", "4 m", "0 m", ":::", "10 kN", "30 kN")
	command.Dir, command.Env = folder, append(os.Environ(), "PARALLEL_HOME="+folder)
	printed, err := command.Output()
	if exit := new(exec.ExitError); !errors.As(err, &exit) || exit.ExitCode() != 3 {
		t.Fatalf("one variant should fail its check and two have errors: %v\n%s", err, printed)
	}
	lines := strings.Split(strings.TrimSpace(string(printed)), "\n")
	if len(lines) != 6 {
		t.Fatalf("want a line for each variant:\n%s", printed)
	}
	for _, line := range lines {
		tag, object, _ := strings.Cut(line, "\t")
		words := strings.Fields(strings.Replace(tag, ";", " ", 1))
		height, _ := strconv.ParseFloat(words[0], 64)
		load, _ := strconv.ParseFloat(words[2], 64)
		var got struct {
			OK      bool
			Exports struct{ Sway struct{ Value float64 } }
		}
		want := load * 1e3 * math.Pow(height, 3) / (3 * 200e9 * 0.001)
		if err := json.Unmarshal([]byte(object), &got); err != nil || math.Abs(got.Exports.Sway.Value-want) > 1e-12 || got.OK != (height > 0 && want <= 0.002) {
			t.Errorf("want a sway of %g: %v\n%s", want, err, line)
		}
	}
}
