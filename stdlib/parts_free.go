package stdlib

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// The parts and options that models from other programs need.

var detailing = parameters{
	{Name: "releases", Type: "Record", Default: "none", Doc: `Single moments that are free at an end, as in {start: ["T", "M3"], end: "M3"}. They add to ` + "`pinned`."},
	{Name: "modifiers", Type: "Record", Default: "none",
		Doc: "Factors on `A`, `As2`, `As3`, `J`, `I22`, `I33` and `weight`, as in {I33: 0.35, J: 0.1}. They change the analysis and not the strength. " +
			"With `I22` or `I33`, the `cracked` of the analysis or the code no longer applies."},
	{Name: "rigid", Type: "Number | [Length]", Default: "none", Range: interp.NonNegative,
		Doc: "Its own rigid ends, in place of `rigid_zones`: a share of the length inside each joint, or the lengths [start, end]. An end with M2 or M3 free has none."},
	{Name: "weighs", Type: "String", Default: "none", Choices: []string{string(model.ClearLength), string(model.FullLength)},
		Doc: "The length that weighs: between the faces of its joints, or all of it. Left out, a grid beam's is clear and any other's full."},
}

func detailed(takes ...parameter) parameters { return slices.Concat(takes, detailing) }

func init() {
	joints := jointType + " | [" + jointType + "]"
	define(partsTopic,
		part("diaphragm", "Ties joints of a level as a floor that is rigid in its plane does. Diaphragms and floors that share a joint are one.",
			parameters{inStories, {Name: "at", Type: joints, Default: "none", Doc: "The joints, as in `support`; each level among them is a diaphragm. Left out, all those of each story's floor."}},
			func(c *call) (_ any, err error) {
				p := &model.RigidFloor{Origin: originOf(c, "at", "stories"), Stories: storiesOf(c, "stories")}
				if c.Has("at") {
					p.At, err = jointsOf(c)
				}
				return p, err
			}),
		part("joints", "Makes a joint where members cross, or anywhere along one. Members are otherwise joined only where one ends.",
			parameters{{Name: "at", Type: joints, Doc: "A point, or a list of them."}},
			func(c *call) (any, error) {
				at, err := jointsOf(c)
				return &model.Connections{Origin: originOf(c, "at"), At: at}, err
			}),
		part("joint_mass", "A horizontal mass that is no load.",
			parameters{
				{Name: "at", Type: joints, Doc: "A joint or any point of a rigid diaphragm, or a list of them that each take the mass."},
				{Name: "mass", Type: "Mass", Range: interp.Positive, Doc: "The mass, as in 12 t or 12 tf / g."},
				{Name: "inertia", Type: "MassInertia", Default: "0", Range: interp.NonNegative, Doc: "Its own inertia about the vertical; only on a rigid diaphragm."},
				{Name: "case", Type: "String", Default: `"dead"`, Doc: "The case by whose share in `mass` it counts."},
			},
			func(c *call) (any, error) {
				at, err := jointsOf(c)
				return &model.JointMass{Origin: originOf(c, "at", "inertia"), Case: c.String("case"), At: at, Mass: c.Float("mass"), Inertia: c.Float("inertia")}, err
			}),
	)
}

// panelPart shares the parameters of a deck with `floors`.
func panelPart(deck parameters) *interp.Builtin {
	return part("panel", "A floor of any outline, on or off the grid. It loads the beams and walls that lie under it, and replaces nothing.",
		slices.Concat(parameters{
			{Name: "corners", Type: "[" + jointType + "]", Doc: "Intersections or points [x, y], in order around it."}, inStories,
			{Name: "span", Type: "String | Angle", Default: `"two_way"`, Choices: []string{"x", "y", "two_way"}, Doc: "As in `floors`, or the angle from X toward Y along which it spans."},
			{Name: "dead", Type: "Pressure", Range: interp.NonNegative, Doc: "The dead load, which includes the slab unless `slab` is given."},
		}, deck, parameters{
			{Name: "loads", Type: "Record", Default: "none", Doc: "Further downward loads by case, as in {snow: 1 kPa}."},
			{Name: "name", Type: "String", Default: "none", Doc: "Its name in messages."},
		}), polygonFloors)
}

