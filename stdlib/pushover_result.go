package stdlib

import (
	"context"
	"fmt"
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/interp/document"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/nonlinear"
	"github.com/portico-lang/portico/stdlib/internal/response"
)

// Objects of pushoverClass hold a *pushed, and those of pushStepClass a *pushStep.
var (
	pushoverClass = declare(&interp.Class{Name: "Pushover", Doc: "A capacity curve and the states along it. Displacements and shears count along the push, so they are positive in either sense."})
	pushStepClass = declare(&interp.Class{Name: "PushoverState", Words: "a state of a pushover", Doc: "The model at one displacement of a pushover."})
)

type pushStep struct {
	nonlinear.Step
	of *pushed
}

var stopLabels = map[nonlinear.Stop]document.Label{
	nonlinear.AtTarget:      label("the target displacement was reached", "se alcanzó el desplazamiento objetivo"),
	nonlinear.StrengthLoss:  label("20 % of the strength was lost", "se perdió el 20 % de la resistencia"),
	nonlinear.AtCollapse:    label("a column or a pier passed collapse prevention", "una columna o un muro superó la prevención del colapso"),
	nonlinear.NoConvergence: label("the next step did not converge", "el paso siguiente no convergió"),
}

func init() {
	pushoverClass.Fields = []interp.Field{
		field("direction", `"x", "y", "-x" or "-y".`, func(p *pushed) value { return text(p.direction) }),
		field("stopped", `Why it ended: "target", "strength_loss", "collapse_prevention" or "no_convergence".`, func(p *pushed) value { return text(string(p.Stopped)) }),
		field("max_displacement", "The roof's displacement at the last step.", func(p *pushed) value { return smallLength(p.Reach()) }),
		field("max_shear", "The greatest base shear.", func(p *pushed) value { return force(p.Peak().Shear) }),
		field("period", "That of the elastic mode that moves most mass along the push.", func(p *pushed) value { return seconds(p.mode.Period()) }),
		field("mass_ratio", "That mode's share of the mass.", func(p *pushed) value { return percent(p.mode.MassRatio[p.axis]) }),
		field("stories", "A row for each story: its `weight`, `elevation` above the ground, `force` as a share of the base shear, and the `shape` "+
			"of the first step and that of the `mode`, both 1 at the roof.", func(p *pushed) value { return p.storyTable() }),
		bulky(field("curve", "A row for each converged step, from the state under gravity: `displacement`, `shear`, the largest story `drift`, "+
			"and how many hinges have `yielded` and are `past_io`, `past_ls` and `past_cp`.", func(p *pushed) value { return p.curveTable() })),
		bulky(field("hinges", "A row for each hinge that yields, in order: `member`, `role`, `story`, the fraction `at` which it is, the `step`, `displacement` and `shear` "+
			"at which it forms, and the displacements at which it is first `past_io`, `past_ls` and `past_cp`, or none.", func(p *pushed) value { return p.orderTable() })),
		bulky(field("plot", "The capacity curve.", func(p *pushed) value { return p.plot() })),
	}
	ofRoof := parameters{{Name: "displacement", Type: "Length | [Length]", Range: interp.NonNegative, Doc: "Of the roof's center of mass, from its place under gravity."}}
	pushoverClass.Methods = []*interp.Builtin{
		{Name: "shear", Result: "Force | [Force]", Parameters: ofRoof, Doc: "The base shear at a displacement, linear between steps.",
			Run: atDisplacement(func(s *pushStep) value { return force(s.Shear) })},
		{Name: "at", Result: "PushoverState | [PushoverState]", Parameters: ofRoof, Doc: "The state at a displacement, linear between steps.",
			Run: atDisplacement(func(s *pushStep) value { return pushStepClass.New(s) })},
		{Name: "step", Result: "PushoverState", Doc: "The state at a row of the curve.", Run: pushoverStep,
			Parameters: parameters{{Name: "number", Type: "Integer", Range: interp.Positive, Doc: "Step 1 is the model under gravity."}}},
	}
	pushoverClass.Show, pushoverClass.Depict = showPushover, depictPushover
	pushStepClass.Fields = []interp.Field{
		field("displacement", "Of the roof.", func(s *pushStep) value { return smallLength(s.Displacement) }),
		field("shear", "At the base.", func(s *pushStep) value { return force(s.Shear) }),
		field("max_drift", "The largest story drift along the push.", func(s *pushStep) value { return percent(slices.Max(s.of.drifts(s.Step))) }),
		field("state", `That of the worst hinge: "elastic"; "IO", "LS" or "CP", the first limit that it is within; or "collapsed".`, func(s *pushStep) value {
			return text(levelNames[worstLevel(s.States)])
		}),
		field("stories", "A row for each story: the `displacement` of its center of mass, and its largest `drift` along the push.", func(s *pushStep) value { return s.storyTable() }),
		bulky(field("hinges", "A row for each hinge that has yielded, worst first: `member`, `role`, `story`, `at`, `state`, its plastic `rotation`, "+
			"and its demand over each limit, `io`, `ls` and `cp`.", func(s *pushStep) value { return hingeTable(s.of.Frame, s.States) })),
		bulky(field("response", "Displacements and forces, gravity's included.", func(s *pushStep) value { return responseValue(response.Static{State: s.of.State(s.Step)}) })),
	}
	pushStepClass.Show = func(c *call) ([]value, error) {
		s := dataOf[*pushStep](c.Receiver())
		return []value{
			summary("State of the pushover", "Estado del pushover", row("roof displacement", "desplazamiento del techo", smallLength(s.Displacement)),
				row("base shear", "cortante basal", force(s.Shear)), row("worst hinge", "peor rótula", interp.Text(levelLabels[worstLevel(s.States)]))),
			s.storyTable(), hingeTable(s.of.Frame, s.States),
		}, nil
	}
}

