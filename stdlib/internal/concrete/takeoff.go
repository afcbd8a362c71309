package concrete

import (
	"cmp"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

const (
	steelDensity = 7850
	// A bar that runs on from member to member is lapped once in each stock length.
	stockLength = 9
)

// An Item is what one member, pier, panel or footing takes. Masses are in kg.
type Item struct {
	Story                            int
	Kind                             string // "column", "beam", "brace", "wall", "slab" or "footing"
	Section                          *section.Section
	Length                           float64
	Concrete, Rebar, Steel, Formwork float64
	Deck                             float64 // the area of a composite floor's steel sheet
	Bare                             bool    // it is of concrete, and its bars are unknown
}

// Lengths says what a bar adds for laps and hooks.
type Lengths func(bar, fc, fy float64, top bool) BarLengths

// UsualLengths stands in where no code is at hand.
func UsualLengths(bar, _, _ float64, top bool) BarLengths {
	development := map[bool]float64{false: 40, true: 52}[top] * bar
	return BarLengths{development, 1.3 * development, 12 * bar, max(6*bar, 0.075)}
}

// TakeOff lists what a model takes. With a design, which may be nil, it counts the bars that were chosen.
//
// Columns run from floor to floor, beams between the faces of columns, and slabs between the faces of beams.
func TakeOff(m *model.Model, d *Design, lengths Lengths) (items []Item) {
	membersAt, endLengths := m.MembersAt(), map[int]float64{}
	for i := 0; d != nil && i < len(d.Types); i++ {
		for _, member := range d.Types[i].Members {
			endLengths[member] = d.Types[i].EndLength
		}
	}
	covered := make([]float64, len(m.Panels)) // by beams
	byStory := make([][]int, m.Stories()+1)
	for i := range m.Panels {
		byStory[m.Panels[i].Story] = append(byStory[m.Panels[i].Story], i)
	}
	for i := range m.Members {
		member := &m.Members[i]
		s := member.Section
		if d != nil && d.Sections[i] != nil {
			s = d.Sections[i]
		}
		item := Item{Story: member.Story, Kind: string(member.Role), Section: s, Length: member.Length}
		if s.Material.Kind != section.Concrete {
			item.Steel = cmp.Or(s.Mill.SoldArea, s.A) * member.Length * steelDensity
			items = append(items, item)
			continue
		}
		girth := perimeter(s)
		if member.Role == model.BeamRole {
			item.Length, girth = max(0, member.Length-member.Faces[0]-member.Faces[1]), girth-s.Width
			for _, k := range slabsBeside(m, member, byStory[member.Story]) {
				covered[k], girth = covered[k]+member.Length*s.Width/2, girth-min(m.Panels[k].Slab.Thickness, s.Depth)
			}
		}
		item.Concrete, item.Formwork, item.Bare = s.A*item.Length, girth*item.Length, s.Reinforcement == nil
		if !item.Bare {
			stops := [2]bool{!continues(m, membersAt, i, 0), !continues(m, membersAt, i, 1)}
			item.Rebar = steelDensity * (mainBars(member, s, stops, lengths) + hoopBars(member, s, endLengths[i], lengths))
		}
		items = append(items, item)
	}
	return slices.Concat(items, wallItems(m, d, lengths), slabItems(m, d, covered, lengths))
}

func perimeter(s *section.Section) float64 {
	switch s.Shape {
	case section.CircleShape, section.PipeShape:
		return math.Pi * s.Depth
	case section.GeneralShape:
		return 4 * math.Sqrt(s.A)
	}
	return 2 * (s.Width + s.Depth)
}

// slabsBeside returns, for each side of a beam, the panel with a slab that lies there.
func slabsBeside(m *model.Model, beam *model.Member, panels []int) (found []int) {
	middle := m.Joints[beam.End(0)].At.Plus(m.Joints[beam.End(1)].At).Times(0.5)
	for _, side := range []float64{-0.01, 0.01} {
		at := middle.Plus(space.Z.Cross(beam.Axes[0]).Times(side))
		if k := slices.IndexFunc(panels, func(k int) bool {
			p := &m.Panels[k]
			return p.Slab != nil && math.Abs(at[2]-p.Box.Low[2]) < 0.01 && at[0] > p.Box.Low[0] && at[0] < p.Box.High[0] && at[1] > p.Box.Low[1] && at[1] < p.Box.High[1]
		}); k >= 0 {
			found = append(found, panels[k])
		}
	}
	return found
}

// Cutoff returns how far past the point where they are no longer needed a beam's added bars run.
func Cutoff(s *section.Section) float64 {
	_, bar := Diameters(s.Reinforcement, false)
	return max(FaceOf(s, true).Depth, FaceOf(s, false).Depth, 12*bar)
}

// AddedLengths returns the length of a beam's added bars: from a face at an end, and in all in the middle.
func AddedLengths(s *section.Section, span, development float64) (atEnd, inMiddle float64) {
	return min(span/2, max(endShare*span+Cutoff(s), development)), min(span, max((1-2*endShare)*span+2*Cutoff(s), 2*development))
}

// mainBars returns the volume of a member's longitudinal bars. Where they stop, they are hooked at the far side of the support.
func mainBars(m *model.Member, s *section.Section, stops [2]bool, lengths Lengths) (volume float64) {
	r, all := s.Reinforcement, zoneSections(s)
	_, bar := Diameters(r, false)
	past := func(end int, adds BarLengths) float64 {
		if !stops[end] {
			return 0
		}
		return max(0, m.Faces[end]-r.Cover) + adds.Hook
	}
	if m.Role != model.BeamRole {
		adds := lengths(bar, s.Material.Fc, r.Rebar.Fy, false)
		return max(all[0].Reinforcement.Area(), r.Area(), all[2].Reinforcement.Area()) * (m.Length + adds.Lap + past(0, adds) + past(1, adds))
	}
	span := max(0, m.Length-m.Faces[0]-m.Faces[1])
	for _, top := range []bool{true, false} {
		adds := lengths(bar, s.Material.Fc, r.Rebar.Fy, top)
		areas := [zones]float64{FaceOf(all[0], top).Area, FaceOf(s, top).Area, FaceOf(all[2], top).Area}
		through := slices.Min(areas[:])
		atEnd, inMiddle := AddedLengths(s, span, adds.Development)
		volume += (areas[middle] - through) * inMiddle
		for end := range 2 {
			volume += (areas[2*end] - through) * (atEnd + m.Faces[end] + past(end, adds))
		}
		if !top {
			through += 2 * r.Side.Area()
		}
		volume += through * (m.Length*(1+adds.Lap/stockLength) + past(0, adds) + past(1, adds))
	}
	return volume
}

// hoopSet returns the length of one closed hoop around a core, with its crossties and hooks.
func hoopSet(h section.Hoops, depth, width, hook float64) float64 {
	return float64(h.Legs2)*depth + float64(h.Legs3)*width + 2*hook*float64(h.Legs2+h.Legs3-3)
}

// hoopBars returns the volume of a member's hoops. A column's end hoops go on through its joints.
func hoopBars(m *model.Member, s *section.Section, endLength float64, lengths Lengths) (volume float64) {
	span := max(0, m.Length-m.Faces[0]-m.Faces[1])
	outer := min(span/2, cmp.Or(endLength, endHoopsInDepth*s.Depth))
	stretches := [zones]float64{outer, span - 2*outer, outer}
	if m.Role != model.BeamRole {
		stretches[0], stretches[2] = outer+m.Faces[0], outer+m.Faces[1]
	}
	for zone, each := range zoneSections(s) {
		r := each.Reinforcement
		h, inset := r.Hoops, 2*r.Cover+r.Hoops.Diameter
		hook := lengths(h.Diameter, s.Material.Fc, r.Rebar.Fy, false).HoopHook
		set := hoopSet(h, s.Depth-inset, s.WebWidth()-inset, hook)
		if h.Spiral {
			set = math.Pi * (s.Depth - inset)
		} else if s.Shape == section.CircleShape {
			set = math.Pi*(s.Depth-inset) + 4*hook
		}
		count := math.Ceil(stretches[zone]/h.Spacing - 1e-9)
		if zone == middle && m.Role == model.BeamRole {
			count++
		}
		volume += count * set * h.Area()
	}
	return volume
}

func wallItems(m *model.Model, d *Design, lengths Lengths) (items []Item) {
	rebar := map[int]float64{}
	for i := 0; d != nil && i < len(d.legs); i++ {
		if l := d.legs[i]; l.section != nil {
			for _, pier := range l.piers {
				rebar[pier] = steelDensity * l.barVolume(lengths) * m.Piers[pier].Span() / l.outline.Depth
			}
		}
	}
	for i := range m.Piers {
		p := &m.Piers[i]
		face, edges := p.Span()*p.Height, 0.0
		for _, o := range p.Openings {
			face, edges = face-o.Width*o.Height, edges+2*o.Height+o.Width
		}
		item := Item{Story: p.Story, Kind: "wall", Length: p.Span()}
		if p.Material.Kind == section.Concrete {
			item.Concrete, item.Formwork, item.Rebar, item.Bare = face*p.Thickness, 2*face+(edges+2*p.Height)*p.Thickness, rebar[i], rebar[i] == 0
		} else {
			item.Steel = face * p.Thickness * steelDensity
		}
		items = append(items, item)
	}
	return items
}

func (l *leg) barVolume(lengths Lengths) (volume float64) {
	s, r := l.section, l.section.Reinforcement
	adds := func(bar float64) BarLengths { return lengths(bar, s.Material.Fc, r.Rebar.Fy, false) }
	for _, bar := range r.Bars {
		volume += bar.Area() * (l.height + adds(bar.Diameter).Lap)
	}
	volume += math.Ceil(l.height/r.Hoops.Spacing) * float64(r.Hoops.Legs2) * r.Hoops.Area() * (s.Depth - 2*r.Cover + 2*adds(r.Hoops.Diameter).Hook)
	if t := l.Ties; t != nil {
		volume += 2 * math.Ceil(l.height/t.Spacing) * t.Area() * hoopSet(t.Hoops, t.Length-r.Cover, s.Width-2*r.Cover, adds(t.Diameter).HoopHook)
	}
	return volume
}

// topShare is how much of a slab's span its top bars cover, from both supports together.
const topShare = 0.6

func slabItems(m *model.Model, d *Design, covered []float64, lengths Lengths) (items []Item) {
	rebar := map[*model.Panel]float64{}
	for i := 0; d != nil && i < len(d.Types); i++ {
		for _, run := range d.Types[i].runs {
			c := d.Types[i].Slab
			lapped := func(b SlabBars) float64 {
				return b.AreaIn(c.Width()) / c.Width() * (1 + lengths(b.Row.Thickest(), c.Slab.Material.Fc, d.Rebar.Fy, false).Lap/stockLength)
			}
			for _, strip := range run.strips {
				top := map[bool]float64{false: topShare, true: 1}[strip.Unpropped]
				rebar[strip.Panel] += steelDensity * strip.box.Size()[0] * strip.box.Size()[1] * (top*lapped(c.Top) + lapped(c.Bottom) + lapped(c.Shrinkage))
			}
		}
	}
	for i := range m.Panels {
		if p := &m.Panels[i]; p.Slab != nil && p.Slab.Material.Kind == section.Concrete {
			area := max(0, p.Area()-covered[i])
			item := Item{Story: p.Story, Kind: "slab", Concrete: area * p.Slab.Volume(), Formwork: area, Rebar: rebar[p], Bare: rebar[p] == 0}
			if p.Slab.Sheet > 0 {
				item.Formwork, item.Deck = 0, area
			}
			items = append(items, item)
		}
	}
	return items
}

// FootingItems lists what a design's footings take. Their bars are hooked at both ends.
func (d *Design) FootingItems(lengths Lengths) (items []Item) {
	for _, t := range d.Types {
		f := t.Footing
		item := Item{Kind: "footing", Concrete: f.Size[0] * f.Size[1] * f.Thickness, Formwork: 2 * (f.Size[0] + f.Size[1]) * f.Thickness}
		for axis, count := range f.Counts {
			item.Rebar += steelDensity * float64(count) * f.Bar.Area() * (f.Size[axis] - 2*FootingCover + 2*lengths(f.Bar.Diameter, f.Concrete.Fc, d.Rebar.Fy, false).Hook)
		}
		items = append(items, slices.Repeat([]Item{item}, len(t.Names))...)
	}
	return items
}
