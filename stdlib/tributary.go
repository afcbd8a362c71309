package stdlib

import (
	"github.com/portico-lang/portico/interp"
	rc "github.com/portico-lang/portico/stdlib/internal/concrete"
	"github.com/portico-lang/portico/stdlib/internal/model"
)

func init() {
	define(designTopic, &interp.Builtin{
		Name: "tributary", Result: "Table", Run: tributaryTable, Parameters: parameters{ofModel},
		Doc: "The gravity loads of each member and floor panel by tributary areas, with no analysis: `name`, `role`, `story`, `section`, `length` (a slab's span), " +
			"`area`, and the whole `dead` and `live` load. A column's hold all the stories above it; joint loads are left out. The module `presize` turns them into sizes.",
	})
}

func tributaryTable(c *call) (value, error) {
	m := dataOf[*frame](c.Value("model"))
	table := &interp.Table{Title: label("Tributary loads", "Cargas tributarias"), Columns: []interp.Column{
		nameColumn, column("role", "role", "función"), storyColumn, concreteSection, column("length", "length", "longitud"),
		column("area", "area", "área"), column("dead", "dead", "muerta"), column("live", "live", "viva"),
	}}
	if err := c.Spend(len(m.Members) * (1 + len(m.Panels)/100)); err != nil {
		return nil, err
	}
	for i, t := range rc.Tributaries(m.Model) {
		member := &m.Members[i]
		table.Rows = append(table.Rows, []value{
			text(member.Name), text(string(member.Role)), whole(member.Story), sectionValue(member.Section), length(member.Length),
			orNone(area, t.Area), force(max(0, t.Dead)), force(max(0, t.Live)),
		})
	}
	for i := range m.Panels {
		p, span := &m.Panels[i], 0.0
		for _, strip := range p.Strips {
			if size := strip.Size(); p.Span == model.AnyAxis {
				span = max(span, min(size[0], size[1]))
			} else {
				span = max(span, size[p.Span])
			}
		}
		table.Rows = append(table.Rows, []value{
			text(p.Name), text("slab"), whole(p.Story), nothing, length(span), area(p.Area()), force(p.Weight() * p.Area()), force((p.Live + p.RoofLive) * p.Area()),
		})
	}
	return table, nil
}
