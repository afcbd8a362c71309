package stdlib

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

func init() {
	moreParameters(designBuiltin, concreteKind, parameter{
		Name: "walls", Type: "Record", Default: "none",
		Doc: `Concrete: the bars to check in walls, by the name of a wall or of one story of it, as in {"A1-A2": Core}. Each is a reinforced rectangle whose h is the wall's length.`,
	})
}

// A concreteDesign is a building's members or its footings, with their bars and checks.
type concreteDesign struct {
	*rc.Design
	quake   *quake
	code    *interp.Record
	stories []value // the checks of whole stories
}

func (d *concreteDesign) provisions(c *call) concreteCode {
	return concreteCode{provisions{c, d.code, "the code", new(error)}}
}

func designConcrete(c *call, q *quake, p provisions) (value, error) {
	isConcrete := func(m *section.Material) bool { return m.Kind == section.Concrete }
	if !slices.ContainsFunc(q.Members, func(m model.Member) bool { return isConcrete(m.Section.Material) }) &&
		!slices.ContainsFunc(q.Piers, func(pier model.Pier) bool { return isConcrete(pier.Material) }) {
		return nil, c.Errorf("analysis", "this building has no concrete member or wall")
	}
	q, err := q.withActions(c)
	if err != nil {
		return nil, err
	}
	code := concreteCode{p}
	b, err := code.building(q)
	if err != nil {
		return nil, err
	}
	if err := readGivenWalls(c, b); err != nil {
		return nil, err
	}
	d := &concreteDesign{quake: q, code: p.record, stories: code.sway(q, b)}
	if code.Err() == nil {
		d.Design = code.search(func() *rc.Design { return rc.NewDesign(code, b) })
	}
	if code.Err() != nil {
		return nil, code.Err()
	}
	return concreteDesignClass.New(d), nil
}

func concreteCombinations(c *call, q *quake, service bool) ([]rc.Combination, error) {
	combinations, err := q.combinations(c, service)
	if err == nil && len(combinations) == 0 {
		err = c.Errorf("", "the seismic code gives no load combination")
	}
	var list []rc.Combination
	for _, each := range combinations {
		list = append(list, rc.Combination{Name: each.Name, Static: each.Static, Earthquake: each.Earthquake, Factors: each.Factors, Transient: each.Wind || each.Earthquake != nil})
	}
	return list, err
}

// building gathers what the machinery needs of an analysis.
func (p concreteCode) building(q *quake) (b *rc.Building, err error) {
	c := p.c
	b = &rc.Building{Model: q.Model, Stock: p.stock()}
	if p.Err() != nil {
		return nil, p.Err()
	}
	if b.Combinations, err = concreteCombinations(c, q, false); err != nil {
		return nil, err
	}
	if b.Dead, err = q.Static(c.Context(), []float64{model.Dead: 1}); err != nil {
		return nil, err
	}
	if b.Live, err = q.Static(c.Context(), []float64{model.Live: 1, model.RoofLive: 1}); err != nil {
		return nil, err
	}
	cracking, err := crackingOf(c, "", q.directions[0].code.Get("cracked"), q.Model)
	b.BeamCracking = cracking.Beams
	for axis, d := range q.directions {
		b.Displacements[axis], b.Reduction[axis] = append(make([]float64, q.Ground+1), p.designDisplacements(d)...), floatIn(d.code.Get("R"))
		if q.imposed != nil {
			b.Displacements[axis], b.Reduction[axis] = append(make([]float64, q.Ground+1), q.imposed.displacements[axis]...), 0
			b.WallShears = q.imposed.wallShears
		}
	}
	return b, err
}

// designDisplacements are the inelastic ones. A code whose drifts are those of the reduced forces
// gives the roof's apart, or none, and the floors keep their shares of it.
func (p concreteCode) designDisplacements(d *direction) []float64 {
	floors, seismic := floatsIn(d.displacements), provisions{p.c, d.code, "the seismic code", p.err}
	if largest := slices.Max(floors); seismic.has("design_displacement") && largest > 0 {
		roof := floatIn(seismic.invoke("design_displacement", "Length?", d.facts.record()))
		for i := range floors {
			floors[i] *= roof / largest
		}
	}
	return floors
}

// sway finds each story's stability index under factored loads, raises its earthquake forces by what the
// seismic code has not already done, and returns the check of the worst story.
func (p concreteCode) sway(q *quake, b *rc.Building) (checks []value) {
	b.Sway = slices.Repeat([]float64{1}, q.Stories())
	if q.imposed != nil {
		return nil // its method has added what P-Delta asks
	}
	worst, story := 1.0, 0
	for i, floor := range q.Floors {
		load := 0.0
		for _, each := range b.Combinations {
			if each.Earthquake != nil {
				load = max(load, each.Factors[model.Dead]*floor.Dead+max(each.Factors[model.Live], each.Factors[model.RoofLive])*floor.Live)
			}
		}
		for _, d := range q.directions {
			if stiffness := floatIn(itemsIn(d.fact("stiffness"))[i]); stiffness > 0 {
				magnifier := p.ask("sway_magnifier", "Number", number(load/(stiffness*floor.Height)))
				if b.Sway[floor.Story-1] = max(b.Sway[floor.Story-1], magnifier/d.amplification); magnifier > worst {
					worst, story = magnifier, floor.Story
				}
			}
		}
	}
	if story == 0 {
		return nil
	}
	check := &interp.Check{
		Label:  label("story "+p.c.Format(whole(story))+": magnifier for sway", "piso "+p.c.Format(whole(story))+": magnificador por desplazamiento lateral"),
		Clause: p.cite("sway"), Advice: label("stiffen the story", "rigidice el piso"),
		Operator: "<=", Left: interp.Number(worst), Right: interp.Number(p.float("magnifier_limit", "Number")),
	}
	check.Status = statusWhen(worst <= check.Right.SI)
	return []value{check}
}

