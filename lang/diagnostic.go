package lang

import "fmt"

// Severity tells an error, which leaves a script without a result, from a warning.
type Severity int

// The severities.
const (
	Error Severity = iota
	Warning
)

func (s Severity) String() string {
	if s == Warning {
		return "warning"
	}
	return "error"
}

// A Diagnostic is a message about a place in a script.
type Diagnostic struct {
	Severity Severity
	Message  string
	Spanish  string // the message in Spanish, where it has been translated
	Span     Span
	Help     string // the likely fix, in words
	Fix      string // text that should replace the span, or ""
	Notes    []Remark
}

// A Remark points at another place that explains a diagnostic.
type Remark struct {
	Message string
	Span    Span
}

// Errorf returns an error at a span.
func Errorf(at Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Message: fmt.Sprintf(format, args...), Span: at}
}

// WithHelp sets the likely fix and returns d.
func (d *Diagnostic) WithHelp(format string, args ...any) *Diagnostic {
	d.Help = fmt.Sprintf(format, args...)
	return d
}

// WithFix offers text to replace the span, unless that text is empty, and returns d.
func (d *Diagnostic) WithFix(replacement string) *Diagnostic {
	if replacement != "" {
		d.Fix, d.Help = replacement, fmt.Sprintf("did you mean `%s`?", replacement)
	}
	return d
}

// WithNote adds a remark about another place and returns d.
func (d *Diagnostic) WithNote(at Span, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Remark{fmt.Sprintf(format, args...), at})
	return d
}

// Error returns the diagnostic on one line.
func (d *Diagnostic) Error() string {
	if d.Span.Source == nil {
		return d.Message
	}
	line, column := d.Span.Source.Position(d.Span.Start)
	return fmt.Sprintf("%s:%d:%d: %s", d.Span.Source.Name, line, column, d.Message)
}
