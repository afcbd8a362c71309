package units

import (
	"math"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// A System chooses the units in which values are displayed.
type System int

// The systems of the `units` statement.
const (
	SI  System = iota // kN, m, MPa
	MKS               // tf, m, kgf/cm2
	US                // kip, ft, ksi
)

// SystemNames are the words of the `units` statement, in the order of the constants.
func SystemNames() []string { return []string{"si", "mks", "us"} }

// BySystem returns a unit that is displayed as one of the three given, by the
// script's system. It panics if one of them is not a unit.
func BySystem(si, mks, us string) *Unit {
	choices := [3]*Unit{mustParse(si), mustParse(mks), mustParse(us)}
	unit := *choices[SI]
	unit.bySystem = &choices
	return &unit
}

var (
	forceUnit  = BySystem("kN", "tf", "kip")
	lengthUnit = BySystem("m", "m", "ft")
	stressUnit = BySystem("MPa", "kgf/cm2", "ksi")
	floorLoad  = BySystem("kPa", "kgf/m2", "psf")
	massUnit   = BySystem("t", "t", "kip*s2/ft")
	degree     = mustParse("deg")
)

// Pressures below this, in Pa, are loads on floors and walls rather than stresses.
const largestFloorLoad = 50e3

// Unit returns the unit in which to display values of a dimension, the largest
// of which has the given size. A chosen unit, if not nil, overrides the system's.
func (s System) Unit(d Dimension, size float64, chosen *Unit) *Unit {
	switch {
	case chosen != nil && chosen.bySystem != nil:
		return chosen.bySystem[s]
	case chosen != nil:
		return chosen
	case d.Is(Stress) && size != 0 && math.Abs(size) < largestFloorLoad:
		return floorLoad.bySystem[s]
	case d.Is(Stress):
		return stressUnit.bySystem[s]
	case d.Is(Angle):
		return degree
	case d.Is(Mass):
		return massUnit.bySystem[s]
	}
	if known, ok := composed[s].Load(d); ok {
		return known.(*Unit)
	}
	mass := massUnit.bySystem[s]
	if s == US {
		mass = nil
	}
	unit := compose(d, forceUnit.bySystem[s], lengthUnit.bySystem[s], mass)
	if composedCount.Add(1) < 1000 {
		composed[s].Store(d, unit)
	}
	return unit
}

// A traced run asks for the unit of every number, so the first few that are composed are kept.
var (
	composed      [US + 1]sync.Map
	composedCount atomic.Int64
)

var newton, meter, kilogram, pascal = mustParse("N"), mustParse("m"), mustParse("kg"), mustParse("Pa")

// Coherent returns the SI unit of size 1 for a dimension, such as "N*m" or "Pa".
func Coherent(d Dimension) *Unit {
	if d.Is(Stress) {
		return pascal
	}
	return compose(d, newton, meter, kilogram)
}

// compose writes a dimension with a force unit, or with the mass unit where there
// is one and that leaves fewer seconds in the name.
func compose(d Dimension, force, length, mass *Unit) *Unit {
	first := force
	timeLeft := d.time + 2*d.mass
	if mass != nil && max(d.time, -d.time) < max(timeLeft, -timeLeft) {
		first = mass
	}
	firstPower := float64(snap(d.mass)) / one
	rest := d.Over(first.Dimension.Pow(firstPower))
	unit := &Unit{Size: 1, Dimension: d}
	var above, below []string
	add := func(name string, size, power float64) {
		unit.Size *= math.Pow(size, power)
		switch {
		case power > 0:
			above = append(above, name+exponent(power))
		case power < 0:
			below = append(below, "/"+name+exponent(-power))
		}
	}
	add(first.Name, first.Size, firstPower)
	add(length.Name, length.Size, float64(snap(rest.length))/one)
	add("s", 1, float64(snap(rest.time))/one)
	add("rad", 1, float64(snap(rest.angle))/one)
	if len(above) == 0 && len(below) > 0 {
		above = []string{"1"}
	}
	unit.Name = strings.Join(above, "*") + strings.Join(below, "")
	return unit
}

func exponent(power float64) string {
	switch {
	case power == 1:
		return ""
	case power == math.Trunc(power):
		return strconv.Itoa(int(power))
	}
	return "^" + strconv.FormatFloat(power, 'g', 5, 64)
}
