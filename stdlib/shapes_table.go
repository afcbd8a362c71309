package stdlib

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/catalog"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// shapeTypes has the words of the AISC database beside our own.
var shapeTypes = map[string]section.Shape{
	"i": section.IShape, "w": section.IShape, "hp": section.IShape, "box": section.BoxShape, "hss-rect": section.BoxShape,
	"pipe": section.PipeShape, "hss-round": section.PipeShape, "channel": section.ChannelShape, "c": section.ChannelShape,
	"angle": section.AngleShape, "l": section.AngleShape,
}

func userCatalog(c *call) (*catalog.Catalog, error) {
	own, rows := &catalog.Catalog{}, c.Items("catalog")
	if len(rows) == 0 {
		return nil, c.Errorf("catalog", "this catalog is empty")
	} else if err := c.Spend(len(rows) * (30 + len(rows)/100)); err != nil {
		return nil, err
	}
	for i, item := range rows {
		record, ok := item.(*interp.Record)
		if !ok {
			return nil, c.Errorf("catalog", "a catalog is a table or a list of records, but item %d is %s", i+1, c.Describe(item))
		}
		r := &shapeRow{call: c, record: record, title: fmt.Sprint("row ", i+1)}
		name := r.word("name", "label")
		r.title = fmt.Sprintf("%.40q", name)
		if s := r.section(); r.err != nil {
			return nil, r.err
		} else if !own.Add(name, s) {
			return nil, c.Errorf("catalog", "the catalog has %s twice", r.title)
		}
	}
	return own, nil
}

// A shapeRow reads one row of a user's catalog, and keeps the first fault.
type shapeRow struct {
	call   *call
	record *interp.Record
	title  string
	err    error
}

func (r *shapeRow) refuse(format string, args ...any) {
	if r.err == nil {
		r.err = r.call.Errorf("catalog", "%s of the catalog %s", r.title, fmt.Sprintf(format, args...))
	}
}

// cell returns the first of some columns that is filled in, or nil.
func (r *shapeRow) cell(keys ...string) value {
	for _, key := range keys {
		i := slices.IndexFunc(r.record.Keys(), func(own string) bool { return strings.EqualFold(own, key) })
		if i >= 0 && r.record.Get(r.record.Keys()[i]) != (interp.None{}) {
			return r.record.Get(r.record.Keys()[i])
		}
	}
	return nil
}

func (r *shapeRow) word(keys ...string) string {
	word, _ := r.cell(keys...).(interp.String)
	if strings.TrimSpace(string(word)) == "" {
		r.refuse("needs `%s`, as text", keys[0])
	}
	return strings.TrimSpace(string(word))
}

// optional returns a power of length, or 0 for an empty cell.
func (r *shapeRow) optional(power float64, keys ...string) float64 {
	v := r.cell(keys...)
	q, ok := v.(interp.Quantity)
	switch {
	case v == nil:
	case !ok || !q.Fits(units.Length.Pow(power)):
		r.refuse("has %s for `%s`, which must be a length to the power %g: put units in the headers, as in `A [cm2]`", r.call.Describe(v), keys[0], power)
	case q.SI < 0 || q.SI > math.Pow(sectionSize.Max, power) || q.SI > 0 && q.SI < math.Pow(sectionSize.Min, power):
		r.refuse("has %s for `%s`, which no shape has", r.call.Format(v), keys[0])
	}
	return q.SI
}

func (r *shapeRow) needed(power float64, keys ...string) float64 {
	x := r.optional(power, keys...)
	if x == 0 {
		r.refuse("needs `%s`", keys[0])
	}
	return x
}

