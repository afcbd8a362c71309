package steel

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// The places of the forces, as response.ForceNames has them.
const (
	P = iota
	V2
	V3
	T
	M2
	M3
)

// A Load is a combination, with the part that sways the building set apart.
type Load struct {
	Name       string
	Gravity    response.Static
	Lateral    response.Response // or nil
	Seismic    bool
	Amplifiers []float64 // of Lateral, by story; index 0 is story 1
}

// A Peak is the largest size of a force, and the load that gives it.
type Peak struct {
	Size float64
	Load string
}

func (p *Peak) take(size float64, load string) {
	if size > p.Size*(1+1e-9) {
		*p = Peak{size, load}
	}
}

// A Gradient is the shape of a moment diagram between two holds.
type Gradient struct {
	// EndRatio is the smaller end moment over the larger, positive in reverse curvature; under peaks, the least of either sense.
	EndRatio    float64
	Largest     float64
	Quarters    [3]float64 // the sizes at the quarter points
	PeaksInside bool
	Loaded      bool // sideways, between its ends
}

// Uniform is the worst gradient, which stands for one that is not known.
var Uniform = Gradient{EndRatio: -1, Loaded: true}

// A Demand is what one load asks of one span. Its numbers are sizes.
type Demand struct {
	Load                                       string
	Compression, Tension, Sagging, Hogging, M2 float64
	Diagram                                    *Gradient   // of M3; nil for a cantilever, and for a span that reaches past the member
	Gradients                                  [2]Gradient // of the whole member, in each plane
}

// An End is the forces at one end of a member under one load.
type End struct {
	Total   [6]response.Bounds
	Gravity [6]float64
	Lateral [6]response.Bounds // not amplified
}

// Forces are all that a member takes.
type Forces struct {
	Spans                []Span     // between the holds against twisting
	Demands              [][]Demand // by span; a load that cannot govern is left out
	Compression, Tension Peak
	Peaks                [6]Peak
	Ends                 [][2]End // by load
}

type sample struct {
	x float64
	End
}

// spanSteps has the quarter points among its stations.
const spanSteps = 8

// stationsOf covers each span's own part of the member, and both sides of every joint and point load.
func stationsOf(m *model.Member, member int, spans []Span, loads []Load) (stations []linear.Station) {
	breaks := slices.Clone(m.Stations)
	for _, load := range loads {
		breaks, _ = load.Gravity.Breaks(member, breaks)
	}
	slices.Sort(breaks)
	breaks = slices.Compact(breaks)
	places := slices.Clone(breaks)
	for _, span := range spans {
		from, to := max(span.From, 0), min(span.To, m.Length)
		for k := 1; k < spanSteps; k++ {
			places = append(places, from+(to-from)*float64(k)/spanSteps)
		}
	}
	slices.Sort(places)
	for _, x := range slices.Compact(places) {
		if _, jumps := slices.BinarySearch(breaks, x); jumps && x > 0 {
			stations = append(stations, linear.Station{X: x})
		}
		if x < m.Length {
			stations = append(stations, linear.Station{X: x, Past: true})
		}
	}
	return stations
}

// Forces reads a member under every load.
func (f *Framing) Forces(r *response.Reader, member int, loads []Load) *Forces {
	m := &f.Members[member]
	found := &Forces{Spans: f.Spans(member, 1), Ends: make([][2]End, len(loads))}
	found.Demands = make([][]Demand, len(found.Spans))
	stations := stationsOf(m, member, found.Spans, loads)
	query := response.Forces(member, stations)
	gravity, lateral := make([]response.Bounds, 6*len(stations)), make([]response.Bounds, 6*len(stations))
	samples := make([]sample, len(stations))
	var whole [2]bool
	for plane := range whole {
		spans := f.Spans(member, plane)
		whole[plane] = len(m.Joints) == 2 && spans[0].From == 0 && spans[0].To == m.Length && !spans[0].cantilever()
	}
	// What is below this is round-off.
	noise := 1e-7 * m.Section.A * m.Section.Material.Fy
	for k, load := range loads {
		r.Read(load.Gravity, query, gravity)
		if clear(lateral); load.Lateral != nil {
			r.Read(load.Lateral, query, lateral)
		}
		amplifier := load.Amplifiers[m.Story-1]
		if m.Role == model.BeamRole && m.Story < len(load.Amplifiers) {
			amplifier = max(amplifier, load.Amplifiers[m.Story])
		}
		for i := range samples {
			s := &samples[i]
			s.x = stations[i].X
			for force := range 6 {
				s.Gravity[force], s.Lateral[force] = gravity[6*i+force].High, lateral[6*i+force]
				total := response.Bounds{Low: s.Gravity[force] + amplifier*s.Lateral[force].Low, High: s.Gravity[force] + amplifier*s.Lateral[force].High}
				s.Total[force] = response.Bounds{Low: unless(total.Low, noise), High: unless(total.High, noise)}
			}
		}
		found.take(k, load.Name, m, samples, whole)
	}
	for i, demands := range found.Demands {
		found.Demands[i] = undominated(demands)
	}
	return found
}

// undominated drops each demand that another matches or passes in every way.
func undominated(demands []Demand) (kept []Demand) {
	for _, d := range demands {
		if !slices.ContainsFunc(kept, func(other Demand) bool { return other.covers(&d) }) {
			kept = append(slices.DeleteFunc(kept, func(other Demand) bool { return d.covers(&other) }), d)
		}
	}
	return kept
}

