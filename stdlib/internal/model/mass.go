package model

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Weight is spread in plan. It is kept as sums about the origin, which simply add.
type Weight struct {
	Total             float64
	firstX, firstY, r float64
}

// add takes in a weight with its center and the square of its polar radius of gyration.
func (w *Weight) add(weight float64, at space.Vector, spread float64) {
	w.Add(Weight{1, at[0], at[1], at[0]*at[0] + at[1]*at[1] + spread}, weight)
}

// Add takes in a multiple of another weight.
func (w *Weight) Add(other Weight, factor float64) {
	w.Total += factor * other.Total
	w.firstX += factor * other.firstX
	w.firstY += factor * other.firstY
	w.r += factor * other.r
}

// Center returns the center of the weight, at elevation 0.
func (w *Weight) Center() space.Vector {
	if w.Total == 0 {
		return space.Vector{}
	}
	return space.Vector{w.firstX / w.Total, w.firstY / w.Total, 0}
}

// Polar returns the weight times the square of its radius of gyration about its center.
func (w *Weight) Polar() float64 {
	center := w.Center()
	if polar := w.r - w.Total*center.Dot(center); polar > 1e-12*w.r {
		return polar
	}
	return 0
}

// weighs reports whether a downward load counts as mass, and notes one that points up.
func (b *builder) weighs(c *Case, downward float64) bool {
	c.Lifts = c.Lifts || downward < -1e-9
	return downward > 0
}

func (b *builder) weighJoint(c *Case, joint int, weight float64) {
	if j := &b.Joints[joint]; j.Diaphragm >= 0 {
		c.diaphragmWeights[j.Diaphragm].add(weight, j.At, 0)
		return
	}
	if c.jointWeights == nil {
		c.jointWeights = make([]float64, len(b.Joints))
	}
	c.jointWeights[joint] += weight
}

// weighMemberLoad keeps a load where it is on a diaphragm. Elsewhere each stretch
// between joints sends it to its ends, as a simple span would.
func (b *builder) weighMemberLoad(c *Case, m *Member, load element.Load) {
	downward := element.Load{From: load.From, To: load.To}
	downward.Start[0] = -m.Axes.Global(space.Vector(load.Start[:3]))[2]
	downward.End[0] = -m.Axes.Global(space.Vector(load.End[:3]))[2]
	var room [1]element.Load
	for k := range m.Joints[1:] {
		first, second, length := m.Joints[k], m.Joints[k+1], m.Stations[k+1]-m.Stations[k]
		for _, part := range element.Clip(room[:0], []element.Load{downward}, m.Stations[k], m.Stations[k+1], k == len(m.Joints)-2, 1) {
			part.Samples(0, 0, math.Inf(1), func(x, weight float64) {
				switch body := b.Joints[first].Diaphragm; {
				case !b.weighs(c, weight):
				case body >= 0 && body == b.Joints[second].Diaphragm:
					c.diaphragmWeights[body].add(weight, b.Joints[first].At.Plus(m.Axes[0].Times(x)), 0)
				default:
					b.weighJoint(c, first, weight*(1-x/length))
					b.weighJoint(c, second, weight*x/length)
				}
			})
		}
	}
}

// A Lump is the weight of a diaphragm, or of a joint that is in none.
type Lump struct {
	Weight
	Diaphragm, Joint int // one of them is -1
	Story            int // of the nearest level above the ground; 0 without stories
	Elevation        float64
}

// Lumps returns the weights that move with the structure, for a factor on each case.
// What is at the ground or below it, or is held both ways, is left out.
func (m *Model) Lumps(factors []float64) (lumps []Lump) {
	for body := range m.Diaphragms {
		d := &m.Diaphragms[body]
		lump := Lump{Diaphragm: body, Joint: -1, Story: d.Story, Elevation: m.Levels[d.Story]}
		for i, c := range m.Cases {
			lump.Add(c.diaphragmWeights[body], factors[i])
		}
		if lump.Total > 0 && d.Story > m.Ground {
			lumps = append(lumps, lump)
		}
	}
	for joint := range m.Joints {
		j, weight := &m.Joints[joint], 0.0
		for i, c := range m.Cases {
			if c.jointWeights != nil {
				weight += factors[i] * c.jointWeights[joint]
			}
		}
		if weight > 0 && (!j.Fixed[0] || !j.Fixed[1]) && (m.Levels == nil || j.At[2] > m.Levels[m.Ground]+Tolerance) {
			lump := Lump{Diaphragm: -1, Joint: joint, Story: m.nearestStory(j.At[2]), Elevation: j.At[2]}
			lump.add(weight, j.At, 0)
			lumps = append(lumps, lump)
		}
	}
	return lumps
}

func (m *Model) nearestStory(z float64) int {
	story := m.storyAt(z)
	if story > m.Ground+1 && z-m.Levels[story-1] < m.Levels[story]-z {
		return story - 1
	}
	return story
}

// StoryWeights adds up lumps by story. Index 0 is story 1.
func (m *Model) StoryWeights(lumps []Lump) []Weight {
	weights := make([]Weight, m.Stories())
	for _, lump := range lumps {
		if lump.Story > 0 {
			weights[lump.Story-1].Add(lump.Weight, 1)
		}
	}
	return weights
}
