package stdlib

import (
	"math"
	"slices"
	"strconv"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

func init() {
	modelClass.Depict = func(c *call, _ string) (*document.Scene, error) {
		return sceneOf(c, dataOf[*frame](c.Receiver()).Model), nil
	}
}

// sceneOf returns a model's scene, with the states added to it, or nil if the run has too many.
func sceneOf(c *call, m *model.Model, states ...document.State) *document.Scene {
	scene := c.Scene(sceneKey(m), func(scene *document.Scene) []value {
		scene.Name = m.Name
		placeMembers(c, scene, m)
		placeFaces(scene, m)
		placeCuts(scene, m)
		placeLoads(c, scene, m)
		scene.Facts = append(scene.Facts, func() []document.Fact { return modelFacts(c, m) })
		return describeModel(c, m)
	})
	if scene != nil {
		scene.States = append(scene.States, states...)
	}
	return scene
}

// sceneKey is the same for a frame that is built twice from the same arguments.
func sceneKey(m *model.Model) string {
	d := model.NewDigest(m.Name + m.GeometryKey())
	for i := range m.Members {
		s := m.Members[i].Section
		d.Add(s.A, s.I33, s.I22, s.Material.E, s.Material.Fc, s.Material.Fy, m.Members[i].Cracked)
		d.AddFlags(m.Members[i].Pinned[:]...)
	}
	for i := range m.Piers {
		d.Add(m.Piers[i].Thickness, m.Piers[i].Material.E)
	}
	for _, each := range m.Cases {
		for _, loads := range each.Members {
			for _, load := range loads {
				d.Add(load.From, load.To, load.Start[0], load.Start[1], load.Start[2], load.End[1])
			}
		}
		for _, load := range each.Joints {
			d.Add(load.Force[:]...)
		}
		for _, load := range each.Diaphragms {
			d.Add(load[:]...)
		}
	}
	return d.Key()
}

// A sectionList numbers the distinct sections of a model, in the order of their first use.
type sectionList struct {
	sections []*section.Section
	names    []string
	ofMember []int
}

func sectionsOf(c *call, m *model.Model) *sectionList {
	type identity struct {
		name               string
		a, i33, i22, e, fc float64
	}
	list, known := &sectionList{}, map[identity]int{}
	for i := range m.Members {
		s := m.Members[i].Section
		key := identity{s.Name, s.A, s.I33, s.I22, s.Material.E, s.Material.Fc}
		if _, ok := known[key]; !ok {
			known[key] = len(list.sections)
			list.sections, list.names = append(list.sections, s), append(list.names, sectionTag(c, s, len(known)))
		}
		list.ofMember = append(list.ofMember, known[key])
	}
	return list
}

// sectionTag is the name of a section, or else its size, or else its number.
func sectionTag(c *call, s *section.Section, number int) string {
	switch {
	case s.Name != "":
		return s.Name
	case s.Shape == section.GeneralShape:
		return "S" + strconv.Itoa(number)
	}
	return sectionMeasures(c, s, "×")
}

func sectionMeasures(c *call, s *section.Section, times string) string {
	if s.Rolled() {
		return s.Mill.Designation
	}
	digits := func(size float64) string {
		return document.Number{SI: size, Unit: unitOf(c, smallLength)}.Digits()
	}
	if s.Shape == section.CircleShape || s.Shape == section.PipeShape {
		return "ø" + digits(s.Depth)
	}
	return digits(s.Width) + times + digits(s.Depth)
}

// unitOf returns the unit in which the script displays the quantities that a function makes.
func unitOf(c *call, quantity func(float64) value) *units.Unit {
	return c.Unit(quantity(1).(interp.Quantity))
}

func memberPen(m *model.Member) document.Pen {
	if m.Role == model.ColumnRole {
		return document.Post
	}
	return document.Member
}

func placeMembers(c *call, scene *document.Scene, m *model.Model) {
	for i := range m.Joints {
		j := &m.Joints[i]
		if scene.Joints = append(scene.Joints, j.At); j.Supported() {
			scene.Supports = append(scene.Supports, document.SceneSupport{Joint: i, Fixed: j.Fixed[3] && j.Fixed[4]})
		}
	}
	list := sectionsOf(c, m)
	for i, s := range list.sections {
		scene.Profiles = append(scene.Profiles, document.Profile{Name: list.names[i], Outline: outlinePoints(s)})
	}
	for i := range m.Members {
		member := &m.Members[i]
		scene.Members = append(scene.Members, document.SceneMember{
			Name: member.Name, Joints: [2]int{member.End(0), member.End(1)}, Up: member.Axes[1],
			Profile: list.ofMember[i], Pen: memberPen(member), Span: spanOf(member.Origin, ""),
		})
	}
}

func placeFaces(scene *document.Scene, m *model.Model) {
	for _, s := range m.Shells {
		pier := &m.Piers[s.Pier]
		face := document.Face{Name: pier.Name, Joints: s.Joints[:], Pen: document.Wall, Span: spanOf(pier.Origin, "")}
		for _, joint := range s.Joints {
			face.Corners = append(face.Corners, m.Joints[joint].At)
		}
		scene.Faces = append(scene.Faces, face)
	}
	onLevel := make([][]int, len(m.Levels))
	for i := range m.Joints {
		if level := m.Joints[i].Level; level >= 0 {
			onLevel[level] = append(onLevel[level], i)
		}
	}
	for _, p := range slabsOf(m) {
		face := document.Face{Name: p.name, Joints: make([]int, len(p.corners)), Pen: document.Floor, Span: spanOf(p.origin, "")}
		for k, corner := range p.corners {
			nearest := math.Inf(1)
			for _, joint := range onLevel[p.story] {
				if apart := m.Joints[joint].At.Minus(corner); apart.Dot(apart) < nearest {
					nearest, face.Joints[k] = apart.Dot(apart), joint
				}
			}
			face.Corners = append(face.Corners, corner)
		}
		scene.Faces = append(scene.Faces, face)
	}
}

// A drawnSlab is a panel, on the grid or off it.
type drawnSlab struct {
	*model.Deck
	name    string
	story   int
	origin  any
	corners []space.Vector
	area    float64
	spans   []space.Vector // the ways in which it spans
	center  space.Vector   // of the arrows that show them
	size    float64
}

func slabsOf(m *model.Model) (slabs []drawnSlab) {
	ways := [][]space.Vector{{space.X}, {space.Y}, {space.X, space.Y}}
	for i := range m.Panels {
		p := &m.Panels[i]
		low, high, z, strip := p.Box.Low, p.Box.High, m.Levels[p.Story], p.Box
		if len(p.Strips) > 0 {
			strip = p.Strips[0]
		}
		slabs = append(slabs, drawnSlab{
			&p.Deck, p.Name, p.Story, p.Origin, []space.Vector{{low[0], low[1], z}, {high[0], low[1], z}, {high[0], high[1], z}, {low[0], high[1], z}},
			p.Area(), ways[p.Span], strip.Low.Plus(strip.High).Times(0.5), min(strip.Size()[0], strip.Size()[1]),
		})
	}
	for _, p := range m.FreePanels {
		slab := drawnSlab{Deck: &p.Deck, name: p.Name, story: p.Story, origin: p.Origin, area: math.Abs(p.Outline.Area()), spans: ways[model.AnyAxis]}
		for _, corner := range p.Outline {
			slab.corners = append(slab.corners, corner.AtHeight(m.Levels[p.Story]))
			slab.center = slab.center.Plus(corner.Times(1 / float64(len(p.Outline))))
		}
		if slab.size = math.Sqrt(slab.area); p.PolygonFloors.Span != (space.Vector{}) {
			slab.spans = []space.Vector{p.PolygonFloors.Span.Unit()}
		}
		slabs = append(slabs, slab)
	}
	return slabs
}

func placeCuts(scene *document.Scene, m *model.Model) {
	for along, lines := range m.Lines {
		for i, at := range lines {
			scene.Cuts = append(scene.Cuts, document.Cut{Name: model.LineName(model.Axis(along), i), Axis: along, At: at})
		}
	}
	for level, at := range m.Levels {
		scene.Cuts = append(scene.Cuts, document.Cut{Name: strconv.Itoa(level), Axis: 2, At: at})
	}
}

// loadUnits are those of a force, a force along a line and a moment.
type loadUnits struct{ force, line, moment *units.Unit }

func placeLoads(c *call, scene *document.Scene, m *model.Model) {
	in := loadUnits{unitOf(c, force), unitOf(c, measured(units.Force.Over(units.Length))), unitOf(c, moment)}
	for _, each := range m.Cases {
		if each.Loaded {
			scene.Loads = append(scene.Loads, document.LoadSet{Name: each.Name, Arrows: func() []document.Arrow { return arrowsOf(m, each, in) }})
		}
	}
}

func arrowsOf(m *model.Model, loads *model.Case, in loadUnits) (arrows []document.Arrow) {
	atPoint := func(at, load space.Vector, unit *units.Unit) {
		if shown := load.Times(1 / unit.Size); shown.Length() > 1e-9 {
			arrows = append(arrows, document.Arrow{From: at, To: at, Start: shown, End: shown, Unit: unit, Turns: unit == in.moment})
		}
	}
	for i, onMember := range loads.Members {
		member := &m.Members[i]
		place := func(x float64) space.Vector { return m.Joints[member.End(0)].At.Plus(member.Axes[0].Times(x)) }
		var breaks []float64
		for _, load := range onMember {
			if load.Concentrated() {
				atPoint(place(load.From), member.Axes.Global(space.Vector(load.Start[:3])), in.force)
			} else {
				breaks = append(breaks, load.From, load.To)
			}
		}
		slices.Sort(breaks)
		breaks = slices.Compact(breaks)
		// Loads that overlap are drawn as their sum.
		for k := 1; k < len(breaks); k++ {
			var ends [2]space.Vector
			for _, load := range onMember {
				for end := 0; end < 2 && load.From <= breaks[k-1] && load.To >= breaks[k]; end++ {
					share := (breaks[k-1+end] - load.From) / (load.To - load.From)
					local := space.Vector(load.Start[:3]).Times(1 - share).Plus(space.Vector(load.End[:3]).Times(share))
					ends[end] = ends[end].Plus(member.Axes.Global(local).Times(1 / in.line.Size))
				}
			}
			if ends[0].Length()+ends[1].Length() > 1e-9 {
				arrows = append(arrows, document.Arrow{From: place(breaks[k-1]), To: place(breaks[k]), Start: ends[0], End: ends[1], Unit: in.line})
			}
		}
	}
	onJoints := make([][2]space.Vector, len(m.Joints))
	for _, load := range loads.Joints {
		sum := &onJoints[load.Joint]
		sum[0], sum[1] = sum[0].Plus(space.Vector(load.Force[:3])), sum[1].Plus(space.Vector(load.Force[3:]))
	}
	for joint, sum := range onJoints {
		atPoint(m.Joints[joint].At, sum[0], in.force)
		atPoint(m.Joints[joint].At, sum[1], in.moment)
	}
	for i, load := range loads.Diaphragms {
		atPoint(m.Diaphragms[i].Center, space.Vector{load[0], load[1]}, in.force)
		atPoint(m.Diaphragms[i].Center, space.Z.Times(load[2]), in.moment)
	}
	return arrows
}
