package main

import (
	"io"
	"testing"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib"
)

// benchmarkScript runs a script from nothing each time. The bytes that it allocates bound its memory.
func benchmarkScript(b *testing.B, script string, settings map[string]string) {
	b.ReportAllocs()
	for b.Loop() {
		result, err := interp.Run(b.Context(), script, interp.Options{Library: stdlib.Library(), Settings: settings})
		if err != nil || result.HasErrors() {
			b.Fatal(err, result.Diagnostics)
		}
	}
}

func BenchmarkOffice(b *testing.B) { benchmarkScript(b, "../../examples/office.portico", nil) }

func BenchmarkTower(b *testing.B) { benchmarkScript(b, "testdata/bench/tower.portico", nil) }

func BenchmarkLargeTower(b *testing.B) {
	benchmarkScript(b, "testdata/bench/tower.portico", map[string]string{"count": "100", "bays": "20"})
}

func BenchmarkCores(b *testing.B) { benchmarkScript(b, "testdata/bench/cores.portico", nil) }

func BenchmarkPushoverOffice(b *testing.B) {
	benchmarkScript(b, "testdata/conformance/pushover_office.portico", nil)
}

// BenchmarkOneLine leaves out the start of the process, which docs/performance.md times.
func BenchmarkOneLine(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if execute(b.Context(), []string{"run", "testdata/bench/one_line.portico"}, streams{io.Discard, io.Discard}) != exitOK {
			b.Fatal("the script failed")
		}
	}
}
