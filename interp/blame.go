package interp

import (
	"context"
	"errors"
	"slices"

	"github.com/portico-lang/portico/lang"
)

// located gives a place to an error that has none.
func located(err error, at lang.Span) error {
	var d *lang.Diagnostic
	if err == nil || errors.As(err, &d) || errors.Is(err, errDependent) || isCancellation(err) {
		return err
	}
	return lang.Errorf(at, "%v", err)
}

func isCancellation(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// diagnosticsOf lists the diagnostics in an error, which may join several.
func diagnosticsOf(err error) []*lang.Diagnostic {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []*lang.Diagnostic
		for _, each := range joined.Unwrap() {
			all = append(all, diagnosticsOf(each)...)
		}
		return all
	}
	var d *lang.Diagnostic
	if errors.As(err, &d) {
		return []*lang.Diagnostic{d}
	}
	return nil
}

const maxCallNotes = 3

// blame relates an error to the user's call that it came through. One inside a
// standard module moves to the call, or to the argument that it is about.
func (t *thread) blame(err error, call lang.Span, arguments []lang.Item) {
	for _, d := range diagnosticsOf(err) {
		switch {
		case t.files.isStandard(d.Span.Source):
			to := call
			for _, argument := range arguments {
				if argument.Name != nil && argument.Name.Text == d.Span.Excerpt() {
					to = argument.Value.Place()
				}
			}
			moveOut(d, to)
		case !within(d.Span, call) && len(d.Notes) < maxCallNotes && !slices.ContainsFunc(d.Notes, func(r lang.Remark) bool { return r.Span == call }):
			d.WithNote(call, "reached through this call")
		}
	}
}

// blameArgument moves an error about a parameter of a standard function to the
// argument given for it, and so, call by call, to what the user wrote.
func (f *function) blameArgument(err error, call *invocation, slots []int) {
	for _, d := range diagnosticsOf(err) {
		if !within(d.Span, f.syntax.Span) {
			continue
		}
		if i := slices.Index(slots, slices.Index(f.signature.Names, d.Span.Excerpt())); i >= 0 {
			moveOut(d, call.written[i].Value.Place())
		}
	}
}

const raisedHere = "raised here, in a standard module"

// moveOut takes an error out of a standard module, and remembers where it first was.
func moveOut(d *lang.Diagnostic, to lang.Span) {
	if len(d.Notes) == 0 || d.Notes[0].Message != raisedHere {
		d.Notes = []lang.Remark{{Message: raisedHere, Span: d.Span}}
	}
	d.Span, d.Fix = to, ""
}

func within(inner, outer lang.Span) bool {
	return inner.Source == outer.Source && inner.Start >= outer.Start && inner.End <= outer.End
}
