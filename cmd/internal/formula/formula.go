// Package formula typesets the steps of a calculation, as MathML, as TeX and as a figure.
package formula

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A Node is a piece of mathematics.
type Node struct {
	kind  kind
	text  string // of a leaf; of a fence, its two signs
	parts []*Node
}

type kind int

const (
	row      kind = iota
	variable      // in italics
	number
	words    // upright
	operator // with room on both sides
	sign     // without
	fraction
	power
	subscript
	root
	fence
)

func leaf(k kind, text string) *Node { return &Node{kind: k, text: text} }

func join(k kind, parts ...*Node) *Node { return &Node{kind: k, parts: parts} }

func fenced(signs string, parts ...*Node) *Node {
	return &Node{kind: fence, text: signs, parts: []*Node{join(row, parts...)}}
}

func separated(items []*Node) *Node {
	list := join(row)
	for i, item := range items {
		if i > 0 {
			list.parts = append(list.parts, leaf(sign, ","), leaf(words, " "))
		}
		list.parts = append(list.parts, item)
	}
	return list
}

const maxListItems = 12

// Value returns a datum as mathematics. A list in one unit names it once.
func Value(d document.Datum, language string) *Node {
	switch d := d.(type) {
	case document.Number:
		return withUnit(digitsOf(d.Digits()), d.Unit.Name)
	case document.List:
		first, oneUnit := document.Number{}, len(d) > 0
		if oneUnit {
			first, oneUnit = d[0].(document.Number)
		}
		shown := d[:min(len(d), maxListItems)]
		oneUnit = oneUnit && !slices.ContainsFunc(shown, func(item document.Datum) bool {
			n, ok := item.(document.Number)
			return !ok || n.Unit.Name != first.Unit.Name
		})
		var items []*Node
		for _, item := range shown {
			if oneUnit {
				items = append(items, digitsOf(item.(document.Number).Digits()))
			} else {
				items = append(items, Value(item, language))
			}
		}
		if len(shown) < len(d) {
			items = append(items, leaf(words, "…"))
		}
		if oneUnit {
			return withUnit(fenced("[]", separated(items)), first.Unit.Name)
		}
		return fenced("[]", separated(items))
	case document.Label:
		if d.English != "true" && d.English != "false" {
			return leaf(words, "“"+d.In(language)+"”")
		}
	}
	return leaf(words, document.Text(d, language))
}

func digitsOf(text string) *Node {
	mantissa, exponent, scientific := strings.Cut(strings.ReplaceAll(text, "-", "−"), "e")
	if !scientific {
		return leaf(number, mantissa)
	}
	exponent = strings.NewReplacer("+0", "", "+", "", "−0", "−").Replace(exponent)
	return join(row, leaf(number, mantissa), leaf(sign, "×"), join(power, leaf(number, "10"), leaf(number, exponent)))
}

func withUnit(n *Node, unit string) *Node {
	if unit == "" {
		return n
	} else if unit == "deg" {
		return join(row, n, leaf(words, "°"))
	}
	return join(row, n, leaf(words, " "+readable.Unit(unit)))
}

// A translator turns an expression into mathematics, with values in place of names if it has them.
type translator struct {
	values   map[lang.Span]document.Datum
	names    map[lang.Span]string // that stand for longer expressions
	choices  []document.Condition
	language string
	standard bool            // the expression is from a standard module
	crowded  map[string]bool // names whose symbols would be the same
}

func substituting(step *document.Step, language string) translator {
	t := translator{values: map[lang.Span]document.Datum{}, choices: step.Choices, language: language}
	for _, input := range step.Inputs {
		if !input.Varies {
			t.values[input.Span] = input.Value
		}
	}
	return t
}

func (t translator) say(english, spanish string) *Node {
	return leaf(words, document.Label{English: english, Spanish: spanish}.In(t.language))
}