func worstLevel(states []nonlinear.HingeState) (worst nonlinear.Level) {
	for _, h := range states {
		worst = max(worst, h.Level())
	}
	return worst
}

func atDisplacement(get func(*pushStep) value) func(*call) (value, error) {
	return func(c *call) (value, error) {
		p := dataOf[*pushed](c.Receiver())
		return c.Each(c.Value("displacement"), func(v value) (value, error) {
			if floatIn(v) > p.Reach() && !interp.Equal(floatIn(v), p.Reach()) {
				return nil, c.Errorf("displacement", "the pushover ended at %s, because %s", c.Format(smallLength(p.Reach())), stopLabels[p.Stopped].English)
			}
			return get(&pushStep{p.At(floatIn(v)), p}), c.Spend(len(p.Hinges) / 10)
		})
	}
}

func pushoverStep(c *call) (value, error) {
	p := dataOf[*pushed](c.Receiver())
	if c.Int("number") > len(p.Steps) {
		return nil, c.Errorf("number", "there is no step %d: the pushover has %d", c.Int("number"), len(p.Steps))
	}
	return pushStepClass.New(&pushStep{p.Steps[c.Int("number")-1], p}), nil
}

// drifts returns each story's largest drift ratio along the push; without stories, the roof's.
func (p *pushed) drifts(step nonlinear.Step) []float64 {
	if p.Stories() == 0 {
		return []float64{step.Displacement / p.Height()}
	}
	drifts, state := make([]float64, p.Stories()), response.Static{State: p.State(step)}
	for i := range drifts {
		both, _ := response.Drift(state, i+1)
		drifts[i] = both[p.axis]
	}
	return drifts
}

// elevations returns that of each story above the ground.
func (p *pushed) elevations() []float64 {
	if p.Stories() == 0 {
		return []float64{p.Height()}
	}
	elevations := slices.Clone(p.Levels[1:])
	for i := range elevations {
		elevations[i] -= p.GroundElevation()
	}
	return elevations
}

// overRoof scales the motions of the stories to 1 at the highest that has mass.
func (p *pushed) overRoof(motions []float64) []float64 {
	roof := 0.0
	for i, weight := range p.Weights() {
		if weight > 0 {
			roof = motions[i]
		}
	}
	for i := 0; i < len(motions) && roof != 0; i++ {
		motions[i] /= roof
	}
	return motions
}

