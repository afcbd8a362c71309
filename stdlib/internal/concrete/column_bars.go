package concrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A column's bars are no farther apart than this, so that hoops can hold them as closely as any code asks.
const widestColumnPitch = 0.2

// columnLadder returns a section's layouts in rising order of steel. Each has bars of one size, about evenly
// spaced around it, and hoops that stand in until the real ones are chosen.
func (d *Design) columnLadder(code Code, outline *section.Section) (ladder []*section.Section) {
	if outline.Reinforcement != nil {
		return []*section.Section{outline}
	}
	const thinnest = 0.0155 // thinner bars call for crowded hoops
	sizes := d.Bars
	if first := slices.IndexFunc(sizes, func(s section.BarSize) bool { return s.Diameter >= thinnest }); first > 0 && outline.A > 0.1 {
		sizes = sizes[first:]
	}
	var all []*section.Section
	for _, size := range sizes {
		all = append(all, d.columnLayouts(outline, size, code.ClearSpacing(size.Diameter, true))...)
	}
	cost := func(s *section.Section) float64 {
		return s.Reinforcement.Area() * (1 + 0.04*float64(len(s.Reinforcement.Bars)))
	}
	slices.SortStableFunc(all, func(a, b *section.Section) int { return cmp.Compare(cost(a), cost(b)) })
	limits, last := code.ColumnLimits(outline).Ratio, 0.0
	for _, s := range all {
		if area := s.Reinforcement.Area(); area >= limits[0]*outline.A && area <= limits[1]*outline.A && area > 1.04*last {
			ladder, last = append(ladder, s), area
		}
	}
	if ladder == nil && all != nil {
		// None is within the limits, so the checks will say what is wrong with the nearest.
		gap := func(s *section.Section) float64 { return math.Abs(s.Reinforcement.Area() - limits[0]*outline.A) }
		return []*section.Section{slices.MinFunc(all, func(a, b *section.Section) int { return cmp.Compare(gap(a), gap(b)) })}
	}
	return ladder
}

func (d *Design) columnLayouts(outline *section.Section, size section.BarSize, gap float64) (layouts []*section.Section) {
	const mostBars = 80
	hoop := d.Hoops[min(1, len(d.Hoops)-1)]
	r := section.Reinforcement{Rebar: d.Rebar, Cover: d.Cover, Hoops: section.Hoops{BarSize: hoop, Spacing: 0.1, Legs2: 2, Legs3: 2}}
	width, depth := outline.Width-2*(d.Cover+hoop.Diameter)-size.Diameter, outline.Depth-2*(d.Cover+hoop.Diameter)-size.Diameter
	add := func() bool {
		s, err := section.Reinforce(outline, r)
		if err != nil || len(s.Reinforcement.Bars) > mostBars && layouts != nil || section.ClearSpacing(s.Reinforcement.Bars) < gap {
			return false
		}
		layouts = append(layouts, s)
		return true
	}
	if outline.Shape == section.CircleShape {
		for count := max(6, 2*int(math.Ceil(math.Pi*depth/widestColumnPitch/2))); ; count += 2 {
			if r.Side = rowOf(size, count); !add() {
				return layouts
			}
		}
	}
	across, along := max(1, int(math.Ceil(width/widestColumnPitch))), max(1, int(math.Ceil(depth/widestColumnPitch)))
	for {
		row := []section.Row{rowOf(size, across+1)}
		if r.Top, r.Bottom, r.Side = row, row, rowOf(size, along-1); !add() {
			return layouts
		}
		// The wider gaps are split next, and both where they are about equal.
		pitches := [2]float64{width / float64(across), depth / float64(along)}
		if pitches[0] >= 0.95*pitches[1] {
			across++
		}
		if pitches[1] >= 0.95*pitches[0] {
			along++
		}
	}
}

// detail gives a group its hoops, and moves up the ladder while that may mend what fails.
func (d *Design) detail(code Code, g *columnGroup) {
	const tries = 6
	c, usual := columnEnvelope(g.members), d.sources[g.members[0].member]
	for rung, first := g.rung, g.rung; rung < min(first+tries, len(g.ladder)) && code.Err() == nil; rung++ {
		s := g.ladder[rung]
		var findings Findings
		var needs ColumnNeeds
		ask := func(built *section.Section) (Findings, ColumnNeeds) {
			if built != s || findings == nil {
				s, c.Governing = built, g.governing(code, built)
				findings, needs = checkColumn(code, built, &c, usual)
			}
			return findings, needs
		}
		if g.given {
			ask(s)
		} else {
			ask(d.withHoops(code, s, ask))
		}
		if rung == first || findings.Failures() < g.findings.Failures() {
			g.rung, g.section, g.findings, g.endLength = rung, s, findings, needs.EndLength
		}
		if !findings.fails("interaction", "axial", "lap", "bar_spacing", "held_spacing", "confinement", "spacing_ends", "spacing_middle") {
			return
		}
	}
}

