package concrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// BeamLimits are what the search for a beam's bars must know before it has any.
type BeamLimits struct {
	Depth        float64 // from which deflections need no check
	MinimumRatio float64 // of tension steel to the web's width times d
	Hogging      float64 // the least design strength of top bars that are pulled
	Strain       float64 // the least of the tension bars
	Pitch        float64 // the largest between bars, for cracking
	// The least positive strength at a face over the negative, and the least anywhere over the largest at a face.
	Reversal, Anywhere float64
	// HoopSpacing returns the largest spacing of the end hoops around bars of a diameter.
	HoopSpacing func(bar float64) float64
}

// BeamNeeds are what a code asks of a beam's hoops and side bars, given its main bars.
type BeamNeeds struct {
	Hoops               [zones]BeamHoopNeeds
	SidePitch, SideArea float64 // the largest spacing, and the area that is still missing
}

// BeamHoopNeeds has areas per length: of all the legs for shear and at least, and of one for torsion.
type BeamHoopNeeds struct {
	Shear, Torsion, Least, Spacing float64
	Legs                           int
}

type beamGroup struct {
	members  []*beam
	envelope BeamCase
	section  *section.Section // nil when no bars fit at all
	findings Findings
}

func (d *Design) designBeams(code Code) (groups []*beamGroup) {
	type key struct {
		outline             outlineKey
		story, span, load   int
		inFrame, cantilever bool
	}
	for _, members := range grouped(d.beams, func(b *beam) key {
		m := &d.Members[b.member]
		load := max(b.Gravity[0].Value, b.Gravity[2].Value)
		return key{keyOf(m.Section), m.Story, millimeters(b.Span), band(load, 1.3), b.InFrame, m.Root != model.NoRoot}
	}) {
		groups = append(groups, &beamGroup{members: members})
		for _, b := range members {
			b.group = groups[len(groups)-1]
		}
	}
	code.Parallel(len(groups), func(code Code, i int) { d.designBeamGroup(code, groups[i]) })
	return groups
}

func (d *Design) designBeamGroup(code Code, g *beamGroup) {
	first := g.members[0]
	outline, c := d.Members[first.member].Section, &g.envelope
	*c = first.BeamCase
	for _, b := range g.members[1:] {
		c.join(&b.BeamCase)
	}
	limits := code.BeamLimits(outline, c.Length, c.Continuity, c.InFrame)
	if outline.Depth < limits.Depth {
		c.Service = &Service{}
		for _, b := range g.members {
			c.Service.join(b.service())
		}
	}
	if g.section = outline; outline.Reinforcement != nil {
		g.findings, _ = checkBeam(code, outline, *c, d.sources[first.member])
	} else {
		search := beamSearch{code, &d.Stock, outline, c, limits, code.Law(outline), d.sources[first.member]}
		if g.section, g.findings = search.run(); g.section == nil {
			return
		}
	}
	g.findings = oneByOne(g.findings, g.members, func(b *beam) Findings { return b.check(code, g.section) })
}

func (s *Service) join(other *Service) {
	s.Dead, s.Live = max(s.Dead, other.Dead), max(s.Live, other.Live)
	for zone, moment := range other.Moments {
		if math.Abs(moment) > math.Abs(s.Moments[zone]) {
			s.Moments[zone] = moment
		}
	}
}

func (d *Design) listBeams(groups []*beamGroup) {
	known := map[typeKey]*Type{}
	for _, g := range groups {
		outline := d.Members[g.members[0].member].Section
		if g.section == nil {
			for _, b := range g.members {
				d.omit(NoRoomForBars, d.sources[b.member])
			}
			continue
		}
		t := typeOf(d, known, typeKey{keyOf(outline), detailKey(g.section)},
			Type{Kind: BeamKind, Section: g.section, Given: outline.Reinforcement != nil, EndLength: endHoopsInDepth * outline.Depth})
		t.beams, t.Findings = append(t.beams, g), t.Findings.Merge(g.findings)
		for _, b := range g.members {
			d.addMember(t, b.member)
		}
	}
}

// A beamSearch chooses the bars of a beam. They are of one size: some run all along, the top
// has more at both ends, and the bottom has more in the middle.
type beamSearch struct {
	code    Code
	stock   *Stock
	outline *section.Section
	of      *BeamCase
	limits  BeamLimits
	law     Law
	usual   Source
}

