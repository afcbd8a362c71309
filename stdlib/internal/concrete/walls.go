package concrete

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A WallCase is what one story of a wall must carry.
type WallCase struct {
	Height, StoryHeight float64 // the first from the critical section to the top
	Stories             int
	Displacement, R     float64
	Governing           ZoneLoad
	Least               float64
	Most, Shear         Peak
	LeastShear          float64
	Ties                *Ties

	// These count the flanges.
	Nominal, Probable   float64 // strengths over the largest moment, at the critical section
	NeutralAxis, Stress float64
	Flanged             *Peak // the ratio of the whole section, or nil
	Hinge, BoundedBelow bool
}

// Ties confine each end of a wall. Legs2 run along the wall, and Legs3 across it.
type Ties struct {
	section.Hoops
	Length float64
}

// WallNeeds are what a code asks of a wall's web and ends.
type WallNeeds struct {
	Horizontal, Vertical, Spacing float64 // two ratios, and the largest spacing
	Bounded                       bool
	// Ties has a zero spacing where none are needed.
	Ties                  ColumnHoopNeeds
	TieLength, TieSupport float64
}

// A leg is the piers of one story that stand end to end in one plane, and so act as one wall.
type leg struct {
	Source
	piers      []int
	story      int
	start, end space.Vector
	axes       space.Axes
	outline    *section.Section
	height     float64
	flanges    []flange

	WallCase
	loads, flangedLoads []ZoneLoad
	given, section      *section.Section
	findings            Findings
}

// A flange is the stretch of another leg that acts with a web, measured along that leg from its middle.
type flange struct {
	*leg
	from, to float64
}

func (l *leg) center() space.Vector { return l.start.Plus(l.end).Times(0.5) }

// local returns a point's place in plan along a leg's axes 2 and 3, from its middle.
func (l *leg) local(p space.Vector) Point {
	v := l.axes.Local(p.Minus(l.center()))
	return Point{v[1], v[2]}
}

// shared returns the length in plan that two legs of one plane have in common; less than zero if they are apart or not in line.
func (l *leg) shared(other *leg) float64 {
	a, b, half := l.local(other.start), l.local(other.end), l.outline.Depth/2
	if max(math.Abs(a[1]), math.Abs(b[1])) > 10*model.Tolerance {
		return -1
	}
	return min(half, max(a[0], b[0])) - max(-half, min(a[0], b[0]))
}

func (d *Design) findLegs() (legs []*leg) {
	for i := range d.Piers {
		p := &d.Piers[i]
		at := Source{Member: p.Name, Origin: p.Origin}
		if p.Material.Kind != section.Concrete {
			continue
		} else if len(p.Openings) > 0 {
			d.omit(WallWithOpenings, at)
			continue
		}
		wall, _, _ := strings.Cut(p.Name, "/")
		l := &leg{Source: at, piers: []int{i}, story: p.Story, start: p.Start, end: p.End, axes: p.Axes, height: p.Height, outline: section.Rect(p.Thickness, p.Span(), p.Material)}
		l.given = cmp.Or(d.GivenWalls[p.Name], d.GivenWalls[wall])
		legs = append(slices.DeleteFunc(legs, l.absorb), l)
	}
	slices.SortStableFunc(legs, func(a, b *leg) int { return cmp.Or(a.story-b.story, slices.Min(a.piers)-slices.Min(b.piers)) })
	return legs
}

// absorb takes in a leg that continues this one, and reports whether it did.
func (l *leg) absorb(other *leg) bool {
	if other.story != l.story || other.outline.Width != l.outline.Width || other.outline.Material.Fc != l.outline.Material.Fc ||
		l.shared(other) < -10*model.Tolerance {
		return false
	}
	points := []space.Vector{l.start, l.end, other.start, other.end}
	slices.SortFunc(points, func(a, b space.Vector) int { return cmp.Compare(a.Dot(l.axes[1]), b.Dot(l.axes[1])) })
	l.start, l.end, l.piers, l.Source, l.given = points[0], points[3], append(other.piers, l.piers...), other.Source, cmp.Or(other.given, l.given)
	l.outline = section.Rect(l.outline.Width, l.end.Minus(l.start).Length(), l.outline.Material)
	return true
}

