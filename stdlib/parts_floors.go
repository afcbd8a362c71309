package stdlib

import (
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

func init() {
	perArea := func(name, doc string) parameter {
		return parameter{Name: name, Type: "Pressure", Default: "0", Range: interp.NonNegative, Doc: doc}
	}
	dead := parameter{Name: "dead", Type: "Pressure?", Range: interp.NonNegative,
		Doc: "The dead load, which includes the slab unless `slab` is given; `none` removes the panels that are there."}
	span := parameter{Name: "span", Type: "String", Default: `"two_way"`, Choices: []string{"x", "y", "two_way"},
		Doc: `"x" spans along X, and so loads the beams that run along Y; "two_way" splits at 45°.`}
	deck := parameters{
		{Name: "slab", Type: "Slab", Default: "none", Doc: "A slab, whose own weight is added to `dead`."},
		perArea("live", "The live load."), perArea("roof_live", "The live load of a roof, which codes treat apart."),
		{Name: "diaphragm", Type: "Bool", Default: "true", Doc: "Whether it is rigid in its plane."},
	}
	balconySpan := withDefault(span, "none")
	balconySpan.Doc = "As in `floors`. Left out, it spans between the cantilevers under its two sides; without them it is a cantilever slab, which loads and twists the beam that it leaves."
	define(partsTopic,
		part("floors", "A panel over each bay, which loads the beams and walls under its edges. A later floor replaces an earlier one in the same place.",
			append(parameters{atGrid, inStories, span, dead}, deck...),
			func(c *call) (any, error) {
				d, err := deckOf(c)
				return &model.Floors{Place: placeOf(c), Deck: d}, err
			}),
		part("balconies", "A panel that sticks out from each span in `at`.",
			append(parameters{required(atGrid), towardAny, {Name: "length", Type: "Length", Range: overhangLength, Doc: "From the grid line to its edge."}, inStories, balconySpan, dead}, deck...),
			func(c *call) (any, error) {
				d, err := deckOf(c)
				return &model.Balconies{Place: placeOf(c, "toward"), Deck: d, Toward: towardOf(c), Length: c.Float("length"), Found: !c.Has("span")}, err
			}),
		panelPart(deck),
		part("walls", `A shear wall, meshed as shells and reported as one pier in each story, named as "A1-A2/3". Walls that touch are joined, so several make an L, T or U core.`,
			parameters{
				{Name: "from", Type: jointType, Doc: `An intersection, or a point [x, y].`}, {Name: "to", Type: jointType, Doc: "Another; the pier's axis 2 points to it."},
				{Name: "thickness", Type: "Length?", Range: &interp.Range{Min: 0.001, Max: 5, Words: "from 1 mm to 5 m"}, Doc: "Its thickness; `none` removes the walls that it covers."},
				{Name: "material", Type: "Material", Default: "none", Positional: true, Doc: "What it is made of; required unless it removes."}, inStories,
				{Name: "length", Type: "Length", Default: "none", Range: interp.Positive, Doc: "For a wall that stops short of `to`."},
				{Name: "offset", Type: "Length", Default: "0", Range: interp.NonNegative, Doc: "For one that starts past `from`."},
				{Name: "openings", Type: "Record | [Record]", Default: "none",
					Doc: "Doors and windows in each story: {offset, width, height, sill}, measured from the wall's start and the level below; `sill` defaults to 0."},
				{Name: "name", Type: "String", Default: "none", Doc: "Its name, in place of its intersections; required off the grid."},
				{Name: "group", Type: "String", Default: "none", Doc: `Walls of one group are also reported together, as the pier "group/3".`},
				{Name: "mesh", Type: "Length", Default: "75 cm", Range: &interp.Range{Min: 0.05, Max: 10, Words: "from 5 cm to 10 m"}, Doc: "The largest side of an element."},
				ownCracking,
			}, walls),
	)
}

func deckOf(c *call) (*model.Deck, error) {
	if !c.Has("dead") {
		return nil, nil
	}
	span, _ := c.Value("span").(interp.String) // a panel's may be an angle
	d := &model.Deck{Span: axisNamed(string(span)), Dead: c.Float("dead"), Live: c.Float("live"), RoofLive: c.Float("roof_live"), Diaphragm: c.Bool("diaphragm")}
	if c.Has("slab") {
		d.Slab = dataOf[*section.Slab](c.Value("slab"))
		if d.Slab.Ribbed() && !d.Slab.TwoWay && span == "two_way" {
			return nil, c.Errorf("slab", "this slab has ribs one way, so it cannot span two ways").WithHelp("give `span: \"x\"` or `span: \"y\"`, along its ribs")
		}
	}
	for _, name := range []string{"dead", "live", "roof_live"} {
		warnOutside(c, name, 0, 60e3)
	}
	return d, nil
}

func walls(c *call) (any, error) {
	p := &model.Walls{
		Origin: originOf(c, "from", "to", "stories", "length", "openings", "name", "mesh"), Stories: storiesOf(c, "stories"),
		Offset: c.Float("offset"), Length: c.Float("length"), Thickness: c.Float("thickness"), Mesh: c.Float("mesh"),
		Cracked: c.Float("cracked"), Name: c.String("name"), Group: c.String("group"),
	}
	switch {
	case strings.Contains(p.Name+p.Group, "/"):
		return nil, c.Errorf("", "a wall's name or group cannot hold `/`, which comes before its story")
	case c.Has("thickness") && !c.Has("material"):
		return nil, c.Errorf("", "`walls` needs `material`")
	case c.Has("thickness"):
		p.Material = materialOf(c.Value("material"))
	}
	if p.Mesh > 1 {
		warnf(c, "a wall mesh coarser than 1 m may be too stiff", "una malla de muro mayor que 1 m puede ser demasiado rígida")
	}
	for _, item := range c.Items("openings") {
		o, err := fieldsOf(c, "openings", item, []string{"offset", "width", "height", "sill"}, []string{"Length"}, interp.NonNegative)
		if _, placed := o["offset"]; err == nil && (!placed || min(o["width"], o["height"]) < 0.01) {
			err = c.Errorf("openings", "an opening needs `offset`, and a `width` and `height` of 1 cm or more")
		}
		if err != nil {
			return nil, err
		}
		p.Openings = append(p.Openings, model.Opening{Offset: o["offset"], Width: o["width"], Height: o["height"], Sill: o["sill"]})
	}
	var err error
	p.Ends, err = endsOf(c, 2)
	return p, err
}