func (d *Demand) covers(other *Demand) bool {
	const roundOff = 1 + 1e-12
	for _, pair := range [...][2]float64{{d.Compression, other.Compression}, {d.Tension, other.Tension}, {d.Sagging, other.Sagging}, {d.Hogging, other.Hogging}, {d.M2, other.M2}} {
		if pair[0]*roundOff < pair[1] {
			return false
		}
	}
	return (d.Diagram == nil || d.Diagram.covers(other.Diagram)) &&
		(other.Compression == 0 || d.Gradients[0].covers(&other.Gradients[0]) && d.Gradients[1].covers(&other.Gradients[1]))
}

// covers reports whether a diagram is at least as close to a uniform one as another.
func (g *Gradient) covers(other *Gradient) bool {
	const roundOff = 1e-9
	for k, own := range g.Quarters {
		if own*other.Largest*(1+roundOff) < other.Quarters[k]*g.Largest {
			return false
		}
	}
	return other.Largest == 0 || g.EndRatio <= other.EndRatio+roundOff && (g.PeaksInside || !other.PeaksInside) && (g.Loaded || !other.Loaded)
}

func unless(x, noise float64) float64 {
	if math.Abs(x) < noise {
		return 0
	}
	return x
}

func (found *Forces) take(k int, load string, m *model.Member, samples []sample, whole [2]bool) {
	found.Ends[k] = [2]End{samples[0].End, samples[len(samples)-1].End}
	d := Demand{Load: load, Gradients: [2]Gradient{Uniform, Uniform}}
	for i := range samples {
		total := &samples[i].Total
		d.Compression, d.Tension = max(d.Compression, -total[P].Low), max(d.Tension, total[P].High)
		for force := range total {
			found.Peaks[force].take(total[force].Size(), load)
		}
	}
	found.Compression.take(d.Compression, load)
	found.Tension.take(d.Tension, load)
	for plane := range whole {
		if whole[plane] {
			d.Gradients[plane] = gradientOf(samples, plane)
		}
	}
	for i, span := range found.Spans {
		first := slices.IndexFunc(samples, func(s sample) bool { return s.x >= span.From })
		last := slices.IndexFunc(samples, func(s sample) bool { return s.x >= min(span.To, m.Length) })
		if span.From > 0 {
			first++ // past the joint
		}
		own := samples[first : last+1]
		major := extremes(own, 0)
		d.Sagging, d.Hogging, d.M2, d.Diagram = max(0, major.High), max(0, -major.Low), extremes(own, 1).Size(), nil
		if span.From >= 0 && span.To <= m.Length && !span.cantilever() && m.Root == model.NoRoot {
			d.Diagram = new(gradientOf(own, 0))
		}
		found.Demands[i] = append(found.Demands[i], d)
	}
}

// extremes includes the turning points between samples, where a shear that is linear passes through zero.
func extremes(samples []sample, plane int) response.Bounds {
	moment, shear := M3-plane, V2+plane
	found := samples[0].Total[moment]
	for i := 1; i < len(samples); i++ {
		a, b := &samples[i-1], &samples[i]
		found = found.With(b.Total[moment])
		step, from, to := b.x-a.x, a.Total[moment], b.Total[moment]
		// An earthquake's part is straight here, so both bounds of the shear change alike.
		bulge := (b.Total[shear].High - a.Total[shear].High) * step / 2
		for _, ends := range [][2]float64{{from.Low, to.Low}, {from.High, to.High}} {
			if t := 0.5 + (ends[1]-ends[0])/(2*bulge); t > 0 && t < 1 {
				at := ends[0] + (ends[1]-ends[0])*t + bulge*t*(1-t)
				found = found.With(response.Bounds{Low: at, High: at})
			}
		}
	}
	return found
}

func gradientOf(samples []sample, plane int) Gradient {
	moment, shear := M3-plane, V2+plane
	start, end := &samples[0], &samples[len(samples)-1]
	g, middle := Gradient{Largest: extremes(samples, plane).Size()}, start
	g.PeaksInside = g.Largest > max(start.Total[moment].Size(), end.Total[moment].Size())*(1+1e-6)
	for i := range samples {
		s := &samples[i]
		g.Loaded = g.Loaded || math.Abs(s.Total[shear].High-start.Total[shear].High)*(end.x-start.x) > 0.01*g.Largest
		for k := range g.Quarters {
			if math.Abs(s.x-start.x-(end.x-start.x)*float64(k+1)/4) < 1e-6 {
				if g.Quarters[k] = max(g.Quarters[k], s.Total[moment].Size()); k == 1 {
					middle = s
				}
			}
		}
	}
	g.EndRatio = endRatio(start.Total[moment], middle.Total[moment], end.Total[moment])
	return g
}

// endRatio pairs each bound of one end's moment with the moment that goes with it at the other. The part that varies is
// straight in every mode, so its range at the middle tells how the two ends are correlated.
func endRatio(start, middle, end response.Bounds) float64 {
	a, m, b := (start.High-start.Low)/2, (middle.High-middle.Low)/2, (end.High-end.Low)/2
	correlation, least := 0.0, 1.0
	if a*b > 0 {
		correlation = min(1, max(-1, (4*m*m-a*a-b*b)/(2*a*b)))
	}
	for _, shares := range [][2]float64{{1, correlation}, {-1, -correlation}, {correlation, 1}, {-correlation, -1}} {
		first, second := start.Low+a*(1+shares[0]), end.Low+b*(1+shares[1])
		if larger := max(first*first, second*second); larger > 0 {
			least = min(least, -first*second/larger)
		} else if a+b == 0 {
			return -1
		}
	}
	return least
}