// shape returns the stories' displacements in the first step, 1 at the roof.
func (p *pushed) shape() []float64 {
	return p.overRoof(p.Displacements(p.Steps[min(1, len(p.Steps)-1)]))
}

func (p *pushed) storyTable() *interp.Table {
	table := &interp.Table{Title: label("Weights, forces and shapes", "Pesos, fuerzas y formas"), Columns: []interp.Column{
		storyColumn, column("elevation", "elevation", "cota"), column("weight", "weight", "peso"), column("force", "force", "fuerza"),
		column("shape", "shape", "forma"), column("mode", "mode", "modo"),
	}}
	forces := p.ByStory(func(i int, _ *model.Lump) float64 { return p.Forces[i] })
	elevations, shape, mode := p.elevations(), p.shape(), p.overRoof(p.StoryMotions(p.mode.Shape, p.Direction))
	for i, weight := range p.Weights() {
		table.Rows = append(table.Rows, []value{whole(i + 1), length(elevations[i]), force(weight), percent(forces[i]), number(shape[i]), number(mode[i])})
	}
	return table
}

func (s *pushStep) storyTable() *interp.Table {
	table := &interp.Table{Title: label("Displacements and drifts", "Desplazamientos y derivas"), Columns: []interp.Column{
		storyColumn, column("displacement", "displacement", "desplazamiento"), column("drift", "drift", "deriva"),
	}}
	drifts := s.of.drifts(s.Step)
	for i, moved := range s.of.Displacements(s.Step) {
		table.Rows = append(table.Rows, []value{whole(i + 1), smallLength(moved), percent(drifts[i])})
	}
	return table
}

var (
	pointColumns = []interp.Column{column("step", "step", "paso"), column("displacement", "displacement", "desplazamiento"), column("shear", "shear", "cortante")}
	pastColumns  = []interp.Column{column("past_io", "past IO", "supera IO"), column("past_ls", "past LS", "supera LS"), column("past_cp", "past CP", "supera CP")}
)

func (p *pushed) pointCells(step int) []value {
	return []value{whole(step + 1), smallLength(p.Steps[step].Displacement), force(p.Steps[step].Shear)}
}

func (p *pushed) curveTable() *interp.Table {
	table := &interp.Table{
		Title:   label("Capacity curve", "Curva de capacidad"),
		Columns: slices.Concat(pointColumns, []interp.Column{column("drift", "drift", "deriva"), column("yielded", "yielded", "fluyen")}, pastColumns),
	}
	for i, step := range p.Steps {
		var counts [nonlinear.Collapsed]int
		for _, h := range step.States {
			for level := range h.Level() {
				counts[level]++
			}
		}
		table.Rows = append(table.Rows, append(append(p.pointCells(i), percent(slices.Max(p.drifts(step)))), listOf(counts[:], whole).Items...))
	}
	return table
}

func (p *pushed) orderTable() *interp.Table {
	table := &interp.Table{Title: label("Order in which hinges form", "Orden de formación de las rótulas"), Columns: slices.Concat(hingeColumns, pointColumns, pastColumns)}
	rowOf := map[int][]value{}
	for _, e := range p.Order(nonlinear.ImmediateOccupancy) {
		rowOf[e.Hinge] = hingeCells(p.Frame, e.Hinge, append(p.pointCells(e.Step), interp.None{}, interp.None{}, interp.None{})...)
		table.Rows = append(table.Rows, rowOf[e.Hinge])
	}
	for k := range pastColumns {
		for _, e := range p.Order(nonlinear.LifeSafety + nonlinear.Level(k)) {
			rowOf[e.Hinge][len(table.Columns)-len(pastColumns)+k] = smallLength(p.Steps[e.Step].Displacement)
		}
	}
	return table
}

var milestoneLabels = []document.Label{
	label("first yield", "primera fluencia"), label("first past IO", "primera en superar IO"),
	label("first past LS", "primera en superar LS"), label("first past CP", "primera en superar CP"),
}

