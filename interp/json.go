package interp

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// jsonFormat changes only if a reader of the previous format would misread the new one.
const jsonFormat = 1

// An Export is a value that the script lists by name.
type Export struct {
	Name  string
	Value Value
	Datum document.Datum

	data any // what the JSON holds
}

// members is a JSON object that keeps its order.
type members []member

type member struct {
	key   string
	value any
}

func (m members) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	out.WriteByte('{')
	for i, each := range m {
		if i > 0 {
			out.WriteByte(',')
		}
		if err := encoder.Encode(each.key); err != nil {
			return nil, err
		}
		out.WriteByte(':')
		if err := encoder.Encode(each.value); err != nil {
			return nil, err
		}
	}
	out.WriteByte('}')
	return out.Bytes(), nil
}

type jsonQuantity struct {
	Value float64 `json:"value"`
	Unit  string  `json:"unit"`
}

func quantityData(si float64, d units.Dimension) any {
	if si == 0 {
		si = 0 // never -0
	}
	if d.Is(units.Number) {
		return si
	}
	return jsonQuantity{si, units.Coherent(d).Name}
}

func (t *thread) export(name *lang.Name, v Value) error {
	if slices.ContainsFunc(t.output.exports, func(e Export) bool { return e.Name == name.Text }) {
		return lang.Errorf(name.Span, "`%s` is exported twice", name.Text).WithHelp("export one list instead")
	}
	if isFunction(v) {
		return lang.Errorf(name.Span, "a function cannot be exported").WithHelp("export its result; other files can import any name that does not start with `_`")
	}
	if err := t.measure(v, name.Span); err != nil {
		return err
	}
	data, err := (&Call{thread: t, at: name.Span}).data(v, 0)
	if err != nil {
		return located(err, name.Span)
	}
	t.output.exports = append(t.output.exports, Export{name.Text, v, t.datum(v), data})
	return nil
}

func (c *Call) data(v Value, depth int) (any, error) {
	if depth > 2*maxValueDepth { // the fields of objects may lead on without end
		return nil, tooDeep(c.at)
	}
	switch v := v.(type) {
	case Quantity:
		return quantityData(v.SI, v.Dimension), nil
	case Bool, String:
		return v, nil
	case *List:
		return c.listData(withDimension(v.Items), depth)
	case *Table:
		return c.data(v.records(), depth)
	case *Plot:
		series := &List{}
		for _, s := range v.Series {
			series.Items = append(series.Items, NewRecord([]string{"label", "x", "y"}, String(s.Label.English), NewList(s.X...), NewList(s.Y...)))
		}
		return c.data(NewRecord([]string{"title", "series"}, String(v.Title.English), series), depth)
	case *Drawing:
		return members{{"title", v.Title.English}}.with("caption", v.Caption.English), nil
	case *Check:
		return checkData(c.thread.checksBlock([]*Check{v}, lang.Span{}).List[0]), nil
	case *Object:
		fields, err := v.record(c)
		if err == nil {
			err = c.thread.measure(fields, c.at)
		}
		if err != nil {
			return nil, err
		}
		return c.data(fields, depth)
	case *Record:
		values, err := c.listData(v.values, depth)
		object := members{}
		for i, value := range values {
			if !isFunction(v.values[i]) {
				object = append(object, member{v.keys[i], value})
			}
		}
		return object, err
	}
	return nil, nil
}

// withDimension gives each literal 0 the dimension that the other items share, so that a reader finds one shape.
func withDimension(items []Value) []Value {
	if i := slices.IndexFunc(items, func(item Value) bool { q, ok := item.(Quantity); return ok && !q.fitsAny() }); i >= 0 {
		if fit, ok := listType(dimensionType(items[i].(Quantity).Dimension)).fit(NewList(items...)).(*List); ok {
			return fit.Items
		}
	}
	return items
}

func (c *Call) listData(items []Value, depth int) ([]any, error) {
	list := make([]any, len(items))
	for i, item := range items {
		var err error
		if list[i], err = c.data(item, depth+1); err != nil {
			return nil, err
		}
	}
	return list, nil
}

func checkData(c *document.Check) members {
	m := members{{"label", c.Label.English}, {"ok", c.Status == document.Passed}, {"status", c.Status.String()}}
	if c.Operator != "" {
		m = append(m, member{"left", quantityData(c.Left.SI, c.Left.Unit.Dimension)}, member{"operator", c.Operator},
			member{"right", quantityData(c.Right.SI, c.Right.Unit.Dimension)})
	}
	if c.Ratio != nil {
		m = append(m, member{"ratio", *c.Ratio})
	}
	m = m.with("member", c.Member).with("clause", c.Clause).with("advice", c.Advice.English)
	if c.Span.Source != nil {
		m = append(m, placeData(c.Span, "")...)
	}
	return m
}

func (m members) with(key, text string) members {
	if text == "" {
		return m
	}
	return append(m, member{key, text})
}

// placeData gives line 0 of the script for what has no place in it.
func placeData(at lang.Span, script string) members {
	line, column := 0, 0
	if at.Source != nil {
		script = at.Source.Name
		line, column = at.Source.Position(at.Start)
	}
	return members{{"file", script}, {"line", line}, {"column", column}}
}

// MarshalJSON returns the object that `portico run --json` prints.
func (r *Result) MarshalJSON() ([]byte, error) {
	exports, checks, diagnostics, overrides := members{}, []members{}, []members{}, []members{}
	for _, e := range r.Exports {
		exports = append(exports, member{e.Name, e.data})
	}
	for _, c := range r.Checks {
		checks = append(checks, checkData(c))
	}
	for _, d := range r.Diagnostics {
		m := append(members{{"severity", d.Severity.String()}, {"message", d.Message}}, placeData(d.Span, r.Script)...)
		diagnostics = append(diagnostics, m.with("help", d.Help).with("fix", d.Fix))
	}
	for _, o := range r.Overrides {
		m := members{{"name", o.Name}, {"given", document.Text(o.Given, "en")}, {"default", document.Text(o.Default, "en")}}
		overrides = append(overrides, append(m, placeData(o.Span, r.Script)...))
	}
	return members{
		{"format", jsonFormat}, {"ok", r.OK()}, {"exports", exports}, {"checks", checks},
		{"diagnostics", diagnostics}, {"overrides", overrides},
	}.MarshalJSON()
}
