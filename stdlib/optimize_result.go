package stdlib

import (
	"cmp"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
)

var searchKeys = []string{"best", "cost", "result", "tried"}

func searchResult(c *call, variants []variant, best *finalist) value {
	tried, title := triedTable(variants, best), label("Optimization", "Optimización")
	passing := 0
	for i := range variants {
		if variants[i].passes() {
			passing++
		}
	}
	overview := summary("Results", "Resultados", row("variants tried", "variantes probadas", whole(len(variants))), row("variants that pass", "variantes que cumplen", whole(passing)))
	found := &interp.Check{
		Label: label("some variant passes", "alguna variante cumple"), Status: document.Failed,
		Advice: label("see what governs in the table, and try other sizes", "vea qué gobierna en la tabla y pruebe otras dimensiones"),
	}
	shown, noPlots, none := []value{overview, tried}, interp.NewRecord(nil), interp.None{}
	if best == nil {
		return newResult(title, interp.NewRecord(searchKeys, none, none, none, tried), shown, noPlots, []*interp.Check{found}, "result")
	}
	c.Keep(best.trial)
	v := &variants[best.index]
	for _, key := range v.sizes.Keys() {
		overview.Rows = append(overview.Rows, row(key, "", v.sizes.Get(key)))
	}
	overview.Rows = append(overview.Rows, row(c.String("least"), "", v.cost))
	found.Status = document.Passed
	return newResult(title, interp.NewRecord(searchKeys, v.sizes, v.cost, best.result, tried), shown, noPlots, append([]*interp.Check{found}, best.checks...), "result")
}

func triedTable(variants []variant, best *finalist) *interp.Table {
	verdicts := []interp.Column{
		column("status", "status", "estado"), column("governs", "governs", "gobierna"), column("ratio", "ratio", "razón"),
		column("failed", "failed", "no cumplen"), column("unchecked", "not checked", "no verificadas"),
	}
	var all facts
	for i := range variants {
		for _, key := range slices.Concat(variants[i].sizes.Keys(), variants[i].numbers.keys) {
			all.set(key, nil)
		}
	}
	table := &interp.Table{Title: label("Variants", "Variantes"), Columns: plainColumns(all.keys...)}
	for _, verdict := range verdicts {
		for slices.Contains(all.keys, verdict.Key) { // the script's own name comes first
			verdict.Key = "check_" + verdict.Key
		}
		table.Columns = append(table.Columns, verdict)
	}
	for i := range variants {
		v, numbers := &variants[i], variants[i].numbers.record()
		cells := listOf(all.keys, func(key string) value { return cmp.Or(v.sizes.Get(key), numbers.Get(key), value(interp.None{})) }).Items
		table.Rows = append(table.Rows, append(cells, v.verdict(best != nil && best.index == i)...))
	}
	return table
}

func (v *variant) verdict(best bool) []value {
	var none value = interp.None{}
	if v.fault != nil {
		return []value{text("error"), interp.Text(label(v.fault.Message, v.fault.Spanish)), none, none, none}
	}
	status, governs, ratio := "no checks", none, none
	if v.worst != nil {
		status, governs = v.worst.Status.String(), interp.Text(v.worst.Label)
		if v.worst.Ratio != nil {
			ratio = number(*v.worst.Ratio)
		}
	}
	if best {
		status = "best"
	}
	return []value{text(status), governs, ratio, whole(v.counts[document.Failed]), whole(v.counts[document.Unchecked])}
}
