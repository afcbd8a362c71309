package stdlib

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
)

func init() {
	const addends = "Quantities of one dimension, or equally long lists of them."
	define("Lists and records",
		&interp.Builtin{
			Name: "len", Doc: "How many items a list has, rows a table, fields a record, or characters a string.", Result: "Integer", Run: countItems,
			Parameters: parameters{{Name: "items", Type: "List | Record | String", Doc: "What to count."}},
		},
		listFunction("sum", "The sum of a list. That of an empty list is 0.", "List", addends, "Any", sumOfItems),
		listFunction("product", "The product of a list. That of an empty list is 1.", "List", "Quantities, or equally long lists of them.", "Any",
			func(c *call, items []value) (value, error) { return combineItems(c, interp.Number(1), "*", items) }),
		listFunction("mean", "The arithmetic mean of a list.", "List", addends, "Any", meanOfItems),
		listFunction("cumsum", "The running sums of a list. Story shears are `reverse(cumsum(reverse(forces)))`.",
			"[Quantity]", "Quantities of one dimension.", "[Quantity]", runningSums),
		listFunction("diff", "Each item less the one before it, so one item fewer. Story heights are `diff([0, ...levels])`.",
			"[Quantity]", "Quantities of one dimension.", "[Quantity]", neighborDifferences),
		listFunction("argmin", "The place, from 1, of the smallest item. The first wins a tie.",
			"[Quantity]", "Quantities of one dimension.", "Integer", placeOfExtreme(-1)),
		listFunction("argmax", "The place, from 1, of the largest item. The first wins a tie.",
			"[Quantity]", "Quantities of one dimension.", "Integer", placeOfExtreme(1)),
		listFunction("any", "Whether some item is true. For an empty list it is false.", "Bool | [Bool]", "Booleans, such as `drifts > 2 %`.", "Bool",
			func(c *call, items []value) (value, error) {
				return interp.Bool(slices.Contains(items, value(interp.Bool(true)))), c.Spend(len(items))
			}),
		listFunction("all", "Whether every item is true. For an empty list it is true.", "Bool | [Bool]", "Booleans, such as `drifts <= 2 %`.", "Bool",
			func(c *call, items []value) (value, error) {
				return interp.Bool(!slices.Contains(items, value(interp.Bool(false)))), c.Spend(len(items))
			}),
		listFunction("reverse", "The same items, last first.", "List", "Any list.", "List", reversedItems),
		listFunction("unique", "The items without their repeats, in the order in which they first appear.", "List", "Any list.", "List", uniqueItems),
		listFunction("flatten", "One list of all that a list and the lists inside it hold.", "List", "Any list.", "List", flattenedItems),
		&interp.Builtin{
			Name: "sort", Doc: "The items in rising order. Ties keep their order.", Result: "List", Run: sortedItems,
			Parameters: parameters{
				{Name: "items", Type: "List", Doc: "Quantities of one dimension, or strings; anything, with `by`."},
				{Name: "by", Type: "Function", Default: "none", Doc: "Gives the quantity or string by which to order an item."},
			},
		},
		&interp.Builtin{
			Name: "repeat", Doc: "A list that has one value several times.", Result: "List", Run: repeatedItem,
			Parameters: parameters{
				{Name: "item", Type: "Any", Doc: "The value."},
				{Name: "count", Type: "Integer", Range: interp.NonNegative, Doc: "How many times."},
			},
		},
		&interp.Builtin{
			Name: "linspace", Doc: "Evenly spaced quantities, with both ends.", Result: "[Quantity]", Run: evenlySpaced,
			Parameters: parameters{
				{Name: "from", Type: "Quantity", Doc: "The first."},
				{Name: "to", Type: "Quantity", Doc: "The last, of the same dimension."},
				{Name: "count", Type: "Integer", Range: &interp.Range{Min: 2, Max: math.Inf(1), Words: "2 or more"}, Doc: "How many."},
			},
		},
		&interp.Builtin{
			Name: "fold", Doc: "Carries a value through a list: `fold(xs, 0, fn(total, x) = total + x)` is its sum.", Result: "Any", Run: foldItems,
			Parameters: parameters{
				{Name: "items", Type: "List", Doc: "Any list."},
				{Name: "start", Type: "Any", Doc: "The value before the first item."},
				{Name: "f", Type: "Function", Doc: "Takes the value so far and an item, and gives the next value."},
			},
		},
		&interp.Builtin{
			Name: "index_of", Doc: "The place, from 1, where a list first has an item, or none.", Result: "Integer | None", Run: placeOfItem,
			Parameters: parameters{
				{Name: "items", Type: "List", Doc: "Where to look."},
				{Name: "item", Type: "Any", Doc: "What to look for. Letter case counts."},
			},
		},
		&interp.Builtin{
			Name: "contains", Doc: "Whether a list has an item, or a string has another inside it.", Result: "Bool", Run: containsItem,
			Parameters: parameters{
				{Name: "items", Type: "List | String", Doc: "Where to look."},
				{Name: "item", Type: "Any", Doc: "What to look for. Letter case counts."},
			},
		},
		recordFunction("keys", "The names of a record's fields, in order.", "[String]", func(_ *interp.Record, key string) value { return text(key) }),
		recordFunction("values", "The values of a record's fields, in order.", "List", (*interp.Record).Get),
	)
}

