package stdlib

import (
	"slices"
	"strings"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/dynamics"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/nonlinear"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A pushed frame is a finished pushover.
type pushed struct {
	*nonlinear.Pushover
	yielding  *yieldingFrame
	direction string
	axis      model.Axis
	mode      *dynamics.Mode // the elastic one that moves most mass along the push
}

// Without `to`, a pushover aims at this share of the height; it may be asked for up to the second.
const usualRoofDrift, greatestRoofDrift = 0.04, 0.25

func init() {
	define(nonlinearTopic, &interp.Builtin{
		Name: "pushover", Result: "Pushover", Run: pushover, Uses: hingeModule,
		Doc: "Applies gravity, and then pushes the model sideways under control of the roof's displacement. It stops early if a fifth of the strength is lost.",
		Parameters: slices.Concat(parameters{
			ofModel, {Name: "direction", Type: "String", Choices: []string{"x", "y", "-x", "-y", "+x", "+y"}, Doc: "The axis and sense of the push."},
		}, nonlinearNeeds, parameters{
			{Name: "pattern", Type: "String | [Number] | [Force]", Default: `"mode"`, Choices: []string{"triangular", "uniform", "mode"},
				Doc: "The forces at the centers of mass: weight times height, weight, weight times the fundamental mode, or a relative force for each story."},
			{Name: "to", Type: "Length", Default: "none", Range: &interp.Range{Min: 1e-5, Max: 100, Words: "from 0.01 mm to 100 m"},
				Doc: "How far to move the roof's center of mass from its place under gravity; left out, 4 % of the height."},
			{Name: "across", Type: "Number", Default: "0", Range: &interp.Range{Min: -1, Max: 1, Words: "from -1 to 1 (100 %)"},
				Doc: "The share of the same forces that acts along the other axis, positive toward +X or +Y."},
			{Name: "stop_at_cp", Type: "Bool", Default: "none", Doc: "Whether to stop when a column or a pier passes collapse prevention; left out, only when `to` is."},
		}, nonlinearOptions),
	})
}

func pushover(c *call) (value, error) {
	y, err := yieldingFrameOf(c)
	if err != nil {
		return nil, err
	}
	p := &pushed{yielding: y, direction: strings.TrimPrefix(c.String("direction"), "+"), axis: model.AlongX}
	push := nonlinear.Push{Direction: space.X, Across: space.Y.Times(c.Float("across")), To: c.Float("to"), StopAtCollapse: c.Value("stop_at_cp") == interp.Bool(true)}
	if strings.HasSuffix(p.direction, "y") {
		p.axis, push.Direction, push.Across = model.AlongY, space.Y, space.X.Times(c.Float("across"))
	}
	if strings.HasPrefix(p.direction, "-") {
		push.Direction = push.Direction.Times(-1)
	}
	switch {
	case y.Height() < model.Tolerance:
		return nil, c.Errorf("mass", "the model has no mass above its supports to push")
	case !c.Has("to"):
		push.To, push.StopAtCollapse = usualRoofDrift*y.Height(), push.StopAtCollapse || !c.Has("stop_at_cp")
	case push.To > greatestRoofDrift*y.Height():
		return nil, c.Errorf("to", "`to` is more than a quarter of the height, where displacements are no longer small")
	}
	p.mode = y.modes.Fundamental(p.axis)
	if push.Forces, err = p.pattern(c, push.Direction); err != nil {
		return nil, err
	} else if err := c.Spend(stepsToYield * len(y.Members)); err != nil {
		return nil, err
	}
	task := label("pushover "+p.direction, "pushover "+p.direction)
	push.Progress = func(done float64) { c.Progress(task, done) }
	defer c.Progress(task, 1)
	if p.Pushover, err = y.Push(c.Context(), c.Cached, push); err != nil {
		return nil, explained(c, "", err)
	}
	y.warnOfFailures(c, p.Steps[len(p.Steps)-1].States)
	if p.Stopped == nonlinear.NoConvergence {
		warnf(c, "the pushover does not converge past %s, so its curve ends there, which need not be the building's capacity",
			"el pushover no converge más allá de %s, así que su curva termina allí, que puede no ser la capacidad del edificio", c.Format(smallLength(p.Reach())))
	}
	return pushoverClass.New(p), nil
}

// pattern returns the force on each lump, for a base shear of 1.
func (p *pushed) pattern(c *call, direction space.Vector) ([]float64, error) {
	y := p.yielding
	name, _ := c.Value("pattern").(interp.String)
	forces, weights, total := make([]float64, len(y.Lumps)), y.Weights(), 0.0
	var byStory []float64
	if name == "" {
		if byStory = c.Floats("pattern"); len(byStory) != len(weights) {
			return nil, c.Errorf("pattern", "`pattern` has %d forces, and the model %d stories", len(byStory), len(weights))
		}
		for i, force := range byStory {
			if force != 0 && weights[i] == 0 {
				return nil, c.Errorf("pattern", "story %d has no mass that can move, so its force has nowhere to act", i+1)
			}
		}
	}
	for i := range forces {
		lump := &y.Lumps[i]
		if lump.Joint >= 0 && y.Joints[lump.Joint].Fixed[p.axis] {
			continue
		}
		switch forces[i] = lump.Total; name {
		case "triangular":
			forces[i] *= lump.Elevation - y.GroundElevation()
		case "mode":
			forces[i] *= p.mode.Shape.MotionOf(lump).Dot(direction) * p.mode.Participation.Dot(direction)
		case "":
			forces[i] *= byStory[max(0, lump.Story-1)] / weights[max(0, lump.Story-1)]
		}
		total += forces[i]
	}
	if !(total > 0) {
		return nil, c.Errorf("pattern", "the forces of this pattern add up to no push in that direction")
	}
	for i := range forces {
		forces[i] /= total
	}
	return forces, nil
}
