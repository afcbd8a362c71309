package seismic

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// An Action is an earthquake along one axis.
type Action struct {
	Along   model.Axis
	Direct  response.Response
	Torsion response.Response // accidental, in one sense; or nil
}

// Scaled returns the action times a factor.
func (a Action) Scaled(factor float64) Action {
	if a.Direct = response.Sum(response.Term{Factor: factor, Of: a.Direct}); a.Torsion != nil {
		a.Torsion = response.Sum(response.Term{Factor: factor, Of: a.Torsion})
	}
	return a
}

// senses returns the action with its torsion each way.
func (a Action) senses() []response.Response {
	if a.Torsion == nil {
		return []response.Response{a.Direct}
	}
	with := func(sign float64) response.Response {
		return response.Sum(response.Term{Factor: 1, Of: a.Direct}, response.Term{Factor: sign, Of: a.Torsion})
	}
	return []response.Response{with(1), with(-1)}
}

// Whole returns the action with its torsion either way.
func (a Action) Whole() response.Response {
	if a.Torsion == nil {
		return a.Direct
	}
	return response.Envelope(a.senses()...)
}

// A Measure is how one floor responds to an action. Drifts are ratios. Where a floor has
// several diaphragms, each figure is that of the worst.
type Measure struct {
	// These leave out accidental torsion.
	Shear, WallShear, BraceShear float64
	CenterDisplacement           float64
	Stiffness                    float64 // the shear over the drift, in length, at the center of mass

	// These take it in the worse sense.
	CenterDrift, Drift, ResultantDrift, Displacement float64
	// The larger of the two ends of the floor over their mean.
	DriftRatio, DisplacementRatio float64
}

// largestRatio stands for the ratio of ends whose mean is nearly zero.
const largestRatio = 10

// The quantities that are read of each body.
const (
	lowDrift = iota
	highDrift
	lowDisplacement
	highDisplacement
	centerDrift
	perBody
)

// readBody reads the outermost lines of a body, and its drift on the vertical through its center of mass.
func (b *Building) readBody(of response.Response, f *Floor, body *body, along model.Axis) []response.Bounds {
	across := func(line model.JointPair) float64 { return b.Joints[line.Above].At[along.Across()] }
	lines := body.lines
	if rigid := b.linesOn(body); rigid != nil {
		lines = rigid
	}
	low, high := lines[0], lines[0]
	for _, line := range lines {
		if across(line) < across(low) {
			low = line
		} else if across(line) > across(high) {
			high = line
		}
	}
	return response.Read(of, perBody, func(s *linear.State, _ *linear.Probe, out []float64) {
		drift := func(line model.JointPair) float64 {
			return (s.Moved[line.Above][along] - s.Moved[line.Below][along]) / f.Height
		}
		out[lowDrift], out[highDrift] = drift(low), drift(high)
		out[lowDisplacement], out[highDisplacement] = s.Moved[low.Above][along], s.Moved[high.Above][along]
		if width := across(high) - across(low); body.diaphragm >= 0 && body.Total > 0 && width > model.Tolerance {
			out[centerDrift] = drift(low) + (drift(high)-drift(low))*(body.Center()[along.Across()]-across(low))/width
			return
		}
		out[centerDrift] = 0
		for _, line := range lines {
			out[centerDrift] += drift(line) / float64(len(lines))
		}
	})
}

func (b *Building) linesOn(body *body) (lines []model.JointPair) {
	for _, line := range body.lines {
		if b.Joints[line.Above].Diaphragm == body.diaphragm {
			lines = append(lines, line)
		}
	}
	return lines
}

func endRatio(first, second float64) float64 {
	larger, mean := max(math.Abs(first), math.Abs(second)), math.Abs(first+second)/2
	if larger == 0 {
		return 1
	}
	return larger / max(mean, larger/largestRatio)
}

// Measure returns each floor's response to an action.
func (b *Building) Measure(a Action) []Measure {
	measures, stories := make([]Measure, len(b.Floors)), response.Stories(a.Direct)
	senses, whole := a.senses(), a.Whole()
	for i := range b.Floors {
		f, m, story := &b.Floors[i], &measures[i], &stories[b.Floors[i].Story-1]
		m.Shear, m.WallShear, m.BraceShear = story.Shear[a.Along].High, story.WallShear[a.Along].High, story.BraceShear[a.Along].High
		m.CenterDisplacement = response.Read(a.Direct, 1, func(s *linear.State, _ *linear.Probe, out []float64) {
			out[0] = b.centerDisplacement(s, f, a.Along)
		})[0].High
		drifts, resultant := response.Drift(whole, f.Story)
		m.Drift, m.ResultantDrift, m.DriftRatio, m.DisplacementRatio = drifts[a.Along], resultant, 1, 1
		direct := 0.0
		for k := range f.bodies {
			if body := &f.bodies[k]; body.lines != nil {
				direct = max(direct, b.readBody(a.Direct, f, body, a.Along)[centerDrift].Size())
				for _, sense := range senses {
					m.widen(b.readBody(sense, f, body, a.Along))
				}
			}
		}
		if !f.Rigid() {
			m.Displacement = b.largestDisplacement(whole, f, a.Along)
		}
		m.Stiffness = math.Abs(m.Shear) / max(direct*f.Height, 1e-12)
	}
	return measures
}

// largestDisplacement reads every line, since a floor without a diaphragm may move most between its ends.
func (b *Building) largestDisplacement(of response.Response, f *Floor, along model.Axis) (largest float64) {
	lines := b.DriftLines(f.Story)
	for _, moved := range response.Read(of, len(lines), func(s *linear.State, _ *linear.Probe, out []float64) {
		for i, line := range lines {
			out[i] = s.Moved[line.Above][along]
		}
	}) {
		largest = max(largest, moved.Size())
	}
	return largest
}

func (m *Measure) widen(v []response.Bounds) {
	m.CenterDrift = max(m.CenterDrift, v[centerDrift].Size())
	m.Displacement = max(m.Displacement, v[lowDisplacement].Size(), v[highDisplacement].Size())
	m.DriftRatio = max(m.DriftRatio, endRatio(v[lowDrift].High, v[highDrift].High))
	m.DisplacementRatio = max(m.DisplacementRatio, endRatio(v[lowDisplacement].High, v[highDisplacement].High))
}

// ForcesOf returns the forces that give these story shears.
func ForcesOf(measures []Measure) []float64 {
	forces := make([]float64, len(measures))
	for i := range measures {
		if forces[i] = measures[i].Shear; i+1 < len(measures) {
			forces[i] -= measures[i+1].Shear
		}
	}
	return forces
}