func (r *shapeRow) section() *section.Section {
	kind := r.word("type")
	s := &section.Section{Shape: shapeTypes[strings.ToLower(kind)], Depth: r.needed(1, "d")}
	switch s.Shape {
	case section.IShape, section.ChannelShape:
		s.Width, s.Flange, s.Web = r.needed(1, "bf", "b"), r.needed(1, "tf"), r.needed(1, "tw")
		s.As2, s.As3 = s.Web*s.Depth, 2*s.Width*s.Flange/1.2
		s.Mill.Radius = max(0, cmp.Or(r.optional(1, "r"), r.optional(1, "k", "kdes")-s.Flange))
		s.Mill.Moduli.Cw, s.Mill.ShearCenter = r.needed(6, "Cw"), r.optional(1, "x0")
	case section.BoxShape:
		s.Width, s.Web = r.needed(1, "b", "bf"), r.needed(1, "t", "tdes")
		s.Flange, s.As2, s.As3, s.Mill.Radius = s.Web, 2*s.Web*s.Depth, 2*s.Web*s.Width, 2*s.Web
	case section.PipeShape:
		s.Width, s.Web = s.Depth, r.needed(1, "t", "tdes")
		s.Flange, s.As2, s.As3 = s.Web, r.needed(2, "A")/2, r.needed(2, "A")/2
	case section.AngleShape:
		s.Width, s.Web, s.Mill.LeastRadius = r.needed(1, "b", "bf"), r.needed(1, "t", "tf"), r.needed(1, "rz")
		s.Flange, s.As2, s.As3 = s.Web, s.Web*s.Depth/1.2, s.Web*s.Width/1.2
	default:
		r.refuse(`has the type %.40q: the types are "I", "box", "pipe", "channel" and "angle"`, kind)
	}
	s.A, s.I33, s.I22, s.J = r.needed(2, "A"), r.needed(4, "Ix"), r.needed(4, "Iy"), r.needed(4, "J")
	m := &s.Mill.Moduli
	m.S33, m.S22, m.Z33, m.Z22 = r.needed(3, "Sx"), r.needed(3, "Sy"), r.needed(3, "Zx"), r.needed(3, "Zy")
	s.Mill.SoldArea = r.soldArea()
	r.checkProportions(s)
	return s
}

func (r *shapeRow) soldArea() float64 {
	v := r.cell("weight")
	q, ok := v.(interp.Quantity)
	switch {
	case v == nil:
	case ok && q.Fits(units.Force.Over(units.Length)):
		return q.SI / units.Gravity / 7850
	case ok && q.Fits(units.Mass.Over(units.Length)):
		return q.SI / 7850
	default:
		r.refuse("has %s for `weight`, which must be a mass or a force per length", r.call.Describe(v))
	}
	return 0
}

// checkProportions catches a wrong unit in a header, by what holds in any shape of steel plates.
func (r *shapeRow) checkProportions(s *section.Section) {
	within := func(name string, x, low, high float64) {
		if x < low || x > high {
			r.refuse("has a `%s` that does not fit its other properties: check the number and its unit", name)
		}
	}
	plates, m := s.Width*s.Flange+s.Depth*s.Web, s.Mill.Moduli
	within("t", 2*s.Flange, 0, 0.9*s.Depth)
	within("t", 2*s.Web, 0, 0.9*s.Width)
	within("A", s.A, 0.6*plates, 2.3*plates)
	within("Ix", s.I33, s.A*s.Depth*s.Depth/30, s.A*s.Depth*s.Depth/4)
	within("Iy", s.I22, s.A*s.Width*s.Width/60, s.A*s.Width*s.Width/4)
	within("Sx", m.S33, 0.95*s.I33/s.Depth, 2.1*s.I33/s.Depth)
	within("Sy", m.S22, 0.95*s.I22/s.Width, 2.1*s.I22/s.Width)
	within("Zx", m.Z33, m.S33, 2.5*m.S33)
	within("Zy", m.Z22, m.S22, 2.5*m.S22)
	within("weight", cmp.Or(s.Mill.SoldArea, s.A), 0.8*s.A, 1.25*s.A)
	if s.Shape == section.BoxShape || s.Shape == section.PipeShape {
		within("J", s.J, min(s.I33, s.I22), 1.1*(s.I33+s.I22))
		return
	}
	thin, thick := min(s.Flange, s.Web), max(s.Flange, s.Web)
	within("J", s.J, s.A*thin*thin/6, s.A*thick*thick)
	within("rz", s.Mill.LeastRadius, 0, math.Sqrt(s.I22/s.A))
	within("k", 2*(s.Flange+s.Mill.Radius), 0, 0.9*s.Depth)
	if s.Shape != section.AngleShape {
		within("Cw", m.Cw, s.I22*s.Depth*s.Depth/20, s.I22*s.Depth*s.Depth/3)
	}
}
