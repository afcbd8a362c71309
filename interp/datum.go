package interp

import (
	"math"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

func (t *thread) number(q Quantity) document.Number {
	return numberIn(q, t.system.Unit(q.Dimension, q.SI, q.unit()))
}

func numberIn(q Quantity, unit *units.Unit) document.Number {
	return document.Number{SI: q.SI, Unit: unit, Origin: q.origin()}
}

// sharedUnit is commonUnit, unless only some of the values are in a unit of their
// own: beside a damping of 5 %, a factor of 8 must not read 800 %.
func (t *thread) sharedUnit(values []Value) *units.Unit {
	common, chosen := t.commonUnit(values), 0
	if common == nil {
		return nil
	}
	others := 0
	for _, v := range values {
		switch q, ok := v.(Quantity); {
		case ok && q.unit() != nil && t.system.Unit(q.Dimension, q.SI, q.unit()).Name == common.Name:
			chosen++
		case ok && q.SI != 0:
			others++
		}
	}
	if chosen > 0 && others > 0 {
		return nil
	}
	return common
}

// commonUnit returns one unit for all the quantities among the values, or nil
// when there are none or their dimensions differ.
func (t *thread) commonUnit(values []Value) *units.Unit {
	var first Quantity
	var chosen *units.Unit
	largest, found := 0.0, false
	for _, v := range values {
		q, ok := v.(Quantity)
		switch {
		case !ok:
			continue
		case !found || first.fitsAny() && (!q.fitsAny() || first.Dimension == units.Number):
			first, found = q, true
		case !q.Fits(first.Dimension):
			return nil
		}
		if chosen == nil {
			chosen = q.unit()
		}
		largest = max(largest, math.Abs(q.SI))
	}
	if !found {
		return nil
	}
	return t.system.Unit(first.Dimension, largest, chosen)
}

func (t *thread) datum(v Value) document.Datum { return t.datumIn(v, nil, 0) }

// A datum is for reading at a glance, so what lies deeper than this is left out.
const maxDatumDepth = 4

func (t *thread) datumIn(v Value, unit *units.Unit, depth int) document.Datum {
	if label, ok := LabelOf(v); ok {
		return label
	}
	switch v := v.(type) {
	case None:
		return nil
	case Quantity:
		if unit == nil {
			return t.number(v)
		}
		return numberIn(v, unit)
	case Bool:
		return document.Label{English: strconv.FormatBool(bool(v)), Spanish: map[Bool]string{true: "sí", false: "no"}[v]}
	case *Check:
		return v.Status
	case *List:
		if depth < maxDatumDepth {
			list, unit := make(document.List, len(v.Items)), t.sharedUnit(v.Items)
			for i, item := range v.Items {
				list[i] = t.datumIn(item, unit, depth+1)
			}
			return list
		}
	case *Record:
		if title, ok := LabelOf(v.Get("title")); ok && v.code {
			return title
		} else if depth < maxDatumDepth {
			return t.recordDatum(v, depth)
		}
	case *Object:
		if v.Name != "" {
			return document.Label{English: v.Name}
		}
	}
	return document.Label{English: v.Kind()}
}

func (t *thread) recordDatum(r *Record, depth int) document.Datum {
	in := func(language string) string {
		fields := make([]string, len(r.keys))
		for i, key := range r.keys {
			fields[i] = key + ": " + document.Text(t.datumIn(r.values[i], nil, depth+1), language)
		}
		return "{" + strings.Join(fields, ", ") + "}"
	}
	return document.Label{English: in("en"), Spanish: in("es")}
}

const briefItems = 60

// briefDatum is datum for a value that has not been measured: it cuts long lists and records short.
func (t *thread) briefDatum(v Value) document.Datum { return t.datum(abridged(v, 0)) }

func abridged(v Value, depth int) Value {
	cut := func(items []Value) (kept []Value, more bool) {
		kept = make([]Value, min(len(items), briefItems/(1+2*depth)))
		for i := range kept {
			kept[i] = abridged(items[i], depth+1)
		}
		if more = len(kept) < len(items); more {
			kept = append(kept, String("…"))
		}
		return kept, more
	}
	if depth >= maxDatumDepth {
		return v
	} else if list, ok := v.(*List); ok {
		items, _ := cut(list.Items)
		return &List{Items: items}
	} else if r, ok := v.(*Record); ok && !r.code {
		values, more := cut(r.values)
		if last := len(values) - 1; more {
			return NewRecord(append(r.keys[:last:last], "…"), values...)
		}
		return NewRecord(r.keys, values...)
	}
	return v
}
