package concrete

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// FootingCover is the clear cover of concrete cast on soil.
const FootingCover = 0.075

// A Ground is what footings stand on, and what they are made of.
type Ground struct {
	Allowable, Increase float64           // the gross pressure, and its factor under wind or earthquake
	Depth, SoilWeight   float64           // of the footings' underside, and of the fill per volume
	Concrete            *section.Material // nil for each column's own
	Service             []Combination
}

// A Footing is a rectangular pad under a centered column. Lists of two are along X and Y.
type Footing struct {
	Size, Column Point
	Thickness    float64
	Concrete     *section.Material
	Bar          section.BarSize
	Counts       [2]int // of the bars that run that way
}

// Depth returns the mean depth of the two layers.
func (f *Footing) Depth() float64 { return f.Thickness - FootingCover - f.Bar.Diameter }

// Spacing returns that of the bars that run along an axis.
func (f *Footing) Spacing(axis int) float64 {
	return (f.Size[1-axis] - 2*FootingCover) / float64(f.Counts[axis]-1)
}

// A FootingLoad is a column's load at the underside of its footing. Moments shift it along X and Y.
type FootingLoad struct {
	Force, Weight float64 // Weight is the footing's and the fill's, factored
	Moments       Point
	Transient     bool
}

// A reaction is what a column puts on the top of its footing, in one combination with one set of signs.
type reaction struct {
	force           float64
	moments, shears Point
	dead            float64 // the factor
	transient       bool
	Source
}

type support struct {
	joint, member     int
	column            Point
	service, factored []reaction
	footing           *Footing
}

// NewFootings designs a spread footing under each column that stands on a support. Those of one column
// section with like loads are one type.
func NewFootings(code Code, b *Building, ground Ground) *Design {
	d := newDesign(b)
	supports := d.findSupports(ground)
	type key struct {
		column Point
		load   int
		fc     float64
	}
	groups := grouped(supports, func(s *support) key {
		heaviest := slices.MaxFunc(s.service, func(a, b reaction) int { return cmp.Compare(a.force, b.force) })
		return key{s.column, band(heaviest.force, 1.3), d.Members[s.member].Section.Material.Fc}
	})
	results := make([]Findings, len(groups))
	code.Parallel(len(groups), func(code Code, i int) {
		first := groups[i][0]
		search := footingSearch{code, &d.Stock, ground, Footing{Column: first.column, Concrete: cmp.Or(ground.Concrete, d.Members[first.member].Section.Material)}, nil, nil}
		for _, s := range groups[i] {
			search.service, search.factored, s.footing = append(search.service, s.service...), append(search.factored, s.factored...), &search.footing
		}
		results[i] = search.run()
	})
	known := map[string]*Type{}
	for i := 0; i < len(groups) && code.Err() == nil; i++ {
		f := groups[i][0].footing
		t := typeOf(d, known, fmt.Sprint(f.Size, f.Thickness, f.Bar, f.Counts, f.Concrete.Fc), Type{Kind: FootingKind, Footing: f})
		t.Findings = t.Findings.Merge(results[i])
		for _, s := range groups[i] {
			t.add(d.JointName(s.joint), 0)
			if slices.ContainsFunc(supports, func(other *support) bool { return other != s && d.overlap(s, other) }) {
				d.omit(OverlappingFootings, Source{Member: d.JointName(s.joint), Origin: d.Members[s.member].Origin})
			}
		}
	}
	d.mark()
	return d
}

func (d *Design) overlap(a, b *support) bool {
	apart := d.Joints[a.joint].At.Minus(d.Joints[b.joint].At)
	return math.Abs(apart[0]) < (a.footing.Size[0]+b.footing.Size[0])/2 && math.Abs(apart[1]) < (a.footing.Size[1]+b.footing.Size[1])/2 && math.Abs(apart[2]) < 1
}

