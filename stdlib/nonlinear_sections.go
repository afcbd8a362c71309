package stdlib

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

const nonlinearTopic = "Nonlinear analysis"

// Objects of bendingClass hold a *sectionBending.
var bendingClass = declare(&interp.Class{Name: "MomentCurvature", Words: "a moment-curvature curve", Doc: "A section bent about axis 3 under a constant axial force."})

// A sectionBending has the branch that a script reads, and then the other.
type sectionBending [2]*fiber.Branch

var (
	curvature      = measured(units.Curvature)
	hardeningRange = &interp.Range{Min: 0, Max: 0.5, Words: "from 0 to 50 %"}
	rotationRange  = &interp.Range{Min: 0, Max: 1, Words: "from 0 to 1 rad"}

	concreteCurve = parameters{
		{Name: "curve", Type: "String", Default: `"mander"`, Choices: []string{"mander", "chang_mander", "kent_park"}, Doc: "Its law in fiber sections."},
		{Name: "eps_c", Type: "Number", Default: "none", Range: &interp.Range{Min: 0.0005, Max: 0.02, Words: "from 0.0005 to 0.02"},
			Doc: "The strain at fc; left out, 0.002, or 1.15·fc/E where that is more and the curve is not Kent and Park's."},
		{Name: "eps_u", Type: "Number", Default: "none", Range: &interp.Range{Min: 0.001, Max: 0.2, Words: "from 0.001 to 0.2"},
			Doc: "The strain at which unconfined concrete has spalled, or is down to 0.2·fc on Kent and Park's curve; left out, the curve's own."},
	}
	rebarCurve = parameters{
		{Name: "curve", Type: "String", Default: `"menegotto_pinto"`, Choices: []string{"menegotto_pinto", "park"}, Doc: "Its law in fiber sections."},
		{Name: "hardening", Type: "Number", Default: "1 %", Range: hardeningRange, Doc: "The slope after yield over E, on Menegotto and Pinto's curve."},
		{Name: "R0", Type: "Number", Default: "20", Range: &interp.Range{Min: 5, Max: 50, Words: "from 5 to 50"}, Doc: "How sharply that curve first yields."},
		{Name: "eps_u", Type: "Number", Default: "0.09", Range: &interp.Range{Min: 0.02, Max: 0.3, Words: "from 0.02 to 0.3"}, Doc: "The strain at fu."},
	}
)

func readConcreteCurve(c *call, m *section.Material) error {
	m.Inelastic = section.Inelastic{Curve: section.Curve(c.String("curve")), PeakStrain: c.Float("eps_c"), UltimateStrain: c.Float("eps_u")}
	if peak := fiber.PeakStrain(m); c.Has("eps_u") && m.UltimateStrain < 1.1*peak {
		return c.Errorf("eps_u", "`eps_u` must be well past the strain at fc, which is %.4g", peak)
	} else if m.Curve != section.KentPark && m.E*peak < fiber.LeastModulusRatio*m.Fc {
		return c.Errorf("eps_c", "at this `eps_c` the concrete would be stiffer at its peak than `E`").WithHelp("it must be at least %.4g", fiber.LeastModulusRatio*m.Fc/m.E)
	}
	return nil
}

func rebarCurveOf(c *call) section.Inelastic {
	return section.Inelastic{Curve: section.Curve(c.String("curve")), Hardening: c.Float("hardening"), R0: c.Float("R0"), UltimateStrain: c.Float("eps_u")}
}

var (
	bendingPointKeys = []string{"curvature", "moment", "concrete_strain", "steel_strain"}
	bendingLimits    = [...]struct {
		name string
		document.Label
	}{
		fiber.Crushing:     {"crushing", label("the core crushes", "el núcleo se aplasta")},
		fiber.Rupture:      {"rupture", label("the steel reaches its ultimate strain", "el acero llega a su deformación última")},
		fiber.StrengthLoss: {"strength_loss", label("a fifth of the strength is lost", "se pierde un quinto de la resistencia")},
		fiber.AxialLoss:    {"axial_loss", label("the axial force can no longer be carried", "ya no resiste la fuerza axial")},
		fiber.NoLimit:      {"none", label("no limit within the curve", "ningún límite dentro de la curva")},
	}
)

func bendingPoint(p fiber.Point) []value {
	return []value{curvature(p.Curvature), moment(p.Moment), number(p.Face), number(p.Steel)}
}

