package seismic

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Material returns "concrete", "steel" or "mixed", by the columns, braces and walls above the ground.
func (b *Building) Material() string {
	kinds := map[bool]bool{}
	for i := range b.Members {
		if m := &b.Members[i]; m.Role != model.BeamRole && m.Story > b.Ground {
			kinds[m.Section.Material.Kind == section.Concrete] = true
		}
	}
	for i := range b.Piers {
		if b.Piers[i].Story > b.Ground {
			kinds[b.Piers[i].Material.Kind == section.Concrete] = true
		}
	}
	switch {
	case len(kinds) == 2:
		return "mixed"
	case kinds[false]:
		return "steel"
	}
	return "concrete"
}

// Skew returns the largest angle in plan between the axes and a wall, a brace, or a beam rigidly joined to columns.
func (b *Building) Skew() (largest float64) {
	note := func(line space.Vector) {
		if x, y := math.Abs(line[0]), math.Abs(line[1]); min(x, y) > 1e-3 {
			largest = max(largest, math.Atan2(min(x, y), max(x, y)))
		}
	}
	for i := range b.Members {
		m := &b.Members[i]
		frames := m.Role == model.BeamRole && m.Pinned != [2]bool{true, true} && min(m.Faces[0], m.Faces[1]) > 0
		if m.Story > b.Ground && (frames || m.Role == model.BraceRole) {
			note(m.Axes[0])
		}
	}
	for i := range b.Piers {
		if b.Piers[i].Story > b.Ground {
			note(b.Piers[i].Axes[1])
		}
	}
	return largest
}

// A Discontinuity is a column or a wall that does not go on in the story below.
type Discontinuity struct {
	Name    string
	Story   int
	Wall    bool
	InPlane bool    // a wall that has another below it in its own plane
	Offset  float64 // how far it is from what is below it; of a wall that overlaps that, its length that does not
	Size    float64 // its own length in plan
	index   int     // of the member or pier
}

// Discontinuities lists the columns and walls above the ground that stand on beams or on nothing.
func (b *Building) Discontinuities() (found []Discontinuity) {
	standing := make([]bool, len(b.Joints)) // something vertical comes up to it, or it has a support
	for j := range standing {
		standing[j] = b.Joints[j].Fixed[2] || b.Joints[j].Springs[2] > 0
	}
	for _, s := range b.Shells {
		standing[s.Joints[2]], standing[s.Joints[3]] = true, true
	}
	for i := range b.Members {
		m := &b.Members[i]
		for _, j := range m.Joints {
			standing[j] = standing[j] || m.Role == model.ColumnRole && j != m.End(foot(m))
		}
	}
	for i := range b.Members {
		if m := &b.Members[i]; m.Role == model.ColumnRole && m.Story > b.Ground && !standing[m.End(foot(m))] {
			offset := b.distanceToSupport(b.Joints[m.End(foot(m))].At, standing)
			found = append(found, Discontinuity{Name: m.Name, Story: m.Story, Offset: offset, Size: max(m.Section.Width, m.Section.Depth), index: i})
		}
	}
	for i := range b.Piers {
		if d := b.wallDiscontinuity(i, standing); d != nil {
			found = append(found, *d)
		}
	}
	return found
}

// foot returns a member's lower end.
func foot(m *model.Member) int {
	if m.Axes[0][2] < 0 {
		return 1
	}
	return 0
}

func (b *Building) distanceToSupport(at space.Vector, standing []bool) float64 {
	least := math.Inf(1)
	for j := range b.Joints {
		if offset := b.Joints[j].At.Minus(at); standing[j] && offset[2] <= model.Tolerance {
			least = min(least, math.Hypot(offset[0], offset[1])+math.Abs(offset[2]))
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

func (b *Building) wallDiscontinuity(pier int, standing []bool) *Discontinuity {
	p := &b.Piers[pier]
	d := &Discontinuity{Name: p.Name, Story: p.Story, Wall: true, Size: p.Span(), Offset: p.Span(), index: pier}
	grounded := slices.ContainsFunc(p.Shells, func(i int) bool {
		return b.Joints[b.Shells[i].Joints[0]].Fixed[2] || b.Joints[b.Shells[i].Joints[0]].Springs[2] > 0
	})
	nearest := math.Inf(1)
	for i := range b.Piers {
		if below := &b.Piers[i]; below.Story == p.Story-1 && p.InLineWith(below) {
			d.InPlane, d.Offset = true, d.Offset-p.Overlap(below)
			nearest = min(nearest, below.Start.Plus(below.End).Minus(p.Start).Minus(p.End).AtHeight(0).Length()/2)
		}
	}
	switch {
	case p.Story <= b.Ground || grounded || d.Offset < 0.05*d.Size:
		return nil
	case !d.InPlane:
		d.Offset = max(d.Size, b.distanceToSupport(p.Start.Plus(p.End).Times(0.5), standing))
	case d.Offset == d.Size:
		d.Offset = nearest
	}
	return d
}

// Shares returns what a discontinuous member carries of its story's shear under lateral forces, and of its dead load.
func (b *Building) Shares(d *Discontinuity, pushed response.Static, along model.Axis) (shear, gravity float64) {
	carried := func(s *linear.State) space.Vector {
		if d.Wall {
			forces := s.PierForces([]int{d.index}, false, space.Vector{}, &space.Axes{space.X, space.Y, space.Z})
			return space.Vector(forces[:3])
		}
		m := &b.Members[d.index]
		return new(linear.Probe).Carried(s, d.index, linear.Station{X: float64(foot(m)) * m.Length, Past: foot(m) == 0})
	}
	share := func(part, whole float64) float64 { return math.Abs(part) / max(math.Abs(whole), math.Abs(part), 1e-9) }
	return share(carried(pushed.State)[along], pushed.StoryShears()[d.Story-1].Total(along)), share(carried(b.dead)[2], b.Floors[d.Story-b.Ground-1].Dead)
}
