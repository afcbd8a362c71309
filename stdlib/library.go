// Package stdlib is Portico's standard library: the table of built-ins, their
// bindings to the engine, and the code modules.
package stdlib

import (
	"embed"
	"io/fs"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
)

//go:embed all:codes
var codes embed.FS

// Each file adds its own built-ins and classes, from its init function.
var standard interp.Library

// Library returns the standard library. A program may add its own built-ins to the result.
func Library() *interp.Library {
	library := standard
	library.Builtins, library.Classes = slices.Clone(standard.Builtins), slices.Clone(standard.Classes)
	library.Modules, _ = fs.Sub(codes, "codes") // the name is a valid path
	return &library
}

func define(topic string, builtins ...*interp.Builtin) {
	for _, b := range builtins {
		b.Topic = topic
	}
	standard.Builtins = append(standard.Builtins, builtins...)
}

// offer makes built-ins of functions that a standard module declares.
func offer(topic, module string, names ...string) {
	for _, name := range names {
		define(topic, &interp.Builtin{Name: name, Module: module})
	}
}

// declare lists a class. Its fields are filled in by init, since classes refer to each other.
func declare(class *interp.Class) *interp.Class {
	standard.Classes = append(standard.Classes, class)
	return class
}

// Short names for what every binding writes.
type (
	value      = interp.Value
	call       = interp.Call
	parameter  = interp.Parameter
	parameters = []interp.Parameter
)

func label(english, spanish string) document.Label {
	return document.Label{English: english, Spanish: spanish}
}

// dataOf returns the engine's value inside an object.
func dataOf[T any](v value) T { return v.(*interp.Object).Data.(T) }

// field describes a field that cannot fail, of objects that hold a T.
func field[T any](name, doc string, get func(T) value) interp.Field {
	return interp.Field{Name: name, Doc: doc, Get: func(c *call) (value, error) { return get(dataOf[T](c.Receiver())), nil }}
}

func listOf[T any](items []T, convert func(T) value) *interp.List {
	values := make([]value, len(items))
	for i, item := range items {
		values[i] = convert(item)
	}
	return interp.NewList(values...)
}

// measured returns the function that makes quantities of a dimension from their values in SI.
func measured(d units.Dimension) func(float64) value {
	zero := value(interp.Measure(0, d)) // shared, since a third of all member forces are zero
	return func(si float64) value {
		if si == 0 {
			return zero
		}
		return interp.Measure(si, d)
	}
}

// shownIn is measured, for quantities that are displayed in a unit of their own.
func shownIn(unit *units.Unit) func(float64) value {
	model := interp.Zero.As(unit)
	return func(si float64) value { return model.With(si) }
}

var (
	smallLengthUnit = units.BySystem("mm", "cm", "in")
	percentUnit     = units.BySystem("%", "%", "%")

	number       = measured(units.Number)
	length       = measured(units.Length)
	area         = measured(units.Area)
	force        = measured(units.Force)
	moment       = measured(units.Moment)
	stress       = measured(units.Stress)
	seconds      = measured(units.Time)
	smallLength  = shownIn(smallLengthUnit)
	percent      = shownIn(percentUnit)
	radians      = shownIn(units.BySystem("rad", "rad", "rad"))
	acceleration = shownIn(units.BySystem("g", "g", "g"))
)

func whole(n int) value { return interp.Number(float64(n)) }

func text(s string) value { return interp.String(s) }
