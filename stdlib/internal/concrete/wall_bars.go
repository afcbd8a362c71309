package concrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// wallCover is the clear cover to the horizontal bars of a wall.
const wallCover = 0.025

// A wallSearch chooses a wall's two curtains, the rows of bars at its ends, and their ties.
type wallSearch struct {
	code     Code
	stock    *Stock
	leg      *leg
	law      Law
	built    map[*leg]*section.Section
	critical bool
}

type wallLayout struct {
	end                  wallEnd
	vertical, horizontal section.Hoops
}

type wallEnd struct {
	size section.BarSize
	rows int
}

func (e wallEnd) area() float64 { return float64(e.rows) * e.size.Area() }

// rowPitch is close enough for a leg of the ties at every row to meet any code.
func (s *wallSearch) rowPitch() float64 {
	return clamp(s.stock.roundDown(s.leg.outline.Width/2), s.stock.roundDown(0.11), s.stock.roundDown(0.16))
}

func (s *wallSearch) perRow() int { return 1 + int(math.Ceil((s.leg.outline.Width-2*wallCover)/0.2)) }

// ends returns the choices for an end of at least so many rows, in rising order of steel.
func (s *wallSearch) ends(fewest int) (ladder []wallEnd) {
	const densest = 0.04
	var all []wallEnd
	most := max(fewest, int(0.3*s.leg.outline.Depth/s.rowPitch()))
	for i, size := range s.stock.Bars {
		if i > 0 && (float64(s.perRow())*size.Area() > densest*s.leg.outline.Width*s.rowPitch() || size.Diameter > s.leg.outline.Width/9) {
			break
		}
		for rows := fewest; rows <= most; rows++ {
			all = append(all, wallEnd{size, rows})
		}
	}
	cost := func(e wallEnd) float64 { return e.area() * (1 + 0.04*float64(e.rows)) }
	slices.SortStableFunc(all, func(a, b wallEnd) int { return cmp.Compare(cost(a), cost(b)) })
	for _, e := range all {
		if len(ladder) == 0 || e.area() > 1.08*ladder[len(ladder)-1].area() {
			ladder = append(ladder, e)
		}
	}
	return ladder
}

func (s *wallSearch) build(l wallLayout) *section.Section {
	outline, rows := s.leg.outline, slices.Repeat([]section.Row{rowOf(l.end.size, s.perRow())}, l.end.rows)
	web := outline.Depth - 2*(wallCover+l.horizontal.Diameter+float64(l.end.rows-1)*s.rowPitch()) - l.end.size.Diameter
	if web <= 0 {
		return nil
	}
	built, _ := section.Reinforce(outline, section.Reinforcement{
		Rebar: s.stock.Rebar, Cover: wallCover, Top: rows, Bottom: rows, RowPitch: s.rowPitch(), Hoops: l.horizontal,
		Side: rowOf(l.vertical.BarSize, max(1, int(math.Ceil(web/l.vertical.Spacing-1e-9))-1)),
	})
	return built
}

// curtains returns the thinnest pair of bars that give a ratio without crowding.
func (s *wallSearch) curtains(ratio, limit float64) (h section.Hoops) {
	const roomy = 0.15
	for _, size := range s.stock.Light {
		h = section.Hoops{BarSize: size, Legs2: 2, Legs3: 2, Spacing: s.stock.spacing(min(limit, 2*size.Area()/(max(ratio, 1e-4)*s.leg.outline.Width)))}
		if h.Spacing >= s.stock.roundDown(min(roomy, limit)) || size.Diameter > s.leg.outline.Width/12 && h.Spacing >= tightest {
			break
		}
	}
	return h
}

