package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/cmd/internal/formula"
	"github.com/portico-lang/portico/cmd/internal/readable"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// workings remember which steps a report has come to, so that none is worked twice.
type workings struct {
	visited map[*document.Step]bool
	written map[string]bool
	asides  map[string]bool // since the last numbered heading
	style   formula.Style
}

// smallUnit returns the unit of a section's sizes that goes with the units of some checks, or "".
func smallUnit(checks []*document.Check) string {
	for _, check := range checks {
		if check.Operator == "" {
			continue
		}
		force, _, _ := strings.Cut(check.Left.Unit.Name, "*")
		if small, known := map[string]string{"tf": "cm", "kN": "mm"}[force]; known {
			return small
		}
	}
	return ""
}

// A definition is what all the uses of one documented `let` or `fn` have in common.
type definition struct{ name, doc, clause string }

const (
	formulaWidth = (textWidth - 30) / formulaSize // in ems
	maxAsides    = 10                             // undocumented formulas under one step
)

// work returns the documented steps that lead to a step, each after those that it uses. Uses
// counts how often each definition has been worked, and none is worked more often than limit.
func (c *composer) work(step *document.Step, uses map[definition]int, limit int) (steps []element) {
	var visit func(step *document.Step)
	visit = func(step *document.Step) {
		if step == nil || c.workings.visited[step] {
			return
		}
		c.workings.visited[step] = true
		for _, input := range sourcesOf(step) {
			visit(input.Origin)
		}
		of := definition{step.Name, step.Doc.English, step.Clause}
		if !isDocumented(step) || uses[of] >= limit {
			return
		}
		w := &working{text: c.description(step), clause: c.clause(step.Clause), lines: c.worked(step)}
		if key := w.text + w.clause + keyOf(w.lines); !c.workings.written[key] {
			w.lines = append(c.asides(sourcesOf(step)), w.lines...)
			c.workings.written[key], uses[of], steps = true, uses[of]+1, append(steps, w)
		}
	}
	visit(step)
	return steps
}

// forScripts matches what a standard module's comment tells those who call it: a sentence about an argument, or about `none`.
var forScripts = readable.Pattern(`\. [^.]*\x60[^\x60]*\x60(?:[^.]|\.\d)*|(?:;|, or) none\b(?:[^.]|\.\d)*`)

func (c *composer) description(step *document.Step) string {
	doc := strings.Join(strings.Fields(step.Doc.In(c.language)), " ")
	if !c.isOwn(step) {
		doc = forScripts().ReplaceAllString(doc, "")
	}
	return c.text(document.Label{English: doc})
}

func keyOf(lines []formula.Line) (key string) {
	for _, line := range lines {
		key += line.TeX()
	}
	return key
}

// sourcesOf returns a step's inputs. Where it takes one of many values, as `max` does, only
// that one leads on: the working of the first would pass for that of the one that governs.
func sourcesOf(step *document.Step) []document.Input {
	result, _ := step.Result.(document.Number)
	inputs, chose := slices.Clone(step.Inputs), false
	for i, input := range inputs {
		list, _ := input.Value.(document.List)
		var taken document.Number
		for _, item := range list {
			if n, _ := item.(document.Number); n.Origin != nil && taken.SI != result.SI && (n.SI == result.SI || math.Abs(n.SI) > math.Abs(taken.SI)) {
				taken = n
			}
		}
		if madeItemByItem := input.Origin != nil && !isDocumented(input.Origin) && !isFound(input.Origin); madeItemByItem && result.Unit != nil {
			if _, isOne := input.Origin.Result.(document.Number); list != nil && (isOne || isComprehension(input.Origin)) {
				inputs[i], chose = document.Input{Value: taken, Origin: taken.Origin}, true
				if result.Origin != nil {
					inputs[i].Origin = nil
				}
			}
		}
		if input.Varies && result.Origin != nil {
			inputs[i].Origin, chose = nil, true
		}
	}
	if chose && result.Origin != nil {
		inputs = append(inputs, document.Input{Value: result, Origin: result.Origin})
	}
	return inputs
}

func isComprehension(step *document.Step) bool {
	_, ok := step.Formula.(*lang.Comprehension)
	return ok
}

func isDocumented(step *document.Step) bool {
	return !isFound(step) && (step.Doc.English != "" || step.Clause != "")
}

// isFound reports whether a built-in gave a step's value, as an analysis does.
func isFound(step *document.Step) bool { return step.Formula == nil && step.Name == "" }