// chosen returns the branch that an `if` took, if it always took the same, and the value of a block.
func (t translator) chosen(e lang.Expr) lang.Expr {
	switch e := e.(type) {
	case *lang.If:
		held := slices.Contains(t.choices, document.Condition{Test: e.Condition, Held: true})
		if failed := slices.Contains(t.choices, document.Condition{Test: e.Condition}); held && !failed {
			return t.chosen(e.Then)
		} else if failed && !held && e.Else != nil {
			return t.chosen(e.Else)
		}
	case *lang.Block:
		if len(e.Statements) > 0 {
			if last, ok := e.Statements[len(e.Statements)-1].(*lang.Bare); ok {
				return t.chosen(last.Value)
			}
		}
	case *lang.Paren:
		return t.chosen(e.Value)
	}
	return e
}

// bare translates an expression without its parentheses, where the layout groups it already.
func (t translator) bare(e lang.Expr) *Node {
	e = t.chosen(e)
	if d, ok := t.values[e.Place()]; ok {
		return Value(d, t.language)
	}
	return t.node(e)
}

func (t translator) node(e lang.Expr) *Node {
	if d, ok := t.values[e.Place()]; ok {
		if n, isNumber := d.(document.Number); isNumber && n.SI < 0 {
			return fenced("()", Value(d, t.language))
		}
		return Value(d, t.language)
	}
	if name, ok := t.names[e.Place()]; ok {
		return t.name(name)
	}
	switch e := e.(type) {
	case *lang.Number:
		written := strings.ReplaceAll(e.Excerpt(), "_", "")
		end := strings.IndexFunc(written, func(r rune) bool { return !strings.ContainsRune("0123456789.eE+-", r) })
		if e.Unit == nil || end < 0 {
			return digitsOf(strings.ToLower(written))
		}
		return withUnit(digitsOf(strings.ToLower(written[:end])), strings.TrimSpace(written[end:]))
	case *lang.Name:
		return t.name(e.Text)
	case *lang.Field:
		if t.standard {
			return t.field(e)
		} else if owner, ok := e.Value.(*lang.Name); ok {
			return join(row, leaf(words, owner.Text+"."), symbol(e.Name.Text))
		}
		return join(row, t.node(e.Value), leaf(words, "."), symbol(e.Name.Text))
	case *lang.Index:
		if list := t.node(e.Value); t.standard && slices.Contains([]kind{variable, words, subscript}, list.kind) {
			if e.Index.Place().Excerpt() == "-1" {
				return lowered(list, t.say("last", "último"))
			}
			return lowered(list, t.bare(e.Index))
		}
		return join(row, t.node(e.Value), fenced("[]", t.bare(e.Index)))
	case *lang.Paren, *lang.Block:
		return t.grouped(e)
	case *lang.As:
		return t.node(e.Value)
	case *lang.Unary:
		if e.Operator == "not" {
			return join(row, t.say("not ", "no "), t.node(e.Value))
		}
		return join(row, leaf(sign, strings.Replace(e.Operator, "-", "−", 1)), t.node(e.Value))
	case *lang.Binary:
		return t.binary(e)
	case *lang.Call:
		return t.call(e)
	case *lang.List:
		return fenced("[]", t.items(e.Items))
	case *lang.Record:
		return fenced("{}", t.items(e.Items))
	case *lang.Comprehension:
		t.choices = nil // the rule says more than the branch that every item happened to take
		parts := []*Node{t.bare(e.Value)}
		for _, clause := range e.Clauses {
			if clause.Name == nil {
				parts = append(parts, t.say(" if ", " si "))
			} else {
				parts = append(parts, t.say(" for ", " para "), t.name(clause.Name.Text), t.say(" in ", " en "))
			}
			parts = append(parts, t.bare(clause.Value))
		}
		return fenced("[]", parts...)
	case *lang.If:
		if t.chosen(e) != lang.Expr(e) {
			return t.grouped(e)
		}
		parts := []*Node{t.bare(e.Then), t.say(" if ", " si "), t.bare(e.Condition)}
		if e.Else != nil {
			parts = append(parts, t.say(", else ", ", si no "), t.bare(e.Else))
		}
		return fenced("()", parts...)
	case *lang.Function:
		var names []*Node
		for _, p := range e.Parameters {
			names = append(names, t.name(p.Name.Text))
		}
		return join(row, fenced("()", separated(names)), leaf(operator, "→"), t.bare(e.Body))
	case *lang.String:
		if len(e.Values) == 0 {
			return leaf(words, "“"+strings.Join(e.Texts, "")+"”")
		}
	}
	written := strings.Join(strings.Fields(e.Place().Excerpt()), " ")
	if t.standard && written == "none" {
		return t.name(written)
	}
	return leaf(words, written)
}