func listFunction(name, doc, takes, itemsDoc, result string, run func(*call, []value) (value, error)) *interp.Builtin {
	return &interp.Builtin{
		Name: name, Doc: doc, Result: result, Parameters: parameters{{Name: "items", Type: takes, Doc: itemsDoc}},
		Run: func(c *call) (value, error) { return run(c, c.Items("items")) },
	}
}

func recordFunction(name, doc, result string, item func(*interp.Record, string) value) *interp.Builtin {
	return &interp.Builtin{
		Name: name, Doc: doc, Result: result, Parameters: parameters{{Name: "record", Type: "Record", Doc: "Any record."}},
		Run: func(c *call) (value, error) {
			record := c.Value("record").(*interp.Record)
			return listOf(record.Keys(), func(key string) value { return item(record, key) }), c.Spend(len(record.Keys()))
		},
	}
}

func countItems(c *call) (value, error) {
	switch v := c.Value("items").(type) {
	case *interp.Record:
		return whole(len(v.Keys())), nil
	case interp.String:
		return whole(len([]rune(v))), c.Spend(len(v) / bytesPerStep)
	}
	return whole(len(c.Items("items"))), nil
}

func combineItems(c *call, total value, operator string, items []value) (value, error) {
	err := c.Spend(len(items))
	for i := 0; err == nil && i < len(items); i++ {
		total, err = c.Operate(total, operator, items[i])
	}
	return total, err
}

func sumOfItems(c *call, items []value) (value, error) {
	if len(items) > 0 {
		switch items[0].(type) {
		case *interp.List, *interp.Object:
			return combineItems(c, items[0], "+", items[1:])
		}
	}
	model, err := allAlike(c, "items", items)
	if err != nil {
		return nil, err
	}
	total := 0.0
	for _, item := range items {
		total += siOf(item)
	}
	return finiteResult(c, model.With(total))
}

func meanOfItems(c *call, items []value) (value, error) {
	if len(items) == 0 {
		return nil, c.Errorf("items", "an empty list has no mean")
	}
	total, err := sumOfItems(c, items)
	if err != nil {
		return nil, err
	} else if q, ok := total.(interp.Quantity); ok {
		return q.With(q.SI / float64(len(items))), nil
	}
	return c.Operate(total, "/", whole(len(items)))
}

// quantitiesLike makes a list of count quantities like those in items.
func quantitiesLike(c *call, parameter string, items []value, count int, si func(i int) float64) (value, error) {
	model, err := allAlike(c, parameter, items)
	if err != nil {
		return nil, err
	}
	made, err := c.NewItems(count)
	for i := 0; err == nil && i < count; i++ {
		made[i], err = finiteResult(c, model.With(si(i)))
	}
	return interp.NewList(made...), err
}

func runningSums(c *call, items []value) (value, error) {
	total := 0.0
	return quantitiesLike(c, "items", items, len(items), func(i int) float64 {
		total += siOf(items[i])
		return total
	})
}

func neighborDifferences(c *call, items []value) (value, error) {
	return quantitiesLike(c, "items", items, max(0, len(items)-1), func(i int) float64 { return siOf(items[i+1]) - siOf(items[i]) })
}

func evenlySpaced(c *call) (value, error) {
	from, to, count := c.Float("from"), c.Float("to"), c.Int("count")
	return quantitiesLike(c, "", []value{c.Value("from"), c.Value("to")}, count, func(i int) float64 {
		share := float64(i) / float64(count-1)
		return from*(1-share) + to*share
	})
}

