// Package concrete is the machinery of reinforced-concrete design that is the same under
// every code: strain compatibility, envelopes, the search for bars, and their weight.
// It holds no clause. It asks a Code for every limit, and for the checks themselves.
//
// Axial force is positive in compression here, as design codes write it.
package concrete

import (
	"math"
	"slices"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/section"
)

// A Law is a code's model of a section at its strength.
type Law struct {
	Crushing, Intensity, Beta1 float64 // the concrete's last strain, and its block's stress over fc and depth over c
	PhiCompression, PhiTension float64
	// φ goes from one value to the other between two strains of the farthest bar. Where those are zero it follows
	// the design axial force instead, from the lesser of Transition·fc·Ag and the balanced force down to zero.
	Strains    [2]float64
	Transition float64
	AxialCap   float64 // on the force of uniform compression
	// The probable moment is that with fy times the first, itself times the second.
	ProbableStress, ProbableFactor float64
}

// A Body is concrete and bars about their gross centroid, under a law.
type Body struct {
	Law
	Parts      []Polygon
	Bars       []section.Bar
	Fc, Fy, Es float64
	Area       float64
}

// Outline returns the convex parts of a rectangle, tee or circle.
func Outline(s *section.Section) []Polygon {
	top, half := s.TopFace(), s.WebWidth()/2
	switch s.Shape {
	case section.CircleShape:
		return []Polygon{disk(s.Depth)}
	case section.TeeShape:
		return []Polygon{
			rectangle(Point{top - s.Depth, -half}, Point{top - s.Flange, half}), rectangle(Point{top - s.Flange, -s.Width / 2}, Point{top, s.Width / 2}),
		}
	}
	return []Polygon{rectangle(Point{-top, -half}, Point{top, half})}
}

// NewBody returns the body of a reinforced section.
func NewBody(s *section.Section, law Law) *Body {
	r := s.Reinforcement
	return &Body{Law: law, Parts: Outline(s), Bars: r.Bars, Fc: s.Material.Fc, Fy: r.Rebar.Fy, Es: r.Rebar.E, Area: s.A}
}

// Key is the same for two bodies just when their strengths are.
func (b *Body) Key() string {
	d := model.NewDigest("concrete")
	d.Add(b.Crushing, b.Intensity, b.Beta1, b.PhiCompression, b.PhiTension, b.Strains[0], b.Strains[1], b.Transition, b.AxialCap,
		b.Fc, b.Fy, b.Es, float64(len(b.Parts)), float64(len(b.Bars)))
	for _, part := range b.Parts {
		for _, p := range part {
			d.Add(p[0], p[1])
		}
	}
	for _, bar := range b.Bars {
		d.Add(bar.Diameter, bar.At2, bar.At3)
	}
	return d.Key()
}

// A Load is an axial force and two moments. A positive M2 compresses the +3 face, and M3 the +2 face.
type Load struct{ P, M2, M3 float64 }

// The directions toward the face that each moment compresses.
var (
	Sagging = Point{1, 0}
	Hogging = Point{-1, 0}
)

// Toward returns the direction of the face that a positive moment about axis 2 or 3 compresses.
func Toward(axis int) Point {
	if axis == 2 {
		return Point{0, 1}
	}
	return Sagging
}

// Opposite returns the other direction.
func (p Point) Opposite() Point { return Point{-p[0], -p[1]} }

// A bending is a body with its neutral axis at right angles to a direction.
type bending struct {
	*Body
	toward   Point
	edge     float64 // of the most compressed fiber, along toward
	farthest float64 // the depth of the bar farthest from it
}

func (b *Body) bent(toward Point) bending {
	k := bending{Body: b, toward: toward, edge: math.Inf(-1)}
	for _, part := range b.Parts {
		for _, p := range part {
			k.edge = max(k.edge, toward.dot(p))
		}
	}
	for _, bar := range b.Bars {
		k.farthest = max(k.farthest, k.edge-toward.dot(Point{bar.At2, bar.At3}))
	}
	return k
}

