package stdlib

import (
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

// Objects of costClass hold a *budget.
var costClass = declare(&interp.Class{Name: "Cost", Words: "a cost", Doc: "What some quantities cost. Its amounts are numbers, in its currency."})

type budget struct {
	currency  string
	items     *interp.Table
	total     float64
	unpriced  []string
	omissions []value // of the quantities
}

func init() {
	define(costTopic, &interp.Builtin{
		Name: "cost", Result: "Cost", Run: priceQuantities, Doc: "Quantities times their prices. One that is left without a price gets a warning.",
		Parameters: parameters{
			{Name: "quantities", Type: "Quantities | Record", Doc: "The result of `quantities`, or a record such as {steel: 28 t, paint: 900 m2}."},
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
	costClass.Show = func(c *call) ([]value, error) { return dataOf[*budget](c.Receiver()).shown(), nil }
}

func (b *budget) shown() []value {
	table := &interp.Table{Title: b.items.Title, Columns: b.items.Columns}
	for _, cells := range b.items.Rows {
		table.Rows = append(table.Rows, append([]value{interp.Text(nameOfWork(string(cells[0].(interp.String))))}, cells[1:]...))
	}
	table.Rows = append(table.Rows, row("total", "total", interp.None{}, interp.None{}, interp.None{}, number(b.total)))
	shown := []value{table}
	if b.unpriced != nil {
		left := label("The total leaves out:", "El total no incluye:").Join(" ", nameOfWork(b.unpriced[0]))
		for _, name := range b.unpriced[1:] {
			left = left.Join(", ", nameOfWork(name))
		}
		shown = append(shown, interp.Text(left.Join("", label(".", ""))))
	}
	return append(shown, b.omissions...)
}

var workUnits = []*units.Unit{units.BySystem("kg", "kg", "kg"), units.BySystem("m3", "m3", "m3"), units.BySystem("m2", "m2", "m2"), units.BySystem("m", "m", "m")}

// asUnitOfWork keeps 1 kg from being shown as 0.001 t.
func asUnitOfWork(per interp.Quantity) interp.Quantity {
	if i := slices.IndexFunc(workUnits, func(u *units.Unit) bool { return u.Dimension.Is(per.Dimension) }); i >= 0 && per.SI == 1 {
		return per.As(workUnits[i])
	}
	return per
}

// amountsIn returns the totals of a bill of quantities, or the fields of a record that are quantities.
func (b *budget) amountsIn(c *call) (found facts, err error) {
	if record, ok := c.Value("quantities").(*interp.Record); ok {
		for _, name := range record.Keys() {
			amount, err := c.Expect("quantities", "`"+name+"`", "Quantity", record.Get(name))
			if err != nil {
				return found, err
			}
			found.keys, found.values = append(found.keys, name), append(found.values, amount)
		}
		return found, c.Spend(len(found.keys) * len(found.keys) / 8)
	}
	bill := dataOf[*takeOff](c.Value("quantities"))
	for i, amount := range amountsOf(bill.items) {
		found.set(amountColumns[i].Key, amount)
	}
	b.omissions = bill.omissions()
	return found, nil
}

// nameOfWork translates the names that `quantities` gives.
func nameOfWork(name string) document.Label {
	if i := slices.IndexFunc(amountColumns, func(c interp.Column) bool { return c.Key == name }); i >= 0 {
		return amountColumns[i].Heading
	}
	return label(name, "")
}

func priceQuantities(c *call) (value, error) {
	currency, err := currencyOf(c)
	if err != nil {
		return nil, err
	}
	b := &budget{currency: currency, items: &interp.Table{Title: label("Cost", "Costo"), Columns: []interp.Column{
		nameColumn, column("quantity", "quantity", "cantidad"), column("per", "per", "por"),
		amountColumn("price", "price", "precio", currency), amountColumn("cost", "cost", "costo", currency),
	}}}
	found, err := b.amountsIn(c)
	if err != nil {
		return nil, err
	}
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
	for k, name := range found.keys {
		amount := found.values[k].(interp.Quantity)
		if !priced[k] && amount.SI != 0 {
			b.unpriced = append(b.unpriced, name)
			warnf(c, "`%s` has no price, so the total leaves it out; a price of none says that this is meant",
				"`%s` no tiene precio, así que el total no lo incluye; un precio none indica que es a propósito", name)
		}
	}
	return costClass.New(b), nil
}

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
