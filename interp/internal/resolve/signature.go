package resolve

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
)

// A Signature is what matching a call's arguments needs to know of a function.
type Signature struct {
	Name      string
	Names     []string
	Optional  []bool
	Variadic  bool   // the first parameter takes every positional argument
	NeedsName []bool // true of the library's options, so that more can be added later
}

func (r *resolver) signature(name string, f *lang.Function) *Signature {
	s := &Signature{Name: name}
	for _, p := range f.Parameters {
		s.Names, s.Optional = append(s.Names, p.Name.Text), append(s.Optional, p.Default != nil)
		s.NeedsName = append(s.NeedsName, p.Default != nil && r.module.Standard && !strings.HasPrefix(name, "_"))
	}
	return s
}

// Title names the function in a message.
func (s *Signature) Title() string {
	if strings.Contains(s.Name, " ") {
		return s.Name
	}
	return "`" + s.Name + "`"
}

// Position returns the parameter that takes the positional argument i, or -1.
func (s *Signature) Position(i int) int {
	if s.Variadic {
		return 0
	}
	for parameter, needsName := range s.NeedsName {
		if needsName {
			continue
		}
		if i--; i < 0 {
			return parameter
		}
	}
	return -1
}

// Match returns the parameter that takes each argument. None of them is spread.
func (s *Signature) Match(arguments []lang.Item, call lang.Span) ([]int, *lang.Diagnostic) {
	slots := make([]int, len(arguments))
	given := make([]bool, len(s.Names))
	for i, argument := range arguments {
		if argument.Name == nil {
			if slots[i] = s.Position(i); slots[i] < 0 {
				return nil, s.surplus(argument.Value.Place())
			}
		} else if slots[i] = slices.Index(s.Names, argument.Name.Text); slots[i] < 0 {
			return nil, lang.Errorf(argument.Name.Span, "%s has no parameter `%s`", s.Title(), argument.Name.Text).
				WithHelp("%s", s.usage()).WithFix(spell.Nearest(argument.Name.Text, s.Names))
		} else if given[slots[i]] {
			return nil, lang.Errorf(argument.Name.Span, "`%s` is given twice", argument.Name.Text)
		}
		given[slots[i]] = true
	}
	var missing []string
	for i, name := range s.Names {
		if !given[i] && !s.Optional[i] {
			missing = append(missing, "`"+name+"`")
		}
	}
	if missing != nil {
		return nil, lang.Errorf(call, "%s needs %s", s.Title(), strings.Join(missing, " and ")).WithHelp("%s", s.usage())
	}
	return slots, nil
}

func (s *Signature) surplus(at lang.Span) *lang.Diagnostic {
	if slices.Contains(s.NeedsName, true) {
		return lang.Errorf(at, "this argument needs a name: only the required arguments of %s may go without", s.Title()).
			WithHelp("%s", s.usage())
	}
	return lang.Errorf(at, "too many arguments for %s", s.Title()).WithHelp("%s", s.usage())
}

func (s *Signature) usage() string {
	if len(s.Names) == 0 {
		return "it takes no arguments"
	}
	return "it takes " + strings.Join(s.Names, ", ")
}

func (r *resolver) call(e *lang.Call) {
	callee := r.expression(e.Function)
	errors := len(r.diagnostics)
	r.items(e.Arguments)
	named, spread := false, false
	for _, argument := range e.Arguments {
		if named && argument.Name == nil && !argument.Spread {
			r.report(lang.Errorf(argument.Value.Place(), "an argument without a name cannot follow one with a name"))
		}
		named, spread = named || argument.Name != nil, spread || argument.Spread
	}
	if callee == nil || callee.Signature == nil || spread || len(r.diagnostics) > errors {
		return
	}
	if _, d := callee.Signature.Match(e.Arguments, e.Span); d != nil {
		r.report(d)
	}
}
