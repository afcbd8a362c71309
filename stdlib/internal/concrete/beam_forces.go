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

// Continuity is how a beam or a slab is held, as tables of depth name it.
type Continuity string

// The kinds of continuity.
const (
	Simple     Continuity = "simple"
	OneEnd     Continuity = "one_end"
	BothEnds   Continuity = "both_ends"
	Cantilever Continuity = "cantilever"
)

var byContinuousEnds = [...]Continuity{Simple, OneEnd, BothEnds}

// A beam's zones are its start, its middle and its end. The outer ones take these shares of the
// clear span for bending, and these many depths for hoops.
const (
	zones           = 3
	middle          = 1
	endShare        = 0.25
	endHoopsInDepth = 2
)

// A BeamCase is what a beam, or a group of them, must carry. Lists are by zone.
type BeamCase struct {
	Span, Length float64 // clear, and between the centers of its supports
	Continuity   Continuity
	InFrame      bool
	// The least depth of a column in which its bars end, and of one that they pass through; or zero.
	Anchorage, Through float64

	Negative, Positive, Shear, Torsion [zones]Peak
	// Of the combinations with earthquake: the gravity load's shear as on a simple span, the shear that
	// its end moments add, and the earthquake's own.
	Gravity              [zones]Peak
	Frame, Earthquake    Peak
	Tension, Compression Peak
	Lateral              Peak
	Service              *Service
	Combined             *ZoneLoad // the worst of loads
	loads                []ZoneLoad
}

// A ZoneLoad is a load on one of a member's zones.
type ZoneLoad struct {
	Load
	Zone int
	Peak // its ratio, once that is known
}

// Service is a beam's state under unfactored loads, with the deflections of its gross section.
type Service struct {
	Dead, Live float64
	Moments    [zones]float64
}

type beam struct {
	BeamCase
	design *Design
	member int
	inWall [2]bool
	group  *beamGroup
}

// beamStations returns the faces, the bounds of the zones, the middle, and both sides of every jump.
func (d *Design) beamStations(i int) []linear.Station {
	m := &d.Members[i]
	clear := d.clearOf(i)
	from, to := clear.from, clear.to
	span := to - from
	hoops := min(endHoopsInDepth*m.Section.Depth, span/2)
	var jumps []float64
	for _, c := range d.Cases {
		for k := 0; c.Members != nil && k < len(c.Members[i]); k++ {
			if load := &c.Members[i][k]; load.Concentrated() {
				jumps = append(jumps, load.From)
			}
		}
	}
	jumps = slices.DeleteFunc(append(jumps, m.Stations...), func(x float64) bool { return x <= from || x >= to })
	places := append([]float64{from + hoops, to - hoops}, jumps...)
	for _, share := range []float64{0, endShare, 0.375, 0.5, 0.625, 1 - endShare} {
		places = append(places, from+share*span)
	}
	slices.Sort(places)
	stations := make([]linear.Station, 0, len(places)+len(jumps)+1)
	for _, x := range slices.Compact(places) {
		if slices.Contains(jumps, x) {
			stations = append(stations, linear.Station{X: x})
		}
		stations = append(stations, linear.Station{X: x, Past: true})
	}
	return append(stations, linear.Station{X: to})
}

// zonesAt returns the first and the last zone that hold a place, when the outer ones are so long.
func zonesAt(x, span, outer float64) (first, last int) {
	const slack = 1e-9
	first, last = middle, middle
	if x <= outer+slack {
		first = 0
		if x < outer-slack {
			last = 0
		}
	}
	if x >= span-outer-slack {
		last = 2
		if x > span-outer+slack {
			first = 2
		}
	}
	return first, last
}

// quarters is how many of the earthquake's moments are combined along a beam, after the first.
const quarters = 4

