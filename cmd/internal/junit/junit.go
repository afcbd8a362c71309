// Package junit writes the checks of a run in the XML that CI services read.
package junit

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

type suite struct {
	Name     string     `xml:"name,attr"`
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Errors   int        `xml:"errors,attr"`
	Skipped  int        `xml:"skipped,attr"`
	Cases    []testCase `xml:"testcase"`
	Warnings string     `xml:"system-err,omitempty"`
}

type testCase struct {
	Name    string   `xml:"name,attr"`
	Class   string   `xml:"classname,attr"`
	File    string   `xml:"file,attr,omitempty"`
	Line    int      `xml:"line,attr,omitempty"`
	Failure *outcome `xml:"failure"`
	Error   *outcome `xml:"error"`
	Skipped *outcome `xml:"skipped"`
	Output  string   `xml:"system-out,omitempty"`
}

type outcome struct {
	Message string `xml:"message,attr"`
}

// Encode gives a test for each check and each error. What is not checked is skipped, never passed.
func Encode(r *interp.Result, language string) ([]byte, error) {
	s, uses := suite{Name: r.Script, Failures: r.Count(document.Failed), Skipped: r.Count(document.Unchecked)}, map[string]int{}
	add := func(name string, at lang.Span) *testCase {
		// CI services merge tests of one name, and a pass could then hide a failure.
		unique := name
		for uses[unique] > 0 {
			uses[name]++
			unique = fmt.Sprintf("%s (%d)", name, uses[name])
		}
		uses[unique]++
		each := testCase{Name: unique, Class: r.Script}
		if at.Source != nil {
			each.File = at.Source.Name
			each.Line, _ = at.Source.Position(at.Start)
		}
		s.Cases = append(s.Cases, each)
		return &s.Cases[len(s.Cases)-1]
	}
	for _, d := range r.Diagnostics {
		if d.Severity == lang.Warning {
			s.Warnings += d.Error() + "\n"
		} else {
			add("error", d.Span).Error = &outcome{d.Error()}
			s.Errors++
		}
	}
	for _, c := range r.Checks {
		switch each, words := add(c.Label.In(language), c.Span), details(c, language); c.Status {
		case document.Failed:
			each.Failure = &outcome{words}
		case document.Unchecked:
			each.Skipped = &outcome{words}
		default:
			each.Output = words
		}
	}
	s.Tests = len(s.Cases)
	data, err := xml.MarshalIndent(struct {
		XMLName xml.Name `xml:"testsuites"`
		Suite   suite    `xml:"testsuite"`
	}{Suite: s}, "", "  ")
	return append(append([]byte(xml.Header), data...), '\n'), err
}

func details(c *document.Check, language string) string {
	parts := []string{document.Text(c.Status, language)}
	if c.Operator != "" {
		left, right := readable.Apart(c.Left, c.Right)
		parts = append(parts, left+" "+readable.Operators.Replace(c.Operator)+" "+right)
	}
	for _, part := range []string{c.Clause, c.Advice.In(language)} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, "; ")
}
