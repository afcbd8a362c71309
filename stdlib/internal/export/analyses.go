package export

import (
	"context"
	"fmt"

	"github.com/portico-lang/portico/stdlib/internal/element"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// lateralShare of the weight is the lateral load of the comparison.
const lateralShare = 0.1

func (w *writer) writeAnalyses(ctx context.Context) error {
	w.heading("Analysis")
	w.do("constraints", "Transformation")
	w.do("numberer", "RCM")
	w.do("system", "UmfPack")
	w.do("test", "NormDispIncr", 1e-8, 100)
	w.do("algorithm", "Newton") // even when linear: a force-based element feels its own loads only after a first solution
	w.do("integrator", "LoadControl", 1.0)
	w.do("analysis", "Static")
	w.do("timeSeries", "Linear", 1)
	if w.writePeriods(); w.Pushover != nil {
		w.writePushover()
		return nil
	}
	for i, c := range w.Cases {
		if !c.Loaded {
			continue
		}
		state, err := w.Static(ctx, append(make([]float64, i), 1))
		if err != nil {
			return err
		}
		w.compareUnder("case "+c.Name, state, func() { w.writeCase(i, 1) })
	}
	for axis := 0; axis < 2 && w.Modes != nil; axis++ {
		lumps := w.lumps()
		force := func(i int) space.Vector {
			return model.Toward{Axis: model.Axis(axis)}.Vector(lateralShare * lumps[i].Total)
		}
		states, err := w.Solve(ctx, w.OnLumps(lumps, force))
		if err != nil {
			return err
		}
		w.compareUnder(fmt.Sprint(lateralShare, " g along ", model.Axis(axis)), states[0], func() {
			for i := range lumps {
				w.load(w.nodeOf(&lumps[i]), [6]float64{force(i)[0], force(i)[1]}, 1)
			}
		})
	}
	return nil
}

// denseBelow is the count of joints below which the iterative eigensolver may find too few unknowns.
const denseBelow = 40

func (w *writer) writePeriods() {
	if w.Modes == nil {
		return
	}
	if w.heading("Periods"); w.Pushover != nil {
		w.note("The periods are those of the unloaded fibers, beside Portico's elastic ones, so they differ by the bars, the curves' first slope and shear deformation.")
	}
	arguments := []any{len(w.Modes.List)}
	if len(w.Joints) < denseBelow || len(w.Joints) < 2*len(w.Modes.List) {
		arguments = []any{"-fullGenLapack", arguments}
	}
	w.line(w.either("set values ", "values = ") + w.value("eigen", arguments...))
	for i := range w.Modes.List {
		label, expected := fmt.Sprintf("period %d, s", i+1), figures(w.Modes.List[i].Period())
		w.invoke("compare", label, fmt.Sprintf(w.either("[period $values %d]", "period(values, %d)"), i+1), expected, expected)
	}
}

func (w *writer) pattern(loads func()) int {
	tag := w.next("pattern")
	w.block(loads, "pattern", "Plain", tag, 1)
	return tag
}

// compareUnder prints the displacements of the joint that moves most, with differences as shares of that motion.
func (w *writer) compareUnder(name string, state *linear.State, loads func()) {
	joint, largest := 0, 0.0
	for j, moved := range state.Moved {
		if size := space.Vector(moved[:3]).Length(); size > largest*(1+1e-9) {
			joint, largest = j, size
		}
	}
	if largest == 0 {
		return
	}
	w.heading(plain(name))
	tag := w.pattern(loads)
	w.invoke("solve", name, "1")
	for k, direction := range model.Directions[:3] {
		w.invoke("compare", fmt.Sprintf("%s: %s at node %d, m", name, direction, joint+1), w.value("nodeDisp", joint+1, k+1), figures(state.Moved[joint][k]), figures(largest))
	}
	w.do("remove", "loadPattern", tag)
	w.do("reset")
}

func (w *writer) load(node int, force [6]float64, factor float64) {
	for k := range force {
		force[k] *= factor
	}
	if force != [6]float64{} {
		w.do("load", node, force[:])
	}
}

func (w *writer) writeCase(index int, factor float64) {
	c, forces := w.Cases[index], make([][6]float64, len(w.Joints))
	for i, p := range w.pieces {
		if p.Member >= 0 && c.Members != nil {
			stations := p.Of.Stations[p.Index:]
			w.loadPiece(i+1, p, element.Clip(nil, c.Members[p.Member], stations[0], stations[1], len(stations) == 2, factor), forces)
		}
	}
	for _, load := range c.Joints {
		for k, f := range load.Force {
			forces[load.Joint][k] += factor * f
		}
	}
	for i := 0; index == model.Dead && i < len(w.Shells); i++ {
		s := &w.Shells[i]
		for _, joint := range s.Joints {
			forces[joint][2] -= factor * s.Width * s.Height * w.Piers[s.Pier].Thickness * w.Piers[s.Pier].Material.Weight / 4
		}
	}
	for joint, force := range forces {
		w.load(joint+1, force, 1)
	}
	for body, f := range c.Diaphragms {
		arm := w.Diaphragms[body].Center.Minus(w.centers[body])
		w.load(w.leader(body), [6]float64{f[0], f[1], 5: f[2] + arm[0]*f[1] - arm[1]*f[0]}, factor)
	}
}

// loadPiece leaves uniform loads to OpenSees. It cannot integrate others exactly, so they go to
// the joints as fixed-end forces.
func (w *writer) loadPiece(tag int, p linear.Stretch, loads []element.Load, forces [][6]float64) {
	var others []element.Load
	for _, l := range loads {
		if l.Start == l.End && l.Start[3] == 0 && l.To-l.From > p.Length*(1-1e-9) && p.Rigid == [2]float64{} {
			w.do("eleLoad", "-ele", tag, "-type", "-beamUniform", l.Start[1], l.Start[2], l.Start[0])
		} else if cuts, _ := w.cuts(tag - 1); cuts != nil && l.Start[3] == 0 && l.End[3] == 0 {
			w.loadFibers(tag, p, l)
		} else {
			others = append(others, l)
		}
	}
	if others == nil {
		return
	}
	w.note("Member loads that are not uniform, or that twist, are given as Portico's fixed-end forces: they check displacements, not member forces.")
	var held element.Solved
	p.Solve(&held, &[12]float64{}, &element.Action{Loads: others})
	for part := range 4 {
		for k, f := range p.Of.Axes.Global(space.Vector(held.Ends[3*part:])) {
			forces[p.Of.Joints[p.Index+part/2]][part%2*3+k] -= f
		}
	}
}
