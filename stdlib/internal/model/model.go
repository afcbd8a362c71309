// Package model turns the parts that a script lists into joints, members, shells,
// diaphragms, loads and masses. docs/modeling.md states its conventions.
package model

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Tolerance is the distance within which two points are one joint.
const Tolerance = 1e-3

// Directions names a joint's six degrees of freedom.
var Directions = [6]string{"ux", "uy", "uz", "rx", "ry", "rz"}

// A Model is a finished structure. It never changes.
type Model struct {
	Name       string
	Parts      []Part
	Lines      [2][]float64 // the grid's coordinates along X and Y
	Levels     []float64    // elevations, from the base up; nil without stories
	Ground     int          // the highest level that is held laterally: 0, or the top of a basement
	Joints     []Joint
	Members    []Member
	Embedded   []Member // ties that carry a beam's fixity into a wall
	Piers      []Pier
	Shells     []Shell
	Panels     []Panel
	FreePanels []*FreePanel // floors off the grid, which Panels leaves out
	Diaphragms []Diaphragm
	Cases      []*Case
	Overhangs  []*Case // for each case, the part of it that acts on cantilevers and balconies
	Warnings   []*Fault

	tree        *space.Tree
	memberNames map[string]int
	nameOnce    sync.Once
	keyOnce     sync.Once
	key         string
	pairsOnce   sync.Once
	pairs       [][]JointPair
}

// A Joint is where members and shells meet.
type Joint struct {
	At        space.Vector
	Level     int // -1 between levels
	Diaphragm int // -1 for none
	Fixed     [6]bool
	Springs   [6]float64
	Origin    any // of the first part that has it
}

// Supported reports whether anything ties the joint to the ground.
func (j *Joint) Supported() bool { return j.Fixed != [6]bool{} || j.Springs != [6]float64{} }

// A Role is what a member does, as its cracking and its design see it.
type Role string

// The roles. A free member is a brace when it slopes and is pinned at both ends; any
// other is a column when it is steeper than 45°, and otherwise a beam.
const (
	ColumnRole Role = "column"
	BeamRole   Role = "beam"
	BraceRole  Role = "brace"
)

// A Source is the kind of part that made a member.
type Source int

// The sources.
const (
	FromGrid Source = iota
	FromSecondary
	FromCantilever
	FromFree
)

// Framing is what any part says of its members.
type Framing struct {
	Section *section.Section
	Angle   float64
	Pinned  [2]bool
	Cracked float64 // its own factor on I22 and I33, or 0 for that of the analysis

	Modifiers *Modifiers // nil for none
	Releases  [2]Release
	RigidEnds *RigidEnds // nil for those of the frame
	Weighs    WeighedLength
}

// A Member is the engineer's member. The joints on it cut it into elements.
type Member struct {
	Framing
	Name     string
	Role     Role
	Source   Source
	Story    int // 0 without stories
	Origin   any
	Axes     space.Axes
	Length   float64
	Joints   []int      // from start to end
	Stations []float64  // the distance to each joint
	Faces    [2]float64 // from each end to the face of the column or beam that it meets
	Rigid    [2]float64
	Overhang bool // it is a cantilever, or hangs from cantilevers
	Root     Root
}

// Root says which end of a cantilever is held.
type Root int

// The roots. A member that is no cantilever has NoRoot.
const (
	NoRoot Root = iota
	RootAtStart
	RootAtEnd
)

// End returns the joint at the start (0) or the end (1).
func (m *Member) End(end int) int { return m.Joints[end*(len(m.Joints)-1)] }

// Snap keeps a distance on the member, and moves it onto a joint that is within round-off of it.
func (m *Member) Snap(x float64) float64 {
	if k := near(m.Stations, x); k >= 0 && math.Abs(m.Stations[k]-x) <= 1e-9*m.Length {
		return m.Stations[k]
	}
	return min(max(x, 0), m.Length)
}

// A Fault is an error or a warning about a part.
type Fault struct {
	Origin   any    // as the part gave it; nil for the whole model
	Argument string // the part's argument that is at fault, or ""
	Message  string
	Spanish  string // in warnings
	Help     string
}

func (f *Fault) Error() string { return f.Message }

// Faultf returns an error about an argument of a part.
func Faultf(origin any, argument, format string, args ...any) *Fault {
	return &Fault{Origin: origin, Argument: argument, Message: fmt.Sprintf(format, args...)}
}