func polygonFloors(c *call) (any, error) {
	deck, err := deckOf(c)
	if err != nil {
		return nil, err
	}
	p := &model.PolygonFloors{Origin: originOf(c, "corners", "stories"), Stories: storiesOf(c, "stories"), Deck: *deck, Name: c.String("name")}
	if angle, ok := c.Value("span").(interp.Quantity); ok {
		p.Span = space.Vector{math.Cos(angle.SI), math.Sin(angle.SI)}
	} else if deck.Span != model.AnyAxis {
		p.Span[deck.Span] = 1
	}
	for _, item := range c.Items("corners") {
		corner, err := pointOf(c, "corners", item, 2)
		if err != nil {
			return nil, err
		}
		p.Corners = append(p.Corners, corner)
	}
	if loads, ok := c.Value("loads").(*interp.Record); ok {
		for _, name := range loads.Keys() {
			w, err := c.Expect("loads", "`"+name+"`", "Pressure", loads.Get(name))
			if err != nil {
				return nil, err
			}
			p.Loads = append(p.Loads, model.CaseLoad{Case: name, W: siOf(w)})
		}
	}
	return p, nil
}

// detailedFraming is framingOf for the parts that also take the parameters of detailing.
func detailedFraming(c *call) (model.Framing, error) {
	f := framingOf(c)
	f.Weighs = model.WeighedLength(c.String("weighs"))
	switch rigid := c.Value("rigid").(type) {
	case interp.Quantity:
		if f.RigidEnds = (&model.RigidEnds{Share: rigid.SI}); rigid.SI > 1 {
			return f, c.Errorf("rigid", "a share must be from 0 to 1").WithHelp("lengths go in a list, as in [30 cm, 25 cm]")
		}
	case *interp.List:
		if len(rigid.Items) != 2 {
			return f, c.Errorf("rigid", "`rigid` takes two lengths, [start, end], and this has %d", len(rigid.Items))
		}
		f.RigidEnds = &model.RigidEnds{Lengths: [2]float64(c.Floats("rigid"))}
	}
	if err := readModifiers(c, &f); err != nil {
		return f, err
	}
	err := readReleases(c, &f)
	return f, err
}

var modifierRange = &interp.Range{Min: 0, Max: 1e6, Words: "from 0 to 1000000"}

func readModifiers(c *call, f *model.Framing) error {
	if !c.Has("modifiers") {
		return nil
	}
	m, names := model.Unmodified, []string{"A", "I22", "I33", "As2", "As3", "J", "weight"}
	given, err := fieldsOf(c, "modifiers", c.Value("modifiers"), names, []string{"Number"}, modifierRange)
	for i, factor := range []*float64{&m.A, &m.I22, &m.I33, &m.As2, &m.As3, &m.J, &m.Weight} {
		x, ok := given[names[i]]
		if ok && x == 0 && i < 3 {
			return c.Errorf("modifiers", "`%s` must be more than zero", names[i])
		} else if ok {
			*factor = x
		}
	}
	if f.Modifiers = &m; f.Cracked == 0 && given["I22"]+given["I33"] > 0 {
		f.Cracked = 1
	}
	return err
}

func readReleases(c *call, f *model.Framing) error {
	releases, ok := c.Value("releases").(*interp.Record)
	for i := 0; ok && i < len(releases.Keys()); i++ {
		key := releases.Keys()[i]
		end, err := c.Choose("releases", "a field of `releases`", key, []string{"start", "end"})
		if err != nil {
			return err
		}
		given, err := c.Expect("releases", "`"+key+"`", "String | [String]", releases.Get(key))
		if err != nil {
			return err
		}
		items, r := []value{given}, &f.Releases[end]
		if list, isList := given.(*interp.List); isList {
			items = list.Items
		}
		for _, item := range items {
			k, err := c.Choose("releases", "a release", string(item.(interp.String)), []string{"T", "M2", "M3"})
			if err != nil {
				return err
			}
			*[]*bool{&r.T, &r.M2, &r.M3}[k] = true
		}
		if r.M2 && r.M3 || f.Pinned[end] {
			f.Pinned[end], r.M2, r.M3 = true, false, false
		}
	}
	return nil
}
