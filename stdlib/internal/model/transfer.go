package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A side is an edge of a panel: it runs along an axis, at a coordinate across it.
type side struct {
	along        Axis
	at, from, to float64
}

func sideOf(box space.Box, along Axis, high bool) side {
	s := side{along, box.Low[along.Across()], box.Low[along], box.High[along]}
	if high {
		s.at = box.High[along.Across()]
	}
	return s
}

type carrierLine struct {
	story int
	along Axis
	at    int // in mm
}

// carriers are what lies under a line of a floor, sorted along it.
type carriers struct{ members, walls []carrier }

// A carrier is a member, or the top of one shell.
type carrier struct {
	from, to float64
	member   int // -1 for a shell
	joints   [2]int
}

func (b *builder) indexCarriers() {
	b.carriers = map[carrierLine]*carriers{}
	add := func(member, start, end int) {
		if b.Joints[start].Level < 1 || b.Joints[start].Level != b.Joints[end].Level {
			return
		}
		for _, along := range AnyAxis.each() {
			joints := [2]int{start, end}
			if b.Joints[start].At[along] > b.Joints[end].At[along] {
				joints = [2]int{end, start}
			}
			p, q := b.Joints[joints[0]].At, b.Joints[joints[1]].At
			if math.Abs(p[along.Across()]-q[along.Across()]) > Tolerance {
				continue
			}
			key := carrierLine{b.Joints[start].Level, along, int(math.Round(p[along.Across()] / Tolerance))}
			if b.carriers[key] == nil {
				b.carriers[key] = &carriers{}
			}
			list := &b.carriers[key].members
			if member < 0 {
				list = &b.carriers[key].walls
			}
			*list = append(*list, carrier{p[along], q[along], member, joints})
		}
	}
	for i := range b.Members {
		add(i, b.Members[i].End(0), b.Members[i].End(1))
	}
	for _, s := range b.Shells {
		add(-1, s.Joints[3], s.Joints[2])
	}
}

// cover returns the carriers under a side, cut so that they do not overlap: members
// first, then walls where there is no member. Gaps are the stretches that have neither.
func (b *builder) cover(s side, story int) (under []carrier, gaps []side) {
	gaps = []side{s}
	for _, walls := range []bool{false, true} {
		var candidates []carrier
		for offset := -1; offset <= 1; offset++ {
			line := b.carriers[carrierLine{story, s.along, int(math.Round(s.at/Tolerance)) + offset}]
			if line == nil {
				continue
			}
			list := line.members
			if walls {
				list = line.walls
			}
			for _, c := range list {
				if c.to > s.from && c.from < s.to {
					candidates = append(candidates, c)
				}
			}
		}
		slices.SortStableFunc(candidates, func(x, y carrier) int { return cmp.Compare(x.from, y.from) })
		if under, gaps = fill(under, gaps, candidates); gaps == nil {
			break
		}
	}
	return under, gaps
}

func fill(under []carrier, gaps []side, candidates []carrier) (_ []carrier, left []side) {
	for _, gap := range gaps {
		for _, c := range candidates {
			if c.from, c.to = max(c.from, gap.from), min(c.to, gap.to); c.to-c.from <= reach {
				continue
			}
			if c.from-gap.from > 2*reach {
				left = append(left, side{gap.along, gap.at, gap.from, c.from})
			}
			under, gap.from = append(under, c), c.to
		}
		if gap.to-gap.from > 2*reach {
			left = append(left, gap)
		}
	}
	return under, left
}

func (b *builder) carried(s side, story int) bool {
	_, gaps := b.cover(s, story)
	return gaps == nil
}

// An edgeLoad is what a unit load on a panel puts on a stretch of a side: a
// downward load that varies linearly, and a uniform moment about the side's axis.
type edgeLoad struct {
	side
	start, end, moment float64
}

func (e *edgeLoad) at(x float64) float64 { return e.start + (e.end-e.start)*(x-e.from)/(e.to-e.from) }

