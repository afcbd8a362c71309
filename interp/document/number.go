package document

import (
	"math"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/lang/units"
)

// A Number is a value in coherent SI and the unit in which to display it.
type Number struct {
	SI     float64
	Unit   *units.Unit
	Origin *Step // in a traced run, the step that gave it
}

// Shown returns the value in its display unit.
func (n Number) Shown() float64 { return n.SI / n.Unit.Size }

// Decimals returns how many decimals show a value of this size in this unit well:
// those of four significant digits, or three in a percentage.
func (n Number) Decimals() int {
	size := math.Abs(n.Shown())
	if size == 0 {
		return 0
	}
	digits := 4
	if n.Unit.Name == "%" {
		digits = 3
	}
	return max(0, digits-1-int(math.Floor(math.Log10(size*(1+1e-9)))))
}

// Digits returns the rounded value without its unit. Zeros at the end are
// dropped only when the value is exact without them.
func (n Number) Digits() string {
	shown := n.Shown()
	if size := math.Abs(shown); size == 0 {
		return "0"
	} else if size < 1e-5 || size >= 1e12 {
		return strconv.FormatFloat(shown, 'g', 4, 64)
	}
	text := strconv.FormatFloat(shown, 'f', n.Decimals(), 64)
	rounded, _ := strconv.ParseFloat(text, 64)
	if strings.Contains(text, ".") && math.Abs(rounded-shown) <= 1e-9*math.Abs(shown) {
		return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// String returns the rounded value and its unit.
func (n Number) String() string { return strings.TrimSpace(n.Digits() + " " + n.Unit.Name) }

var statusLabels = [...]Label{Unchecked: {"not checked", "no verificado"}, Passed: {"pass", "cumple"}, Failed: {"FAIL", "NO CUMPLE"}}

// Text returns a datum as one line of text, in the language "en" or "es".
func Text(d Datum, language string) string {
	switch d := d.(type) {
	case Number:
		return d.String()
	case Label:
		return d.In(language)
	case Status:
		return statusLabels[d].In(language)
	case List:
		items := make([]string, len(d))
		for i, item := range d {
			items[i] = Text(item, language)
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return "none"
}
