package stdlib

import (
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

var (
	// Objects of footingsClass hold a *concreteDesign, and those of contactClass a *soilContact.
	footingsClass = declare(&interp.Class{Name: "Footings", Words: "a design of footings", Title: label("Footings", "Zapatas"), Doc: "The spread footings of a building, by type."})
	contactClass  = declare(&interp.Class{Name: "SoilPressure", Words: "a soil pressure", Doc: "The pressure under a rigid rectangular footing, on soil that takes no tension."})

	soilPressure = shownIn(units.BySystem("kPa", "tf/m2", "ksf"))
)

type soilContact struct {
	rc.Contact
	stable bool
}

func init() {
	planSize := &interp.Range{Min: 0.01, Max: 1000, Words: "from 1 cm to 1000 m"}
	define(designTopic, &interp.Builtin{
		Name: "footings", Result: "Footings", Run: designFootings, Doc: "Designs a spread footing under each column that stands on a support, from the model's reactions.",
		Parameters: parameters{
			{Name: "analysis", Type: "Seismic", Doc: "A seismic analysis."}, concreteCodeParameter,
			{Name: "allowable", Type: "Pressure", Range: &interp.Range{Min: 1e4, Max: 1e7, Words: "from 10 kPa to 10 MPa"}, Doc: "The allowable gross pressure on the soil."},
			{Name: "depth", Type: "Length", Default: "1.5 m", Range: &interp.Range{Min: 0, Max: 20, Words: "from 0 to 20 m"}, Doc: "From the ground to the footings' underside."},
			{Name: "soil_weight", Type: "UnitWeight", Default: "1800 kgf/m3", Range: interp.NonNegative, Doc: "Of the fill on the footings."},
			{Name: "increase", Type: "Number", Default: "1", Range: &interp.Range{Min: 1, Max: 2, Words: "from 1 to 2"}, Doc: "The factor on `allowable` under wind or earthquake."},
			{Name: "concrete", Type: "Material", Default: "none", Doc: "The footings' concrete; left out, each column's."},
		},
	}, &interp.Builtin{
		Name: "soil_pressure", Result: "SoilPressure", Run: findSoilPressure, Doc: "The pressure under a rigid rectangular footing with moments both ways, part of which may lift.",
		Parameters: parameters{
			{Name: "size", Type: "[Length]", Range: planSize, Doc: "Its sides along X and Y."},
			{Name: "P", Type: "Force", Doc: "The downward load, with the footing's weight."},
			{Name: "moments", Type: "[Moment]", Doc: "The two moments, which shift the load along X and along Y."},
		},
	})
	footingsClass.Fields = []interp.Field{
		field("ok", "Whether no check fails.", func(d *concreteDesign) value { return interp.Bool(noneFails(d.footingChecks())) }),
		field("types", "A row for each type: `mark`, `count`, `size_x`, `size_y`, `thickness`, `bars_x`, `bars_y`, `ratio`, the governing `check`, `status`, and its joints as `members`.",
			func(d *concreteDesign) value { return d.schedule(rc.FootingKind) }),
		bulky(field("checks", "For each type and requirement, the check that governs; and what is not checked.", func(d *concreteDesign) value { return interp.NewList(d.footingChecks()...) })),
		bulky(field("drawings", "The plan of each type, with its bars.", func(d *concreteDesign) value { return listOf(d.Types, footingDrawing) })),
	}
	footingsClass.Show = func(c *call) ([]value, error) {
		if d := dataOf[*concreteDesign](c.Receiver()); d.Types != nil {
			return []value{shownSchedule(d.schedule(rc.FootingKind))}, nil
		}
		return []value{interp.Text(label("No footing was designed.", "No se diseñó ninguna zapata."))}, nil
	}
	footingsClass.ShownByCheck = true
	defineContact()
}

func defineContact() {
	ifStable := func(get func(*soilContact) value) func(*soilContact) value {
		return func(s *soilContact) value {
			if !s.stable {
				return nothing
			}
			return get(s)
		}
	}
	contactClass.Fields = []interp.Field{
		field("stable", "Whether the load acts downward and inside the base.", func(s *soilContact) value { return interp.Bool(s.stable) }),
		field("peak", "The largest pressure; none if it is not stable.", ifStable(func(s *soilContact) value { return soilPressure(s.Peak()) })),
		field("contact", "The share of the base that bears on the soil.", func(s *soilContact) value {
			return percent(map[bool]float64{true: s.Share()}[s.stable])
		}),
	}
	method := func(name, result, doc, takes string, get func(*soilContact, rc.Point) value) *interp.Builtin {
		return &interp.Builtin{
			Name: name, Result: result, Doc: doc, Parameters: parameters{{Name: takes, Type: "[Length]", Range: interp.NonNegative, Doc: "Along X and along Y."}},
			Run: func(c *call) (value, error) {
				s := dataOf[*soilContact](c.Receiver())
				pair, err := pairOf(c, takes)
				if err == nil && !s.stable {
					err = c.Errorf("", "this footing overturns, so it has no pressure")
				}
				return get(s, pair), err
			},
		}
	}
	onCuts := func(convert func(float64) value, pick int) func(*soilContact, rc.Point) value {
		return func(s *soilContact, at rc.Point) value {
			return listOf([]int{0, 1}, func(axis int) value {
				shear, bending := s.Beyond(axis, at[axis])
				return convert([]float64{shear, bending}[pick])
			})
		}
	}
	contactClass.Methods = []*interp.Builtin{
		method("shears", "[Force]", "The force of the pressure beyond a cut across each axis, on the more loaded side.", "distances", onCuts(force, 0)),
		method("moments", "[Moment]", "The moment of that pressure about each cut.", "distances", onCuts(moment, 1)),
		method("force_on", "Force", "The force on a centered rectangle.", "sides", func(s *soilContact, sides rc.Point) value { return force(s.Inside(sides)) }),
	}
}

func pairOf(c *call, name string) (rc.Point, error) {
	if given := c.Floats(name); len(given) == 2 {
		return rc.Point(given), nil
	}
	return rc.Point{}, c.Errorf(name, "`%s` is two values: along X and along Y", name)
}

func findSoilPressure(c *call) (value, error) {
	size, err := pairOf(c, "size")
	if err != nil {
		return nil, err
	}
	moments, err := pairOf(c, "moments")
	contact, stable := rc.NewContact(size, c.Float("P"), rc.Point{moments[0] / c.Float("P"), moments[1] / c.Float("P")})
	return contactClass.New(&soilContact{contact, stable}), err
}

func designFootings(c *call) (value, error) {
	p, err := codeOf(c, "code", c.Value("code"), concreteKind)
	if err != nil {
		return nil, err
	}
	code, q := concreteCode{p}, dataOf[*quake](c.Value("analysis"))
	ground := rc.Ground{Allowable: c.Float("allowable"), Increase: c.Float("increase"), Depth: c.Float("depth"), SoilWeight: c.Float("soil_weight")}
	if c.Has("concrete") {
		if ground.Concrete = materialOf(c.Value("concrete")); ground.Concrete.Kind != section.Concrete {
			return nil, c.Errorf("concrete", "this must be a concrete, but it is %s", ground.Concrete.Kind)
		}
	}
	b, err := code.building(q)
	if err != nil {
		return nil, err
	}
	if ground.Service, err = concreteCombinations(c, q.withServiceRules(p.record), true); err != nil {
		return nil, err
	}
	d := &concreteDesign{Design: code.search(func() *rc.Design { return rc.NewFootings(code, b, ground) }), quake: q, code: p.record}
	return footingsClass.New(d), code.Err()
}

// withServiceRules lends a seismic code that has no combinations for allowable stresses those of a design code.
func (q *quake) withServiceRules(design *interp.Record) *quake {
	const key = "service_combinations"
	own := q.directions[0].code
	if rules := own.Get(key); rules != nil && rules != nothing || design.Get(key) == nil {
		return q
	}
	var extended facts
	for _, each := range own.Keys() {
		extended.set(each, own.Get(each))
	}
	extended.set(key, design.Get(key))
	lent, first := *q, *q.directions[0]
	first.code, lent.directions[0] = extended.record(), &first
	return &lent
}

func (d *concreteDesign) footingChecks() []value {
	return slices.Concat(typeChecks(d.Types), omittedChecks(d.Omissions), []value{notChecked(
		label("sliding, settlement, tie beams and dowels", "deslizamiento, asentamiento, vigas de amarre y arranques"), label("these are left to the engineer", "quedan a cargo del ingeniero"), "")})
}

func footingDrawing(t *rc.Type) value {
	f, k := t.Footing, newSketch(label(t.Mark, ""))
	x, y := f.Size[0]/2, f.Size[1]/2
	k.box(document.Concrete, 0, -x, -y, x, y)
	for i := range f.Counts[0] {
		at := rc.FootingCover - y + float64(i)*f.Spacing(0)
		k.line(document.Bar, f.Bar.Diameter, rc.FootingCover-x, at, x-rc.FootingCover, at)
	}
	for i := range f.Counts[1] {
		at := rc.FootingCover - x + float64(i)*f.Spacing(1)
		k.line(document.Bar, f.Bar.Diameter, at, rc.FootingCover-y, at, y-rc.FootingCover)
	}
	k.box(document.Post, 0, -f.Column[0]/2, -f.Column[1]/2, f.Column[0]/2, f.Column[1]/2)
	k.dimension(document.Below, 0, "", -x, -y, x, -y)
	k.dimension(document.Left, 0, "", -x, -y, -x, y)
	sizes := fmt.Sprintf("h = %.4g cm. X: %d%s, Y: %d%[3]s, ", 100*f.Thickness, f.Counts[0], f.Bar.Name, f.Counts[1])
	k.Caption = label(sizes+"hooked at both ends", sizes+"con gancho en ambos extremos")
	return k.Drawing
}
