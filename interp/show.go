package interp

import (
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

// output is what a run has produced so far.
type output struct {
	blocks  []document.Block
	checks  []*document.Check
	exports []Export
	shown   []*Object // of the classes that `check` shows too
}

const maxBlocks = 100_000

func (t *thread) emit(block document.Block, at lang.Span) error {
	if len(t.output.blocks) >= maxBlocks {
		return &fatal{lang.Errorf(at, "the script shows and checks more than %d times", maxBlocks)}
	}
	t.output.blocks = append(t.output.blocks, block)
	return nil
}

// measure refuses a value too large to write out. Lists may share their items, so
// a value can be far larger than the work that made it.
func (t *thread) measure(v Value, at lang.Span) error {
	count := 0
	var visit func(v Value, depth int) error
	visit = func(v Value, depth int) error {
		var inner []Value
		switch v := v.(type) {
		case Quantity:
			if v.SI-v.SI != 0 {
				return lang.Errorf(at, "this value holds a number that is not finite")
			}
		case String:
			count += len(v) / 64
		case *List:
			inner = v.Items
		case *Record:
			inner = v.values
		case *Table:
			inner = v.records().Items
		case *Plot:
			for _, s := range v.Series {
				inner = append(inner, NewList(s.X...), NewList(s.Y...))
			}
		}
		if count += len(inner); count > maxItems {
			return lang.Errorf(at, "this value has more than %d items", maxItems)
		} else if depth > maxValueDepth {
			return tooDeep(at)
		}
		for _, item := range inner {
			if err := visit(item, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	if err := visit(v, 0); err != nil {
		return err
	}
	return t.spend(count, at)
}

// Shown returns what `show` prints of a value: tables, plots, drawings, checks, and labels
// that stand for notes. A plain value gives itself.
func (c *Call) Shown(v Value) ([]Value, error) {
	switch v := v.(type) {
	case *Object:
		if v.Class.Show != nil {
			return v.Class.Show(c.on(v))
		}
		fields, err := v.record(c)
		if err != nil {
			return nil, err
		}
		return c.Shown(fields)
	case *Record:
		if _, isLabel := LabelOf(v); !isLabel && !isBlock(v) {
			return fieldTables(v), nil
		}
	case *List:
		if table := TableOf(v); table != nil {
			return []Value{table}, nil
		}
	}
	return []Value{v}, nil
}

// fieldTables lays out a record: its plain fields in one table, then its tables and plots.
func fieldTables(r *Record) []Value {
	plain := &Table{Columns: []Column{
		{"field", document.Label{English: "field", Spanish: "campo"}}, {"value", document.Label{English: "value", Spanish: "valor"}},
	}}
	var more []Value
	for i, key := range r.keys {
		v := r.values[i]
		if list, ok := v.(*List); ok {
			if table := TableOf(list); table != nil {
				table.Title, v = document.Label{English: key}, table
			}
		}
		if isBlock(v) {
			more = append(more, v)
		} else if !isFunction(v) && (!r.code || v != None{}) {
			plain.Rows = append(plain.Rows, []Value{String(key), v})
		}
	}
	if plain.Rows == nil && more != nil {
		return more
	}
	return append([]Value{plain}, more...)
}

// isBlock reports whether a value is too large for a line or a cell.
func isBlock(v Value) bool {
	switch v := v.(type) {
	case *Table, *Plot, *Drawing:
		return true
	case *List:
		return len(v.Items) > 0 && !slices.ContainsFunc(v.Items, func(item Value) bool { return !isCheck(item) })
	case *Record: // checks by name, with none for those that do not apply
		return slices.ContainsFunc(v.values, isCheck) && !slices.ContainsFunc(v.values, func(item Value) bool { return !isCheck(item) && item != None{} })
	}
	return false
}

func isCheck(v Value) bool {
	_, ok := v.(*Check)
	return ok
}

func (t *thread) show(v Value, label document.Label, at lang.Span) error {
	titled := label.English != ""
	if !titled {
		label.English = oneLine(at)
	}
	if o, ok := v.(*Object); ok && o.Class.ShownByCheck {
		t.output.shown = append(t.output.shown, o)
	}
	if check, ok := v.(*Check); ok {
		v = NewList(check)
	}
	if list, ok := v.(*List); ok && slices.ContainsFunc(list.Items, isResult) {
		for i, item := range list.Items {
			if err := t.show(item, label.Join("", document.Label{English: "[" + strconv.Itoa(i+1) + "]"}), at); err != nil {
				return err
			}
		}
		return nil
	}
	t.sight(v, "", at)
	c := &Call{thread: t, at: at}
	pieces, err := c.Shown(v)
	if err != nil {
		return located(err, at)
	}
	if len(pieces) == 1 && pieces[0] == v && !isBlock(v) {
		if strings.HasPrefix(at.Excerpt(), `"`) && !titled {
			label = document.Label{}
		}
		return t.emit(&document.Value{Label: label, Datum: t.datum(v)}, at)
	}
	heading := &document.Heading{Text: label, Blocks: len(pieces)}
	if o, ok := v.(*Object); ok && !titled {
		heading.Kind = o.Class.Title
	}
	if titled || !hasTitle(v) {
		err = t.emit(heading, at)
	}
	for i := 0; err == nil && i < len(pieces); i++ {
		err = t.showPiece(c, pieces[i], label)
	}
	t.mention(v, label, at, true)
	return err
}

func isResult(v Value) bool {
	switch v.(type) {
	case *Object, *Table, *Plot, *Drawing:
		return true
	}
	return false
}

func hasTitle(v Value) bool {
	switch v := v.(type) {
	case *Table:
		return v.Title.English != ""
	case *Plot:
		return v.Title.English != ""
	case *Drawing:
		return v.Title.English != ""
	}
	return false
}

func (t *thread) showPiece(c *Call, piece Value, label document.Label) error {
	if err := t.measure(piece, c.at); err != nil {
		return err
	}
	switch piece := piece.(type) {
	case *Table:
		return t.emit(t.tableBlock(piece), c.at)
	case *Plot:
		return t.emit(t.plotBlock(piece), c.at)
	case *Drawing:
		return t.emit(t.drawingBlock(piece), c.at)
	}
	if text, ok := LabelOf(piece); ok {
		return t.emit(&document.Note{Text: text}, c.at)
	}
	checks, err := c.Checks(piece, label)
	if err != nil {
		return err
	}
	block := t.checksBlock(checks, c.at)
	block.Shown = true
	return t.emit(block, c.at)
}