func init() {
	type bent = *sectionBending
	point := func(p fiber.Point) value { return interp.NewRecord(bendingPointKeys, bendingPoint(p)...) }
	bendingClass.Fields = []interp.Field{
		field("first_yield", "Where the steel first yields or the concrete peaks: `curvature`, `moment`, `concrete_strain` and `steel_strain`.", func(b bent) value { return point(b[0].FirstYield) }),
		field("yield", "The `curvature` and `moment` at the corner of the bilinear curve: the nominal moment, on the line through first yield.", func(b bent) value {
			return interp.NewRecord(bendingPointKeys[:2], bendingPoint(b[0].Yield)[:2]...)
		}),
		field("ultimate", "The point at which `limit` is reached.", func(b bent) value { return point(b[0].Failed) }),
		field("limit", `"crushing" of the core, "rupture" of the steel, "strength_loss" of 20 %, "axial_loss" or "none".`, func(b bent) value { return text(bendingLimits[b[0].Limit].name) }),
		field("ductility", "The ultimate curvature over that at yield; none if the axial force alone yields the section.", func(b bent) value { return b.ductility() }),
		bulky(field("curve", "A row for each point up to the ultimate one.", func(b bent) value { return bendingTable(b[0]) })),
		bulky(field("negative", "The same section bent the other way.", func(b bent) value { return bendingClass.New(&sectionBending{b[1], b[0]}) })),
		bulky(field("plot", "The curve in both senses.", func(b bent) value { return b.plot() })),
	}
	bendingClass.Methods = []*interp.Builtin{{
		Name: "moment", Result: "Moment | [Moment]", Run: momentAtCurvature, Doc: "The moment at a curvature of either sign; positive compresses the +2 face.",
		Parameters: parameters{{Name: "curvature", Type: "Curvature | [Curvature]", Doc: "Or a list of them."}},
	}}
	bendingClass.Show = showBending
	rotation := func(name, doc string) parameter {
		return parameter{Name: name, Type: "Angle | Number", Default: "none", Range: rotationRange, Doc: doc}
	}
	define(nonlinearTopic, &interp.Builtin{
		Name: "moment_curvature", Result: "MomentCurvature", Run: momentCurvature, Doc: "Bends a reinforced or steel section about axis 3, fiber by fiber.",
		Parameters: parameters{
			{Name: "section", Type: "Section", Doc: "With bars, or of steel."},
			{Name: "P", Type: "Force", Default: "0", Positional: true, Doc: "The axial force, positive in tension. It is applied first and held."},
		},
	}, &interp.Builtin{
		Name: "hinged", Result: "Section", Run: hinged, Doc: "A section with rigid-plastic hinges at a member's ends, uncoupled about axes 2 and 3. Rotations are plastic, in radians.",
		Parameters: parameters{
			{Name: "section", Type: "Section", Doc: "It gives the elastic stiffness."},
			{Name: "My", Type: "Moment", Range: interp.Positive, Doc: "The yield moment."},
			{Name: "hardening", Type: "Number", Default: "0", Range: hardeningRange, Doc: "The slope after yield of the member in double curvature, over its elastic slope 6EI/L."},
			rotation("a", "Where the strength drops; left out, it never does."), rotation("b", "Where it is lost; left out, never."),
			{Name: "c", Type: "Number", Default: "0.2", Range: interp.Fraction, Doc: "The strength between `a` and `b`, over My."},
			rotation("io", "The limit of immediate occupancy; left out, `ls`."), rotation("ls", "That of life safety; left out, `a` or `cp`, whichever is less."),
			rotation("cp", "That of collapse prevention; left out, `b`, or else `a`."),
		},
	})
}

func hinged(c *call) (value, error) {
	s, never := sectionOf(c.Value("section")), math.Inf(1)
	given := func(name string, usual float64) float64 {
		if c.Has(name) {
			return c.Float(name)
		}
		return usual
	}
	b := section.Backbone{A: given("a", never), B: given("b", never), C: c.Float("c"), Hardening: c.Float("hardening")}
	if b.Limits[2] = given("cp", given("b", b.A)); c.Has("b") && b.B < b.A {
		return nil, c.Errorf("b", "`b` needs an `a` that is no greater")
	}
	b.Limits[1] = given("ls", min(b.A, b.Limits[2]))
	if b.Limits[0] = given("io", b.Limits[1]); b.Limits[0] > b.Limits[1] || b.Limits[1] > b.Limits[2] {
		return nil, c.Errorf("", "the limits must grow from `io` to `ls` to `cp`")
	}
	s.Hinge = &section.Hinge{Backbone: b, Moment: c.Float("My")}
	return sectionClass.New(s), nil
}

const stepsToBend = 20_000

