package concrete

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// SlabCover is the clear cover to a slab's bars.
const SlabCover = 0.02

// ThinnestSlab leaves room for the cover and the bars.
const ThinnestSlab = 0.06

// SlabLimits are what a code asks of a slab's shrinkage bars, and the largest spacing of its main ones.
type SlabLimits struct{ Ratio, ShrinkageSpacing, Spacing float64 }

// SlabBars are the bars of one rib; or, in a solid slab, one bar at a spacing.
type SlabBars struct {
	Row     section.Row
	Spacing float64
}

func (b SlabBars) String() string {
	if b.Spacing > 0 {
		return section.Spaced(b.Row[0], b.Spacing)
	}
	return b.Row.String()
}

// AreaIn returns the steel in a strip.
func (b SlabBars) AreaIn(width float64) float64 {
	if b.Spacing > 0 {
		return b.Row.Area() * width / b.Spacing
	}
	return b.Row.Area()
}

// A SlabCase is a strip of a one-way slab, one rib or a meter wide, with its forces and bars.
type SlabCase struct {
	Slab                      *section.Slab
	Span                      float64 // the one that is most slender for the way it is held
	Continuity                Continuity
	Negative, Positive, Shear Peak
	Top, Bottom, Shrinkage    SlabBars
	Cuts                      []Cut // the envelope of all the combinations
	Service                   SlabService
}

// SlabService is a strip's span that deflects most for its length, under unfactored loads.
type SlabService struct {
	Span               float64
	Continuity         Continuity
	Dead, Live         float64 // deflections, times EI
	Negative, Positive float64
}

func continuityOf(spans []Span, i int) Continuity {
	if spans[i].Cantilever {
		return Cantilever
	}
	return byContinuousEnds[min(i, 1)+min(len(spans)-1-i, 1)]
}

// strip turns loads per area into those on the case's width.
func (c *SlabCase) strip(spans []Span) []Span {
	spans = slices.Clone(spans)
	for i := range spans {
		spans[i].Dead, spans[i].Live = spans[i].Dead*c.Width(), spans[i].Live*c.Width()
	}
	return spans
}

func (c *SlabCase) serve(spans []Span) {
	cuts := Continuous(c.strip(spans))
	worst := slices.MaxFunc(cuts, func(a, b Cut) int {
		return cmp.Compare((a.DeadSag+a.LiveSag)/spans[a.Span].Length, (b.DeadSag+b.LiveSag)/spans[b.Span].Length)
	})
	c.Service = SlabService{Span: spans[worst.Span].Length, Continuity: continuityOf(spans, worst.Span), Dead: max(0, worst.DeadSag), Live: worst.LiveSag}
	for _, cut := range cuts[CutsInSpan*worst.Span:][:CutsInSpan] {
		c.Service.Negative, c.Service.Positive = max(c.Service.Negative, -cut.Moment.Low), max(c.Service.Positive, cut.Moment.High)
	}
}

// Width returns that of the strip.
func (c *SlabCase) Width() float64 { return cmp.Or(c.Slab.RibSpacing, 1) }

// Depth returns the depth of the bars.
func (c *SlabCase) Depth() float64 {
	return c.Slab.Thickness - SlabCover - max(c.Top.Row.Thickest(), c.Bottom.Row.Thickest())/2
}

// A SlabLoading is one combination's factored loads on the spans, per area.
type SlabLoading struct {
	Name  string
	Spans []Span
}

// DesignSlab fills in a case's forces, and whichever of its bars are not given. Supports are knife edges on the
// center lines, and those at the ends still get the moment wu·L²/24 of a slab that is cast with them.
func (s *Stock) DesignSlab(code Code, c *SlabCase, loadings []SlabLoading, service []Span, at *Source) Findings {
	c.serve(service)
	for _, loading := range loadings {
		c.envelop(loading, at)
	}
	limits, skin := code.SlabLimits(c.Slab), cmp.Or(c.Slab.Topping, c.Slab.Thickness)
	thinnest := s.Light[0]
	c.Shrinkage = SlabBars{section.Row{thinnest}, s.spacing(min(limits.ShrinkageSpacing, thinnest.Area()/max(limits.Ratio*skin, 1e-9)))}
	ladder := s.slabLadder(c.Slab, limits)
	faces, rungs := [2]*SlabBars{&c.Top, &c.Bottom}, [2]int{}
	for face, bars := range faces {
		if bars.Row != nil {
			rungs[face] = len(ladder)
		} else {
			*bars = ladder[0]
		}
	}
	var findings Findings
	for range 2 * len(ladder) {
		findings = c.check(code, at)
		// The minimum, and under some codes the shear strength, go by the face with less steel.
		lighter := map[bool]int{true: 1}[c.Bottom.AreaIn(1) <= c.Top.AreaIn(1) || c.Negative.Value == 0]
		short := [2]bool{findings.fails("negative"), findings.fails("positive")}
		if short == [2]bool{} && findings.fails("minimum_steel") {
			least := findings[slices.IndexFunc(findings, func(f Finding) bool { return f.Key == "minimum_steel" })]
			short[map[bool]int{true: 1}[math.Abs(least.Demand/least.Ratio-c.Bottom.AreaIn(c.Width())) < 1e-12]] = true
		} else if short == [2]bool{} {
			short[lighter] = findings.fails("shear") && c.shearMayYield(code, ladder, at)
		}
		moved := false
		for face, bars := range faces {
			if short[face] && rungs[face] < len(ladder)-1 {
				rungs[face]++
				*bars, moved = ladder[rungs[face]], true
			}
		}
		if !moved {
			break
		}
	}
	return findings
}

