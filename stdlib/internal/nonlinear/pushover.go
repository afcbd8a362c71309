package nonlinear

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Push is a lateral load that grows until the roof has moved far enough.
type Push struct {
	Direction space.Vector // a unit vector along X or Y, in either sense
	Across    space.Vector // the force across it, for a unit along it
	Forces    []float64    // on each lump; they add up to 1
	To        float64
	// StopAtCollapse ends it when a column or a pier passes collapse prevention.
	StopAtCollapse bool
	Progress       func(done float64)
}

// A Stop is why a pushover ended.
type Stop string

// The reasons, as scripts name them.
const (
	AtTarget      Stop = "target"
	StrengthLoss  Stop = "strength_loss"
	AtCollapse    Stop = "collapse_prevention"
	NoConvergence Stop = "no_convergence"
)

// LeastStrength is the share of its peak below which a pushover stops.
const LeastStrength = 0.8

// A Pushover is the converged steps of a push. The first is the frame under gravity.
type Pushover struct {
	*Frame
	Push
	Path
}

// A Path is where a push led.
type Path struct {
	Steps   []Step
	Stopped Stop
}

// A Step is a state of a pushover. Displacement and Shear count along the push, and are not signed by it.
type Step struct {
	Displacement, Shear float64
	States              []HingeState // of each of the frame's Hinges
	snapshot
}

// Height returns how far the highest mass is above the ground.
func (f *Frame) Height() float64 {
	top := math.Inf(-1)
	for i := range f.Lumps {
		top = max(top, f.Lumps[i].Elevation)
	}
	return top - f.GroundElevation()
}

// GroundElevation returns that of the ground's level, or of the lowest joint in a model without stories.
func (f *Frame) GroundElevation() float64 {
	if f.Levels != nil {
		return f.Levels[f.Ground]
	}
	return slices.MinFunc(f.Joints, func(a, b model.Joint) int { return cmp.Compare(a.At[2], b.At[2]) }).At[2]
}