// The two places and the two faces of a layout.
const (
	atEnds, inSpan  = 0, 1
	onTop, onBottom = 0, 1
)

// A beamLayout is a beam's bars. Counts are by place and face.
type beamLayout struct {
	size   section.BarSize
	counts [2][2]int
	perRow int
	side   section.Row
	hoops  [2]section.Hoops
	enough bool // for bending
	cost   float64
}

// maxRows keeps the bars near enough to the faces to be worth their weight.
const maxRows = 3

func (l *beamLayout) rows(count int) (rows []section.Row) {
	for count > 0 {
		n := min(count, l.perRow)
		if count-n == 1 && n > 2 {
			n-- // a row needs a bar in each corner
		}
		rows, count = append(rows, rowOf(l.size, n)), count-n
	}
	return rows
}

// build returns nil if the bars do not fit.
func (s *beamSearch) build(l *beamLayout) *section.Section {
	var places [2]*section.Section
	for place := range places {
		var err error
		places[place], err = section.Reinforce(s.outline, section.Reinforcement{
			Rebar: s.stock.Rebar, Cover: s.stock.Cover, Top: l.rows(l.counts[place][onTop]), Bottom: l.rows(l.counts[place][onBottom]),
			Side: l.side, Hoops: l.hoops[place],
		})
		if err != nil {
			return nil
		}
	}
	places[inSpan].Ends = [2]*section.Section{places[atEnds], places[atEnds]}
	return places[inSpan]
}

// demands returns the moments by place and face.
func (s *beamSearch) demands() [2][2]float64 {
	c := s.of
	return [2][2]float64{
		{max(c.Negative[0].Value, c.Negative[2].Value), max(c.Positive[0].Value, c.Positive[2].Value)},
		{c.Negative[middle].Value, c.Positive[middle].Value},
	}
}

// settle makes the bars that run all along the fewer of each face, and keeps rows whole.
func (l *beamLayout) settle() {
	c := &l.counts
	for range 2 {
		c[atEnds][onTop], c[inSpan][onBottom] = max(c[atEnds][onTop], c[inSpan][onTop]), max(c[inSpan][onBottom], c[atEnds][onBottom])
		for place := range c {
			for face, n := range c[place] {
				if l.perRow == 2 {
					c[place][face] = n + n%2
				}
			}
		}
	}
}

func (l *beamLayout) fits() bool {
	return max(l.counts[atEnds][onTop], l.counts[inSpan][onBottom]) <= maxRows*l.perRow
}

// start returns the fewest bars of a size that could do, or false if two do not fit side by side.
func (s *beamSearch) start(size, hoop section.BarSize) (beamLayout, bool) {
	inside, gap := s.outline.WebWidth()-2*(s.stock.Cover+hoop.Diameter), s.code.ClearSpacing(size.Diameter, false)
	l := beamLayout{size: size, perRow: int((inside+gap)/(size.Diameter+gap) + 1e-9)}
	fewest := max(2, 1+int(math.Ceil((inside-size.Diameter)/max(s.limits.Pitch, 0.05)-1e-9)))
	for place, moments := range s.demands() {
		l.hoops[place] = section.Hoops{BarSize: hoop, Spacing: 0.1, Legs2: 2, Legs3: 2}
		for face, moment := range moments {
			bound := moment / (s.law.PhiTension * s.stock.Rebar.Fy * s.outline.Depth * size.Area())
			l.counts[place][face] = max(fewest, int(min(bound, float64(maxRows*l.perRow))))
		}
	}
	l.settle()
	return l, l.perRow >= 2 && s.build(&l) != nil
}

// grow adds bars until bending asks for no more, or no more fit.
func (s *beamSearch) grow(l *beamLayout) {
	for range 8 * maxRows * l.perRow {
		built, next := s.build(l), *l
		if built == nil {
			return
		}
		next.counts = s.nextCounts(l, built)
		if l.enough = next.counts == l.counts; l.enough {
			return
		}
		if next.settle(); !next.fits() || s.build(&next) == nil {
			return
		}
		*l = next
	}
}

