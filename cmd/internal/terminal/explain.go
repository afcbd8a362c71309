package terminal

import (
	"cmp"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// An explanation unfolds each step once, where it is nearest to the root. So a
// limit on the depth hides no step that lies within it.
type explanation struct {
	*Printer
	maxDepth int
	depths   map[*document.Step]int
	unfolded map[*document.Step]bool
	cut      bool
}

// Explanation prints, as a tree, how the expression's value came about, down to depth levels of inputs.
func (p *Printer) Explanation(expression string, root *document.Step, depth int) {
	e := &explanation{Printer: p, maxDepth: depth, depths: map[*document.Step]int{root: 0}, unfolded: map[*document.Step]bool{}}
	for queue := []*document.Step{root}; len(queue) > 0 && e.depths[queue[0]] < depth; queue = queue[1:] {
		for _, input := range queue[0].Inputs {
			if _, seen := e.depths[input.Origin]; input.Origin != nil && !seen {
				e.depths[input.Origin], queue = e.depths[queue[0]]+1, append(queue, input.Origin)
			}
		}
	}
	e.node(oneLine(expression), document.Input{Value: root.Result, Origin: root}, 0, "", "")
	if e.cut {
		p.gap()
		p.line(piece{p.say("… marks a step whose inputs lie below --depth %d", "… marca un paso cuyos datos quedan por debajo de --depth %d", depth), faint})
	}
}

// node prints an input and the step that gave it. The input may be one item of that step's result.
func (e *explanation) node(name string, input document.Input, depth int, branch, margin string) {
	step, value := input.Origin, e.datum(input.Value)
	head := []piece{{branch, faint}, {name, bold}, {text: " = " + value}}
	if name == "" {
		head = []piece{{branch, faint}, {text: value}}
	}
	if input.Varies {
		head = append(head, piece{e.say(" (the first of several values)", " (el primero de varios valores)"), faint})
	}
	if step == nil {
		e.line(head...)
		return
	} else if e.unfolded[step] || e.depths[step] != depth {
		where := e.say("  (see below)", "  (ver abajo)")
		if e.unfolded[step] {
			where = e.say("  (see above)", "  (ver arriba)")
		}
		e.line(append(head, piece{where, faint})...)
		return
	}
	e.unfolded[step] = true
	if step.Formula != nil && !strings.HasPrefix(step.Formula.Place().Source.Name, "<expression") {
		head = append(head, piece{"  " + lineOf(step.Formula.Place()), faint})
	}
	inputs := e.distinct(step.Inputs)
	if depth == e.maxDepth && len(inputs) > 0 {
		head, inputs, e.cut = append(head, piece{" …", faint}), nil, true
	}
	e.line(head...)
	if len(inputs) > 0 {
		e.details(step, name, value, piece{margin + "│  ", faint})
	} else {
		e.details(step, name, value, piece{margin + "   ", faint})
	}
	for i, input := range inputs {
		branch, below := "├─ ", "│  "
		if i == len(inputs)-1 {
			branch, below = "└─ ", "   "
		}
		e.node(nameOf(input), input, depth+1, margin+branch, margin+below)
	}
}

func (e *explanation) details(step *document.Step, name, value string, margin piece) {
	doc := step.Doc.In(e.language)
	if step.Clause != "" {
		doc = strings.TrimSpace(doc + " [" + step.Clause + "]")
	}
	e.paragraph(margin, doc, green)
	for _, c := range step.Conditions {
		outcome := e.say("is false", "es falso")
		if c.Held {
			outcome = e.say("is true", "es verdadero")
		}
		test := textOf(c.Test)
		if numbers := step.Substituted(c.Test); numbers != test {
			outcome += ": " + numbers
		}
		e.line(margin, piece{text: e.say("since %s %s", "porque %s %s", test, outcome)})
	}
	result := e.datum(step.Result)
	var forms []string
	if step.Formula != nil {
		forms = []string{textOf(step.Formula), step.Substituted(step.Formula)}
	}
	if result != value {
		e.line(margin, piece{text: e.say("taken from %s", "tomado de %s", strings.TrimPrefix(step.Name+" = "+result, " = "))})
	}
	subject := step.Name
	if subject == name {
		subject = ""
	}
	previous := name
	for _, form := range forms {
		if form != previous && form != result {
			e.line(margin, piece{text: strings.TrimPrefix(subject+" = "+form, " ")})
			if subject != "" {
				subject = " " + spaces(width(step.Name))
			}
		}
		previous = form
	}
}

// distinct lists once what a formula names twice.
func (e *explanation) distinct(inputs []document.Input) (kept []document.Input) {
	type identity struct {
		name, value string
		origin      *document.Step
	}
	seen := map[identity]bool{}
	for _, input := range inputs {
		if key := (identity{nameOf(input), e.datum(input.Value), input.Origin}); !seen[key] {
			seen[key], kept = true, append(kept, input)
		}
	}
	return kept
}

func nameOf(input document.Input) string {
	if input.Origin == nil {
		return textOf(input.Span)
	}
	return cmp.Or(textOf(input.Span), input.Origin.Name)
}

func textOf(node lang.Node) string { return oneLine(node.Place().Excerpt()) }

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
