// Package linear assembles a model's elastic stiffness, factors it, and solves it
// for loads, with or without P-Delta.
package linear

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/parallel"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/shell"
	"github.com/portico-lang/portico/stdlib/internal/space"
	"github.com/portico-lang/portico/stdlib/internal/sparse"
)

// A Cache returns what compute gave before for the same key, or calls it.
type Cache func(key string, compute func() (result any, bytes int, err error)) (any, error)

// NoCache always computes.
func NoCache(_ string, compute func() (any, int, error)) (any, error) {
	result, _, err := compute()
	return result, err
}

// Cached is a Cache for results of one type.
func Cached[T any](cache Cache, key string, compute func() (T, int, error)) (result T, err error) {
	found, err := cache(key, func() (any, int, error) { return compute() })
	if err != nil {
		return result, err
	}
	return found.(T), nil
}

// Cracking holds the factors on stiffness. Zero stands for 1, and a part's own factor comes first.
type Cracking struct {
	Beams, Columns float64
	Walls          []float64 // by pier; may be nil
	ConcreteOnly   bool
}

func (c *Cracking) choose(own, general float64, m *section.Material) float64 {
	if c.ConcreteOnly && m.Kind != section.Concrete {
		general = 1
	}
	return cmp.Or(own, general, 1)
}

func (c *Cracking) ofMember(m *model.Member) float64 {
	general := 1.0
	switch m.Role {
	case model.BeamRole:
		general = c.Beams
	case model.ColumnRole:
		general = c.Columns
	}
	return c.choose(m.Cracked, general, m.Section.Material)
}

// A Structure is a model with its stiffness.
type Structure struct {
	*model.Model
	*stiffness
	Key string // the same for two structures just when their stiffness is

	cases     []*model.Case
	casesLock sync.Mutex
	solutions [][]float64 // by case; nil for one that has no loads
	nearOnce  sync.Once
	near      *supportNeighbors
	cutsOnce  sync.Once
	cuts      [][]storyCut
}

// stiffness knows no names and no loads, so that other runs can share it.
type stiffness struct {
	*unknowns
	elements     []frameElement
	firstElement []int // of each member
	shells       []*shellElement
	layout       *sparse.Layout
	matrix       *sparse.Matrix
	factor       *sparse.Factor
	spins        []spin
}

type frameElement struct {
	*element.Beam
	joints [2]int
	axes   space.Axes
	member int // -1 in a tie
}

type shellElement struct {
	shell.Rectangle
	k *[24][24]float64
}

// New returns a model's structure. A mechanism is an error.
func New(ctx context.Context, cache Cache, m *model.Model, cracking Cracking) (*Structure, error) {
	s := &Structure{Model: m, cases: m.AllCases()}
	properties, rectangles := s.memberProperties(&cracking), s.shellProperties(&cracking)
	digest := model.NewDigest(m.GeometryKey())
	for i := range properties {
		p := &properties[i]
		digest.Add(p.EA, p.GJ, p.EI[0], p.EI[1], p.GAs[0], p.GAs[1], p.Rigid[0], p.Rigid[1])
		digest.AddFlags(p.Hinged[0], p.Hinged[1])
		for _, r := range s.memberOrTie(i).Releases {
			digest.AddFlags(r.T, r.M2, r.M3)
		}
	}
	for _, r := range rectangles {
		digest.Add(r.Thickness, r.E, r.Nu, r.Cracked)
	}
	s.Key = digest.Key()
	var err error
	s.stiffness, err = Cached(cache, s.Key, func() (*stiffness, int, error) {
		if err := s.build(ctx, cache, properties, rectangles); err != nil {
			return nil, 0, err
		}
		return s.stiffness, s.factor.Bytes() + s.matrix.Bytes() + 120*len(s.elements), nil
	})
	if err == nil { // so that the ordering stays cached for the edit that changes a section
		_, err = Cached(cache, m.GeometryKey(), func() (plan, int, error) { return plan{s.unknowns, s.layout}, 200 * s.count, nil })
	}
	return s, err
}

// memberProperties describes each member, and then each tie, as if it were one element.
func (s *Structure) memberProperties(cracking *Cracking) []element.Properties {
	list := make([]element.Properties, len(s.Members)+len(s.Embedded))
	for i := range list {
		m := s.memberOrTie(i)
		profile, e, g := m.Section, m.Section.Material.E, m.Section.Material.G()
		bending, k := e*cracking.ofMember(m), m.Factors()
		list[i] = element.Properties{
			EA: e * profile.A * k.A, GJ: g * profile.J * k.J, EI: [2]float64{bending * profile.I33 * k.I33, bending * profile.I22 * k.I22},
			GAs: [2]float64{g * profile.As2 * k.As2, g * profile.As3 * k.As3}, Hinged: m.Pinned, Rigid: m.Rigid,
		}
	}
	return list
}

func (s *Structure) memberOrTie(i int) *model.Member {
	if i < len(s.Members) {
		return &s.Members[i]
	}
	return &s.Embedded[i-len(s.Members)]
}

