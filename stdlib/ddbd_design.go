package stdlib

import (
	"math"

	"github.com/portico-lang/portico/interp"
	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/response"
	"github.com/portico-lang/portico/stdlib/internal/seismic"
)

func init() {
	moreParameters(designBuiltin, concreteKind, parameter{
		Name: "actions", Type: "[Result]", Default: "none",
		Doc: "Concrete: the results of `ddbd` for this model along X and along Y, whose member actions replace the analysis's earthquake.",
	})
}

// An imposedQuake is the earthquake as displacement-based designs of both directions prescribe it.
type imposedQuake struct {
	actions       []quakeAction
	displacements [2][]float64
	wallShears    map[int]float64 // by pier, for capacity design
}

// otherWay is the share of the other direction in walls and beams. Columns take all of it, since beams yield both ways at once.
const otherWay = 0.3

// withActions returns the analysis with the argument `actions`, if there is one, in place of its earthquake.
func (q *quake) withActions(c *call) (*quake, error) {
	if !c.Has("actions") {
		return q, nil
	}
	imposed := &imposedQuake{wallShears: map[int]float64{}}
	var mechanisms [2]*seismic.Mechanism
	for _, item := range c.Items("actions") {
		fields := dataOf[*interp.Record](item)
		along, known := map[value]model.Axis{text("X"): model.AlongX, text("Y"): model.AlongY}[fields.Get("direction")]
		own, ofModel := fields.Get("model").(*interp.Object)
		if !known || !ofModel || dataOf[*frame](own) != q.frame {
			return nil, c.Errorf("actions", "these must be results of `ddbd` that found their walls and beams in the analysis's model").
				WithHelp("name the model with `let`, and give `ddbd` that `model` and a `direction`, but neither `wall_length` nor `beam_span`")
		}
		mechanisms[along] = imposed.read(c, fields, seismic.LateralOf(q.Model, along))
	}
	if len(c.Items("actions")) != 2 || mechanisms[0] == nil || mechanisms[1] == nil {
		return nil, c.Errorf("actions", "`actions` needs one design along X and one along Y")
	}
	names := [2]string{"Ex", "Ey"}
	for main := range mechanisms {
		for _, signs := range [][2]float64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
			forces := &linear.Imposed{Members: make([][6]float64, len(q.Members)), Piers: make([][2][6]float64, len(q.Piers))}
			mechanisms[main].Impose(q.Model, forces, signs[0], signs[0])
			mechanisms[1-main].Impose(q.Model, forces, signs[1], otherWay*signs[1])
			// An envelope keeps it from being superposed on the gravity loads.
			action := response.Envelope(response.Static{State: q.Impose(forces)})
			imposed.actions = append(imposed.actions, quakeAction{[]namedTerm{{signs[0], names[main]}, {otherWay * signs[1], names[1-main]}}, action})
		}
	}
	revised := *q
	revised.imposed = imposed
	return &revised, nil
}

func (imposed *imposedQuake) read(c *call, design *interp.Record, lateral seismic.Lateral) *seismic.Mechanism {
	column := func(table value, name string) []float64 {
		cells, _ := c.Field(table, name) // `ddbd` made these tables
		return floatsIn(itemsIn(cells))
	}
	k := &seismic.Mechanism{Lateral: lateral}
	imposed.displacements[lateral.Along] = column(design.Get("stories"), "displacement")
	if beams, columns := design.Get("beams"), design.Get("exterior_columns"); beams != nothing {
		k.BeamMoments, k.ColumnShears = column(beams, "strength"), column(columns, "capacity_shear")
		k.ColumnBottoms, k.ColumnTops = column(columns, "capacity_moment"), column(columns, "capacity_moment")
		// The base is a hinge, and not to be protected.
		k.ColumnBottoms[0] = math.Abs(column(columns, "bottom")[0] * k.BeamMoments[0] / column(beams, "moment")[0])
	}
	for w, wall := range itemsIn(design.Get("walls")) {
		stories := wall.(*interp.Record).Get("stories")
		k.WallShears, k.WallMoments = append(k.WallShears, column(stories, "shear")), append(k.WallMoments, column(stories, "capacity_moment"))
		for i, shear := range column(stories, "capacity_shear") {
			web, area := lateral.Walls[w].Stories[i].Web, 0.0
			of := func(pier int) float64 {
				p := &dataOf[*frame](design.Get("model")).Piers[pier]
				return p.Span() * p.Thickness
			}
			for _, pier := range web {
				area += of(pier)
			}
			for _, pier := range web {
				imposed.wallShears[pier] = shear * of(pier) / area
			}
		}
	}
	return k
}