func (d *Design) findSupports(ground Ground) (supports []*support) {
	service, factored := &reading{loading: newLoading(ground.Service)}, &reading{loading: d.loading}
	bears := func(joint int) bool { return d.Joints[joint].Fixed[2] || d.Joints[joint].Springs[2] != 0 }
	for i := range d.Piers {
		if slices.ContainsFunc(d.Piers[i].Shells, func(shell int) bool { return slices.ContainsFunc(d.Shells[shell].Joints[:], bears) }) {
			d.omit(NotUnderColumn, Source{Member: d.Piers[i].Name})
		}
	}
	for joint := range d.Joints {
		if !bears(joint) {
			continue
		}
		k := slices.IndexFunc(d.membersAt[joint], func(i int) bool { return d.Members[i].Role == model.ColumnRole })
		if d.onWall[joint] {
			continue
		} else if k < 0 {
			d.omit(NotUnderColumn, Source{Member: d.JointName(joint)})
			continue
		}
		s := &support{joint: joint, member: d.membersAt[joint][k]}
		m := &d.Members[s.member]
		at := Source{Member: d.JointName(joint), Origin: m.Origin}
		if m.Section.Depth == 0 || m.Section.Material.Kind != section.Concrete && ground.Concrete == nil {
			d.omit(UnknownPedestal, at)
			continue
		}
		for axis := range s.column {
			// A round column counts as the square of its area, and a turned one as the square of its least side.
			switch along := math.Abs(m.Axes[1][axis]); {
			case m.Section.Shape == section.CircleShape:
				s.column[axis] = math.Sqrt(m.Section.A)
			case along > 0.999:
				s.column[axis] = m.Section.Depth
			case along < 0.045:
				s.column[axis] = m.Section.Width
			default:
				s.column[axis] = min(m.Section.Width, m.Section.Depth)
			}
		}
		s.service, s.factored = service.reactions(joint, at), factored.reactions(joint, at)
		supports = append(supports, s)
	}
	return supports
}

// reactions takes the largest sizes of the moments and shears, as adding to each other, with both bounds of the force.
func (r *reading) reactions(joint int, at Source) (all []reaction) {
	r.read(func(s *linear.State, _ *linear.Probe, out []float64) { *(*[6]float64)(out) = s.Reaction(joint) }, 6)
	for c, combination := range r.combinations {
		at.Combination = combination.Name
		forces, n := ends(r.whole(c, 2))
		for _, force := range forces[:n] {
			all = append(all, reaction{
				force, Point{r.whole(c, 4).Size(), r.whole(c, 3).Size()}, Point{r.whole(c, 0).Size(), r.whole(c, 1).Size()},
				combination.Factors[model.Dead], combination.Transient, at,
			})
		}
	}
	return all
}

type footingSearch struct {
	code              Code
	stock             *Stock
	ground            Ground
	footing           Footing
	service, factored []reaction
}

// distinct drops the reactions that symmetry repeats.
func distinct(all []reaction) (kept []reaction) {
	for _, same := range grouped(pointers(all), func(r *reaction) [7]float64 {
		return [7]float64{
			math.Round(r.force), math.Round(r.moments[0]), math.Round(r.moments[1]), math.Round(r.shears[0]), math.Round(r.shears[1]),
			r.dead, map[bool]float64{true: 1}[r.transient],
		}
	}) {
		kept = append(kept, *same[0])
	}
	return kept
}

func pointers[T any](items []T) (all []*T) {
	for i := range items {
		all = append(all, &items[i])
	}
	return all
}

func (s *footingSearch) load(r *reaction) FootingLoad {
	f := &s.footing
	weight := f.Size[0] * f.Size[1] * (f.Thickness*f.Concrete.Weight + max(0, s.ground.Depth-f.Thickness)*s.ground.SoilWeight)
	return FootingLoad{r.force, r.dead * weight, Point{r.moments[0] + r.shears[0]*f.Thickness, r.moments[1] + r.shears[1]*f.Thickness}, r.transient}
}

