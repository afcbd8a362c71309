// Package dynamics finds a structure's modes, and its response to a spectrum or a ground motion.
package dynamics

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/eigen"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/parallel"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// Modes are the lowest modes of a structure with its masses.
type Modes struct {
	*linear.Structure
	Lumps     []model.Lump
	Weight    model.Weight
	List      []Mode
	Available int // how many modes the masses allow
}

// A Mode has a shape of unit modal mass. Its vectors are for X, for Y, and for
// turning about the vertical through the center of all the mass.
type Mode struct {
	Omega         float64
	Shape         *linear.State
	Participation space.Vector
	MassRatio     space.Vector
}

// Period returns the mode's period.
func (m *Mode) Period() float64 { return 2 * math.Pi / m.Omega }

// MaxModes bounds the modes of one analysis, and maxShapeNumbers the memory of their shapes.
const (
	MaxModes        = 1500
	maxShapeNumbers = 3e8
)

// UsualCount returns three modes for each diaphragm that has mass; without any,
// three for each story and at least twelve.
func UsualCount(m *model.Model, lumps []model.Lump) (count int) {
	for i := range lumps {
		if lumps[i].Diaphragm >= 0 {
			count += 3
		}
	}
	if count == 0 {
		count = max(12, 3*m.Stories())
	}
	return min(count, MaxModes)
}

// shapes is what other runs can share: frequencies, and the unknowns of each shape.
type shapes struct {
	omegas   []float64
	unknowns [][]float64
}

// Find returns the count lowest modes, or all there are if they are fewer.
func Find(ctx context.Context, cache linear.Cache, s *linear.Structure, lumps []model.Lump, count int) (*Modes, error) {
	inertia := s.NewInertia(lumps)
	m := &Modes{Structure: s, Lumps: lumps, Available: inertia.Size()}
	if count = min(count, m.Available); count == 0 {
		return nil, model.Faultf(nil, "mass", "the model has no mass that can move").
			WithHelp("mass comes from the downward loads of the cases in `mass`, above the base")
	} else if float64(count)*6*float64(len(s.Joints)) > maxShapeNumbers {
		return nil, model.Faultf(nil, "", "%d modes of a model with %d joints would not fit in memory", count, len(s.Joints))
	}
	digest := model.NewDigest(s.Key)
	digest.Add(float64(count))
	for i := range lumps {
		lump := &lumps[i]
		m.Weight.Add(lump.Weight, 1)
		digest.Add(float64(lump.Diaphragm), float64(lump.Joint), lump.Total, lump.Center()[0], lump.Center()[1], lump.Polar())
	}
	if polar := m.Weight.Polar(); math.IsNaN(polar) || m.Weight.Total > 1e100 {
		return nil, model.Faultf(nil, "mass", "the model's mass is too large to compute with")
	}
	found, err := linear.Cached(cache, digest.Key(), func() (*shapes, int, error) {
		found, err := m.solve(ctx, inertia, count)
		return found, 48 * count * len(s.Joints), err
	})
	if err != nil {
		return nil, err
	}
	m.List = make([]Mode, len(found.omegas))
	parallel.Each(len(m.List), func(i int) { m.List[i] = m.mode(found.unknowns[i], found.omegas[i]) })
	return m, nil
}

func (m *Modes) solve(ctx context.Context, inertia *linear.Inertia, count int) (*shapes, error) {
	values, vectors, err := eigen.Largest(ctx, inertia.Problem(ctx), count)
	if err != nil {
		return nil, err
	}
	all, err := inertia.Deflect(ctx, vectors, len(values))
	if err != nil {
		return nil, err
	}
	found, n, size := &shapes{}, len(all)/len(values), inertia.Size()
	for i, value := range values {
		x := all[i*n : (i+1)*n]
		floats.Scale(1/value, x)
		// Bᵀ·φ = y is K·φ = ω²·M·φ, the equilibrium of a mode.
		if off := floats.Distance(inertia.Project(x), vectors[i*size:(i+1)*size], 2); !(value > 0 && off <= 1e-3) {
			return nil, model.Faultf(nil, "", "mode %d cannot be found accurately: it is too stiff beside the first", i+1).WithHelp("ask for fewer `modes`")
		}
		found.omegas, found.unknowns = append(found.omegas, 1/math.Sqrt(value)), append(found.unknowns, x)
	}
	m.alignRepeated(found)
	found.omegas, found.unknowns = found.omegas[:count], found.unknowns[:count]
	return found, nil
}

