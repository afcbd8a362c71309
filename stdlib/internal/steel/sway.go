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
	Stack      float64 // the length between those ends over its own: more than 1 where it sways in one piece with other stories
	FrameShare float64 // of its story's weight, on the columns that resist this sway
}

// A Story is how one story resists sway along X or Y.
type Story struct {
	Braced       bool
	Framed       bool    // beams keep the top of some column from turning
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
	s.findFrames()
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
			ends := f.restraints(s.swaying(f.Spans(i, plane)[0], sideways(m, plane)), sideways(m, plane))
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

func (s *Sway) findFrames() {
	for i := range s.Members {
		m := &s.Members[i]
		for k := 0; m.Role == model.ColumnRole && k < len(m.Joints); k++ {
			level := s.levelOf(m.Joints[k])
			for plane := 0; plane < 2 && level > 0; plane++ {
				d := sideways(m, plane)
				story := &s.Stories[level-1][alongOf(d)]
				story.Framed = story.Framed || s.restraint(Hold{Joint: m.Joints[k], Member: i}, d).Support == ""
			}
		}
	}
}

// swaying extends a column's span through the floors at which nothing keeps any column from turning, between
// stories that are not braced. Such a floor only makes the columns sway together, as one longer column.
func (s *Sway) swaying(span Span, d space.Vector) Span {
	height := func(h Hold) float64 { return s.Joints[h.Joint].At[2] }
	for end := range 2 {
		for going := true; going; {
			at, level := span.Ends[end], s.levelOf(span.Ends[end].Joint)
			if level < 1 || level >= len(s.Stories) || !s.columnPasses(at.Joint) || s.supportedAlong(at.Joint, d) {
				break
			} else if below, above := s.Stories[level-1][alongOf(d)], s.Stories[level][alongOf(d)]; below.Framed || below.Braced || above.Braced {
				break
			}
			going = false
			for _, next := range s.columnSpansFrom(at.Joint, d) {
				if !going && (height(next.Ends[1])-height(at))*(height(at)-height(span.Ends[1-end])) > 0 {
					span.Ends[end], span.To, going = next.Ends[1], span.To+next.Length(), true
				}
			}
		}
	}
	return span
}

// columnSpansFrom returns the spans of columns that sway along d and end at a joint, each with that end first.
func (f *Framing) columnSpansFrom(joint int, d space.Vector) (spans []Span) {
	for _, k := range f.membersAt[joint] {
		m, plane := &f.Members[k], 0
		if m.Role != model.ColumnRole {
			continue
		} else if math.Abs(m.Axes[2].Dot(d)) > math.Abs(m.Axes[1].Dot(d)) {
			plane = 1
		}
		for _, span := range f.Spans(k, plane) {
			if span.Ends[1].Joint == joint {
				slices.Reverse(span.Ends[:])
			}
			if span.Ends[0].Joint == joint {
				spans = append(spans, span)
			}
		}
	}
	return spans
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
		b := Buckling{Length: span.Length(), Sways: span.cantilever(), Ends: [2]Restraint{{Support: Fixed}, {Support: Free}}, Stack: 1, FrameShare: 1}
		if m.Role == model.ColumnRole && m.Pinned != [2]bool{true, true} {
			story := s.Stories[m.Story-1][alongOf(d)]
			tied := s.tied(span.Ends[0].Joint, d) && s.tied(span.Ends[1].Joint, d)
			held := s.holds(span.Ends[0].Joint, m, d) && s.holds(span.Ends[1].Joint, m, d)
			whole := s.swaying(span, d)
			b.Ends, b.Stack = s.restraints(whole, d), whole.Length()/span.Length()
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

func (f *Framing) atLevel(joint int) bool { return f.levelOf(joint) >= 0 }

func (f *Framing) levelOf(joint int) int {
	return slices.IndexFunc(f.Levels, func(z float64) bool { return math.Abs(z-f.Joints[joint].At[2]) <= model.Tolerance })
}

// tied reports whether a joint moves along d only as its story's bracing does.
func (f *Framing) tied(joint int, d space.Vector) bool {
	return f.supportedAlong(joint, d) || f.Joints[joint].Diaphragm >= 0 || slices.ContainsFunc(f.membersAt[joint], func(k int) bool {
		return f.Members[k].Role == model.BraceRole && math.Abs(f.Members[k].Axes[0].Dot(d)) > 0.2
	})
}
