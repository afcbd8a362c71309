package stdlib

import (
	"cmp"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/catalog"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

var (
	sectionModulus  = shownIn(units.BySystem("cm3", "cm3", "in3"))
	warpingConstant = shownIn(units.BySystem("cm6", "cm6", "in6"))
)

// shapeFields are the fields of a section that steel design reads.
func shapeFields() []interp.Field {
	type profile = *section.Section
	return []interp.Field{
		field("designation", `The name in its catalog, as "W14x30", or none.`, func(s profile) value {
			if !s.Rolled() {
				return interp.None{}
			}
			return text(s.Mill.Designation)
		}),
		bulky(field("radius", "The radius of a rolled shape's root fillets or of a formed tube's outer corners; zero in any other section.", func(s profile) value { return smallLength(s.Mill.Radius) })),
		field("S33", "The least elastic modulus about axis 3; none in a general section.", func(s profile) value { return orNone(sectionModulus, s.Moduli().S33) }),
		field("S22", "The same about axis 2.", func(s profile) value { return orNone(sectionModulus, s.Moduli().S22) }),
		field("Z33", "The plastic modulus about axis 3; none in a general section.", func(s profile) value { return orNone(sectionModulus, s.Moduli().Z33) }),
		field("Z22", "The same about axis 2.", func(s profile) value { return orNone(sectionModulus, s.Moduli().Z22) }),
		bulky(field("Cw", "The warping constant of an I or a channel, or none.", func(s profile) value { return orNone(warpingConstant, s.Moduli().Cw) })),
		bulky(field("x0", "From the centroid of a channel to its shear center, or none.", func(s profile) value { return orNone(smallLength, s.Mill.ShearCenter) })),
		bulky(field("rz", "The least radius of gyration of an angle, or none.", func(s profile) value { return orNone(smallLength, s.Mill.LeastRadius) })),
	}
}

func init() {
	own := parameter{Name: "catalog", Type: "List", Default: "none", Doc: "A table of shapes with their properties, as from `read_table`, in place of the standard catalog."}
	define("Materials and sections", &interp.Builtin{
		Name: "shape", Result: "Section", Run: namedShape,
		Doc:        "A steel shape by name: W, HP, rectangular or round HSS, IPE, HEA, HEB or HEM. Its strong axis is axis 3.",
		Parameters: parameters{{Name: "name", Type: "String", Suggest: func() []string { return catalog.Standard().Titles() }, Doc: `As "W14x30", "HSS8x8x3/8", "HSS6.625x0.280" or "IPE300", in any letter case.`}, madeOf, own},
	}, &interp.Builtin{
		Name: "shapes", Result: "[Section]", Run: shapeSeries, Doc: "The shapes of some series, lightest first.",
		Parameters: parameters{{Name: "series", Type: "String | [String]", Suggest: func() []string { return catalog.Standard().Families() }, Doc: `How their names start: "W", "W14", "HSS8x8", "IPE" or "HEB".`}, madeOf, own},
	})
}

func catalogAndSteel(c *call) (*catalog.Catalog, *section.Material, error) {
	m := materialOf(c.Value("material"))
	if m.Kind != section.Steel {
		return nil, nil, c.Errorf("material", "a shape is made of structural steel, but this is %s", m.Kind).WithHelp("make its material with `steel(fy, fu)`")
	}
	if !c.Has("catalog") {
		return catalog.Standard(), m, c.Spend(100)
	}
	own, err := userCatalog(c)
	return own, m, err
}

func noSuchShape(c *call, parameter, name string, known *catalog.Catalog) error {
	d := c.Errorf(parameter, "the catalog has no shape %.60q", name)
	if near := known.Nearest(name); near != nil {
		return d.WithHelp(`the nearest are "%s"`, strings.Join(near, `", "`))
	}
	families := known.Families()
	return d.WithHelp("its names start with %s; give others in a `catalog`, or build them with `i_shape` or `box`", strings.Join(families[:min(len(families), 20)], ", "))
}

func namedShape(c *call) (value, error) {
	known, m, err := catalogAndSteel(c)
	if err != nil {
		return nil, err
	}
	s := known.Find(c.String("name"), m)
	if s == nil {
		return nil, noSuchShape(c, "name", c.String("name"), known)
	}
	return sectionValue(s), nil
}

func shapeSeries(c *call) (value, error) {
	known, m, err := catalogAndSteel(c)
	if err != nil {
		return nil, err
	}
	var found []*section.Section
	seen := map[string]bool{}
	for _, start := range stringsOf(c, "series") {
		series := known.Series(start, m)
		if series == nil {
			return nil, noSuchShape(c, "series", start, known)
		} else if err := c.Spend(100 + len(series)); err != nil {
			return nil, err
		}
		for _, s := range series {
			if !seen[s.Name] {
				seen[s.Name], found = true, append(found, s)
			}
		}
	}
	slices.SortStableFunc(found, lighterFirst)
	return listOf(found, sectionValue), nil
}

// lighterFirst puts the stiffer first, of two that weigh the same.
func lighterFirst(a, b *section.Section) int {
	return cmp.Or(cmp.Compare(a.Weight(), b.Weight()), cmp.Compare(b.I33, a.I33))
}
