package stdlib

import (
	"cmp"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

const costTopic = "Quantities and cost"

// Objects of unitPriceClass hold a *unitPrice.
var unitPriceClass = declare(&interp.Class{Name: "UnitPrice", Words: "a unit price", Doc: "A unit-price analysis. Its amounts are numbers, in its currency, for one `per`."})

type unitPrice struct {
	per      interp.Quantity
	currency string
	rows     [][]value
	costs
}

// costs are the parts of a price.
type costs struct{ materials, labor, equipment, overhead float64 }

func (p costs) direct() float64 { return p.materials + p.labor + p.equipment }
func (p costs) total() float64  { return p.direct() + p.overhead }

// amounts keeps every product of a few of them finite.
var amounts = &interp.Range{Min: 0, Max: 1e15, Words: "from 0 to 1e15"}

var inCurrency = parameter{Name: "currency", Type: "String", Doc: `The currency's name, such as "USD".`}

func init() {
	lines := func(name, doc string) parameter {
		return parameter{Name: name, Type: "[Record]", Default: "none", Doc: doc}
	}
	define(costTopic, &interp.Builtin{
		Name: "unit_price", Result: "UnitPrice", Run: analyzePrice, Doc: "The price of one unit of work, from its materials, labor, equipment and overhead.",
		Parameters: parameters{
			{Name: "per", Type: "Quantity", Range: interp.Positive, Doc: "The unit of work: `1 kg`, `1 m3`, `1 m2`."}, inCurrency,
			lines("materials", "Rows of {name, quantity, price}: how many of each go into one unit of work, and what one costs."),
			lines("labor", "Rows of {name, count, rate, hours}: how many workers, and what each costs an hour. `count` defaults to 1, and `hours` to the crew's."),
			lines("equipment", "Rows as those of `labor`."),
			{Name: "hours", Type: "Number", Default: "none", Range: amounts, Doc: "The hours that the crew takes for one unit of work."},
			{Name: "tools", Type: "Number", Default: "0", Range: interp.Fraction, Doc: "Hand tools, as a share of the labor; they count as equipment."},
			{Name: "overhead", Type: "Number", Default: "0", Range: interp.Fraction, Doc: "Indirect costs and profit, as a share of the direct cost."},
		},
	})
	type price = *unitPrice
	unitPriceClass.Fields = []interp.Field{
		field("per", "The unit of work.", func(p price) value { return p.per }),
		field("currency", "The currency's name.", func(p price) value { return text(p.currency) }),
		field("materials", "The cost of materials.", func(p price) value { return number(p.materials) }),
		field("labor", "The cost of labor.", func(p price) value { return number(p.labor) }),
		field("equipment", "The cost of equipment and hand tools.", func(p price) value { return number(p.equipment) }),
		field("direct", "The sum of those three.", func(p price) value { return number(p.direct()) }),
		field("overhead", "The indirect cost.", func(p price) value { return number(p.overhead) }),
		field("price", "The direct cost and the overhead.", func(p price) value { return number(p.total()) }),
	}
	unitPriceClass.Show = func(c *call) ([]value, error) { return []value{dataOf[price](c.Receiver()).table(c)}, nil }
}

func currencyOf(c *call) (string, error) {
	currency := strings.TrimSpace(c.String("currency"))
	if currency == "" {
		return "", c.Errorf("currency", "the currency needs a name")
	}
	return currency, nil
}

func analyzePrice(c *call) (value, error) {
	currency, err := currencyOf(c)
	if err != nil {
		return nil, err
	}
	p := &unitPrice{per: asUnitOfWork(c.Value("per").(interp.Quantity)), currency: currency}
	var faults [3]error
	p.materials, faults[0] = p.addLines(c, "materials", label("materials", "materiales"), "quantity", "price")
	p.labor, faults[1] = p.addLines(c, "labor", label("labor", "mano de obra"), "count", "rate", "hours")
	equipment := label("equipment", "equipo")
	p.equipment, faults[2] = p.addLines(c, "equipment", equipment, "count", "rate", "hours")
	if err := cmp.Or(faults[:]...); err != nil {
		return nil, err
	} else if p.rows == nil {
		return nil, c.Errorf("", "a unit price needs `materials`, `labor` or `equipment`").WithHelp("a price that is already known goes straight into `cost`, as in `3.2 / 1 kg`")
	}
	if tools := c.Float("tools"); tools > 0 {
		p.equipment += tools * p.labor
		p.rows = append(p.rows, []value{
			interp.Text(equipment), interp.Text(label("hand tools", "herramienta menor")), number(tools), number(p.labor), interp.None{}, number(tools * p.labor),
		})
	}
	p.overhead = c.Float("overhead") * p.direct()
	return unitPriceClass.New(p), nil
}

// addLines reads rows of a name and factors, and returns the sum of their products.
func (p *unitPrice) addLines(c *call, parameter string, kind document.Label, factors ...string) (total float64, err error) {
	for i, item := range c.Items(parameter) {
		record := item.(*interp.Record)
		if _, named := interp.LabelOf(record.Get("name")); !named {
			return 0, c.Errorf(parameter, "row %d of `%s` needs a `name`", i+1, parameter)
		}
		given, err := fieldsOf(c, parameter, record, append([]string{"name"}, factors...), []string{"Label", "Number"}, amounts)
		if err != nil {
			return 0, err
		}
		cells, product := []value{interp.Text(kind), record.Get("name"), nil, nil, interp.None{}, nil}, 1.0
		for k, name := range factors {
			x, ok := given[name]
			switch {
			case ok:
			case name == "count":
				x = 1
			case name == "hours" && c.Has("hours"):
				x = c.Float("hours")
			default:
				return 0, c.Errorf(parameter, "row %d of `%s` needs `%s`", i+1, parameter, name)
			}
			cells[2+k], product = number(x), product*x
		}
		cells[5] = number(product)
		p.rows, total = append(p.rows, cells), total+product
	}
	return total, c.Spend(len(p.rows))
}

func amountColumn(key, english, spanish, currency string) interp.Column {
	return column(key, english+" ("+currency+")", spanish+" ("+currency+")")
}

func (p *unitPrice) table(c *call) *interp.Table {
	per := c.Format(p.per)
	table := &interp.Table{Title: label("Unit price, for "+per, "Precio unitario, por "+per), Columns: []interp.Column{
		column("kind", "kind", "tipo"), nameColumn, column("quantity", "quantity", "cantidad"), amountColumn("rate", "rate", "tarifa", p.currency),
		column("hours", "hours", "horas"), amountColumn("cost", "cost", "costo", p.currency),
	}}
	sum := func(english, spanish string, amount float64) []value {
		return row(english, spanish, text(""), interp.None{}, interp.None{}, interp.None{}, number(amount))
	}
	table.Rows = append(append(table.Rows, p.rows...),
		sum("direct cost", "costo directo", p.direct()), sum("overhead", "costos indirectos", p.overhead), sum("unit price", "precio unitario", p.total()))
	return table
}