func (s *beamSearch) nextCounts(l *beamLayout, built *section.Section) [2][2]int {
	counts, demands := l.counts, s.demands()
	var strengths [2][2]Strength
	for place, each := range []*section.Section{built.Ends[0], built} {
		body := NewBody(each, s.law)
		strengths[place] = [2]Strength{body.Flexure(Hogging, 0), body.Flexure(Sagging, 0)}
		for face, strength := range strengths[place] {
			bars, web := FaceOf(each, face == onTop), each.WebWidth()
			if face == onTop && s.of.Continuity == Cantilever {
				web = min(each.Width, 2*web)
			}
			pulled := s.of.InFrame || demands[place][face] > 0
			demand := demands[place][face]
			if pulled && face == onTop {
				demand = max(demand, s.limits.Hogging)
			}
			if strength.Phi*strength.Moment < demand || pulled && bars.Area < s.limits.MinimumRatio*web*bars.Depth {
				counts[place][face] = l.counts[place][face] + 1
			}
			// Bars on the other face take the compression from the concrete.
			if pulled && strength.Strain < s.limits.Strain {
				counts[place][1-face] = l.counts[place][1-face] + 1
			}
		}
	}
	if counts != l.counts {
		return counts
	}
	faces := strengths[atEnds]
	if faces[onBottom].Moment < s.limits.Reversal*faces[onTop].Moment {
		counts[atEnds][onBottom]++
		return counts
	}
	combined := s.of.worstCombined(s.code, built)
	for place := range counts {
		for face := range counts[place] {
			short := combined != nil && combined.Value > 1 && (combined.Zone == middle) == (place == inSpan) && (combined.M3 < 0) == (face == onTop)
			if short || strengths[place][face].Moment < s.limits.Anywhere*max(faces[onTop].Moment, faces[onBottom].Moment) {
				counts[place][face]++
			}
		}
	}
	return counts
}

// cost is twice the mean area of the bars and of the end hoops that they call for, with a price on each bar and on each further row.
func (s *beamSearch) cost(l *beamLayout) float64 {
	const priceOfBar = 0.35e-4
	depth, legs := s.outline.Depth, float64(min(l.perRow, l.counts[atEnds][onTop])/2+1)
	sets := 2 * endHoopsInDepth * depth / s.stock.spacing(s.limits.HoopSpacing(l.size.Diameter))
	cost := 2 * sets * l.hoops[atEnds].Area() * (legs*depth + 2*s.outline.WebWidth()) / s.of.Span
	for _, faces := range l.counts {
		for _, n := range faces {
			cost += float64(n) * (l.size.Area() + priceOfBar) * (1 + 0.15*float64((n-1)/l.perRow))
		}
	}
	if !l.enough {
		return 1 + 1/cost // after all the others, and the strongest first
	}
	return cost
}

// tightest is the closest spacing of hoops that is taken while a thicker hoop is at hand.
const tightest = 0.075

func (s *beamSearch) hoopsAround(bar section.BarSize) []section.BarSize {
	least := s.code.MinimumHoop(bar.Diameter) - 1e-9
	return s.stock.Hoops[max(0, slices.IndexFunc(s.stock.Hoops, func(h section.BarSize) bool { return h.Diameter >= least })):]
}

// run tries the sizes from the cheapest, and returns the first that passes or else the one that fails least.
func (s *beamSearch) run() (best *section.Section, findings Findings) {
	var layouts []beamLayout
	for _, size := range s.stock.Bars {
		if l, ok := s.start(size, s.hoopsAround(size)[0]); ok {
			s.grow(&l)
			l.cost = s.cost(&l)
			layouts = append(layouts, l)
		}
	}
	slices.SortStableFunc(layouts, func(a, b beamLayout) int { return cmp.Compare(a.cost, b.cost) })
	for _, l := range layouts {
		for k, hoop := range s.hoopsAround(l.size) {
			if k > 0 {
				var ok bool
				if l, ok = s.start(l.size, hoop); !ok {
					break
				}
				s.grow(&l)
			}
			built, found, tight := s.finish(l)
			if best == nil || found.Failures() < findings.Failures() || found.Failures() == 0 && k > 0 {
				best, findings = built, found
			}
			if !tight || s.code.Err() != nil {
				break
			}
		}
		if findings.Failures() == 0 {
			break
		}
	}
	return best, findings
}

