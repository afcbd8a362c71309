package stdlib

import (
	"slices"
	"strconv"
	"sync"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang"
)

const maxVariants = 10_000

func init() {
	define(designTopic, &interp.Builtin{
		Name: "optimize", Result: "Result", Run: search,
		Doc: "Tries every combination of some sizes, on all cores, and finds the cheapest whose checks all pass. The first wins a tie. A variant that ends in an error, " +
			"or has no checks, is listed as such and never wins. What a variant leaves unchecked is listed, and does not stop it from winning. " +
			"The result has `best` (the sizes), `cost` and `result`, which are none when nothing passes, the table `tried`, and the `checks` of the best.",
		Parameters: parameters{
			{Name: "variant", Type: "Function", Doc: "Takes the sizes as named arguments, and gives a record with the cost and the checks. Its other numbers become columns of `tried`."},
			{Name: "sizes", Type: "Record", Doc: "A list of values to try for each parameter of `variant`."},
			{Name: "least", Type: "String", Default: `"cost"`, Doc: "The field to make least: a price, a volume, a weight."},
		},
	})
}

// A variant is what is remembered of each one tried. Only the best so far keeps its whole result.
type variant struct {
	sizes   *interp.Record
	numbers facts // its cost, and its other plain fields
	cost    interp.Quantity
	fault   *lang.Diagnostic
	counts  map[document.Status]int
	worst   *document.Check
}

type finalist struct {
	index  int
	result value
	checks []*interp.Check
	trial  *interp.Trial
}

func (v *variant) passes() bool {
	return v.fault == nil && v.counts[document.Failed] == 0 && v.counts[document.Passed] > 0
}

// rank drops round-off from a cost, so that equal costs tie and the first wins.
func (v *variant) rank() float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v.cost.SI, 'e', 10, 64), 64)
	return rounded
}

// variantsOf lists the combinations, with the last list changing fastest.
func variantsOf(c *call) ([]variant, error) {
	sizes := c.Value("sizes").(*interp.Record)
	if len(sizes.Keys()) == 0 {
		return nil, c.Errorf("sizes", "`sizes` names nothing to vary").WithHelp("write it as in {side: [40 cm, 45 cm]}")
	}
	chosen := [][]value{nil}
	for _, key := range sizes.Keys() {
		list, err := c.Expect("sizes", "`"+key+"`", "List", sizes.Get(key))
		if err != nil {
			return nil, err
		} else if count := len(chosen) * len(itemsIn(list)); count == 0 {
			return nil, c.Errorf("sizes", "`%s` has no values to try", key)
		} else if count > maxVariants {
			return nil, c.Errorf("sizes", "these lists make more than %d variants", maxVariants)
		}
		var longer [][]value
		for _, before := range chosen {
			for _, item := range itemsIn(list) {
				longer = append(longer, append(slices.Clip(before), item))
			}
		}
		chosen = longer
	}
	variants := make([]variant, len(chosen))
	for i := range chosen {
		variants[i].sizes = interp.NewRecord(sizes.Keys(), chosen[i]...)
	}
	return variants, nil
}

func (v *variant) try(c *call, f *finalist) (err error) {
	f.trial, err = c.Try(func(c *call) (err error) {
		if f.result, err = c.InvokeNamed(c.Value("variant"), v.sizes); err == nil {
			err = v.readNumbers(c, f.result)
		}
		if err == nil {
			f.checks, err = c.Checks(f.result, label("check", "verificación"))
		}
		return err
	})
	if err != nil {
		return err
	}
	v.fault, v.counts = f.trial.Fault, map[document.Status]int{}
	for _, check := range f.trial.Checks {
		v.count(check)
	}
	for _, check := range f.checks {
		plain := &document.Check{Label: check.Label, Status: check.Status}
		if ratio, ok := check.Ratio(); ok {
			plain.Ratio = &ratio
		}
		v.count(plain)
	}
	return nil
}

func (v *variant) readNumbers(c *call, result value) error {
	record, isRecord := result.(*interp.Record)
	least := c.String("least")
	if !isRecord || record.Get(least) == nil {
		return c.Errorf("", "the function must give a record with `%s` and its checks, but it gave %s without it", least, result.Kind())
	}
	cost, err := c.Expect("", "`"+least+"`", "Quantity", record.Get(least))
	if err != nil {
		return err
	}
	v.cost = cost.(interp.Quantity)
	v.numbers.set(least, cost)
	for _, key := range record.Keys() {
		if q, ok := record.Get(key).(interp.Quantity); ok && v.sizes.Get(key) == nil {
			v.numbers.set(key, q)
		}
	}
	return nil
}

// count keeps the check that governs: a failure before a pass, and then the largest ratio.
func (v *variant) count(check *document.Check) {
	if v.counts[check.Status]++; check.Status == document.Unchecked {
		return
	}
	worse := v.worst == nil || check.Status == document.Failed && v.worst.Status != document.Failed
	if worse || check.Status == v.worst.Status && check.Ratio != nil && (v.worst.Ratio == nil || *check.Ratio > *v.worst.Ratio*(1+1e-9)) {
		v.worst = check
	}
}

func search(c *call) (value, error) {
	variants, err := variantsOf(c)
	if err != nil {
		return nil, err
	}
	var best *finalist
	var mutex sync.Mutex
	task, done := label("optimize", "optimización"), 0
	defer c.Progress(task, 1)
	err = c.Parallel(len(variants), func(c *call, i int) error {
		v, f := &variants[i], &finalist{index: i}
		err := c.Untraced(func() error { return v.try(c, f) })
		mutex.Lock()
		defer mutex.Unlock()
		done++
		c.Progress(task, float64(done)/float64(len(variants)))
		if err != nil || !v.passes() {
			return err
		}
		if best == nil || v.rank() < variants[best.index].rank() || v.rank() == variants[best.index].rank() && i < best.index {
			best = f
		}
		return nil
	})
	if err == nil && best != nil && c.Tracing() {
		err = (&variant{sizes: variants[best.index].sizes}).try(c, best)
	}
	if err == nil {
		err = reviewVariants(c, variants)
	}
	if err != nil {
		return nil, err
	}
	return searchResult(c, variants, best), nil
}

// reviewVariants refuses costs that cannot be compared, and a function that never works.
func reviewVariants(c *call, variants []variant) error {
	var costs []value
	for i := range variants {
		if variants[i].fault == nil {
			costs = append(costs, variants[i].cost)
		}
	}
	if costs == nil {
		return variants[0].fault
	} else if broken := len(variants) - len(costs); broken > 0 {
		warnf(c, "%d of the %d variants ended in an error, and cannot win", "%d de las %d variantes terminaron en un error, y no pueden ganar", broken, len(variants))
	}
	_, err := allAlike(c, "least", costs)
	return err
}