func (p concreteCode) cite(clause string) string {
	return p.text("name") + " " + p.part("clauses").text(clause)
}

// Diameters, in m, that part a catalog into hoops, the bars of members, and the light bars of slabs and webs.
const (
	thinnestHoop, thickestHoop = 0.0095, 0.016
	thinnestBar, thickestBar   = 0.012, 0.036
	thickestLightBar           = 0.0201
)

func (p concreteCode) stock() rc.Stock {
	s := rc.Stock{Rebar: p.rebarOf(nil), Cover: p.float("cover", "Length"), Step: 25 * p.float("mm", "Length")}
	if s.Step < 0.01 || s.Step > 0.05 {
		p.fail(p.c.Errorf("", "`mm` of the code must be about a millimeter"))
	}
	within := func(sizes []section.BarSize, low, high float64) []section.BarSize {
		kept := slices.DeleteFunc(slices.Clone(sizes), func(size section.BarSize) bool { return size.Diameter < low-1e-9 || size.Diameter > high+1e-9 })
		if len(kept) == 0 {
			return sizes[:min(1, len(sizes))]
		}
		return kept
	}
	var named bool
	if s.Bars, named = p.sizes("bars"); p.Err() != nil {
		return s
	}
	s.Light, s.Hoops = within(s.Bars, 0, thickestLightBar), within(catalogHolding(s.Bars[len(s.Bars)-1]), thinnestHoop, thickestHoop)
	if named {
		s.Bars = within(s.Bars, thinnestBar, thickestBar)
	}
	if p.has("hoops") {
		if s.Hoops, named = p.sizes("hoops"); named {
			s.Hoops = within(s.Hoops, thinnestHoop, thickestHoop)
		}
	}
	if !named {
		s.Light = within(sortedSizes(slices.Concat(s.Hoops, s.Light)), 0, thickestLightBar)
	}
	return s
}

func sortedSizes(sizes []section.BarSize) []section.BarSize {
	slices.SortStableFunc(sizes, func(a, b section.BarSize) int { return cmp.Compare(a.Diameter, b.Diameter) })
	return slices.Compact(sizes)
}

// sizes reads a list of bar sizes, or the name of a catalog.
func (p concreteCode) sizes(name string) (sizes []section.BarSize, named bool) {
	given := p.get(name, "String | [String]")
	written := itemsIn(given)
	if one, ok := given.(interp.String); ok {
		if catalog := section.Catalogs[strings.ToLower(string(one))]; catalog != nil {
			written, named = listOf(catalog, text).Items, true
		} else {
			written = []value{one}
		}
	}
	for _, each := range written {
		size, err := section.ParseBarSize(string(each.(interp.String)))
		if sizes = append(sizes, size); err != nil {
			p.fail(p.c.Errorf("code", "`%s` of the code: %s", name, err).WithHelp(`give a list of sizes, or a catalog: "%s"`, strings.Join(slices.Sorted(maps.Keys(section.Catalogs)), `", "`)))
		}
	}
	if len(sizes) == 0 || len(sizes) > 40 {
		p.fail(p.c.Errorf("code", "`%s` of the code must list from 1 to 40 sizes", name))
	}
	return sortedSizes(sizes), named
}

// catalogHolding returns the series that a size is of.
func catalogHolding(size section.BarSize) (sizes []section.BarSize) {
	name := "metric"
	if strings.HasPrefix(size.Name, "#") {
		name = "us"
	} else if strings.ContainsAny(size.Name, "/i") {
		name = "peru"
	}
	for _, written := range section.Catalogs[name] {
		each, _ := section.ParseBarSize(written) // the catalogs are well written
		sizes = append(sizes, each)
	}
	return sizes
}

func readGivenWalls(c *call, b *rc.Building) error {
	given, ok := c.Value("walls").(*interp.Record)
	if !ok {
		return nil
	}
	b.GivenWalls = map[string]*section.Section{}
	for _, name := range given.Keys() {
		v, err := c.Expect("walls", "the section of wall `"+name+"`", "Section", given.Get(name))
		if err != nil {
			return err
		}
		s := sectionOf(v)
		if b.GivenWalls[name] = s; s.Reinforcement == nil || s.Shape != section.RectShape {
			return c.Errorf("walls", "the section of wall %q must be a rectangle with bars", name).WithHelp("make it with `reinforce`")
		}
	}
	return explained(c, "walls", b.CheckGivenWalls(given.Keys()))
}
