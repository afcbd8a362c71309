package stdlib

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/nonlinear"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// hingeModule declares `hinge`, the default of `hinges`.
const hingeModule = "asce41"

// What every nonlinear analysis requires, and its options.
var (
	nonlinearNeeds = parameters{
		{Name: "plasticity", Type: "String", Choices: []string{"hinges", "fiber"}, Doc: "Plastic hinges at the ends of elastic members, or force-based fiber members."},
		{Name: "gravity", Type: "Record", Doc: "The loads that are applied first and held, as in {dead: 1, live: 0.25}."},
		{Name: "mass", Type: "Record", Doc: "The share of each case that is mass."},
	}
	nonlinearOptions = parameters{
		{Name: "p_delta", Type: "Bool", Default: "true", Doc: "Whether axial forces act on the members' displaced chords."},
		{Name: "cracked", Type: "Record", Default: "none", Doc: "Factors on the bending stiffness between hinges, and for the elastic periods; 1 where left out. Fibers crack by themselves."},
		{Name: "hinges", Type: "Function", Default: "none", Doc: "Gives the backbone and limits of a hinge from the facts about it; left out, `asce41.hinge`."},
		{Name: "piers", Type: "Function", Default: "none",
			Doc: "Gives the reinforced section of a wall's story from {name, story, length, thickness, material}: a `rect` whose `b` is the thickness and `h` the length. Required with walls."},
		{Name: "points", Type: "Integer", Default: "5", Range: &interp.Range{Min: 3, Max: 10, Words: "from 3 to 10"}, Doc: "The Lobatto points of a fiber member."},
		{Name: "regularize", Type: "Bool", Default: "false", Doc: "Whether a fiber member's end sections weigh a plastic hinge's length instead, so that softening does not depend on `points`."},
		{Name: "strain_limits", Type: "Record", Default: "none",
			Doc: "Judges fiber members by strain, not by plastic rotation: {concrete: [IO, LS, CP], steel: [IO, LS, CP]}."},
	}
)

// A yieldingFrame is a model made ready for nonlinear analysis.
type yieldingFrame struct {
	*nonlinear.Frame
	source  *frame          // as the script has it, with meshed walls
	modes   *dynamics.Modes // elastic
	brittle []int           // the members that are weaker in shear than in bending
}

func yieldingFrameOf(c *call) (*yieldingFrame, error) {
	f := dataOf[*frame](c.Value("model"))
	options := nonlinear.Options{Fibers: c.String("plasticity") == "fiber", Points: c.Int("points"), Regularize: c.Bool("regularize"), ChordEffect: c.Bool("p_delta")}
	lumps, err := lumpsOf(c, "mass", c.Value("mass"), f.Model)
	if err != nil {
		return nil, err
	} else if options.Gravity, err = factorsOf(c, "gravity", c.Value("gravity"), f.Model, anyFactor); err != nil {
		return nil, err
	} else if options.Strains, err = strainLimitsOf(c); err != nil {
		return nil, err
	}
	s, err := structureWithPiers(c, f)
	if err != nil {
		return nil, err
	}
	y, rules := &yieldingFrame{source: f}, &hingeRules{call: c, known: map[hingeKey]codeHinge{}}
	if y.modes, err = dynamics.Find(c.Context(), c.Cached, s, lumps, dynamics.UsualCount(s.Model, lumps)); err != nil {
		return nil, explained(c, "", err)
	}
	options.Backbone = rules.backbone
	if y.Frame, err = nonlinear.NewFrame(c.Context(), s, lumps, options); err != nil {
		return nil, explained(c, "", err)
	}
	y.warnOfMembers(c, y.StayElastic, "%d members stay elastic however hard they are loaded, such as %q: they have no bars, hinges or shape that fibers can fill",
		"%d elementos siguen elásticos con cualquier carga, como %q: no tienen barras, rótulas ni una forma que admita fibras")
	y.warnOfMembers(c, y.Braces, "%d braces, such as %q, never buckle in this analysis, and yield only as fiber members: it overstates their strength",
		"%d diagonales, como %q, no pandean en este análisis y solo fluyen como elementos de fibras: su resistencia se sobrestima")
	y.warnOfMembers(c, y.ShortHinges, "in %d members, such as %q, the plastic hinge's length is cut to an eighth of the member's, so they soften early",
		"en %d elementos, como %q, la longitud de la rótula se limita a un octavo de la del elemento, así que se ablandan antes")
	y.warnOfMembers(c, y.Unlimited, "the hinges of %d members, such as %q, have no limits, so their state is IO however far they turn: give `hinged` its `io`, `ls` and `cp` to judge them",
		"las rótulas de %d elementos, como %q, no tienen límites, así que su estado es IO con cualquier giro: dé a `hinged` sus `io`, `ls` y `cp` para evaluarlas")
	y.brittle = slices.Compact(rules.brittle)
	y.warnOfMembers(c, y.brittle, "%d members, such as %q, would fail in shear before they yield in bending; this analysis does not model that, and overstates their strength",
		"%d elementos, como %q, fallarían por cortante antes de fluir por flexión; este análisis no lo modela y sobrestima su resistencia")
	if !c.Has("cracked") {
		y.warnOfMembers(c, y.Uncracked, "%d concrete members, such as %q, are uncracked between their hinges, which understates drifts: give `cracked` (ASCE 41 has 0.3 for beams, and 0.3 to 0.7 for columns)",
			"%d elementos de concreto, como %q, no se agrietan entre sus rótulas, lo que subestima las derivas: dé `cracked` (ASCE 41 da 0.3 en vigas, y de 0.3 a 0.7 en columnas)")
	}
	return y, nil
}

