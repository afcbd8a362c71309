package nonlinear

import "math"

// search goes along the way to about where the energy is least.
func (s *system) search() {
	const flatEnough, longest = 0.5, 16
	start := -dot(s.residual, s.way)
	s.advance(1)
	for i := range s.elements {
		start -= s.elements[i].firstWork
	}
	near, nearSlope, far, farSlope, share := 0.0, start, 0.0, 0.0, 1.0
	for range 9 {
		slope := s.slope()
		switch {
		case !(start < 0) || math.Abs(slope) <= -flatEnough*start || slope < 0 && share >= longest:
			return
		case slope < 0:
			near, nearSlope = share, slope
		default:
			far, farSlope = share, slope
		}
		if share *= 2; far > 0 {
			share = near + (far-near)*min(0.9, max(0.1, nearSlope/(nearSlope-farSlope)))
		}
		s.advance(share)
	}
}

// An effort is one way of iterating.
type effort struct {
	stiffening float64
	iterations int
}

var (
	newton = effort{0, 25}
	// fallbacks have positive definite tangents, which lead downhill to a stable state however far it is.
	fallbacks = []effort{{1e-4, 150}, {3e-3, 400}}
)

// iterate finds equilibrium, with the control moved by short.
func (s *system) iterate(short float64, e effort) bool {
	s.stale, s.stiffening = s.stale || s.stiffening != e.stiffening, e.stiffening
	if s.stale {
		s.halt()
	}
	if short != 0 && s.last.distance != 0 {
		s.repeat(short / s.last.distance)
		short = 0
	} else {
		s.findResidual(0)
	}
	for range e.iterations {
		if !s.aim(short) {
			return false
		}
		if short != 0 {
			s.advance(1)
		} else {
			s.search()
		}
		if balanced, lost := s.balanced(); balanced || lost {
			return balanced
		}
		short = 0
	}
	return false
}

// repeat starts a step as a multiple of the last. Fibers that soften or unload follow that better than they do the tangent.
func (s *system) repeat(times float64) {
	for i := range s.x {
		s.from[i], s.way[i] = s.x[i], times*s.last.x[i]
	}
	for i := range s.elements {
		s.elements[i].repeat(times)
	}
	s.factor += times * s.last.factor
	s.advance(1)
}

// halt makes the present deformations the start of every element's way.
func (s *system) halt() {
	for i := range s.elements {
		s.elements[i].aim(&s.elements[i], &basic{})
	}
}

// step tries to reach a new equilibrium in which no hinge is stronger than its backbone allows.
// It commits that, or else goes back to the last one.
func (s *system) step(short float64, e effort) bool {
	for left := short; s.iterate(left, e); left = 0 {
		weakened := false
		for i := range s.elements {
			weakened = s.elements[i].weaken() || weakened
		}
		if !weakened {
			s.eachLink(func(l *link) {
				l.commit(l, s.gravity)
				l.committed = l.tangent
			})
			copy(s.last.x, s.x)
			addScaled(s.last.x, s.committed.x, -1)
			if s.last.factor, s.last.distance = s.factor-s.committed.factor, 0; s.Fibers && left != 0 {
				s.last.distance = short
			}
			copy(s.committed.x, s.x)
			s.committed.factor, s.committed.gravity = s.factor, s.gravity
			return true
		}
		s.stale = true
	}
	for i := range s.elements {
		s.elements[i].revert()
	}
	copy(s.x, s.committed.x)
	s.last.distance = 0
	s.factor, s.gravity, s.stale = s.committed.factor, s.committed.gravity, true
	return false
}

// persevere covers some of a stretch, and returns how much, or 0. It cuts the stretch when Newton's method
// fails, then falls back on surer tangents, and at last tries to leap the difficulty with the whole stretch.
func (s *system) persevere(stretch float64, try func(stretch float64, e effort) bool) float64 {
	for _, attempt := range []struct {
		share float64
		effort
	}{{1, newton}, {0.25, newton}, {0.25, fallbacks[0]}, {1.0 / 32, fallbacks[0]}, {0.25, fallbacks[1]}, {1, fallbacks[1]}} {
		if s.ctx.Err() == nil && try(attempt.share*stretch, attempt.effort) {
			return attempt.share * stretch
		}
	}
	return 0
}