// shearMayYield reports whether heavier bars that still pass would mend the shear.
func (c *SlabCase) shearMayYield(code Code, ladder []SlabBars, at *Source) bool {
	return slices.ContainsFunc(ladder, func(bars SlabBars) bool {
		heavier := *c
		heavier.Top, heavier.Bottom = bars, bars
		return bars.AreaIn(1) > min(c.Top.AreaIn(1), c.Bottom.AreaIn(1)) && !heavier.check(code, at).fails("shear", "ductility")
	})
}

func (c *SlabCase) check(code Code, at *Source) Findings {
	return code.Slab(c).from(*at, func(f *Finding) *Peak {
		return map[string]*Peak{"negative": &c.Negative, "positive": &c.Positive, "shear": &c.Shear}[f.Key]
	})
}

// The spans over the depth at which tables of thickness allow a beam, by how it is held. Only their order matters here.
var slenderness = map[Continuity]float64{Simple: 16, OneEnd: 18.5, BothEnds: 21, Cantilever: 8}

func (c *SlabCase) envelop(loading SlabLoading, at *Source) {
	spans := c.strip(loading.Spans)
	for i, span := range spans {
		continuity := continuityOf(spans, i)
		if continuity == Simple || continuity == OneEnd {
			c.Negative.raise((span.Dead+span.Live)*span.Length*span.Length/24, at, loading.Name)
		}
		if c.Continuity == "" || span.Length/slenderness[continuity] > c.Span/slenderness[c.Continuity] {
			c.Span, c.Continuity = span.Length, continuity
		}
	}
	cuts, depth := Continuous(spans), c.Slab.Thickness-2*SlabCover
	for i, cut := range cuts {
		c.Negative.raise(-cut.Moment.Low, at, loading.Name)
		c.Positive.raise(cut.Moment.High, at, loading.Name)
		if k := i % CutsInSpan; k == 0 || k == CutsInSpan-1 {
			// Only the dead load is sure to lie within d of the support.
			c.Shear.raise(cut.Shear.Size()-spans[cut.Span].Dead*min(depth, spans[cut.Span].Length/2), at, loading.Name)
		}
		if c.Cuts != nil {
			cuts[i].Moment, cuts[i].Shear = cut.Moment.With(c.Cuts[i].Moment), cut.Shear.With(c.Cuts[i].Shear)
		}
	}
	c.Cuts = cuts
}

// slabLadder returns the choices for one face, in rising order of steel.
func (s *Stock) slabLadder(slab *section.Slab, limits SlabLimits) (ladder []SlabBars) {
	var all []SlabBars
	for i, size := range s.Light {
		if slab.Ribbed() {
			all = append(all, SlabBars{Row: rowOf(size, 1)})
			if slab.RibWidth >= 2*(SlabCover+size.Diameter)+section.RowGap {
				all = append(all, SlabBars{Row: rowOf(size, 2)})
			}
			continue
		}
		closest := map[bool]float64{false: 0.145, true: 0.095}[i == len(s.Light)-1]
		for spacing := s.spacing(limits.Spacing); spacing >= min(closest, s.spacing(limits.Spacing)); spacing -= s.Step {
			all = append(all, SlabBars{section.Row{size}, spacing})
		}
	}
	slices.SortStableFunc(all, func(a, b SlabBars) int { return cmp.Compare(a.AreaIn(1), b.AreaIn(1)) })
	for _, bars := range all {
		if len(ladder) == 0 || bars.AreaIn(1) > 1.08*ladder[len(ladder)-1].AreaIn(1) {
			ladder = append(ladder, bars)
		}
	}
	return ladder
}

// A slabRun is the strips of floor that follow each other along their span.
type slabRun struct {
	strips []slabStrip
	along  model.Axis
}

type slabStrip struct {
	*model.Panel
	box space.Box
}