func (d *Design) readBeam(r *reading, i int) *beam {
	m, at := &d.Members[i], &d.sources[i]
	b, stations := &beam{BeamCase: d.held(i), design: d, member: i, inWall: d.clearOf(i).inWall}, d.beamStations(i)
	r.readMember(i, stations, len(m.Joints) > 2, quarters)
	r.earthquakeScale = d.swayOf(m.Story)
	hoops, last := min(endHoopsInDepth*m.Section.Depth, b.Span/2), forcesInCut*(len(stations)-1)
	// Below these, axial force and lateral bending take less than about 1 % of the strength.
	slightForce, slightMoment := 2e-4*m.Section.Material.Fc*m.Section.A, 2e-4*m.Section.Material.Fc*m.Section.A*m.Section.WebWidth()
	for c, combination := range r.combinations {
		name, frame := combination.Name, (r.gravity(c, last+moment3)-r.gravity(c, moment3))/b.Span
		for k, station := range stations {
			x, cut := station.X-stations[0].X, forcesInCut*k
			force, lateral, moment := compression(r.whole(c, cut+axial)), r.whole(c, cut+moment2), r.whole(c, cut+moment3)
			b.Tension.raise(-force.Low, at, name)
			b.Compression.raise(force.High, at, name)
			first, final := zonesAt(x, b.Span, endShare*b.Span)
			for zone := first; zone <= final; zone++ {
				b.Negative[zone].raise(-moment.Low, at, name)
				b.Positive[zone].raise(moment.High, at, name)
				if force.Size() > slightForce || lateral.Size() > slightMoment {
					b.Lateral.raise(r.whole(c, cut+shear3).Size(), at, name)
					eachCorner(force, lateral, moment, false, func(l Load) { b.loads = append(b.loads, ZoneLoad{l, zone, Peak{0, at, name}}) })
				}
			}
			if k > 0 {
				b.raiseBetween(r, c, stations, k)
			}
			first, final = zonesAt(x, b.Span, hoops)
			for zone := first; zone <= final; zone++ {
				b.Shear[zone].raise(r.whole(c, cut+shear2).Size(), at, name)
				b.Torsion[zone].raise(r.whole(c, cut+torsion).Size(), at, name)
				if combination.Earthquake != nil {
					b.Gravity[zone].raise(math.Abs(r.gravity(c, cut+shear2)+frame), at, name)
					b.Earthquake.raise(r.shaking(c, cut+shear2).Size(), at, name)
					b.Frame.raise(math.Abs(frame), at, name)
				}
			}
		}
	}
	b.dropRoundOff()
	return b
}

// raiseBetween finds the top of the parabola of moment between station k and the one before it.
func (b *beam) raiseBetween(r *reading, c int, stations []linear.Station, k int) {
	length, cut := stations[k].X-stations[k-1].X, forcesInCut*k
	sag := (r.gravity(c, cut+shear2) - r.gravity(c, cut-forcesInCut+shear2)) * length / 2
	if sag <= 0 {
		return
	}
	from, to := r.whole(c, cut-forcesInCut+moment3).High, r.whole(c, cut+moment3).High
	if t := 0.5 + (to-from)/(2*sag); t > 0 && t < 1 {
		zone, _ := zonesAt(stations[k-1].X+t*length-stations[0].X, b.Span, endShare*b.Span)
		b.Positive[zone].raise(from+t*(to-from)+sag*t*(1-t), &b.design.sources[b.member], r.combinations[c].Name)
	}
}

// dropRoundOff keeps the zero at a hinge from asking for the minimum steel.
func (c *BeamCase) dropRoundOff() {
	largest := max(slices.Max(Values(c.Negative[:])), slices.Max(Values(c.Positive[:])))
	for zone := range zones {
		for _, p := range []*Peak{&c.Negative[zone], &c.Positive[zone]} {
			if p.Value < 1e-9*largest {
				*p = Peak{}
			}
		}
	}
}

// join widens a case to hold another of the same geometry.
func (c *BeamCase) join(other *BeamCase) {
	for zone := range zones {
		c.Negative[zone].join(other.Negative[zone])
		c.Positive[zone].join(other.Positive[zone])
		c.Shear[zone].join(other.Shear[zone])
		c.Torsion[zone].join(other.Torsion[zone])
		c.Gravity[zone].join(other.Gravity[zone])
	}
	c.Length = max(c.Length, other.Length)
	c.Frame.join(other.Frame)
	c.Earthquake.join(other.Earthquake)
	c.Tension.join(other.Tension)
	c.Compression.join(other.Compression)
	c.Lateral.join(other.Lateral)
	c.loads = append(slices.Clip(c.loads), other.loads...)
	c.Anchorage, c.Through = leastGiven(c.Anchorage, other.Anchorage), leastGiven(c.Through, other.Through)
	if slices.Index(byContinuousEnds[:], other.Continuity) < slices.Index(byContinuousEnds[:], c.Continuity) {
		c.Continuity = other.Continuity
	}
}

func leastGiven(a, b float64) float64 { return min(cmp.Or(a, b), cmp.Or(b, a)) }

// service reads a beam's deflections and moments under unfactored loads.
func (b *beam) service() *Service {
	d, s := b.design, &Service{}
	m := &d.Members[b.member]
	// A cantilever's deflection holds the turning of its root, which its own cracking does not scale.
	scale := cmp.Or(m.Cracked, d.BeamCracking, 1)
	if m.Root != model.NoRoot {
		scale = 1
	}
	var reader response.Reader
	var probe linear.Probe
	s.Dead = scale * reader.DeflectionExtremes(response.Static{State: d.Dead}, b.member)[0].Size()
	s.Live = scale * reader.DeflectionExtremes(response.Static{State: d.Live}, b.member)[0].Size()
	stations := d.beamStations(b.member)
	for _, at := range stations {
		moment := probe.Forces(d.Dead, b.member, at)[moment3] + probe.Forces(d.Live, b.member, at)[moment3]
		zone, _ := zonesAt(at.X-stations[0].X, b.Span, endShare*b.Span)
		if zone == middle && m.Root == model.NoRoot {
			s.Moments[zone] = max(s.Moments[zone], moment)
		} else {
			s.Moments[zone] = min(s.Moments[zone], moment)
		}
	}
	return s
}