// milestones returns the first hinge to reach each level that any does.
func (p *pushed) milestones() (events []nonlinear.Event) {
	for level := nonlinear.ImmediateOccupancy; level <= nonlinear.Collapsed; level++ {
		if order := p.Order(level); order != nil {
			events = append(events, order[0])
		}
	}
	return events
}

func (p *pushed) plot() *interp.Plot {
	series := func(name document.Label, style document.Style, steps ...nonlinear.Step) interp.Series {
		return interp.Series{
			Label: name, Style: style,
			X: listOf(steps, func(s nonlinear.Step) value { return smallLength(s.Displacement) }).Items,
			Y: listOf(steps, func(s nonlinear.Step) value { return force(s.Shear) }).Items,
		}
	}
	plot := &interp.Plot{
		Title: label("Capacity curve, "+p.direction, "Curva de capacidad, "+p.direction),
		X:     label("roof displacement", "desplazamiento del techo"), Y: label("base shear", "cortante basal"),
		Series: []interp.Series{series(label("capacity", "capacidad"), document.Line, p.Steps...)},
	}
	for i, e := range p.milestones() {
		plot.Series = append(plot.Series, series(milestoneLabels[i], document.Points, p.Steps[e.Step]))
	}
	return plot
}

func showPushover(c *call) ([]value, error) {
	p := dataOf[*pushed](c.Receiver())
	plasticity := map[bool]document.Label{false: label("plastic hinges", "rótulas plásticas"), true: label("fiber members", "elementos de fibras")}
	shown := []value{summary("Pushover, "+p.direction, "Pushover, "+p.direction,
		row("plasticity", "plasticidad", interp.Text(plasticity[p.Fibers])),
		row("elastic period", "período elástico", seconds(p.mode.Period())), row("its share of the mass", "su participación de masa", percent(p.mode.MassRatio[p.axis])),
		row("greatest base shear", "cortante basal máximo", force(p.Peak().Shear)), row("last roof displacement", "último desplazamiento del techo", smallLength(p.Reach())),
		row("stopped because", "se detuvo porque", interp.Text(stopLabels[p.Stopped])))}
	events := &interp.Table{Title: label("First hinge at each state", "Primera rótula en cada estado"), Columns: slices.Concat([]interp.Column{column("event", "event", "evento")}, hingeColumns[:1], hingeColumns[3:], pointColumns)}
	for i, e := range p.milestones() {
		cells := hingeCells(p.Frame, e.Hinge)
		events.Rows = append(events.Rows, append([]value{interp.Text(milestoneLabels[i]), cells[0], cells[3]}, p.pointCells(e.Step)...))
	}
	if events.Rows != nil {
		shown = append(shown, events)
	}
	return append(shown, p.plot(), interp.Text(label(
		"Members yield in bending and axial force only: shear, joints, splices and buckling are not modeled.",
		"Los elementos fluyen solo por flexión y fuerza axial: no se modelan cortante, nudos, empalmes ni pandeo."))), nil
}

func depictPushover(c *call, name string) (*document.Scene, error) {
	p := dataOf[*pushed](c.Receiver())
	state := document.State{Label: label(name, ""), Unit: unitOf(c, smallLength), Marks: levelLabels[1:], Remark: label("Members are drawn straight between joints.", "Los elementos se dibujan rectos entre nudos.")}
	for _, step := range p.Steps {
		state.Steps = append(state.Steps, label(fmt.Sprintf("%s, %s", c.Format(smallLength(step.Displacement)), c.Format(force(step.Shear))), ""))
	}
	state.Motion = func(_ context.Context, step int) (*document.Motion, error) {
		at := p.Steps[min(max(step, 0), len(p.Steps)-1)]
		return &document.Motion{Joints: p.yielding.source.MeshMotions(p.State(at).Moved), Marks: p.yielding.hingeMarks(at.States)}, nil
	}
	return sceneOf(c, p.yielding.source.Model, state), nil
}
