package seismic

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Plan is the shape of a story's floors, balconies aside. With several diaphragms, each figure is that of the worst.
type Plan struct {
	Known bool // it has floors, all of them rectangles
	// Corner is the deepest re-entrant corner: the lesser of its two projections, each over the plan's size that way.
	Corner float64
	// Openings is the area of the holes over the area with them.
	Openings float64
	// NetSection is the least width of floor that a cut along X or Y meets, over the plan's size that way.
	NetSection float64
}

// plansOf returns the plan of each story, from index 1.
func plansOf(m *model.Model) []Plan {
	plans, boxes := make([]Plan, len(m.Levels)), map[[2]int][]space.Box{}
	for i := range m.Panels {
		if p := &m.Panels[i]; p.Overhang == nil {
			boxes[[2]int{p.Story, p.Body}] = append(boxes[[2]int{p.Story, p.Body}], p.Box)
			plans[p.Story] = Plan{Known: true}
		}
	}
	for story := range plans {
		plans[story].NetSection = 1
	}
	for i := range m.Panels {
		p := &m.Panels[i]
		if size := p.Box.Size(); math.Abs(size[0]*size[1]-p.Area()) > 1e-6*p.Area() {
			plans[p.Story].Known = false
		}
	}
	for key, group := range boxes {
		if key[1] < 0 && len(m.DiaphragmsOf(key[0])) > 0 {
			continue // a light roof beside a slab is not part of the diaphragm
		}
		r, plan := newRaster(group), &plans[key[0]]
		plan.Corner, plan.Openings, plan.NetSection = max(plan.Corner, r.corner()), max(plan.Openings, r.openings()), min(plan.NetSection, r.netSection())
	}
	return plans
}

type fill int8

const (
	hole fill = iota
	slab
	outside
)

// A raster cuts a plan into cells at the edges of all its panels.
type raster struct {
	edges [2][]float64
	cells map[[2]int]fill
}

func newRaster(boxes []space.Box) *raster {
	r := &raster{cells: map[[2]int]fill{}}
	for k := range r.edges {
		for _, box := range boxes {
			r.edges[k] = append(r.edges[k], box.Low[k], box.High[k])
		}
		slices.Sort(r.edges[k])
		r.edges[k] = slices.Compact(r.edges[k])
	}
	place := func(k int, x float64) int {
		i, _ := slices.BinarySearch(r.edges[k], x)
		return i
	}
	for _, box := range boxes {
		for i := place(0, box.Low[0]); i < place(0, box.High[0]); i++ {
			for j := place(1, box.Low[1]); j < place(1, box.High[1]); j++ {
				r.cells[[2]int{i, j}] = slab
			}
		}
	}
	for queue := [][2]int{{-1, -1}}; len(queue) > 0; queue = queue[1:] {
		if c := queue[0]; r.cells[c] == hole && min(c[0], c[1]) >= -1 && c[0] < len(r.edges[0]) && c[1] < len(r.edges[1]) {
			r.cells[c] = outside
			queue = append(queue, [2]int{c[0] + 1, c[1]}, [2]int{c[0] - 1, c[1]}, [2]int{c[0], c[1] + 1}, [2]int{c[0], c[1] - 1})
		}
	}
	return r
}

func (r *raster) count(k int) int { return len(r.edges[k]) - 1 }

func (r *raster) width(k, i int) float64 { return r.edges[k][i+1] - r.edges[k][i] }

func (r *raster) size(k int) float64 { return r.edges[k][r.count(k)] - r.edges[k][0] }

func (r *raster) each(visit func(c [2]int)) {
	for i := range r.count(0) {
		for j := range r.count(1) {
			visit([2]int{i, j})
		}
	}
}

func (r *raster) openings() float64 {
	var areas [3]float64
	r.each(func(c [2]int) { areas[r.cells[c]] += r.width(0, c[0]) * r.width(1, c[1]) })
	return areas[hole] / (areas[hole] + areas[slab])
}

func (r *raster) netSection() float64 {
	least := 1.0
	for k := range 2 {
		widths := make([]float64, r.count(1-k))
		r.each(func(c [2]int) {
			if r.cells[c] == slab {
				widths[c[1-k]] += r.width(k, c[k])
			}
		})
		least = min(least, slices.Min(widths)/r.size(k))
	}
	return least
}

// corner looks at each outside cell that has slab beside it both ways. Its projections run
// from there, away from the slab, to the next slab or to the plan's bounds.
func (r *raster) corner() (deepest float64) {
	r.each(func(c [2]int) {
		if r.cells[c] != outside {
			return
		}
		var projections [2]float64
		for k := range projections {
			for _, step := range []int{-1, 1} {
				behind, run := c, 0.0
				if behind[k] -= step; r.cells[behind] != slab {
					continue
				}
				for at := c; at[k] >= 0 && at[k] < r.count(k) && r.cells[at] != slab; at[k] += step {
					run += r.width(k, at[k])
				}
				projections[k] = max(projections[k], run/r.size(k))
			}
		}
		deepest = max(deepest, min(projections[0], projections[1]))
	})
	return deepest
}