// asides works the undocumented formulas behind some inputs, whose numbers would otherwise come from nowhere.
func (c *composer) asides(inputs []document.Input) (lines []formula.Line) {
	seen, count := map[*document.Step]bool{}, 0
	add := func(more []formula.Line) {
		if key := keyOf(more); !c.workings.asides[key] && count < maxAsides {
			c.workings.asides[key], count, lines = true, count+1, append(lines, more...)
		}
	}
	var visit func(inputs []document.Input)
	visit = func(inputs []document.Input) {
		for _, input := range inputs {
			from := input.Origin
			if from == nil || seen[from] || isDocumented(from) || input.Varies || len(seen) > 10*maxAsides {
				continue
			}
			if seen[from] = true; isFound(from) {
				add(c.workings.style.Sourced(formula.LastName(input.Span.Excerpt()), !slices.Contains(c.result.Sources, input.Span.Source), input.Value, c.text(from.Doc)))
			} else if visit(sourcesOf(from)); len(from.Inputs) > 0 && isArithmetic(from) && (c.isOwn(from) || computes(from.Formula) && !picksAmongAlike(from.Formula)) {
				named := *from
				named.Name = cmp.Or(from.Name, formula.LastName(input.Span.Excerpt()))
				add(c.worked(&named))
			}
		}
	}
	visit(inputs)
	return lines
}

// isArithmetic reports whether a step's formula does more than fetch a value or hand on to a function.
func isArithmetic(step *document.Step) bool {
	if step.Formula == nil || slices.ContainsFunc(step.Inputs, func(input document.Input) bool { return input.Span == step.Formula.Place() }) {
		return false
	}
	call, ok := step.Formula.(*lang.Call)
	return !ok || !slices.Contains([]string{"lookup", "default", "choice", "index_of", "fold", "iterate", "solve"}, call.Function.Place().Excerpt())
}

// computes tells a formula from the gathering of values into lists.
func computes(e lang.Expr) bool {
	switch e := e.(type) {
	case *lang.Binary:
		return e.Operator != ".."
	case *lang.Unary:
		return computes(e.Value)
	case *lang.Paren:
		return computes(e.Value)
	case *lang.As:
		return computes(e.Value)
	case *lang.Call:
		name := e.Function.Place().Excerpt()
		if slices.Contains([]string{"min", "max", "abs", "sum"}, name) && len(e.Arguments) == 1 {
			return computes(e.Arguments[0].Value)
		}
		return slices.Contains([]string{"min", "max", "sqrt", "ceil", "floor", "round", "interpolate", "exp", "ln", "sin", "cos", "tan"}, name)
	}
	return false
}

// picksAmongAlike reports whether a formula only takes the least or the largest of one field of several records.
func picksAmongAlike(e lang.Expr) bool {
	call, ok := e.(*lang.Call)
	if !ok || len(call.Arguments) < 2 || !slices.Contains([]string{"min", "max"}, call.Function.Place().Excerpt()) {
		return false
	}
	fieldOf := func(argument lang.Item) string {
		if field, ok := argument.Value.(*lang.Field); ok {
			return field.Name.Text
		}
		return ""
	}
	first := fieldOf(call.Arguments[0])
	return first != "" && !slices.ContainsFunc(call.Arguments, func(argument lang.Item) bool { return fieldOf(argument) != first })
}

// isOwn reports whether a step is written in the user's files.
func (c *composer) isOwn(step *document.Step) bool {
	return step.Formula == nil || slices.Contains(c.result.Sources, step.Formula.Place().Source)
}

// worked leaves out, of a standard module's step, what is programming rather than engineering.
func (c *composer) worked(step *document.Step) []formula.Line {
	if c.isOwn(step) {
		return c.workings.style.Worked(step, false)
	}
	short := *step
	if !isArithmetic(step) {
		short.Formula = nil
	}
	return c.workings.style.Worked(&short, true)
}

// workCheck returns the steps that lead to a check, and then the check.
func (c *composer) workCheck(check *document.Check) []element {
	uses := map[definition]int{}
	steps := append(c.work(check.Left.Origin, uses, 2), c.work(check.Right.Origin, uses, 2)...)
	left, right := sides(check)
	w := &working{
		text: c.text(check.Label), clause: c.clause(check.Clause), outcome: c.datum(check.Status), tone: statusTones[check.Status],
		lines: append(c.asides([]document.Input{{Value: check.Left, Origin: check.Left.Origin}, {Value: check.Right, Origin: check.Right.Origin}}),
			formula.Comparison(left, readable.Operators.Replace(check.Operator), right)),
	}
	if check.Ratio != nil {
		w.outcome = c.say("ratio %s: %s", "razón %s: %s", readable.Ratio(check), w.outcome)
	}
	return append(steps, w)
}
