package steel

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Deflection is the largest that a beam has in one span, from the line between the span's ends or from a cantilever's root.
type Deflection struct {
	Length     float64
	Cantilever bool
	Sizes      [2]float64 // in each of two states
}

const deflectionSteps = 24

// Deflections measures a beam over each of its spans, and between its own ends, since a crossing beam may be what carries it.
func (f *Framing) Deflections(member int, states [2]*linear.State) (list []Deflection) {
	m := &f.Members[member]
	if m.Role != model.BeamRole {
		return nil
	}
	spans := f.Spans(member, 0)
	if spans[0].From != 0 || spans[0].To != m.Length {
		spans = append(spans, Span{0, m.Length, [2]Hold{{Joint: m.End(0), Free: m.Root == model.RootAtEnd}, {Joint: m.End(1), Free: m.Root == model.RootAtStart}}})
	}
	var probe linear.Probe
	for _, span := range spans {
		d := Deflection{Length: span.Length(), Cantilever: span.cantilever()}
		from, to := max(span.From, 0), min(span.To, m.Length)
		for k, state := range states {
			var ends [2]space.Vector
			for end, at := range span.Ends {
				if at.Free {
					at = span.Ends[1-end]
				}
				ends[end] = m.Axes.Local(space.Vector(state.Moved[at.Joint][:3]))
			}
			for step := range deflectionSteps + 1 {
				x := from + (to-from)*float64(step)/deflectionSteps
				chord := ends[0].Plus(ends[1].Minus(ends[0]).Times((x - span.From) / span.Length()))
				off := probe.Displacement(state, member, linear.Station{X: x}).Minus(chord)
				d.Sizes[k] = max(d.Sizes[k], unless(math.Hypot(off[1], off[2]), 1e-9))
			}
		}
		list = append(list, d)
	}
	return list
}
