package importer

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/portico-lang/portico/lang/units"
)

const lineWidth = 120

// A measure has a unit for each system: si, mks and us.
type measure [3]string

var (
	lengthUnit   = measure{"m", "m", "ft"}
	sizeUnit     = measure{"mm", "cm", "in"}
	areaUnit     = measure{"cm2", "cm2", "in2"}
	inertiaUnit  = measure{"cm4", "cm4", "in4"}
	stressUnit   = measure{"MPa", "kgf/cm2", "ksi"}
	densityUnit  = measure{"kN/m3", "kgf/m3", "pcf"}
	forceUnit    = measure{"kN", "tf", "kip"}
	momentUnit   = measure{"kN*m", "tf*m", "kip*ft"}
	lineLoadUnit = measure{"kN/m", "kgf/m", "kip/ft"}
	pressureUnit = measure{"kPa", "kgf/m2", "psf"}
	springUnit   = measure{"kN/m", "tf/m", "kip/ft"}
	turningUnit  = measure{"kN*m/rad", "tf*m/rad", "kip*ft/rad"}
	massUnit     = measure{"t", "t", "kip*s2/ft"}
	polarUnit    = measure{"t*m2", "t*m2", "kip*ft*s2"}
)

// digits keeps the seven figures that these files have.
func digits(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 7, 64), 64) // it was just written
	if size := math.Abs(x); size < 1e-25 {
		return "0"
	} else if size < 1e-7 || size > 1e15 {
		return strconv.FormatFloat(x, 'e', 6, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func (w *writer) unitOf(m measure) *units.Unit {
	if w.units[m] == nil {
		w.units[m], _ = units.Parse(m[slices.Index([]string{"si", "mks", "us"}, w.system)]) // those above are valid
	}
	return w.units[m]
}

func (w *writer) quantity(si float64, m measure) string {
	if math.IsNaN(si) || math.Abs(si) > 1e100 {
		w.fail(0, "its numbers are too large to compute with")
	}
	if text := digits(si / w.unitOf(m).Size); text != "0" {
		return text + " " + w.unitOf(m).Name
	}
	return "0"
}

// distance rounds to a hundredth of a millimeter or less, which drops the noise of a change of units.
func (w *writer) distance(si float64) string {
	size := w.unitOf(lengthUnit).Size
	return w.quantity(math.Round(si/size*1e5)/1e5*size, lengthUnit)
}

func (w *writer) coordinates(p []float64) string { return list(each(p, w.distance)) }

// place names a joint, by the grid where it can.
func (w *writer) place(p point) string {
	if c, ok := w.crossing(p); ok && indexOf(w.levels, p[2], tolerance/4) >= 0 {
		return quoted(c.String() + "/" + strconv.Itoa(w.levelAt(p[2])))
	}
	p = p.minus(w.origin)
	return w.coordinates(p[:])
}

func (w *writer) planPlace(p point) string {
	if c, ok := w.crossing(p); ok {
		return quoted(c.String())
	}
	p = p.minus(w.origin)
	return w.coordinates(p[:2])
}

func each[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}

func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

func oneOrList(items []string) string {
	if len(items) == 1 {
		return items[0]
	}
	return list(items)
}

// arguments joins those that are not empty.
func arguments(items ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(items), func(item string) bool { return item == "" }), ", ")
}

func recordOf(fields ...string) string {
	if inner := arguments(fields...); inner != "" {
		return "{" + inner + "}"
	}
	return ""
}

// option leaves out a named argument that is empty or zero.
func option(name, value string) string {
	if value == "" || value == "0" {
		return ""
	}
	return name + ": " + value
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func isNameLetter(r rune) bool {
	return r < 0x130 && unicode.Is(unicode.Latin, r) && r != 'ª' && r != 'º' || r >= '0' && r <= '9'
}

// plain replaces what could end a string or start an expression in it.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if isNameLetter(r) || strings.ContainsRune("!#$%&()*+-./:;<=>?@[]^_|~ ", r) {
			return r
		}
		return '_'
	}, fmt.Sprintf("%.80s", text))
}

func quoted(text string) string { return `"` + plain(text) + `"` }

// names keeps a script's names apart, in any letter case.
type names map[string]int

func (taken names) unique(name string) string {
	for base := name; ; name = base + "_" + strconv.Itoa(taken[strings.ToUpper(base)]) {
		if taken[strings.ToUpper(name)]++; taken[strings.ToUpper(name)] == 1 {
			return name
		} else if name != base {
			taken[strings.ToUpper(base)]++
		}
	}
}

// identifier starts with a capital, and so is no keyword or built-in.
func (w *writer) identifier(name, prefix string) string {
	letters := []rune(strings.Join(strings.FieldsFunc(fmt.Sprintf("%.60s", name), func(r rune) bool { return !isNameLetter(r) }), "_"))
	if len(letters) == 0 || !unicode.IsUpper(unicode.ToUpper(letters[0])) {
		letters = append([]rune(prefix), letters...)
	}
	letters[0] = unicode.ToUpper(letters[0])
	return w.identifiers.unique(string(letters))
}

// line writes a statement, broken after commas where it is too long.
func (w *writer) line(text string) {
	margin := w.indent
	for w.spend(len(text) / 1000); len(margin)+len(text) > lineWidth; margin = w.indent + "  " {
		cut := strings.LastIndex(text[:lineWidth-len(margin)], ", ") // no string holds a comma
		if whole := strings.LastIndex(text[:lineWidth-len(margin)], "], "); whole > lineWidth/2 {
			cut = whole + 1
		}
		if cut < 0 {
			break
		}
		w.text.WriteString(margin + text[:cut+1] + "\n")
		text = text[cut+2:]
	}
	w.text.WriteString(when(text != "", margin) + text + "\n")
}

func (w *writer) call(name string, items ...string) { w.line(name + "(" + arguments(items...) + ")") }

func (w *writer) comment(text string) {
	line := w.indent + "#"
	for _, word := range strings.Fields(oneLine(text)) {
		if len(line)+len(word) >= lineWidth {
			w.text.WriteString(line + "\n")
			line = w.indent + "#  "
		}
		line += " " + word
	}
	w.text.WriteString(line + "\n")
}

// paragraph writes an empty line and a heading before whatever write writes, if it writes anything.
func (w *writer) paragraph(heading string, write func()) {
	before := w.text.Len()
	if w.line(""); heading != "" {
		w.comment(heading)
	}
	start := w.text.Len()
	if write(); w.text.Len() == start {
		w.text.Truncate(before)
	}
}
