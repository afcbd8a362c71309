// Package lang turns the text of a Portico script into a syntax tree, and
// describes what is wrong with a script. SPEC.md gives the grammar.
package lang

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// A Source is the text of one file. It never changes.
type Source struct {
	Name string
	Text string

	lineStarts []int
}

// NewSource returns a source with the given name and UTF-8 text.
func NewSource(name, text string) *Source {
	starts := []int{0}
	for i := range len(text) {
		if text[i] == '\n' {
			starts = append(starts, i+1)
		}
	}
	return &Source{Name: name, Text: text, lineStarts: starts}
}

// Position returns the line and column of a byte offset. Both count from 1,
// and columns count characters.
func (s *Source) Position(offset int) (line, column int) {
	line = sort.SearchInts(s.lineStarts, offset+1)
	return line, utf8.RuneCountInString(s.Text[s.lineStarts[line-1]:offset]) + 1
}

// Line returns the text of a line, without its ending.
func (s *Source) Line(line int) string {
	text, _, _ := strings.Cut(s.Text[s.lineStarts[line-1]:], "\n")
	return strings.TrimSuffix(text, "\r")
}

// A Span is a stretch of a source, in bytes. The zero Span is nowhere.
type Span struct {
	Source     *Source
	Start, End int
}

// Place returns the span itself, so that whatever embeds a Span is a Node.
func (s Span) Place() Span { return s }

// Excerpt returns the text that the span covers.
func (s Span) Excerpt() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.Text[s.Start:s.End]
}

func (s Span) through(last Span) Span { return Span{s.Source, s.Start, last.End} }