func (y *yieldingFrame) warnOfMembers(c *call, members []int, english, spanish string) {
	if members = slices.Compact(slices.Clone(members)); members != nil {
		warnf(c, english, spanish, len(members), y.Members[members[0]].Name)
	}
}

// warnOfFailures names the members that went on carrying what they could not.
func (y *yieldingFrame) warnOfFailures(c *call, states []nonlinear.HingeState) {
	var overloaded, ruptured []int
	for i, h := range states {
		if h.Overloaded {
			overloaded = append(overloaded, y.Hinges[i].Member)
		} else if h.Ruptured {
			ruptured = append(ruptured, y.Hinges[i].Member)
		}
	}
	y.warnOfMembers(c, y.yieldInSpan(states), "%d beams, such as %q, come to pass their strength inside the span, where they have no hinge; that overstates the frame's strength: fiber members yield there",
		"%d vigas, como %q, llegan a superar su resistencia dentro del vano, donde no tienen rótula; eso sobrestima la resistencia del pórtico: los elementos de fibras sí fluyen allí")
	y.warnOfMembers(c, overloaded, "%d members, such as %q, come to carry more axial force than they can; they count as past CP from then on, where the strength is overstated",
		"%d elementos, como %q, llegan a cargar más fuerza axial de la que resisten; desde entonces cuentan como más allá de CP, y la resistencia se sobrestima")
	y.warnOfMembers(c, ruptured, "in %d members, such as %q, steel passes its ultimate strain; they count as past CP from then on, where the strength is overstated",
		"en %d elementos, como %q, el acero supera su deformación última; desde entonces cuentan como más allá de CP, y la resistencia se sobrestima")
}

func (y *yieldingFrame) yieldInSpan(states []nonlinear.HingeState) (members []int) {
	for i, h := range states {
		if h.SpanYields {
			members = append(members, y.Hinges[i].Member)
		}
	}
	return members
}

func strainLimitsOf(c *call) (*nonlinear.StrainLimits, error) {
	if !c.Has("strain_limits") {
		return nil, nil
	}
	given, limits := c.Value("strain_limits").(*interp.Record), &nonlinear.StrainLimits{}
	for i, key := range []string{"concrete", "steel"} {
		var strains []float64
		if given.Get(key) != nil && len(given.Keys()) == 2 {
			list, err := c.Expect("strain_limits", "`"+key+"`", "[Number]", given.Get(key))
			if err != nil {
				return nil, err
			}
			strains = floatsIn(itemsIn(list))
		}
		if len(strains) != 3 || !slices.IsSorted(strains) || strains[0] <= 0 || strains[2] > 0.3 {
			return nil, c.Errorf("strain_limits", "`strain_limits` needs three growing strains, up to 0.3, for `concrete` and for `steel`").
				WithHelp("as in {concrete: [0.004, 0.012, 0.018], steel: [0.015, 0.04, 0.06]}")
		}
		*[2]*[3]float64{&limits.Concrete, &limits.Steel}[i] = [3]float64(strains)
	}
	return limits, nil
}

var pierFactKeys = []string{"name", "story", "length", "thickness", "material"}

