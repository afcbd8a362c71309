package readable

import (
	"math"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp/document"
)

var clauseWords = map[string]string{
	"table": "tabla", "tables": "tablas", "annex": "anexo", "appendix": "apéndice", "figure": "figura", "chapter": "capítulo",
	"section": "sección", "article": "artículo", "equation": "ecuación", "eq.": "ec.", "and": "y", "to": "a", "or": "o", "commentary": "comentario",
	"part": "parte", "ch.": "cap.", "appendices": "apéndices",
}

// Clause translates the few words that a reference to a code has.
func Clause(reference, language string) string {
	words := strings.Split(reference, " ")
	for i, word := range words {
		words[i] = document.Label{English: word, Spanish: clauseWords[strings.ToLower(word)]}.In(language)
	}
	return strings.Join(words, " ")
}

// Cell translates a table's datum if it is a clause.
func Cell(column document.Column, d document.Datum) document.Datum {
	if words, ok := d.(document.Label); ok && column.Label.English == "clause" {
		return document.Label{English: words.English, Spanish: Clause(words.In("es"), "es")}
	}
	return d
}

// TableFormat is ColumnFormat, but for ratios, which are written as in checks whatever their neighbors are.
func TableFormat(column document.Column, values []float64) func(float64) string {
	if column.Unit.Name == "" && column.Label.English == "ratio" {
		return func(v float64) string { return ratio(v, true) }
	}
	return ColumnFormat(values, column.Unit)
}

// ratio keeps one that may fail from being rounded down to 1.
func ratio(v float64, mayFail bool) string {
	if math.Abs(v) >= 1e6 {
		return strconv.FormatFloat(v, 'e', 2, 64)
	}
	decimals := 2
	for mayFail && v > 1+1e-9 && fixed(v, decimals) == fixed(1, decimals) {
		decimals++
	}
	return fixed(v, decimals)
}
