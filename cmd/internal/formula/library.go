package formula

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/units"
)

// The steps of a standard module are written for the interpreter. This file sets them for a reader
// who has never seen the module: it changes how things are named and shown, and never a value.

// abbreviating names each input by the step that gave it, if that is shorter, or else by its
// last field, unless two inputs would then share a name. A constant from a table gives its value.
func abbreviating(step *document.Step, language string) translator {
	t := translator{values: map[lang.Span]document.Datum{}, names: map[lang.Span]string{}, choices: step.Choices, language: language, standard: true}
	meanings := map[string]map[string]bool{}
	for _, input := range step.Inputs {
		written, value := input.Span.Excerpt(), document.Text(input.Value, "en")
		name := LastName(written)
		if from := input.Origin; from != nil && from.Name != "" && document.Text(from.Result, "en") == value &&
			!input.Varies && (name == "" || from.Doc.English != "" && len(from.Name) < len(name)) {
			name = from.Name
		}
		if !input.Varies && isConstant(written) {
			t.values[input.Span] = printed(input)
		} else if name != "" {
			if t.names[input.Span] = name; meanings[name] == nil {
				meanings[name] = map[string]bool{}
			}
			meanings[name][written] = true
		}
	}
	maps.DeleteFunc(t.names, func(_ lang.Span, name string) bool { return len(meanings[name]) > 1 || name == step.Name })
	t.crowded = map[string]bool{}
	symbols := map[string]string{symbolFor(step.Name): step.Name}
	for name := range meanings {
		if other, taken := symbols[symbolFor(name)]; taken && other != name {
			t.crowded[name], t.crowded[other] = true, true
		}
		symbols[symbolFor(name)] = name
	}
	return t
}

// isConstant reports whether an input is a number that a code prints in its formula. The design codes keep theirs in a record `k`.
func isConstant(written string) bool {
	return strings.Contains(written, "lookup(") || strings.HasPrefix(written, "k.") || slices.Contains([]string{"mm", "unit"}, LastName(written))
}

// printed returns an input's value. The unit of an empirical formula keeps its own name, as 1 MPa and not 10.20 kgf/cm².
func printed(input document.Input) document.Datum {
	if choice, ok := input.Value.(document.Label); ok && choice.Spanish == "" {
		return document.Label{English: inWords(choice.English, "en"), Spanish: inWords(choice.English, "es")}
	}
	n, ok := input.Value.(document.Number)
	if !ok || !isConstant(input.Span.Excerpt()) {
		return input.Value
	}
	for _, name := range []string{"MPa", "kgf/cm2", "psi", "mm"} {
		if unit, err := units.Parse(name); err == nil && unit.Dimension == n.Unit.Dimension && math.Abs(n.SI/unit.Size-1) < 1e-9 {
			n.Unit = unit
		}
	}
	return n
}

func numbersIn(d document.Datum) (numbers []document.Number) {
	if n, ok := d.(document.Number); ok {
		return []document.Number{n}
	}
	list, _ := d.(document.List)
	for _, item := range list[:min(len(list), maxListItems)] {
		numbers = append(numbers, numbersIn(item)...)
	}
	return numbers
}

// handy shows what is less than a meter in a smaller unit, and round-off as zero.
func handy(d document.Datum, small string) document.Datum {
	const roundOff = 1e-9
	if slices.ContainsFunc(numbersIn(d), func(n document.Number) bool { return math.Abs(n.SI) >= 1 }) {
		small = ""
	}
	switch d := d.(type) {
	case document.List:
		items := make(document.List, len(d))
		for i, item := range d {
			items[i] = handy(item, small)
		}
		return items
	case document.Number:
		if power, inMeters := strings.CutPrefix(d.Unit.Name, "m"); inMeters && small != "" && slices.Contains([]string{"", "2", "3", "4"}, power) {
			if unit, err := units.Parse(small + power); err == nil {
				d.Unit = unit
			}
		}
		if isAction := d.Unit.Dimension == units.Force || d.Unit.Dimension == units.Moment; isAction && math.Abs(d.SI) < roundOff {
			d.SI = 0
		}
		return d
	}
	return d
}

// holders are the records that only carry a module's arguments, and say nothing of what their fields are.
var holders = []string{"section", "bars", "rules", "building", "given", "all", "one"}

// field sets the records on the way to a field under it, as the d of bars.top.d has "top" below.
func (t translator) field(e *lang.Field) *Node {
	var below []*Node
	owner := e.Value
	for owner != nil {
		name := ""
		switch o := owner.(type) {
		case *lang.Name:
			name, owner = o.Text, nil
		case *lang.Field:
			name, owner = o.Name.Text, o.Value
		case *lang.Index:
			below, owner = append(below, t.bare(o.Index)), o.Value
		default:
			return join(row, t.node(e.Value), leaf(words, "."), t.name(e.Name.Text))
		}
		if len(name) > 1 && name[0] != '_' && !slices.Contains(holders, name) {
			below = append(below, leaf(words, inWords(name, t.language)))
		}
	}
	slices.Reverse(below)
	return lowered(t.name(e.Name.Text), below...)
}

func lowered(base *Node, below ...*Node) *Node {
	if len(below) == 0 {
		return base
	} else if base.kind == subscript {
		base, below = base.parts[0], append([]*Node{base.parts[1]}, below...)
	}
	line := join(row, below[0])
	for _, each := range below[1:] {
		line.parts = append(line.parts, leaf(sign, ","), each)
	}
	return join(subscript, base, line)
}

// measured returns 150 mm for the product of 150 and a code's unit of one millimeter, or nil.
func (t translator) measured(e *lang.Binary) *Node {
	one, isNumber := t.values[e.Right.Place()].(document.Number)
	if e.Operator != "*" || !isNumber || one.Unit.Name == "" || math.Abs(one.Shown()-1) > 1e-9 || !isConstant(e.Right.Place().Excerpt()) {
		return nil
	}
	before, count := join(row), t.node(e.Left)
	if product, ok := e.Left.(*lang.Binary); ok && product.Operator == "*" {
		before, count = join(row, t.node(product.Left), leaf(operator, "·")), t.node(product.Right)
	}
	if count.kind != number {
		return nil
	}
	return join(row, before, withUnit(count, one.Unit.Name))
}

// reasons parts a condition into those that it implies, and keeps the ones that compare numbers.
func reasons(step *document.Step, c document.Condition) []document.Condition {
	switch e := c.Test.(type) {
	case *lang.Paren:
		return reasons(step, document.Condition{Test: e.Value, Held: c.Held})
	case *lang.Binary:
		if e.Operator == "and" && c.Held || e.Operator == "or" && !c.Held {
			return append(reasons(step, document.Condition{Test: e.Left, Held: c.Held}), reasons(step, document.Condition{Test: e.Right, Held: c.Held})...)
		} else if e.Right.Place().Excerpt() == "0" { // it guards a division or a root
			return nil
		}
	}
	if !comparesNumbers(step, c.Test.Place()) {
		return nil
	}
	return []document.Condition{c}
}

// comparesNumbers tells a condition of engineering from one of programming.
func comparesNumbers(step *document.Step, test lang.Span) bool {
	return strings.ContainsAny(test.Excerpt(), "<>") && !strings.Contains(test.Excerpt(), "none") && slices.ContainsFunc(step.Inputs, func(input document.Input) bool {
		_, isText := input.Value.(document.Label)
		return !isText && !input.Varies && input.Span.Source == test.Source && input.Span.Start >= test.Start && input.Span.End <= test.End
	})
}
