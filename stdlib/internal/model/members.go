package model

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Columns stand at intersections. A nil section removes those that are there.
type Columns struct {
	Place
	Framing
}

// Beams join neighboring intersections. A nil section removes those that are there.
type Beams struct {
	Place
	Framing
	Along Axis
}

// A FreeMember is any straight member.
type FreeMember struct {
	Origin any
	Framing
	Name string // or "" for its number
	Ends [2]JointRef
}

// A Pattern is how braces fill a bay.
type Pattern string

// The patterns.
const (
	SinglePattern    Pattern = "single"
	XPattern         Pattern = "x"
	VPattern         Pattern = "v"
	InvertedVPattern Pattern = "inverted_v"
)

// Braces are pinned diagonals between two intersections. A nil section removes those that are there.
type Braces struct {
	Origin   any
	Stories  []int
	Framing  Framing
	From, To string
	Pattern  Pattern
}

type gridMember struct {
	origin  any
	framing *Framing
}

func onGrid(origin any, framing *Framing) *gridMember {
	if framing.Section == nil {
		return nil
	}
	return &gridMember{origin, framing}
}

// put places a part at each key, or clears them when the part removes.
func put[K comparable, V any](places map[K]V, keys []K, part V, removes bool) {
	for _, key := range keys {
		if removes {
			delete(places, key)
		} else {
			places[key] = part
		}
	}
}

func (p *Columns) place(b *builder) error {
	spots, err := b.spots(p.Place, "intersection", atCrossing)
	b.gridMembers.put(b.Model, spots, onGrid(p.Origin, &p.Framing))
	return err
}

func (b *builder) spans(p Place, along Axis) ([]spot, error) {
	var shapes []crossing
	for _, axis := range along.each() {
		shapes = append(shapes, overSpan(axis))
	}
	return b.spots(p, "span along "+along.String(), shapes...)
}

func (p *Beams) place(b *builder) error {
	spots, err := b.spans(p.Place, p.Along)
	b.gridMembers.put(b.Model, spots, onGrid(p.Origin, &p.Framing))
	return err
}

func (p *FreeMember) place(b *builder) error {
	b.free = append(b.free, p)
	return nil
}

type bracedBay struct {
	story    int
	from, to crossing
}

func (p *Braces) place(b *builder) error {
	from, fault := b.crossing(p.From)
	if fault != nil {
		return fault.of(p.Origin, "from")
	}
	to, fault := b.crossing(p.To)
	if fault == nil && from == to {
		fault = Faultf(nil, "", "braces need two different intersections")
	}
	if fault != nil {
		return fault.of(p.Origin, "to")
	}
	stories, err := b.selectStories(p.Origin, "stories", p.Stories)
	for _, story := range stories {
		// Two single braces that rise from opposite corners are an X, and both stay.
		opposite := bracedBay{story, to, from}
		if other := b.braces[opposite]; other != nil && (other.Pattern != SinglePattern || p.Pattern != SinglePattern || p.Framing.Section == nil) {
			delete(b.braces, opposite)
		}
		put(b.braces, []bracedBay{{story, from, to}}, p, p.Framing.Section == nil)
	}
	return err
}

func (s spot) last() crossing { return crossing{s.at[0] + s.shape[0], s.at[1] + s.shape[1]} }

// name returns "B2/3" for a column, "A1-B1/3" for a span and "A1:B2/3" for a bay.
func (s spot) name() string {
	name := s.at.appendTo(make([]byte, 0, 32))
	if s.shape == overBay {
		name = s.last().appendTo(append(name, ':'))
	} else if s.shape != atCrossing {
		name = s.last().appendTo(append(name, '-'))
	}
	return string(strconv.AppendInt(append(name, '/'), int64(s.story), 10))
}

func (b *builder) addMember(m Member, from, to space.Vector) error {
	start, end := b.joint(from, m.Origin), b.joint(to, m.Origin)
	if start == end {
		return Faultf(m.Origin, "", "member %q has no length: both ends are at %s", m.Name, b.pointName(from))
	}
	b.Members = append(b.Members, m)
	b.span(&b.Members[len(b.Members)-1], []int{start, end}, make([]float64, 2))
	return b.checkSize(m.Origin)
}

// span sets a member between two joints, in the room given.
func (b *builder) span(m *Member, ends []int, stations []float64) {
	line, last := b.Joints[ends[1]].At.Minus(b.Joints[ends[0]].At), &b.lastSpan
	if line != last.line || m.Angle != last.angle { // neighbors on a grid are mostly alike
		last.line, last.angle, last.axes = line, m.Angle, space.MemberAxes(line, m.Angle)
	}
	m.Axes, m.Length = last.axes, line.Length()
	m.Joints, m.Stations, stations[1] = ends, stations, m.Length
}

