package stdlib

import (
	"fmt"
	"math"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// Objects of materialClass hold a *section.Material.
var materialClass = declare(&interp.Class{Name: "Material", Doc: "Concrete, reinforcing steel or structural steel."})

const (
	kgfPerCm2 = units.Gravity * 1e4
	mpa       = 1e6
)

var (
	unitWeight = shownIn(units.BySystem("kN/m3", "kgf/m3", "pcf"))
	poisson    = &interp.Range{Min: 0, Max: 0.49, Words: "from 0 to 0.49"}
)

// orNone gives none for a zero, which the engine keeps for what does not apply.
func orNone(convert func(float64) value, x float64) value {
	if x == 0 {
		return interp.None{}
	}
	return convert(x)
}

func init() {
	type material = *section.Material
	materialClass.Fields = []interp.Field{
		field("kind", `"concrete", "rebar" or "steel".`, func(m material) value { return text(string(m.Kind)) }),
		field("E", "The modulus of elasticity.", func(m material) value { return stress(m.E) }),
		field("G", "The shear modulus, E / (2·(1 + nu)).", func(m material) value { return stress(m.G()) }),
		field("nu", "Poisson's ratio.", func(m material) value { return number(m.Nu) }),
		field("weight", "The weight per volume.", func(m material) value { return unitWeight(m.Weight) }),
		field("fc", "The compressive strength of a concrete, or none.", func(m material) value { return orNone(stress, m.Fc) }),
		field("fy", "The yield stress of a steel, or none.", func(m material) value { return orNone(stress, m.Fy) }),
		field("fu", "The tensile strength of a steel, or none.", func(m material) value { return orNone(stress, m.Fu) }),
	}
	yield := parameter{Name: "fy", Type: "Stress", Range: interp.Positive, Doc: "The yield stress."}
	tensile := parameter{Name: "fu", Type: "Stress", Default: "none", Range: interp.Positive, Doc: "The tensile strength."}
	modulus := parameter{Name: "E", Type: "Stress", Default: "200 GPa", Range: interp.Positive, Doc: "The modulus of elasticity."}
	define("Materials and sections", &interp.Builtin{
		Name: "concrete", Result: "Material", Doc: "A concrete.", Run: concrete,
		Parameters: append(parameters{
			{Name: "fc", Type: "Stress", Range: interp.Positive, Doc: "The specified compressive strength."},
			{Name: "E", Type: "Stress", Default: "none", Range: interp.Positive, Doc: "The modulus of elasticity; left out, 15100·√fc in kgf/cm2."},
			{Name: "nu", Type: "Number", Default: "0.2", Range: poisson, Doc: "Poisson's ratio."},
			{Name: "weight", Type: "UnitWeight", Default: "2400 kgf/m3", Range: interp.NonNegative, Doc: "The weight per volume."},
		}, concreteCurve...),
	}, &interp.Builtin{
		Name: "rebar", Result: "Material", Doc: "A reinforcing steel.", Parameters: append(parameters{yield, modulus, tensile}, rebarCurve...),
		Run: func(c *call) (value, error) { return metal(c, section.Rebar, 0.3, 7850*units.Gravity) },
	}, &interp.Builtin{
		Name: "steel", Result: "Material", Doc: "A structural steel.",
		Parameters: parameters{
			yield, positional(tensile), modulus,
			{Name: "nu", Type: "Number", Default: "0.3", Range: poisson, Doc: "Poisson's ratio."},
			{Name: "weight", Type: "UnitWeight", Default: "7850 kgf/m3", Range: interp.NonNegative, Doc: "The weight per volume."},
		},
		Run: func(c *call) (value, error) {
			warnOutside(c, "weight", 50e3, 100e3)
			return metal(c, section.Steel, c.Float("nu"), c.Float("weight"))
		},
	})
}

func positional(p parameter) parameter {
	p.Positional = true
	return p
}

// warnOutside catches the right number with the wrong unit, such as 280 MPa for 280 kgf/cm2. Zero is deliberate.
func warnOutside(c *call, name string, low, high float64) {
	if x := c.Float(name); x != 0 && (x < low || x > high) {
		shown := c.Format(c.Value(name))
		c.Warn(c.Site(), label(
			fmt.Sprintf("`%s` of %s is far from usual values: check its unit", name, shown),
			fmt.Sprintf("`%s` de %s está lejos de los valores usuales: revise su unidad", name, shown)))
	}
}

func concrete(c *call) (value, error) {
	m := &section.Material{Kind: section.Concrete, Fc: c.Float("fc"), E: c.Float("E"), Nu: c.Float("nu"), Weight: c.Float("weight")}
	if !c.Has("E") {
		m.E = 15100 * math.Sqrt(m.Fc*kgfPerCm2)
	}
	warnOutside(c, "fc", 8*mpa, 130*mpa)
	warnOutside(c, "E", 5e3*mpa, 70e3*mpa)
	warnOutside(c, "weight", 8e3, 50e3)
	return materialClass.New(m), readConcreteCurve(c, m)
}

func metal(c *call, kind section.MaterialKind, nu, weight float64) (value, error) {
	m := &section.Material{Kind: kind, Fy: c.Float("fy"), Fu: c.Float("fu"), E: c.Float("E"), Nu: nu, Weight: weight}
	if c.Has("fu") && m.Fu < m.Fy && !interp.Equal(m.Fu, m.Fy) {
		return nil, c.Errorf("fu", "`fu` cannot be less than `fy`")
	}
	if kind == section.Rebar {
		m.Inelastic = rebarCurveOf(c)
	}
	warnOutside(c, "fy", 150*mpa, 1000*mpa)
	warnOutside(c, "E", 60e3*mpa, 250e3*mpa)
	return materialClass.New(m), nil
}

// materialOf returns a material with the name that the script gave it.
func materialOf(v value) *section.Material {
	named := *dataOf[*section.Material](v)
	if name := v.(*interp.Object).Name; name != "" {
		named.Name = name
	}
	return &named
}

func materialValue(m *section.Material) value {
	return &interp.Object{Class: materialClass, Name: m.Name, Data: m}
}
