package nonlinear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

// hasHinge reports whether an element's end may yield. Along a member that is where something meets it:
// on both sides of a support, and on one side of what it only carries.
func (p *planner) hasHinge(l *link, m *model.Member, end int) bool {
	joint, columns := l.Joints[end], 0
	for _, role := range p.meeting[joint] {
		if role == model.ColumnRole {
			columns++
		}
	}
	switch {
	case joint == m.End(end) || p.Joints[joint].Supported():
		return true
	case m.Role != model.BeamRole:
		return len(p.meeting[joint]) > 1 || p.Joints[joint].Diaphragm >= 0
	}
	return columns > 0 || end == 0
}

func (p *planner) place(l *plannedLink, m *model.Member, end int) {
	l.places[end], p.Hinges = len(p.Hinges), append(p.Hinges, Hinge{l.Member, m.Stations[l.Index+end] / m.Length})
}

// sites describes an element's end under gravity, in each plane and sense.
func (p *planner) sites(l *link, m *model.Member, end int) (sites [2][2]Site) {
	at := linear.Station{X: m.Stations[l.Index+end], Past: end == 0}
	forces, own := p.probe.Forces(p.gravity, l.Member, at), p.sectionAt(m, at.X)
	far, length := p.sectionAt(m, m.Length*float64(1-end)), m.Length-m.Rigid[0]-m.Rigid[1]
	if m.Role == model.ColumnRole && m.Stations[l.Index+1]-m.Stations[l.Index] > m.Length/5 && m.Source == model.FromFree {
		length = l.Length // it may run through several stories
	}
	shears := forces
	if m.Role == model.ColumnRole { // once both ends yield, only the loads along it add to its shear
		shears = l.Held.Forces(l.Length*float64(end), end == 0)
	}
	for plane := range 2 {
		for sense := range 2 {
			site := Site{Section: own, Role: m.Role, Plane: plane, Sense: sense, Length: length, Compression: -forces[0], Greatest: -forces[0]}
			site.Moment = p.surface(own).Moment(forces[0], plane, sense)
			moments := site.Moment
			if !m.Pinned[1-end] && m.Root == model.NoRoot && m.Role != model.PierRole {
				moments += p.surface(far).Moment(forces[0], plane, 1-sense)
			}
			if site.Shear = moments / length; m.Role == model.PierRole {
				// Forces that grow with height act at two thirds of what stands above.
				site.Shear = moments / max(length, (p.Levels[len(p.Levels)-1]-p.Levels[m.Story-1])*2/3)
			}
			site.Shear += math.Abs(shears[1+plane])
			sites[plane][sense] = site
		}
	}
	return sites
}

// rungRatios are the compressions over Ag·fc at which a concrete column's capacity is asked for.
var rungRatios = []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}

// capacityAt asks the code about the sites of an end.
func (p *planner) capacityAt(member int, sites *[2][2]Site, planes [2]bool) (c capacity, err error) {
	first := &sites[0][0]
	rungs := []rung{{compression: first.Compression}}
	for _, ratio := range rungRatios {
		if next := ratio * first.Section.A * first.Section.Material.Fc; first.Role == model.ColumnRole && first.Section.Reinforcement != nil && next > first.Compression {
			rungs = append(rungs, rung{compression: next})
		}
	}
	for i := range rungs {
		for plane := range 2 {
			for sense := 0; sense < 2 && planes[plane]; sense++ {
				site := sites[plane][sense]
				site.Greatest = rungs[i].compression
				if rungs[i].backbones[plane][sense], err = p.Backbone(member, site); err != nil {
					return c, err
				}
			}
		}
	}
	if c.backbones = rungs[0].backbones; len(rungs) > 1 {
		c.rungs = rungs
	}
	return c, nil
}

func (p *planner) digestCapacity(c *capacity) {
	for _, r := range append([]rung{{backbones: c.backbones}}, c.rungs...) {
		for _, plane := range r.backbones {
			for _, b := range plane {
				p.digest.Add(r.compression, b.A, b.B, b.C, b.Limits[0], b.Limits[1], b.Limits[2])
			}
		}
	}
}

// spanOf returns the points of a hinged beam at which its moment is watched.
func (p *planner) spanOf(l *link, m *model.Member) (points span) {
	const parts = 10
	for i := 1.0; i < parts && m.Role == model.BeamRole; i++ {
		x := l.Rigid[0] + i/parts*(l.Length-l.Rigid[0]-l.Rigid[1])
		point := spanPoint{fraction: x / l.Length, onSpan: l.onSpan(x)[1]}
		for sense := range point.strengths {
			if given := m.Section.Hinge; given != nil {
				point.strengths[sense] = given.Moment
			} else {
				point.strengths[sense] = p.surface(p.sectionAt(m, m.Stations[l.Index]+x)).Moment(0, 0, sense)
			}
		}
		points = append(points, point)
		p.digest.Add(point.onSpan, point.strengths[0], point.strengths[1])
	}
	return points
}

func (p *planner) planHinges(l *plannedLink, m *model.Member) error {
	var ends [2]hinge
	_, planar := p.inDiaphragm(&l.link)
	for end := range ends {
		h, x := &ends[end], [2]float64{l.Rigid[0], l.Length - l.Rigid[1]}[end]
		h.fraction, h.onSpan = x/l.Length, l.onSpan(x)
		h.acts = [2]bool{!l.HingedIn(0, end), !l.HingedIn(1, end) && !planar}
		if h.acts == [2]bool{} || !p.hasHinge(&l.link, m, end) {
			h.acts = [2]bool{}
			continue
		}
		p.place(l, m, end)
		var sites [2][2]Site
		if given := m.Section.Hinge; given != nil {
			h.given, h.backbones = given.Moment, backbones{{given.Backbone, given.Backbone}, {given.Backbone, given.Backbone}}
		} else {
			var err error
			sites = p.sites(&l.link, m, end)
			if h.capacity, err = p.capacityAt(l.Member, &sites, h.acts); err != nil {
				return err
			}
			h.surface = p.surface(p.sectionAt(m, m.Stations[l.Index+end]))
			h.interacts, h.flattening = m.Role != model.BeamRole && h.acts[0] && h.acts[1], h.surface.Flattening(-sites[0][0].Compression)
		}
		for plane := range 2 {
			h.hardening[plane] = math.Inf(1)
			for sense, b := range h.backbones[plane] {
				slope := b.Hardening / (1 - b.Hardening) * 6 * l.EI[plane] / (m.Length - m.Rigid[0] - m.Rigid[1])
				if b.A > 0 {
					slope += b.Gain * sites[plane][sense].Moment / b.A
				}
				h.hardening[plane] = min(h.hardening[plane], slope)
			}
		}
		p.digest.Add(h.given, h.flattening, h.hardening[0], h.hardening[1], h.onSpan[0], h.onSpan[1], h.onSpan[2])
		p.digest.AddFlags(h.acts[0], h.acts[1], h.interacts)
		p.digestCapacity(&h.capacity)
	}
	between := p.spanOf(&l.link, m)
	l.create = func(l *link) behavior { return newHinged(l, ends, between) }
	return nil
}
