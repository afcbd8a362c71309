package nonlinear

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/fiber"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A hinged element is elastic between rigid-plastic hinges, which harden kinematically.
//
// Within one solution a hinge never softens, so that the problem stays convex. Strength is taken away
// between solutions, at the same displacement, and the structure sheds it: that follows a vertical
// drop, where a falling tangent would snap back.
type hinged struct {
	elastic basicMatrix
	ends    [2]hinge
	span    span
	// released[plane][end] is the change of the basic forces when that hinge turns by −1, and
	// coupling[plane] the change of the hinges' own moments.
	released [2][2]basic
	coupling [2][2][2]float64
}

// A hinge's arrays are by plane, and then by sense: positive and negative.
type hinge struct {
	acts     [2]bool
	fraction float64
	onSpan   fiber.Vector
	capacity
	given      float64         // the user's strength, or
	surface    *fiber.Strength // the section's
	interacts  bool
	flattening float64
	hardening  [2]float64

	now, past hingeMemory
}

type hingeMemory struct {
	rotation [2]float64 // plastic
	// wear goes from 0 to 1 as the strength drops to the residual, and on to 2 as that is lost.
	wear, doom [2][2]float64
}

const (
	// leastHardening, of the elastic stiffness, keeps a joint whose hinges have all yielded from spinning.
	leastHardening = 1e-5
	leastStrength  = 1e-3
	wearAtOnce     = 0.34
)

func newHinged(l *link, ends [2]hinge, between span) *hinged {
	h := &hinged{ends: ends, span: between}
	h.elastic[0][0], h.elastic[twist][twist] = l.EA/l.Length, l.GJ/l.Length
	for plane := range 2 {
		k, i, j := l.Bending(plane), bending(plane, 0), bending(plane, 1)
		h.elastic[i][i], h.elastic[i][j], h.elastic[j][i], h.elastic[j][j] = k[1][1], -k[1][3], -k[1][3], k[3][3]
		for end := range ends {
			var turn basic
			turn[i], turn[j] = 1-ends[end].fraction, ends[end].fraction
			h.released[plane][end] = h.elastic.times(&turn)
			for other := range ends {
				h.coupling[plane][other][end] = h.released[plane][end].at(ends[other].fraction)[1+plane]
			}
		}
	}
	return h
}

func (h *hinge) strength(axial float64, plane, sense int) float64 {
	if h.surface == nil {
		return h.given
	}
	return max(h.surface.Moment(axial, plane, sense), leastStrength*h.surface.Moment(0, plane, sense))
}

func senseOf(x float64) int {
	if x < 0 {
		return 1
	}
	return 0
}

func (h *hinge) strengthLeft(plane, sense int) float64 {
	wear, residual := h.now.wear[plane][sense], h.backbones[plane][sense].C
	return max(leastStrength, min(1-wear*(1-residual), 1)*min(1, 2-wear), residual*min(1, 2-wear))
}

// A flow is a hinge's problem in one solution: its moments are measured from the center of its yield surface.
type flow struct {
	strengths           [2][2]float64
	trial, stiffness    [2]float64
	hardening, turn     [2]float64
	yields              [2]bool
	tangentialStiffness [2][2]float64
}

func (h *hinged) aim(*link, *basic) float64 { return 0 }

func (h *hinged) repeat(float64) {}

func (h *hinged) move(l *link, _ float64, now *conditions) {
	l.force, l.tangent = h.elastic.times(&l.deformation), h.elastic
	addScaled(l.force[:], l.held[:], now.gravity)
	for end := range h.ends {
		for plane, rotation := range h.ends[end].past.rotation {
			addScaled(l.force[:], h.released[plane][end][:], -rotation)
		}
	}
	var flows [2]flow
	for end := range flows {
		h.prepare(&flows[end], end, &l.force, now.gravity)
	}
	// Each end yields against the other's last rotation, which settles fast since half of a moment carries over.
	for range 200 {
		change := 0.0
		for end := range flows {
			f, before := &flows[end], flows[end].turn
			trial := f.trial
			for plane := range trial {
				trial[plane] -= h.coupling[plane][end][1-end] * flows[1-end].turn[plane]
			}
			h.ends[end].yield(f, trial)
			change += math.Abs(f.turn[0]-before[0]) + math.Abs(f.turn[1]-before[1])
		}
		if !(change > 1e-12) {
			break
		}
	}
	for end := range flows {
		for plane, turn := range flows[end].turn {
			h.ends[end].now.rotation[plane] = h.ends[end].past.rotation[plane] + turn
			addScaled(l.force[:], h.released[plane][end][:], -turn)
		}
	}
	h.soften(&l.tangent, &flows, now.stiffening)
}

func (h *hinged) prepare(f *flow, end int, force *basic, gravity float64) {
	each := &h.ends[end]
	forces := force.at(each.fraction)
	addScaled(forces[:], each.onSpan[:], gravity)
	for plane, acts := range each.acts {
		if !acts {
			continue
		}
		own, wear := h.coupling[plane][end][end], &each.now.wear[plane]
		f.hardening[plane] = leastHardening*own + each.hardening[plane]*max(0, 1-max(wear[0], wear[1]))
		f.trial[plane], f.stiffness[plane] = forces[1+plane]-f.hardening[plane]*each.past.rotation[plane], own+f.hardening[plane]
		for sense := range 2 {
			f.strengths[plane][sense] = each.strength(forces[0], plane, sense) * each.strengthLeft(plane, sense)
		}
	}
}

