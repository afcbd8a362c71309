// Package document is the output of a run: plain blocks that any renderer can lay out.
package document

import (
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// A Label is text in English and, where it has been translated, in Spanish.
type Label struct{ English, Spanish string }

// In returns the text in a language, "en" or "es". English stands in for a missing translation.
func (l Label) In(language string) string {
	if language == "es" && l.Spanish != "" {
		return l.Spanish
	}
	return l.English
}

// Join returns l, the separator and next, in both languages.
func (l Label) Join(separator string, next Label) Label {
	return Label{l.English + separator + next.English, l.In("es") + separator + next.In("es")}
}

// A Block is one of *Heading, *Value, *Table, *Plot, *Drawing, *Checks, *Note and *Step.
// Later releases may add kinds.
type Block interface{ block() }

// A Datum is nil, a Number, a Label, a Status or a List.
type Datum interface{ datum() }

// A List is several data in one place.
type List []Datum

// A Heading starts the blocks that show one result.
type Heading struct {
	Text   Label
	Kind   Label // of the result, such as "Modal analysis", when Text is only the expression that gave it
	Blocks int   // how many of those that follow belong to it
}

// A Value is one shown value, labeled with the expression that gave it.
type Value struct {
	Label Label
	Datum Datum
}

// A Note is Markdown prose.
type Note struct{ Text Label }

// A Table has a datum for each column in each row.
type Table struct {
	Title   Label
	Columns []Column
	Rows    [][]Datum
}

// A Column of a table has a Unit when all its numbers share one. Otherwise each shows its own.
type Column struct {
	Label Label
	Unit  *units.Unit
}

// A Plot is curves over two axes.
type Plot struct {
	Title  Label
	X, Y   Column
	Series []Series
	// AlongY is set when the curves are functions of Y, as a profile over the height is.
	AlongY bool
	// Supplement marks a plot of what the tables beside it say, which text output leaves out.
	Supplement bool
}

// A Series is one curve, in the units of its plot's axes.
type Series struct {
	Label Label
	X, Y  []float64
	Style Style
}

// Style is how a series is drawn.
type Style int

// The styles.
const (
	Line Style = iota
	Points
	Limit // a bound on the other curves
)

// Status is the outcome of a check.
type Status int

// The statuses. What is Unchecked has neither passed nor failed.
const (
	Unchecked Status = iota
	Passed
	Failed
)

// String returns the word that scripts and JSON use.
func (s Status) String() string { return [...]string{"unchecked", "pass", "fail"}[s] }

// A Check is one requirement and its outcome.
type Check struct {
	Label  Label
	Clause string
	Status Status
	Advice Label // what to do about a failure, or why the check was not made
	Span   lang.Span
	Member string // the name of the member or pier that it is about, or ""

	// Operator is "" unless the check compares two numbers.
	Operator    string
	Left, Right Number
	Ratio       *float64 // demand over capacity, where that has a meaning
}

// Checks are the checks of one statement.
type Checks struct {
	Label Label // of the statement; empty when they are shown
	List  []*Check
	Shown bool // by `show`, so they do not count toward the verdict
}

// An Override is a default of a code that the script replaced.
type Override struct {
	Name           string
	Given, Default Datum
	Span           lang.Span
}

func (*Heading) block() {}
func (*Value) block()   {}
func (*Note) block()    {}
func (*Table) block()   {}
func (*Plot) block()    {}
func (*Drawing) block() {}
func (*Checks) block()  {}
func (*Step) block()    {}

func (Number) datum() {}
func (Label) datum()  {}
func (Status) datum() {}
func (List) datum()   {}
