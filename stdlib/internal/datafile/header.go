package datafile

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/portico-lang/portico/lang/units"
)

var (
	bracketed   = regexp.MustCompile(`^(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\))$`)
	letters     = regexp.MustCompile(`\pL+`)
	unitProduct = regexp.MustCompile(`(\pL)[-. ](\pL)`)
	notInAName  = regexp.MustCompile(`[^\pL\pN_]+`)
	// Spellings that scripts refuse, but that other programs write with one meaning.
	unitSpellings = map[string]string{
		"sec": "s", "seg": "s", "second": "s", "seconds": "s", "segundos": "s", "msec": "ms",
		"kips": "kip", "tnf": "tf", "knm": "kN*m", "gals": "gal",
	}
	pureNumber = &units.Unit{Size: 1}
)

// parseUnit reads a unit in any letter case. Its error is a *units.Error.
func parseUnit(text string) (*units.Unit, error) {
	text = strings.Join(strings.Fields(strings.ReplaceAll(text, "−", "-")), " ")
	if slices.Contains([]string{"", "-", "–", "1", "unitless", "adim", "adimensional"}, strings.ToLower(text)) {
		return pureNumber, nil
	}
	text = strings.NewReplacer(" / ", "/", " * ", "*", "**", "^").Replace(text)
	names := units.Names()
	return units.Parse(letters.ReplaceAllStringFunc(unitProduct.ReplaceAllString(text, "$1*$2"), func(word string) string {
		if spelling, ok := unitSpellings[strings.ToLower(word)]; ok {
			return spelling
		}
		// Here the case matters: milli is not mega, and the T of Sa(T) is a period.
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, word) })
		if i < 0 || word == "mN" || word == "mPa" || word == "T" {
			return word
		}
		return names[i]
	}))
}

// meantAsUnit reports whether parseUnit took the text, or refused it for a known cause such as kg for kgf.
func meantAsUnit(err error) bool {
	refusal, refused := errors.AsType[*units.Error](err)
	return !refused || refusal.Fix != "" && refusal.Word == ""
}

// A heading is a cell of the header.
type heading struct {
	text, name string
	unit       *units.Unit // nil when it states none
	fault      error       // why the unit that it states cannot be used
}

// parseHeading takes square brackets for a unit always, and round ones when they hold one.
func parseHeading(text string) heading {
	text = strings.Join(strings.Fields(text), " ")
	h := heading{text: text, name: text}
	if m := bracketed.FindStringSubmatch(text); m != nil {
		if unit, err := parseUnit(m[2] + m[3]); strings.HasSuffix(text, "]") || meantAsUnit(err) && m[3] != "1" {
			h.name, h.unit, h.fault = m[1], unit, err
		}
	}
	return h
}

// key returns the name by which a script takes the column: words joined by _, or a number with a decimal point.
func (h heading) key(column int) string {
	if n, ok := parseNumeral(h.name); ok {
		key := strconv.FormatFloat(n.value, 'f', -1, 64)
		if n.percent {
			key += "%"
		}
		return key
	}
	if key := strings.Trim(notInAName.ReplaceAllString(norm.NFKC.String(h.name), "_"), "_"); key != "" {
		return key
	}
	return "column_" + strconv.Itoa(column+1)
}

func statesUnit(cell string) bool {
	h := parseHeading(cell)
	return h.unit != nil || h.fault != nil
}

func bareUnit(cell string) string { return strings.Trim(cell, "[]()") }

// isUnitRow reports whether a row holds only the units of the names above it.
func isUnitRow(r, above row) bool {
	known := r.count(func(cell string) bool {
		_, err := parseUnit(bareUnit(cell))
		return meantAsUnit(err) || strings.HasPrefix(cell, "[") || strings.EqualFold(cell, "text")
	})
	return known == len(r.cells) && r.count(isWord) > 0 && above.filled() >= max(r.filled(), min(2, len(r.cells))) && above.count(statesUnit) == 0
}

// likelyUnit returns what a refused unit probably meant, or else an example.
func likelyUnit(err error) string {
	if refusal, ok := errors.AsType[*units.Error](err); ok && refusal.Fix != "" && refusal.Word == "" {
		return refusal.Fix
	}
	return "m"
}
