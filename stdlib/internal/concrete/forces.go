package concrete

import (
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// A Combination is a factored load. Earthquake is nil in one that has none.
type Combination struct {
	Name               string
	Static, Earthquake response.Response
	Factors            []float64 // by case
	Transient          bool      // it has wind or earthquake
}

// The places of a cut's forces.
const (
	axial = iota
	shear2
	shear3
	torsion
	moment2
	moment3
	forcesInCut
)

// A loading reads all the combinations at once.
type loading struct {
	combinations      []Combination
	statics, quakes   *response.Batch
	staticOf, quakeOf []int // by combination; -1 for no earthquake
}

func newLoading(combinations []Combination) *loading {
	l := &loading{combinations: combinations}
	var statics, quakes []response.Response
	for i, c := range combinations {
		if i == 0 || c.Static != combinations[i-1].Static {
			statics = append(statics, c.Static)
		}
		l.staticOf, l.quakeOf = append(l.staticOf, len(statics)-1), append(l.quakeOf, -1)
		if c.Earthquake != nil {
			l.quakeOf[i], quakes = len(quakes), append(quakes, c.Earthquake)
		}
	}
	l.statics, l.quakes = response.NewBatch(statics...), response.NewBatch(quakes...)
	return l
}

// A reading is some quantities under every combination. Each goroutine needs its own.
type reading struct {
	*loading
	reader          response.Reader
	count           int
	static, quake   []response.Bounds
	sparse          []response.Bounds
	earthquakeScale float64
}

func (r *reading) read(q response.Query, n int) {
	r.count, r.earthquakeScale = n, 1
	r.static = r.reader.ReadBatch(r.statics, q, n, r.static)
	r.quake = r.reader.ReadBatch(r.quakes, q, n, r.quake)
}

func (r *reading) gravity(combination, i int) float64 {
	return r.static[r.staticOf[combination]*r.count+i].High
}

func (r *reading) shaking(combination, i int) response.Bounds {
	if r.quakeOf[combination] < 0 {
		return response.Bounds{}
	}
	b := r.quake[r.quakeOf[combination]*r.count+i]
	return response.Bounds{Low: r.earthquakeScale * b.Low, High: r.earthquakeScale * b.High}
}

func (r *reading) whole(combination, i int) response.Bounds {
	gravity, b := r.gravity(combination, i), r.shaking(combination, i)
	return response.Bounds{Low: gravity + b.Low, High: gravity + b.High}
}

// readMember reads the forces at stations of a member, in rising order.
//
// Combining modes costs far more than anything else here. An earthquake puts no load between joints,
// so where the member has none inside, only its first cut and a few moments are combined. A peak
// is convex along the member, so the straight lines between those moments are on the safe side.
func (r *reading) readMember(member int, stations []linear.Station, innerJoints bool, samples int) {
	if innerJoints {
		r.read(response.Forces(member, stations), forcesInCut*len(stations))
		return
	}
	r.count, r.earthquakeScale = forcesInCut*len(stations), 1
	r.static = r.reader.ReadBatch(r.statics, response.Forces(member, stations), r.count, r.static)
	first, last, n := stations[0], stations[len(stations)-1], forcesInCut+1+samples
	r.sparse = r.reader.ReadBatch(r.quakes, func(s *linear.State, probe *linear.Probe, out []float64) {
		f := probe.Forces(s, member, first)
		copy(out, f[:])
		out[forcesInCut] = f[moment2] - f[shear3]*(last.X-first.X)
		for k := 1; k <= samples; k++ {
			out[forcesInCut+k] = f[moment3] - f[shear2]*(last.X-first.X)*float64(k)/float64(samples)
		}
	}, n, r.sparse)
	r.quake = r.quake[:0]
	for start := 0; start < len(r.sparse); start += n {
		known := r.sparse[start : start+n]
		for _, at := range stations {
			t := (at.X - first.X) / (last.X - first.X)
			k := min(int(t*float64(samples)), samples-1)
			before := known[moment3]
			if k > 0 {
				before = known[forcesInCut+k]
			}
			r.quake = append(r.quake, known[axial], known[shear2], known[shear3], known[torsion],
				between(known[moment2], known[forcesInCut], t), between(before, known[forcesInCut+k+1], t*float64(samples)-float64(k)))
		}
	}
}

func between(a, b response.Bounds, t float64) response.Bounds {
	return response.Bounds{Low: a.Low + t*(b.Low-a.Low), High: a.High + t*(b.High-a.High)}
}

// compression turns an axial force's bounds from tension to compression.
func compression(b response.Bounds) response.Bounds {
	return response.Bounds{Low: -b.High, High: -b.Low}
}

// ends returns the values at which a range must be tried: one, if it is a single value.
func ends(b response.Bounds) ([2]float64, int) {
	if b.Low == b.High {
		return [2]float64{b.Low}, 1
	}
	return [2]float64{b.Low, b.High}, 2
}

// eachCorner visits every combination of signs. A section that is symmetric both ways needs only the larger moments.
func eachCorner(force, m2, m3 response.Bounds, symmetric bool, visit func(Load)) {
	if symmetric {
		m2, m3 = response.Bounds{Low: m2.Size(), High: m2.Size()}, response.Bounds{Low: m3.Size(), High: m3.Size()}
	}
	forces, i := ends(force)
	seconds, j := ends(m2)
	thirds, k := ends(m3)
	for _, p := range forces[:i] {
		for _, second := range seconds[:j] {
			for _, third := range thirds[:k] {
				visit(Load{p, second, third})
			}
		}
	}
}
