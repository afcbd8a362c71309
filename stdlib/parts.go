package stdlib

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Objects of partClass hold a model.Part, or a function that makes one when its frame is built.
var partClass = declare(&interp.Class{Name: "Part", Part: true, Doc: "A piece of a frame: members, floors, supports or loads."})

type latePart = func(c *call) model.Part

// part describes a built-in that makes a part.
func part(name, doc string, takes parameters, build func(c *call) (any, error)) *interp.Builtin {
	return &interp.Builtin{Name: name, Doc: doc, Parameters: takes, Result: "Part", Run: func(c *call) (value, error) {
		p, err := build(c)
		if err != nil {
			return nil, err
		}
		return partClass.New(p), nil
	}}
}

// The parameters that many parts share.
var (
	atGrid = parameter{Name: "at", Type: "String | [String]", Default: "none",
		Doc: `Where on the grid: "B2", a line "B" or "2", a rectangle "A1:C3", or a list of these. Left out, everywhere.`}
	inStories = parameter{Name: "stories", Type: "Integer | [Integer]", Default: "none", Doc: "A story or a list of them. Left out, all."}
	alongAxis = parameter{Name: "along", Type: "String", Default: "none", Choices: []string{"x", "y"}, Doc: "Only the spans along this axis."}
	towardAny = parameter{Name: "toward", Type: "String", Choices: []string{"+x", "-x", "+y", "-y"}, Doc: "The way that it points."}

	orRemoved  = parameter{Name: "section", Type: "Section?", Doc: "Their section; `none` removes those that are there."}
	turned     = parameter{Name: "angle", Type: "Angle", Default: "0", Doc: "Turns axes 2 and 3 about axis 1, by the right hand."}
	pinnedEnds = parameter{Name: "pinned", Type: "String", Default: "none", Choices: []string{"start", "end", "both", "none"},
		Doc: "The ends at which M2 and M3 are released."}
	stiffnessFactor = &interp.Range{Min: 1e-4, Max: 1, Words: "from 0.0001 to 1"}
	ownCracking     = parameter{Name: "cracked", Type: "Number", Default: "none", Range: stiffnessFactor,
		Doc: "Its own factor on the bending stiffness, in place of that of the analysis or the code."}
)

const jointType = "String | [Length]"

func required(p parameter) parameter {
	p.Default = ""
	return p
}

func withDefault(p parameter, literal string) parameter {
	p.Default = literal
	return p
}

func stringsOf(c *call, name string) []string {
	if !c.Has(name) {
		return nil
	}
	list := []string{}
	for _, item := range c.Items(name) {
		list = append(list, string(item.(interp.String)))
	}
	return list
}

func storiesOf(c *call, name string) []int {
	if !c.Has(name) {
		return nil
	}
	list := []int{}
	for _, x := range c.Floats(name) {
		list = append(list, int(math.Round(x)))
	}
	return list
}

func placeOf(c *call, more ...string) model.Place {
	return model.Place{Origin: originOf(c, append(more, "at", "stories")...), At: stringsOf(c, "at"), Stories: storiesOf(c, "stories")}
}

func axisNamed(name string) model.Axis {
	if i := slices.Index([]string{"x", "y"}, name); i >= 0 {
		return model.Axis(i)
	}
	return model.AnyAxis
}

func towardOf(c *call) model.Toward {
	toward := c.String("toward")
	return model.Toward{Axis: axisNamed(toward[1:]), Negative: toward[0] == '-'}
}

func framingOf(c *call) model.Framing {
	pinned := c.String("pinned")
	return model.Framing{
		Section: sectionOf(c.Value("section")), Angle: c.Float("angle"), Cracked: c.Float("cracked"),
		Pinned: [2]bool{pinned == "start" || pinned == "both", pinned == "end" || pinned == "both"},
	}
}

// pointOf reads a name, or a list of that many coordinates.
func pointOf(c *call, name string, v value, coordinates int) (model.JointRef, error) {
	list, isList := v.(*interp.List)
	switch {
	case !isList && v != interp.String(""):
		return model.JointRef{Name: string(v.(interp.String))}, nil
	case !isList:
		return model.JointRef{}, c.Errorf(name, "`%s` is empty", name)
	case len(list.Items) != coordinates:
		return model.JointRef{}, c.Errorf(name, "a point here has %d coordinates, %s, and this has %d", coordinates,
			map[int]string{2: "[x, y]", 3: "[x, y, z]"}[coordinates], len(list.Items))
	}
	var point space.Vector
	for i, item := range list.Items {
		point[i] = item.(interp.Quantity).SI
	}
	return model.JointRef{Point: point}, nil
}

func endsOf(c *call, coordinates int) (ends [2]model.JointRef, err error) {
	for i, name := range []string{"from", "to"} {
		if ends[i], err = pointOf(c, name, c.Value(name), coordinates); err != nil {
			break
		}
	}
	return ends, err
}

// jointsOf reads `at` as one joint or a list of them.
func jointsOf(c *call) ([]model.JointRef, error) {
	items := c.Items("at")
	if len(items) > 0 {
		if _, isPoint := items[0].(interp.Quantity); isPoint {
			items = []value{c.Value("at")}
		}
	}
	refs := make([]model.JointRef, len(items))
	for i, item := range items {
		var err error
		if refs[i], err = pointOf(c, "at", item, 3); err != nil {
			return nil, err
		}
	}
	return refs, nil
}

// fieldsOf holds a record argument against the fields that it may have, as annotations by
// name, and returns the numbers in SI. Choices do not depend on letter case.
func fieldsOf(c *call, parameter string, v value, names, types []string, bounds *interp.Range) (map[string]float64, error) {
	found := map[string]float64{}
	record, ok := v.(*interp.Record)
	for i := 0; ok && i < len(record.Keys()); i++ {
		key := record.Keys()[i]
		k, err := c.Choose(parameter, "a field of `"+parameter+"`", key, names)
		if err != nil {
			return nil, err
		}
		fit, err := c.Expect(parameter, "`"+key+"`", types[min(k, len(types)-1)], record.Get(key))
		if err != nil {
			return nil, err
		}
		q, isNumber := fit.(interp.Quantity)
		if _, twice := found[names[k]]; twice {
			return nil, c.Errorf(parameter, "`%s` is given twice", names[k])
		} else if isNumber && !bounds.Holds(q.SI) {
			return nil, c.Errorf(parameter, "`%s` must be %s, but this is %s", key, bounds.Words, c.Format(fit))
		}
		found[names[k]] = q.SI
	}
	return found, nil
}
