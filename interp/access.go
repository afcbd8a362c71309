package interp

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/lang"
	"github.com/portico-lang/portico/lang/spell"
)

func (t *thread) field(v Value, name string, at lang.Span, depth int) (Value, error) {
	var found Value
	var names []string
	switch v := v.(type) {
	case *Record:
		found, names = v.Get(name), v.keys
	case *List:
		return t.eachItem(v, at, depth, func(_ int, item Value) (Value, error) { return t.field(item, name, at, depth+1) })
	case *Check:
		found, names = v.field(name), checkFields
	case *Table:
		k := slices.IndexFunc(v.Columns, func(c Column) bool { return c.Key == name })
		if k < 0 {
			return t.field(v.records(), name, at, depth)
		}
		cells, err := t.newItems(len(v.Rows), at)
		for i := range cells {
			cells[i] = v.Rows[i][k]
		}
		return &List{Items: cells}, err
	case *Object:
		var err error
		if found, err = v.field(&Call{thread: t, at: at}, name); err != nil {
			return nil, located(err, at)
		} else if found == nil {
			names = v.fieldNames()
		}
	}
	if found != nil {
		return found, nil
	}
	d := lang.Errorf(at, "%s has no field `%s`", v.Kind(), name)
	if len(names) > 0 {
		d.Help = "it has " + strings.Join(names, ", ")
	}
	if at.Excerpt() == name {
		d.WithFix(spell.Nearest(name, names))
	}
	return nil, d
}

// index picks items. Only a literal may count from the end, so that an index
// that a calculation drives below 1 is an error rather than the top story.
func (t *thread) index(v, index Value, e *lang.Index, fromEnd bool) (Value, error) {
	at := e.Index.Place()
	list, isList := v.(*List)
	table, isTable := v.(*Table)
	return t.eachLeaf(index, at, 0, func(index Value) (Value, error) {
		var count int
		switch key, isKey := index.(String); {
		case isKey:
			return t.field(v, string(key), at, 0)
		case isList:
			count = len(list.Items)
		case isTable:
			count = len(table.Rows)
		default:
			return nil, t.noItems(v, e.Value.Place())
		}
		i, ok := wholeNumber(index)
		if !ok {
			return nil, lang.Errorf(at, "an index must be a whole number, but this is %s", t.describe(index))
		}
		place := i - 1
		if fromEnd {
			place = count + i
		}
		if place < 0 || place >= count {
			return nil, outOfRange(at, i, count, fromEnd)
		} else if isTable {
			return NewRecord(table.keys(), table.Rows[place]...), nil
		}
		return inherit(list.Items[place], list.origin), nil
	})
}

func (t *thread) noItems(v Value, at lang.Span) error {
	d := lang.Errorf(at, "only a list has items, and this is %s", t.describe(v))
	if _, ok := v.(*Record); ok {
		d.Help = "a record's keys are strings; `lookup(record, key)` takes a number too"
	}
	return d
}

func outOfRange(at lang.Span, index, count int, fromEnd bool) error {
	d := lang.Errorf(at, "there is no item %d in a list of %d", index, count)
	switch {
	case index == 0:
		d.Help = "lists count from 1"
	case index < 0 && !fromEnd:
		d.Help = "only a literal index, as in xs[-1], counts from the end"
	}
	return d
}

func (t *thread) span(from, to Value, e *lang.Binary) (Value, error) {
	var ends [2]int
	for i, end := range []Value{from, to} {
		var ok bool
		if ends[i], ok = wholeNumber(end); !ok {
			return nil, lang.Errorf(e.Span, "a range runs between whole numbers, but this has %s", t.describe(end))
		}
	}
	items, err := t.newItems(max(0, ends[1]-ends[0]+1), e.Span)
	for i := range items {
		items[i] = Number(float64(ends[0] + i))
	}
	return &List{Items: items}, err
}

// set replaces or adds a field of a record that is still being made.
func (r *Record) set(key string, v Value) {
	if i := slices.Index(r.keys, key); i >= 0 {
		r.values[i] = v
	} else {
		r.keys, r.values = append(r.keys, key), append(r.values, v)
	}
}

func (t *thread) spreadRecord(into *Record, v Value, at lang.Span) error {
	from, ok := v.(*Record)
	if _, isObject := v.(*Object); isObject || ok && from.code {
		return lang.Errorf(at, "%s cannot be updated with `...`: the values derived from its fields would go stale", v.Kind()).
			WithHelp("make a new one, with the arguments that should differ")
	} else if !ok {
		return lang.Errorf(at, "only a record can be spread in a record, and this is %s", t.describe(v))
	}
	for i, key := range from.keys {
		into.set(key, from.values[i])
	}
	return t.spend(len(from.keys), at)
}

func (t *thread) itemsOf(v Value, at lang.Span) ([]Value, error) {
	switch v := v.(type) {
	case *List:
		return v.Items, nil
	case *Table:
		return v.records().Items, nil
	}
	return nil, lang.Errorf(at, "this must be a list, but it is %s", t.describe(v))
}

func (t *thread) truth(v Value, at lang.Span) (bool, error) {
	switch v := v.(type) {
	case Bool:
		return bool(v), nil
	case *List:
		return false, lang.Errorf(at, "a condition must be true or false, but this is a list").WithHelp("write all(…) or any(…)")
	case *Check:
		return false, lang.Errorf(at, "a condition must be true or false, but this is a check").WithHelp("write `.ok`")
	}
	return false, lang.Errorf(at, "a condition must be true or false, but this is %s", t.describe(v))
}