// makeGridMembers finds joints by their place on the grid, with no search.
func (b *builder) makeGridMembers() {
	n := b.gridMembers.count
	b.Members = make([]Member, n, n+len(b.free))
	ends, stations := make([]int, 2*n), make([]float64, 2*n)
	joints := make([]int, len(b.Lines[0])*len(b.Lines[1])*len(b.Levels)) // from 1
	b.Joints = make([]Joint, 0, min(len(joints), 2*n))
	joint := func(c crossing, level int, origin any) int {
		known := &joints[(level*len(b.Lines[1])+c[1])*len(b.Lines[0])+c[0]]
		if *known == 0 {
			b.Joints = append(b.Joints, Joint{At: b.point(c, level), Level: level, Diaphragm: -1, Origin: origin})
			*known = len(b.Joints)
		}
		return *known - 1
	}
	i := 0
	for s, placed := range b.gridMembers.all() {
		m, level := &b.Members[i], s.story
		m.Framing, m.Name, m.Role, m.Story, m.Origin = *placed.framing, s.name(), BeamRole, s.story, placed.origin
		if s.shape == atCrossing {
			m.Role, level = ColumnRole, s.story-1
		}
		ends[2*i], ends[2*i+1] = joint(s.at, level, m.Origin), joint(s.last(), s.story, m.Origin)
		b.span(m, ends[2*i:2*i+2:2*i+2], stations[2*i:2*i+2:2*i+2])
		i++
	}
	b.gridJoints = len(b.Joints)
}

func (b *builder) makeMembers() error {
	b.makeGridMembers()
	for _, makeSome := range []func() error{b.makeSecondaryBeams, b.makeCantilevers, b.makeBraces} {
		if err := makeSome(); err != nil {
			return err
		}
	}
	return b.makeFreeMembers()
}

func (b *builder) makeBraces() error {
	bays := slices.SortedFunc(maps.Keys(b.braces), func(x, y bracedBay) int {
		return cmp.Or(x.story-y.story, slices.Compare(x.from[:], y.from[:]), slices.Compare(x.to[:], y.to[:]))
	})
	for _, bay := range bays {
		p := b.braces[bay]
		low, high := [2]space.Vector{b.point(bay.from, bay.story-1), b.point(bay.to, bay.story-1)}, [2]space.Vector{b.point(bay.from, bay.story), b.point(bay.to, bay.story)}
		lowMiddle, highMiddle := low[0].Plus(low[1]).Times(0.5), high[0].Plus(high[1]).Times(0.5)
		diagonals := map[Pattern][][2]space.Vector{
			SinglePattern:    {{low[0], high[1]}},
			XPattern:         {{low[0], high[1]}, {low[1], high[0]}},
			VPattern:         {{lowMiddle, high[0]}, {lowMiddle, high[1]}},
			InvertedVPattern: {{low[0], highMiddle}, {low[1], highMiddle}},
		}[p.Pattern]
		for i, ends := range diagonals {
			name := bay.from.String() + "-" + bay.to.String() + "/" + strconv.Itoa(bay.story) + "#" + strconv.Itoa(i+1)
			m := Member{Framing: p.Framing, Name: name, Role: BraceRole, Story: bay.story, Origin: p.Origin}
			if err := b.addMember(m, ends[0], ends[1]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (b *builder) makeFreeMembers() error {
	if len(b.free) == 0 {
		return nil
	}
	taken := map[string]bool{}
	for i := range b.Members {
		taken[strings.ToUpper(b.Members[i].Name)] = true
	}
	return all(len(b.free), func(i int) error {
		p := b.free[i]
		var ends [2]space.Vector
		for k, argument := range []string{"from", "to"} {
			var fault *Fault
			ends[k], fault = b.locate(p.Ends[k])
			if err := cmp.Or(fault.of(p.Origin, argument), checkPoint(p.Origin, argument, ends[k])); err != nil {
				return err
			}
		}
		m := Member{Framing: p.Framing, Name: cmp.Or(p.Name, "#"+strconv.Itoa(i+1)), Role: BeamRole, Source: FromFree, Origin: p.Origin}
		if taken[strings.ToUpper(m.Name)] {
			return Faultf(p.Origin, "name", "there is already a member named %q", m.Name)
		}
		taken[strings.ToUpper(m.Name)] = true
		switch line := ends[1].Minus(ends[0]); {
		case p.Pinned == [2]bool{true, true} && math.Abs(line[2]) > Tolerance && math.Hypot(line[0], line[1]) > Tolerance:
			m.Role = BraceRole
		case math.Abs(line[2]) > math.Hypot(line[0], line[1])*(1+1e-9):
			m.Role = ColumnRole
		}
		m.Story = b.storyAt(max(ends[0][2], ends[1][2]))
		return b.addMember(m, ends[0], ends[1])
	})
}