// structureWithPiers returns the elastic structure, with a member for each story of a wall.
func structureWithPiers(c *call, f *frame) (*linear.Structure, error) {
	if len(f.Piers) == 0 {
		return crackedStructure(c, f)
	} else if !c.Has("piers") {
		return nil, c.Errorf("", "the model has walls, so `piers` must give their bars").
			WithHelp(`as in piers: fn(p) = reinforce(rect(b: p.thickness, h: p.length, material: p.material), rebar: G60, cover: 3 cm, top: "3#6", bottom: "3#6", side: "12#4", hoops: "#3@15cm")`)
	}
	cracking, err := crackingOf(c, "cracked", c.Value("cracked"), f.Model)
	if err != nil {
		return nil, err
	}
	sections, factors := make([]*section.Section, len(f.Piers)), make([]float64, len(f.Piers))
	for i := range f.Piers {
		p := &f.Piers[i]
		v, err := c.Invoke(c.Value("piers"), interp.NewRecord(pierFactKeys, text(p.Name), whole(p.Story), length(p.Span()), smallLength(p.Thickness), materialValue(p.Material)))
		if err == nil {
			v, err = c.Expect("piers", "what `piers` gives", "Section", v)
		}
		if err != nil {
			return nil, err
		}
		s := sectionOf(v)
		if s.Shape != section.RectShape || !fiber.CanCut(s) || math.Abs(s.Depth-p.Span()) > 0.01 || math.Abs(s.Width-p.Thickness) > 0.001 {
			return nil, c.Errorf("piers", "the section of pier %q must be a reinforced `rect` with `b` %s and `h` %s", p.Name, c.Format(smallLength(p.Thickness)), c.Format(length(p.Span())))
		}
		if sections[i], factors[i] = s, cmp.Or(p.Cracked, 1); cracking.Walls != nil {
			factors[i] = cmp.Or(p.Cracked, cracking.Walls[i])
		}
	}
	wide, err := f.WithPiersAsMembers(sections, factors)
	if err != nil {
		return nil, explained(c, "", err)
	}
	s, err := linear.New(c.Context(), c.Cached, wide, cracking)
	return s, explained(c, "", err)
}

// levelNames are the states of a hinge as scripts name them, and levelLabels as a picture's legend does.
var (
	levelNames  = []string{"elastic", "IO", "LS", "CP", "collapsed"}
	levelLabels = []document.Label{
		label("elastic", "elástica"), label("yielded, within IO", "fluye, dentro de IO"), label("within LS", "dentro de LS"),
		label("within CP", "dentro de CP"), label("past CP", "más allá de CP"),
	}
	hingeColumns = []interp.Column{column("member", "member", "elemento"), column("role", "role", "función"), storyColumn, column("at", "at", "en")}
)

func hingeCells(f *nonlinear.Frame, hinge int, more ...value) []value {
	h := f.Hinges[hinge]
	m := &f.Members[h.Member]
	return append([]value{text(m.Name), text(string(m.Role)), whole(m.Story), number(h.Fraction)}, more...)
}

// hingeTable lists the hinges that are no longer elastic, worst first.
func hingeTable(f *nonlinear.Frame, states []nonlinear.HingeState) *interp.Table {
	table := &interp.Table{Title: label("Plastic hinges", "Rótulas plásticas"), Columns: append(slices.Clone(hingeColumns),
		column("state", "state", "estado"), column("rotation", "plastic rotation", "rotación plástica"),
		column("io", "over IO", "sobre IO"), column("ls", "over LS", "sobre LS"), column("cp", "over CP", "sobre CP"))}
	var yielded []int
	for i, h := range states {
		if h.Level() > nonlinear.Elastic {
			yielded = append(yielded, i)
		}
	}
	severity := func(i int) float64 { return math.Round(1e4 * (states[i].Demands[2] + states[i].Rotation)) }
	slices.SortStableFunc(yielded, func(a, b int) int {
		return cmp.Or(int(states[b].Level()-states[a].Level()), cmp.Compare(severity(b), severity(a)))
	})
	for _, i := range yielded {
		h := states[i]
		table.Rows = append(table.Rows, hingeCells(f, i, text(levelNames[h.Level()]), radians(h.Rotation), number(h.Demands[0]), number(h.Demands[1]), number(h.Demands[2])))
	}
	return table
}

// hingeMarks returns the marks of the yielded hinges of the script's own members. Their levels count from the first past elastic.
func (y *yieldingFrame) hingeMarks(states []nonlinear.HingeState) (marks []document.Mark) {
	for i, h := range y.Hinges {
		if level := states[i].Level(); level > nonlinear.Elastic && y.Members[h.Member].Role != model.PierRole {
			marks = append(marks, document.Mark{Member: h.Member, Fraction: h.Fraction, Level: int(level) - 1})
		}
	}
	return marks
}

// stepsToYield is what a nonlinear analysis is charged for each member, or a loop of them could run for days.
const stepsToYield = 200
