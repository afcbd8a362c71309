package dynamics

import (
	"context"
	"math"

	"github.com/portico-lang/portico/stdlib/internal/datafile"
	"github.com/portico-lang/portico/stdlib/internal/dense"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// An oscillator is ü + 2ζωu̇ + ω²u = p, stepped exactly for a p that is linear in each step.
type oscillator struct {
	omega, damping, step float64
	damped, decay        float64
	sin, cos             float64
	u, v                 float64
}

func newOscillator(omega, damping, step float64) *oscillator {
	o := &oscillator{omega: omega, damping: damping, step: step, damped: omega * math.Sqrt(1-damping*damping), decay: math.Exp(-damping * omega * step)}
	o.sin, o.cos = math.Sincos(o.damped * step)
	return o
}

// advance adds the free vibration that the state at the step's start calls for to the motion that follows the load.
func (o *oscillator) advance(from, to float64) {
	k, rate := o.omega*o.omega, o.damping*o.omega
	slope := (to - from) / o.step / k
	offset := (from - 2*rate*slope) / k
	a := o.u - offset
	b := (o.v - slope + rate*a) / o.damped
	o.u = o.decay*(a*o.cos+b*o.sin) + offset + slope*o.step
	o.v = o.decay*((o.damped*b-rate*a)*o.cos-(o.damped*a+rate*b)*o.sin) + slope
}

// freePeak returns the largest displacement of the free vibration that would follow.
func (o *oscillator) freePeak() float64 {
	rate := o.damping * o.omega
	b := (o.v + rate*o.u) / o.damped
	turn := math.Mod(math.Atan2(o.v, o.damped*o.u+rate*b)+math.Pi, math.Pi)
	return math.Exp(-rate*turn/o.damped) * math.Abs(o.u*math.Cos(turn)+b*math.Sin(turn))
}

// The response is sampled this often in the period of every mode that matters, which
// misses a peak by 0.2 % at most, but no more often than maxSubsteps in a step of the record.
const (
	samplesPerPeriod = 50
	maxSubsteps      = 20
	maxHistory       = 5e7 // numbers
)

func substeps(step, period float64) int {
	return int(min(maxSubsteps, max(1, math.Ceil(step*samplesPerPeriod/period))))
}

// ValueAt interpolates a record, which is zero after its end.
func ValueAt(m *datafile.Motion, t float64) float64 {
	if m == nil {
		return 0
	}
	last := len(m.Accelerations) - 1
	position := t / m.Step
	if position > float64(last)+1e-6 {
		return 0
	}
	i := min(int(position), last-1)
	return m.Accelerations[i] + (position-float64(i))*(m.Accelerations[i+1]-m.Accelerations[i])
}

// A History is the peaks under a ground motion, while it lasts.
type History struct {
	*response.Peak
	// CutShort is set when a mode that matters would swing further after the record ends.
	CutShort bool
}

// History superposes the modes' exact responses to ground motions along X and Y, either of which may be nil.
func (m *Modes) History(ctx context.Context, motions [2]*datafile.Motion, damping float64) (*History, error) {
	var directions []space.Vector
	step, duration := math.Inf(1), 0.0
	for k, motion := range motions {
		if motion != nil {
			directions = append(directions, [2]space.Vector{space.X, space.Y}[k])
			step, duration = min(step, motion.Step), max(duration, motion.Step*float64(len(motion.Accelerations)-1))
		}
	}
	modes, parts := m.Excited(directions...), 1
	matters := func(mode *Mode) bool {
		return motions[0] != nil && mode.MassRatio[0] >= 0.02 || motions[1] != nil && mode.MassRatio[1] >= 0.02
	}
	for _, mode := range modes {
		if matters(mode) {
			parts = max(parts, substeps(step, mode.Period()))
		}
	}
	if len(directions) == 2 && motions[0].Step != motions[1].Step {
		parts = max(parts, maxSubsteps/2) // so that the corners of both records are followed
	}
	step /= float64(parts)
	if duration/step*float64(len(modes)) > maxHistory {
		return nil, model.Faultf(nil, "", "this history has too many steps (%.0f) for %d modes", duration/step, len(modes))
	}
	steps, n := int(math.Round(duration/step)), len(modes)
	coordinates, history := make([]float64, steps*n), &History{}
	for i, mode := range modes {
		load := func(t float64) float64 {
			return -mode.Participation[0]*ValueAt(motions[0], t) - mode.Participation[1]*ValueAt(motions[1], t)
		}
		o, from, peak := newOscillator(mode.Omega, damping, step), load(0), 0.0
		for k := range steps {
			to := load(float64(k+1) * step)
			o.advance(from, to)
			coordinates[k*n+i], from, peak = o.u, to, max(peak, math.Abs(o.u))
		}
		history.CutShort = history.CutShort || matters(mode) && o.freePeak() > 1.01*peak
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	history.Peak = &response.Peak{Shapes: shapesOf(modes), Combine: func(peaks, values []float64, borrow func(int) []float64) {
		largestOverTime(peaks, values, coordinates, n, borrow)
	}}
	return history, nil
}

func largestOverTime(peaks, values, coordinates []float64, modes int, borrow func(int) []float64) {
	const chunk = 256
	product := borrow(len(peaks) * chunk)
	clear(peaks)
	for ; len(coordinates) > 0; coordinates = coordinates[min(len(coordinates), chunk*modes):] {
		steps := min(chunk, len(coordinates)/modes)
		dense.MulTransposed(product[:len(peaks)*steps], values, coordinates[:steps*modes], len(peaks), steps, modes)
		for i, peak := range peaks {
			for _, v := range product[i*steps : (i+1)*steps] {
				if v = math.Abs(v); v > peak {
					peak = v
				}
			}
			peaks[i] = peak
		}
	}
}

// PseudoAcceleration returns ω² times the peak displacement of an oscillator under a record,
// its free vibration afterward included. At a period of zero it is the record's own peak.
func PseudoAcceleration(m *datafile.Motion, period, damping float64) (peak float64) {
	if period < m.Step/10 {
		for _, a := range m.Accelerations {
			peak = max(peak, math.Abs(a))
		}
		return peak
	}
	parts := substeps(m.Step, period)
	o := newOscillator(2*math.Pi/period, damping, m.Step/float64(parts))
	for i, next := range m.Accelerations[1:] {
		from, rise := m.Accelerations[i], (next-m.Accelerations[i])/float64(parts)
		for range parts {
			o.advance(from, from+rise)
			from, peak = from+rise, max(peak, math.Abs(o.u))
		}
	}
	return max(peak, o.freePeak()) * o.omega * o.omega
}
