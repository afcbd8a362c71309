package model

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// PolygonFloors are floors of any outline, on whatever beams and walls lie under them.
type PolygonFloors struct {
	Origin  any
	Corners []JointRef // a name here is an intersection, without a level
	Stories []int
	Deck    Deck         // its Span is not used
	Span    space.Vector // the one way that they span, or zero for two ways
	Loads   []CaseLoad   // besides the deck's
	Name    string
}

// A CaseLoad is a downward load per area in a named case.
type CaseLoad struct {
	Case string
	W    float64
}

// A FreePanel is one story of PolygonFloors.
type FreePanel struct {
	*PolygonFloors
	Name    string // with its story
	Story   int
	Outline Polygon
	Body    int // its diaphragm, or -1

	joints []int // on it
	shares []share
}

const maxCorners = 1000

func (p *PolygonFloors) outline(b *builder) (outline Polygon, err error) {
	if len(p.Corners) > maxCorners {
		return nil, Faultf(p.Origin, "corners", "a panel takes at most %d corners", maxCorners)
	}
	for _, ref := range p.Corners {
		corner := ref.Point
		if ref.Name != "" {
			c, fault := b.crossing(ref.Name)
			if fault != nil {
				return nil, fault.of(p.Origin, "corners")
			}
			corner = b.point(c, 0)
		}
		if err := checkPoint(p.Origin, "corners", corner); err != nil {
			return nil, err
		}
		outline = append(outline, corner)
	}
	same := func(u, v space.Vector) bool { return u.Minus(v).Length() <= reach }
	outline = slices.CompactFunc(outline, same)
	for len(outline) > 1 && same(outline[0], outline[len(outline)-1]) {
		outline = outline[:len(outline)-1]
	}
	if outline.Area() < 0 {
		slices.Reverse(outline)
	}
	if len(outline) > 3 && outline.crossesItself() {
		return nil, Faultf(p.Origin, "corners", "the edges of this panel cross").WithHelp("list its corners in order around it")
	} else if outline.Area() < minSpacing*minSpacing {
		return nil, Faultf(p.Origin, "corners", "this panel has no area").WithHelp("it needs three corners or more, not all in line")
	}
	return outline, b.spend(p.Origin, len(outline)*len(outline)/16)
}

func (p *PolygonFloors) place(b *builder) error {
	stories, err := b.selectStories(p.Origin, "stories", p.Stories)
	if err != nil {
		return err
	}
	plan, err := p.outline(b)
	if err != nil {
		return err
	}
	b.warnIfLight(p.Origin, &p.Deck)
	name := cmp.Or(p.Name, "#"+strconv.Itoa(len(b.FreePanels)+1))
	loads := append([]CaseLoad{{"dead", p.Deck.Weight()}, {"live", p.Deck.Live}, {"roof_live", p.Deck.RoofLive}}, p.Loads...)
	for _, story := range stories {
		if err := b.spend(p.Origin, 20*(len(plan)+len(loads))); err != nil {
			return err
		}
		panel := &FreePanel{PolygonFloors: p, Name: name + "/" + strconv.Itoa(story), Story: story, Body: -1}
		for _, corner := range plan {
			panel.Outline = append(panel.Outline, corner.AtHeight(b.Levels[story]))
		}
		b.FreePanels = append(b.FreePanels, panel)
		for _, load := range loads {
			_ = b.later(p.Origin, load.Case, func(c *Case) error { // it only queues
				b.loadFreePanel(c, panel, load.W)
				return nil
			})
		}
	}
	return nil
}

// carryFreePanels finds the joints on each panel, and where its load goes.
func (b *builder) carryFreePanels() error {
	if len(b.FreePanels) == 0 {
		return nil
	}
	bearers := b.bearersByLevel()
	return all(len(b.FreePanels), func(i int) error {
		p := b.FreePanels[i]
		found := b.tree.Within(p.Outline.box().Grown(reach), nil)
		if err := b.spend(p.Origin, (len(found)*len(p.Outline)+len(bearers[p.Story])+len(b.Panels)+i)/64); err != nil {
			return err
		}
		p.joints = slices.DeleteFunc(found, func(j int) bool { return !p.Outline.holds(b.Joints[j].At) })
		if slices.Sort(p.joints); len(p.joints) == 0 {
			return Faultf(p.Origin, "corners", "panel %s has no joint on it, so nothing holds it up", p.Name)
		}
		b.warnIfOverlaid(p, b.FreePanels[:i])
		return b.shareOut(p, bearers[p.Story])
	})
}

// warnIfOverlaid finds a panel that lies over the middle of another floor.
func (b *builder) warnIfOverlaid(p *FreePanel, earlier []*FreePanel) {
	over := func(name string, middle space.Vector) {
		inside := true
		for _, step := range []space.Vector{space.X, space.Y, space.X.Times(-1), space.Y.Times(-1)} {
			inside = inside && p.Outline.holds(middle.Plus(step.Times(minSpacing)))
		}
		if inside {
			b.warn(p.Origin, "panel %s overlaps floor %s, and both count", "el panel %s se superpone a la losa %s, y ambos cuentan", p.Name, name)
		}
	}
	for i := range b.Panels {
		if b.Panels[i].Story == p.Story {
			over(b.Panels[i].Name, b.Panels[i].Box.Center())
		}
	}
	for _, other := range earlier {
		if other.Story != p.Story {
			continue
		}
		if area := other.Outline.Weight(); other.Outline.holds(area.Center()) {
			over(other.Name, area.Center())
		}
	}
}

func (b *builder) loadFreePanel(c *Case, p *FreePanel, perArea float64) {
	if perArea == 0 {
		return
	}
	for _, s := range p.shares {
		if s.member >= 0 {
			b.loadMember(c, s.member, distributed(&b.Members[s.member], s.from, s.to, down, perArea*s.start, perArea*s.end), p.Body < 0)
		} else {
			b.loadJoint(c, JointForce{s.joint, [6]float64{2: -perArea * s.start}}, p.Body < 0)
		}
	}
	if p.Body >= 0 && b.weighs(c, perArea) {
		c.diaphragmWeights[p.Body].Add(p.Outline.Weight(), perArea)
	}
}

// loadFreePanels puts an area load that names no place on the panels of its stories.
func (b *builder) loadFreePanels(c *Case, load *AreaLoad) (loaded bool) {
	for _, p := range b.FreePanels {
		if load.At == nil && (load.Stories == nil || slices.Contains(load.Stories, p.Story)) {
			b.loadFreePanel(c, p, load.W)
			loaded = true
		}
	}
	return loaded
}
