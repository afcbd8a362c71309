package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// resultClass names the type. Each result has a class of its own under that name, with its fields.
var resultClass = declare(&interp.Class{
	Name: "Result", Doc: "What a method that is written in Portico found. The function that makes it lists its fields.",
	Fields: []interp.Field{
		{Name: "checks", Doc: "Its checks, with those that could not be made."},
		{Name: "ok", Doc: "Whether no check fails. What is not checked neither fails nor passes."},
		{Name: "plots", Doc: "Its plots, by name.", Bulky: true},
	},
})

func init() {
	define(provisionsTopic, &interp.Builtin{
		Name: "_result", Result: "Result", Run: makeResult,
		Doc: "A value with fields, which `show` lays out as the library does its analyses.",
		Parameters: parameters{
			{Name: "title", Type: "Label", Doc: "What heads it in a report."},
			{Name: "fields", Type: "Record", Doc: "Its fields. An object among them is left out of an export."},
			{Name: "shown", Type: "[Table | Plot | Label | None]", Doc: "The tables, plots and notes that `show` prints."},
			{Name: "plots", Type: "Record", Doc: "Every plot. Those that are not in `shown` follow it, in reports alone."},
			{Name: "checks", Type: "List", Doc: "Its checks, in lists at any depth; none is skipped."},
		},
	})
}

func makeResult(c *call) (value, error) {
	found, err := c.Checks(c.Value("checks"), document.Label{})
	if err != nil {
		return nil, err
	}
	shown := slices.DeleteFunc(slices.Clone(c.Items("shown")), func(v value) bool { return v == interp.None{} })
	return newResult(c.Label("title"), c.Value("fields").(*interp.Record), shown, c.Value("plots").(*interp.Record), found), nil
}

// newResult leaves objects, and the fields named as bulky, out of an export.
func newResult(title document.Label, fields *interp.Record, shown []value, plots *interp.Record, found []*interp.Check, bulky ...string) value {
	checks := listOf(found, func(check *interp.Check) value { return check })
	for _, key := range plots.Keys() {
		if plot, ok := plots.Get(key).(*interp.Plot); ok && !slices.Contains(shown, value(plot)) {
			supplement := *plot
			supplement.Supplement = true
			shown = append(shown, &supplement)
		}
	}
	if len(found) > 0 {
		shown = append(shown, checks)
	}
	class := &interp.Class{Name: resultClass.Name, Title: title, Show: func(*call) ([]value, error) { return shown, nil }}
	add := func(name string, v value, large bool) {
		class.Fields = append(class.Fields, interp.Field{Name: name, Bulky: large, Get: func(*call) (value, error) { return v, nil }})
	}
	for _, key := range fields.Keys() {
		_, isObject := fields.Get(key).(*interp.Object)
		add(key, fields.Get(key), isObject || slices.Contains(bulky, key))
	}
	add("checks", checks, false)
	add("ok", interp.Bool(noneFails(checks.Items)), false)
	add("plots", plots, true)
	return class.New(fields)
}