// stacksOf returns the legs that stand on each other, from the bottom.
func stacksOf(legs []*leg) (stacks [][]*leg) {
	for _, l := range legs {
		i := slices.IndexFunc(stacks, func(stack []*leg) bool {
			below := stack[len(stack)-1]
			return below.story == l.story-1 && below.shared(l) > min(below.outline.Depth, l.outline.Depth)/2
		})
		if i < 0 {
			i, stacks = len(stacks), append(stacks, nil)
		}
		stacks[i] = append(stacks[i], l)
	}
	return stacks
}

// founded reports whether the middle of a leg stands on a wall, or some of it on supports.
func (d *Design) founded(l *leg) bool {
	return l.story == 1 || slices.ContainsFunc(d.Piers, func(p model.Pier) bool {
		a, b := l.local(p.Start), l.local(p.End)
		return p.Story == l.story-1 && max(math.Abs(a[1]), math.Abs(b[1])) <= l.outline.Width && min(a[0], b[0]) <= 0 && max(a[0], b[0]) >= 0
	}) || slices.ContainsFunc(d.Joints, func(j model.Joint) bool {
		at := l.local(j.At)
		return (j.Fixed[2] || j.Springs[2] > 0) && math.Abs(j.At[2]-l.start[2])+math.Abs(at[1]) <= 2*model.Tolerance && math.Abs(at[0]) <= l.outline.Depth/2+model.Tolerance
	})
}

// crossing returns where, along a leg, another meets it at an angle.
func (l *leg) crossing(other *leg) (along float64, meets bool) {
	a, b := l.local(other.start), l.local(other.end)
	if other.story != l.story || math.Abs(other.axes[1].Dot(l.axes[1])) > 0.94 || min(a[1], b[1]) > model.Tolerance || max(a[1], b[1]) < -model.Tolerance {
		return 0, false
	}
	along = a[0] + (b[0]-a[0])*a[1]/(a[1]-b[1])
	return along, math.Abs(along) <= l.outline.Depth/2+model.Tolerance
}

func (l *leg) findFlanges(code Code, legs []*leg, heightAbove float64) {
	for _, other := range legs {
		root, meets := other.crossing(l)
		if !meets {
			continue
		}
		half, toNextWeb := other.outline.Depth/2, [2]float64{1e3, 1e3}
		for _, web := range legs {
			if at, meets := other.crossing(web); meets && math.Abs(at-root) > l.outline.Width {
				side := map[bool]int{true: 1}[at > root]
				toNextWeb[side] = min(toNextWeb[side], math.Abs(at-root)-(l.outline.Width+web.outline.Width)/2)
			}
		}
		reach := func(side int) float64 { return l.outline.Width/2 + code.WallFlange(heightAbove, toNextWeb[side]) }
		l.flanges = append(l.flanges, flange{other, max(-half, root-reach(0)), min(half, root+reach(1))})
	}
}

// flanged returns the web with its flanges and their bars, and the centroid of that along the web.
func (l *leg) flanged(web *section.Section, law Law, built map[*leg]*section.Section) (body *Body, centroid float64) {
	body = NewBody(web, law)
	body.Bars = slices.Clone(body.Bars)
	for _, f := range l.flanges {
		place := func(along, across float64) Point {
			return l.local(f.center().Plus(f.axes[1].Times(along)).Plus(f.axes[2].Times(across)))
		}
		half := f.outline.Width / 2
		part := Polygon{place(f.from, -half), place(f.to, -half), place(f.to, half), place(f.from, half)}
		// What lies inside the web's own thickness is already counted.
		body.Parts = append(body.Parts, part.beyond(Point{0, 1}, web.Width/2, nil), part.beyond(Point{0, -1}, web.Width/2, nil))
		for i := 0; built[f.leg] != nil && i < len(built[f.leg].Reinforcement.Bars); i++ {
			if bar := built[f.leg].Reinforcement.Bars[i]; bar.At2 >= f.from && bar.At2 <= f.to {
				at := place(bar.At2, bar.At3)
				body.Bars = append(body.Bars, section.Bar{BarSize: bar.BarSize, At2: at[0], At3: at[1]})
			}
		}
	}
	body.Area = 0
	for _, part := range body.Parts {
		area, moment := part.firstMoments()
		body.Area, centroid = body.Area+area, centroid+moment[0]
	}
	centroid /= body.Area
	for _, part := range body.Parts {
		for i := range part {
			part[i][0] -= centroid
		}
	}
	for i := range body.Bars {
		body.Bars[i].At2 -= centroid
	}
	return body, centroid
}

