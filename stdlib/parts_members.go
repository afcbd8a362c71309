package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

const partsTopic = "Parts of a frame"

func init() {
	lengths := func(name, doc string) parameter {
		return parameter{Name: name, Type: "[Length]", Range: interp.Positive, Doc: doc}
	}
	define(partsTopic,
		part("grid", "The grid in plan. Lines A, B, C… step along X and lines 1, 2, 3… along Y; A1 is the origin.",
			parameters{lengths("x", "The widths of the bays along X."), lengths("y", "The widths along Y; `[]` for a single line.")},
			func(c *call) (any, error) {
				return &model.Grid{Origin: originOf(c, "x", "y"), Bays: [2][]float64{c.Floats("x"), c.Floats("y")}}, nil
			}),
		part("stories", "The stories. Story n is its columns and walls and the floor on top of them; the base, level 0, is fixed unless a `support` says otherwise.",
			parameters{lengths("heights", "Their heights, from the bottom up.")},
			func(c *call) (any, error) {
				return &model.Stories{Origin: originOf(c, "heights"), Heights: c.Floats("heights")}, nil
			}),
		part("columns", `Columns at intersections, named as "B2/3". A later column replaces an earlier one in the same place.`,
			detailed(orRemoved, atGrid, inStories, turned, pinnedEnds, ownCracking),
			func(c *call) (any, error) {
				framing, err := detailedFraming(c)
				return &model.Columns{Place: placeOf(c), Framing: framing}, err
			}),
		part("beams", `A beam between each two neighboring intersections, named as "A1-B1/3". A later beam replaces an earlier one in the same place.`,
			detailed(orRemoved, atGrid, alongAxis, inStories, pinnedEnds, turned, ownCracking),
			func(c *call) (any, error) {
				framing, err := detailedFraming(c)
				return &model.Beams{Place: placeOf(c), Framing: framing, Along: axisNamed(c.String("along"))}, err
			}),
		part("secondary_beams", `Beams across bays, named as "A1:B2/3#1". They cut the bay's floor into strips, each of which spans as the floor says.`,
			parameters{
				orRemoved, atGrid, {Name: "along", Type: "String", Default: "none", Choices: alongAxis.Choices, Doc: "The axis along which they run."}, inStories,
				{Name: "count", Type: "Integer", Default: "none", Range: interp.Positive, Doc: "How many in each bay, evenly spaced."},
				{Name: "spacing", Type: "Length", Default: "none", Range: interp.Positive, Doc: "Or the largest spacing, which sets the count."},
				{Name: "offsets", Type: "[Length]", Default: "none", Range: interp.Positive, Doc: "Or each one's distance from the bay's first grid line."},
				withDefault(pinnedEnds, `"both"`), turned, ownCracking,
			}, secondaryBeams),
		part("cantilevers", `Beams that stick out from intersections, named as "D2+x/3".`,
			parameters{
				orRemoved, required(atGrid), towardAny, {Name: "length", Type: "Length", Default: "none", Range: overhangLength, Doc: "From the grid line to the tip."}, inStories,
				{Name: "edge", Type: "Section", Default: "none", Doc: `The section of beams between neighboring tips, named as "D1-D2+x/3".`}, turned, ownCracking,
			}, cantilevers),
		part("braces", `Pinned diagonals between two intersections, named as "A1-A2/3#1".`,
			parameters{
				orRemoved, {Name: "from", Type: "String", Doc: "An intersection."}, {Name: "to", Type: "String", Doc: "Another."}, inStories,
				{Name: "pattern", Type: "String", Default: `"single"`, Choices: []string{"single", "x", "v", "inverted_v"},
					Doc: "A single brace rises from `from` to `to`. The diagonals of an X do not meet. A V meets the middle of the beam below, and an inverted V that of the beam above."},
				turned,
			}, braces),
		part("member", "Any straight member. Ends within 1 mm are one joint, and a member is joined to every joint that lies on it.",
			detailed(parameters{
				{Name: "section", Type: "Section", Doc: "Its section."},
				{Name: "from", Type: jointType, Doc: `Its start: "B2/3" (intersection and level) or [x, y, z].`}, {Name: "to", Type: jointType, Doc: "Its end."},
				{Name: "name", Type: "String", Default: "none", Doc: `Its name; left out, "#1", "#2" and so on.`}, turned, pinnedEnds, ownCracking,
			}...), freeMember),
		part("rigid_zones", "Makes the ends of beams and columns rigid in bending and shear where they lie inside each other. Without it, members run on center lines.",
			parameters{{Name: "share", Type: "Number", Default: "1", Positional: true, Range: interp.Fraction, Doc: "How much of the length inside the joint is rigid."}},
			func(c *call) (any, error) {
				return &model.RigidZones{Origin: originOf(c), Share: c.Float("share")}, nil
			}),
		part("support", "Holds joints. A later support replaces an earlier one, and the fixed base, at the same joint.",
			parameters{
				{Name: "at", Type: jointType + " | [" + jointType + "]", Doc: `A joint or a list of joints; "A1:C3/0" takes all those of a rectangle at a level.`},
				{Name: "fix", Type: "String | [String]", Default: "none", Positional: true, Choices: append([]string{"fixed", "pinned", "free"}, model.Directions[:]...),
					Doc: "What it holds. Left out, everything that has no spring."},
				{Name: "springs", Type: "Record", Default: "none", Doc: "Stiffnesses by direction, as in {uz: 5000 tf/m, rx: 900 tf*m/rad}."},
			}, support),
		part("basement", "Holds the floors of the lowest stories laterally, as retaining walls do. Mass and seismic heights then count from the top of them.",
			parameters{{Name: "stories", Type: "Integer", Default: "1", Positional: true, Range: interp.Positive, Doc: "How many stories are below ground."}},
			func(c *call) (any, error) {
				return &model.Basement{Origin: originOf(c, "stories"), Stories: c.Int("stories")}, nil
			}),
	)
}

