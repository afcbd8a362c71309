package nonlinear

import (
	"context"
	"math"
	"slices"

	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/datafile"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/space"
	"github.com/portico-lang/portico/stdlib/internal/sparse"
)

// A Shaking is a ground motion along X and Y, either of which may be nil, with Rayleigh damping.
type Shaking struct {
	Motions     [2]*datafile.Motion
	Damping     float64
	Periods     [2]float64 // at which the damping is exact
	LongestStep float64
	Progress    func(done float64)
}

// A History is the absolute peaks of a shaking, gravity included.
type History struct {
	*response.Peak
	Frame  *Frame
	States []HingeState // at the end
}

// motion is Newmark's average acceleration, relative to the ground.
type motion struct {
	inertia            *linear.Inertia
	mass               *sparse.Matrix
	onMass, onTangent  float64 // Rayleigh's factors
	step               float64
	toward             [2][]float64 // the forces of a unit acceleration along X and Y
	ground             [2]float64
	speed, hurry       []float64 // velocity and acceleration
	oldSpeed, oldHurry []float64
	room               []float64
}

func (m *motion) follow(x, committed []float64) {
	for i := range x {
		m.speed[i] = 2/m.step*(x[i]-committed[i]) - m.oldSpeed[i]
		m.hurry[i] = 2/m.step*(m.speed[i]-m.oldSpeed[i]) - m.oldHurry[i]
	}
}

func (m *motion) viscousForces(l *link) basic {
	rate, _ := l.measure(m.speed)
	for i := range rate {
		rate[i] *= m.onTangent
	}
	return l.committed.times(&rate)
}

func (m *motion) addInertia(residual, scratch []float64) {
	copy(m.room, m.hurry)
	addScaled(m.room, m.speed, m.onMass)
	m.mass.MulVec(scratch, m.room)
	addScaled(residual, scratch, -1)
	for k, acceleration := range m.ground {
		addScaled(residual, m.toward[k], -acceleration)
	}
}

func (m *motion) addMass(tangent *sparse.Matrix) {
	m.inertia.AddTo(tangent, 4/(m.step*m.step)+2*m.onMass/m.step)
}

func (f *Frame) newMotion(shaking *Shaking, n int) *motion {
	first, second := 2*math.Pi/shaking.Periods[0], 2*math.Pi/shaking.Periods[1]
	m := &motion{inertia: f.NewInertia(f.Lumps), mass: f.NewMatrix(), onTangent: 2 * shaking.Damping / (first + second)}
	m.onMass = m.onTangent * first * second
	m.inertia.AddTo(m.mass, 1)
	for _, vector := range []*[]float64{&m.speed, &m.hurry, &m.oldSpeed, &m.oldHurry, &m.room} {
		*vector = make([]float64, n)
	}
	for k, direction := range [2]space.Vector{space.X, space.Y} {
		m.toward[k] = f.LoadVector(f.OnLumps(f.Lumps, func(i int) space.Vector { return direction.Times(f.Lumps[i].Total / units.Gravity) }))
	}
	return m
}

// collapseDrift is the story drift at which a frame is taken to have fallen.
const (
	collapseDrift   = 0.15
	maxHistorySteps = 500_000
)

// Shake applies gravity and then the ground motion. A collapse is an error, and so is a step that does not converge.
func (f *Frame) Shake(ctx context.Context, shaking Shaking) (*History, error) {
	step, duration := math.Inf(1), 0.0
	for _, record := range shaking.Motions {
		if record != nil {
			step, duration = min(step, record.Step), max(duration, record.Duration())
		}
	}
	step /= math.Ceil(step/shaking.LongestStep - 1e-9)
	if duration/step > maxHistorySteps {
		return nil, model.Faultf(nil, "", "this history has too many steps (%.0f)", duration/step)
	}
	s, peaks := f.newSystem(ctx), &extremes{}
	if err := s.applyGravity(); err != nil {
		return nil, err
	}
	peaks.note(s)
	m, now := f.newMotion(&shaking, len(s.x)), 0.0
	s.motion = m
	try := func(stretch float64, e effort) bool {
		m.step, m.ground = stretch, [2]float64{dynamics.ValueAt(shaking.Motions[0], now+stretch), dynamics.ValueAt(shaking.Motions[1], now+stretch)}
		return s.step(0, e)
	}
	for k, cuts := 1.0, 0; now < duration-1e-6*step; {
		covered := s.persevere(k*step-now, try)
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if cuts++; covered == 0 || cuts > 200 {
			return nil, model.Faultf(nil, "", "the history does not converge at %.2f s, with drifts of %.1f %% so far: the building may be collapsing", now, 100*peaks.drift)
		}
		copy(m.oldSpeed, m.speed)
		copy(m.oldHurry, m.hurry)
		if now += covered; now > (k-1e-6)*step {
			now, k, cuts = k*step, k+1, 0
		}
		if peaks.note(s); peaks.drift > collapseDrift || s.sags() {
			return nil, model.Faultf(nil, "", "the building collapses at %.2f s of the ground motion", now)
		}
		shaking.Progress(min(now/duration, 0.999))
	}
	return &History{peaks.peak(), f, s.states}, nil
}

// extremes keeps the instants at which some result is at its least or greatest, and lets the others go.
// The peak of any of those results over them is then its peak over the whole history.
type extremes struct {
	values, bounds []float64
	instants       []*linear.State // for each bound
	drift          float64
}

func (e *extremes) note(s *system) {
	taken := s.snapshot()
	state, values := s.stateOf(taken, linear.Loading{}, false), e.values[:0]
	for joint := range state.Moved {
		if values = append(values, state.Moved[joint][:]...); s.Joints[joint].Supported() {
			reaction := state.Reaction(joint)
			values = append(values, reaction[:]...)
		}
	}
	for i := range taken.forces {
		q := &taken.forces[i]
		ends, _ := s.elements[i].endForces(q, taken.x, s.ChordEffect)
		values = append(append(values, q[:]...), ends[1], ends[2], q[1]+q[2], q[3]+q[4])
	}
	base := state.Base()
	values = append(values, base[:]...)
	for story, shear := range state.StoryShears() {
		for k := range 2 {
			values = append(values, shear.Total(model.Axis(k)), shear.Walls[k], shear.Braces[k], shear.Columns[k]+shear.Braces[k])
			for _, line := range s.DriftLines(story + 1) {
				drift := (state.Moved[line.Above][k] - state.Moved[line.Below][k]) / s.StoryHeight(story+1)
				values, e.drift = append(values, drift), max(e.drift, math.Abs(drift))
			}
		}
	}
	if e.values = values; e.bounds == nil {
		e.bounds, e.instants = slices.Repeat([]float64{math.Inf(-1)}, 2*len(values)), make([]*linear.State, 2*len(values))
	}
	for i, x := range values {
		for side, signed := range [2]float64{x, -x} {
			if signed > e.bounds[2*i+side] {
				e.bounds[2*i+side], e.instants[2*i+side] = signed, state
			}
		}
	}
}

func (e *extremes) peak() *response.Peak {
	var instants []*linear.State
	kept := map[*linear.State]bool{}
	for _, state := range e.instants {
		if !kept[state] {
			kept[state], instants = true, append(instants, state)
		}
	}
	return &response.Peak{Shapes: instants, Combine: func(peaks, values []float64, _ func(int) []float64) {
		for i := range peaks {
			peaks[i] = largest(values[i*len(instants):][:len(instants)])
		}
	}}
}
