package stdlib

import (
	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
)

func init() {
	offer(seismicTopic, "_ddbd", "ddbd")
	define(seismicTopic, &interp.Builtin{
		Name: "_lateral_system", Result: "Record", Run: lateralSystem,
		Doc: "The floors above the ground, and the walls and frames along an axis.",
		Parameters: parameters{
			ofModel, {Name: "axis", Type: "String", Choices: []string{"X", "Y"}, Doc: "The direction of the push."},
			{Name: "mass", Type: "Record", Doc: "The share of each case in the weight."},
		},
	})
}

var (
	lateralKeys    = []string{"stories", "weights", "heights", "walls", "beams", "links", "braces", "skew"}
	cantileverKeys = []string{"name", "length", "thickness", "flanged", "whole", "openings"}
	frameBeamKeys  = []string{"name", "story", "span", "section"}
)

func lateralSystem(c *call) (value, error) {
	m := dataOf[*frame](c.Value("model")).Model
	if m.Stories() <= m.Ground {
		return nil, c.Errorf("model", "this needs a model with stories above the ground")
	}
	lumps, err := lumpsOf(c, "mass", c.Value("mass"), m)
	if err != nil {
		return nil, err
	}
	along := model.AlongX
	if c.String("axis") == "Y" {
		along = model.AlongY
	}
	found, stories, weights := seismic.LateralOf(m, along), storyNumbers(m)[m.Ground:], m.StoryWeights(lumps)
	return interp.NewRecord(lateralKeys,
		listOf(stories, whole),
		c.Found(listOf(stories, func(story int) value { return force(weights[story-1].Total) }), label("Seismic weight of each floor of the model.", "Peso sísmico de cada piso del modelo.")),
		listOf(stories, func(story int) value { return length(m.Levels[story] - m.Levels[m.Ground]) }),
		listOf(found.Walls, func(w seismic.Cantilever) value {
			return interp.NewRecord(cantileverKeys, text(w.Name), length(w.High-w.Low), smallLength(w.Thickness),
				interp.Bool(len(w.Stories[0].Flanges) > 0), interp.Bool(len(w.Stories) == len(stories)), interp.Bool(w.Openings))
		}),
		listOf(found.Beams, func(member int) value {
			beam := &m.Members[member]
			return interp.NewRecord(frameBeamKeys, text(beam.Name), whole(beam.Story), length(beam.Length), sectionValue(beam.Section))
		}),
		whole(found.Links), interp.Bool(found.Braces), interp.Bool(found.Skew),
	), nil
}
