package fiber

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A spot is a fiber's place along axes 2 and 3, and its area.
type spot struct{ y, z, area float64 }

// A Layout is a section cut into fibers. It never changes, and all that have the section share it.
type Layout struct {
	concretes []concretePart // the cover and the core
	steel     *steel
	bars      []spot
	// The points at which strains are judged: the outline, the core's outline, and the steel.
	faces, coreFaces, steelFaces []spot
	// Initial is the stiffness before any load.
	Initial Stiffness
}

// A Mesh says how finely to cut: into about this many pairs of fibers along axes 2 and 3.
// With none along axis 3, fibers are layers, and the section bends about that axis alone.
type Mesh struct{ Along2, Along3 int }

// The meshes.
var (
	Solid      = Mesh{6, 6}
	Slender    = Mesh{16, 2}
	Layers     = Mesh{14, 0}
	FineLayers = Mesh{100, 0}
)

// CanCut reports whether a section has all that its fibers need.
func CanCut(s *section.Section) bool {
	if s.Material.Kind == section.Concrete {
		return s.Reinforcement != nil
	}
	return s.Shape != section.GeneralShape && s.Shape != section.ChannelShape && s.Shape != section.AngleShape
}

// Cut returns the layout of a section that CanCut. Bars do not displace concrete.
func Cut(s *section.Section, mesh Mesh) *Layout {
	l, c := &Layout{}, cutter{s, mesh}
	for _, corner := range s.Outline() {
		l.faces = append(l.faces, spot{y: corner[1], z: corner[0]})
	}
	if r := s.Reinforcement; r != nil {
		cover, core := c.concrete(l)
		law := unconfined(s.Material)
		l.concretes, l.steel = []concretePart{newConcretePart(law, c.merged(cover)), newConcretePart(confined(s, law), c.merged(core))}, newSteel(r.Rebar)
		for _, bar := range r.Bars {
			l.steelFaces = append(l.steelFaces, spot{bar.At2, bar.At3, bar.Area()})
		}
		l.bars = c.merged(l.steelFaces)
	} else {
		l.steel, l.bars, l.steelFaces = newSteel(s.Material), c.merged(c.steel()), l.faces
	}
	fresh := l.NewSection()
	var unloaded Response
	fresh.Respond(&unloaded, &Vector{})
	l.Initial = unloaded.Rising
	return l
}

type cutter struct {
	*section.Section
	Mesh
}

// pairs returns Gauss's two points in each of n stretches, which keeps the elastic inertia exact.
func pairs(from, to float64, n int) (points []float64) {
	for i := range n {
		for _, offset := range [2]float64{-1, 1} {
			points = append(points, from+(to-from)*(float64(i)+0.5+offset/math.Sqrt(12))/float64(n))
		}
	}
	return points
}

// across cuts a stretch as finely as its share of the whole calls for; a thin one is a single fiber.
func across(from, to, whole float64, n int) []float64 {
	if share := float64(n) * (to - from) / whole; share >= 0.7 {
		return pairs(from, to, int(math.Round(share)))
	}
	return []float64{(from + to) / 2}
}

func (c cutter) plate(bottom, top, left, right float64) (spots []spot) {
	if top <= bottom || right <= left {
		return nil
	}
	ys, zs := across(bottom, top, c.Depth, c.Along2), across(left, right, c.Width, c.Along3)
	for _, y := range ys {
		for _, z := range zs {
			spots = append(spots, spot{y, z, (top - bottom) * (right - left) / float64(len(ys)*len(zs))})
		}
	}
	return spots
}

// frame returns the plates between a rectangle and one inside it.
func (c cutter) frame(bottom, top, half, flange, web float64) []spot {
	return slices.Concat(c.plate(bottom, bottom+flange, -half, half), c.plate(top-flange, top, -half, half),
		c.plate(bottom+flange, top-flange, -half, web-half), c.plate(bottom+flange, top-flange, half-web, half))
}

func (c cutter) ring(inner, outer float64) (spots []spot) {
	radii, sectors := across(inner, outer, c.Depth, min(c.Along2, 30)), 4*min(c.Along2, 30)
	for _, radius := range radii {
		for i := range sectors {
			sin, cos := math.Sincos(2 * math.Pi * (float64(i) + 0.5) / float64(sectors))
			spots = append(spots, spot{radius * cos, radius * sin, 2 * math.Pi * radius * (outer - inner) / float64(sectors*len(radii))})
		}
	}
	return spots
}

// overhangs returns the parts of a tee's flange beside its web.
func (c cutter) overhangs() []spot {
	top, half := c.TopFace(), c.WebWidth()/2
	return slices.Concat(c.plate(top-c.Flange, top, -c.Width/2, -half), c.plate(top-c.Flange, top, half, c.Width/2))
}

func (c cutter) concrete(l *Layout) (cover, core []spot) {
	inset := c.Reinforcement.Cover + c.Reinforcement.Hoops.Diameter/2
	if radius := c.Depth / 2; c.Shape == section.CircleShape {
		for _, p := range l.faces {
			l.coreFaces = append(l.coreFaces, spot{y: p.y * (1 - inset/radius), z: p.z * (1 - inset/radius)})
		}
		return c.ring(radius-inset, radius), c.ring(0, radius-inset)
	}
	top, bottom, half := c.TopFace(), c.TopFace()-c.Depth, c.WebWidth()/2
	for _, y := range [2]float64{bottom + inset, top - inset} {
		l.coreFaces = append(l.coreFaces, spot{y: y, z: inset - half}, spot{y: y, z: half - inset})
	}
	return append(c.frame(bottom, top, half, inset, inset), c.overhangs()...), c.plate(bottom+inset, top-inset, inset-half, half-inset)
}

func (c cutter) steel() (spots []spot) {
	top, half := c.TopFace(), c.Width/2
	switch inner := top - c.Flange; c.Shape {
	case section.CircleShape:
		spots = c.ring(0, top)
	case section.PipeShape:
		spots = c.ring(inner, top)
	case section.BoxShape:
		spots = c.frame(-top, top, half, c.Flange, c.Web)
	case section.IShape:
		spots = slices.Concat(c.plate(-top, -inner, -half, half), c.plate(inner, top, -half, half), c.plate(-inner, inner, -c.Web/2, c.Web/2))
		if fillets := c.A - areaOf(spots); fillets > 1e-6*c.A {
			spots = append(spots, spot{y: inner - c.Mill.Radius/4, area: fillets / 2}, spot{y: c.Mill.Radius/4 - inner, area: fillets / 2})
		}
	default:
		spots = append(c.plate(top-c.Depth, top, -c.WebWidth()/2, c.WebWidth()/2), c.overhangs()...)
	}
	scale := c.A / areaOf(spots) // for a tube's round corners
	for i := range spots {
		spots[i].area *= scale
	}
	return spots
}

func areaOf(spots []spot) (area float64) {
	for _, p := range spots {
		area += p.area
	}
	return area
}

// merged joins the fibers of each layer, when the mesh is of layers.
func (c cutter) merged(spots []spot) (layers []spot) {
	if c.Along3 > 0 {
		return spots
	}
	for _, p := range spots {
		if i := slices.IndexFunc(layers, func(layer spot) bool { return math.Abs(layer.y-p.y) < 1e-9 }); i >= 0 {
			layers[i].area += p.area
		} else {
			layers = append(layers, spot{y: p.y, area: p.area})
		}
	}
	return layers
}
