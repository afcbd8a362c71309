package seismic

import (
	"math"

	"github.com/portico-lang/portico/stdlib/internal/linear"
	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A Mechanism is the actions that a design gives to the walls and frames of a Lateral as the building
// sways toward the positive axis. Its lists cover the stories above the ground, and are empty for what takes no part.
type Mechanism struct {
	Lateral
	BeamMoments []float64 // at each end
	// These are for a column that one beam bends. The shear is raised where the moments need more.
	ColumnShears, ColumnBottoms, ColumnTops []float64
	WallShears, WallMoments                 [][]float64 // by wall, at the foot of each story
}

// Impose adds the actions to some forces, with one factor on those of columns and another on the rest.
func (k *Mechanism) Impose(m *model.Model, forces *linear.Imposed, onColumns, onRest float64) {
	var push space.Vector
	push[k.Along] = 1
	if len(k.BeamMoments) > 0 {
		k.onFrames(m, forces, push, onColumns, onRest)
	}
	webs := make([]float64, len(m.Piers)) // that each pier is a flange of
	for _, wall := range k.Walls {
		for _, story := range wall.Stories {
			for _, pier := range story.Flanges {
				webs[pier]++
			}
		}
	}
	for w := range k.WallMoments {
		moments := append(k.WallMoments[w][:len(k.WallMoments[w]):len(k.WallMoments[w])], 0)
		for i, story := range k.Walls[w].Stories {
			story.impose(m, forces, webs, push, onRest*k.WallShears[w][i], [2]float64{onRest * moments[i], onRest * moments[i+1]})
		}
	}
}

// addCut adds a force and a moment on the +1 face at a member's start.
func addCut(cut *[6]float64, member *model.Member, force, moment space.Vector) {
	f, m := member.Axes.Local(force), member.Axes.Local(moment)
	for i, v := range [6]float64{f[0], f[1], f[2], m[0], -m[1], m[2]} {
		cut[i] += v
	}
}

func (k *Mechanism) onFrames(m *model.Model, forces *linear.Imposed, push space.Vector, onColumns, onBeams float64) {
	turn := space.Z.Cross(push)
	beamsAt, lift := make([]float64, len(m.Joints)), make([]float64, len(m.Joints))
	for _, i := range k.Beams {
		beam := &m.Members[i]
		moment := k.BeamMoments[beam.Story-m.Ground-1]
		shear := math.Copysign(2*moment/beam.Length, beam.Axes[0].Dot(push))
		addCut(&forces.Members[i], beam, space.Z.Times(onBeams*shear), turn.Times(-onBeams*moment))
		for end, sign := range []float64{1, -1} {
			beamsAt[beam.End(end)]++
			lift[beam.End(end)] += sign * shear
		}
	}
	// From the roof down, each column passes its axial force to the joint below.
	for story := m.Stories(); story > 0; story-- {
		for i := range m.Members {
			column := &m.Members[i]
			if column.Role != model.ColumnRole || column.Story != story {
				continue
			}
			foot, head, sense := column.End(0), column.End(1), onColumns
			if column.Axes[0][2] < 0 {
				foot, head, sense = head, foot, -onColumns
			}
			lift[foot] += lift[head]
			var shear, moment float64
			if s := story - m.Ground - 1; s >= 0 {
				shear, moment = beamsAt[head]*max(k.ColumnShears[s], (k.ColumnBottoms[s]+k.ColumnTops[s])/column.Length), beamsAt[head]*k.ColumnBottoms[s]
			}
			if foot != column.End(0) {
				moment -= shear * column.Length
			}
			addCut(&forces.Members[i], column, push.Times(shear).Plus(space.Z.Times(lift[head])).Times(sense), turn.Times(sense*moment))
		}
	}
}

// impose shares a wall's moment among its web and flanges as plane sections do, and its shear over the web.
func (w WallStory) impose(m *model.Model, forces *linear.Imposed, webs []float64, push space.Vector, shear float64, moments [2]float64) {
	type plate struct {
		pier                         int
		area, inertia, at, shearArea float64
	}
	var plates []plate
	var area, first, inertia, webArea float64
	for i, pier := range append(w.Web[:len(w.Web):len(w.Web)], w.Flanges...) {
		p := &m.Piers[pier]
		each := plate{pier: pier, area: p.Span() * p.Thickness, at: p.Start.Plus(p.End).Dot(push) / 2}
		if i < len(w.Web) {
			each.inertia, each.shearArea = each.area*p.Span()*p.Span()/12, each.area
		} else {
			each.area /= webs[pier]
		}
		plates, area, first, webArea = append(plates, each), area+each.area, first+each.area*each.at, webArea+each.shearArea
	}
	for i := range plates {
		p := &plates[i]
		p.at -= first / area
		inertia += p.inertia + p.area*p.at*p.at
	}
	for _, p := range plates {
		for end, moment := range moments {
			force, turn := push.Times(shear*p.shearArea/webArea).Plus(space.Z.Times(-moment*p.area*p.at/inertia)), space.Z.Cross(push).Times(moment*p.inertia/inertia)
			for i := range 3 {
				forces.Piers[p.pier][end][i] += force[i]
				forces.Piers[p.pier][end][3+i] += turn[i]
			}
		}
	}
}
