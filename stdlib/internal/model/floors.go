package model

import (
	"cmp"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Deck is what floors and balconies say of their panels.
type Deck struct {
	Span                 Axis    // AnyAxis for two ways
	Dead, Live, RoofLive float64 // per area; Dead leaves out Slab
	Slab                 *section.Slab
	Diaphragm            bool
}

// Weight returns the whole dead load, per area.
func (d *Deck) Weight() float64 {
	if d.Slab == nil {
		return d.Dead
	}
	return d.Dead + d.Slab.Weight()
}

// Floors fill bays. A nil deck removes those that are there.
type Floors struct {
	Place
	Deck *Deck
}

// Balconies stick out from spans of the grid. A nil deck removes those that are there.
type Balconies struct {
	Place
	Deck   *Deck
	Toward Toward
	Length float64
	// Found leaves the way it spans to the framing: between the beams under its two
	// sides if it has them, and otherwise as a cantilever slab.
	Found bool
}

// A Panel is a floor over one bay, or a balcony along one span.
type Panel struct {
	Deck
	Name      string
	Story     int
	Origin    any
	Box       space.Box
	Strips    []space.Box // as secondary beams cut it
	Body      int         // its diaphragm, or -1
	Overhang  *Toward     // set in a balcony
	Unpropped bool        // a balcony that is a cantilever slab

	spot spot
}

// Area returns the panel's area in plan.
func (p *Panel) Area() float64 { return p.Box.Size()[0] * p.Box.Size()[1] }

// A Diaphragm is a connected group of a story's panels, rigid in its plane.
type Diaphragm struct {
	Story  int
	Center space.Vector // of its area; its three unknowns are the motion of this point
	Box    space.Box
	Area   float64
	Joints []int
	Origin any
}

// A floor with a rigid slab weighs at least this, and any roof the lesser figure, in Pa.
const lightestSlab, lightestRoof = 1400, 50

func (b *builder) warnIfLight(origin any, d *Deck) {
	if d != nil && (d.Diaphragm && d.Weight() < lightestSlab || d.Weight() < lightestRoof) {
		b.warn(origin, "this floor is implausibly light, %.2f kPa (%.0f kgf/m2): `dead` must include the slab unless `slab` is given, and a light roof takes `diaphragm: false`",
			"este piso es demasiado liviano, %.2f kPa (%.0f kgf/m2): `dead` debe incluir la losa si no se da `slab`, y una cubierta liviana lleva `diaphragm: false`",
			d.Weight()/1e3, d.Weight()/9.80665)
	}
}

func (p *Floors) place(b *builder) error {
	spots, err := b.spots(p.Place, "bay", overBay)
	if p.Deck == nil {
		b.floors.put(b.Model, spots, nil)
	} else {
		b.floors.put(b.Model, spots, p)
	}
	b.warnIfLight(p.Origin, p.Deck)
	return err
}

func (p *Balconies) place(b *builder) error {
	spots, err := b.spans(p.Place, p.Toward.Axis.Across())
	put(b.balconies, overhangs(spots, p.Toward), p, p.Deck == nil)
	b.warnIfLight(p.Origin, p.Deck)
	return cmp.Or(err, checkPoint(p.Origin, "length", p.Toward.Vector(p.Length)))
}

func (b *builder) makePanels() error {
	b.Panels = make([]Panel, 0, b.floors.count+len(b.balconies))
	for s, p := range b.floors.all() {
		b.Panels = append(b.Panels, Panel{Deck: *p.Deck, Name: s.name(), Story: s.story, Origin: p.Origin, Box: b.bay(s), Strips: b.strips(s), spot: s})
	}
	for _, o := range sortedOverhangs(b.balconies) {
		p, box := b.balconies[o], b.bay(o.spot)
		box = box.With(box.Low.Plus(o.toward.Vector(p.Length)))
		beside := spot{o.story, overBay, o.at}
		if o.toward.Negative {
			beside.at[o.toward.Axis]--
		}
		if b.floors.get(beside) != nil {
			return Faultf(p.Origin, "toward", "balcony %s lies over floor %s", o.name(), beside.name()).WithHelp("`toward` points away from the building")
		}
		panel := Panel{Deck: *p.Deck, Name: o.name(), Story: o.story, Origin: p.Origin, Box: box, Strips: []space.Box{box}, Overhang: &p.Toward, spot: o.spot}
		if p.Found {
			panel.Span = o.toward.Axis.Across()
			panel.Unpropped = !b.carried(sideOf(box, o.toward.Axis, false), o.story) || !b.carried(sideOf(box, o.toward.Axis, true), o.story)
		}
		b.Panels = append(b.Panels, panel)
	}
	return nil
}

// makeDiaphragms groups the panels that share an intersection, and ties the joints on them.
func (b *builder) makeDiaphragms() error {
	b.indexCarriers()
	if err := b.makePanels(); err != nil {
		return err
	}
	groups, bodies := b.groupPanels(), map[int]int{}
	var found []int
	for i := range b.Panels {
		p := &b.Panels[i]
		if p.Body = -1; !p.Diaphragm {
			continue
		}
		body, ok := bodies[groups.root(i)]
		if !ok {
			body, bodies[groups.root(i)] = len(b.Diaphragms), len(b.Diaphragms)
			b.Diaphragms = append(b.Diaphragms, Diaphragm{Story: p.Story, Box: p.Box, Origin: p.Origin})
		}
		d := &b.Diaphragms[body]
		p.Body, d.Box, d.Area = body, d.Box.With(p.Box.Low).With(p.Box.High), d.Area+p.Area()
		d.Center = d.Center.Plus(p.Box.Center().Times(p.Area()))
		found = b.tree.Within(p.Box.Grown(reach), found[:0])
		for _, j := range found {
			if b.Joints[j].Diaphragm < 0 {
				b.Joints[j].Diaphragm, d.Joints = body, append(d.Joints, j)
			}
		}
	}
	for i := range b.Diaphragms {
		d := &b.Diaphragms[i]
		d.Center = d.Center.Times(1 / d.Area)
		slices.Sort(d.Joints)
	}
	return nil
}

// groups is a union-find forest.
type groups []int

func newGroups(n int) groups {
	g := make(groups, n)
	for i := range g {
		g[i] = i
	}
	return g
}

func (g groups) root(i int) int {
	for g[i] != i {
		g[i] = g[g[i]]
		i = g[i]
	}
	return i
}

func (g groups) join(i, j int) { g[g.root(i)] = g.root(j) }

func (b *builder) groupPanels() groups {
	byCorner, bySide := newGroups(len(b.Panels)), newGroups(len(b.Panels))
	var last spotTable[int] // the panel, from 1, that last touched each corner and side
	meet := func(g groups, i int, at spot) {
		if other := last.get(at); other > 0 {
			g.join(i, other-1)
		}
		last.put(b.Model, []spot{at}, i+1)
	}
	for i := range b.Panels {
		s := b.Panels[i].spot
		if !b.Panels[i].Diaphragm {
			continue
		}
		for _, c := range []crossing{s.at, s.last(), {s.at[0], s.last()[1]}, {s.last()[0], s.at[1]}} {
			meet(byCorner, i, spot{s.story, atCrossing, c})
			for _, along := range AnyAxis.each() {
				if c[along] < s.last()[along] {
					meet(bySide, i, spot{s.story, overSpan(along), c})
				}
			}
		}
	}
	for i := range b.Panels {
		if other := byCorner.root(i); bySide.root(i) != bySide.root(other) {
			b.warn(b.Panels[i].Origin, "floors of story %d that meet only at a corner are taken as one rigid diaphragm",
				"las losas del piso %d que solo se tocan en una esquina se toman como un solo diafragma rígido", b.Panels[i].Story)
		}
	}
	return byCorner
}