func (d *Design) findRuns() (runs []*slabRun) {
	var strips []*slabStrip
	for i := range d.Panels {
		p := &d.Panels[i]
		at := Source{Member: p.Name, Origin: p.Origin}
		switch {
		case p.Slab == nil:
			if p.Diaphragm {
				d.omit(UnknownSlab, Source{Member: p.Name})
			}
		case p.Slab.Material.Kind != section.Concrete || p.Slab.Sheet > 0: // a composite deck is a matter for a steel code
		case p.Slab.Thickness < ThinnestSlab:
			d.omit(NoRoomForBars, at)
		case spanOf(p) == model.AnyAxis || p.Slab.TwoWay:
			d.omit(TwoWaySlab, at)
		default:
			for _, box := range p.Strips {
				strips = append(strips, &slabStrip{p, box})
			}
		}
	}
	for _, p := range d.FreePanels {
		d.omit(UnknownSlab, Source{Member: p.Name})
	}
	type line struct {
		slab             section.Slab
		along            model.Axis
		story, low, high int
	}
	for _, all := range grouped(strips, func(s *slabStrip) line {
		along, slab := spanOf(s.Panel), *s.Slab
		slab.Material = nil
		return line{slab, along, s.Story, millimeters(s.box.Low[along.Across()]), millimeters(s.box.High[along.Across()])}
	}) {
		along := spanOf(all[0].Panel)
		slices.SortFunc(all, func(a, b *slabStrip) int { return cmp.Compare(a.box.Low[along], b.box.Low[along]) })
		for i, s := range all {
			if i == 0 || s.box.Low[along] > all[i-1].box.High[along]+model.Tolerance || s.Slab.Material.Fc != all[i-1].Slab.Material.Fc {
				runs = append(runs, &slabRun{along: along})
			}
			runs[len(runs)-1].strips = append(runs[len(runs)-1].strips, *s)
		}
	}
	return slices.DeleteFunc(runs, func(r *slabRun) bool {
		inner := r.strips[min(1, len(r.strips)):max(1, len(r.strips)-1)]
		lone := !slices.ContainsFunc(r.strips, func(s slabStrip) bool { return !s.Unpropped }) || slices.ContainsFunc(inner, func(s slabStrip) bool { return s.Unpropped })
		if lone {
			d.omit(LoneCantileverSlab, Source{Member: r.strips[0].Name, Origin: r.strips[0].Origin})
		}
		return lone
	})
}

func spanOf(p *model.Panel) model.Axis {
	if p.Unpropped {
		return p.Overhang.Axis
	}
	return p.Span
}

// loadings returns the run's loads under each combination of gravity loads, and under those that shake its cantilevers.
func (r *slabRun) loadings(cases int, combinations []Combination) (loadings []SlabLoading) {
	for _, c := range combinations {
		factor := func(s slabStrip, kind int) float64 {
			if k := cases + kind; s.Overhang != nil && k < len(c.Factors) {
				return c.Factors[kind] + c.Factors[k]
			}
			return c.Factors[kind]
		}
		loading := SlabLoading{Name: c.Name}
		for _, s := range r.strips {
			loading.Spans = append(loading.Spans, Span{
				Length: float64(millimeters(s.box.Size()[r.along])) / 1e3, Cantilever: s.Unpropped,
				Dead: factor(s, model.Dead) * s.Weight(), Live: factor(s, model.Live)*s.Live + factor(s, model.RoofLive)*s.RoofLive,
			})
		}
		if !slices.ContainsFunc(loadings, func(known SlabLoading) bool { return slices.Equal(known.Spans, loading.Spans) }) {
			loadings = append(loadings, loading)
		}
	}
	return loadings
}

func (d *Design) designSlabs(code Code) {
	describe := func(s *section.Slab) string {
		return fmt.Sprint(s.Thickness, s.Topping, s.RibWidth, s.RibSpacing, s.Material.Fc)
	}
	groups := grouped(d.findRuns(), func(r *slabRun) string {
		return describe(r.strips[0].Slab) + fmt.Sprint(r.loadings(len(d.Cases), d.Combinations))
	})
	cases, findings := make([]SlabCase, len(groups)), make([]Findings, len(groups))
	code.Parallel(len(groups), func(code Code, i int) {
		first := groups[i][0].strips[0]
		cases[i].Slab = first.Slab
		service := groups[i][0].loadings(len(d.Cases), []Combination{{Factors: []float64{1, 1, 1}}})[0].Spans
		findings[i] = d.DesignSlab(code, &cases[i], groups[i][0].loadings(len(d.Cases), d.Combinations), service, &Source{Member: first.Name, Origin: first.Origin})
	})
	known := map[string]*Type{}
	for i := 0; i < len(groups) && code.Err() == nil; i++ {
		c := &cases[i]
		t := typeOf(d, known, describe(c.Slab)+fmt.Sprint(c.Top, c.Bottom), Type{Kind: SlabKind, Slab: c})
		t.runs, t.Findings = append(t.runs, groups[i]...), t.Findings.Merge(findings[i])
		for _, r := range groups[i] {
			for k, s := range r.strips {
				if k == 0 || s.Panel != r.strips[k-1].Panel {
					t.add(s.Name, s.Story)
				}
			}
		}
	}
}
