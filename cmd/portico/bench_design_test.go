package main

import (
	"os/exec"
	"testing"
)

// BenchmarkOfficeDesignCold is a whole process, which parses the codes and prints the result.
func BenchmarkOfficeDesignCold(b *testing.B) {
	var user, system float64
	for b.Loop() {
		run := exec.CommandContext(b.Context(), "portico", "run", "testdata/bench/office_design.portico") // TestMain puts it on the path
		if output, _ := run.CombinedOutput(); run.ProcessState == nil || run.ProcessState.ExitCode() > 1 {
			b.Fatalf("%s", output)
		}
		user, system = user+run.ProcessState.UserTime().Seconds(), system+run.ProcessState.SystemTime().Seconds()
	}
	b.ReportMetric(1e3*(user+system)/float64(b.N), "cpu-ms/op")
}

func BenchmarkTowerDesign(b *testing.B) {
	benchmarkScript(b, "testdata/bench/tower_design.portico", nil)
}