func momentCurvature(c *call) (value, error) {
	s := sectionOf(c.Value("section"))
	if !fiber.CanCut(s) {
		return nil, c.Errorf("section", "this section cannot be cut into fibers").WithHelp("give a concrete section bars with `reinforce`; a steel one must not be general, a channel or an angle")
	}
	b := &sectionBending{fiber.Bend(s, c.Float("P"), 1), fiber.Bend(s, c.Float("P"), -1)}
	if b[0] == nil || b[1] == nil {
		return nil, c.Errorf("P", "the section cannot carry an axial force of %s", c.Format(c.Value("P"))).WithHelp("tension is positive")
	}
	return bendingClass.New(b), c.Spend(stepsToBend)
}

func momentAtCurvature(c *call) (value, error) {
	b := dataOf[*sectionBending](c.Receiver())
	return c.Each(c.Value("curvature"), func(v value) (value, error) {
		branch := b[0]
		if floatIn(v)*branch.Points[1].Curvature < 0 {
			branch = b[1]
		}
		point, reached := branch.At(floatIn(v))
		if !reached {
			return nil, c.Errorf("curvature", "the curve ends at %s", c.Format(curvature(branch.Points[len(branch.Points)-1].Curvature)))
		} else if math.Abs(point.Curvature) > 1.001*math.Abs(branch.Failed.Curvature) && branch.Limit == fiber.Rupture {
			warnf(c, "at this curvature the steel is past its ultimate strain, and its rupture is not modeled",
				"a esta curvatura el acero supera su deformación última, y su rotura no se modela")
		}
		return moment(point.Moment), nil
	})
}

func (b *sectionBending) ductility() value {
	if b[0].Yield.Curvature == 0 {
		return interp.None{}
	}
	return number(b[0].Failed.Curvature / b[0].Yield.Curvature)
}

func bendingTable(b *fiber.Branch) *interp.Table {
	table := &interp.Table{Title: label("Moment and curvature", "Momento y curvatura"), Columns: []interp.Column{
		column("curvature", "curvature", "curvatura"), column("moment", "moment", "momento"),
		column("concrete_strain", "concrete strain", "deformación del concreto"), column("steel_strain", "steel strain", "deformación del acero"),
	}}
	for _, p := range b.Points {
		if math.Abs(p.Curvature) < math.Abs(b.Failed.Curvature) {
			table.Rows = append(table.Rows, bendingPoint(p))
		}
	}
	table.Rows = append(table.Rows, bendingPoint(b.Failed))
	return table
}

func (b *sectionBending) plot() *interp.Plot {
	curve, marks := interp.Series{Label: label("section", "sección")}, interp.Series{Label: label("yield and ultimate", "fluencia y última"), Style: document.Points}
	for _, branch := range b {
		var x, y []value
		for _, cells := range bendingTable(branch).Rows {
			x, y = append(x, cells[0]), append(y, cells[1])
		}
		if branch.Failed.Curvature < 0 {
			slices.Reverse(x)
			slices.Reverse(y)
			curve.X, curve.Y = append(x, curve.X...), append(y, curve.Y...)
		} else {
			curve.X, curve.Y = append(curve.X, x...), append(curve.Y, y...)
		}
		marks.X = append(marks.X, curvature(branch.Yield.Curvature), curvature(branch.Failed.Curvature))
		marks.Y = append(marks.Y, moment(branch.Yield.Moment), moment(branch.Failed.Moment))
	}
	return &interp.Plot{Title: label("Moment-curvature curve", "Curva momento-curvatura"), X: label("curvature", "curvatura"), Y: label("moment", "momento"), Series: []interp.Series{curve, marks}}
}

func showBending(c *call) ([]value, error) {
	b := dataOf[*sectionBending](c.Receiver())
	table := &interp.Table{Title: label("Yield and ultimate points", "Puntos de fluencia y último"), Columns: []interp.Column{
		column("point", "point", "punto"), column("curvature", "curvature", "curvatura"), column("moment", "moment", "momento"),
		column("ductility", "ductility", "ductilidad"), column("limit", "limit", "límite"),
	}}
	for i, branch := range b {
		add := func(english, spanish string, p fiber.Point, ductility, limit value) {
			table.Rows = append(table.Rows, row(english, spanish, curvature(p.Curvature), moment(p.Moment), ductility, limit))
		}
		add("first yield", "primera fluencia", branch.FirstYield, interp.None{}, interp.None{})
		add("yield", "fluencia", branch.Yield, interp.None{}, interp.None{})
		add("ultimate", "último", branch.Failed, (&sectionBending{b[i]}).ductility(), interp.Text(bendingLimits[branch.Limit].Label))
	}
	return []value{table, b.plot()}, nil
}
