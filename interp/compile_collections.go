package interp

import (
	"slices"

	"github.com/portico-lang/portico/lang"
)

func (c *compiler) list(e *lang.List) code {
	values := make([]code, len(e.Items))
	for i, item := range e.Items {
		values[i] = c.in(mode{keepSides: c.keepSides}).expression(item.Value)
	}
	return func(a *activation) (Value, error) {
		items := make([]Value, 0, len(values))
		for i, value := range values {
			v, err := value(a)
			if err != nil {
				return nil, err
			}
			if !e.Items[i].Spread {
				items = append(items, v)
				continue
			}
			more, err := a.itemsOf(v, e.Items[i].Value.Place())
			if err == nil {
				err = tooLong(len(items)+len(more), e.Span)
			}
			if err != nil {
				return nil, err
			}
			items = append(items, more...)
		}
		return &List{Items: items}, a.spend(len(items), e.Span)
	}
}

// A gatherer is what is left of a comprehension: it adds its items to a list.
type gatherer func(a *activation, into *List) error

func (c *compiler) comprehension(e *lang.Comprehension) code {
	value := c.in(mode{keepSides: c.keepSides}).expression(e.Value)
	gather := func(a *activation, into *List) error {
		v, err := value(a)
		if err != nil {
			return err
		}
		into.Items = append(into.Items, v)
		return tooLong(len(into.Items), e.Span)
	}
	for _, clause := range slices.Backward(e.Clauses) {
		gather = c.clause(clause, gather)
	}
	return func(a *activation) (Value, error) {
		list := &List{}
		if err := gather(a, list); err != nil {
			return nil, err
		}
		return list, a.spend(len(list.Items), e.Span)
	}
}

func (c *compiler) clause(clause lang.Clause, inner gatherer) gatherer {
	if clause.Name != nil {
		loop := c.loop(clause.Name, clause.Value)
		return func(a *activation, into *List) error { return loop(a, func() error { return inner(a, into) }) }
	}
	test := c.test(clause.Value)
	return func(a *activation, into *List) error {
		if holds, err := test(a); err != nil || !holds {
			return err
		}
		return inner(a, into)
	}
}

// loop compiles `for name in list`.
func (c *compiler) loop(name *lang.Name, list lang.Expr) func(a *activation, body func() error) error {
	slot, value, at := c.module.Bindings[name].Index, c.operand(list), list.Place()
	return func(a *activation, body func() error) error {
		v, err := value(a)
		if err != nil {
			return err
		}
		items, err := a.itemsOf(v, at)
		for i := 0; err == nil && i < len(items); i++ {
			a.slots[slot] = inherit(items[i], originOf(v))
			if err = a.spend(1, at); err == nil {
				err = body()
			}
		}
		return err
	}
}

func (c *compiler) record(e *lang.Record) code {
	keys, values, spreads := make([]string, len(e.Items)), make([]code, len(e.Items)), false
	for i, item := range e.Items {
		if spreads = spreads || item.Spread; item.Spread {
			values[i] = c.operand(item.Value)
			continue
		}
		field := *c
		field.spanish = item.Name.Text == "es"
		keys[i], values[i] = item.Name.Text, field.step(item.Name.Text, nil, item.Value)
	}
	return func(a *activation) (Value, error) {
		r := &Record{values: make([]Value, 0, len(values))}
		for i, value := range values {
			v, err := value(a)
			switch {
			case err != nil:
			case !spreads:
				r.keys, r.values = keys, append(r.values, v)
			case e.Items[i].Spread:
				err = a.spreadRecord(r, v, e.Items[i].Value.Place())
			default:
				r.set(keys[i], v)
			}
			if err != nil {
				return nil, err
			}
		}
		return r, a.spend(len(values), e.Span)
	}
}
