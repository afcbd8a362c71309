package stdlib

import (
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
)

// Objects of costClass hold a *budget.
var costClass = declare(&interp.Class{Name: "Cost", Words: "a cost", Doc: "What some quantities cost. Its amounts are numbers, in its currency."})

type budget struct {
	currency string
	items    *interp.Table
	total    float64
	unpriced []string
}

func init() {
	define(costTopic, &interp.Builtin{
		Name: "cost", Result: "Cost", Run: priceQuantities, Doc: "Quantities times their prices. A mass, volume or area that is left without a price gets a warning.",
		Parameters: parameters{
			{Name: "quantities", Type: "Any", Doc: "The result of `quantities`, or a record such as {steel: 28 t, paint: 900 m2}."},
			{Name: "prices", Type: "Record", Doc: "For each quantity, by its name, a `unit_price` or a known price such as `3.2 / 1 kg`; none leaves it out on purpose."},
			inCurrency,
		},
	})
	costClass.Fields = []interp.Field{
		field("total", "The sum of the items that have a price.", func(b *budget) value { return number(b.total) }),
		field("currency", "The currency's name.", func(b *budget) value { return text(b.currency) }),
		field("items", "A row for each price: `name`, `quantity`, `per`, `price` and `cost`.", func(b *budget) value { return b.items }),
		field("unpriced", "The names of the quantities that have no price.", func(b *budget) value { return listOf(b.unpriced, text) }),
	}
	costClass.Show = func(c *call) ([]value, error) {
		b := dataOf[*budget](c.Receiver())
		table := *b.items
		table.Rows = append(slices.Clone(table.Rows), row("total", "total", interp.None{}, interp.None{}, interp.None{}, number(b.total)))
		if b.unpriced == nil {
			return []value{&table}, nil
		}
		left := strings.Join(b.unpriced, ", ")
		return []value{&table, interp.Text(label("The total leaves out: "+left+".", "El total no incluye: "+left+"."))}, nil
	}
}

var workUnits = []*units.Unit{units.BySystem("kg", "kg", "kg"), units.BySystem("m3", "m3", "m3"), units.BySystem("m2", "m2", "m2"), units.BySystem("m", "m", "m")}

// asUnitOfWork keeps 1 kg from being shown as 0.001 t.
func asUnitOfWork(per interp.Quantity) interp.Quantity {
	if i := slices.IndexFunc(workUnits, func(u *units.Unit) bool { return u.Dimension.Is(per.Dimension) }); i >= 0 && per.SI == 1 {
		return per.As(workUnits[i])
	}
	return per
}

// amountsIn returns the fields of `quantities` that are single quantities.
func amountsIn(c *call) (found facts, err error) {
	var names []string
	switch given := c.Value("quantities").(type) {
	case *interp.Record:
		names = given.Keys()
	case *interp.Object:
		for _, f := range given.Class.Fields {
			if !f.Bulky && given.Class.Name == "Quantities" {
				names = append(names, f.Name)
			}
		}
	}
	for _, name := range names {
		v, err := c.Field(c.Value("quantities"), name)
		if err != nil {
			return found, err
		} else if _, isQuantity := v.(interp.Quantity); isQuantity {
			found.set(name, v)
		}
	}
	if found.keys == nil {
		return found, c.Errorf("quantities", "there is no quantity to price in %s", c.Describe(c.Value("quantities"))).WithHelp("give the result of `quantities`, or a record such as {steel: 28 t}")
	}
	return found, c.Spend(len(names) * len(names) / 8)
}

func priceQuantities(c *call) (value, error) {
	currency, err := currencyOf(c)
	if err != nil {
		return nil, err
	}
	found, err := amountsIn(c)
	if err != nil {
		return nil, err
	}
	b := &budget{currency: currency, items: &interp.Table{Title: label("Cost", "Costo"), Columns: []interp.Column{
		nameColumn, column("quantity", "quantity", "cantidad"), column("per", "per", "por"),
		amountColumn("price", "price", "precio", currency), amountColumn("cost", "cost", "costo", currency),
	}}}
	prices, priced := c.Value("prices").(*interp.Record), make([]bool, len(found.keys))
	for _, name := range prices.Keys() {
		k, err := c.Choose("prices", "the name of a price", name, found.keys)
		if err != nil {
			return nil, err
		} else if priced[k] {
			return nil, c.Errorf("prices", "`%s` has two prices", found.keys[k])
		}
		if priced[k] = true; prices.Get(name) == (interp.None{}) {
			b.unpriced = append(b.unpriced, found.keys[k])
		} else if err := b.add(c, found.keys[k], found.values[k].(interp.Quantity), prices.Get(name)); err != nil {
			return nil, err
		}
	}
	_, ownList := c.Value("quantities").(*interp.Record)
	for k, name := range found.keys {
		amount := found.values[k].(interp.Quantity)
		if !priced[k] && amount.SI != 0 && (ownList || slices.Contains(materialsOfWork, name)) {
			b.unpriced = append(b.unpriced, name)
			warnf(c, "`%s` has no price, so the total leaves it out; a price of none says that this is meant",
				"`%s` no tiene precio, así que el total no lo incluye; un precio none indica que es a propósito", name)
		}
	}
	return costClass.New(b), nil
}

// materialsOfWork are the fields of `quantities` that a complete budget prices.
var materialsOfWork = []string{"concrete", "rebar", "formwork", "steel", "deck"}

func (b *budget) add(c *call, name string, amount interp.Quantity, given value) error {
	given, err := c.Expect("prices", "the price of `"+name+"`", "UnitPrice | Quantity", given)
	if err != nil {
		return err
	}
	var price float64
	var per interp.Quantity
	if known, ok := given.(interp.Quantity); ok {
		price, per = known.SI, interp.Measure(1, units.Number.Over(known.Dimension))
		if known.SI == 0 {
			per.Dimension = amount.Dimension
		}
		per = asUnitOfWork(per)
	} else if analysis := dataOf[*unitPrice](given); strings.EqualFold(analysis.currency, b.currency) {
		price, per = analysis.total(), analysis.per
	} else {
		return c.Errorf("prices", "the price of `%s` is in %.20q, and the cost in %.20q", name, analysis.currency, b.currency)
	}
	total := amount.SI / per.SI * price
	switch {
	case !amount.Fits(per.Dimension):
		return c.Errorf("prices", "`%s` is %s, but its price is for %s", name, amount.Kind(), per.Kind()).WithHelp("give a price its unit, as in `3.2 / 1 kg` or `150 / 1 m3`")
	case amount.SI < 0 || price < 0 || math.IsNaN(total) || total > 1e30:
		return c.Errorf("prices", "the quantity and the price of `%s` must be zero or more, and their product at most 1e30", name)
	}
	b.items.Rows, b.total = append(b.items.Rows, []value{text(name), amount, per, number(price), number(total)}), b.total+total
	return nil
}
