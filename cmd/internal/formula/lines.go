package formula

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A Line of a worked step. Lines after the first are set in by Indent, in ems, so that equals signs align.
type Line struct {
	*Node
	Indent float64
	Aside  bool // it is a condition, and not the formula
}

// A Style says how steps are set.
type Style struct {
	Language string
	Width    float64 // of a line, in ems
	Small    string  // the unit for lengths under a meter, or ""
}

// Worked returns a step's conditions, and then its name, formula, numbers and result. That of a standard
// module gets the names that a reader knows in place of the module's, and only its conditions on numbers are told.
func (s Style) Worked(step *document.Step, standard bool) (lines []Line) {
	language, width := s.Language, s.Width
	names, numbers := translator{choices: step.Choices, language: language}, substituting(step, language)
	result := step.Result
	if standard {
		names = abbreviating(step, language)
		numbers.standard, numbers.crowded, result = true, names.crowded, handy(result, s.Small)
	}
	for _, input := range step.Inputs {
		if standard {
			input.Value = printed(input)
		}
		if !input.Varies {
			numbers.values[input.Span] = handy(input.Value, s.Small)
		}
	}
	var conditions []document.Condition
	for _, c := range slices.Concat(step.Conditions, step.Choices) {
		switch {
		case slices.Contains(step.Choices, document.Condition{Test: c.Test, Held: !c.Held}):
		case standard:
			conditions = append(conditions, reasons(step, c)...)
		default:
			conditions = append(conditions, c)
		}
	}
	for _, c := range conditions {
		test, parts := c.Test, []*Node{names.say("since ", "como ")}
		if opposite := negated(test); !c.Held && opposite != nil {
			test = opposite
		} else if !c.Held {
			parts = []*Node{names.say("since it is false that ", "como no se cumple que ")}
		}
		plain, filled := names.bare(test), numbers.bare(test)
		if parts = append(parts, plain); plain.TeX() != filled.TeX() && filled.kind == row {
			parts = append(parts, leaf(words, ":  "), filled)
		}
		lines = append(lines, asides(wrap(join(row, parts...), 0, width))...)
	}
	var forms []*Node
	if step.Formula != nil {
		forms = []*Node{names.bare(step.Formula), numbers.bare(step.Formula)}
	}
	forms = append(forms, Value(result, language))
	if step.Name != "" {
		forms = slices.Insert(forms, 0, names.name(step.Name))
	}
	forms = slices.CompactFunc(forms, func(a, b *Node) bool { return a.TeX() == b.TeX() })
	return append(lines, equation(forms, width)...)
}

// negated returns the opposite of a comparison, or nil.
func negated(e lang.Expr) lang.Expr {
	opposites := map[string]string{"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}
	b, ok := e.(*lang.Binary)
	if ok && opposites[b.Operator] != "" {
		return &lang.Binary{Span: b.Span, Operator: opposites[b.Operator], Left: b.Left, Right: b.Right}
	} else if ok && b.Operator == "or" {
		if left, right := negated(b.Left), negated(b.Right); left != nil && right != nil {
			return &lang.Binary{Span: b.Span, Operator: "and", Left: left, Right: right}
		}
	}
	return nil
}

// Comparison returns a check's two sides, as they are already written, about its operator.
func Comparison(left, relation, right string) Line {
	return Line{Node: join(row, leaf(words, left), leaf(operator, relation), leaf(words, right))}
}

// Sourced returns a value that has no formula, with its name and the words that say where it comes from.
func (s Style) Sourced(name string, standard bool, value document.Datum, source string) []Line {
	line := join(row, Value(value, s.Language), leaf(words, ":  "))
	if name != "" {
		line = join(row, translator{language: s.Language, standard: standard}.name(name), leaf(operator, "="), line)
	}
	for word := range strings.FieldsSeq(source) {
		line.parts = append(line.parts, leaf(words, word+" "))
	}
	return asides(wrap(line, 0, s.Width))
}

func asides(lines []Line) []Line {
	for i := range lines {
		lines[i].Aside = true
	}
	return lines
}

// equation sets equal forms on one line if they fit, and otherwise starts a line at an equals sign.
func equation(forms []*Node, width float64) (lines []Line) {
	indent := forms[0].width()
	if indent > width/4 {
		indent = 1
	}
	lines = wrap(forms[0], 0, width)
	for _, form := range forms[1:] {
		next, last := join(row, leaf(operator, "="), form), &lines[len(lines)-1]
		switch {
		case last.Indent+last.width()+next.width() <= width:
			last.Node = join(row, last.Node, next)
		case len(lines) == 1 && last.width() == indent:
			more := wrap(next, indent, width)
			more[0] = Line{Node: join(row, last.Node, more[0].Node)}
			lines = more
		default:
			lines = append(lines, wrap(next, indent, width)...)
		}
	}
	return lines
}

// wrap breaks mathematics into lines, before an operator or after a space.
func wrap(n *Node, indent, width float64) []Line {
	const hanging = 2
	var runs []*Node
	previous := leaf(words, " ")
	for _, piece := range n.pieces(width - indent - 2*hanging) {
		if piece.kind == operator || previous.kind == words && strings.HasSuffix(previous.text, " ") {
			runs = append(runs, join(row))
		}
		runs[len(runs)-1].parts, previous = append(runs[len(runs)-1].parts, piece), piece
	}
	lines, used := []Line{{Node: join(row), Indent: indent}}, indent
	for _, run := range runs {
		if used+run.width() > width && len(lines[len(lines)-1].parts) > 0 {
			lines, used = append(lines, Line{Node: join(row), Indent: indent + hanging}), indent+hanging
		}
		last := lines[len(lines)-1]
		last.parts, used = append(last.parts, run), used+run.width()
	}
	return lines
}

// pieces returns the node as a sequence, with what is wider than a line written out flat.
func (n *Node) pieces(width float64) (pieces []*Node) {
	within := func(open, end string, inner *Node) []*Node {
		return slices.Concat([]*Node{leaf(sign, open)}, inner.pieces(width), []*Node{leaf(sign, end)})
	}
	switch {
	case n.kind == row:
		for _, part := range n.parts {
			pieces = append(pieces, part.pieces(width)...)
		}
		return pieces
	case n.parts == nil || n.width() <= width:
	case n.kind == fence:
		if n.text == "||" {
			return within("abs(", ")", n.parts[0]) // bars on different lines are hard to pair
		}
		return within(n.text[:1], n.text[1:], n.parts[0])
	case n.kind == root:
		return within("√(", ")", n.parts[0])
	case n.kind == fraction:
		return slices.Concat(within("[(", ")", n.parts[0]), []*Node{leaf(operator, "/")}, within("(", ")]", n.parts[1]))
	case n.kind == power:
		return slices.Concat(n.parts[0].pieces(width), within("^(", ")", n.parts[1]))
	}
	return []*Node{n}
}
