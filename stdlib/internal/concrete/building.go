package concrete

import (
	"fmt"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Building is what is to be designed.
type Building struct {
	*model.Model
	Stock
	Combinations []Combination
	Dead, Live   *linear.State // unfactored; Live includes the roof's
	BeamCracking float64       // the analysis's factor on the stiffness of beams
	Sway         []float64     // by story, from 1: a factor on the earthquake's forces
	// By direction: the design displacement of each level, from the base, or zeros where it is not known;
	// and the seismic reduction factor or 0.
	Displacements [2][]float64
	Reduction     [2]float64
	WallShears    map[int]float64             // by pier: the least to design for, where a method of capacity design gives one
	GivenWalls    map[string]*section.Section // by the name of a wall or of a pier
}

// A Kind is a kind of member, as schedules list them.
type Kind int

// The kinds.
const (
	BeamKind Kind = iota
	ColumnKind
	JointKind
	WallKind
	SlabKind
	FootingKind
)

// A Type is members that are built alike: one line of a schedule.
type Type struct {
	Kind     Kind
	Mark     string
	Section  *section.Section // nil in slabs, footings and joints
	Given    bool             // its bars are the script's
	Names    []string
	Stories  []int
	Findings Findings

	Members   []int
	EndLength float64 // over which the ends' hoops run
	Ties      *Ties
	Slab      *SlabCase
	Footing   *Footing

	beams   []*beamGroup
	columns []*columnGroup
	legs    []*leg
	runs    []*slabRun
}

// An Omission is something that could not be designed, or not wholly, and so is not checked.
type Omission struct {
	Reason Reason
	Source
	Count int
}

// A Reason says why something was left out.
type Reason int

// The reasons.
const (
	UnknownShape Reason = iota
	InnerSupport
	PartOfSpan
	NoClearLength
	NoRoomForBars
	MixedJoint
	WallWithOpenings
	DiscontinuousWall
	TwoWaySlab
	UnknownSlab
	LoneCantileverSlab
	NotUnderColumn
	UnknownPedestal
	OverlappingFootings
)

// A Design is a building with its bars and their checks.
type Design struct {
	*Building
	Types     []*Type
	Omissions []Omission
	Sections  []*section.Section // by member: reinforced, or nil where it was not designed

	loading   *loading
	membersAt [][]int
	onWall    []bool // by joint
	sources   []Source
	beams     []*beam   // by member
	columns   []*column // by member
	joints    []*joint
	legs      []*leg
}

func newDesign(b *Building) *Design {
	n := len(b.Members)
	d := &Design{
		Building: b, Sections: make([]*section.Section, n), loading: newLoading(b.Combinations), membersAt: b.MembersAt(),
		onWall: make([]bool, len(b.Joints)), sources: make([]Source, n), beams: make([]*beam, n), columns: make([]*column, n),
	}
	for i := range b.Members {
		d.sources[i] = Source{Member: b.Members[i].Name, Origin: b.Members[i].Origin}
	}
	for _, s := range b.Shells {
		for _, j := range s.Joints {
			d.onWall[j] = true
		}
	}
	return d
}

// NewDesign chooses or checks the bars of every concrete member.
//
// Members that are alike in section, length, story and load are designed as a group, for its envelope. Beams come
// first, since their strength loads the columns and joints. A group that fails is checked again member by member.
func NewDesign(code Code, b *Building) *Design {
	d := newDesign(b)
	d.readMembers(code)
	beams := d.designBeams(code)
	columns, joints := d.designColumns(code)
	if code.Err() != nil {
		return d
	}
	d.listBeams(beams)
	d.listColumns(columns)
	d.checkJoints(code, joints)
	d.designWalls(code)
	d.designSlabs(code)
	d.mark()
	return d
}

func (d *Design) omit(reason Reason, at Source) {
	i := slices.IndexFunc(d.Omissions, func(o Omission) bool { return o.Reason == reason && o.Origin == at.Origin })
	if i < 0 {
		i, d.Omissions = len(d.Omissions), append(d.Omissions, Omission{Reason: reason, Source: at})
	}
	d.Omissions[i].Count++
}

const shortestMember = 0.05

// admits reports whether a concrete member can be designed, and notes why not.
func (d *Design) admits(i int) bool {
	m := &d.Members[i]
	other := section.CircleShape
	if m.Role == model.BeamRole {
		other = section.TeeShape
	}
	// A beam that runs over a column, or a column through a floor, has more than one span.
	supports := func(j int) bool {
		return d.Joints[j].Supported() || slices.ContainsFunc(d.membersAt[j], func(k int) bool {
			return d.Members[k].Role != m.Role && d.Members[k].Role != model.BraceRole
		})
	}
	switch {
	case m.Section.Shape != section.RectShape && m.Section.Shape != other:
		d.omit(UnknownShape, d.sources[i])
	case m.Length-m.Faces[0]-m.Faces[1] < shortestMember:
		d.omit(NoClearLength, d.sources[i])
	case m.Role != model.BraceRole && slices.ContainsFunc(m.Joints[1:len(m.Joints)-1], supports) && !d.withinWall(i),
		m.Role == model.BeamRole && d.clearOf(i).crossed:
		d.omit(InnerSupport, d.sources[i])
	default:
		return true
	}
	return false
}

// withinWall reports whether a beam lies on walls from end to end, as one over a wall's supported mesh does.
func (d *Design) withinWall(i int) bool {
	return d.Members[i].Role == model.BeamRole && d.clearOf(i).embedded
}

func (d *Design) readMembers(code Code) {
	var admitted []int
	for i := range d.Members {
		if d.Members[i].Section.Material.Kind == section.Concrete && d.admits(i) {
			if admitted = append(admitted, i); d.Members[i].Role == model.BeamRole && d.partOfSpan(i) {
				d.omit(PartOfSpan, d.sources[i])
			}
		}
	}
	const batch = 48
	code.Parallel((len(admitted)+batch-1)/batch, func(code Code, k int) {
		r, limits := &reading{loading: d.loading}, map[*section.Section]ColumnLimits{}
		for _, i := range admitted[k*batch : min(len(admitted), (k+1)*batch)] {
			s := d.Members[i].Section
			if d.Members[i].Role == model.BeamRole {
				d.beams[i] = d.readBeam(r, i)
				continue
			}
			if _, known := limits[s]; !known {
				limits[s] = code.ColumnLimits(s)
			}
			d.columns[i] = d.readColumn(code, r, i, limits[s])
		}
	})
}

func (d *Design) swayOf(story int) float64 {
	if story < 1 || story > len(d.Sway) {
		return 1
	}
	return d.Sway[story-1]
}

// An outlineKey is the same for sections that the script made alike, in whichever parts they stand.
type outlineKey struct {
	name                      string
	shape                     section.Shape
	width, depth, flange, web float64
	fc, modulus               float64
	span, atStart, atEnd      *section.Reinforcement
}

func keyOf(s *section.Section) outlineKey {
	return outlineKey{
		s.Name, s.Shape, s.Width, s.Depth, s.Flange, s.Web, s.Material.Fc, s.Material.E,
		s.Reinforcement, s.AtEnd(0).Reinforcement, s.AtEnd(1).Reinforcement,
	}
}

func millimeters(length float64) int { return int(math.Round(length * 1e3)) }

// band puts loads that are within a factor of each other in one class, more often than not.
func band(load, factor float64) int {
	return int(math.Floor(math.Log(max(load, 1)) / math.Log(factor)))
}

// grouped returns the items with equal keys together, in the order in which they first appear.
func grouped[T any, K comparable](items []*T, key func(*T) K) (groups [][]*T) {
	places := map[K]int{}
	for _, item := range items {
		if item == nil {
			continue
		}
		k := key(item)
		if _, known := places[k]; !known {
			places[k], groups = len(groups), append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], item)
	}
	return groups
}