// at returns the nominal strength with the neutral axis at depth c.
func (k *bending) at(c float64) (l Load) {
	stress, block := k.Intensity*k.Fc, k.edge-k.Beta1*c
	var room [52]Point
	for _, part := range k.Parts {
		area, moment := part.beyond(k.toward, block, room[:0]).firstMoments()
		l = Load{l.P + stress*area, l.M2 + stress*moment[1], l.M3 + stress*moment[0]}
	}
	slope := k.Es * k.Crushing / c
	for i := range k.Bars {
		bar := &k.Bars[i]
		height := k.toward[0]*bar.At2 + k.toward[1]*bar.At3
		// A bar displaces concrete gradually as the block passes over it, which keeps the strength continuous.
		inBlock := clamp((height-block)/bar.Diameter+0.5, 0, 1)
		force := bar.Area() * (clamp(slope*(c-k.edge+height), -k.Fy, k.Fy) - stress*inBlock)
		l = Load{l.P + force, l.M2 + force*bar.At3, l.M3 + force*bar.At2}
	}
	return l
}

func clamp(x, low, high float64) float64 {
	if x < low {
		return low
	} else if x > high {
		return high
	}
	return x
}

// Depths of the neutral axis, over that of the farthest bar, that stand for uniform tension and compression.
const shallowest, deepest = 1e-9, 1e9

func (b *Body) strainAt(share float64) float64 { return b.Crushing * (1 - share) / share }

func (b *Body) balancedShare() float64 { return b.Crushing / (b.Crushing + b.Fy/b.Es) }

// phi returns the strength reduction at a nominal force, given the neutral axis's share of the
// farthest bar's depth and the balanced force in that direction.
func (b *Body) phi(force, share, balanced float64) float64 {
	low, high := b.PhiCompression, b.PhiTension
	if b.Strains[1] > b.Strains[0] {
		return low + (high-low)*clamp((b.strainAt(share)-b.Strains[0])/(b.Strains[1]-b.Strains[0]), 0, 1)
	}
	limit := min(b.Transition*b.Fc*b.Area, low*balanced)
	if force <= 1e-9*b.Fc*b.Area {
		return high
	} else if limit <= 0 {
		return low
	}
	return max(low, high/(1+(high-low)*force/limit))
}

func (b *Body) steel() (area float64) {
	for _, bar := range b.Bars {
		area += bar.Area()
	}
	return area
}

// Squash returns the nominal strength in uniform compression.
func (b *Body) Squash() float64 {
	return b.Intensity*b.Fc*(b.Area-b.steel()) + min(b.Fy, b.Es*b.Crushing)*b.steel()
}

// Tension returns the size of the nominal strength in uniform tension.
func (b *Body) Tension() float64 { return b.Fy * b.steel() }

// MaxCompression returns the largest design axial force.
func (b *Body) MaxCompression() float64 { return b.AxialCap * b.PhiCompression * b.Squash() }

// A Strength is a section's state at its nominal moment.
type Strength struct {
	Moment, Phi float64
	Depth       float64 // of the neutral axis
	Strain      float64 // of the farthest bar, positive in tension
}

// Flexure returns the strength at a nominal axial force, in compressing the face toward a direction.
// The moment is zero where the section cannot carry that force.
func (b *Body) Flexure(toward Point, force float64) Strength {
	k := b.bent(toward)
	// The force rises with u = c / (c + farthest), which is found by regula falsi with the Illinois step.
	shareAt := func(u float64) float64 { return clamp(u/(1-u), shallowest, deepest) }
	ends, gaps := [2]float64{0, 1}, [2]float64{-b.Tension() - force, b.Squash() - force}
	if gaps[0] >= 0 {
		return Strength{Phi: b.PhiTension, Strain: 1}
	} else if gaps[1] <= 0 {
		return Strength{Phi: b.PhiCompression, Depth: k.farthest / b.Beta1, Strain: -b.Crushing}
	}
	var found Load
	u, kept, tolerance := 0.0, -1, 1e-9*b.Tension()
	for range 200 {
		u = (ends[0]*gaps[1] - ends[1]*gaps[0]) / (gaps[1] - gaps[0])
		found = k.at(shareAt(u) * k.farthest)
		gap, side := found.P-force, 0
		if math.Abs(gap) <= tolerance {
			break
		} else if gap > 0 {
			side = 1
		}
		if ends[side], gaps[side] = u, gap; kept == side {
			gaps[1-side] /= 2
		}
		kept = side
	}
	share := shareAt(u)
	return Strength{
		Moment: max(0, toward.dot(Point{found.M3, found.M2})), Depth: share * k.farthest, Strain: b.strainAt(share),
		Phi: b.phi(force, share, k.at(b.balancedShare()*k.farthest).P),
	}
}