// withHoops returns a layout with the thinnest hoops, and then the fewest legs, that leave room between them.
func (d *Design) withHoops(code Code, layout *section.Section, ask func(*section.Section) (Findings, ColumnNeeds)) *section.Section {
	const rounds, roomy = 5, 0.095
	r := *layout.Reinforcement
	bars, least := [2]int{2, 2}, code.MinimumHoop(r.Bars[0].Diameter)
	if layout.Shape != section.CircleShape {
		bars = [2]int{len(r.Top[0]), len(r.Side) + 2}
	}
	build := func(hoops [2]section.Hoops) *section.Section {
		var places [2]*section.Section
		for place := range places {
			r.Hoops = hoops[place]
			if places[place], _ = section.Reinforce(layout, r); places[place] == nil {
				return nil
			}
		}
		places[inSpan].Ends = [2]*section.Section{places[atEnds], places[atEnds]}
		return places[inSpan]
	}
	// Every bar is held at first, which is what allows the widest spacing.
	held := section.Hoops{BarSize: r.Hoops.BarSize, Spacing: 0.1, Legs2: bars[0], Legs3: bars[1]}
	hoops, fewest := [2]section.Hoops{held, held}, [2]int{2, 2}
	built := build(hoops)
	for round := 0; round < rounds && code.Err() == nil; round++ {
		findings, needs := ask(built)
		if round > 0 && !findings.fails("shear_2", "shear_3", "two_way_shear", "minimum_hoops", "confinement", "spacing_ends", "spacing_middle", "legs", "held_spacing") {
			break
		} else if findings.fails("held_spacing") {
			fewest = bars
		}
		ends, next := needs.Hoops[0], hoops
		for way := range 2 {
			ends.Area[way], ends.Legs[way] = max(ends.Area[way], needs.Hoops[2].Area[way]), max(ends.Legs[way], needs.Hoops[2].Legs[way], fewest[way])
		}
		ends.Spacing = min(ends.Spacing, needs.Hoops[2].Spacing)
		if round > 0 {
			// The choice only ever grows heavier, so that the rounds end.
			least, ends.Legs = hoops[atEnds].Diameter, [2]int{max(ends.Legs[0], hoops[atEnds].Legs2), max(ends.Legs[1], hoops[atEnds].Legs3)}
		}
		next[atEnds] = d.pickHoops(ends, bars, least, min(ends.Spacing, roomy))
		next[inSpan] = next[atEnds]
		next[inSpan].Spacing = max(next[atEnds].Spacing, d.spacingFor(next[inSpan], needs.Hoops[middle]))
		if round > 0 && findings.fails("two_way_shear") {
			for place := range next {
				next[place].Spacing = min(next[place].Spacing, d.spacing(0.75*hoops[place].Spacing))
			}
		}
		rebuilt := build(next)
		if rebuilt == nil || next == hoops {
			break
		}
		hoops, built = next, rebuilt
	}
	return built
}

func (s *Stock) spacingFor(h section.Hoops, needs ColumnHoopNeeds) float64 {
	return s.spacing(min(needs.Spacing, h.Area()*float64(h.Legs2)/max(needs.Area[0], 1e-12), h.Area()*float64(h.Legs3)/max(needs.Area[1], 1e-12)))
}

// pickHoops returns the first hoops that can be a wanted distance apart, with at most a leg for each bar; or else the heaviest.
func (s *Stock) pickHoops(needs ColumnHoopNeeds, bars [2]int, least, wanted float64) (h section.Hoops) {
	for i, size := range s.Hoops {
		if size.Diameter < least-1e-9 && i < len(s.Hoops)-1 {
			continue
		}
		var legs [2]int
		for way := range legs {
			legs[way] = max(needs.Legs[way], min(bars[way], int(math.Ceil(needs.Area[way]*s.spacing(wanted+s.Step/2)/size.Area()))))
		}
		h = section.Hoops{BarSize: size, Legs2: legs[0], Legs3: legs[1]}
		if h.Spacing = s.spacingFor(h, needs); h.Spacing >= s.roundDown(wanted) && h.Spacing*max(needs.Area[0]/float64(legs[0]), needs.Area[1]/float64(legs[1])) <= size.Area() {
			break
		}
	}
	return h
}