// grouped keeps parentheses only where they still hold something together.
func (t translator) grouped(e lang.Expr) *Node {
	switch inner := t.chosen(e).(type) {
	case *lang.Block:
		return leaf(words, "{…}")
	case *lang.Binary:
		if inner.Operator == "/" {
			return t.node(inner)
		}
	case *lang.Unary, *lang.As, *lang.Function:
	default:
		return t.node(inner)
	}
	return fenced("()", t.bare(e))
}

func (t translator) items(items []lang.Item) *Node {
	if t.standard { // an option such as `outside: "hold"` is no part of the mathematics
		items = slices.DeleteFunc(slices.Clone(items), func(item lang.Item) bool {
			_, isText := item.Value.(*lang.String)
			return isText && item.Name != nil
		})
	}
	nodes := make([]*Node, len(items))
	for i, item := range items {
		if nodes[i] = t.bare(item.Value); item.Name != nil && t.standard {
			nodes[i] = join(row, t.name(item.Name.Text), leaf(words, ": "), nodes[i])
		} else if item.Name != nil {
			nodes[i] = join(row, leaf(words, item.Name.Text+": "), nodes[i])
		} else if item.Spread {
			nodes[i] = join(row, leaf(words, "…"), nodes[i])
		}
	}
	return separated(nodes)
}

var signs = map[string]string{"*": "·", "-": "−", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠", "..": "…"}

func (t translator) binary(e *lang.Binary) *Node {
	if size := t.measured(e); size != nil && t.standard {
		return size
	}
	switch e.Operator {
	case "/":
		if over, ok := t.chosen(e.Left).(*lang.Binary); ok && over.Operator == "/" { // one bar is clearer than two
			return join(fraction, t.bare(over.Left), join(row, t.node(over.Right), leaf(operator, "·"), t.node(e.Right)))
		}
		return join(fraction, t.bare(e.Left), t.bare(e.Right))
	case "^":
		return raised(t.bare(e.Left), t.bare(e.Right))
	case "and":
		return join(row, t.node(e.Left), t.say(" and ", " y "), t.node(e.Right))
	case "or":
		return join(row, t.node(e.Left), t.say(" or ", " o "), t.node(e.Right))
	}
	written := e.Operator
	if printed, ok := signs[written]; ok {
		written = printed
	}
	return join(row, t.node(e.Left), leaf(operator, written), t.node(e.Right))
}

func raised(base, exponent *Node) *Node {
	if single := base.kind == variable || base.kind == subscript || base.kind == fence || base.kind == words ||
		base.kind == number && !strings.HasPrefix(base.text, "−"); !single {
		base = fenced("()", base)
	}
	return join(power, base, exponent)
}

func (t translator) call(e *lang.Call) *Node {
	name, isNamed := e.Function.(*lang.Name)
	if !isNamed {
		return join(row, t.node(e.Function), fenced("()", t.items(e.Arguments)))
	} else if len(e.Arguments) == 1 {
		switch argument := t.items(e.Arguments); name.Text {
		case "sqrt":
			return join(root, argument)
		case "abs":
			return fenced("||", argument)
		case "sum":
			if only := argument.parts[0]; only.kind == fence || only.kind == variable || only.kind == subscript {
				return join(row, leaf(words, "Σ "), only)
			}
			return join(row, leaf(words, "Σ"), fenced("()", argument))
		}
	}
	function := t.name(name.Text)
	if builtin := glossary()[name.Text+"()"]; t.standard && builtin.spanish != "" {
		function = t.say(name.Text, builtin.spanish)
	}
	if slices.Contains([]string{"ln", "min", "max", "sin", "cos", "tan", "exp", "log", "mod"}, name.Text) {
		function = leaf(words, name.Text)
	}
	return join(row, function, fenced("()", t.items(e.Arguments)))
}
