// Package nonlinear follows a frame past yield, with plastic hinges or fiber members, under a
// growing lateral load or a ground motion. docs/nonlinear.md describes the models and the solver.
package nonlinear

import (
	"context"
	"fmt"
	"math"

	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// Options say how members yield, and what they carry first.
type Options struct {
	Fibers      bool // or else hinges
	Points      int  // along a fiber member
	Regularize  bool
	ChordEffect bool      // P-Delta
	Gravity     []float64 // by case
	Strains     *StrainLimits
	// Backbone gives the hinge of a code, for a section that has none of its own.
	Backbone func(member int, site Site) (section.Backbone, error)
}

// A Site is what a code may ask about a hinge, in one plane and sense.
type Site struct {
	Section      *section.Section
	Role         model.Role
	Plane, Sense int // 0 for M3 and for a positive moment
	Length       float64
	Compression  float64 // under gravity
	Greatest     float64 // the greatest compression so far; gravity's but in a concrete column
	Moment       float64 // the strength under gravity
	Shear        float64 // when both ends yield
}

// A Frame is a structure whose members may yield. It never changes, and analyses may share it.
// Its model has no shells: walls are members of model.PierRole.
type Frame struct {
	*linear.Structure
	Options
	Lumps  []model.Lump
	Hinges []Hinge
	// Members that stay elastic for want of bars or a shape; braces, which do not buckle;
	// members whose hinge length was cut to fit; and those whose hinges have no limit of life safety.
	StayElastic, Braces, ShortHinges, Unlimited []int
	Uncracked                                   []int // concrete members between a code's hinges that have no factor of their own for cracking

	links []plannedLink
	key   string // the same for two frames just when they respond alike
}

type plannedLink struct {
	link
	places [2]int // in Hinges, or -1
	create func(*link) behavior
}

type planner struct {
	*Frame
	gravity   *linear.State
	probe     linear.Probe
	digest    *model.Digest
	meeting   [][]model.Role // at each joint
	onWall    []bool
	layouts   map[layoutKey]*fiber.Layout
	surfaces  map[*section.Section]*fiber.Strength
	alike     map[*section.Section]*section.Section
	byContent map[string]*section.Section
	contents  map[*section.Section]string
}

type layoutKey struct {
	section *section.Section
	mesh    fiber.Mesh
}

// NewFrame gives each member its hinges or fibers.
func NewFrame(ctx context.Context, s *linear.Structure, lumps []model.Lump, options Options) (*Frame, error) {
	gravity, err := s.Static(ctx, options.Gravity)
	if err != nil {
		return nil, err
	}
	p := &planner{
		Frame: &Frame{Structure: s, Options: options, Lumps: lumps}, gravity: gravity, meeting: make([][]model.Role, len(s.Joints)),
		layouts: map[layoutKey]*fiber.Layout{}, surfaces: map[*section.Section]*fiber.Strength{},
		alike: map[*section.Section]*section.Section{}, byContent: map[string]*section.Section{}, contents: map[*section.Section]string{},
	}
	for i := range s.Members {
		for _, joint := range s.Members[i].Joints {
			p.meeting[joint] = append(p.meeting[joint], s.Members[i].Role)
		}
	}
	p.digest = model.NewDigest(fmt.Sprint(s.Key, options.Fibers, options.ChordEffect, options.Strains))
	p.digest.Add(s.LoadVector(linear.Loading{Factors: options.Gravity})...)
	p.onWall = make([]bool, len(s.Joints))
	for i := range s.Embedded {
		p.onWall[s.Embedded[i].End(0)], p.onWall[s.Embedded[i].End(1)] = true, true
	}
	for _, piece := range s.Pieces(options.Gravity) {
		planned := plannedLink{link: newLink(piece), places: [2]int{-1, -1}, create: func(l *link) behavior { return newHinged(l, [2]hinge{}, nil) }}
		if piece.Member >= 0 {
			err = p.plan(&planned)
		}
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		p.links = append(p.links, planned)
		p.digest.Add(planned.held[:]...)
		p.digest.Add(float64(planned.places[0]), float64(planned.places[1]))
	}
	if p.Hinges == nil {
		return nil, model.Faultf(nil, "model", "no member of this model can yield").
			WithHelp("give its sections bars with `reinforce` or hinges with `hinged`, or use steel shapes")
	}
	p.key = p.digest.Key()
	return p.Frame, nil
}

func (p *planner) plan(l *plannedLink) error {
	m := &p.Members[l.Member]
	note := func(list *[]int) {
		if l.Index == 0 {
			*list = append(*list, l.Member)
		}
	}
	p.digest.AddText(string(m.Role))
	if m.Role == model.BraceRole {
		note(&p.Braces)
	}
	if given := m.Section.Hinge; given != nil && math.IsInf(given.Limits[1], 1) {
		note(&p.Unlimited)
	}
	switch cuts := fiber.CanCut(m.Section); {
	case m.Section.Hinge != nil || cuts && !p.Fibers && !p.inWall(m):
		if m.Section.Hinge == nil && m.Section.Reinforcement != nil && m.Cracked == 0 {
			note(&p.Uncracked)
		}
		return p.planHinges(l, m)
	case cuts:
		return p.planFibers(l, m)
	case m.Role != model.BraceRole:
		note(&p.StayElastic)
	}
	return nil
}

// inWall reports whether a member is a pier, or a column that a wall stretches as its flange, which no hinge can follow.
func (p *planner) inWall(m *model.Member) bool {
	return m.Role == model.PierRole || m.Role == model.ColumnRole && p.onWall[m.End(0)] && p.onWall[m.End(1)]
}

// sectionAt returns the section at a distance along a member: that of an end within a quarter of its length.
// Equal sections come out as one, so that they share their fibers.
func (p *planner) sectionAt(m *model.Member, x float64) *section.Section {
	s := m.Section
	if fraction := x / m.Length; math.Abs(fraction-0.5) > 0.25 {
		s = s.AtEnd(int(math.Round(fraction)))
	}
	if p.alike[s] == nil {
		content := fmt.Sprint(s.Shape, s.Width, s.Depth, s.Flange, s.Web, s.Mill, *s.Material)
		if r := s.Reinforcement; r != nil {
			content += fmt.Sprint(*r.Rebar, r.Cover, r.Hoops, r.Confinement, r.Bars)
		}
		if p.byContent[content] == nil {
			p.byContent[content] = s
		}
		p.alike[s], p.contents[s] = p.byContent[content], content
	}
	p.digest.AddText(p.contents[s])
	return p.alike[s]
}

func (p *planner) surface(s *section.Section) *fiber.Strength {
	if p.surfaces[s] == nil {
		p.surfaces[s] = fiber.StrengthOf(s)
	}
	return p.surfaces[s]
}

// inDiaphragm reports whether an element lies in a rigid floor, and whether it then bends about axis 3 alone.
func (p *planner) inDiaphragm(l *link) (inside, planar bool) {
	body := p.Joints[l.Joints[0]].Diaphragm
	inside = body >= 0 && body == p.Joints[l.Joints[1]].Diaphragm
	return inside, inside && math.Abs(l.Axes[1][2]) > 1-1e-9 && l.held[bending(1, 0)] == 0 && l.held[bending(1, 1)] == 0 && l.onSpan(l.Length / 2)[2] == 0
}

// hingeLength is Paulay and Priestley's, for concrete; and the depth, for steel.
func hingeLength(s *section.Section, m *model.Member) float64 {
	r := s.Reinforcement
	if r == nil {
		return s.Depth
	} else if m.Role == model.PierRole {
		return s.Depth / 2
	}
	penetration := 0.0
	for _, bar := range r.Bars {
		penetration = max(penetration, 0.022e-6*bar.Diameter*r.Rebar.Fy)
	}
	return max(0.08*m.Length/2+penetration, 2*penetration)
}

func (p *planner) planFibers(l *plannedLink, m *model.Member) (err error) {
	inside, planar := p.inDiaphragm(&l.link)
	plan, mesh, zones := spread{limits: p.Strains}, fiber.Solid, l.Rigid
	if planar {
		mesh = fiber.Layers
	} else if m.Role == model.PierRole {
		mesh = fiber.Slender
	}
	// A beam in a rigid floor is free to lengthen as it cracks.
	plan.used[0], plan.used[twist] = !inside, l.GJ > 0
	for end := range 2 {
		plan.used[bending(0, end)], plan.used[bending(1, end)] = !l.HingedIn(0, end), !l.HingedIn(1, end) && !planar
		if l.Hinged[end] {
			zones[end] = 0
		}
		if p.place(l, m, end); p.Strains == nil {
			sites := p.sites(&l.link, m, end)
			if plan.ends[end], err = p.capacityAt(l.Member, &sites, [2]bool{true, !planar}); err != nil {
				return err
			}
		}
	}
	plan.elastic[0][0], plan.elastic[twist][twist] = (zones[0]+zones[1])/l.EA, l.Length/l.GJ
	for plane := 0; plane < 2 && m.Role == model.PierRole; plane++ { // a wall is too deep to leave shear out
		i, j, shear := bending(plane, 0), bending(plane, 1), 1/(l.GAs[plane]*l.Length)
		plan.elastic[i][i], plan.elastic[i][j], plan.elastic[j][i], plan.elastic[j][j] = shear, -shear, -shear, shear
	}
	points, weights := lobatto(p.Points)
	flexible := l.Length - zones[0] - zones[1]
	if share := hingeLength(m.Section, m) / flexible; p.Regularize {
		if points, weights = hingeRadau(min(share, longestHinge)); share > longestHinge {
			p.ShortHinges = append(p.ShortHinges, l.Member)
		}
	}
	for i, point := range points {
		x := min(zones[0]+point*flexible, l.Length)
		key := layoutKey{p.sectionAt(m, m.Stations[l.Index]+x), mesh}
		if p.layouts[key] == nil {
			p.layouts[key] = fiber.Cut(key.section, mesh)
		}
		plan.stations = append(plan.stations, station{Section: fiber.Section{Layout: p.layouts[key]}, fraction: x / l.Length, weight: weights[i] * flexible, onSpan: l.onSpan(x)})
	}
	p.digest.AddFlags(plan.used[:]...)
	p.digestCapacity(&plan.ends[0])
	p.digestCapacity(&plan.ends[1])
	for i := range plan.stations {
		s := &plan.stations[i]
		p.digest.Add(s.fraction, s.weight, s.onSpan[0], s.onSpan[1], s.onSpan[2])
	}
	l.create = func(*link) behavior {
		fresh := plan
		fresh.stations = append([]station(nil), plan.stations...)
		for i := range fresh.stations {
			fresh.stations[i].Section = fresh.stations[i].NewSection()
		}
		return &fresh
	}
	return nil
}