// roofShares returns each lump's share in the center of mass of the roof.
func (f *Frame) roofShares() []float64 {
	shares, total, top := make([]float64, len(f.Lumps)), 0.0, f.Height()+f.GroundElevation()
	story := slices.MaxFunc(f.Lumps, func(a, b model.Lump) int { return a.Story - b.Story }).Story
	for i := range f.Lumps {
		if lump := &f.Lumps[i]; story > 0 && lump.Story == story && lump.Elevation > f.Levels[story]-model.Tolerance || lump.Elevation > top-model.Tolerance {
			shares[i], total = lump.Total, total+lump.Total
		}
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

func (f *Frame) onLumps(shares []float64, direction space.Vector) linear.Loading {
	return f.OnLumps(f.Lumps, func(i int) space.Vector { return direction.Times(shares[i]) })
}

// A push has at least leastSteps, none of more than longestDrift of the height; it starts with shorter ones.
const (
	leastSteps   = 100
	longestDrift = 4e-4
	maxSteps     = 5000
)

// Push applies gravity, and then pushes under displacement control.
func (f *Frame) Push(ctx context.Context, cache linear.Cache, push Push) (*Pushover, error) {
	pattern, control := f.LoadVector(f.onLumps(push.Forces, push.Direction.Plus(push.Across))), f.LoadVector(f.onLumps(f.roofShares(), push.Direction))
	if largest(control) == 0 {
		return nil, model.Faultf(nil, "direction", "supports hold the roof in this direction, so it cannot be pushed")
	}
	digest := model.NewDigest(f.key)
	digest.Add(slices.Concat(pattern, control, []float64{push.To, f.Height()})...)
	digest.AddFlags(push.StopAtCollapse)
	// The steps hold no names, so other runs can share them.
	p := &Pushover{Frame: f, Push: push}
	path, err := linear.Cached(cache, digest.Key(), func() (Path, int, error) {
		err := p.follow(ctx, pattern, control)
		return p.Path, len(p.Steps) * (8*len(control) + 48*len(f.links) + 40*len(f.Hinges)), err
	})
	p.Path = path
	return p, err
}

func (p *Pushover) follow(ctx context.Context, pattern, control []float64) error {
	s := p.newSystem(ctx)
	if err := s.applyGravity(); err != nil {
		return err
	}
	s.pattern, s.control = pattern, control
	usual, moved, peak := min(p.To/leastSteps, longestDrift*p.Height()), 0.0, 0.0
	for {
		p.Steps, peak = append(p.Steps, Step{moved, s.factor, slices.Clone(s.states), s.snapshot()}), max(peak, s.factor)
		if p.Stopped = p.reasonToStop(peak); p.Stopped != "" {
			return nil
		}
		stretch := min(usual, max(usual/4, moved/4))
		if left := p.To - moved; left < 1.2*stretch {
			stretch = left
		}
		covered := s.persevere(stretch, s.step)
		if moved += covered; covered == 0 {
			p.Stopped = NoConvergence
			return ctx.Err()
		}
		p.Progress(min(moved/p.To, 0.999))
	}
}

func (p *Pushover) reasonToStop(peak float64) Stop {
	last := &p.Steps[len(p.Steps)-1]
	for i := 0; p.StopAtCollapse && i < len(p.Hinges); i++ {
		if role := p.Members[p.Hinges[i].Member].Role; (role == model.ColumnRole || role == model.PierRole) && last.States[i].Level() == Collapsed {
			return AtCollapse
		}
	}
	switch {
	case last.Shear < LeastStrength*peak:
		return StrengthLoss
	case last.Displacement >= p.To*(1-1e-12):
		last.Displacement = p.To
		return AtTarget
	case len(p.Steps) > maxSteps:
		return NoConvergence
	}
	return ""
}

// Reach returns the last displacement.
func (p *Pushover) Reach() float64 { return p.Steps[len(p.Steps)-1].Displacement }

// Peak returns the first step of greatest shear.
func (p *Pushover) Peak() Step {
	return slices.MaxFunc(p.Steps, func(a, b Step) int { return cmp.Compare(a.Shear, b.Shear) })
}

// At returns the state at a displacement from 0 to Reach, linear between steps.
func (p *Pushover) At(displacement float64) Step {
	i := sort.Search(len(p.Steps)-1, func(i int) bool { return p.Steps[i].Displacement >= displacement })
	if i == 0 || p.Steps[i].Displacement <= displacement {
		return p.Steps[i]
	}
	from, to := &p.Steps[i-1], &p.Steps[i]
	share := (displacement - from.Displacement) / (to.Displacement - from.Displacement)
	mix := func(into, other []float64) {
		for k := range into {
			into[k] += share * (other[k] - into[k])
		}
	}
	step := Step{displacement, from.Shear + share*(to.Shear-from.Shear), slices.Clone(from.States), snapshot{slices.Clone(from.x), slices.Clone(from.forces)}}
	mix(step.x, to.x)
	for k := range step.forces {
		mix(step.forces[k][:], to.forces[k][:])
	}
	for k := range step.States {
		step.States[k].Rotation += share * (to.States[k].Rotation - from.States[k].Rotation)
		mix(step.States[k].Demands[:], to.States[k].Demands[:])
	}
	return step
}

// State returns a step's displacements and forces, those of gravity included.
func (p *Pushover) State(step Step) *linear.State {
	return p.stateOf(step.snapshot, p.onLumps(p.Forces, p.Direction.Plus(p.Across).Times(step.Shear)), true)
}

// ByStory adds up a quantity of the lumps for each story, from story 1. A model without stories is one.
func (f *Frame) ByStory(of func(i int, lump *model.Lump) float64) []float64 {
	sums := make([]float64, max(1, f.Stories()))
	for i := range f.Lumps {
		sums[max(0, f.Lumps[i].Story-1)] += of(i, &f.Lumps[i])
	}
	return sums
}

// Weights returns the weight of each story.
func (f *Frame) Weights() []float64 {
	return f.ByStory(func(_ int, lump *model.Lump) float64 { return lump.Total })
}

// StoryMotions returns how far each story's center of mass has moved along a direction; 0 where it has no mass.
func (f *Frame) StoryMotions(state *linear.State, direction space.Vector) []float64 {
	motions := f.ByStory(func(_ int, lump *model.Lump) float64 { return lump.Total * state.MotionOf(lump).Dot(direction) })
	for i, weight := range f.Weights() {
		if weight > 0 {
			motions[i] /= weight
		}
	}
	return motions
}

// Displacements returns how far each story's center of mass has moved along the push, from its place under gravity.
func (p *Pushover) Displacements(step Step) []float64 {
	motions := p.StoryMotions(p.State(step), p.Direction)
	addScaled(motions, p.StoryMotions(p.State(p.Steps[0]), p.Direction), -1)
	return motions
}

// An Event is a hinge's first step at a level or worse.
type Event struct{ Hinge, Step int }

// Order returns the hinges that reach a level, as they do. Within a step, the one that went furthest comes first.
func (p *Pushover) Order(level Level) (events []Event) {
	for hinge := range p.Hinges {
		if step := slices.IndexFunc(p.Steps, func(s Step) bool { return s.States[hinge].Level() >= level }); step >= 0 {
			events = append(events, Event{hinge, step})
		}
	}
	// Rounded, so that symmetric hinges keep the order of their members.
	rotation := func(e Event) float64 { return math.Round(p.Steps[e.Step].States[e.Hinge].Rotation * 1e7) }
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Or(a.Step-b.Step, cmp.Compare(rotation(b), rotation(a))) })
	return events
}
