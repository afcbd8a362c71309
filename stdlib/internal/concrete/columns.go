package concrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// ColumnLimits are what a code asks of any column of a section. Lists of two are about axes 2 and 3.
type ColumnLimits struct {
	Ratio        [2]float64 // the least and the greatest of steel
	Eccentricity [2]float64
	Short        [2]float64 // the slenderness up to which no moment is magnified: in any curvature, and in double curvature
}

// A ColumnCase is what a column, or a group of them, must carry. Lists of two are along axes 2 and 3.
type ColumnCase struct {
	Height    float64
	Unbraced  [2]float64 // about axes 2 and 3
	InFrame   bool
	Governing *ColumnLoad
	Least     float64 // axial force
	Most      Peak
	Shear     [2]Peak
	Quake     [2]Peak
	Torsion   Peak
	Magnifier Peak
	// Delivered is the most moment that beams can put on each end, by the direction of shear; infinite where there are none.
	Delivered [2][2]float64
}

// A ColumnLoad is a factored load before it is magnified and raised to the least moment.
type ColumnLoad struct {
	ZoneLoad
	EndRatios [2]float64
	Sustained float64
	tried     [2]Load // with the least moment about each axis
}

// ColumnNeeds are what a code asks of a column's hoops.
type ColumnNeeds struct {
	Hoops     [zones]ColumnHoopNeeds
	EndLength float64
}

// ColumnHoopNeeds has the area per length, and the legs, along axes 2 and 3.
type ColumnHoopNeeds struct {
	Area    [2]float64
	Legs    [2]int
	Spacing float64
}

type column struct {
	ColumnCase
	member int
	loads  []ColumnLoad
	shaken response.Bounds // the axial force in the combinations with earthquake
	group  *columnGroup
}

func isSymmetric(s *section.Section) bool {
	return s.Reinforcement == nil || !slices.ContainsFunc([]*section.Section{s.AtEnd(0), s, s.AtEnd(1)}, func(zone *section.Section) bool {
		return !NewBody(zone, Law{}).isSymmetric()
	})
}

func (d *Design) readColumn(code Code, r *reading, i int, limits ColumnLimits) *column {
	m, at, none := &d.Members[i], &d.sources[i], math.Inf(1)
	c := &column{member: i, shaken: response.Bounds{Low: none, High: -none}, ColumnCase: ColumnCase{
		Height: m.Length - m.Faces[0] - m.Faces[1], InFrame: m.Role == model.ColumnRole && m.Pinned != [2]bool{true, true},
		Least: none, Delivered: [2][2]float64{{none, none}, {none, none}},
	}}
	stations := []linear.Station{{X: m.Faces[0], Past: true}, {X: m.Faces[0] + c.Height/2, Past: true}, {X: m.Length - m.Faces[1]}}
	r.readMember(i, stations, len(m.Joints) > 2, 1)
	r.earthquakeScale = d.swayOf(m.Story)
	c.Unbraced = d.unbraced(i, c.Height)
	slender := max(c.slenderness(m.Section, 0), c.slenderness(m.Section, 1)) > limits.Short[0]
	var probe linear.Probe
	dead, symmetric := -probe.Forces(d.Dead, i, stations[0])[axial], isSymmetric(m.Section)
	c.loads = make([]ColumnLoad, 0, 4*len(r.combinations))
	for k, combination := range r.combinations {
		var forces [zones][forcesInCut]response.Bounds
		for zone := range forces {
			for n := range forces[zone] {
				forces[zone][n] = r.whole(k, forcesInCut*zone+n)
			}
			forces[zone][axial] = compression(forces[zone][axial])
			c.Least = min(c.Least, forces[zone][axial].Low)
			c.Most.raise(forces[zone][axial].High, at, combination.Name)
			c.Torsion.raise(forces[zone][torsion].Size(), at, combination.Name)
			for way := range 2 {
				c.Shear[way].raise(forces[zone][shear2+way].Size(), at, combination.Name)
				c.Quake[way].raise(r.shaking(k, forcesInCut*zone+shear2+way).Size(), at, combination.Name)
			}
			if combination.Earthquake != nil || c.shaken.Low > c.shaken.High && k == len(r.combinations)-1 {
				c.shaken = c.shaken.With(forces[zone][axial])
			}
		}
		load := ColumnLoad{ZoneLoad: ZoneLoad{Peak: Peak{0, at, combination.Name}}, EndRatios: endRatios(&forces, c.Height)}
		for axis, length := range c.Unbraced {
			if length > c.Height {
				load.EndRatios[axis] = -1 // its own ends do not tell how the whole length bends
			}
		}
		for zone := range zones {
			f := forces[zone]
			if slender && zone == middle {
				// A slender column's largest moment may be anywhere along it.
				for _, n := range []int{axial, moment2, moment3} {
					f[n] = f[n].With(forces[0][n]).With(forces[2][n])
				}
			} else if zone == middle && !loadedAcross(&forces) || slender && m.Section.Ends[0] == nil && zone != middle {
				continue
			}
			eachCorner(f[axial], f[moment2], f[moment3], symmetric, func(l Load) {
				load.Load, load.Zone, load.Sustained = l, zone, clamp(combination.Factors[model.Dead]*dead/max(l.P, 1), 0, 1)
				c.loads = append(c.loads, load)
				c.magnify(code, m.Section, &c.loads[len(c.loads)-1], limits, slender)
			})
		}
	}
	return c
}

