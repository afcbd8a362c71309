package interp

import (
	"maps"
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
)

// readSettings parses the values that replace the main file's params.
func (p *program) readSettings(file *lang.File, settings map[string]string) {
	params := map[string]*lang.Declaration{}
	for _, s := range file.Statements {
		if d, ok := s.(*lang.Declaration); ok && d.Keyword == "param" {
			params[d.Name.Text] = d
		}
	}
	for _, typed := range slices.Sorted(maps.Keys(settings)) {
		name := typed
		if e, _ := lang.ParseExpr(lang.NewSource("", typed)); e != nil {
			if normalized, ok := e.(*lang.Name); ok {
				name = normalized.Text
			}
		}
		if params[name] == nil {
			p.report(unknownParam(name, slices.Sorted(maps.Keys(params))))
			continue
		}
		source := lang.NewSource("--set "+name, settings[typed])
		// A shell takes the quotes away, so `--set soil=D` must work.
		if _, isText := params[name].Value.(*lang.String); isText && !strings.HasPrefix(source.Text, `"`) {
			p.settings[params[name]] = &lang.String{Span: lang.Span{Source: source, End: len(source.Text)}, Texts: []string{source.Text}}
			continue
		}
		value, faults := lang.ParseExpr(source)
		p.settings[params[name]] = value
		p.report(faults...)
	}
}

func unknownParam(name string, params []string) *lang.Diagnostic {
	d := lang.Errorf(lang.Span{}, "cannot set `%s`: the script has no such `param`", name)
	if near := spell.Nearest(name, params); near != "" {
		return d.WithHelp("did you mean `%s`?", near)
	} else if len(params) > 0 {
		return d.WithHelp("it has %s", strings.Join(params, ", "))
	}
	return d
}

// setting compiles a param that the command line replaces.
func (c *compiler) setting(s *lang.Declaration, usual code, e lang.Expr) code {
	return both(usual, c.step(s.Name.Text, s.Doc, e), func(a *activation, usual, given Value) (Value, error) {
		want := typeOf(usual, 0)
		if fit := want.fit(given); fit != nil {
			return fit, nil
		}
		return nil, a.mismatch(e.Place(), "`"+s.Name.Text+"`", want, given).WithNote(s.Value.Place(), "its default is %s", a.describe(usual))
	})
}

// typeOf returns the type of the values that may replace v.
func typeOf(v Value, depth int) *valueType {
	switch v := v.(type) {
	case None:
		return namedTypes["Any"]
	case Quantity:
		if v.fitsAny() {
			return namedTypes["Quantity"]
		}
		return dimensionType(v.Dimension)
	case *List:
		items := withDimension(v.Items)
		mixed := slices.ContainsFunc(items, func(item Value) bool { return item.Kind() != items[0].Kind() })
		if len(items) > 0 && !mixed && depth < maxValueDepth {
			return listType(typeOf(items[0], depth+1))
		}
	}
	return where(v.Kind(), func(given Value) bool { return given.Kind() == v.Kind() })
}