var overhangLength = &interp.Range{Min: 0.05, Max: 100, Words: "from 5 cm to 100 m"}

func secondaryBeams(c *call) (any, error) {
	p := &model.SecondaryBeams{
		Place: placeOf(c, "offsets"), Framing: framingOf(c), Along: axisNamed(c.String("along")),
		Count: c.Int("count"), Spacing: c.Float("spacing"), Offsets: c.Floats("offsets"),
	}
	given := slices.DeleteFunc([]string{"count", "spacing", "offsets"}, func(name string) bool { return len(c.Items(name)) == 0 })
	switch {
	case p.Section == nil:
	case !c.Has("along"):
		return nil, c.Errorf("", "`secondary_beams` needs `along`, the axis along which they run")
	case len(given) != 1:
		return nil, c.Errorf("", "`secondary_beams` needs one of `count`, `spacing` and `offsets`")
	}
	return p, nil
}

func cantilevers(c *call) (any, error) {
	framing := model.Framing{Section: sectionOf(c.Value("section")), Angle: c.Float("angle"), Cracked: c.Float("cracked")}
	if framing.Section != nil && !c.Has("length") {
		return nil, c.Errorf("", "`cantilevers` needs `length`")
	}
	return &model.Cantilevers{Place: placeOf(c), Framing: framing, Toward: towardOf(c), Length: c.Float("length"), Edge: sectionOf(c.Value("edge"))}, nil
}

func braces(c *call) (any, error) {
	return &model.Braces{
		Origin: originOf(c, "from", "to", "stories"), Stories: storiesOf(c, "stories"), From: c.String("from"), To: c.String("to"),
		Pattern: model.Pattern(c.String("pattern")),
		Framing: model.Framing{Section: sectionOf(c.Value("section")), Angle: c.Float("angle"), Pinned: [2]bool{true, true}},
	}, nil
}

func freeMember(c *call) (any, error) {
	ends, err := endsOf(c, 3)
	if err != nil {
		return nil, err
	}
	framing, err := detailedFraming(c)
	return &model.FreeMember{Origin: originOf(c, "from", "to", "name"), Framing: framing, Name: c.String("name"), Ends: ends}, err
}

func support(c *call) (any, error) {
	p := &model.Support{Origin: originOf(c, "at")}
	var err error
	if p.At, err = jointsOf(c); err != nil {
		return nil, err
	}
	types := []string{"Stiffness", "Stiffness", "Stiffness", "RotationalStiffness | Moment"}
	springs, err := fieldsOf(c, "springs", c.Value("springs"), model.Directions[:], types, interp.Positive)
	fix := stringsOf(c, "fix")
	for k, direction := range model.Directions {
		p.Springs[k] = springs[direction]
		p.Fixed[k] = fix == nil && p.Springs[k] == 0 || slices.Contains(fix, "fixed") || slices.Contains(fix, direction) || k < 3 && slices.Contains(fix, "pinned")
		if p.Fixed[k] && p.Springs[k] > 0 {
			return nil, c.Errorf("springs", "%s is both fixed and on a spring", direction).WithHelp("leave `fix` out, or list the directions to fix")
		}
	}
	return p, err
}
