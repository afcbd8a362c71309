package interp

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// A valueType is a compiled annotation.
type valueType struct {
	words string
	// fit returns the value as the type has it: a literal 0 gains its dimension,
	// and a record becomes a code. It returns nil when the value does not fit.
	fit       func(Value) Value
	dimension *units.Dimension
	element   *valueType
	choices   []*valueType
	lists     int // how many levels of lists fit looks into
}

func only[T Value](words string) *valueType {
	return &valueType{words: words, fit: func(v Value) Value {
		if _, ok := v.(T); ok {
			return v
		}
		return nil
	}}
}

func where(words string, test func(Value) bool) *valueType {
	return &valueType{words: words, fit: func(v Value) Value {
		if test(v) {
			return v
		}
		return nil
	}}
}

var namedTypes = func() map[string]*valueType {
	types := map[string]*valueType{
		"Any":      where("any value", func(Value) bool { return true }),
		"Quantity": only[Quantity]("a number or quantity"),
		"Bool":     only[Bool]("true or false"),
		"String":   only[String]("a string"),
		"None":     only[None]("none"),
		"List":     {words: "a list", fit: asList},
		"Record":   only[*Record]("a record"),
		"Check":    only[*Check]("a check"),
		"Table":    only[*Table]("a table"),
		"Plot":     only[*Plot]("a plot"),
		"Drawing":  only[*Drawing]("a drawing"),
		"Function": where("a function", isFunction),
		"Integer":  where("a whole number", func(v Value) bool { _, ok := wholeNumber(v); return ok }),
		"Label":    where("a string or {en: …, es: …}", func(v Value) bool { _, ok := LabelOf(v); return ok }),
		"Code":     {words: "a code", fit: asCode},
	}
	for name, dimension := range units.TypeNames() {
		types[name] = dimensionType(dimension)
	}
	return types
}()

func dimensionType(d units.Dimension) *valueType {
	return &valueType{words: d.String(), dimension: &d, fit: func(v Value) Value {
		switch q, ok := v.(Quantity); {
		case ok && q.fitsAny():
			return Quantity{Dimension: d, marks: &marks{origin: q.origin()}}
		case ok && q.Dimension.Is(d):
			return v
		}
		return nil
	}}
}

// wholeNumber allows for round-off, so that 6 m / 20 cm counts as 30.
func wholeNumber(v Value) (int, bool) {
	q, ok := v.(Quantity)
	whole := math.Round(q.SI)
	return int(whole), ok && q.Fits(units.Number) && Equal(q.SI, whole) && math.Abs(whole) < 1<<53
}

// asList lets a table stand for its rows.
func asList(v Value) Value {
	switch v := v.(type) {
	case *List:
		return v
	case *Table:
		return v.records()
	}
	return nil
}

func asCode(v Value) Value {
	r, ok := v.(*Record)
	if !ok || r.Get("kind") == nil || r.Get("title") == nil {
		return nil
	}
	if r.code {
		return r
	}
	return &Record{keys: r.keys, values: r.values, code: true}
}

// TypeNames lists the names that an annotation can use.
func (l *Library) TypeNames() []string {
	names := slices.Collect(maps.Keys(namedTypes))
	for _, class := range l.Classes {
		names = append(names, class.Name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// isType reports whether text is an annotation whose names are all known.
func (l *Library) isType(text string) bool {
	words := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("[|]? ", c) })
	known := l.TypeNames()
	if slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(known, word) }) {
		return false
	}
	_, faults := lang.ParseExpr(lang.NewSource("", "fn(x: "+text+") = none"))
	return len(faults) == 0
}

// compileType returns nil for no annotation. The resolver has checked the names.
func (l *Library) compileType(t *lang.Type) *valueType {
	switch {
	case t == nil:
		return nil
	case t.Element != nil:
		return listType(l.compileType(t.Element))
	case t.Choices != nil:
		choices := make([]*valueType, len(t.Choices))
		for i, choice := range t.Choices {
			choices[i] = l.compileType(choice)
		}
		return unionType(choices...)
	case namedTypes[t.Name] != nil:
		return namedTypes[t.Name]
	}
	return l.classType(t.Name)
}

func (l *Library) classType(name string) *valueType {
	words := "a " + strings.ToLower(name)
	if i := slices.IndexFunc(l.Classes, func(c *Class) bool { return c.Name == name }); i >= 0 {
		words = l.Classes[i].New(nil).Kind()
	}
	return where(words, func(v Value) bool { o, ok := v.(*Object); return ok && o.Class.Name == name })
}

func listType(element *valueType) *valueType {
	return &valueType{words: "a list, each item " + element.words, element: element, lists: element.lists + 1, fit: func(v Value) Value {
		list, ok := asList(v).(*List)
		if !ok {
			return nil
		}
		fitted := list
		for i, item := range list.Items {
			fit := element.fit(item)
			if fit == nil {
				return nil
			}
			if fit != item && fitted == list {
				fitted = &List{slices.Clone(list.Items), list.origin}
			}
			if fit != item {
				fitted.Items[i] = fit
			}
		}
		return fitted
	}}
}