// finish adds the hoops and side bars that the code asks for, and reports whether the hoops are crowded.
func (s *beamSearch) finish(l beamLayout) (built *section.Section, findings Findings, tight bool) {
	const rounds = 8
	built = s.build(&l)
	// Most beams end with the hoops that detailing alone asks for, so those are tried first.
	l.hoops[atEnds].Spacing = s.stock.spacing(s.limits.HoopSpacing(l.size.Diameter))
	l.hoops[inSpan].Spacing = s.stock.spacing(FaceOf(built, false).Depth / 2)
	built = s.build(&l)
	for round := 0; ; round++ {
		var needs BeamNeeds
		findings, needs = checkBeam(s.code, built, *s.of, s.usual)
		next := l
		next.side, tight = s.sideBars(&l, built, needs), false
		for place, among := range [2][]BeamHoopNeeds{{needs.Hoops[0], needs.Hoops[2]}, {needs.Hoops[middle]}} {
			corners := min(l.perRow, max(l.counts[place][onTop], l.counts[place][onBottom]))
			tight = s.spaceHoops(&next.hoops[place], among, corners) || tight
		}
		if findings.fails("lateral_shear") {
			for place := range next.hoops {
				next.hoops[place].Spacing = min(next.hoops[place].Spacing, max(tightest, s.stock.roundDown(0.7*l.hoops[place].Spacing)))
			}
		} else if round > 1 {
			// Closing up alone, from here on, keeps the rounds from going in a circle.
			for place := range next.hoops {
				next.hoops[place].Spacing = min(next.hoops[place].Spacing, l.hoops[place].Spacing)
			}
		}
		next.hoops[atEnds].Spacing = min(next.hoops[atEnds].Spacing, next.hoops[inSpan].Spacing)
		if !slices.Equal(next.side, l.side) {
			s.grow(&next) // side bars raise the strength at the faces, and lower the strain
		}
		changed := next.hoops != l.hoops || next.counts != l.counts || !slices.Equal(next.side, l.side)
		rebuilt := s.build(&next)
		if !changed || rebuilt == nil || round == rounds || s.code.Err() != nil {
			return built, findings, tight
		}
		l, built = next, rebuilt
	}
}

// spaceHoops takes the fewest legs that leave room between hoops, and reports whether none do.
func (s *beamSearch) spaceHoops(h *section.Hoops, among []BeamHoopNeeds, bars int) (tight bool) {
	h.Legs2 = 2
	for _, needs := range among {
		h.Legs2 = max(h.Legs2, needs.Legs)
	}
	for ; ; h.Legs2++ {
		limit, spacing, legs := math.Inf(1), math.Inf(1), float64(h.Legs2)
		for _, needs := range among {
			limit, spacing = min(limit, needs.Spacing), min(spacing, h.Area()/max(needs.Shear/legs+needs.Torsion, needs.Least/legs, 1e-12))
		}
		h.Spacing, tight = s.stock.spacing(min(limit, spacing)), spacing < min(limit, tightest)
		if !tight || h.Legs2 >= bars {
			return tight
		}
	}
}

// spacing rounds a spacing down, but not below what concrete can be placed through.
func (s *Stock) spacing(largest float64) float64 {
	const closest = 0.05
	return max(s.roundDown(largest), s.roundDown(closest+s.Step/2))
}

// sideBars returns the thinnest bars that are close enough and make up the area that torsion lacks.
func (s *beamSearch) sideBars(l *beamLayout, built *section.Section, needs BeamNeeds) section.Row {
	height := s.outline.Depth - 2*(s.stock.Cover+l.hoops[0].Diameter) - l.size.Diameter
	count, area := max(len(l.side), int(math.Ceil(height/max(needs.SidePitch, 0.05)-1e-9))-1), l.side.Area()
	if needs.SideArea > 0 {
		count, area = max(1, count), area+needs.SideArea/2
	}
	if count == 0 || count == len(l.side) && needs.SideArea <= 0 {
		return built.Reinforcement.Side
	}
	for most := count + 4; count < most; count++ {
		for _, size := range s.stock.Bars {
			if size.Diameter <= l.size.Diameter && float64(count)*size.Area() >= area {
				return rowOf(size, count)
			}
		}
	}
	return rowOf(l.size, count)
}