// WithHelp sets the likely fix and returns f.
func (f *Fault) WithHelp(format string, args ...any) *Fault {
	f.Help = fmt.Sprintf(format, args...)
	return f
}

// Warningf returns a warning. Both formats take the same arguments.
func Warningf(origin any, english, spanish string, args ...any) *Fault {
	return &Fault{Origin: origin, Message: fmt.Sprintf(english, args...), Spanish: fmt.Sprintf(spanish, args...)}
}

// Stories returns how many stories there are.
func (m *Model) Stories() int { return max(0, len(m.Levels)-1) }

// StoryHeight returns the height of a story, which counts from 1.
func (m *Model) StoryHeight(story int) float64 { return m.Levels[story] - m.Levels[story-1] }

// near returns the index of the value of a sorted list that is within Tolerance of x, or -1.
func near(sorted []float64, x float64) int {
	i, _ := slices.BinarySearch(sorted, x-Tolerance)
	if i < len(sorted) && sorted[i] <= x+Tolerance {
		return i
	}
	return -1
}

// storyAt returns the story that holds an elevation, its floor included.
func (m *Model) storyAt(z float64) int {
	i, _ := slices.BinarySearch(m.Levels, z-Tolerance)
	return min(max(i, 1), m.Stories())
}

// JointName returns "B2/3" for a joint on the grid, and its coordinates for any other.
func (m *Model) JointName(joint int) string { return m.pointName(m.Joints[joint].At) }

func (m *Model) pointName(p space.Vector) string {
	i, j, level := near(m.Lines[0], p[0]), near(m.Lines[1], p[1]), near(m.Levels, p[2])
	if i >= 0 && j >= 0 && level >= 0 {
		return fmt.Sprintf("%s/%d", crossing{i, j}, level)
	}
	return fmt.Sprintf("[%s, %s, %s]", meters(p[0]), meters(p[1]), meters(p[2]))
}

func meters(x float64) string { return fmt.Sprintf("%g m", math.Round(x*1e3)/1e3+0) }

// MemberNamed finds a member, without regard to letter case.
func (m *Model) MemberNamed(name string) (int, error) {
	i, fault := m.memberNamed(name)
	return i, fault.of(nil, "")
}

func (m *Model) memberNamed(name string) (int, *Fault) {
	m.nameOnce.Do(func() {
		m.memberNames = make(map[string]int, len(m.Members))
		for i := range m.Members {
			m.memberNames[strings.ToUpper(m.Members[i].Name)] = i
		}
	})
	if i, ok := m.memberNames[strings.ToUpper(name)]; ok {
		return i, nil
	}
	names := make([]string, len(m.Members))
	for i := range names {
		names[i] = m.Members[i].Name
	}
	return 0, unknownName("member", name, names, `a column is "B2/3", and a beam "A1-B1/3", toward +X or +Y`)
}

// A JointPair is two joints of one vertical line, on the levels below and above a story.
type JointPair struct{ Below, Above int }

// DriftLines returns the vertical lines of a story that have a joint at both of its
// levels. In a story that has none, the members that span it stand in for them.
func (m *Model) DriftLines(story int) []JointPair {
	m.pairsOnce.Do(func() {
		m.pairs = make([][]JointPair, len(m.Levels))
		for above, j := range m.Joints {
			if j.Level < 1 {
				continue
			}
			if below := m.jointAt(j.At.AtHeight(m.Levels[j.Level-1])); below >= 0 {
				m.pairs[j.Level] = append(m.pairs[j.Level], JointPair{below, above})
			}
		}
		for level := 1; level < len(m.Levels); level++ {
			if m.pairs[level] == nil {
				m.pairs[level] = m.slopingLines(level)
			}
		}
	})
	return m.pairs[story]
}

func (m *Model) slopingLines(story int) (pairs []JointPair) {
	for i := range m.Members {
		on := func(level int) int {
			return slices.IndexFunc(m.Members[i].Joints, func(j int) bool { return m.Joints[j].Level == level })
		}
		if below, above := on(story-1), on(story); below >= 0 && above >= 0 {
			pairs = append(pairs, JointPair{m.Members[i].Joints[below], m.Members[i].Joints[above]})
		}
	}
	return pairs
}
