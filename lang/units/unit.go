package units

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/lang/spell"
)

// A Unit is a named size of some dimension.
type Unit struct {
	Name      string
	Size      float64 // in coherent SI
	Dimension Dimension

	bySystem *[3]*Unit // set in a unit that stands for one unit of each System
}

const (
	inch  = 0.0254
	foot  = 12 * inch
	pound = 0.45359237 * Gravity
)

type measure struct {
	size      float64
	dimension Dimension
}

// The hour is left out on purpose: `6 m/h` would silently hide a variable h.
var simple = map[string]measure{
	"mm": {1e-3, Length}, "cm": {1e-2, Length}, "m": {1, Length}, "km": {1e3, Length},
	"in": {inch, Length}, "ft": {foot, Length},
	"kg": {1, Mass}, "t": {1e3, Mass},
	"s": {1, Time}, "ms": {1e-3, Time}, "Hz": {1, Frequency},
	"km/h": {1 / 3.6, Velocity}, "mph": {5280 * foot / 3600, Velocity},
	"g": {Gravity, Acceleration}, "gal": {1e-2, Acceleration},
	"rad": {1, Angle}, "deg": {math.Pi / 180, Angle}, "°": {math.Pi / 180, Angle},
	"%": {1e-2, Number},
	"N": {1, Force}, "kN": {1e3, Force}, "MN": {1e6, Force},
	"kgf": {Gravity, Force}, "tf": {1e3 * Gravity, Force}, "tonf": {1e3 * Gravity, Force},
	"lbf": {pound, Force}, "kip": {1e3 * pound, Force},
	"Pa": {1, Stress}, "kPa": {1e3, Stress}, "MPa": {1e6, Stress}, "GPa": {1e9, Stress},
	"psi": {pound / inch / inch, Stress}, "ksi": {1e3 * pound / inch / inch, Stress},
	"psf": {pound / foot / foot, Stress}, "ksf": {1e3 * pound / foot / foot, Stress},
	"plf": {pound / foot, LineLoad}, "klf": {1e3 * pound / foot, LineLoad},
	"pcf": {pound / foot / foot / foot, UnitWeight},
}

// habits are words that people write for a unit, with the cause of their refusal and the fix.
var habits = map[string]struct{ cause, fix string }{
	"ton":  {"may mean a force or a mass", "tf"},
	"tons": {"may mean a force or a mass", "tf"},
	"tn":   {"may mean a force or a mass", "tf"},
	"tnf":  {"is not a unit", "tf"},
	"lb":   {"may mean a force or a mass", "lbf"},
	"lbs":  {"may mean a force or a mass", "lbf"},
	"kips": {"is not a unit", "kip"},
	"seg":  {"is not a unit", "s"},
	"sec":  {"is not a unit", "s"},
	"knm":  {"is not a unit", "kN*m"},
}

// Names lists the simple units, in alphabetical order.
func Names() []string { return slices.Sorted(maps.Keys(simple)) }

// An Error says why some text is not a unit.
type Error struct {
	Message string
	Fix     string // the unit that was probably meant, or ""
	Word    string // the word that is no unit at all, or ""
}

func (e *Error) Error() string { return e.Message }

var (
	plain = strings.NewReplacer("·", "*", "⋅", "*", "⁻", "-", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6")
	term  = regexp.MustCompile(`^([\pL_%°]+)(?:\^?(-?\d+(?:\.\d+)?))?([*/]|$)`)
	// Nobody measures mass per square centimeter, so this is always the habit of writing kg for kgf.
	massForStress = regexp.MustCompile(`^(kg|t)/[cm]m\^?2$`)
)

// Parse reads a unit such as "kgf/cm2", "tf·m", "m^2" or "1/m". Its error is an *Error.
func Parse(text string) (*Unit, error) {
	text = plain.Replace(text)
	if m, ok := simple[text]; ok {
		return &Unit{Name: text, Size: m.size, Dimension: m.dimension}, nil
	}
	if m := massForStress.FindStringSubmatch(text); m != nil {
		fix := m[1] + "f" + text[len(m[1]):]
		return nil, &Error{Message: fmt.Sprintf("`%s` is a mass, not a force: a stress is written %s", m[1], fix), Fix: fix}
	}
	unit := &Unit{Name: text, Size: 1}
	rest, sign := text, 1.0
	if after, ok := strings.CutPrefix(text, "1/"); ok {
		rest, sign = after, -1
	}
	for {
		m := term.FindStringSubmatch(rest)
		if m == nil {
			return nil, &Error{Message: fmt.Sprintf("`%s` is not a unit", text)}
		}
		factor, ok := simple[m[1]]
		if !ok {
			return nil, unknown(m[1], text[:len(text)-len(rest)], rest[len(m[1]):])
		}
		power := 1.0
		if m[2] != "" {
			power, _ = strconv.ParseFloat(m[2], 64) // the pattern admits numbers only
		}
		unit.Size *= math.Pow(factor.size, sign*power)
		unit.Dimension = unit.Dimension.Times(factor.dimension.Pow(sign * min(max(power, -12), 12)))
		if math.Abs(power) > 12 || power == 0 || !unit.Dimension.Valid() || unit.Size == 0 || math.IsInf(unit.Size, 0) {
			return nil, &Error{Message: fmt.Sprintf("the powers in `%s` are not those of a unit", text)}
		}
		if m[3] == "" {
			return unit, nil
		}
		rest, sign = rest[len(m[0]):], 1
		if m[3] == "/" {
			sign = -1
		}
	}
}

func unknown(word, before, after string) *Error {
	if habit, ok := habits[strings.ToLower(word)]; ok {
		fix := before + habit.fix + after
		return &Error{Message: fmt.Sprintf("`%s` %s: write %s", word, habit.cause, fix), Fix: fix}
	}
	err := &Error{Message: fmt.Sprintf("`%s` is not a unit", word), Word: word}
	// Short words are more often variables than misspelled units.
	if near := spell.Nearest(word, Names()); near != "" && (len(word) > 2 || strings.EqualFold(near, word)) {
		err.Fix = before + near + after
	}
	return err
}

func mustParse(text string) *Unit {
	unit, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return unit
}
