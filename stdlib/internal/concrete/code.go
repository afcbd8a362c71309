package concrete

import (
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Code answers for a design code. Once anything has gone wrong, Err says what and the answers
// are zeros, so every search here is bounded by a count and never by an answer.
type Code interface {
	Err() error
	// Parallel runs work for each i below n, each with a Code for its own goroutine.
	Parallel(n int, work func(code Code, i int))

	Law(s *section.Section) Law
	Surface(b *Body) *Surface
	BeamLimits(s *section.Section, span float64, continuity Continuity, inFrame bool) BeamLimits
	ColumnLimits(s *section.Section) ColumnLimits
	ClearSpacing(bar float64, column bool) float64
	MinimumHoop(bar float64) float64
	Magnifier(s *section.Section, axis int, height, force, endRatio, sustained float64) float64
	JointRules() (JointRules, bool)
	WallFlange(heightAbove, toNextWeb float64) float64
	BarLengths(bar, fc, fy float64, top bool) BarLengths

	Beam(s *section.Section, of *BeamCase) (Findings, BeamNeeds)
	Column(s *section.Section, of *ColumnCase) (Findings, ColumnNeeds)
	Joint(of *JointCase) Findings
	Wall(s *section.Section, of *WallCase) (Findings, WallNeeds)
	Slab(of *SlabCase) Findings
	SlabLimits(s *section.Slab) SlabLimits
	Soil(size Point, load FootingLoad, allowable float64) Findings
	Footing(f *Footing, load FootingLoad) (Findings, Point)
}

// A Stock is what design may build with. Sizes rise.
type Stock struct {
	Rebar              *section.Material
	Cover              float64
	Bars, Hoops, Light []section.BarSize // Light are for slabs and the webs of walls
	Step               float64           // of spacings
}

// roundDown returns the largest whole number of steps that is within a spacing.
func (s *Stock) roundDown(spacing float64) float64 {
	return float64(int(min(spacing, 2)/s.Step+1e-6)) * s.Step
}

// BarLengths are what a bar adds to a bill of steel.
type BarLengths struct{ Development, Lap, Hook, HoopHook float64 }

// A Source is the member, and the combination if there is one, that governs.
type Source struct {
	Member      string
	Origin      any
	Combination string
}

// A Finding is one check that a code made. The machinery carries the check itself unopened.
type Finding struct {
	Key           string
	Failed, Open  bool // what is open was not checked
	Demand, Ratio float64
	Check, Trial  any    // the check, and what the Code needs to make it again
	Along         string // the direction of a joint's sway: "X", "Y", or an axis of its column
	Source
}

// Findings are the checks of one member or type.
type Findings []Finding

// Failures counts the checks that fail.
func (f Findings) Failures() (n int) {
	for i := range f {
		if f[i].Failed {
			n++
		}
	}
	return n
}

func (f Findings) fails(keys ...string) bool {
	return slices.ContainsFunc(f, func(one Finding) bool { return one.Failed && slices.Contains(keys, one.Key) })
}

// Merge keeps every failure, and of the rest the one with the highest ratio for each requirement.
func (f Findings) Merge(more Findings) Findings {
	for _, next := range more {
		i := slices.IndexFunc(f, func(known Finding) bool {
			return known.Key == next.Key && (!known.Failed || !next.Failed || known.Member == next.Member)
		})
		switch {
		case i < 0:
			f = append(f, next)
		case next.outranks(&f[i]):
			f[i] = next
		}
	}
	return f
}

func (f *Finding) outranks(other *Finding) bool {
	if f.Failed != other.Failed {
		return f.Failed
	}
	return f.Open && !other.Open && !other.Failed || f.Open == other.Open && f.Ratio > other.Ratio*(1+1e-9)
}

// from gives each finding the source that find names, or else the usual one.
func (f Findings) from(usual Source, find func(f *Finding) *Peak) Findings {
	for i := range f {
		f[i].Source = usual
		if find == nil {
			continue
		}
		if p := find(&f[i]); p != nil && p.Source != nil {
			f[i].Source = Source{p.Source.Member, p.Source.Origin, p.Combination}
		}
	}
	return f
}

// A Peak is the largest size of a force, and where it comes from.
type Peak struct {
	Value       float64
	Source      *Source
	Combination string
}

// raise lets the first of several equal values stand, so that round-off does not pick among symmetric members.
func (p *Peak) raise(value float64, at *Source, combination string) {
	if value > p.Value*(1+1e-9) {
		*p = Peak{value, at, combination}
	}
}

func (p *Peak) join(other Peak) { p.raise(other.Value, other.Source, other.Combination) }

// nearest returns the peak that equals a demand, or else the largest.
func nearest(demand float64, peaks ...*Peak) (best *Peak) {
	for _, p := range peaks {
		if p.Value == demand {
			return p
		} else if best == nil || p.Value > best.Value {
			best = p
		}
	}
	return best
}

// Values returns the sizes of peaks.
func Values(peaks []Peak) []float64 {
	values := make([]float64, len(peaks))
	for i := range peaks {
		values[i] = peaks[i].Value
	}
	return values
}
