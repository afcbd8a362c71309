package stdlib

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

const provisionsTopic = "Writing provisions"

func init() {
	message := parameter{Name: "message", Type: "Label", Doc: "What is wrong, and what to do about it."}
	define(provisionsTopic,
		&interp.Builtin{
			Name: "require", Doc: "Stops with an error unless a condition holds. It is for input that makes no sense; `verify` is for a design that may fail.",
			Result: "None", Run: requireCondition,
			Parameters: parameters{{Name: "condition", Type: "Bool | [Bool]", Doc: "What must be true; of a list, every item."}, message},
		},
		&interp.Builtin{
			Name: "error", Doc: "Stops with an error.", Result: "None", Parameters: parameters{message},
			Run: func(c *call) (value, error) { return nil, raisedError(c, "") },
		},
		&interp.Builtin{
			Name: "warn", Doc: "Adds a warning to the output, at the user's call, and goes on.", Result: "None", Parameters: parameters{message},
			Run: func(c *call) (value, error) {
				c.Warn(lang.Span{}, c.Label("message"))
				return interp.None{}, nil
			},
		},
		&interp.Builtin{
			Name: "choice", Result: "String | Quantity", Run: chosenItem,
			Doc: "The one of `choices` that `given` names, spelled as the list has it. Anything else is an error that lists them.",
			Parameters: parameters{
				{Name: "given", Type: "Any", Doc: "A string, in any letter case, or a number."},
				{Name: "choices", Type: "[String | Quantity]", Doc: "What it may be."},
			},
		},
		&interp.Builtin{
			Name: "lookup", Doc: "The value that a record has for a key. A key that it lacks is an error that lists those it has.", Result: "Any", Run: lookUpKey,
			Parameters: parameters{
				{Name: "table", Type: "Record", Doc: "The values, by key."},
				{Name: "key", Type: "Any", Doc: "A string, in any letter case, or a number: 4 finds the key \"4\"."},
			},
		},
		&interp.Builtin{
			Name: "default", Result: "Any", Run: givenOrDefault,
			Doc: "`given`, or `from_table` when that is none. When there are both, the report lists the override, by the text of the first argument.",
			Parameters: parameters{
				{Name: "given", Type: "Any", Doc: "What the user gave, or none."},
				{Name: "from_table", Type: "Any", Doc: "What the code prescribes, or none where it prescribes nothing."},
			},
		},
		&interp.Builtin{
			Name: "has_type", Doc: "Whether a value fits a type.", Result: "Bool",
			Parameters: parameters{
				{Name: "value", Type: "Any", Doc: "Any value."},
				{Name: "type", Type: "String", Doc: "As in an annotation: \"Length\", \"[Force]\", \"String | None\"."},
			},
			Run: func(c *call) (value, error) {
				fits, err := c.HasType(c.Value("value"), "type")
				return interp.Bool(fits), err
			},
		},
	)
}

func raisedError(c *call, parameter string) error {
	message := c.Label("message")
	d := c.Errorf(parameter, "%s", message.English)
	d.Spanish = message.Spanish
	return d
}

func requireCondition(c *call) (value, error) {
	if c.Value("condition") != interp.Bool(true) && slices.Contains(c.Items("condition"), value(interp.Bool(false))) {
		return nil, raisedError(c, "condition")
	}
	return interp.None{}, nil
}

// writtenAs returns an argument as the script has it, on one line.
func writtenAs(c *call, parameter string) string {
	return strings.Join(strings.Fields(c.Place(parameter).Excerpt()), " ")
}

// notAChoice names the argument as the script wrote it, unless that only repeats its value.
func notAChoice(c *call, parameter string, choices []value) error {
	given, subject := c.Value(parameter), "`"+writtenAs(c, parameter)+"`"
	if strings.ContainsAny(subject[1:2], `"0123456789`) || len(subject) > 40 {
		subject = "this"
	}
	var names, listed []string
	for _, choice := range choices[:min(len(choices), 200)] {
		if listed = append(listed, quotedIfText(c, choice)); choice.Kind() == "a string" {
			names = append(names, string(choice.(interp.String)))
		}
	}
	if word, ok := given.(interp.String); ok && len(names) == len(choices) {
		_, err := c.Choose(parameter, subject, string(word), names)
		return err
	}
	return c.Errorf(parameter, "%s cannot be %s: the choices are %s", subject, quotedIfText(c, given), strings.Join(listed, ", "))
}

func quotedIfText(c *call, v value) string {
	switch v := v.(type) {
	case interp.String:
		return strconv.Quote(string(v))
	case interp.Quantity:
		return c.Format(v)
	}
	return v.Kind()
}

// namesChoice lets a number and the string of its digits stand for each other.
func namesChoice(given, choice value) bool {
	word, givenText := given.(interp.String)
	name, choiceText := choice.(interp.String)
	if givenText && choiceText {
		return strings.EqualFold(string(word), string(name))
	}
	a, aIsNumber := numberNamed(given)
	b, bIsNumber := numberNamed(choice)
	return aIsNumber && bIsNumber && interp.Equal(a.SI, b.SI) && (a.Fits(b.Dimension) || b.Fits(a.Dimension))
}

func numberNamed(v value) (interp.Quantity, bool) {
	if digits, ok := v.(interp.String); ok {
		x, err := strconv.ParseFloat(string(digits), 64)
		return interp.Measure(x, units.Number), err == nil && !math.IsInf(x, 0)
	}
	q, ok := v.(interp.Quantity)
	return q, ok
}

func chosenItem(c *call) (value, error) {
	given, choices := c.Value("given"), c.Items("choices")
	i := slices.Index(choices, given)
	if i < 0 {
		i = slices.IndexFunc(choices, func(choice value) bool { return namesChoice(given, choice) })
	}
	if i < 0 {
		return nil, notAChoice(c, "given", choices)
	}
	return choices[i], nil
}

func lookUpKey(c *call) (value, error) {
	table, key := c.Value("table").(*interp.Record), c.Value("key")
	if err := c.Spend(len(table.Keys()) / 8); err != nil {
		return nil, err
	}
	if exact, ok := key.(interp.String); ok {
		if found := table.Get(string(exact)); found != nil {
			return found, nil
		}
	}
	for _, each := range table.Keys() {
		if namesChoice(key, interp.String(each)) {
			return table.Get(each), nil
		}
	}
	return nil, notAChoice(c, "key", listOf(table.Keys(), text).Items)
}

func givenOrDefault(c *call) (value, error) {
	given, usual := c.Value("given"), c.Value("from_table")
	if !c.Has("given") {
		return usual, nil
	} else if !c.Has("from_table") {
		return given, nil
	}
	name := writtenAs(c, "given")
	if model, ok := usual.(interp.Quantity); ok && !isBareZero(model) {
		if q, ok := given.(interp.Quantity); ok && !q.Fits(model.Dimension) {
			return nil, c.Errorf("given", "`%s` must be %s, but this is %s", name, model.Kind(), c.Describe(q))
		} else if ok {
			given = settled(q, model)
		}
	}
	c.Override(name, given, usual)
	return given, nil
}
