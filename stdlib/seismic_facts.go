package stdlib

import (
	"slices"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/lang/units"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// What a code's functions get to know of the building. Every list has the stories above the ground.

var (
	angle          = measured(units.Angle)
	storyStiffness = measured(units.LineLoad)

	fromLoads    = label("From the model's loads, each case times its share.", "De las cargas del modelo, cada caso por su fracción.")
	fromGeometry = label("From the model's geometry.", "De la geometría del modelo.")
	fromAnalysis = label("From the elastic analysis.", "Del análisis elástico.")
)

func unitAlong(axis model.Axis) space.Vector { return model.Toward{Axis: axis}.Vector(1) }

func byFloor(b *seismic.Building, get func(*seismic.Floor) value) *interp.List {
	return listOf(b.Floors, func(f seismic.Floor) value { return get(&f) })
}

func buildingFacts(c *call, b *seismic.Building) *interp.Record {
	type floor = *seismic.Floor
	all := func(test func(floor) bool) value {
		return interp.Bool(!slices.ContainsFunc(b.Floors, func(f seismic.Floor) bool { return !test(&f) }))
	}
	var f facts
	f.set("stories", byFloor(b, func(f floor) value { return whole(f.Story) }))
	f.set("basements", whole(b.Ground))
	f.set("height", c.Found(length(b.Floors[len(b.Floors)-1].Elevation), fromGeometry))
	f.set("heights", c.Found(byFloor(b, func(f floor) value { return length(f.Elevation) }), fromGeometry))
	f.set("story_heights", c.Found(byFloor(b, func(f floor) value { return length(f.Height) }), fromGeometry))
	f.set("weight", c.Found(force(b.Weight.Total), fromLoads))
	f.set("weights", c.Found(byFloor(b, func(f floor) value { return force(f.Total) }), fromLoads))
	f.set("dead_above", c.Found(byFloor(b, func(f floor) value { return force(f.Dead) }), fromLoads))
	f.set("live_above", c.Found(byFloor(b, func(f floor) value { return force(f.Live) }), fromLoads))
	f.set("material", text(b.Material()))
	f.set("has_walls", interp.Bool(slices.ContainsFunc(b.Piers, func(p model.Pier) bool { return p.Story > b.Ground })))
	f.set("has_braces", interp.Bool(slices.ContainsFunc(b.Members, func(m model.Member) bool { return m.Role == model.BraceRole && m.Story > b.Ground })))
	f.set("has_cantilevers", interp.Bool(b.Overhangs != nil))
	f.set("has_wind", interp.Bool(slices.ContainsFunc(b.Cases, func(c *model.Case) bool { return isWind(c.Name) })))
	f.set("rigid", byFloor(b, func(f floor) value { return interp.Bool(f.Rigid()) }))
	f.set("plans_known", all(func(f floor) bool { return f.Plan.Known }))
	f.set("corners", byFloor(b, func(f floor) value { return percent(f.Plan.Corner) }))
	f.set("openings", byFloor(b, func(f floor) value { return percent(f.Plan.Openings) }))
	f.set("net_sections", byFloor(b, func(f floor) value { return percent(f.Plan.NetSection) }))
	f.set("skew", angle(b.Skew()))
	return f.record()
}

var discontinuityKeys = []string{"name", "story", "wall", "in_plane", "offset", "size", "shear_share", "gravity_share"}

// setShape adds what depends on the direction but not on the size of the forces.
func (d *direction) setShape(pushed response.Static) {
	b := d.quake.Building
	d.facts.set("widths", byFloor(b, func(f *seismic.Floor) value { return length(f.Footprint.Size()[d.along]) }))
	var eccentricities, torsional []value
	for i := range b.Floors {
		if share, ratio, ok := b.Eccentricity(&b.Floors[i], d.along); ok {
			eccentricities, torsional = append(eccentricities, percent(share)), append(torsional, number(ratio))
		} else {
			eccentricities, torsional = append(eccentricities, interp.None{}), append(torsional, interp.None{})
		}
	}
	d.facts.set("eccentricities", interp.NewList(eccentricities...))
	d.facts.set("torsional_stiffness", interp.NewList(torsional...))
	d.facts.set("discontinuities", listOf(b.Discontinuities(), func(each seismic.Discontinuity) value {
		shear, gravity := b.Shares(&each, pushed, d.along)
		return interp.NewRecord(discontinuityKeys, text(each.Name), whole(each.Story), interp.Bool(each.Wall), interp.Bool(each.InPlane),
			length(each.Offset), length(each.Size), percent(shear), percent(gravity))
	}))
	d.facts.set("resisting_moment", moment(b.ResistingMoment(d.along)))
}

// setMeasured adds a list with one figure of each story's measure.
func (d *direction) setMeasured(c *call, key string, measures []seismic.Measure, convert func(float64) value, get func(*seismic.Measure) float64) {
	list := listOf(measures, func(m seismic.Measure) value { return convert(get(&m)) })
	d.facts.set(key, c.Found(list, fromAnalysis, d.baseShear))
}

type measure = *seismic.Measure

// setTorsion adds the ratios by which codes tell a building that twists, before any amplification.
func (d *direction) setTorsion(c *call, measures []seismic.Measure) {
	d.setMeasured(c, "torsion_ratio", measures, number, func(m measure) float64 { return m.DriftRatio })
	d.setMeasured(c, "displacement_ratio", measures, number, func(m measure) float64 { return m.DisplacementRatio })
	d.setMeasured(c, "stiffness", measures, storyStiffness, func(m measure) float64 { return m.Stiffness })
	d.setMeasured(c, "wall_share", measures, percent, func(m measure) float64 { return m.WallShear / m.Shear })
	d.setMeasured(c, "brace_share", measures, percent, func(m measure) float64 { return m.BraceShear / m.Shear })
}

// setDrifts adds the elastic response to the forces that the code takes for drift.
func (d *direction) setDrifts(c *call, measures []seismic.Measure) {
	d.setMeasured(c, "drift_shear", measures, force, func(m measure) float64 { return m.Shear })
	d.setMeasured(c, "center_displacement", measures, smallLength, func(m measure) float64 { return m.CenterDisplacement })
	d.setMeasured(c, "displacement", measures, smallLength, func(m measure) float64 { return m.Displacement })
	d.setMeasured(c, "center_drift", measures, percent, func(m measure) float64 { return m.CenterDrift })
	d.setMeasured(c, "drift", measures, percent, func(m measure) float64 { return m.Drift })
	d.setMeasured(c, "resultant_drift", measures, percent, func(m measure) float64 { return m.ResultantDrift })
}