func (p *Panel) edgeLoads() (loads []edgeLoad) {
	if p.Unpropped {
		reachOut, along := p.Box.Size()[p.Overhang.Axis], p.Overhang.Axis.Across()
		moment := p.Overhang.Vector(reachOut / 2).Cross(space.Z.Times(-reachOut))[along]
		return []edgeLoad{{sideOf(p.Box, along, p.Overhang.Negative), reachOut, reachOut, moment}}
	}
	for _, strip := range p.Strips {
		size := strip.Size()
		for _, span := range p.Span.each() {
			for _, high := range []bool{false, true} {
				s := sideOf(strip, span.Across(), high)
				if p.Span != AnyAxis {
					loads = append(loads, edgeLoad{side: s, start: size[span] / 2, end: size[span] / 2})
					continue
				}
				half := min(size[0], size[1]) / 2
				corners, heights := [4]float64{s.from, s.from + half, s.to - half, s.to}, [4]float64{0, half, half, 0}
				for k := range 3 {
					if corners[k+1]-corners[k] > 1e-9 {
						loads = append(loads, edgeLoad{side: side{s.along, s.at, corners[k], corners[k+1]}, start: heights[k], end: heights[k+1]})
					}
				}
			}
		}
	}
	return loads
}

// An areaLoad is a downward load per area, in a case.
type areaLoad struct {
	into *Case
	load float64
}

// loadPanel carries loads from a panel to the beams and walls under its edges.
func (b *builder) loadPanel(p *Panel, loads ...areaLoad) error {
	for _, edge := range p.edgeLoads() {
		under, gaps := b.cover(edge.side, p.Story)
		if gaps != nil {
			return b.unsupported(p, gaps[0])
		}
		for _, c := range under {
			for _, l := range loads {
				if l.load != 0 {
					b.loadCarrier(l.into, c, &edge, l.load, p.Body < 0)
				}
			}
		}
	}
	for _, l := range loads {
		if p.Unpropped && l.load != 0 {
			b.slabLoads = append(b.slabLoads, slabLoad{p, l})
		}
		if p.Body >= 0 && b.weighs(l.into, l.load) {
			size := p.Box.Size()
			l.into.diaphragmWeights[p.Body].add(l.load*p.Area(), p.Box.Center(), size.Dot(size)/12)
		}
	}
	return nil
}

func (b *builder) unsupported(p *Panel, gap side) error {
	var ends [2]space.Vector
	for i, along := range []float64{gap.from, gap.to} {
		ends[i][gap.along], ends[i][gap.along.Across()], ends[i][2] = along, gap.at, b.Levels[p.Story]
	}
	how := "spans along " + p.Span.String() + " and so loads the beams along " + gap.along.String()
	if p.Span == AnyAxis {
		how = "spans two ways and so loads all four sides"
	} else if p.Unpropped {
		how = "is a cantilever slab"
	}
	return Faultf(p.Origin, "", "floor %s has no beam or wall under its edge from %s to %s", p.Name, b.pointName(ends[0]), b.pointName(ends[1])).
		WithHelp("it %s: add a beam there, or change `span`", how)
}

func (b *builder) loadCarrier(into *Case, c carrier, edge *edgeLoad, perArea float64, weighs bool) {
	start, end := perArea*edge.at(c.from), perArea*edge.at(c.to)
	var moment space.Vector
	moment[edge.along] = perArea * edge.moment
	if c.member >= 0 {
		m := &b.Members[c.member]
		first := b.Joints[m.End(0)].At[edge.along]
		from, to := m.Snap(math.Abs(c.from-first)), m.Snap(math.Abs(c.to-first))
		if from > to {
			from, to, start, end = to, from, end, start
		}
		load := distributed(m, from, to, down, start, end)
		load.Start[3], load.End[3] = moment.Dot(m.Axes[0]), moment.Dot(m.Axes[0])
		b.loadMember(into, c.member, load, weighs)
		return
	}
	p, q := b.Joints[c.joints[0]].At[edge.along], b.Joints[c.joints[1]].At[edge.along]
	load := element.Load{From: c.from, To: c.to, Start: [4]float64{start, 1}, End: [4]float64{end, 1}}
	for i, joint := range c.joints {
		var shares [2]float64 // of the load, and of the length
		for k := range shares {
			load.Samples(k, c.from, c.to, func(x, force float64) { shares[k] += force * math.Abs(x-[2]float64{q, p}[i]) / (q - p) })
		}
		turn := moment.Times(shares[1])
		b.loadJoint(into, JointForce{joint, [6]float64{0, 0, -shares[0], turn[0], turn[1], 0}}, weighs)
	}
}