func (c *ColumnCase) slenderness(s *section.Section, i int) float64 {
	return c.Unbraced[i] / math.Sqrt([2]float64{s.I22, s.I33}[i]/s.A)
}

func loadedAcross(forces *[zones][forcesInCut]response.Bounds) bool {
	differ := func(n int) bool {
		return math.Abs(forces[0][n].High-forces[2][n].High) > 1e-6*(forces[0][n].Size()+1)
	}
	return differ(shear2) || differ(shear3)
}

// endRatios returns M1/M2 about axes 2 and 3, positive in double curvature. Peaks have no
// sign, so the curvature is told from the shear, which is the slope of the moment.
func endRatios(forces *[zones][forcesInCut]response.Bounds, height float64) (ratios [2]float64) {
	for i, shear := range []int{shear3, shear2} {
		bottom, top := forces[0][moment2+i].Size(), forces[2][moment2+i].Size()
		if ratios[i] = -1; !loadedAcross(forces) && max(bottom, top) > 1 {
			ratios[i] = clamp(forces[0][shear].Size()*height/max(bottom, top)-1, -1, min(bottom, top)/max(bottom, top))
		}
	}
	return ratios
}

// magnify works out the loads at which the section is tried, as the code's own check of a column does.
func (c *column) magnify(code Code, s *section.Section, l *ColumnLoad, limits ColumnLimits, slender bool) {
	var own, raised [2]float64
	for i, moment := range [2]float64{l.M2, l.M3} {
		least, factor, forLeast := max(0, l.P)*limits.Eccentricity[i], 1.0, 1.0
		if slender && l.P > 0 {
			if l.EndRatios[i] < 0 || c.slenderness(s, i) > limits.Short[1] {
				factor = code.Magnifier(s, i+2, c.Unbraced[i], l.P, l.EndRatios[i], l.Sustained)
			}
			if forLeast = factor; least > math.Abs(moment) && l.EndRatios[i] > -1 {
				forLeast = code.Magnifier(s, i+2, c.Unbraced[i], l.P, -1, l.Sustained)
			}
			c.Magnifier.raise(max(factor, forLeast), l.Source, l.Combination)
		}
		own[i] = factor * moment
		if raised[i] = max(math.Abs(own[i]), forLeast*least); moment < 0 {
			raised[i] = -raised[i]
		}
	}
	l.tried = [2]Load{{l.P, raised[0], own[1]}, {l.P, own[0], raised[1]}}
}

func (l *ColumnLoad) ratio(s *Surface) float64 {
	ratio := s.Ratio(l.tried[0])
	if l.tried[1] != l.tried[0] {
		ratio = max(ratio, s.Ratio(l.tried[1]))
	}
	return ratio
}

func worstLoad(surfaces [zones]*Surface, columns []*column) (worst *ColumnLoad) {
	ratio := 0.0
	for _, c := range columns {
		for i := range c.loads {
			if r := c.loads[i].ratio(surfaces[c.loads[i].Zone]); worst == nil || r > ratio*(1+1e-9) {
				worst, ratio = &c.loads[i], r
			}
		}
	}
	return worst
}

func columnEnvelope(columns []*column) ColumnCase {
	e := columns[0].ColumnCase
	for _, c := range columns[1:] {
		e.Least = min(e.Least, c.Least)
		e.Most.join(c.Most)
		e.Torsion.join(c.Torsion)
		e.Magnifier.join(c.Magnifier)
		for way := range 2 {
			e.Shear[way].join(c.Shear[way])
			e.Quake[way].join(c.Quake[way])
			for end := range 2 {
				e.Delivered[way][end] = max(e.Delivered[way][end], c.Delivered[way][end])
			}
		}
	}
	return e
}

func (d *Design) checkColumns(code Code, s *section.Section, columns []*column) Findings {
	c := columnEnvelope(columns)
	c.Governing = worstLoad(zoneSurfaces(code, s), columns)
	findings, _ := checkColumn(code, s, &c, d.sources[columns[0].member])
	return findings
}

func checkColumn(code Code, s *section.Section, c *ColumnCase, usual Source) (Findings, ColumnNeeds) {
	findings, needs := code.Column(s, c)
	shear := func(f *Finding, peaks ...*Peak) *Peak {
		p := *nearest(f.Demand, peaks...)
		if p.Value != f.Demand {
			p.Combination = FromStrength
		}
		return &p
	}
	return findings.from(usual, func(f *Finding) *Peak {
		switch f.Key {
		case "interaction":
			return &c.Governing.Peak
		case "axial":
			return &c.Most
		case "slenderness":
			return &c.Magnifier
		case "torsion":
			return &c.Torsion
		case "shear_2":
			return shear(f, &c.Shear[0])
		case "shear_3":
			return shear(f, &c.Shear[1])
		case "shear_ceiling":
			return shear(f, &c.Shear[0], &c.Shear[1])
		case "two_way_shear":
			return nearest(0, &c.Shear[0], &c.Shear[1])
		}
		return nil
	}), needs
}

