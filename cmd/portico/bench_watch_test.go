package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// verdicts passes on the last line of each run that watch prints.
type verdicts chan string

func (v verdicts) Write(p []byte) (int, error) {
	for line := range bytes.Lines(p) {
		if bytes.Contains(line, []byte(" passed")) || bytes.HasPrefix(line, []byte("no checks")) || bytes.HasPrefix(line, []byte("error")) {
			v <- string(line)
		}
	}
	return len(p), nil
}

// benchmarkSave times from writing a file to the printed verdict. Each save puts edited, with a new number, in place of old.
func benchmarkSave(b *testing.B, script, old, edited string) {
	text, err := os.ReadFile(script)
	if err != nil || !bytes.Contains(text, []byte(old)) {
		b.Fatalf("%s lacks %q: %v", script, old, err)
	}
	copied, ends, edits := filepath.Join(b.TempDir(), "model.portico"), make(verdicts, 1), 0
	save := func() {
		edits++
		if err := os.WriteFile(copied, bytes.Replace(text, []byte(old), fmt.Appendf(nil, edited, edits), 1), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	await := func() {
		if line := <-ends; strings.HasPrefix(line, "error") {
			b.Fatal(line)
		}
	}
	save()
	ctx, cancel := context.WithCancel(b.Context())
	done := make(chan exitCode)
	go func() { done <- execute(ctx, []string{"watch", copied}, streams{ends, ends}) }()
	await()
	for b.Loop() {
		save()
		await()
	}
	cancel()
	<-done
}

func BenchmarkSaveTowerLoad(b *testing.B) {
	benchmarkSave(b, "testdata/bench/tower.portico", "dead: 9 kPa", "dead: 9.%04d kPa")
}

func BenchmarkSaveOfficeLoad(b *testing.B) {
	benchmarkSave(b, "testdata/bench/office_design.portico", "dead: 500 kgf/m2", "dead: 500.%04d kgf/m2")
}

func BenchmarkSaveOfficeSection(b *testing.B) {
	benchmarkSave(b, "testdata/bench/office_design.portico", "h: 50 cm", "h: 50.%04d cm")
}