// yield returns trial moments to the yield surface.
func (h *hinge) yield(f *flow, trial [2]float64) {
	f.turn, f.yields, f.tangentialStiffness = [2]float64{}, [2]bool{}, [2][2]float64{}
	var signed, over [2]float64 // the strength with the moment's sign, and the moment over it
	for plane, acts := range h.acts {
		if acts {
			signed[plane] = math.Copysign(f.strengths[plane][senseOf(trial[plane])], trial[plane])
			over[plane] = trial[plane] / signed[plane]
		}
		if !h.interacts && over[plane] > 1 {
			f.turn[plane], f.yields[plane] = (trial[plane]-signed[plane])/f.stiffness[plane], true
		}
	}
	if x, y := over[0], over[1]; !h.interacts || x*x+y*y+h.flattening*x*x*y*y <= 1 {
		return
	}
	weights := [2]float64{signed[0] * signed[0] / f.stiffness[0], signed[1] * signed[1] / f.stiffness[1]}
	x, y := nearestOnSurface(over, weights, h.flattening)
	f.yields, f.turn = [2]bool{true, true}, [2]float64{(trial[0] - x*signed[0]) / f.stiffness[0], (trial[1] - y*signed[1]) / f.stiffness[1]}
	// Along the surface the hinge is the stiffer, the less it has turned and the flatter the surface is.
	xx, yy := 1+h.flattening*y*y, 1+h.flattening*x*x
	along := [2]float64{-y * yy, x * xx}
	multiplier := (f.turn[0]*signed[0] + f.turn[1]*signed[1]) / (x*xx + y*yy)
	bend := along[0]*along[0]*xx + along[1]*along[1]*yy + 4*h.flattening*x*y*along[0]*along[1]
	compliance := max(multiplier*bend, 1e-6*min(weights[0], weights[1]))
	for i := range along {
		for j := range along {
			f.tangentialStiffness[i][j] = signed[i] * along[i] * signed[j] * along[j] / compliance
		}
	}
}

// nearestOnSurface returns the point of x² + y² + γ·x²·y² = 1 that is nearest, with weights, to
// one outside it in the first quadrant.
func nearestOnSurface(to, weights [2]float64, flattening float64) (x, y float64) {
	miss := func(u float64) float64 {
		squares, product := (1-u)*(1-u)+u*u, (1-u)*u
		radius := math.Sqrt(2 / (squares + math.Sqrt(squares*squares+4*flattening*product*product)))
		x, y = radius*(1-u), radius*u
		return weights[0]*(to[0]-x)*y*(1+flattening*x*x) - weights[1]*(to[1]-y)*x*(1+flattening*y*y)
	}
	old, last, oldMiss, lastMiss := 0.0, 1.0, -weights[1]*to[1], weights[0]*to[0]
	enough := 1e-12 * (lastMiss - oldMiss)
	for range 100 { // the Illinois method
		u := (old*lastMiss - last*oldMiss) / (lastMiss - oldMiss)
		off := miss(u)
		if !(math.Abs(off) > enough) {
			break
		} else if off*lastMiss < 0 {
			old, oldMiss = last, lastMiss
		} else {
			oldMiss /= 2
		}
		last, lastMiss = u, off
	}
	return x, y
}

// soften condenses the yielding hinges' rotations out of the elastic stiffness.
func (h *hinged) soften(tangent *basicMatrix, flows *[2]flow, stiffening float64) {
	var inner basicMatrix
	var used [6]bool
	for end := range flows {
		for plane, yields := range flows[end].yields {
			i := bending(plane, end)
			used[i] = yields
			for other := range 2 {
				inner[i][bending(plane, other)] += h.coupling[plane][end][other]
				inner[i][bending(other, end)] += flows[end].tangentialStiffness[plane][other]
			}
			inner[i][i] += flows[end].hardening[plane] + stiffening*h.coupling[plane][end][end]
		}
	}
	if used == [6]bool{} {
		return
	}
	inner.invert(&used)
	for i := range 4 {
		for j := range 4 {
			for row, share := range h.released[i/2][i%2] {
				addScaled(tangent[row][:], h.released[j/2][j%2][:], -share*inner[1+i][1+j])
			}
		}
	}
}

func (h *hinged) weaken() (weakened bool) {
	for end := range h.ends {
		each := &h.ends[end]
		now := &each.now
		if now.rotation == [2]float64{} {
			continue
		}
		drops := each.demand(now.rotation, each.interacts, func(b *section.Backbone) float64 { return b.A })
		fails := each.demand(now.rotation, each.interacts, func(b *section.Backbone) float64 { return b.B })
		for plane := range 2 {
			for sense := range 2 {
				doom := &now.doom[plane][sense]
				if fails[plane] > 1 {
					*doom = 2
				} else if drops[plane] > 1 && (each.interacts || sense == senseOf(now.rotation[plane])) {
					*doom = max(*doom, 1)
				}
				if wear := &now.wear[plane][sense]; *wear < *doom {
					*wear, weakened = min(*doom, *wear+wearAtOnce), true
				}
			}
		}
	}
	return weakened
}

func (h *hinged) commit(l *link, gravity float64) {
	spanYields := gravity == 1 && h.span.overstressed(&l.force, &h.ends)
	for end := range h.ends {
		each := &h.ends[end]
		if each.past = each.now; l.hinges[end] == nil {
			continue
		}
		axial := l.force[0] + gravity*each.onSpan[0]
		each.judge(l.hinges[end], each.now.rotation, -axial, each.interacts)
		l.hinges[end].SpanYields = l.hinges[end].SpanYields || spanYields
		if each.surface != nil && !each.surface.Carries(axial) {
			l.hinges[end].Overloaded = true
			l.hinges[end].noteDemands(failed)
		}
	}
}

func (h *hinged) revert() {
	for end := range h.ends {
		h.ends[end].now = h.ends[end].past
	}
}