// detailKey is the same for sections with the same bars.
func detailKey(s *section.Section) string {
	key := ""
	for _, zone := range []*section.Section{s.AtEnd(0), s, s.AtEnd(1)} {
		r := zone.Reinforcement
		key += fmt.Sprint(r.Top, r.Bottom, r.Side, r.Hoops, r.RowPitch, r.Cover, ";")
	}
	return key
}

// typeOf returns the type that has a key, and makes it if there is none.
func typeOf[K comparable](d *Design, known map[K]*Type, key K, fresh Type) *Type {
	if known[key] == nil {
		known[key] = &fresh
		d.Types = append(d.Types, &fresh)
	}
	return known[key]
}

type typeKey struct {
	outline outlineKey
	detail  string
}

func (t *Type) add(name string, story int) {
	t.Names = append(t.Names, name)
	if i, found := slices.BinarySearch(t.Stories, story); !found {
		t.Stories = slices.Insert(t.Stories, i, story)
	}
}

func (d *Design) addMember(t *Type, member int) {
	t.add(d.Members[member].Name, d.Members[member].Story)
	t.Members, d.Sections[member] = append(t.Members, member), t.Section
}

var markLetters = [...]string{BeamKind: "B", ColumnKind: "C", JointKind: "J", WallKind: "W", SlabKind: "S", FootingKind: "F"}

func (d *Design) mark() {
	var counts [len(markLetters)]int
	for _, t := range d.Types {
		counts[t.Kind]++
		t.Mark = fmt.Sprint(markLetters[t.Kind], counts[t.Kind])
	}
}

// CheckMember returns all the checks of one member under its own forces, or nil if it was not designed.
func (d *Design) CheckMember(code Code, member int) Findings {
	switch s := d.Sections[member]; {
	case s == nil:
		return nil
	case d.beams[member] != nil:
		return d.beams[member].check(code, s)
	default:
		return d.checkColumns(code, s, []*column{d.columns[member]})
	}
}

// oneByOne replaces the findings of an envelope that fails with those of its members.
func oneByOne[T any](envelope Findings, members []*T, check func(*T) Findings) (findings Findings) {
	if envelope.Failures() == 0 || len(members) == 1 {
		return envelope
	}
	for _, m := range members {
		findings = findings.Merge(check(m))
	}
	return findings
}

// hinged reports whether an end passes on none of the moment that matters: a beam's M3, or either of a column's.
func hinged(m *model.Member, end int) bool {
	return m.Pinned[end] || m.Releases[end].M3 && (m.Role == model.BeamRole || m.Releases[end].M2)
}

// continues reports whether another member of the same role goes on from an end, in nearly the same line.
func continues(m *model.Model, membersAt [][]int, member, end int) bool {
	own := &m.Members[member]
	joint := own.End(end)
	return slices.ContainsFunc(membersAt[joint], func(k int) bool {
		other := &m.Members[k]
		for otherEnd := range 2 {
			if other.End(otherEnd) == joint && hinged(other, otherEnd) {
				return false
			}
		}
		return k != member && inLine(own, other)
	})
}

func inLine(a, b *model.Member) bool {
	return a.Role == b.Role && math.Abs(a.Axes[0].Dot(b.Axes[0])) > 0.94
}
