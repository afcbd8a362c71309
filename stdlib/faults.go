package stdlib

import (
	"errors"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

// An origin is where a part was made. The engine carries it along unopened.
type origin struct {
	site      lang.Span
	arguments map[string]lang.Span
}

// originOf notes the call, and the arguments that an error may later be about.
func originOf(c *call, arguments ...string) *origin {
	o := &origin{site: c.Site()}
	for _, name := range arguments {
		if at := c.Place(name); at != c.Place("") && at.Source == o.site.Source {
			if o.arguments == nil {
				o.arguments = map[string]lang.Span{}
			}
			o.arguments[name] = at
		}
	}
	return o
}

// spanOf returns where a part, or one of its arguments, is written; or nowhere.
func spanOf(from any, argument string) lang.Span {
	o, ok := from.(*origin)
	if !ok {
		return lang.Span{}
	}
	if at, ok := o.arguments[argument]; ok {
		return at
	}
	return o.site
}

// explained turns the engine's faults into diagnostics at the parts that caused them.
// Those about no part go to the named parameter of this call.
func explained(c *call, parameter string, err error) error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var each []error
		for _, inner := range joined.Unwrap() {
			each = append(each, explained(c, parameter, inner))
		}
		return errors.Join(each...)
	}
	var fault *model.Fault
	if !errors.As(err, &fault) {
		return err
	}
	d := c.Errorf(parameter, "%s", fault.Message).WithHelp("%s", fault.Help)
	if at := spanOf(fault.Origin, fault.Argument); at.Source != nil {
		if d.Span = at; c.Place("") == c.Site() {
			d.WithNote(c.Site(), "found by this analysis")
		}
	}
	return d
}

func warnOf(c *call, faults ...*model.Fault) {
	for _, f := range faults {
		c.Warn(spanOf(f.Origin, f.Argument), label(f.Message, f.Spanish))
	}
}

// warnf warns at the user's call. Both formats take the same arguments.
func warnf(c *call, english, spanish string, args ...any) {
	warnOf(c, model.Warningf(nil, english, spanish, args...))
}