func unionType(choices ...*valueType) *valueType {
	var words []string
	lists := 0
	for _, choice := range choices {
		lists = max(lists, choice.lists)
		if choice != namedTypes["None"] {
			words = append(words, choice.words)
		}
	}
	return &valueType{words: strings.Join(words, " or "), choices: choices, lists: lists, fit: func(v Value) Value {
		for _, choice := range choices {
			if fit := choice.fit(v); fit != nil {
				return fit
			}
		}
		return nil
	}}
}

// fit holds a value against a type, or against nil for none, at the price of the items that it looks at.
func (t *thread) fit(want *valueType, v Value, subject func() (string, lang.Span)) (Value, error) {
	if want == nil {
		return v, nil
	}
	if err := t.spendOnFit(want, v); err != nil {
		return nil, err
	}
	if fit := want.fit(v); fit != nil {
		return fit, nil
	}
	name, at := subject()
	return nil, t.mismatch(at, name, want, v)
}

func (t *thread) spendOnFit(want *valueType, v Value) error {
	if _, simple := v.(Quantity); simple {
		return nil
	}
	return t.spend(itemsWithin(v, want.lists, (maxSteps+stepsBetweenPolls)*itemsPerStep)/itemsPerStep, t.site)
}

// Looking at an item costs far less than making one.
const itemsPerStep = 8

// itemsWithin counts the items in some levels of lists, and stops once they are more than most.
func itemsWithin(v Value, levels, most int) (count int) {
	if table, ok := v.(*Table); ok {
		return len(table.Rows) * itemsPerStep // it may be turned into records
	}
	list, ok := v.(*List)
	if !ok || levels == 0 {
		return 0
	}
	count = len(list.Items)
	for i := 0; levels > 1 && i < len(list.Items) && count <= most; i++ {
		count += itemsWithin(list.Items[i], levels-1, most-count)
	}
	return count
}

// closest returns the choice of a union that was most likely meant for v.
func (t *valueType) closest(v Value) *valueType {
	_, isList := v.(*List)
	for _, choice := range t.choices {
		if choice = choice.closest(v); isList && choice.element != nil || !isList && choice.dimension != nil {
			return choice
		}
	}
	return t
}

// mismatch says why v, given for subject, does not fit the type.
func (t *thread) mismatch(at lang.Span, subject string, want *valueType, v Value) *lang.Diagnostic {
	meant := want.closest(v)
	if list, ok := v.(*List); ok && meant.element != nil {
		for i, item := range list.Items {
			if meant.element.fit(item) == nil {
				return t.mismatch(at, fmt.Sprintf("item %d of %s", i+1, subject), meant.element, item)
			}
		}
	}
	d := lang.Errorf(at, "%s must be %s, but this is %s", subject, want.words, t.describe(v))
	if q, ok := v.(Quantity); ok && meant.dimension != nil {
		d.Help, d.Fix = t.dimensionHelp(q, *meant.dimension), forceForMass(at, *meant.dimension)
	}
	if _, ok := v.(*Record); ok && want == namedTypes["Code"] {
		d.Help = "a code is a record with at least `kind` and `title`"
	}
	if f, ok := v.(*closure); ok && !strings.Contains(f.signature.Name, " ") {
		d.Help = fmt.Sprintf("call it: `%s(…)`", f.signature.Name)
	}
	return d
}

// dimensionHelp suggests how q might become of dimension want, where that is simple.
func (t *thread) dimensionHelp(q Quantity, want units.Dimension) string {
	unit := t.system.Unit(want, 0, nil).Name
	switch {
	case q.Dimension.Is(units.Number):
		return fmt.Sprintf("a number needs its unit, such as %s", unit)
	case q.Dimension.Times(units.Acceleration).Is(want):
		return "`kg` and `t` are masses: for forces write `kgf` and `tf`, as in kgf/cm2, kgf/m2 or tf*m"
	case want.Is(units.Number):
		return "divide by a unit to get a pure number, as in `H / 1 m`"
	}
	return ""
}

// forceForMass mends a literal such as `500 kg/m2`, where that gives the wanted dimension; or returns "".
func forceForMass(at lang.Span, want units.Dimension) string {
	digits, unit, _ := strings.Cut(at.Excerpt(), " ")
	if strings.Trim(digits, "0123456789.") != "" {
		return ""
	}
	for _, mass := range []string{"kg", "t"} {
		if rest, ok := strings.CutPrefix(unit, mass); ok {
			if mended, err := units.Parse(mass + "f" + rest); err == nil && mended.Dimension.Is(want) {
				return digits + " " + mass + "f" + rest
			}
		}
	}
	return ""
}

// describe names a value's kind, and gives the value too when it is short.
func (t *thread) describe(v Value) string {
	switch v := v.(type) {
	case Quantity:
		return fmt.Sprintf("%s (%s)", v.Kind(), t.number(v))
	case String:
		if len(v) <= 40 {
			return fmt.Sprintf("a string (%q)", string(v))
		}
	}
	return v.Kind()
}