// run reports whether the wall has boundary elements.
func (s *wallSearch) run() (bounded bool) {
	const rounds, usualRatio, margin = 40, 0.0025, 0.99
	l := wallLayout{vertical: s.curtains(usualRatio, 0.4), horizontal: s.curtains(usualRatio, 0.4)}
	fewest, least := 2, 0.0
	if s.leg.outline.Depth < 5*s.rowPitch() {
		fewest = 1
	}
	s.leg.section = nil
	for round := 0; round < rounds && s.code.Err() == nil; round++ {
		var built *section.Section
		for _, end := range s.ends(fewest) {
			next := s.build(wallLayout{end, l.vertical, l.horizontal})
			if next == nil {
				continue
			}
			if built, l.end = next, end; end.area() > least && worstInPlane(NewBody(built, s.law), s.leg.loads).Value <= margin {
				break
			}
		}
		if built == nil {
			return bounded
		}
		needs := s.check(built)
		next, rows := l, fewest
		if s.leg.findings.fails("vertical_ratio", "web_spacing") {
			next.vertical = s.curtains(needs.Vertical, needs.Spacing)
		}
		if s.leg.findings.fails("shear", "horizontal_ratio", "web_spacing") {
			next.horizontal = s.curtains(needs.Horizontal, needs.Spacing)
		}
		if needs.TieLength > 0 {
			rows = max(fewest, min(1+int(math.Ceil((needs.TieLength-2*wallCover)/s.rowPitch())), int(0.45*s.leg.outline.Depth/s.rowPitch())))
		}
		stronger := s.leg.findings.fails("interaction", "flanged", "axial", "end_steel", "cracking") && l.end.area() > least
		if stronger {
			least = l.end.area()
		}
		if bounded = needs.Bounded; next == l && rows <= l.end.rows && !stronger {
			break
		}
		l, fewest = next, rows
	}
	return s.tie(s.leg.section)
}

// tie gives a section the ties that it needs, checks it, and reports whether it has boundary elements.
func (s *wallSearch) tie(built *section.Section) (bounded bool) {
	if built == nil {
		return false
	}
	needs, r := s.check(built), built.Reinforcement
	if needs.Ties.Spacing == 0 {
		return needs.Bounded
	}
	rows := r.Bars[0].At2 - r.Bars[len(slices.Concat(r.Top...))-1].At2
	ties := &Ties{Length: min(built.Depth/2, math.Ceil(max(needs.TieLength, rows+2*r.Cover+r.Bars[0].Diameter)/s.stock.Step-1e-9)*s.stock.Step)}
	// The confinement that is needed depends on the length that is taken.
	for range 2 {
		for way, core := range []float64{built.Width - 2*r.Cover, ties.Length - r.Cover} {
			needs.Ties.Legs[way] = max(2, 1+int(math.Ceil((core-2*s.stock.Hoops[0].Diameter)/max(needs.TieSupport, 0.02)-1e-9)))
		}
		most := [2]int{max(needs.Ties.Legs[0], len(r.Top[0])), max(needs.Ties.Legs[1], len(r.Top))}
		ties.Hoops = s.stock.pickHoops(needs.Ties, most, s.code.MinimumHoop(r.Bars[0].Diameter), min(needs.Ties.Spacing, tightest))
		if s.leg.Ties = ties; s.ask(built, &needs).Failures() == 0 {
			break
		}
	}
	return needs.Bounded
}

// check measures a section with its flanges, and asks the code about it without ties.
func (s *wallSearch) check(built *section.Section) (needs WallNeeds) {
	l := s.leg
	body, _ := l.flanged(built, s.law, s.built)
	l.section, l.Ties, l.Governing, l.Stress = built, nil, worstInPlane(NewBody(built, s.law), l.loads), 0
	if l.flanges != nil {
		worst := worstInPlane(body, l.flangedLoads)
		l.Flanged = &worst.Peak
	}
	inertia, low, high := 0.0, math.Inf(1), math.Inf(-1)
	for _, part := range body.Parts {
		inertia += part.products()[1][1]
	}
	for _, load := range l.flangedLoads {
		edge := body.bent(Point{math.Copysign(1, load.M3), 0}).edge
		low, high, l.Stress = min(low, load.P), max(high, load.P), max(l.Stress, load.P/body.Area+math.Abs(load.M3)*edge/inertia)
	}
	l.NeutralAxis = min(built.Depth, max(body.Flexure(Sagging, high).Depth, body.Flexure(Hogging, high).Depth))
	if moment := largestMoment(l.flangedLoads); s.critical {
		l.Nominal = max(body.Largest(Sagging, low, high), body.Largest(Hogging, low, high)) / moment
		l.Probable = max(body.Probable(Sagging, low, high), body.Probable(Hogging, low, high)) / moment
	}
	s.ask(built, &needs)
	return needs
}

func (s *wallSearch) ask(built *section.Section, needs *WallNeeds) Findings {
	l := s.leg
	l.findings, *needs = s.code.Wall(built, &l.WallCase)
	return l.findings.from(l.Source, func(f *Finding) *Peak {
		return map[string]*Peak{
			"interaction": &l.Governing.Peak, "flanged": l.Flanged, "axial": &l.Most, "axial_limit": &l.Most, "shear": &l.Shear, "shear_ceiling": &l.Shear,
		}[f.Key]
	})
}
