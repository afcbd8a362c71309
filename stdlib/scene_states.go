package stdlib

import (
	"context"
	"fmt"
	"strings"

	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

func init() {
	responseClass.Depict = func(c *call, name string) (*document.Scene, error) {
		v := dataOf[*view](c.Receiver())
		return sceneOf(c, v.Model, responseState(c, label(name, ""), v.Response)), nil
	}
	modesClass.Depict = func(c *call, name string) (*document.Scene, error) {
		m := dataOf[*dynamics.Modes](c.Receiver())
		return sceneOf(c, m.Model, modeStates(name, m)...), nil
	}
}

const maxModesInScene = 30

func modeStates(name string, m *dynamics.Modes) (states []document.State) {
	for i := range m.List[:min(len(m.List), maxModesInScene)] {
		mode := &m.List[i]
		share := fmt.Sprintf("X %.0f %%, Y %.0f %%, RZ %.0f %%", 100*mode.MassRatio[0], 100*mode.MassRatio[1], 100*mode.MassRatio[2])
		states = append(states, document.State{
			Label:      label(name+": mode", name+": modo").Join(" ", label(fmt.Sprintf("%d, T = %.3f s", i+1, mode.Period()), "")),
			Remark:     label("Share of the mass: "+share, "Participación de masa: "+share),
			Oscillates: true, Motion: motionOf(response.Static{State: mode.Shape}),
		})
	}
	return states
}

// Moments are drawn on the side in tension.
var diagramSides = [6]document.Point{{Y: 1}, {Y: 1}, {X: 1}, {Y: 1}, {X: -1}, {Y: -1}}

func responseState(c *call, name document.Label, of response.Response) document.State {
	state := document.State{Label: name, Motion: motionOf(of), Unit: unitOf(c, smallLength)}
	if _, isStatic := of.(response.Static); !isStatic {
		state.Remark = label("Each value is its own extreme: they need not occur together.", "Cada valor es su propio extremo: pueden no ocurrir a la vez.")
	}
	for k, name := range response.ForceNames {
		state.Forces = append(state.Forces, document.Force{Name: name, Unit: [2]*units.Unit{unitOf(c, force), unitOf(c, moment)}[k/3], Toward: diagramSides[k]})
	}
	m := response.ModelOf(of)
	state.Diagram = func(ctx context.Context, k int) ([][]document.Ordinate, error) {
		curves, size := make([][]document.Ordinate, len(m.Members)), state.Forces[k].Unit.Size
		return curves, response.EachMember(ctx, m, func(r *response.Reader, member int) {
			stations := r.DiagramStations(of, member, 2*drawnStretches(m))
			bounds := make([]response.Bounds, 6*len(stations))
			r.Read(of, response.Forces(member, stations), bounds)
			curve, least, greatest := make([]document.Ordinate, len(stations)), 0, 0
			for i, at := range stations {
				b := bounds[6*i+k]
				if curve[i] = (document.Ordinate{Fraction: at.X / m.Members[member].Length, Low: b.Low / size, High: b.High / size}); curve[i].Low < curve[least].Low {
					least = i
				}
				if curve[i].High > curve[greatest].High {
					greatest = i
				}
			}
			// A viewer prints the peaks, which may fall between stations, so the nearest stations take them.
			extremes := r.ForceExtremes(of, member)[k]
			curve[least].Low, curve[greatest].High, curves[member] = extremes.Low/size, extremes.High/size, curve
		})
	}
	state.Details = func(name string, isPier bool) *document.Table { return forceDetails(of, name, isPier, state.Forces) }
	return state
}

// drawnStretches is how many straight pieces stand for a bent member.
func drawnStretches(m *model.Model) int {
	if len(m.Members) > 3000 {
		return 2
	}
	return 8
}

func motionOf(of response.Response) func(context.Context, int) (*document.Motion, error) {
	return func(ctx context.Context, _ int) (*document.Motion, error) {
		m := response.ModelOf(of)
		vectors := func(bounds []response.Bounds) []document.Vector {
			moved := make([]document.Vector, len(bounds)/3)
			for i, b := range bounds {
				moved[i/3][i%3] = b.Largest()
			}
			return moved
		}
		motion := &document.Motion{Members: make([][]document.Vector, len(m.Members))}
		motion.Joints = vectors(response.Read(of, 3*len(m.Joints), func(s *linear.State, _ *linear.Probe, out []float64) {
			for joint := range m.Joints {
				copy(out[3*joint:], s.Moved[joint][:3])
			}
		}))
		n := drawnStretches(m)
		return motion, response.EachMember(ctx, m, func(r *response.Reader, member int) {
			bounds := make([]response.Bounds, 3*(n+1))
			r.Read(of, func(s *linear.State, probe *linear.Probe, out []float64) {
				for i := range n + 1 {
					at := linear.Station{X: m.Members[member].Snap(m.Members[member].Length * float64(i) / float64(n)), Past: i < n}
					response.Displacement(member, at)(s, probe, out[3*i:])
				}
			}, bounds)
			motion.Members[member] = vectors(bounds)
		})
	}
}

// forceDetails returns the forces in a member or a pier, or nil if there is none of that name.
func forceDetails(of response.Response, name string, isPier bool, forces []document.Force) *document.Table {
	m := response.ModelOf(of)
	table := &document.Table{Columns: []document.Column{{}}}
	for _, f := range forces {
		table.Columns = append(table.Columns, document.Column{Label: label(f.Name, ""), Unit: f.Unit})
	}
	addRow := func(title document.Label, bounds []response.Bounds, pick func(response.Bounds) float64) {
		cells := []document.Datum{title}
		for k, b := range bounds {
			cells = append(cells, document.Number{SI: pick(b), Unit: forces[k].Unit})
		}
		table.Rows = append(table.Rows, cells)
	}
	high, low := func(b response.Bounds) float64 { return b.High }, func(b response.Bounds) float64 { return b.Low }
	add := func(place document.Label, query response.Query) {
		bounds := response.Read(of, 6, query)
		if _, isStatic := of.(response.Static); isStatic {
			addRow(place, bounds, high)
			return
		}
		addRow(place.Join(", ", label("max", "máx")), bounds, high)
		addRow(place.Join(", ", label("min", "mín")), bounds, low)
	}
	if member, err := m.MemberNamed(name); err == nil && !isPier {
		var r response.Reader
		for i, place := range []document.Label{label("start", "inicio"), label("middle", "centro"), label("end", "fin")} {
			add(place, response.Forces(member, []linear.Station{r.StationAt(of, member, float64(i)/2)}))
		}
		extremes := r.ForceExtremes(of, member)
		addRow(label("greatest", "mayor"), extremes[:], high)
		addRow(label("least", "menor"), extremes[:], low)
	} else if piers, err := m.PiersNamed(name); err == nil && strings.EqualFold(m.Piers[piers[0]].Name, name) {
		add(label("top", "arriba"), response.PierForces(m, piers, false, true))
		add(label("bottom", "abajo"), response.PierForces(m, piers, false, false))
	} else {
		return nil
	}
	return table
}
