package readable

import (
	"regexp"
	"strings"
	"sync"

	"github.com/portico-lang/portico/interp/document"
)

var (
	unitSigns = strings.NewReplacer("*", "·", "2", "²", "3", "³", "4", "⁴", "6", "⁶", "deg", "°")
	// quantity matches a number with a compound unit, as a run writes them in text.
	quantity = Pattern(`\d (?:tf|tonf|kgf|kN|MN|N|kip|lbf|t|kg|mm|cm|m|in|ft)(?:[2346]|[*/](?:mm|cm|m|in|ft|s|rad))+\b`)
)

// Unit returns the name of a unit as it is printed: kgf/cm² for kgf/cm2.
func Unit(name string) string {
	if strings.Contains(name, "^") {
		return strings.ReplaceAll(name, "*", "·")
	}
	return unitSigns.Replace(name)
}

// UnitsIn returns text with the units of its quantities as they are printed.
func UnitsIn(text string) string {
	return quantity().ReplaceAllStringFunc(text, func(found string) string { return found[:2] + Unit(found[2:]) })
}

// Heading returns the label of a column or an axis, with its printed unit.
func Heading(c document.Column, language string) string {
	if c.Unit == nil || c.Unit.Name == "" {
		return c.Label.In(language)
	}
	return strings.TrimSpace(c.Label.In(language) + " (" + Unit(c.Unit.Name) + ")")
}

// Pattern compiles a regular expression when it is first used, so that commands start at once.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
