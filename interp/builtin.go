package interp

import (
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/portico-lang/portico/interp/internal/resolve"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
)

// A Library is all that scripts can use without declaring it.
type Library struct {
	Builtins []*Builtin
	Classes  []*Class
	// Modules holds NAME.portico for each `import NAME`. A name that starts with
	// `_` can be imported by standard modules alone.
	Modules fs.FS
	// Frame makes the value of a `frame` from its parts. The call's receiver has the frame's name.
	Frame func(c *Call, parts []*Object) (*Object, error)
}

// A Builtin describes a function or constant once, for argument checking, for the
// reference and for editors. One whose name starts with `_` is for standard modules alone.
type Builtin struct {
	Name       string
	Topic      string // its heading in the reference
	Doc        string
	Parameters []Parameter
	Result     string // a type, as in an annotation
	Run        func(c *Call) (Value, error)
	Constant   Value // set instead of Run
	// Module, set instead of Run, names the standard module that declares a function of this
	// name. It is loaded when a script names the function, and Library.Described reads the rest from it.
	Module string
	// Uses, set beside Run, names a standard module that Run reads with Call.Used. It is loaded when a script names the built-in.
	Uses string

	once      sync.Once
	signature *resolve.Signature
	types     []*valueType
	defaults  []Value
}

// A Parameter describes an argument of a built-in.
type Parameter struct {
	Name    string
	Type    string // as in an annotation: "Length", "[Force]", "String | [String]"
	Default string // a literal, or "none" when it may be left out; "" when it is required
	Doc     string
	Choices []string // the strings that it takes, in any letter case
	Range   *Range   // the bounds of its numbers
	// Suggest, when not nil, lists strings that an editor can offer. Unlike Choices, they bind nothing.
	Suggest func() []string
	// Variadic, on the first parameter, gathers the positional arguments in a list.
	Variadic bool
	// Positional lets an optional parameter go without its name, as the step of `ceil` does.
	Positional bool
	// Comparison keeps both sides of a comparison written here, as a *Check.
	Comparison bool
}

// A Range bounds the numbers of an argument, in coherent SI.
type Range struct {
	Min, Max float64
	AboveMin bool // Min itself is out of range
	Words    string
}

// The usual ranges.
var (
	Positive    = &Range{0, math.Inf(1), true, "more than zero"}
	NonNegative = &Range{0, math.Inf(1), false, "zero or more"}
	Fraction    = &Range{0, 1, false, "from 0 to 1 (100 %)"}
)

// Holds reports whether x is in the range.
func (r *Range) Holds(x float64) bool {
	return (x > r.Min || x == r.Min && !r.AboveMin) && (x <= r.Max || Equal(x, r.Max))
}

// Kind implements Value.
func (*Builtin) Kind() string { return "a function" }

// Signature returns the built-in as a script would declare it.
func (b *Builtin) Signature() string {
	if b.Constant != nil {
		return b.Name + ": " + b.Result
	}
	return b.Name + b.parameterList() + " -> " + b.Result
}

func (b *Builtin) parameterList() string {
	list := make([]string, len(b.Parameters))
	for i, p := range b.Parameters {
		if list[i] = p.Name + ": " + p.Type; p.Default != "" {
			list[i] += " = " + p.Default
		}
	}
	return "(" + strings.Join(list, ", ") + ")"
}

// prepare compiles the description when the built-in is first used, so that a short script starts at once.
func (b *Builtin) prepare(library *Library) *Builtin {
	b.once.Do(func() {
		e, faults := lang.ParseExpr(lang.NewSource(b.Name, "fn"+b.parameterList()+" = none"))
		if len(faults) > 0 {
			panic(fmt.Sprintf("the description of the built-in %v", faults[0]))
		}
		b.signature = &resolve.Signature{Name: b.Name}
		for i, p := range e.(*lang.Function).Parameters {
			b.signature.Names = append(b.signature.Names, p.Name.Text)
			b.signature.Optional = append(b.signature.Optional, p.Default != nil)
			b.signature.NeedsName = append(b.signature.NeedsName, p.Default != nil && !b.Parameters[i].Positional)
			b.signature.Variadic = b.signature.Variadic || b.Parameters[i].Variadic
			b.types = append(b.types, library.parameterType(p))
			var fallback Value
			if p.Default != nil {
				literal, _ := (&compiler{}).expression(p.Default)(&activation{thread: &thread{}})
				fallback = b.types[i].fit(literal)
			}
			b.defaults = append(b.defaults, fallback)
		}
	})
	return b
}

// parameterType lets a parameter whose default is none take none.
func (l *Library) parameterType(p lang.Parameter) *valueType {
	t := l.compileType(p.Type)
	if word, ok := p.Default.(*lang.Constant); ok && word.Word == "none" && t != nil {
		return unionType(t, namedTypes["None"])
	}
	return t
}

// checkArguments fills in the defaults and holds the arguments against their descriptions.
func (c *Call) checkArguments() error {
	for i, v := range c.arguments {
		p := &c.builtin.Parameters[i]
		if v == nil {
			c.arguments[i] = c.builtin.defaults[i]
			continue
		}
		fit, err := c.thread.fit(c.builtin.types[i], v, func() (string, lang.Span) { return "`" + p.Name + "`", c.Place(p.Name) })
		if err == nil && (p.Choices != nil || p.Range != nil) {
			fit, err = c.refine(p, fit, 0)
		}
		if err != nil {
			return err
		}
		c.arguments[i] = fit
	}
	return nil
}

// refine checks ranges, and spells choices as the description does.
func (c *Call) refine(p *Parameter, given Value, depth int) (Value, error) {
	switch v := given.(type) {
	case Quantity:
		if p.Range != nil && !p.Range.Holds(v.SI) {
			return nil, c.Errorf(p.Name, "`%s` must be %s, but this is %s", p.Name, p.Range.Words, c.thread.number(v))
		}
	case String:
		if p.Choices != nil {
			i, err := c.Choose(p.Name, "`"+p.Name+"`", string(v), p.Choices)
			if err != nil {
				return nil, err
			}
			return String(p.Choices[i]), nil
		}
	case *List:
		refined, err := c.thread.eachItem(v, c.at, depth, func(_ int, item Value) (Value, error) { return c.refine(p, item, depth+1) })
		if err != nil {
			return nil, err
		}
		return withOrigin(refined, v.origin), nil
	}
	return given, nil
}

// Choose returns the place of given among the choices, without regard to letter
// case. Otherwise its error, at the parameter, lists them for the subject.
func (c *Call) Choose(parameter, subject, given string, choices []string) (int, error) {
	if i := slices.Index(choices, given); i >= 0 {
		return i, nil
	}
	if i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, given) }); i >= 0 {
		return i, nil
	}
	d := c.Errorf(parameter, "%s cannot be %.60q: the choices are \"%s\"", subject, given, strings.Join(choices, `", "`))
	if near := spell.Nearest(given, choices); near != "" && len(given) > 2 {
		if d.Help = fmt.Sprintf("did you mean %q?", near); d.Span.Excerpt() == `"`+given+`"` {
			d.Fix = `"` + near + `"`
		}
	}
	return 0, d
}
