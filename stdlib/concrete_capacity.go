package stdlib

import (
	"fmt"

	"slices"

	"github.com/portico-lang/portico/interp"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

const concreteKind = "concrete"

// Objects of strengthClass hold a *sectionStrength.
var strengthClass = declare(&interp.Class{
	Name: "Capacity", Words: "a section's capacity", Doc: "The strength of a reinforced concrete section by strain compatibility. `P` is positive in tension.",
})

type sectionStrength struct {
	*rc.Body
	section *section.Section
}

func init() {
	disciplines[concreteKind] = discipline{capacity: concreteCapacity, design: designConcrete}
	type strength = *sectionStrength
	const flexure = " with no axial force: `Mn`, `phi`, `phi_Mn`, the probable `Mpr`, the neutral axis's depth `c`, and the `strain` of the farthest bar."
	strengthClass.Fields = []interp.Field{
		field("P0", "The nominal strength in uniform compression, as a size.", func(s strength) value { return force(s.Squash()) }),
		field("phi_Pn_max", "The largest design compression, as a size.", func(s strength) value { return force(s.MaxCompression()) }),
		field("phi_Tn", "The design strength in uniform tension.", func(s strength) value { return force(s.PhiTension * s.Tension()) }),
		flexureField("sagging", "Bending that compresses the +2 face,"+flexure, rc.Sagging),
		flexureField("hogging", "Bending that compresses the −2 face,"+flexure, rc.Hogging),
	}
	axial := parameter{Name: "P", Type: "Force", Doc: "The axial force, positive in tension."}
	axis := parameter{Name: "axis", Type: "Integer", Default: "3", Range: &interp.Range{Min: 2, Max: 3, Words: "2 or 3"}, Doc: "The axis of bending."}
	negative := parameter{Name: "negative", Type: "Bool", Default: "false", Doc: "Whether the moment is negative: hogging, about axis 3."}
	method := func(name, result, doc string, run func(c *call, s strength) value, takes ...parameter) *interp.Builtin {
		return &interp.Builtin{Name: name, Result: result, Doc: doc, Parameters: takes, Run: func(c *call) (value, error) {
			return run(c, dataOf[strength](c.Receiver())), nil
		}}
	}
	strengthClass.Methods = []*interp.Builtin{
		method("Mn", "Moment", "The size of the nominal moment at a nominal axial force; zero where the section cannot carry that force.",
			func(c *call, s strength) value {
				return byCompatibility(c, moment(s.Flexure(senseOf(c), -c.Float("P")).Moment))
			}, axial, axis, negative),
		method("phi_Mn", "Moment", "The size of the design moment at a factored axial force; zero where the section cannot carry that force.",
			func(c *call, s strength) value {
				return byCompatibility(c, moment(s.DesignMoment(senseOf(c), -c.Float("P"))))
			}, axial, axis, negative),
		method("ratio", "Number", "A factored load over the design strength, along the ray from the origin.", interactionRatio,
			axial, parameter{Name: "M2", Type: "Moment", Doc: "The moment about axis 2."}, parameter{Name: "M3", Type: "Moment", Doc: "The moment about axis 3."}),
		method("largest_moment", "Moment", "The largest moment, in either sense, between the least and the greatest of some nominal axial forces.", largestMoment,
			parameter{Name: "P", Type: "Force | [Force]", Doc: "The axial forces, positive in tension."}, axis,
			parameter{Name: "probable", Type: "Bool", Default: "false", Doc: "Whether it is the code's probable moment, rather than the nominal."}),
		method("neutral_axis", "Length", "The larger depth of the neutral axis, in either sense, at a nominal axial force.", func(c *call, s strength) value {
			toward := rc.Toward(c.Int("axis"))
			return byCompatibility(c, smallLength(max(s.Flexure(toward, -c.Float("P")).Depth, s.Flexure(toward.Opposite(), -c.Float("P")).Depth)))
		}, axial, axis),
		{
			Name: "diagram", Result: "Plot", Doc: "The interaction diagram, with compression upward.", Run: userDiagram,
			Parameters: parameters{
				axis, {Name: "P", Type: "Force | [Force]", Default: "none", Doc: "The axial force of each load to mark, positive in tension."},
				{Name: "M", Type: "Moment | [Moment]", Default: "none", Doc: "The moment of each."},
			},
		},
	}
	strengthClass.Show = func(c *call) ([]value, error) {
		s := dataOf[strength](c.Receiver())
		designMoment := func(toward rc.Point) value { return moment(s.DesignMoment(toward, 0)) }
		return []value{summary("Strength", "Resistencia",
			row("P0", "P0", force(s.Squash())), row("φPn,max", "φPn,máx", force(s.MaxCompression())), row("φTn", "φTn", force(s.PhiTension*s.Tension())),
			row("φMn, sagging", "φMn, positivo", designMoment(rc.Sagging)), row("φMn, hogging", "φMn, negativo", designMoment(rc.Hogging)),
			row("φMn about axis 2", "φMn en el eje 2", designMoment(rc.Toward(2))),
		), interactionPlot(s.section.Name, s.Body, 3, nil)}, nil
	}
}

func concreteCapacity(c *call, code provisions) (value, error) {
	s := sectionOf(c.Value("section"))
	if s.Reinforcement == nil {
		return nil, c.Errorf("section", "this section has no bars, and the code is for reinforced concrete").WithHelp("make it with `reinforce`")
	}
	body := rc.NewBody(s, concreteCode{code}.Law(s))
	return strengthClass.New(&sectionStrength{body, s}), *code.err
}

func byCompatibility(c *call, v value) value {
	return c.Found(v, label("By strain compatibility, with the concrete that the bars displace deducted.",
		"Por compatibilidad de deformaciones, descontando el concreto que desplazan las barras."))
}

func senseOf(c *call) rc.Point {
	if c.Bool("negative") {
		return rc.Toward(c.Int("axis")).Opposite()
	}
	return rc.Toward(c.Int("axis"))
}

var flexureKeys = []string{"Mn", "phi", "phi_Mn", "Mpr", "c", "strain"}

func flexureField(name, doc string, toward rc.Point) interp.Field {
	return interp.Field{Name: name, Doc: doc, Bulky: true, Get: func(c *call) (value, error) {
		s := dataOf[*sectionStrength](c.Receiver())
		f := s.Flexure(toward, 0)
		nominal, design, probable := moment(f.Moment), moment(f.Phi*f.Moment), moment(s.Probable(toward, 0, 0))
		if c.Traced() {
			state := fmt.Sprintf("c = %s, εt = %s.", c.Format(smallLength(f.Depth)), c.Format(number(f.Strain)))
			how := label("Mn by strain compatibility, with "+state, "Mn por compatibilidad de deformaciones, con "+state)
			design = c.Found(design, label(fmt.Sprintf("φ·Mn = %s · %s;", c.Format(number(f.Phi)), c.Format(nominal)), "").Join(" ", how))
			nominal, probable = c.Found(nominal, how), byCompatibility(c, probable)
		}
		return interp.NewRecord(flexureKeys, nominal, number(f.Phi), design, probable, smallLength(f.Depth), number(f.Strain)), nil
	}}
}

func surfaceOf(c *call, b *rc.Body) *rc.Surface {
	known, _ := c.Cached(b.Key(), func() (any, int, error) { // the work cannot fail
		s := rc.NewSurface(b)
		return s, s.Bytes(), nil
	})
	return known.(*rc.Surface)
}

func interactionRatio(c *call, s *sectionStrength) value {
	ratio := surfaceOf(c, s.Body).CloseRatio(rc.Load{P: -c.Float("P"), M2: c.Float("M2"), M3: c.Float("M3")})
	return c.Found(number(ratio), label("The load over the P-M-M surface, along the ray from the origin.", "La carga sobre la superficie P-M-M, en el rayo desde el origen."),
		c.Value("P"), c.Value("M2"), c.Value("M3"))
}

func largestMoment(c *call, s *sectionStrength) value {
	forces, find, toward := append(c.Floats("P"), 0), s.Largest, rc.Toward(c.Int("axis"))
	forces = forces[:max(1, len(forces)-1)]
	if c.Bool("probable") {
		find = s.Probable
	}
	low, high := -slices.Max(forces), -slices.Min(forces)
	return byCompatibility(c, moment(max(find(toward, low, high), find(toward.Opposite(), low, high))))
}

func userDiagram(c *call) (value, error) {
	s, forces, moments := dataOf[*sectionStrength](c.Receiver()), c.Floats("P"), c.Floats("M")
	if len(forces) != len(moments) {
		return nil, c.Errorf("", "there are %d values of `P` and %d of `M`", len(forces), len(moments))
	}
	var loads []rc.Load
	for i := range forces {
		loads = append(loads, rc.Load{P: -forces[i], M2: moments[i], M3: moments[i]})
	}
	return interactionPlot(s.section.Name, s.Body, c.Int("axis"), loads), nil
}

// barFields are the fields of a section that tell of its reinforcement.
func barFields() []interp.Field {
	sectionClass.Methods = append(sectionClass.Methods, &interp.Builtin{
		Name: "steel_within", Result: "Area", Doc: "The area of the bars within a distance of the +2 face, or of the −2 face if that is less.",
		Parameters: parameters{{Name: "distance", Type: "Length", Range: interp.NonNegative, Doc: "From the face to the bars' centers."}},
		Run: func(c *call) (value, error) {
			return smallArea(rc.SteelWithin(dataOf[*section.Section](c.Receiver()), c.Float("distance"))), nil
		},
	})
	return []interp.Field{
		bulky(field("bars", "Its reinforcement, or none: `rebar`, `cover`, `web`, `area`, `count`, `thinnest`, `thickest`, `thinnest_in_rows` (side bars aside), the least `clear` spacing, the hoops' diameter `hoop`, "+
			"`hoop_area`, `spacing`, `legs` and `spiral`; `top` and `bottom`, each with `area`, `d`, `count`, `pitch`, `clear` and the distance to its extreme `fiber`; "+
			"`side`, with `count`, `pitch` and `bar_area`; and `ends_alike`.", barFacts)),
		{Name: "ends", Bulky: true, Doc: "The sections at a member's start and end: itself, unless `reinforce` gave it `ends`.", Get: func(c *call) (value, error) {
			s, ends := dataOf[*section.Section](c.Receiver()), []value{c.Receiver(), c.Receiver()}
			for i, end := range s.Ends {
				if i == 1 && end == s.Ends[0] {
					ends[1] = ends[0]
				} else if end != nil {
					ends[i] = sectionValue(end)
				}
			}
			return interp.NewList(ends...), nil
		}},
		{Name: "drawing", Bulky: true, Doc: "A concrete rectangle, tee or circle to scale, with its bars.", Get: func(c *call) (value, error) {
			s := sectionOf(c.Receiver())
			if !slices.Contains([]section.Shape{section.RectShape, section.TeeShape, section.CircleShape}, s.Shape) {
				return nil, c.Errorf("", "only a `rect`, a `tee` or a `circle` can be drawn")
			}
			return sectionDrawing(label(s.Name, ""), s), nil
		}},
	}
}

var (
	barKeys  = []string{"rebar", "cover", "web", "area", "count", "thinnest", "thickest", "clear", "hoop", "hoop_area", "spacing", "legs", "spiral", "top", "bottom", "side", "thinnest_in_rows", "ends_alike"}
	faceKeys = []string{"area", "d", "count", "pitch", "clear", "fiber"}
	sideKeys = []string{"count", "pitch", "bar_area"}
)

func barFacts(s *section.Section) value {
	r := s.Reinforcement
	if r == nil {
		return interp.None{}
	}
	face := func(top bool, fiber float64) value {
		f := rc.FaceOf(s, top)
		return interp.NewRecord(faceKeys, smallArea(f.Area), smallLength(f.Depth), whole(f.Count), smallLength(f.Pitch), smallLength(f.Clear), smallLength(fiber))
	}
	count, pitch := rc.SideOf(s)
	thinnest, thickest := rc.Diameters(r, true)
	main, _ := rc.Diameters(r, false)
	h := r.Hoops
	return interp.NewRecord(barKeys,
		materialValue(r.Rebar), smallLength(r.Cover), smallLength(s.WebWidth()), smallArea(r.Area()), whole(len(r.Bars)), smallLength(thinnest), smallLength(thickest),
		smallLength(section.ClearSpacing(r.Bars)), smallLength(h.Diameter), smallArea(h.Area()), smallLength(h.Spacing), interp.NewList(whole(h.Legs2), whole(h.Legs3)),
		interp.Bool(h.Spiral), face(true, s.TopFace()), face(false, s.Depth-s.TopFace()),
		interp.NewRecord(sideKeys, whole(count), smallLength(pitch), smallArea(r.Side.Area()/float64(max(1, len(r.Side))))), smallLength(main),
		interp.Bool(s.AtEnd(0).Reinforcement == s.AtEnd(1).Reinforcement))
}