func (s *Structure) shellProperties(cracking *Cracking) []shell.Rectangle {
	list := make([]shell.Rectangle, len(s.Shells))
	for i, each := range s.Shells {
		p, general := &s.Piers[each.Pier], 1.0
		if cracking.Walls != nil {
			general = cracking.Walls[each.Pier]
		}
		list[i] = shell.Rectangle{
			Width: each.Width, Height: each.Height, Thickness: p.Thickness, E: p.Material.E, Nu: p.Material.Nu,
			Cracked: cracking.choose(p.Cracked, general, p.Material),
		}
	}
	return list
}

// A plan is what stays the same when only sections change.
type plan struct {
	unknowns *unknowns
	layout   *sparse.Layout
}

func (s *Structure) build(ctx context.Context, cache Cache, properties []element.Properties, rectangles []shell.Rectangle) error {
	s.stiffness = &stiffness{}
	var p plan
	var err error
	parallel.Both(func() {
		p, err = Cached(cache, s.GeometryKey(), func() (plan, int, error) {
			u := numberUnknowns(s.Model)
			layout, err := sparse.Analyze(ctx, s.graph(u))
			return plan{u, layout}, 200 * u.count, err
		})
	}, func() { s.makeElements(properties, rectangles) })
	if errors.Is(err, sparse.ErrTooLarge) {
		return model.Faultf(nil, "", "this model is too large to analyze: its factored stiffness would not fit in memory")
	} else if err != nil {
		return err
	}
	s.unknowns, s.layout = p.unknowns, p.layout
	if s.spins, err = s.findSpins(ctx); err != nil {
		return err
	}
	matrix, gross, _ := s.assemble(nil)
	s.matrix = matrix
	s.factor, err = s.factorStable(ctx, matrix, gross, unstable)
	return err
}

func (s *Structure) makeElements(properties []element.Properties, rectangles []shell.Rectangle) {
	beams := map[element.Properties]*element.Beam{}
	s.elements = make([]frameElement, 0, len(properties))
	for i, whole := range properties {
		m, member := s.memberOrTie(i), -1
		if i < len(s.Members) {
			member, s.firstElement = i, append(s.firstElement, len(s.elements))
		}
		for k := range m.Joints[1:] {
			p := whole
			p.Length = m.Stations[k+1] - m.Stations[k]
			if k > 0 {
				p.Hinged[0], p.Rigid[0] = false, 0
			}
			if k < len(m.Joints)-2 {
				p.Hinged[1], p.Rigid[1] = false, 0
			}
			for end, r := range m.Releases {
				if k != end*(len(m.Joints)-2) {
					continue
				}
				if p.Released[0][end], p.Released[1][end] = r.M3, r.M2; r.T {
					p.GJ = 0
				}
			}
			beam := beams[p]
			if beam == nil {
				beam = element.NewBeam(p)
				beams[p] = beam
			}
			s.elements = append(s.elements, frameElement{beam, [2]int(m.Joints[k:]), m.Axes, member})
		}
	}
	shells := map[shell.Rectangle]*shellElement{}
	for _, r := range rectangles {
		if shells[r] == nil {
			shells[r] = &shellElement{r, r.Stiffness()}
		}
		s.shells = append(s.shells, shells[r])
	}
}

func (s *Structure) graph(u *unknowns) *sparse.Graph {
	count := len(s.Members) + len(s.Embedded)
	g := &sparse.Graph{
		Sizes: u.sizes, Last: len(s.Diaphragms), Points: make([][3]float64, 0, len(u.sizes)),
		CliqueStart: make([]int32, 1, 1+count+len(s.Shells)), CliqueGroups: make([]int32, 0, 4*(count+len(s.Shells))),
	}
	for i := range s.Joints {
		g.Points = append(g.Points, s.Joints[i].At)
	}
	for i := range s.Diaphragms {
		g.Points = append(g.Points, s.Diaphragms[i].Center)
	}
	couple := func(joints []int) {
		for _, j := range joints {
			if g.CliqueGroups = append(g.CliqueGroups, int32(j)); s.Joints[j].Diaphragm >= 0 {
				g.CliqueGroups = append(g.CliqueGroups, int32(len(s.Joints)+s.Joints[j].Diaphragm))
			}
		}
		g.CliqueStart = append(g.CliqueStart, int32(len(g.CliqueGroups)))
	}
	for i := range count {
		joints := s.memberOrTie(i).Joints
		for k := range joints[1:] {
			couple(joints[k : k+2])
		}
	}
	for i := range s.Shells {
		couple(s.Shells[i].Joints[:])
	}
	return g
}

// shellAxes returns a shell's own axes: along its wall, up, and their cross product.
func (s *Structure) shellAxes(shell int) space.Axes {
	along := s.Piers[s.Shells[shell].Pier].Axes[1]
	return space.Axes{along, space.Z, along.Cross(space.Z)}
}
