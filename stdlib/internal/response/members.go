package response

import (
	"context"
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/parallel"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// ForceNames are a cut's forces, in the order of every [6] here.
var ForceNames = [6]string{"P", "V2", "V3", "T", "M2", "M3"}

// Forces is the query of six forces at each station of a member.
func Forces(member int, stations []linear.Station) Query {
	return func(s *linear.State, probe *linear.Probe, out []float64) {
		for i, at := range stations {
			*(*[6]float64)(out[6*i:]) = probe.Forces(s, member, at)
		}
	}
}

// deflection returns a station's displacement along the member's axes, less that of the line
// between its ends. A cantilever is measured from its root instead.
func deflection(s *linear.State, probe *linear.Probe, member int, at linear.Station) space.Vector {
	m := &s.Members[member]
	start, end := m.Axes.Local(space.Vector(s.Moved[m.End(0)][:3])), m.Axes.Local(space.Vector(s.Moved[m.End(1)][:3]))
	switch m.Root {
	case model.RootAtStart:
		end = start
	case model.RootAtEnd:
		start = end
	}
	return probe.Displacement(s, member, at).Minus(start).Minus(end.Minus(start).Times(at.X / m.Length))
}

// Deflections is the query of the deflections along axes 2 and 3 at each station of a member.
func Deflections(member int, stations []linear.Station) Query {
	return func(s *linear.State, probe *linear.Probe, out []float64) {
		for i, at := range stations {
			d := deflection(s, probe, member, at)
			out[2*i], out[2*i+1] = d[1], d[2]
		}
	}
}

// Displacement is the query of ux, uy and uz at a station of a member.
func Displacement(member int, at linear.Station) Query {
	return func(s *linear.State, probe *linear.Probe, out []float64) {
		*(*space.Vector)(out) = s.Members[member].Axes.Global(probe.Displacement(s, member, at))
	}
}

// StationAt returns the station at a fraction of a member's length. It is past any
// force that acts exactly there, except at the member's end.
func (r *Reader) StationAt(of Response, member int, fraction float64) linear.Station {
	m := &ModelOf(of).Members[member]
	x := m.Snap(fraction * m.Length)
	breaks, _ := r.breaksOf(of, member)
	for _, at := range breaks {
		if math.Abs(at-x) <= 1e-9*m.Length {
			x = at
		}
	}
	return linear.Station{X: x, Past: x < m.Length}
}

func (r *Reader) breaksOf(of Response, member int) (breaks []float64, curved bool) {
	if static, ok := of.(Static); ok { // the usual case, without the closure's allocations
		r.breaks, curved = static.Breaks(member, append(r.breaks[:0], static.Members[member].Stations...))
		slices.Sort(r.breaks)
		return slices.Compact(r.breaks), curved
	}
	return r.breaksOfAll(of, member)
}

func (r *Reader) breaksOfAll(of Response, member int) (breaks []float64, curved bool) {
	breaks = r.breaks[:0]
	of.eachState(func(s *linear.State) {
		if len(breaks) == 0 {
			breaks = append(breaks, s.Members[member].Stations...)
		}
		var bends bool
		breaks, bends = s.Breaks(member, breaks)
		curved = curved || bends
	})
	slices.Sort(breaks)
	r.breaks = slices.Compact(breaks)
	return r.breaks, curved
}

// A first-order static force is at most a cubic between breaks. Anything else is cut into
// this many stretches first, on which a cubic only points to where to look.
const stretchesOfCurve = 6

// ForceExtremes returns the least and the greatest of each force along a member.
func (r *Reader) ForceExtremes(of Response, member int) (extremes [6]Bounds) {
	if peak, ok := of.(*Peak); ok && peak.Mixture != nil {
		for k, size := range peak.Mixture().MemberPeaks(member) {
			extremes[k] = Bounds{-size, size}
		}
		return extremes
	}
	breaks, curved := r.breaksOf(of, member)
	stretches := 0
	if static, ok := of.(Static); ok && curved && !static.SecondOrder() {
		stretches = 1
	} else if curved {
		stretches = stretchesOfCurve
	}
	r.extremes(of, member, breaks, stretches, Forces, extremes[:])
	return extremes
}

// DeflectionExtremes returns the least and the greatest deflection of a member along axes 2 and 3.
func (r *Reader) DeflectionExtremes(of Response, member int) (extremes [2]Bounds) {
	breaks, _ := r.breaksOf(of, member)
	r.extremes(of, member, breaks, stretchesOfCurve, Deflections, extremes[:])
	return extremes
}

// extremes samples each stretch at four points, or just at the breaks when stretches
// is 0, and then again wherever the cubic through four samples turns.
func (r *Reader) extremes(of Response, member int, breaks []float64, stretches int, query func(int, []linear.Station) Query, out []Bounds) {
	stations, steps := r.stations[:0], max(1, 3*stretches)
	for i, to := range breaks[1:] {
		for k := range steps {
			stations = append(stations, linear.Station{X: breaks[i] + (to-breaks[i])*float64(k)/float64(steps), Past: true})
		}
		stations = append(stations, linear.Station{X: to})
	}
	r.stations = stations
	for k := range out {
		out[k] = Bounds{math.Inf(1), math.Inf(-1)}
	}
	var turns []linear.Station
	r.sample(of, query(member, stations), len(stations), out, func(values []float64, k int) {
		for piece := 0; piece < stretches*(len(breaks)-1); piece++ {
			first := piece/stretches*(steps+1) + 3*(piece%stretches)
			at := func(i int) float64 { return values[(first+i)*len(out)+k] }
			for _, t := range turningPoints(at(0), at(1), at(2), at(3)) {
				turn := linear.Station{X: stations[first].X + t/3*(stations[first+3].X-stations[first].X), Past: true}
				if t > 0 && t < 3 && !slices.Contains(turns, turn) {
					turns = append(turns, turn)
				}
			}
		}
	})
	if turns != nil {
		r.sample(of, query(member, turns), len(turns), out, func([]float64, int) {})
	}
}

// sample widens out by the values at n stations, and shows each curve of bounds to look.
func (r *Reader) sample(of Response, q Query, n int, out []Bounds, look func(values []float64, k int)) {
	both := r.take(2 * n * len(out))
	defer r.give(both)
	low, high := both[:n*len(out)], both[n*len(out):]
	of.bounds(r, q, low, high)
	for i := range low {
		out[i%len(out)] = out[i%len(out)].With(Bounds{low[i], high[i]})
	}
	for k := range out {
		look(low, k)
		look(high, k)
	}
}

// turningPoints returns where the cubic through values at 0, 1, 2 and 3 is level. It may return NaN.
func turningPoints(y0, y1, y2, y3 float64) [2]float64 {
	first, second, third := y1-y0, y2-2*y1+y0, y3-3*y2+3*y1-y0
	if math.Abs(second)+math.Abs(third) <= 1e-12*(math.Abs(y0)+math.Abs(y3)) {
		return [2]float64{}
	}
	a, b, c := third/2, second-third, first-second/2+third/3
	q := -(b + math.Copysign(math.Sqrt(b*b-4*a*c), b)) / 2
	return [2]float64{q / a, c / q}
}

// EachMember calls work for every member, on all cores, with a reader for each.
func EachMember(ctx context.Context, m *model.Model, work func(r *Reader, member int)) error {
	parallel.Ranges(len(m.Members), 64, func() func(int, int) {
		var r Reader
		return func(first, end int) {
			for member := first; member < end && ctx.Err() == nil; member++ {
				work(&r, member)
			}
		}
	})
	return ctx.Err()
}
