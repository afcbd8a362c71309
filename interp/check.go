package interp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// A Check is a requirement as a value: it counts once a `check` statement records it.
type Check struct {
	Label  document.Label
	Clause string
	Status document.Status
	Advice document.Label // what to do about a failure, or why the check was not made
	Span   lang.Span      // the statement that it is about; when zero, the `check` statement
	// Member names the member or pier that it is about, as the model does ("A1-B1/3"). Set it on every
	// design check: reports work out the governing members, and the live page colors and lists by it.
	Member string

	Operator    string // "" unless it compares two quantities
	Left, Right Quantity
}

// Kind implements Value.
func (*Check) Kind() string { return "a check" }

func statusOf(holds bool) document.Status {
	if holds {
		return document.Passed
	}
	return document.Failed
}

// sides returns the demand, which must be the smaller, and the capacity.
func (c *Check) sides() (demand, capacity Quantity) {
	if strings.HasPrefix(c.Operator, ">") {
		return c.Right, c.Left
	}
	return c.Left, c.Right
}

// Ratio returns demand over capacity, where it is below 1 just when the check passes.
func (c *Check) Ratio() (ratio float64, ok bool) {
	demand, capacity := c.sides()
	if c.Operator == "" || c.Operator == "==" || c.Operator == "!=" || capacity.SI <= 0 {
		return 0, false
	}
	ratio = demand.SI / capacity.SI
	return ratio, ratio-ratio == 0
}

var checkFields = []string{"label", "clause", "status", "ok", "demand", "capacity", "ratio"}

func (c *Check) field(name string) Value {
	demand, capacity := c.sides()
	ratio, hasRatio := c.Ratio()
	switch {
	case name == "label":
		return Text(c.Label)
	case name == "clause":
		return String(c.Clause)
	case name == "status":
		return String(c.Status.String())
	case name == "ok":
		return Bool(c.Status == document.Passed)
	case name == "demand" && c.Operator != "":
		return demand
	case name == "capacity" && c.Operator != "":
		return capacity
	case name == "ratio" && hasRatio:
		return Number(ratio)
	case name == "demand" || name == "capacity" || name == "ratio":
		return None{}
	}
	return nil
}

// Checks returns the checks that a value is or carries, as a `check` statement
// finds them. Those without a label get this one, numbered in a list.
func (c *Call) Checks(v Value, label document.Label) ([]*Check, error) {
	return c.gather(nil, v, label, true, 0)
}

// gather counts a boolean only where it is the value itself, a field named
// `checks`, or in their lists: elsewhere in a record it may mean anything.
func (c *Call) gather(found []*Check, v Value, label document.Label, booleans bool, depth int) ([]*Check, error) {
	if depth > maxValueDepth {
		return nil, tooDeep(c.at)
	}
	err := c.Spend(stepsPerItem + len(label.English)/bytesPerStep)
	if err != nil {
		return nil, err
	}
	switch v := v.(type) {
	case Bool:
		if booleans {
			found = append(found, &Check{Label: label, Status: statusOf(bool(v))})
		}
	case *Check:
		if v.Label.English == "" {
			labeled := *v
			labeled.Label, v = label, &labeled
		}
		found = append(found, v)
	case *List:
		for i := 0; err == nil && i < len(v.Items); i++ {
			number := document.Label{English: "[" + strconv.Itoa(i+1) + "]"}
			found, err = c.gather(found, v.Items[i], label.Join(" ", number), booleans, depth+1)
		}
	case *Record:
		if own := v.Get("checks"); own != nil {
			return c.gather(found, own, label, true, depth+1)
		}
		for i := 0; err == nil && i < len(v.values); i++ {
			found, err = c.gather(found, v.values[i], label, false, depth+1)
		}
	case *Table:
		return c.gather(found, v.records(), label, booleans, depth)
	case *Object:
		var own Value
		if own, err = v.field(c, "checks"); err == nil && own != nil {
			return c.gather(found, own, label, false, depth+1)
		} else if err == nil && booleans && depth > 0 {
			err = c.noCheck(v)
		}
	case None:
	default:
		if booleans {
			err = c.noCheck(v)
		}
	}
	return found, err
}

func (c *Call) noCheck(v Value) error {
	return lang.Errorf(c.at, "there is nothing to check in %s", c.Describe(v)).
		WithHelp("check a comparison, a `verify(…)` value, or a result that has checks")
}

func (t *thread) check(v Value, caption document.Label, at lang.Span) error {
	c := &Call{thread: t, at: at}
	label := caption
	if label.English == "" {
		label.English = oneLine(at)
	}
	found, err := c.Checks(v, label)
	if err != nil {
		return located(err, at)
	} else if len(found) == 0 {
		return c.noCheck(v)
	}
	if o, ok := v.(*Object); ok && o.Class.ShownByCheck && !slices.Contains(t.output.shown, o) {
		if err := t.show(o, caption, at); err != nil {
			return err
		}
	}
	t.mention(v, label, at, false)
	block := t.checksBlock(found, at)
	block.Label = label
	for _, check := range block.List {
		if caption.English != "" && !strings.HasPrefix(check.Label.English, caption.English) {
			check.Label = caption.Join(": ", check.Label)
		}
	}
	t.output.checks = append(t.output.checks, block.List...)
	if err := tooLong(len(t.output.checks), at); err != nil {
		return &fatal{diagnosticsOf(err)[0]}
	}
	return t.emit(block, at)
}

func oneLine(at lang.Span) string { return strings.Join(strings.Fields(at.Excerpt()), " ") }

func (t *thread) checksBlock(checks []*Check, at lang.Span) *document.Checks {
	block := &document.Checks{List: make([]*document.Check, len(checks))}
	for i, c := range checks {
		plain := &document.Check{Label: c.Label, Clause: c.Clause, Status: c.Status, Span: c.Span, Member: c.Member, Operator: c.Operator}
		if c.Status != document.Passed {
			plain.Advice = c.Advice
		}
		if c.Span.Source == nil {
			plain.Span = at
		}
		if c.Operator != "" {
			unit := t.commonUnit([]Value{c.Left, c.Right})
			plain.Left, plain.Right = numberIn(c.Left, unit), numberIn(c.Right, unit)
		}
		if ratio, ok := c.Ratio(); ok {
			plain.Ratio = &ratio
		}
		block.List[i] = plain
	}
	return block
}
