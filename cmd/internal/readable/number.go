// Package readable rounds numbers and shortens lists of checks, in the same way for every renderer.
package readable

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

// roundOff is the size, in a display unit or relative to its neighbors, below which a number is noise.
const roundOff = 1e-10

// ColumnFormat returns how to write the numbers of a column, which are in one unit:
// with the decimals of the largest, less those that are zeros in all.
func ColumnFormat(values []float64, unit *units.Unit) func(float64) string {
	largest := 0.0
	for _, v := range values {
		largest = max(largest, math.Abs(v))
	}
	if largest < roundOff {
		return func(float64) string { return "0" }
	} else if largest < 1e-5 || largest >= 1e12 {
		return func(v float64) string {
			if math.Abs(v) < roundOff*largest {
				return "0"
			}
			return strconv.FormatFloat(v, 'e', 3, 64)
		}
	}
	decimals := document.Number{SI: largest * unit.Size, Unit: unit}.Decimals()
	if unit.Name == "" && slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v) < 10 }) {
		decimals = max(decimals, 2) // one huge factor must not hide whether the others pass 1
	}
	for decimals > 0 && exactWith(decimals-1, values, 1e-9*largest) {
		decimals--
	}
	return func(v float64) string { return fixed(v, decimals) }
}

func exactWith(decimals int, values []float64, tolerance float64) bool {
	scale := math.Pow10(decimals)
	for _, v := range values {
		if math.Abs(math.Round(v*scale)/scale-v) > tolerance {
			return false
		}
	}
	return true
}

// fixed never writes a negative zero.
func fixed(v float64, decimals int) string {
	text := strconv.FormatFloat(v, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func withUnit(digits string, unit *units.Unit) string {
	return strings.TrimSpace(digits + " " + unit.Name)
}

// Apart writes two numbers, with more digits than usual if it takes them to show that they differ.
func Apart(a, b document.Number) (string, string) {
	x, y := a.Shown(), b.Shown()
	if a.Unit.Name != b.Unit.Name || math.Abs(x-y) <= 1e-9*max(math.Abs(x), math.Abs(y)) {
		return a.String(), b.String()
	}
	same := func(first, second string) bool {
		x, _ := strconv.ParseFloat(first, 64)
		y, _ := strconv.ParseFloat(second, 64)
		return x == y
	}
	first, second := a.Digits(), b.Digits()
	for decimals := max(a.Decimals(), b.Decimals()) + 1; same(first, second); decimals++ {
		first, second = fixed(x, decimals), fixed(y, decimals)
	}
	return withUnit(first, a.Unit), withUnit(second, b.Unit)
}

// Alike is Apart for two values of one thing, which read best with the same decimals.
func Alike(a, b document.Number) (string, string) {
	first, second := Apart(a, b)
	decimals := 0
	for _, text := range []string{first, second} {
		digits, _, _ := strings.Cut(text, " ")
		if strings.Contains(digits, "e") {
			return first, second
		}
		_, fraction, _ := strings.Cut(digits, ".")
		decimals = max(decimals, len(fraction))
	}
	return withUnit(fixed(a.Shown(), decimals), a.Unit), withUnit(fixed(b.Shown(), decimals), b.Unit)
}

// Ratio never rounds the ratio of a check that fails down to 1.
func Ratio(c *document.Check) string {
	if c.Ratio == nil {
		return ""
	}
	return ratio(*c.Ratio, c.Status == document.Failed)
}

const maxListItems = 100

// Datum is document.Text with long lists cut short, and without their round-off.
func Datum(d document.Datum, language string) string {
	list, ok := d.(document.List)
	if !ok {
		return document.Text(d, language)
	}
	largest := map[units.Dimension]float64{}
	for _, item := range list {
		if n, ok := item.(document.Number); ok {
			largest[n.Unit.Dimension] = max(largest[n.Unit.Dimension], math.Abs(n.SI))
		}
	}
	var items []string
	for _, item := range list[:min(len(list), maxListItems)] {
		if n, ok := item.(document.Number); ok && math.Abs(n.Shown()) < roundOff && math.Abs(n.SI) < roundOff*largest[n.Unit.Dimension] {
			item = document.Number{Unit: n.Unit}
		}
		items = append(items, Datum(item, language))
	}
	if len(list) > maxListItems {
		items = append(items, fmt.Sprintf(document.Label{English: "… and %d more", Spanish: "… y %d más"}.In(language), len(list)-maxListItems))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// Count returns a number and its noun, whose singular and plural are parted by "|".
func Count(n int, forms string) string {
	one, many, differ := strings.Cut(forms, "|")
	if differ && n != 1 {
		one = many
	}
	return strconv.Itoa(n) + " " + one
}
