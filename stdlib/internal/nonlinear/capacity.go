package nonlinear

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// backbones are by plane, and then by sense.
type backbones [2][2]section.Backbone

// A capacity is how far a hinge may turn. That of a concrete column shrinks with the greatest compression that it has had.
type capacity struct {
	backbones
	rungs       []rung // from gravity's compression up; none where that does not matter
	compression float64
	worst       [2]float64 // the rotation that has come nearest to a limit
}

type rung struct {
	compression float64
	backbones
}

func (c *capacity) compress(compression float64) {
	if c.rungs == nil || compression <= max(c.compression, c.rungs[0].compression) {
		return
	}
	c.compression = compression
	next := slices.IndexFunc(c.rungs, func(r rung) bool { return r.compression >= compression })
	if next < 0 {
		c.backbones = c.rungs[len(c.rungs)-1].backbones
		return
	}
	low, high := &c.rungs[next-1], &c.rungs[next]
	share := (compression - low.compression) / (high.compression - low.compression)
	mix := func(from, to float64) float64 { return from + share*(to-from) }
	for plane := range 2 {
		for sense := range 2 {
			b, from, to := &c.backbones[plane][sense], &low.backbones[plane][sense], &high.backbones[plane][sense]
			b.A, b.B, b.C = mix(from.A, to.A), mix(from.B, to.B), mix(from.C, to.C)
			for i := range b.Limits {
				b.Limits[i] = mix(from.Limits[i], to.Limits[i])
			}
		}
	}
}

// demand returns plastic rotations over one of their limits: of both planes together where they interact.
func (c *capacity) demand(rotation [2]float64, interacts bool, limit func(*section.Backbone) float64) (each [2]float64) {
	for plane, turn := range rotation {
		if math.Abs(turn) > yieldedRotation {
			each[plane] = math.Abs(turn) / max(yieldedRotation, limit(&c.backbones[plane][senseOf(turn)]))
		}
	}
	if interacts {
		both := math.Hypot(each[0], each[1])
		return [2]float64{both, both}
	}
	return each
}

func (c *capacity) demands(rotation [2]float64, interacts bool) (demands [3]float64) {
	for i := 0; i < len(demands) && rotation != [2]float64{}; i++ {
		each := c.demand(rotation, interacts, func(b *section.Backbone) float64 { return b.Limits[i] })
		demands[i] = max(each[0], each[1])
	}
	return demands
}

// judge notes a committed rotation and compression in a hinge's state.
func (c *capacity) judge(state *HingeState, rotation [2]float64, compression float64, interacts bool) {
	c.compress(compression)
	now := c.demands(rotation, interacts)
	state.Rotation = max(state.Rotation, math.Hypot(rotation[0], rotation[1]))
	if state.noteDemands(now); c.rungs == nil {
		return
	}
	// The greatest compression and the greatest rotation count together, though they may not come together.
	before := c.demands(c.worst, interacts)
	if state.noteDemands(before); now[2] > before[2] {
		c.worst = rotation
	}
}

// A span is points between a beam's hinges, where it has none.
type span []spanPoint

type spanPoint struct {
	fraction, onSpan float64    // the latter is M3
	strengths        [2]float64 // by sense
}

// spanAllowance is what hardening may add to a strength.
const spanAllowance = 1.1

// overstressed reports whether M3 is well past the strength at a point, and greater there than at the hinges.
func (s span) overstressed(force *basic, ends *[2]hinge) bool {
	atEnds := [2]float64{force.at(ends[0].fraction)[1] + ends[0].onSpan[1], force.at(ends[1].fraction)[1] + ends[1].onSpan[1]}
	return slices.ContainsFunc(s, func(p spanPoint) bool {
		moment := force.at(p.fraction)[1] + p.onSpan
		return math.Abs(moment) > spanAllowance*p.strengths[senseOf(moment)] && moment*moment > max(moment*atEnds[0], moment*atEnds[1])
	})
}