// worstCombined finds the load with axial force or lateral bending that is nearest the strength.
func (c *BeamCase) worstCombined(code Code, s *section.Section) (worst *ZoneLoad) {
	if c.loads == nil {
		return nil
	}
	surfaces := zoneSurfaces(code, s)
	for _, l := range c.loads {
		if l.Value = surfaces[l.Zone].Ratio(l.Load); worst == nil || l.Value > worst.Value*(1+1e-9) {
			worst = &l
		}
	}
	return worst
}

func zoneSections(s *section.Section) [zones]*section.Section {
	return [zones]*section.Section{s.AtEnd(0), s, s.AtEnd(1)}
}

func zoneSurfaces(code Code, s *section.Section) (surfaces [zones]*Surface) {
	all := zoneSections(s)
	for zone, each := range all {
		if same := slices.Index(all[:], each); same < zone {
			surfaces[zone] = surfaces[same]
		} else {
			surfaces[zone] = code.Surface(NewBody(each, code.Law(each)))
		}
	}
	return surfaces
}

// checkBeam asks the code, and says which force governs each answer.
func checkBeam(code Code, s *section.Section, c BeamCase, usual Source) (Findings, BeamNeeds) {
	c.Combined = c.worstCombined(code, s)
	findings, needs := code.Beam(s, &c)
	shear := func(f *Finding, among ...int) *Peak {
		var analysis, gravity []*Peak
		for _, zone := range among {
			analysis, gravity = append(analysis, &c.Shear[zone]), append(gravity, &c.Gravity[zone])
		}
		p := *nearest(f.Demand, analysis...)
		if p.Value != f.Demand {
			p.Source, p.Combination = cmp.Or(nearest(0, gravity...).Source, p.Source), FromStrength
		}
		return &p
	}
	return findings.from(usual, func(f *Finding) *Peak {
		switch f.Key {
		case "negative_face":
			return nearest(f.Demand, &c.Negative[0], &c.Negative[2])
		case "positive_face":
			return nearest(f.Demand, &c.Positive[0], &c.Positive[2])
		case "negative_span":
			return &c.Negative[middle]
		case "positive_span":
			return &c.Positive[middle]
		case "shear_face":
			return shear(f, 0, 2)
		case "shear_span":
			return shear(f, middle)
		case "shear_ceiling":
			return shear(f, 0, middle, 2)
		case "torsion_size", "torsion_hoops", "torsion_steel":
			return nearest(0, &c.Torsion[0], &c.Torsion[1], &c.Torsion[2])
		case "interaction":
			return &c.Combined.Peak
		case "lateral_shear":
			return &c.Lateral
		}
		return nil
	}), needs
}

// FromStrength stands for the combination of a demand that follows from the strength of members.
const FromStrength = "capacity design"

func (b *beam) check(code Code, s *section.Section) Findings {
	c := b.BeamCase
	if s.Depth < code.BeamLimits(s, c.Length, c.Continuity, c.InFrame).Depth {
		c.Service = b.service()
	}
	findings, _ := checkBeam(code, s, c, b.design.sources[b.member])
	return findings
}

// An Envelope is the bounds of a force along a member.
type Envelope struct {
	X             []float64
	Moment, Shear []response.Bounds
}

// EnvelopeOf returns the bounds of M3 and V2 between a member's faces, over all the combinations.
func (d *Design) EnvelopeOf(member int) (e Envelope) {
	const stretches = 24
	m, r := &d.Members[member], &reading{loading: d.loading}
	stations := d.beamStations(member)
	from, to := stations[0].X, stations[len(stations)-1].X
	for k := 1; k < stretches; k++ {
		stations = append(stations, linear.Station{X: from + (to-from)*float64(k)/stretches, Past: true})
	}
	slices.SortStableFunc(stations, func(a, b linear.Station) int { return cmp.Compare(a.X, b.X) })
	r.readMember(member, stations, true, 0)
	r.earthquakeScale = d.swayOf(m.Story)
	for k, at := range stations {
		moment, shear := r.whole(0, forcesInCut*k+moment3), r.whole(0, forcesInCut*k+shear2)
		for c := range r.combinations {
			moment, shear = moment.With(r.whole(c, forcesInCut*k+moment3)), shear.With(r.whole(c, forcesInCut*k+shear2))
		}
		e.X, e.Moment, e.Shear = append(e.X, at.X), append(e.Moment, moment), append(e.Shear, shear)
	}
	return e
}