func (m *Modes) mode(x []float64, omega float64) Mode {
	mode := Mode{Omega: omega, Shape: m.NewMode(x, m.Lumps, omega)}
	for i := range m.Lumps {
		lump := &m.Lumps[i]
		motion, arm := mode.Shape.MotionOf(lump), lump.Center().Minus(m.Weight.Center())
		turn := lump.Polar()*motion[2] + lump.Total*(arm[0]*motion[1]-arm[1]*motion[0])
		mode.Participation = mode.Participation.Plus(space.Vector{lump.Total * motion[0], lump.Total * motion[1], turn}.Times(1 / units.Gravity))
	}
	for k, total := range m.movable() {
		if total > 0 {
			mode.MassRatio[k] = mode.Participation[k] * mode.Participation[k] * units.Gravity / total
		}
	}
	return mode
}

// movable returns the weight that can move along X and along Y, and its polar inertia.
// Supports may hold some of it one way, as they do a plane frame.
func (m *Modes) movable() space.Vector {
	total := space.Vector{m.Weight.Total, m.Weight.Total, m.Weight.Polar()}
	for i := range m.Lumps {
		for k := 0; k < 2 && m.Lumps[i].Joint >= 0; k++ {
			if m.Joints[m.Lumps[i].Joint].Fixed[k] {
				total[k] -= m.Lumps[i].Total
			}
		}
	}
	for k := range 2 {
		if total[k] < 1e-9*m.Weight.Total {
			total[k] = 0
		}
	}
	return total
}

const sameFrequency = 1e-7

// alignRepeated turns the modes of equal period, any mix of which is a mode too, so that the
// first takes all their mass along X, the next all along Y, and the next all in torsion.
func (m *Modes) alignRepeated(found *shapes) {
	for first, last := 0, 0; first < len(found.omegas); first = last {
		var shares []space.Vector
		for last < len(found.omegas) && found.omegas[last]-found.omegas[first] <= sameFrequency*found.omegas[first] {
			last++
		}
		for i := first; i < last && last-first > 1; i++ {
			shares = append(shares, m.mode(found.unknowns[i], found.omegas[i]).Participation)
		}
		lead, totals := 0, m.movable()
		for k := 0; k < 3 && lead+1 < len(shares); k++ {
			negligible := 1e-7 * math.Sqrt(totals[k]/units.Gravity)
			for other := lead + 1; other < len(shares); other++ {
				if size := math.Hypot(shares[lead][k], shares[other][k]); size > negligible {
					cos, sin := shares[lead][k]/size, shares[other][k]/size
					rotate(found.unknowns[first+lead], found.unknowns[first+other], cos, sin)
					rotate(shares[lead][:], shares[other][:], cos, sin)
				}
			}
			if math.Abs(shares[lead][k]) > negligible {
				lead++
			}
		}
	}
}

func rotate(a, b []float64, cos, sin float64) {
	for i := range a {
		a[i], b[i] = cos*a[i]+sin*b[i], cos*b[i]-sin*a[i]
	}
}

// MassRatio returns the share of the mass that the modes move along a direction in plan.
func (m *Modes) MassRatio(direction space.Vector) (ratio float64) {
	movable := m.movable()
	total := direction[0]*direction[0]*movable[0] + direction[1]*direction[1]*movable[1]
	for i := 0; i < len(m.List) && total > 0; i++ {
		share := m.List[i].Participation.Dot(direction)
		ratio += share * share * units.Gravity / total
	}
	return ratio
}

// Fundamental returns the mode that moves most mass along an axis.
func (m *Modes) Fundamental(along model.Axis) *Mode {
	best := &m.List[0]
	for i := range m.List {
		if m.List[i].MassRatio[along] > best.MassRatio[along] {
			best = &m.List[i]
		}
	}
	return best
}

// Excited lists the modes that shaking along any of the directions moves by more than round-off.
func (m *Modes) Excited(directions ...space.Vector) (excited []*Mode) {
	least := 1e-9 * math.Sqrt(m.Weight.Total/units.Gravity)
	for i := range m.List {
		for _, direction := range directions {
			if math.Abs(m.List[i].Participation.Dot(direction)) > least {
				excited = append(excited, &m.List[i])
				break
			}
		}
	}
	if excited == nil {
		return []*Mode{&m.List[0]}
	}
	return excited
}

func shapesOf(modes []*Mode) []*linear.State {
	states := make([]*linear.State, len(modes))
	for i, mode := range modes {
		states[i] = mode.Shape
	}
	return states
}