// read finds a leg's own forces, and those of it with its flanges: each flange gives the share of
// its axial force that its effective width is of its length.
func (d *Design) readLeg(l *leg, centroid float64) {
	const own, whole, perCut = 0, 3, 5
	r := &reading{loading: d.loading}
	r.read(func(s *linear.State, _ *linear.Probe, out []float64) {
		for end, top := range []bool{false, true} {
			rise := space.Z.Times(float64(end) * l.height)
			f := s.PierForces(l.piers, top, l.center().Plus(rise), &l.axes)
			force, moment := f[axial], f[moment3]+f[axial]*centroid
			for _, each := range l.flanges {
				share := (each.to - each.from) / each.outline.Depth * s.PierForces(each.piers, top, each.center().Plus(rise), &each.axes)[axial]
				at, _ := l.crossing(each.leg)
				force, moment = force+share, moment-share*(at-centroid)
			}
			copy(out[perCut*end:], []float64{f[axial], f[moment3], f[shear2], force, moment})
		}
	}, 2*perCut)
	for _, pier := range l.piers {
		l.LeastShear += d.WallShears[pier]
	}
	r.earthquakeScale, l.Least = d.swayOf(l.story), math.Inf(1)
	for c, combination := range r.combinations {
		for cut := 0; cut < 2*perCut; cut += perCut {
			force, at := compression(r.whole(c, cut+own)), Peak{0, &l.Source, combination.Name}
			l.Least = min(l.Least, force.Low)
			l.Most.raise(force.High, at.Source, at.Combination)
			l.Shear.raise(r.whole(c, cut+own+2).Size(), at.Source, at.Combination)
			eachCorner(force, response.Bounds{}, r.whole(c, cut+own+1), false, func(load Load) { l.loads = append(l.loads, ZoneLoad{load, 0, at}) })
			eachCorner(compression(r.whole(c, cut+whole)), response.Bounds{}, r.whole(c, cut+whole+1), false, func(load Load) {
				l.flangedLoads = append(l.flangedLoads, ZoneLoad{load, 0, at})
			})
		}
	}
}

func worstInPlane(b *Body, loads []ZoneLoad) (worst ZoneLoad) {
	_, curve := b.Diagrams(Sagging)
	for i, l := range loads {
		if l.Value = curve.Ratio(l.M3, l.P); i == 0 || l.Value > worst.Value*(1+1e-9) {
			worst = l
		}
	}
	return worst
}

func (d *Design) designWalls(code Code) {
	d.legs = d.findLegs()
	stacks := stacksOf(d.legs)
	for _, stack := range stacks {
		if !d.founded(stack[0]) {
			d.omit(DiscontinuousWall, stack[0].Source)
		}
	}
	code.Parallel(len(stacks), func(code Code, i int) {
		top := stacks[i][len(stacks[i])-1]
		for _, l := range stacks[i] {
			l.findFlanges(code, d.legs, top.start[2]+top.height-l.start[2])
		}
	})
	code.Parallel(len(d.legs), func(_ Code, i int) {
		l, bare := d.legs[i], *d.legs[i].outline
		bare.Reinforcement = &section.Reinforcement{Rebar: d.Rebar}
		_, centroid := l.flanged(&bare, Law{}, nil)
		d.readLeg(l, centroid)
	})
	// Each wall counts the bars that its flanges had in the round before. The last round only checks.
	const rounds = 3
	built := map[*leg]*section.Section{}
	for round := 0; round < rounds && code.Err() == nil; round++ {
		code.Parallel(len(stacks), func(code Code, i int) {
			if round == 0 || slices.ContainsFunc(stacks[i], func(l *leg) bool { return l.flanges != nil }) {
				d.designStack(code, stacks[i], built, round == rounds-1)
			}
		})
		for _, l := range d.legs {
			built[l] = l.section
		}
	}
	d.listWalls()
}

