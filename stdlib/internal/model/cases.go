package model

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// The cases that every model has, by their place in Cases.
const (
	Dead = iota
	Live
	RoofLive
)

// A Case is a set of loads that act together.
type Case struct {
	Name       string
	Origin     any // of its first load; nil for the three that always exist
	Loaded     bool
	Members    [][]element.Load // by member; nil when none is loaded
	Joints     []JointForce
	Diaphragms [][3]float64 // fx, fy and mz at each one's Center
	// Lifts is set when some load points up, and so is left out of the mass.
	Lifts bool

	diaphragmWeights []Weight
	jointWeights     []float64
}

// A JointForce is a force and a moment on a joint, along the global axes.
type JointForce struct {
	Joint int
	Force [6]float64
}

// CaseNamed finds a case, without regard to letter case, or returns -1.
func (m *Model) CaseNamed(name string) int {
	return slices.IndexFunc(m.Cases, func(c *Case) bool { return strings.EqualFold(c.Name, name) })
}

const maxCases = 200

func (b *builder) loadCase(name string, origin any) (*Case, error) {
	if i := b.CaseNamed(name); i >= 0 {
		return b.Cases[i], nil
	} else if strings.TrimSpace(name) == "" {
		return nil, Faultf(origin, "case", "a load case needs a name")
	} else if len(b.Cases) >= maxCases {
		return nil, Faultf(origin, "case", "the frame has more than %d load cases", maxCases)
	}
	c := b.newCase(name, origin)
	b.Cases = append(b.Cases, c)
	return c, nil
}

func (b *builder) newCase(name string, origin any) *Case {
	return &Case{Name: name, Origin: origin, Diaphragms: make([][3]float64, len(b.Diaphragms)), diaphragmWeights: make([]Weight, len(b.Diaphragms))}
}

// AllCases returns Cases and then Overhangs, as the factors of an analysis count them.
func (m *Model) AllCases() []*Case { return slices.Concat(m.Cases, m.Overhangs) }

// later queues a load for when the joints and diaphragms exist.
func (b *builder) later(origin any, name string, apply func(*Case) error) error {
	b.loads = append(b.loads, func() error {
		c, err := b.loadCase(name, origin)
		if err != nil {
			return err
		}
		return apply(c)
	})
	return nil
}

func (b *builder) load() error {
	for _, name := range []string{"dead", "live", "roof_live"} {
		_, _ = b.loadCase(name, nil) // these names are valid
	}
	failed := map[any]bool{}
	steps := []func() error{b.weighMembers, b.weighWalls}
	for i := range b.Panels {
		p := &b.Panels[i]
		steps = append(steps, func() error {
			if failed[p.Origin] {
				return nil
			}
			err := b.loadPanel(p, areaLoad{b.Cases[Dead], p.Weight()}, areaLoad{b.Cases[Live], p.Live}, areaLoad{b.Cases[RoofLive], p.RoofLive})
			failed[p.Origin] = err != nil
			return err
		})
	}
	steps = append(steps, b.loads...)
	return all(len(steps), func(i int) error { return steps[i]() })
}

var down = space.Z.Times(-1)

// distributed returns a load along a global direction.
func distributed(m *Member, from, to float64, direction space.Vector, start, end float64) element.Load {
	local := m.Axes.Local(direction)
	return alongAxes(from, to, local, start, end)
}

func alongAxes(from, to float64, local space.Vector, start, end float64) element.Load {
	load := element.Load{From: from, To: to}
	for k, share := range local {
		load.Start[k], load.End[k] = share*start, share*end
	}
	return load
}

func (b *builder) loadMember(c *Case, member int, load element.Load, weighs bool) {
	if c.Members == nil {
		c.Members = make([][]element.Load, len(b.Members))
	}
	c.Loaded = true
	if weighs {
		b.weighMemberLoad(c, &b.Members[member], load)
	}
	// Loads over the same stretch are kept as one.
	for i := range c.Members[member] {
		if same := &c.Members[member][i]; same.From == load.From && same.To == load.To {
			for k := range load.Start {
				same.Start[k], same.End[k] = same.Start[k]+load.Start[k], same.End[k]+load.End[k]
			}
			return
		}
	}
	c.Members[member] = append(c.Members[member], load)
}

func (b *builder) loadJoint(c *Case, load JointForce, weighs bool) {
	c.Joints, c.Loaded = append(c.Joints, load), true
	if weighs && b.weighs(c, -load.Force[2]) {
		b.weighJoint(c, load.Joint, -load.Force[2])
	}
}

func (b *builder) weighMembers() error {
	columns := map[int]*Member{} // by their top joint
	for i := range b.Members {
		m := &b.Members[i]
		weight := m.Section.Weight() * m.Factors().Weight
		switch {
		case m.Weighs == ClearLength && (m.Source != FromGrid || m.Role != BeamRole):
			weight *= max(0, 1-(m.Faces[0]+m.Faces[1])/m.Length)
		case m.Source != FromGrid:
		case m.Role == ColumnRole:
			columns[m.End(1)] = m // a story's columns come before its beams
		case m.Role == BeamRole && m.Weighs != FullLength:
			clear := m.Length
			for end := range 2 {
				if column := columns[m.End(end)]; column != nil {
					clear -= halfWidth(m, column)
				}
			}
			if clear <= 0 {
				return Faultf(m.Origin, "", "beam %q has no length between the faces of its columns", m.Name).WithHelp("check the units of the sections and the bays")
			}
			weight *= clear / m.Length
		}
		if weight > 0 {
			b.loadMember(b.Cases[Dead], i, distributed(m, 0, m.Length, down, weight, weight), true)
		}
	}
	return nil
}
