package document

import (
	"regexp"
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
)

// A Step is how one value came about, in a traced run. The steps of its inputs
// lead on, down to the numbers that the script and the codes state.
type Step struct {
	Name   string
	Doc    Label // empty unless the `let` or `fn` is documented
	Clause string
	// Formula is the expression that gave the result: of an `if`, the branch taken.
	// It is nil when a built-in found the result.
	Formula    lang.Expr
	Conditions []Condition
	Choices    []Condition // of the `if`s inside the formula; a test that went both ways is there twice
	Inputs     []Input
	Result     Datum
}

// A Condition is the test of an `if` on the way to a step's formula.
type Condition struct {
	Test lang.Expr
	Held bool
}

// An Input is a name, field, element or call in a formula or its conditions, with its value.
type Input struct {
	Span   lang.Span
	Value  Datum
	Origin *Step // or nil
	Varies bool  // it took several values, in a comprehension; Value is the first
}

var comment = regexp.MustCompile(`#[^"\n]*\n`)

// Substituted returns the text of the step's formula, or of one of its
// conditions, with the values in place of the names.
func (s *Step) Substituted(e lang.Expr) string {
	whole := e.Place()
	inputs := slices.SortedStableFunc(slices.Values(s.Inputs), func(a, b Input) int { return a.Span.Start - b.Span.Start })
	var text strings.Builder
	at := whole.Start
	for _, input := range inputs {
		if input.Varies || input.Span.Source != whole.Source || input.Span.Start < at || input.Span.End > whole.End {
			continue
		}
		before, value := whole.Source.Text[at:input.Span.Start], Text(input.Value, "en")
		raised := strings.HasPrefix(strings.TrimSpace(whole.Source.Text[input.Span.End:whole.End]), "^")
		switch datum := input.Value.(type) {
		case Number:
			if datum.SI < 0 || raised && datum.Unit.Name != "" {
				value = "(" + value + ")"
			}
		case Label:
			if value != "true" && value != "false" {
				value = `"` + value + `"`
			}
		}
		text.WriteString(comment.ReplaceAllString(before, " ") + value)
		at = input.Span.End
	}
	text.WriteString(comment.ReplaceAllString(whole.Source.Text[at:whole.End], " "))
	return strings.Join(strings.Fields(text.String()), " ")
}
