// Package seismic applies lateral forces to a building and measures what seismic
// codes ask about. It holds no clause of any code: those are Portico source.
package seismic

import (
	"context"
	"math"

	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Building is a model with its modes. Its lists cover the stories above the ground, from the lowest.
type Building struct {
	*dynamics.Modes
	Floors  []Floor
	dead    *linear.State
	turning *turning // found when first needed
}

// A Floor is a story above the ground.
type Floor struct {
	model.Weight
	Story             int
	Height, Elevation float64 // of the story, and of its floor above the ground
	Dead, Live        float64 // on it and on those above it
	Plan              Plan
	Footprint         space.Box // of its columns, braces and walls
	bodies            []body
}

// A body is a part of a floor that turns as one: a diaphragm, or a whole floor that has none.
type body struct {
	model.Weight
	diaphragm int   // or -1
	lumps     []int // its share of the story's force follows these
	box       space.Box
	lines     []model.JointPair
}

// NewBuilding describes the stories of a model.
func NewBuilding(ctx context.Context, modes *dynamics.Modes) (*Building, error) {
	b := &Building{Modes: modes}
	weights, footprints, plans := b.StoryWeights(b.Lumps), b.Footprints(), plansOf(b.Model)
	dead, live := b.StoryWeights(b.Model.Lumps(b.only(model.Dead))), b.StoryWeights(b.Model.Lumps(b.only(model.Live, model.RoofLive)))
	b.Floors = make([]Floor, b.Stories()-b.Ground)
	var above Floor
	for story := b.Stories(); story > b.Ground; story-- {
		if len(b.DriftLines(story)) == 0 {
			return nil, model.Faultf(nil, "", "story %d has no column, brace or wall from one level to the next, so its drift cannot be measured", story)
		}
		above = Floor{
			Weight: weights[story-1], Story: story, Height: b.StoryHeight(story), Elevation: b.Levels[story] - b.Levels[b.Ground],
			Dead: above.Dead + dead[story-1].Total, Live: above.Live + live[story-1].Total, Plan: plans[story], Footprint: footprints[story],
		}
		if above.Total == 0 {
			return nil, model.Faultf(nil, "", "story %d has no weight, so the seismic forces cannot be shared among the stories", story).
				WithHelp("give it a floor, or leave the level out of `stories`")
		}
		above.bodies = b.bodiesOf(story)
		b.Floors[story-b.Ground-1] = above
	}
	var err error
	b.dead, err = b.Static(ctx, b.only(model.Dead))
	return b, err
}

func (b *Building) only(cases ...int) []float64 {
	factors := make([]float64, len(b.Cases))
	for _, i := range cases {
		factors[i] = 1
	}
	return factors
}

// bodiesOf gives each joint outside a diaphragm to the nearest diaphragm, where the story has any.
func (b *Building) bodiesOf(story int) (bodies []body) {
	for _, d := range b.DiaphragmsOf(story) {
		bodies = append(bodies, body{diaphragm: d, box: b.Diaphragms[d].Box})
	}
	loose := bodies == nil
	if loose {
		bodies = []body{{diaphragm: -1, box: space.Around(b.Joints[b.DriftLines(story)[0].Above].At)}}
	}
	nearest := func(diaphragm int, at space.Vector) *body {
		best, least := 0, math.Inf(1)
		for i := range bodies {
			if d := planDistance(bodies[i].box, at); diaphragm >= 0 && bodies[i].diaphragm == diaphragm {
				return &bodies[i]
			} else if d < least {
				best, least = i, d
			}
		}
		if loose {
			bodies[best].box = bodies[best].box.With(at)
		}
		return &bodies[best]
	}
	for i := range b.Lumps {
		if lump := &b.Lumps[i]; lump.Story == story {
			owner := nearest(lump.Diaphragm, lump.Center())
			owner.lumps = append(owner.lumps, i)
			owner.Add(lump.Weight, 1)
		}
	}
	for _, line := range b.DriftLines(story) {
		j := &b.Joints[line.Above]
		owner := nearest(j.Diaphragm, j.At)
		owner.lines = append(owner.lines, line)
	}
	return bodies
}

func planDistance(box space.Box, at space.Vector) float64 {
	return math.Hypot(max(0, box.Low[0]-at[0], at[0]-box.High[0]), max(0, box.Low[1]-at[1], at[1]-box.High[1]))
}

// Rigid reports whether the floor has a rigid diaphragm.
func (f *Floor) Rigid() bool { return f.bodies[0].diaphragm >= 0 }

// Parts returns how many diaphragms the floor has, or 1 when it has none.
func (f *Floor) Parts() int { return len(f.bodies) }

// Push returns the response to a force on each floor, shared among its masses.
func (b *Building) Push(ctx context.Context, along model.Axis, forces []float64) (response.Static, error) {
	return b.solve(ctx, func(i int) (force space.Vector) {
		lump := &b.Lumps[i]
		floor := lump.Story - b.Ground - 1
		force[along] = forces[floor] * lump.Total / b.Floors[floor].Total
		return force
	})
}

// Twist returns the response to the torque of each floor's force, moved across by a share of the floor's width.
func (b *Building) Twist(ctx context.Context, along model.Axis, forces, shares []float64) (response.Static, error) {
	onLumps := make([]space.Vector, len(b.Lumps))
	for i := range b.Floors {
		for _, body := range b.Floors[i].bodies {
			torque := forces[i] * body.Total / b.Floors[i].Total * shares[i] * body.box.Size()[along.Across()]
			// It is spread as the inertia of a rotation would be.
			for k := 0; k < len(body.lumps) && body.Polar() > 0; k++ {
				lump := &b.Lumps[body.lumps[k]]
				arm := lump.Center().Minus(body.Center())
				onLumps[body.lumps[k]] = space.Vector{-lump.Total * arm[1], lump.Total * arm[0], lump.Polar()}.Times(torque / body.Polar())
			}
		}
	}
	return b.solve(ctx, func(i int) space.Vector { return onLumps[i] })
}

func (b *Building) solve(ctx context.Context, force func(lump int) space.Vector) (response.Static, error) {
	states, err := b.Solve(ctx, b.OnLumps(b.Lumps, force))
	if err != nil {
		return response.Static{}, err
	}
	return response.Static{State: states[0]}, nil
}

// centerDisplacement is the displacement of a floor's center of mass.
func (b *Building) centerDisplacement(s *linear.State, f *Floor, along model.Axis) (u float64) {
	for _, body := range f.bodies {
		for _, i := range body.lumps {
			u += s.MotionOf(&b.Lumps[i])[along] * b.Lumps[i].Total / f.Total
		}
	}
	return u
}

func (b *Building) centerDisplacements(s *linear.State, along model.Axis) []float64 {
	moved := make([]float64, len(b.Floors))
	for i := range moved {
		moved[i] = b.centerDisplacement(s, &b.Floors[i], along)
	}
	return moved
}

// Rayleigh returns the period that the displacements of the centers of mass under some forces imply.
func (b *Building) Rayleigh(pushed response.Static, along model.Axis, forces []float64) float64 {
	return b.rayleigh(b.centerDisplacements(pushed.State, along), forces)
}

func (b *Building) rayleigh(moved, forces []float64) float64 {
	inertia, work := 0.0, 0.0
	for i, u := range moved {
		inertia, work = inertia+b.Floors[i].Total*u*u, work+forces[i]*u
	}
	return 2 * math.Pi * math.Sqrt(inertia/(units.Gravity*work))
}

// ResistingMoment returns the moment of the dead load about the nearer edge of the lowest story, along an axis.
func (b *Building) ResistingMoment(along model.Axis) float64 {
	var dead model.Weight
	for _, lump := range b.Model.Lumps(b.only(model.Dead)) {
		dead.Add(lump.Weight, 1)
	}
	base, center := b.Floors[0].Footprint, dead.Center()[along]
	return dead.Total * min(center-base.Low[along], base.High[along]-center)
}

// Eccentricity returns, for a floor's worst diaphragm, the distance across an axis between its
// centers of mass and rigidity over its width, and its torsional stiffness over its lateral
// stiffness times the square of its mass's radius of gyration. It reports false without a diaphragm.
func (b *Building) Eccentricity(f *Floor, along model.Axis) (share, torsional float64, found bool) {
	across, torsional := along.Across(), math.Inf(1)
	for _, body := range f.bodies {
		if body.diaphragm < 0 || body.Polar() == 0 {
			continue
		}
		if r, ok := RigidityOf(b.Structure, body.diaphragm); ok {
			if offset := math.Abs(r.Center[across] - body.Center()[across]); offset > 1e-6 { // less is round-off
				share = max(share, offset/body.box.Size()[across])
			}
			torsional, found = min(torsional, r.Radius2[along]*body.Total/body.Polar()), true
		}
	}
	return share, torsional, found
}