type columnGroup struct {
	members []*column
	shaken  response.Bounds
	ladder  []*section.Section // of rising steel; just the script's section where it gives the bars
	rung    int
	given   bool

	section   *section.Section // the rung with its hoops; nil until they are chosen
	findings  Findings
	endLength float64

	worst map[[zones]*Surface]*ColumnLoad
}

func (g *columnGroup) current() *section.Section { return cmp.Or(g.section, g.ladder[g.rung]) }

// designColumns climbs each group's ladder until it carries its loads and is stronger than its beams.
func (d *Design) designColumns(code Code) (groups []*columnGroup, classes [][]*joint) {
	type key struct {
		outline             outlineKey
		story, height, load int
		unbraced            [2]int
		inFrame             bool
	}
	ladders := map[outlineKey][]*section.Section{}
	for _, members := range grouped(d.columns, func(c *column) key {
		return key{
			keyOf(d.Members[c.member].Section), d.Members[c.member].Story, millimeters(c.Height), band(c.Most.Value, 1.6),
			[2]int{millimeters(c.Unbraced[0]), millimeters(c.Unbraced[1])}, c.InFrame,
		}
	}) {
		outline := d.Members[members[0].member].Section
		if _, known := ladders[keyOf(outline)]; !known {
			ladders[keyOf(outline)] = d.columnLadder(code, outline)
		}
		g := &columnGroup{members: members, shaken: members[0].shaken, ladder: ladders[keyOf(outline)], given: outline.Reinforcement != nil}
		g.worst = map[[zones]*Surface]*ColumnLoad{}
		for _, c := range members {
			if c.group, g.shaken = g, g.shaken.With(c.shaken); g.ladder == nil {
				d.columns[c.member] = nil
				d.omit(NoRoomForBars, d.sources[c.member])
			}
		}
		if g.ladder != nil {
			groups = append(groups, g)
		}
	}
	if code.Err() != nil {
		return nil, nil
	}
	code.Parallel(len(groups), func(code Code, i int) { groups[i].climb(code) })
	classes = d.findJoints(code)
	const rounds = 6
	for round := 0; round < rounds && (d.strengthenColumns(code, classes) || round == 0); round++ {
		code.Parallel(len(groups), func(code Code, i int) {
			if groups[i].section == nil {
				d.detail(code, groups[i])
			}
		})
	}
	code.Parallel(len(groups), func(code Code, i int) {
		g := groups[i]
		g.findings = oneByOne(g.findings, g.members, func(c *column) Findings { return d.checkColumns(code, g.section, []*column{c}) })
	})
	return groups, classes
}

// climb goes up to the first rung that carries every load. It tries each rung first on the load that broke the last.
func (g *columnGroup) climb(code Code) {
	var critical *ColumnLoad
	for ; g.rung < len(g.ladder)-1 && code.Err() == nil; g.rung++ {
		surfaces := zoneSurfaces(code, g.ladder[g.rung])
		if critical != nil && critical.ratio(surfaces[middle]) > 1 {
			continue
		}
		if critical = g.governing(code, g.ladder[g.rung]); critical.ratio(surfaces[middle]) <= 1 {
			return
		}
	}
}

// governing returns the worst of a group's loads. Sections that differ only in the spacing of their hoops share it.
func (g *columnGroup) governing(code Code, s *section.Section) *ColumnLoad {
	surfaces := zoneSurfaces(code, s)
	if g.worst[surfaces] == nil {
		g.worst[surfaces] = worstLoad(surfaces, g.members)
	}
	return g.worst[surfaces]
}

func (d *Design) listColumns(groups []*columnGroup) {
	known := map[typeKey]*Type{}
	for _, g := range groups {
		outline := d.Members[g.members[0].member].Section
		t := typeOf(d, known, typeKey{keyOf(outline), detailKey(g.section)}, Type{Kind: ColumnKind, Section: g.section, Given: g.given})
		t.columns, t.Findings, t.EndLength = append(t.columns, g), t.Findings.Merge(g.findings), max(t.EndLength, g.endLength)
		for _, c := range g.members {
			d.addMember(t, c.member)
		}
	}
}

// Loads returns the design loads of a type of column or of wall. With a member's number, they are that member's alone.
func (t *Type) Loads(member int) (loads []Load) {
	for _, g := range t.columns {
		for _, c := range g.members {
			for i := 0; (member < 0 || c.member == member) && i < len(c.loads); i++ {
				tried := c.loads[i].tried
				loads = append(loads, Load{tried[0].P, tried[0].M2, tried[1].M3})
			}
		}
	}
	for _, l := range t.legs {
		for _, each := range l.loads {
			loads = append(loads, each.Load)
		}
	}
	return loads
}
