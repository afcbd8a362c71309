package export

import (
	"fmt"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/nonlinear"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

func (w *writer) cuts(piece int) (cuts []nonlinear.Cut, slides bool) {
	if w.Pushover == nil {
		return nil, false
	}
	return w.Pushover.Cuts(piece)
}

func (w *writer) material(g *fiber.Group) int {
	switch {
	case g.Steel:
		if g.Curve == section.Park {
			w.note("Park's steel is written as Steel02, which hardens otherwise.")
		}
		return w.define("uniaxialMaterial", "Steel02", g.Strength, g.Modulus, g.Hardening, g.R0, 0.925, 0.15)
	case g.Curve == section.KentPark:
		return w.define("uniaxialMaterial", "Concrete01", -g.Strength, -g.Peak, -g.Residual, -g.Ultimate)
	}
	w.note("Mander's concretes are written as Concrete04, with no tension. It loses all its strength at once at the ultimate strain, so expect differences near there.")
	return w.define("uniaxialMaterial", "Concrete04", -g.Strength, -g.Peak, -g.Ultimate, g.Modulus)
}

func (w *writer) fiberSection(p linear.Stretch, layout *fiber.Layout) int {
	key := fmt.Sprintf("%p %g", layout, torsion(p))
	if w.tags[key] == 0 {
		groups := layout.Groups()
		var materials []int
		for i := range groups {
			materials = append(materials, w.material(&groups[i]))
		}
		// Layers have no width, so each becomes two fibers that have a rectangle's inertia about axis 2.
		offsets := []float64{0}
		if layout.Initial[5] == 0 {
			offsets = []float64{-p.Of.Section.Width / math.Sqrt(12), p.Of.Section.Width / math.Sqrt(12)}
		}
		w.tags[key] = w.next("section")
		w.block(func() {
			for i, g := range groups {
				for _, f := range g.Fibers {
					for _, offset := range offsets {
						w.do("fiber", f[0], f[1]+offset, f[2]/float64(len(offsets)), materials[i])
					}
				}
			}
		}, "section", "Fiber", w.tags[key], "-GJ", torsion(p))
	}
	if p.Of.Role == model.PierRole {
		return w.define("section", "Aggregator", w.elastic(p.GAs[0]*flexible(p)), "Vy", w.elastic(p.GAs[1]*flexible(p)), "Vz", "-section", w.tags[key])
	}
	return w.tags[key]
}

// loadFibers gives a load as the point loads that stand for it, since a fiber member must feel its span's moment.
func (w *writer) loadFibers(tag int, p linear.Stretch, l element.Load) {
	var forces [3][]float64
	var places []float64
	const parts = 4
	for k := range forces {
		for i := range parts {
			from, to := l.From+(l.To-l.From)*float64(i)/parts, l.From+(l.To-l.From)*float64(i+1)/parts
			if i == 0 || !l.Concentrated() {
				l.Samples(k, from, to, func(x, force float64) { forces[k], places = append(forces[k], force), append(places, x) })
			}
		}
	}
	for i := range forces[0] {
		place := (places[i] - p.Rigid[0]) / (p.Length * flexible(p))
		w.do("eleLoad", "-ele", tag, "-type", "-beamPoint", forces[1][i], forces[2][i], min(max(place, 0), 1), forces[0][i])
	}
}

// The pushover is compared at this many points, with this many steps between them.
const pushPoints, pushSteps = 10, 10

func (w *writer) writePushover() {
	p := w.Pushover
	w.heading("Gravity")
	w.pattern(func() {
		for i, factor := range p.Gravity[:min(len(p.Gravity), len(w.Cases))] {
			if factor != 0 && w.Cases[i].Loaded {
				w.writeCase(i, factor)
			}
		}
	})
	w.do("integrator", "LoadControl", 1.0/pushSteps)
	w.invoke("solve", "gravity", fmt.Sprint(pushSteps))
	w.do("loadConst", "-time", 0.0)
	w.heading("The push. Its forces add up to 1 N, so the load factor is the base shear.")
	tag := w.pattern(func() {
		for i, share := range p.Forces {
			force := p.Direction.Plus(p.Across)
			w.load(w.nodeOf(&p.Lumps[i]), [6]float64{force[0], force[1]}, share)
		}
	})
	shares, axis := p.RoofShares(), int(math.Abs(p.Direction[1]))
	roof := slices.Index(shares, slices.Max(shares))
	if shares[roof] < 1 {
		w.note("The roof is no single diaphragm, so its heaviest point controls the push, where in Portico its center of mass does.")
	}
	w.do("integrator", "DisplacementControl", w.nodeOf(&p.Lumps[roof]), axis+1, p.Direction[axis]*p.Reach()/(pushPoints*pushSteps))
	for i := 1; i <= pushPoints && p.Reach() > 0; i++ {
		moved := p.Reach() * float64(i) / pushPoints
		label := fmt.Sprintf("base shear at %.4g m, N", moved)
		w.invoke("solve", label, fmt.Sprint(pushSteps))
		w.invoke("compare", label, w.value("getLoadFactor", tag), figures(p.At(moved).Shear), figures(p.Peak().Shear))
	}
}