func (d *Design) designStack(code Code, stack []*leg, built map[*leg]*section.Section, keepBars bool) {
	critical := stack[max(0, slices.IndexFunc(stack, func(l *leg) bool { return l.story > d.Ground }))]
	top, bounded := stack[len(stack)-1], false
	along := critical.axes[1]
	reach := max(critical.outline.Depth, largestMoment(critical.flangedLoads)/(4*max(critical.Shear.Value, 1)))
	// A wall may yield at each setback too.
	hinges := func(l *leg) bool {
		for k := 1; k < len(stack); k++ {
			shorter := stack[k].outline.Depth < 0.95*stack[k-1].outline.Depth
			if rise := l.start[2] - stack[k].start[2]; shorter && stack[k].story > critical.story && rise >= 0 && rise < stack[k].outline.Depth {
				return true
			}
		}
		return l.story >= critical.story-1 && l.start[2]-critical.start[2] < reach
	}
	// The critical section comes first, since its strength sets the shear of all the others.
	for _, l := range append([]*leg{critical}, slices.DeleteFunc(slices.Clone(stack), func(l *leg) bool { return l == critical })...) {
		l.Height, l.StoryHeight, l.Stories = top.start[2]+top.height-critical.start[2], l.height, top.story-critical.story+1
		moved := func(axis int) float64 {
			return math.Abs(along[axis]) * (d.Displacements[axis][top.story] - d.Displacements[axis][critical.story-1])
		}
		l.Displacement, l.R = max(math.Abs(moved(0)), math.Abs(moved(1))), max(d.Reduction[0], d.Reduction[1])
		l.Hinge, l.BoundedBelow = hinges(l), bounded
		l.Nominal, l.Probable = critical.Nominal, critical.Probable
		search := wallSearch{code: code, stock: &d.Stock, leg: l, law: code.Law(l.outline), built: built, critical: l == critical}
		if kept := l.given; kept != nil || keepBars {
			bounded = search.tie(cmp.Or(kept, l.section))
		} else {
			bounded = search.run()
		}
	}
}

func largestMoment(loads []ZoneLoad) (largest float64) {
	for _, l := range loads {
		largest = max(largest, math.Abs(l.M3))
	}
	return max(largest, 1)
}

func (d *Design) listWalls() {
	type key struct {
		typeKey
		ties Ties
	}
	known := map[key]*Type{}
	for _, l := range d.legs {
		if l.section == nil {
			d.omit(NoRoomForBars, l.Source)
			continue
		}
		k := key{typeKey: typeKey{keyOf(l.outline), detailKey(l.section)}}
		if k.outline.depth = float64(millimeters(l.outline.Depth)); l.Ties != nil {
			k.ties = *l.Ties
		}
		t := typeOf(d, known, k, Type{Kind: WallKind, Section: l.section, Ties: l.Ties, Given: l.given != nil})
		t.legs, t.Findings = append(t.legs, l), t.Findings.Merge(l.findings)
		for _, i := range l.piers {
			t.add(d.Piers[i].Name, l.story)
		}
	}
}

// CheckGivenWalls refuses bars for a wall that the model lacks, or whose size is not the wall's.
func (b *Building) CheckGivenWalls(names []string) error {
	d := &Design{Building: b}
	legs := d.findLegs()
	for _, name := range names {
		s, used := b.GivenWalls[name], false
		for _, l := range legs {
			if l.given != s {
				continue
			}
			if used = true; math.Abs(s.Depth-l.outline.Depth)+math.Abs(s.Width-l.outline.Width) > 2*model.Tolerance || s.Material.Fc != l.outline.Material.Fc {
				return model.Faultf(nil, "", "the section for wall %q must have its concrete, with b = %.4g m and h = %.4g m", l.Member, l.outline.Width, l.outline.Depth)
			}
		}
		if !used {
			return model.Faultf(nil, "", "there is no concrete wall %q without openings", name).WithHelp(`name a wall, as in "A1-A2", or one story of it, as in "A1-A2/3"`)
		}
	}
	return nil
}