// DesignMoment returns φ·Mn toward a direction, at a factored axial force.
func (b *Body) DesignMoment(toward Point, force float64) float64 {
	if force > b.MaxCompression() {
		return 0
	}
	// φ·Pn rises with Pn, and φ is within its two bounds.
	low, high, found := min(force/b.PhiTension, force/b.PhiCompression), max(force/b.PhiTension, force/b.PhiCompression), Strength{}
	for range 40 {
		nominal := (low + high) / 2
		if found = b.Flexure(toward, nominal); low == high {
			break
		} else if found.Phi*nominal > force {
			high = nominal
		} else {
			low = nominal
		}
	}
	return found.Phi * found.Moment
}

// Probable returns the largest probable moment toward a direction, over a range of axial force.
func (b *Body) Probable(toward Point, low, high float64) float64 {
	strong := *b
	strong.Fy *= b.ProbableStress
	return b.ProbableFactor * strong.Largest(toward, low, high)
}

// Largest returns the largest nominal moment toward a direction, over a range of axial force.
func (b *Body) Largest(toward Point, low, high float64) float64 {
	first := b.Flexure(toward, low)
	if high == low {
		return first.Moment
	}
	last, k := b.Flexure(toward, high), b.bent(toward)
	largest := max(first.Moment, last.Moment)
	// Between the ends, the peak is at the balanced point or on a smooth stretch.
	const steps = 12
	for i := range steps {
		c := first.Depth + (last.Depth-first.Depth)*float64(i)/steps
		if i == 0 {
			c = b.balancedShare() * k.farthest
		}
		if l := k.at(max(c, shallowest)); l.P >= low && l.P <= high {
			largest = max(largest, toward.dot(Point{l.M3, l.M2}))
		}
	}
	return largest
}

// Least returns the least nominal moment about an axis, in either sense, over a range of axial force.
func (b *Body) Least(toward Point, low, high float64) float64 {
	back := toward.Opposite()
	return min(b.Flexure(toward, low).Moment, b.Flexure(toward, high).Moment, b.Flexure(back, low).Moment, b.Flexure(back, high).Moment)
}

// shares returns depths of the neutral axis, over that of the farthest bar, from tension to compression.
func (b *Body) shares(fineness int) []float64 {
	balanced, shares := b.balancedShare(), []float64{shallowest}
	for i, n := 1, 7*fineness; i <= n; i++ {
		shares = append(shares, balanced*math.Pow(float64(i)/float64(n), 1.5))
	}
	for i, n := 1, 4*fineness; i <= n; i++ {
		shares = append(shares, balanced+(1.4-balanced)*float64(i)/float64(n))
	}
	return append(shares, 1.6, 2, 3, deepest)
}

// A Diagram is a closed curve of moment and axial force.
type Diagram []Point

// Diagrams returns the nominal and the design curve of bending toward a direction and away from it.
func (b *Body) Diagrams(toward Point) (nominal, design Diagram) {
	shares := b.shares(8)
	for _, side := range []Point{toward, toward.Opposite()} {
		k := b.bent(side)
		balanced := k.at(b.balancedShare() * k.farthest).P
		for _, share := range shares {
			l := k.at(share * k.farthest)
			moment, phi := toward.dot(Point{l.M3, l.M2}), b.phi(l.P, share, balanced)
			nominal, design = append(nominal, Point{moment, l.P}), append(design, Point{phi * moment, phi * l.P})
		}
		slices.Reverse(shares)
	}
	design = Diagram(Polygon(design).beyond(Point{0, -1}, -b.MaxCompression(), nil))
	return nominal, append(design, design[0])
}

// noCapacity is the ratio of a demand that nothing resists.
const noCapacity = 999

// Ratio returns a demand over the curve's strength along the ray through it.
func (d Diagram) Ratio(moment, force float64) float64 {
	ratio := 0.0
	for i := 1; i < len(d); i++ {
		a, b := d[i-1], d[i]
		cross := a[0]*b[1] - a[1]*b[0]
		first, second := (moment*b[1]-force*b[0])/cross, (force*a[0]-moment*a[1])/cross
		if math.Abs(cross) > 1e-12*(math.Abs(a[0]*b[1])+math.Abs(a[1]*b[0])) && min(first, second) >= -1e-9*(first+second) {
			ratio = max(ratio, first+second)
		}
	}
	if ratio == 0 && (moment != 0 || force != 0) {
		return noCapacity
	}
	return ratio
}