func placeOfExtreme(direction float64) func(*call, []value) (value, error) {
	return func(c *call, items []value) (value, error) {
		if len(items) == 0 {
			return nil, c.Errorf("items", "this list is empty")
		}
		best := 0
		for i, item := range items {
			if x, y := siOf(item), siOf(items[best]); direction*x > direction*y && !interp.Equal(x, y) {
				best = i
			}
		}
		_, err := allAlike(c, "items", items)
		return whole(best + 1), err
	}
}

func reversedItems(c *call, items []value) (value, error) {
	reversed := slices.Clone(items)
	slices.Reverse(reversed)
	return interp.NewList(reversed...), c.Spend(len(items))
}

// uniqueItems sorts strings and numbers into buckets, so that a long list takes no more than its length.
func uniqueItems(c *call, items []value) (value, error) {
	type bucket struct {
		text string
		bits uint64
	}
	kept, buckets := &interp.List{}, map[bucket][]value{}
	for _, item := range items {
		var own bucket
		if s, ok := item.(interp.String); ok {
			own.text = string(s)
		} else if q, ok := item.(interp.Quantity); ok {
			own.bits = math.Float64bits(math.Abs(q.SI)) >> 24 // wider than the round-off that `==` allows
		}
		place, err := 0, c.Spend(1+len(own.text)/bytesPerStep)
		for step := uint64(0); step < 3 && place == 0 && err == nil; step++ {
			place, err = placeAmong(c, buckets[bucket{own.text, own.bits + step - 1}], item)
		}
		if err != nil {
			return nil, err
		} else if place == 0 {
			kept.Items, buckets[own] = append(kept.Items, item), append(buckets[own], item)
		}
	}
	return kept, nil
}

func flattenedItems(c *call, _ []value) (value, error) {
	var leaves []value
	if _, err := c.Each(c.Value("items"), func(item value) (value, error) {
		if leaves = append(leaves, item); len(leaves)&(len(leaves)-1) != 0 {
			return item, nil
		}
		_, err := c.NewItems(len(leaves)) // each time the list doubles, to stop at the limit
		return item, err
	}); err != nil {
		return nil, err
	}
	items, err := c.NewItems(len(leaves))
	copy(items, leaves)
	return interp.NewList(items...), err
}

func sortedItems(c *call) (value, error) {
	items, keysFrom := c.Items("items"), "items"
	keys, order := slices.Clone(items), make([]int, len(items))
	var err error
	for i := 0; err == nil && i < len(items); i++ {
		if order[i] = i; c.Has("by") {
			keysFrom = "by"
			keys[i], err = c.Invoke(c.Value("by"), items[i])
		}
	}
	if err != nil {
		return nil, err
	}
	compare := func(i, j int) int { return cmp.Compare(keys[i].(interp.String), keys[j].(interp.String)) }
	if slices.ContainsFunc(keys, func(key value) bool { _, isText := key.(interp.String); return !isText }) {
		if _, err := allAlike(c, keysFrom, keys); err != nil {
			return nil, err
		}
		compare = func(i, j int) int { return cmp.Compare(siOf(keys[i]), siOf(keys[j])) }
	}
	slices.SortFunc(order, func(i, j int) int {
		if err == nil {
			err = c.Spend(1)
		}
		if err != nil {
			return 0
		}
		return cmp.Or(compare(i, j), i-j)
	})
	return listOf(order, func(i int) value { return items[i] }), err
}

func repeatedItem(c *call) (value, error) {
	items, err := c.NewItems(c.Int("count"))
	item := c.Value("item")
	for i := range items {
		items[i] = item
	}
	return interp.NewList(items...), err
}

func foldItems(c *call) (value, error) {
	total, f := c.Value("start"), c.Value("f")
	for _, item := range c.Items("items") {
		var err error
		if total, err = c.Invoke(f, total, item); err != nil {
			return nil, err
		}
	}
	return total, nil
}

// placeAmong counts from 1, and gives 0 for an item that is not there.
func placeAmong(c *call, items []value, item value) (int, error) {
	for i, each := range items {
		if same, err := sameValue(c, each, item, 0); same || err != nil {
			return i + 1, err
		}
	}
	return 0, nil
}

func placeOfItem(c *call) (value, error) {
	place, err := placeAmong(c, c.Items("items"), c.Value("item"))
	if place == 0 {
		return interp.None{}, err
	}
	return whole(place), err
}

func containsItem(c *call) (value, error) {
	if _, isText := c.Value("items").(interp.String); isText {
		return containsText(c)
	}
	place, err := placeAmong(c, c.Items("items"), c.Value("item"))
	return interp.Bool(place > 0), err
}
