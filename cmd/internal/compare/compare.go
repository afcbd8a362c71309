// Package compare finds what moved between two runs.
package compare

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

// Kind is what a change is about.
type Kind string

// The kinds, in the order in which changes are listed.
const (
	Check    Kind = "check"
	Export   Kind = "export"
	Override Kind = "override"
	Value    Kind = "value" // a shown value, or an extreme of a plotted curve
	Table    Kind = "table" // a cell, or a whole row, column or table
)

// Effect is what became of a thing.
type Effect string

// The effects.
const (
	Changed Effect = "changed"
	Added   Effect = "added"
	Removed Effect = "removed"
)

// A Change is one difference between two runs. A check has Was and Now, and the
// other kinds Before and After. They are nil on the side that lacks the thing.
type Change struct {
	Kind          Kind
	Effect        Effect
	Name          document.Label
	Before, After document.Datum
	Was, Now      *document.Check
}

// Results lists the changes between two runs without errors, the most important first.
func Results(before, after *interp.Result) []Change {
	return slices.Concat(
		checks(before.Checks, after.Checks),
		pairs(Export, exportsOf(before), exportsOf(after), exports),
		pairs(Override, overridesOf(before), overridesOf(after), data),
		pairs(Value, valuesOf(before), valuesOf(after), data),
		pairs(Table, tablesOf(before), tablesOf(after), tables),
	)
}

// An item is something that is known from one run to the next by its name.
type item[T any] struct {
	name  document.Label
	value T
}

// pairs matches items by their English names, and those of one name in their order.
// differ completes a change, which has its kind, effect and name, or breaks it into
// several, or drops it. It gets the zero T for the side that lacks the item.
func pairs[T any](kind Kind, before, after []item[T], differ func(c Change, before, after T) []Change) (changes []Change) {
	before, after = numbered(before), numbered(after)
	unmatched := make(map[string]T, len(before))
	for _, old := range before {
		unmatched[old.name.English] = old.value
	}
	for _, each := range after {
		old, known := unmatched[each.name.English]
		delete(unmatched, each.name.English)
		change := Change{Kind: kind, Effect: Changed, Name: each.name}
		if !known {
			change.Effect = Added
		}
		changes = append(changes, differ(change, old, each.value)...)
	}
	var none T
	for _, old := range before {
		if _, gone := unmatched[old.name.English]; gone {
			changes = append(changes, differ(Change{Kind: kind, Effect: Removed, Name: old.name}, old.value, none)...)
		}
	}
	return changes
}

// numbered makes the names distinct: "drift", "drift (2)".
func numbered[T any](items []item[T]) []item[T] {
	items = slices.Clone(items)
	uses := make(map[string]int, len(items))
	for i, each := range items {
		for uses[items[i].name.English] > 0 {
			uses[each.name.English]++
			items[i].name = each.name.Join(" ", literal("("+strconv.Itoa(uses[each.name.English])+")"))
		}
		uses[items[i].name.English]++
	}
	return items
}

func literal(text string) document.Label { return document.Label{English: text} }

const (
	tolerance = 1e-6  // relative; a smaller move says nothing about a building
	roundOff  = 1e-10 // in the display unit
)

// Moved reports whether two numbers differ by more than round-off.
func Moved(a, b document.Number) bool { return movedAmong(a, b, 0) }

// movedAmong takes the size of the numbers' neighbors, whose round-off they share.
func movedAmong(a, b document.Number, neighbors float64) bool {
	if !a.Unit.Dimension.Is(b.Unit.Dimension) {
		return true
	}
	noise := max(tolerance*max(math.Abs(a.SI), math.Abs(b.SI)), roundOff*neighbors, roundOff*min(a.Unit.Size, b.Unit.Size))
	return math.Abs(a.SI-b.SI) > noise
}

func data(c Change, before, after document.Datum) []Change { return dataAmong(c, before, after, 0) }

// dataAmong goes item by item through lists of one length.
func dataAmong(c Change, before, after document.Datum, neighbors float64) (changes []Change) {
	switch old := before.(type) {
	case document.Number:
		if now, ok := after.(document.Number); ok && !movedAmong(old, now, neighbors) {
			return nil
		}
	case document.List:
		if now, ok := after.(document.List); ok && len(now) == len(old) {
			neighbors, name := largest(now), c.Name
			for i := range now {
				c.Name = name.Join("", literal("["+strconv.Itoa(i+1)+"]"))
				changes = append(changes, dataAmong(c, old[i], now[i], neighbors)...)
			}
			return changes
		}
	default:
		if c.Effect == Changed && before == after {
			return nil
		}
	}
	c.Before, c.After = before, after
	return []Change{c}
}

// largest returns the size of the largest number, or 0 if their dimensions differ.
func largest(list []document.Datum) (size float64) {
	var first *document.Number
	for _, d := range list {
		if n, ok := d.(document.Number); ok {
			if first == nil {
				first = &n
			} else if !n.Unit.Dimension.Is(first.Unit.Dimension) {
				return 0
			}
			size = max(size, math.Abs(n.SI))
		}
	}
	return size
}

func exportsOf(r *interp.Result) (items []item[interp.Export]) {
	for _, e := range r.Exports {
		items = append(items, item[interp.Export]{literal(e.Name), e})
	}
	return items
}

func exports(c Change, before, after interp.Export) []Change {
	changes := data(c, before.Datum, after.Datum)
	// A table, a record or a result has only a summary for a datum, which may hide a change.
	if len(changes) == 0 && hasText(after.Datum) && !bytes.Equal(encoded(before), encoded(after)) {
		c.Before, c.After = before.Datum, after.Datum
		return []Change{c}
	}
	return changes
}

func hasText(d document.Datum) bool {
	list, _ := d.(document.List)
	_, isText := d.(document.Label)
	return isText || slices.ContainsFunc(list, hasText)
}

func encoded(e interp.Export) []byte {
	text, _ := (&interp.Result{Exports: []interp.Export{e}}).MarshalJSON() // an export is always finite
	return text
}

func overridesOf(r *interp.Result) (items []item[document.Datum]) {
	for _, o := range r.Overrides {
		items = append(items, item[document.Datum]{literal(o.Name), o.Given})
	}
	return items
}

// Differ reports whether two data differ by more than round-off.
func Differ(before, after document.Datum) bool {
	return len(data(Change{Effect: Changed}, before, after)) > 0
}