// try checks reactions until one fails in a way that stops the search, and brings that one to the front for the next try.
func try(reactions []reaction, check func(*reaction) Findings, stops ...string) (findings Findings) {
	for i := range reactions {
		found := check(&reactions[i]).from(reactions[i].Source, nil)
		for k := range found {
			if slices.Contains([]string{"minimum_steel", "ductility", "depth", "spacing", "development"}, found[k].Key) {
				found[k].Combination = ""
			}
		}
		if found.fails(stops...) {
			reactions[0], reactions[i] = reactions[i], reactions[0]
			return found
		}
		findings = findings.Merge(found)
	}
	return findings
}

func (s *footingSearch) soil(r *reaction) Findings {
	allowable := s.ground.Allowable
	if r.transient {
		allowable *= s.ground.Increase
	}
	return s.code.Soil(s.footing.Size, s.load(r), allowable)
}

// run widens the footing for the soil, thickens it for shear, and adds bars for bending, until nothing asks for more.
// The overhang is the same both ways, so the bars can be evenly spaced.
func (s *footingSearch) run() Findings {
	const widest, thickest, rounds = 4.0, 2.5, 400
	f, step := &s.footing, 2*s.stock.Step
	s.service, s.factored = distinct(s.service), distinct(s.factored)
	f.Thickness = 6 * step
	for axis := range f.Size {
		f.Size[axis] = math.Ceil(f.Column[axis]/(2*step)+6-1e-9) * 2 * step
	}
	size, needed := 0, Point{}
	strength := func(r *reaction) Findings {
		findings, steel := s.code.Footing(f, s.load(r))
		needed = Point{max(needed[0], steel[0]), max(needed[1], steel[1])}
		return findings
	}
	widen, thicken := []string{"soil", "contact", "stability", "development"}, []string{"punching", "shear", "ductility", "depth", "top_steel"}
	for round := 0; round < rounds && s.code.Err() == nil; round++ {
		s.placeBars(size, needed)
		findings := try(s.service, s.soil, widen...)
		if findings.Failures() == 0 {
			findings = try(s.factored, strength, slices.Concat(widen, thicken, []string{"flexure", "minimum_steel"})...)
		}
		switch before := f.Counts; {
		case findings.fails(widen...) && f.Size[0]-f.Column[0] < 2*widest:
			f.Size, needed = Point{f.Size[0] + 2*step, f.Size[1] + 2*step}, Point{}
		case findings.fails(thicken...) && f.Thickness < thickest && (!findings.fails("flexure", "minimum_steel") || findings.fails("punching")):
			f.Thickness, needed = f.Thickness+step, Point{}
		case findings.fails("flexure", "minimum_steel"):
			if s.placeBars(size, needed); f.Counts == before && f.Thickness < thickest {
				f.Thickness += step
			}
		case min(f.Spacing(0), f.Spacing(1)) < 0.12 && size < len(s.stock.Bars)-1 && findings.Failures() == 0:
			size++
		default:
			round = rounds
		}
	}
	s.placeBars(size, needed)
	return try(s.service, s.soil).Merge(try(s.factored, strength))
}

func (s *footingSearch) placeBars(size int, needed Point) {
	const farthest = 0.3
	f := &s.footing
	f.Bar = s.stock.Bars[size]
	for axis := range f.Counts {
		// The short bars of an oblong pad are all as close as its central band needs them.
		area, oblong := needed[axis], f.Size[1-axis]/f.Size[axis]
		if math.Abs(oblong-1) < 1e-9 {
			area = max(needed[0], needed[1]) // so that a square pad cannot be turned the wrong way
		} else if oblong > 1 {
			area *= 2 * oblong / (oblong + 1)
		}
		f.Counts[axis] = max(1+int(math.Ceil((f.Size[1-axis]-2*FootingCover)/farthest)), int(math.Ceil(area/f.Bar.Area())))
	}
}
