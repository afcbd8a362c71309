package stdlib

import (
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// Objects of sectionClass hold a *section.Section, and those of slabClass a *section.Slab.
var (
	sectionClass = declare(&interp.Class{Name: "Section", Doc: "A member's cross-section: `h` lies along axis 2 and `b` along axis 3."})
	slabClass    = declare(&interp.Class{Name: "Slab", Doc: "A floor's own construction, which weighs itself."})
)

var (
	smallArea    = shownIn(units.BySystem("cm2", "cm2", "in2"))
	smallInertia = shownIn(units.BySystem("cm4", "cm4", "in4"))
	lineLoad     = shownIn(units.BySystem("kN/m", "kgf/m", "plf"))
	floorLoad    = shownIn(units.BySystem("kPa", "kgf/m2", "psf"))
	// No member is outside these, and the engine's numbers stay far from overflow.
	sectionSize = &interp.Range{Min: 1e-4, Max: 50, Words: "from 0.1 mm to 50 m"}
)

func size(name, doc string) parameter {
	return parameter{Name: name, Type: "Length", Range: sectionSize, Doc: doc}
}

var madeOf = parameter{Name: "material", Type: "Material", Doc: "What it is made of."}

func init() {
	type profile = *section.Section
	sectionClass.Fields = []interp.Field{
		field("shape", `The call that made it: "rect", "circle" and so on.`, func(s profile) value { return text(string(s.Shape)) }),
		field("material", "Its material.", func(s profile) value { return materialValue(s.Material) }),
		field("b", "The overall width; none in a general section.", func(s profile) value { return orNone(smallLength, s.Width) }),
		field("h", "The overall depth; none in a general section.", func(s profile) value { return orNone(smallLength, s.Depth) }),
		field("tf", "The thickness of the flanges, or none.", func(s profile) value { return orNone(smallLength, s.Flange) }),
		field("tw", "The thickness of the webs, or none.", func(s profile) value { return orNone(smallLength, s.Web) }),
		field("A", "The area.", func(s profile) value { return smallArea(s.A) }),
		field("I33", "The moment of inertia about axis 3.", func(s profile) value { return smallInertia(s.I33) }),
		field("I22", "The moment of inertia about axis 2.", func(s profile) value { return smallInertia(s.I22) }),
		field("J", "The torsion constant.", func(s profile) value { return smallInertia(s.J) }),
		field("As2", "The shear area along axis 2, or none.", func(s profile) value { return orNone(smallArea, s.As2) }),
		field("As3", "The shear area along axis 3, or none.", func(s profile) value { return orNone(smallArea, s.As3) }),
		field("weight", "The weight per length.", func(s profile) value { return lineLoad(s.Weight()) }),
	}
	sectionClass.Fields = append(sectionClass.Fields, shapeFields()...)
	sectionClass.Fields = append(sectionClass.Fields, barFields()...)
	width, depth, diameter := size("b", "The width, along axis 3."), size("h", "The depth, along axis 2."), size("d", "The outer diameter.")
	plates := parameters{width, depth, size("tf", "The thickness of a flange."), size("tw", "The thickness of a web."), madeOf}
	define("Materials and sections",
		sectionBuiltin("rect", "A solid rectangle.", parameters{width, depth, madeOf}, func(c *call, m *section.Material) (profile, error) {
			return section.Rect(c.Float("b"), c.Float("h"), m), nil
		}),
		sectionBuiltin("circle", "A solid circle.", parameters{diameter, madeOf}, func(c *call, m *section.Material) (profile, error) {
			return section.Circle(c.Float("d"), m), nil
		}),
		sectionBuiltin("tee", "A T, with its flange on the +2 face.", plates, ofPlates(section.Tee, 1, 1)),
		sectionBuiltin("i_shape", "A doubly symmetric I of plates.", plates, ofPlates(section.I, 2, 1)),
		sectionBuiltin("box", "A rectangular tube with square corners.", plates, ofPlates(section.Box, 2, 2)),
		sectionBuiltin("pipe", "A round tube.", parameters{diameter, size("t", "The thickness of its wall."), madeOf}, pipe),
		sectionBuiltin("general", "A section given by its properties.", parameters{
			{Name: "A", Type: "Area", Range: interp.Positive, Doc: "The area."},
			{Name: "I33", Type: "Inertia", Range: interp.Positive, Doc: "The moment of inertia about axis 3."},
			{Name: "I22", Type: "Inertia", Range: interp.Positive, Doc: "The moment of inertia about axis 2."},
			{Name: "J", Type: "Inertia", Range: interp.NonNegative, Doc: "The torsion constant."},
			madeOf,
			{Name: "As2", Type: "Area", Default: "none", Range: interp.Positive, Doc: "The shear area along axis 2; left out, no shear deformation."},
			{Name: "As3", Type: "Area", Default: "none", Range: interp.Positive, Doc: "The same along axis 3."},
		}, general),
	)
	defineSlabs()
}

type makeSection = func(c *call, m *section.Material) (*section.Section, error)

func sectionBuiltin(name, doc string, takes parameters, build makeSection) *interp.Builtin {
	return &interp.Builtin{Name: name, Doc: doc, Parameters: takes, Result: "Section", Run: func(c *call) (value, error) {
		s, err := build(c, materialOf(c.Value("material")))
		if err != nil {
			return nil, err
		}
		if max(s.Width, s.Depth) > 12 {
			c.Warn(c.Site(), label("this section is more than 12 m across: check its units", "esta sección mide más de 12 m: revise sus unidades"))
		}
		return sectionClass.New(s), nil
	}}
}

func ofPlates(build func(b, h, flange, web float64, m *section.Material) *section.Section, flanges, webs float64) makeSection {
	return func(c *call, m *section.Material) (*section.Section, error) {
		switch {
		case flanges*c.Float("tf") >= c.Float("h"):
			return nil, c.Errorf("tf", "the flanges take the whole depth")
		case webs*c.Float("tw") >= c.Float("b"):
			return nil, c.Errorf("tw", "the webs take the whole width")
		}
		return build(c.Float("b"), c.Float("h"), c.Float("tf"), c.Float("tw"), m), nil
	}
}

func pipe(c *call, m *section.Material) (*section.Section, error) {
	if 2*c.Float("t") >= c.Float("d") {
		return nil, c.Errorf("t", "the wall fills the pipe").WithHelp("a solid bar is a `circle`")
	}
	return section.Pipe(c.Float("d"), c.Float("t"), m), nil
}

func general(c *call, m *section.Material) (*section.Section, error) {
	return &section.Section{
		Shape: section.GeneralShape, Material: m, A: c.Float("A"), I33: c.Float("I33"), I22: c.Float("I22"), J: c.Float("J"),
		As2: c.Float("As2"), As3: c.Float("As3"),
	}, nil
}

// sectionOf returns a section with the name that the script gave it, or nil for none.
func sectionOf(v value) *section.Section {
	object, ok := v.(*interp.Object)
	if !ok {
		return nil
	}
	named := *dataOf[*section.Section](v)
	if object.Name != "" {
		named.Name = object.Name
	}
	return &named
}

func sectionValue(s *section.Section) value {
	return &interp.Object{Class: sectionClass, Name: s.Name, Data: s}
}

func defineSlabs() {
	slabClass.Fields = []interp.Field{
		field("thickness", "The overall thickness.", func(s *section.Slab) value { return smallLength(s.Thickness) }),
		field("material", "Its material.", func(s *section.Slab) value { return materialValue(s.Material) }),
		field("topping", "The thickness above the ribs, or none.", func(s *section.Slab) value { return orNone(smallLength, s.Topping) }),
		field("rib", "The width of a rib, or none.", func(s *section.Slab) value { return orNone(smallLength, s.RibWidth) }),
		field("spacing", "From one rib's center to the next, or none.", func(s *section.Slab) value { return orNone(smallLength, s.RibSpacing) }),
		field("weight", "The weight per area of floor.", func(s *section.Slab) value { return floorLoad(s.Weight()) }),
	}
	thickness := parameter{Name: "thickness", Type: "Length", Range: &interp.Range{Min: 0.01, Max: 3, Words: "from 1 cm to 3 m"}, Doc: "The overall thickness."}
	define("Materials and sections", &interp.Builtin{
		Name: "solid_slab", Result: "Slab", Doc: "A solid slab.", Parameters: parameters{thickness, madeOf},
		Run: func(c *call) (value, error) {
			return slabClass.New(&section.Slab{Material: materialOf(c.Value("material")), Thickness: c.Float("thickness")}), nil
		},
	}, &interp.Builtin{
		Name: "ribbed_slab", Result: "Slab", Doc: "A slab of ribs under a topping, one way or both.", Run: ribbedSlab,
		Parameters: parameters{
			thickness, madeOf,
			{Name: "topping", Type: "Length", Default: "5 cm", Range: sectionSize, Doc: "The thickness above the ribs."},
			{Name: "rib", Type: "Length", Default: "10 cm", Range: sectionSize, Doc: "The width of a rib."},
			{Name: "spacing", Type: "Length", Default: "40 cm", Range: sectionSize, Doc: "From one rib's center to the next."},
			{Name: "two_way", Type: "Bool", Default: "false", Doc: "Whether it has ribs both ways."},
			{Name: "filler", Type: "Pressure", Default: "0", Range: interp.NonNegative, Doc: "The weight of the blocks between the ribs, per area of floor."},
		},
	})
}

func ribbedSlab(c *call) (value, error) {
	s := &section.Slab{
		Material: materialOf(c.Value("material")), Thickness: c.Float("thickness"), Topping: c.Float("topping"),
		RibWidth: c.Float("rib"), RibSpacing: c.Float("spacing"), TwoWay: c.Bool("two_way"), Filler: c.Float("filler"),
	}
	switch {
	case s.Topping >= s.Thickness:
		return nil, c.Errorf("topping", "the topping takes the whole thickness")
	case s.RibWidth >= s.RibSpacing:
		return nil, c.Errorf("rib", "the ribs are as wide as their spacing")
	}
	return slabClass.New(s), nil
}
