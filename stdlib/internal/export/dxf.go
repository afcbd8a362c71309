package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/portico-lang/portico/stdlib/internal/model"
	"github.com/portico-lang/portico/stdlib/internal/space"
)

// A drawing is entities of an R12 DXF file, which every program reads.
type drawing struct {
	entities strings.Builder
	layers   []string
}

func layerName(name string) string {
	return fmt.Sprintf("%.31s", strings.Map(func(r rune) rune {
		if strings.ContainsRune(" #+,./:@", r) {
			return '_'
		}
		return r
	}, plain(name)))
}

func (d *drawing) add(kind, layer string, points ...space.Vector) {
	if layer = layerName(layer); !slices.ContainsFunc(d.layers, func(known string) bool { return strings.EqualFold(known, layer) }) {
		d.layers = append(d.layers, layer)
	}
	fmt.Fprintf(&d.entities, "0\n%s\n8\n%s\n", kind, layer)
	for i, p := range points {
		for k, x := range p {
			fmt.Fprintf(&d.entities, "%d\n%s\n", 10*(k+1)+i, figures(x))
		}
	}
}

// addFloor draws a floor as faces, so that its edges do not come back as members.
func (d *drawing) addFloor(corners ...space.Vector) {
	if len(corners) <= 4 {
		d.add("3DFACE", "floors", append(corners[:len(corners):len(corners)], corners[len(corners)-1])[:4]...)
		return
	}
	for i, p := range corners { // an outline of faces with no area
		next := corners[(i+1)%len(corners)]
		d.add("3DFACE", "floors", p, next, next, next)
	}
}

// DXF returns the model in meters: members as lines on a layer for each section, walls and floors as faces, and supports as points.
func DXF(m *model.Model) string {
	d := &drawing{}
	for i := range m.Members {
		member := &m.Members[i]
		d.add("LINE", cmp.Or(member.Section.Name, string(member.Role)), m.Joints[member.End(0)].At, m.Joints[member.End(1)].At)
	}
	for _, s := range m.Shells {
		d.add("3DFACE", "walls", m.Joints[s.Joints[0]].At, m.Joints[s.Joints[1]].At, m.Joints[s.Joints[2]].At, m.Joints[s.Joints[3]].At)
	}
	for i := range m.Panels {
		low, high := m.Panels[i].Box.Low, m.Panels[i].Box.High
		d.addFloor(low, space.Vector{high[0], low[1], low[2]}, high, space.Vector{low[0], high[1], low[2]})
	}
	for _, p := range m.FreePanels {
		d.addFloor(p.Outline...)
	}
	for i := range m.Joints {
		if m.Joints[i].Supported() {
			d.add("POINT", "supports", m.Joints[i].At)
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLAYER\n70\n%d\n", len(d.layers))
	for i, layer := range d.layers {
		fmt.Fprintf(&text, "0\nLAYER\n2\n%s\n70\n0\n62\n%d\n6\nCONTINUOUS\n", layer, 1+i%6)
	}
	return text.String() + "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n" + d.entities.String() + "0\nENDSEC\n0\nEOF\n"
}
