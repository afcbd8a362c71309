package model

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// SecondaryBeams cross bays from one side to the other. One of Count, Spacing and
// Offsets says where. A nil section removes those that are there.
type SecondaryBeams struct {
	Place
	Framing
	Along   Axis
	Count   int
	Spacing float64   // at most
	Offsets []float64 // from the bay's lower grid line
}

// Toward is a sense along an axis.
type Toward struct {
	Axis     Axis
	Negative bool
}

func (t Toward) String() string {
	return map[bool]string{false: "+", true: "-"}[t.Negative] + [...]string{"x", "y"}[t.Axis]
}

// Vector returns the direction, of the given length.
func (t Toward) Vector(length float64) (v space.Vector) {
	if v[t.Axis] = length; t.Negative {
		v[t.Axis] = -length
	}
	return v
}

// Cantilevers are beams that stick out from intersections. A nil section removes those that are there.
type Cantilevers struct {
	Place
	Framing
	Toward Toward
	Length float64
	Edge   *section.Section // of beams between neighboring tips, or nil
}

// An overhang is a spot and the side to which something sticks out from it.
type overhang struct {
	spot
	toward Toward
}

func overhangs(spots []spot, toward Toward) []overhang {
	list := make([]overhang, len(spots))
	for i, s := range spots {
		list[i] = overhang{s, toward}
	}
	return list
}

func sortedOverhangs[V any](m map[overhang]V) []overhang {
	return slices.SortedFunc(maps.Keys(m), func(a, b overhang) int {
		return cmp.Or(compareSpots(a.spot, b.spot), cmp.Compare(a.toward.String(), b.toward.String()))
	})
}

func (o overhang) name() string {
	plan := o.at.String()
	if o.shape != atCrossing {
		plan += "-" + o.last().String()
	}
	return plan + o.toward.String() + "/" + strconv.Itoa(o.story)
}

const maxSecondaryBeams = 100 // in one bay

func (p *SecondaryBeams) place(b *builder) error {
	spots, err := b.spots(p.Place, "bay", overBay)
	for i := 0; err == nil && p.Section != nil && i < len(spots); i++ {
		width := b.bay(spots[i]).Size()[p.Along.Across()]
		if p.Count > maxSecondaryBeams || len(p.Offsets) > maxSecondaryBeams || p.Spacing > 0 && width/p.Spacing > maxSecondaryBeams {
			return Faultf(p.Origin, "", "a bay takes at most %d secondary beams", maxSecondaryBeams)
		}
		edges := append(append([]float64{0}, p.offsets(width)...), width)
		for k := range edges[1:] {
			if edges[k+1]-edges[k] < minSpacing {
				return Faultf(p.Origin, "offsets", "the secondary beams must lie apart and in order inside bay %s, which is %s wide", spots[i].name(), meters(width))
			}
		}
	}
	put(b.secondary, spots, p, p.Section == nil)
	return err
}

func (p *SecondaryBeams) offsets(width float64) []float64 {
	if p.Offsets != nil {
		return p.Offsets
	}
	count := p.Count
	if p.Spacing > 0 {
		count = max(0, int(math.Ceil(width/p.Spacing-1e-9))-1)
	}
	offsets := make([]float64, count)
	for i := range offsets {
		offsets[i] = width * float64(i+1) / float64(count+1)
	}
	return offsets
}

func (m *Model) bay(s spot) space.Box {
	return space.Box{Low: m.point(s.at, s.story), High: m.point(s.last(), s.story)}
}

// strips returns a bay as its secondary beams cut it.
func (b *builder) strips(s spot) []space.Box {
	rest, p := b.bay(s), b.secondary[s]
	if p == nil {
		return []space.Box{rest}
	}
	across, start := p.Along.Across(), rest.Low
	var strips []space.Box
	for _, offset := range p.offsets(rest.Size()[across]) {
		strip := rest
		strip.High[across] = start[across] + offset
		strips, rest.Low[across] = append(strips, strip), strip.High[across]
	}
	return append(strips, rest)
}

func (b *builder) makeSecondaryBeams() error {
	for _, s := range sortedSpots(b.secondary) {
		p := b.secondary[s]
		for i, strip := range b.strips(s)[1:] {
			to := strip.Low
			to[p.Along] = strip.High[p.Along]
			m := Member{Framing: p.Framing, Name: s.name() + "#" + strconv.Itoa(i+1), Role: BeamRole, Source: FromSecondary, Story: s.story, Origin: p.Origin}
			if err := b.addMember(m, strip.Low, to); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Cantilevers) place(b *builder) error {
	spots, err := b.spots(p.Place, "intersection", atCrossing)
	put(b.cantilevers, overhangs(spots, p.Toward), p, p.Section == nil)
	return cmp.Or(err, checkPoint(p.Origin, "length", p.Toward.Vector(p.Length)))
}

func (b *builder) makeCantilevers() error {
	for _, o := range sortedOverhangs(b.cantilevers) {
		p := b.cantilevers[o]
		root := b.point(o.at, o.story)
		tip := root.Plus(o.toward.Vector(p.Length))
		m := Member{Framing: p.Framing, Name: o.name(), Role: BeamRole, Source: FromCantilever, Story: o.story, Origin: p.Origin, Overhang: true}
		if err := b.addMember(m, root, tip); err != nil {
			return err
		}
		next := o
		next.at = o.at.next(o.toward.Axis.Across())
		if neighbor := b.cantilevers[next]; neighbor != nil && p.Edge != nil && neighbor.Edge != nil {
			o.shape = overSpan(o.toward.Axis.Across())
			m.Name, m.Source, m.Section = o.name(), FromSecondary, p.Edge
			if err := b.addMember(m, tip, b.point(next.at, o.story).Plus(o.toward.Vector(neighbor.Length))); err != nil {
				return err
			}
		}
	}
	return nil
}
