package stdlib

import (
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

func init() {
	within := func(low, high float64, words string) *interp.Range {
		return &interp.Range{Min: low, Max: high, Words: words}
	}
	define("Materials and sections", &interp.Builtin{
		Name: "composite_deck", Result: "Slab", Run: compositeDeck,
		Doc: "Concrete on a profiled steel sheet, which spans one way. It gives the floor's weight; its own strength is not checked, and the beams under it are not composite.",
		Parameters: parameters{
			{Name: "topping", Type: "Length", Range: within(0.02, 0.5, "from 2 cm to 50 cm"), Doc: "The concrete above the sheet's crests."},
			{Name: "material", Type: "Material", Doc: "The concrete."},
			{Name: "depth", Type: "Length", Default: "7 cm", Range: within(0.01, 0.3, "from 1 cm to 30 cm"), Doc: "The depth of the sheet's ribs."},
			{Name: "fill", Type: "Number", Default: "50 %", Range: within(0.05, 1, "from 5 % to 100 %"), Doc: "The share of that depth that is concrete."},
			{Name: "sheet", Type: "Pressure", Default: "8 kgf/m2", Range: within(10, 1000, "from 1 to 100 kgf/m2"), Doc: "The weight of the sheet, per area of floor."},
		},
	})
}

func compositeDeck(c *call) (value, error) {
	m := materialOf(c.Value("material"))
	if m.Kind != section.Concrete {
		return nil, c.Errorf("material", "the `material` of a deck is its concrete, but this is %s", m.Kind)
	}
	// Only the share of the ribs in their spacing counts.
	return slabClass.New(&section.Slab{
		Material: m, Topping: c.Float("topping"), Thickness: c.Float("topping") + c.Float("depth"),
		RibWidth: c.Float("fill"), RibSpacing: 1, Sheet: c.Float("sheet"),
	}), nil
}
