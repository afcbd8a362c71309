package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

var (
	forceNames     = []string{"fx", "fy", "fz", "mx", "my", "mz"}
	loadDirections = []string{"x", "y", "z", "1", "2", "3", "down"}
)

func init() {
	inCase := parameter{Name: "case", Type: "String", Doc: `Its load case: "dead", "live", "roof_live" or any other name.`}
	components := func(names ...string) (list parameters) {
		for _, name := range names {
			kind, way := "Force", "along"
			if name[0] == 'm' {
				kind, way = "Moment", "about"
			}
			list = append(list, parameter{Name: name, Type: kind, Default: "0", Doc: "The component " + way + " global " + string(name[1]-'x'+'X') + "."})
		}
		return list
	}
	fraction := func(name, doc string) parameter {
		return parameter{Name: name, Type: "Number", Default: "none", Range: interp.Fraction, Doc: doc}
	}
	define("Loads",
		part("line_load", "A downward load on the grid's beams, and on walls that stand in their place. Loads add up.",
			parameters{inCase, {Name: "w", Type: "LineLoad", Doc: "The load per length."}, atGrid, alongAxis, inStories},
			func(c *call) (any, error) {
				return &model.LineLoad{Place: placeOf(c), Case: c.String("case"), Along: axisNamed(c.String("along")), W: c.Float("w")}, nil
			}),
		part("area_load", "A further downward load on floors. With `at` left out it covers balconies too.",
			parameters{inCase, {Name: "w", Type: "Pressure", Doc: "The load per area."}, atGrid, inStories},
			func(c *call) (any, error) {
				return &model.AreaLoad{Place: placeOf(c), Case: c.String("case"), W: c.Float("w")}, nil
			}),
		part("member_load", "A distributed load or a force on a member.",
			parameters{
				inCase, {Name: "member", Type: "String | [String]", Doc: "A member's name, or a list of them."},
				{Name: "w", Type: "LineLoad", Default: "none", Doc: "The load per length of member."},
				{Name: "w_end", Type: "LineLoad", Default: "none", Doc: "The value to which it varies linearly."},
				fraction("from", "The fraction of the length at which `w` starts; left out, 0."), fraction("to", "The one at which it ends; left out, 1."),
				{Name: "force", Type: "Force", Default: "none", Doc: "A concentrated force, in place of `w`."},
				fraction("at", "The fraction of the length at which `force` acts."),
				{Name: "direction", Type: "String", Default: `"down"`, Choices: loadDirections, Doc: "A global axis, one of the member's own, or down."},
			}, memberLoad),
		part("joint_load", "Forces and moments on a joint.",
			append(parameters{inCase, {Name: "at", Type: jointType + " | [" + jointType + "]", Doc: "A joint, or a list of joints that each take the load."}}, components(forceNames...)...),
			jointLoad),
		part("story_load", "A lateral load on a rigid diaphragm.",
			append(parameters{
				inCase, {Name: "story", Type: "Integer | [Integer]", Doc: "A story, or a list of stories that each take the load."},
				{Name: "at", Type: "[Length]", Default: "none", Positional: true, Doc: "The point [x, y] in plan; left out, the center of the floor's area."},
			}, components("fx", "fy", "mz")...), storyLoad),
		part("wind_load", "Wind on the building's outline. Each level takes the half stories above and below it, over their widths.",
			parameters{
				{Name: "case", Type: "String", Doc: `Its load case. Combinations take cases whose names start with "wind" as wind, in both senses.`}, towardAny,
				{Name: "pressure", Type: "Pressure | Function",
					Doc: "The net pressure of the windward and leeward faces together, or a function that gives it from the height above the ground and the building's height."},
				{Name: "parapet", Type: "Length", Default: "0", Range: interp.NonNegative, Doc: "How far the face rises above the roof."},
			}, windLoad),
	)
}

func memberLoad(c *call) (any, error) {
	p := &model.MemberLoad{Origin: originOf(c, "member", "to"), Case: c.String("case"), Members: stringsOf(c, "member"), Direction: space.Z.Times(-1)}
	if k := slices.Index(loadDirections, c.String("direction")); k < 6 {
		p.Direction, p.Local = space.Vector{}, k >= 3
		p.Direction[k%3] = 1
	}
	switch {
	case c.Has("w") == c.Has("force"):
		return nil, c.Errorf("", "`member_load` needs either `w`, a load per length, or `force`")
	case c.Has("force") && (!c.Has("at") || c.Has("w_end") || c.Has("from") || c.Has("to")):
		return nil, c.Errorf("force", "a `force` needs `at`, the fraction of the length where it acts, and takes no `w_end`, `from` or `to`")
	case c.Has("force"):
		p.From, p.To, p.Start = c.Float("at"), c.Float("at"), c.Float("force")
		return p, nil
	case c.Has("at"):
		return nil, c.Errorf("at", "`at` places a `force`; a load per length runs `from` one fraction `to` another")
	}
	p.From, p.To, p.Start, p.End = c.Float("from"), 1, c.Float("w"), c.Float("w")
	if c.Has("to") {
		p.To = c.Float("to")
	}
	if c.Has("w_end") {
		p.End = c.Float("w_end")
	}
	if p.From >= p.To {
		return nil, c.Errorf("from", "`from` must be less than `to`")
	}
	return p, nil
}

func jointLoad(c *call) (any, error) {
	p := &model.JointLoad{Origin: originOf(c, "at"), Case: c.String("case")}
	for k, name := range forceNames {
		p.Force[k] = c.Float(name)
	}
	var err error
	p.At, err = jointsOf(c)
	return p, err
}

func storyLoad(c *call) (any, error) {
	p := &model.StoryLoad{
		Origin: originOf(c, "story", "at"), Case: c.String("case"), Stories: storiesOf(c, "story"),
		Force: [3]float64{c.Float("fx"), c.Float("fy"), c.Float("mz")},
	}
	if !c.Has("at") {
		return p, nil
	}
	at, err := pointOf(c, "at", c.Value("at"), 2)
	p.At = &[2]float64{at.Point[0], at.Point[1]}
	return p, err
}

func windLoad(c *call) (any, error) {
	wind := model.Wind{Origin: originOf(c), Case: c.String("case"), Toward: towardOf(c), Parapet: c.Float("parapet")}
	given := c.Value("pressure")
	return func(c *call) model.Part {
		placed := wind
		placed.Pressure = func(z, height float64) (float64, error) {
			pressure := given
			if _, constant := given.(interp.Quantity); !constant {
				found, err := c.Invoke(given, length(z), length(height))
				if err != nil {
					return 0, err
				}
				if pressure, err = c.Expect("", "the wind's pressure", "Pressure", found); err != nil {
					return 0, err
				}
			}
			return pressure.(interp.Quantity).SI, nil
		}
		return &placed
	}, nil
}
