package steel

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

const (
	// A story is braced when its walls and braces take this much of its shear.
	bracedShare = 0.8
	// crackedBeam is the share of a concrete beam's stiffness that is counted on to restrain a column.
	crackedBeam = 0.35
)

// A Support is what holds the end of a column against turning, where that is not beams.
type Support string

// The supports.
const (
	Fixed  Support = "fixed"
	Pinned Support = "pinned"
	Free   Support = "free"
)

// A Restraint is a support or, where that is "", the stiffness of a joint's columns over that of its beams.
type Restraint struct {
	Support Support
	Ratio   float64
}

func (r Restraint) resists() bool { return r.Support == "" || r.Support == Fixed }

// A Buckling is a span as its effective length sees it.
type Buckling struct {
	Length     float64
	Sways      bool
	Apart      bool // it sways in a way that no story's drift measures, as a mast on a roof does
	Ends       [2]Restraint
	FrameShare float64 // of its story's weight, on the columns that resist this sway
}

// A Story is how one story resists sway along X or Y.
type Story struct {
	Braced       bool
	Shear, Drift float64 // under one set of lateral forces; the drift is a ratio
	FrameShare   float64
}

// A Sway holds each story's resistance along X and Y. Index 0 is story 1.
type Sway struct {
	*Framing
	Stories [][2]Story
}

// NewSway measures the stories under dead load, and under lateral forces along X and along Y.
func NewSway(f *Framing, dead response.Static, pushed [2]response.Static) *Sway {
	s := &Sway{f, make([][2]Story, f.Stories())}
	for along := range pushed {
		for i, story := range response.Stories(pushed[along]) {
			shear := story.Shear[along].Size()
			braced := i < f.Ground || story.WallShear[along].Size()+story.BraceShear[along].Size() >= bracedShare*shear
			s.Stories[i][along] = Story{Braced: braced, Shear: shear, Drift: story.Drift[along]}
		}
	}
	totals := make([]float64, f.Stories())
	var probe linear.Probe
	for i := range f.Members {
		m := &f.Members[i]
		if m.Role != model.ColumnRole || !f.stands(i) {
			continue
		}
		load := max(0, -probe.Forces(dead.State, i, linear.Station{X: m.Length / 2})[0])
		totals[m.Story-1] += load
		var resists [2]bool
		for plane := range 2 {
			ends := f.restraints(f.Spans(i, plane)[0], sideways(m, plane))
			along := alongOf(sideways(m, plane))
			resists[along] = resists[along] || ends[0].resists() || ends[1].resists()
		}
		for along := range resists {
			if resists[along] {
				s.Stories[m.Story-1][along].FrameShare += load
			}
		}
	}
	for i, total := range totals {
		for along := range 2 {
			if story := &s.Stories[i][along]; story.Braced || total == 0 {
				story.FrameShare = 0
			} else {
				story.FrameShare /= total
			}
		}
	}
	return s
}

func alongOf(d space.Vector) model.Axis {
	if math.Abs(d[1]) > math.Abs(d[0]) {
		return model.AlongY
	}
	return model.AlongX
}

func (f *Framing) restraints(span Span, d space.Vector) [2]Restraint {
	return [2]Restraint{f.restraint(span.Ends[0], d), f.restraint(span.Ends[1], d)}
}

// restraint measures how the end of a span that sways along d is kept from turning.
func (f *Framing) restraint(at Hold, d space.Vector) Restraint {
	own := &f.Members[at.Member]
	about := own.Axes[0].Cross(d).Unit()
	planeOf := func(m *model.Member) int {
		if math.Abs(m.Axes[1].Dot(about)) > math.Abs(m.Axes[2].Dot(about)) {
			return 1
		}
		return 0
	}
	joint, hinged := &f.Joints[at.Joint], hingedAt(own, at.Joint, planeOf(own))
	switch {
	case at.Free:
		return Restraint{Support: Free}
	case joint.Supported() && !hinged && joint.Fixed[3+alongOf(about)]:
		return Restraint{Support: Fixed}
	case hinged && !joint.Supported():
		return Restraint{Support: Free}
	case hinged:
		return Restraint{Support: Pinned}
	}
	var columns, beams float64
	for _, k := range f.membersAt[at.Joint] {
		m := &f.Members[k]
		plane := planeOf(m)
		if hingedAt(m, at.Joint, plane) || m.Role == model.BraceRole {
			continue
		}
		local := m.Axes.Local(about)
		rigidity := m.Section.Material.E * (m.Section.I22*local[1]*local[1] + m.Section.I33*local[2]*local[2])
		for _, span := range f.Spans(k, plane) {
			side := slices.IndexFunc(span.Ends[:], func(h Hold) bool { return h.Joint == at.Joint })
			if side < 0 {
				continue
			}
			switch far, stiffness := span.Ends[1-side], rigidity/span.Length(); {
			case m.Role == own.Role:
				columns += stiffness
			case !far.Free:
				if hingedAt(&f.Members[far.Member], far.Joint, plane) {
					stiffness /= 2
				}
				if m.Section.Material.Kind == section.Concrete {
					stiffness *= crackedBeam
				}
				beams += stiffness
			}
		}
	}
	switch {
	case beams > 1e-6*columns:
		return Restraint{Ratio: columns / beams}
	case joint.Supported() || f.onWall[at.Joint]:
		return Restraint{Support: Pinned}
	}
	return Restraint{Support: Free}
}

// Buckling describes each span of a member in a plane.
func (s *Sway) Buckling(member, plane int) (list []Buckling) {
	m := &s.Members[member]
	d := sideways(m, plane)
	for _, span := range s.Spans(member, plane) {
		b := Buckling{Length: span.Length(), Sways: span.cantilever(), Ends: [2]Restraint{{Support: Fixed}, {Support: Free}}, FrameShare: 1}
		if m.Role == model.ColumnRole && m.Pinned != [2]bool{true, true} {
			story := s.Stories[m.Story-1][alongOf(d)]
			tied := s.tied(span.Ends[0].Joint, d) && s.tied(span.Ends[1].Joint, d)
			held := s.holds(span.Ends[0].Joint, m, d) && s.holds(span.Ends[1].Joint, m, d)
			b.Ends = s.restraints(span, d)
			leans := held && !b.Ends[0].resists() && !b.Ends[1].resists() && (story.FrameShare > 0 || story.Braced)
			b.Sways = !leans && (!story.Braced || !tied)
			if story.FrameShare > 0 {
				b.FrameShare = story.FrameShare
			}
		}
		b.Apart = b.Sways && (span.cantilever() || !s.atLevel(span.Ends[0].Joint) || !s.atLevel(span.Ends[1].Joint))
		list = append(list, b)
	}
	return list
}

func (f *Framing) atLevel(joint int) bool {
	return slices.ContainsFunc(f.Levels, func(z float64) bool { return math.Abs(z-f.Joints[joint].At[2]) <= model.Tolerance })
}

// tied reports whether a joint moves along d only as its story's bracing does.
func (f *Framing) tied(joint int, d space.Vector) bool {
	return f.supportedAlong(joint, d) || f.Joints[joint].Diaphragm >= 0 || slices.ContainsFunc(f.membersAt[joint], func(k int) bool {
		return f.Members[k].Role == model.BraceRole && math.Abs(f.Members[k].Axes[0].Dot(d)) > 0.2
	})
}
