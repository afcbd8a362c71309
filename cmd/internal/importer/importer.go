// Package importer rewrites the models and drawings of other programs as scripts.
// Each reader fills in a building, in SI, and one writer lays that out.
package importer

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/portico-lang/portico/interp"
)

// The limits on a file. docs/limits.md states them.
const (
	MaxBytes    = 64 << 20
	maxRecords  = 1_000_000 // statements, table rows or entities
	maxMembers  = 50_000
	maxWork     = 400_000_000 // pairs of things compared
	maxDistance = 10_000      // m
	maxNotes    = 500
)

// A Result is a script, and what it leaves out or approximates, as listed at its top.
type Result struct {
	Script, Summary string
	Notes           []string
}

// Import reads a file, whose kind its name tells. Unit is a drawing's unit of length, or "" for that of its header.
func Import(name string, data []byte, unit string) (*Result, error) {
	b := &building{file: filepath.Base(name), reach: tolerance, noted: map[string]int{}}
	read := map[string]func(text string){
		".dxf": func(text string) { readDXF(b, text, unit) },
		".e2k": b.readETABS, ".$et": b.readETABS, ".s2k": b.readSAP, ".$2k": b.readSAP,
	}[strings.ToLower(filepath.Ext(name))]
	switch {
	case read == nil:
		return nil, fmt.Errorf("%s: only .dxf, .e2k, .$et, .s2k and .$2k files can be imported; save a .dwg, .edb or .sdb as one of those", name)
	case unit != "" && !strings.EqualFold(filepath.Ext(name), ".dxf"):
		return nil, fmt.Errorf("%s: --units is for drawings, and this file states its own", name)
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("%s: it is larger than %d MB", name, MaxBytes>>20)
	case bytes.HasPrefix(data, []byte("AutoCAD Binary DXF")) || bytes.HasPrefix(data, []byte("AC10")):
		return nil, fmt.Errorf("%s: this drawing is binary; save it as an ASCII DXF", name)
	}
	if read(plainText.Replace(interp.DecodeText(data))); b.fault == nil {
		b.tidy()
	}
	var result *Result
	if b.fault == nil {
		result = b.write()
	}
	if b.fault != nil {
		return nil, fmt.Errorf("%s%w", name, b.fault)
	}
	return result, nil
}

var plainText = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "−", "-", "–", "-", "“", `"`, "”", `"`, "\x1a", "")

// fail keeps the first fault, so that readers need not check every step. Line 0 is the whole file.
func (b *building) fail(line int, format string, args ...any) {
	place := ": "
	if line > 0 {
		place = fmt.Sprintf(":%d: ", line)
	}
	if b.fault == nil {
		b.fault = errors.New(place + fmt.Sprintf(format, args...))
	}
}

// spend reports whether the import may go on.
func (b *building) spend(work int) bool {
	if b.work += work; b.work > maxWork || len(b.members) > maxMembers {
		b.fail(0, "it is too large to import: the limit is %d members, and fewer where they crowd together", maxMembers)
	}
	return b.fault == nil
}

// number reads a decimal comma too, as these programs write under a Spanish locale. They never part thousands.
func (b *building) number(text string, line int) float64 {
	x, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil || !(math.Abs(x) < 1e30) {
		b.fail(line, "%.40q is not a number that a model can hold", text)
		return 0
	}
	return x
}

// The kinds of note.
const (
	dropped      = "Dropped"
	approximated = "Approximated"
	assumed      = "Assumed"
	changed      = "Changed"
)

// note counts things of a kind. A count of zero is no note.
func (b *building) note(kind string, count int, format string, args ...any) {
	text := kind + ": " + oneLine(fmt.Sprintf(format, args...))
	if _, known := b.noted[text]; !known && len(b.noted) >= maxNotes {
		text = dropped + ": other things, too many to list"
	}
	if count > 0 {
		b.noted[text] += count
	}
}

func (b *building) notes() (notes []string) {
	for text, count := range b.noted {
		kind, rest, _ := strings.Cut(text, ": ")
		notes = append(notes, fmt.Sprintf("%s: %s (%d)", kind, rest, count))
	}
	rank := func(note string) int {
		return slices.IndexFunc([]string{dropped, approximated, assumed, changed}, func(kind string) bool { return strings.HasPrefix(note, kind) })
	}
	slices.Sort(notes)
	slices.SortStableFunc(notes, func(x, y string) int { return rank(x) - rank(y) })
	return notes
}

// oneLine keeps a file's text from ending a comment or steering a terminal.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == unicode.ReplacementChar {
			return ' '
		}
		return r
	}, text)
}
